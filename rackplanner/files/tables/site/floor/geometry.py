"""Where a list's bays stand, from their numbers and from what is assumed."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from itertools import groupby
from typing import NamedTuple

from rackplanner.files.tables.site.codes.order import Key, name_order, ranks
from rackplanner.files.tables.site.floor.assumptions import Assumptions
from rackplanner.files.tables.site.forms import BinAddress, FormError
from rackplanner.files.tables.words import folded, meanings
from rackplanner.language import _
from rackplanner.model.editing.racking.floor_edits import cross_aisle_width
from rackplanner.model.places.pattern import runs_of
from rackplanner.model.plan import SIDES, ZERO, Side
from rackplanner.model.units import four_places
from rackplanner.model.wording import listed, shortened

_MOST_SPARE_NUMBERS = 1.5  # to the longest aisle's; with more, numbers run on from aisle to aisle


class Stand(NamedTuple):
    aisle: int  # counted from the left
    side: Side
    along: Decimal


@dataclass
class Geometry:
    stands: dict[Key, Stand]  # by bay
    acrosses: list[Decimal]  # of the aisles
    crossings: list[Decimal]  # the last is at the back
    notes: list[str]
    widths: dict[Key, Decimal] = field(default_factory=dict)  # by bay, where coordinates tell
    coordinate_unit: str = ""  # if it is from coordinates


def paired_rows(rows: Sequence[Key], facing_rows: str) -> dict[Key, tuple[int, Side]]:
    """The aisle and the side of each row, from the left. No pair spans two areas."""
    faces, aisle = dict[Key, tuple[int, Side]](), -1
    for _area, own in groupby(rows, lambda row: row[0]):
        for index, row in enumerate(own):
            side = SIDES[(index + (facing_rows == "second")) % 2]
            if not (facing_rows and index and side == "right"):
                aisle += 1
            faces[row] = aisle, side
    return faces


def from_numbers(
    places: Mapping[Key, BinAddress],
    widths: Mapping[Key, Decimal],
    pitch: Decimal,
    assumed: Assumptions,
) -> Geometry:
    """Works out where bays, aisles and cross aisles are. `places` and `widths` are by bay."""
    rows = sorted(
        {bay[:2] for bay in places}, key=lambda row: [name_order(" ".join(r)) for r in row]
    )
    faces = paired_rows(rows, assumed.facing_rows)
    if assumed.facing_rows:
        sides, pairs = {bay: faces[bay[:2]][1] for bay in places}, dict[Key, int]()
    else:
        sides, pairs = sides_of(places, assumed)
    steps = _steps(places, pairs)
    last = max(steps.values())
    step_widths: list[dict[int, Decimal]] = [{} for _aisle in range(faces[rows[-1]][0] + 1)]
    for bay in places:
        aisle = faces[bay[:2]][0]
        if assumed.from_back in ("all", "even" if aisle % 2 else "odd"):
            steps[bay] = last - steps[bay]
        step_widths[aisle][steps[bay]] = max(step_widths[aisle].get(steps[bay], ZERO), widths[bay])
    alongs, crossings = _lengthwise(step_widths, assumed.cross_every or last + 1, assumed.unit)
    stands = {
        bay: Stand(aisle := faces[bay[:2]][0], sides[bay], alongs[aisle, step])
        for bay, step in steps.items()
    }
    notes = [_("Odd bays are on the left, and even ones face them.")] if pairs else []
    return Geometry(stands, [n * pitch for n in range(len(step_widths))], crossings, notes)


def _lengthwise(
    aisles: Sequence[Mapping[int, Decimal]], block: int, unit: str
) -> tuple[dict[tuple[int, int], Decimal], list[Decimal]]:
    """How far along each step of each aisle is, and a cross aisle after each `block` of steps."""
    gap, alongs, crossings = cross_aisle_width(unit), {}, [ZERO]
    for first in range(0, max(map(max, aisles)) + 1, block):
        ends = []
        for aisle, widths in enumerate(aisles):
            front, narrowest = crossings[-1] + gap / 2, min(widths.values())
            for step in range(first, min(first + block, max(widths) + 1)):
                width = widths.get(step, narrowest)
                alongs[aisle, step], front = four_places(front + width / 2), front + width
            ends.append(front)
        crossings.append(max(ends) + gap / 2)
    return alongs, crossings[1:]


def _steps(places: Mapping[Key, BinAddress], pairs: Mapping[Key, int]) -> dict[Key, int]:
    """How many bays from the front each one is. Numbers that an aisle skips leave a gap."""
    orders = {bay: name_order(str(pairs.get(bay, place.bay))) for bay, place in places.items()}
    lines: dict[Key, set[object]] = {}  # with sides of their own, bays are counted along each
    for bay, order in orders.items():
        lines.setdefault(bay[:3], set()).add(order)
    everywhere = ranks(orders.values())
    starts_afresh = len(everywhere) <= _MOST_SPARE_NUMBERS * max(map(len, lines.values()))
    steps = {line: everywhere if starts_afresh else ranks(own) for line, own in lines.items()}
    return {bay: steps[bay[:3]][order] for bay, order in orders.items()}


def sides_of(
    places: Mapping[Key, BinAddress], assumed: Assumptions
) -> tuple[dict[Key, Side], dict[Key, int]]:
    """Each bay's side; and where odd bays face even ones, the number that each pair shares."""
    sides = dict.fromkeys(places, SIDES[0]) | _named_sides(places)
    runs = {bay: runs_of(place.bay) for bay, place in places.items() if not place.side}
    labels = {
        own[:-1] for own in runs.values()
    }  # one before every number, as in B07, is passed over
    numbers = {
        bay: int(own[-1])
        for bay, own in runs.items()
        if own and own[-1].isdecimal() and (len(own) == 1 or len(labels) == 1)
    }
    if not assumed.has_two_sides or len({number % 2 for number in numbers.values()}) < 2:
        return sides, {}
    first = min(*numbers.values(), 1)
    sides |= {bay: SIDES[1 - number % 2] for bay, number in numbers.items()}
    return sides, {bay: (number - first) // 2 for bay, number in numbers.items()}


def _named_sides(places: Mapping[Key, BinAddress]) -> dict[Key, Side]:
    named = {bay: folded(place.side) for bay, place in places.items() if place.side}
    everywhere = set(named.values())
    if everywhere <= meanings("sides").keys():
        return {bay: SIDES[meanings("sides")[name] == "right"] for bay, name in named.items()}
    by_aisle: dict[Key, set[str]] = {}
    for bay, name in named.items():
        by_aisle.setdefault(bay[:2], set()).add(name)
    sides = {}
    for bay, name in named.items():
        both = sorted(everywhere if len(everywhere) < 3 else by_aisle[bay[:2]])
        if both[2:]:
            words = _(
                "Aisle {aisle} would have the sides {sides}, but an aisle has two. "
                "Is the right part read as the side?"
            )
            raise FormError(words.format(aisle=shortened(places[bay].aisle), sides=listed(both)))
        sides[bay] = SIDES[both.index(name)]
    return sides
