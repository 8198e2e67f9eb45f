"""Chooses the borders between zones.

With one picker to a zone, work and waiting together are the largest load times the pickers. So
the least labour is the cut whose largest load is least.
"""

import math
from collections.abc import Sequence

import numpy as np

from rackplanner.model.work.routes import Floats
from rackplanner.model.zones.runs import Runs

_MOST_ROUNDS = 4
_NEGLIGIBLE = 1e-9  # hours


def best_borders(runs: Runs, allowed: Sequence[int], zones: int) -> list[int]:
    """The borders of the best cut, with both ends. Exact if all can be tried at once.

    If there are too many, it tries a spread of them, and then those around the best so far.
    """
    most = max(runs.most_borders, 3 * zones)
    tried = spread(allowed, most)
    best = _best_among(runs, tried, zones)
    reach = min(most // zones // 2, 2 * math.ceil(len(allowed) / most))
    for _round in range(_MOST_ROUNDS if len(tried) < len(allowed) else 0):
        places = np.searchsorted(allowed, best)
        near = {border for n in places for border in allowed[max(0, n - reach) : n + reach + 1]}
        before, best = best, _best_among(runs, sorted(near), zones)
        if best == before:
            break
    return best


def spread(borders: Sequence[int], most: int) -> list[int]:
    """Picks at most so many of the borders, evenly spaced, with both ends."""
    places = np.linspace(0, len(borders) - 1, min(most, len(borders))).round().astype(int)
    return [borders[place] for place in places]


def _best_among(runs: Runs, borders: Sequence[int], zones: int) -> list[int]:
    loads = runs.loads(borders)
    # No run above the largest load of any one cut can be in the best, and most are.
    useful = np.where(loads <= _largest_of_a_rough_cut(loads, zones), loads, np.inf)
    largest = _least_totals(useful, zones, np.maximum)[-1][-1]
    # Many cuts share their busiest zone. The other zones should be even too: in work, or where
    # there is none, in bays.
    bays = np.subtract.outer(borders, borders)
    unevenness = loads**2 + _NEGLIGIBLE * bays**2
    unevenness[loads > largest + _NEGLIGIBLE] = np.inf
    places = [len(borders) - 1]
    for totals in reversed(_least_totals(unevenness, zones, np.add)[:-1]):
        places.append(int((totals + unevenness[:, places[-1]]).argmin()))
    return [borders[place] for place in (0, *reversed(places))]


def _largest_of_a_rough_cut(loads: Floats, zones: int) -> float:
    """The largest load of a quick cut, which the best cut cannot exceed.

    Of the cut that evens out the loads which the shortest runs would have on their own.
    """
    before, numbers = np.append(0, np.cumsum(loads.diagonal(1))), np.arange(zones + 1)
    places = np.searchsorted(before, before[-1] * numbers / zones)
    places[-1] = len(loads) - 1
    # Every zone keeps at least one of those runs.
    places = np.maximum.accumulate(places - numbers).clip(0, len(loads) - 1 - zones) + numbers
    return float(loads[places[:-1], places[1:]].max())


def _least_totals(costs: Floats, zones: int, combine: np.ufunc) -> list[Floats]:
    """For 1, 2, ... zones: the least combined cost of reaching each border from the first."""
    firsts, ends = np.nonzero(np.isfinite(costs))
    of_run, totals = costs[firsts, ends], [costs[0]]
    for _zone in range(zones - 1):
        least = np.full(len(costs), np.inf)
        np.minimum.at(least, ends, combine(totals[-1][firsts], of_run))
        totals.append(least)
    return totals


def fewest_pickers(loads: Floats, most_hours: float) -> int:
    """The fewest pickers who can do the work.

    One to a zone, none with more than these hours. Only a run too short to cut is shared.
    """
    needed = np.where(loads <= most_hours, 1.0, np.inf)
    np.fill_diagonal(needed[:, 1:], np.ceil(loads.diagonal(1) / most_hours).clip(1))
    fewest = np.zeros(len(loads))
    for end in range(1, len(loads)):
        fewest[end] = (fewest[:end] + needed[:end, end]).min()
    return int(fewest[-1])
