"""The paper's MILP and our added rules, in PuLP. Numbers in brackets are the paper's equations.

The paper's x (on this shelf, this way round) is a sum of choices of a run of shelves, and its f
(facings) is the fewest allowed plus an extra. It is the same model, and far quicker to prove.
"""

from collections.abc import Callable, Iterable, Iterator
from typing import Any

import numpy as np
import pulp

from rackplanner.solver.problem.arrays import Problem

Terms = list[tuple[Any, float]]
_LARGEST_COEFFICIENT = 1e5


class Model:
    """With `closest`, shelf-count, share and tolerance give way, and the model says by how much."""

    def __init__(self, problem: Problem, closest: bool = False) -> None:
        self.problem, self.closest = problem, closest
        self.lp = pulp.LpProblem("rack", pulp.LpMaximize)
        self.variables: list[Any] = []
        self.shelves = range(problem.shelf_count)
        self.products: list[int] = np.flatnonzero(problem.high.any(axis=(1, 2))).tolist()
        self.high, self.low = problem.high.tolist(), problem.low.tolist()
        self.runs: dict[int, dict[tuple[int, int, int], Any]] = {}  # (first, last, turn)
        self.extras: dict[tuple[int, int, int], Any] = {}  # (product, shelf, turn)
        self.x: dict[tuple[int, int, int], Terms] = {}
        self.f: dict[tuple[int, int, int], Terms] = {}
        self.bands: list[list[Terms]] = [[[] for _ in self.shelves] for _ in problem.share]
        self.breach: Terms = []
        self.length_scale = min(1.0, _LARGEST_COEFFICIENT / max(1, problem.length.max()))
        for j in self.products:
            self._add_product(j)
        for rule in RULES:
            rule(self)

    def variable(self, most: float | None, whole: bool = True) -> Any:
        kind = pulp.LpInteger if whole else pulp.LpContinuous
        self.variables.append(self.lp.add_variable(f"v{len(self.variables)}", 0, most, kind))
        return self.variables[-1]

    def at_most(
        self, terms: Iterable[tuple[Any, float]], most: float, exactly: bool = False
    ) -> None:
        sums: dict[Any, float] = {}
        for variable, factor in terms:
            sums[variable] = sums.get(variable, 0) + factor
        sense = pulp.LpConstraintEQ if exactly else pulp.LpConstraintLE
        self.lp.addConstraint(pulp.LpConstraint(pulp.LpAffineExpression(sums), sense, rhs=most))

    def at_least(self, terms: Terms, least: float) -> None:
        self.at_most(times(terms, -1), -least)

    def _add_product(self, j: int) -> None:
        """Where `high` is 0 there is no variable. That is shelf-depth (3) (4), side-orientation
        (11), tags (13), shelf-height and item-weight."""
        self.runs[j] = {run: self.variable(1) for run in self._possible_runs(j)}
        for (first, last, turn), chosen in self.runs[j].items():
            for i in range(first, last + 1):
                self.x.setdefault((j, i, turn), []).append((chosen, 1))
        along, k = self.problem.along[j].tolist(), self.problem.category[j]
        for key in self.places(j):
            _, i, turn = key
            self.f[key] = times(self.x[key], self.low[j][i])
            if spare := self.high[j][i][turn] - self.low[j][i]:
                self.extras[key] = self.variable(spare)
                self.f[key].append((self.extras[key], 1))
            self.bands[k][i] += times(self.f[key], along[turn] * self.length_scale)

    def _possible_runs(self, j: int) -> Iterator[tuple[int, int, int]]:
        problem, high = self.problem, self.high[j]
        whole = self.is_one_run(j)
        shortest = problem.min_shelves[j] if whole and not self.closest else 1
        longest = problem.max_shelves[j] if whole else 1
        for turn in 0, 1:
            for first in self.shelves:
                for last in self.shelves[first : first + longest]:
                    if not high[last][turn]:
                        break
                    if last - first + 1 >= shortest:
                        yield first, last, turn

    def is_one_run(self, j: int) -> bool:
        """False only when a conflict is narrowed; then each shelf is a run of its own."""
        return bool(self.problem.adjacent[j] and self.problem.one_way[j])

    def places(self, j: int) -> list[tuple[int, int, int]]:
        return [(j, i, turn) for i in self.shelves for turn in (0, 1) if (j, i, turn) in self.x]

    def on(self, j: int, i: int) -> Terms:
        return self.x.get((j, i, 0), []) + self.x.get((j, i, 1), [])

    def shelves_used(self, j: int) -> Terms:
        return [
            (chosen, last - first + 1) for (first, last, _), chosen in self.runs.get(j, {}).items()
        ]

    def placed(self, j: int) -> Terms:
        return [(chosen, 1) for chosen in self.runs.get(j, {}).values()]

    def value(self) -> Terms:
        """(1)"""
        values = self.problem.value.tolist()
        return [term for (j, _, _), facings in self.f.items() for term in times(facings, values[j])]

    def staying(self) -> Terms:
        """How many products keep their shelves and orientation."""
        terms = []
        for j in np.flatnonzero(self.problem.home.any(axis=1)).tolist():
            home = self.problem.home[j]
            shelves = np.flatnonzero(home).tolist()
            run = shelves[0], shelves[-1], int(home.min() < 0)
            lawful = shelves[-1] - shelves[0] < len(shelves) and not home.min() < 0 < home.max()
            if self.is_one_run(j):
                terms += (
                    [(self.runs[j][run], 1.0)] if lawful and run in self.runs.get(j, {}) else []
                )
                continue
            terms.append((stays := self.variable(1), 1.0))
            for i in self.shelves:
                if home[i]:
                    self.at_least([*self.x.get((j, i, int(home[i] < 0)), []), (stays, -1)], 0)
                else:
                    self.at_most([*self.on(j, i), (stays, 1)], 1)
        return terms


def times(terms: Terms, factor: float) -> Terms:
    return [(variable, coefficient * factor) for variable, coefficient in terms]


def shelf_length(model: Model) -> None:
    """(2)"""
    for i, length in enumerate(model.problem.length.tolist()):
        model.at_most(
            (term for band in model.bands for term in band[i]), length * model.length_scale
        )


def shelf_load(model: Model) -> None:
    load, limits = model.problem.load.tolist(), model.problem.max_load.tolist()
    scales = [min(1.0, _LARGEST_COEFFICIENT / max(1, limit)) for limit in limits]
    carried: list[Terms] = [[] for _ in limits]
    for (j, i, turn), facings in model.f.items():
        if load[j][i][turn]:
            carried[i] += times(facings, load[j][i][turn] * scales[i])
    for terms, limit, scale in zip(carried, limits, scales, strict=True):
        model.at_most(terms, limit * scale)


def facings(model: Model) -> None:
    """(5) (7) (16) (20)"""
    for (j, i, turn), extra in model.extras.items():
        spare = model.high[j][i][turn] - model.low[j][i]
        model.at_most([(extra, 1), *times(model.x[j, i, turn], -spare)], 0)


def supply(model: Model) -> None:
    """(6), stated for the chosen run: it supplies no more than its shelves can take."""
    for j in model.products:
        most, high = int(model.problem.supply[j]), model.high[j]
        if not model.is_one_run(j):
            model.at_most((term for key in model.places(j) for term in model.f[key]), most)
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
    """(8)"""
    for leader, *others in model.problem.groups:
        for j in others:
            for i in model.shelves:
                model.at_most(model.on(j, i) + times(model.on(leader, i), -1), 0, exactly=True)


def shelf_count(model: Model) -> None:
    """(9). Only runs of an allowed length exist, so one must be chosen."""
    problem = model.problem
    for j in [] if model.closest else np.flatnonzero(problem.min_shelves).tolist():
        if model.is_one_run(j):
            model.at_least(model.placed(j), 1)
        else:
            model.at_least(model.shelves_used(j), int(problem.min_shelves[j]))
    for j in (j for j in model.products if not model.is_one_run(j)):
        model.at_most(model.shelves_used(j), int(problem.max_shelves[j]))


def adjacent_shelves(model: Model) -> None:
    """(10): a product takes one unbroken run."""
    for j in model.products:
        if model.is_one_run(j):
            model.at_most(model.placed(j), 1)
        elif model.problem.adjacent[j]:
            starts = [model.variable(1, whole=False) for _ in model.shelves]
            model.at_most([(start, 1) for start in starts], 1)
            for i, start in enumerate(starts):
                model.at_most([*model.on(j, i), *times(model.on(j, i - 1), -1), (start, -1)], 0)


def one_orientation(model: Model) -> None:
    """(12) (17) (18). A run has one orientation, so this is needed only between runs."""
    for j in (j for j in model.products if not model.is_one_run(j)):
        for i in model.shelves:
            model.at_most(model.on(j, i), 1)
        if model.problem.one_way[j]:
            turned = model.variable(1)
            for key in model.places(j):
                model.at_most([*model.x[key], (turned, -1 if key[2] else 1)], 1 - key[2])


def _give(model: Model) -> Terms:
    """The length by which a band rule is missed."""
    if not model.closest:
        return []
    model.breach.append((model.variable(None, whole=False), 1))
    return model.breach[-1:]


def category_share(model: Model) -> None:
    """(14)"""
    problem, scale = model.problem, model.length_scale
    shares = problem.share if model.closest else problem.least_width
    for k, i in np.argwhere(shares).tolist():
        if width := model.bands[k][i]:
            present = model.variable(1)
            model.at_least([*width, *_give(model), (present, -shares[k, i] * scale)], 0)
            model.at_most([*width, (present, -problem.length[i] * scale)], 0)
            for j in np.flatnonzero(problem.category == k).tolist():
                if model.on(j, i):
                    model.at_most([*model.on(j, i), (present, -1)], 0)


def category_tolerance(model: Model) -> None:
    """(15)"""
    problem = model.problem
    allowed = problem.tolerance if model.closest else problem.spread
    for k in np.flatnonzero(allowed < problem.length.max()).tolist():
        narrowest, give = model.variable(None, whole=False), times(_give(model), -1)
        for width in model.bands[k]:
            model.at_least([*width, (narrowest, -1)], 0)
            model.at_most([*width, *give, (narrowest, -1)], allowed[k] * model.length_scale)


def kept(model: Model) -> None:
    for j, i in np.argwhere(model.problem.forced).tolist():
        model.at_least(model.on(j, i), 1)


def max_moves(model: Model) -> None:
    problem = model.problem
    if problem.max_moves is not None:
        model.at_least(model.staying(), int(problem.home.any(axis=1).sum()) - problem.max_moves)


# category-order costs nothing: any layout can be sorted into its bands.
RULES: tuple[Callable[[Model], None], ...] = (
    shelf_length,
    shelf_load,
    facings,
    supply,
    cluster,
    shelf_count,
    adjacent_shelves,
    one_orientation,
    category_share,
    category_tolerance,
    kept,
    max_moves,
)
