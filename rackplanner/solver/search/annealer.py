"""One round of annealing, from hot to cold, and the numbers that steer it."""

import math
from dataclasses import replace

import numpy as np

from rackplanner.solver.problem import Facings, Problem
from rackplanner.solver.search.state import State, empty_state

T = dict(hot=1.2, cold=0.02, s0=0.7, s1=1.0, margin=0.2, least=0.2, sweep=8, price=1.0)


class Round:
    """With `packing`, all that counts is to leave out the least value of required products."""

    def __init__(
        self, problem: Problem, start: Facings, seed: int, packing: bool, closest: bool
    ) -> None:
        self.order = np.argsort(problem.category, kind="stable")
        problem, start = problem.rows(self.order), start[self.order]
        wanted = np.minimum(problem.min_shelves, 1) if closest else problem.min_shelves
        need = np.ceil(problem.value * min(1e3, 1e9 / max(1, problem.value.max()))) + (not closest)
        if closest:
            problem = replace(problem, min_shelves=wanted)
        if packing:
            start = np.sign(start) * problem.low
            problem = replace(
                problem,
                value=problem.value * 0,
                high=np.minimum(problem.high, problem.low[:, :, None]),
                share=problem.share * 0,
                tolerance=problem.tolerance * 0 + problem.length.max(),
            )
        self.state: State = empty_state(problem)
        self.state.best[:] = start
        run, products = self.state.run, self.state.products
        products["wanted"], products["need"] = wanted, need * (wanted > 0)
        run["missing"] = products["need"] @ wanted
        lacking = products["need"] @ np.maximum(0, wanted - (start != 0).sum(axis=1))
        run["allowed_missing"], run["need_price"] = (1 << 62, 1) if packing else (lacking, 0)
        run["best_missing"] = 1 << 62
        run["random"] = np.random.default_rng(seed % (1 << 64)).integers(1 << 62)
        self._set_prices(
            problem, (products["need"] if packing else problem.value).astype(float), start
        )
        self.rules = problem.shelf_count * (1 + problem.banded.sum())
        self.sweep = int(max(100, T["sweep"] * len(products), 2 * self.rules))

    def _set_prices(self, problem: Problem, worth: np.ndarray, start: Facings) -> None:
        """Prices start at what a unit of length is worth, and heat is measured in facings."""
        state, run = self.state, self.state.run
        weights = (abs(start).sum(axis=1) + 0.01) * (worth > 0) + 1e-9
        width = float(np.exp(np.average(np.log(problem.along.min(axis=1)), weights=weights)))
        self.facing = float(np.exp(np.average(np.log(np.maximum(worth, 1)), weights=weights)))
        price = self.facing / width
        loads = problem.load[problem.load > 0]
        load = float(np.median(loads)) if len(loads) else 1.0
        run["margin"], run["load_margin"] = T["margin"] * width, T["margin"] * load
        run["load_per_length"] = load / width
        run["least_price"], run["most_soft_price"] = (
            T["least"] * price,
            1e3 * max(price, worth.max() / width),
        )
        run["move_price"] = self.facing
        state.shelves["length_price"], state.shelves["load_price"] = 2 * price, self.facing / load
        state.bands["tolerance_price"] = state.bands["share_price"] = price * T["price"]

    def climate(self, progress: float) -> tuple[float, float]:
        """The temperature, and the share of the time for which each rule may be broken."""
        temperature = self.facing * T["hot"] * (T["cold"] / T["hot"]) ** progress
        strict = min(T["s0"], T["s1"] / self.rules)
        return temperature, T["s0"] * math.pow(strict / T["s0"], progress)

    @property
    def rank(self) -> tuple[int, int, float, int]:
        """Of the best layout; lower is better."""
        run = self.state.run[0]
        return (
            int(run["best_missing"]),
            int(run["best_breach"]),
            -float(run["best_value"]),
            int(run["best_moves"]),
        )

    def best(self) -> Facings:
        best: Facings = np.empty_like(self.state.best)
        best[self.order] = self.state.best
        return best
