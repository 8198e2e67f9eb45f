"""What follows from one bay's placements: widths, stock and loads, worked out once."""

from collections.abc import Callable, Mapping, Sequence, Set
from dataclasses import dataclass, fields
from decimal import Decimal
from functools import cached_property
from itertools import chain
from operator import attrgetter
from typing import Any, NamedTuple, TypeVar

from rackplanner.model.inheritance import differing, remembered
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


def restocked(
    row: list[Stock],
    placements: list[Placement],
    shelf: Shelf,
    products: Mapping[str, Product],
    gap: Decimal,
    stale: Set[str],
) -> list[Stock]:
    """`row` itself if nothing differs. Most placements outlive an edit, with their measures."""
    stocks = [stock for stock in row if stock.key.sku not in stale] if stale else row
    stood = list(map(_PLACEMENT, stocks))
    if len(stocks) == len(row) and stood == placements:
        return row
    gone, come = differing(stood, placements)
    known, measured = {stock.key.sku: stock for stock in stocks[gone]}, []
    for at in placements[come]:
        stock = known.pop(at.sku, None)
        if not stock or _STANCE(stock.placement) != _STANCE(at):
            stock = stock_of(at, products[at.sku], shelf, gap)
        elif stock.placement is not at:  # it has only slid, or has another code
            stock = Stock(at, *_MEASURES(stock))
        measured.append(stock)
    return stocks[: gone.start] + measured + stocks[gone.stop :]


_MEASURES = attrgetter(*(own.name for own in fields(Stock)[1:]))
_STANCE = attrgetter("facings", "orientation", "locked")
_BODY, _PLACEMENT = attrgetter("body"), attrgetter("placement")
_Result = TypeVar("_Result")


class BayLayout:
    """Read-only. It outlives every edit that leaves the bay alone, and so does what is known of it.

    `plan` gives the units, and the tags and categories that are in this bay; it may be out of date
    in all else, and holds no products. Shelves go by their numbers.
    """

    def __init__(
        self,
        plan: Plan,
        name: str | None,
        shelves: Sequence[Shelf],
        rows: dict[int, list[Stock]],  # those that differ from `before`
        before: "BayLayout | None" = None,
    ) -> None:
        self.plan, self.name = plan, name
        self.shelves: dict[int, Shelf] = before.shelves if before else dict(enumerate(shelves, 1))
        self.rows: dict[int, list[Stock]] = before.rows | rows if before else rows
        named = before if before and before.plan is plan else None
        self.rank: dict[str, int] = named.rank if named else rank_of(plan)
        self.reserved: frozenset[str] = named.reserved if named else reserved_tags(plan)
        self.length: Decimal = before.length if before else sum((s.length for s in shelves), ZERO)
        self.longest: Decimal = before.longest if before else max(s.length for s in shelves)
        self._known: dict[object, Any] = {}
        self._of_shelves: dict[int, dict[object, Any]] = dict(before._of_shelves) if before else {}
        self._of_places: dict[int, dict[object, Any]] = dict(before._of_places) if before else {}
        for number, row in rows.items():
            self._of_places[number] = {}
            if not before or list(map(_BODY, row)) != list(map(_BODY, before.rows[number])):
                self._of_shelves[number] = {}
        fresh = {number: self.of_shelf(_totals, number) for number in rows}
        self._totals: dict[int, _Totals] = before._totals | fresh if before else fresh
        widths, loads, values, _ = zip(*self._totals.values(), strict=True)
        self.used: dict[int, Decimal] = dict(enumerate(widths, 1))
        self.load: dict[int, Decimal] = dict(enumerate(loads, 1))
        self.filled: Decimal = sum(widths, ZERO)
        self.value: Decimal = sum(values, ZERO)
        self.count = sum(map(len, self.rows.values()))

    @cached_property
    def stocks(self) -> list[Stock]:
        """From the floor up."""
        return list(chain.from_iterable(self.rows.values()))

    @cached_property
    def placements(self) -> list[Placement]:
        return list(map(_PLACEMENT, self.stocks))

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
            known[work] if work in (known := s.body.known) else remembered(known, work, self, s)
            for s in self.rows[number]
        ]

    def of_places(self, work: "Callable[[BayLayout, int], _Result]", number: int) -> _Result:
        """`work` may look at all that is on that shelf."""
        return remembered(self._of_places[number], work, self, number)

    @cached_property
    def bands(self) -> dict[str, dict[int, Decimal]]:
        """For each category that is here, in the plan's order: its width on each shelf."""
        shelves = [own.bands for own in self._totals.values()]
        names = sorted(set().union(*shelves), key=self.rank.__getitem__)
        none = dict.fromkeys(self.rows, ZERO)
        bands = {name: none.copy() for name in names}
        for number, own in enumerate(shelves, 1):
            for name, width in own.items():
                bands[name][number] = width
        return bands

    def bands_on(self, number: int) -> dict[str, Decimal]:
        """The width of each category that is on that shelf."""
        return self._totals[number].bands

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
