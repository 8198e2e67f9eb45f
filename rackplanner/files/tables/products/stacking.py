"""Lowers a stack that nobody asked for, where it is not known to be safe."""

from collections.abc import Collection, Sequence
from dataclasses import replace

from rackplanner.language import _
from rackplanner.model.bay_layout import facing_of
from rackplanner.model.editing.setup_edits import change_products
from rackplanner.model.layout import layout_of
from rackplanner.model.plan import Plan, Product, Shelf
from rackplanner.model.wording import listed


def with_safe_stacks(plan: Plan, skus: Collection[str]) -> tuple[Plan, list[str]]:
    """The plan with those products' stacks lowered where they must be, and notes that say why."""
    layout = layout_of(plan)
    products = [layout.products[sku] for sku in skus if layout.products[sku].max_stack > 1]
    unmeasured = {product.sku: 1 for product in products if product.height is None}
    sizes = {(s.depth, s.height, s.bin_width, s.max_load): s for s in plan.shelves}
    heavy = {
        product.sku: high
        for product in products
        if product.sku not in unmeasured
        and (high := _stack_carried(product, [*sizes.values()])) < product.max_stack
    }
    plan = _with_stacks(plan, unmeasured | heavy)
    overloading = dict.fromkeys(_on_overloaded_shelves(plan, {p.sku for p in products}), 1)
    notes = []
    if unmeasured:
        notes.append(
            _("Not stacked, for want of a height: {skus}.").format(skus=listed(unmeasured))
        )
    if lowered := heavy | overloading:
        words = _("Stacked lower, so that the shelves carry them: {skus}.")
        notes.append(words.format(skus=listed(lowered)))
    return _with_stacks(plan, overloading), notes


def _with_stacks(plan: Plan, stacks: dict[str, int]) -> Plan:
    changes = {sku: {"max_stack": high} for sku, high in stacks.items()}
    return change_products(plan, changes) if changes else plan


def _stack_carried(product: Product, shelves: Sequence[Shelf]) -> int:
    """The highest stack that every shelf carries, of those that carry the product unstacked."""

    def carries(shelf: Shelf, high: int) -> bool:
        if shelf.max_load is None or not product.weight:
            return True
        stacked = product if high == product.max_stack else replace(product, max_stack=high)
        boxes = facing_of(stacked, shelf, "front").boxes or 1
        return product.weight * boxes * product.min_facings <= shelf.max_load

    weak = [s for s in shelves if not carries(s, product.max_stack) and carries(s, 1)]
    return next(n for n in range(product.max_stack, 0, -1) if all(carries(s, n) for s in weak))


def _on_overloaded_shelves(plan: Plan, skus: Collection[str]) -> list[str]:
    """Those of the SKUs that stand stacked on a shelf with too much load."""
    return [
        stock.key.sku
        for bay in layout_of(plan).bays.values()
        for stock in bay.stocks
        if stock.key.sku in skus
        and stock.facing.high > 1
        and stock.shelf.max_load is not None
        and bay.load[stock.spot.shelf] > stock.shelf.max_load
    ]
