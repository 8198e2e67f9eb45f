"""Pickers' zones, from a column of the location list."""

from collections import Counter
from dataclasses import replace

from rackplanner.files.tables.questions import ColumnError
from rackplanner.files.tables.site.listing import Listing
from rackplanner.files.tables.site.stock.stocking import spots_by_code
from rackplanner.files.tables.words import folded
from rackplanner.language import ngettext
from rackplanner.model.editing.racking.zone_upkeep import usual_home
from rackplanner.model.errors import MAX_ZONES
from rackplanner.model.integrity import checked_set_up
from rackplanner.model.layout import layout_of
from rackplanner.model.plan import Plan, Zone
from rackplanner.model.wording import listed, shortened
from rackplanner.model.zones.cutting import timings_with_zones


def with_listed_zones(plan: Plan, listing: Listing) -> tuple[Plan, list[str]]:
    """Puts the bays in the list's zones, and gives notes on that.

    A bay of which the list says nothing keeps the zone that it has.
    """
    if not (votes := _votes(plan, listing)):
        return plan, []
    names = {bay: own.most_common(1)[0][0] for bay, own in votes.items()}
    last = next(names[bay.name] for bay in plan.bays if bay.name in names)
    bays, unsaid = [], []
    for bay in plan.bays:
        if not (bay.name in names or bay.zone):
            unsaid.append(bay.name)
        last = names.get(bay.name) or bay.zone or last
        bays.append(replace(bay, zone=last))
    if tuple(bays) == plan.bays:
        return plan, _notes(votes, unsaid)
    members: dict[str, list[str]] = {}
    for bay in bays:
        members.setdefault(bay.zone or "", []).append(bay.name)
    if len(members) > MAX_ZONES:
        words = ngettext(
            'The column "{column}" names {n:,} zone, and a plan may have {most}.',
            'The column "{column}" names {n:,} zones, and a plan may have {most}.',
            len(members),
        )
        column = listing.table.title(listing.table.columns["pick_zone"])
        raise ColumnError(words.format(column=column, n=len(members), most=MAX_ZONES))
    zones = tuple(_zone(plan, name, own) for name, own in members.items())
    timings = plan.labour if plan.zones else timings_with_zones(plan)
    zoned = checked_set_up(replace(plan, zones=zones, bays=tuple(bays), labour=timings))
    words = ngettext(
        "The list gives {n} zone for pickers: {zones}.",
        "The list gives {n} zones for pickers: {zones}.",
        len(zones),
    )
    said = words.format(n=len(zones), zones=listed(map(shortened, members), 12))
    return zoned, [said, *_notes(votes, unsaid)]


def _votes(plan: Plan, listing: Listing) -> dict[str | None, Counter[str]]:
    """By bay, how many of its locations name each zone. North and NORTH are the same."""
    votes: dict[str | None, Counter[str]] = {}
    if "pick_zone" in listing.table.columns:
        spots = spots_by_code(layout_of(plan))
        spellings = {folded(zone.name): zone.name for zone in plan.zones}
        for code, location in listing.locations.items():
            if location.pick_zone and code in spots:
                name = spellings.setdefault(folded(location.pick_zone), location.pick_zone)
                votes.setdefault(spots[code].bay, Counter())[name] += 1
    return votes


def _zone(plan: Plan, name: str, bays: list[str]) -> Zone:
    """Makes the zone of these bays.

    One that the plan has keeps its pickers, and its home if the user has moved that.
    """
    floor, zone = layout_of(plan).floor, next((z for z in plan.zones if z.name == name), None)
    if zone:
        usual = usual_home(floor, [bay.name for bay in plan.bays if bay.zone == name])
        if (zone.across, zone.along) != (usual.across, usual.along):
            return zone
    home = usual_home(floor, bays)
    return replace(zone or Zone(name=name), across=home.across, along=home.along)


def _notes(votes: dict[str | None, Counter[str]], unsaid: list[str]) -> list[str]:
    notes = []
    if mixed := [bay or "" for bay, own in votes.items() if len(own) > 1]:
        words = ngettext(
            "The locations of bay {bays} name different zones. It goes by most of them.",
            "The locations of bays {bays} name different zones. Each goes by most of them.",
            len(mixed),
        )
        notes.append(words.format(bays=listed(mixed, 6)))
    if unsaid:
        words = ngettext(
            "The list gives no zone for bay {bays}. It joins its neighbour's.",
            "The list gives no zone for bays {bays}. Each joins its neighbour's.",
            len(unsaid),
        )
        notes.append(words.format(bays=listed(unsaid, 6)))
    return notes
