"""Edits to one face of a product, which leave its other faces alone."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace

from rackplanner.model.bay_layout import Stock
from rackplanner.model.editing.edits import chosen, opposite
from rackplanner.model.editing.exchanges import swap_products, swap_stocks
from rackplanner.model.layout import Layout, layout_of
from rackplanner.model.plan import Key, Orientation, Plan, key_of


def faces_at(layout: Layout, sku: str, keys: Collection[Key]) -> list[Stock]:
    """The stocks of the product's faces that hold any of the keys."""
    faces = layout.holding(sku).faces
    return [s for face in faces if any(s.key in keys for s in face) for s in face]


def orient_faces(plan: Plan, ways: Mapping[Key, Orientation]) -> Plan:
    """Sets the orientation on all the shelves of each face, as the rules want them alike."""
    layout = layout_of(plan)
    wanted = {s.key: way for key, way in ways.items() for s in faces_at(layout, key.sku, [key])}
    turned = (
        replace(at, orientation=way) if (way := wanted.get(key_of(at))) else at
        for at in plan.placements
    )
    return replace(plan, placements=tuple(turned))


def turn_faces(plan: Plan, keys: Collection[Key]) -> Plan:
    return orient_faces(plan, {key_of(at): opposite(at.orientation) for at in chosen(plan, keys)})


def swap_faces(plan: Plan, skus: Sequence[str], keys: Collection[Key]) -> Plan:
    """Swaps two products' faces at these keys; or all, if one would meet its own other face."""
    layout = layout_of(plan)
    if skus[0] in layout.by_sku:
        ones, others = (faces_at(layout, sku, keys) or layout.by_sku[sku] for sku in skus)
        staying = [s for sku in skus for s in layout.by_sku[sku] if s not in (*ones, *others)]
        if {s.key.bay for s in staying}.isdisjoint(s.key.bay for s in (*ones, *others)):
            return swap_stocks(plan, ones, others)
    return swap_products(plan, skus[0], skus[1])
