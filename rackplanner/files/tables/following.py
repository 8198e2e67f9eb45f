"""Figures that were worked out from demand or picks follow them when those are updated."""

import math
from collections.abc import Collection
from dataclasses import replace
from statistics import median_low

from rackplanner.files.tables.reader import weights
from rackplanner.language import _, ngettext
from rackplanner.model.bay_layout import facing_of
from rackplanner.model.errors import MAX_FACINGS
from rackplanner.model.layout import layout_of
from rackplanner.model.plan import ZERO, Plan, Product, Shelf


def _kinds(plan: Plan) -> tuple[Shelf, ...]:
    return tuple({(s.depth, s.height, s.bin_width): s for s in plan.shelves}.values())


def facings_for(plan: Plan, product: Product, days: int) -> int:
    """The facings that hold enough of the product for so many days, on any shelf."""
    held = filter(None, (facing_of(product, shelf, "front").units for shelf in _kinds(plan)))
    units = min(held, default=None)
    needed = math.ceil((product.demand or ZERO) * days / 7 / units) if units else 1
    return max(product.min_facings, min(MAX_FACINGS, needed))


def _days_of_cover(plan: Plan) -> int | None:
    """The days of cover that the products' most facings were set for, if they were."""
    sample = [p for p in plan.products if p.demand and p.max_facings][: weights.PRODUCTS_TRIED]
    if len({product.max_facings for product in sample}) < weights.FEWEST_AGREEING:
        return None
    bare = replace(plan, shelves=_kinds(plan))
    hits = {
        days: sum(facings_for(bare, p, days) == p.max_facings for p in sample)
        for days in weights.DAYS_OF_COVER
    }
    most = max(hits.values())
    if most < max(weights.FEWEST_AGREEING, weights.FOLLOWING * len(sample)):
        return None
    best = [days for days in hits if hits[days] == most]
    return median_low([days for days in best if not days % 7 or not days % 30] or best)


def update_derived_fields(
    plan: Plan, updated: list[Product], given: Collection[str]
) -> tuple[list[Product], list[str]]:
    """The products with value and most facings worked out afresh, and notes that say so.

    `updated` are the plan's products with new figures; `given` are the fields that were set.
    """
    old, notes = layout_of(plan).products, []
    for name in (name for name in ("demand", "picks") if name in given and "value" not in given):
        known = [p for p in plan.products if getattr(p, name) is not None]
        alike = {p.sku for p in known if p.value == getattr(p, name)}
        if alike and len(alike) >= weights.FOLLOWING * len(known):
            updated = [replace(p, value=getattr(p, name)) if p.sku in alike else p for p in updated]
            if name == "demand":
                notes.append(_("Value was the weekly demand, and follows the new figures."))
            else:
                notes.append(_("Value was the weekly picks, and follows the new figures."))
            break
    if "demand" in given and "max_facings" not in given and (days := _days_of_cover(plan)):
        updated = [
            replace(p, max_facings=facings_for(plan, p, days))
            if old[p.sku].demand and old[p.sku].max_facings == facings_for(plan, old[p.sku], days)
            else p
            for p in updated
        ]
        words = ngettext(
            "The most facings were for {n:,} day of cover, and follow too.",
            "The most facings were for {n:,} days of cover, and follow too.",
            days,
        )
        notes.append(words.format(n=days))
    return updated, notes
