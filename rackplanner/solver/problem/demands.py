"""Everything that a request asks of a plan, as separate demands that can be dropped one by one."""

from typing import NamedTuple

from rackplanner.model.plan import Key, Placement, key_of
from rackplanner.solver.request import Request

# A product's demands. Its two rules with a floor and a ceiling count as two each.
OF_A_PRODUCT = (
    "min_shelves", "tags", "shelf-height", "item-weight", "side-orientation", "shelf-depth",
    "max_facings", "supply", "max_shelves", "min_facings", "adjacent-shelves", "one-orientation",
)  # fmt: skip


class Demand(NamedTuple):
    kind: str
    subject: str | int | Key  # a SKU, a cluster, a category, a shelf number or a placement

    @property
    def rule(self) -> str:
        if self.kind in ("min_shelves", "max_shelves"):
            return "shelf-count"
        return "facings" if self.kind in ("min_facings", "max_facings") else self.kind


def kept_placements(request: Request) -> list[Placement]:
    return [at for at in request.plan.placements if request.keeps_all or at.locked]


def demands_of(request: Request) -> list[Demand]:
    """The rack's own first, then category by category. Those that ask nothing are left out."""
    plan = request.plan
    demands = [] if request.max_moves is None else [Demand("max-moves", request.max_moves)]
    for number, shelf in enumerate(plan.shelves, 1):
        demands.append(Demand("shelf-length", number))
        if shelf.max_load is not None:
            demands.append(Demand("shelf-load", number))
    bands: dict[str | None, list[Demand]] = {c.name: [] for c in plan.categories} | {None: []}
    for category in plan.categories:
        if category.min_share:
            bands[category.name].append(Demand("category-share", category.name))
        if category.tolerance < 100:
            bands[category.name].append(Demand("category-tolerance", category.name))
    kept: dict[str, list[Demand]] = {}
    for at in kept_placements(request):
        kept.setdefault(at.sku, []).append(Demand("kept", key_of(at)))
    for product in plan.products:
        idle = {
            "min_shelves": not product.min_shelves,
            "shelf-height": product.height is None,
            "item-weight": product.weight is None,
            "side-orientation": product.can_turn,
            "max_facings": product.max_facings is None,
            "supply": product.supply is None,
            "min_facings": product.min_facings == 1,
        }
        band = bands[product.category]
        band += kept.get(product.sku, [])
        band += [Demand(kind, product.sku) for kind in OF_A_PRODUCT if not idle.get(kind)]
        if product.cluster is not None:
            band.append(Demand("cluster", product.cluster))
    return list(dict.fromkeys(demands + [demand for band in bands.values() for demand in band]))
