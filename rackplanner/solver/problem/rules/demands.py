"""Everything that a request asks of a plan, as separate demands that can be dropped one by one."""

from dataclasses import replace
from typing import Any, NamedTuple

from rackplanner.model.layout import Layout, layout_of
from rackplanner.model.plan import (
    ORIENTATIONS,
    Apart,
    Key,
    Placement,
    Plan,
    Product,
    Spot,
    band_of,
    key_of,
)
from rackplanner.rules.kinds import BARS, SUMS
from rackplanner.solver.request import Request

LIMITS = ("max-moves", "max-changes")


class Demand(NamedTuple):
    kind: str
    # A SKU, cluster or category; a limit; a shelf; a placement; an entry of `apart`.
    subject: str | int | Spot | Key | Apart

    @property
    def rule(self) -> str:
        if self.kind in ("min_shelves", "max_shelves"):
            return "shelf-count"
        return "facings" if self.kind in ("min_facings", "max_facings") else self.kind


def kept_placements(request: Request) -> list[Placement]:
    """The placements that must stay. What stands outside the chosen bays counts as locked."""
    return [
        at if is_open else replace(at, locked=True)
        for at in request.plan.placements
        if not (is_open := request.is_open(at.bay)) or request.keeps_all or at.locked
    ]


def products_by_group(layout: Layout) -> dict[str, tuple[int, ...]]:
    """The indexes of each group's products."""
    members: dict[str, list[int]] = {}
    for j, product in enumerate(layout.plan.products):
        for group in dict.fromkeys(product.groups):
            members.setdefault(group, []).append(j)
    return {group: tuple(products) for group, products in members.items()}


def demands_of(request: Request) -> list[Demand]:
    """The demands that ask anything: first the rack's, then category by category."""
    plan = request.plan
    limits = zip(LIMITS, (request.max_moves, request.max_changes), strict=True)
    demands = [Demand(kind, limit) for kind, limit in limits if limit is not None]
    for spot, shelf in layout_of(plan).shelves.items():
        demands += [Demand(rule, spot) for rule, s in SUMS.items() if s.limit(shelf) is not None]
    demands += [Demand("apart", entry) for entry in plan.apart]
    bands: dict[str | None, list[Demand]] = {name: [] for name in [*layout_of(plan).rank, None]}
    for category in plan.banded_categories:
        asked = {
            "category-share": category.min_share,
            "category-tolerance": category.tolerance < 100,
            "category-bays": plan.bands_span_bays and len(plan.bays) > 1,
        }
        bands[category.name] += [Demand(kind, category.name) for kind in asked if asked[kind]]
    kept: dict[str, list[Demand]] = {}
    for at in kept_placements(request):
        kept.setdefault(at.sku, []).append(Demand("kept", key_of(at)))
    offers, has_limit = _offers_of(layout_of(plan)), any(d.kind in LIMITS for d in demands)
    for product in plan.products:
        if not (has_limit or product.sku in kept or _may_be_needed(product, plan)):
            continue
        band = bands[band_of(plan, product)]
        band += kept.get(product.sku, [])
        kinds = _asked_of(product, plan, offers)
        band += [Demand(kind, product.sku) for kind in kinds]
        if product.cluster is not None:
            band.append(Demand("cluster", product.cluster))
    return list(dict.fromkeys(demands + [demand for band in bands.values() for demand in band]))


def _may_be_needed(product: Product, plan: Plan) -> bool:
    """Whether leaving it out could break a rule. If not, none of its demands can be to blame."""
    is_in_a_band = band_of(plan, product) is not None
    return bool(product.min_shelves) or product.cluster is not None or is_in_a_band


def _offers_of(layout: Layout) -> dict[str, set[Any]]:
    """For each bar, the different things that the shelves offer."""
    mounts = layout.rack.mounts.values()
    return {rule: {bar.offers(m.shelf, m.setting) for m in mounts} for rule, bar in BARS.items()}


def _asked_of(product: Product, plan: Plan, offers: dict[str, set[Any]]) -> list[str]:
    """A product's demands. Its two rules with a floor and a ceiling count as two each.

    A bar counts only if it keeps the product off some shelf, as its sentence will say so.
    """
    bars = {
        rule: any(
            bar.bars(bar.asks(product, way), offered)
            for way in ORIENTATIONS
            for offered in offers[rule]
        )
        for rule, bar in BARS.items()
    }
    asked = {
        "min_shelves": product.min_shelves,
        **bars,
        "max_facings": product.max_facings is not None,
        "supply": product.supply is not None,
        "max_shelves": True,
        "min_facings": product.min_facings > 1,
        "adjacent-shelves": True,
        "one-orientation": True,
        "one-bay": len(plan.bays) > 1,
    }
    return [kind for kind, is_asked in asked.items() if is_asked]
