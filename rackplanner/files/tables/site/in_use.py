"""What a stock list adds in a plan in use: quantities, and products that are on their way."""

from dataclasses import replace

from rackplanner.files.tables.meaning.guessing import mostly
from rackplanner.files.tables.meaning.headers import header_words
from rackplanner.files.tables.reader import weights
from rackplanner.files.tables.reader.table import Table
from rackplanner.files.tables.site.columns import is_amount
from rackplanner.files.tables.site.listing import Listing, Location
from rackplanner.files.tables.words import words
from rackplanner.language import _
from rackplanner.model.editing.standing import as_it_stands
from rackplanner.model.layout import Layout, layout_of
from rackplanner.model.places.locations import codes_of
from rackplanner.model.plan import ZERO, Plan
from rackplanner.model.wording import shortened
from rackplanner.rules.reslotting.pending import pending_products


def with_quantity_column(table: Table) -> Table:
    """The table with its column of stock on hand, if it has one."""
    if table.is_of_orders or table.is_own_export or "sku" not in table.columns:
        return table
    names = ["".join(header_words(name)) for name in words()["on_hand"]]
    named = {
        names.index(name): x
        for x in reversed(table.free)
        if (name := "".join(header_words(table.headers[x]))) in names
        and mostly(is_amount, table.values(x, weights.SAMPLE_CELLS))
    }
    is_open = named and "quantity" not in table.columns
    return table.with_guesses({"quantity": named[min(named)]}) if is_open else table


def with_quantities(plan: Plan, listing: Listing) -> Plan:
    """Each listed placement with the sum over its bins; with none, if a bin's is not known."""
    if "quantity" not in listing.table.columns:
        return plan
    layout, placements = layout_of(plan), []
    for stock in layout.stocks:
        at, codes = stock.placement, set(codes_of(layout, stock))
        listed = [listing.locations[code] for code in codes if code in listing.locations]
        if any(at.sku in location.skus for location in listed):
            known = [n for own in listed if (n := own.quantities.get(at.sku)) is not None]
            at = replace(at, quantity=sum(known, ZERO) if len(known) == len(codes) else None)
        placements.append(at)
    return replace(plan, placements=tuple(placements))


def codes_aimed_at(plan: Plan) -> set[str]:
    return {code for sku in pending_products(plan) for code in _codes(layout_of(plan), sku)}


def _codes(layout: Layout, sku: str) -> set[str]:
    return {code for stock in layout.by_sku.get(sku, ()) for code in codes_of(layout, stock)}


def keep_one_end_of_each_move(listing: Listing, plan: Plan) -> None:
    """Takes a product out of the list at one end of its move, if it is listed at both.

    Else one of the two bins would be left out of the plan, as a second shelf's is. The product
    has moved once its old bins are empty.
    """
    now, wanted = layout_of(as_it_stands(plan)), layout_of(plan)

    def listed_at(layout: Layout, sku: str) -> list[Location]:
        found = (listing.locations.get(code) for code in sorted(_codes(layout, sku)))
        return [location for location in found if location and sku in location.skus]

    for sku in sorted(pending_products(plan)):
        old, new = listed_at(now, sku), listed_at(wanted, sku)
        is_shared = not _codes(now, sku).isdisjoint(_codes(wanted, sku))
        if not (old and new) or is_shared:
            continue
        if all(location.quantities.get(sku) == 0 for location in old):
            ends, reason = old, _("{sku} has moved, and has no stock left in {code}.")
        else:
            ends, reason = new, _("{sku} is in {code}, but has not left its old place yet.")
        for location in ends:
            said = reason.format(sku=shortened(sku), code=shortened(location.code))
            listing.outcomes.skip(location.skus.pop(sku), _("of SKUs that are being moved"), said)
