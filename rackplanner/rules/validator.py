"""Every rule, by its code."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

from rackplanner.model.layout import Layout, layout_of
from rackplanner.model.plan import Plan
from rackplanner.rules import fit, products, shelves
from rackplanner.rules.violation import Report, Violation


class Rule(NamedTuple):
    title: str
    check: Callable[[Layout], Iterator[Violation]]


RULES = {
    "shelf-length": Rule("Shelves too full", shelves.shelf_length),
    "shelf-depth": Rule("Too deep for the shelf", fit.shelf_depth),
    "shelf-height": Rule("Too tall for the shelf", fit.shelf_height),
    "shelf-load": Rule("Shelves overloaded", shelves.shelf_load),
    "item-weight": Rule("Too heavy for the shelf", fit.item_weight),
    "facings": Rule("Too few or too many facings", fit.facings),
    "supply": Rule("More facings than supply", products.supply),
    "tags": Rule("On the wrong kind of shelf", fit.tags),
    "side-orientation": Rule("Turned, but must face front", fit.side_orientation),
    "one-orientation": Rule("Turned on some shelves only", products.one_orientation),
    "adjacent-shelves": Rule("On shelves that are apart", products.adjacent_shelves),
    "category-order": Rule("Categories out of order", shelves.category_order),
    "shelf-count": Rule("On too few or too many shelves", products.shelf_count),
    "cluster": Rule("Clusters not together", products.cluster),
    "category-share": Rule("Categories below their share", shelves.category_share),
    "category-tolerance": Rule("Uneven category bands", shelves.category_tolerance),
}


def check(plan: Plan) -> Report:
    """The plan's value and every rule that it breaks, errors first."""
    layout = layout_of(plan)
    found = [violation for rule in RULES.values() for violation in rule.check(layout)]
    found.sort(key=lambda violation: violation.severity)
    return Report(value=plan.value, violations=tuple(found))
