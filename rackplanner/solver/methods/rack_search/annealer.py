"""One round of annealing, from hot to cold, and the numbers that steer it."""

import math

import numpy as np

from rackplanner.solver.methods.compiler.records import KernelTable2
from rackplanner.solver.methods.rack_search.state import empty_state
from rackplanner.solver.problem.grid import Facings, ProblemGrid

# Tuned on generated racks of three seeds; docs/optimiser.md has the method.
_HOT, _COLD = 1.2, 0.01  # in the worth of a usual facing
_FIRST_SLACK = 2.0  # how readily a rule's price falls while the rule holds
_LAST_BROKEN = 3.0  # rules that may be broken at a time, when cold
_SQUEEZE_FROM, _SQUEEZE = 0.85, 0.05  # at the very end, prices rise until every rule holds
_MARGIN = 0.2  # of a usual facing
_LEAST_PRICE = 0.25
_MOVES_A_PRODUCT = 8  # between changes of price
_LEAST_SWEEPS = 2_000  # prices need so many changes in a round to find their level


def _geometric_mean(numbers: np.ndarray, weights: np.ndarray) -> float:
    """The weighted geometric mean.

    It is rounded, as the last digits of NumPy's logarithms differ between processors.
    """
    # untranslated: nobody reads it
    return float(f"{np.exp(np.average(np.log(numbers), weights=weights)):.8g}")


class RackRound:
    """One round of annealing a single bay.

    With `packing`, it seeks only to leave out the least value that is required.
    """

    def __init__(
        self, problem: ProblemGrid, start: Facings, seed: int, packing: bool, closest: bool
    ) -> None:
        self.order = np.argsort(problem.category, kind="stable")
        problem, start = ProblemGrid(problem.source.narrowed_to(self.order)), start[self.order]
        wanted = np.minimum(problem.min_shelves, 1) if closest else problem.min_shelves
        need = np.ceil(problem.value * min(1e3, 1e9 / max(1, problem.value.max()))) + (not closest)
        problem.min_shelves = wanted
        if packing:  # all stand at their fewest facings, and neither value nor bands count
            start = np.sign(start) * problem.low
            problem.high = np.minimum(problem.high, problem.low[:, :, None])
            problem.value, problem.banded = problem.value * 0, np.zeros_like(problem.banded)
        state = self.state = empty_state(problem, seed)
        state.best, products = KernelTable2.of(int, start), state.products
        products["wanted"], products["need"] = wanted, need * (wanted > 0)
        state.missing = int(products["need"] @ wanted)
        lacking = products["need"] @ np.maximum(0, wanted - (start != 0).sum(axis=1))
        state.allowed_missing, state.need_price = (1 << 62, 1) if packing else (lacking, 0)
        state.best_missing = 1 << 62
        worth = products["need"] if packing else problem.value
        self._set_prices(problem, worth.astype(float), start)
        self.rules = problem.shelf_count * (1 + problem.banded.sum())
        self.sweep = int(max(100, _MOVES_A_PRODUCT * len(products), 2 * self.rules))

    def _set_prices(self, problem: ProblemGrid, worth: np.ndarray, start: Facings) -> None:
        """Sets the first price of breaking each rule.

        Prices start at what a unit of length is worth, and heat is measured in facings.
        """
        state = self.state
        weights = (abs(start).sum(axis=1) + 0.01) * (worth > 0) + 1e-9
        width = _geometric_mean(problem.along.min(axis=1), weights)
        self.facing = _geometric_mean(np.maximum(worth, 1), weights)
        price = self.facing / width
        loads = problem.load[problem.load > 0]
        load = float(np.median(loads)) if len(loads) else 1.0
        state.margin, state.load_margin = int(_MARGIN * width), int(_MARGIN * load)
        state.load_per_length = load / width
        state.least_price = _LEAST_PRICE * price
        state.most_soft_price = 1e3 * max(price, worth.max() / width)
        state.move_price = self.facing
        state.shelves["length_price"], state.shelves["load_price"] = 2 * price, self.facing / load
        state.bands["tolerance_price"] = state.bands["share_price"] = price

    def climate(self, progress: float, heat: float, moves: int) -> tuple[int, float, float]:
        """The moves in a sweep, the temperature, and how much each rule may be broken."""
        hot = _HOT * heat
        temperature = self.facing * hot * (_COLD / hot) ** progress
        strict = min(_FIRST_SLACK, _LAST_BROKEN / self.rules)
        squeeze = max(0.0, (progress - _SQUEEZE_FROM) / (1 - _SQUEEZE_FROM))
        slack = _FIRST_SLACK * math.pow(strict / _FIRST_SLACK, progress) * _SQUEEZE**squeeze
        sweep = min(self.sweep, moves / _LEAST_SWEEPS) * 0.1**squeeze
        return int(max(100, self.rules / 4, sweep)), temperature, slack

    @property
    def rank(self) -> tuple[int, int, float, int]:
        """The best arrangement's rank; lower is better."""
        state = self.state
        return state.best_missing, state.best_breach, -state.best_value, state.best_moves

    def best(self) -> Facings:
        best: Facings = self.state.best.array[np.argsort(self.order)]
        return best
