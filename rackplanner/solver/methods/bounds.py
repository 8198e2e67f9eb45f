"""A bound that takes no time: the rack is one long shelf, and facings can be cut to fit."""

import numpy as np

from rackplanner.solver.problem.arrangements import Floats
from rackplanner.solver.problem.arrays import Problem
from rackplanner.solver.problem.objective import option_cost, refill_cost

_HALVINGS = 50


class OnePrice:
    """A market in which length has one price everywhere, and each product takes what suits it."""

    def __init__(self, problem: Problem) -> None:
        self.costs, self.along, self.room = problem.costs, problem.narrowest, problem.length.sum()
        most = problem.most_that_fit
        quickest = np.full(most.shape[1], np.inf)
        np.minimum.at(quickest, problem.kind, problem.costs.seconds)
        self.low = problem.low[:, None]
        self.high = np.minimum(
            most.max(axis=1) * problem.max_shelves[:, None], problem.supply[:, None]
        )
        boxes = (problem.boxes * (most > 0)).max(axis=1).clip(1)
        self.refill = refill_cost(self.costs.refill[:, None], boxes)
        self.picking = self.costs.picks[:, None] * np.where(
            most > 0, quickest[:, None], quickest.max()
        ).min(axis=1)
        self.required = problem.min_shelves > 0

    def bought(self, price: float, may_refuse: bool = True) -> tuple[Floats, Floats]:
        """Each product's cost with what it pays, and its width."""
        each = self.costs.facing[:, None] + price * self.along
        ideal = np.where(each > 0, np.sqrt(self.refill / each.clip(1e-30)), np.inf)
        facings = np.minimum(ideal, self.high).clip(self.low)
        cost = option_cost(each, facings, self.picking, self.refill, facings)
        cost[self.high == 0] = np.inf
        width = np.take_along_axis(facings * self.along, cost.argmin(axis=1)[:, None], 1)[:, 0]
        least = cost.min(axis=1)
        is_placed = least < np.where(self.required & (not may_refuse), np.inf, self.costs.absent)
        return np.where(is_placed, least, self.costs.absent), width * is_placed

    def price(self, share: float = 1.0, may_refuse: bool = True) -> float:
        """The price at which this share of the rack is sold."""
        costs = self.costs
        dearest = (costs.absent + costs.refill - costs.facing) / self.along.min(axis=1)
        low, high = 0.0, float(dearest.max(initial=0)) * 2 + 1e-9
        for _ in range(_HALVINGS):
            middle = (low + high) / 2
            is_oversold = self.bought(middle, may_refuse)[1].sum() > self.room * share
            low, high = (middle, high) if is_oversold else (low, middle)
        return high

    def bound(self) -> float:
        return max(float(self.bought(p)[0].sum() - p * self.room) for p in (0.0, self.price()))
