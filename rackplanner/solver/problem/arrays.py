"""A request as arrays of whole numbers, which every method works from.

A big plan has many shelves but few kinds of shelf, so what a product may do is held by kind.
"""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rackplanner.model.places.sliding import heaviest_rise
from rackplanner.solver.anchors import AnchoredShelf, Occupant
from rackplanner.solver.problem import arrangements
from rackplanner.solver.problem.arrangements import Arrangement, Flags, Floats, Ints, turns_of
from rackplanner.solver.problem.objective import Costs
from rackplanner.solver.problem.rules.apart import Separations, SidePositions

_PER_PRODUCT = (
    "owner", "category", "cluster", "min_shelves", "max_shelves", "supply", "low", "adjacent",
    "one_way", "one_bay", "along", "most", "boxes", "priority", "face_of",
)  # fmt: skip
SLIDES_A_CHANGE = 4  # the most neighbours that re-slotting pushes along, on average
_FEW = 20  # placements
_WHOLE_LIMIT = 1 << 30


@dataclass(frozen=True, kw_only=True, eq=False)
class Problem:
    costs: Costs
    length_step: float  # one unit of length here, in the plan's unit
    max_moves: int | None
    max_changes: int | None
    apart: Separations
    # by shelf
    bay: Ints
    aisle: Ints  # a plan without aisles is one aisle
    kind: Ints
    has_bins: Flags
    length: Ints
    limits: Ints  # by sum first: each sum but the length
    anchored: NDArray[np.object_]  # an AnchoredShelf, or None
    # by category; the last is for products without one
    share: Floats  # by shelf too: the least width of a band that is there
    tolerance: Floats  # by bay too
    ordered: Flags  # whether category-bays applies
    # by product; each face of one counts as a product
    owner: Ints  # the index in the problem as it was asked, which several may share
    face_of: Ints  # for one of several faces, its product's index in the plan; else -1
    category: Ints
    cluster: Ints  # -1 for none
    min_shelves: Ints
    max_shelves: Ints
    supply: Ints
    low: Ints  # the fewest facings on a shelf
    adjacent: Flags  # whether adjacent-shelves applies
    one_way: Flags  # whether one-orientation applies
    one_bay: Flags
    priority: Floats  # what leaving it out loses, if it is optional and yet wanted
    # by product, kind of shelf and orientation
    along: Ints  # one facing with its gap, or its bin
    most: Ints  # facings, whatever the shelf's length; 0 where it cannot stand
    boxes: Ints  # in one facing; parts of boxes, where a bin holds a part
    loads: Ints  # by sum first: what one facing adds
    # placements
    kept: Arrangement
    locked: Arrangement  # those of `kept` that may not grow
    home: Arrangement  # where things stand now, if that matters
    outset: Arrangement  # `home`, with the locks that are pending carried out
    lefts: Arrangement  # as `home`, with the distance from the upright in place of the facings
    most_priority_lost: float = math.inf
    ties_faces: bool = True  # for the supply, the moves and changes, and being placed at all

    @property
    def product_count(self) -> int:
        return len(self.owner)

    @property
    def shelf_count(self) -> int:
        return len(self.length)

    @property
    def bay_count(self) -> int:
        return int(self.bay[-1]) + 1

    @cached_property
    def first_shelf_of_bay(self) -> Ints:
        """Each bay's lowest shelf, and then the count of shelves."""
        return np.searchsorted(self.bay, np.arange(self.bay_count + 1))

    @cached_property
    def areas(self) -> Ints:
        """Each shelf's area, by SHELF, BAY and AISLE. Shelves skip a number before each bay."""
        return np.stack([np.arange(self.shelf_count) + self.bay + 1, self.bay, self.aisle])

    def too_near(self, placed: Arrangement) -> Flags:
        """The placements that break `apart`."""
        return self.apart.too_near(self.areas, placed)

    def whereabouts(self, placed: Arrangement) -> SidePositions:
        return SidePositions(self.apart, self.areas, placed)

    @property
    def counts_changes(self) -> bool:
        return self.max_changes is not None or self.costs.change > 0

    @cached_property
    def limits_slides(self) -> bool:
        """Whether shelves are so crowded that one change could push many neighbours along."""
        crowd = np.bincount(self.home[:, 1], ~self.has_bins[self.home[:, 1]]).max(initial=0)
        return bool(self.counts_changes and crowd > 2 * SLIDES_A_CHANGE and len(self.home) > _FEW)

    @property
    def is_plain_rack(self) -> bool:
        """Whether this is the paper's problem: the value of a single bay."""
        return self.is_open_rack and self.costs.is_linear and self.max_changes is None

    @property
    def is_open_rack(self) -> bool:
        return self.bay_count == 1 and not self.has_bins.any()

    @cached_property
    def narrowest(self) -> Ints:
        """By product and orientation: the least that a facing takes, where it may stand."""
        usable = np.where(self.most > 0, self.along, self.along.max(axis=1, keepdims=True))
        narrowest: Ints = usable.min(axis=1)
        return narrowest

    @cached_property
    def banded(self) -> Flags:
        """The categories whose share or tolerance can be broken."""
        longest = np.maximum.reduceat(self.length, self.first_shelf_of_bay[:-1])
        return np.asarray((self.tolerance < longest).any(axis=1) | self.share.any(axis=1))

    @cached_property
    def groups(self) -> list[list[int]]:
        """Products that go on the same shelves: each cluster, and each other product alone."""
        groups: dict[int, list[int]] = {}
        for j, cluster in enumerate(self.cluster.tolist()):
            groups.setdefault(cluster if cluster >= 0 else -1 - j, []).append(j)
        return list(groups.values())

    @cached_property
    def clusters(self) -> list[list[int]]:
        return [group for group in self.groups if len(group) > 1]

    @cached_property
    def several_faces(self) -> list[list[int]]:
        """The faces of each product that has several, if they are tied."""
        faces: dict[int, list[int]] = {}
        for j in np.flatnonzero((self.face_of >= 0) & self.ties_faces).tolist():
            faces.setdefault(int(self.face_of[j]), []).append(j)
        return list(faces.values())

    @cached_property
    def first_face(self) -> Ints:
        """For each face, the first of its product. As it was asked, that is the plan's index."""
        first = np.arange(self.product_count)
        for own in self.several_faces:
            first[own] = own[0]
        return first

    def as_products(self, placed: Arrangement) -> Arrangement:
        """The arrangement with all of a product's faces numbered as its first."""
        if not self.several_faces:
            return placed
        return np.column_stack([self.first_face[placed[:, 0]], placed[:, 1:]])

    def lacks_a_face(self, placed: Arrangement) -> Flags:
        """The placements of products that have only some of their faces, or two in one bay."""
        if not self.several_faces:
            return np.zeros(len(placed), bool)
        products = self.first_face[placed[:, 0]]
        in_bays = np.unique(products * self.bay_count + self.bay[placed[:, 1]]) // self.bay_count
        is_short = np.bincount(in_bays)[products] < np.bincount(self.first_face)[products]
        return np.asarray(is_short | np.isin(products, self.first_face[~self.is_placed(placed)]))

    def in_whole_products(self, placed: Arrangement) -> Arrangement:
        """The arrangement without the products that lack a face.

        Faces that only trade places are put back.
        """
        if not self.several_faces:
            return placed
        placed = placed[~self.lacks_a_face(placed)]
        changed = arrangements.changed_between(*map(self.as_products, (self.outset, placed)))
        stays = (self.face_of >= 0) & (self.cluster < 0) & ~np.isin(self.first_face, changed)
        return np.concatenate([placed[~stays[placed[:, 0]]], self.outset[stays[self.outset[:, 0]]]])

    @cached_property
    def one_load(self) -> tuple[Ints, Ints]:
        """All the sums as one, for the searches: what a facing adds, and each shelf's limit.

        Where a shelf has several, a facing takes its largest part of any. That is always safe.
        """
        limits = np.zeros((len(self.limits), self.most.shape[1]), np.int64)
        limits[:, self.kind] = self.limits
        is_used = np.asarray(self.loads.any(axis=(1, 3)))
        several = is_used.sum(axis=0) > 1
        load = self.loads.max(axis=0, initial=0)
        limit = (self.limits * is_used[:, self.kind]).max(axis=0, initial=0)
        if several.any():
            parts = self.loads / np.maximum(1, limits)[:, None, :, None]
            largest = np.ceil(parts.max(axis=0).clip(max=2) * _WHOLE_LIMIT).astype(np.int64)
            load = np.where(several[:, None], largest, load)
            limit = np.where(several[self.kind], _WHOLE_LIMIT, limit)
        return load, limit

    @cached_property
    def place_counts(self) -> Ints:
        """For each product, the shelves that allow it, each orientation counted."""
        shelves = np.bincount(self.kind, minlength=self.most.shape[1])
        counts: Ints = (self.most > 0).sum(axis=2) @ shelves
        return counts

    @cached_property
    def most_that_fit(self) -> Ints:
        """The facings that `most` allows, but no more than fit the longest shelf of each kind."""
        longest = np.zeros(self.most.shape[1], np.int64)
        np.maximum.at(longest, self.kind, self.length)
        most = np.minimum(self.most, longest[:, None] // self.along)
        return np.where(most >= self.low[:, None, None], most, 0)

    @cached_property
    def is_wanted(self) -> Flags:
        """The optional products that should get a place, less those that no shelf can take."""
        is_wanted: Flags = (self.priority > 0) & self.most_that_fit.any(axis=(1, 2))
        return is_wanted

    def is_placed(self, placed: Arrangement) -> Flags:
        return np.bincount(placed[:, 0], minlength=self.product_count) > 0

    def lacks_products(self, placed: Arrangement, is_closest: bool) -> bool:
        """Whether one that could stand is short of shelves. The closest plan asks for just one."""
        wanted = self.min_shelves.clip(max=1) if is_closest else self.min_shelves
        is_short = np.bincount(placed[:, 0], minlength=self.product_count) < wanted
        return bool(self.most_that_fit[is_short].any())

    def priority_lost(self, placed: Arrangement) -> float:
        """The priority of the wanted products that have no place."""
        return float(self.priority[self.is_wanted & ~self.is_placed(placed)].sum())

    def requiring(self, chosen: Flags) -> "Problem":
        """The problem in which these products must have a place too."""
        return replace(self, min_shelves=np.maximum(self.min_shelves, chosen))

    def leaving_out_no_more_than(self, placed: Arrangement) -> "Problem":
        if lost := self.priority_lost(placed):
            return replace(self, most_priority_lost=lost)
        return self.requiring(self.is_wanted)

    def narrowed_to(self, chosen: Ints) -> "Problem":
        """The problem with just these products."""
        index = np.full(self.product_count, -1)
        index[chosen] = np.arange(len(chosen))

        def renumbered(placed: Arrangement) -> Arrangement:
            placed = np.column_stack([index[placed[:, 0]], placed[:, 1:]])
            return placed[placed[:, 0] >= 0]

        return replace(
            self,
            costs=self.costs.narrowed_to(chosen),
            apart=self.apart and self.apart.narrowed_to(chosen.tolist()),
            loads=self.loads[:, chosen],
            kept=renumbered(self.kept),
            locked=renumbered(self.locked),
            home=renumbered(self.home),
            outset=renumbered(self.outset),
            lefts=renumbered(self.lefts),
            **{name: getattr(self, name)[chosen] for name in _PER_PRODUCT},
        )

    def at(self, table: Any, placed: Arrangement) -> Any:
        """From a table by product, kind of shelf and orientation, each placement's entry."""
        return table[..., placed[:, 0], self.kind[placed[:, 1]], turns_of(placed)]

    def widths(self, placed: Arrangement) -> Ints:
        widths: Ints = self.at(self.along, placed) * abs(placed[:, 2])
        return widths

    def on_shelves(self, placed: Arrangement, amounts: Any) -> Ints:
        totals = np.bincount(placed[:, 1], amounts, self.shelf_count)
        return totals.clip(max=1 << 61).astype(np.int64)

    def sums(self, placed: Arrangement) -> Ints:
        """Each sum on each shelf, to set beside `limits`."""
        each = self.at(self.loads, placed) * abs(placed[:, 2]).astype(float)
        totals = np.array([self.on_shelves(placed, amounts) for amounts in each], np.int64)
        return totals.reshape(self.limits.shape)

    def costs_by_product(self, placed: Arrangement) -> Floats:
        """Each product's cost in the arrangement, without the cost of changes."""
        return self.costs.of_products(placed, self.at(self.boxes, placed))

    def cost_of(self, placed: Arrangement) -> float:
        cost = float(self.costs_by_product(placed).sum())
        return cost + self.costs.change * self.changes_of(placed) if self.costs.change else cost

    def moves_of(self, placed: Arrangement) -> int:
        if not len(self.home):
            return 0
        return len(arrangements.moved_between(*map(self.as_products, (self.home, placed))))

    def changes_of(self, placed: Arrangement) -> int:
        return len(arrangements.changed_between(*map(self.as_products, (self.home, placed))))

    @cached_property
    def anchored_shelves(self) -> dict[int, AnchoredShelf]:
        return {i: shelf for i, shelf in enumerate(self.anchored.tolist()) if shelf}

    def stretches_on(self, i: int, placed: Arrangement) -> dict[int, int] | None:
        """On an anchored shelf, each product's stretch, by its `owner`. None if they do not fit."""
        here = placed[placed[:, 1] == i]
        figures = self.owner[here[:, 0]], self.category[here[:, 0]], self.widths(here)
        return self.anchored_shelves[i].shared_out(map(Occupant, *(f.tolist() for f in figures)))

    def crowded_anchors(self, placed: Arrangement) -> list[int]:
        """The shelves on which an anchor would have to slide."""
        return [i for i in self.anchored_shelves if self.stretches_on(i, placed) is None]

    def respects_locks_and_limits(self, placed: Arrangement) -> bool:
        """Whether what must stay does stay, and the limits on moves and changes hold."""
        kept = self.kept[:, 2]
        return bool(
            (arrangements.facings_at(placed, self.kept) * np.sign(kept) >= abs(kept)).all()
            and (arrangements.facings_at(placed, self.locked) == self.locked[:, 2]).all()
            and (self.max_moves is None or self.moves_of(placed) <= self.max_moves)
            and (self.max_changes is None or self.changes_of(placed) <= self.max_changes)
            and not self.crowded_anchors(placed)
        )

    def out_of_order(self, placed: Arrangement) -> Flags:
        """The fewest placements that must go for category-bays to hold."""
        category = self.category[placed[:, 0]]
        bound = self.ordered[category]
        keys = self.bay[placed[:, 1]] * len(self.ordered) + category
        bands, sizes = np.unique(keys[bound], return_counts=True)
        rising = heaviest_rise((bands % len(self.ordered)).tolist(), sizes.tolist())
        wrong: Flags = bound & ~np.isin(keys, bands[rising])
        return wrong

    def allows(self, placed: Arrangement, closest: bool = False) -> bool:
        """Whether the methods may build on an arrangement. Only the validator judges a plan."""
        products, counts = placed[:, 0], abs(placed[:, 2])
        shelves = np.bincount(products, minlength=self.product_count)
        rising = placed[np.lexsort((placed[:, 1], products))]
        step, bay_step = np.diff(rising, axis=0), np.diff(self.bay[rising[:, 1]])
        is_run = (step[:, 1] == 1) & (bay_step == 0) & (np.diff(turns_of(rising)) == 0)
        clustered = arrangements.by_product(placed[self.cluster[products] >= 0])
        broken = [
            (counts < self.low[products]) | (counts > self.at(self.most, placed)),
            (step[:, 0] == 0) & ~is_run,
            np.bincount(self.first_face[products], counts, self.product_count) > self.supply,
            self.lacks_a_face(placed),
            shelves > self.max_shelves,
            self.on_shelves(placed, self.widths(placed)) > self.length,
            self.sums(placed) > self.limits,
            self.out_of_order(placed),
            self.too_near(placed),
            any(len({(*clustered.get(j, ()),) for j in g}) > 1 for g in self.clusters),
        ]
        if not closest:
            broken += [shelves < self.min_shelves, self._breaks_a_band(placed)]
            broken.append(self.priority_lost(placed) > self.most_priority_lost)
        return not any(map(np.any, broken)) and self.respects_locks_and_limits(placed)

    def _breaks_a_band(self, placed: Arrangement) -> bool:
        category, widths = self.category[placed[:, 0]], self.widths(placed)
        firsts = self.first_shelf_of_bay[:-1]
        for k in np.flatnonzero(self.banded):
            band = self.on_shelves(placed, widths * (category == k))
            spread = np.maximum.reduceat(band, firsts) - np.minimum.reduceat(band, firsts)
            if ((band > 0) & (band < self.share[k])).any() or (spread > self.tolerance[k]).any():
                return True
        return False
