"""Finds the best facings for a shelf allocation sequence, inside each category's window of widths.

Inside the windows the shelves do not affect each other, so each is combined on its own.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from itertools import chain
from typing import Any, TypeAlias

import numpy as np

from rackplanner.solver.methods.heuristics.product_allocations import (
    Allocations,
    Enumerator,
    ProductOnShelf,
)
from rackplanner.solver.methods.heuristics.shelf_allocations import Sequence
from rackplanner.solver.methods.heuristics.steering import Limits
from rackplanner.solver.methods.reports import Referee
from rackplanner.solver.problem.grid import Facings, to_rows

Contents: TypeAlias = dict[tuple[int, int], tuple[ProductOnShelf, ...]]  # by category and shelf


class OutOfTimeError(Exception):
    pass


@dataclass(frozen=True)
class ScoredSequence:
    sequence: Sequence
    floors: tuple[int, ...]  # of each category's window
    score: float = -np.inf  # the value, less a price for each width or count that is missed
    facings: Any = None


class Checker:
    def __init__(self, limits: Limits, referee: Referee, found: Callable[[Facings], None]) -> None:
        problem = self.problem = limits.problem
        self.limits, self.referee, self.found = limits, referee, found
        self.enumerator = Enumerator(problem, referee.request.method, limits.per_shelf)
        self.shelves = range(problem.shelf_count)
        self.category: list[int] = problem.category.tolist()
        self.categories = sorted(set(self.category))
        self.price = 0.0  # of each unit of length by which a limit is missed
        self.best_value = -1.0

    def check_time(self) -> None:
        if self.referee.is_late():
            raise OutOfTimeError

    def contents(self, sequence: Sequence) -> Contents:
        found: Contents = {(k, i): () for k in self.categories for i in self.shelves}
        for i, entry in sorted(chain.from_iterable(sequence.values())):
            found[self.category[entry.product], i] += (entry,)
        return found

    def in_window(self, k: int, i: int, contents: Contents, trial: ScoredSequence) -> Allocations:
        """The allocations in the window; or the nearest, at a price that steers towards it."""
        self.check_time()
        entries = contents[k, i]
        allocations = self.enumerator.on_shelf(i, entries, int(self.problem.length[i]))
        least, most = self.limits.window(k, i, trial.floors[k], bool(entries))
        first, end = np.searchsorted(allocations.width, (least, most + 1)).tolist()
        penalty = self.price * self.limits.miscount(len(entries))
        if first < end:
            return allocations.take(slice(first, end), penalty)
        misses = np.maximum(least - allocations.width, allocations.width - most)
        nearest = int(misses.argmin())
        penalty += self.price * int(misses[nearest])
        return allocations.take(slice(nearest, nearest + 1), penalty)

    def best_pair(self, i: int, first: Allocations, rest: Allocations) -> tuple[float, int, int]:
        problem = self.problem
        over = np.maximum(first.width[:, None] + rest.width - problem.length[i], 0)
        if first.load[-1] or rest.load[-1]:
            over += (first.load[:, None] + rest.load > problem.max_load[i]) * int(problem.length[i])
        score = first.value[:, None] + rest.value - self.price * over
        self.enumerator.counts["checked"] += score.size
        a, b = divmod(int(score.argmax()), len(rest))
        return float(score[a, b]), a, b

    def check(self, trial: ScoredSequence) -> ScoredSequence:
        """The best solution of a sequence inside its windows. A valid one goes to the driver."""
        contents = self.contents(trial.sequence)
        facings, score = np.zeros(self.problem.low.shape, np.int64), 0.0
        for i in self.shelves if self.categories else ():
            first, *others = (self.in_window(k, i, contents, trial) for k in self.categories)
            rest = self.enumerator.combined(i, others)
            shelf_score, a, b = self.best_pair(i, first, rest)
            score += shelf_score
            for j, count in (first.facings(a) | rest.facings(b)).items():
                facings[j, i] = count
        score -= self.price * float(self.problem.length.max()) * self.lacking(facings)
        if self.problem.source.allows(to_rows(facings)) and self.limits.accept(facings):
            self.enumerator.counts["solutions"] += 1
            if (value := self.problem.values(facings).sum()) > self.best_value:
                self.best_value = value
                self.found(facings)
        return replace(trial, score=score, facings=facings)

    def lacking(self, facings: Facings) -> int:
        """Required products that are short of shelves, placements too near, and moves too many."""
        short = int(((facings != 0).sum(axis=1) < self.problem.min_shelves).sum())
        if self.problem.source.apart:
            short += int(self.problem.source.too_near(to_rows(facings)).sum())
        return short + max(0, -self.problem.spare_moves(facings))
