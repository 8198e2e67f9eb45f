"""A problem spelt out for every product and shelf, for a single rack and for the MILP.

An arrangement is a `Facings` array here: products by shelves, negative if turned.
"""

from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from rackplanner.solver.problem.arrangements import Arrangement, Floats, Ints
from rackplanner.solver.problem.arrays import Problem

Facings: TypeAlias = NDArray[np.int64]

_MOST_PLACES = 60_000  # a larger MILP would take over a gigabyte, and prove nothing
_MOST_CELLS = 1_000_000
_MOST_APART = 300_000  # shelves times the pairs of `apart` and their products


class ProblemGrid:
    def __init__(self, problem: Problem) -> None:
        self.source, self.shelf_count, self.groups = problem, problem.shelf_count, problem.groups
        # The paper's methods know only moves. A plan that they find is checked for changes later.
        limits = [limit for limit in (problem.max_moves, problem.max_changes) if limit is not None]
        self.max_moves = min(limits, default=None)
        # by shelf
        self.length, self.max_load = problem.length, problem.one_load[1]
        # by category
        self.banded = problem.banded
        self.least_width = np.ceil(problem.share).astype(np.int64)  # by shelf too
        self.spread = np.floor(problem.tolerance[:, 0]).astype(np.int64)  # in the first bay
        # by product
        self.value = problem.costs.worth  # of a facing, where the objective is linear
        self.category, self.supply = problem.category, problem.supply
        self.min_shelves, self.max_shelves = problem.min_shelves, problem.max_shelves
        self.along = problem.along[:, 0]  # by orientation too; the same on each open shelf
        # by product and shelf
        self.kept, self.home = to_facings(problem, problem.kept), to_facings(problem, problem.home)
        self.low = np.maximum(problem.low[:, None], abs(self.kept))  # facings, if it is there
        # by product, shelf and orientation
        self.load = problem.one_load[0][:, problem.kind]  # of one facing
        self.high = self._most_facings()  # 0 where it cannot stand

    def _most_facings(self) -> Ints:
        problem, kept = self.source, self.kept
        locked = abs(to_facings(problem, problem.locked))[:, :, None]
        fitting = problem.length[None, :, None] // problem.along[:, problem.kind]
        high: Ints = np.minimum(problem.most[:, problem.kind], fitting)
        high = np.where(locked > 0, np.minimum(high, locked), high)
        high[np.stack([kept < 0, kept > 0], axis=2) | (high < self.low[:, :, None])] = 0
        return high

    def values(self, facings: Facings) -> Floats:
        """Each product's value with these facings."""
        values: Floats = self.value * abs(facings).sum(axis=1).astype(float)
        return values

    def band_widths(self, facings: Facings) -> Ints:
        both = self.source.along[:, self.source.kind]
        along = np.where(facings < 0, both[:, :, 1], both[:, :, 0])
        bands = np.zeros(self.least_width.shape, np.int64)
        np.add.at(bands, self.category, abs(facings) * along)
        return bands

    def spare_moves(self, facings: Facings) -> int:
        return (self.max_moves or 0) - self.source.moves_of(to_rows(facings))


def to_rows(facings: Facings) -> Arrangement:
    return np.column_stack([np.argwhere(facings), facings[facings != 0]])


def to_facings(problem: Problem, placed: Arrangement) -> Facings:
    facings = np.zeros((problem.product_count, problem.shelf_count), np.int64)
    facings[placed[:, 0], placed[:, 1]] = placed[:, 2]
    return facings


def run_count(problem: Problem) -> float:
    """About how many runs of shelves the MILP would choose from."""
    return float(problem.place_counts @ problem.max_shelves)


def fits_in_memory(problem: Problem) -> bool:
    places = problem.place_counts @ problem.max_shelves**2 / 4
    apart = len(problem.apart.pairs) + len(problem.apart.members)
    return bool(
        places <= _MOST_PLACES
        and problem.product_count * problem.shelf_count <= _MOST_CELLS
        and apart * problem.shelf_count <= _MOST_APART
    )
