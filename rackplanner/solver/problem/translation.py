"""From a request to a Problem."""

import math
from collections.abc import Collection, Iterable, Iterator, Sequence
from decimal import Decimal
from fractions import Fraction
from functools import cached_property
from itertools import compress, starmap
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rackplanner.language import _
from rackplanner.model.editing.standing import as_it_stands
from rackplanner.model.errors import MAX_FACINGS, PlanError
from rackplanner.model.layout import layout_of
from rackplanner.model.plan import ORIENTATIONS, Key, Placement, Plan, key_of, spot_of
from rackplanner.model.work.changes import changed_products
from rackplanner.rules.kinds import BARS, LENGTH, SUMS, Sum, kind_of
from rackplanner.solver.anchors import anchored_shelves
from rackplanner.solver.problem.arrangements import (
    ENDLESS,
    Arrangement,
    Flags,
    Floats,
    Ints,
    as_arrangement,
    common_step,
    in_ten_thousandths,
    turns_of,
)
from rackplanner.solver.problem.arrays import Problem
from rackplanner.solver.problem.objective import costs_of, parts_of_boxes, priorities_of
from rackplanner.solver.problem.rules.apart import AISLE, BAY, SHELF, Separations, Side
from rackplanner.solver.problem.rules.demands import (
    LIMITS,
    Demand,
    kept_placements,
    products_by_group,
)
from rackplanner.solver.problem.rules.faces import Faces
from rackplanner.solver.request import Request

_MOST_PAIRS = 6_000_000  # of products and kinds of shelf; more would take gigabytes
_FINEST = 100_000
_WITHIN = {"shelf": SHELF, "bay": BAY, "aisle": AISLE}


def arrangement_of(plan: Plan, placements: Iterable[Placement]) -> Arrangement:
    products = {product.sku: j for j, product in enumerate(plan.products)}
    shelves = {spot: i for i, spot in enumerate(layout_of(plan).shelves)}
    return as_arrangement(
        (products[at.sku], shelves[spot_of(at)], at.facings * (-1) ** (at.orientation == "side"))
        for at in placements
    )


def problem_of(request: Request, only: Collection[Demand] | None = None) -> Problem:
    """The request as arrays. With `only`, every other demand is dropped."""
    problem = _Translation(request, only).problem()
    for placed in problem.kept, problem.home:
        if problem.widths(placed).sum(dtype=float) > ENDLESS or (problem.sums(placed) >> 60).any():
            raise PlanError(
                _(
                    "What stands on the shelves is too wide or too heavy to optimise. Look for a "
                    "size or weight with too many digits, and for shelves that are far overfilled."
                )
            )
    return problem


def _counts(numbers: Iterable[int | None]) -> Ints:
    return np.array([ENDLESS if n is None else n for n in numbers], np.int64)


def _distinct(things: Iterable[Any]) -> tuple[list[Any], Ints]:
    """Each different thing once, and for each thing its index among those."""
    listed = list(things)
    index = {thing: n for n, thing in enumerate(dict.fromkeys(listed))}
    return list(index), np.fromiter(map(index.get, listed), np.int64)


class _Translation:
    def __init__(self, request: Request, only: Collection[Demand] | None) -> None:
        self.request, self.plan, self.only = request, request.plan, only
        self.faces, layout = Faces(request), layout_of(self.plan)
        self.products = [self.plan.products[j] for j in self.faces.product_of.tolist()]
        self.skus = [product.sku for product in self.products]
        self.each_way = [(product, way) for product in self.products for way in ORIENTATIONS]
        self.spots, self.shelves = list(layout.shelves), list(layout.shelves.values())
        self.bay = _counts(layout.bay_order[spot.bay] for spot in self.spots)
        self.category_count = len(self.plan.banded_categories) + 1
        self.sums = {name: rule for name, rule in SUMS.items() if name != LENGTH}
        limits = [
            np.where(self.holds(name, self.spots), self.limits_of(rule), -1)
            for name, rule in self.sums.items()
        ]
        self.limits = np.array(limits, np.int64).reshape(-1, len(self.shelves))
        self.kind = _distinct(
            (*kind_of(shelf, layout.setting), *shelf_limits)
            for shelf, shelf_limits in zip(self.shelves, self.limits.T.tolist(), strict=True)
        )[1]
        self.examples = np.unique(self.kind, return_index=True)[1]
        if len(self.examples) * len(self.products) > _MOST_PAIRS:
            words = _(
                "There are too many products and different kinds of shelf to optimise "
                "(products: {products:,}; kinds of shelf: {kinds:,}). "
                "Give like shelves the same depth and height."
            )
            raise PlanError(words.format(products=len(self.products), kinds=len(self.examples)))
        self.parts_of_boxes = parts_of_boxes(self.products)
        self.kinds = [self.shelves[i] for i in self.examples]
        self.bin_width = in_ten_thousandths(shelf.bin_width for shelf in self.kinds)[None, :, None]
        along = np.where(self.bin_width, self.bin_width, self.each(SUMS[LENGTH])[:, None])
        self.step = common_step(along)
        self.along = (along // self.step).clip(1)  # what has no size takes none, but is barred

    def holds(self, kind: str, subjects: Sequence[object] | None = None) -> Flags:
        """For each subject (by default, each product), whether this kind of demand is made."""
        subjects = self.skus if subjects is None else subjects
        if self.only is None:
            return np.ones(len(subjects), bool)
        return np.array([(kind, subject) in self.only for subject in subjects], bool)

    def limit(self, field: str, dropped: int) -> Ints:
        given = _counts(getattr(product, field) for product in self.products)
        return np.where(self.holds(field), given, dropped)

    def limits_of(self, rule: Sum) -> Ints:
        return in_ten_thousandths(map(rule.limit, self.shelves), -1)

    def each(self, rule: Sum) -> Ints:
        amounts = (rule.each(product, way, self.plan.gap) for product, way in self.each_way)
        return in_ten_thousandths(amounts).reshape(-1, 2)

    def arranged(self, placements: Iterable[Placement]) -> Arrangement:
        return self.faces.shared_out(arrangement_of(self.plan, placements))

    def problem(self) -> Problem:
        plan, request, faces = self.plan, self.request, self.faces
        placements = kept_placements(request)
        held = self.holds("kept", [key_of(at) for at in placements])
        kept = self.arranged(placements)[held]
        locked = kept[np.array([at.locked for at in placements], bool)[held]]
        one_bay = self.holds("one-bay") | (len(plan.bays) < 2)
        one_way = self.holds("one-orientation")
        reach = np.where(one_bay, np.bincount(self.bay).max(), len(self.shelves))
        max_shelves = np.minimum(self.limit("max_shelves", ENDLESS), reach)
        supply = np.minimum(self.limit("supply", ENDLESS), MAX_FACINGS * reach * faces.counts)
        low, boxes = self.limit("min_facings", 1), self.boxes()
        loads, limits = self.loads(boxes)
        most = np.minimum(self.limit("max_facings", MAX_FACINGS), supply).clip(max=MAX_FACINGS)
        most = (most * (max_shelves > 0))[:, None, None] * ~self.barred()
        for load, limit in zip(loads, limits[:, self.examples, None], strict=True):
            most = np.where(load > 0, np.minimum(most, limit // np.maximum(load, 1)), most)
        most[most < low[:, None, None]] = 0
        bound = kept[one_way[kept[:, 0]]]
        most[bound[:, 0], :, 1 - turns_of(bound)] = 0
        length, rank = self.lengths(low, kept), layout_of(plan).rank
        max_moves, max_changes = (
            limit if self.holds(kind, [limit])[0] else None
            for kind, limit in zip(LIMITS, (request.max_moves, request.max_changes), strict=True)
        )
        knows_home = (max_moves, max_changes, request.payback) != (None, None, None)
        standing = request.origin.placements if knows_home else ()
        home, lefts = self.home(standing), in_ten_thousandths(at.left for at in standing)
        spans_bays = plan.bands_span_bays and len(plan.bays) > 1 and len(rank) > 1
        return Problem(
            costs=faces.sharing_costs(costs_of(request)),
            length_step=self.step / 10_000,
            max_moves=max_moves,
            max_changes=max_changes,
            apart=Separations.of(faces.sides_kept_apart(self.sides_kept_apart())),
            bay=self.bay,
            aisle=self.aisles(),
            kind=self.kind,
            has_bins=self.bin_width.ravel()[self.kind] > 0,
            length=length,
            limits=limits,
            anchored=self.anchored(compress(placements, held)),
            share=self.shares(),
            tolerance=self.tolerances(int(length.max())),
            ordered=np.append(self.holds("category-bays", list(rank)) & spans_bays, False),
            owner=np.arange(len(self.products)),
            category=_counts(rank.get(p.category or "", len(rank)) for p in self.products),
            face_of=np.where(faces.counts > 1, faces.product_of, -1),
            cluster=faces.sharing_clusters(self.clusters()),
            min_shelves=np.minimum(self.limit("min_shelves", 0), reach + 1),
            max_shelves=max_shelves,
            supply=supply,
            low=low,
            adjacent=self.holds("adjacent-shelves"),
            one_way=one_way,
            one_bay=one_bay,
            priority=faces.sharing_priorities(priorities_of(request)),
            along=self.along,
            most=most,
            boxes=boxes,
            loads=loads,
            kept=kept,
            locked=locked,
            home=home,
            outset=self.arranged(plan.placements if knows_home else ()),
            lefts=np.column_stack([home[:, :2], lefts // self.step]),
        )

    def aisles(self) -> Ints:
        layout = layout_of(self.plan)
        if not self.plan.aisles:
            return np.zeros_like(self.bay)
        return _distinct(layout.floor.side_of[spot.bay].aisle for spot in self.spots)[1]

    def sides_kept_apart(self) -> Iterator[tuple[Side, Side]]:
        for entry in compress(self.plan.apart, self.holds("apart", self.plan.apart)):
            members, within = layout_of(self.plan).once(products_by_group), _WITHIN[entry.within]
            first, second = members.get(entry.first, ()), members.get(entry.second, ())
            yield Side(within, first), Side(within, second)

    def home(self, standing: Sequence[Placement]) -> Arrangement:
        """What stands, as the arrangement that moves and changes are counted from.

        An arrangement knows no bins. So a product that a lock has changed for certain, if only in
        its bins, gets a home with more facings than fit, to which no plan can return.
        """
        home, origin = self.arranged(standing), self.request.origin
        if standing and origin is not self.plan and self.plan.has_bins:
            changed = changed_products(origin, self.plan)
            bins = _counts(shelf.bin_count for shelf in self.shelves)[home[:, 1]]
            is_lost = np.array([at.sku in changed for at in standing]) & (bins > 0)
            home[is_lost, 2] = (np.sign(home[:, 2]) * (bins + 1))[is_lost]
        return home

    @cached_property
    def face_at(self) -> dict[Key, int]:
        placements = self.plan.placements
        faces = self.arranged(placements)[:, 0].tolist()
        return dict(zip(map(key_of, placements), faces, strict=True))

    def anchored(self, kept: Iterable[Placement]) -> NDArray[np.object_]:
        by_key, step = layout_of(self.plan).by_key, Decimal(self.step) / 10_000
        stocks = (by_key[key_of(at)] for at in kept)
        shelves = anchored_shelves(self.request, stocks, step, lambda key: self.face_at[key])
        found = np.array([shelves.get(spot) for spot in self.spots], object)
        found[~self.holds(LENGTH, self.spots)] = None
        return found

    def lengths(self, low: Ints, kept: Arrangement) -> Ints:
        """Each shelf's length. One whose length is dropped has room for all that could be asked."""
        length = self.limits_of(SUMS[LENGTH]) // self.step
        if self.request.bays:  # the other bays have no room to spare
            layout = layout_of(self.plan)
            used = in_ten_thousandths(layout.bays[s.bay].used[s.shelf] for s in self.spots)
            is_open = np.array([self.request.is_open(spot.bay) for spot in self.spots])
            length = np.where(is_open, length, np.minimum(length, used // self.step))
        widest = self.along.max(axis=(1, 2)).astype(float)
        asked = float(low @ widest + abs(kept[:, 2]) @ widest[kept[:, 0]])
        ample = int(min(ENDLESS, 2 * (asked + length.max())))
        return np.where(self.holds(LENGTH, self.spots), length, ample)

    def boxes(self) -> Ints:
        """The parts in a facing, as `facing_of` counts its boxes, for all products at once."""
        products = self.products
        into = in_ten_thousandths(side for p in products for side in (p.depth, p.width))
        into, is_sized = into.reshape(-1, 1, 2).clip(1), into[::2, None, None] > 0
        depth = in_ten_thousandths(shelf.depth for shelf in self.kinds)[None, :, None]
        deep = np.clip(depth // into, 1, _counts(p.max_deep for p in products)[:, None, None])
        wide = (self.bin_width // into[:, :, ::-1]).clip(1)
        tall = in_ten_thousandths(p.height for p in products)[:, None]
        clear = in_ten_thousandths(shelf.height for shelf in self.kinds)[None, :]
        fitting = np.where((tall > 0) & (clear > 0), clear // np.maximum(tall, 1), ENDLESS)
        high = np.clip(fitting, 1, _counts(p.max_stack for p in products)[:, None])
        parts, in_bin = (counts[:, None, None] for counts in self.parts_of_boxes)
        counted = np.where(is_sized, deep * high[:, :, None].astype(float) * wide, 1) * parts
        counted = np.where((self.bin_width > 0) & (in_bin > 0), in_bin, counted)
        boxes: Ints = counted.clip(max=1 << 40).astype(np.int64)
        return boxes

    def loads(self, boxes: Ints) -> tuple[Ints, Ints]:
        """One facing's loads, and each shelf's limits. Nothing weighs on a shelf with no limit."""
        loads, limits = np.zeros((len(self.sums), *boxes.shape), np.int64), self.limits.clip(0)
        parts = self.parts_of_boxes[0]
        # So fine that a part of a box weighs a whole number. Past that, a load is rounded up.
        fineness = min(math.lcm(*set(parts.tolist())), _FINEST)
        for index, rule in enumerate(self.sums.values()):
            if (is_limited := self.limits[index, self.examples, None] >= 0).any():
                each = self.each(rule)
                step = common_step(each)
                count = boxes * (fineness / parts)[:, None, None] if rule.whole_stock else fineness
                load = np.ceil((each // step)[:, None].astype(float) * count)
                loads[index] = np.minimum(load * is_limited, ENDLESS >> 6)
                limits[index] = limits[index] * fineness // step
        return loads, limits

    def barred(self) -> Flags:
        barred = np.zeros((len(self.products), len(self.kinds), 2), bool)
        setting = layout_of(self.plan).setting
        for rule, bar in BARS.items():
            asks, asker = _distinct(starmap(bar.asks, self.each_way))
            offers, offerer = _distinct(bar.offers(shelf, setting) for shelf in self.kinds)
            table = np.array([bar.bars(a, o) for a in asks for o in offers], bool)
            table = table.reshape(-1, len(offers))[asker.reshape(-1, 1, 2), offerer[:, None]]
            barred |= table & self.holds(rule)[:, None, None]
        # Turning a square product gains nothing, and would only puzzle whoever stocks the shelf.
        placements = self.plan.placements + (self.plan.standing or ())
        turned = {at.sku for at in placements if at.orientation == "side"}
        square = [p.width == p.depth and p.sku not in turned for p in self.products]
        barred[:, :, 1] |= np.array(square, bool)[:, None]
        if self.request.no_narrower_bins:
            barred |= self.bin_width < self.bins_needed()[:, None, None]
        return barred

    def bins_needed(self) -> Ints:
        """For a product with no size, the narrowest bin that it is known to fit; else 0."""
        now, wanted = layout_of(as_it_stands(self.plan)).by_sku, layout_of(self.plan).by_sku
        unsized = (
            [*now[p.sku], *wanted.get(p.sku, ())] if p.width is None and p.sku in now else []
            for p in self.products
        )
        widths = (filter(None, (stock.shelf.bin_width for stock in own)) for own in unsized)
        return in_ten_thousandths(min(own, default=None) for own in widths)

    def clusters(self) -> Ints:
        names = [product.cluster for product in self.plan.products]
        first: dict[str | None, int] = {None: -1}
        numbers = _counts(first.setdefault(name, j) for j, name in enumerate(names))
        return np.where(self.holds("cluster", names), numbers, -1)

    def parts(self, lengths: Iterable[Decimal], percent: Decimal) -> Floats:
        """A percentage of each length, as a float with the exact number's floor and ceiling."""

        def part(length: Decimal) -> float:
            exact = Fraction(length) * Fraction(percent) * 100 / self.step
            whole, rest = divmod(min(exact, Fraction(ENDLESS)), 1)
            return whole + (min(max(float(rest), 0.004), 0.996) if rest else 0.0)

        different, index = _distinct(lengths)
        return np.array([part(length) for length in different], float)[index]

    def shares(self) -> Floats:
        share = np.zeros((self.category_count, len(self.shelves)))
        for k, category in enumerate(self.plan.banded_categories):
            if category.min_share and self.holds("category-share", [category.name])[0]:
                share[k] = self.parts((s.length for s in self.shelves), category.min_share)
        return share

    def tolerances(self, longest_room: int) -> Floats:
        longest = [bay.longest for bay in layout_of(self.plan).bays.values()]
        tolerance = np.full((self.category_count, len(longest)), float(longest_room))
        for k, category in enumerate(self.plan.banded_categories):
            if category.tolerance < 100 and self.holds("category-tolerance", [category.name])[0]:
                tolerance[k] = self.parts(longest, category.tolerance)
        return tolerance
