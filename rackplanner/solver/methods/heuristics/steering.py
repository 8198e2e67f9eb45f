"""The seven steering parameters, in the problem's units, with their automatic defaults."""

import math

import numpy as np

from rackplanner.solver.problem.grid import Facings, ProblemGrid
from rackplanner.solver.request import Request

_PER_SHELF = 250
_CATEGORY_WORK = 70  # shared out over the products, it gives the sequences to keep
_MOST_PER_SHELF = 4_000  # pairs of these are checked, and must fit in memory
_MOST_PER_CATEGORY = 2_000


class Limits:
    def __init__(self, request: Request, problem: ProblemGrid) -> None:
        steering, step, longest = request.steering, problem.source.length_step, problem.length.max()
        names = [*(category.name for category in request.plan.banded_categories), ""]
        self.problem, self.product_counts = problem, steering.product_counts
        self.per_shelf = min(_MOST_PER_SHELF, steering.per_shelf or _PER_SHELF)
        automatic = 1 + min(10, _CATEGORY_WORK // (1 + len(problem.value)))
        self.per_category = min(_MOST_PER_CATEGORY, steering.per_category or automatic)
        least = (min(2 * longest, steering.min_widths.get(name, 0) / step) for name in names)
        most = (min(longest, steering.max_widths.get(name, math.inf) / step) for name in names)
        self.min_width = [math.ceil(width - 1e-6) for width in least]
        self.max_width = [math.floor(width + 1e-6) for width in most]
        self.min_category_value = [steering.min_category_values.get(name, 0) for name in names]
        self.min_total_value = steering.min_total_value or 0

    def window(self, k: int, i: int, floor: int, present: bool) -> tuple[int, int]:
        """The widths that category `k` may have on shelf `i`."""
        problem = self.problem
        floor = floor if problem.banded[k] else 0
        least = max(floor, self.min_width[k], int(problem.least_width[k, i]) * present)
        return least, min(floor + int(problem.spread[k]), self.max_width[k])

    def miscount(self, products: int) -> int:
        """How far a category's count of products on a shelf is from an allowed one, as a length."""
        off = min((abs(products - count) for count in self.product_counts), default=0)
        return off * int(self.problem.length.max())

    def accept(self, facings: Facings) -> bool:
        problem = self.problem
        bands, each = problem.band_widths(facings), problem.values(facings)
        values = np.bincount(problem.category, each, len(bands)) * abs(problem.source.costs.scale)
        counts = np.zeros(bands.shape, np.int64)
        np.add.at(counts, problem.category, facings != 0)
        return bool(
            (bands.min(axis=1) >= self.min_width).all()
            and (bands.max(axis=1) <= self.max_width).all()
            and (values + 1e-9 >= self.min_category_value).all()
            and values.sum() + 1e-9 >= self.min_total_value
            and not any(map(self.miscount, counts[np.unique(problem.category)].ravel().tolist()))
        )
