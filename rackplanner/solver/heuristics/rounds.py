"""H1 and H2: enumerate inside the steering parameters, then steer again as the paper's expert does.

Each category has a window of widths. Inside the windows the shelves do not affect each other, so
each shelf's allocations are combined across the categories on their own.
"""

import random
import sys
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import reduce
from typing import Any

import numpy as np

from rackplanner.solver import messages
from rackplanner.solver.board import Board
from rackplanner.solver.footing import Footing
from rackplanner.solver.heuristics.categories import CategoryEnumeration, surroundings
from rackplanner.solver.heuristics.product_allocations import (
    NOTHING,
    Allocations,
    Entry,
    Enumerator,
)
from rackplanner.solver.heuristics.shelf_allocations import Sequence, ShelfAllocations
from rackplanner.solver.heuristics.steering import Limits, limits_of
from rackplanner.solver.problem import Facings

_FRUITLESS_ROUNDS = 40
_LENIENT = 0.5, 1.5  # the price of a miss, in the usual worth of a length
_SETBACK = 0.01  # how far below the best a round may end and still be built on


class _OutOfTimeError(Exception):
    pass


@dataclass(frozen=True)
class _Trial:
    sequence: Sequence
    floors: tuple[int, ...]  # of each category's window
    score: float = -np.inf  # the value, less a price for each width or count that is missed
    layout: Any = None


def run_heuristic(footing: Footing, board: Board, send: Callable[[Any], None]) -> None:
    heuristic = _Heuristic(footing, board, send)
    try:
        heuristic.run()
    except _OutOfTimeError:
        pass
    finally:
        send(messages.Counts(dict(heuristic.enumerator.counts)))


class _Heuristic:
    def __init__(self, footing: Footing, board: Board, send: Callable[[Any], None]) -> None:
        problem = self.problem = footing.problem
        self.board, self.send = board, send
        self.limits: Limits = limits_of(board.request, problem)
        self.chance = random.Random(board.request.seed)
        self.enumerator = Enumerator(problem, board.request.method, self.limits.per_shelf)
        self.shelf_allocations = ShelfAllocations(problem, self.chance)
        self.shelves = range(problem.shelf_count)
        self.category: list[int] = problem.category.tolist()
        self.leaders: dict[int, list[int]] = {k: [] for k in sorted(set(self.category))}
        for group in problem.groups:
            self.leaders[self.category[group[0]]].append(group[0])
        densest = float((problem.value / problem.along.min(axis=1)).max(initial=0) + 1e-6)
        self.price = self.strict_price = 1e3 * densest
        self.best_value = -1.0
        start = problem.from_plan_order(board.layout)
        self.start = start if problem.allows(start, closest=True) else footing.start

    def run(self) -> None:
        problem = self.problem
        widest = problem.band_widths(self.start).max(axis=1)
        floors = tuple(np.maximum(0, widest - problem.spread).tolist())
        trial = _Trial(self.shelf_allocations.of_layout(self.start), floors)
        best = present = self.settle(trial, self.strict_price)
        worth = (
            float(problem.value @ abs(best.layout).sum(axis=1).astype(float)) / problem.length.sum()
        )
        fruitless = 0
        for _ in range(1, self.board.request.iterations or sys.maxsize):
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

    def sweep(self, trial: _Trial, price: float) -> _Trial:
        if price != self.price or trial.score == -np.inf:
            self.price = price
            trial = self.check(trial)
        for k in self.chance.sample(list(self.leaders), len(self.leaders)):
            trial = self.best_sequence(trial, k)
        return trial

    def settle(self, trial: _Trial, price: float) -> _Trial:
        trial = self.sweep(trial, price)
        while (again := self.sweep(trial, price)).score > trial.score:
            trial = again
        return trial

    def check_time(self) -> None:
        if self.board.is_late():
            raise _OutOfTimeError

    def contents(self, sequence: Sequence) -> dict[tuple[int, int], tuple[Entry, ...]]:
        found: dict[tuple[int, int], list[Entry]] = {
            (k, i): [] for k in self.leaders for i in self.shelves
        }
        for stance in sequence.values():
            for i, entry in stance:
                found[self.category[entry.product], i].append(entry)
        return {key: tuple(sorted(entries)) for key, entries in found.items()}

    def in_window(self, k: int, i: int, entries: tuple[Entry, ...], floor: int) -> Allocations:
        """With none inside, the nearest, at a price that leads the steering towards a solution."""
        self.check_time()
        allocations = self.enumerator.on_shelf(i, entries, int(self.problem.length[i]))
        least, most = self.limits.window(k, i, floor, bool(entries))
        first, end = np.searchsorted(allocations.width, (least, most + 1)).tolist()
        penalty = self.price * self.limits.miscount(len(entries))
        if first < end:
            return allocations.take(slice(first, end), penalty)
        misses = np.maximum(least - allocations.width, allocations.width - most)
        row = int(misses.argmin())
        return allocations.take(slice(row, row + 1), penalty + self.price * int(misses[row]))

    def combined(self, i: int, parts: list[Allocations]) -> Allocations:
        most = int(self.problem.length[i])
        return (
            reduce(lambda a, b: self.enumerator.combine(i, a, b, most), parts[1:], parts[0])
            if parts
            else NOTHING
        )

    def best_pair(self, i: int, own: Allocations, rest: Allocations) -> tuple[float, int, int]:
        problem = self.problem
        over = np.maximum(own.width[:, None] + rest.width - problem.length[i], 0)
        if own.load[-1] or rest.load[-1]:
            over += (own.load[:, None] + rest.load > problem.max_load[i]) * int(problem.length[i])
        score = own.value[:, None] + rest.value - self.price * over
        self.enumerator.counts["checked"] += score.size
        a, b = divmod(int(score.argmax()), len(rest))
        return float(score[a, b]), a, b

    def check(self, trial: _Trial) -> _Trial:
        """The best solution of a sequence inside its windows. A valid one goes to the driver."""
        contents = self.contents(trial.sequence)
        layout, score = np.zeros(self.start.shape, np.int64), 0.0
        for i in self.shelves if self.leaders else ():
            own, *others = (
                self.in_window(k, i, contents[k, i], trial.floors[k]) for k in self.leaders
            )
            rest = self.combined(i, others)
            shelf_score, a, b = self.best_pair(i, own, rest)
            score += shelf_score
            for j, facings in (own.facings(a) | rest.facings(b)).items():
                layout[j, i] = facings
        score -= self.price * float(self.problem.length.max()) * self.lacking(layout)
        if self.problem.allows(layout) and self.limits.accept(layout):
            self.enumerator.counts["solutions"] += 1
            if (value := self.problem.value_of(layout)) > self.best_value:
                self.best_value = value
                self.send(messages.Found("heuristic", self.problem.to_plan_order(layout)))
                self.send(messages.Counts(dict(self.enumerator.counts)))
        return replace(trial, score=score, layout=layout)

    def lacking(self, layout: Facings) -> int:
        """Required products that are short of shelves, and moves beyond the limit."""
        short = int(((layout != 0).sum(axis=1) < self.problem.min_shelves).sum())
        return short + max(0, self.problem.moves_of(layout) - (self.problem.max_moves or 0))

    def best_sequence(self, trial: _Trial, k: int) -> _Trial:
        """Enumerates the category's sequences, in its windows and in some that are shifted."""
        problem, allocations = self.problem, self.shelf_allocations
        contents, others = self.contents(trial.sequence), [o for o in self.leaders if o != k]
        other = self.chance.choice(others or [k])
        stride = self.stride(other)
        bases = [self.shifted(trial, k, other, n * stride) for n in (0, 1, -1)]
        nudges = (0, self.stride(k), -self.stride(k)) if problem.banded[k] else (0,)
        windows = [self.shifted(base, k, k, nudge).floors for base in bases for nudge in nudges]
        shelves = []
        for i in self.shelves:
            fixed = [
                self.in_window(o, i, contents[o, i], trial.floors[o]) for o in others if o != other
            ]
            rests = [self.combined(i, fixed)] * len(bases)
            if other != k:
                rests = [
                    self.combined(
                        i,
                        [rests[0]] * bool(fixed)
                        + [self.in_window(other, i, contents[other, i], base.floors[other])],
                    )
                    for base in bases
                ]
            rests = [rest for rest in rests for _ in nudges]
            shelves.append(
                surroundings(self.limits, k, i, [w[k] for w in windows], rests, self.price)
            )
        # A cluster that reaches into another category is scored only in part, so it varies seldom.
        groups = [
            allocations.groups[leader]
            for leader in self.chance.sample(self.leaders[k], len(self.leaders[k]))
        ]
        groups = [
            g for g in groups if all(self.category[j] == k for j in g) or self.chance.random() < 0.3
        ]
        choices = ((g, allocations.stances(g[0], trial.sequence, trial.layout)) for g in groups)
        enumeration = CategoryEnumeration(
            k, self.limits, self.enumerator, shelves, self.price, self.check_time
        )
        spare_moves = (problem.max_moves or 0) - problem.moves_of(trial.layout)
        best = trial
        for found in enumeration.best(trial.sequence, choices, allocations.moves_in, spare_moves)[
            :2
        ]:
            checked = self.check(_Trial(trial.sequence | found.change, windows[found.windows]))
            best = max(checked, best, key=_score)
        return best

    def stride(self, k: int) -> int:
        usual = min(int(self.problem.spread[k]), self.problem.length.max() // 10)
        return max(
            1, int(max(usual, self.problem.length.max() / 100) * self.chance.uniform(0.05, 0.8))
        )

    def shifted(self, trial: _Trial, k: int, other: int, step: int) -> _Trial:
        floors = list(trial.floors)
        floors[other] = max(0, floors[other] - step)
        floors[k] = max(0, trial.floors[k] + step)
        return replace(trial, floors=tuple(floors))

    def steered_elsewhere(self, trial: _Trial) -> _Trial:
        """Other windows, or other shelves for a few products."""
        if self.leaders and self.chance.random() < 0.5:
            k, other = self.chance.choices(list(self.leaders), k=2)
            reach = (
                self.problem.length.max() / len(self.leaders) * self.chance.choice((0.1, 0.3, 0.6))
            )
            return self.shifted(trial, k, other, int(self.chance.uniform(-reach, reach)))
        for leaders in self.chance.sample(list(self.leaders.values()), min(2, len(self.leaders))):
            for leader in self.chance.sample(leaders, min(2, len(leaders))):
                stances = self.shelf_allocations.stances(leader, trial.sequence, trial.layout)
                trial = replace(
                    trial, sequence=trial.sequence | {leader: self.chance.choice(stances)}
                )
        return trial


def _score(trial: _Trial) -> float:
    return trial.score
