"""An entry of `apart` in a conflict: its sentence, and its cure."""

from collections.abc import Iterator
from dataclasses import replace

from rackplanner.language import _
from rackplanner.model.layout import Layout, layout_of
from rackplanner.model.plan import Apart, Plan
from rackplanner.rules.fixes import Fix
from rackplanner.solver.problem.demands import products_by_group
from rackplanner.solver.request import Conflict


def _skus(layout: Layout, entry: Apart) -> tuple[str, ...]:
    members = layout.once(products_by_group)
    both = {*members.get(entry.first, ()), *members.get(entry.second, ())}
    return tuple(layout.plan.products[j].sku for j in sorted(both))


def apart_conflict(layout: Layout, entry: Apart) -> Conflict:
    words = {
        "shelf": _("{first} and {second} must have a shelf between them."),
        "bay": _("{first} and {second} must be in different bays."),
        "aisle": _("{first} and {second} must be in different aisles."),
    }
    if entry.first == entry.second:
        words = {
            "shelf": _("The products of {first} must have a shelf between them."),
            "bay": _("The products of {first} must be in different bays."),
            "aisle": _("The products of {first} must be in different aisles."),
        }
    message = words[entry.within].format(first=entry.first, second=entry.second)
    return Conflict(rule="apart", message=message, skus=_skus(layout, entry))


def apart_easings(plan: Plan, conflict: Conflict) -> Iterator[Fix]:
    """The plan without an entry that keeps just the conflict's products apart."""
    layout = layout_of(plan)
    for entry in plan.apart:
        if _skus(layout, entry) == conflict.skus:
            rest = tuple(other for other in plan.apart if other != entry)
            yield Fix(_label(entry), replace(plan, apart=rest))


def _label(entry: Apart) -> str:
    words = {
        "shelf": _("Let {first} and {second} stand on neighbouring shelves"),
        "bay": _("Let {first} and {second} share a bay"),
        "aisle": _("Let {first} and {second} share an aisle"),
    }
    if entry.first == entry.second:
        words = {
            "shelf": _("Let the products of {first} stand on neighbouring shelves"),
            "bay": _("Let the products of {first} share a bay"),
            "aisle": _("Let the products of {first} share an aisle"),
        }
    return words[entry.within].format(first=entry.first, second=entry.second)
