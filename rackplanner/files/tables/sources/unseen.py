"""A sheet's hidden rows and error cells, of which the workbook reader says nothing."""

import io
import re
import zipfile
from dataclasses import dataclass, field

from rackplanner.files.tables.sources.workbook_xml import (
    open_xls,
    place_of,
    scan,
    scan_ods,
    sheet_path,
)
from rackplanner.model.errors import MAX_TABLE_ROWS


@dataclass
class Unseen:
    """Rows and columns count from 0."""

    hidden_rows: set[int] = field(default_factory=set)
    errors: dict[tuple[int, int], str] = field(default_factory=dict)


def unseen_in(data: bytes, sheet: str) -> Unseen:
    if not data.startswith(b"PK"):
        return _in_xls(data, sheet)
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        names = archive.namelist()
        if "content.xml" in names:
            return _in_ods(archive.read("content.xml"), sheet)
        is_xml = "xl/workbook.xml" in names
        return _in_xlsx(archive.read(sheet_path(archive, sheet))) if is_xml else Unseen()


def _in_xlsx(content: bytes) -> Unseen:
    found = Unseen()
    error: tuple[int, int] | None = None
    is_value = False

    def start(name: str, attributes: dict[str, str]) -> None:
        nonlocal error, is_value
        is_value = name == "v"
        if name == "row" and attributes.get("hidden") in ("1", "true") and "r" in attributes:
            found.hidden_rows.add(int(attributes["r"]) - 1)
        elif name == "c":
            error = place_of(attributes.get("r", "")) if attributes.get("t") == "e" else None

    def text(shown: str) -> None:
        if error and is_value and shown.strip():
            found.errors[error] = shown

    if re.search(rb"""hidden=["'][1t]| t=["']e["']""", content):
        scan(io.BytesIO(content), start, text)
    return found


def _in_xls(data: bytes, sheet: str) -> Unseen:
    import xlrd

    cells = open_xls(data).sheet_by_name(sheet)
    errors = {
        (row, column): xlrd.error_text_from_code.get(cells.cell_value(row, column), "#VALUE!")
        for row in range(cells.nrows)
        for column, kind in enumerate(cells.row_types(row))
        if kind == xlrd.XL_CELL_ERROR
    }
    return Unseen({row for row, own in cells.rowinfo_map.items() if own.hidden}, errors)


def _in_ods(content: bytes, sheet: str) -> Unseen:
    found = Unseen()

    def start(name: str, attributes: dict[str, str], rows: range, columns: range) -> None:
        if name == "table-row" and attributes.get("table:visibility", "visible") != "visible":
            found.hidden_rows.update(rows[:MAX_TABLE_ROWS])

    def text(shown: str, attributes: dict[str, str], rows: range, columns: range) -> None:
        if attributes.get("calcext:value-type") == "error":
            found.errors[rows[0], columns[0]] = shown if shown.startswith("#") else "#VALUE!"

    if re.search(rb'table:visibility=|value-type="error"', content):
        scan_ods(content, sheet, start, text)
    return found
