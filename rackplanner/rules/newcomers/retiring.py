"""Which dead products would have to go to the reserve, for the newcomers to get a place."""

from collections.abc import Collection, Sequence
from itertools import islice
from typing import NamedTuple

from rackplanner.model.editing.edits import remove
from rackplanner.model.editing.stocking_edits import set_need
from rackplanner.model.layout import Layout, layout_of
from rackplanner.model.places.settling import kept_in_place
from rackplanner.model.plan import Placement, Plan, Product, key_of, spot_of, weekly
from rackplanner.model.work.labour import has_work
from rackplanner.rules.advice import Adviser
from rackplanner.rules.apart.nearness import rivals_near
from rackplanner.rules.newcomers.placing import (
    Arrival,
    arrivals,
    breaks_more,
    newcomers,
    places_for,
    with_arrival_at,
    with_newcomers_placed,
)

_MOST_TRIED = 8  # shelves that dead products stand on, for one newcomer


class Retirement(NamedTuple):
    dead: Product
    newcomer: Product  # the first that needs its room


def dead_products(layout: Layout) -> set[str]:
    """The SKUs that hold a place, and are known to have neither picks nor demand.

    Not what is locked, in a cluster, or still on its way to its first place.
    """
    plan = layout.plan
    if not has_work(plan):
        return set()
    standing = {at.sku for at in (plan.placements if plan.standing is None else plan.standing)}
    return {
        product.sku
        for product in plan.products
        if (product.picks, product.demand) != (None, None)
        and not any(weekly(product))
        and product.cluster is None
        and product.sku in standing
        and (stocks := layout.by_sku.get(product.sku))
        and not any(stock.placement.locked for stock in stocks)
    }


def retirements(plan: Plan, filled: Plan) -> list[Retirement]:
    """The dead products to offer for the reserve, each with the newcomer that needs its room.

    `filled` is the plan with newcomers in all the free room that they can use.
    """
    dead, offers = dead_products(layout_of(plan)), list[Retirement]()
    products, emptied = layout_of(plan).products, layout_of(_taken_off(filled, dead))
    for arrival in arrivals(layout_of(filled)) if dead else ():
        places = list(places_for(emptied, arrival[0]))
        # An earlier retirement may have left room for this one too.
        adviser = Adviser(layout_of(filled), arrival[0].sku)
        free = (at for at in places if adviser.objection(at) is None)
        if placed := with_arrival_at(filled, arrival, free):
            filled = placed
        elif found := _making_room(filled, arrival, places, dead):
            filled, leaving = found
            offers += (Retirement(products[sku], arrival[0]) for sku in leaving)
            dead.difference_update(leaving)
    return offers


def _taken_off(plan: Plan, skus: Collection[str]) -> Plan:
    return remove(plan, {key_of(at) for at in plan.placements if at.sku in skus})


def _making_room(
    plan: Plan, arrival: Arrival, places: Sequence[Placement], dead: set[str]
) -> tuple[Plan, list[str]] | None:
    """The plan with the arrival placed, and the dead that leave for it. None of them could stay."""
    layout = layout_of(plan)
    blocked = ((at, skus) for at in places if (skus := _dead_in_the_way(layout, arrival, at, dead)))
    for at, in_the_way in islice(blocked, _MOST_TRIED):
        leaving = in_the_way
        if not (placed := _in_place_of(plan, leaving, arrival, at)):
            continue
        for sku in in_the_way:
            fewer = [other for other in leaving if other != sku]
            if fewer and (still_placed := _in_place_of(plan, fewer, arrival, at)):
                placed, leaving = still_placed, fewer
        return placed, leaving
    return None


def _dead_in_the_way(layout: Layout, arrival: Arrival, at: Placement, dead: set[str]) -> list[str]:
    """The dead products that keep an arrival from a place, the narrowest first.

    They stand on the shelves that it could need, or are kept apart from it.
    """
    spot, reach = spot_of(at), max(1, *(product.min_shelves for product in arrival))
    stocks = [s for s in layout.bays[spot.bay].stocks if abs(s.spot.shelf - spot.shelf) < reach]
    stocks += (rival.stock for product in arrival for rival in rivals_near(layout, product, spot))
    stocks.sort(key=lambda stock: stock.width)
    return list(dict.fromkeys(stock.key.sku for stock in stocks if stock.key.sku in dead))


def _in_place_of(
    plan: Plan, leaving: Sequence[str], arrival: Arrival, at: Placement
) -> Plan | None:
    cleared = kept_in_place(plan, _taken_off(plan, leaving), by_hand=True)
    if Adviser(layout_of(cleared), at.sku).objection(at):
        return None
    placed = with_arrival_at(cleared, arrival, [at])
    # Taking a product off can leave its band too thin.
    if placed and plan.banded_categories and breaks_more(plan, _retired(placed, leaving)):
        return None
    return placed


def _retired(plan: Plan, skus: Collection[str]) -> Plan:
    return kept_in_place(plan, set_need(plan, skus, "reserve"), by_hand=True)


def with_retired(plan: Plan, filled: Plan, skus: Collection[str]) -> Plan:
    """Keeps these in the reserve, and shares out all the room afresh, so the busiest get the best.

    If that leaves more without a place, those that `filled` has placed stay where it has them.
    """
    afresh = with_newcomers_placed(_retired(plan, skus))
    if not newcomers(layout_of(afresh)):
        return afresh
    topped_up = with_newcomers_placed(_retired(filled, skus))
    return min(afresh, topped_up, key=lambda own: len(newcomers(layout_of(own))))
