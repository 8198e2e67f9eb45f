"""Where one category's bays should end and the next one's begin, judged by the prices."""

import random
from collections.abc import Callable
from itertools import combinations

import numpy as np

from rackplanner.solver.methods.bounds import OnePrice
from rackplanner.solver.methods.greedy.priced import fair_edges
from rackplanner.solver.methods.slotting.prices import Prices
from rackplanner.solver.problem.arrangements import Ints
from rackplanner.solver.problem.start import Start, edge_limits

# Sweeps. A bound only rises as prices converge, so a glance can rule edges out.
_GLANCE, _LOOK = 8, 30
_KEPT = 6


def promising_edges(
    start: Start, prices: Prices, seed: int, most_tries: int, is_late: Callable[[], bool]
) -> list[Ints]:
    """Sets of edges, the best first, found by shifting runs of them by ever smaller steps."""
    problem, market = start.problem, OnePrice(start.problem)
    edges = fair_edges(start, market.bought(market.price(), may_refuse=False)[1])
    lowest, highest = edge_limits(problem, start.arrangement)
    # An edge beside a category without products goes with its neighbour.
    used = np.unique(problem.category[problem.ordered[problem.category]])
    starts = [*(used[:-1] + 1).tolist(), len(edges) - 2]
    shifts = [(a, b, way) for a, b in combinations(starts, 2) for way in (1, -1)]
    chance = random.Random(seed)
    prices.confine(edges)
    prices.converge(2 * _LOOK, is_late)
    best, memory = prices.least_cost(), prices.remembered()
    costs, step = {tuple(edges.tolist()): best}, max(1, problem.bay_count // len(starts) // 3)
    tried = set(costs)
    while step:
        before = best
        shifts.sort(key=lambda shift: chance.random() * (shift[1] - shift[0] + 2))
        for first, end, way in shifts:
            if is_late() or len(tried) > most_tries:
                break
            trial = edges.copy()
            trial[first:end] += way * step
            trial = np.sort(trial.clip(lowest, highest))
            if (key := tuple(trial.tolist())) in tried:
                continue
            tried.add(key)
            prices.restore(memory)
            prices.confine(trial)
            prices.converge(_GLANCE, is_late, last_gain=0.1)
            if prices.least_cost() < best:
                prices.converge(_LOOK, lambda: False, first_gain=0.3)
                costs[key] = prices.least_cost()
                if costs[key] < best:
                    edges, best, memory = trial, costs[key], prices.remembered()
        step = step if best < before else step // 2
    prices.restore(memory)
    return [np.array(key) for key in sorted(costs, key=costs.__getitem__)[:_KEPT]]
