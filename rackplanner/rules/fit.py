"""Rules about one placement: may this product stand like this on this shelf?"""

from collections.abc import Collection, Iterator

from rackplanner.model.layout import Layout, Stock, footprint
from rackplanner.model.plan import Orientation, Product, Shelf, title_of
from rackplanner.model.wording import amount, counted, listed
from rackplanner.rules.violation import Violation


def too_tall(product: Product, shelf: Shelf) -> bool:
    return product.height is not None and shelf.height is not None and product.height > shelf.height


def too_heavy(product: Product, shelf: Shelf) -> bool:
    limit = shelf.max_item_weight
    return limit is not None and product.weight is not None and product.weight > limit


def tag_clashes(
    product: Product, shelf: Shelf, reserved: Collection[str]
) -> tuple[list[str], list[str]]:
    """Tags that the shelf lacks, and reserved tags that the product lacks."""
    return (
        [tag for tag in product.tags if tag not in shelf.tags],
        [tag for tag in shelf.tags if tag in reserved and tag not in product.tags],
    )


def barring_rules(
    layout: Layout, product: Product, shelf: Shelf, orientation: Orientation
) -> list[str]:
    """The rules that keep the product off the shelf even when the shelf is empty."""
    broken = {
        "shelf-depth": footprint(product, orientation)[1] > shelf.depth,
        "shelf-height": too_tall(product, shelf),
        "item-weight": too_heavy(product, shelf),
        "tags": any(tag_clashes(product, shelf, layout.reserved)),
        "side-orientation": orientation == "side" and not product.can_turn,
    }
    return [rule for rule, is_broken in broken.items() if is_broken]


def _violation(rule: str, stock: Stock, rest: str) -> Violation:
    sku, shelf = stock.key
    message = f"{title_of(stock.product)} {rest}."
    return Violation(rule=rule, message=message, skus=(sku,), shelves=(shelf,))


def shelf_depth(layout: Layout) -> Iterator[Violation]:
    unit = layout.plan.unit
    for stock in layout.stocks:
        if stock.into > stock.shelf.depth:
            needs, has = amount(stock.into, unit), amount(stock.shelf.depth, unit)
            rest = f"needs {needs} of depth; shelf {stock.key[1]} has {has}"
            yield _violation("shelf-depth", stock, rest)


def shelf_height(layout: Layout) -> Iterator[Violation]:
    unit = layout.plan.unit
    for stock in layout.stocks:
        tall, clear = stock.product.height, stock.shelf.height
        if tall is not None and clear is not None and tall > clear:
            rest = f"is {amount(tall, unit)} tall; shelf {stock.key[1]} has {amount(clear, unit)}"
            yield _violation("shelf-height", stock, rest)


def item_weight(layout: Layout) -> Iterator[Violation]:
    unit = layout.plan.weight_unit
    for stock in layout.stocks:
        limit, weight = stock.shelf.max_item_weight, stock.product.weight
        if limit is not None and weight is not None and weight > limit:
            takes = f"shelf {stock.key[1]} takes items up to {amount(limit, unit)}"
            yield _violation("item-weight", stock, f"weighs {amount(weight, unit)}; {takes}")


def facings(layout: Layout) -> Iterator[Violation]:
    for stock in layout.stocks:
        product, count = stock.product, stock.placement.facings
        if count < product.min_facings:
            limit = f"it needs at least {product.min_facings}"
        elif product.max_facings is not None and count > product.max_facings:
            limit = f"it may have at most {product.max_facings}"
        else:
            continue
        rest = f"has {counted(count, 'facing')} on shelf {stock.key[1]}; {limit}"
        yield _violation("facings", stock, rest)


def side_orientation(layout: Layout) -> Iterator[Violation]:
    for stock in layout.stocks:
        if stock.placement.orientation == "side" and not stock.product.can_turn:
            rest = f"is turned on shelf {stock.key[1]}, but must face front"
            yield _violation("side-orientation", stock, rest)


def tags(layout: Layout) -> Iterator[Violation]:
    for number, row in layout.rows.items():
        is_open = layout.reserved.isdisjoint(layout.shelves[number].tags)
        for stock in row:
            if is_open and not stock.product.tags:
                continue
            lacking, reserved = tag_clashes(stock.product, stock.shelf, layout.reserved)
            if lacking:
                rest = f"needs a shelf tagged {listed(lacking)}; shelf {number} is not"
                yield _violation("tags", stock, rest)
            elif reserved:
                rest = f"is on shelf {number}, which is reserved for {listed(reserved)}"
                yield _violation("tags", stock, rest)
