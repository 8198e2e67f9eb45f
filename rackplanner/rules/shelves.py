"""Rules about a whole shelf, and about the category bands that cross the shelves."""

from collections.abc import Iterator
from decimal import Decimal
from itertools import pairwise

from rackplanner.model.layout import Layout
from rackplanner.model.plan import ZERO, Category, Shelf, title_of
from rackplanner.model.wording import amount, plain
from rackplanner.rules.violation import Violation


def _overfull(rule: str, layout: Layout, number: int, message: str) -> Violation:
    skus = tuple(stock.key[0] for stock in layout.rows[number])
    return Violation(rule=rule, message=message, skus=skus, shelves=(number,))


def shelf_length(layout: Layout) -> Iterator[Violation]:
    unit = layout.plan.unit
    for number, shelf in layout.shelves.items():
        if (over := -layout.free(number)) > 0:
            message = (
                f"Shelf {number} is {amount(over, unit)} over its {amount(shelf.length, unit)}."
            )
            yield _overfull("shelf-length", layout, number, message)


def shelf_load(layout: Layout) -> Iterator[Violation]:
    unit = layout.plan.weight_unit
    for number, shelf in layout.shelves.items():
        if shelf.max_load is not None and (over := layout.load[number] - shelf.max_load) > 0:
            limit = amount(shelf.max_load, unit)
            message = f"Shelf {number} carries {amount(over, unit)} more than its {limit}."
            yield _overfull("shelf-load", layout, number, message)


def share_shortfall(category: Category, shelf: Shelf, width: Decimal) -> Decimal:
    return max(ZERO, shelf.length * category.min_share / 100 - width) if width else ZERO


def tolerance_excess(layout: Layout, category: Category) -> Decimal:
    widths = layout.bands[category.name].values()
    return max(ZERO, max(widths) - min(widths) - layout.longest * category.tolerance / 100)


def category_breach(layout: Layout) -> Decimal:
    """By how much length, in all, the share and tolerance rules are missed."""
    breach = ZERO
    for category in layout.plan.categories:
        breach += tolerance_excess(layout, category)
        for number, width in layout.bands[category.name].items():
            breach += share_shortfall(category, layout.shelves[number], width)
    return breach


def _band_todo(rule: str, layout: Layout, name: str, shelves: list[int], message: str) -> Violation:
    skus = (s.key[0] for n in shelves for s in layout.rows[n] if s.product.category == name)
    return Violation(
        rule=rule,
        severity="todo",
        message=message,
        skus=tuple(dict.fromkeys(skus)),
        shelves=tuple(sorted(shelves)),
        category=name,
    )


def category_share(layout: Layout) -> Iterator[Violation]:
    unit = layout.plan.unit
    for category in (c for c in layout.plan.categories if c.min_share):
        for number, width in layout.bands[category.name].items():
            if short := share_shortfall(category, layout.shelves[number], width):
                message = (
                    f"{category.name} needs {amount(short, unit)} more on shelf {number} "
                    f"to reach its {plain(category.min_share)}% share."
                )
                yield _band_todo("category-share", layout, category.name, [number], message)


def category_tolerance(layout: Layout) -> Iterator[Violation]:
    unit = layout.plan.unit
    for category in layout.plan.categories:
        if excess := tolerance_excess(layout, category):
            widths = layout.bands[category.name]
            wide, narrow = max(widths, key=widths.__getitem__), min(widths, key=widths.__getitem__)
            allowed = widths[wide] - widths[narrow] - excess
            message = (
                f"{category.name} takes {amount(widths[wide], unit)} on shelf {wide} but "
                f"{amount(widths[narrow], unit)} on shelf {narrow}; "
                f"they may differ by {amount(allowed, unit)}."
            )
            yield _band_todo("category-tolerance", layout, category.name, [wide, narrow], message)


def category_order(layout: Layout) -> Iterator[Violation]:
    for number, row in layout.rows.items():
        banded = [(layout.rank[c], s.product) for s in row if (c := s.product.category) is not None]
        for (left_rank, left), (right_rank, right) in pairwise(banded):
            if left_rank > right_rank:
                message = (
                    f"On shelf {number}, {title_of(right)} stands after {title_of(left)}, "
                    f"but {right.category} comes before {left.category}."
                )
                skus = left.sku, right.sku
                yield Violation(
                    rule="category-order", message=message, skus=skus, shelves=(number,)
                )
                break
