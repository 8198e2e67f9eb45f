"""An arrangement under construction, with the room that is left on each shelf."""

from bisect import bisect_left
from collections.abc import Sequence

from rackplanner.solver.anchors import Occupant
from rackplanner.solver.problem.arrangements import Arrangement, as_arrangement, by_product
from rackplanner.solver.problem.arrays import Problem


class Draft:
    def __init__(self, problem: Problem, start: Arrangement) -> None:
        self.problem = problem
        self.load, max_load = problem.one_load
        self.free = problem.length - problem.on_shelves(start, problem.widths(start))
        carried = problem.at(self.load, start) * abs(start[:, 2]).astype(float)
        self.spare_load = max_load - problem.on_shelves(start, carried)
        self.on, self.whereabouts = by_product(start), problem.whereabouts(start)
        # The products that are on each anchored shelf.
        self.lineups = {i: {*start[start[:, 1] == i, 0].tolist()} for i in problem.anchored_shelves}
        self.kept, self.locked = by_product(problem.kept), by_product(problem.locked)

    def arrangement(self) -> Arrangement:
        return as_arrangement(
            (j, i, count) for j, counts in self.on.items() for i, count in counts.items()
        )

    def put(self, j: int, facings: dict[int, int]) -> dict[int, int]:
        """Sets the product's facings by shelf, unchecked. Returns what it had."""
        before = self.on.pop(j, {})
        for sign, counts in (1, before), (-1, facings):
            for i, count in counts.items():
                turn, kind = int(count < 0), self.problem.kind[i]
                self.free[i] += sign * abs(count) * self.problem.along[j, kind, turn]
                self.spare_load[i] += sign * abs(count) * self.load[j, kind, turn]
                if i in self.lineups:
                    self.lineups[i] ^= {j}
        self.whereabouts.put(j, facings)
        if facings:
            self.on[j] = facings
        return before

    def least(self, j: int, i: int) -> int:
        return max(int(self.problem.low[j]), abs(self.kept.get(j, {}).get(i, 0)))

    def room(self, j: int, i: int, turn: int, wanted: int) -> int:
        """The most facings, up to `wanted`, that the product could have as the others stand."""
        problem, kind, now = self.problem, self.problem.kind[i], abs(self.on.get(j, {}).get(i, 0))
        along = problem.along[j, kind, turn]
        count = min(wanted, problem.most[j, kind, turn], now + self.free[i] // along)
        if load := self.load[j, kind, turn]:
            count = min(count, now + self.spare_load[i] // load)
        count = int(min(count, abs(self.locked.get(j, {}).get(i, count))))
        return self._beside_anchors(j, i, turn, count) if i in self.lineups else count

    def _occupant(self, j: int, i: int, facings: int) -> Occupant:
        problem = self.problem
        width = abs(facings) * problem.along[j, problem.kind[i], int(facings < 0)]
        return Occupant(int(problem.owner[j]), int(problem.category[j]), int(width))

    def _beside_anchors(self, j: int, i: int, turn: int, most: int) -> int:
        others = [self._occupant(k, i, self.on[k][i]) for k in self.lineups[i] if k != j]

        def is_too_many(facings: int) -> bool:
            lineup = [*others, self._occupant(j, i, facings * (1 - 2 * turn))]
            return self.problem.anchored_shelves[i].shared_out(lineup) is None

        return bisect_left(range(1, most + 1), True, key=is_too_many)

    def try_put(self, j: int, facings: dict[int, int]) -> bool:
        """Sets the product's facings only if they are one run, one way round, and may all stand."""
        problem, before = self.problem, self.put(j, {})
        first, last = min(facings), max(facings)
        turn = int(facings[first] < 0)
        fits = (
            last - first + 1 == len(facings) <= problem.max_shelves[j]
            and problem.bay[first] == problem.bay[last]
            and sum(map(abs, facings.values())) <= problem.supply[j]
            and facings.keys() >= self.kept.get(j, {}).keys()
            and self.whereabouts.allows(j, facings)
            and all(
                self.least(j, i) <= count * (1 - 2 * turn) <= self.room(j, i, turn, abs(count))
                for i, count in facings.items()
            )
        )
        self.put(j, facings if fits else before)
        return bool(fits)

    def place(self, group: Sequence[int], shelves: Sequence[int], turns: dict[int, int]) -> bool:
        """Puts the fewest facings of each on these shelves, or changes nothing.

        One that `turns` does not name stands the narrower way round if it can.
        """
        before = {j: self.on.get(j, {}) for j in group}
        for j in group:
            narrowest = int(self.problem.along[j, self.problem.kind[shelves[0]]].argmin())
            if not any(
                self.try_put(j, {i: self.least(j, i) * (1 - 2 * turn) for i in shelves})
                for turn in ([turns[j]] if j in turns else [narrowest, 1 - narrowest])
            ):
                for mate, facings in before.items():
                    self.put(mate, facings)
                return False
        return True
