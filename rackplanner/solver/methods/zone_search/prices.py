"""What each shelf's length is worth. The prices steer the search, and give a true bound."""

from collections.abc import Callable
from itertools import accumulate
from typing import Any

import numpy as np

from rackplanner.solver.methods.bounds import OnePrice
from rackplanner.solver.methods.zone_search.compiled.market import (
    MARKET,
    bid,
    choose_all,
    sized_market,
)
from rackplanner.solver.methods.zone_search.tables import ends_of, fits_of
from rackplanner.solver.problem.arrangements import ENDLESS, Floats, Ints
from rackplanner.solver.problem.arrays import Problem

_MOST_LOTS = 400
_STIFF, _SUPPLE = 0.5, 0.01  # how far a price rises when its lot is sold twice over
_STEP = 0.5  # how much of that rise is kept for the next sweep
_FLOOR = 0.02  # of the usual price, so that a price can rise from nothing
_MUST = 1e3  # leaving out a required product costs this many times its length's usual price


def _lots(problem: Problem) -> tuple[Ints, Ints]:
    """Each shelf's lot, and each lot's topmost neighbour. A bay's lots are consecutive."""
    shapes = [
        tuple(kinds.tolist()) for kinds in np.split(problem.kind, problem.first_shelf_of_bay[1:-1])
    ]
    for block in range(1, len(shapes) + 1):
        stacks = dict.fromkeys((bay // block, shape) for bay, shape in enumerate(shapes))
        heights = [len(shape) for _, shape in stacks]
        if sum(heights) <= _MOST_LOTS or block == len(shapes) // 16 + 1:
            break
    ends = dict(zip(stacks, accumulate(heights), strict=True))
    lots = [np.arange(-len(s), 0) + ends[bay // block, s] for bay, s in enumerate(shapes)]
    return np.concatenate(lots), np.repeat(list(ends.values()), heights) - 1


class Prices:
    def __init__(self, problem: Problem) -> None:
        self.problem, costs = problem, problem.costs
        self.lot, tops = _lots(problem)
        market = self.market = sized_market(problem.product_count, fits_of(problem), len(tops))
        lots, buyers = market.lots, market.buyers
        lots["kind"][self.lot], lots["top"], lots["seconds"] = problem.kind, tops, np.inf
        np.minimum.at(lots["seconds"], self.lot, costs.seconds)
        lots["length"] = np.bincount(self.lot, problem.length).clip(1e-3)
        one_price = OnePrice(problem)
        lots["price"] = one_price.price()
        # Where length is ample overall, the quickest shelves are still scarce.
        spread = costs.picks.sum() * np.ptp(costs.seconds) / lots["length"].sum()
        self.usual = float(lots["price"][0] + spread / 4 + 1e-9)
        for name in "facing", "picks", "refill":
            buyers[name] = getattr(costs, name)
        buyers["low"], buyers["high"], buyers["supply"] = problem.low, ENDLESS, problem.supply
        buyers["shortest"], buyers["span"] = problem.min_shelves, problem.max_shelves
        first, last = ends_of(problem, problem.kept)
        self.is_kept = last >= 0
        buyers["must_first"] = np.where(self.is_kept, self.lot[np.minimum(first, last)], len(lots))
        buyers["must_last"] = np.where(self.is_kept, self.lot[last], -1)
        for name, placed in ("low", problem.kept), ("high", problem.locked):
            placed = placed[problem.max_shelves[placed[:, 0]] == 1]
            buyers[name][placed[:, 0]] = abs(placed[:, 2])
        forfeit = costs.refill + costs.picks * costs.seconds.max()
        forfeit += _MUST * self.usual * problem.along.max(axis=(1, 2)) * buyers["low"]
        buyers["absent"] = costs.absent + forfeit * ((problem.min_shelves > 0) | self.is_kept)
        self.confine(None)
        self._bid = MARKET.bound(bid, market)
        self._choose_all = MARKET.bound(choose_all, market)

    def confine(self, edges: Ints | None) -> None:
        """Keeps each category between its edges, or lets all go anywhere."""
        problem, buyers = self.problem, self.market.buyers
        first, last = np.array(0), np.array(len(self.market.lots) - 1)
        if edges is not None:
            lowest, highest = (
                self.lot[problem.first_shelf_of_bay[:-1]],
                self.lot[problem.first_shelf_of_bay[1:] - 1],
            )
            lowest, highest = (
                np.minimum.accumulate(lowest[::-1])[::-1],
                np.maximum.accumulate(highest),
            )
            first = np.where(problem.ordered, lowest[edges[:-1]], first)[problem.category]
            last = np.where(problem.ordered, highest[edges[1:]], last)[problem.category]
        nearest = (buyers["must_last"] - buyers["span"] + 1).clip(0)
        buyers["first"] = np.where(self.is_kept, nearest, first)
        buyers["last"] = np.where(self.is_kept, buyers["must_first"], last)

    def settle(
        self,
        sweeps: int,
        is_late: Callable[[], bool],
        stiff: float = _STIFF,
        supple: float = _SUPPLE,
    ) -> None:
        for stiffness in np.geomspace(stiff, supple, sweeps):
            if is_late():
                return
            self._bid(stiffness, _STEP, _FLOOR * self.usual)

    def of_shelves(self) -> Floats:
        """Each shelf's price. One that is slower than its lot's quickest is worth so much less."""
        lots, buyers = self.market.lots, self.market.buyers
        picks = np.bincount(buyers["cheapest"], buyers["picks"] * (buyers["count"] > 0), len(lots))
        slower = self.problem.costs.seconds - lots["seconds"][self.lot]
        prices: Floats = lots["price"][self.lot] - slower * (picks / lots["length"])[self.lot]
        return prices.clip(0)

    def remembered(self) -> tuple[Any, Any]:
        return self.market.buyers.copy(), self.market.lots.copy()

    def restore(self, memory: tuple[Any, Any]) -> None:
        self.market.buyers[:], self.market.lots[:] = memory

    def least_cost(self, share: float = 1.0) -> float:
        """A bound on every arrangement within the edges. Any `share` of the prices gives one."""
        problem, lots, memory = self.problem, self.market.lots, self.remembered()
        prices = lots["asking"] = lots["price"] * share
        self._choose_all()
        least = self.market.buyers["least"].copy()
        self.restore(memory)
        if problem.counts_changes:
            home = problem.home
            paid = np.bincount(
                home[:, 0], prices[self.lot[home[:, 1]]] * problem.widths(home), len(least)
            )
            staying = problem.costs.of_products(home, problem.at(problem.boxes, home)) + paid
            savings = np.sort(staying - least - problem.costs.change)[::-1].clip(0)
            return float(
                staying.sum() - savings[: problem.max_changes].sum() - prices @ lots["length"]
            )
        return float(least.sum() - prices @ lots["length"])
