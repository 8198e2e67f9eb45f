"""The variables of the paper's MILP, in PuLP. Numbers in brackets are the paper's equations.

The paper's x (on this shelf, this way round) is a sum of choices of a run of shelves, and its f
(facings) is the fewest allowed plus an extra. It is the same model, and far quicker to prove.
"""

from collections.abc import Iterator
from functools import cached_property
from itertools import pairwise
from typing import Any

import numpy as np
import pulp

from rackplanner.solver.problem.arrays import Problem
from rackplanner.solver.problem.grid import ProblemGrid

Terms = list[tuple[Any, float]]  # a sum of variables, each with its factor
Run = tuple[int, int, int]  # first shelf, last shelf, and 1 if turned
Place = tuple[int, int, int]  # product, shelf, and 1 if turned
LARGEST_COEFFICIENT = 1e5


class Model:
    """The MILP. With `closest`, shelf-count, share and tolerance give way, by measured amounts."""

    def __init__(self, problem: Problem, closest: bool = False) -> None:
        grid = self.grid = ProblemGrid(problem)
        self.problem, self.closest = problem, closest
        self.bay: list[int] = self.problem.bay.tolist()
        self.bays = [range(a, b) for a, b in pairwise(self.problem.first_shelf_of_bay.tolist())]
        self.lp = pulp.LpProblem("rack", pulp.LpMaximize)
        self.variables: list[Any] = []
        self.shelves = range(grid.shelf_count)
        self.products: list[int] = np.flatnonzero(grid.high.any(axis=(1, 2))).tolist()
        # While a conflict is narrowed, a product may take several runs of one shelf each.
        is_one_run = self.problem.adjacent & self.problem.one_way & self.problem.one_bay
        self.is_one_run: list[bool] = is_one_run.tolist()
        self.in_several_runs = [j for j in self.products if not self.is_one_run[j]]
        self.high, self.low = grid.high.tolist(), grid.low.tolist()
        self.runs: list[dict[Run, Any]] = [{} for _ in self.high]  # by product
        self.extras: dict[Place, Any] = {}
        self.x: dict[Place, Terms] = {}
        self.f: dict[Place, Terms] = {}
        self.bands: list[list[Terms]] = [[[] for _ in self.shelves] for _ in problem.share]
        self.breach: Terms = []  # the lengths by which band rules are missed
        self.one: Any = None  # fixed at 1, to carry a constant
        self.length_scale = min(1.0, LARGEST_COEFFICIENT / max(1, grid.length.max()))
        for j in self.products:
            self._add_product(j)

    def variable(self, most: float | None, whole: bool = True) -> Any:
        kind = pulp.LpInteger if whole else pulp.LpContinuous
        self.variables.append(self.lp.add_variable(f"v{len(self.variables)}", 0, most, kind))
        return self.variables[-1]

    def constant(self, number: float) -> Terms:
        if number and self.one is None:
            self.one = self.variable(1, whole=False)
            self.at_least([(self.one, 1)], 1)
        return [(self.one, number)] if number else []

    def at_most(self, terms: Terms, most: float, exactly: bool = False) -> None:
        # PuLP 3 and 4 share no constructor of sums or constraints, but both take these calls.
        total = pulp.lpSum(0)
        for variable, factor in terms:
            total.addterm(variable, factor)
        self.lp.addConstraint(total == float(most) if exactly else total <= float(most))

    def at_least(self, terms: Terms, least: float) -> None:
        self.at_most(times(terms, -1), -least)

    def _add_product(self, j: int) -> None:
        """Adds the variables of a product's runs and extra facings.

        Where `high` is 0 there is no variable. That is (3) (4) (11) (13), and our bars.
        """
        self.runs[j] = {run: self.variable(1) for run in self._possible_runs(j)}
        for (first, last, turn), chosen in self.runs[j].items():
            for i in range(first, last + 1):
                self.x.setdefault((j, i, turn), []).append((chosen, 1))
        along, k = self.problem.along[j, self.problem.kind].tolist(), self.grid.category[j]
        for key in self.places(j):
            _, i, turn = key
            self.f[key] = times(self.x[key], self.low[j][i])
            if spare := self.high[j][i][turn] - self.low[j][i]:
                self.extras[key] = self.variable(spare)
                self.f[key].append((self.extras[key], 1))
            self.bands[k][i] += times(self.f[key], along[i][turn] * self.length_scale)

    def _possible_runs(self, j: int) -> Iterator[Run]:
        grid, high = self.grid, self.high[j]
        shortest = grid.min_shelves[j] if self.is_one_run[j] and not self.closest else 1
        longest = grid.max_shelves[j] if self.is_one_run[j] else 1
        for turn in 0, 1:
            for first in self.shelves:
                for last in self.shelves[first : first + longest]:
                    if not high[last][turn] or self.bay[last] != self.bay[first]:
                        break
                    if last - first + 1 >= shortest:
                        yield first, last, turn

    def places(self, j: int) -> list[Place]:
        return [(j, i, turn) for i in self.shelves for turn in (0, 1) if (j, i, turn) in self.x]

    def on(self, j: int, i: int) -> Terms:
        return self.x.get((j, i, 0), []) + self.x.get((j, i, 1), [])

    def width(self, j: int, i: int) -> Terms:
        along = self.problem.along[j, self.problem.kind[i]] * self.length_scale
        return [t for turn in (0, 1) for t in times(self.f.get((j, i, turn), []), along[turn])]

    def shelves_used(self, j: int) -> Terms:
        return [(chosen, last - first + 1) for (first, last, _), chosen in self.runs[j].items()]

    def placed(self, j: int) -> Terms:
        return [(chosen, 1) for chosen in self.runs[j].values()]

    def stays(self, j: int) -> Terms:
        """1 if the product, which stands somewhere now, keeps its shelves and orientation."""
        home = self.grid.home[j]
        shelves = np.flatnonzero(home).tolist()
        if self.is_one_run[j]:
            run = shelves[0], shelves[-1], int(home.min() < 0)
            is_run = shelves[-1] - shelves[0] < len(shelves) and not home.min() < 0 < home.max()
            return [(self.runs[j][run], 1.0)] if is_run and run in self.runs[j] else []
        stays = self.variable(1)
        for i in self.shelves:
            if home[i]:
                self.at_least([*self.x.get((j, i, int(home[i] < 0)), []), (stays, -1)], 0)
            else:
                self.at_most([*self.on(j, i), (stays, 1)], 1)
        return [(stays, 1.0)]

    def unmoved_count(self) -> Terms:
        terms: Terms = []
        for faces in self._homed:
            if len(faces) == 1:
                terms += self.stays(faces[0])
            else:
                terms.append((self._all_stay(faces), 1))
        return terms

    @cached_property
    def _homed(self) -> list[list[int]]:
        """The faces of each product that stands somewhere now."""
        several = {own[0]: own for own in self.problem.several_faces}
        firsts = np.unique(self.problem.first_face[self.problem.home[:, 0]]).tolist()
        return [several.get(j, [j]) for j in firsts]

    def _all_stay(self, faces: list[int]) -> Any:
        """A variable that is 1 only if each of these keeps its shelves and orientation."""
        all_stay = self.variable(1)
        for j in faces:
            self.at_least([*(self.stays(j) if self.grid.home[j].any() else []), (all_stay, -1)], 0)
        return all_stay

    def hold_facings(self, j: int, i: int, same: Any) -> None:
        """If `same` is 1, the product has there just what it has now."""
        count, turn = abs(int(self.grid.home[j, i])), int(self.grid.home[j, i] < 0)
        facings, most = self.f.get((j, i, turn), []), max(count, self.high[j][i][turn])
        self.at_least([*facings, (same, -count)], 0)
        self.at_most([*facings, (same, most - count)], most)

    @cached_property
    def changed(self) -> Terms:
        """How many products differ from how they stand now."""
        homed = {faces[0]: faces for faces in self._homed}
        terms = self.constant(len(homed))
        for j in (j for j in self.products if self.problem.first_face[j] == j):
            if j in homed:
                terms.append((same := self._all_stay(homed[j]), -1))
                for n, i in np.argwhere(self.grid.home[homed[j]]).tolist():
                    self.hold_facings(homed[j][n], i, same)
            elif self.is_one_run[j]:
                terms += self.placed(j)
            else:
                terms.append((added := self.variable(1), 1))
                self.at_most([*self.placed(j), (added, -len(self.runs[j]))], 0)
        return terms


def times(terms: Terms, factor: float) -> Terms:
    return [(variable, coefficient * factor) for variable, coefficient in terms]
