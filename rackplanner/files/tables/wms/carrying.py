"""What the rows of a file from a WMS can give to ours: its spelling of codes, and other columns."""

from collections import Counter
from collections.abc import Collection, Iterable, Sequence
from decimal import Decimal
from typing import NamedTuple

from rackplanner.files.tables.meaning.codes import code_of_cell, is_false, label_in, unwrapped
from rackplanner.files.tables.reader.table import Table
from rackplanner.files.tables.sources.sheets import Cell, text_of
from rackplanner.files.tables.wms.columns import PLACE_FIELDS, is_about_the_site, owner_of
from rackplanner.files.tables.writing import unguarded

Value = str | Decimal | int | None


def value_of(cell: Cell) -> Value:
    return unguarded(unwrapped(str(cell))) if isinstance(cell, str) else Decimal(text_of(cell))


def _code(cell: Cell) -> str:
    return "" if is_false(cell) else unguarded(code_of_cell(cell))


class Spellings:
    """Matches a WMS's spelling of codes with ours.

    A WMS may write our A12 as "[A12] Hose clip" or "WH/Stock/A12", and our 17 as 000017.
    """

    def __init__(self, texts: Iterable[str], ours: Collection[str], are_places: bool) -> None:
        theirs = set(texts) - {""}
        meant = {text: _code_within(text, ours, are_places) for text in theirs}
        claims = Counter(meant.values())
        # Two of their codes that would be one of ours are two different things.
        self._ours = {text: code for text, code in meant.items() if claims[code] == 1}
        self._theirs = {code: text for text, code in self._ours.items()}
        paths = {text.removesuffix(code) for text, code in self._ours.items() if code in ours}
        path = paths.pop() if are_places and len(paths) == 1 else ""
        self._path = path if path.endswith("/") else ""

    def ours(self, text: str) -> str:
        return self._ours.get(text, text)

    def theirs(self, code: str) -> str:
        return self._theirs.get(code, self._path + code) if code else ""


def _code_within(text: str, ours: Collection[str], is_place: bool) -> str:
    if is_place:
        inner = [text[index + 1 :] for index, sign in enumerate(text) if sign == "/"]
    else:
        label = label_in(text)
        inner = [label.code] if label else [text.lstrip("0")] if text.isdigit() else []
    return next((code for code in (text, *inner) if code in ours), text)


class _Record(NamedTuple):
    location: str
    sku: str
    cells: Sequence[Cell]


class Carrier:
    def __init__(self, table: Table, skus: Collection[str], places: Collection[str]) -> None:
        width, columns = len(table.headers), table.columns
        place_columns = [columns[field] for field in PLACE_FIELDS if field in columns]
        sku, location = columns["sku"], columns.get("location")
        padded = ([*row, *[""] * (width - len(row))] for row in table.rows)
        rows = [row for row in padded if any(_code(row[x]) for x in (sku, *place_columns))]
        self.skus = Spellings((_code(row[sku]) for row in rows), skus, False)
        self.places = Spellings((_code(r[x]) for r in rows for x in place_columns), places, True)
        records = [
            _Record(
                "" if location is None else self.places.ours(_code(row[location])),
                self.skus.ours(_code(row[sku])),
                row,
            )
            for row in rows
        ]
        self._owners = [owner_of(header) for header in table.headers]
        self._by_both: dict[tuple[str, str], list[_Record]] = {}
        self._by_location: dict[str, list[_Record]] = {}
        self._by_sku: dict[str, list[_Record]] = {}
        for record in records:
            if record.location:
                self._by_both.setdefault((record.location, record.sku), []).append(record)
                self._by_location.setdefault(record.location, []).append(record)
            if record.sku:
                self._by_sku.setdefault(record.sku, []).append(record)
        # What one product's rows share may be that product's own.
        is_general = len({record.sku for record in records}) > 1 or not self._by_sku
        self.constants = {
            x: value
            for x in table.free
            if (value := _agreed(records, x)) is not None
            and (is_general or self._owners[x] == "location" or is_about_the_site(table.headers[x]))
        }

    def of_same_row(self, column: int, location: str, sku: str) -> Value:
        return _agreed(self._by_both.get((location, sku), ()), column)

    def carried(self, column: int, location: str, sku: str) -> Value:
        """The file's value for this location and SKU; None if no row is sure to have it."""
        if column in self.constants:
            return self.constants[column]
        if (location, sku) in self._by_both:
            return self.of_same_row(column, location, sku)
        if self._owners[column] == "sku":
            return _agreed(self._by_sku.get(sku, ()), column)
        if self._owners[column] == "location":
            return _agreed(self._by_location.get(location, ()), column)
        return self.of_same_row(column, location, "")  # an empty bin's row has no product's data

    def has_row(self, location: str, sku: str) -> bool:
        return (location, sku) in self._by_both


def _agreed(records: Sequence[_Record], column: int) -> Value:
    """The value that all of them have in the column, unless it is empty."""
    texts = {text_of(record.cells[column]) for record in records}
    return value_of(records[0].cells[column]) if len(texts) == 1 and texts != {""} else None
