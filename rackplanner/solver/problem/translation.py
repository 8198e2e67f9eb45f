"""From a request to a Problem, and from facings back to a plan."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction
from functools import cached_property

import numpy as np

from rackplanner.model.editing.edits import with_placements
from rackplanner.model.errors import MAX_FACINGS
from rackplanner.model.plan import Orientation, Placement, Plan, key_of
from rackplanner.solver.problem.arrays import Facings, Flags, Ints, Problem
from rackplanner.solver.problem.demands import Demand, kept_placements
from rackplanner.solver.request import Request

ENDLESS = 1 << 52  # above any number in a plan, and safe to add up


def _whole(numbers: Iterable[Decimal | None], absent: int = 0) -> Ints:
    """In ten-thousandths, where every number of a plan is whole."""
    return np.array([absent if n is None else int(n * 10_000) for n in numbers], np.int64)


def _counts(numbers: Iterable[int | None]) -> Ints:
    return np.array([ENDLESS if n is None else n for n in numbers], np.int64)


def _step(numbers: Ints) -> int:
    return int(np.gcd.reduce(numbers.ravel(), initial=0)) or 1


def facings_of(plan: Plan, placements: Iterable[Placement]) -> Facings:
    index = {product.sku: j for j, product in enumerate(plan.products)}
    facings = np.zeros((len(plan.products), len(plan.shelves)), np.int64)
    for at in placements:
        facings[index[at.sku], at.shelf - 1] = (
            -at.facings if at.orientation == "side" else at.facings
        )
    return facings


def problem_of(request: Request, only: Collection[Demand] | None = None) -> Problem:
    """With `only`, every other demand is dropped."""
    return _Translation(request, only).problem()


class _Translation:
    def __init__(self, request: Request, only: Collection[Demand] | None) -> None:
        self.request, self.plan, self.only = request, request.plan, only
        self.products, self.shelves = self.plan.products, self.plan.shelves
        sides = _whole(side for p in self.products for side in (p.width, p.depth)).reshape(-1, 2)
        self.into = sides[:, None, ::-1]
        along = sides + int(self.plan.gap * 10_000)
        self.step = _step(along)
        self.along = along // self.step
        self.depth = _whole(shelf.depth for shelf in self.shelves)[None, :, None]
        self.tall = _whole(p.height for p in self.products)[:, None]
        self.clear = _whole((shelf.height for shelf in self.shelves), ENDLESS)[None, :]
        self.weight = _whole(p.weight for p in self.products)

    def holds(self, kind: str, subjects: Sequence[object] | None = None) -> Flags:
        """For each subject (by default, each product), whether this kind of demand is made."""
        subjects = self.skus if subjects is None else subjects
        if self.only is None:
            return np.ones(len(subjects), bool)
        return np.array([(kind, subject) in self.only for subject in subjects], bool)

    @cached_property
    def skus(self) -> list[str]:
        return [product.sku for product in self.products]

    def limit(self, field: str, dropped: int) -> Ints:
        return np.where(
            self.holds(field), _counts(getattr(p, field) for p in self.products), dropped
        )

    def problem(self) -> Problem:
        plan, count = self.plan, len(self.shelves)
        kept = kept_placements(self.request)
        held = self.holds("kept", [key_of(at) for at in kept])
        kept = [at for at, is_held in zip(kept, held, strict=True) if is_held]
        kept_facings = facings_of(plan, kept)
        low = np.maximum(self.limit("min_facings", 1)[:, None], abs(kept_facings))
        length = self.lengths(low)
        load, max_load = self.loads()
        supply = np.minimum(self.limit("supply", ENDLESS), MAX_FACINGS * count)
        most = np.minimum(self.limit("max_facings", ENDLESS), np.minimum(supply, MAX_FACINGS))
        high = np.minimum(most[:, None, None], length[None, :, None] // self.along[:, None, :])
        high = np.minimum(high, max_load[None, :, None] // np.maximum(load, 1) + (load == 0) * high)
        locked = abs(facings_of(plan, (at for at in kept if at.locked)))[:, :, None]
        high = np.where(locked > 0, np.minimum(high, locked), high)
        max_shelves = np.minimum(self.limit("max_shelves", count), count)
        one_way = self.holds("one-orientation")
        wrong_way = np.stack([kept_facings < 0, kept_facings > 0], axis=2)
        wrong_way |= wrong_way.any(axis=1, keepdims=True) & one_way[:, None, None]
        high[
            self.barred() | wrong_way | (high < low[:, :, None]) | (max_shelves == 0)[:, None, None]
        ] = 0

        value = _whole(p.value for p in self.products)
        rank = {category.name: k for k, category in enumerate(plan.categories)}
        max_moves = (
            self.request.max_moves if self.holds("max-moves", [self.request.max_moves])[0] else None
        )
        share, tolerance = self.band_limits(int(length.max()))
        return Problem(
            length_step=self.step / 10_000,
            value_step=_step(value) / 10_000,
            product_count=len(self.products),
            max_moves=max_moves,
            length=length,
            max_load=max_load,
            share=np.array(share),
            tolerance=np.array(tolerance),
            owner=np.arange(len(self.products)),
            value=value // _step(value),
            category=_counts(rank.get(p.category or "", len(rank)) for p in self.products),
            cluster=self.clusters(),
            min_shelves=np.minimum(self.limit("min_shelves", 0), count + 1),
            max_shelves=max_shelves,
            supply=supply,
            adjacent=self.holds("adjacent-shelves"),
            one_way=one_way,
            along=self.along,
            low=low,
            forced=kept_facings != 0,
            kept=kept_facings,
            home=facings_of(plan, () if max_moves is None else plan.placements),
            high=high,
            load=load,
        )

    def lengths(self, low: Ints) -> Ints:
        """A shelf whose length is dropped has room for everything that could be asked of it."""
        length = _whole(shelf.length for shelf in self.shelves) // self.step
        asked = float(low.max(axis=1).astype(float) @ self.along.max(axis=1))
        ample = int(min(ENDLESS, 2 * (asked + length.max())))
        return np.where(self.holds("shelf-length", range(1, len(length) + 1)), length, ample)

    def loads(self) -> tuple[Ints, Ints]:
        """Of one facing, and each shelf's limit. Nothing weighs on a shelf that has no limit."""
        limit = _whole((shelf.max_load for shelf in self.shelves), -1)
        limited = (limit >= 0) & self.holds("shelf-load", range(1, len(limit) + 1))
        max_deep = _counts(p.max_deep for p in self.products)[:, None, None]
        deep = np.clip(self.depth // self.into, 1, max_deep)
        fitting = np.where(
            (self.tall > 0) & (self.clear < ENDLESS),
            self.clear // np.maximum(self.tall, 1),
            ENDLESS,
        )
        high = np.clip(fitting, 1, _counts(p.max_stack for p in self.products)[:, None])
        step = _step(self.weight)
        limit = np.where(limited, limit // step, 0)
        load = (self.weight // step)[:, None, None] * deep.astype(float) * high[:, :, None]
        return np.minimum(load * limited[:, None], ENDLESS >> 6).astype(np.int64), limit

    def barred(self) -> Flags:
        heaviest = _whole((shelf.max_item_weight for shelf in self.shelves), ENDLESS)
        reserved = {tag.name for tag in self.plan.tags if tag.kind == "reserved"}
        clashes = {
            tags: [
                not reserved.intersection(s.tags) <= set(tags) <= set(s.tags) for s in self.shelves
            ]
            for tags in {product.tags for product in self.products}
        }
        by_shelf = np.array([clashes[p.tags] for p in self.products], bool).reshape(
            -1, len(heaviest)
        )
        by_shelf &= self.holds("tags")[:, None]
        by_shelf |= (self.tall > self.clear) & self.holds("shelf-height")[:, None]
        by_shelf |= (self.weight[:, None] > heaviest) & self.holds("item-weight")[:, None]
        barred: Flags = (self.into > self.depth) & self.holds("shelf-depth")[:, None, None]
        fixed = np.array([not p.can_turn for p in self.products], bool)
        barred[:, :, 1] |= (fixed & self.holds("side-orientation"))[:, None]
        # Turning a square product gains nothing, and would only puzzle whoever stocks the shelf.
        turned = {at.sku for at in self.plan.placements if at.orientation == "side"}
        square = [p.width == p.depth and p.sku not in turned for p in self.products]
        barred[:, :, 1] |= np.array(square, bool)[:, None]
        barred |= by_shelf[:, :, None]
        return barred

    def clusters(self) -> Ints:
        names = [product.cluster for product in self.products]
        first: dict[str | None, int] = {None: -1}
        numbers = _counts(first.setdefault(name, j) for j, name in enumerate(names))
        return np.where(self.holds("cluster", names), numbers, -1)

    def band_limits(self, longest_room: int) -> tuple[list[list[float]], list[float]]:
        def part(length: Decimal, percent: Decimal) -> float:
            """As a float whose floor and ceiling are those of the exact number."""
            exact = Fraction(length) * Fraction(percent) * 100 / self.step
            whole, rest = divmod(min(exact, Fraction(ENDLESS)), 1)
            return whole + (min(max(float(rest), 0.004), 0.996) if rest else 0.0)

        names = [category.name for category in self.plan.categories]
        longest = max(shelf.length for shelf in self.shelves)
        share = [
            [part(shelf.length, c.min_share) if held else 0.0 for shelf in self.shelves]
            for c, held in zip(
                self.plan.categories, self.holds("category-share", names), strict=True
            )
        ]
        tolerance = [
            part(longest, c.tolerance) if held else float(longest_room)
            for c, held in zip(
                self.plan.categories, self.holds("category-tolerance", names), strict=True
            )
        ]
        return [*share, [0.0] * len(self.shelves)], [*tolerance, float(longest_room)]


def plan_with(plan: Plan, facings: Facings) -> Plan:
    """What was on a shelf keeps its order within its band; newcomers join the band's right end."""
    rank = {category.name: k for k, category in enumerate(plan.categories)}
    bands = {p.sku: rank.get(p.category or "") for p in plan.products}
    standing: dict[tuple[str, int], tuple[tuple[int, int], Placement]] = {}
    left_band: dict[int, int] = {}
    for position, at in enumerate(plan.placements):
        band = bands[at.sku]
        if band is None:  # it stays beside its left neighbour, and in order with its own kind
            band = left_band.get(at.shelf, -1)
        left_band[at.shelf] = max(band, left_band.get(at.shelf, -1))
        standing[key_of(at)] = (band, position), at
    together: dict[str | None, int] = {}
    ordered = []
    products, shelves = np.nonzero(facings)
    for j, i, count in zip(
        products.tolist(), shelves.tolist(), facings[products, shelves].tolist(), strict=True
    ):
        product = plan.products[j]
        orientation: Orientation = "side" if count < 0 else "front"
        if known := standing.get((product.sku, i + 1)):
            place, at = known
            if (at.facings, at.orientation) != (abs(count), orientation):
                at = replace(at, facings=abs(count), orientation=orientation)
        else:
            beside = j if product.cluster is None else together.setdefault(product.cluster, j)
            place = rank.get(product.category or "", len(rank)), len(plan.placements) + beside
            at = Placement(
                sku=product.sku, shelf=i + 1, facings=abs(count), orientation=orientation
            )
        ordered.append((place, at))
    ordered.sort(key=lambda pair: pair[0])
    return with_placements(plan, (at for _, at in ordered))
