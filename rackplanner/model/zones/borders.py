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
    """With both ends. Exact if all allowed borders can be tried at once.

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
    """At most so many, evenly spaced, with both ends."""
    places = np.linspace(0, len(borders) - 1, min(most, len(borders))).round().astype(int)
    return [borders[place] for place in places]


def _best_among(runs: Runs, borders: Sequence[int], zones: int) -> list[int]:
    loads = runs.loads(borders)
    largest = loads[0]  # by the border where the zones so far end
    for _zone in range(zones - 1):
        largest = np.maximum(largest[:, None], loads).min(axis=0)
    # Many cuts share their busiest zone. The other zones should be even too: in work, or where
    # there is none, in bays.
    bays = np.subtract.outer(borders, borders)
    unevenness = loads**2 + _NEGLIGIBLE * bays**2
    unevenness[loads > largest[-1] + _NEGLIGIBLE] = np.inf
    return [borders[place] for place in _cheapest_path(unevenness, zones)]


def _cheapest_path(costs: Floats, steps: int) -> list[int]:
    """From the first place to the last, in exactly so many steps."""
    totals = [costs[0]]
    for _step in range(steps - 1):
        totals.append((totals[-1][:, None] + costs).min(axis=0))
    path = [len(costs) - 1]
    for total in reversed(totals[:-1]):
        path.append(int((total + costs[:, path[-1]]).argmin()))
    return [0, *reversed(path)]


def fewest_pickers(loads: Floats, most_hours: float) -> int:
    """One to a zone, none with more than these hours. Only a run too short to cut is shared."""
    needed = np.where(loads <= most_hours, 1.0, np.inf)
    np.fill_diagonal(needed[:, 1:], np.ceil(loads.diagonal(1) / most_hours).clip(1))
    fewest = np.zeros(len(loads))
    for end in range(1, len(loads)):
        fewest[end] = (fewest[:end] + needed[:end, end]).min()
    return int(fewest[-1])
