"""What a stock list says of products that are on their way, in a plan in use."""

from rackplanner.files.tables.site.listing import ListedLocation, Listing
from rackplanner.language import N_, _
from rackplanner.model.editing.standing import as_it_stands
from rackplanner.model.layout import Layout, layout_of
from rackplanner.model.places.locations import codes_of
from rackplanner.model.plan import Plan
from rackplanner.model.wording import shortened
from rackplanner.rules.reslotting.pending import pending_products


def codes_aimed_at(plan: Plan) -> dict[str, set[str]]:
    return {sku: _codes(layout_of(plan), sku) for sku in pending_products(plan)}


def _codes(layout: Layout, sku: str) -> set[str]:
    return {code for stock in layout.by_sku.get(sku, ()) for code in codes_of(layout, stock)}


def keep_one_end_of_each_move(listing: Listing, plan: Plan) -> None:
    """Takes a product out of the list at one end of its move, if it is listed at both.

    Else one of the two bins would become overstock. The product has moved once its old bins
    are empty.
    """
    now, wanted = layout_of(as_it_stands(plan)), layout_of(plan)

    def listed_at(layout: Layout, sku: str) -> list[ListedLocation]:
        found = (listing.locations.get(code) for code in sorted(_codes(layout, sku)))
        # A blocked bin must keep its stock, or it would be free.
        return [own for own in found if own and sku in own.skus and own.roles.get(sku) != "reserve"]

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
            # Translators: why rows of a table are left out, beside their count.
            listing.outcomes.skip(location.skus.pop(sku), N_("of SKUs that are being moved"), said)
