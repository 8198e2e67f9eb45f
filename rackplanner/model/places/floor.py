"""The one owner of geometry: where bays stand, what is next to what, and how far it is."""

from collections.abc import Mapping, Sequence
from decimal import Decimal
from typing import NamedTuple

from rackplanner.model.plan import ZERO, Aisle, Bay, Side, Zone


class Point(NamedTuple):
    """Where a picker stands."""

    across: Decimal
    along: Decimal


class AisleSide(NamedTuple):
    """One side of an aisle. A plan without aisles is one side, with neither."""

    aisle: str | None = None
    side: Side | None = None


class Tour(NamedTuple):
    """What one zone's pickers walk."""

    home: Point
    stops: dict[str | None, Point]  # by bay, in walking order


class Floor:
    """Where the bays and aisles lie, and the walks between them.

    `widths` are the bays', in walking order. Without aisles, they stand in one row.
    """

    def __init__(
        self,
        widths: Mapping[str | None, Decimal],
        bays: Sequence[Bay],
        aisles: Sequence[Aisle],
        crossings: Sequence[Decimal],
        start: Decimal,
        zones: Sequence[Zone] = (),
    ) -> None:
        self.widths, self.across = widths, {aisle.name: aisle.across for aisle in aisles}
        self.crossings = sorted({ZERO, *crossings}) if aisles else [ZERO]  # with the front's
        self.start = Point(start if aisles else ZERO, ZERO)
        self.stops: dict[str | None, Point] = {} if bays else {None: self.start}
        self.side_of: dict[str | None, AisleSide] = {} if bays else {None: AisleSide()}
        self._given: dict[str | None, Decimal] = {}
        left = ZERO
        for bay in bays:
            if bay.aisle is None:
                self.stops[bay.name] = Point(ZERO, left + widths[bay.name] / 2)
                self.side_of[bay.name], left = AisleSide(), left + widths[bay.name]
                if bay.distance is not None:
                    self._given[bay.name] = bay.distance
            else:
                self.stops[bay.name] = Point(self.across[bay.aisle], bay.along or ZERO)
                self.side_of[bay.name] = AisleSide(bay.aisle, bay.side)
        # Each from left to right, as a picker sees it.
        self.sides: dict[AisleSide, list[str | None]] = {}
        for name, aisle_side in self.side_of.items():
            self.sides.setdefault(aisle_side, []).append(name)
        for aisle_side, names in self.sides.items():
            names.sort(key=lambda name: self.stops[name].along, reverse=aisle_side.side == "right")
        self.zone_of: dict[str | None, str | None] = dict.fromkeys(self.stops)
        self.zone_of |= {bay.name: bay.zone for bay in bays}
        # A floor without zones is one zone, named None, whose home is the start.
        self.tours: dict[str | None, Tour] = {} if zones else {None: Tour(self.start, {})}
        self.tours |= {zone.name: Tour(Point(zone.across, zone.along), {}) for zone in zones}
        for name, stop in self.stops.items():
            walked = Point(ZERO, self._given[name]) if name in self._given else stop
            self.tours[self.zone_of[name]].stops[name] = walked

    def distance(self, bay: str | None) -> Decimal:
        """The walk to it, one way: from the start, or from its zone's home."""
        home, stops = self.tours[self.zone_of[bay]]
        return self.between(home, stops[bay])

    def between(self, one: Point, other: Point) -> Decimal:
        if one.across == other.across:
            return abs(one.along - other.along)
        turn = self._crossing_for(one, other)
        return abs(one.across - other.across) + abs(one.along - turn) + abs(other.along - turn)

    def _crossing_for(self, one: Point, other: Point) -> Decimal:
        return min(self.crossings, key=lambda c: abs(one.along - c) + abs(other.along - c))

    def way(self, bays: Sequence[str | None]) -> list[Point]:
        """The corners of a trip to these bays of one zone, in this order, and back."""
        home = self.tours[self.zone_of[bays[0]]].home if bays else self.start
        corners = [home]
        for stop in (*(self.stops[name] for name in bays), home):
            if (last := corners[-1]).across != stop.across:
                turn = self._crossing_for(last, stop)
                corners += [Point(last.across, turn), Point(stop.across, turn)]
            corners.append(stop)
        return corners

    def row_of(self, bay: str | None) -> list[str | None]:
        """The bays on its side of the aisle."""
        return self.sides[self.side_of[bay]]

    def beside(self, bay: str | None, step: int) -> list[str | None]:
        """The bay so many to its right, if there is one."""
        row = self.row_of(bay)
        index = row.index(bay) + step
        return row[index : index + 1] if index >= 0 else []

    def opposite(self, bay: str | None) -> str | None:
        """The nearest bay on the other side of its aisle, if there is one."""
        aisle, side = self.side_of[bay]
        others = self.sides.get(AisleSide(aisle, "left" if side == "right" else "right"), [])
        here = self.stops[bay].along
        return min(others, key=lambda name: abs(self.stops[name].along - here), default=None)

    def next_on_map(self, bay: str, across: int, along: int) -> str | None:
        """The next bay to the right or to the back, or with -1 the other way, if there is one."""
        aisle_side = self.side_of[bay]
        if along:
            return next(
                iter(self.beside(bay, -along if aisle_side.side == "right" else along)), None
            )
        sides = sorted(
            self.sides, key=lambda f: (self.stops[self.sides[f][0]].across, f.side == "right")
        )
        index, here = sides.index(aisle_side) + across, self.stops[bay].along
        others = self.sides[sides[index]] if 0 <= index < len(sides) else []
        return min(others, key=lambda name: abs(self.stops[name].along - here), default=None)

    def in_aisles(self, aisles: Sequence[str]) -> list[str]:
        """The bays of these aisles, in walking order."""
        return [
            name for name, aisle_side in self.side_of.items() if name and aisle_side.aisle in aisles
        ]
