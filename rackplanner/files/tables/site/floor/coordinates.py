"""Where a list's bays stand, from its coordinates. Lengths are in millimetres until the end."""

from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal
from itertools import pairwise
from statistics import median_low
from typing import TypeAlias

from rackplanner.files.tables.site.codes.order import Key, name_order
from rackplanner.files.tables.site.floor.assumptions import Assumptions
from rackplanner.files.tables.site.floor.geometry import Geometry, Stand, paired_rows, sides_of
from rackplanner.files.tables.site.forms import BinAddress
from rackplanner.language import _
from rackplanner.model.editing.racking.floor_edits import cross_aisle_width
from rackplanner.model.plan import SIDES, Side
from rackplanner.model.units import MILLIMETRES, SMALLEST, four_places

UNITS = MILLIMETRES | {"ft": Decimal("304.8")}
NARROWEST_PITCH = 1_200  # lines that are closer than this have no aisle each
_USUAL_BAY, _BAY_WIDTHS = Decimal(1_200), (400, 4_500)
_SAME_LINE = 300  # bays that are no further apart, across an aisle, stand on one line
_NARROWEST_CROSSING = 1_800
Lengths: TypeAlias = dict[Key, Decimal]  # by bay


def from_coordinates(
    places: Mapping[Key, BinAddress],
    points: Mapping[Key, Sequence[Decimal]],
    unit: str | None,
    assumed: Assumptions,
) -> Geometry:
    """Works out where bays, aisles and cross aisles are.

    `points` has the middle of each bay, in `unit` if the list names one.
    """
    rows = _grouped({bay: bay[:2] for bay in places})
    across, along = _axes(points, rows.values())
    if not any(place.aisle for place in places.values()):  # then each line is a row
        rows = _grouped({bay: (bay[0], (str(across[bay]),)) for bay in places})
    steps = [b - a for own in rows.values() for a, b in pairwise(sorted({along[k] for k in own}))]
    unit = assumed.coordinates or unit or _likely_unit(steps, assumed.unit)
    width = median_low(steps) * UNITS[unit] if steps else _USUAL_BAY
    way = -1 if _counts_down(places, along, rows.values()) != (assumed.from_back == "all") else 1
    across = {bay: value * UNITS[unit] for bay, value in across.items()}
    along = {bay: value * UNITS[unit] * way for bay, value in along.items()}
    faces, lines = _faces(places, rows, across, assumed)
    widths = _widths(faces, along, width)
    margin = cross_aisle_width(assumed.unit) * MILLIMETRES[assumed.unit] / 2
    spans = sorted((along[bay] - own / 2, along[bay] + own / 2) for bay, own in widths.items())
    front = spans[0][0] - margin
    crossings = [
        (a + b) / 2 for (_start, a), (b, _end) in pairwise(spans) if b - a >= _NARROWEST_CROSSING
    ]

    def in_plan(length: Decimal) -> Decimal:
        return four_places(length / MILLIMETRES[assumed.unit])

    return Geometry(
        {bay: Stand(*face, in_plan(along[bay] - front)) for bay, face in faces.items()},
        [in_plan(line - min(lines)) for line in lines],
        [in_plan(own - front) for own in (*crossings, max(end for _start, end in spans) + margin)],
        [_("Bays stand at the list's coordinates, read in {unit}.").format(unit=unit)],
        {bay: max(SMALLEST, in_plan(own)) for bay, own in widths.items()},
        unit,
    )


def _grouped(groups: Mapping[Key, Key]) -> dict[Key, list[Key]]:
    bays: dict[Key, list[Key]] = {}
    for bay, group in groups.items():
        bays.setdefault(group, []).append(bay)
    return bays


def _axes(points: Mapping[Key, Sequence[Decimal]], rows: Iterable[list[Key]]) -> list[Lengths]:
    """Each bay's coordinate across the aisles, and then along them.

    Along is the axis on which the bays of a row differ more.
    """
    x, y = ({bay: point[axis] for bay, point in points.items()} for axis in (0, 1))
    lead = sum(len({x[bay] for bay in own}) - len({y[bay] for bay in own}) for own in rows)
    return [y, x] if lead > 0 else [x, y]


def _likely_unit(steps: Sequence[Decimal], plan_unit: str) -> str:
    """Guesses the unit: the first in which the usual step from bay to bay is a bay's width."""
    units = ("in", "ft", "m", "mm") if plan_unit == "in" else ("m", "cm", "mm", "ft")
    step, (least, most) = median_low(steps or [Decimal(0)]), _BAY_WIDTHS
    return next((unit for unit in units if least <= step * UNITS[unit] <= most), units[0])


def _counts_down(
    places: Mapping[Key, BinAddress], along: Lengths, rows: Iterable[list[Key]]
) -> bool:
    """Whether bays' numbers fall along most rows. The front is where they begin."""
    in_order = [sorted(own, key=lambda bay: name_order(places[bay].bay)) for own in rows]
    return 3 * sum(along[own[-1]] < along[own[0]] for own in in_order) > 2 * len(in_order)


def _faces(
    places: Mapping[Key, BinAddress],
    rows: Mapping[Key, list[Key]],
    across: Lengths,
    assumed: Assumptions,
) -> tuple[dict[Key, tuple[int, Side]], list[Decimal]]:
    """Each bay's aisle and side, and each aisle's centre line."""
    middles = {row: middle(across[bay] for bay in own) for row, own in rows.items()}
    in_order = sorted(rows, key=middles.__getitem__)
    facing = assumed.facing_rows or _facing_rows([middles[row] for row in in_order])
    paired = paired_rows(in_order, facing)
    aisles: dict[int, list[Key]] = {}
    for row, (aisle, _side) in paired.items():
        aisles.setdefault(aisle, []).extend(rows[row])
    lines = [middle(across[bay] for bay in own) for own in aisles.values()]
    faces, by_number = {}, sides_of(places, assumed)[0]
    for row, (aisle, side) in paired.items():
        for bay in rows[row]:
            aside = across[bay] - lines[aisle]
            unmeasured = side if facing else by_number[bay]
            faces[bay] = aisle, SIDES[aside > 0] if 2 * abs(aside) > _SAME_LINE else unmeasured
    return faces, lines


def middle(values: Iterable[Decimal]) -> Decimal:
    own = list(values)
    return (min(own) + max(own)) / 2


def _facing_rows(lines: Sequence[Decimal]) -> str:
    """The row with which facing pairs begin: "first", "second", or "" if none do.

    Where every other gap is too narrow for an aisle, rows face each other across the rest.
    """
    is_wide = [b - a >= NARROWEST_PITCH for a, b in pairwise(lines)]
    if len(is_wide) < 2 or any(a == b for a, b in pairwise(is_wide)):
        return ""
    return "first" if is_wide[0] else "second"


def _widths(faces: Mapping[Key, tuple[int, Side]], along: Lengths, usual: Decimal) -> Lengths:
    """Each bay's width: the usual, or less where the next bay on its side is nearer than that."""
    widths = dict.fromkeys(faces, usual)
    for one, other in pairwise(sorted(faces, key=lambda bay: (faces[bay], along[bay]))):
        if faces[one] == faces[other] and (step := along[other] - along[one]):
            widths[one], widths[other] = min(widths[one], step), min(widths[other], step)
    return widths
