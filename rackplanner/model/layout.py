"""What follows from a plan's placements, bay by bay. An edit works out only what it touched."""

from collections.abc import Callable, Collection, Sequence, Set
from dataclasses import replace
from decimal import Decimal
from functools import cached_property
from operator import attrgetter
from typing import Any, TypeVar

from rackplanner.model.bay_layout import BayLayout, Stock, rank_of, slid, stock_of
from rackplanner.model.inheritance import Results, differing, remembered
from rackplanner.model.plan import (
    ZERO,
    Key,
    Placement,
    Plan,
    Product,
    Shelf,
    Spot,
    bay_names,
    placements_by_bay,
    shelves_by_bay,
    weekly,
)

_Result = TypeVar("_Result")
_SETTING = attrgetter("gap", "unit", "weight_unit", "tags", "categories")
_ROW = attrgetter("shelves", "bays", "labour")
_BAY, _SKU, _VALUE, _FILLED = map(attrgetter, ("bay", "sku", "value", "filled"))
_BATCH = 64  # products


def unlike_products(old: Plan, new: Plan) -> set[str]:
    """The SKUs of those that are not the very same in both."""
    if old.products is new.products:
        return set()
    gone, come = differing(old.products, new.products)
    was, now = ({id(p): p.sku for p in own} for own in (old.products[gone], new.products[come]))
    return {sku for _, sku in was.items() ^ now.items()}


class Layout:
    """Read-only. Get one from `layout_of`."""

    def __init__(self, plan: Plan, before: "Layout | None" = None) -> None:
        self.plan = plan
        before = before if before and _SETTING(before.plan) == _SETTING(plan) else None
        alike = before if before and _ROW(before.plan) == _ROW(plan) else None
        self._shelves: dict[str | None, list[Shelf]] = (
            alike._shelves if alike else shelves_by_bay(plan)
        )
        # What holds as long as the shelves do, and as long as the products do.
        self._of_row: dict[object, Any] = alike._of_row if alike else {}
        self._of_products: dict[object, Any] = {}
        self.products: dict[str, Product]
        stale = unlike_products(before.plan, plan) if before else set()
        if before and before.plan.products is plan.products:
            self.products, self._of_products = before.products, before._of_products
        else:
            self.products = dict(zip(map(_SKU, plan.products), plan.products, strict=True))
        fresh = self._fresh_bays(before, stale)
        bays = (before.bays if before else {}) | fresh
        self.bays: dict[str | None, BayLayout] = (
            bays if alike else {name: bays[name] for name in self._shelves}
        )
        self.by_sku: dict[str, list[Stock]] = self._by_sku(before, fresh, stale)
        # The very same object until a product is placed or taken off.
        self.placed: Set[str] = self.by_sku.keys()
        if alike and all((sku in self.by_sku) == (sku in alike.by_sku) for sku in stale):
            self.placed = alike.placed
        self._known: dict[object, Any] = {}
        self._of_bays: Results[str | None] = (
            Results(alike._of_bays, set(fresh)) if alike else Results()
        )
        self._of_skus: Results[str] = Results()
        self._of_batches: Results[int] = Results()
        self._of_sku_list: dict[object, Any] = {}
        if alike and self._has_skus_of(alike):
            self._of_sku_list = alike._of_sku_list
            batches = remembered(self._of_sku_list, _batch_numbers, plan)
            self._of_skus = Results(alike._of_skus, stale)
            self._of_batches = Results(alike._of_batches, {batches[sku] for sku in stale})

    def _has_skus_of(self, other: "Layout") -> bool:
        return other.products is self.products or list(other.products) == list(self.products)

    def _standing(self, before: "Layout | None") -> dict[str | None, list[Placement]]:
        """Each bay's placements. It may leave out bays that stand as they did `before`."""
        new = self.plan.placements
        if before and before._shelves is self._shelves and len(self._shelves) > 1:
            old = before.plan.placements
            gone, come = differing(old, new)
            names = dict.fromkeys(map(_BAY, old[gone] + new[come]))
            start, stop = come.start, come.stop
            while start and new[start - 1].bay in names:
                start -= 1
            while stop < len(new) and new[stop].bay in names:
                stop += 1
            # Unless the plan lists some of these bays' placements elsewhere.
            if sum(len(before.bays[n].stocks) for n in names) == stop - start + len(old) - len(new):
                return placements_by_bay(new[start:stop], names)
        return placements_by_bay(new, self._shelves)

    def _fresh_bays(self, before: "Layout | None", stale: set[str]) -> dict[str | None, BayLayout]:
        """Those that differ from `before`, or hold a `stale` product."""
        standing, known = self._standing(before), before.bays if before else {}
        held = (stock for sku in stale for stock in before.by_sku.get(sku, ())) if before else ()
        holders = {stock.key.bay for stock in held}.intersection(self._shelves)
        for name in sorted(holders - standing.keys(), key=self.bay_order.__getitem__):
            standing[name] = known[name].placements
        bare = replace(self.plan, products=(), placements=())
        is_same_row = before is not None and before._shelves is self._shelves
        bays = {}
        for name, placements in standing.items():
            old, shelves = known.get(name), self._shelves[name]
            if old and not is_same_row and list(old.shelves.values()) != shelves:
                old = None
            if not old or name in holders or old.placements != placements:
                stocks = self._stocks(placements, shelves, old, stale)
                bays[name] = BayLayout(bare, name, shelves, stocks, old)
        return bays

    def _stocks(
        self,
        placements: list[Placement],
        shelves: list[Shelf],
        old: BayLayout | None,
        stale: set[str],
    ) -> list[Stock]:
        """Most placements outlive an edit, and so do their measures."""
        stocks, stood = (list(old.stocks), old.placements) if old else ([], [])
        if stale:
            stocks = [stock for stock in stocks if stock.key.sku not in stale]
            stood = [stock.placement for stock in stocks]
        gone, come = differing(stood, placements)
        known = {id(stock.placement): stock for stock in stocks[gone]}
        found = [known.pop(id(at), None) for at in placements[come]]
        rest = {(stock.key.sku, stock.key.shelf): stock for stock in known.values()}

        def measured(at: Placement) -> Stock:
            was = rest.get((at.sku, at.shelf))
            return (was and slid(was, at)) or stock_of(
                at, self.products[at.sku], shelves[at.shelf - 1], self.plan.gap
            )

        stocks[gone] = [s or measured(at) for s, at in zip(found, placements[come], strict=True)]
        return stocks

    def _by_sku(
        self, before: "Layout | None", fresh: Collection[str | None], stale: set[str]
    ) -> dict[str, list[Stock]]:
        """Adds to `stale` the products whose placements differ from those of `before`."""
        if before and list(before.bays) != list(self.bays):  # the walking order has changed
            before, fresh = None, self.bays
        old = before.bays if before else {}
        gone: set[Stock] = set()
        come: list[Stock] = []
        for name in fresh:
            was, now = old[name].stocks if old else [], self.bays[name].stocks
            in_old, in_new = differing(was, now)
            gone.update(was[in_old])
            come += now[in_new]
        by_sku = dict(before.by_sku) if before else {}
        come, lost = [s for s in come if s not in gone], {s.body: s for s in gone.difference(come)}
        for stock in come:
            others = by_sku.get(sku := stock.key.sku, ())
            if twin := lost.pop(stock.body, None):
                by_sku[sku] = [stock if other is twin else other for other in others]
            else:
                stale.add(sku)
                by_sku[sku] = [*others, stock]
        for stock in lost.values():
            stale.add(sku := stock.key.sku)
            by_sku[sku] = [other for other in by_sku[sku] if other is not stock]
            if not by_sku[sku]:
                del by_sku[sku]
        for sku in stale if before else ():
            if len(by_sku.get(sku, ())) > 1:
                by_sku[sku] = sorted(by_sku[sku], key=lambda own: self.walk(own.spot))
        return by_sku

    def for_each_product(self, work: "Callable[[Layout, Product], _Result]") -> dict[str, _Result]:
        """By SKU, in the plan's order. `work` sees no other product, `left` or `location`."""
        return self._of_skus.each(work, self.products, lambda sku: work(self, self.products[sku]))

    def for_each_batch(
        self, work: "Callable[[Layout, Sequence[str]], _Result]"
    ) -> Collection[_Result]:
        """To gather what `for_each_product` gives: `work` gets a run of the plan's SKUs."""
        batches = remembered(self._of_sku_list, _batches, self.plan)
        return self._of_batches.each(
            work, range(len(batches)), lambda number: work(self, batches[number])
        ).values()

    def for_each_bay(self, work: Callable[[BayLayout], _Result]) -> Collection[_Result]:
        """In walking order."""
        return self._of_bays.each(work, self.bays, lambda name: self.bays[name].once(work)).values()

    def once(self, work: "Callable[[Layout, Any], _Result]", subject: object) -> _Result:
        if (work, subject) not in self._known:
            self._known[work, subject] = work(self, subject)
        result: _Result = self._known[work, subject]
        return result

    def of_row(self, work: Callable[[Plan], _Result]) -> _Result:
        """`work` may look at the bays, shelves, units and timings alone."""
        return remembered(self._of_row, work, self.plan)

    def of_products(self, work: Callable[[Plan], _Result]) -> _Result:
        """`work` may look at the products alone."""
        return remembered(self._of_products, work, self.plan)

    @property
    def shelves(self) -> dict[Spot, Shelf]:
        """In walking order."""
        return self.of_row(_shelves_by_spot)

    @property
    def bay_order(self) -> dict[str | None, int]:
        return self.of_row(_bay_order)

    def walk(self, spot: Spot) -> tuple[int, int]:
        """To sort shelves into walking order."""
        return self.bay_order[spot.bay], spot.shelf

    @property
    def clusters(self) -> dict[str, list[Product]]:
        return self.of_products(_clusters)

    @cached_property
    def rank(self) -> dict[str, int]:
        return rank_of(self.plan)

    @cached_property
    def stocks(self) -> list[Stock]:
        return [stock for bay in self.bays.values() for stock in bay.stocks]

    @cached_property
    def by_key(self) -> dict[Key, Stock]:
        return {stock.key: stock for stock in self.stocks}

    def stock_at(self, key: Key) -> Stock:
        """Unlike `by_key`, it does not go through the whole plan."""
        return next(stock for stock in self.by_sku[key.sku] if stock.key == key)

    def stocks_at(self, keys: Collection[Key]) -> list[Stock]:
        """Those that are there."""
        return [self.stock_at(key) for key in keys if self.has(key)]

    def has(self, key: Key) -> bool:
        return any(stock.key == key for stock in self.by_sku.get(key.sku, ()))

    @property
    def value(self) -> Decimal:
        return sum(self.for_each_bay(_VALUE), ZERO)

    @property
    def left_out(self) -> list[Product]:
        """The products that must be placed, and are not."""
        return [p for p in self.plan.products if p.min_shelves and p.sku not in self.by_sku]

    @property
    def percent_full(self) -> int:
        return int(100 * sum(self.for_each_bay(_FILLED)) / self.of_row(_whole_length))

    def row(self, spot: Spot) -> list[Stock]:
        return self.bays[spot.bay].rows[spot.shelf]

    def free(self, spot: Spot) -> Decimal:
        return self.bays[spot.bay].free(spot.shelf)

    def spots_of(self, sku: str) -> list[Spot]:
        return [stock.spot for stock in self.by_sku.get(sku, ())]

    def days_of_cover(self, sku: str) -> float | None:
        demand = weekly(self.products[sku])[1]
        if not demand or sku not in self.by_sku:
            return None
        return float(sum(stock.units for stock in self.by_sku[sku])) * 7 / float(demand)


def _shelves_by_spot(plan: Plan) -> dict[Spot, Shelf]:
    bays = shelves_by_bay(plan).items()
    return {Spot(n, name): shelf for name, own in bays for n, shelf in enumerate(own, 1)}


def _whole_length(plan: Plan) -> Decimal:
    return sum((shelf.length for shelf in plan.shelves), ZERO)


def _bay_order(plan: Plan) -> dict[str | None, int]:
    return {name: index for index, name in enumerate(bay_names(plan))}


def _batches(plan: Plan) -> list[list[str]]:
    skus = [product.sku for product in plan.products]
    return [skus[start : start + _BATCH] for start in range(0, len(skus), _BATCH)]


def _batch_numbers(plan: Plan) -> dict[str, int]:
    return {product.sku: index // _BATCH for index, product in enumerate(plan.products)}


def _clusters(plan: Plan) -> dict[str, list[Product]]:
    clusters: dict[str, list[Product]] = {}
    for product in plan.products:
        if product.cluster is not None:
            clusters.setdefault(product.cluster, []).append(product)
    return clusters


_recent: tuple[Layout, ...] = ()


def layout_of(plan: Plan) -> Layout:
    """Only the last few are remembered, so that a long undo history holds plans alone."""
    global _recent
    recent = _recent
    if recent and recent[0].plan is plan:
        return recent[0]
    # The last one asked for is the likeliest source of this plan, as after an undo.
    layout = next((own for own in recent if own.plan is plan), None) or Layout(plan, *recent[:1])
    _recent = (layout, *(own for own in recent if own is not layout))[:4]
    return layout
