"""The rule `apart`: no product of one group is near another of the other group."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import chain
from typing import NamedTuple, TypeAlias

from rackplanner.language import _
from rackplanner.model.bay_layout import BayLayout, Stock
from rackplanner.model.inheritance import Setting
from rackplanner.model.layout import Layout
from rackplanner.model.plan import Apart, Key, Product, Spot, title_of
from rackplanner.model.wording import listed, spots_named
from rackplanner.rules.violation import Violation, where

Members: TypeAlias = Mapping[str, Sequence[Stock]]  # by group


class Rival(NamedTuple):
    """A stock that a product must be kept from, and the entry that says so."""

    stock: Stock
    entry: Apart


def rivals_near(layout: Layout, product: Product, spot: Spot) -> list[Rival]:
    """What the product would be too near to on that shelf."""
    rivals = []
    for group in product.groups:
        for entry in layout.setting.apart_by_group.get(group, ()):
            if entry.within == "aisle":
                members = layout.once(_members_by_aisle)[layout.floor.side_of[spot.bay].aisle]
            else:
                members = layout.bays[spot.bay].once(_members_in)
            rivals += [
                Rival(stock, entry)
                for stock in members.get(entry.other(group), ())
                if stock.key.sku != product.sku and _is_near(entry, stock.spot, spot)
            ]
    return rivals


def objection_of(rival: Rival) -> str:
    """Names the rival in a few words, for a hint on a shelf."""
    words = {
        "shelf": _("too near to {sku}"),
        "bay": _("same bay as {sku}"),
        "aisle": _("same aisle as {sku}"),
    }
    return words[rival.entry.within].format(sku=rival.stock.key.sku)


def rivals_leaving(before: Layout, after: Layout) -> dict[str, list[Key]]:
    """For each product that comes to a shelf, the rivals' placements that must be gone by then."""
    if not after.plan.apart:
        return {}
    gone = tuple(
        stock.placement
        for stock in before.stocks
        if not after.has(stock.key)
        and stock.spot in after.shelves
        and stock.key.sku in after.products
    )
    leaving, found = Layout(replace(after.plan, placements=gone), after), dict[str, list[Key]]()
    for stock in after.stocks:
        if stock.product.groups and not before.has(stock.key):
            for rival in rivals_near(leaving, stock.product, stock.spot):
                found.setdefault(stock.key.sku, []).append(rival.stock.key)
    return found


def apart_in_bay(bay: BayLayout) -> Iterator[Violation]:
    if bay.setting.apart:
        yield from _violations(bay.setting, bay.once(_members_in), ("shelf", "bay"))


def apart_in_aisles(layout: Layout) -> Iterator[Violation]:
    if any(entry.within == "aisle" for entry in layout.setting.apart):
        for members in layout.once(_members_by_aisle).values():
            yield from _violations(layout.setting, members, ("aisle",))


def _members_in(bay: BayLayout) -> Members:
    members: dict[str, list[Stock]] = {}
    for stock in bay.stocks:
        for group in stock.product.groups:
            members.setdefault(group, []).append(stock)
    return members


def _members_by_aisle(layout: Layout) -> dict[str | None, Members]:
    """Each group's stocks in each aisle. A plan without aisles is one aisle, named None."""
    by_aisle: dict[str | None, dict[str, list[Stock]]] = {}
    for name, bay in layout.bays.items():
        members = by_aisle.setdefault(layout.floor.side_of[name].aisle, {})
        for group, stocks in bay.once(_members_in).items():
            members.setdefault(group, []).extend(stocks)
    return dict(by_aisle)


def _is_near(entry: Apart, one: Spot, other: Spot) -> bool:
    """Whether two shelves are too near, given that they share the entry's bay or aisle."""
    return entry.within != "shelf" or abs(one.shelf - other.shelf) <= 1


def _violations(setting: Setting, members: Members, kinds: Sequence[str]) -> Iterator[Violation]:
    """A violation for each entry that is broken among the members of one bay or one aisle."""
    for group, firsts in members.items():
        for entry in setting.apart_by_group.get(group, ()):
            if entry.first == group and entry.within in kinds and entry.second in members:
                seconds = members[entry.second]
                if too_near := _too_near(entry, firsts, seconds):
                    yield _violation(entry, too_near, _too_near(entry, seconds, firsts))


def _too_near(entry: Apart, stocks: Iterable[Stock], others: Sequence[Stock]) -> list[Stock]:
    """Those of the stocks that are near another product's stock among the others."""
    return [
        stock
        for stock in stocks
        if any(
            other.key.sku != stock.key.sku and _is_near(entry, stock.spot, other.spot)
            for other in others
        )
    ]


def _violation(entry: Apart, firsts: list[Stock], seconds: list[Stock]) -> Violation:
    stocks = list(dict.fromkeys(chain(firsts, seconds)))
    titles = {stock.key.sku: title_of(stock.product) for stock in stocks}
    spots = list(dict.fromkeys(stock.spot for stock in stocks))
    words = {
        "shelf": _("{products} are on {shelves}, but must have a shelf between them."),
        "bay": _("{products} are on {shelves}, but must be in different bays."),
        "aisle": _("{products} are on {shelves}, but must be in different aisles."),
    }[entry.within]
    return Violation(
        rule="apart",
        message=words.format(products=listed(titles.values()), shelves=spots_named(spots)),
        skus=tuple(titles),
        **where(spots),
    )
