"""Finds products by any of their words, or by a location code, also that of overstock."""

from collections.abc import Sequence

from rackplanner.files.tables.words import folded
from rackplanner.model.layout import Layout
from rackplanner.model.places.bins import overstock_code
from rackplanner.model.places.locations import held_codes
from rackplanner.model.plan import Product


def matches(search: str, *texts: str | None) -> bool:
    """Whether every word of the search is somewhere in the texts, with or without its accents."""
    whole = folded(" ".join(filter(None, texts)))
    return all(word in whole for word in folded(search).split())


def products_found(layout: Layout, search: str) -> Sequence[Product]:
    """The products that match the search, in the plan's order."""
    if not search:
        return layout.plan.products
    codes: dict[str, str] = {}
    for key, code in held_codes(layout):
        codes[key.sku] = f"{codes.get(key.sku, '')} {code}"
    for held in layout.plan.overstock:
        codes[held.sku] = f"{codes.get(held.sku, '')} {overstock_code(layout, held)}"
    return [
        p
        for p in layout.plan.products
        if matches(search, p.sku, p.name, p.category, p.barcode, p.cluster, codes.get(p.sku))
    ]
