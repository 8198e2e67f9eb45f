"""The columns of an order history."""

import re
from collections.abc import Callable, Mapping
from dataclasses import replace

from rackplanner.files.tables.meaning.codes import has_digit
from rackplanner.files.tables.meaning.evidence import Evidence
from rackplanner.files.tables.meaning.guessing import guess, mostly
from rackplanner.files.tables.meaning.headers import core_words, header_of, header_words
from rackplanner.files.tables.meaning.numbers import as_count, level_of
from rackplanner.files.tables.orders import quantities
from rackplanner.files.tables.orders.dates import NO_DAY, day_of
from rackplanner.files.tables.orders.quantities import number_in, says
from rackplanner.files.tables.orders.statuses import (
    is_surely_status,
    marks_cancelled,
    status_columns,
)
from rackplanner.files.tables.orders.whole_orders import id_column
from rackplanner.files.tables.reader import weights
from rackplanner.files.tables.reader.table import Table, TableKind
from rackplanner.files.tables.sources.sheets import Cell, text_of
from rackplanner.files.tables.words import word_set, words
from rackplanner.language import N_

_FIELDS = {
    "sku": N_("SKU"),
    "quantity": N_("Quantity"),
    "order": N_("Order number"),
    "date": N_("Date"),
    "status": N_("Status or movement"),
    "uom": N_("Each or case"),
    "factor": N_("Units in each"),
    "parent": N_("Parent row"),
    "line": N_("Order line"),
    "trip": N_("Trip or wave"),
    "cases": N_("Whole cases too"),
}
_RANKED = ("order", "date", "quantity")
_NUMBER_AT_END = re.compile("(number|nummer|nr|no|id)$")


def _field_of(header: str) -> tuple[str, int] | None:
    """Date, quantity or order, if the header names one, and how unsure that is."""
    parts, core = header_words(header), core_words(header)
    if marks_cancelled(header) or not word_set("not_ordered").isdisjoint(parts):
        return None
    if (rank := _rank_of("date", core)) is not None:
        return "date", rank + len(core)
    if (rank := _rank_of("quantity", core)) is not None:
        is_inward = says("in", header) and not says("out", header)
        return "quantity", rank + len(core) + (weights.UNSURE if is_inward else 0)
    if len(core) == 1 and (says("out", header) or level_of(header) in ("each", "case")):
        return "quantity", weights.QUANTITY_BY_ITS_UNIT + quantities.is_cases(header)
    if (rank := _spelt_as("order", core)) is not None:
        return "order", rank
    # Such as "market order id", but not "order item id".
    last = _NUMBER_AT_END.sub("", "".join(core[-1:]))
    if (core != parts or [last] != core[-1:]) and not says("parent", header):
        for rank, word in enumerate(_spellings("order")):
            if last == word or (word[4:] and last.endswith(word)):
                return "order", weights.UNSURE + rank
    return None


def _spellings(name: str) -> list[str]:
    return [word.replace(" ", "") for word in words()["order_columns"][name]]


def _spelt_as(name: str, core: list[str]) -> int | None:
    """The rank of the field's spelling that these words are, with or without "number"."""
    spellings, whole = _spellings(name), "".join(core)
    texts = whole, _NUMBER_AT_END.sub("", whole)
    return next((spellings.index(text) for text in texts if text in spellings), None)


def _rank_of(name: str, core: list[str]) -> int | None:
    """The rank of the field's first spelling among these words, also within a compound."""
    for rank, word in enumerate(_spellings(name)):
        ends = (own.endswith(word) or (name == "quantity" and own.startswith(word)) for own in core)
        if word in core or (len(word) > 3 and any(ends)):
            return rank
    return None


def _by_values(table: Table, column: int, cells: list[Cell]) -> tuple[str, int] | None:
    """The field, date or quantity, that the values show under a header that says nothing."""
    header = table.headers[column]
    if header_of(header).field or marks_cancelled(header):
        return None
    is_spelt = any(re.search("[-/. ].*[-/. ]", text_of(cell)) for cell in cells[:5])
    if is_spelt and mostly(_is_day, cells) and 2 * len(table.values(column)) > len(table.sample):
        return "date", weights.UNSURE
    has_pieces = mostly(lambda cell: as_count(text_of(cell)) != text_of(cell), cells)
    return ("quantity", weights.UNSURE) if has_pieces else None


def _is_day(cell: Cell) -> bool:
    return day_of(cell) != NO_DAY


def _doubt(name: str, doubt: int, header: str, cells: list[Cell]) -> int | None:
    """The header's doubt with what the values add; None if they cannot be that field."""
    if name == "date" and not mostly(_is_day, cells):
        return doubt + weights.UNLIKELY if doubt < weights.SURE else None
    if name == "quantity":
        if quantities.is_size_of_case(header):
            doubt += weights.UNLIKELY
        if quantities.counts_cases(header):
            doubt += weights.UNSURE
        return doubt if any(number_in(cell) is not None for cell in cells) else None
    is_status = name == "order" and is_surely_status(header) and not mostly(has_digit, cells)
    return None if is_status else doubt


def _ranked(table: Table) -> dict[str, list[int]]:
    """The free columns that the date, the quantity and the order could be, the likeliest first."""
    ranked = []
    for column in table.free:
        header, cells = table.headers[column], table.values(column, weights.SAMPLE_CELLS)
        named = _field_of(header) or _by_values(table, column, cells)
        if cells and named and (doubt := _doubt(*named, header, cells)) is not None:
            ranked.append((doubt, column, named[0]))
    ranked.sort()
    return {name: [x for _, x, own in ranked if own == name] for name in _RANKED}


def _holds_orders(table: Table, column: int) -> bool:
    """Whether a column holds order numbers: codes that come in runs, each on one day."""
    header, date = table.headers[column], table.columns.get("date")
    is_other = header_of(header).field not in (None, "sku", "name")
    if date is None or is_other or not word_set("other_things").isdisjoint(header_words(header)):
        return False
    runs: list[list[list[Cell]]] = []
    for row in filter(any, table.sample):
        # An order's number and date may be on its first line only.
        if runs and (row[column] == runs[-1][0][column] or row[column] == row[date] == ""):
            runs[-1].append(row)
        elif row[column] != "":
            runs.append([row])
    codes = [text_of(run[0][column]) for run in runs]
    return (
        sum(map(len, runs)) > len(runs) == len(set(codes)) > 1
        and all(re.fullmatch(r"#[0-9]+|[\w#/-]*[0-9]{3}[\w/-]*", code) for code in codes)
        and not mostly(lambda code: "-" in code and _is_day(code), codes)
        and all(len({day_of(row[date]) for row in run} - {NO_DAY}) <= 1 for run in runs)
    )


def _guessed(table: Table, evidence: Evidence) -> Table:
    if not table.has_header:
        return table
    ranked = _ranked(table)
    table = table.with_guesses({name: xs[0] for name, xs in ranked.items() if xs})
    table = _with_sku(table, evidence, ranked)
    if "sku" not in table.columns:
        return table
    if "order" not in table.columns:
        table = _with_first(table, "order", _holds_orders)
    table = _with_first(_with_trip(table), "parent", _is_parent)
    if "status" not in table.choices and (statuses := status_columns(table)):
        table = replace(
            table.with_guesses({"status": statuses[0]}), more_statuses=tuple(statuses[1:])
        )
    return quantities.with_details(table, ranked["quantity"][1:])


def _with_first(table: Table, name: str, fits: Callable[[Table, int], bool]) -> Table:
    """The table with the first free column that fits as that field."""
    return table.with_guesses({name: next((x for x in table.free if fits(table, x)), None)})


def _with_sku(table: Table, evidence: Evidence, ranked: Mapping[str, list[int]]) -> Table:
    """The table with its column of SKUs guessed.

    The plan's SKUs may show that what looked like the order is the SKU.
    """
    if "sku" in table.choices:
        return table
    spare = set(table.free).difference(*ranked.values())
    others = [header if x in spare else "" for x, header in enumerate(table.headers)]
    by_header = guess(others, table.rows[: weights.SAMPLE_CELLS]).columns.get("sku")
    rivals = {*table.free, *ranked["order"]}.difference(ranked["quantity"])
    sku = evidence.sku_column(table.headers, table.rows, by_header, rivals)
    rest = {name: x for name, x in table.columns.items() if x != sku}
    return replace(table, columns=rest).with_guesses({"sku": sku})


def _with_trip(table: Table) -> Table:
    """The table with its column of trips guessed, if it has one.

    A pick list may be the order too. Of a wave and its pick lists, the finer is the trip.
    """
    trips = [x for x, text in enumerate(table.headers) if _names_trips(text) and table.values(x)]
    trip = max(trips, key=lambda x: len(set(table.values(x))), default=-1)
    if "trip" in table.choices or trip not in (*table.free, table.columns.get("order")):
        return table
    return replace(table, columns=table.columns | {"trip": trip})


def _names_trips(header: str) -> bool:
    return _spelt_as("trip", core_words(header)) is not None


def _is_parent(table: Table, column: int) -> bool:
    is_named = says("parent", table.headers[column]) and set(table.values(column)) - {"0", 0}
    return bool(is_named) and id_column(table, column) not in (None, table.columns["sku"])


def possible_quantities(table: Table) -> list[int]:
    """The columns of small whole numbers, in a history whose headers are not known."""
    is_known = header_of(table.headers[table.columns["sku"]]).field in ("sku", "name")
    if is_known or not table.has_header or "quantity" in table.columns.keys() | table.chosen:
        return []
    numbers = {
        x: {number_in(cell) for cell in table.values(x, weights.SAMPLE_CELLS)}
        for x in table.free
        if header_of(table.headers[x]).field is None
    }
    return [
        x
        for x, found in numbers.items()
        if found - {1}
        and all(n is not None and n % 1 == 0 and abs(n) < weights.LARGEST_QUANTITY for n in found)
    ][:4]


def _named_field(header: str) -> str | None:
    if found := _field_of(header):
        return found[0]
    if is_surely_status(header):
        return "status"
    return name if (name := header_of(header).field) in ("sku", "name") else None


ORDERS = TableKind("orders", _FIELDS, ("sku", "quantity", "order", "date"), _named_field, _guessed)
