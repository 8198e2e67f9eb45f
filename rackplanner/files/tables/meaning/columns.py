"""Finds the table in a file, and guesses which column holds which field."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import zip_longest

from rackplanner.files.tables.meaning.headers import MEASURED, SIZES, Header, header_of
from rackplanner.files.tables.sources.sheets import Cell, Sheet, text_of
from rackplanner.files.tables.words import folded, meanings, tokens
from rackplanner.model.errors import PlanError
from rackplanner.model.fields import PRODUCT_FIELDS
from rackplanner.model.units import GRAMS, MILLIMETRES
from rackplanner.model.wording import listed, one_line, shortened

TARGETS = {name: own.label for name, own in PRODUCT_FIELDS.items()} | {
    "size": "Sizes in one cell",
    "size_unit": "Unit of the sizes",
    "weight_unit": "Unit of the weight",
    "required": "Must be placed",
    "location": "Location code",
    "shelf": "Shelf",
    "position": "Position",
    "facings": "Facings",
    "orientation": "Orientation",
    "locked": "Locked",
}
_ROWS_SEARCHED = 50
_MOST_COLUMNS = 2_000


@dataclass(frozen=True)
class Table:
    """A sheet, and how to read it."""

    sheet: Sheet
    header_row: int  # from 0
    first: int  # the index of the first row of data
    headers: tuple[str, ...]
    columns: dict[str, int]  # by field
    unit: str | None = None  # for sizes that do not say
    weight_unit: str | None = None
    forced_units: dict[str, str] = field(default_factory=dict)  # by field, in place of the header's
    decimal: str | None = None

    def header(self, name: str) -> Header:
        return header_of(self.headers[self.columns[name]])

    def title(self, name: str) -> str:
        return shortened(self.headers[self.columns[name]]) or f"column {self.columns[name] + 1}"

    def with_column(self, name: str | None, column: int) -> "Table":
        columns = {own: n for own, n in self.columns.items() if n != column}
        return replace(self, columns=columns | ({name: column} if name else {}))


def find_table(
    sheets: Sequence[Sheet], name: str | None = None, mapping: Mapping[str, str] | None = None
) -> Table:
    """`mapping` is from field to header, and overrides the guesses."""
    mapping = {"depth" if own == "length" else own: text for own, text in (mapping or {}).items()}
    if unknown := set(mapping) - set(TARGETS):
        raise PlanError(
            f"There is no field {listed(sorted(unknown))}. The fields are: {', '.join(TARGETS)}."
        )
    chosen = [s for s in sheets if name is None or folded(s.name.strip()) == folded(name.strip())]
    if not chosen and name is not None:
        names = listed((f'"{sheet.name}"' for sheet in sheets if sheet.name), 12) or "none"
        raise PlanError(f'There is no sheet "{name}". The sheets are: {names}.')
    wanted = {folded(one_line(header)) for header in mapping.values() if header}
    candidates = [
        (_likeness(row, wanted), -order, -index)
        for order, sheet in enumerate(chosen)
        for index, row in enumerate(sheet.rows[:_ROWS_SEARCHED])
        if any(map(text_of, row[:_MOST_COLUMNS]))
    ]
    if not candidates:
        raise PlanError("The table is empty.")
    _, order, index = max(candidates)
    table = table_at(chosen[-order], -index)
    for target, header in mapping.items():
        if not header:
            table.columns.pop(target, None)
            continue
        column = _column_named(table, header)
        # One column may be asked for twice, as with picks for both value and demand.
        asked = {own: n for own, n in table.columns.items() if mapping.get(own) == header}
        table = table.with_column(target, column)
        table = replace(table, columns=table.columns | asked)
    return table


def _likeness(row: list[Cell], wanted: set[str]) -> tuple[int, int]:
    """How much a row looks like the header."""
    texts = [cell.strip() for cell in row[:_MOST_COLUMNS] if isinstance(cell, str) and cell.strip()]
    fields = {header_of(text).field for text in texts} - {None}
    named = sum(folded(one_line(text)) in wanted for text in texts)
    wordy = sum(not text[0].isdigit() for text in texts)
    return 10 * named + (len(fields) if len(texts) > 1 else 0), min(wordy, 3)


def _column_named(table: Table, header: str) -> int:
    names = [folded(one_line(own)) for own in table.headers]
    if folded(one_line(header)) in names:
        return names.index(folded(one_line(header)))
    known = listed((f'"{shortened(own)}"' for own in table.headers if own), 30)
    raise PlanError(f'There is no column "{header}". The columns are: {known}.')


def table_at(sheet: Sheet, index: int) -> Table:
    rows = sheet.rows
    headers = [text_of(cell) for cell in rows[index][:_MOST_COLUMNS]]
    below = [text_of(cell) for cell in rows[index + 1]] if index + 1 < len(rows) else []
    units = [text if _is_unit(text) else "" for text in below]
    has_unit_row = sum(map(bool, units)) > 1 and not any(
        sign.isdigit() for text in below for sign in text
    )
    if has_unit_row:
        headers = [f"{a} {b}".strip() for a, b in zip_longest(headers, units, fillvalue="")]
    first = index + 1 + has_unit_row
    return Table(sheet, index, first, tuple(headers), _guess(headers, rows[first : first + 200]))


def _is_unit(text: str) -> bool:
    return folded(text.strip("()[] ")) in meanings("units")


def _guess(headers: list[str], rows: list[list[Cell]]) -> dict[str, int]:
    ranked = []
    for column, text in enumerate(headers):
        name, doubt, *_ = header_of(text)
        cells = [text_of(row[column]) for row in rows if column < len(row)]
        cells = [cell for cell in cells if cell]
        if name in (None, "size_unit", "weight_unit") and cells and all(map(_is_unit, cells)):
            units = {meanings("units")[folded(cell.strip("()[] "))] for cell in cells}
            # A stock unit can be "m" or "kg" too, so the header must not be about anything else.
            if name or len(tokens(text)) == 1:
                doubt = doubt if name else 100
                name = (
                    "size_unit"
                    if units <= set(MILLIMETRES)
                    else "weight_unit"
                    if units <= set(GRAMS)
                    else name
                )
        if name == "sku" and cells[:3] in (["0", "1", "2"], ["1", "2", "3"]):
            doubt += 100  # probably a row number
        if name == "size" and not any(sign in cell.lower() for cell in cells for sign in "x×*/"):
            continue  # S, M, L
        if name:
            ranked.append((doubt + 1000 * (not cells), column, name))
    columns: dict[str, int] = {}
    for _, column, name in sorted(ranked):
        columns.setdefault(name, column)
    if (length := columns.pop("length", None)) is not None:
        columns.setdefault("width" if "depth" in columns else "depth", length)
    sides = [name for name in SIZES if name in columns]
    if len(sides) == 1 and any(len(w) == 1 for w in tokens(headers[columns[sides[0]]])):
        del columns[sides[0]]  # one letter alone, as in "Box B", says too little
    if "width" in columns and "depth" in columns:
        columns.pop("size", None)
    for name in "size_unit", "weight_unit":
        own = [n for n in MEASURED if n in columns and (n == "weight") == (name == "weight_unit")]
        is_vague = name in columns and header_of(headers[columns[name]]).field is None
        if is_vague and all(header_of(headers[columns[n]]).unit for n in own):
            del columns[name]
    if "location" not in columns and not {"shelf", "facings"} <= set(columns):
        for name in "shelf", "position", "facings", "orientation", "locked":
            columns.pop(name, None)
    return columns
