"""Walks an order history's own trips on a plan."""

from functools import cached_property
from statistics import fmean
from typing import Any

import numpy as np

from rackplanner.model.layout import Layout, layout_of
from rackplanner.model.plan import Plan
from rackplanner.model.units import MILLIMETRES
from rackplanner.model.wording import counted
from rackplanner.model.work.labour import Hours, direct_seconds
from rackplanner.model.work.orders import Floats, Ints, Lines

_NOWHERE = -1


class _Faces:
    """Every product's faces in one list. A product with no place has one, which is nowhere."""

    def __init__(self, layout: Layout) -> None:
        seconds, bays, reaches, counts, refills = direct_seconds(layout), [], [], [], []
        for holding in map(layout.holding, layout.products):
            faces = holding.faces
            bays += [layout.bay_order[face[0].spot.bay] for face in faces] or [_NOWHERE]
            reaches += [fmean(seconds[stock.spot][1] for stock in face) for face in faces] or [0.0]
            counts.append(len(faces) or 1)
            refills.append(holding.refills_a_unit)
        self.bay, self.reach = np.array(bays, np.int64), np.array(reaches, float)  # by face
        self._count, self.refills_a_unit = np.array(counts, np.int64), np.array(refills, float)
        self._first = np.cumsum(self._count) - self._count
        owners = np.repeat(np.arange(len(counts)), self._count)
        self.mean_reach = np.bincount(owners, self.reach, len(counts)) / self._count

    def taking_turns(self, products: Ints, trips: Ints) -> Ints:
        """The face of each pick. A product's picks go to its faces in turn, trip by trip."""
        faces: Ints = self._first[products]
        shared = np.flatnonzero(self._count[products] > 1)
        shared = shared[np.lexsort((trips[shared], products[shared]))]
        turns = np.arange(len(shared)) - np.searchsorted(products[shared], products[shared])
        faces[shared] += turns % self._count[products[shared]]
        return faces


class Replay:
    def __init__(self, plan: Plan, lines: Lines, orders_per_trip: int) -> None:
        self.plan, self.layout, self.lines = plan, layout_of(plan), lines.of_plan(plan)
        self.orders_per_trip, lines = orders_per_trip, self.lines
        self._trip, products = lines.trips(orders_per_trip), lines.product[lines.picks]
        self.trips = int(self._trip.max(initial=-1)) + 1
        self._metres_a_unit = float(MILLIMETRES[plan.unit]) / 1000
        faces = _Faces(self.layout)
        face = faces.taking_turns(products, self._trip)
        self._bay = faces.bay[face]
        is_placed, count = self._bay != _NOWHERE, len(self.layout.bays)
        # Each trip's bays, once each and in walking order.
        visits = np.unique((self._trip * count + self._bay)[is_placed])
        self._visitor, self._visited = np.divmod(visits, count)
        lengths = self._route_lengths() if plan.aisles else self._farthest_and_back()
        self.trip_metres: Floats = lengths * self._metres_a_unit
        self.metres = float(self.trip_metres.sum())
        days, timings = lines.day[lines.picks], plan.labour
        self.trip_days = days[np.unique(self._trip, return_index=True)[1]]
        parts = (
            (self.trip_days, self.trip_metres / float(timings.speed)),
            (days, faces.mean_reach[products]),
            (lines.day, faces.refills_a_unit[lines.product] * lines.units * float(timings.refill)),
            (days, ~is_placed * float(timings.reserve)),
        )
        by_day = np.array([np.bincount(on, seconds, lines.days) for on, seconds in parts]) / 3600
        self.hours_by_day: Floats = by_day.sum(axis=0)
        self.hours = Hours(*(by_day.sum(axis=1) / lines.weeks).tolist())

    def _farthest_and_back(self) -> Floats:
        floor, lengths = self.layout.floor, np.zeros(self.trips)
        distances = np.array([float(floor.distance(name)) for name in floor.stops])
        np.maximum.at(lengths, self._visitor, 2 * distances[self._visited])
        return lengths

    @cached_property
    def _points(self) -> Floats:
        """Each bay's stop, and last the start."""
        floor = self.layout.floor
        return np.array([*floor.stops.values(), floor.start], float)

    def _legs(self) -> tuple[Any, Any, Any, Floats]:
        """Each leg's trip, its two ends, and how far along it crosses to the other's aisle."""
        visitor, visited = self._visitor, self._visited
        is_first = np.diff(visitor, prepend=-1) > 0
        is_last = np.roll(is_first, -1)
        before = np.where(is_first, _NOWHERE, np.roll(visited, 1))
        starts = self._points[np.concatenate([before, visited[is_last]])].T
        ends = self._points[np.concatenate([visited, np.full(is_last.sum(), _NOWHERE)])].T
        turns, shortest = np.zeros(len(starts[0])), np.full(len(starts[0]), np.inf)
        for crossing in map(float, self.layout.floor.crossings):
            way = abs(starts[1] - crossing) + abs(ends[1] - crossing)
            turns, shortest = np.where(way < shortest, crossing, turns), np.minimum(way, shortest)
        turns = np.where(starts[0] == ends[0], ends[1], turns)
        return np.concatenate([visitor, visitor[is_last]]), starts, ends, turns

    def _route_lengths(self) -> Floats:
        trips, starts, ends, turns = self._legs()
        lengths = abs(starts[0] - ends[0]) + abs(starts[1] - turns) + abs(ends[1] - turns)
        return np.bincount(trips, lengths, self.trips).astype(float)

    @cached_property
    def passes(self) -> list[float]:
        """For each bay of a floor, how often a picker walks past it in a week."""
        _, starts, ends, turns = self._legs()
        lines = np.unique(self._points[:, 0])
        span = max(self._points[:, 1].max(), turns.max(initial=0)) + 1

        def unrolled(across: Any, along: Any) -> Any:
            """As if the aisles lay end to end."""
            return np.searchsorted(lines, across) * span + along

        stretches = [[unrolled(x, y), unrolled(x, turns)] for x, y in (starts, ends)]
        lows, highs = np.sort(np.sort(np.concatenate(stretches, axis=1), axis=0), axis=1)
        here = unrolled(*self._points[:-1].T)
        # Half of a stretch that only ends there: in and out again is once past.
        past = (
            np.searchsorted(lows, here, side) - np.searchsorted(highs, here, side)
            for side in ("left", "right")
        )
        passes: list[float] = (sum(past, np.zeros(len(here))) / 2 / self.lines.weeks).tolist()
        return passes

    @property
    def uncounted(self) -> str:
        """Says so if products were picked whose refills are not known."""
        ordered = (self.lines.skus[number] for number in np.unique(self.lines.product))
        holdings = map(self.layout.holding, ordered)
        count = sum(bool(holding.stocks) and holding.units is None for holding in holdings)
        words = f"Refills are not counted for {counted(count, 'ordered product')} with no size."
        return words * bool(count)

    def bays_of(self, trip: int) -> list[str | None]:
        """In walking order."""
        names = list(self.layout.bays)
        return [names[number] for number in self._visited[self._visitor == trip]]

    def skus_of(self, trip: int) -> list[str]:
        products = self.lines.product[self.lines.picks[self._trip == trip]]
        return [self.lines.skus[number] for number in products]

    @property
    def hours_by_week(self) -> list[float]:
        """The last may be cut short."""
        weeks: list[float] = np.bincount(
            np.arange(self.lines.days) // 7, self.hours_by_day
        ).tolist()
        return weeks
