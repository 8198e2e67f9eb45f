"""Edits to overstock, and the refusal of those that would lose it."""

from collections.abc import Callable, Collection
from dataclasses import replace

from rackplanner.language import _, ngettext
from rackplanner.model.bay_layout import Stock
from rackplanner.model.editing.edits import put, remove
from rackplanner.model.editing.standing import as_it_stands, shares_racking
from rackplanner.model.errors import PlanError
from rackplanner.model.layout import Layout, layout_of
from rackplanner.model.places.bins import bins_of, overstock_code
from rackplanner.model.plan import (
    Overstock,
    Placement,
    Plan,
    Spot,
    key_of,
    shelves_by_bay,
    spot_of,
)
from rackplanner.model.wording import listed


def refuse_losing_overstock(plan: Plan, is_lost: Callable[[Overstock], bool]) -> None:
    if lost := [held for held in plan.overstock if is_lost(held)]:
        layout = layout_of(plan)
        words = ngettext(
            "That would remove a bin that holds overstock: {bins}. Clear that overstock first.",
            "That would remove {n:,} bins that hold overstock: {bins}. Clear that overstock first.",
            len(lost),
        )
        bins = [f"{overstock_code(layout, held)} ({held.sku})" for held in lost]
        raise PlanError(words.format(n=len(lost), bins=listed(bins, 3)))


def keeping_overstock(plan: Plan, changed: Plan) -> Plan:
    """Gives `changed`, or refuses it if it lacks a bin in which `plan` has overstock."""
    if plan.overstock:
        bays = shelves_by_bay(changed)

        def is_lost(held: Overstock) -> bool:
            shelves = bays.get(held.bay, [])
            return held.shelf > len(shelves) or held.bin > shelves[held.shelf - 1].bin_count

        refuse_losing_overstock(plan, is_lost)
    return changed


@shares_racking
def clear_overstock(plan: Plan, held: Overstock) -> Plan:
    """Removes the overstock, so that its bin becomes free."""
    plan = _with_bins_listed(plan, {spot_of(held)})
    return replace(plan, overstock=tuple(other for other in plan.overstock if other != held))


def make_pick_face(plan: Plan, held: Overstock) -> Plan:
    """Makes the overstock's bin the product's pick face, and its old face overstock.

    No stock moves, so what stands changes with what is wanted.
    """
    layout = layout_of(plan)
    if _places(layout, held.sku) != _places(layout_of(as_it_stands(plan)), held.sku):
        words = _("{sku} has a job pending. Tick that job as done, or drop it, first.")
        raise PlanError(words.format(sku=held.sku))
    if not layout.products[held.sku].max_shelves:
        words = _("{sku} is kept in the reserve. Make it optional or required first.")
        raise PlanError(words.format(sku=held.sku))
    if not all(stock.is_in_bins for stock in _old_face(layout, held)):
        words = _("{sku} is picked from an open shelf, and only a bin can hold overstock.")
        raise PlanError(words.format(sku=held.sku))
    return _with_roles_exchanged(plan, held)


def _places(layout: Layout, sku: str) -> set[tuple[object, ...]]:
    return {
        (s.spot, s.placement.facings, s.placement.orientation, bins_of(layout, s.key))
        for s in layout.by_sku.get(sku, ())
    }


def _old_face(layout: Layout, held: Overstock) -> list[Stock]:
    """The product's face in the overstock's bay, or else its last in walking order."""
    stocks = layout.by_sku.get(held.sku, [])
    in_bay = [stock for stock in stocks if stock.key.bay == held.bay]
    return in_bay or [stock for stock in stocks if stock.key.bay == stocks[-1].key.bay]


@shares_racking
def _with_roles_exchanged(plan: Plan, held: Overstock) -> Plan:
    layout, spot = layout_of(plan), spot_of(held)
    old = _old_face(layout, held)
    # A placement has one quantity for all its bins, so the first of them takes it.
    former = [
        Overstock(
            sku=held.sku,
            bay=stock.key.bay,
            shelf=stock.key.shelf,
            bin=number,
            quantity=None if index else stock.placement.quantity,
        )
        for stock in old
        for index, number in enumerate(bins_of(layout, stock.key))
    ]
    face = Placement(
        sku=held.sku,
        bay=held.bay,
        shelf=held.shelf,
        facings=1,
        bins=(held.bin,),
        quantity=held.quantity,
        orientation=old[0].placement.orientation if old else "front",
        locked=any(stock.placement.locked for stock in old),
    )
    neighbours = (stock for stock in layout.lineup(spot) if stock not in old)
    index = sum(bins_of(layout, stock.key) < (held.bin,) for stock in neighbours)
    plan = _with_bins_listed(plan, {spot, *(stock.spot for stock in old)})
    plan = put(remove(plan, [stock.key for stock in old]), [face], index)
    return replace(plan, overstock=(*(other for other in plan.overstock if other != held), *former))


def _with_bins_listed(plan: Plan, spots: Collection[Spot]) -> Plan:
    """Writes down the bins on these shelves, so that nothing slides when one changes role."""
    layout = layout_of(plan)

    def written(at: Placement) -> Placement:
        bins = bins_of(layout, key_of(at)) if spot_of(at) in spots and not at.bins else ()
        return replace(at, bins=bins) if len(bins) == at.facings else at

    return replace(plan, placements=tuple(map(written, plan.placements)))
