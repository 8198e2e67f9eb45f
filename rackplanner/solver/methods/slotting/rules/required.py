"""shelf-count: a product is on its fewest shelves. Less `missing` comes before any cost."""

from rackplanner.solver.methods.compiler.records import Table
from rackplanner.solver.methods.slotting.kernel.rack import NEVER, Rack
from rackplanner.solver.methods.slotting.rules import Rule
from rackplanner.solver.problem.arrangements import Ints


class Required(Rule):
    missing: int
    weight: Table[int]  # by product: of each shelf that it lacks
    lacking: Table[int]  # by product: its part of `missing`

    def __init__(self, weights: Ints) -> None:
        self.weight, self.lacking = Table.of(int, weights), Table(int, len(weights))

    def recount(self, rack: Rack, j: int) -> None:
        lacking = self.weight[j] * max(0, rack.products[j].min_shelves - rack.products[j].count)
        self.missing += lacking - self.lacking[j]
        self.lacking[j] = lacking

    def estimate(self, rack: Rack, j: int, first: int, count: int) -> float:
        return NEVER if not count and rack.products[j].min_shelves and rack.is_estimating else 0.0
