"""Enumerates one category's shelf allocation sequences, a product at a time, keeping the best."""

from collections.abc import Callable, Iterable
from typing import NamedTuple

import numpy as np

from rackplanner.solver.methods.heuristics.checking import Checker
from rackplanner.solver.methods.heuristics.product_allocations import Allocations, ProductOnShelf
from rackplanner.solver.methods.heuristics.shelf_allocations import Sequence, Stance
from rackplanner.solver.problem.arrangements import Floats, Ints

_MOST_WIDTHS = 4_000  # on a longer shelf, widths are ranked in steps


class Surroundings:
    """What the other categories are worth beside each width of this one, for several windows."""

    def __init__(
        self, checker: Checker, k: int, i: int, floors: list[int], rests: list[Allocations]
    ) -> None:
        limits, length = checker.limits, int(checker.problem.length[i])
        self.step = 1 + length // _MOST_WIDTHS
        widths: Ints = np.arange(length // self.step + 2) * self.step
        worth, widest = [], 0
        for floor, rest in zip(floors, rests, strict=True):
            fitting = np.searchsorted(rest.width, length - widths, side="right") - 1
            over = np.maximum(0, widths + rest.width[0] - length)
            least, most = limits.window(k, i, floor, True)
            misses = np.maximum(0, np.maximum(least - widths, widths - most))
            misses[0] = limits.window(k, i, floor, False)[0]
            best = np.maximum.accumulate(rest.value)[fitting.clip(0)]
            worth.append(best - checker.price * (over + misses))
            widest = max(widest, min(most, length - int(rest.width[0])))
        self.worth: Floats = np.array(worth)  # by choice of windows, and width
        coarse = 1 + length // 16  # so that allocations made for one window serve the next
        self.widest = min(length, (widest // coarse + 1) * coarse)  # worth enumerating
        self.spare_load = int(checker.problem.max_load[i] - min(rest.load.min() for rest in rests))


class Candidate(NamedTuple):
    scores: Floats  # by choice of windows
    change: Sequence
    contents: tuple[tuple[ProductOnShelf, ...], ...]  # by shelf
    moves: int


class CategoryEnumeration:
    def __init__(self, checker: Checker, k: int, shelves: list[Surroundings]) -> None:
        self.checker, self.limits, self.k, self.shelves = checker, checker.limits, k, shelves
        self._known: dict[tuple[int, frozenset[ProductOnShelf]], Floats] = {}
        self._breach = checker.price * float(checker.problem.length.max())

    def _scores(self, i: int, entries: tuple[ProductOnShelf, ...]) -> Floats:
        key = i, frozenset(entries)
        if key not in self._known:
            self.checker.check_time()
            shelf = self.shelves[i]
            allocations = self.checker.enumerator.on_shelf(i, entries, shelf.widest)
            columns = np.minimum(-(-allocations.width // shelf.step), shelf.worth.shape[1] - 1)
            beyond = np.maximum(0, allocations.width - columns * shelf.step)
            missed = beyond + self.limits.miscount(len(entries))
            is_too_heavy = allocations.load > shelf.spare_load
            value = allocations.value - self.checker.price * missed - self._breach * is_too_heavy
            self.checker.enumerator.counts["checked"] += len(allocations)
            self._known[key] = (shelf.worth[:, columns] + value).max(axis=1)
        return self._known[key]

    def _on_shelves(self, stance: Stance) -> dict[int, tuple[ProductOnShelf, ...]]:
        problem, found = self.limits.problem, dict[int, tuple[ProductOnShelf, ...]]()
        for i, (j, turn, most) in stance:
            if problem.category[j] == self.k:
                fitting = max(problem.low[j, i], self.shelves[i].widest // problem.along[j, turn])
                found[i] = (*found.get(i, ()), ProductOnShelf(j, turn, int(min(most, fitting))))
        return found

    def best(
        self,
        sequence: Sequence,
        choices: Iterable[tuple[list[int], list[Stance]]],
        moves_in: Callable[[list[int], Stance], int],
        spare_moves: int,
    ) -> list[Candidate]:
        """The best changes to `sequence` that take no more than the spare moves.

        `choices` gives each group of products with the stances to try for it.
        """
        standing = [self._on_shelves(stance) for stance in sequence.values()]
        contents = tuple(
            tuple(e for shelves in standing for e in shelves.get(i, ()))
            for i in range(len(self.shelves))
        )
        scores = np.sum([self._scores(i, entries) for i, entries in enumerate(contents)], axis=0)
        kept = [Candidate(scores, {}, contents, 0)]
        for group, stances in choices:
            now, is_required = sequence[group[0]], self.limits.problem.min_shelves[group].any()
            options = [
                (s, self._on_shelves(s), moves_in(group, s) - moves_in(group, now)) for s in stances
            ]
            found: dict[object, Candidate] = {}
            for parent in kept:
                rest = [
                    tuple(e for e in entries if e.product not in group)
                    for entries in parent.contents
                ]
                bare = [self._scores(i, entries) for i, entries in enumerate(rest)]
                base = parent.scores + sum(
                    bare[i] - self._scores(i, parent.contents[i]) for i in range(len(rest))
                )
                for stance, added, moves in options:
                    if parent.moves + moves > max(0, spare_moves):
                        continue
                    filled = list(rest)
                    scores = base + self._breach * is_required * (bool(stance) - bool(now))
                    for i, entries in added.items():
                        filled[i] += entries
                        scores = scores + self._scores(i, filled[i]) - bare[i]
                    change = parent.change | {group[0]: stance}
                    # Sequences that score alike are nearly always the same but for unused supply.
                    alike = round(scores[scores.argmax()], 6), tuple(added)
                    found[alike] = Candidate(scores, change, tuple(filled), parent.moves + moves)
            best_first = sorted(found.values(), key=lambda candidate: -candidate.scores.max())
            kept = best_first[: self.limits.per_category] or kept
        return kept
