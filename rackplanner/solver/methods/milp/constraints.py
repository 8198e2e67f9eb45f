"""The rules, one function each. Numbers in brackets are the paper's equations."""

import math
from collections.abc import Callable, Iterator
from itertools import pairwise
from typing import Any

import numpy as np

from rackplanner.solver.methods.milp.apart import apart
from rackplanner.solver.methods.milp.faces import faces
from rackplanner.solver.methods.milp.formulation import LARGEST_COEFFICIENT, Model, Terms, times
from rackplanner.solver.methods.milp.goals import priority_placed
from rackplanner.solver.problem.arrays import Problem


def shelf_length(model: Model) -> None:
    """(2): the facings on a shelf fit its length."""
    for i, length in enumerate(model.grid.length.tolist()):
        widths = [term for band in model.bands for term in band[i]]
        model.at_most(widths, length * model.length_scale)


def other_sums(model: Model) -> None:
    problem = model.problem
    for loads, limits in zip(problem.loads, problem.limits.tolist(), strict=True):
        load = loads[:, problem.kind].tolist()
        scales = [min(1.0, LARGEST_COEFFICIENT / max(1, limit)) for limit in limits]
        carried: list[Terms] = [[] for _ in limits]
        for (j, i, turn), facings in model.f.items():
            if load[j][i][turn]:
                carried[i] += times(facings, load[j][i][turn] * scales[i])
        for terms, limit, scale in zip(carried, limits, scales, strict=True):
            model.at_most(terms, limit * scale)


def facings(model: Model) -> None:
    """(5) (7) (16) (20): extra facings stand only where the product is, up to its most."""
    for (j, i, turn), extra in model.extras.items():
        spare = model.high[j][i][turn] - model.low[j][i]
        model.at_most([(extra, 1), *times(model.x[j, i, turn], -spare)], 0)


def supply(model: Model) -> None:
    """(6): a product's facings stay within its supply.

    It is stated for the chosen run, which supplies no more than its shelves can take.
    """
    for j in model.products:
        most, high = int(model.grid.supply[j]), model.high[j]
        if not model.is_one_run[j]:
            model.at_most([term for key in model.places(j) for term in model.f[key]], most)
            continue
        for turn in 0, 1:
            takes = {
                chosen: sum(shelf[turn] for shelf in high[first : last + 1])
                for (first, last, its_turn), chosen in model.runs[j].items()
                if its_turn == turn
            }
            if max(takes.values(), default=0) > most:
                terms = [term for i in model.shelves for term in model.f.get((j, i, turn), [])]
                model.at_most(terms + [(chosen, -min(most, n)) for chosen, n in takes.items()], 0)


def cluster(model: Model) -> None:
    """(8): the products of a cluster are on the same shelves."""
    for leader, *others in model.grid.groups:
        for j in others:
            for i in model.shelves:
                model.at_most(model.on(j, i) + times(model.on(leader, i), -1), 0, exactly=True)


def shelf_count(model: Model) -> None:
    """(9): a product is on an allowed number of shelves.

    Only runs of an allowed length exist, so one must be chosen.
    """
    if not model.closest:
        for j in np.flatnonzero(model.grid.min_shelves).tolist():
            if model.is_one_run[j]:
                model.at_least(model.placed(j), 1)
            else:
                model.at_least(model.shelves_used(j), model.grid.min_shelves[j])
    for j in model.in_several_runs:
        model.at_most(model.shelves_used(j), model.grid.max_shelves[j])


def adjacent_shelves(model: Model) -> None:
    """(10): a product takes one unbroken run."""
    for j in model.products:
        if model.is_one_run[j]:
            model.at_most(model.placed(j), 1)
        elif model.problem.adjacent[j]:
            for bay in model.bays:
                starts = [model.variable(1, whole=False) for _ in bay]
                model.at_most([(start, 1) for start in starts], 1)
                for i, start in zip(bay, starts, strict=True):
                    below = times(model.on(j, i - 1), -1) if i > bay[0] else []
                    model.at_most([*model.on(j, i), *below, (start, -1)], 0)


def one_bay(model: Model) -> None:
    """Keeps a product in one bay. A run is in one bay, so this is needed only between runs."""
    for j in model.in_several_runs:
        if model.problem.one_bay[j] and len(model.bays) > 1:
            is_in = [model.variable(1) for _ in model.bays]
            model.at_most([(in_bay, 1) for in_bay in is_in], 1)
            for i in model.shelves:
                model.at_most([*model.on(j, i), (is_in[model.bay[i]], -1)], 0)


def one_orientation(model: Model) -> None:
    """(12) (17) (18): a product stands one way round.

    A run has one orientation, so this is needed only between runs.
    """
    for j in model.in_several_runs:
        for i in model.shelves:
            model.at_most(model.on(j, i), 1)
        if model.problem.one_way[j]:
            turned = model.variable(1)
            for key in model.places(j):
                model.at_most([*model.x[key], (turned, -1 if key[2] else 1)], 1 - key[2])


def _allowed_breach(model: Model) -> Terms:
    """The length by which a band rule is missed."""
    if not model.closest:
        return []
    model.breach.append((model.variable(None, whole=False), 1))
    return model.breach[-1:]


def category_share(model: Model) -> None:
    """(14): a category that is on a shelf takes at least its share of it."""
    grid, scale = model.grid, model.length_scale
    shares = model.problem.share if model.closest else grid.least_width
    for k, i in np.argwhere(shares).tolist():
        if width := model.bands[k][i]:
            present = model.variable(1)
            model.at_least([*width, *_allowed_breach(model), (present, -shares[k, i] * scale)], 0)
            model.at_most([*width, (present, -grid.length[i] * scale)], 0)
            for j in np.flatnonzero(grid.category == k).tolist():
                if model.on(j, i):
                    model.at_most([*model.on(j, i), (present, -1)], 0)


def category_tolerance(model: Model) -> None:
    """(15): in a bay, the widths of a category's bands differ by at most its tolerance."""
    problem = model.problem
    allowed = problem.tolerance if model.closest else np.floor(problem.tolerance)
    longest_shelf = np.maximum.reduceat(problem.length, problem.first_shelf_of_bay[:-1])
    for k, b in np.argwhere(allowed < longest_shelf):
        narrowest, breach = model.variable(None, whole=False), times(_allowed_breach(model), -1)
        for i in model.bays[b]:
            width = model.bands[k][i]
            model.at_least([*width, (narrowest, -1)], 0)
            model.at_most([*width, *breach, (narrowest, -1)], allowed[k, b] * model.length_scale)


def category_bays(model: Model) -> None:
    """Keeps the categories in their order along the bays.

    Between each category and the next is an edge. `past[b]` is 1 if it lies beyond bay b.
    """
    problem, last = model.problem, len(model.bays) - 1
    members: dict[int, list[int]] = {}
    for j in model.products:
        if problem.ordered[problem.category[j]]:
            members.setdefault(int(problem.category[j]), []).append(j)
    before: list[Any] = []
    for early, late in pairwise(sorted(members)):
        past = [model.variable(1) for _ in range(last)]
        for less, more in [*pairwise(past[::-1]), *zip(before, past, strict=False)]:
            model.at_most([(less, 1), (more, -1)], 0)
        for b, is_past in enumerate(past):
            for terms in _standing_in(model, members[early], range(b + 1, last + 1)):
                model.at_most([*terms, (is_past, -1)], 0)
            for terms in _standing_in(model, members[late], range(b + 1)):
                model.at_most([*terms, (is_past, 1)], 1)
        before = past


def _standing_in(model: Model, products: list[int], bays: range) -> Iterator[Terms]:
    """Sums that are each at most 1, and are all 0 only if none of the products is in these bays."""
    for j in products:
        runs = model.runs[j].items()
        terms = [(chosen, 1.0) for (first, _, _), chosen in runs if model.bay[first] in bays]
        if model.is_one_run[j]:
            yield terms
        else:
            yield from ([term] for term in terms)


def kept(model: Model) -> None:
    for j, i in np.argwhere(model.grid.kept).tolist():
        model.at_least(model.on(j, i), 1)


def anchors(model: Model) -> None:
    """Beside an anchor, each product stands in one stretch, and the bands keep their order."""
    problem, scale = model.problem, model.length_scale
    for i, shelf in problem.anchored_shelves.items():
        taken: list[Terms] = [[] for _ in shelf.rooms]
        # By anchor: no band to its left comes after this one, and none to its right before it.
        edges = [model.variable(shelf.no_band, whole=False) for _ in shelf.anchors]
        for j in model.products:
            owner, band = int(problem.owner[j]), int(problem.category[j])
            if owner in shelf.anchors or not model.on(j, i):
                continue
            is_in = {n: model.variable(1) for n in shelf.choices(owner, band)}
            parts = {n: model.variable(None, whole=False) for n in is_in}
            model.at_most([*((v, -1) for v in is_in.values()), *model.on(j, i)], 0, exactly=True)
            model.at_most([*((v, -1) for v in parts.values()), *model.width(j, i)], 0)
            for n, part in parts.items():
                model.at_most([(part, 1), (is_in[n], -shelf.rooms[n] * scale)], 0)
                taken[n].append((part, 1))
            for a, edge in enumerate(edges if shelf.keeps_bands and band < shelf.no_band else ()):
                model.at_least([(edge, 1), *((v, -band) for n, v in is_in.items() if n <= a)], 0)
                to_its_right = [(v, shelf.no_band - band) for n, v in is_in.items() if n > a]
                model.at_most([(edge, 1), *to_its_right], shelf.no_band)
        for terms, room in zip(taken, shelf.rooms, strict=True):
            model.at_most(terms, room * scale)


def limits(model: Model) -> None:
    problem = model.problem
    if problem.max_moves is not None:
        placed_now = len(np.unique(problem.first_face[problem.home[:, 0]]))
        model.at_least(model.unmoved_count(), placed_now - problem.max_moves)
    if problem.max_changes is not None:
        model.at_most(model.changed, problem.max_changes)


def wanted_products(model: Model) -> None:
    problem = model.problem
    if math.isfinite(problem.most_priority_lost):
        least = problem.priority[problem.is_wanted].sum() - problem.most_priority_lost - 0.5
        scale = min(1.0, LARGEST_COEFFICIENT / problem.priority.max())
        model.at_least(times(priority_placed(model), scale), least * scale)


# category-order costs nothing: any arrangement can be sorted into its bands.
_RULES: tuple[Callable[[Model], None], ...] = (
    shelf_length,
    other_sums,
    facings,
    supply,
    cluster,
    shelf_count,
    adjacent_shelves,
    one_bay,
    one_orientation,
    category_share,
    category_tolerance,
    category_bays,
    apart,
    faces,
    kept,
    anchors,
    limits,
    wanted_products,
)


def model_of(problem: Problem, closest: bool = False) -> Model:
    model = Model(problem, closest)
    for rule in _RULES:
        rule(model)
    return model
