"""What the colour of a box means, with its legend."""

from bisect import bisect_right
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from itertools import pairwise

from PySide6.QtGui import QColor

from rackplanner.model.layout import Layout, Stock
from rackplanner.model.plan import Plan
from rackplanner.model.wording import rounded

SCHEMES = {
    "category": "Category",
    "value": "Value per length",
    "weight": "Weight",
    "cover": "Days of cover",
}
# Paul Tol's "light" scheme, paled, and ColorBrewer's YlGnBu, both made for colour-blind readers.
_CATEGORIES = (
    "#8db8e3",
    "#f1e29a",
    "#66c7ab",
    "#f19d80",
    "#a8e2ff",
    "#ffb7c5",
    "#c5d452",
    "#b7b733",
)
_STEPS = ("#ffffcc", "#a1dab4", "#41b6c4", "#2c7fb8", "#253494")
_NONE = "#d5d8dc"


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
    colours: dict[str | None, str] = {None: _NONE}
    for index, category in enumerate(plan.categories):
        own = QColor(category.colour or "")
        colours[category.name] = (
            own.name() if own.isValid() else _CATEGORIES[index % len(_CATEGORIES)]
        )
    return colours


def colouring_of(layout: Layout, scheme: str = "category") -> Colouring:
    plan = layout.plan
    if scheme == "value":
        per, name = (
            (12, "foot") if plan.unit == "in" else (100 if plan.unit == "cm" else 1000, "metre")
        )
        return _graded(
            layout,
            f"Value per {name}",
            lambda stock: float(stock.product.value / (stock.along + plan.gap)) * per,
        )
    if scheme == "weight":
        return _graded(
            layout,
            f"Weight of one unit ({plan.weight_unit})",
            lambda stock: None if stock.product.weight is None else float(stock.product.weight),
        )
    if scheme == "cover":
        return _graded(layout, "Days of cover", lambda stock: layout.days_of_cover(stock.key[0]))
    colours = category_colours(plan)
    used = {stock.product.category for stock in layout.stocks}
    legend = [(colours[c.name], c.name) for c in plan.categories if c.name in used]
    legend += [(_NONE, "No category")] * (None in used)
    return Colouring("Category", lambda stock: colours[stock.product.category], legend)


def _graded(layout: Layout, title: str, measure: Callable[[Stock], float | None]) -> Colouring:
    """Each step holds about as many placements, and starts at a round number."""
    measures = {stock: measure(stock) for stock in layout.stocks}
    known = sorted(number for number in measures.values() if number is not None)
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
    legend += [(_NONE, "not known")] * (len(known) < len(measures))

    def of(stock: Stock) -> str:
        number = measures[stock]
        return _NONE if number is None else steps[bisect_right(edges, number)]

    return Colouring(title, of, legend)
