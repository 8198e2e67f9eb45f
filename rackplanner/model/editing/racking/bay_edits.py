"""Edits to the row of bays. None deletes a product: what loses its shelf is no longer placed."""

import re
from collections import Counter
from collections.abc import Collection, Iterable, Mapping
from dataclasses import replace
from decimal import ROUND_FLOOR, Decimal
from itertools import count, pairwise

from rackplanner.language import _
from rackplanner.model.editing.edits import with_placements
from rackplanner.model.editing.overstock_edits import keeping_overstock, refuse_losing_overstock
from rackplanner.model.editing.racking.zone_upkeep import without_empty_zones
from rackplanner.model.editing.setup_edits import Values, updated, with_shelves
from rackplanner.model.editing.standing import shares_racking
from rackplanner.model.errors import PlanError
from rackplanner.model.integrity import check_count, checked, checked_set_up
from rackplanner.model.layout import layout_of
from rackplanner.model.places.positions import positions_of
from rackplanner.model.plan import ZERO, Bay, Plan, Shelf, bay_names, shelves_by_bay
from rackplanner.model.units import SMALLEST, four_places


def next_name(name: str, taken: Collection[str | None]) -> str:
    """The next name that is not taken: A09 is followed by A10."""
    parts = re.fullmatch(r"(.*?)([0-9]{1,9})([^0-9]*)", name, re.DOTALL)
    start, digits, end = parts.groups() if parts else (f"{name} ", "1", "")
    names = (f"{start}{n:0{len(digits)}}{end}" for n in count(int(digits) + 1))
    return next(name for name in names if name not in taken)


@shares_racking
def _renamed(plan: Plan, names: Mapping[str | None, str]) -> Plan:
    shelves = (replace(s, bay=names[s.bay]) if s.bay in names else s for s in plan.shelves)
    placements = (
        replace(at, bay=names[at.bay]) if at.bay in names else at for at in plan.placements
    )
    overstock = (replace(o, bay=names[o.bay]) if o.bay in names else o for o in plan.overstock)
    return replace(
        plan, shelves=tuple(shelves), placements=tuple(placements), overstock=tuple(overstock)
    )


def with_named_bay(plan: Plan) -> Plan:
    """Makes a single rack the first bay of a row."""
    return plan if plan.bays else replace(_renamed(plan, {None: "01"}), bays=(Bay(name="01"),))


def copy_bays(plan: Plan, names: Collection[str | None], times: int = 1) -> Plan:
    """Adds empty bays with the same shelves: right of the last, or at the back of an aisle."""
    names = names if plan.bays else ["01"]
    plan = with_named_bay(plan)
    check_count("bays", len(plan.bays) + times * len(names))
    shelves, taken = shelves_by_bay(plan), set(bay_names(plan))
    chosen = set(names)
    sources = [bay for bay in plan.bays if bay.name in chosen]
    copies, previous, floor = [], sources[-1], layout_of(plan).floor
    ends = {
        aisle_side: max(floor.stops[name].along + floor.widths[name] / 2 for name in row)
        for aisle_side, row in floor.sides.items()
    }
    for source in sources * times:
        name = next_name(previous.name, taken)
        taken.add(name)
        widths = (max(s.length for s in shelves[bay.name]) for bay in (previous, source))
        distance = previous.distance
        distance = None if distance is None else four_places(distance + sum(widths, ZERO) / 2)
        shelves[name] = [replace(shelf, bay=name, codes=None) for shelf in shelves[source.name]]
        previous = Bay(name=name, distance=distance, zone=previous.zone)
        if plan.aisles:
            aisle_side, width = floor.side_of[source.name], floor.widths[source.name]
            along, ends[aisle_side] = (
                four_places(ends[aisle_side] + width / 2),
                ends[aisle_side] + width,
            )
            previous = Bay(name=name, aisle=aisle_side.aisle, side=aisle_side.side, along=along)
        copies.append(previous)
    index = plan.bays.index(sources[-1]) + 1
    bays, crossings = [*plan.bays[:index], *copies, *plan.bays[index:]], plan.crossings
    if plan.aisles:
        bays, crossings = list(plan.bays), crossings_behind(plan, max(ends.values()))
        for copy in copies:
            walk_to(bays, copy)
    longer = replace(plan, bays=tuple(bays), crossings=crossings)
    return checked_set_up(with_shelves(longer, shelves))


def with_bay_count(plan: Plan, count: int) -> Plan:
    """The plan's first bays, or all of them and empty copies of the last.

    It is for trying sizes out, so the overstock of the other bays goes with them.
    """
    names = bay_names(plan)
    if count > len(names):
        return copy_bays(plan, names[-1:], count - len(names))
    if not (dropped := set(names[count:])):
        return plan
    overstock = tuple(held for held in plan.overstock if held.bay not in dropped)
    return delete_bays(replace(plan, overstock=overstock), dropped)


def walk_to(bays: list[Bay], new: Bay) -> None:
    """Puts a new bay into a floor's walking order, where a walk along its aisle passes it.

    Unless it names a zone, it takes a neighbour's.
    """
    mates = [n for n, bay in enumerate(bays) if bay.aisle == new.aisle]
    shown = [bays[n] for n in mates] if len(mates) > 3 else bays  # too few cannot tell
    turns = Counter(a.aisle for a, b in pairwise(shown) if a.aisle == b.aisle and a.side != b.side)
    are_mixed = max(turns.values(), default=0) > 1
    mates = [n for n in mates if bays[n].side == new.side] or mates
    alongs = [bays[n].along or ZERO for n in mates]
    way = -1 if alongs and alongs[0] > alongs[-1] else 1
    later = [
        n for n, along in zip(mates, alongs, strict=True) if (along - (new.along or 0)) * way > 0
    ]
    index = later[0] if later else mates[-1] + 1 if mates else len(bays)
    # Bays that face each other stay together.
    while are_mixed and 0 < index < len(bays) and _is_one_stop(bays[index - 1], bays[index]):
        index += -1 if later else 1
    neighbours = bays[max(0, index - 1) : index + 1]
    if new.zone is None and neighbours:
        nearest = next((bay for bay in neighbours if bay.aisle == new.aisle), neighbours[0])
        new = replace(new, zone=nearest.zone)
    bays.insert(index, new)


def _is_one_stop(one: Bay, other: Bay) -> bool:
    return (one.aisle, one.along) == (other.aisle, other.along)


def crossings_behind(plan: Plan, back: Decimal) -> tuple[Decimal, ...]:
    """The cross aisles once bays reach as far as `back`. One behind them all stays behind."""
    floor = layout_of(plan).floor
    was = max(stop.along + floor.widths[name] / 2 for name, stop in floor.stops.items())
    return tuple(four_places(c + max(ZERO, back - was)) if c >= was else c for c in plan.crossings)


def change_bays(plan: Plan, changes: Mapping[str | None, Values]) -> Plan:
    bays = tuple(updated(bay, changes.get(bay.name, {})) for bay in plan.bays)
    names = {old: values["name"] for old, values in changes.items() if "name" in values}
    return checked_set_up(without_empty_zones(replace(_renamed(plan, names), bays=bays)))


def rename_bays(plan: Plan, names: Collection[str | None], first: str) -> Plan:
    """Renames the bays in walking order, counting on from `first`."""
    changes: dict[str | None, Values] = {}
    taken = set(bay_names(plan)) - set(names)
    for bay in (bay for bay in plan.bays if bay.name in names):
        changes[bay.name], first = {"name": first}, next_name(first, taken)
    return change_bays(plan, changes)


def move_bays(plan: Plan, names: Collection[str | None], step: int) -> Plan:
    """Moves the bays one place to the left (-1) or right (1), with their shelves and products."""
    layout, bays = layout_of(plan), list(plan.bays)
    for row in layout.floor.sides.values():
        places = [layout.bay_order[name] for name in row[::-step]]
        for first, second in pairwise(places):
            one, other = bays[first], bays[second]
            if other.name in names and one.name not in names:
                bays[first], bays[second] = _exchanged(one, other, layout.floor.widths)
    return in_order(plan, bays)


def _exchanged(one: Bay, other: Bay, widths: Mapping[str | None, Decimal]) -> tuple[Bay, Bay]:
    """The two bays in each other's places.

    Zones stay where they are. On a floor, the two together cover the same stretch as before.
    """
    one, other = replace(one, zone=other.zone), replace(other, zone=one.zone)
    if one.along is None or other.along is None:
        return other, one
    shift = (widths[other.name] - widths[one.name]) / 2 * (1 if other.along > one.along else -1)
    first, second = (max(ZERO, four_places(along + shift)) for along in (one.along, other.along))
    return replace(other, along=first), replace(one, along=second)


@shares_racking
def in_order(plan: Plan, bays: Iterable[Bay]) -> Plan:
    """The plan with this walking order."""
    plan = replace(plan, bays=tuple(bays))
    return with_placements(with_shelves(plan, {}), plan.placements)


@shares_racking
def delete_bays(plan: Plan, names: Collection[str | None]) -> Plan:
    if set(bay_names(plan)) <= set(names):
        raise PlanError(_("A rack needs at least one bay."))
    refuse_losing_overstock(plan, lambda held: held.bay in names)
    shorter = replace(
        plan,
        bays=tuple(bay for bay in plan.bays if bay.name not in names),
        shelves=tuple(shelf for shelf in plan.shelves if shelf.bay not in names),
        placements=tuple(at for at in plan.placements if at.bay not in names),
    )
    return without_empty_zones(shorter)


@shares_racking
def apply_shelves(plan: Plan, source: str | None, names: Collection[str | None]) -> Plan:
    """Gives these bays the shelves of `source`."""
    bays = shelves_by_bay(plan)
    model = bays[source]

    def copy(name: str | None, number: int) -> Shelf:
        """Copies one shelf of `source` for a bay.

        Codes are a bay's own. They stay wherever their bins do.
        """
        shelf, old = replace(model[number], bay=name, codes=None), bays[name][number : number + 1]
        has_them = old and old[0].codes is not None and old[0].bin_count <= shelf.bin_count
        return replace(shelf, codes=old[0].codes) if has_them and shelf.bin_width else shelf

    copies = {name: [copy(name, n) for n in range(len(model))] for name in names}
    plan = keeping_overstock(plan, with_shelves(plan, copies))
    staying = (at for at in plan.placements if at.bay not in names or at.shelf <= len(model))
    return replace(plan, placements=tuple(staying))


@shares_racking
def cut_into_bays(plan: Plan, name: str | None, pieces: int) -> Plan:
    """Cuts a long bay into equal ones. Products keep their order, wherever they still fit."""
    long = layout_of(plan).bays[name]
    if long.has_bins:
        raise PlanError(_("A bay with bins cannot be cut. Make its shelves open first."))
    width = four_places(long.longest / pieces, ROUND_FLOOR)
    if any(shelf.length - (pieces - 1) * width <= 0 for shelf in long.shelves.values()):
        raise PlanError(_("A shelf is too short to reach the last of those bays."))
    first = name if plan.bays else "01"
    cut = copy_bays(plan, [name], pieces - 1)
    old = {first, *bay_names(plan)}
    start = [name for name in bay_names(cut) if name in old].index(first)
    zone = layout_of(plan).floor.zone_of[name]
    added = [replace(bay, zone=zone) for bay in cut.bays if bay.name not in old]
    kept = [bay for bay in cut.bays if bay.name in old]
    cut = in_order(
        replace(cut, crossings=plan.crossings), [*kept[: start + 1], *added, *kept[start + 1 :]]
    )
    names = bay_names(cut)[start : start + pieces]
    shelves = {
        part: [
            _piece(shelf, part, min(width, shelf.length - n * width))
            for shelf in long.shelves.values()
        ]
        for n, part in enumerate(names)
    }
    field = "along" if plan.aisles else "distance"
    if (middle := getattr(cut.bays[start], field)) is not None:
        walks = [middle - long.longest / 2 + width * (2 * n + 1) / 2 for n in range(pieces)]
        walks = walks[:: -1 if cut.bays[start].side == "right" else 1]
        changes = {part: {field: four_places(abs(w))} for part, w in zip(names, walks, strict=True)}
        cut = change_bays(cut, changes)
    placements = [at for at in cut.placements if at.bay != first]
    homes: dict[str, int] = {}  # a product, or a cluster, stays in one bay
    for number, lineup in long.lineups.items():
        free, index = [pieces[number - 1].length for pieces in shelves.values()], 0
        for stock, left in zip(lineup, positions_of(long).lefts[number], strict=True):
            owner = stock.product.cluster or stock.key.sku
            nearest = max(index, min(pieces - 1, int((left + stock.width / 2) / width)))
            pitch = stock.each or SMALLEST
            choices = [homes[owner]] if owner in homes else [nearest, index, nearest + 1]
            room = {
                n: min(stock.placement.facings, int(free[n] // pitch))
                for n in choices
                if n < pieces
            }
            if room[best := max(room, key=room.__getitem__)] >= stock.product.min_facings:
                index = homes[owner] = best
                free[best] -= room[best] * pitch
                along = None if stock.placement.left is None else max(ZERO, left - best * width)
                placements.append(
                    replace(stock.placement, bay=names[best], facings=room[best], left=along)
                )
    return checked(with_placements(with_shelves(cut, shelves), placements))


def _piece(shelf: Shelf, bay: str | None, length: Decimal) -> Shelf:
    load = shelf.max_load and four_places(shelf.max_load * length / shelf.length)
    return replace(shelf, bay=bay, length=length, max_load=load)
