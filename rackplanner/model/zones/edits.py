"""Edits to zones. Each result is a good file: a bad edit raises PlanError."""

from collections.abc import Collection, Mapping
from dataclasses import replace

from rackplanner.language import _
from rackplanner.model.editing.racking.zone_upkeep import without_empty_zones
from rackplanner.model.editing.setup_edits import Values, updated
from rackplanner.model.errors import PlanError
from rackplanner.model.integrity import checked_set_up
from rackplanner.model.plan import Plan
from rackplanner.model.wording import quoted


def change_zones(plan: Plan, changes: Mapping[str, Values]) -> Plan:
    """Gives zones new values, by name and field. Their bays follow a new name."""
    zones = {zone.name: updated(zone, changes.get(zone.name, {})) for zone in plan.zones}
    names = {old: zone.name for old, zone in zones.items() if zone.name != old}
    bays = (replace(bay, zone=names[bay.zone]) if bay.zone in names else bay for bay in plan.bays)
    return checked_set_up(replace(plan, zones=tuple(zones.values()), bays=tuple(bays)))


def assign_bays(plan: Plan, bays: Collection[str | None], zone: str) -> Plan:
    """Gives these bays to a zone. Homes stay, and a zone that loses its last bay goes."""
    if all(own.name != zone for own in plan.zones):
        raise PlanError(_("There is no zone {zone}.").format(zone=quoted(zone)))
    chosen = set(bays)
    assigned = (replace(bay, zone=zone) if bay.name in chosen else bay for bay in plan.bays)
    return without_empty_zones(replace(plan, bays=tuple(assigned)))
