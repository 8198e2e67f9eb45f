"""One of our tables, in the columns of a file from the user's WMS."""

from collections import Counter
from typing import NamedTuple

from rackplanner.files.disk import PathLike, read_file, refusal_of
from rackplanner.files.tables.meaning.headers import header_of
from rackplanner.files.tables.reader.columns import find_table
from rackplanner.files.tables.reader.table import Table, TableKind
from rackplanner.files.tables.sources.sheets import read_sheets
from rackplanner.files.tables.wms.carrying import Carrier, Value, value_of
from rackplanner.files.tables.wms.columns import MOVES, PLACE_FIELDS, owner_of
from rackplanner.files.tables.wms.dialect import Dialect, dialect_of
from rackplanner.files.tables.wms.locations import location_rows
from rackplanner.files.tables.writing import Rows
from rackplanner.language import _, ngettext
from rackplanner.model.errors import PlanError
from rackplanner.model.plan import Plan
from rackplanner.model.wording import listed, quoted

_MOST_NAMED = 30


class Likeness(NamedTuple):
    rows: Rows
    dialect: Dialect
    sheet_name: str
    notes: list[str]


def table_like(path: PathLike, kind: TableKind, plan: Plan, rows: Rows) -> Likeness:
    """Puts our table in the columns of the file at `path`.

    `rows` is our own table of that kind, with its headings.
    """
    table = _template(path, kind, plan)
    at = {field: rows[0].index(heading) for field, heading in kind.fields.items()}
    records = [{field: row[x] for field, x in at.items()} for row in rows[1:]]
    places = {str(row[0]) for row in location_rows(plan)[1:]}
    places.update(str(own[field]) for own in records for field in PLACE_FIELDS if field in own)
    filler = _Filler(table, plan, places)
    top: Rows = [[value_of(cell) for cell in row] for row in table.sheet.rows[: table.first]]
    body = [filler.row(record) for record in records]
    notes = filler.notes(len(body))
    if "role" not in table.columns and any(own.get("role") == "overstock" for own in records):
        notes.append(_("The file has no column for the role. Overstock has no min or max."))
    return Likeness(top + body, dialect_of(read_file(path), table), table.sheet.name, notes)


def _template(path: PathLike, kind: TableKind, plan: Plan) -> Table:
    sheets = read_sheets(path)
    try:
        table = find_table(kind, sheets, plan)
    except PlanError as error:
        raise refusal_of(path, error) from None
    if not table.has_header:
        message = _("{path} has no row of headers, so its columns cannot be told apart.")
    elif "sku" not in table.columns:
        message = _("No column of {path} looks like the SKU. Its columns are: {columns}.")
    elif kind is MOVES and not {"source", "target"} <= table.columns.keys():
        message = _("{path} needs a From and a To column for moves. Its columns are: {columns}.")
    elif kind is not MOVES and "location" not in table.columns:
        message = _("No column of {path} looks like the location. Its columns are: {columns}.")
    else:
        return table
    columns = listed([quoted(text) for text in table.headers if text], _MOST_NAMED)
    raise PlanError(message.format(path=path, columns=columns))


class _Filler:
    """Makes the rows, and counts what it carried over and what it left empty."""

    def __init__(self, table: Table, plan: Plan, places: set[str]) -> None:
        self._table, self._products = table, {product.sku: product for product in plan.products}
        self._carrier = Carrier(table, self._products, places)
        self._fields = {column: field for field, column in table.columns.items()}
        self._details = {
            x: field
            for x, header in enumerate(table.headers)
            if (field := header_of(header).field) in ("name", "barcode")
            and owner_of(header) == "sku"
        }
        self._carried: set[int] = set()
        self._filled: Counter[int] = Counter()
        self._gaps: Counter[int] = Counter()

    def row(self, record: dict[str, Value]) -> list[Value]:
        cells = [self._cell(x, record) for x in range(len(self._table.headers))]
        self._filled.update(x for x, cell in enumerate(cells) if cell not in (None, ""))
        return cells

    def _cell(self, column: int, record: dict[str, Value]) -> Value:
        carrier, field = self._carrier, self._fields.get(column)
        location, sku = str(record.get("location", "")), str(record["sku"])
        if field == "sku":
            return carrier.skus.theirs(sku)
        if field in PLACE_FIELDS:
            return carrier.places.theirs(str(record[field]))
        if field is None:
            value = carrier.carried(column, location, sku)
        elif record[field] is None and (field == "quantity" or record.get("role") == "pick"):
            value = carrier.of_same_row(column, location, sku)
        else:
            return record[field]
        if value is not None:
            self._carried.add(column)
        elif column in self._details and sku in self._products:
            value = getattr(self._products[sku], self._details[column]) or None
        if value is None and sku and not (field is None and carrier.has_row(location, sku)):
            self._gaps[column] += 1
        return value

    def notes(self, row_count: int) -> list[str]:
        table, constants = self._table, self._carrier.constants.keys()
        empty = {x for x, header in enumerate(table.headers) if header and not self._filled[x]}
        whole = self._carried - constants - self._gaps.keys()
        groups = (
            (_("The same in every row, as in your file: {columns}."), set(constants)),
            (_("Carried over from your file: {columns}."), whole),
            (_("Left empty: {columns}."), empty),
        )
        notes = [
            words.format(columns=listed([quoted(table.title(x)) for x in sorted(xs)], _MOST_NAMED))
            for words, xs in groups
            if xs and row_count
        ]
        for column, count in sorted(self._gaps.items()):
            if column in self._carried:
                words = ngettext(
                    "{column} is empty in {n:,} row, for which your file has no value to copy.",
                    "{column} is empty in {n:,} rows, for which your file has no value to copy.",
                    count,
                )
            elif self._filled[column]:
                words = ngettext(
                    "{column} is left empty in {n:,} row.",
                    "{column} is left empty in {n:,} rows.",
                    count,
                )
            else:
                continue
            notes.append(words.format(column=quoted(table.title(column)), n=count))
        return notes
