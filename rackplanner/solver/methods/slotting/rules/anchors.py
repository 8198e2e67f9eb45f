"""On a shelf with an anchor, each product stands in one stretch, and must fit there."""

import numpy as np

from rackplanner.solver.methods.compiler.records import KernelRecord, KernelTable
from rackplanner.solver.methods.slotting.kernel.rack import ByPlace, SlottedRack
from rackplanner.solver.methods.slotting.rules import Rule
from rackplanner.solver.problem.arrangements import Arrangement, as_arrangement
from rackplanner.solver.problem.arrays import Problem

_NONE, _ANCHOR = 0, -1  # stretches count from 1


class AnchoredStretch(KernelRecord):
    free: int
    first_band: int
    last_band: int


class Anchors(Rule):
    is_used: bool
    no_band: int
    stretches: KernelTable[AnchoredStretch]
    first_of_shelf: KernelTable[int]  # and then one more than the last stretch
    held: ByPlace  # the stretch of each placement that has no choice
    now: KernelTable[int]  # by cell
    committed: KernelTable[int]

    def __init__(self, problem: Problem, rack: SlottedRack, start: Arrangement) -> None:
        shelves = problem.anchored_shelves
        self.is_used, self.no_band = bool(shelves), len(problem.ordered) - 1
        counts = [len(shelf.rooms) if shelf else 0 for shelf in problem.anchored]
        self.first_of_shelf = KernelTable.of(int, np.cumsum([1, *counts]))
        self.stretches = KernelTable(AnchoredStretch, 1 + sum(counts))
        self.now, self.committed = (
            KernelTable(int, len(rack.cells)),
            KernelTable(int, len(rack.cells)),
        )
        held, marked = [], np.concatenate([problem.kept, problem.home])
        for i, shelf in shelves.items():
            first, here = self.first_of_shelf[i], start[start[:, 1] == i]
            for n, (room, bands) in enumerate(zip(shelf.rooms, shelf.bands, strict=True)):
                self.stretches.array[first + n] = room, bands.start, bands.stop - 1
            for j in marked[marked[:, 1] == i, 0].tolist():
                if problem.owner[j] in shelf.anchors:
                    held.append((j, i, _ANCHOR))
                elif len(choices := shelf.choices(problem.owner[j], problem.category[j])) == 1:
                    held.append((j, i, first + choices[0]))
            shared = problem.stretches_on(i, start) or {}
            for c, owner in zip(rack.best_cells(here), problem.owner[here[:, 0]], strict=True):
                self.committed[c] = first + shared[owner] if owner in shared else _NONE
        self.held = ByPlace(problem, as_arrangement(held))

    def stand(self, rack: SlottedRack, c: int) -> None:
        if self.is_used:
            cell = rack.cells[c]
            held = self.held.at(cell.product, cell.shelf)
            self.now[c] = max(_NONE, held or self._chosen(rack, c))

    def _chosen(self, rack: SlottedRack, c: int) -> int:
        """A stretch that keeps the bands in order: mostly the roomiest."""
        i, band = rack.cells[c].shelf, rack.products[rack.cells[c].product].category
        first, last = self.first_of_shelf[i], self.first_of_shelf[i + 1] - 1
        if first > last:
            return _NONE
        while band != self.no_band and first < last and self.stretches[first].last_band < band:
            first += 1
        while band != self.no_band and first < last and self.stretches[last].first_band > band:
            last -= 1
        other = rack.shelves[i].head if band != self.no_band else -1
        while other >= 0:
            its_band = rack.products[rack.cells[other].product].category
            if self.now[other] and its_band < band:
                first = min(last, max(first, self.now[other]))
            elif self.now[other] and band < its_band < self.no_band:
                last = max(first, min(last, self.now[other]))
            other = rack.cells[other].next
        if rack.chance.one_in(2):
            return first + rack.chance.below(last - first + 1)
        for n in range(first + 1, last + 1):
            if self.stretches[n].free > self.stretches[first].free:
                first = n
        return first

    def resize(self, rack: SlottedRack, c: int, more: int) -> None:
        if self.is_used:
            cell = rack.cells[c]
            self.stretches[self.now[c]].free += (cell.facings - more) * cell.along
            if rack.is_restoring:
                self.now[c] = self.committed[c]
            self.stretches[self.now[c]].free -= cell.facings * cell.along

    def is_overfull(self, i: int) -> bool:
        least = 0
        if self.is_used:
            for n in range(self.first_of_shelf[i], self.first_of_shelf[i + 1]):
                least = min(least, self.stretches[n].free)
        return least < 0

    def relief(self, rack: SlottedRack, c: int) -> int:
        if not self.counts_singly(rack, c):
            return 0
        return min(rack.cells[c].along, -self.stretches[self.now[c]].free)

    def lets_grow(self, rack: SlottedRack, c: int) -> bool:
        if not self.counts_singly(rack, c):
            return True
        return rack.cells[c].along <= self.stretches[self.now[c]].free

    def counts_singly(self, rack: SlottedRack, c: int) -> bool:
        return self.is_used and self.now[c] != _NONE

    def commit(self, rack: SlottedRack) -> None:
        for n in range(rack.altered.count if self.is_used else 0):
            product = rack.products[rack.altered.members[n]]
            for c in range(product.first_cell, product.first_cell + product.count):
                self.committed[c] = self.now[c]
