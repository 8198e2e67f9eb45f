"""A file, or pasted text, as sheets of cells."""

import io
import re
from collections.abc import Collection
from dataclasses import dataclass
from decimal import Decimal
from typing import Any, TypeAlias
from zipfile import ZipFile

from rackplanner.files.disk import PathLike, read_file, refusal_of
from rackplanner.files.tables.sources.delimited import check_quotes, decode_text, split_text
from rackplanner.files.tables.sources.unseen.extras import PasswordError, Unseen
from rackplanner.files.tables.sources.unseen.zipped import ods_without, unseen_in_zip
from rackplanner.files.tables.sources.zeros import padded
from rackplanner.language import _, ngettext
from rackplanner.model.errors import MAX_TABLE_ROWS, MAX_UNPACKED_BYTES, PlanError
from rackplanner.model.places.pattern import letters_of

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
    words = ngettext(
        "The table has too many rows: the limit is {n:,} row.",
        "The table has too many rows: the limit is {n:,} rows.",
        most_rows,
    )
    return PlanError(words.format(n=most_rows))


@dataclass(frozen=True, eq=False)
class Sheet:
    name: str
    rows: list[list[Any]]
    separator: str = ""
    encoding: str = ""
    is_hidden: bool = False
    hidden_rows: Collection[int] = ()  # from 0
    refusal: str = ""  # why it was too large to read, if it was


def text_of(cell: Cell) -> str:
    if isinstance(cell, str):
        return cell.strip()
    return format(Decimal(f"{cell:.15g}"), "f")  # untranslated: the same in every language


def read_sheets(path: PathLike, encoding: str | None = None) -> list[Sheet]:
    data = read_file(path)
    try:
        if data.startswith(WORKBOOK_MARKS):
            return workbook_sheets(data)
        return text_sheets(*decode_text(data, encoding))
    except PlanError as error:
        raise refusal_of(path, error) from None


def text_sheets(text: str, encoding: str = "") -> list[Sheet]:
    check_is_table(text)
    rows, _start, separator = split_text(text, MAX_TABLE_ROWS + 2)
    if '"' in text:
        check_quotes(rows, separator)
    if len(rows) > MAX_TABLE_ROWS + 1:
        raise too_long(MAX_TABLE_ROWS)
    return [Sheet("", rows, separator, encoding)]


def check_is_table(text: str) -> None:
    if not text.strip():
        raise PlanError(_("The table is empty."))
    if re.match(
        r'\s*(%PDF|<\?xml|<!doctype|<html|<table|\{\s*"|\[\s*\{)', text[:200], re.IGNORECASE
    ):
        raise PlanError(_("This is not a table that can be read. Save it as .xlsx or .csv first."))


def workbook_sheets(data: bytes, most_rows: int = MAX_TABLE_ROWS) -> list[Sheet]:
    """Every sheet. One that is too large has a `refusal` in place of its rows."""
    try:
        return _workbook_sheets(data, most_rows)
    except (PlanError, KeyboardInterrupt):
        raise
    except MemoryError:
        raise PlanError(_("There is not enough free memory to read the workbook.")) from None
    except PasswordError:
        raise PlanError(_("The workbook has a password. Save a copy without one.")) from None
    except BaseException:  # a damaged file can make the reader's Rust code panic
        raise PlanError(_("The file is damaged or cut short, or is not a workbook.")) from None


def _workbook_sheets(data: bytes, most_rows: int) -> list[Sheet]:
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    from rackplanner.files.tables.sources.unseen.xls import unseen_in_xls

    is_xls = data.startswith(_OLD_OFFICE)
    unseen = unseen_in_xls(data) if is_xls else unseen_in_zip(data)
    refusals = _refusals(unseen, most_rows)
    # python-calamine reads all of an .xls or .ods at once, and an .xls cannot be cut down.
    held = [own for name, own in unseen.items() if is_xls or name not in refusals]
    cells = sum(map(_cells_held, held))
    has_other = any(own.filled for name, own in unseen.items() if name not in refusals)
    if refusals and (not has_other or (is_xls and cells > _MOST_CELLS)):
        raise PlanError(next(iter(refusals.values())))
    if refusals and not is_xls and "content.xml" in ZipFile(io.BytesIO(data)).namelist():
        data = ods_without(data, unseen, refusals)
    # Where Python raises MemoryError, Rust ends the program. So Python asks for the memory first.
    bytes(cells * _CELL_BYTES + sum(own.filled for own in held) * _VALUE_BYTES)
    book, sheets = CalamineWorkbook.from_filelike(io.BytesIO(data)), []
    if unmatched := refusals.keys() - book.sheet_names:  # it might be any of them
        raise PlanError(refusals[min(unmatched)])
    for tab in book.sheets_metadata:
        if tab.typ == SheetTypeEnum.WorkSheet:
            own, refusal = unseen.get(tab.name, Unseen()), refusals.get(tab.name, "")
            rows = [] if refusal else _rows(book.get_sheet_by_name(tab.name), own)
            is_hidden = tab.visible != SheetVisibleEnum.Visible
            sheets.append(Sheet(tab.name, rows, "", "", is_hidden, own.hidden_rows, refusal))
    return sheets


def _cells_held(sheet: Unseen) -> int:
    """How many cells python-calamine takes memory for: all up to the farthest, however empty."""
    return sheet.height * (sheet.width + _ROW_AS_CELLS)


def _refusals(sheets: dict[str, Unseen], most_rows: int) -> dict[str, str]:
    """Why each sheet that is too large is so. The smaller ones get the room for empty cells."""
    refusals, room = {}, _MOST_EMPTY_CELLS
    for name in sorted(sheets, key=lambda name: _cells_held(sheets[name])):
        sheet = sheets[name]
        empty = _cells_held(sheet) - _EMPTY_FOR_EACH_FILLED * sheet.filled
        if sheet.is_too_large:
            refusals[name] = _(
                'The sheet "{name}" is too large: the limit is {limit} MB unpacked.'
            ).format(name=name, limit=MAX_UNPACKED_BYTES >> 20)
        elif empty > room:
            refusals[name] = _(
                'The sheet "{name}" is nearly empty, yet reaches row {row:,} and column {column}. '
                "Delete the stray cells out there, or copy the table to a new workbook."
            ).format(name=name, row=sheet.height, column=letters_of(sheet.width))
        elif sheet.height > most_rows + 1 or sheet.height * sheet.width > _MOST_CELLS:
            refusals[name] = _(
                'The sheet "{name}" is too large: the limit is {rows:,} rows and {cells:,} cells.'
            ).format(name=name, rows=most_rows, cells=_MOST_CELLS)
        else:
            room -= empty
    return refusals


def _rows(sheet: Any, unseen: Unseen) -> list[list[Any]]:
    """The cells of one of python-calamine's sheets, with what it leaves out put back."""
    height, width = (n + 1 for n in sheet.end or (-1, -1))
    rows = [
        [cell if type(cell) in (str, float) else _cell(cell) for cell in row]
        for row in sheet.to_python(skip_empty_area=False)
    ]
    for (row, column), number_format in unseen.padding_formats.items():
        cell = rows[row][column] if row < height and column < width else ""
        if isinstance(cell, float) and cell.is_integer() and cell >= 0:
            rows[row][column] = padded(int(cell), number_format) or cell
    for down, across, text in unseen.texts:
        for cells in rows[down.start : down.stop]:
            for column in range(across.start, min(across.stop, width)):
                cells[column] = text
    # A cell that is merged downwards belongs to each of its rows.
    for (top, column), (bottom, _right) in sheet.merged_cell_ranges or unseen.merged:
        for below in rows[top + 1 : bottom + 1] if column < width else ():
            below[column] = rows[top][column]
    return rows


def _cell(value: object) -> Cell:
    if isinstance(value, bool):
        return TrueOrFalse("yes" if value else "no")
    return float(value) if isinstance(value, int) else DateCell(value)
