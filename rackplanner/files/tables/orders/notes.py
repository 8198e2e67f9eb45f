"""Tells the user how an order history was counted."""

from collections.abc import Iterator
from decimal import Decimal

from rackplanner.files.tables.account import UNREAD
from rackplanner.files.tables.meaning.lookalikes import matched_note
from rackplanner.files.tables.orders.counting import Counts
from rackplanner.files.tables.orders.whole_orders import WholeOrders
from rackplanner.files.tables.reader import weights
from rackplanner.files.tables.reader.table import Table
from rackplanner.language import _, ngettext
from rackplanner.model.plan import Plan
from rackplanner.model.wording import (
    listed,
    plural_count,
    quoted,
    rounded,
    sentences,
)


def trips_note(table: Table, orders_per_trip: int, picks: Decimal) -> str:
    """Says what counts as one trip, and how many picks that has on average."""
    doubt = ""
    if "trip" in table.columns:
        trip = _('A trip is one "{column}".').format(column=table.title("trip"))
        if picks > weights.LONG_TRIP:
            doubt = _("Is that really one walk? If not, use no column for trips.")
    elif "order" in table.columns:
        trip = ngettext("A trip is {n:,} order.", "A trip is {n:,} orders.", orders_per_trip)
        trip = trip.format(n=orders_per_trip)
    else:
        trip = ngettext("A trip is {n:,} line.", "A trip is {n:,} lines.", orders_per_trip)
        trip = trip.format(n=orders_per_trip)
    mean = ngettext(
        "It has {n} pick on average.", "It has {n} picks on average.", plural_count(float(picks))
    )
    return sentences(trip, mean.format(n=rounded(float(picks))), doubt)


def counting_notes(table: Table, plan: Plan, counts: Counts, whole: WholeOrders) -> Iterator[str]:
    """Yields a note on each guess or conversion that the count rests on."""
    if unread := counts.left_out[UNREAD]:
        words = ngettext("{n:,} line could not be read.", "{n:,} lines could not be read.", unread)
        yield sentences(words.format(n=unread), *counts.faults)
    yield from table.notes.values()
    yield from matched_note("SKU", counts.matched)
    if table.is_ledger:
        yield _("It is read as a ledger: the picks are the lines with a negative quantity.")
    if shared := listed(quoted(table.title(x)) for x in whole.shared if table.values(x)):
        words = _(
            "What one line of an order has in {columns} counts for its lines that have nothing."
        )
        yield words.format(columns=shared)
    if counts.converted:
        words = ngettext(
            "{n:,} line is in cases, and counted in units.",
            "{n:,} lines are in cases, and counted in units.",
            counts.converted,
        )
        yield words.format(n=counts.converted)
    if unsized := sum(counts.tallies[product.sku].unsized for product in plan.products):
        words = ngettext(
            "{n:,} line is in cases whose size is not known, so each case counts as one unit.",
            "{n:,} lines are in cases whose size is not known, so each case counts as one unit.",
            unsized,
        )
        yield words.format(n=unsized)
    if "quantity" not in table.columns:
        yield _("No column is read as the quantity, so each line is one unit.")
    if "order" not in table.columns:
        yield _("No column is read as the order number, so each line is one pick.")
    if table.sheet.hidden_rows:
        yield _("Its hidden or filtered rows are counted too.")
