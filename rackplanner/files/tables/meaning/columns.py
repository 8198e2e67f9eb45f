"""Finds the table in a file, and guesses which column holds which field."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import zip_longest

from rackplanner.files.tables.meaning.codes import visible
from rackplanner.files.tables.meaning.guessing import guess, is_unit
from rackplanner.files.tables.meaning.headers import MEASURED, Header, header_of
from rackplanner.files.tables.meaning.numbers import is_number
from rackplanner.files.tables.sources.sheets import Cell, Sheet, text_of
from rackplanner.files.tables.words import folded
from rackplanner.model.errors import PlanError
from rackplanner.model.fields import PRODUCT_FIELDS
from rackplanner.model.places.pattern import letters_of
from rackplanner.model.wording import listed, one_line, shortened

TARGETS = {name: own.label for name, own in PRODUCT_FIELDS.items()} | {
    "size": "Sizes in one cell",
    "size_unit": "Unit of the sizes",
    "weight_unit": "Unit of the weight",
    "uom": "Each, case or pallet",
    "period": "Period of the demand",
    "required": "Must be placed",
    "location": "Location code",
    "rack": "Rack or aisle",
    "bay": "Bay",
    "shelf": "Shelf",
    "position": "Position",
    "left": "From left",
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
    weeks: float | None = None  # that demand and picks are for, in place of what the table says
    level: str | None = None  # what stands on the shelf, where it gives each and case
    levels: dict[str, dict[str, int]] = field(default_factory=dict)
    passed_over: dict[int, str] = field(default_factory=dict)

    @property
    def has_header(self) -> bool:
        return self.first > self.header_row

    @property
    def is_own_export(self) -> bool:
        """Then every cell means just what it says."""
        return {"Units deep", "Units high", "Max deep", "Days of cover"} <= set(self.headers)

    def header(self, name: str) -> Header:
        return header_of(self.headers[self.columns[name]]) if self.has_header else Header()

    def title(self, name: str) -> str:
        text = shortened(self.headers[self.columns[name]]) if self.has_header else ""
        return text or f"column {letters_of(self.columns[name] + 1)}"

    def with_column(self, name: str | None, column: int) -> "Table":
        columns = {own: n for own, n in self.columns.items() if n != column}
        is_measure = name in MEASURED or any(self.columns.get(own) == column for own in MEASURED)
        columns |= {name: column} if name else {}
        return replace(self, columns=columns, levels={} if is_measure else self.levels)

    def at_level(self, level: str) -> "Table":
        """With the sizes and the weight of the each, or of the case."""
        own = self.levels.get(level) or self.levels.get("" if level == "each" else "inner")
        others = {name: x for name, x in self.columns.items() if name not in MEASURED}
        return replace(self, level=level, columns=others | own if own else self.columns)


def find_table(
    sheets: Sequence[Sheet], name: str | None = None, mapping: Mapping[str, str] | None = None
) -> Table:
    """`mapping` is from field to header, and overrides the guesses."""
    mapping = {"depth" if own == "length" else own: text for own, text in (mapping or {}).items()}
    if unknown := set(mapping) - set(TARGETS):
        raise PlanError(
            f"There is no field {listed(sorted(unknown))}. The fields are: {', '.join(TARGETS)}."
        )
    chosen = sheets_named(sheets, name)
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
    if not table.has_header:  # the best likeness among rows of products means nothing
        table = table_at(table.sheet, _first_whole_row(table.sheet, -index))
    for target, header in mapping.items():
        if not header:
            table.columns.pop(target, None)
            continue
        column = column_named(table.headers, header)
        # One column may be asked for twice, as with picks for both value and demand.
        asked = {own: n for own, n in table.columns.items() if mapping.get(own) == header}
        table = table.with_column(target, column)
        table = replace(table, columns=table.columns | asked)
    return table


def sheets_named(sheets: Sequence[Sheet], name: str | None) -> list[Sheet]:
    """With no name, those that can be seen and are not empty."""
    if name is None:
        return [sheet for sheet in sheets if sheet.rows and not sheet.is_hidden] or list(sheets)
    if chosen := [s for s in sheets if folded(s.name.strip()) == folded(name.strip())]:
        return chosen
    names = listed((f'"{sheet.name}"' for sheet in sheets if sheet.name), 12) or "none"
    raise PlanError(f'There is no sheet "{name}". The sheets are: {names}.')


def _likeness(row: list[Cell], wanted: set[str]) -> tuple[int, int]:
    """How much a row looks like the header."""
    texts = [cell.strip() for cell in row[:_MOST_COLUMNS] if isinstance(cell, str) and cell.strip()]
    fields = {header_of(text).field for text in texts} - {None}
    named = sum(folded(one_line(text)) in wanted for text in texts)
    wordy = sum(not text[0].isdigit() for text in texts)
    return 10 * named + (len(fields) if len(texts) > 1 else 0), min(wordy, 3)


def _first_whole_row(sheet: Sheet, index: int) -> int:
    return next(n for n, row in enumerate(sheet.rows[: index + 1]) if _is_data(row))


def column_named(headers: Sequence[str], header: str) -> int:
    """By its header, or else by its letter."""
    names = [folded(one_line(own)) for own in headers]
    letters = [letters_of(number) for number in range(1, len(names) + 1)]
    for known, wanted in (names, folded(one_line(header))), (letters, header):
        if wanted in known:
            return known.index(wanted)
    found = listed((f'"{shortened(own)}"' for own in headers if own), 30)
    raise PlanError(f'There is no column "{header}". The columns are: {found}.')


def _fields_in(headers: Iterable[str]) -> set[str | None]:
    return {header_of(text).field for text in headers} - {None}


def _is_data(row: list[Cell]) -> bool:
    texts = [text for text in map(text_of, row[:_MOST_COLUMNS]) if text]
    numbers = sum(map(is_number, texts))
    return numbers > 0 and 3 * numbers >= len(texts) > 1 and "sku" not in _fields_in(texts)


def _texts_at(sheet: Sheet, index: int) -> list[str]:
    is_there = 0 <= index < len(sheet.rows)
    return (
        [visible(text_of(cell)) for cell in sheet.rows[index][:_MOST_COLUMNS]] if is_there else []
    )


def _joined(upper: list[str], lower: list[str]) -> list[str]:
    """Two rows as one header. A heading that is merged across goes with each one below it."""
    joined, group = [], ""
    for above, below in zip_longest(upper, lower, fillvalue=""):
        group = above or (group if below else "")
        both = " ".join(dict.fromkeys(filter(None, (group, below))))
        own, whole = header_of(below), header_of(both)
        if own.field and own.field != whole.field:
            both = f"{below} {header_of(group).unit or ''}".strip()
        joined.append(both)
    return joined


def table_at(sheet: Sheet, index: int) -> Table:
    headers, first = _texts_at(sheet, index), index + 1
    if _is_data(sheet.rows[index]):
        return Table(sheet, index, index, tuple(headers), {})
    above, below = _texts_at(sheet, index - 1), _texts_at(sheet, first)
    is_wordy = any(below) and not any(map(is_number, filter(None, below)))
    units = [text if is_unit(text) else "" for text in below]
    if is_wordy and sum(map(bool, units)) > 1 and not any(c.isdigit() for c in "".join(below)):
        headers = [f"{a} {b}".strip() for a, b in zip_longest(headers, units, fillvalue="")]
        first += 1
    elif (
        is_wordy
        and len(_fields_in(_joined(headers, below))) > len(_fields_in(headers))
        and len(_fields_in(below)) > 1
    ):
        headers, first = _joined(headers, below), first + 1
    elif sum(map(bool, above)) > 1 or (any(above) and not above[0]):
        joined = _joined(above, headers)
        if _fields_in(joined) >= _fields_in(headers) and _says_more(joined, headers):
            headers = joined
    found = guess(headers, sheet.rows[first : first + 200])
    return Table(
        sheet,
        index,
        first,
        tuple(headers),
        found.columns,
        levels=found.levels,
        passed_over=found.passed_over,
    )


def _says_more(joined: list[str], headers: list[str]) -> bool:
    pairs = zip(map(header_of, joined), map(header_of, headers), strict=False)
    return len(_fields_in(joined)) > len(_fields_in(headers)) or any(
        b.field and (a.unit, a.period, a.level) != (b.unit, b.period, b.level) for a, b in pairs
    )
