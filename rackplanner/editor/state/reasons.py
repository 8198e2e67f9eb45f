"""Why a product is where it is, or is left out, in a few labelled lines."""

from dataclasses import replace

from rackplanner.editor.state.describing import Fact, hours_gained
from rackplanner.language import _
from rackplanner.model.bay_layout import Stock
from rackplanner.model.editing.edits import remove
from rackplanner.model.layout import Layout, layout_of
from rackplanner.model.plan import spot_of, weekly
from rackplanner.model.wording import bays_named, counted, duration, rounded, shelf_named
from rackplanner.model.work.labour import breakdown, hours_with, pick_seconds, product_hours
from rackplanner.rules.advice import Adviser
from rackplanner.rules.left_out import TO_PLACE, reason_left_out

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
        facts.append((_("Better"), _better_place(without, stocks[0])))
    return facts


def _better_place(without: Adviser, stock: Stock) -> str:
    """A shelf that would take less work; if it cannot go to any, what stops it at the roomiest."""
    now = hours_with(without.layout, stock.product, [stock]).total
    best = next(without.places(stock.placement.facings), stock.placement)
    if gain := hours_gained(now, min(now, without.hours(best))):
        return f"{shelf_named(*spot_of(best))} {gain}"
    wished = without.roomiest_better(stock.placement)
    if wished is None or (objection := without.objection(wished)) is None:
        return _("no other shelf would save work")
    return _("{shelf} would save {hours} a week, but: {objection}").format(
        shelf=shelf_named(*spot_of(wished)),
        hours=duration(now - without.hours(wished)),
        objection=objection,
    )


def _one_more_facing(layout: Layout, stocks: list[Stock]) -> str:
    adviser = Adviser(layout, stocks[0].key.sku)
    extra = replace(stocks[0].placement, facings=1)
    wider = adviser.stock(replace(extra, facings=stocks[0].placement.facings + 1))
    saving = adviser.hours() - hours_with(layout, adviser.product, [wider, *stocks[1:]]).total
    return f"saves {duration(saving)} a week ({adviser.objection(extra) or 'there is room'})"


def why_left_out(layout: Layout, sku: str) -> list[Fact]:
    adviser, reason = Adviser(layout, sku), reason_left_out(layout, sku)
    facts = []
    if reason.kind != TO_PLACE:
        facts = [(_("Why"), reason.message), (_("To do"), reason.cure)]
    if reserve := adviser.hours():
        facts.append(("Work", f"{duration(reserve)} a week, fetching it from reserve"))
    if not adviser.product.max_shelves:
        return facts
    if len(layout.shelves) <= _MOST_SHELVES_LISTED and not layout.plan.bays:
        for spot in reversed(layout.shelves):
            allowed, words = adviser.prospect(spot)
            facts.append((f"Shelf {spot.shelf}", f"{'✓' if allowed else '×'} {words}"))
    if reason.kind == TO_PLACE and (best := next(adviser.places(), None)):
        # Its fewest facings may cost work where more would save some, so only a saving is told.
        gain = hours_gained(reserve, min(reserve, adviser.hours(best)))
        facts.append(("Best free", f"{shelf_named(*spot_of(best))}{', which ' * bool(gain)}{gain}"))
    return facts
