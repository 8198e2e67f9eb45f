"""Rules about a product, or a cluster, over all its shelves."""

from collections.abc import Iterator
from typing import Literal

from rackplanner.model.layout import Layout
from rackplanner.model.plan import Product, title_of
from rackplanner.model.wording import counted, listed, shelves_named
from rackplanner.rules.violation import Violation


def _violation(
    rule: str,
    layout: Layout,
    product: Product,
    rest: str,
    severity: Literal["error", "todo"] = "error",
) -> Violation:
    return Violation(
        rule=rule,
        severity=severity,
        message=f"{title_of(product)} {rest}.",
        skus=(product.sku,),
        shelves=tuple(layout.shelves_of(product.sku)),
    )


def supply(layout: Layout) -> Iterator[Violation]:
    for stocks in layout.by_sku.values():
        product = stocks[0].product
        if product.supply is None:
            continue
        total = 0
        for stock in stocks:
            total += stock.placement.facings
        if total > product.supply:
            rest = f"has {counted(total, 'facing')} in all; its supply is {product.supply}"
            yield _violation("supply", layout, product, rest)


def shelf_count(layout: Layout) -> Iterator[Violation]:
    for product in layout.plan.products:
        count = len(layout.by_sku.get(product.sku, ()))
        if product.min_shelves <= count <= product.max_shelves:
            continue
        now = f"is on {counted(count, 'shelf', 'shelves')}"
        if count > product.max_shelves:
            rest = f"{now}; it may be on at most {product.max_shelves}"
            yield _violation("shelf-count", layout, product, rest)
        else:
            rest = f"{now}; it needs {product.min_shelves}" if count else "is not placed yet"
            yield _violation("shelf-count", layout, product, rest, "todo")


def adjacent_shelves(layout: Layout) -> Iterator[Violation]:
    for sku, stocks in layout.by_sku.items():
        if len(stocks) > 1:
            numbers = layout.shelves_of(sku)
            if numbers[-1] - numbers[0] >= len(numbers):
                rest = f"is on {shelves_named(numbers)}, which are not next to each other"
                yield _violation("adjacent-shelves", layout, stocks[0].product, rest)


def one_orientation(layout: Layout) -> Iterator[Violation]:
    for stocks in layout.by_sku.values():
        if len(stocks) > 1 and len({stock.placement.orientation for stock in stocks}) > 1:
            turned = [s.key[1] for s in stocks if s.placement.orientation == "side"]
            front = [s.key[1] for s in stocks if s.placement.orientation == "front"]
            rest = f"is turned on {shelves_named(turned)} but faces front on {shelves_named(front)}"
            yield _violation("one-orientation", layout, stocks[0].product, rest)


def cluster(layout: Layout) -> Iterator[Violation]:
    for name, members in layout.clusters.items():
        shelves = [layout.shelves_of(member.sku) for member in members]
        every = sorted({number for numbers in shelves for number in numbers})
        missing = [title_of(p) for p, own in zip(members, shelves, strict=True) if own != every]
        if missing:
            where = shelves_named(every)
            curable = every[-1] - every[0] < min(member.max_shelves for member in members)
            yield Violation(
                rule="cluster",
                severity="todo" if curable else "error",
                message=f"{name} stays together: {listed(missing)} must also be on {where}."
                if curable
                else f"{name} must stay together, but is spread over {where}.",
                skus=tuple(member.sku for member in members),
                shelves=tuple(every),
            )
