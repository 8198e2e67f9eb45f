"""The cost by routes, and the problem of one round: the same rules, at a price for each bay."""

from dataclasses import replace
from typing import Any

import numpy as np

from rackplanner.solver.problem.arrangements import Arrangement, Floats, Ints
from rackplanner.solver.problem.arrays import Problem
from rackplanner.solver.problem.start import Start

_BY_SHELF = ("kind", "has_bins", "length", "limits", "share", "anchored")
_PLACED = ("kept", "locked", "home", "lefts")


def picks_of(problem: Problem, placed: Arrangement) -> Floats:
    """Each placement's picks."""
    shelves = np.bincount(placed[:, 0], minlength=problem.product_count)
    picks: Floats = (problem.costs.picks / shelves.clip(1))[placed[:, 0]]
    return picks


def _by_bay(problem: Problem, placed: Arrangement) -> Floats:
    picks = np.bincount(problem.bay[placed[:, 1]], picks_of(problem, placed), problem.bay_count)
    return picks.astype(float)


def true_cost(problem: Problem, placed: Arrangement) -> float:
    costs, cost = problem.costs, problem.cost_of(placed)
    if costs.routes is None:
        return cost
    direct = float(picks_of(problem, placed) @ (costs.seconds - costs.reach)[placed[:, 1]])
    return cost - direct + costs.routes.seconds(_by_bay(problem, placed), costs.all_picks)


def bay_prices(problem: Problem, placed: Arrangement) -> Floats:
    """The seconds of walking that one more pick in each bay would add."""
    assert problem.costs.routes
    return problem.costs.routes.prices(_by_bay(problem, placed), problem.costs.all_picks)


def at_prices(start: Start, prices: Floats) -> Start:
    """Searches take neighbours in the list for bays that cost alike, so the cheapest come first.

    Bays stay in walking order where categories must keep to it.
    """
    problem = start.problem
    bays = np.arange(len(prices)) if problem.ordered.any() else np.argsort(prices, kind="stable")
    rank = np.argsort(bays)
    shelves: Ints = np.argsort(rank[problem.bay], kind="stable")
    index = np.argsort(shelves)

    def moved(placed: Arrangement) -> Arrangement:
        return np.column_stack([placed[:, 0], index[placed[:, 1]], placed[:, 2]])

    arrays: dict[str, Any] = {name: getattr(problem, name)[..., shelves] for name in _BY_SHELF}
    arrays |= {name: moved(getattr(problem, name)) for name in _PLACED}
    reach = problem.costs.reach[shelves]
    seconds = reach + prices[problem.bay[shelves]]
    priced = replace(
        problem,
        costs=replace(problem.costs, seconds=seconds, reach=reach, routes=None),
        bay=rank[problem.bay[shelves]],
        tolerance=problem.tolerance[:, bays],
        **arrays,
    )
    return replace(start, problem=priced, arrangement=moved(start.arrangement), shelves=shelves)
