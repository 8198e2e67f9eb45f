"""Edits to how products are stocked: whether they get a place, and how high they are stacked."""

from collections.abc import Collection
from dataclasses import replace
from typing import Literal, TypeAlias

from rackplanner.language import _
from rackplanner.model.bay_layout import Stock, facing_of
from rackplanner.model.editing.setup_edits import change_products
from rackplanner.model.errors import PlanError
from rackplanner.model.layout import layout_of
from rackplanner.model.plan import ZERO, Key, Plan, Product, title_of
from rackplanner.model.wording import amount, shelf_named

Need: TypeAlias = Literal["required", "optional", "reserve"]
_USUAL_MAX_SHELVES = Product(sku="").max_shelves


def need_of(product: Product) -> Need:
    if not product.max_shelves:
        return "reserve"
    return "required" if product.min_shelves else "optional"


def set_need(plan: Plan, skus: Collection[str], need: Need) -> Plan:
    """Makes products required or optional, or takes them to the reserve, even if locked.

    A cluster stands on the same shelves or on none, so it goes to the reserve and returns as one.
    """
    products, named = layout_of(plan).products, set(skus)
    clusters = {products[sku].cluster for sku in named} - {None}
    changes: dict[str, dict[str, object]] = {}
    for product in plan.products:
        is_named = product.sku in named
        if not is_named and product.cluster not in clusters:
            continue
        if need == "reserve":
            changes[product.sku] = {"min_shelves": 0, "max_shelves": 0}
        elif is_named or need_of(product) == "reserve":
            changes[product.sku] = {
                "min_shelves": max(1, product.min_shelves) if need == "required" else 0,
                "max_shelves": product.max_shelves or _USUAL_MAX_SHELVES,
            }
    if need == "reserve":
        staying = tuple(at for at in plan.placements if at.sku not in changes)
        plan = replace(plan, placements=staying)
    return change_products(plan, changes)


def is_stacked(stock: Stock) -> bool:
    """Whether what it holds follows from how high its boxes are stacked."""
    product = stock.product
    return product.width is not None and not (stock.is_in_bins and product.bin_holds)


def set_stack(plan: Plan, keys: Collection[Key], high: int) -> Plan:
    """Stacks these products so high, wherever they fit. It is refused if none of them would."""

    def reached(stock: Stock) -> int:
        higher = replace(stock.product, max_stack=high)
        return facing_of(higher, stock.shelf, stock.placement.orientation).high

    stocks = [stock for stock in layout_of(plan).stocks_at(sorted(keys)) if is_stacked(stock)]
    if stocks and reached(best := max(stocks, key=reached)) < high:
        text = _("{product} is {tall} tall and {shelf} has {clear}, so it stacks at most {n} high.")
        raise PlanError(
            text.format(
                product=title_of(best.product),
                tall=amount(best.product.height or ZERO, plan.unit),
                shelf=shelf_named(*best.spot),
                clear=amount(best.shelf.height or ZERO, plan.unit),
                n=reached(best),
            )
        )
    return change_products(plan, {stock.key.sku: {"max_stack": high} for stock in stocks})
