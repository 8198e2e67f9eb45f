"""An entry of `apart` in a conflict: its sentence, and its cure."""

from collections.abc import Iterator
from dataclasses import replace

from rackplanner.language import _
from rackplanner.model.layout import Layout, layout_of
from rackplanner.model.plan import Apart, Plan, is_set
from rackplanner.model.wording import listed
from rackplanner.rules.fixes import Fix
from rackplanner.solver.problem.rules.demands import products_by_group
from rackplanner.solver.request import Conflict


def _skus(layout: Layout, entry: Apart) -> tuple[str, ...]:
    members = layout.once(products_by_group)
    both = {*members.get(entry.first, ()), *members.get(entry.second, ())}
    return tuple(layout.plan.products[j].sku for j in sorted(both))


def _names(layout: Layout, entry: Apart) -> dict[str, str]:
    """The blanks of a sentence. Products that were chosen by hand go by their SKUs."""
    first = entry.first
    if is_set(first):
        first = listed(_skus(layout, replace(entry, second=first)))
    return {"first": first, "second": entry.second, "products": listed(_skus(layout, entry))}


def apart_conflict(layout: Layout, entry: Apart) -> Conflict:
    words = {
        "shelf": _("{first} and {second} must have a shelf between them."),
        "bay": _("{first} and {second} must be in different bays."),
        "aisle": _("{first} and {second} must be in different aisles."),
    }
    if entry.first == entry.second:
        words = {
            "shelf": _("{products} must have a shelf between them."),
            "bay": _("{products} must be in different bays."),
            "aisle": _("{products} must be in different aisles."),
        }
    message = words[entry.within].format(**_names(layout, entry))
    return Conflict(rule="apart", message=message, skus=_skus(layout, entry))


def apart_easings(plan: Plan, conflict: Conflict) -> Iterator[Fix]:
    """The plan without an entry that keeps just the conflict's products apart."""
    layout = layout_of(plan)
    for entry in plan.apart:
        if _skus(layout, entry) == conflict.skus:
            rest = tuple(other for other in plan.apart if other != entry)
            yield Fix(_label(layout, entry), replace(plan, apart=rest))


def _label(layout: Layout, entry: Apart) -> str:
    words = {
        "shelf": _("Let {first} and {second} stand on neighbouring shelves"),
        "bay": _("Let {first} and {second} share a bay"),
        "aisle": _("Let {first} and {second} share an aisle"),
    }
    if entry.first == entry.second:
        words = {
            "shelf": _("Let {products} stand on neighbouring shelves"),
            "bay": _("Let {products} share a bay"),
            "aisle": _("Let {products} share an aisle"),
        }
    return words[entry.within].format(**_names(layout, entry))
