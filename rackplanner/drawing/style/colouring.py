"""What the colour of a box means, with its legend."""

from bisect import bisect_right
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass
from functools import cache, lru_cache
from itertools import chain, pairwise
from operator import attrgetter

from PySide6.QtGui import QColor

from rackplanner.drawing.style.palette import NO_COLOUR, distinct_colours
from rackplanner.model.bay_layout import BayLayout, Stock
from rackplanner.model.layout import Layout
from rackplanner.model.plan import Plan, Product, Spot, weekly
from rackplanner.model.wording import rounded
from rackplanner.model.work.labour import product_hours, refills_a_week

SCHEMES = {
    "category": "Category",
    "value": "Value per length",
    "weight": "Weight",
    "cover": "Days of cover",
    "picks": "Picks a week",
    "refills": "Refills a week",
    "hours": "Hours of work",
}
# ColorBrewer's YlGnBu, which is made for colour-blind readers.
_STEPS = ("#ffffcc", "#a1dab4", "#41b6c4", "#2c7fb8", "#253494")


@dataclass(frozen=True)
class Colouring:
    title: str
    of: Callable[[Stock], str]
    legend: list[tuple[str, str]]  # colour, meaning

    def paled(self) -> "Colouring":
        """For paper, where small black text must read on it in greyscale."""
        legend = [(_paled(colour), meaning) for colour, meaning in self.legend]
        return Colouring(self.title, lambda stock: _paled(self.of(stock)), legend)


@cache
def _paled(colour: str) -> str:
    own = QColor(colour)
    return QColor(*((part + 255) // 2 for part in (own.red(), own.green(), own.blue()))).name()


def category_colours(plan: Plan) -> dict[str | None, str]:
    return _category_colours(tuple(map(attrgetter("name", "colour"), plan.categories)))


@lru_cache(4)
def _category_colours(categories: tuple[tuple[str, str | None], ...]) -> dict[str | None, str]:
    colours: dict[str | None, str] = {None: NO_COLOUR}
    for (name, colour), usual in zip(categories, distinct_colours(len(categories)), strict=True):
        own = QColor(colour or "")
        colours[name] = own.name() if own.isValid() else usual
    return colours


def categories_in(bay: BayLayout) -> set[str | None]:
    return set[str | None]().union(*(bay.of_shelf(_categories_on, number) for number in bay.rows))


def _categories_on(bay: BayLayout, number: int) -> set[str | None]:
    return set(map(attrgetter("product.category"), bay.rows[number]))


def category_colouring(plan: Plan, used: Collection[str | None]) -> Colouring:
    colours = category_colours(plan)
    legend = [(colours[c.name], c.name) for c in plan.categories if c.name in used]
    legend += [(NO_COLOUR, "No category")] * (None in used and bool(legend))
    return Colouring("Category", lambda stock: colours[stock.product.category], legend)


def _per_length(unit: str) -> tuple[int, str]:
    return (12, "foot") if unit == "in" else (100 if unit == "cm" else 1000, "metre")


def _value_per_length(layout: Layout, stock: Stock) -> float:
    plan = layout.plan
    return float(stock.product.value / (stock.along + plan.gap)) * _per_length(plan.unit)[0]


_MEASURES: dict[str, Callable[[Layout, Stock], float | None]] = {
    "value": _value_per_length,
    "weight": lambda _, s: None if s.product.weight is None else float(s.product.weight),
    "cover": lambda layout, stock: layout.days_of_cover(stock.key.sku),
    "picks": lambda _, stock: float(weekly(stock.product)[0]),
    "refills": lambda layout, stock: refills_a_week(layout, stock.key.sku),
    "hours": lambda layout, stock: 60 * product_hours(layout)[stock.key.sku].total,
}


@dataclass(frozen=True)
class _Measures:
    """Of each of a product's placements."""

    scheme: str

    def __call__(self, layout: Layout, product: Product) -> dict[Spot, float | None]:
        stocks = layout.by_sku.get(product.sku, ())
        return {stock.spot: _MEASURES[self.scheme](layout, stock) for stock in stocks}


@dataclass(frozen=True)
class _Known:
    """The measures that these products have, rising."""

    measures: _Measures

    def __call__(self, layout: Layout, skus: Sequence[str]) -> list[float]:
        by_sku = layout.for_each_product(self.measures, timed=True)
        return sorted(n for sku in skus for n in by_sku[sku].values() if n is not None)


def colouring_of(layout: Layout, scheme: str = "category") -> Colouring:
    plan = layout.plan
    if scheme not in _MEASURES:
        return category_colouring(
            plan, set[str | None]().union(*layout.for_each_bay(categories_in))
        )
    titles = SCHEMES | {
        "value": f"Value per {_per_length(plan.unit)[1]}",
        "weight": f"Weight of one unit ({plan.weight_unit})",
        "hours": "Minutes of work a week",
    }
    return _graded(layout, titles[scheme], _Measures(scheme))


def _graded(layout: Layout, title: str, measures: _Measures) -> Colouring:
    """Each step holds about as many placements, and starts at a round number."""
    by_sku = layout.for_each_product(measures, timed=True)
    known = sorted(chain.from_iterable(layout.for_each_batch(_Known(measures), timed=True)))
    count = len(_STEPS)
    cuts = {float(f"{known[len(known) * n // count]:.2g}") for n in range(1, count) if known}
    edges = sorted(cut for cut in cuts if known[0] < cut <= known[-1])
    steps = [_STEPS[n * (count - 1) // max(1, len(edges))] for n in range(len(edges) + 1)]
    words = [rounded(edge, 4) for edge in edges]
    if edges:
        ranges = [f"under {words[0]}", *(f"{a} to {b}" for a, b in pairwise(words))]
        ranges.append(f"{words[-1]} or more")
    else:
        ranges = [f"about {rounded(known[0], 2)}"] if known else []
    legend = list(zip(steps, ranges, strict=False))
    legend += [(NO_COLOUR, "not known")] * (len(known) < len(layout.plan.placements))

    def of(stock: Stock) -> str:
        number = by_sku[stock.key.sku][stock.spot]
        return NO_COLOUR if number is None else steps[bisect_right(edges, number)]

    return Colouring(title, of, legend)
