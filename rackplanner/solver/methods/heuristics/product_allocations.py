"""Product allocations: the ways to give facings to the products on one shelf."""

from dataclasses import dataclass
from functools import reduce
from typing import NamedTuple

import numpy as np

from rackplanner.solver.problem.arrangements import Floats, Ints
from rackplanner.solver.problem.grid import ProblemGrid

_MOST_FACING_CHOICES = 60
_MOST_REMEMBERED = 3_000_000  # allocations, of 40 bytes each
_MOST_PAIRS = 1_000_000


class ProductOnShelf(NamedTuple):
    """A product on a shelf, with the most facings that its share of the supply allows."""

    product: int
    turn: int
    most: int


@dataclass(frozen=True, slots=True, eq=False)
class Allocations:
    """Allocations in order of width. Each joins one of `left` and `right`, or is one product's."""

    width: Ints
    value: Floats
    load: Ints
    left: "Allocations | None" = None
    right: "Allocations | None" = None
    pair: Ints | None = None  # left's index × len(right) + right's; or a product's signed facings
    product: int = -1

    def __len__(self) -> int:
        return len(self.width)

    def take(self, placed: Ints | slice, penalty: float = 0) -> "Allocations":
        pair = None if self.pair is None else self.pair[placed]
        value = self.value[placed] - penalty
        return Allocations(
            self.width[placed], value, self.load[placed], self.left, self.right, pair, self.product
        )

    def facings(self, index: int) -> dict[int, int]:
        found, waiting = {}, [(self, index)]
        while waiting:
            part, index = waiting.pop()
            if part.pair is None:
                continue
            if part.left is None or part.right is None:
                found[part.product] = int(part.pair[index])
            else:
                in_left, in_right = divmod(int(part.pair[index]), len(part.right))
                waiting += (part.left, in_left), (part.right, in_right)
        return found


NOTHING = Allocations(np.zeros(1, np.int64), np.zeros(1), np.zeros(1, np.int64))


def _first_of_each(keys: Ints | Floats, preference: Ints | Floats) -> Ints:
    """For each key, the last index with the lowest preference, however a sort breaks ties."""
    different, group = np.unique(keys, return_inverse=True)
    lowest, chosen = np.full(len(different), preference.max()), np.zeros(len(different), np.int64)
    np.minimum.at(lowest, group, preference)
    best = np.flatnonzero(preference == lowest[group])
    np.maximum.at(chosen, group[best], best)
    return chosen


def narrowest_for_each_value(width: Ints, value: Floats) -> Ints:
    """H1's grouping rule."""
    return _first_of_each(value, width)


def most_valuable_for_each_width(width: Ints, value: Floats) -> Ints:
    """H2's grouping rule."""
    return _first_of_each(width, -value)


GROUPING = {"h1": narrowest_for_each_value, "h2": most_valuable_for_each_width}


class Enumerator:
    """Builds allocations one product at a time, grouping as it goes, and counts its work."""

    def __init__(self, problem: ProblemGrid, method: str, per_shelf: int) -> None:
        self.problem, self.grouping, self.per_shelf = problem, GROUPING[method], per_shelf
        self.counts = {"generated": 0, "kept": 0, "checked": 0, "solutions": 0}
        self._known: dict[tuple[int, int, Allocations, ProductOnShelf], Allocations] = {}
        self._remembered = 0

    def on_shelf(self, i: int, entries: tuple[ProductOnShelf, ...], widest: int) -> Allocations:
        if self._remembered > _MOST_REMEMBERED:
            self._known, self._remembered = {}, 0
        allocations = NOTHING
        for entry in entries:
            key = i, widest, allocations, entry
            if key not in self._known:
                self._known[key] = self.combine(i, allocations, self._of_one(i, entry), widest)
                self._remembered += len(self._known[key]) + 50
            allocations = self._known[key]
        return allocations

    def _of_one(self, i: int, entry: ProductOnShelf) -> Allocations:
        problem, (j, turn, most) = self.problem, entry
        facings = np.arange(problem.low[j, i], most + 1)
        if len(facings) > _MOST_FACING_CHOICES:
            facings = facings[np.linspace(0, len(facings) - 1, _MOST_FACING_CHOICES).astype(int)]
        return Allocations(
            width=facings * problem.along[j, turn],
            value=facings * float(problem.value[j]),
            load=facings * problem.load[j, i, turn],
            pair=facings * (1 - 2 * turn),
            product=j,
        )

    def combined(self, i: int, parts: list[Allocations]) -> Allocations:
        length = int(self.problem.length[i])
        return reduce(lambda a, b: self.combine(i, a, b, length), parts) if parts else NOTHING

    def combine(self, i: int, left: Allocations, right: Allocations, widest: int) -> Allocations:
        """The pairs that fit the width and load, grouped. If none fits, the narrowest alone."""
        if len(left) * len(right) > _MOST_PAIRS:
            most = max(1, _MOST_PAIRS // len(right))
            left = left.take(_by_profit_ratio(left.width, left.value, most))
        width = (left.width[:, None] + right.width).ravel()
        load = (left.load[:, None] + right.load).ravel()
        placed = np.flatnonzero((width <= widest) & (load <= self.problem.max_load[i]))
        placed = placed if len(placed) else np.zeros(1, np.int64)
        value = (left.value[:, None] + right.value).ravel()
        placed = placed[self.grouping(width[placed], value[placed])]
        self.counts["generated"] += len(width)
        self.counts["kept"] += len(placed)
        placed = placed[_by_profit_ratio(width[placed], value[placed], self.per_shelf)]
        return Allocations(width[placed], value[placed], load[placed], left, right, placed)


def _by_profit_ratio(width: Ints, value: Floats, most: int) -> Ints:
    """At most `most` allocations, by width: the best profit ratio in each stretch of widths."""
    if len(width) <= most:
        return np.argsort(width, kind="stable")
    narrowest = width.min()
    stretch = -((narrowest - width) * (most - 1) // max(1, width.max() - narrowest))
    return _first_of_each(stretch, -value / np.maximum(width, 1))
