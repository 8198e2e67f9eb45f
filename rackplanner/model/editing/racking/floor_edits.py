"""Edits to the floor: its aisles, where bays stand on it, and the order that they are walked in."""

import math
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from itertools import accumulate
from typing import Any

from rackplanner.language import N_, ngettext
from rackplanner.model.editing.racking.bay_edits import (
    change_bays,
    copy_bays,
    delete_bays,
    in_order,
    next_name,
    with_named_bay,
)
from rackplanner.model.editing.racking.zone_upkeep import with_usual_homes
from rackplanner.model.editing.setup_edits import Values, updated, with_shelves
from rackplanner.model.errors import PlanError
from rackplanner.model.integrity import check_count, checked_set_up
from rackplanner.model.layout import layout_of
from rackplanner.model.places.bins import bin_code
from rackplanner.model.places.pattern import letters_of, natural_order
from rackplanner.model.plan import SIDES, ZERO, Aisle, Bay, Plan, Side, bay_names, shelves_by_bay
from rackplanner.model.units import convert, four_places

ORDERS = {
    "serpentine": N_("Serpentine: up one aisle, down the next"),
    "return": N_("Up each aisle and back"),
    "sides": N_("One side, and then the other"),
    "code": N_("By location code"),
}
STARTS = {"left": Decimal(0), "middle": Decimal("0.5"), "right": Decimal(1)}


def cross_aisle_width(unit: str) -> Decimal:
    return Decimal(96) if unit == "in" else convert(Decimal(2400), "mm", unit)


@dataclass(frozen=True, kw_only=True)
class Shape:
    """A floor in a few numbers."""

    aisles: int
    bays: int  # along each side
    both_sides: bool = True
    pitch: Decimal  # from one aisle's centre to the next
    at_back: bool = True
    in_middle: bool = False
    start_at: str = "left"

    @property
    def sides(self) -> Sequence[Side]:
        return SIDES if self.both_sides else SIDES[:1]

    @property
    def places(self) -> int:
        return self.aisles * self.bays * len(self.sides)


def shape_for(plan: Plan) -> Shape:
    """The plan's own floor, as nearly as a shape can say it; or one that would take its bays."""
    floor, count = layout_of(plan).floor, len(plan.bays)
    depth = max(shelf.depth for shelf in plan.shelves)
    pitch = 2 * depth + cross_aisle_width(plan.unit) * 5 / 8
    if not plan.aisles:
        aisles = 4 if count < 2 else math.ceil(math.sqrt(count) / 3)
        return Shape(
            aisles=aisles, bays=math.ceil(count / 2 / aisles) if count > 1 else 6, pitch=pitch
        )
    low, high = min(floor.across.values()), max(floor.across.values())
    back = max(stop.along for stop in floor.stops.values())
    return Shape(
        aisles=len(plan.aisles),
        bays=max(map(len, floor.sides.values())),
        both_sides=len({aisle_side.side for aisle_side in floor.sides}) > 1,
        pitch=four_places((high - low) / (len(plan.aisles) - 1)) if high > low else pitch,
        at_back=floor.crossings[-1] >= back,
        in_middle=any(0 < along < back for along in floor.crossings),
        start_at=min(STARTS, key=lambda at: abs(low + (high - low) * STARTS[at] - plan.start)),
    )


def on_a_floor(plan: Plan, shape: Shape) -> Plan:
    """Lays the bays out on a floor of this shape.

    The bays keep their walking order and all that is in them. Spare places get empty ones.
    """
    check_count("aisles", shape.aisles)
    is_empty = not (plan.placements or plan.standing or plan.overstock)
    is_blank = is_empty and all(shelf.codes is None for shelf in plan.shelves)
    is_unnamed = is_blank and all(bay.name.isdigit() or _is_ours(bay) for bay in plan.bays)
    plan = _with_so_many_bays(with_named_bay(plan), shape.places)
    names = [aisle.name for aisle in sorted(plan.aisles, key=lambda aisle: aisle.across)]
    spare = (name for n in range(1, 2 * shape.aisles + 1) if (name := letters_of(n)) not in names)
    names = [*names, *spare][: shape.aisles]
    walked = names[::-1] if shape.start_at == "right" else names
    places = [
        (aisle, row, side)
        for turn, aisle in enumerate(walked)
        for row in range(shape.bays)[:: -1 if shape.at_back and turn % 2 else 1]
        for side in shape.sides
    ]
    widths, old = [ZERO] * shape.bays, layout_of(plan).floor.widths
    for bay, (_, row, _) in zip(plan.bays, places, strict=True):
        widths[row] = max(widths[row], old[bay.name])
    alongs, crossings = _lengthwise(widths, shape.at_back, shape.in_middle, plan.unit)
    floored = replace(
        plan,
        aisles=tuple(Aisle(name=name, across=n * shape.pitch) for n, name in enumerate(names)),
        crossings=crossings,
        start=four_places((shape.aisles - 1) * shape.pitch * STARTS[shape.start_at]),
    )
    changes: dict[str | None, Values] = {}
    for bay, (aisle, row, side) in zip(plan.bays, places, strict=True):
        number = row * len(shape.sides) + shape.sides.index(side) + 1
        name = f"{aisle}{number:02}" if is_unnamed and aisle.isalpha() else bay.name
        changes[bay.name] = {"name": name, "aisle": aisle, "side": side, "along": alongs[row]}
    return with_usual_homes(change_bays(floored, changes))


def _is_ours(bay: Bay) -> bool:
    """Whether it is named as `on_a_floor` names bays."""
    return bay.aisle is not None and bay.name.removeprefix(bay.aisle).isdigit()


def _lengthwise(
    widths: Sequence[Decimal], at_back: bool, in_middle: bool, unit: str
) -> tuple[list[Decimal], tuple[Decimal, ...]]:
    """How far along each bay of an aisle is, and the cross aisles."""
    gap, middle = cross_aisle_width(unit), len(widths) // 2 if in_middle else 0
    steps = (width + gap if n == middle else width for n, width in enumerate(widths, 1))
    fronts = list(accumulate(steps, initial=gap / 2))
    crossings = [fronts[middle] - gap / 2] if middle else []
    if at_back:
        crossings.append(fronts[-1] + gap / 2)
    alongs = [four_places(front + width / 2) for front, width in zip(fronts, widths, strict=False)]
    return alongs, tuple(crossings)


def _with_so_many_bays(plan: Plan, count: int) -> Plan:
    if count >= len(plan.bays):
        return copy_bays(plan, bay_names(plan)[-1:], count - len(plan.bays))
    placements = *plan.placements, *(plan.standing or ())
    used = {at.bay for at in placements} | {s.bay for s in plan.shelves if s.codes}
    used |= {held.bay for held in plan.overstock}
    if len(used) > count:
        words = ngettext(
            "That is too few bays ({count:,}): {n:,} bay has products or its own codes.",
            "That is too few bays ({count:,}): {n:,} bays have products or their own codes.",
            len(used),
        )
        raise PlanError(words.format(count=count, n=len(used)))
    empty = [name for name in bay_names(plan) if name not in used]
    return delete_bays(plan, set(empty[count - len(plan.bays) :]))


def walked_in(plan: Plan, order: str) -> Plan:
    """Sorts the bays into one of `ORDERS`, from the end of the floor that is nearer the start."""
    layout = layout_of(plan)
    floor, lines = layout.floor, sorted({stop.across for stop in layout.floor.stops.values()})
    lines = lines[:: -1 if plan.start - lines[0] > lines[-1] - plan.start else 1]
    turns = {across: turn for turn, across in enumerate(lines)}

    def place(bay: Bay) -> Any:
        (across, along), is_right = floor.stops[bay.name], bay.side == "right"
        if order == "code":
            mounts = (m for m in layout.rack.bays[bay.name] if m.shelf.codes)
            return natural_order(next((bin_code(mount, 1) for mount in mounts), bay.name))
        if order == "sides":
            return turns[across], is_right, -along if is_right else along
        is_down = order == "serpentine" and turns[across] % 2
        return turns[across], -along if is_down else along, is_right

    return in_order(plan, sorted(plan.bays, key=place))


def order_of(plan: Plan) -> str | None:
    """The first of `ORDERS` that makes the same stops, if any does."""

    def stops(own: Plan) -> list[object]:
        return [(bay.aisle, bay.along) for bay in own.bays]

    return next((order for order in ORDERS if stops(walked_in(plan, order)) == stops(plan)), None)


def change_aisles(plan: Plan, changes: Mapping[str, Values]) -> Plan:
    aisles = {aisle.name: updated(aisle, changes.get(aisle.name, {})) for aisle in plan.aisles}
    names = {old: aisle.name for old, aisle in aisles.items() if aisle.name != old}
    bays = (
        replace(bay, aisle=names[bay.aisle]) if bay.aisle in names else bay for bay in plan.bays
    )
    return checked_set_up(replace(plan, aisles=tuple(aisles.values()), bays=tuple(bays)))


def add_aisle(plan: Plan) -> Plan:
    """Adds an empty copy of the rightmost aisle, beyond it."""
    last, taken = max(plan.aisles, key=lambda aisle: aisle.across), layout_of(plan).floor.across
    name = next_name(last.name, taken)
    if last.name.isalpha():
        name = next(n for n in map(letters_of, range(1, len(taken) + 2)) if n not in taken)
    wider = replace(
        plan, aisles=(*plan.aisles, Aisle(name=name, across=last.across + shape_for(plan).pitch))
    )
    sources = [bay for bay in plan.bays if bay.aisle == last.name]
    if not sources:
        return checked_set_up(wider)
    shelves, copies = shelves_by_bay(plan), []
    # It joins the zone at its own end of the walking order.
    is_walked_first = plan.bays[0].aisle == last.name != plan.bays[-1].aisle
    zone = sources[0 if is_walked_first else -1].zone
    for source in sources:
        like = name + source.name.removeprefix(last.name)
        own = like if _is_ours(source) and like not in shelves else next_name(source.name, shelves)
        shelves[own] = [replace(shelf, bay=own, codes=None) for shelf in shelves[source.name]]
        copies.append(Bay(name=own, aisle=name, side=source.side, along=source.along, zone=zone))
    wider = checked_set_up(with_shelves(replace(wider, bays=(*plan.bays, *copies)), shelves))
    order = order_of(plan)
    return walked_in(wider, order) if order else wider


def delete_aisles(plan: Plan, names: Collection[str]) -> Plan:
    """Deletes the aisles with their bays, whose products go back to the list."""
    plan = delete_bays(plan, {bay.name for bay in plan.bays if bay.aisle in names})
    return replace(plan, aisles=tuple(aisle for aisle in plan.aisles if aisle.name not in names))
