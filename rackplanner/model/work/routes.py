"""Walking on a floor, counted by trips: the mean trip exactly, and what one more pick adds to it.

A trip walks the leg between two stops if it has picks at both and none between. So the mean trip is
a sum over stretches of stops: a weight, times the chance that a trip has no pick in that stretch.
The weights are second differences of the distances, and nearly all of them are 0.
"""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from rackplanner.model.places.floor import Tour
from rackplanner.model.places.rack import Rack

Floats: TypeAlias = NDArray[np.float64]
_STEPS = 10_000  # in a unit. Whole numbers make the zeros exact.
_BLOCK = 1 << 20  # distances that are held at once


class _Way:
    """One zone's home, its stops in walking order, and its home again. Lengths are in steps."""

    def __init__(self, tour: Tour, crossings: Sequence[Decimal]) -> None:
        self._crossings = [int(along * _STEPS) for along in crossings]
        points = [tour.home, *tour.stops.values(), tour.home]
        way = np.array([[int(length * _STEPS) for length in point] for point in points])
        # Bays that face each other, and follow each other, are one stop.
        is_new = np.append(True, np.diff(way[1:-1], axis=0).any(axis=1))
        self.stop_of = np.cumsum(is_new) - 1
        self.places = way[1:-1] - way[0]
        self._points = way[np.concatenate([[True], is_new, [True]])]
        self.stop_count = len(self._points) - 2

    def _distances(self, ones: Any, others: Any) -> Any:
        """The walking distances between these points of the way."""
        (x, y), (other_x, other_y) = (np.moveaxis(self._points[at], -1, 0) for at in (ones, others))
        turning = np.minimum.reduce([abs(y - c) + abs(other_y - c) for c in self._crossings])
        return np.where(x == other_x, abs(y - other_y), abs(x - other_x) + turning)

    def stretches(self) -> Iterator[tuple[Any, Any, Any]]:
        """Block by block: each stretch's first stop, the stop after its last, and its weight."""
        points = np.arange(len(self._points))
        step = max(1, _BLOCK // len(points) // len(self._crossings))
        for first in range(0, len(points) - 1, step):
            ones, others = points[first : first + step + 1, None], points[None, first:]
            legs = self._distances(ones, others) * (ones < others)
            weights = np.triu(-np.diff(np.diff(legs, axis=0), axis=1))
            rows, columns = np.nonzero(weights)
            yield first + rows, first + columns, weights[rows, columns]


class Routes:
    """Works out the mean walk of a floor's trips.

    Picks are given for each bay in walking order, with all products' picks beside them.

    Stops are counted zone by zone, so that no stretch has stops of two zones.
    """

    def __init__(self, rack: Rack) -> None:
        self._sizes = [float(size) for size in rack.trip_sizes]
        self.seconds_a_unit, self.zone_count = float(rack.seconds_a_unit), len(rack.floor.tours)
        self.stop_of = np.zeros(len(rack.bays), np.int64)  # by bay, as are the next two
        self.zone_of = np.zeros(len(rack.bays), np.int64)
        self.places = np.zeros((len(rack.bays), 2))  # across and along, from its zone's home
        self.stop_count, blocks = 0, []
        for zone, tour in enumerate(rack.floor.tours.values()):
            way, before = _Way(tour, rack.floor.crossings), self.stop_count
            bays = [rack.bay_order[name] for name in tour.stops]
            self.stop_of[bays], self.zone_of[bays] = before + way.stop_of, zone
            self.places[bays] = way.places / _STEPS
            blocks += [
                (before + firsts, before + ends, weights / _STEPS, np.full(len(firsts), zone))
                for firsts, ends, weights in way.stretches()
            ]
            self.stop_count += way.stop_count
        stretches = map(np.concatenate, zip(*blocks, strict=True))
        self._firsts, self._ends, self._weights, self._zones = stretches

    def _elsewhere(self, picks: ArrayLike, of_all: float) -> Floats:
        """For each stretch, the chance that a pick is not in it."""
        shares = np.bincount(self.stop_of, picks, self.stop_count) / (of_all or 1)
        before = np.append(0, np.cumsum(shares))
        chances: Floats = (1 - before[self._ends] + before[self._firsts]).clip(0, 1)
        return chances

    def seconds(self, picks: ArrayLike, of_all: float) -> float:
        """A week's walking."""
        chances = self._elsewhere(picks, of_all)
        trips = sum(float((chances**size * self._weights).sum()) for size in self._sizes)
        return max(0.0, trips * of_all / sum(self._sizes) * self.seconds_a_unit)

    def seconds_by_zone(self, picks: ArrayLike, of_all: float) -> Floats:
        """A week's walking in each zone."""
        chances = self._elsewhere(picks, of_all)
        lengths = self._weights * sum(chances**size for size in self._sizes)
        trips: Floats = np.bincount(self._zones, lengths, self.zone_count).clip(0)
        return trips * of_all / sum(self._sizes) * self.seconds_a_unit

    def totes(self, picks: ArrayLike, of_all: float) -> Floats:
        """For each zone, the trips of a week that have a pick there."""
        shares = np.bincount(self.zone_of, picks, self.zone_count) / (of_all or 1)
        visits: Floats = np.sum([1 - (1 - shares).clip(0) ** size for size in self._sizes], axis=0)
        return visits * of_all / sum(self._sizes)

    def tote_prices(self, picks: ArrayLike, of_all: float) -> Floats:
        """For each bay, the totes that one more of the picks there would bring to its zone."""
        elsewhere = (1 - np.bincount(self.zone_of, picks, self.zone_count) / (of_all or 1)).clip(0)
        slopes: Floats = np.sum([size * elsewhere ** (size - 1) for size in self._sizes], axis=0)
        return slopes[self.zone_of] / sum(self._sizes)

    def prices(self, picks: ArrayLike, of_all: float) -> Floats:
        """For each bay, the seconds that one more of the picks would add there."""
        chances, length = self._elsewhere(picks, of_all), self.stop_count + 1
        slopes = -self._weights * sum(size * chances ** (size - 1) for size in self._sizes)
        steps = np.bincount(self._firsts, slopes, length) - np.bincount(self._ends, slopes, length)
        prices: Floats = np.cumsum(steps)[self.stop_of].clip(0)
        return prices / sum(self._sizes) * self.seconds_a_unit
