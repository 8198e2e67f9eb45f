"""A further face for a product, in another bay."""

from collections.abc import Iterable
from itertools import chain, islice

from rackplanner.language import _
from rackplanner.model.editing.edits import put
from rackplanner.model.editing.setup_edits import change_products
from rackplanner.model.errors import PlanError
from rackplanner.model.layout import layout_of
from rackplanner.model.plan import Placement, Plan, title_of
from rackplanner.rules.advice import Adviser, best_place

_MOST_COMPARED = 24  # places, for each number of facings


def with_faces_allowed(plan: Plan, skus: Iterable[str], more: int = 0) -> Plan:
    """Raises each product's `max_bays` to the bays that it stands in, and so many more."""
    layout = layout_of(plan)
    needed = {sku: len({spot.bay for spot in layout.spots_of(sku)}) + more for sku in skus}
    raised = {
        sku: {"max_bays": n} for sku, n in needed.items() if n > layout.products[sku].max_bays
    }
    return change_products(plan, raised) if raised else plan


def with_new_face(plan: Plan, sku: str) -> Plan:
    """Adds a face in another bay, at the free place that takes least work.

    It is as wide as the product's first face, or else has its fewest facings.
    """
    title = title_of(layout_of(plan).products[sku])
    if sku not in layout_of(plan).by_sku:
        raise PlanError(_("{product} has no place yet. Place it first.").format(product=title))
    plan = with_faces_allowed(plan, [sku], more=1)
    adviser = Adviser(layout_of(plan), sku)
    bays = adviser.layout.bays.keys() - {stock.key.bay for stock in adviser.standing}
    sizes = dict.fromkeys([adviser.standing[0].placement.facings, adviser.product.min_facings])
    places = chain(*(islice(adviser.places(n, bays=bays), _MOST_COMPARED) for n in sizes))
    for at in sorted(places, key=adviser.rank):
        if whole := with_whole_face(plan, at, adviser.product.min_shelves):
            return whole
    why = _("No other bay can take {product} now. Ctrl+drag it over a shelf to see why.")
    raise PlanError(why.format(product=title))


def with_whole_face(plan: Plan, first: Placement, shelves: int) -> Plan | None:
    plan = put(plan, [first])
    for _further in range(1, shelves):
        if (at := best_place(plan, first.sku, [first.bay])) is None:
            return None
        plan = put(plan, [at])
    return plan
