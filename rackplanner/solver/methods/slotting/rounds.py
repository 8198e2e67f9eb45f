"""The loop of rounds, on each free core: sort, price the bays and the shelves, anneal."""

import math
import random
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from itertools import count
from typing import Any

import numpy as np

from rackplanner.solver.methods import reports
from rackplanner.solver.methods.greedy.priced import fill_bays
from rackplanner.solver.methods.short_jobs import is_cut_to_size
from rackplanner.solver.methods.slotting.annealer import SlottingRound
from rackplanner.solver.methods.slotting.crossing import crossed
from rackplanner.solver.methods.slotting.edges import promising_edges
from rackplanner.solver.methods.slotting.kernel.annealing import KERNEL
from rackplanner.solver.methods.slotting.kernel.bidding import BIDDING
from rackplanner.solver.methods.slotting.prices import Prices
from rackplanner.solver.methods.slotting.sorting import Sorter
from rackplanner.solver.methods.slotting.zone_sorting import ZoneSorter
from rackplanner.solver.problem.arrangements import ENDLESS, Arrangement, Ints
from rackplanner.solver.problem.arrays import Problem
from rackplanner.solver.problem.routing import (
    at_prices,
    bay_prices,
    picks_by_bay,
    true_cost,
    zone_terms,
)
from rackplanner.solver.problem.start import Start, edge_limits
from rackplanner.solver.request import Request

# docs/search.md explains each constant. Shares are of the time that is left.
_MOVES_A_CALL = 20_000  # a few milliseconds, so that Stop is heard
_FIRST_MOVES, _MOST_MOVES, _MOST_MOVES_IN_USE = 600, 60_000, 6_000  # in a round, for each product
_SWEEPS = 100
_PRICING, _EDGING, _FIRST_ROUND = 0.08, 0.15, 0.1
_BOUNDING, _SORTING, _REPRICING, _FIRST_ON_ROUTES, _UNSORTED_ON_ROUTES = 0.02, 0.1, 0.12, 0.08, 0.3
_SORTING_ZONES, _IN_ZONES, _SETTLING, _SETTLING_HEAT = 0.5, 0.35, 0.04, 0.1
_FILLING = _PACKING = 0.3
_HEATS = (1.0, 3.0, 1.0, 8.0)
_SMALL_ROW, _SMALL_FLOOR = 50, 200  # products. Many short rounds then do better than a long one.
_MANY_CHANGES = 300  # annealing from home would not find so many again
_TRIES_FOR_EDGES, _DESCENTS = 2_000, 2_000
_MOVES_A_TRY, _MOVES_A_DESCENT = 5_000, 20_000  # what they count as under an iteration limit
_CHECKING, _CHECKING_ROUTES = 6e-5, 13e-5  # seconds for each product, to check the last plan


def search_slots(start: Start, referee: reports.Referee, send: Callable[[Any], None]) -> None:
    def help_out() -> None:
        BIDDING.load()
        KERNEL.load()
        # Two searches racing cannot repeat themselves.
        while referee.request.iterations is None and not referee.is_late():
            if referee.cores > 1:
                return Search(start, referee, send, 1).run()
            referee.over.wait(0.05)
        return None

    if start.problem.place_counts.any():
        with ThreadPoolExecutor(1) as pool:
            helper = pool.submit(help_out)
            Search(start, referee, send, 0).run()
            helper.result()


def _job_size(request: Request, problem: Problem) -> int:
    """The size of job that the search itself must keep to; 0 for any."""
    return 0 if is_cut_to_size(request, problem) else request.job_size


def may_sort(problem: Problem, request: Request) -> bool:
    """Whether sorting can find good plans. It knows neither bands, nor moves, nor jobs."""
    if problem.ordered.any() or problem.max_moves is not None or _job_size(request, problem):
        return False
    if problem.counts_changes:
        return bool(problem.has_bins.any() and problem.product_count > _SMALL_FLOOR)
    return not len(problem.home) and bool(problem.costs.routes or problem.has_bins.all())


def _sorter(problem: Problem, placed: Arrangement) -> Sorter:
    return ZoneSorter(problem, placed) if problem.costs.crew else Sorter(problem, placed)


def sorted_once(start: Start, known: Arrangement) -> Arrangement:
    """One descent from `known`, which is in the plan's order. It takes a moment at any size."""
    return _sorter(start.problem, start.to_build_on(known)).best(random.Random(0), 0, lambda: True)


class Search:
    """One worker's rounds of pricing, sorting and annealing.

    `asked` is the problem as it was asked. On routes, `start` has it at this round's prices.
    """

    def __init__(
        self, start: Start, referee: reports.Referee, send: Callable[[Any], None], worker: int
    ) -> None:
        self.asked = self.start = start
        self.referee, self.send, self.worker = referee, send, worker
        self.problem, self.budget = start.problem, referee.request.iterations
        self.seed = referee.request.seed * 1_000_003 + worker * 500_009
        self.chance, self.size = random.Random(self.seed), self.problem.product_count
        self.first_moves = max(50_000, _FIRST_MOVES * self.size)
        self.has_routes = bool(self.problem.costs.routes)
        crew = self.problem.costs.crew
        self.has_zones, self.zone_weights = bool(crew), np.ones(len(crew.pickers) if crew else 0)
        self.sorts = may_sort(self.problem, referee.request)
        self.job_size = _job_size(referee.request, self.problem)
        # A plan that is reported must be built and checked, and that takes time.
        self.pause, self.reported = 0.05 + self.size / 2_000, time.monotonic()
        checking = _CHECKING_ROUTES if self.has_routes else _CHECKING
        self.deadline = referee.deadline - 0.02 - self.size * checking
        self.edges: list[Ints] = []
        self.own = start.to_build_on(referee.arrangement)  # its best, as `asked` numbers shelves
        self.prices: Prices

    def within(self, share: float) -> Callable[[], bool]:
        """Whether this share of the time that is left has passed."""
        now = time.monotonic()
        until = now + share * (self.deadline - now) if self.budget is None else math.inf
        return lambda: self.referee.is_late() or time.monotonic() > until

    def is_done(self) -> bool:
        return self.referee.is_late() or time.monotonic() > self.deadline or self.budget == 0

    def run(self) -> None:
        for number in count():
            if self.sorts and not self.is_done():
                self.sort(number)
            if not number:
                self.survey()
            if self.is_done():
                return
            if self.has_routes:
                self.catch_up()
                self.reprice(self.own, is_shaken=self.size < _SMALL_FLOOR and number % 2 == 1)
            initial = self.initial_arrangement(number)
            if self.lacks_products(initial):
                packing = self.packing(number)
                initial = self.anneal(initial, self.first_moves, _PACKING, number, packing)
            found = self.anneal(initial, *self.length_of(number), number)
            if self.has_zones:
                self.settle(found, number)
            if not (number or self.worker):
                self.send(reports.SearchReport(running=True))

    def settle(self, placed: Arrangement, number: int) -> None:
        """Anneals twice more, gently and at fresh prices, to even out the zones' loads.

        Loads that are even at a round's prices are not quite so at the prices that follow.
        """
        for _ in range(2):
            if self.is_done():
                return
            in_plan_order = self.start.to_plan_order(placed)
            self.reprice(self.asked.from_plan_order(in_plan_order), share=_SETTLING / 2)
            placed = self.start.from_plan_order(in_plan_order)
            placed = self.anneal(placed, self.first_moves // 2, _SETTLING, number, is_settling=True)

    def length_of(self, number: int) -> tuple[int, float]:
        """A round's most moves, and its share of the time. A short one comes first."""
        if self.has_routes:
            is_short = self.size < _SMALL_FLOOR or not number
            share = (1 if number else _FIRST_ON_ROUTES) if self.sorts else _UNSORTED_ON_ROUTES
            if self.has_zones:  # their work is priced anew after each round
                return self.first_moves << min(number, 4 if is_short else 20), min(share, _IN_ZONES)
            return self.first_moves << min(number, 4) if is_short else ENDLESS, share
        if not number:  # the helper has no need to be early
            return (ENDLESS, 1) if self.worker else (self.first_moves, _FIRST_ROUND)
        return self.first_moves * (4 if self.size <= _SMALL_ROW else 100) ** min(number, 20), 1

    def survey(self) -> None:
        """Finds the prices, the bound that they give, and where categories should end."""
        problem = self.problem
        self.prices = Prices(problem)
        self.prices.converge(_SWEEPS, self.within(_BOUNDING if self.has_routes else _PRICING))
        if not (self.start.is_eased or self.worker):
            shares = (0, 0.25, 0.5, 1) if problem.counts_changes else (1,)
            self.send(reports.Bound(max(map(self.prices.least_cost, shares))))
        if problem.ordered.any() and not len(problem.home):
            tries = _TRIES_FOR_EDGES if self.budget is None else self.budget // _MOVES_A_TRY
            is_late = self.within(_EDGING)
            self.edges = promising_edges(self.start, self.prices, self.seed, tries, is_late)

    def rank(self, placed: Arrangement) -> tuple[bool, float]:
        return not self.asked.problem.allows(placed), true_cost(self.asked.problem, placed)

    def catch_up(self) -> None:
        self.own = min(self.own, self.asked.to_build_on(self.referee.arrangement), key=self.rank)

    def sort(self, number: int) -> None:
        self.catch_up()
        descents = _DESCENTS if self.budget is None else self.budget // _MOVES_A_DESCENT
        placed, home = self.own, self.asked.arrangement
        if self.problem.counts_changes and not self.lacks_products(home):
            placed = home
        sorter, share = _sorter(self.asked.problem, placed), _SORTING
        if self.has_zones and self.problem.has_bins.all() and not self.problem.counts_changes:
            share = _SORTING_ZONES if number else _SORTING
        self.keep(sorter.best(self.chance, descents, self.within(share)))
        if isinstance(sorter, ZoneSorter) and not self.problem.counts_changes:
            self.zone_weights = sorter.weights

    def keep(self, placed: Arrangement) -> None:
        """Takes the arrangement as this worker's best and sends it, if it is better.

        A large plan takes seconds to check, so one that gains next to nothing is not sent.
        """
        (was_broken, cost), (is_broken, new) = self.rank(self.own), self.rank(placed)
        hair = 2e-9 * self.size * cost if self.size > _SMALL_FLOOR else 0
        if was_broken or (not is_broken and new <= cost - hair):
            self.own = placed
            # untranslated: a worker's id
            self.send(
                reports.FoundArrangement(f"search {self.worker}", self.asked.to_plan_order(placed))
            )

    def reprice(
        self, placed: Arrangement, is_shaken: bool = False, share: float = _REPRICING
    ) -> None:
        """Gives each bay the walking that one more pick there would add to the routes."""
        asked, weights = self.asked.problem, self.zone_weights
        prices = bay_prices(asked, picks_by_bay(asked, placed))
        if is_shaken:  # to leave a local optimum
            prices *= [2 ** self.chance.uniform(-2, 1) for _ in prices]
        terms = zone_terms(asked, placed, prices, weights) if self.has_zones else None
        self.start = at_prices(self.asked, prices, terms)
        self.problem, self.prices = self.start.problem, Prices(self.start.problem)
        self.prices.converge(_SWEEPS, self.within(share))

    def initial_arrangement(self, number: int) -> Arrangement:
        """The best arrangement so far; or now and then the one at home, or one from the prices."""
        problem, start = self.problem, self.start
        known = start.to_build_on(self.referee.arrangement)
        is_new = not len(problem.home) and not number % 2
        if self.sorts:
            known = start.from_plan_order(self.asked.to_plan_order(self.own))
            is_new = number == 1 and not len(problem.home) and not problem.has_bins.all()
        if problem.counts_changes and number % 3 < 2 and not self.lacks_products(start.arrangement):
            is_far = self.sorts and problem.changes_of(known) > _MANY_CHANGES
            known = known if is_far else start.arrangement  # for other changes, to cross with
        edges = edge_limits(problem, known)[1]
        if is_new and self.edges:
            edges = self.edges[number // 2 % len(self.edges)]
        if problem.ordered.any():
            self.prices.confine(edges)
            self.prices.converge(_SWEEPS // 2, self.within(_PRICING))
        if is_new:
            is_late = self.within(_FILLING)
            fresh = fill_bays(start, is_late, edges, self.prices.of_shelves())
            if not is_late() and (not self.lacks_products(fresh) or self.lacks_products(known)):
                return fresh
        return known

    def lacks_products(self, placed: Arrangement) -> bool:
        return self.problem.lacks_products(placed, self.referee.infeasible)

    def packing(self, number: int) -> Ints:
        """What leaving out each product costs: its width while all may yet fit, else its worth."""
        problem = self.problem
        widths: Ints = problem.narrowest.min(axis=1) * problem.low
        cannot_fit = self.referee.infeasible or widths @ problem.min_shelves > problem.length.sum()
        return problem.costs.worth if cannot_fit or (number + self.worker) % 2 else widths

    def anneal(
        self,
        initial: Arrangement,
        moves: int,
        share: float,
        number: int,
        packing: Ints | None = None,
        is_settling: bool = False,
    ) -> Arrangement:
        """Anneals for `moves`, or for that share of the time that is left."""
        problem, referee, job_size = self.problem, self.referee, self.job_size
        most = _MOST_MOVES_IN_USE if problem.counts_changes else _MOST_MOVES
        moves = min(moves, most * self.size)
        if self.budget is not None:
            is_last = moves * 3 > self.budget and packing is None and not self.has_zones
            moves = self.budget if is_last else moves
            moves = min(moves, self.budget // (1 if packing is None else 2))
            self.budget -= moves
        run = SlottingRound(
            problem,
            initial,
            self.prices.of_shelves(),
            self.seed + 2 * number + (packing is None),
            heat=_SETTLING_HEAT if is_settling else _HEATS[number // 2 % len(_HEATS)],
            packing=packing,
            is_closest=referee.infeasible,
            job_size=0 if referee.has_errors else job_size,
        )
        started, done, progress, reported = time.monotonic(), 0, 0.0, run.rank
        seconds = max(1e-3, (self.deadline - started) * share) if self.budget is None else math.inf
        while progress < 1 and len(run.state.movable) and not referee.over.is_set():
            step = max(1_000, min(_MOVES_A_CALL, moves // 50))
            run.cool(step, progress)
            done, now = done + step, time.monotonic()
            progress = max(done / max(1, moves), (now - started) / seconds)
            if packing is not None and not run.state.best.missing:
                break
            is_due = self.reported + self.pause < now < self.deadline - self.pause
            if is_due and self.budget is None and run.rank < reported:
                reported = run.rank
                self.report(run.state.rack.read_best())
        best = run.state.rack.read_best()
        if self.has_zones and packing is None:
            self.zone_weights = run.state.rules.waiting.zones["settled"].copy()
        if problem.counts_changes:
            both = crossed(problem, self.start.to_build_on(referee.arrangement), best, job_size)
            # untranslated: a worker's id
            self.send(
                reports.FoundArrangement(f"crossing {self.worker}", self.start.to_plan_order(both))
            )
        self.report(best)
        return best

    def report(self, placed: Arrangement) -> None:
        self.reported, in_plan_order = time.monotonic(), self.start.to_plan_order(placed)
        placed = self.asked.from_plan_order(in_plan_order)
        if self.sorts and not self.problem.counts_changes:
            sorted_again = sorted_once(self.asked, in_plan_order)
            self.keep(min(placed, sorted_again, key=self.rank))
            return
        if self.has_routes or self.sorts:
            self.own = min(self.own, placed, key=self.rank)
        # A plan that costs more may still be better, by sliding less.
        # untranslated: a worker's id
        self.send(reports.FoundArrangement(f"search {self.worker}", in_plan_order))
