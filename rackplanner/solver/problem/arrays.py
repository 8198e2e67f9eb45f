"""A request as arrays of integers, which every method works from.

Shelves count from 0 here. A layout is a `Facings` array: products by shelves, negative if turned.
"""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

Ints: TypeAlias = NDArray[np.int64]
Floats: TypeAlias = NDArray[np.float64]
Flags: TypeAlias = NDArray[np.bool_]
Facings: TypeAlias = NDArray[np.int64]
PER_PRODUCT = (
    "owner", "value", "category", "cluster", "along", "load", "low", "high", "forced", "kept",
    "home", "min_shelves", "max_shelves", "supply", "adjacent", "one_way",
)  # fmt: skip


@dataclass(frozen=True, kw_only=True, eq=False)
class Problem:
    length_step: float  # one unit of length here, in the plan's unit
    value_step: float
    product_count: int  # in the plan
    max_moves: int | None
    # by shelf
    length: Ints
    max_load: Ints
    # by category; the last is for products without one
    share: Floats  # by shelf too: the least width of a band that is there
    tolerance: Floats
    # by product
    owner: Ints  # the index in the plan, which several rows may share
    value: Ints
    category: Ints
    cluster: Ints  # -1 for none
    min_shelves: Ints
    max_shelves: Ints
    supply: Ints
    adjacent: Flags  # whether adjacent-shelves applies
    one_way: Flags  # whether one-orientation applies
    along: Ints  # by orientation too: one facing with its gap
    # by product and shelf
    low: Ints  # the fewest facings, if it is there
    forced: Flags  # it must be there
    kept: Facings
    home: Facings  # where it stands now, if moves are limited
    # by product, shelf and orientation
    high: Ints  # the most facings; 0 where it cannot stand
    load: Ints  # of one facing

    @property
    def shelf_count(self) -> int:
        return len(self.length)

    @cached_property
    def least_width(self) -> Ints:
        return np.ceil(self.share).astype(np.int64)

    @cached_property
    def spread(self) -> Ints:
        return np.floor(self.tolerance).astype(np.int64)

    @cached_property
    def banded(self) -> Flags:
        """The categories whose share or tolerance can be broken."""
        banded: Flags = (self.spread < self.length.max()) | self.least_width.any(axis=1)
        return banded

    @cached_property
    def groups(self) -> list[list[int]]:
        """Products that go on the same shelves: each cluster, and each other product alone."""
        groups: dict[int, list[int]] = {}
        for j, cluster in enumerate(self.cluster.tolist()):
            groups.setdefault(cluster if cluster >= 0 else -1 - j, []).append(j)
        return list(groups.values())

    def rows(self, chosen: Ints) -> "Problem":
        """The problem with just these products."""
        return replace(self, **{name: getattr(self, name)[chosen] for name in PER_PRODUCT})

    def to_plan_order(self, facings: Facings) -> Facings:
        whole = np.zeros((self.product_count, self.shelf_count), np.int64)
        np.add.at(whole, self.owner, facings)
        return whole

    def from_plan_order(self, whole: Facings) -> Facings:
        return whole[self.owner] * self.high.any(axis=2)

    def value_of(self, facings: Facings) -> float:
        """In the plan's own terms."""
        return float(self.value.astype(float) @ abs(facings).sum(axis=1)) * self.value_step

    def band_widths(self, facings: Facings) -> Ints:
        along = np.where(facings < 0, self.along[:, 1:], self.along[:, :1])
        bands = np.zeros(self.share.shape, np.int64)
        np.add.at(bands, self.category, abs(facings) * along)
        return bands

    def moves_of(self, facings: Facings) -> int:
        moved = (np.sign(facings) != np.sign(self.home)).any(axis=1) & self.home.any(axis=1)
        return len(set(self.owner[moved].tolist()))

    def allows(self, facings: Facings, closest: bool = False) -> bool:
        """Whether the methods may build on it. A plan is judged by the validator, not by this."""
        counts, on, turned = abs(facings), facings != 0, facings < 0
        bands, shelves = self.band_widths(facings), on.sum(axis=1)
        high = np.where(turned, self.high[:, :, 1], self.high[:, :, 0])
        load = np.where(turned, self.load[:, :, 1], self.load[:, :, 0])
        starts = (np.diff(np.sign(facings), axis=1, prepend=0) != 0) & on
        broken = [
            on & ((counts < self.low) | (counts > high)),
            self.forced & ~on,
            starts.sum(axis=1) > 1,
            counts.sum(axis=1) > self.supply,
            shelves > self.max_shelves,
            bands.sum(axis=0) > self.length,
            (counts * load.astype(float)).sum(axis=0) > self.max_load,
            *(on[group] != on[group[0]] for group in self.groups if len(group) > 1),
        ]
        if not closest:
            broken += [
                shelves < self.min_shelves,
                (bands > 0) & (bands < self.least_width),
                np.ptp(bands, axis=1) > self.spread,
            ]
        return not any(map(np.any, broken)) and self.moves_of(facings) <= (self.max_moves or 0)

    def quick_bound(self) -> float:
        """The value if the rack were one long shelf and facings could be cut to fit."""
        count = np.sort(self.high.max(axis=2, initial=0), axis=1)[:, ::-1]
        count = (count * (np.arange(self.shelf_count) < self.max_shelves[:, None])).sum(axis=1)
        width = np.where(self.high.any(axis=1), self.along, np.inf).min(axis=1, initial=np.inf)
        chosen = np.flatnonzero(count)
        chosen = chosen[np.argsort(-self.value[chosen] / width[chosen])]
        spans = np.minimum(count, self.supply)[chosen] * width[chosen]
        room = np.clip(float(self.length.sum()) - (np.cumsum(spans) - spans), 0, spans)
        return float(room @ (self.value[chosen] / width[chosen])) * self.value_step
