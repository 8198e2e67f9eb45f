"""Walks an order history's own trips on a plan."""

from functools import cached_property
from statistics import fmean
from typing import Any

import numpy as np

from rackplanner.language import ngettext
from rackplanner.model.layout import Layout, layout_of
from rackplanner.model.plan import Plan
from rackplanner.model.units import MILLIMETRES
from rackplanner.model.work.direct import Hours, direct_seconds
from rackplanner.model.work.orders import Floats, Ints, Lines
from rackplanner.model.work.zone_hours import ZoneWork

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
        floor, timings = self.layout.floor, plan.labour
        numbers = {zone: number for number, zone in enumerate(floor.tours)}
        self._zone_of = np.array([numbers[floor.zone_of[name]] for name in self.layout.bays])
        # A tote is one trip's part in one zone. Each has its bays once, and in walking order.
        totes = self._trip * len(numbers) + self._zone_of[self._bay]
        self._tote, self._visited = np.divmod(
            np.unique((totes * count + self._bay)[is_placed]), count
        )
        has_routes = bool(plan.aisles or plan.zones)
        lengths = self._route_lengths() if has_routes else self._farthest_and_back()
        tote_metres = lengths * self._metres_a_unit
        self.trip_metres: Floats = tote_metres.reshape(-1, len(numbers)).sum(axis=1)
        self.metres = float(self.trip_metres.sum())
        days = lines.day[lines.picks]
        self.trip_days = days[np.unique(self._trip, return_index=True)[1]]
        handovers = np.zeros(len(lengths))
        handovers[self._tote] = float(timings.handover) if plan.zones else 0.0
        taking = np.bincount(
            totes, is_placed * (faces.reach[face] + float(timings.pick)), len(lengths)
        )
        work = (tote_metres / float(timings.speed) + handovers + taking).reshape(-1, len(numbers))
        self.loads_by_day: Floats = self._loads_by_day(work)
        pickers = np.array([zone.pickers for zone in plan.zones])
        paces = self.loads_by_day.max(axis=1, initial=0)
        self.pace = float(paces.sum()) / lines.weeks  # any picker's week, with the waiting
        waiting = (paces[:, None] - self.loads_by_day) @ pickers
        self.zones = self._work_by_zone(
            tote_metres / float(timings.speed),
            np.bincount(totes, is_placed * faces.mean_reach[products], len(lengths)),
            np.bincount(totes, is_placed * float(timings.pick), len(lengths)) + handovers,
        )

        def by_day(on: Ints, seconds: Any) -> Floats:
            return np.bincount(on, seconds, lines.days) / 3600

        parts = [
            by_day(self.trip_days, self.trip_metres / float(timings.speed)),
            by_day(days, faces.mean_reach[products]),
            by_day(lines.day, faces.refills_a_unit[lines.product] * lines.units)
            * float(timings.refill),
            by_day(days, ~is_placed * float(timings.reserve)),
            by_day(days, is_placed * float(timings.pick))
            + by_day(self.trip_days, handovers.reshape(work.shape).sum(axis=1)),
            waiting,
        ]
        self.hours_by_day: Floats = np.sum(parts, axis=0)
        self.hours = Hours(*(np.sum(parts, axis=1) / lines.weeks).tolist())

    def _work_by_zone(self, walking: Any, reaching: Any, handling: Any) -> list[ZoneWork]:
        """Each zone's hours a week, from the seconds of each tote."""
        tours, found = self.layout.floor.tours, []
        for number, zone in enumerate(self.plan.zones):
            walk, reach, handle = (
                float(part[number :: len(tours)].sum()) / 3600 / self.lines.weeks
                for part in (walking, reaching, handling)
            )
            hours = Hours(walk, reach, handling=handle)
            found.append(ZoneWork(zone, len(tours[zone.name].stops), hours))
        return found

    def _loads_by_day(self, work: Floats) -> Floats:
        """Each picker's hours, by day and zone, from the seconds of each trip in each zone."""
        loads = np.zeros((self.lines.days, len(self.plan.zones)))
        for number, zone in enumerate(self.plan.zones):
            seconds = np.bincount(self.trip_days, work[:, number], self.lines.days)
            loads[:, number] = seconds / zone.pickers / 3600
        return loads

    def _farthest_and_back(self) -> Floats:
        floor, lengths = self.layout.floor, np.zeros(self.trips)
        distances = np.array([float(floor.distance(name)) for name in floor.stops])
        np.maximum.at(lengths, self._tote, 2 * distances[self._visited])
        return lengths

    @cached_property
    def _points(self) -> Floats:
        """Each bay's stop, and after those each zone's home."""
        floor = self.layout.floor
        stops = [floor.tours[floor.zone_of[name]].stops[name] for name in self.layout.bays]
        return np.array([*stops, *(tour.home for tour in floor.tours.values())], float)

    def _legs(self) -> tuple[Any, Any, Any, Floats]:
        """Each leg's tote, its two ends, and how far along it crosses to the other's aisle."""
        visitor, visited = self._tote, self._visited
        homes = len(self._zone_of) + self._zone_of[visited]
        is_first = np.diff(visitor, prepend=-1) > 0
        is_last = np.roll(is_first, -1)
        before = np.where(is_first, homes, np.roll(visited, 1))
        starts = self._points[np.concatenate([before, visited[is_last]])].T
        ends = self._points[np.concatenate([visited, homes[is_last]])].T
        turns, shortest = np.zeros(len(starts[0])), np.full(len(starts[0]), np.inf)
        for crossing in map(float, self.layout.floor.crossings):
            way = abs(starts[1] - crossing) + abs(ends[1] - crossing)
            turns, shortest = np.where(way < shortest, crossing, turns), np.minimum(way, shortest)
        turns = np.where(starts[0] == ends[0], ends[1], turns)
        return np.concatenate([visitor, visitor[is_last]]), starts, ends, turns

    def _route_lengths(self) -> Floats:
        totes, starts, ends, turns = self._legs()
        lengths = abs(starts[0] - ends[0]) + abs(starts[1] - turns) + abs(ends[1] - turns)
        return np.bincount(totes, lengths, self.trips * len(self.layout.floor.tours)).astype(float)

    @cached_property
    def passes(self) -> list[float]:
        """For each bay of a floor, how often a picker walks past it in a week."""
        _, starts, ends, turns = self._legs()
        lines = np.unique(self._points[:, 0])
        span = max(self._points[:, 1].max(), turns.max(initial=0)) + 1

        def unrolled(across: Any, along: Any) -> Any:
            """A point's distance along all the aisles, as if they lay end to end."""
            return np.searchsorted(lines, across) * span + along

        stretches = [[unrolled(x, y), unrolled(x, turns)] for x, y in (starts, ends)]
        lows, highs = np.sort(np.sort(np.concatenate(stretches, axis=1), axis=0), axis=1)
        here = unrolled(*self._points[: len(self._zone_of)].T)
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
        if not count:
            return ""
        return ngettext(
            "Refills are not counted for {n:,} ordered product with no size.",
            "Refills are not counted for {n:,} ordered products with no size.",
            count,
        ).format(n=count)

    def bays_of(self, trip: int) -> list[str | None]:
        """The bays that a trip visits, in walking order."""
        names = list(self.layout.bays)
        return [
            names[number]
            for number in np.sort(self._visited[self._tote // len(self.layout.floor.tours) == trip])
        ]

    def skus_of(self, trip: int) -> list[str]:
        products = self.lines.product[self.lines.picks[self._trip == trip]]
        return [self.lines.skus[number] for number in products]

    @property
    def hours_by_week(self) -> list[float]:
        """The hours of each week of the history. The last week may be cut short."""
        weeks: list[float] = np.bincount(
            np.arange(self.lines.days) // 7, self.hours_by_day
        ).tolist()
        return weeks
