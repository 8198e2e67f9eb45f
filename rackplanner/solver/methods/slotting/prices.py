"""What each shelf's length is worth. The prices steer the search, and give a true bound."""

from collections.abc import Callable
from itertools import accumulate
from typing import Any

import numpy as np

from rackplanner.solver.methods.bounds import OnePrice
from rackplanner.solver.methods.compiler.records import KernelTable
from rackplanner.solver.methods.slotting.kernel import bidding
from rackplanner.solver.methods.slotting.kernel.rack import fits_of, write_costs
from rackplanner.solver.problem.arrangements import ENDLESS, Floats, Ints, ends_of
from rackplanner.solver.problem.arrays import Problem

_MOST_GROUPS = 400
_FIRST_GAIN, _LAST_GAIN = 0.5, 0.01  # how far a price rises when its group is sold twice over
_KEPT = 0.5  # how much of that rise is kept for the next sweep
_FLOOR = 0.02  # of the usual price, so that a price can rise from nothing
_FORFEIT = 1e3  # leaving out a required product costs this many times its length's usual price


def _shelf_groups(problem: Problem) -> tuple[Ints, Ints]:
    """Each shelf's group, and each group's topmost neighbour. A bay's groups are consecutive."""
    by_bay = np.split(problem.kind, problem.first_shelf_of_bay[1:-1])
    shapes = [tuple(kinds.tolist()) for kinds in by_bay]
    for block in range(1, len(shapes) + 1):
        stacks = dict.fromkeys((bay // block, shape) for bay, shape in enumerate(shapes))
        heights = [len(shape) for _, shape in stacks]
        if sum(heights) <= _MOST_GROUPS or block == len(shapes) // 16 + 1:
            break
    ends = dict(zip(stacks, accumulate(heights), strict=True))
    groups = [np.arange(-len(s), 0) + ends[bay // block, s] for bay, s in enumerate(shapes)]
    return np.concatenate(groups), np.repeat(list(ends.values()), heights) - 1


class Prices:
    def __init__(self, problem: Problem) -> None:
        self.problem, costs, market = problem, problem.costs, bidding.Market()
        self.group, tops = _shelf_groups(problem)
        groups = self.groups = market.groups = KernelTable(bidding.ShelfGroup, len(tops))
        choices = self.choices = market.choices = KernelTable(
            bidding.ProductChoice, len(costs.picks)
        )
        market.fits = fits_of(problem)
        groups["kind"][self.group], groups["top"], groups["seconds"] = problem.kind, tops, np.inf
        np.minimum.at(groups["seconds"], self.group, costs.seconds)
        groups["length"] = np.bincount(self.group, problem.length).clip(1e-3)
        groups["price"] = OnePrice(problem).price()
        # Where length is ample overall, the quickest shelves are still scarce.
        spread = costs.picks.sum() * np.ptp(costs.seconds) / groups["length"].sum()
        self.usual = float(groups["price"][0] + spread / 4 + 1e-9)
        write_costs(choices, problem)
        first, last = ends_of(problem.kept, problem.product_count)
        self.is_kept, choices["high"] = last >= 0, ENDLESS
        choices["kept_first"] = np.where(self.is_kept, self.group[first.clip(max=last)], len(tops))
        choices["kept_last"] = np.where(self.is_kept, self.group[last], -1)
        for name, placed in ("low", problem.kept), ("high", problem.locked):
            placed = placed[problem.max_shelves[placed[:, 0]] == 1]
            choices[name][placed[:, 0]] = abs(placed[:, 2])
        forfeit = costs.refill + costs.picks * costs.seconds.max()
        forfeit += _FORFEIT * self.usual * problem.along.max(axis=(1, 2)) * choices["low"]
        choices["absent"] = costs.absent + forfeit * ((problem.min_shelves > 0) | self.is_kept)
        self.confine(None)
        self._bid = bidding.BIDDING.bound(bidding.bid, market)
        self._choose_all = bidding.BIDDING.bound(bidding.choose_all, market)

    def confine(self, edges: Ints | None) -> None:
        """Keeps each category between its edges, or lets all go anywhere."""
        problem, choices = self.problem, self.choices
        first, last = np.array(0), np.array(len(self.groups) - 1)
        if edges is not None:
            lowest = np.minimum.accumulate(self.group[problem.first_shelf_of_bay[-2::-1]])[::-1]
            highest = np.maximum.accumulate(self.group[problem.first_shelf_of_bay[1:] - 1])
            first = np.where(problem.ordered, lowest[edges[:-1]], first)[problem.category]
            last = np.where(problem.ordered, highest[edges[1:]], last)[problem.category]
        nearest = (choices["kept_last"] - choices["max_shelves"] + 1).clip(0)
        choices["lowest"] = np.where(self.is_kept, nearest, first)
        choices["highest"] = np.where(self.is_kept, choices["kept_first"], last)

    def converge(
        self,
        sweeps: int,
        is_late: Callable[[], bool],
        first_gain: float = _FIRST_GAIN,
        last_gain: float = _LAST_GAIN,
    ) -> None:
        """Lets every product bid so many times, while the prices answer ever more gently."""
        for sweep in range(sweeps):
            if is_late():
                return
            gain = first_gain * (last_gain / first_gain) ** (sweep / (sweeps - 1))
            self._bid(gain, _KEPT, _FLOOR * self.usual)

    def of_shelves(self) -> Floats:
        """Each shelf's price. One that is slower than its group's quickest is worth less."""
        groups, choices = self.groups, self.choices
        placed_picks = choices["picks"] * (choices["count"] > 0)
        density = np.bincount(choices["cheapest"], placed_picks, len(groups)) / groups["length"]
        slower = self.problem.costs.seconds - groups["seconds"][self.group]
        prices: Floats = groups["price"][self.group] - slower * density[self.group]
        return prices.clip(0)

    def remembered(self) -> tuple[Any, Any]:
        return self.choices.array.copy(), self.groups.array.copy()

    def restore(self, memory: tuple[Any, Any]) -> None:
        self.choices.array[:], self.groups.array[:] = memory

    def least_cost(self, share: float = 1.0) -> float:
        """A bound on every arrangement within the edges. Any `share` of the prices gives one."""
        problem, home, memory = self.problem, self.problem.home, self.remembered()
        prices = self.groups["asking"] = self.groups["price"] * share
        self._choose_all()
        least, rent = self.choices["cost"].copy(), (prices * self.groups["length"]).sum()
        self.restore(memory)
        if not problem.counts_changes:
            return float(least.sum() - rent)
        paid = prices[self.group[home[:, 1]]] * problem.widths(home)
        staying = problem.costs_by_product(home) + np.bincount(home[:, 0], paid, len(least))
        savings = np.sort(staying - least - problem.costs.change)[::-1].clip(0)
        return float(staying.sum() - savings[: problem.max_changes].sum() - rent)
