"""Why a product is where it is, or is left out, in a few labelled lines."""

from dataclasses import replace

from rackplanner.editor.state.describing import Fact, hours_differ
from rackplanner.language import _, ngettext, pgettext
from rackplanner.model.bay_layout import Stock
from rackplanner.model.editing.edits import remove
from rackplanner.model.layout import Layout, layout_of
from rackplanner.model.plan import spot_of, weekly
from rackplanner.model.wording import bays_named, duration, rounded, shelf_named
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
        work = _("{time} a week").format(time=duration(hours.total))
        facts.append((pgettext("hours of work", "Work"), f"{work}: {breakdown(hours)}"))
    if picks:
        facts += _how_quick(layout, without, stocks)
    if demand and layout.holding(sku).units:
        facts.append(
            (
                _("+1 bin") if stocks[0].is_in_bins else _("+1 facing"),
                _one_more_facing(layout, stocks),
            )
        )
    ties = []
    if any(stock.placement.locked for stock in stocks):
        ties.append(_("its lock"))
    if product.cluster is not None:
        ties.append(_("the rest of {cluster}").format(cluster=product.cluster))
    if len(without.open_bays) < len(layout.bays):
        ties.append(_("its category, to {bays}").format(bays=bays_named(without.open_bays)))
    if ties:
        # Translators: the label of a list of what stops a product from moving.
        facts.append((_("Held by"), "; ".join(ties)))
    return facts


def _how_quick(layout: Layout, without: Adviser, stocks: list[Stock]) -> list[Fact]:
    product, seconds = without.product, pick_seconds(layout)
    here, picks = sum(seconds[stocks[0].key.spot]), weekly(product)[0]
    busier = sum(weekly(other)[0] > picks for other in layout.plan.products)
    quicker = sum(sum(parts) < here - 0.01 for parts in seconds.values())
    # Translators: the product's rank among all products, by how often it is picked.
    rank = _("{picks} a week, no. {rank:,} of {products:,}").format(
        picks=rounded(picks), rank=busier + 1, products=len(layout.products)
    )
    if quicker:
        speed = ngettext(
            "{seconds} s; {n:,} shelf is quicker", "{seconds} s; {n:,} shelves are quicker", quicker
        )
    else:
        speed = _("{seconds} s; no shelf is quicker")
    facts = [
        (_("Picks"), rank),
        (
            pgettext("the time of one pick", "A pick"),
            speed.format(seconds=rounded(here), n=quicker),
        ),
    ]
    if len(stocks) == 1 and product.cluster is None:
        facts.append((_("Better"), _better_place(without, stocks[0])))
    return facts


def _better_place(without: Adviser, stock: Stock) -> str:
    """A shelf that would take less work; if it cannot go to any, what stops it at the roomiest."""
    now = hours_with(without.layout, stock.product, [stock]).total
    best = next(without.places(stock.placement.facings), stock.placement)
    if hours_differ(now, there := min(now, without.hours(best))):
        words = _("{shelf} saves {time} a week")
        if spot_of(best) == stock.spot:
            words = _("turning it saves {time} a week")
        return words.format(shelf=shelf_named(*spot_of(best)), time=duration(now - there))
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
    room = adviser.objection(extra) or _("there is room")
    gain = _("saves {time} a week").format(time=duration(saving))
    return f"{gain} ({room})"


def why_left_out(layout: Layout, sku: str) -> list[Fact]:
    adviser, reason = Adviser(layout, sku), reason_left_out(layout, sku)
    facts = []
    if reason.kind != TO_PLACE:
        facts = [(_("Why"), reason.message), (_("To do"), reason.cure)]
    if reserve := adviser.hours():
        work = _("{time} a week, fetching it from reserve").format(time=duration(reserve))
        facts.append((pgettext("hours of work", "Work"), work))
    if not adviser.product.max_shelves:
        return facts
    if len(layout.shelves) <= _MOST_SHELVES_LISTED and not layout.plan.bays:
        for spot in reversed(layout.shelves):
            allowed, words = adviser.prospect(spot)
            facts.append(
                (
                    _("Shelf {number}").format(number=spot.shelf),
                    f"{'✓' if allowed else '×'} {words}",
                )
            )
    if reason.kind == TO_PLACE and (best := next(adviser.places(), None)):
        # Its fewest facings may cost work where more would save some, so only a saving is told.
        place, there = shelf_named(*spot_of(best)), min(reserve, adviser.hours(best))
        if hours_differ(reserve, there):
            words = _("{shelf}, which saves {time} a week")
            place = words.format(shelf=place, time=duration(reserve - there))
        # Translators: the label of the best place that is still empty.
        facts.append((_("Best free"), place))
    return facts
