"""The cost by routes, and the problem of one round: the same rules, at a price for each bay."""

from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rackplanner.solver.problem.arrangements import Arrangement, Floats, Ints
from rackplanner.solver.problem.arrays import Problem
from rackplanner.solver.problem.objective import ZoneTerms
from rackplanner.solver.problem.start import Start

_BY_SHELF = ("aisle", "kind", "has_bins", "length", "limits", "share", "anchored")
_PLACED = ("kept", "locked", "home", "outset", "lefts")
_NUDGE = 1e-5  # of all picks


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
    """The seconds of walking and handovers that one more pick in each bay would add."""
    costs = problem.costs
    if not costs.routes:
        return _direct_walks(problem)
    prices = costs.routes.prices(picks, costs.all_picks)
    if costs.crew and costs.all_picks:
        # A zone's totes depend on its own picks alone, so one nudge serves all zones.
        zone_of, nudge = costs.routes.zone_of, _NUDGE * costs.all_picks
        more = picks + nudge / np.bincount(zone_of)[zone_of]
        before, after = (costs.routes.totes(each, costs.all_picks) for each in (picks, more))
        prices = prices + costs.crew.handover * ((after - before) / nudge)[zone_of]
    # Rounded, as the last digits of NumPy's powers differ between processors.
    return prices.round(4)


def zones_of_shelves(problem: Problem) -> Ints:
    assert problem.costs.routes
    return problem.costs.routes.zone_of[problem.bay]


def work_by_zone(problem: Problem, shelves: Ints, picks: Floats) -> Floats:
    """Each zone's seconds a week, with so many picks on each of these shelves."""
    costs, bays = problem.costs, problem.bay[shelves]
    routes, by_bay = costs.routes, np.bincount(bays, picks, problem.bay_count)
    assert routes
    assert costs.crew
    reaching = np.bincount(routes.zone_of[bays], picks * costs.reach[shelves], routes.zone_count)
    work = reaching + routes.seconds_by_zone(by_bay, costs.all_picks)
    return (work + costs.crew.handover * routes.totes(by_bay, costs.all_picks)).round(6)


def zone_terms(problem: Problem, placed: Arrangement, prices: Floats, weights: Floats) -> ZoneTerms:
    """The zones' work at these prices of bays. It is exact for `placed`."""
    assert problem.costs.crew
    zone, seconds = zones_of_shelves(problem), problem.costs.reach + prices[problem.bay]
    shelves, picks = placed[:, 1], picks_of(problem, placed)
    priced = np.bincount(zone[shelves], picks * seconds[shelves], len(weights))
    crew, work = problem.costs.crew, work_by_zone(problem, shelves, picks)
    return ZoneTerms(crew, zone, seconds, work - priced, weights, work.sum() / crew.pickers.sum())


def true_cost(problem: Problem, placed: Arrangement) -> float:
    cost = problem.cost_of(placed)
    if problem.costs.routes is None:
        return cost
    if crew := problem.costs.crew:
        shelves, picks = placed[:, 1], picks_of(problem, placed)
        paid = crew.paid_seconds(work_by_zone(problem, shelves, picks))
        return round(float(cost - (picks * problem.costs.seconds[shelves]).sum() + paid), 4)
    picks = picks_by_bay(problem, placed)
    direct = float((picks * _direct_walks(problem)).sum())
    return round(cost - direct + walking_seconds(problem, picks), 4)


def at_prices(start: Start, prices: Floats, terms: ZoneTerms | None = None) -> Start:
    """The start with these prices of bays in its costs, and its bays in order of price.

    Searches take neighbours in the list for bays that cost alike, so the cheapest come first.
    Bays stay in walking order where categories must keep to it. With `terms`, all seconds in a
    zone count by its weight.
    """
    problem, reach = start.problem, start.problem.costs.reach
    if terms:
        weights = terms.weights[terms.zone]
        reach, prices = reach * weights, prices * weights[problem.first_shelf_of_bay[:-1]]
    dearness = prices + np.minimum.reduceat(reach, problem.first_shelf_of_bay[:-1]) * bool(terms)
    bays = np.arange(len(prices)) if problem.ordered.any() else np.argsort(dearness, kind="stable")
    rank = np.argsort(bays)
    shelves: Ints = np.argsort(rank[problem.bay], kind="stable")
    index = np.argsort(shelves)

    def moved(placed: Arrangement) -> Arrangement:
        return np.column_stack([placed[:, 0], index[placed[:, 1]], placed[:, 2]])

    arrays: dict[str, Any] = {name: getattr(problem, name)[..., shelves] for name in _BY_SHELF}
    arrays |= {name: moved(getattr(problem, name)) for name in _PLACED}
    reach = reach[shelves]
    seconds = reach + prices[problem.bay[shelves]]
    if terms:
        terms = replace(terms, zone=terms.zone[shelves], seconds=terms.seconds[shelves])
    priced = replace(
        problem,
        costs=replace(
            problem.costs, seconds=seconds, reach=reach, routes=None, crew=None, zone_terms=terms
        ),
        bay=rank[problem.bay[shelves]],
        tolerance=problem.tolerance[:, bays],
        **arrays,
    )
    return replace(start, problem=priced, arrangement=moved(start.arrangement), shelves=shelves)
