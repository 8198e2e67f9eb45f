"""Aims at the routes: prices each bay by the walking that a pick adds, anneals, and repeats."""

import random
import time
from collections.abc import Callable
from itertools import count
from typing import Any

from rackplanner.solver.methods import reports
from rackplanner.solver.methods.greedy.zone import fill_zone
from rackplanner.solver.methods.reports import Referee
from rackplanner.solver.methods.zone_search.prices import Prices
from rackplanner.solver.methods.zone_search.rounds import Search, on_each_core
from rackplanner.solver.methods.zone_search.traffic import Traffic
from rackplanner.solver.problem.arrangements import ENDLESS, Arrangement
from rackplanner.solver.problem.routing import at_prices, bay_prices, true_cost
from rackplanner.solver.problem.start import Start

# Shares of the time that is left. Short rounds settle the prices for a long one.
_SURVEYING, _DEALING, _PRICING = 0.02, 0.1, 0.12
_ANNEALING, _ANNEALING_IN_PLACE = (0.08, 1.0), 0.3
_DESCENTS, _MOVES_A_DESCENT = 2_000, 20_000
_SWEEPS = 100
_SMALL = 200  # products. Many short rounds then do better than a long one.
_CHECKING = 7e-5  # further seconds for each product, as a floor's last plan comes late


def search_floor(start: Start, referee: Referee, send: Callable[[Any], None]) -> None:
    on_each_core(_FloorSearch, start, referee, send)


class _FloorSearch(Search):
    """`floor` is the problem as it was asked, and `start` the one at the prices of this round."""

    def run(self) -> None:
        self.floor, self.chance, problem = self.start, random.Random(self.seed), self.problem
        self.deadline -= _CHECKING * problem.product_count
        # Where products have homes or bands, only annealing can tell what a move would cost.
        self.may_deal = not (len(problem.home) or problem.ordered.any())
        self.own = self.floor.to_build_on(self.referee.arrangement)
        self.survey(_SURVEYING)
        for number in count():
            if self.is_done():
                return
            self.own = min(
                self.own, self.floor.to_build_on(self.referee.arrangement), key=self.rank
            )
            if self.may_deal:
                self.keep(self.dealt(self.own, self.within(_DEALING)))
            self.reprice(number)
            is_short = problem.product_count < _SMALL or not number
            self.round(
                self.packed(self.initial_arrangement(number), number),
                self.first_moves << min(number, 4) if is_short else ENDLESS,
                _ANNEALING[min(number, 1)] if self.may_deal else _ANNEALING_IN_PLACE,
                number,
            )
            if not (number or self.worker):
                self.send(reports.SearchReport(running=True))

    def initial_arrangement(self, number: int) -> Arrangement:
        if not self.may_deal:
            return super().initial_arrangement(number)
        known = self.start.from_plan_order(self.floor.to_plan_order(self.own))
        if number == 1 and not self.problem.has_bins.all():
            fresh = fill_zone(self.start, self.within(0.3), None, self.prices.of_shelves())
            return known if self.lacks_products(fresh) else fresh
        return known

    def reprice(self, number: int) -> None:
        prices = bay_prices(self.floor.problem, self.own)
        if self.problem.product_count < _SMALL and number % 2:  # to leave a local optimum
            prices *= [2 ** self.chance.uniform(-2, 1) for _ in prices]
        self.start = at_prices(self.floor, prices)
        self.problem, self.prices = self.start.problem, Prices(self.start.problem)
        self.prices.settle(_SWEEPS, self.within(_PRICING))

    def rank(self, placed: Arrangement) -> tuple[bool, float]:
        return not self.floor.problem.allows(placed), true_cost(self.floor.problem, placed)

    def dealt(self, placed: Arrangement, is_late: Callable[[], bool]) -> Arrangement:
        descents = _DESCENTS if self.budget is None else self.budget // _MOVES_A_DESCENT
        dealt = Traffic(self.floor.problem, placed).improved(self.chance, descents, is_late)
        return min(placed, dealt, key=self.rank)

    def report(self, placed: Arrangement) -> None:
        self.reported = time.monotonic()
        placed = self.floor.from_plan_order(self.start.to_plan_order(placed))
        if self.may_deal:
            self.keep(self.dealt(placed, lambda: True))
        else:  # a plan that costs more may still be better, by sliding less
            self.own = min(self.own, placed, key=self.rank)
            self.tell(self.floor.to_plan_order(placed))

    def keep(self, placed: Arrangement) -> None:
        """A large plan takes seconds to check, so one that gains next to nothing is not sent."""
        (was_broken, cost), (is_broken, new) = self.rank(self.own), self.rank(placed)
        hair = 2e-9 * self.problem.product_count * cost * (self.problem.product_count > _SMALL)
        if was_broken or (not is_broken and new <= cost - hair):
            self.own = placed
            self.tell(self.floor.to_plan_order(placed))
