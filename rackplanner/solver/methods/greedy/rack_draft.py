"""An arrangement under construction that never breaks a rule, but for shelf counts and bands."""

from collections.abc import Iterator, Sequence

import numpy as np

from rackplanner.solver.problem.arrangements import as_arrangement
from rackplanner.solver.problem.grid import Facings, ProblemGrid


class RackDraft:
    """The rack's room and facings in plain lists, as they are read one number at a time."""

    def __init__(self, problem: ProblemGrid) -> None:
        self.problem = problem
        self.along: list[list[int]] = problem.along.tolist()
        self.low: list[list[int]] = problem.low.tolist()
        self.high: list[list[list[int]]] = problem.high.transpose(2, 0, 1).tolist()
        self.load: list[list[list[int]]] = problem.load.transpose(2, 0, 1).tolist()
        self.category: list[int] = problem.category.tolist()
        self.max_shelves: list[int] = problem.max_shelves.tolist()

    def restart(self, start: Facings) -> None:
        problem = self.problem
        self.free: list[int] = problem.length.tolist()
        self.spare_load: list[int] = problem.max_load.tolist()
        self.supply: list[int] = problem.supply.tolist()
        self.bands = [[0] * problem.shelf_count for _ in problem.banded]
        self.on: list[dict[int, int]] = [{} for _ in self.along]
        self.turn = [0] * len(self.along)
        self.whereabouts = problem.source.whereabouts(as_arrangement())
        for j, i in np.argwhere(start).tolist():
            self.turn[j] = int(start[j, i] < 0)
            self.add(j, i, abs(int(start[j, i])))

    def facings(self) -> Facings:
        facings = np.zeros(self.problem.low.shape, np.int64)
        for j, shelves in enumerate(self.on):
            for i, count in shelves.items():
                facings[j, i] = -count if self.turn[j] else count
        return facings

    def add(self, j: int, i: int, count: int) -> None:
        turn = self.turn[j]
        width = count * self.along[j][turn]
        self.free[i] -= width
        self.bands[self.category[j]][i] += width
        self.spare_load[i] -= count * self.load[turn][j][i]
        self.supply[j] -= count
        self.on[j][i] = self.on[j].get(i, 0) + count
        if not self.on[j][i]:
            del self.on[j][i]
        self.whereabouts.put(j, self.on[j])

    def room(self, j: int, i: int) -> int:
        """How many more facings the shelf and the product allow."""
        turn = self.turn[j]
        count = self.high[turn][j][i] - self.on[j].get(i, 0)
        count = min(count, self.supply[j], self.free[i] // self.along[j][turn])
        load = self.load[turn][j][i]
        return min(count, self.spare_load[i] // load) if load else count

    def place(self, group: Sequence[int], i: int) -> bool:
        """Puts the fewest facings of each on the shelf, or changes nothing."""
        for done, j in enumerate(group):
            if len(self.on[j]) >= self.max_shelves[j] or not self._place_one(j, i):
                self.lift(group[:done], i)
                return False
        return True

    def _place_one(self, j: int, i: int) -> bool:
        narrowest = int(self.along[j][1] < self.along[j][0])
        for turn in [self.turn[j]] if self.on[j] else [narrowest, 1 - narrowest]:
            self.turn[j] = turn
            if self.room(j, i) >= self.low[j][i] and self.whereabouts.allows(j, [i]):
                self.add(j, i, self.low[j][i])
                return True
        return False

    def lift(self, group: Sequence[int], i: int) -> None:
        for j in group:
            self.add(j, i, -self.on[j][i])

    def next_to(self, j: int) -> Iterator[int]:
        """The shelves that a product's run could grow to; all of them if it is not placed."""
        shelves = self.on[j]
        if not shelves:
            yield from range(len(self.free))
        elif len(shelves) < self.max_shelves[j]:
            yield from (i for i in (min(shelves) - 1, max(shelves) + 1) if 0 <= i < len(self.free))
