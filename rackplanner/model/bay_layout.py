"""What follows from one bay's placements: widths, stock and loads, worked out once."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from typing import Any, TypeVar

from rackplanner.model.plan import ZERO, Category, Key, Orientation, Placement, Plan, Product, Shelf


def footprint(product: Product, orientation: Orientation) -> tuple[Decimal, Decimal]:
    """Along the shelf, into the shelf."""
    if orientation == "front":
        return product.width, product.depth
    return product.depth, product.width


def deep_and_high(product: Product, shelf: Shelf, into: Decimal) -> tuple[int, int]:
    deep = int(shelf.depth // into) or 1
    if product.max_deep is not None and deep > product.max_deep:
        deep = product.max_deep
    high = product.max_stack
    if high > 1 and product.height is not None and shelf.height is not None:
        high = min(high, int(shelf.height // product.height) or 1)
    return deep, high


@dataclass(slots=True, eq=False)
class Stock:
    """A placement with its product, its shelf and its measures."""

    placement: Placement
    product: Product
    shelf: Shelf
    along: Decimal  # one facing, without the gap
    into: Decimal
    deep: int
    high: int
    width: Decimal  # all facings, with their gaps
    capacity: int
    load: Decimal
    key: Key

    @property
    def units(self) -> Decimal:
        """`capacity` counts boxes."""
        return self.capacity * self.product.pack


def stock_of(at: Placement, product: Product, shelf: Shelf, gap: Decimal) -> Stock:
    along, into = footprint(product, at.orientation)
    deep, high = deep_and_high(product, shelf, into)
    width, capacity = (along + gap) * at.facings, at.facings * deep * high
    load = product.weight * capacity if product.weight else ZERO
    key = Key(at.sku, at.shelf, at.bay)
    return Stock(at, product, shelf, along, into, deep, high, width, capacity, load, key)


_Result = TypeVar("_Result")


class BayLayout:
    """Read-only. It outlives every edit that leaves the bay alone, and so does what is known of it.

    `plan` gives units, tags and categories, and holds no products. Shelves go by their numbers.
    """

    def __init__(
        self, plan: Plan, name: str | None, shelves: Sequence[Shelf], stocks: list[Stock]
    ) -> None:
        self.plan, self.name, self.stocks = plan, name, stocks
        self.placements = [stock.placement for stock in stocks]
        self.shelves = dict(enumerate(shelves, 1))
        self.rows: dict[int, list[Stock]] = {number: [] for number in self.shelves}
        for stock in stocks:
            self.rows[stock.placement.shelf].append(stock)
        self.used = {n: sum([s.width for s in row], ZERO) for n, row in self.rows.items()}
        self.load = {n: sum([s.load for s in row], ZERO) for n, row in self.rows.items()}
        self.filled = sum(self.used.values(), ZERO)
        self.length = sum((shelf.length for shelf in shelves), ZERO)
        self.longest = max(shelf.length for shelf in shelves)
        self.value = sum([s.product.value * s.placement.facings for s in stocks], ZERO)
        self._known: dict[object, Any] = {}

    def once(self, work: "Callable[[BayLayout], _Result]") -> _Result:
        if work not in self._known:
            self._known[work] = work(self)
        result: _Result = self._known[work]
        return result

    @cached_property
    def rank(self) -> dict[str, int]:
        return rank_of(self.plan)

    @cached_property
    def reserved(self) -> frozenset[str]:
        return reserved_tags(self.plan)

    @cached_property
    def bands(self) -> dict[str, dict[int, Decimal]]:
        """For each category that is here, in the plan's order: its width on each shelf."""
        names = {s.product.category for s in self.stocks if s.product.category is not None}
        ordered = sorted(names, key=lambda name: self.rank[name])
        bands = {name: dict.fromkeys(self.shelves, ZERO) for name in ordered}
        for stock in self.stocks:
            if stock.product.category is not None:
                bands[stock.product.category][stock.key.shelf] += stock.width
        return bands

    def category(self, name: str) -> Category:
        return self.plan.categories[self.rank[name]]

    def free(self, shelf: int) -> Decimal:
        return self.shelves[shelf].length - self.used[shelf]


def rank_of(plan: Plan) -> dict[str, int]:
    return {category.name: index for index, category in enumerate(plan.categories)}


def reserved_tags(plan: Plan) -> frozenset[str]:
    return frozenset(tag.name for tag in plan.tags if tag.kind == "reserved")
