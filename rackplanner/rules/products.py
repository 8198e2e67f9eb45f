"""Rules about a product, or a cluster, over all its shelves."""

from collections.abc import Collection, Iterable, Iterator
from itertools import groupby
from operator import attrgetter
from typing import Literal

from rackplanner.language import _, ngettext
from rackplanner.model.bay_layout import Stock, faces_of
from rackplanner.model.layout import Layout
from rackplanner.model.plan import ORIENTATIONS, Product, Spot, title_of
from rackplanner.model.wording import bays_named, listed, shelves_named, spots_named
from rackplanner.rules.violation import Violation, where


def _violation(
    rule: str,
    product: Product,
    stocks: list[Stock],
    message: str,
    severity: Literal["error", "todo"] = "error",
) -> Violation:
    return Violation(
        rule=rule,
        severity=severity,
        message=message,
        skus=(product.sku,),
        **where(stock.spot for stock in stocks),
    )


def supply(product: Product, stocks: list[Stock]) -> Iterator[Violation]:
    if product.supply is None:
        return
    if (total := sum(stock.placement.facings for stock in stocks)) > product.supply:
        message = ngettext(
            "{product} has {n:,} facing in all; its supply is {supply:,}.",
            "{product} has {n:,} facings in all; its supply is {supply:,}.",
            total,
        ).format(product=title_of(product), n=total, supply=product.supply)
        yield _violation("supply", product, stocks, message)


def shelf_count(product: Product, stocks: list[Stock]) -> Iterator[Violation]:
    for face in faces_of(stocks) or [[]]:
        yield from _shelf_count(product, face)


def _shelf_count(product: Product, stocks: list[Stock]) -> Iterator[Violation]:
    if product.min_shelves <= len(stocks) <= product.max_shelves:
        return
    title, count = title_of(product), len(stocks)
    if count > product.max_shelves:
        message = ngettext(
            "{product} is on {n} shelf; it may be on at most {limit}.",
            "{product} is on {n} shelves; it may be on at most {limit}.",
            count,
        ).format(product=title, n=count, limit=product.max_shelves)
        yield _violation("shelf-count", product, stocks, message)
    elif stocks:
        message = ngettext(
            "{product} is on {n} shelf; it needs {limit}.",
            "{product} is on {n} shelves; it needs {limit}.",
            count,
        ).format(product=title, n=count, limit=product.min_shelves)
        yield _violation("shelf-count", product, stocks, message, "todo")
    else:
        message = _("{product} is not placed yet.").format(product=title)
        yield _violation("shelf-count", product, stocks, message, "todo")


def one_bay(product: Product, stocks: list[Stock]) -> Iterator[Violation]:
    if len(stocks) > 1 and len(bays := {s.key.bay: None for s in stocks}) > product.max_bays:
        words = _("{product} is in {bays}; it may be in at most {n}.")
        if product.max_bays == 1:
            words = _("{product} is in {bays}; it must be in just one.")
        message = words.format(product=title_of(product), bays=bays_named(bays), n=product.max_bays)
        spots = where(stock.spot for stock in stocks)
        yield Violation(rule="one-bay", message=message, skus=(product.sku,), **spots)


def adjacent_shelves(product: Product, stocks: list[Stock]) -> Iterator[Violation]:
    for bay, run in groupby(stocks, attrgetter("key.bay")) if len(stocks) > 1 else ():
        in_bay = list(run)
        numbers = [stock.key.shelf for stock in in_bay]
        if numbers[-1] - numbers[0] >= len(numbers):
            words = _("{product} is on {shelves}, which are not next to each other.")
            message = words.format(product=title_of(product), shelves=shelves_named(numbers, bay))
            yield _violation("adjacent-shelves", product, in_bay, message)


def one_orientation(product: Product, stocks: list[Stock]) -> Iterator[Violation]:
    for face in faces_of(stocks) if len(stocks) > 1 else ():
        if len({stock.placement.orientation for stock in face}) > 1:
            front, turned = (
                spots_named(s.spot for s in face if s.placement.orientation == way)
                for way in ORIENTATIONS
            )
            words = _("{product} is turned on {shelves} but faces front on {other_shelves}.")
            message = words.format(product=title_of(product), shelves=turned, other_shelves=front)
            yield _violation("one-orientation", product, face, message)


def could_be_one_run(spots: Collection[Spot], members: Iterable[Product]) -> bool:
    """Whether each of the members could stand on all those shelves, with one run in each bay."""
    by_bay: dict[str | None, list[int]] = {}
    for spot in spots:
        by_bay.setdefault(spot.bay, []).append(spot.shelf)
    longest = max(max(numbers) - min(numbers) + 1 for numbers in by_bay.values())
    return all(len(by_bay) <= p.max_bays and longest <= p.max_shelves for p in members)


def cluster(layout: Layout) -> Iterator[Violation]:
    return filter(None, (_apart(layout, name) for name in layout.clusters))


def _apart(layout: Layout, name: str) -> Violation | None:
    members = layout.clusters[name]
    spots = [layout.spots_of(member.sku) for member in members]
    if spots.count(spots[0]) == len(spots):
        return None
    every = sorted({spot for its in spots for spot in its}, key=layout.walk)
    missing = [title_of(p) for p, its in zip(members, spots, strict=True) if its != every]
    curable = could_be_one_run(every, members)
    if curable:
        words = _("{cluster} stays together: {products} must also be on {shelves}.")
    else:
        words = _("{cluster} must stay together, but is spread over {shelves}.")
    return Violation(
        rule="cluster",
        severity="todo" if curable else "error",
        message=words.format(cluster=name, products=listed(missing), shelves=spots_named(every)),
        skus=tuple(member.sku for member in members),
        **where(every),
    )
