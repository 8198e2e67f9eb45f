"""Edits that exchange two products, or copy, move and exchange all that is on shelves."""

from collections.abc import Collection, Mapping
from dataclasses import replace

from rackplanner.language import ngettext
from rackplanner.model.bay_layout import Stock
from rackplanner.model.editing.edits import band_slot, copied, in_bins, moved, with_placements
from rackplanner.model.errors import PlanError
from rackplanner.model.layout import Layout, layout_of
from rackplanner.model.places.bins import bins_of
from rackplanner.model.places.positions import left_of
from rackplanner.model.places.rack import overstock_on
from rackplanner.model.plan import Placement, Plan, Spot, key_of, spot_of
from rackplanner.model.wording import shelf_named


def swap_products(plan: Plan, one: str, other: str) -> Plan:
    """Exchanges the places of two products. Each keeps as many of its facings as fit.

    If `one` has no place, it takes all the bins of the other, which goes back to the list.
    """
    layout = layout_of(plan)
    if one not in layout.by_sku:
        return with_placements(
            plan, (_taken_over(layout, at, one, other) for at in plan.placements)
        )
    return swap_stocks(plan, layout.by_sku[one], layout.by_sku[other])


def swap_stocks(plan: Plan, ones: list[Stock], others: list[Stock]) -> Plan:
    """Exchanges these placements of one product with those of another."""
    layout = layout_of(plan)
    lineups = {
        stock.spot: [neighbour.placement for neighbour in layout.lineup(stock.spot)]
        for stock in (*ones, *others)
    }
    for going, coming in (ones, others), (others, ones):
        arriving = coming[0].key.sku
        for number, leaving in enumerate(going):
            lineup, index = lineups[leaving.spot], layout.lineup(leaving.spot).index(leaving)
            lineup[index] = at = _in_place_of(layout, leaving, coming, number)
            if leaving.spot not in layout.spots_of(arriving):
                del lineup[index]
                slot = band_slot(plan, lineup, arriving, index)
                lineup.insert(slot, at if slot == index else replace(at, left=None))
    rest = [at for at in plan.placements if spot_of(at) not in lineups]
    return with_placements(plan, [*rest, *(at for lineup in lineups.values() for at in lineup)])


def _taken_over(layout: Layout, at: Placement, new: str, old: str) -> Placement:
    if at.sku != old:
        return at
    product, bins = layout.products[new], bins_of(layout, key_of(at))
    facings = max(product.min_facings, min(at.facings, product.max_facings or at.facings))
    return Placement(sku=new, shelf=at.shelf, bay=at.bay, facings=facings, bins=bins or None)


def _in_place_of(layout: Layout, leaving: Stock, stocks: list[Stock], number: int) -> Placement:
    neighbour = next((stock for stock in stocks if stock.spot == leaving.spot), None)
    source = neighbour or stocks[min(number, len(stocks) - 1)]
    at = moved(source.placement, leaving.spot, left_of(layout, leaving.key))
    if not neighbour and number >= len(stocks):
        at = copied(at)
    if leaving.is_in_bins:
        bins = bins_of(layout, leaving.key)
        at = in_bins(at, bins)
        if neighbour:  # they exchange their bins, one for one
            facings = max(len(bins), source.product.min_facings)
            return replace(at, facings=min(facings, source.product.max_facings or facings))
    each = Stock(at, source.product, leaving.mount).each
    if neighbour or not each:
        return at
    fitting = int((layout.free(leaving.spot) + leaving.width) // each)
    return replace(at, facings=min(at.facings, max(fitting, source.product.min_facings)))


def shelves_of_bays(plan: Plan, source: str, target: str) -> dict[Spot, Spot]:
    """Pairs each shelf of one bay with the same shelf of another."""
    bays = layout_of(plan).bays
    count = len(bays[target].shelves)
    if high := [stock.spot for stock in bays[source].stocks if stock.spot.shelf > count]:
        words = ngettext(
            "Bay {bay} has {n:,} shelf, so there is no place for what is on {shelf}.",
            "Bay {bay} has {n:,} shelves, so there is no place for what is on {shelf}.",
            count,
        )
        raise PlanError(words.format(bay=target, n=count, shelf=shelf_named(*high[-1])))
    return {Spot(n, source): Spot(n, target) for n in bays[source].shelves if n <= count}


def carry_contents(plan: Plan, targets: Mapping[Spot, Spot], emptied: Collection[Spot]) -> Plan:
    """Puts what is on each shelf, as it stood, in place of what is on its target.

    Overstock stays in its bins, so what would land in one of those takes free ones.
    """
    layout = layout_of(plan)

    def bins_on(target: Spot, stock: Stock) -> tuple[int, ...] | None:
        bins = bins_of(layout, stock.key)
        is_taken = any(held.bin in bins for held in overstock_on(layout.shelves[target]))
        return None if is_taken else bins or None

    arriving = [
        replace(moved(stock.placement, target), bins=bins_on(target, stock))
        if layout.shelves[target].bin_width
        else moved(stock.placement, target, left_of(layout, stock.key))
        for source, target in targets.items()
        for stock in layout.lineup(source)
    ]
    cleared = {*emptied, *targets.values()}
    staying = [at for at in plan.placements if spot_of(at) not in cleared]
    return with_placements(plan, staying + arriving)
