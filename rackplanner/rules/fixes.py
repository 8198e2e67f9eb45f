"""One edit that cures a violation and causes no new error."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from decimal import Decimal
from itertools import islice
from typing import NamedTuple

from rackplanner.model.editing import edits
from rackplanner.model.layout import Layout, Stock, layout_of
from rackplanner.model.plan import ORIENTATIONS, ZERO, Plan
from rackplanner.model.wording import counted
from rackplanner.rules.advice import best_place, new_placement, verdict_on
from rackplanner.rules.shelves import share_shortfall
from rackplanner.rules.validator import check
from rackplanner.rules.violation import Violation

_MOST_TRIES = 6
_OF_A_PLACEMENT = (
    "shelf-depth",
    "shelf-height",
    "item-weight",
    "tags",
    "facings",
    "side-orientation",
)


class Fix(NamedTuple):
    label: str
    plan: Plan


def fix_for(plan: Plan, violation: Violation) -> Fix | None:
    layout = layout_of(plan)
    before = {_subject(v) for v in check(plan).violations}
    remedies = _REMEDIES.get(violation.rule, ())
    for fix in islice((f for remedy in remedies for f in remedy(layout, violation)), _MOST_TRIES):
        after = {_subject(v): v.severity for v in check(fix.plan).violations}
        harmless = all(s in before for s, severity in after.items() if severity == "error")
        if harmless and _subject(violation) not in after:
            return fix
    return None


def _subject(violation: Violation) -> tuple[object, ...]:
    """What stays the same while a violation's amounts, and the products around it, change."""
    if violation.rule in ("shelf-length", "shelf-load", "category-order", "category-share"):
        return violation.rule, violation.shelves, violation.category
    shelves = violation.shelves if violation.rule in _OF_A_PLACEMENT else ()
    return violation.rule, violation.severity, violation.category or violation.skus, shelves


def _stocks(layout: Layout, violation: Violation) -> list[Stock]:
    stocks = (stock for sku in violation.skus for stock in layout.by_sku.get(sku, ()))
    return [stock for stock in stocks if stock.key[1] in violation.shelves]


def _turn(layout: Layout, violation: Violation) -> Iterator[Fix]:
    sku = violation.skus[0]
    for way in ORIENTATIONS:
        if any(stock.placement.orientation != way for stock in layout.by_sku[sku]):
            label = "Turn it" if way == "side" else "Face it front"
            yield Fix(label, edits.orient(layout.plan, {sku: way}))


def _move(layout: Layout, violation: Violation) -> Iterator[Fix]:
    movable = [stock for stock in _stocks(layout, violation) if not stock.placement.locked]
    for stock in sorted(movable, key=lambda stock: -stock.width)[:_MOST_TRIES]:
        sku, here = stock.key
        lifted = layout_of(edits.remove(layout.plan, {stock.key}))
        for number in sorted(layout.shelves, key=lambda n: abs(n - here))[1:]:
            moved = replace(stock.placement, shelf=number)
            if verdict_on(lifted, moved).allowed:
                what = "it" if len(violation.skus) == 1 else sku
                yield Fix(f"Move {what} to shelf {number}", edits.put(lifted.plan, [moved]))
                break


def _remove(layout: Layout, violation: Violation) -> Iterator[Fix]:
    for stock in _stocks(layout, violation) if violation.severity == "error" else ():
        yield Fix(f"Take it off shelf {stock.key[1]}", edits.remove(layout.plan, {stock.key}))


def _trim(layout: Layout, violation: Violation) -> Iterator[Fix]:
    """The facings that earn least for what they take go first."""
    number, gap = violation.shelves[0], layout.plan.gap
    stocks = [stock for stock in _stocks(layout, violation) if not stock.placement.locked]
    costs = {stock: stock.along + gap for stock in stocks}
    over = -layout.free(number)
    if violation.rule == "shelf-load":
        costs = {stock: stock.load / stock.placement.facings for stock in stocks if stock.load}
        over = layout.load[number] - (layout.shelves[number].max_load or 0)
    elif violation.rule == "supply":
        costs = dict.fromkeys(stocks, Decimal(1))
        total = sum(stock.placement.facings for stock in layout.by_sku[violation.skus[0]])
        over = Decimal(total - (layout.products[violation.skus[0]].supply or 0))
    facings, trimmed = {}, 0
    for stock in sorted(costs, key=lambda stock: stock.product.value / costs[stock]):
        whole, rest = divmod(max(over, ZERO), costs[stock])
        cut = max(
            0, min(int(whole) + bool(rest), stock.placement.facings - stock.product.min_facings)
        )
        facings[stock.key] = stock.placement.facings - cut
        over -= cut * costs[stock]
        trimmed += cut
    if trimmed:
        yield Fix(f"Trim {counted(trimmed, 'facing')}", edits.set_facings(layout.plan, facings))


def _limit_facings(layout: Layout, violation: Violation) -> Iterator[Fix]:
    for stock in _stocks(layout, violation):
        count = max(stock.placement.facings, stock.product.min_facings)
        count = min(count, stock.product.max_facings or count)
        label = f"Make it {counted(count, 'facing')}"
        yield Fix(label, edits.set_facings(layout.plan, {stock.key: count}))


def _sort(layout: Layout, violation: Violation) -> Iterator[Fix]:
    yield Fix("Sort into bands", edits.sort_into_bands(layout.plan, violation.shelves))


def _place(layout: Layout, violation: Violation) -> Iterator[Fix]:
    if violation.severity == "todo" and (at := best_place(layout.plan, violation.skus[0])):
        yield Fix(f"Put it on shelf {at.shelf}", edits.put(layout.plan, [at]))


def _join_cluster(layout: Layout, violation: Violation) -> Iterator[Fix]:
    keys = [(sku, n) for sku in violation.skus for n in violation.shelves]
    missing = [new_placement(layout, *key) for key in keys if key not in layout.by_key]
    yield Fix("Add the rest", edits.put(layout.plan, missing))


def _widen(layout: Layout, violation: Violation) -> Iterator[Fix]:
    name, number = violation.category or "", violation.shelves[0]
    category = layout.plan.categories[layout.rank[name]]
    short = share_shortfall(category, layout.shelves[number], layout.bands[name][number])
    for stock in sorted(_stocks(layout, violation), key=lambda stock: -stock.product.value):
        whole, rest = divmod(short, stock.along + layout.plan.gap)
        count = stock.placement.facings + int(whole) + bool(rest)
        if not stock.placement.locked and count <= (stock.product.max_facings or count):
            yield Fix(f"Widen {stock.key[0]}", edits.set_facings(layout.plan, {stock.key: count}))


_REMEDIES: dict[str, tuple[Callable[[Layout, Violation], Iterator[Fix]], ...]] = {
    "shelf-length": (_trim, _move),
    "shelf-load": (_trim, _move),
    "shelf-depth": (_turn, _move, _remove),
    "shelf-height": (_move, _remove),
    "item-weight": (_move, _remove),
    "tags": (_move, _remove),
    "facings": (_limit_facings,),
    "supply": (_trim,),
    "side-orientation": (_turn,),
    "one-orientation": (_turn,),
    "adjacent-shelves": (_move, _remove),
    "category-order": (_sort,),
    "shelf-count": (_place, _remove),
    "cluster": (_join_cluster,),
    "category-share": (_widen,),
}
