"""The limits that users set, often without meaning to, and the edit that lifts each."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import Any

from rackplanner.language import N_, _, ngettext
from rackplanner.model.editing.racking.bay_edits import copy_bays
from rackplanner.model.editing.setup_edits import (
    add_shelf,
    change_categories,
    change_products,
    change_shelves,
)
from rackplanner.model.errors import MAX_NUMBER
from rackplanner.model.layout import Layout, layout_of
from rackplanner.model.plan import ZERO, Plan, Product, bay_names

BUILDING = ("load", "room")  # these are lifted with steel, and not with a click
FREE_STACK = 20  # boxes: in effect, as many as the shelf's height allows


@dataclass(frozen=True)
class Limit:
    english_noun: str  # marked with N_, as is the cure
    words: Callable[[Plan], str]
    english_cure: str
    lifted: Callable[[Plan], Plan]

    @property
    def noun(self) -> str:
        """Its name in a list of limits."""
        return _(self.english_noun)

    @property
    def cure(self) -> str:
        """The label of the edit that lifts it."""
        return _(self.english_cure)


def _has_heights(layout: Layout) -> bool:
    return all(shelf.height for shelf in layout.plan.shelves)


def can_stack(plan: Plan, product: Product) -> bool:
    """Whether the product and every shelf have a height, which tells when a stack is too high."""
    return product.height is not None and layout_of(plan).once(_has_heights)


def _on_products(
    noun: str,
    sentence_for: Callable[[int], str],
    cure: str,
    has_it: Callable[[Plan, Product], object],
    **values: Any,
) -> Limit:
    def skus(plan: Plan) -> list[str]:
        return [product.sku for product in plan.products if has_it(plan, product)]

    def words(plan: Plan) -> str:
        count = len(skus(plan))
        return sentence_for(count).format(n=count)

    return Limit(
        noun,
        words,
        cure,
        lambda plan: change_products(plan, dict.fromkeys(skus(plan), values)),
    )


def _without_bands(plan: Plan) -> Plan:
    if not plan.bands:
        return plan
    free = {"min_share": ZERO, "tolerance": Decimal(100)}
    plan = change_categories(plan, {category.name: free for category in plan.categories})
    return replace(plan, bands_span_bays=False) if plan.bays[1:] and plan.categories[1:] else plan


def _more_bays(plan: Plan) -> int:
    return max(1, len(plan.bays) // 4)


def _with_more_room(plan: Plan) -> Plan:
    if plan.bays:
        return copy_bays(plan, bay_names(plan)[-1:], _more_bays(plan))
    return add_shelf(plan, max(layout_of(plan).shelves))


def _with_stronger_shelves(plan: Plan) -> Plan:
    shelves = layout_of(plan).shelves.items()
    loads = {spot: min(2 * s.max_load, Decimal(MAX_NUMBER)) for spot, s in shelves if s.max_load}
    return change_shelves(plan, {spot: {"max_load": load} for spot, load in loads.items()})


def _lack_of_room(plan: Plan) -> str:
    if not plan.bays:
        return _("There is too little room. This is with one more shelf.")
    count = _more_bays(plan)
    return ngettext(
        "There is too little room. This is with {n:,} more bay.",
        "There is too little room. This is with {n:,} more bays.",
        count,
    ).format(n=count)


LIMITS = {
    "required": _on_products(
        # Translators: one item in a list of limits.
        N_("required products"),
        lambda n: ngettext(
            "{n:,} product must have a location, even where the room would do more for another.",
            "{n:,} products must have a location, even where the room would do more for another.",
            n,
        ),
        N_("Make them optional"),
        lambda plan, product: product.min_shelves,
        min_shelves=0,
    ),
    "facings": _on_products(
        # Translators: one item in a list of limits.
        N_("most facings"),
        lambda n: ngettext(
            "{n:,} product may have only so many facings.",
            "{n:,} products may have only so many facings.",
            n,
        ),
        N_("Allow any number"),
        lambda plan, product: product.max_facings,
        max_facings=None,
    ),
    "stacking": _on_products(
        # Translators: one item in a list of limits.
        N_("stacking"),
        lambda n: ngettext(
            "{n:,} product may not be stacked.", "{n:,} products may not be stacked.", n
        ),
        N_("Let them stack"),
        lambda plan, p: plan.objective == "labour" and p.max_stack == 1 and can_stack(plan, p),
        max_stack=FREE_STACK,
    ),
    "deep": _on_products(
        # Translators: one item in a list of limits.
        N_("most boxes deep"),
        lambda n: ngettext(
            "{n:,} product may stand only so many deep.",
            "{n:,} products may stand only so many deep.",
            n,
        ),
        N_("Use the whole depth"),
        lambda plan, product: plan.objective == "labour" and product.max_deep,
        max_deep=None,
    ),
    "turning": _on_products(
        # Translators: one item in a list of limits.
        N_("turning"),
        lambda n: ngettext(
            "{n:,} product may not be turned.", "{n:,} products may not be turned.", n
        ),
        N_("Let them turn"),
        lambda plan, product: not product.can_turn,
        can_turn=True,
    ),
    "bands": Limit(
        # Translators: one item in a list of limits.
        N_("bands"),
        lambda plan: _("Each category keeps to its band."),
        N_("Loosen the bands"),
        _without_bands,
    ),
    "load": Limit(
        # Translators: one item in a list of limits.
        N_("shelf loads"),
        lambda plan: _("The shelves have load limits. This trial doubles them."),
        N_("Plan for stronger shelves"),
        _with_stronger_shelves,
    ),
    "room": Limit(N_("room"), _lack_of_room, N_("Add the room"), _with_more_room),
}
