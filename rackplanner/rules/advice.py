"""Where a product could go, and what stops it elsewhere."""

from dataclasses import replace
from typing import NamedTuple

from rackplanner.model.editing.edits import opposite, put
from rackplanner.model.errors import MAX_FACINGS
from rackplanner.model.layout import Layout, layout_of, stock_of
from rackplanner.model.plan import ORIENTATIONS, ZERO, Placement, Plan
from rackplanner.model.wording import amount, counted, listed, shelves_named
from rackplanner.rules.fit import tag_clashes, too_heavy, too_tall
from rackplanner.rules.shelves import category_breach
from rackplanner.rules.validator import check


class Verdict(NamedTuple):
    allowed: bool
    reason: str


def verdict_on(layout: Layout, at: Placement) -> Verdict:
    """On adding `at` to the layout. To-dos do not count against it."""
    objection = _objection(layout, at)
    if objection is None:
        return Verdict(True, "fits")
    if _objection(layout, replace(at, orientation=opposite(at.orientation))) is None:
        objection += "; fits if turned"
    return Verdict(False, objection)


def _objection(layout: Layout, at: Placement) -> str | None:
    plan, product, shelf = layout.plan, layout.products[at.sku], layout.shelves[at.shelf]
    stock, unit = stock_of(at, product, shelf, plan.gap), plan.unit
    lacking, reserved = tag_clashes(product, shelf, layout.reserved)
    if reserved:
        return f"reserved for {listed(reserved)}"
    if lacking:
        return f"needs a shelf tagged {listed(lacking)}"
    if product.height and too_tall(product, shelf):
        return f"needs {amount(product.height, unit)} of height"
    if shelf.max_item_weight is not None and too_heavy(product, shelf):
        return f"too heavy: items up to {amount(shelf.max_item_weight, plan.weight_unit)}"
    if stock.into > shelf.depth:
        return f"needs {amount(stock.into, unit)} of depth"
    if at.orientation == "side" and not product.can_turn:
        return "may not be turned"
    if (over := stock.width - layout.free(at.shelf)) > 0:
        return f"needs {amount(over, unit)} more length"
    spare_load = None if shelf.max_load is None else shelf.max_load - layout.load[at.shelf]
    if spare_load is not None and stock.load > max(ZERO, spare_load):
        return f"{amount(stock.load - spare_load, plan.weight_unit)} too much load"
    return _objection_over_all_shelves(layout, at)


def _objection_over_all_shelves(layout: Layout, at: Placement) -> str | None:
    product = layout.products[at.sku]
    others = [stock.placement for stock in layout.by_sku.get(at.sku, ())]
    numbers = {at.shelf, *(other.shelf for other in others)}
    here = at.facings + sum(other.facings for other in others if other.shelf == at.shelf)
    if len(numbers) > product.max_shelves:
        return f"may be on at most {counted(product.max_shelves, 'shelf', 'shelves')}"
    if max(numbers) - min(numbers) >= len(numbers):
        return f"not next to its {shelves_named(numbers - {at.shelf})}"
    if any(other.orientation != at.orientation for other in others):
        return "faces the other way on its other shelves"
    if product.max_facings is not None and here > product.max_facings:
        return f"may have at most {counted(product.max_facings, 'facing')}"
    if product.supply is not None and at.facings + sum(o.facings for o in others) > product.supply:
        return f"its supply is {counted(product.supply, 'facing')}"
    if product.cluster is not None:
        mates = layout.clusters[product.cluster]
        numbers.update(n for mate in mates for n in layout.shelves_of(mate.sku))
        if max(numbers) - min(numbers) >= min(mate.max_shelves for mate in mates):
            return f"too far from the rest of {product.cluster}"
    return None


def new_placement(layout: Layout, sku: str, shelf: int) -> Placement:
    """The fewest facings, facing the way that the product already does."""
    standing = layout.by_sku.get(sku)
    return Placement(
        sku=sku,
        shelf=shelf,
        facings=min(layout.products[sku].min_facings, MAX_FACINGS),
        orientation=standing[0].placement.orientation if standing else "front",
    )


def prospects(layout: Layout, sku: str) -> dict[int, Verdict]:
    """For each shelf, whether the product could go there now, either way round."""
    found = {}
    for number in layout.shelves:
        allowed, reason = verdict_on(layout, new_placement(layout, sku, number))
        turned = reason.endswith("if turned")
        found[number] = Verdict(True, "fits if turned") if turned else Verdict(allowed, reason)
    return found


def best_place(plan: Plan, sku: str) -> Placement | None:
    """A further shelf for it: the one that leaves least to do, and then the most room."""
    layout = layout_of(plan)
    choices = [
        at
        for number in layout.shelves
        if number not in layout.shelves_of(sku)
        for way in ORIENTATIONS
        if _objection(layout, at := replace(new_placement(layout, sku, number), orientation=way))
        is None
    ]

    def drawback(at: Placement) -> tuple[object, ...]:
        after = put(plan, [at])
        violations = [v for v in check(after).violations if v.category is None]
        breach = category_breach(layout_of(after))
        return len(violations), at.orientation == "side", breach, -layout.free(at.shelf)

    return min(choices, key=drawback, default=None)
