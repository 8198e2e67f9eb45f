"""One round of annealing, from hot to cold, and the numbers that steer it."""

import numpy as np

from rackplanner.solver.methods.slotting.kernel.annealing import KERNEL, anneal, set_out
from rackplanner.solver.methods.slotting.kernel.state import SlottingState
from rackplanner.solver.problem.arrangements import Arrangement, Floats, Ints
from rackplanner.solver.problem.arrays import Problem

# Temperatures are in the price of a usual product's length. docs/search.md explains each constant.
_HOT, _COLD = 0.02, 0.0018
_HOT_WHEN_SMALL, _HOT_WHEN_PACKING = 0.5, 0.25
_HOT_WITH_PAYBACK, _HOT_WITH_LIMIT = 0.03, 0.12
_RECOVERY = 0.3  # how much of a shelf's regret a move is expected to recover
_SMALL = 30  # products. So few are tried every way, with no estimate to stop a move.
_LEAST_BAND_PRICE = 0.25
_SQUEEZE_FROM, _LAST_SLACK = 0.85, 0.05  # at the very end, prices rise until each rule holds


class SlottingRound:
    """One round of annealing.

    With `packing`, an amount by product, it seeks only to leave out the least.
    """

    def __init__(
        self,
        problem: Problem,
        start: Arrangement,
        prices: Floats,
        seed: int,
        *,
        heat: float = 1.0,
        packing: Ints | None = None,
        is_closest: bool = False,
        job_size: int = 0,
    ) -> None:
        worth = problem.costs.worth if packing is None else packing
        weights = np.ceil(worth * min(1e3, 1e9 / max(1, worth.max()))) + (not is_closest)
        state = self.state = SlottingState(problem, start, seed, weights.astype(np.int64), job_size)
        if is_closest:
            state.rack.products["min_shelves"] = problem.min_shelves.clip(max=1)
        state.rack.shelves["price"], state.is_packing = prices, packing is not None
        width = float(problem.widths(start).mean() if len(start) else problem.along.mean())
        # Even where length is free, a product has a cost that another place would alter.
        costs = abs(problem.costs_by_product(start))
        self.unit = max(float(prices.mean()) * width, 0.1 * float(np.median(costs)), 1e-6)
        self.is_small, self.hot = problem.product_count <= _SMALL, _HOT * heat
        if packing is not None:
            self.unit = float(np.median(weights[problem.min_shelves > 0])) + 1e-6
            self.hot = _HOT_WHEN_PACKING
        elif self.is_small:
            self.unit = max(self.unit, float(costs.mean()), problem.costs.change)
            self.hot = _HOT_WHEN_SMALL * heat
        elif problem.counts_changes:
            hot = _HOT_WITH_PAYBACK if problem.max_changes is None else _HOT_WITH_LIMIT
            self.hot = hot * heat**0.3
        bands, changes = state.rules.bands, state.rules.changes
        bands.least_price = bands.in_bay["price"] = _LEAST_BAND_PRICE * self.unit / width
        changes.changed.price = 0.0 if problem.max_changes is None else self.unit
        changes.moved.price = 0.0 if problem.max_moves is None else self.unit
        state.recovery = 1.0 if changes.is_used else _RECOVERY
        KERNEL.bound(set_out, state)()
        self._anneal, self._calls = KERNEL.bound(anneal, state), 0

    def cool(self, moves: int, progress: float) -> None:
        state, temperature = self.state, self.unit * self.hot * (_COLD / self.hot) ** progress
        squeeze = max(0.0, (progress - _SQUEEZE_FROM) / (1 - _SQUEEZE_FROM))
        self._calls += 1
        # An estimate knows nothing of broken rules, so while any is, some moves go without.
        is_broken = state.rules.required.missing or state.rules.bands.breach
        tries_all = self.is_small or state.is_packing or (is_broken and self._calls % 2)
        state.rack.is_estimating = not tries_all
        self._anneal(moves, temperature, _LAST_SLACK**squeeze)

    @property
    def rank(self) -> tuple[float, ...]:
        """The best arrangement's rank; lower is better."""
        return tuple(self.state.best.memory.item())
