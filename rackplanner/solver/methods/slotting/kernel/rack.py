"""What stands where. Throughout the search, j is a product, i a shelf and c a cell."""

from typing import Any

import numpy as np

from rackplanner.solver.methods.compiler.chance import Chance
from rackplanner.solver.methods.compiler.records import KernelRecord, KernelTable, KernelTable3
from rackplanner.solver.problem.arrangements import Arrangement, Ints, ends_of
from rackplanner.solver.problem.arrays import Problem
from rackplanner.solver.problem.objective import refill_cost

NEVER = 1e30  # the cost of what may not be


class Fit(KernelRecord):
    """One facing of a product, on one kind of shelf and one way round."""

    most: int  # facings; 0 if it cannot stand there
    along: int
    load: int
    boxes: float
    refill: float  # the cost of refilling, with just this facing


class ProductCosts(KernelRecord):
    """A product's figures from `Costs`, and the limits on its options."""

    absent: float
    facing: float
    picks: float
    refill: float
    low: int  # the fewest facings on a shelf
    supply: int
    min_shelves: int
    max_shelves: int


class SlottedProduct(ProductCosts):
    """A product, on `count` shelves from `first` up, in the cells from `first_cell`."""

    first: int
    count: int
    turn: int
    facings: int
    boxes: float
    seconds: float  # of one pick
    cost: float
    quote: float  # the least that it could cost there, paying for its length
    first_cell: int
    category: int
    mate: int  # the next of its cluster, in a ring
    was_first: int  # before the move that is being tried
    was_count: int
    was_turn: int
    best_first: int


class SlottedCell(KernelRecord):
    """One product on one shelf, in that shelf's linked list."""

    product: int
    shelf: int
    facings: int
    along: int
    load: int
    boxes: float
    low: int
    high: int
    next: int
    previous: int
    was_facings: int
    best_facings: int  # negative if turned


class SlottedShelf(KernelRecord):
    kind: int
    bay: int
    top: int  # the highest shelf of its bay
    head: int  # its first cell, or -1
    count: int  # of its cells
    seconds: float
    price: float  # of a unit of its length
    regret: float  # how much better it could be used, by its price; below 0 until worked out


class Indexes(KernelRecord):
    """A set of whole numbers below a limit, listed in `members` up to `count`."""

    count: int
    members: KernelTable[int]
    has: KernelTable[bool]

    def __init__(self, limit: int) -> None:
        self.members, self.has = KernelTable(int, limit), KernelTable(bool, limit)

    def add(self, index: int) -> None:
        if not self.has[index]:
            self.has[index], self.members[self.count] = True, index
            self.count += 1

    def clear(self) -> None:
        for n in range(self.count):
            self.has[self.members[n]] = False
        self.count = 0


class ShelfSpan(KernelRecord):
    first: int  # a shelf; above `last` if there is none
    last: int
    offset: int  # from a shelf to its entry


class ByPlace(KernelRecord):
    """An arrangement, to look up by product and shelf."""

    spans: KernelTable[ShelfSpan]
    entries: KernelTable[int]

    def __init__(self, problem: Problem, placed: Arrangement) -> None:
        first, last = ends_of(placed, problem.product_count)
        sizes, spans = (last - first + 1).clip(0), KernelTable(ShelfSpan, len(first))
        spans["first"], spans["last"], spans["offset"] = first, last, sizes.cumsum() - sizes - first
        self.spans, self.entries = spans, KernelTable(int, sizes.sum())
        self.entries.array[spans["offset"][placed[:, 0]] + placed[:, 1]] = placed[:, 2]

    def at(self, j: int, i: int) -> int:
        span = self.spans[j]
        return self.entries[span.offset + i] if span.first <= i <= span.last else 0


def fits_of(problem: Problem) -> KernelTable3[Fit]:
    """The figures of one facing, by product, kind of shelf and orientation."""
    fits = KernelTable3(Fit, *problem.most.shape)
    fits["most"], fits["along"] = problem.most_that_fit, problem.along
    fits["load"], fits["boxes"] = problem.one_load[0], problem.boxes
    fits["refill"] = refill_cost(problem.costs.refill[:, None, None], problem.boxes.astype(float))
    return fits


def write_costs(products: KernelTable[Any], problem: Problem) -> None:
    for name in ProductCosts.kinds:
        products[name] = getattr(problem if hasattr(problem, name) else problem.costs, name)


class SlottedRack(KernelRecord):
    products: KernelTable[SlottedProduct]
    cells: KernelTable[SlottedCell]
    shelves: KernelTable[SlottedShelf]
    fits: KernelTable3[Fit]
    first_shelf_of_bay: KernelTable[int]  # and then the count of shelves
    cost: float
    altered: Indexes  # the products that the move has altered
    touched: Indexes  # and the shelves
    is_restoring: bool  # products are going back to where they were
    is_estimating: bool  # a move that looks poor is dropped before it is made
    chance: Chance

    def __init__(self, problem: Problem, seed: int) -> None:
        """Makes an empty rack."""
        spans, count = problem.max_shelves, problem.product_count
        products, shelves = (
            KernelTable(SlottedProduct, count),
            KernelTable(SlottedShelf, problem.shelf_count),
        )
        write_costs(products, problem)
        products["first_cell"], products["category"] = spans.cumsum() - spans, problem.category
        products["mate"] = np.arange(count)
        for group in problem.clusters:
            products["mate"][group] = group[1:] + group[:1]
        shelves["kind"], shelves["bay"] = problem.kind, problem.bay
        shelves["top"] = problem.first_shelf_of_bay[problem.bay + 1] - 1
        shelves["seconds"], shelves["head"], shelves["regret"] = problem.costs.seconds, -1, -1
        self.products, self.shelves, self.cells = (
            products,
            shelves,
            KernelTable(SlottedCell, spans.sum()),
        )
        self.cells["product"] = np.repeat(np.arange(count), spans)
        self.fits, self.chance = fits_of(problem), Chance(seed)
        self.first_shelf_of_bay = KernelTable.of(int, problem.first_shelf_of_bay)
        self.altered, self.touched = Indexes(count), Indexes(len(shelves))

    def write_best(self, placed: Arrangement) -> None:
        self.products["best_first"] = ends_of(placed, len(self.products))[0]
        self.cells["best_facings"][self.best_cells(placed)] = placed[:, 2]

    def best_cells(self, placed: Arrangement) -> Ints:
        """The cell of each of these placements of the best arrangement."""
        offsets = self.products["first_cell"] - self.products["best_first"]
        cells: Ints = offsets[placed[:, 0]] + placed[:, 1]
        return cells

    def read_best(self) -> Arrangement:
        cells = np.flatnonzero(self.cells["best_facings"])
        products = self.cells["product"][cells]
        shelves = cells + (self.products["best_first"] - self.products["first_cell"])[products]
        return np.column_stack([products, shelves, self.cells["best_facings"][cells]])
