"""The faces of a product that a work order is about."""

from rackplanner.model.bay_layout import Stock
from rackplanner.model.layout import Layout
from rackplanner.model.places.bins import bins_of
from rackplanner.model.places.locations import codes_of


def may_have_several_faces(old: Layout, new: Layout, sku: str) -> bool:
    return any(sku in side.products and side.products[sku].max_bays > 1 for side in (old, new))


def changed_faces(old: Layout, new: Layout, sku: str) -> tuple[list[Stock], list[Stock]]:
    """A product's stocks before and after, without the faces that stay just as they are."""
    before, after = old.by_sku.get(sku, []), new.by_sku.get(sku, [])
    if not may_have_several_faces(old, new, sku):
        return before, after
    differing = {_state(old, s) for s in before} ^ {_state(new, s) for s in after}
    if not (bays := {bay for bay, _rest in differing}):
        return before, after
    return [s for s in before if s.key.bay in bays], [s for s in after if s.key.bay in bays]


def _state(layout: Layout, stock: Stock) -> tuple[str | None, object]:
    at, bins = stock.placement, stock.is_in_bins and bins_of(layout, stock.key)
    return at.bay, (at.shelf, at.facings, at.orientation, bins, codes_of(layout, stock))
