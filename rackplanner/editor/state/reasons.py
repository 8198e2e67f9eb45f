"""Why a product is where it is, or is left out, in a few sentences."""

import re
from dataclasses import replace

from rackplanner.editor.state.describing import hours_gained
from rackplanner.model.bay_layout import Stock
from rackplanner.model.editing.edits import remove
from rackplanner.model.layout import Layout, layout_of
from rackplanner.model.plan import spot_of, weekly
from rackplanner.model.wording import bays_named, capital, counted, duration, rounded, shelf_named
from rackplanner.model.work.labour import breakdown, hours_with, pick_seconds, product_hours
from rackplanner.rules.advice import Adviser

_MOST_SHELVES_LISTED = 10


def why_here(layout: Layout, sku: str) -> list[str]:
    product, stocks = layout.products[sku], layout.by_sku[sku]
    (picks, demand), hours = weekly(product), product_hours(layout)[sku]
    without = Adviser(layout_of(remove(layout.plan, {stock.key for stock in stocks})), sku)
    lines = []
    if hours.total:
        lines.append(f"{duration(hours.total)} of work a week: {breakdown(hours)}.")
    if any(stock.placement.locked for stock in stocks):
        lines.append("It is locked here.")
    if product.cluster is not None:
        lines.append(f"It stays with the rest of {product.cluster}.")
    if len(without.open_bays) < len(layout.bays):
        lines.append(f"Its category keeps it in {bays_named(without.open_bays)}.")
    if picks:
        lines += _how_quick(layout, without, stocks)
    if demand:
        lines.append(_one_more_facing(layout, stocks))
    return lines


def _how_quick(layout: Layout, without: Adviser, stocks: list[Stock]) -> list[str]:
    product, seconds = without.product, pick_seconds(layout.plan)
    here, picks = sum(seconds[stocks[0].key.spot]), weekly(product)[0]
    busier = sum(weekly(other)[0] > picks for other in layout.plan.products)
    quicker = sum(sum(parts) < here - 0.01 for parts in seconds.values())
    ranking = (
        f"{counted(busier, 'product is', 'products are')} picked more"
        if busier
        else "the most of all"
    )
    rivals = counted(quicker, "shelf is", "shelves are") if quicker else "no shelf is"
    lines = [
        f"Picked {rounded(picks)} times a week ({ranking}). "
        f"A pick here takes {rounded(here)} s of walking and reaching; {rivals} quicker."
    ]
    if len(stocks) == 1 and product.cluster is None:
        best = next(without.places(stocks[0].placement.facings), stocks[0].placement)
        now = product_hours(layout)[product.sku].total
        gain = hours_gained(now, min(now, without.hours(best)))
        lines.append(
            f"{capital(shelf_named(*spot_of(best)))} has room, and {gain}."
            if gain
            else "No shelf with room for it would take less work."
        )
    return lines


def _one_more_facing(layout: Layout, stocks: list[Stock]) -> str:
    adviser = Adviser(layout, stocks[0].key.sku)
    extra = replace(stocks[0].placement, facings=1)
    wider = adviser.stock(replace(extra, facings=stocks[0].placement.facings + 1))
    saving = adviser.hours() - hours_with(layout, adviser.product, [wider, *stocks[1:]]).total
    objection = adviser.objection(extra)
    ending = f" ({objection})" if objection else ", and there is room"
    return f"One more facing would save {duration(saving)} a week{ending}."


def why_left_out(layout: Layout, sku: str) -> list[str]:
    adviser, lines = Adviser(layout, sku), []
    best = next(adviser.places(), None)
    if reserve := adviser.hours():
        lines.append(f"It has no place. Fetching it from reserve takes {duration(reserve)} a week.")
    if len(layout.shelves) <= _MOST_SHELVES_LISTED and not layout.plan.bays:
        lines.append("Where it could go now:" if best else "No shelf can take it now:")
        for spot in reversed(layout.shelves):
            allowed, reason = adviser.prospect(spot)
            lines.append(f"{'✓' if allowed else '×'} Shelf {spot.shelf}: {reason}")
    elif best is None:
        lines.append(f"No shelf can take it now: {objections_to(layout, sku)}.")
    if best and (reserve or layout.plan.bays):
        gain = hours_gained(reserve, adviser.hours(best))
        lines.append(
            f"Its best free place is {shelf_named(*spot_of(best))}{', which ' * bool(gain)}{gain}."
        )
    elif reserve and not adviser.product.min_shelves and layout.plan.objective == "labour":
        lines.append("Optimise gives the room to products that save more work for their length.")
    return lines


def objections_to(layout: Layout, sku: str) -> str:
    """What the roomiest shelves say, where its category may go. Each kind of reason comes once."""
    adviser = Adviser(layout, sku)
    spots = [spot for spot in layout.shelves if spot.bay in adviser.open_bays]
    kinds: dict[str, str] = {}
    for spot in sorted(spots, key=layout.free, reverse=True)[:3]:
        reason = adviser.prospect(spot).reason
        kinds.setdefault(re.sub(r"[\d.,]", "", reason), f"{reason} ({shelf_named(*spot)})")
    return "; ".join(kinds.values())
