"""Finds the columns of an order history, and tells one from a product list."""

import re
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, replace

from rackplanner.files.tables.meaning.codes import code_in, is_nothing, visible
from rackplanner.files.tables.meaning.columns import column_named, sheets_named
from rackplanner.files.tables.meaning.guessing import guess
from rackplanner.files.tables.meaning.headers import RATES, header_of
from rackplanner.files.tables.meaning.numbers import is_number
from rackplanner.files.tables.orders.dates import NO_DAY, day_of
from rackplanner.files.tables.sources.sheets import Cell, Sheet, text_of
from rackplanner.files.tables.words import folded, plain_tokens, word_set, words
from rackplanner.model.errors import PlanError
from rackplanner.model.layout import layout_of
from rackplanner.model.plan import Plan
from rackplanner.model.wording import listed, one_line

FIELDS = {
    "sku": "SKU",
    "quantity": "Quantity",
    "order": "Order",
    "date": "Date",
    "status": "Status",
}
_ROWS_SEARCHED = 50


@dataclass(frozen=True)
class OrderTable:
    """A sheet, and how to read it."""

    sheet: Sheet
    first: int  # the index of the first row of data
    headers: tuple[str, ...]
    columns: dict[str, int]
    decimal: str | None = None
    day_first: bool | None = None

    def values(self, column: int) -> list[Cell]:
        rows = self.sheet.rows[self.first : self.first + 3_000]
        return [row[column] for row in rows if column < len(row) and not is_nothing(row[column])]


def _field_of(header: str) -> tuple[str, int] | None:
    """With its doubt."""
    parts, known = plain_tokens(header.replace("#", " no ")), words()["order_columns"]
    core = [word for word in parts if word not in word_set("numbering")]
    if "".join(core) in ("cancelled", "canceled", "storniert", "storno"):
        return "status", 0
    if not word_set("not_ordered").isdisjoint(parts):
        return None
    for name in "date", "quantity", "status":
        for rank, word in enumerate(known[name]):
            is_glued = len(word) > 3 and any(
                own.endswith(word) or (name == "quantity" and own.startswith(word)) for own in core
            )
            if word in core or (is_glued and name != "status"):
                return name, rank + len(core)
    stem = re.sub("(number|nummer|nr|no|id)$", "", "".join(core))
    spellings = [word.replace(" ", "") for word in known["order"]]
    own = next((own for own in ("".join(core), stem) if own in spellings), None)
    return None if own is None else ("order", spellings.index(own))


def _is_cancelled(text: str) -> bool:
    return any(stem in folded(text) for stem in word_set("cancelled"))


def cancelling(header: str) -> Callable[[Cell], bool]:
    """Whether a cell of this column says that its line was cancelled or returned."""
    if _is_cancelled(header):
        return lambda cell: not (is_nothing(cell) or folded(text_of(cell)) in word_set("no"))
    return lambda cell: (
        _is_cancelled(text_of(cell))
        and not folded(text_of(cell)).startswith(("part", "teil", "not "))
    )


def _guess(table: OrderTable, skus: Collection[str]) -> dict[str, int]:
    ranked, rest = [], []
    for column, header in enumerate(table.headers):
        name, doubt = _field_of(header) or (None, 100)
        cells = table.values(column)
        dated = 2 * sum(day_of(cell) != NO_DAY for cell in cells[:50]) > len(cells[:50])
        if (
            name is None
            and dated
            and any(re.search("[-/. ].*[-/. ]", text_of(c)) for c in cells[:5])
            and header_of(header).field is None
        ):
            name = "date"
        is_fit = {
            "date": dated or doubt < 2,
            "quantity": any(map(is_number, cells[:50])),
            "status": doubt < 3 or any(map(cancelling(header), set(cells))),
        }
        if name and is_fit.get(name, True):
            is_silent = name == "status" and not any(map(cancelling(header), set(cells)))
            ranked.append(
                (doubt + 200 * (is_silent or (name == "date" and not dated)), column, name)
            )
        elif not name:
            rest.append(column)
    columns = {name: column for _, column, name in sorted(ranked, reverse=True)}
    others = [header if column in rest else "" for column, header in enumerate(table.headers)]
    by_header = guess(others, table.sheet.rows[table.first : table.first + 200]).columns.get("sku")
    # Of the columns that could be codes, the one that has the plan's.
    coded = [x for x in rest if header_of(table.headers[x]).field in ("sku", "name")]
    hits = {
        x: len({code_in(text_of(cell)) for cell in table.values(x)}.intersection(skus))
        for x in coded
    }
    best = max(hits, key=lambda x: (hits[x], x == by_header), default=None)
    sku = best if best is not None and hits[best] else by_header
    return columns if sku is None else {"sku": sku} | columns


def find_orders(
    sheets: Sequence[Sheet], plan: Plan, name: str | None = None, mapping: Mapping[str, str] = {}
) -> OrderTable:
    """`mapping` is from field to header, and overrides the guesses."""
    if unknown := set(mapping) - set(FIELDS):
        raise PlanError(
            f"There is no field {listed(sorted(unknown))}. The fields are: {', '.join(FIELDS)}."
        )
    wanted = {folded(one_line(header)) for header in mapping.values() if header}

    def likeness(row: list[Cell]) -> int:
        texts = [text for text in map(text_of, row[:500]) if 0 < len(text) < 80]
        fields = {(_field_of(text) or (header_of(text).field,))[0] for text in texts}
        named = sum(folded(one_line(text)) in wanted for text in texts)
        return 10 * named + len(fields & {*FIELDS, "name"}) + (len(texts) > 1)

    candidates = [
        (likeness(row), -order, -index, sheet)
        for order, sheet in enumerate(sheets_named(sheets, name))
        for index, row in enumerate(sheet.rows[:_ROWS_SEARCHED])
    ]
    if not candidates:
        raise PlanError("The table is empty.")
    _, _, index, sheet = max(candidates)
    headers = tuple(visible(text_of(cell)) for cell in sheet.rows[-index])
    is_line = any(is_number(text) or day_of(text) != NO_DAY for text in headers if text)
    has_header = not is_line or any(map(_field_of, headers))
    table = OrderTable(sheet, has_header - index, headers, {})
    columns = _guess(table, layout_of(plan).products) if has_header else {}
    chosen = {field: column_named(headers, header) for field, header in mapping.items() if header}
    columns = {n: x for n, x in columns.items() if n not in mapping and x not in chosen.values()}
    return replace(table, columns=columns | chosen)


def is_order_history(table: OrderTable) -> bool:
    """A product list may have a date or a quantity too, but it has each product once."""
    columns = table.columns
    if "sku" not in columns or len(columns.keys() - {"status"}) < 2:
        return False
    fields = guess(table.headers, table.sheet.rows[table.first : table.first + 200]).columns

    def repeats(name: str) -> bool:
        cells = table.values(columns[name])
        return len(set(cells)) < 0.9 * len(cells)

    has_sizes = "width" in fields or "size" in fields
    if not fields.keys().isdisjoint(("facings", *RATES)):
        return False
    if "order" in columns:
        return (
            repeats("sku")
            or (not has_sizes and len(columns) > 2)
            or (repeats("order") and "quantity" in columns)
        )
    return repeats("sku") and not has_sizes and "uom" not in fields
