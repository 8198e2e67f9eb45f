"""Rules about what stands on one shelf: may it stand there, and does it all fit?"""

from collections.abc import Iterator

from rackplanner.language import ngettext
from rackplanner.model.bay_layout import BayLayout, Stock
from rackplanner.model.plan import Spot, title_of
from rackplanner.model.wording import shelf_named
from rackplanner.rules.kinds import BARS, SUMS
from rackplanner.rules.violation import Violation, where


def _violation(rule: str, stock: Stock, message: str) -> Violation:
    return Violation(rule=rule, message=message, skus=(stock.key.sku,), **where([stock.spot]))


def bars(stock: Stock) -> Iterator[Violation]:
    product, way = stock.product, stock.placement.orientation
    for code, bar in BARS.items():
        if clash := bar.clash(product, way, stock.mount):
            yield _violation(code, stock, bar.violation_of(clash))


def sums(bay: BayLayout, number: int) -> Iterator[Violation]:
    lineup = bay.lineups[number]
    for code, rule in SUMS.items():
        limit = rule.limit(bay.shelves[number])
        if limit is not None and (over := rule.total(lineup, bay.setting.gap) - limit) > 0:
            yield Violation(
                rule=code,
                message=rule.worded("violation", bay.mounts[number - 1], over),
                skus=tuple([stock.key.sku for stock in lineup]),
                **where([Spot(number, bay.name)]),
            )


def facings(stock: Stock) -> Iterator[Violation]:
    product, count = stock.product, stock.placement.facings
    if count < product.min_facings:
        limit = product.min_facings
        words = ngettext(
            "{product} has {n:,} facing on {shelf}; it needs at least {limit:,}.",
            "{product} has {n:,} facings on {shelf}; it needs at least {limit:,}.",
            count,
        )
    elif product.max_facings is not None and count > product.max_facings:
        limit = product.max_facings
        words = ngettext(
            "{product} has {n:,} facing on {shelf}; it may have at most {limit:,} on a shelf.",
            "{product} has {n:,} facings on {shelf}; it may have at most {limit:,} on a shelf.",
            count,
        )
    else:
        return
    shelf = shelf_named(*stock.spot)
    message = words.format(product=title_of(product), n=count, shelf=shelf, limit=limit)
    yield _violation("facings", stock, message)
