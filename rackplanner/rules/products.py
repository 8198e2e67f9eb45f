"""Rules about a product, or a cluster, over all its shelves."""

from collections.abc import Collection, Iterable, Iterator
from itertools import groupby
from operator import attrgetter
from typing import Literal

from rackplanner.model.bay_layout import Stock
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
    if stocks and stocks[0].key.bay != stocks[-1].key.bay:
        rest = f"is in {bays_named(stock.key.bay for stock in stocks)}; it must be in just one"
        yield _violation("one-bay", product, stocks, rest)


def adjacent_shelves(product: Product, stocks: list[Stock]) -> Iterator[Violation]:
    for bay, run in groupby(stocks, attrgetter("key.bay")) if len(stocks) > 1 else ():
        in_bay = list(run)
        numbers = [stock.key.shelf for stock in in_bay]
        if numbers[-1] - numbers[0] >= len(numbers):
            rest = f"is on {shelves_named(numbers, bay)}, which are not next to each other"
            yield _violation("adjacent-shelves", product, in_bay, rest)


def one_orientation(product: Product, stocks: list[Stock]) -> Iterator[Violation]:
    if len(stocks) > 1 and len({stock.placement.orientation for stock in stocks}) > 1:
        front, turned = (
            spots_named(s.spot for s in stocks if s.placement.orientation == way)
            for way in ORIENTATIONS
        )
        rest = f"is turned on {turned} but faces front on {front}"
        yield _violation("one-orientation", product, stocks, rest)


def could_be_one_run(spots: Collection[Spot], members: Iterable[Product]) -> bool:
    numbers = [spot.shelf for spot in spots]
    longest = min(member.max_shelves for member in members)
    return len({spot.bay for spot in spots}) == 1 and max(numbers) - min(numbers) < longest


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
