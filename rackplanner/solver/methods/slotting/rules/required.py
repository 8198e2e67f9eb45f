"""shelf-count: a product is on its fewest shelves. Less `missing` comes before any cost."""

from rackplanner.solver.methods.compiler.records import KernelTable
from rackplanner.solver.methods.slotting.kernel.rack import NEVER, SlottedRack
from rackplanner.solver.methods.slotting.rules import Rule
from rackplanner.solver.problem.arrangements import Ints


class Required(Rule):
    missing: int
    weight: KernelTable[int]  # by product: of each shelf that it lacks
    lacking: KernelTable[int]  # by product: its part of `missing`

    def __init__(self, weights: Ints) -> None:
        self.weight, self.lacking = KernelTable.of(int, weights), KernelTable(int, len(weights))

    def recount(self, rack: SlottedRack, j: int) -> None:
        lacking = self.weight[j] * max(0, rack.products[j].min_shelves - rack.products[j].count)
        self.missing += lacking - self.lacking[j]
        self.lacking[j] = lacking

    def estimate(self, rack: SlottedRack, j: int, first: int, count: int) -> float:
        return NEVER if not count and rack.products[j].min_shelves and rack.is_estimating else 0.0
