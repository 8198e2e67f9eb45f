"""Rules about a product, or a cluster, over all its shelves."""

from collections.abc import Collection, Iterable, Iterator
from itertools import groupby
from operator import attrgetter
from typing import Literal

from rackplanner.language import _
from rackplanner.model.bay_layout import Stock, faces_of
from rackplanner.model.layout import Layout
from rackplanner.model.plan import ORIENTATIONS, Product, Spot, title_of
from rackplanner.model.wording import bays_named, counted, listed, shelves_named, spots_named
from rackplanner.rules.violation import Violation, where


def _violation(
    rule: str,
    product: Product,
    stocks: list[Stock],
    rest: str,
    severity: Literal["error", "todo"] = "error",
) -> Violation:
    return Violation(
        rule=rule,
        severity=severity,
        message=f"{title_of(product)} {rest}.",
        skus=(product.sku,),
        **where(stock.spot for stock in stocks),
    )


def supply(product: Product, stocks: list[Stock]) -> Iterator[Violation]:
    if product.supply is None:
        return
    if (total := sum(stock.placement.facings for stock in stocks)) > product.supply:
        rest = f"has {counted(total, 'facing')} in all; its supply is {product.supply}"
        yield _violation("supply", product, stocks, rest)


def shelf_count(product: Product, stocks: list[Stock]) -> Iterator[Violation]:
    for face in faces_of(stocks) or [[]]:
        yield from _shelf_count(product, face)


def _shelf_count(product: Product, stocks: list[Stock]) -> Iterator[Violation]:
    if product.min_shelves <= len(stocks) <= product.max_shelves:
        return
    now = f"is on {counted(len(stocks), 'shelf', 'shelves')}"
    if len(stocks) > product.max_shelves:
        rest = f"{now}; it may be on at most {product.max_shelves}"
        yield _violation("shelf-count", product, stocks, rest)
    else:
        rest = f"{now}; it needs {product.min_shelves}" if stocks else "is not placed yet"
        yield _violation("shelf-count", product, stocks, rest, "todo")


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
            rest = f"is on {shelves_named(numbers, bay)}, which are not next to each other"
            yield _violation("adjacent-shelves", product, in_bay, rest)


def one_orientation(product: Product, stocks: list[Stock]) -> Iterator[Violation]:
    for face in faces_of(stocks) if len(stocks) > 1 else ():
        if len({stock.placement.orientation for stock in face}) > 1:
            front, turned = (
                spots_named(s.spot for s in face if s.placement.orientation == way)
                for way in ORIENTATIONS
            )
            rest = f"is turned on {turned} but faces front on {front}"
            yield _violation("one-orientation", product, face, rest)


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
    return Violation(
        rule="cluster",
        severity="todo" if curable else "error",
        message=f"{name} stays together: {listed(missing)} must also be on {spots_named(every)}."
        if curable
        else f"{name} must stay together, but is spread over {spots_named(every)}.",
        skus=tuple(member.sku for member in members),
        **where(every),
    )
