"""The columns that a list of stock has beside its locations: quantity, min and role."""

from collections.abc import Callable

from rackplanner.files.tables.meaning.guessing import mostly
from rackplanner.files.tables.meaning.headers import header_words
from rackplanner.files.tables.meaning.numbers import yes_or_no
from rackplanner.files.tables.reader import weights
from rackplanner.files.tables.reader.table import Table
from rackplanner.files.tables.site.columns import is_amount
from rackplanner.files.tables.site.stock.roles import role_named
from rackplanner.files.tables.sources.sheets import Cell, text_of
from rackplanner.files.tables.words import words


def with_stock_columns(table: Table) -> Table:
    """The table with those of these columns that it has."""
    if table.is_of_orders or table.is_own_export or "sku" not in table.columns:
        return table
    if table.is_own_locations:
        # untranslated: the headers of our own export
        ours = {"role": "Role", "min": "Min", "quantity": "Quantity"}
        return table.with_guesses({name: table.headers.index(own) for name, own in ours.items()})
    for name, section, fits in (
        ("quantity", "on_hand", is_amount),
        ("min", "min_headers", is_amount),
        ("role", "role_headers", _is_role),
    ):
        if name not in table.columns and (column := _column(table, section, fits)) is not None:
            table = table.with_guesses({name: column})
    return table


def _is_role(cell: Cell) -> bool:
    return yes_or_no(cell) is not None or role_named(text_of(cell)) is not None


def _column(table: Table, section: str, fits: Callable[[Cell], bool]) -> int | None:
    """The free column whose header comes first in a list of words, if its cells fit."""
    names = ["".join(header_words(name)) for name in words()[section]]
    named = {
        names.index(name): x
        for x in reversed(table.free)
        if (name := "".join(header_words(table.headers[x]))) in names
        and mostly(fits, table.values(x, weights.SAMPLE_CELLS))
    }
    return named[min(named)] if named else None
