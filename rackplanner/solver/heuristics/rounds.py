"""H1 and H2: enumerate inside the steering parameters, then steer again as the paper's expert does.

Each category has a window of widths. Inside the windows the shelves do not affect each other, so
each shelf's allocations are combined across the categories on their own.
"""

import random
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import reduce
from itertools import count
from typing import Any

import numpy as np

from rackplanner.solver import messages
from rackplanner.solver.board import Board
from rackplanner.solver.footing import Footing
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
        self.price = 1e3 * float((problem.value / problem.along.min(axis=1)).max(initial=0) + 1e-6)
        self.best_value = -1.0
        start = problem.from_plan_order(board.layout)
        self.start = start if problem.allows(start, closest=True) else footing.start

    def run(self) -> None:
        widest = self.problem.band_widths(self.start).max(axis=1)
        floors = tuple(np.maximum(0, widest - self.problem.spread).tolist())
        best = self.settle(self.check(_Trial(self.shelf_allocations.of_layout(self.start), floors)))
        fruitless = 0
        for number in count(1):
            if fruitless >= _FRUITLESS_ROUNDS or number >= (
                self.board.request.iterations or np.inf
            ):
                return
            trial = self.settle(self.check(self.steered_elsewhere(best)))
            fruitless = 0 if trial.score > best.score else fruitless + 1
            best = trial if trial.score >= best.score else best

    def settle(self, trial: _Trial) -> _Trial:
        while True:
            before = trial.score
            for k in self.chance.sample(list(self.leaders), len(self.leaders)):
                trial = self.best_sequence(trial, k)
            trial = self.best_windows(trial)
            if trial.score <= before:
                return trial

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
        if self.board.is_late():
            raise _OutOfTimeError
        allocations = self.enumerator.on_shelf(i, entries)
        least, most = self.limits.window(k, i, floor, bool(entries))
        first, end = np.searchsorted(allocations.width, (least, most + 1)).tolist()
        penalty = self.price * self.limits.miscount(len(entries))
        if first < end:
            return allocations.take(slice(first, end), penalty)
        misses = np.maximum(least - allocations.width, allocations.width - most)
        row = int(misses.argmin())
        return allocations.take(slice(row, row + 1), penalty + self.price * int(misses[row]))

    def combined(self, i: int, parts: list[Allocations]) -> Allocations:
        most = self.limits.per_shelf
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
        """Checks the category's shelf allocation sequences against the other categories."""
        contents = self.contents(trial.sequence)
        rests = [
            self.combined(
                i,
                [
                    self.in_window(o, i, contents[o, i], trial.floors[o])
                    for o in self.leaders
                    if o != k
                ],
            )
            for i in self.shelves
        ]
        scores: dict[tuple[int, frozenset[Entry]], float] = {}

        def score(i: int, entries: frozenset[Entry]) -> float:
            if (i, entries) not in scores:
                own = self.in_window(k, i, tuple(sorted(entries)), trial.floors[k])
                scores[i, entries] = self.best_pair(i, own, rests[i])[0]
            return scores[i, entries]

        present = [frozenset(contents[k, i]) for i in self.shelves]
        ranked = []
        for change in self.shelf_allocations.around(
            trial.sequence, self.leaders[k], trial.layout, self.limits.per_category
        ):
            changed: dict[int, set[Entry]] = {}
            gain = 0.0
            for leader, stance in change.items():
                for i, entry in trial.sequence[leader]:
                    changed.setdefault(i, set(present[i])).discard(entry)
                for i, entry in stance:
                    if self.category[entry.product] == k:
                        changed.setdefault(i, set(present[i])).add(entry)
                if stance and not trial.sequence[leader] and self.problem.min_shelves[leader]:
                    gain += self.price * float(self.problem.length.max())
            gain += sum(
                score(i, frozenset(entries)) - score(i, present[i])
                for i, entries in changed.items()
            )
            if gain > 1e-9:
                ranked.append((gain, change))
        # Changes to different products often add up, so the next best few are tried on top.
        for _, change in sorted(ranked, key=lambda pair: -pair[0])[:6]:
            trial = max(
                trial, self.check(replace(trial, sequence=trial.sequence | change)), key=_score
            )
        return trial

    def best_windows(self, trial: _Trial) -> _Trial:
        banded = [k for k in self.leaders if self.problem.banded[k]]
        for k in banded:
            other = self.chance.choice(banded)
            for direction in 1, -1:
                step = max(1, int(self.problem.spread[k] * self.chance.uniform(0.05, 0.6)))
                while True:
                    moved = self.check(self.shifted(trial, k, other, direction * step))
                    if moved.score <= trial.score:
                        break
                    trial, step = moved, step * 2
        return trial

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
            changes = list(
                self.shelf_allocations.around(trial.sequence, leaders, trial.layout, 200)
            )
            for change in self.chance.choices(changes, k=2):
                trial = replace(trial, sequence=trial.sequence | change)
        return trial


def _score(trial: _Trial) -> float:
    return trial.score
