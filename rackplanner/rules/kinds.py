"""Two tables: rules that bar a product from a shelf, and sums with a limit on each shelf.

The validator, the advice, every method and the conflicts read these, so such a rule is one entry.
"""

import operator
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from decimal import ROUND_CEILING, Decimal
from typing import Any, Literal, NamedTuple

from rackplanner.language import N_, _, ngettext
from rackplanner.model.bay_layout import Stock, footprint
from rackplanner.model.inheritance import Setting
from rackplanner.model.places.rack import Mount
from rackplanner.model.plan import ZERO, Orientation, Product, Shelf, title_of
from rackplanner.model.wording import amount, capital, listed, shelf_named, to_a_hundredth

Purpose = Literal["violation", "advice", "conflict"]


class Clash(NamedTuple):
    """A product that a bar keeps off a shelf, with what it asks and what the shelf offers."""

    product: Product
    mount: Mount
    asked: Any
    offered: Any

    def length(self, number: Decimal) -> str:
        return amount(number, self.mount.setting.unit)

    def weight(self, number: Decimal) -> str:
        return amount(number, self.mount.setting.weight_unit)

    def sentence(self, words: str, **blanks: str) -> str:
        """Fills a text's {product} and {shelf}, and any further blanks."""
        shelf = shelf_named(*self.mount.spot)
        return words.format(product=title_of(self.product), shelf=shelf, **blanks)


@dataclass(frozen=True, kw_only=True)
class Bar:
    """A rule that keeps a product off a shelf, by what the one asks and the other offers.

    Both must be hashable, and None never clashes. Its texts are marked with `N_`.
    """

    title: str
    sentence: str  # says that {product} is barred from {shelves}
    asks: Callable[[Product, Orientation], Any]
    offers: Callable[[Shelf, Setting], Any]
    clashes: Callable[[Any, Any], bool] = operator.gt
    violation: Callable[[Clash], str] | None = None  # a sentence with figures, for one shelf
    advice: Callable[[Clash], str]  # a few words, shown while dragging

    def bars(self, asked: Any, offered: Any) -> bool:
        return asked is not None and offered is not None and self.clashes(asked, offered)

    def clash(self, product: Product, way: Orientation, mount: Mount) -> Clash | None:
        if (asked := self.asks(product, way)) is None:
            return None
        offered = self.offers(mount.shelf, mount.setting)
        return Clash(product, mount, asked, offered) if self.bars(asked, offered) else None

    def keeping_off(self, product: str, shelves: str) -> str:
        """Says that the named product may not use the named shelves, and why."""
        return _(self.sentence).format(product=product, shelves=shelves)

    def violation_of(self, clash: Clash) -> str:
        if self.violation:
            return self.violation(clash)
        return self.keeping_off(title_of(clash.product), shelf_named(*clash.mount.spot))


@dataclass(frozen=True, kw_only=True)
class Sum:
    """A rule that limits a total on each shelf, such as its length or its load.

    `each` is what one facing adds; with `whole_stock`, what each of its boxes does.
    Its texts are marked with `N_`.
    """

    title: str
    limit: Callable[[Shelf], Decimal | None]
    each: Callable[[Product, Orientation, Decimal], Decimal]  # also given the plan's gap
    unit: Callable[[Setting], str]
    whole_stock: bool = False
    fills_bin: bool = False  # a facing in a bin adds the bin's width, whatever `each` says
    violation: str = N_("{shelf} is {excess} over its {limit}.")
    advice: str = N_("{excess} too much")
    conflict: str = N_("{shelf} takes at most {limit}.")

    def per_facing(self, stock: Stock, gap: Decimal) -> Decimal:
        if self.fills_bin and stock.shelf.bin_width:
            return stock.shelf.bin_width
        each = self.each(stock.product, stock.placement.orientation, gap)
        return each * (stock.facing.boxes or 1) if self.whole_stock else each

    def total(self, stocks: Iterable[Stock], gap: Decimal) -> Decimal:
        return sum([self.per_facing(s, gap) * s.placement.facings for s in stocks], ZERO)

    def worded(self, purpose: Purpose, mount: Mount, over: Decimal = ZERO) -> str:
        """Says what a shelf takes, or how far over it is. Advice is a hint, and no sentence."""
        shelf, unit = mount.shelf, self.unit(mount.setting)
        if self.fills_bin and shelf.bin_width:
            return _bins_worded(purpose, mount, int(over / shelf.bin_width))
        excess = to_a_hundredth(over, unit, ROUND_CEILING)
        if purpose == "advice":
            return _(self.advice).format(excess=excess)
        words = _(self.violation) if purpose == "violation" else _(self.conflict)
        limit, name = amount(self.limit(shelf) or ZERO, unit), shelf_named(*mount.spot)
        return capital(words.format(shelf=name, limit=limit, excess=excess))


def _bins_worded(purpose: Purpose, mount: Mount, more: int) -> str:
    if purpose == "advice":
        words = ngettext("needs {n:,} more free bin", "needs {n:,} more free bins", more)
        return words.format(n=more)
    count = len(mount.shelf.pick_bins)
    if purpose == "violation":
        words = ngettext(
            "{shelf} has {n:,} bin, and would need {more:,} more.",
            "{shelf} has {n:,} bins, and would need {more:,} more.",
            count,
        )
    else:
        words = ngettext("{shelf} has {n:,} bin.", "{shelf} has {n:,} bins.", count)
    return capital(words.format(shelf=shelf_named(*mount.spot), n=count, more=more))


class ShelfTags(NamedTuple):
    every: tuple[str, ...]
    reserved: tuple[str, ...]


def _shelf_tags(shelf: Shelf, setting: Setting) -> ShelfTags:
    return ShelfTags(shelf.tags, tuple([tag for tag in shelf.tags if tag in setting.reserved]))


def _lacking(wanted: tuple[str, ...], present: tuple[str, ...]) -> list[str]:
    return [tag for tag in wanted if tag not in present]


def _tags_violation(clash: Clash) -> str:
    if tags := _lacking(clash.asked, clash.offered.every):
        words = _("{product} needs a shelf tagged {tags}; {shelf} is not.")
    else:
        tags = _lacking(clash.offered.reserved, clash.asked)
        words = _("{product} is on {shelf}, which is reserved for {tags}.")
    return clash.sentence(words, tags=listed(tags))


def _tags_advice(clash: Clash) -> str:
    if reserved := _lacking(clash.offered.reserved, clash.asked):
        return _("reserved for {tags}").format(tags=listed(reserved))
    lacking = _lacking(clash.asked, clash.offered.every)
    return _("needs a shelf tagged {tags}").format(tags=listed(lacking))


# The advice names the first that applies, so what turning can cure comes last.
BARS = {
    "tags": Bar(
        title=N_("On the wrong kind of shelf"),
        sentence=N_("{product} is not tagged for {shelves}."),
        asks=lambda product, way: product.tags,
        offers=_shelf_tags,
        clashes=lambda asked, tags: not set(tags.reserved) <= set(asked) <= set(tags.every),
        violation=_tags_violation,
        advice=_tags_advice,
    ),
    "needs-bin": Bar(
        title=N_("No size, and not in a bin"),
        sentence=N_("{product} has no size, and there are no bins on {shelves}."),
        asks=lambda product, way: product.width is None or None,
        offers=lambda shelf, setting: shelf.bin_width is not None,
        violation=lambda c: c.sentence(
            _("{product} has no size, so it needs a bin; {shelf} has none.")
        ),
        advice=lambda c: _("has no size, so it needs a bin"),
    ),
    "shelf-height": Bar(
        title=N_("Too tall for the shelf"),
        sentence=N_("{product} is too tall for {shelves}."),
        asks=lambda product, way: product.height,
        offers=lambda shelf, setting: shelf.height,
        violation=lambda c: c.sentence(
            _("{product} is {height} tall; {shelf} has {limit}."),
            height=c.length(c.asked),
            limit=c.length(c.offered),
        ),
        advice=lambda c: _("needs {height} of height").format(height=c.length(c.asked)),
    ),
    "item-weight": Bar(
        title=N_("Too heavy for the shelf"),
        sentence=N_("{product} is too heavy for {shelves}."),
        asks=lambda product, way: product.weight,
        offers=lambda shelf, setting: shelf.max_item_weight,
        violation=lambda c: c.sentence(
            _("{product} weighs {weight}; {shelf} takes items up to {limit}."),
            weight=c.weight(c.asked),
            limit=c.weight(c.offered),
        ),
        advice=lambda c: _("weighs {weight}: items up to {limit}").format(
            weight=c.weight(c.asked), limit=c.weight(c.offered)
        ),
    ),
    "shelf-depth": Bar(
        title=N_("Too deep for the shelf"),
        sentence=N_("{product} is too deep for {shelves}."),
        asks=lambda product, way: footprint(product, way)[1],
        offers=lambda shelf, setting: shelf.depth,
        violation=lambda c: c.sentence(
            _("{product} needs {depth} of depth; {shelf} has {limit}."),
            depth=c.length(c.asked),
            limit=c.length(c.offered),
        ),
        advice=lambda c: _("needs {depth} of depth").format(depth=c.length(c.asked)),
    ),
    "bin-width": Bar(
        title=N_("Too wide for the bin"),
        sentence=N_("{product} is too wide for {shelves}."),
        asks=lambda product, way: footprint(product, way)[0],
        offers=lambda shelf, setting: shelf.bin_width,
        violation=lambda c: c.sentence(
            _("{product} is {width} wide; the bins of {shelf} are {limit}."),
            width=c.length(c.asked),
            limit=c.length(c.offered),
        ),
        advice=lambda c: _("needs a bin {width} wide").format(width=c.length(c.asked)),
    ),
    "side-orientation": Bar(
        title=N_("Turned, but must face front"),
        sentence=N_("{product} may not be turned on {shelves}."),
        asks=lambda product, way: (way == "side" and not product.can_turn) or None,
        offers=lambda shelf, setting: False,
        violation=lambda c: c.sentence(_("{product} is turned on {shelf}, but must face front.")),
        advice=lambda c: _("may not be turned"),
    ),
}

LENGTH = "shelf-length"  # the sum that bands and places are measured in
SUMS = {
    LENGTH: Sum(
        title=N_("Shelves too full"),
        limit=lambda shelf: shelf.room,
        each=lambda product, way, gap: (footprint(product, way)[0] or -gap) + gap,
        fills_bin=True,
        unit=lambda setting: setting.unit,
        advice=N_("needs {excess} more length"),
        conflict=N_("{shelf} is {limit} long."),
    ),
    "shelf-load": Sum(
        title=N_("Shelves overloaded"),
        limit=lambda shelf: shelf.max_load,
        each=lambda product, way, gap: product.weight or ZERO,
        unit=lambda setting: setting.weight_unit,
        whole_stock=True,
        violation=N_("{shelf} carries {excess} more than its {limit}."),
        advice=N_("{excess} too much load"),
        conflict=N_("{shelf} carries at most {limit}."),
    ),
}


def kind_of(shelf: Shelf, setting: Setting) -> tuple[object, ...]:
    """A key that is equal for shelves that bar the same products and hold as much a facing."""
    return shelf.depth, shelf.height, *(bar.offers(shelf, setting) for bar in BARS.values())
