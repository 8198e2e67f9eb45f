"""Kept placements stay on their shelves with at least their facings; locked ones with just them."""

from rackplanner.solver.methods.slotting.kernel.rack import NEVER, ByPlace, SlottedRack
from rackplanner.solver.methods.slotting.rules import Rule
from rackplanner.solver.problem.arrays import Problem


class Kept(Rule):
    is_used: bool
    kept: ByPlace
    locked: ByPlace

    def __init__(self, problem: Problem) -> None:
        self.is_used = len(problem.kept) > 0
        self.kept, self.locked = ByPlace(problem, problem.kept), ByPlace(problem, problem.locked)

    def stand(self, rack: SlottedRack, c: int) -> None:
        if self.is_used:
            cell = rack.cells[c]
            cell.low = max(cell.low, abs(self.kept.at(cell.product, cell.shelf)))
            cell.high = min(cell.high, abs(self.locked.at(cell.product, cell.shelf)) or cell.high)

    def estimate(self, rack: SlottedRack, j: int, first: int, count: int) -> float:
        span = self.kept.spans[j]
        if self.is_used and span.last >= 0 and (first > span.first or first + count <= span.last):
            return NEVER
        return 0.0
