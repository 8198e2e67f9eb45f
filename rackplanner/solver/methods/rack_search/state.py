"""The annealer's memory, as NumPy records that compiled code reads without any Python."""

from typing import Any, NamedTuple

import numpy as np

from rackplanner.solver.methods.compiler.chance import allowances
from rackplanner.solver.methods.compiler.kernels import record
from rackplanner.solver.problem.grid import Facings, Grid

# `first` to `last` is the run of shelves, empty if first > last. `mate` links a cluster in a ring.
_PRODUCT = record(
    "category mate first last turn total along front side supply min_shelves max_shelves "
    "must_first must_last home_first home_last home_turn need wanted changed",
    "value",
)
_CELL = record("facings low high_front high_side load_front load_side slot")
_SHELF = record("over_length over_load", "length_price load_price")
_BAND = record("width least count", "tolerance_price share_price")
# A category's widths should lie from `base` to base + spread. Its products are start to end.
_CATEGORY = record("banded base spread start end")
# Enough to take back one change of facings, of a run, or of a base.
_STEP = record("kind subject a b c")
_RUN = record(
    "steps changes hard soft missing moves max_moves allowed_missing margin load_margin "
    "best_missing best_breach best_moves found random",
    "gain value best_value need_price move_price least_price most_soft_price load_per_length",
)


class State(NamedTuple):
    run: Any
    products: Any
    cells: Any
    shelves: Any
    bands: Any
    categories: Any
    members: Any  # by shelf: the products that stand there, category by category
    journal: Any
    changed: Any  # products that differ from the best arrangement
    wish: Any
    best: Any
    allowances: Any


def sized_state(count: int, shelves: int, categories: int, largest_group: int) -> State:
    return State(
        run=np.zeros(1, _RUN),
        products=np.zeros(count, _PRODUCT),
        cells=np.zeros((count, shelves), _CELL),
        shelves=np.zeros(shelves, _SHELF),
        bands=np.zeros((categories, shelves), _BAND),
        categories=np.zeros(categories, _CATEGORY),
        members=np.zeros((shelves, count), np.int64),
        journal=np.zeros(64 + 6 * largest_group * (shelves + 1) + 16 * shelves, _STEP),
        changed=np.zeros(count, np.int64),
        wish=np.zeros(shelves, np.int64),
        best=np.zeros((count, shelves), np.int64),
        allowances=allowances(),
    )


def empty_state(problem: Grid) -> State:
    """The state of an empty rack. `problem` must list its products category by category."""
    count, shelf_count = problem.low.shape
    largest = max(map(len, problem.groups), default=1)
    state = sized_state(count, shelf_count, len(problem.share), largest)
    products, cells, categories = state.products, state.cells, state.categories
    for name in "category", "supply", "min_shelves", "max_shelves", "value":
        products[name] = getattr(problem, name)
    products["front"], products["side"] = problem.along.T
    for group in problem.groups:
        products["mate"][group] = group[1:] + group[:1]
    products["first"], products["last"] = shelf_count, -1
    products["must_first"], products["must_last"] = _ends(problem.kept)
    products["home_first"], products["home_last"] = _ends(problem.home)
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
    state.run["max_moves"] = count if problem.max_moves is None else problem.max_moves
    state.run["moves"] = problem.home.any(axis=1).sum()
    state.run["hard"] = state.run["moves"] > state.run["max_moves"]  # nothing is at home yet
    return state


def _ends(facings: Facings) -> tuple[Any, Any]:
    shelves = np.arange(facings.shape[1])
    return (
        np.where(facings, shelves, len(shelves)).min(axis=1),
        np.where(facings, shelves, -1).max(axis=1),
    )
