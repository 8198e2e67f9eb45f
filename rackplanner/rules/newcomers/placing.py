"""Puts new products in the room that is free, and leaves all else as it stands."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice

from rackplanner.language import _
from rackplanner.model.bay_layout import Stock
from rackplanner.model.editing.edits import put
from rackplanner.model.layout import Layout, layout_of
from rackplanner.model.places.settling import kept_in_place
from rackplanner.model.plan import (
    Placement,
    Plan,
    Product,
    spot_of,
    title_of,
    weekly,
)
from rackplanner.model.wording import sentences
from rackplanner.rules.advice import NewcomerAdviser, best_place, has_unknown_demand
from rackplanner.rules.left_out import NOT_WORTH_IT, TO_PLACE, reason_left_out
from rackplanner.rules.validator import check

_MOST_TRIED = 40  # shelves with room, for one product
Arrival = Sequence[Product]  # one new product, or the new ones of a cluster


def places_for(layout: Layout, product: Product) -> Iterator[Placement]:
    """Every shelf that could take a newcomer, the best first."""
    return NewcomerAdviser(layout, product.sku).places()


def newcomers(layout: Layout) -> list[Product]:
    """The products that have no place and are not kept in the reserve, the busiest first."""
    waiting = (p for p in layout.plan.products if p.max_shelves and p.sku not in layout.by_sku)
    return sorted(waiting, key=lambda p: (weekly(p), has_unknown_demand(p), p.value), reverse=True)


def arrivals(layout: Layout) -> list[Arrival]:
    """The newcomers, with those of a cluster together."""
    together: dict[tuple[str | None, str], list[Product]] = {}
    for product in newcomers(layout):
        key = product.cluster, "" if product.cluster else product.sku
        together.setdefault(key, []).append(product)
    return list(together.values())


def with_newcomers_placed(plan: Plan) -> Plan:
    """Gives each newcomer in turn the best place that is left, with its fewest facings."""
    for arrival in arrivals(layout_of(plan)):
        places = places_for(layout_of(plan), arrival[0])
        plan = with_arrival_at(plan, arrival, places) or plan
    return plan


def with_arrival_at(plan: Plan, arrival: Arrival, places: Iterable[Placement]) -> Plan | None:
    """Takes the first of these places for the first product that lets all of them stand."""
    layout = layout_of(plan)
    for at in islice(places, _MOST_TRIED):
        trial: Plan | None = put(plan, [at])
        if _needs_one_bin_only(layout, arrival, at):
            return trial
        if trial := trial and _with_further_shelves(trial, arrival):
            trial = kept_in_place(plan, trial)
            if not (_slides_others(layout, layout_of(trial), arrival) or breaks_more(plan, trial)):
                return trial
    return None


def _needs_one_bin_only(layout: Layout, arrival: Arrival, at: Placement) -> bool:
    """Whether it is a lone product in one bin. Then the adviser has seen to every rule."""
    product = arrival[0]
    is_alone = product.cluster is None and product.min_shelves <= 1
    is_one_bin = at.facings == 1 and layout.shelves[spot_of(at)].bin_width is not None
    return is_alone and is_one_bin and not layout.plan.banded_categories


def _with_further_shelves(plan: Plan, arrival: Arrival) -> Plan | None:
    """Gives each product as many shelves as it needs, or as the rest of its cluster has."""
    layout = layout_of(plan)
    mates = layout.clusters.get(arrival[0].cluster or "", arrival)
    count = max(max(mate.min_shelves, len(layout.spots_of(mate.sku))) for mate in mates)
    for product in arrival:
        while len(layout_of(plan).spots_of(product.sku)) < count:
            if (at := best_place(plan, product.sku)) is None:
                return None
            plan = put(plan, [at])
    return plan


def _slides_others(before: Layout, after: Layout, arrival: Arrival) -> bool:
    """Whether a neighbour has left a place that was written down."""

    def has_slid(stock: Stock) -> bool:
        was, now = stock.placement, after.stocks_at([stock.key])[0].placement
        return was.left not in (None, now.left) or was.bins not in (None, now.bins)

    spots = {spot for product in arrival for spot in after.spots_of(product.sku)}
    return any(has_slid(stock) for spot in spots for stock in before.lineup(spot))


def breaks_more(before: Plan, after: Plan) -> bool:
    """Whether some rule is broken more often than it was."""
    was, now = (Counter(fault.rule for fault in check(own).violations) for own in (before, after))
    return bool(now - was)


def why_no_place(layout: Layout, product: Product) -> str:
    """Why a newcomer found none, and what to do about it."""
    reason = reason_left_out(layout, product.sku)
    if reason.kind in (TO_PLACE, NOT_WORTH_IT):
        text = _("No place was found for {product} that leaves the others as they stand.")
        return sentences(text.format(product=title_of(product)), _("Optimise may find one."))
    return sentences(reason.message, reason.cure)
