"""Why a product is where it is, or is left out, in a few labelled lines."""

import re
from dataclasses import replace

from rackplanner.editor.state.describing import Fact, hours_gained
from rackplanner.model.bay_layout import Stock
from rackplanner.model.editing.edits import remove
from rackplanner.model.layout import Layout, layout_of
from rackplanner.model.plan import spot_of, weekly
from rackplanner.model.wording import bays_named, counted, duration, rounded, shelf_named
from rackplanner.model.work.labour import breakdown, hours_with, pick_seconds, product_hours
from rackplanner.rules.advice import Adviser

_MOST_SHELVES_LISTED = 10


def why_here(layout: Layout, sku: str) -> list[Fact]:
    product, stocks = layout.products[sku], layout.by_sku[sku]
    (picks, demand), hours = weekly(product), product_hours(layout)[sku]
    without = Adviser(layout_of(remove(layout.plan, {stock.key for stock in stocks})), sku)
    facts = []
    if hours.total:
        facts.append(("Work", f"{duration(hours.total)} a week: {breakdown(hours)}"))
    if picks:
        facts += _how_quick(layout, without, stocks)
    if demand and layout.holding(sku).units:
        facts.append(
            ("+1 bin" if stocks[0].is_in_bins else "+1 facing", _one_more_facing(layout, stocks))
        )
    ties = ["its lock"] * any(stock.placement.locked for stock in stocks)
    ties += [f"the rest of {product.cluster}"] * (product.cluster is not None)
    if len(without.open_bays) < len(layout.bays):
        ties.append(f"its category, to {bays_named(without.open_bays)}")
    return facts + [("Held by", "; ".join(ties))] * bool(ties)


def _how_quick(layout: Layout, without: Adviser, stocks: list[Stock]) -> list[Fact]:
    product, seconds = without.product, pick_seconds(layout)
    here, picks = sum(seconds[stocks[0].key.spot]), weekly(product)[0]
    busier = sum(weekly(other)[0] > picks for other in layout.plan.products)
    quicker = sum(sum(parts) < here - 0.01 for parts in seconds.values())
    rivals = counted(quicker, "shelf is", "shelves are") if quicker else "no shelf is"
    facts = [
        ("Picks", f"{rounded(picks)} a week, no. {busier + 1:,} of {len(layout.products):,}"),
        ("A pick", f"{rounded(here)} s; {rivals} quicker"),
    ]
    if len(stocks) == 1 and product.cluster is None:
        best = next(without.places(stocks[0].placement.facings), stocks[0].placement)
        now = hours_with(without.layout, product, stocks).total
        gain = hours_gained(now, min(now, without.hours(best)))
        better = f"{shelf_named(*spot_of(best))} {gain}" if gain else "no shelf that has room"
        facts.append(("Better", better))
    return facts


def _one_more_facing(layout: Layout, stocks: list[Stock]) -> str:
    adviser = Adviser(layout, stocks[0].key.sku)
    extra = replace(stocks[0].placement, facings=1)
    wider = adviser.stock(replace(extra, facings=stocks[0].placement.facings + 1))
    saving = adviser.hours() - hours_with(layout, adviser.product, [wider, *stocks[1:]]).total
    return f"saves {duration(saving)} a week ({adviser.objection(extra) or 'there is room'})"


def why_left_out(layout: Layout, sku: str) -> list[Fact]:
    adviser, facts = Adviser(layout, sku), [("Place", "none")]
    best = next(adviser.places(), None)
    if reserve := adviser.hours():
        facts.append(("Work", f"{duration(reserve)} a week, fetching it from reserve"))
    if len(layout.shelves) <= _MOST_SHELVES_LISTED and not layout.plan.bays:
        for spot in reversed(layout.shelves):
            allowed, reason = adviser.prospect(spot)
            facts.append((f"Shelf {spot.shelf}", f"{'✓' if allowed else '×'} {reason}"))
    elif best is None:
        facts.append(("No room", objections_to(layout, sku)))
    if best and (reserve or layout.plan.bays):
        gain = hours_gained(reserve, adviser.hours(best))
        facts.append(("Best free", f"{shelf_named(*spot_of(best))}{', which ' * bool(gain)}{gain}"))
    elif reserve and not adviser.product.min_shelves and layout.plan.objective == "labour":
        facts.append(("Why", "others save more work for their length"))
    return facts


def objections_to(layout: Layout, sku: str) -> str:
    """What the roomiest shelves say, where its category may go. Each kind of reason comes once."""
    adviser = Adviser(layout, sku)
    spots = [spot for spot in layout.shelves if spot.bay in adviser.open_bays]
    kinds: dict[str, str] = {}
    for spot in sorted(spots, key=layout.free, reverse=True)[:3]:
        reason = adviser.prospect(spot).reason
        kinds.setdefault(re.sub(r"[\d.,]", "", reason), f"{reason} ({shelf_named(*spot)})")
    return "; ".join(kinds.values())
