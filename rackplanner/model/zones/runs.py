"""The load of every run of the walking order, if that run were a zone with one picker.

A trip walks the leg between two bays if it has picks at both and none between. That is the same
in every run that holds both. Only the legs from and to the home depend on where the run ends.
"""

from collections.abc import Sequence

import numpy as np

from rackplanner.model.bay_layout import pick_shares
from rackplanner.model.layout import Layout
from rackplanner.model.plan import Labour, weekly
from rackplanner.model.work.direct import direct_seconds
from rackplanner.model.work.routes import Floats
from rackplanner.model.work.walking import picks_by_bay

_MOST_BORDERS = 1_200
_MOST_HOME_LEGS = 100_000_000  # lines × borders², which is about half a second


class Runs:
    """The load of each run of bays between two borders.

    Border n lies before bay n of the walking order. The last border is after the last bay.
    """

    def __init__(self, layout: Layout, timings: Labour) -> None:
        floor, self._is_row = layout.floor, not layout.plan.aisles
        stops = [floor.tours[floor.zone_of[name]].stops[name] for name in layout.bays]
        self._across, self._along = np.array(stops, float).T
        self._crossings = np.array(floor.crossings, float)[:, None]
        # A home lies on the front, or in a row on the row itself. Each bay has an offset on that
        # axis and a depth from it. Bays with one offset make a line: on a floor, an aisle.
        self._offsets = self._along if self._is_row else self._across
        self._depths = np.zeros(len(stops)) if self._is_row else self._along
        self._lines, self._line_of = np.unique(self._offsets, return_inverse=True)
        self.most_borders = min(_MOST_BORDERS, int((_MOST_HOME_LEGS / len(self._lines)) ** 0.5))

        picks = np.array(picks_by_bay(layout))
        all_picks = float(sum(weekly(product)[0] for product in layout.plan.products))
        self._shares_before = np.append(0, np.cumsum(picks)) / (all_picks or 1)
        self._sizes = [float(size) for size in timings.trip_sizes or [timings.picks_per_trip]]
        self._trips_a_size = all_picks / sum(self._sizes)
        at_shelves = _reaching_by_bay(layout) + picks * float(timings.pick)
        self._seconds_before = np.append(0, np.cumsum(at_shelves))
        self._handover = float(timings.handover)
        self._seconds_a_unit = float(layout.rack.seconds_a_unit)

    def loads(self, borders: Sequence[int]) -> Floats:
        """Hours a week, by first and last border. Infinite unless the first is the earlier."""
        ends, bay_count = np.array(borders), len(self._offsets)
        loads = np.full((len(ends), len(ends)), np.inf)
        # For the run from the bay in hand to each border: its walking other than along the
        # home's axis, and for each line the trips whose last pick is there.
        lengths, leaving = np.zeros(len(ends)), np.zeros((len(self._lines), len(ends)))
        passing_next = self._passing(bay_count)
        for bay in reversed(range(bay_count)):
            passing, later = self._passing(bay), int(np.searchsorted(ends, bay, "right"))
            run_sizes = ends[later:] - bay
            last_here = passing_next - passing[1:]  # by the border that ends the run
            legs = -np.diff(last_here) * self._distances_onward(bay)
            lengths[later:] += np.append(0, np.cumsum(legs))[run_sizes - 1]
            lengths[later:] += last_here[run_sizes - 1] * self._depths[bay]
            leaving[self._line_of[bay], later:] += last_here[run_sizes - 1]
            if ends[later - 1] == bay:
                walking = lengths[later:] + self._home_legs(
                    bay, run_sizes, -np.diff(passing), leaving[:, later:]
                )
                totes = passing[0] - passing[run_sizes]
                at_shelves = self._seconds_before[ends[later:]] - self._seconds_before[bay]
                seconds = walking * self._seconds_a_unit + totes * self._handover + at_shelves
                loads[later - 1, later:] = seconds / 3600
            passing_next = passing
        return loads

    def _passing(self, first: int) -> Floats:
        """The trips a week with no pick between this border and each one from it on."""
        elsewhere = (1 - self._shares_before[first:] + self._shares_before[first]).clip(0, 1)
        trips: Floats = np.sum([elsewhere**size for size in self._sizes], axis=0)
        return trips * self._trips_a_size

    def _distances_onward(self, bay: int) -> Floats:
        """The walking distances from this bay to each later one."""
        along, others = self._along[bay], self._along[bay + 1 :]
        sideways = abs(self._across[bay + 1 :] - self._across[bay])
        turning = (abs(along - self._crossings) + abs(others - self._crossings)).min(axis=0)
        distances: Floats = np.where(sideways == 0, abs(others - along), sideways + turning)
        return distances

    def _home_legs(
        self, first: int, run_sizes: np.ndarray, first_there: Floats, leaving: Floats
    ) -> Floats:
        """For runs from `first`: the walk from home to a trip's first pick, and the part of the
        walk back that lies along the home's axis. `first_there` is trips a week, by bay."""
        offsets = self._offsets[first:]
        if self._is_row:
            homes = (offsets[0] + offsets) / 2
        else:
            homes = (np.minimum.accumulate(offsets) + np.maximum.accumulate(offsets)) / 2
        shortest_run = np.repeat(np.arange(len(run_sizes)), np.diff(run_sizes, prepend=0))
        cells = self._line_of[first:] * len(run_sizes) + shortest_run
        coming = np.bincount(cells, first_there, leaving.size).reshape(leaving.shape).cumsum(axis=1)
        sideways = abs(self._lines[:, None] - homes[run_sizes - 1])
        inward = np.cumsum(first_there * self._depths[first:])[run_sizes - 1]
        lengths: Floats = np.einsum("ij,ij->j", coming + leaving, sideways) + inward
        return lengths


def _reaching_by_bay(layout: Layout) -> Floats:
    """Each bay's seconds of reaching a week, in walking order."""
    seconds, of_shelf = [0.0] * len(layout.bays), direct_seconds(layout)
    for stocks in layout.by_sku.values():
        picks = float(weekly(stocks[0].product)[0])
        for stock, share in pick_shares(stocks):
            _walk, reach = of_shelf[stock.spot]
            seconds[layout.bay_order[stock.spot.bay]] += picks * share * reach
    return np.array(seconds)
