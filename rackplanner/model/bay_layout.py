"""What follows from one bay's placements: widths, stock and loads, worked out once."""

from bisect import bisect_right
from collections.abc import Callable, Sequence
from dataclasses import dataclass, fields
from decimal import Decimal
from functools import cached_property
from itertools import pairwise
from operator import attrgetter
from typing import Any, NamedTuple, TypeVar

from rackplanner.model.inheritance import remembered
from rackplanner.model.plan import (
    ZERO,
    Category,
    Key,
    Orientation,
    Placement,
    Plan,
    Product,
    Shelf,
    Spot,
    key_of,
    spot_of,
)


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


class Body:
    """Shared by stocks that differ only in `left` and `location`, with what is known of them."""

    __slots__ = ("known",)

    def __init__(self) -> None:
        self.known: dict[object, Any] = {}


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
    spot: Spot
    body: Body

    @property
    def units(self) -> Decimal:
        """`capacity` counts boxes."""
        return self.capacity * self.product.pack


def stock_of(at: Placement, product: Product, shelf: Shelf, gap: Decimal) -> Stock:
    along, into = footprint(product, at.orientation)
    deep, high = deep_and_high(product, shelf, into)
    width, capacity = (along + gap) * at.facings, at.facings * deep * high
    load = product.weight * capacity if product.weight else ZERO
    measures = along, into, deep, high, width, capacity, load
    return Stock(at, product, shelf, *measures, key_of(at), spot_of(at), Body())


def slid(stock: Stock, at: Placement) -> Stock | None:
    """The stock for `at`, if it is the same but for its place along the shelf and its code."""
    was = stock.placement
    if (was.facings, was.orientation, was.locked) != (at.facings, at.orientation, at.locked):
        return None
    return Stock(at, *_MEASURES(stock))


_MEASURES = attrgetter(*(own.name for own in fields(Stock)[1:]))
_BODY, _PLACEMENT, _SHELF = map(attrgetter, ("body", "placement", "placement.shelf"))
_Result = TypeVar("_Result")


class BayLayout:
    """Read-only. It outlives every edit that leaves the bay alone, and so does what is known of it.

    `plan` gives units, tags and categories, and holds no products. Shelves go by their numbers.
    """

    def __init__(
        self,
        plan: Plan,
        name: str | None,
        shelves: Sequence[Shelf],
        stocks: list[Stock],  # from the floor up
        before: "BayLayout | None" = None,
    ) -> None:
        self.plan, self.name, self.stocks = plan, name, stocks
        self.placements: list[Placement] = list(map(_PLACEMENT, stocks))
        self.shelves = dict(enumerate(shelves, 1))
        ends = [bisect_right(stocks, number, key=_SHELF) for number in self.shelves]
        self.rows = {n: stocks[a:b] for n, (a, b) in enumerate(pairwise([0, *ends]), 1)}
        self._of_shelves: dict[int, dict[object, Any]] = dict(before._of_shelves) if before else {}
        self._of_places: dict[int, dict[object, Any]] = dict(before._of_places) if before else {}
        for number, row in self.rows.items():
            if before and row == before.rows[number]:
                self.rows[number] = before.rows[number]
                continue
            self._of_places[number] = {}
            if not before or list(map(_BODY, row)) != list(map(_BODY, before.rows[number])):
                self._of_shelves[number] = {}
        totals = {number: self.of_shelf(_totals, number) for number in self.rows}
        self.used = {number: own.width for number, own in totals.items()}
        self.load = {number: own.load for number, own in totals.items()}
        self.filled = sum(self.used.values(), ZERO)
        self.length = sum((shelf.length for shelf in shelves), ZERO)
        self.longest = max(shelf.length for shelf in shelves)
        self.value = sum([own.value for own in totals.values()], ZERO)
        self._known: dict[object, Any] = {}

    def once(self, work: "Callable[[BayLayout], _Result]") -> _Result:
        return remembered(self._known, work, self)

    def of_shelf(self, work: "Callable[[BayLayout, int], _Result]", number: int) -> _Result:
        """`work` may look at that shelf alone, and not at any `left` or `location`."""
        return remembered(self._of_shelves[number], work, self, number)

    def of_stocks(
        self, work: "Callable[[BayLayout, Stock], _Result]", number: int
    ) -> list[_Result]:
        """Along that shelf. `work` may look at its stock and shelf, but no `left` or `location`."""
        return [
            known[work]
            if work in (known := s.body.known)
            else known.setdefault(work, work(self, s))
            for s in self.rows[number]
        ]

    def of_places(self, work: "Callable[[BayLayout, int], _Result]", number: int) -> _Result:
        """`work` may look at all that is on that shelf."""
        return remembered(self._of_places[number], work, self, number)

    @cached_property
    def rank(self) -> dict[str, int]:
        return rank_of(self.plan)

    @cached_property
    def reserved(self) -> frozenset[str]:
        return reserved_tags(self.plan)

    @cached_property
    def bands(self) -> dict[str, dict[int, Decimal]]:
        """For each category that is here, in the plan's order: its width on each shelf."""
        shelves = {number: self.of_shelf(_totals, number).bands for number in self.rows}
        names = sorted(set().union(*shelves.values()), key=self.rank.__getitem__)
        return {name: {n: own.get(name, ZERO) for n, own in shelves.items()} for name in names}

    def category(self, name: str) -> Category:
        return self.plan.categories[self.rank[name]]

    def free(self, shelf: int) -> Decimal:
        return self.shelves[shelf].length - self.used[shelf]


class _Totals(NamedTuple):
    width: Decimal
    load: Decimal
    value: Decimal
    bands: dict[str, Decimal]


def _totals(bay: BayLayout, number: int) -> _Totals:
    width = load = value = ZERO
    bands: dict[str, Decimal] = {}
    for stock in bay.rows[number]:
        width, load = width + stock.width, load + stock.load
        value += stock.product.value * stock.placement.facings
        if (name := stock.product.category) is not None:
            bands[name] = bands.get(name, ZERO) + stock.width
    return _Totals(width, load, value, bands)


def rank_of(plan: Plan) -> dict[str, int]:
    return {category.name: index for index, category in enumerate(plan.categories)}


def reserved_tags(plan: Plan) -> frozenset[str]:
    return frozenset(tag.name for tag in plan.tags if tag.kind == "reserved")
