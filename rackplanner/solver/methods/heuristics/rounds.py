"""H1 and H2: enumerate inside the steering parameters, then steer again, as an expert would."""

import random
import sys
from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np

from rackplanner.solver.methods import reports
from rackplanner.solver.methods.heuristics.categories import CategoryEnumeration, Surroundings
from rackplanner.solver.methods.heuristics.checking import Checker, OutOfTimeError, ScoredSequence
from rackplanner.solver.methods.heuristics.shelf_allocations import ShelfAllocations
from rackplanner.solver.methods.heuristics.steering import Limits
from rackplanner.solver.methods.reports import Referee
from rackplanner.solver.problem.grid import Facings, to_facings, to_rows
from rackplanner.solver.problem.start import Start

_FRUITLESS_ROUNDS = 40
_LENIENT = 0.5, 1.5  # the price of a miss, in the usual worth of a length
_SETBACK = 0.01  # how far below the best a round may end and still be built on


def run_heuristic(start: Start, referee: Referee, send: Callable[[Any], None]) -> None:
    def found(facings: Facings) -> None:
        send(reports.FoundArrangement("heuristic", start.to_plan_order(to_rows(facings))))
        send(reports.AllocationCounts(dict(checker.enumerator.counts)))

    checker = Checker(Limits(referee.request, start.grid), referee, found)
    try:
        _Rounds(start, referee, checker).run()
    except OutOfTimeError:
        pass
    finally:
        send(reports.AllocationCounts(dict(checker.enumerator.counts)))


class _Rounds:
    def __init__(self, start: Start, referee: Referee, checker: Checker) -> None:
        problem = self.problem = start.grid
        self.referee, self.checker, self.longest = referee, checker, int(problem.length.max())
        self.chance = random.Random(referee.request.seed)
        self.shelf_allocations = ShelfAllocations(problem, self.chance)
        self.leaders: dict[int, list[int]] = {k: [] for k in checker.categories}
        for group in problem.groups:
            self.leaders[checker.category[group[0]]].append(group[0])
        densest = float((problem.value / problem.along.min(axis=1)).max(initial=0) + 1e-6)
        self.strict_price = 1e3 * densest
        self.start = to_facings(start.problem, start.to_build_on(referee.arrangement))

    def run(self) -> None:
        problem = self.problem
        widest = problem.band_widths(self.start).max(axis=1)
        floors = tuple(np.maximum(0, widest - problem.spread).tolist())
        trial = ScoredSequence(self.shelf_allocations.of_facings(self.start), floors)
        best = present = self.settle(trial, self.strict_price)
        worth = problem.values(best.facings).sum() / problem.length.sum()
        fruitless = 0
        for _ in range(1, self.referee.request.iterations or sys.maxsize):
            if fruitless >= _FRUITLESS_ROUNDS:
                return
            # For a while a miss costs little, which lets products trade places on a full rack.
            trial = self.steered_elsewhere(present)
            trial = self.sweep(trial, (worth + 1e-6) * self.chance.uniform(*_LENIENT))
            trial = self.settle(trial, self.strict_price)
            fruitless = 0 if trial.score > best.score else fruitless + 1
            best = max(trial, best, key=_score)
            if trial.score >= min(present.score, best.score - _SETBACK * abs(best.score)):
                present = trial

    def sweep(self, trial: ScoredSequence, price: float) -> ScoredSequence:
        if price != self.checker.price or trial.score == -np.inf:
            self.checker.price = price
            trial = self.checker.check(trial)
        for k in self.chance.sample(list(self.leaders), len(self.leaders)):
            trial = self.best_sequence(trial, k)
        return trial

    def settle(self, trial: ScoredSequence, price: float) -> ScoredSequence:
        trial = self.sweep(trial, price)
        while (again := self.sweep(trial, price)).score > trial.score:
            trial = again
        return trial

    def best_sequence(self, trial: ScoredSequence, k: int) -> ScoredSequence:
        """Enumerates the category's sequences, in its windows and in some that are shifted."""
        checker, allocations = self.checker, self.shelf_allocations
        windows, shelves = self.nearby_windows(trial, k)
        leaders = self.chance.sample(self.leaders[k], len(self.leaders[k]))
        # A cluster that reaches into another category is scored only in part, so it varies seldom.
        groups = [
            group
            for group in map(allocations.groups.__getitem__, leaders)
            if all(checker.category[j] == k for j in group) or self.chance.random() < 0.3
        ]
        choices = ((g, allocations.stances(g[0], trial.sequence, trial.facings)) for g in groups)
        enumeration = CategoryEnumeration(checker, k, shelves)
        spare_moves = self.problem.spare_moves(trial.facings)
        kept = enumeration.best(trial.sequence, choices, allocations.moves_in, spare_moves)
        best = trial
        for found in kept[:2]:
            floors = windows[found.scores.argmax()]
            checked = checker.check(ScoredSequence(trial.sequence | found.change, floors))
            best = max(checked, best, key=_score)
        return best

    def nearby_windows(
        self, trial: ScoredSequence, k: int
    ) -> tuple[list[tuple[int, ...]], list[Surroundings]]:
        """The category trades some width with one other, and moves a little on its own."""
        checker, others = self.checker, [o for o in self.leaders if o != k]
        contents, other = checker.contents(trial.sequence), self.chance.choice(others or [k])
        stride = self.stride(other)
        trades = [self.shifted(trial, k, other, n * stride) for n in (0, 1, -1)]
        nudges = (0, self.stride(k), -self.stride(k)) if self.problem.banded[k] else (0,)
        windows = [self.shifted(trade, k, k, nudge).floors for trade in trades for nudge in nudges]
        floors, shelves = [window[k] for window in windows], []
        for i in checker.shelves:
            fixed = [checker.in_window(o, i, contents, trial) for o in others if o != other]
            fixed = [checker.enumerator.combined(i, fixed)] if fixed else []
            rests = []
            for trade in trades:
                traded = [checker.in_window(o, i, contents, trade) for o in {other} - {k}]
                rests += [checker.enumerator.combined(i, fixed + traded)] * len(nudges)
            shelves.append(Surroundings(checker, k, i, floors, rests))
        return windows, shelves

    def stride(self, k: int) -> int:
        usual = max(min(int(self.problem.spread[k]), self.longest // 10), self.longest / 100)
        return max(1, int(usual * self.chance.uniform(0.05, 0.8)))

    def shifted(self, trial: ScoredSequence, k: int, other: int, step: int) -> ScoredSequence:
        floors = list(trial.floors)
        floors[other] = max(0, floors[other] - step)
        floors[k] = max(0, trial.floors[k] + step)
        return replace(trial, floors=tuple(floors))

    def steered_elsewhere(self, trial: ScoredSequence) -> ScoredSequence:
        """Other windows, or other shelves for a few products."""
        if self.leaders and self.chance.random() < 0.5:
            k, other = self.chance.choices(list(self.leaders), k=2)
            reach = self.longest / len(self.leaders) * self.chance.choice((0.1, 0.3, 0.6))
            return self.shifted(trial, k, other, int(self.chance.uniform(-reach, reach)))
        for leaders in self.chance.sample(list(self.leaders.values()), min(2, len(self.leaders))):
            for leader in self.chance.sample(leaders, min(2, len(leaders))):
                stances = self.shelf_allocations.stances(leader, trial.sequence, trial.facings)
                sequence = trial.sequence | {leader: self.chance.choice(stances)}
                trial = replace(trial, sequence=sequence)
        return trial


def _score(trial: ScoredSequence) -> float:
    return trial.score
