"""Reads a table's rows. Each gives a product's fields, or the reason why it is skipped."""

import re
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any

from rackplanner.files.tables.meaning.cells import FIELDS, CellReader, NoUnitError
from rackplanner.files.tables.meaning.columns import Table
from rackplanner.files.tables.sources.sheets import Cell, text_of
from rackplanner.files.tables.words import tokens, word_set
from rackplanner.model.errors import PlanError
from rackplanner.model.fields import PRODUCT_FIELDS
from rackplanner.model.places.locations import read_location_code
from rackplanner.model.plan import Placement, Plan
from rackplanner.model.wording import counted, listed, shortened

_SPOILT_BY_EXCEL = re.compile(r"[0-9][.,][0-9]+E\+[0-9]{2}")


@dataclass(slots=True)
class Row:
    number: int  # as a spreadsheet shows it
    sku: str
    values: dict[str, Any]
    placement: Placement | None = None
    position: Decimal | int = 0
    reason: str = ""  # why it is skipped
    bad_columns: list[int] = field(default_factory=list)


@dataclass(frozen=True)
class Reading:
    rows: list[Row]
    notes: list[str]


class UnitNeededError(PlanError):
    """The user must say the unit."""

    def __init__(self, title: str, is_weight: bool) -> None:
        super().__init__(f'The table does not say which unit "{title}" is in.')
        self.is_weight = is_weight


def read_rows(table: Table, plan: Plan) -> Reading:
    if "sku" not in table.columns:
        known = listed((f'"{shortened(header)}"' for header in table.headers if header), 12)
        raise PlanError(
            f"No column looks like the SKU or article number. The columns are: {known}."
        )
    return _Reader(table, plan).read()


class _Reader:
    def __init__(self, table: Table, plan: Plan) -> None:
        self.table, self.plan = table, plan
        self.notes: dict[str, None] = {}
        self.cells = CellReader(table, plan, self.notes.setdefault)
        self.products = {product.sku: product for product in plan.products}
        self.first_rows: dict[str, Row] = {}
        self.shelves: dict[str, set[int]] = {}
        self.strangers: list[str] = []
        self.unitless: dict[str, int] = {}
        # Columns repeat their values, so each is read once.
        self.columns: list[tuple[str, int, int | None, dict[Any, Any]]] = [
            (name, column, self._unit_column(name), {})
            for name, column in table.columns.items()
            if name in FIELDS
        ]

    def _unit_column(self, name: str) -> int | None:
        kind = FIELDS[name].kind if name not in self.table.forced_units else ""
        return self.table.columns.get(
            {"length": "size_unit", "weight": "weight_unit"}.get(kind, "")
        )

    def read(self) -> Reading:
        table, rows, totals = self.table, [], []
        width = max(len(table.headers), *(column + 1 for column in table.columns.values()))
        sku_header = table.headers[table.columns["sku"]]
        for number, cells in enumerate(table.sheet.rows[table.first :], table.first + 1):
            first = next(filter(None, map(text_of, cells)), "")
            if not first:
                continue
            row = self._row(number, cells + [""] * (width - len(cells)))
            if row.reason and row.sku == sku_header:
                continue
            if (row.reason or not first[-1].isdigit()) and _is_total(first, row):
                totals.append(number)
                continue
            if len(cells) > width and table.sheet.separator and any(map(text_of, cells[width:])):
                row.reason = (
                    "It has more cells than the header: is there "
                    f'a stray "{table.sheet.separator}"?'
                )
            row.reason = row.reason or self._repeat(row)
            rows.append(row)
        self._sum_up(rows, totals)
        return Reading(rows, list(self.notes))

    def _row(self, number: int, cells: list[Cell]) -> Row:
        row = Row(number, "", {})
        values = row.values
        for name, column, unit_column, known in self.columns:
            cell = cells[column]
            key = cell if unit_column is None else (cell, cells[unit_column])
            if (found := known.get(key)) is None:
                try:
                    unit = "" if unit_column is None else text_of(cells[unit_column])
                    found = self.cells.read(name, cell, unit)
                except PlanError as error:
                    found = error
                known[key] = found
            if type(found) is dict:
                values |= found
                continue
            row.reason = row.reason or f"{FIELDS[name].label} {found}."
            row.bad_columns.append(column)
            if isinstance(found, NoUnitError):
                self.unitless[name] = self.unitless.get(name, 0) + 1
        row.sku = values.pop("sku", "")
        row.reason = row.reason or self._lack(row) or self._place(row)
        return row

    def _lack(self, row: Row) -> str:
        values, columns, old = row.values, self.table.columns, self.products.get(row.sku)
        if not row.sku:
            row.bad_columns.append(columns["sku"])
            return "It has no SKU."
        if old is None and (lacking := [n for n in ("width", "depth") if n not in values]):
            row.bad_columns += [columns[n] for n in (*lacking, "size") if n in columns]
            return f"It is new, and has no {' or '.join(lacking)}."
        if (required := values.pop("required", None)) is not None:
            values.setdefault("min_shelves", max(1, old.min_shelves if old else 1) * required)
        for low, high in ("min_facings", "max_facings"), ("min_shelves", "max_shelves"):
            if low in values or high in values:
                least, most = (values.get(name, getattr(old, name, None)) for name in (low, high))
                if least is not None and most is not None and least > most:
                    row.bad_columns += [columns[name] for name in (low, high) if name in columns]
                    return f"{PRODUCT_FIELDS[low].label} ({least}) is above the most ({most})."
        return ""

    def _place(self, row: Row) -> str:
        values, count = row.values, len(self.plan.shelves)
        code, shelf = values.pop("location", None), values.pop("shelf", None)
        row.position = values.pop("position", 0)
        stance: dict[str, Any] = {
            n: values.pop(n) for n in ("facings", "orientation", "locked") if n in values
        }
        if code is not None and shelf is None:
            if found := read_location_code(self.plan, code):
                shelf, row.position = found
            else:
                self.strangers.append(code)
        if shelf is None or stance.get("facings") == 0:
            return ""
        if not 1 <= shelf <= count:
            row.bad_columns.append(
                self.table.columns.get("shelf", self.table.columns.get("location", 0))
            )
            return f"It is on shelf {shelf}, but the rack has {counted(count, 'shelf', 'shelves')}."
        stance.setdefault("facings", 1)
        row.placement = Placement(sku=row.sku, shelf=shelf, **stance)
        return ""

    def _repeat(self, row: Row) -> str:
        first = self.first_rows.setdefault(row.sku, row)
        if row.placement and first.placement:
            shelves = self.shelves.setdefault(row.sku, set())
            if row.placement.shelf not in shelves and row.values.items() <= first.values.items():
                shelves.add(row.placement.shelf)
                return ""
        if first is row:
            return ""
        row.bad_columns.append(self.table.columns["sku"])
        return f"The SKU {shortened(row.sku)} is repeated from row {first.number}."

    def _sum_up(self, rows: list[Row], totals: list[int]) -> None:
        for name, count in self.unitless.items():
            wanted = "width" if name == "size" else name
            if count > sum(wanted in row.values for row in rows):
                raise UnitNeededError(self.table.title(name), name == "weight")
        notes = [f"Row {number} is a total, and is left out." for number in totals[:5]]
        if self.strangers:
            notes.append(
                f"{counted(len(self.strangers), 'location')}, "
                f"such as {shortened(self.strangers[0])}, "
                "are not codes of this rack. Those rows are imported without a place."
            )
        codes = (code for row in rows for code in (row.sku, row.values.get("barcode", "")))
        if spoilt := next((c for c in codes if "E+" in c and _SPOILT_BY_EXCEL.fullmatch(c)), None):
            notes.append(
                f"Codes such as {spoilt} have lost digits in Excel. Format that column as text."
            )
        self.notes.update(dict.fromkeys(notes))


def _is_total(first: str, row: Row) -> bool:
    """A product may be called Total, but then it is whole and has a name of its own."""
    if not row.reason and (row.sku != first or "name" in row.values):
        return False
    parts, totals = tokens(first[:40]), word_set("totals")
    return " ".join(parts) in totals or (bool(row.reason) and " ".join(parts[:1]) in totals)
