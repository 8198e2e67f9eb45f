"""Two tables: rules that bar a product from a shelf, and sums with a limit on each shelf.

The validator, the advice, every method and the conflicts read these, so such a rule is one entry.
"""

import operator
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from decimal import ROUND_CEILING, Decimal
from typing import Any, Literal, NamedTuple

from rackplanner.model.bay_layout import Stock, footprint
from rackplanner.model.inheritance import Setting
from rackplanner.model.places.rack import Mount
from rackplanner.model.plan import ZERO, Orientation, Product, Shelf
from rackplanner.model.units import SMALLEST
from rackplanner.model.wording import amount, counted, listed, shelf_named

Purpose = Literal["violation", "advice", "conflict"]


class Clash(NamedTuple):
    """What a bar's wording is made from."""

    asked: Any
    offered: Any
    shelf: str  # such as "shelf 2 of bay A"
    setting: Setting

    def length(self, number: Decimal) -> str:
        return amount(number, self.setting.unit)

    def weight(self, number: Decimal) -> str:
        return amount(number, self.setting.weight_unit)


@dataclass(frozen=True, kw_only=True)
class Bar:
    """What a product asks and a shelf offers must be hashable. None never clashes."""

    title: str
    fault: str  # as in "it is too tall for shelf 2"
    asks: Callable[[Product, Orientation], Any]
    offers: Callable[[Shelf, Setting], Any]
    clashes: Callable[[Any, Any], bool] = operator.gt
    violation: Callable[[Clash], str] | None = None  # the rest of a sentence about the product
    advice: Callable[[Clash], str] | None = None  # a few words, shown while dragging

    def bars(self, asked: Any, offered: Any) -> bool:
        return asked is not None and offered is not None and self.clashes(asked, offered)

    def clash(self, product: Product, way: Orientation, mount: Mount) -> Clash | None:
        if (asked := self.asks(product, way)) is None:
            return None
        offered = self.offers(mount.shelf, mount.setting)
        is_barred = self.bars(asked, offered)
        return Clash(asked, offered, shelf_named(*mount.spot), mount.setting) if is_barred else None

    def violation_of(self, clash: Clash) -> str:
        return self.violation(clash) if self.violation else f"is {self.fault} for {clash.shelf}"

    def advice_on(self, clash: Clash) -> str:
        return self.advice(clash) if self.advice else self.fault


@dataclass(frozen=True, kw_only=True)
class Sum:
    """`each` is what one facing adds; with `whole_stock`, what each of its boxes does."""

    title: str
    limit: Callable[[Shelf], Decimal | None]
    each: Callable[[Product, Orientation, Decimal], Decimal]  # also given the plan's gap
    unit: Callable[[Setting], str]
    whole_stock: bool = False
    fills_bin: bool = False  # a facing in a bin adds the bin's width, whatever `each` says
    violation: str = "is {over} over its {limit}"
    advice: str = "{over} too much"
    conflict: str = "takes at most {limit}"

    def per_facing(self, stock: Stock, gap: Decimal) -> Decimal:
        if self.fills_bin and stock.shelf.bin_width:
            return stock.shelf.bin_width
        each = self.each(stock.product, stock.placement.orientation, gap)
        return each * (stock.facing.boxes or 1) if self.whole_stock else each

    def total(self, stocks: Iterable[Stock], gap: Decimal) -> Decimal:
        return sum([self.per_facing(s, gap) * s.placement.facings for s in stocks], ZERO)

    def worded(self, purpose: Purpose, mount: Mount, over: Decimal = ZERO) -> str:
        shelf, unit = mount.shelf, self.unit(mount.setting)
        if self.fills_bin and shelf.bin_width:
            bins, more = counted(len(shelf.pick_bins), "bin"), int(over / shelf.bin_width)
            return {
                "violation": f"has {bins}, and would need {more:,} more",
                "advice": f"needs {counted(more, 'more free bin')}",
                "conflict": f"has {bins}",
            }[purpose]
        over = over.quantize(SMALLEST, ROUND_CEILING)  # a part of a box may have no end of places
        pattern: str = getattr(self, purpose)
        return pattern.format(
            limit=amount(self.limit(shelf) or ZERO, unit), over=amount(over, unit)
        )


class ShelfTags(NamedTuple):
    every: tuple[str, ...]
    reserved: tuple[str, ...]


def _shelf_tags(shelf: Shelf, setting: Setting) -> ShelfTags:
    return ShelfTags(shelf.tags, tuple([tag for tag in shelf.tags if tag in setting.reserved]))


def _lacking(wanted: tuple[str, ...], present: tuple[str, ...]) -> list[str]:
    return [tag for tag in wanted if tag not in present]


def _tags_violation(clash: Clash) -> str:
    if lacking := _lacking(clash.asked, clash.offered.every):
        return f"needs a shelf tagged {listed(lacking)}; {clash.shelf} is not"
    return f"is on {clash.shelf}, which is {_tags_advice(clash)}"


def _tags_advice(clash: Clash) -> str:
    if reserved := _lacking(clash.offered.reserved, clash.asked):
        return f"reserved for {listed(reserved)}"
    return f"needs a shelf tagged {listed(_lacking(clash.asked, clash.offered.every))}"


# The advice names the first that applies, so what turning can cure comes last.
BARS = {
    "tags": Bar(
        title="On the wrong kind of shelf",
        fault="not tagged",
        asks=lambda product, way: product.tags,
        offers=_shelf_tags,
        clashes=lambda asked, tags: not set(tags.reserved) <= set(asked) <= set(tags.every),
        violation=_tags_violation,
        advice=_tags_advice,
    ),
    "needs-bin": Bar(
        title="No size, and not in a bin",
        fault="not measured",
        asks=lambda product, way: product.width is None or None,
        offers=lambda shelf, setting: shelf.bin_width is not None,
        violation=lambda c: f"has no size, so it needs a bin; {c.shelf} has none",
        advice=lambda c: "has no size, so it needs a bin",
    ),
    "shelf-height": Bar(
        title="Too tall for the shelf",
        fault="too tall",
        asks=lambda product, way: product.height,
        offers=lambda shelf, setting: shelf.height,
        violation=lambda c: f"is {c.length(c.asked)} tall; {c.shelf} has {c.length(c.offered)}",
        advice=lambda c: f"needs {c.length(c.asked)} of height",
    ),
    "item-weight": Bar(
        title="Too heavy for the shelf",
        fault="too heavy",
        asks=lambda product, way: product.weight,
        offers=lambda shelf, setting: shelf.max_item_weight,
        violation=lambda c: (
            f"weighs {c.weight(c.asked)}; {c.shelf} takes items up to {c.weight(c.offered)}"
        ),
        advice=lambda c: f"weighs {c.weight(c.asked)}: items up to {c.weight(c.offered)}",
    ),
    "shelf-depth": Bar(
        title="Too deep for the shelf",
        fault="too deep",
        asks=lambda product, way: footprint(product, way)[1],
        offers=lambda shelf, setting: shelf.depth,
        violation=lambda c: (
            f"needs {c.length(c.asked)} of depth; {c.shelf} has {c.length(c.offered)}"
        ),
        advice=lambda c: f"needs {c.length(c.asked)} of depth",
    ),
    "bin-width": Bar(
        title="Too wide for the bin",
        fault="too wide",
        asks=lambda product, way: footprint(product, way)[0],
        offers=lambda shelf, setting: shelf.bin_width,
        violation=lambda c: (
            f"is {c.length(c.asked)} wide; the bins of {c.shelf} are {c.length(c.offered)}"
        ),
        advice=lambda c: f"needs a bin {c.length(c.asked)} wide",
    ),
    "side-orientation": Bar(
        title="Turned, but must face front",
        fault="turned the wrong way",
        asks=lambda product, way: (way == "side" and not product.can_turn) or None,
        offers=lambda shelf, setting: False,
        violation=lambda c: f"is turned on {c.shelf}, but must face front",
        advice=lambda c: "may not be turned",
    ),
}

LENGTH = "shelf-length"  # the sum that bands and places are measured in
SUMS = {
    LENGTH: Sum(
        title="Shelves too full",
        limit=lambda shelf: shelf.room,
        each=lambda product, way, gap: (footprint(product, way)[0] or -gap) + gap,
        fills_bin=True,
        unit=lambda setting: setting.unit,
        advice="needs {over} more length",
        conflict="is {limit} long",
    ),
    "shelf-load": Sum(
        title="Shelves overloaded",
        limit=lambda shelf: shelf.max_load,
        each=lambda product, way, gap: product.weight or ZERO,
        unit=lambda setting: setting.weight_unit,
        whole_stock=True,
        violation="carries {over} more than its {limit}",
        advice="{over} too much load",
        conflict="carries at most {limit}",
    ),
}


def kind_of(shelf: Shelf, setting: Setting) -> tuple[object, ...]:
    """Shelves of one kind bar the same products, and hold as much behind each facing."""
    return shelf.depth, shelf.height, *(bar.offers(shelf, setting) for bar in BARS.values())
