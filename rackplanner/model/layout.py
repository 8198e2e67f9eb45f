"""What follows from a whole plan. Its parts outlive the edits that leave them alone."""

from collections.abc import Callable, Collection
from decimal import Decimal
from functools import cached_property
from operator import attrgetter
from typing import TypeVar
from weakref import WeakValueDictionary

from rackplanner.language import current_language
from rackplanner.language.languages import Language
from rackplanner.model.bay_layout import BayLayout, Holding, Stock
from rackplanner.model.inheritance import SCOPES, Part, setting_of
from rackplanner.model.places.rack import Rack
from rackplanner.model.plan import ZERO, Key, Plan, Product, Spot, placements_by_bay

_Result = TypeVar("_Result")
_RACK = attrgetter(*SCOPES["rack"])


class Layout(Part):
    """What follows from a whole plan.

    Get one from `layout_of`. Bays, shelves and stocks are in walking order.
    """

    def __init__(self, plan: Plan, before: "Layout | None" = None) -> None:
        super().__init__()
        self.plan, self.setting = plan, setting_of(plan)
        self.language = current_language()  # of the texts that its parts remember
        if before := before if before and before.setting == self.setting else None:
            self.setting = before.setting
        self.rack: Rack = (
            before.rack
            if before and _RACK(before.plan) == _RACK(plan)
            else Rack(self.setting, *_RACK(plan))
        )
        self.shelves, self.bay_order = self.rack.shelves, self.rack.bay_order
        self.rank, self.floor = self.setting.rank, self.rack.floor
        alike = before if before and before.plan.products is plan.products else None
        self.products: dict[str, Product] = (
            alike.products if alike else {product.sku: product for product in plan.products}
        )
        self.bays: dict[str | None, BayLayout] = {}
        for name, placements in placements_by_bay(plan.placements, self.rack.bays).items():
            mounts = self.rack.bays[name]
            bay = (before and before.bays.get(name)) or BayLayout(mounts, [])
            is_same = (bay.mounts, bay.placements) == (mounts, placements) and (
                alike or all(self.products[s.key.sku] is s.product for s in bay.stocks)
            )
            self.bays[name] = bay if is_same else bay.restocked(mounts, placements, self.products)
        self._known_holdings: dict[str, Holding] = before._known_holdings if before else {}

    @cached_property
    def _by_last_bay(self) -> dict[str, list[Stock]]:
        by_sku: dict[str, list[Stock]] = {}
        for bay in self.bays.values():
            by_sku |= bay.by_sku
        return by_sku

    @cached_property
    def has_product_in_two_bays(self) -> bool:
        return len(self._by_last_bay) < sum(len(bay.by_sku) for bay in self.bays.values())

    @cached_property
    def by_sku(self) -> dict[str, list[Stock]]:
        """The stocks of each product that is placed."""
        if not self.has_product_in_two_bays:
            return self._by_last_bay
        by_sku: dict[str, list[Stock]] = {}
        for stock in self.stocks:
            by_sku.setdefault(stock.key.sku, []).append(stock)
        return by_sku

    def holding(self, sku: str) -> Holding:
        product, stocks = self.products[sku], self.by_sku.get(sku, [])
        holding = self._known_holdings.get(sku)
        if not (holding and holding.product is product and holding.stocks == stocks):
            holding = self._known_holdings[sku] = Holding(product, stocks, self.setting)
        return holding

    @cached_property
    def by_product(self) -> tuple[list[BayLayout], list[Holding]]:
        """Every product once: the bays that have all of each of theirs, and the other holdings."""
        bays, by_sku = list(self.bays.values()), self.by_sku
        others = self.products.keys() - by_sku.keys() if len(by_sku) < len(self.products) else set()
        if self.has_product_in_two_bays:
            is_whole = {b: all(by_sku[sku] == own for sku, own in b.by_sku.items()) for b in bays}
            others.update(sku for bay in bays if not is_whole[bay] for sku in bay.by_sku)
            bays = [bay for bay in bays if is_whole[bay]]
        return bays, [self.holding(sku) for sku in sorted(others)]

    def for_each_bay(self, work: Callable[[BayLayout], _Result]) -> list[_Result]:
        return [bay.once(work) for bay in self.bays.values()]

    def walk(self, spot: Spot) -> tuple[int, int]:
        """A key that sorts shelves into walking order."""
        return self.bay_order[spot.bay], spot.shelf

    @cached_property
    def clusters(self) -> dict[str, list[Product]]:
        clusters: dict[str, list[Product]] = {}
        for product in self.plan.products:
            if product.cluster is not None:
                clusters.setdefault(product.cluster, []).append(product)
        return clusters

    @cached_property
    def stocks(self) -> list[Stock]:
        return [stock for bay in self.bays.values() for stock in bay.stocks]

    @cached_property
    def by_key(self) -> dict[Key, Stock]:
        return {stock.key: stock for stock in self.stocks}

    def stocks_at(self, keys: Collection[Key]) -> list[Stock]:
        """The stocks with those of the keys that the plan has."""
        return [s for key in keys for s in self.by_sku.get(key.sku, ()) if s.key == key]

    def has(self, key: Key) -> bool:
        return bool(self.stocks_at([key]))

    @property
    def value(self) -> Decimal:
        return sum((bay.value for bay in self.bays.values()), ZERO)

    @property
    def left_out(self) -> list[Product]:
        """The products that must be placed, and are not."""
        return [p for p in self.plan.products if p.min_shelves and p.sku not in self.by_sku]

    @property
    def percent_full(self) -> int:
        return int(100 * sum(bay.filled for bay in self.bays.values()) / (self.rack.length or 1))

    def lineup(self, spot: Spot) -> list[Stock]:
        return self.bays[spot.bay].lineups[spot.shelf]

    def free(self, spot: Spot) -> Decimal:
        return self.bays[spot.bay].free(spot.shelf)

    def spots_of(self, sku: str) -> list[Spot]:
        return [stock.spot for stock in self.by_sku.get(sku, ())]


# By the id of their plans, and their language.
_in_use: WeakValueDictionary[tuple[int, Language], Layout] = WeakValueDictionary()
_recent: tuple[Layout, ...] = ()


def layout_of(plan: Plan) -> Layout:
    """The plan's layout, which is made only if none is at hand.

    A layout lasts while it is held, as by a window, or is one of the last few asked for.

    So a long undo history holds plans alone. A new one inherits from the last that is akin to it.
    Parts remember texts, so each language has layouts of its own.
    """
    global _recent
    language = current_language()
    if (layout := _in_use.get((id(plan), language))) is None:
        held = filter(None, [reference() for reference in reversed(_in_use.valuerefs())])
        before = max(
            [old for old in (*_recent, *held) if old.language == language],
            key=lambda old: (
                old.plan.products is plan.products or old.plan.shelves is plan.shelves,
                old.plan.placements is plan.placements,  # tells what stands from what is wanted
            ),
            default=None,
        )
        layout = _in_use[id(plan), language] = Layout(plan, before)
    if layout not in _recent[:1]:
        _recent = (layout, *(other for other in _recent if other is not layout))[:3]
    return layout
