"""Checks every rule. After an edit, only the bays and products that it touched are looked at."""

from itertools import chain, count

from rackplanner.language import N_, _
from rackplanner.model.bay_layout import BayLayout, Holding, Stock
from rackplanner.model.layout import Layout, layout_of
from rackplanner.model.plan import Plan
from rackplanner.model.work.labour import hours_of, product_hours
from rackplanner.rules import bands, fit, products
from rackplanner.rules.apart.nearness import apart_in_aisles, apart_in_bay
from rackplanner.rules.kinds import BARS, SUMS, Bar, Sum
from rackplanner.rules.violation import Report, Violation

_TITLES = {
    "facings": N_("Too few or too many facings"),
    "supply": N_("More facings than supply"),
    "one-orientation": N_("Turned on some shelves only"),
    "one-bay": N_("In too many bays"),
    "adjacent-shelves": N_("On shelves that are apart"),
    "apart": N_("Too near to each other"),
    "category-order": N_("Categories out of order"),
    "category-bays": N_("Categories in the wrong bay"),
    "shelf-count": N_("On too few or too many shelves"),
    "cluster": N_("Clusters not together"),
    "category-share": N_("Categories below their share"),
    "category-tolerance": N_("Uneven category bands"),
}
_OF_A_PLACEMENT = (fit.bars, fit.facings)
_OF_A_SHELF = (fit.sums, bands.category_order)
_OF_A_BAY = (bands.category_share, bands.category_tolerance, apart_in_bay)
_OF_A_PRODUCT = (
    products.supply,
    products.one_orientation,
    products.one_bay,
    products.adjacent_shelves,
    products.shelf_count,
)
_OF_THE_RACK = (products.cluster, bands.category_bays, apart_in_aisles)


def rule_titles() -> dict[str, str]:
    """The title of every rule, by its code."""
    tabled: dict[str, Sum | Bar] = {**SUMS, **BARS}
    titles = {code: rule.title for code, rule in tabled.items()} | _TITLES
    return {code: _(title) for code, title in titles.items()}


def _of_placement(stock: Stock) -> list[Violation]:
    return [violation for rule in _OF_A_PLACEMENT for violation in rule(stock)]


def _in_bay(bay: BayLayout) -> list[Violation]:
    found = [violation for stock in bay.stocks for violation in stock.once(_of_placement)]
    found += (violation for n in bay.shelves for rule in _OF_A_SHELF for violation in rule(bay, n))
    return found + [violation for rule in _OF_A_BAY for violation in rule(bay)]


def _of_product(holding: Holding) -> list[Violation]:
    product, stocks = holding.product, holding.stocks
    return [violation for rule in _OF_A_PRODUCT for violation in rule(product, stocks)]


def _of_products_in(bay: BayLayout) -> list[Violation]:
    return [violation for holding in bay.holdings for violation in _of_product(holding)]


def report_on(layout: Layout) -> Report:
    bays, others = layout.by_product
    of_products = [
        *chain(*(bay.once(_of_products_in) for bay in bays), *(h.once(_of_product) for h in others))
    ]
    if of_products[1:]:
        place = dict(zip(layout.products, count(), strict=False))
        of_products.sort(key=lambda violation: place[violation.skus[0]])
    found = [*chain(*layout.for_each_bay(_in_bay), of_products)]
    found += (violation for rule in _OF_THE_RACK for violation in rule(layout))
    order = {code: index for index, code in enumerate(chain(SUMS, BARS, _TITLES))}
    found.sort(key=lambda violation: (violation.severity, order[violation.rule]))
    return Report(
        value=layout.value,
        violations=tuple(found),
        hours=hours_of(layout),
        product_hours=product_hours(layout),
    )


def check(plan: Plan) -> Report:
    """The plan's value, its labour and every rule that it breaks, errors first."""
    return report_on(layout_of(plan))
