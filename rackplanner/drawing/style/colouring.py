"""What the colour of a box means, with its legend."""

from bisect import bisect_right
from collections.abc import Callable, Collection
from dataclasses import dataclass
from decimal import Decimal
from functools import cache, lru_cache
from itertools import pairwise
from operator import attrgetter

from PySide6.QtGui import QColor

from rackplanner.drawing.style.palette import NO_COLOUR, distinct_colours
from rackplanner.model.bay_layout import BayLayout, Holding, Stock
from rackplanner.model.inheritance import Setting
from rackplanner.model.layout import Layout
from rackplanner.model.plan import ZERO, Plan, weekly
from rackplanner.model.wording import rounded
from rackplanner.model.work.labour import product_hours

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
    is_scale: bool = False

    @property
    def brief_legend(self) -> list[tuple[str, str]]:
        """For a narrow place: of a scale's steps, only the ends are put into words."""
        inner = _STEPS[1:-1] * self.is_scale
        return [(colour, meaning * (colour not in inner)) for colour, meaning in self.legend]

    def paled(self) -> "Colouring":
        """The colouring for paper, where small black text must read on it in greyscale."""
        legend = [(_paled(colour), meaning) for colour, meaning in self.legend]
        return Colouring(self.title, lambda stock: _paled(self.of(stock)), legend)


@cache
def _paled(colour: str) -> str:
    rgb = QColor(colour)
    return QColor(*((part + 255) // 2 for part in (rgb.red(), rgb.green(), rgb.blue()))).name()


def category_colours(plan: Plan | Setting) -> dict[str | None, str]:
    return _category_colours(tuple(map(attrgetter("name", "colour"), plan.categories)))


@lru_cache(4)
def _category_colours(categories: tuple[tuple[str, str | None], ...]) -> dict[str | None, str]:
    colours: dict[str | None, str] = {None: NO_COLOUR}
    for (name, colour), usual in zip(categories, distinct_colours(len(categories)), strict=True):
        chosen = QColor(colour or "")
        colours[name] = chosen.name() if chosen.isValid() else usual
    return colours


def categories_in(bay: BayLayout) -> set[str | None]:
    return {stock.product.category for stock in bay.stocks}


def widest_category(bay: BayLayout) -> str | None:
    """The one that takes most of the bay's shelves, whether or not it forms a band."""
    widths: dict[str, Decimal] = {}
    for stock in bay.stocks:
        if name := stock.product.category:
            widths[name] = widths.get(name, ZERO) + stock.width
    return max(widths, key=widths.__getitem__, default=None)


def category_colouring(setting: Setting, used: Collection[str | None]) -> Colouring:
    colours = category_colours(setting)
    legend = [(colours[c.name], c.name) for c in setting.categories if c.name in used]
    legend += [(NO_COLOUR, "No category")] * (None in used and bool(legend))
    return Colouring("Category", lambda stock: colours[stock.product.category], legend)


def _per_length(unit: str) -> tuple[int, str]:
    return (12, "foot") if unit == "in" else (100 if unit == "cm" else 1000, "metre")


def _value_per_length(holding: Holding) -> float | None:
    if not (facing := holding.stocks[0].each):
        return None
    return float(holding.product.value / facing) * _per_length(holding.setting.unit)[0]


_MEASURES: dict[str, Callable[[Holding], float | None]] = {
    "value": _value_per_length,
    "weight": lambda held: None if held.product.weight is None else float(held.product.weight),
    "cover": lambda held: held.days_of_cover,
    "picks": lambda held: float(weekly(held.product)[0]),
    "refills": lambda held: 7 / cover if (cover := held.days_of_cover) else None,
}


def colouring_of(layout: Layout, scheme: str = "category") -> Colouring:
    setting = layout.setting
    if scheme not in (*_MEASURES, "hours"):
        used = set[str | None]().union(*layout.for_each_bay(categories_in))
        return category_colouring(setting, used)
    titles = SCHEMES | {
        "value": f"Value per {_per_length(setting.unit)[1]}",
        "weight": f"Weight of one unit ({setting.weight_unit})",
        "hours": "Minutes of work a week",
    }
    if scheme == "hours":
        hours = product_hours(layout)
        return _graded(titles[scheme], {sku: 60 * hours[sku].total for sku in layout.by_sku})
    measures = {sku: layout.holding(sku).once(_MEASURES[scheme]) for sku in layout.by_sku}
    return _graded(titles[scheme], measures)


def _graded(title: str, measures: dict[str, float | None]) -> Colouring:
    colour_of, legend = grades_of(measures.values())
    return Colouring(title, lambda stock: colour_of(measures[stock.key.sku]), legend, is_scale=True)


def _in_ones_twos_and_fives(number: float) -> float:
    digits, power = f"{number:e}".split("e")
    return float(f"{min((1, 2, 5, 10), key=lambda step: abs(step - float(digits)))}e{power}")


def grades_of(
    measures: Collection[float | None], is_steady: bool = False
) -> tuple[Callable[[float | None], str], list[tuple[str, str]]]:
    """A number's colour, and the legend. Each step holds about as many, from a round number.

    Steps that are to stay the same through small edits start at 1, 2 or 5.
    """
    known = sorted([number for number in measures if number is not None])
    count = len(_STEPS)
    cuts = {float(f"{known[len(known) * n // count]:.2g}") for n in range(1, count) if known}
    if is_steady:
        cuts = {_in_ones_twos_and_fives(cut) for cut in cuts}
    edges = sorted(cut for cut in cuts if known[0] < cut <= known[-1])
    steps = [_STEPS[n * (count - 1) // max(1, len(edges))] for n in range(len(edges) + 1)]
    words = [rounded(edge, 4) for edge in edges]
    if edges:
        ranges = [f"under {words[0]}", *(f"{a} to {b}" for a, b in pairwise(words))]
        ranges.append(f"{words[-1]} or more")
    else:
        ranges = [f"about {rounded(known[0], 2)}"] if known else []
    legend = list(zip(steps, ranges, strict=False))
    legend += [(NO_COLOUR, "not known")] * (len(known) < len(measures))

    def of(number: float | None) -> str:
        return NO_COLOUR if number is None else steps[bisect_right(edges, number)]

    return of, legend
