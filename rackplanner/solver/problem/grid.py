"""A problem spelt out for every product and shelf, for a single rack and for the MILP.

An arrangement is a `Facings` array here: products by shelves, negative if turned.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from rackplanner.solver.problem.arrangements import Arrangement, Flags, Floats, Ints
from rackplanner.solver.problem.arrays import Problem

Facings: TypeAlias = NDArray[np.int64]

_MOST_PLACES = 60_000  # a larger MILP would take over a gigabyte, and prove nothing
_MOST_CELLS = 1_000_000


@dataclass(frozen=True, kw_only=True, eq=False)
class Grid:
    source: Problem
    max_moves: int | None
    # by shelf
    length: Ints
    max_load: Ints
    # by category
    share: Floats  # by shelf too
    tolerance: Floats  # in the first bay
    # by product
    value: Ints  # of a facing, where the objective is linear
    category: Ints
    min_shelves: Ints
    max_shelves: Ints
    supply: Ints
    along: Ints  # by orientation too; on open shelves, where it is the same on each
    # by product and shelf
    low: Ints  # the fewest facings, if it is there
    kept: Facings
    home: Facings
    # by product, shelf and orientation
    high: Ints  # the most facings; 0 where it cannot stand
    load: Ints  # of one facing

    @property
    def shelf_count(self) -> int:
        return len(self.length)

    @property
    def groups(self) -> list[list[int]]:
        return self.source.groups

    @property
    def length_step(self) -> float:
        return self.source.length_step

    @property
    def value_step(self) -> float:
        return abs(self.source.costs.scale)

    @cached_property
    def forced(self) -> Flags:
        forced: Flags = self.kept != 0
        return forced

    @cached_property
    def least_width(self) -> Ints:
        return np.ceil(self.share).astype(np.int64)

    @cached_property
    def spread(self) -> Ints:
        return np.floor(self.tolerance).astype(np.int64)

    @cached_property
    def banded(self) -> Flags:
        banded: Flags = (self.spread < self.length.max()) | self.least_width.any(axis=1)
        return banded

    def narrowed_to(self, chosen: Ints) -> "Grid":
        return grid_of(self.source.narrowed_to(chosen))

    def value_of(self, facings: Facings) -> float:
        """The value of these facings, as the plan counts it."""
        return float(self.value.astype(float) @ abs(facings).sum(axis=1)) * self.value_step

    def band_widths(self, facings: Facings) -> Ints:
        both = self.source.along[:, self.source.kind]
        along = np.where(facings < 0, both[:, :, 1], both[:, :, 0])
        bands = np.zeros(self.share.shape, np.int64)
        np.add.at(bands, self.category, abs(facings) * along)
        return bands

    def moves_of(self, facings: Facings) -> int:
        moved = (np.sign(facings) != np.sign(self.home)).any(axis=1) & self.home.any(axis=1)
        return int(moved.sum())


def to_rows(facings: Facings) -> Arrangement:
    return np.column_stack([np.argwhere(facings), facings[facings != 0]])


def to_facings(problem: Problem, placed: Arrangement) -> Facings:
    facings = np.zeros((problem.product_count, problem.shelf_count), np.int64)
    facings[placed[:, 0], placed[:, 1]] = placed[:, 2]
    return facings


def grid_of(problem: Problem) -> Grid:
    kept, locked = to_facings(problem, problem.kept), abs(to_facings(problem, problem.locked))
    low = np.maximum(problem.low[:, None], abs(kept))
    fitting = problem.length[None, :, None] // problem.along[:, problem.kind]
    high = np.minimum(problem.most[:, problem.kind], fitting)
    high = np.where(locked[:, :, None] > 0, np.minimum(high, locked[:, :, None]), high)
    high[np.stack([kept < 0, kept > 0], axis=2) | (high < low[:, :, None])] = 0
    load, max_load = problem.one_load
    # The paper's methods know only moves. A plan that they find is checked for its changes later.
    limits = [limit for limit in (problem.max_moves, problem.max_changes) if limit is not None]
    return Grid(
        source=problem,
        max_moves=min(limits, default=None),
        length=problem.length,
        max_load=max_load,
        share=problem.share,
        tolerance=problem.tolerance[:, 0],
        value=problem.costs.worth,
        category=problem.category,
        min_shelves=problem.min_shelves,
        max_shelves=problem.max_shelves,
        supply=problem.supply,
        along=problem.along[:, 0],
        low=low,
        kept=kept,
        home=to_facings(problem, problem.home),
        high=high,
        load=load[:, problem.kind],
    )


def run_count(problem: Problem) -> float:
    """About how many runs of shelves the MILP would choose from."""
    return float(problem.place_counts @ problem.max_shelves)


def fits_in_memory(problem: Problem) -> bool:
    places = problem.place_counts @ problem.max_shelves**2 / 4
    return bool(
        places <= _MOST_PLACES and problem.product_count * problem.shelf_count <= _MOST_CELLS
    )
