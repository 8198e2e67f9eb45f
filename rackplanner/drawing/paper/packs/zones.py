"""Finds a zone's bays, and names the zone on paper."""

from rackplanner.language import _
from rackplanner.model.errors import PlanError
from rackplanner.model.plan import Plan
from rackplanner.model.wording import listed, one_line, quoted


def bays_in(plan: Plan, zone: str) -> list[str]:
    """The zone's bays, in walking order. An unknown zone is refused, with the choices."""
    if bays := [bay.name for bay in plan.bays if bay.zone == zone]:
        return bays
    words = _("The plan has no zone {name}. It has no zones.")
    if plan.zones:
        words = _("The plan has no zone {name}. It has {zones}.")
    zones = listed(quoted(each.name) for each in plan.zones) if plan.zones else ""
    raise PlanError(words.format(name=quoted(zone), zones=zones))


def zone_title(zone: str) -> str:
    """Names a zone as "Zone 4", whether it is called "4" or "Zone 4"."""
    name = one_line(zone)
    if name.casefold().startswith(("zone", _("Zone").casefold())):
        return name
    return _("Zone {name}").format(name=name)
