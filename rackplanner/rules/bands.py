"""Rules about the category bands that cross the shelves."""

from bisect import bisect_left
from collections.abc import Iterator
from decimal import Decimal
from itertools import pairwise

from rackplanner.language import _
from rackplanner.model.bay_layout import BayLayout, Stock
from rackplanner.model.layout import Layout
from rackplanner.model.places.sliding import heaviest_rise
from rackplanner.model.plan import ZERO, Category, Shelf, Spot, title_of
from rackplanner.model.wording import amount, exact, shelf_named
from rackplanner.rules.violation import Violation, where


def share_shortfall(category: Category, shelf: Shelf, width: Decimal) -> Decimal:
    return max(ZERO, shelf.length * category.min_share / 100 - width) if width else ZERO


def _tolerance_excess(bay: BayLayout, name: str) -> Decimal:
    widths = bay.bands[name].values()
    return max(
        ZERO, max(widths) - min(widths) - bay.longest * bay.setting.category(name).tolerance / 100
    )


def breach_in(bay: BayLayout) -> Decimal:
    breach = ZERO
    for name, widths in bay.bands.items():
        breach += _tolerance_excess(bay, name)
        for number, width in widths.items():
            breach += share_shortfall(bay.setting.category(name), bay.shelves[number], width)
    return breach


def category_breach(layout: Layout) -> Decimal:
    """By how much length, in all, the share and tolerance rules are missed."""
    return sum((bay.once(breach_in) for bay in layout.bays.values()), ZERO)


def breach_added(layout: Layout, stock: Stock) -> Decimal:
    """How much more the bands' rules are missed with this stock. Negative if they gain by it."""
    bay = layout.bays[stock.key.bay]
    after = BayLayout(bay.mounts, [*bay.stocks, stock])
    return breach_in(after) - bay.once(breach_in)


def _band_todo(rule: str, bay: BayLayout, name: str, shelves: list[int], message: str) -> Violation:
    skus = (s.key.sku for n in shelves for s in bay.lineups[n] if s.product.category == name)
    return Violation(
        rule=rule,
        severity="todo",
        message=message,
        skus=tuple(dict.fromkeys(skus)),
        category=name,
        **where(Spot(number, bay.name) for number in shelves),
    )


def category_share(bay: BayLayout) -> Iterator[Violation]:
    for name, widths in bay.bands.items():
        category = bay.setting.category(name)
        for number, width in widths.items():
            if short := share_shortfall(category, bay.shelves[number], width):
                words = _("{category} needs {length} more on {shelf} to reach its {share}% share.")
                message = words.format(
                    category=name,
                    length=amount(short, bay.setting.unit),
                    shelf=shelf_named(number, bay.name),
                    share=exact(category.min_share),
                )
                yield _band_todo("category-share", bay, name, [number], message)


def category_tolerance(bay: BayLayout) -> Iterator[Violation]:
    unit = bay.setting.unit
    for name, widths in bay.bands.items():
        if excess := _tolerance_excess(bay, name):
            wide, narrow = max(widths, key=widths.__getitem__), min(widths, key=widths.__getitem__)
            allowed = widths[wide] - widths[narrow] - excess
            message = _(
                "{category} takes {width} on {shelf} but {other_width} on {other_shelf}; "
                "they may differ by {limit}."
            ).format(
                category=name,
                width=amount(widths[wide], unit),
                shelf=shelf_named(wide, bay.name),
                other_width=amount(widths[narrow], unit),
                other_shelf=shelf_named(narrow),
                limit=amount(allowed, unit),
            )
            yield _band_todo("category-tolerance", bay, name, [wide, narrow], message)


def category_order(bay: BayLayout, number: int) -> Iterator[Violation]:
    lineup = [] if bay.shelves[number].bin_width else bay.lineups[number]
    banded = [(bay.setting.rank[s.band], s.product) for s in lineup if s.band is not None]
    for (left_rank, left), (right_rank, right) in pairwise(banded):
        if left_rank > right_rank:
            message = _(
                "On {shelf}, {product} stands after {other_product}, "
                "but {category} comes before {other_category}."
            ).format(
                shelf=shelf_named(number, bay.name),
                product=title_of(right),
                other_product=title_of(left),
                category=right.category,
                other_category=left.category,
            )
            yield Violation(
                rule="category-order",
                message=message,
                skus=(left.sku, right.sku),
                **where([Spot(number, bay.name)]),
            )
            break


def category_bays(layout: Layout) -> Iterator[Violation]:
    """Finds the bands that are out of order along the bays.

    It blames the fewest products: those outside the fullest series of bands that is in order.
    """
    if not layout.plan.bands_span_bays or len(layout.bays) == 1:
        return
    bands = [(bay, name) for bay in layout.bays.values() for name in bay.bands]
    ranks = [layout.rank[name] for _bay, name in bands]
    if all(a <= b for a, b in pairwise(ranks)):
        return
    members = [bay.once(_members)[name] for bay, name in bands]
    in_order = heaviest_rise(ranks, [len(stocks) for stocks in members])
    for index in sorted(set(range(len(bands))).difference(in_order)):
        (bay, name), place = bands[index], bisect_left(in_order, index)
        is_late = place > 0 and ranks[in_order[place - 1]] > ranks[index]
        other_bay, other = bands[in_order[place - is_late]]
        if is_late:
            words = _("Bay {bay} holds {category}, which comes before {other} in bay {other_bay}.")
        else:
            words = _("Bay {bay} holds {category}, which comes after {other} in bay {other_bay}.")
        yield Violation(
            rule="category-bays",
            message=words.format(
                bay=bay.name, category=name, other=other, other_bay=other_bay.name
            ),
            skus=tuple(dict.fromkeys(stock.key.sku for stock in members[index])),
            category=name,
            **where(stock.spot for stock in members[index]),
        )


def _members(bay: BayLayout) -> dict[str | None, list[Stock]]:
    members: dict[str | None, list[Stock]] = {}
    for stock in bay.stocks:
        members.setdefault(stock.product.category, []).append(stock)
    return members


def bays_open_to(layout: Layout, category: str | None) -> list[str | None]:
    """The bays where the category would be in order with those that stand in the others."""
    names = list(layout.bays)
    if category is None or category not in layout.rank or not layout.plan.bands_span_bays:
        return names
    first, last, rank = 0, len(names) - 1, layout.rank[category]
    for index, bay in enumerate(layout.bays.values()):
        for name in bay.bands:
            if layout.rank[name] < rank:
                first = index
            elif layout.rank[name] > rank:
                last = min(last, index)
    return names[min(first, last) : max(first, last) + 1]
