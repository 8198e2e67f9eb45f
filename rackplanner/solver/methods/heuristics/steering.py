"""The seven steering parameters, in the problem's units, with their automatic defaults."""

import math
from dataclasses import dataclass

import numpy as np

from rackplanner.solver.problem.grid import Facings, Grid
from rackplanner.solver.request import Request

_PER_SHELF = 250
_CATEGORY_WORK = 70  # shared out over the products, it gives the sequences to keep
_MOST_PER_SHELF = 4_000  # pairs of these are checked, and must fit in memory
_MOST_PER_CATEGORY = 2_000


@dataclass(frozen=True)
class Limits:
    problem: Grid
    product_counts: tuple[int, ...]
    per_shelf: int
    per_category: int
    min_width: list[int]
    max_width: list[int]
    min_category_value: list[float]
    min_total_value: float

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
        bands, values = problem.band_widths(facings), np.zeros(len(problem.share))
        np.add.at(values, problem.category, problem.value * abs(facings).sum(axis=1).astype(float))
        counts = np.zeros(bands.shape, np.int64)
        np.add.at(counts, problem.category, facings != 0)
        return bool(
            (bands.min(axis=1) >= self.min_width).all()
            and (bands.max(axis=1) <= self.max_width).all()
            and (values * problem.value_step + 1e-9 >= self.min_category_value).all()
            and values.sum() * problem.value_step + 1e-9 >= self.min_total_value
            and not any(map(self.miscount, counts[np.unique(problem.category)].ravel().tolist()))
        )


def limits_of(request: Request, problem: Grid) -> Limits:
    steering, step = request.steering, problem.length_step
    names = [*(category.name for category in request.plan.banded_categories), ""]
    longest = float(problem.length.max())
    return Limits(
        problem=problem,
        product_counts=steering.product_counts,
        per_shelf=min(_MOST_PER_SHELF, steering.per_shelf or _PER_SHELF),
        per_category=min(
            _MOST_PER_CATEGORY,
            steering.per_category or 1 + min(10, _CATEGORY_WORK // (1 + len(problem.value))),
        ),
        min_width=[
            math.ceil(min(2 * longest, steering.min_widths.get(n, 0) / step) - 1e-6) for n in names
        ],
        max_width=[
            math.floor(min(longest, steering.max_widths.get(n, math.inf) / step) + 1e-6)
            for n in names
        ],
        min_category_value=[steering.min_category_values.get(name, 0) for name in names],
        min_total_value=steering.min_total_value or 0,
    )
