"""apart: a move fails if it brings a product near one that it is kept from."""

import numpy as np

from rackplanner.solver.methods.compiler.records import KernelRecord, KernelTable, KernelTable2
from rackplanner.solver.methods.slotting.kernel.rack import SlottedRack
from rackplanner.solver.methods.slotting.rules import Rule
from rackplanner.solver.problem.arrays import Problem
from rackplanner.solver.problem.rules.apart import SHELF

# A side with no more products is looked at one by one: counts for 10,000 pairs would fill memory.
_FEW = 4


class Lists(KernelRecord):
    """Lists of numbers, end to end.

    List n is the `items` from `starts[n]` up to `starts[n + 1]`.
    """

    starts: KernelTable[int]
    items: KernelTable[int]

    def __init__(self, lists: list[list[int]]) -> None:
        self.starts = KernelTable.of(int, np.cumsum([0, *map(len, lists)]))
        self.items = KernelTable.of(
            int, np.array([item for own in lists for item in own], np.int64)
        )


class ApartRule(Rule):
    is_used: bool
    areas: KernelTable2[int]  # as `Problem.areas`
    sides: Lists  # by product
    products: Lists  # by side, as are the next three
    rivals: Lists
    within: KernelTable[int]
    first_count: KernelTable[int]  # where its part of `counts` starts; -1 if it has few products
    counts: KernelTable[int]  # the side's cells in each area

    def __init__(self, problem: Problem) -> None:
        apart = problem.apart
        self.is_used, self.areas = bool(apart), KernelTable2.of(int, problem.areas)
        products = range(problem.product_count if apart else 0)
        self.sides = Lists([apart.sides_of.get(j, []) for j in products])
        self.products = Lists([list(side.products) for side in apart.sides])
        self.rivals, self.within = Lists(apart.rivals), KernelTable.of(int, apart.within)
        is_counted = np.diff(self.products.starts.array) > _FEW
        sizes = np.where(is_counted, problem.areas.max(axis=1)[apart.within] + 2, 0)
        self.first_count = KernelTable.of(int, np.where(is_counted, sizes.cumsum() - sizes, -1))
        self.counts = KernelTable(int, int(sizes.sum()))

    def stand(self, rack: SlottedRack, c: int) -> None:
        if self.is_used:
            self._count(rack.cells[c].product, rack.cells[c].shelf, 1)

    def leave(self, rack: SlottedRack, c: int) -> None:
        if self.is_used:
            self._count(rack.cells[c].product, rack.cells[c].shelf, -1)

    def _count(self, j: int, i: int, more: int) -> None:
        for n in range(self.sides.starts[j], self.sides.starts[j + 1]):
            side = self.sides.items[n]
            if self.first_count[side] >= 0:
                self.counts[self.first_count[side] + self.areas[self.within[side], i]] += more

    def holds(self, rack: SlottedRack) -> bool:
        for n in range(rack.altered.count if self.is_used else 0):
            j = rack.altered.members[n]
            product = rack.products[j]
            has_moved = product.first != product.was_first or product.count != product.was_count
            if product.count and has_moved and self._is_near_a_rival(rack, j):
                return False
        return True

    def _is_near_a_rival(self, rack: SlottedRack, j: int) -> bool:
        for n in range(self.sides.starts[j], self.sides.starts[j + 1]):
            side = self.sides.items[n]
            for m in range(self.rivals.starts[side], self.rivals.starts[side + 1]):
                if self._is_near(rack, j, self.rivals.items[m]):
                    return True
        return False

    def _is_near(self, rack: SlottedRack, j: int, side: int) -> bool:
        """Whether the product is near another product, of that side."""
        product, within = rack.products[j], self.within[side]
        reach = 1 if within == SHELF else 0
        lowest = self.areas[within, product.first] - reach
        highest = self.areas[within, product.first + product.count - 1] + reach
        if self.first_count[side] >= 0:
            cells = 0
            for area in range(lowest, highest + 1):
                cells += self.counts[self.first_count[side] + area]
            return cells > self._own_cells(rack, j, side)
        for n in range(self.products.starts[side], self.products.starts[side + 1]):
            other = rack.products[self.products.items[n]]
            if other.count and self.products.items[n] != j:
                top = self.areas[within, other.first + other.count - 1]
                if self.areas[within, other.first] <= highest and top >= lowest:
                    return True
        return False

    def _own_cells(self, rack: SlottedRack, j: int, side: int) -> int:
        for n in range(self.sides.starts[j], self.sides.starts[j + 1]):
            if self.sides.items[n] == side:
                return rack.products[j].count
        return 0
