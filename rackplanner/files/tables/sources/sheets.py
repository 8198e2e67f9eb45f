"""A file, or pasted text, as sheets of cells."""

import io
import re
from collections.abc import Collection
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import Any, TypeAlias

from rackplanner.files.disk import PathLike, read_file
from rackplanner.files.tables.sources.delimited import decode_text, split_text
from rackplanner.files.tables.sources.unseen import Unseen, unseen_in
from rackplanner.files.tables.sources.zeros import masked
from rackplanner.model.errors import MAX_TABLE_ROWS, PlanError

# A workbook's numbers stay numbers, since they can be read in only one way.
Cell: TypeAlias = str | float
_OLD_OFFICE = b"\xd0\xcf\x11\xe0"
_MOST_CELLS = 30_000_000
_MOST_EMPTY_CELLS, _EMPTY_FOR_EACH_FILLED = 1_500_000, 20
_ROW_AS_CELLS = 3  # what a row's list takes in memory
_CELL_BYTES, _VALUE_BYTES = 120, 60  # .ods takes the most: 105 bytes a cell
WORKBOOK_MARKS = (b"PK\x03\x04", _OLD_OFFICE)


class TrueOrFalse(str):
    """A workbook's TRUE or FALSE, as yes or no."""


class DateCell(str):
    """A workbook's date or time, in ISO's form."""


def too_long(most_rows: int) -> PlanError:
    return PlanError(f"it has too many rows: the limit is {most_rows:,} rows.")


@dataclass(frozen=True, eq=False)
class Sheet:
    name: str
    rows: list[list[Any]]
    separator: str = ""
    encoding: str = ""
    is_hidden: bool = False
    hidden_rows: Collection[int] = ()  # from 0


def text_of(cell: Cell) -> str:
    if isinstance(cell, str):
        return cell.strip()
    return format(Decimal(f"{cell:.15g}"), "f")


def read_sheets(path: PathLike, encoding: str | None = None) -> list[Sheet]:
    data = read_file(path)
    try:
        if data.startswith(WORKBOOK_MARKS):
            return workbook_sheets(data)
        return text_sheets(*decode_text(data, encoding))
    except PlanError as error:
        raise PlanError(f"{path}: {error}") from None


def text_sheets(text: str, encoding: str = "") -> list[Sheet]:
    if not text.strip():
        raise PlanError("it is empty.")
    check_is_table(text)
    rows, separator = split_text(text)
    if len(rows) > MAX_TABLE_ROWS + 1:
        raise too_long(MAX_TABLE_ROWS)
    return [Sheet("", rows, separator, encoding)]


def check_is_table(text: str) -> None:
    if re.match(
        r'\s*(%PDF|<\?xml|<!doctype|<html|<table|\{\s*"|\[\s*\{)', text[:200], re.IGNORECASE
    ):
        raise PlanError("it is not a table that can be read. Save it as .xlsx or .csv first.")


def workbook_sheets(data: bytes, most_rows: int = MAX_TABLE_ROWS) -> list[Sheet]:
    from python_calamine import CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

    try:
        unseen = unseen_in(data)
        _check_size(unseen, most_rows)
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        return [
            replace(
                _sheet(book.get_sheet_by_name(tab.name), unseen.get(tab.name, Unseen())),
                is_hidden=tab.visible != SheetVisibleEnum.Visible,
            )
            for tab in book.sheets_metadata
            if tab.typ == SheetTypeEnum.WorkSheet
        ]
    except (PlanError, KeyboardInterrupt):
        raise
    except MemoryError:
        raise PlanError("there is not enough free memory to read it.") from None
    except PasswordError:
        raise PlanError("the workbook has a password. Save a copy without one.") from None
    except BaseException:  # a damaged file can make the reader's Rust code panic
        raise PlanError("it is damaged or cut short, or is not a workbook.") from None


def _check_size(sheets: dict[str, Unseen], most_rows: int) -> None:
    """python-calamine takes memory for every cell up to the farthest, however empty."""
    cells = {name: sheet.height * (sheet.width + _ROW_AS_CELLS) for name, sheet in sheets.items()}
    total, filled = sum(cells.values()), sum(sheet.filled for sheet in sheets.values())
    if total > _MOST_EMPTY_CELLS + _EMPTY_FOR_EACH_FILLED * filled:
        from xlsxwriter.utility import xl_col_to_name

        name = max(cells, key=cells.__getitem__)
        raise PlanError(
            f'the sheet "{name}" is nearly empty, yet reaches row {sheets[name].height:,} and '
            f"column {xl_col_to_name(sheets[name].width - 1)}. Delete the stray cells out there, "
            "or copy the table to a new workbook."
        )
    if any(sheet.height > most_rows + 1 for sheet in sheets.values()):
        raise too_long(most_rows)
    if any(sheet.height * sheet.width > _MOST_CELLS for sheet in sheets.values()):
        raise PlanError(f"a sheet has too many cells: the limit is {_MOST_CELLS:,}.")
    # Where Python raises MemoryError, Rust ends the program. So Python asks for the memory first.
    bytes(total * _CELL_BYTES + filled * _VALUE_BYTES)


def _sheet(sheet: Any, unseen: Unseen) -> Sheet:
    height, width = (n + 1 for n in sheet.end or (-1, -1))
    rows = [
        [cell if type(cell) in (str, float) else _cell(cell) for cell in row]
        for row in sheet.to_python(skip_empty_area=False)
    ]
    for (row, column), mask in unseen.masks.items():
        cell = rows[row][column] if row < height and column < width else ""
        if isinstance(cell, float) and cell.is_integer() and cell >= 0:
            rows[row][column] = masked(int(cell), mask)
    for (row, column), error in unseen.errors.items():
        if row < height and column < width:
            rows[row][column] = error
    # A cell that is merged downwards belongs to each of its rows.
    for (top, column), (bottom, _) in sheet.merged_cell_ranges or unseen.merged:
        for below in rows[top + 1 : bottom + 1] if column < width else ():
            below[column] = rows[top][column]
    return Sheet(sheet.name, rows, hidden_rows=unseen.hidden_rows)


def _cell(value: object) -> Cell:
    if isinstance(value, bool):
        return TrueOrFalse("yes" if value else "no")
    return float(value) if isinstance(value, int) else DateCell(value)
