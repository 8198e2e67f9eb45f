"""What follows from a plan's placements, bay by bay. An edit works out only what it touched."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from decimal import Decimal
from functools import cached_property
from itertools import compress, count, groupby
from operator import attrgetter, is_not
from typing import Any, TypeVar

from rackplanner.model.bay_layout import BayLayout, Stock, rank_of, remembered, slid, stock_of
from rackplanner.model.plan import (
    ZERO,
    Key,
    Placement,
    Plan,
    Product,
    Shelf,
    Spot,
    bay_names,
    shelves_by_bay,
    weekly,
)

_Result = TypeVar("_Result")
_SETTING = attrgetter("gap", "unit", "weight_unit", "tags", "categories")
_ROW = attrgetter("shelves", "bays", "labour")


def _differing(old: Sequence[object], new: Sequence[object]) -> tuple[slice, slice]:
    """What is left of each without the objects that both start and end with."""
    most = min(len(old), len(new))
    head = next(compress(count(), map(is_not, old, new)), most)
    tail = next(compress(count(), map(is_not, reversed(old), reversed(new))), most)
    tail = min(tail, most - head)
    return slice(head, len(old) - tail), slice(head, len(new) - tail)


class Layout:
    """Read-only. Get one from `layout_of`."""

    def __init__(self, plan: Plan, before: "Layout | None" = None) -> None:
        self.plan = plan
        before = before if before and _SETTING(before.plan) == _SETTING(plan) else None
        is_same_row = before is not None and _ROW(before.plan) == _ROW(plan)
        self._shelves: dict[str | None, list[Shelf]] = (
            before._shelves if before and is_same_row else shelves_by_bay(plan)
        )
        # What holds as long as the shelves do, and as long as the products do.
        self._of_row: dict[object, Any] = before._of_row if before and is_same_row else {}
        self._of_products: dict[object, Any] = {}
        self.products: dict[str, Product]
        if before and before.plan.products is plan.products:
            self.products, self._of_products, stale = before.products, before._of_products, set()
        else:
            self.products = {product.sku: product for product in plan.products}
            known = before.products if before else {}
            stale = {sku for sku, p in self.products.items() if known.get(sku) is not p}
        self.bays = self._bays(before, stale)
        self.by_sku = self._by_sku(before, stale)
        self._each: dict[object, dict[str, Any]] = {}
        self._known: dict[object, Any] = {}
        # Results for each product from an earlier plan, and the products that have changed since.
        self._inherited: dict[object, tuple[dict[str, Any], set[str]]] = {}
        if before and is_same_row and self._has_skus_of(before):
            self._inherited = {work: (own, stale) for work, own in dict(before._each).items()}
            for work, (own, older) in before._inherited.items():
                self._inherited.setdefault(work, (own, older | stale))

    def _has_skus_of(self, other: "Layout") -> bool:
        return other.products is self.products or list(other.products) == list(self.products)

    def _bays(self, before: "Layout | None", stale: set[str]) -> dict[str | None, BayLayout]:
        plan = self.plan
        standing: dict[str | None, list[Placement]] = {name: [] for name in self._shelves}
        for name, run in groupby(plan.placements, attrgetter("bay")):
            standing[name] += run
        known = dict(before.bays) if before else {}
        for sku in stale if before else ():
            for stock in before.by_sku.get(sku, ()) if before else ():
                known.pop(stock.key.bay, None)
        bare = replace(plan, products=(), placements=())
        is_same_row = before is not None and before._shelves is self._shelves
        bays = {}
        for name, shelves in self._shelves.items():
            old = known.get(name)
            if old and not is_same_row and list(old.shelves.values()) != shelves:
                old = None
            if old and old.placements == standing[name]:
                bays[name] = old
                continue
            stocks = self._stocks(standing[name], shelves, old)
            bays[name] = BayLayout(bare, name, shelves, stocks, old)
        return bays

    def _stocks(
        self, placements: list[Placement], shelves: list[Shelf], old: BayLayout | None
    ) -> list[Stock]:
        """Most placements outlive an edit, and so do their measures."""
        stocks = list(old.stocks) if old else []
        gone, come = _differing(old.placements if old else [], placements)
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

    def _by_sku(self, before: "Layout | None", stale: set[str]) -> dict[str, list[Stock]]:
        """Adds to `stale` the products whose placements differ from those of `before`."""
        if before and list(before.bays) != list(self.bays):  # the walking order has changed
            before = None
        old = before.bays if before else {}
        gone: set[Stock] = set()
        come: list[Stock] = []
        for name, bay in self.bays.items():
            if (was := old.get(name)) is not bay:
                stocks = was.stocks if was else []
                in_old, in_new = _differing(stocks, bay.stocks)
                gone.update(stocks[in_old])
                come += bay.stocks[in_new]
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
        if work not in self._each:
            known, stale = self._inherited.get(work) or ({}, self.products)
            self._each[work] = known | {sku: work(self, self.products[sku]) for sku in stale}
        return self._each[work]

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

    def has(self, key: Key) -> bool:
        return any(stock.key == key for stock in self.by_sku.get(key.sku, ()))

    @property
    def value(self) -> Decimal:
        return sum([bay.value for bay in self.bays.values()], ZERO)

    @property
    def left_out(self) -> list[Product]:
        """The products that must be placed, and are not."""
        return [p for p in self.plan.products if p.min_shelves and p.sku not in self.by_sku]

    @property
    def percent_full(self) -> int:
        bays = self.bays.values()
        return int(100 * sum([bay.filled for bay in bays]) / sum([bay.length for bay in bays]))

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
