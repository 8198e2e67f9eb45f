"""What the annealer knows of a single bay."""

import numpy as np

from rackplanner.solver.methods.compiler.chance import Chance
from rackplanner.solver.methods.compiler.records import KernelRecord, KernelTable, KernelTable2
from rackplanner.solver.problem.arrangements import ends_of
from rackplanner.solver.problem.grid import ProblemGrid

FACINGS, RUN, BASE = range(3)  # the kinds of JournalEntry


class RackProduct(KernelRecord):
    """A product, on the shelves from `first` to `last`, or on none if `first` is the higher."""

    category: int
    mate: int  # the next of its cluster, in a ring
    first: int
    last: int
    turn: int
    total: int  # facings
    along: int  # of one facing: `front` or `side`
    front: int
    side: int
    supply: int
    min_shelves: int
    max_shelves: int
    must_first: int  # where it is kept
    must_last: int
    home_first: int
    home_last: int
    home_turn: int
    need: int  # what each shelf that it lacks adds to `missing`
    wanted: int  # shelves
    changed: bool  # since the best arrangement
    value: float


class RackCell(KernelRecord):
    facings: int
    low: int
    high_front: int
    high_side: int
    load_front: int
    load_side: int
    slot: int  # in `members`

    def high(self, turn: int) -> int:
        return self.high_side if turn else self.high_front

    def load(self, turn: int) -> int:
        return self.load_side if turn else self.load_front


class RackShelf(KernelRecord):
    over_length: int
    over_load: int
    length_price: float
    load_price: float


class Band(KernelRecord):
    width: int
    least: int
    count: int
    tolerance_price: float
    share_price: float


class RackCategory(KernelRecord):
    """A category, whose widths should lie from `base` to base + spread.

    Its products are `start` to `end`.
    """

    banded: bool
    base: int
    spread: int
    start: int
    end: int


class JournalEntry(KernelRecord):
    """Enough to take back one change of facings, of a run, or of a base."""

    kind: int
    subject: int
    a: int
    b: int
    c: int


class RackState(KernelRecord):
    steps: int  # in `journal`
    changes: int  # in `changed`
    hard: int  # broken limits of length, load and moves
    soft: int  # broken shares and tolerances
    missing: int
    moves: int
    max_moves: int
    allowed_missing: int
    margin: int  # any excess is charged as so much more
    load_margin: int
    best_missing: int
    best_breach: int
    best_moves: int
    best_value: float
    gain: float  # of the move, less its penalties
    value: float
    need_price: float
    move_price: float
    least_price: float
    most_soft_price: float
    load_per_length: float
    chance: Chance
    products: KernelTable[RackProduct]
    cells: KernelTable2[RackCell]  # by product and shelf
    shelves: KernelTable[RackShelf]
    bands: KernelTable2[Band]  # by category and shelf
    categories: KernelTable[RackCategory]
    members: KernelTable2[int]  # by shelf: the products that stand there, category by category
    journal: KernelTable[JournalEntry]
    changed: KernelTable[int]
    wish: KernelTable[int]  # facings, by shelf
    best: KernelTable2[int]


def empty_state(problem: ProblemGrid, seed: int) -> RackState:
    """The state of an empty rack. `problem` must list its products category by category."""
    count, shelf_count = problem.low.shape
    largest = max(map(len, problem.groups), default=1)
    state, categories = RackState(), KernelTable(RackCategory, len(problem.banded))
    products, cells = KernelTable(RackProduct, count), KernelTable2(RackCell, count, shelf_count)
    state.products, state.cells, state.categories = products, cells, categories
    state.shelves, state.wish = KernelTable(RackShelf, shelf_count), KernelTable(int, shelf_count)
    state.bands, state.chance = KernelTable2(Band, len(categories), shelf_count), Chance(seed)
    state.members, state.changed = KernelTable2(int, shelf_count, count), KernelTable(int, count)
    state.journal = KernelTable(
        JournalEntry, 64 + 6 * largest * (shelf_count + 1) + 16 * shelf_count
    )
    for name in "category", "supply", "min_shelves", "max_shelves", "value":
        products[name] = getattr(problem, name)
    products["front"], products["side"] = problem.along.T
    for group in problem.groups:
        products["mate"][group] = group[1:] + group[:1]
    products["first"], products["last"] = shelf_count, -1
    products["must_first"], products["must_last"] = ends_of(problem.source.kept, count)
    products["home_first"], products["home_last"] = ends_of(problem.source.home, count)
    turned, fronted = (problem.home < 0).sum(axis=1), (problem.home > 0).sum(axis=1)
    is_run = np.maximum(turned, fronted) == products["home_last"] - products["home_first"] + 1
    products["home_turn"] = np.where(is_run, turned > 0, -1)
    cells["low"], cells["slot"] = problem.low, -1
    cells["high_front"], cells["high_side"] = problem.high.transpose(2, 0, 1)
    cells["load_front"], cells["load_side"] = problem.load.transpose(2, 0, 1)
    state.shelves["over_length"], state.shelves["over_load"] = -problem.length, -problem.max_load
    state.bands["least"] = problem.least_width
    categories["banded"], categories["spread"] = problem.banded, problem.spread
    edges = np.searchsorted(problem.category, np.arange(len(categories) + 1))
    categories["start"], categories["end"] = edges[:-1], edges[1:]
    state.max_moves = count if problem.max_moves is None else problem.max_moves
    state.moves = int(problem.home.any(axis=1).sum())
    state.hard = state.moves > state.max_moves  # nothing is at home yet
    return state
