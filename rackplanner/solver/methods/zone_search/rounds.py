"""Prices the shelves, then anneals in rounds on each free core: a short one, then long ones."""

import math
import random
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from itertools import count
from typing import Any

import numpy as np

from rackplanner.model.errors import MAX_SHELVES
from rackplanner.solver.methods import reports
from rackplanner.solver.methods.greedy.zone import fill_zone
from rackplanner.solver.methods.reports import Referee
from rackplanner.solver.methods.zone_search.annealer import Round
from rackplanner.solver.methods.zone_search.compiled.kernel import KERNEL
from rackplanner.solver.methods.zone_search.compiled.market import MARKET
from rackplanner.solver.methods.zone_search.crossing import crossed
from rackplanner.solver.methods.zone_search.edges import promising_edges
from rackplanner.solver.methods.zone_search.prices import Prices
from rackplanner.solver.problem.arrangements import ENDLESS, Arrangement, Ints
from rackplanner.solver.problem.arrays import Problem
from rackplanner.solver.problem.start import Start, edge_limits

_MOVES_A_CALL = 20_000  # a few milliseconds, so that Stop is heard
_FIRST_MOVES, _MOST_MOVES = 600, 60_000  # in a round, for each product. Restarts then gain more.
_SWEEPS = 100
_PRICING, _EDGING = 0.08, 0.15  # the most of the time that they may take
_HEATS = (1.0, 3.0, 1.0, 8.0)
_SHORTER_IN_USE = 10  # more rounds give more to cross
_SMALL = 50  # products
_SHARES_OF_A_SAVING = 0.4, 0.8  # of what a change saves on average
_TRIES_FOR_EDGES = 2_000


def search_zone(start: Start, referee: Referee, send: Callable[[Any], None]) -> None:
    on_each_core(Search, start, referee, send)


def on_each_core(
    kind: type["Search"], start: Start, referee: Referee, send: Callable[[Any], None]
) -> None:
    if not start.problem.place_counts.any():
        return
    with ThreadPoolExecutor(1) as pool:
        helper = pool.submit(_help, kind, start, referee, send)
        kind(start, referee, send, 0).run()
        helper.result()


def _help(
    kind: type["Search"], start: Start, referee: Referee, send: Callable[[Any], None]
) -> None:
    MARKET.load()
    KERNEL.load()
    # Two searches racing cannot repeat themselves.
    while referee.request.iterations is None and not referee.is_late():
        if referee.cores > 1:
            kind(start, referee, send, 1).run()
            return
        referee.over.wait(0.05)


class Search:
    def __init__(
        self, start: Start, referee: Referee, send: Callable[[Any], None], worker: int
    ) -> None:
        self.start, self.referee, self.send, self.worker = start, referee, send, worker
        self.problem, self.budget = start.problem, referee.request.iterations
        self.seed = referee.request.seed * 1_000_003 + worker * 500_009
        self.prices = Prices(self.problem)
        count = self.problem.product_count
        # A plan that is reported must be built and checked, and that takes time.
        self.pause, self.reported = 0.05 + count / 2_000, time.monotonic()
        self.deadline = referee.deadline - 0.02 - count * 6e-5
        self.edges: list[Ints] = []

    def within(self, share: float) -> Callable[[], bool]:
        """Whether this share of the time that is left has passed."""
        now = time.monotonic()
        until = now + share * (self.deadline - now) if self.budget is None else math.inf
        return lambda: self.referee.is_late() or time.monotonic() > until

    def is_done(self) -> bool:
        return self.referee.is_late() or time.monotonic() > self.deadline or self.budget == 0

    def survey(self, share: float = _PRICING) -> None:
        """Finds the prices, the bound that they give, and where categories should end."""
        problem = self.problem
        self.prices.settle(_SWEEPS, self.within(share))
        if not (self.start.is_eased or self.worker):
            shares = (0, 0.25, 0.5, 1) if problem.counts_changes else (1,)
            self.send(reports.Bound(max(map(self.prices.least_cost, shares))))
        if problem.ordered.any() and not len(problem.home):
            tries = _TRIES_FOR_EDGES if self.budget is None else self.budget // 5_000
            self.edges = promising_edges(
                self.start, self.prices, self.seed, tries, self.within(_EDGING)
            )

    @property
    def first_moves(self) -> int:
        return max(50_000, _FIRST_MOVES * self.problem.product_count)

    def packed(self, initial: Arrangement, number: int) -> Arrangement:
        if self.lacks_products(initial):
            return self.round(initial, self.first_moves, 0.3, number, self.packing(number))
        return initial

    def run(self) -> None:
        self.survey()
        problem, moves = self.problem, self.first_moves
        for number in count():
            if self.is_done():
                return
            initial = self.packed(self.initial_arrangement(number), number)
            # The helper has no need to be early.
            is_first = not (number or self.worker)
            self.round(
                initial, moves if number or is_first else ENDLESS, 0.1 if is_first else 1, number
            )
            if is_first:
                self.send(reports.SearchReport(running=True))
            moves *= 4 if problem.product_count <= _SMALL else 100

    def initial_arrangement(self, number: int) -> Arrangement:
        """The best arrangement so far, or now and then a new one from the prices."""
        problem, start, is_late = self.problem, self.start, self.referee.is_late
        known = start.to_build_on(self.referee.arrangement)
        if problem.counts_changes and number % 3 < 2 and not self.lacks_products(start.arrangement):
            known = start.arrangement  # other changes than those known, to cross with them
        is_new = not len(problem.home) and not number % 2
        edges = edge_limits(problem, known)[1]
        if is_new and self.edges:
            edges = self.edges[number // 2 % len(self.edges)]
        if problem.ordered.any():
            self.prices.confine(edges)
            self.prices.settle(_SWEEPS // 2, self.within(_PRICING))
        if is_new:
            fresh = fill_zone(start, is_late, edges, self.prices.of_shelves())
            if not self.lacks_products(fresh) or self.lacks_products(known):
                return fresh
        return known

    def lacks_products(self, placed: Arrangement) -> bool:
        problem = self.problem
        wanted = problem.min_shelves.clip(max=1 if self.referee.infeasible else MAX_SHELVES)
        short = np.bincount(placed[:, 0], minlength=problem.product_count) < wanted
        return bool((short & (problem.place_counts > 0)).any())

    def priced(self, number: int) -> Problem:
        """The problem with changes priced, which explores better. Crossing restores the limit."""
        problem, known = self.problem, self.start.to_build_on(self.referee.arrangement)
        saving = problem.cost_of(self.start.arrangement) - problem.cost_of(known)
        if not problem.max_changes or saving <= 0 or problem.product_count <= _SMALL:
            return problem
        share = random.Random(self.seed + number).uniform(*_SHARES_OF_A_SAVING)
        change = problem.costs.change + share * saving / problem.max_changes
        return replace(problem, max_changes=None, costs=replace(problem.costs, change=change))

    def packing(self, number: int) -> Ints:
        """What leaving out each product costs: its width while all may yet fit, else its worth."""
        problem = self.problem
        widths: Ints = problem.narrowest.min(axis=1) * problem.low
        cannot_fit = self.referee.infeasible or widths @ problem.min_shelves > problem.length.sum()
        return problem.costs.worth if cannot_fit or (number + self.worker) % 2 else widths

    def round(
        self,
        initial: Arrangement,
        moves: int,
        share: float,
        number: int,
        packing: Ints | None = None,
    ) -> Arrangement:
        """Anneals for `moves`, or for that share of the time that is left."""
        most = _MOST_MOVES // _SHORTER_IN_USE if self.problem.counts_changes else _MOST_MOVES
        moves = min(moves, most * self.problem.product_count)
        if self.budget is not None:
            moves = self.budget if moves * 3 > self.budget and packing is None else moves
            moves = min(moves, self.budget // (1 if packing is None else 2))
            self.budget -= moves
        run = Round(
            self.priced(number)
            if initial is self.start.arrangement and number % 3
            else self.problem,
            initial,
            self.prices.of_shelves(),
            self.seed + 2 * number + (packing is None),
            heat=_HEATS[number // 2 % len(_HEATS)],
            packing=packing,
            is_closest=self.referee.infeasible,
            job_size=self.referee.request.job_size * (not self.referee.has_errors),
        )
        started, done, progress, reported = time.monotonic(), 0, 0.0, run.rank
        seconds = max(1e-3, (self.deadline - started) * share)
        while progress < 1 and len(run.state.movable) and not self.referee.over.is_set():
            step = max(1_000, min(_MOVES_A_CALL, moves // 50))
            run.cool(step, progress)
            done, now = done + step, time.monotonic()
            progress = max(done / max(1, moves), (now - started) / seconds * (self.budget is None))
            if packing is not None and not run.rank[0]:
                break
            if (
                run.rank < reported
                and self.reported + self.pause < now < self.deadline - self.pause
            ):
                reported = run.rank
                self.report(run.best())
        best = run.best()
        if self.problem.counts_changes:
            known = self.start.to_build_on(self.referee.arrangement)
            self.send(
                reports.Found(
                    f"crossing {self.worker}",
                    self.start.to_plan_order(
                        crossed(self.problem, known, best, self.referee.request.job_size)
                    ),
                )
            )
        self.report(best)
        return best

    def report(self, placed: Arrangement) -> None:
        self.reported = time.monotonic()
        self.tell(self.start.to_plan_order(placed))

    def tell(self, in_plan_order: Arrangement) -> None:
        self.send(reports.Found(f"search {self.worker}", in_plan_order))
