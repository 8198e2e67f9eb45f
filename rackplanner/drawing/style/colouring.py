"""What the colour of a box means, with its legend."""

from bisect import bisect_right
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import cache, lru_cache
from itertools import pairwise
from operator import attrgetter

from PySide6.QtGui import QColor

from rackplanner.drawing.style.palette import NO_COLOUR, distinct_colours
from rackplanner.language import N_, _
from rackplanner.model.bay_layout import BayLayout, Holding, Stock
from rackplanner.model.inheritance import Setting
from rackplanner.model.layout import Layout
from rackplanner.model.plan import ZERO, Plan, weekly
from rackplanner.model.wording import rounded
from rackplanner.model.work.labour import product_hours

SCHEMES = {
    "category": N_("Category"),
    "value": N_("Value per length"),
    "weight": N_("Weight"),
    "cover": N_("Days of cover"),
    "picks": N_("Picks a week"),
    "refills": N_("Refills a week"),
    "hours": N_("Hours of work"),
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
        """The legend for a narrow place: of a scale's steps, only the ends are put into words."""
        inner = _STEPS[1:-1] if self.is_scale else ()
        return [(colour, "" if colour in inner else meaning) for colour, meaning in self.legend]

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
    """The category that takes most of the bay's shelves, whether or not it forms a band."""
    widths: dict[str, Decimal] = {}
    for stock in bay.stocks:
        if name := stock.product.category:
            widths[name] = widths.get(name, ZERO) + stock.width
    return max(widths, key=widths.__getitem__, default=None)


def category_colouring(setting: Setting, used: Collection[str | None]) -> Colouring:
    colours = category_colours(setting)
    legend = [(colours[c.name], c.name) for c in setting.categories if c.name in used]
    if legend and None in used:
        legend.append((NO_COLOUR, _("No category")))
    return Colouring(_("Category"), lambda stock: colours[stock.product.category], legend)


def _per_length(unit: str) -> int:
    """How many of the unit make a foot, or a metre."""
    return 12 if unit == "in" else 100 if unit == "cm" else 1000


def _value_per_length(holding: Holding) -> float | None:
    if not (facing := holding.stocks[0].each):
        return None
    return float(holding.product.value / facing) * _per_length(holding.setting.unit)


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
    titles = {name: _(title) for name, title in SCHEMES.items()} | {
        "value": _("Value per foot") if setting.unit == "in" else _("Value per metre"),
        "weight": _("Weight of one unit ({unit})").format(unit=setting.weight_unit),
        "hours": _("Minutes of work a week"),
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


def ranges_from(edges: Sequence[str]) -> list[str]:
    """Names the steps of a scale that start at these figures. The last has no end."""
    closed = [_("{low} to {high}").format(low=low, high=high) for low, high in pairwise(edges)]
    return [*closed, _("{number} or more").format(number=edges[-1])]


def grades_of(
    measures: Collection[float | None], is_steady: bool = False
) -> tuple[Callable[[float | None], str], list[tuple[str, str]]]:
    """A number's colour, and the legend. Each step holds about as many, from a round number.

    Steps that are to stay the same through small edits start at 1, 2 or 5.
    """
    known = sorted([number for number in measures if number is not None])
    count = len(_STEPS)
    # untranslated: they are read back as numbers
    cuts = {float(f"{known[len(known) * n // count]:.2g}") for n in range(1, count) if known}
    if is_steady:
        cuts = {_in_ones_twos_and_fives(cut) for cut in cuts}
    edges = sorted(cut for cut in cuts if known[0] < cut <= known[-1])
    steps = [_STEPS[n * (count - 1) // max(1, len(edges))] for n in range(len(edges) + 1)]
    words = [rounded(edge, 4) for edge in edges]
    if edges:
        ranges = [_("under {number}").format(number=words[0]), *ranges_from(words)]
    else:
        ranges = [_("about {number}").format(number=rounded(known[0], 2))] if known else []
    legend = list(zip(steps, ranges, strict=False))
    if len(known) < len(measures):
        legend.append((NO_COLOUR, _("not known")))

    def of(number: float | None) -> str:
        return NO_COLOUR if number is None else steps[bisect_right(edges, number)]

    return of, legend
