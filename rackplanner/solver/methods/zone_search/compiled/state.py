"""The annealer's memory, as NumPy records that compiled code reads without any Python."""

from typing import Any, NamedTuple

import numpy as np

from rackplanner.solver.methods.compiler.chance import allowances
from rackplanner.solver.methods.compiler.kernels import record

# It stands on `count` shelves from `first` up, in the cells from `base`. `mate` links a cluster in
# a ring. Its marks cover the shelves where it is kept or at home. `was_…` is how it stood before
# the move that is being tried. `reduced` is the least it could cost there, paying for its length.
_PRODUCT = record(
    "first count turn low total supply span base mate category band wanted need "
    "lacking must_first must_last mark_first mark_last marks home_first home_count home_turn "
    "at_home same changed strayed is_saved was_first was_count was_turn is_dirty best_first "
    "stamp is_listed",
    "absent facing picks refill picking boxes cost reduced",
)
# One product on one shelf, in that shelf's list. `home` is its facings there now, or -1.
_CELL = record(
    "product shelf facings along low high load home next previous was best gap stretch was_stretch",
    "boxes",
)
_MARK = record("low high home stretch")
_STRETCH = record("free first_band last_band")
NO_STRETCH, ANY_STRETCH = -1, -2
# What stands on a shelf now, from the left; and a gap between two that are left alone.
_HOME = record("product left width")
_GAP = record("size category slides")
FIT = record("most along load", "boxes refill")
# `regret` is how much better the shelf could be, by its price; below 0 until it is worked out.
_SHELF = record(
    "kind bay top length free spare head count is_touched slides new_slides homes homes_end "
    "has_bins stretches stretches_end overfill",
    "seconds price regret",
)
_BAND = record("width least")
_BAY_BAND = record("spread breach", "price")
# It stands in the bays from `lowest` to `highest`, and may use those from `first` to `last`.
_CATEGORY = record("ordered lowest highest first last")
_ORDER = record("product first count turn facings")
_RUN = record(
    "random saved touched dirty orders pinned reordered missing breach changes moves max_changes "
    "max_moves spare is_packing is_filtered has_homes best_missing best_breach best_changes "
    "best_moves best_slides slides counts_slides job_size stamp listed",
    "cost penalty change_cost change_price move_price least_price best_cost recovery",
)
MOST_ORDERS = 8


class State(NamedTuple):
    run: Any
    products: Any
    cells: Any
    marks: Any
    fits: Any  # by product, kind of shelf and orientation
    shelves: Any
    floors: Any
    bands: Any  # by banded category and shelf
    bay_bands: Any
    categories: Any
    present: Any  # by category and bay: how many products
    movable: Any
    orders: Any  # the move that is being thought of
    saved: Any  # the products that it has altered
    touched: Any  # and the shelves
    dirty: Any  # products that differ from the best arrangement
    allowances: Any
    homes: Any
    gaps: Any
    listed: Any  # the changed products, and some that no longer are
    linked: Any  # the products of one job
    stretches: Any


class Sizes(NamedTuple):
    products: int = 0
    cells: int = 0
    marks: int = 0
    kinds: int = 0
    shelves: int = 0
    bays: int = 0
    bands: int = 0
    categories: int = 0
    movable: int = 0
    homes: int = 0
    stretches: int = 0


def sized_state(size: Sizes) -> State:
    return State(
        run=np.zeros(1, _RUN),
        products=np.zeros(size.products, _PRODUCT),
        cells=np.zeros(size.cells, _CELL),
        marks=np.zeros(size.marks, _MARK),
        fits=np.zeros((size.products, size.kinds, 2), FIT),
        shelves=np.zeros(size.shelves, _SHELF),
        floors=np.zeros(size.bays + 1, np.int64),
        bands=np.zeros((size.bands, size.shelves), _BAND),
        bay_bands=np.zeros((size.bands, size.bays), _BAY_BAND),
        categories=np.zeros(size.categories, _CATEGORY),
        present=np.zeros((size.categories, size.bays), np.int64),
        movable=np.zeros(size.movable, np.int64),
        orders=np.zeros(MOST_ORDERS, _ORDER),
        saved=np.zeros(size.products, np.int64),
        touched=np.zeros(size.shelves, np.int64),
        dirty=np.zeros(size.products, np.int64),
        allowances=allowances(),
        homes=np.zeros(size.homes, _HOME),
        gaps=np.zeros(size.homes + 1, _GAP),
        listed=np.zeros(size.products, np.int64),
        linked=np.zeros(size.products, np.int64),
        stretches=np.zeros(size.stretches, _STRETCH),
    )
