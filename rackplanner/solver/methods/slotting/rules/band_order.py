"""category-bays: categories keep their order along the bays."""

from rackplanner.solver.methods.compiler.records import KernelRecord, KernelTable, KernelTable2
from rackplanner.solver.methods.slotting.kernel.rack import SlottedRack
from rackplanner.solver.methods.slotting.rules import Rule
from rackplanner.solver.problem.arrays import Problem


class CategoryBays(KernelRecord):
    is_ordered: bool
    lowest: int  # it stands in the bays from `lowest` to `highest`
    highest: int
    first: int  # and may use those from `first` to `last`
    last: int


class BandOrder(Rule):
    bay_count: int
    has_shifted: bool  # the move has brought a category to a bay, or taken it from one
    categories: KernelTable[CategoryBays]
    present: KernelTable2[int]  # by category and bay: how many placements

    def __init__(self, problem: Problem) -> None:
        self.bay_count, self.has_shifted = problem.bay_count, True
        self.categories = KernelTable(CategoryBays, len(problem.ordered))
        self.categories["is_ordered"] = problem.ordered
        self.categories["lowest"], self.categories["highest"] = problem.bay_count, -1
        self.present = KernelTable2(int, len(problem.ordered), problem.bay_count)

    def stand(self, rack: SlottedRack, c: int) -> None:
        self._count(rack, c, 1)

    def leave(self, rack: SlottedRack, c: int) -> None:
        self._count(rack, c, -1)

    def _count(self, rack: SlottedRack, c: int, more: int) -> None:
        k = rack.products[rack.cells[c].product].category
        bay = rack.shelves[rack.cells[c].shelf].bay
        category = self.categories[k]
        if not category.is_ordered:
            return
        self.present[k, bay] += more
        if self.present[k, bay] == max(0, more):
            lowest, highest = min(category.lowest, bay), max(category.highest, bay)
            while lowest <= highest and not self.present[k, lowest]:
                lowest += 1
            while lowest <= highest and not self.present[k, highest]:
                highest -= 1
            if lowest > highest:
                lowest, highest = self.bay_count, -1
            category.lowest, category.highest, self.has_shifted = lowest, highest, True

    def holds(self, rack: SlottedRack) -> bool:
        highest = 0
        for k in range(len(self.categories) if self.has_shifted else 0):
            if self.categories[k].lowest < highest:
                return False
            highest = max(highest, self.categories[k].highest)
        return True

    def commit(self, rack: SlottedRack) -> None:
        first, last = 0, self.bay_count - 1
        for k in range(len(self.categories) if self.has_shifted else 0):
            early, late = self.categories[k], self.categories[len(self.categories) - 1 - k]
            early.first = first if early.is_ordered else 0
            late.last = last if late.is_ordered else self.bay_count - 1
            first, last = max(first, early.highest), min(last, late.lowest)
        self.has_shifted = False
