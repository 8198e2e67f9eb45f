"""What follows from a plan's placements, bay by bay. An edit works out only what it touched."""

from collections.abc import Callable, Collection, Sequence, Set
from dataclasses import replace
from decimal import Decimal
from functools import cached_property, partial
from itertools import filterfalse, zip_longest
from operator import attrgetter
from typing import Any, TypeVar

from rackplanner.model.bay_layout import BayLayout, Stock, rank_of, restocked
from rackplanner.model.inheritance import (
    ProductResults,
    Results,
    remembered,
    rows_of,
    touched_rows,
    unlike_names,
    unlike_products,
)
from rackplanner.model.plan import (
    ZERO,
    Key,
    Placement,
    Plan,
    Product,
    Shelf,
    Spot,
    bay_names,
    distances,
    placements_by_bay,
    shelves_by_bay,
    weekly,
)

_Result = TypeVar("_Result")
_MEASURES = attrgetter("gap", "unit", "weight_unit")
_ROW = attrgetter("shelves", "bays", "labour", "tags", "categories")
_SKU, _VALUE, _FILLED = map(attrgetter, ("sku", "value", "filled"))


class Layout:
    """Read-only. Get one from `layout_of`."""

    def __init__(self, plan: Plan, before: "Layout | None" = None) -> None:
        self.plan = plan
        before = before if before and _MEASURES(before.plan) == _MEASURES(plan) else None
        alike = before if before and _ROW(before.plan) == _ROW(plan) else None
        # What holds as long as the shelves do, as long as the products do, and for this plan.
        self._of_row: dict[object, Any] = alike._of_row if alike else {}
        self._of_products: dict[object, Any] = (
            before._of_products if before and before.plan.products is plan.products else {}
        )
        self._known: dict[object, Any] = {}
        self.products = self.of_products(_products_by_sku)
        stale = unlike_products(before.plan, plan) if before else set()
        kept = alike.bays if alike else self._bays_with_the_same_shelves(before)
        held = {s.spot for sku in stale for s in before.by_sku.get(sku, ())} if before else set()
        fresh = self._fresh_bays(before, kept, self._rows_to_measure(alike, kept, held), stale)
        bays = kept | fresh
        self.bays: dict[str | None, BayLayout] = (
            bays if alike else {name: bays[name] for name in self.bay_order}
        )
        self.by_sku: dict[str, list[Stock]] = self._by_sku(before, fresh, stale)
        # The very same object until a product is placed or taken off.
        self.placed: Set[str] = self.by_sku.keys()
        if before and all((sku in self.by_sku) == (sku in before.by_sku) for sku in stale):
            self.placed = before.placed
        self._of_bays: Results[str | None] = (
            Results(before._of_bays, set(fresh), is_relisted=not alike) if before else Results()
        )
        self._of_clusters: Results[str] = Results()
        if alike and alike.products is self.products:
            clusters = {name for sku in stale if (name := self.products[sku].cluster) is not None}
            self._of_clusters = Results(alike._of_clusters, clusters)
        retimed = stale | self._retimed(before, kept) if before and not alike else stale
        of_skus, of_hours = (before._of_skus, before._of_hours) if before else (None, None)
        self._of_skus: ProductResults = ProductResults(self.products, of_skus, stale)
        self._of_hours: ProductResults = ProductResults(self.products, of_hours, retimed)

    def _retimed(self, before: "Layout", kept: Collection[str | None]) -> Set[str]:
        """The products whose hours may differ although their stocks do not."""
        if before.plan.labour != self.plan.labour:
            return self.products.keys()
        moved = self.of_row(distances).items() - before.of_row(distances).items()
        names = {name for name, _ in moved}.union(self.bays.keys() - kept)
        return {stock.key.sku for name in names for stock in self.bays[name].stocks}

    def _bays_with_the_same_shelves(self, before: "Layout | None") -> dict[str | None, BayLayout]:
        if not before:
            return {}
        tags = unlike_names(before.plan.tags, self.plan.tags)
        return {
            name: old
            for name, shelves in self.of_row(shelves_by_bay).items()
            if (old := before.bays.get(name)) and list(old.shelves.values()) == shelves
            if not tags or all(tags.isdisjoint(shelf.tags) for shelf in shelves)
        }

    def _rows_to_measure(
        self, alike: "Layout | None", kept: dict[str | None, BayLayout], held: set[Spot]
    ) -> dict[Spot, list[Placement]]:
        """It may leave out shelves that stand as they did, but none that `held` a stale product."""
        new = self.plan.placements
        if alike and (rows := touched_rows(alike.plan.placements, new, alike.row)) is not None:
            spots = sorted(held, key=self.walk)
            return {spot: [s.placement for s in alike.row(spot)] for spot in spots} | rows
        rows, holding, shelves = {}, {spot.bay for spot in held}, self.of_row(shelves_by_bay)
        for name, own in placements_by_bay(new, shelves).items():
            if name not in kept or name in holding or kept[name].placements != own:
                rows |= rows_of(own, (Spot(n, name) for n in range(1, len(shelves[name]) + 1)))
        return rows

    def _row_on_the_same_shelf(self, before: "Layout | None", spot: Spot) -> list[Stock]:
        """Of a bay in which other shelves have changed."""
        old = before.bays.get(spot.bay) if before and before.plan.tags == self.plan.tags else None
        shelf = self.of_row(shelves_by_bay)[spot.bay][spot.shelf - 1]
        return old.rows[spot.shelf] if old and old.shelves.get(spot.shelf) == shelf else []

    def _fresh_bays(
        self,
        before: "Layout | None",
        kept: dict[str | None, BayLayout],
        rows: dict[Spot, list[Placement]],
        stale: set[str],
    ) -> dict[str | None, BayLayout]:
        """Those that differ from the `kept`."""
        standing: dict[str | None, dict[int, list[Placement]]] = {}
        for (number, name), row in rows.items():
            standing.setdefault(name, {})[number] = row
        bays, gap = {}, self.plan.gap
        for name, own in standing.items():
            old, shelves = kept.get(name), self.of_row(shelves_by_bay)[name]
            changed = {}
            for number, placements in own.items():
                was = (
                    old.rows[number]
                    if old
                    else self._row_on_the_same_shelf(before, Spot(number, name))
                )
                stocks = restocked(was, placements, shelves[number - 1], self.products, gap, stale)
                if stocks is not was or not old:
                    changed[number] = stocks
            if changed:
                bays[name] = BayLayout(self.of_row(_setting), name, shelves, changed, old)
        return bays

    def _by_sku(
        self, before: "Layout | None", fresh: Collection[str | None], stale: set[str]
    ) -> dict[str, list[Stock]]:
        """Adds to `stale` the products whose placements differ from those of `before`."""
        by_sku: dict[str, list[Stock]] = {}
        if not before:
            for stock in self.stocks:
                by_sku.setdefault(stock.key.sku, []).append(stock)
            return by_sku
        gone: set[Stock] = set()
        come: list[Stock] = []
        if list(before.bays) != list(self.bays):  # which changes the order of those in two bays
            fresh = [*fresh, *(before.bays.keys() - self.bays.keys())]
            spread = (own for own in before.by_sku.values() if own[0].key.bay != own[-1].key.bay)
            stale.update(own[0].key.sku for own in spread)
        for name in fresh:
            bays = before.bays.get(name), self.bays.get(name)
            rows = (bay.rows.values() if bay else () for bay in bays)
            for was, now in zip_longest(*rows, fillvalue=()):
                if was is not now:
                    gone.update(was)
                    come += now
        by_sku, lost = dict(before.by_sku), {stock.body: stock for stock in gone.difference(come)}
        for stock in filterfalse(gone.__contains__, come):
            others = by_sku.get(sku := stock.key.sku, ())
            if twin := lost.pop(stock.body, None):
                by_sku[sku] = own = [*others]
                own[own.index(twin)] = stock
            else:
                stale.add(sku)
                by_sku[sku] = [*others, stock]
        for stock in lost.values():
            stale.add(sku := stock.key.sku)
            by_sku[sku] = [other for other in by_sku[sku] if other is not stock]
            if not by_sku[sku]:
                del by_sku[sku]
        for sku in stale:
            if len(by_sku.get(sku, ())) > 1:
                by_sku[sku] = sorted(by_sku[sku], key=lambda own: self.walk(own.spot))
        return by_sku

    def for_each_product(
        self, work: "Callable[[Layout, Product], _Result]", timed: bool = False
    ) -> dict[str, _Result]:
        """By SKU, in the plan's order. `work` sees no other product, `left` or `location`.

        Only if it is `timed` may it look at the timings, and at how far away its bays are.
        """
        return (self._of_hours if timed else self._of_skus).each(work, self)

    def for_each_batch(
        self, work: "Callable[[Layout, Sequence[str]], _Result]", timed: bool = False
    ) -> Collection[_Result]:
        """To gather what `for_each_product` gives: `work` gets a run of the plan's SKUs."""
        return (self._of_hours if timed else self._of_skus).in_batches(work, self)

    def for_each_cluster(self, work: "Callable[[Layout, str], _Result]") -> Collection[_Result]:
        """`work` sees only that cluster's products, and no `left` or `location`."""
        return self._of_clusters.each(work, self.clusters, partial(work, self)).values()

    def for_each_bay(self, work: Callable[[BayLayout], _Result]) -> Collection[_Result]:
        """In walking order."""
        return self._of_bays.each(work, self.bays, lambda name: self.bays[name].once(work)).values()

    def once(self, work: "Callable[[Layout, Any], _Result]", subject: object) -> _Result:
        if (work, subject) not in self._known:
            self._known[work, subject] = work(self, subject)
        result: _Result = self._known[work, subject]
        return result

    def of_row(self, work: Callable[[Plan], _Result]) -> _Result:
        """`work` may look at the bays, shelves, units, timings, tags and categories alone."""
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
        return [s for key in keys for s in self.by_sku.get(key.sku, ()) if s.key == key]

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


def _setting(plan: Plan) -> Plan:
    return replace(plan, products=(), placements=())


def _products_by_sku(plan: Plan) -> dict[str, Product]:
    return dict(zip(map(_SKU, plan.products), plan.products, strict=True))


def _shelves_by_spot(plan: Plan) -> dict[Spot, Shelf]:
    bays = shelves_by_bay(plan).items()
    return {Spot(n, name): shelf for name, own in bays for n, shelf in enumerate(own, 1)}


def _whole_length(plan: Plan) -> Decimal:
    return sum(map(attrgetter("length"), plan.shelves), ZERO)


def _bay_order(plan: Plan) -> dict[str | None, int]:
    return {name: index for index, name in enumerate(bay_names(plan))}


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
