"""The rule `apart` as numbers: pairs of sides, each side a set of products.

Nearness is counted by side and *area* (a shelf, a bay or an aisle), never by pair of products.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from rackplanner.solver.problem.arrangements import ENDLESS, Arrangement, Flags, Ints

SHELF, BAY, AISLE = range(3)
_STEPS = {SHELF: (-1, 0, 1), BAY: (0,), AISLE: (0,)}  # from an area to those that are near it


class Side(NamedTuple):
    within: int  # SHELF, BAY or AISLE; the same on both sides of a pair
    products: tuple[int, ...]


@dataclass(frozen=True, eq=False)
class Separations:
    """The pairs of sides that are kept apart.

    No product of one side of a pair is near another of its other side, which may be the same.
    """

    sides: tuple[Side, ...] = ()
    pairs: tuple[tuple[int, int], ...] = ()

    @classmethod
    def of(cls, pairs: Iterable[tuple[Side, Side]]) -> "Separations":
        """The separations of any pairs, of a plan's entries or not.

        Those that cannot be broken are dropped.
        """
        numbers: dict[Side, int] = {}
        numbered = [
            (numbers.setdefault(one, len(numbers)), numbers.setdefault(other, len(numbers)))
            for one, other in pairs
            if one.products and other.products and len({*one.products[:2], *other.products[:2]}) > 1
        ]
        return cls(tuple(numbers), tuple(dict.fromkeys(numbered)))

    def __bool__(self) -> bool:
        return bool(self.pairs)

    @cached_property
    def members(self) -> Ints:
        """A row of (product, side) for each product of each side, in the order of products."""
        rows = sorted((j, s) for s, side in enumerate(self.sides) for j in side.products)
        return np.array(rows, np.int64).reshape(-1, 2)

    @cached_property
    def sides_of(self) -> dict[int, list[int]]:
        sides: dict[int, list[int]] = {}
        for j, s in self.members.tolist():
            sides.setdefault(j, []).append(s)
        return sides

    @cached_property
    def rivals(self) -> list[list[int]]:
        """For each side, those that it is kept from."""
        rivals: list[set[int]] = [set() for _ in self.sides]
        for one, other in self.pairs:
            rivals[one].add(other)
            rivals[other].add(one)
        return [sorted(own) for own in rivals]

    @cached_property
    def within(self) -> Ints:
        return np.array([side.within for side in self.sides], np.int64)

    def narrowed_to(self, chosen: Sequence[int]) -> "Separations":
        """The separations of just these products, numbered in this order.

        One may be chosen several times.
        """
        products: list[list[int]] = [[] for _ in self.sides]
        for new, old in enumerate(chosen):
            for s in self.sides_of.get(old, ()):
                products[s].append(new)
        sides = [Side(s.within, tuple(own)) for s, own in zip(self.sides, products, strict=True)]
        return Separations.of((sides[one], sides[other]) for one, other in self.pairs)

    def excusing_first(self, count: int) -> "Separations":
        """The separations in which the first products may be near each other.

        They still keep the rest away.
        """
        first = [Side(w, tuple(j for j in own if j < count)) for w, own in self.sides]
        rest = [Side(w, tuple(j for j in own if j >= count)) for w, own in self.sides]
        return Separations.of(
            pair
            for a, b in self.pairs
            for pair in ((rest[a], rest[b]), (first[a], rest[b]), (rest[a], first[b]))
        )

    def too_near(self, areas: Ints, placed: Arrangement) -> Flags:
        """The placements that are near a product that they are kept from."""
        is_too_near = np.zeros(len(placed), bool)
        if not self:
            return is_too_near
        row, member = _matches(self.members[:, 0], placed[:, 0])
        product, side = self.members[member].T
        # A presence is a side in an area. Its lowest and highest product show if it is one alone.
        stride = int(areas.max()) + 2
        keys = side * stride + areas[self.within[side], placed[row, 1]]
        presences, presence = np.unique(keys, return_inverse=True)
        lowest, highest = _extremes(len(presences), presence, product, product)
        here, there = self._meetings(presences, stride)
        rivals = _extremes(len(presences), here, lowest[there], highest[there])
        is_too_near[row[(rivals[0][presence] < product) | (rivals[1][presence] > product)]] = True
        return is_too_near

    def _meetings(self, presences: Ints, stride: int) -> tuple[Ints, Ints]:
        """The pairs of presences that are rivals and near each other, both ways round."""
        side, area = np.divmod(presences, stride)
        pairs = np.array(self.pairs)
        # Each pair is looked at from the side that is in fewer areas.
        spread = np.bincount(side, minlength=len(self.sides))[pairs]
        pairs = np.where(spread[:, :1] <= spread[:, 1:], pairs, pairs[:, ::-1])
        pair, here = _matches(side, pairs[:, 0])
        across = pairs[pair, 1] * stride + area[here]
        by_shelf = self.within[side[here]] == SHELF
        sought = np.concatenate([across, across[by_shelf] - 1, across[by_shelf] + 1])
        found, there = _matches(presences, sought)
        here = np.concatenate([here, here[by_shelf], here[by_shelf]])[found]
        return np.concatenate([here, there]), np.concatenate([there, here])


def _matches(rising: Ints, sought: Ints) -> tuple[Ints, Ints]:
    """Every index of `sought` with every index of `rising` that holds the same number."""
    first = rising.searchsorted(sought)
    counts = rising.searchsorted(sought, "right") - first
    which = np.repeat(np.arange(len(sought)), counts)
    return which, np.arange(len(which)) + (first + counts - counts.cumsum())[which]


def _extremes(count: int, index: Ints, lows: Ints, highs: Ints) -> tuple[Ints, Ints]:
    """For each index, the least of its lows and the greatest of its highs."""
    least, greatest = np.full(count, ENDLESS), np.full(count, -1)
    np.minimum.at(least, index, lows)
    np.maximum.at(greatest, index, highs)
    return least, greatest


class SidePositions:
    """Where each side stands, while an arrangement is built or altered."""

    def __init__(self, separations: Separations, areas: Ints, placed: Arrangement) -> None:
        self.separations, self.areas = separations, areas
        self.counts: defaultdict[int, Counter[int]] = defaultdict(Counter)  # by side and area
        self.shelves: defaultdict[int, list[int]] = defaultdict(list)  # by product
        for j, i, _ in placed[np.isin(placed[:, 0], separations.members[:, 0])].tolist():
            self.put(j, [*self.shelves[j], i])

    def put(self, j: int, shelves: Iterable[int]) -> list[int]:
        """Sets the product's shelves, unchecked. Returns those that it had."""
        if j not in self.separations.sides_of:
            return []
        before, self.shelves[j] = self.shelves[j], list(shelves)
        for s in self.separations.sides_of[j]:
            counts, areas = self.counts[s], self.areas[self.separations.sides[s].within]
            counts.update(areas[self.shelves[j]].tolist())
            for area in areas[before].tolist():
                counts[area] -= 1
                if not counts[area]:
                    del counts[area]
        return before

    def _rivals_of(self, j: int) -> list[int]:
        return [r for s in self.separations.sides_of[j] for r in self.separations.rivals[s]]

    def allows(self, j: int, shelves: Iterable[int]) -> bool:
        """Whether the product may stand on these shelves, as the others stand."""
        if j not in self.separations.sides_of:
            return True
        before, areas = self.put(j, ()), self.areas[:, list(shelves)].tolist()
        is_near = any(
            area + step in self.counts[rival]
            for rival in self._rivals_of(j)
            for within in [self.separations.sides[rival].within]
            for area in areas[within]
            for step in _STEPS[within]
        )
        self.put(j, before)
        return not is_near

    def _near(self, sides: Iterable[int]) -> Flags:
        """The shelves that are near any of these sides."""
        is_near = np.zeros((len(self.areas), self.areas[SHELF, -1] + 2), bool)
        for s in sides:
            within, taken = self.separations.sides[s].within, np.fromiter(self.counts[s], np.int64)
            for step in _STEPS[within]:
                is_near[within, taken + step] = True
        return np.asarray(np.any([is_near[w][areas] for w, areas in enumerate(self.areas)], axis=0))

    def barred(self, j: int) -> Flags:
        """The shelves that are too near a rival, for a product of some side that is off them."""
        return self._near(self._rivals_of(j))

    def beside_its_own(self, j: int) -> Flags:
        """The shelves where a side of the product already is, so that it bars little more."""
        return self._near(self.separations.sides_of[j])

    def try_moving(self, shelves: dict[int, list[int]]) -> bool:
        """Sends these products to those shelves together, unless one would be too near a rival."""
        before = {j: self.put(j, own) for j, own in shelves.items()}
        if all(self.allows(j, own) for j, own in shelves.items()):
            return True
        for j, own in before.items():
            self.put(j, own)
        return False
