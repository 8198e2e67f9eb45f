"""The cost by routes, and the problem of one round: the same rules, at a price for each bay."""

from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rackplanner.solver.problem.arrangements import Arrangement, Floats, Ints
from rackplanner.solver.problem.arrays import Problem
from rackplanner.solver.problem.start import Start

_BY_SHELF = ("aisle", "kind", "has_bins", "length", "limits", "share", "anchored")
_PLACED = ("kept", "locked", "home", "outset", "lefts")


def picks_of(problem: Problem, placed: Arrangement) -> Floats:
    """Each placement's picks."""
    shelves = np.bincount(placed[:, 0], minlength=problem.product_count)
    picks: Floats = (problem.costs.picks / shelves.clip(1))[placed[:, 0]]
    return picks


def picks_by_bay(problem: Problem, placed: Arrangement) -> Floats:
    picks = np.bincount(problem.bay[placed[:, 1]], picks_of(problem, placed), problem.bay_count)
    return picks.astype(float)


def _direct_walks(problem: Problem) -> Floats:
    """By bay, the seconds that `Costs` counts for walking to one pick."""
    return (problem.costs.seconds - problem.costs.reach)[problem.first_shelf_of_bay[:-1]]


def walking_seconds(problem: Problem, picks: NDArray[Any]) -> float:
    """A week's walking, with so many picks in each bay."""
    if routes := problem.costs.routes:
        return routes.seconds(picks, problem.costs.all_picks)
    return float((picks * _direct_walks(problem)).sum())


def bay_prices(problem: Problem, picks: NDArray[Any]) -> Floats:
    """The seconds of walking that one more pick in each bay would add."""
    if routes := problem.costs.routes:
        # Rounded, as the last digits of NumPy's powers differ between processors.
        return routes.prices(picks, problem.costs.all_picks).round(4)
    return _direct_walks(problem)


def true_cost(problem: Problem, placed: Arrangement) -> float:
    cost = problem.cost_of(placed)
    if problem.costs.routes is None:
        return cost
    picks = picks_by_bay(problem, placed)
    direct = float((picks * _direct_walks(problem)).sum())
    return round(cost - direct + walking_seconds(problem, picks), 4)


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
