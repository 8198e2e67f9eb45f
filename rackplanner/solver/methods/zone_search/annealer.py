"""One round of annealing, from hot to cold, and the numbers that steer it."""

import numpy as np

from rackplanner.model.errors import MAX_SHELVES
from rackplanner.solver.methods.compiler.chance import first_random
from rackplanner.solver.methods.zone_search.compiled.kernel import KERNEL, anneal, set_out
from rackplanner.solver.methods.zone_search.tables import empty_state, read_best, write_best
from rackplanner.solver.problem.arrangements import Arrangement, Floats, Ints
from rackplanner.solver.problem.arrays import Problem

# Tuned on generated zones of several seeds; docs/optimiser.md has the method.
_HOT, _COLD = 0.02, 0.0018  # in the price of a usual product's length
_RECOVERY = 0.3  # how much of a shelf's regret a move is expected to recover
_HOT_WHEN_SMALL = 0.5
_HOTTER_IN_USE = 6  # where a limit on changes keeps the heat from undoing everything
_SMALL = 30  # products. So few are tried every way, with no estimate to stop a move.
_SPARE = 3  # moves or changes beyond the limit, for a while, so that one can be traded for another
_SQUEEZE_FROM = 0.85  # at the very end, the prices of rules rise until each one holds


class Round:
    """One round. With `packing`, an amount by product, it seeks only to leave out the least."""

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
        state = self.state = empty_state(problem)
        run, products = state.run, state.products
        need = problem.costs.worth if packing is None else packing
        need = np.ceil(need * min(1e3, 1e9 / max(1, need.max()))) + (not is_closest)
        products["wanted"] = problem.min_shelves.clip(max=1 if is_closest else MAX_SHELVES)
        products["need"], state.shelves["price"] = need, prices
        run["random"], run["spare"], run["is_packing"] = (
            first_random(seed),
            _SPARE,
            packing is not None,
        )
        width = float(problem.widths(start).mean() if len(start) else problem.along.mean())
        # Even where length is free, a product has a cost that another place would alter.
        costs = problem.costs.of_products(start, problem.at(problem.boxes, start))
        self.unit = max(float(prices.mean()) * width, 0.1 * float(np.median(abs(costs))), 1e-6)
        self.is_small = len(products) <= _SMALL
        self.hot = _HOT * heat
        if self.is_small:
            self.unit, self.hot = (
                max(self.unit, float(abs(costs).mean()), problem.costs.change),
                _HOT_WHEN_SMALL * heat,
            )
        elif problem.counts_changes:
            self.hot = _HOT * (1.5 if problem.max_changes is None else _HOTTER_IN_USE) * heat**0.3
        if packing is not None:
            self.unit, self.hot = (
                float(np.median(need[problem.min_shelves > 0])) + 1e-6,
                _HOT_WHEN_SMALL / 2,
            )
        run["least_price"] = state.bay_bands["price"] = 0.25 * self.unit / width
        if problem.max_changes is not None:
            run["change_price"] += self.unit
        if problem.max_moves is not None:
            run["move_price"] = self.unit
        run["recovery"] = 1.0 if run["has_homes"][0] else _RECOVERY
        run["job_size"] = job_size
        write_best(state, problem, start)
        KERNEL.bound(set_out, state)()
        self._anneal = KERNEL.bound(anneal, state)
        self._calls = 0

    def cool(self, moves: int, progress: float) -> None:
        run = self.state.run
        temperature = self.unit * self.hot * (_COLD / self.hot) ** progress
        squeeze = max(0.0, (progress - _SQUEEZE_FROM) / (1 - _SQUEEZE_FROM))
        self._calls += 1
        # An estimate knows nothing of broken rules, so while any is, some moves go without.
        is_broken = run["missing"][0] or run["breach"][0]
        run["is_filtered"] = not (
            self.is_small or run["is_packing"][0] or (is_broken and self._calls % 2)
        )
        self._anneal(moves, temperature, 0.05**squeeze)

    @property
    def rank(self) -> tuple[float, ...]:
        """The best arrangement's rank; lower is better."""
        names = "missing", "breach", "cost", "moves", "changes", "slides"
        return tuple(float(self.state.run[f"best_{name}"][0]) for name in names)

    def best(self) -> Arrangement:
        return read_best(self.state)
