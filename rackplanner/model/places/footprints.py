"""The ground that each bay covers. A plan has only aisles' centre lines, so widths are inferred."""

from itertools import pairwise
from typing import NamedTuple

from rackplanner.model.places.rack import Rack
from rackplanner.model.units import MILLIMETRES

_HALF_AISLE_MM, _USUAL_HALF_MM = (200, 1500), 700
_LEEWAY_MM = 10


class Footprint(NamedTuple):
    left: float
    front: float
    right: float
    back: float


class Footprints:
    """The ground that each bay covers, and which bays overlap.

    Get it from `rack.once`. Lengths are in the plan's unit.
    """

    def __init__(self, rack: Rack) -> None:
        floor, self.millimetre = rack.floor, 1 / float(MILLIMETRES[rack.setting.unit])
        depths = {name: float(max(m.shelf.depth for m in own)) for name, own in rack.bays.items()}
        lines = sorted({float(across) for across in floor.across.values()})
        deepest = {(line, side): 0.0 for line in lines for side in ("left", "right")}
        for name, stop in floor.stops.items():
            key = float(stop.across), floor.side_of[name].side or ""
            deepest[key] = max(deepest.get(key, 0), depths[name])
        spare = [(b - a - deepest[a, "right"] - deepest[b, "left"]) / 2 for a, b in pairwise(lines)]
        least, most = (mm * self.millimetre for mm in _HALF_AISLE_MM)
        usual = [_USUAL_HALF_MM * self.millimetre]
        self.half_widths = {
            line: min(max(min(spare[max(0, n - 1) : n + 1] or usual), least), most)
            for n, line in enumerate(lines)
        }
        self.of: dict[str | None, Footprint] = {}
        strips: dict[int, list[str | None]] = {}  # the bays between two aisles
        numbers = {line: number for number, line in enumerate(lines)}
        for name, stop in floor.stops.items():
            x, y, half = float(stop.across), float(stop.along), float(floor.widths[name]) / 2
            is_right, near = floor.side_of[name].side == "right", self.half_widths[x]
            left = x + near if is_right else x - near - depths[name]
            self.of[name] = Footprint(left, y - half, left + depths[name], y + half)
            strips.setdefault(numbers[x] + is_right, []).append(name)
        leeway = _LEEWAY_MM * self.millimetre
        self.overlapping = {
            name
            for name, ground in self.of.items()
            if any(ground.front + leeway < c < ground.back - leeway for c in floor.crossings[1:])
        }
        for names in strips.values():
            self._find_overlaps(sorted(names, key=lambda name: self.of[name].front), leeway)

    def _find_overlaps(self, names: list[str | None], leeway: float) -> None:
        beside: dict[Footprint, str | None] = {}
        for name in names:
            own = self.of[name]
            beside = {other: n for other, n in beside.items() if other.back - leeway > own.front}
            for other, neighbour in beside.items():
                if min(own.right, other.right) - max(own.left, other.left) > leeway:
                    self.overlapping |= {name, neighbour}
            beside[own] = name
