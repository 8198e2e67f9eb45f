"""Runs the annealer in growing rounds, so that a good plan comes early and a better one late."""

import time
from collections.abc import Callable
from itertools import count
from typing import Any

from rackplanner.solver.methods import reports
from rackplanner.solver.methods.rack_search.annealer import RackRound
from rackplanner.solver.methods.rack_search.kernel import KERNEL, anneal, set_out
from rackplanner.solver.problem.grid import Facings, to_facings, to_rows
from rackplanner.solver.problem.start import Start

_MOVES_A_CALL = 20_000  # a few milliseconds, so that Stop is heard
_FIRST_ROUND = 150_000
_GROWTH = 4
_HEATS = (1.3, 1.0, 2.5, 0.6)
_SMALL = 50  # products
_MOVES_A_PRODUCT = 1_000  # times the count of products again: longer rounds gain less than restarts


def search_rack(start: Start, referee: reports.Referee, send: Callable[[Any], None]) -> None:
    KERNEL.load()
    if start.grid.high.any():
        _RackSearch(start, referee, send).run()


class _RackSearch:
    def __init__(self, start: Start, referee: reports.Referee, send: Callable[[Any], None]) -> None:
        self.start, self.referee, self.send = start, referee, send
        self.budget = referee.request.iterations
        self.facings = self.best_known()
        self.speed = 0.0  # moves a second
        self.pause = 0.05 + len(self.facings) / 10_000  # between reports, which must be checked
        self.reported = 0.0

    def best_known(self) -> Facings:
        return to_facings(self.start.problem, self.start.to_build_on(self.referee.arrangement))

    def run(self) -> None:
        products = len(self.facings)
        moves = max(_FIRST_ROUND, 100 * products)
        longest = max(moves, _MOVES_A_PRODUCT * products**2)
        for number in count():
            if self.referee.is_late() or (self.budget is not None and self.budget <= 0):
                return
            left = self.referee.deadline - time.monotonic()
            if self.budget is not None:
                moves = self.budget if moves * 3 > self.budget else moves
                self.budget -= moves
            elif number:
                # The last round takes all the time left, rather than be cut off while hot.
                moves = int(self.speed * left) + 1 if moves * 2.5 > self.speed * left > 0 else moves
                self.facings = self.facings if self.referee.has_errors else self.best_known()
            seed = self.referee.request.seed * 1_000_003 + 2 * number
            if self.start.problem.lacks_products(to_rows(self.facings), self.referee.infeasible):
                self.round(seed + 1, moves // 2, left / 2, packing=True)
                self.round(seed, moves // 2, self.referee.deadline - time.monotonic())
            else:
                self.round(seed, moves, left)
            if not number:
                self.send(reports.SearchReport(running=True))
            # On a large rack, only a long round is better than the first.
            moves = min(longest, moves * _GROWTH ** (1 if products <= _SMALL else 2))

    def round(self, seed: int, moves: int, seconds: float, packing: bool = False) -> None:
        started = time.monotonic()
        run = RackRound(self.start.grid, self.facings, seed, packing, self.referee.infeasible)
        KERNEL.bound(set_out, run.state)()
        cool = KERNEL.bound(anneal, run.state)
        # A small rack has many rounds, and a hotter one now and then leaves a deep rut.
        heat = _HEATS[seed // 2 % len(_HEATS)] if len(self.facings) <= _SMALL else 1.0
        done, progress, reported = 0, 0.0, run.rank
        while progress < 1 and not self.referee.over.is_set():
            sweep, temperature, slack = run.climate(progress, heat, moves)
            sweeps = max(1, min(_MOVES_A_CALL, moves // 50) // sweep)
            cool(sweeps, sweep, temperature, slack)
            done += sweeps * sweep
            now = time.monotonic()
            progress = done / max(1, moves)
            if self.budget is None:
                progress = max(progress, (now - started) / max(1e-3, seconds - 0.02))
            if packing and not run.rank[0]:
                break
            if run.rank < reported and now > self.reported + self.pause:
                reported = run.rank
                self.report(run.best())
        self.speed = done / max(1e-6, time.monotonic() - started)
        self.facings = run.best()
        self.report(self.facings)

    def report(self, facings: Facings) -> None:
        self.reported = time.monotonic()
        self.send(reports.FoundArrangement("search", self.start.to_plan_order(to_rows(facings))))
