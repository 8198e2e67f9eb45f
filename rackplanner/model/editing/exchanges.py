"""Edits that exchange two products, or copy, move and exchange all that is on shelves."""

from collections.abc import Collection, Mapping
from dataclasses import replace

from rackplanner.model.bay_layout import Stock
from rackplanner.model.editing.edits import band_slot, moved, with_placements
from rackplanner.model.errors import PlanError
from rackplanner.model.layout import Layout, layout_of
from rackplanner.model.places.positions import left_of
from rackplanner.model.plan import Placement, Plan, Spot, spot_of
from rackplanner.model.wording import counted, shelf_named


def swap_products(plan: Plan, one: str, other: str) -> Plan:
    """Each takes the other's places. It keeps its facings, but for those that find no room."""
    layout, partner = layout_of(plan), {one: other, other: one}
    lineups = {
        spot: [stock.placement for stock in layout.lineup(spot)]
        for sku in partner
        for spot in layout.spots_of(sku)
    }
    for sku, arriving in partner.items():
        for number, leaving in enumerate(layout.by_sku[sku]):
            lineup, index = lineups[leaving.spot], layout.lineup(leaving.spot).index(leaving)
            lineup[index] = at = _in_place_of(layout, leaving, layout.by_sku[arriving], number)
            if leaving.spot not in layout.spots_of(arriving):
                del lineup[index]
                slot = band_slot(plan, lineup, arriving, index)
                lineup.insert(slot, at if slot == index else replace(at, left=None))
    others = [at for at in plan.placements if spot_of(at) not in lineups]
    return with_placements(plan, [*others, *(at for lineup in lineups.values() for at in lineup)])


def _in_place_of(layout: Layout, leaving: Stock, stocks: list[Stock], number: int) -> Placement:
    neighbour = next((stock for stock in stocks if stock.spot == leaving.spot), None)
    source = neighbour or stocks[min(number, len(stocks) - 1)]
    at = moved(source.placement, leaving.spot, left_of(layout, leaving.key))
    if neighbour:
        return at
    room = layout.free(leaving.spot) + leaving.width
    fitting = int(room // (source.width / at.facings))
    return replace(at, facings=min(at.facings, max(fitting, source.product.min_facings)))


def shelves_of_bays(plan: Plan, source: str, target: str) -> dict[Spot, Spot]:
    """Each shelf of one bay, with the same shelf of another."""
    bays = layout_of(plan).bays
    count = len(bays[target].shelves)
    if high := [stock.spot for stock in bays[source].stocks if stock.spot.shelf > count]:
        raise PlanError(
            f"Bay {target} has {counted(count, 'shelf', 'shelves')}, so there is no place for "
            f"what is on {shelf_named(*high[-1])}."
        )
    return {Spot(n, source): Spot(n, target) for n in bays[source].shelves if n <= count}


def carry_contents(plan: Plan, targets: Mapping[Spot, Spot], emptied: Collection[Spot]) -> Plan:
    """What is on each shelf takes the place of what is on its target. It stands as it stood."""
    layout = layout_of(plan)
    arriving = [
        moved(stock.placement, target, left_of(layout, stock.key))
        for source, target in targets.items()
        for stock in layout.lineup(source)
    ]
    cleared = {*emptied, *targets.values()}
    staying = [at for at in plan.placements if spot_of(at) not in cleared]
    return with_placements(plan, staying + arriving)
