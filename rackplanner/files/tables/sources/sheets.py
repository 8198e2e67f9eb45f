"""A file, or pasted text, as sheets of cells."""

import io
import re
import zipfile
from collections.abc import Collection
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import Any, TypeAlias

from rackplanner.files.disk import PathLike, read_file
from rackplanner.files.tables.sources.delimited import decode_text, split_text
from rackplanner.files.tables.sources.unseen import Unseen, unseen_in
from rackplanner.files.tables.sources.zeros import masked, masks_of
from rackplanner.model.errors import MAX_TABLE_ROWS, MAX_UNPACKED_BYTES, PlanError

# A workbook's numbers stay numbers, since they can be read in only one way.
Cell: TypeAlias = str | float
_OLD_OFFICE = b"\xd0\xcf\x11\xe0"
_MOST_CELLS = 30_000_000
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
        if data.startswith(b"PK"):
            _check_packed(data, most_rows)
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        sheets = (own for own in book.sheets_metadata if own.typ == SheetTypeEnum.WorkSheet)
        return [
            replace(
                _sheet(book.get_sheet_by_name(own.name), data, most_rows),
                is_hidden=own.visible != SheetVisibleEnum.Visible,
            )
            for own in sheets
        ]
    except (PlanError, KeyboardInterrupt):
        raise
    except PasswordError:
        raise PlanError("the workbook has a password. Save a copy without one.") from None
    except BaseException:  # a damaged file can make the reader's Rust code panic
        raise PlanError("it is damaged or cut short, or is not a workbook.") from None


def _check_packed(data: bytes, most_rows: int) -> None:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if sum(member.file_size for member in archive.infolist()) > MAX_UNPACKED_BYTES:
            limit = MAX_UNPACKED_BYTES >> 20
            raise PlanError(f"the workbook is too large: the limit is {limit} MB unpacked.")
        # The reader sets memory aside for every cell up to the farthest one.
        for name in (name for name in archive.namelist() if name.startswith("xl/worksheets/")):
            content = archive.read(name)
            end = content.rfind(b"</v>") if b"</is>" not in content else len(content)
            start = content.rfind(b"<row ", 0, max(end, 0))
            last = re.match(rb'<row [^>]*?\br="(\d+)"', content[start : start + 200])
            rows = int(last[1]) if last else 0
            if rows > most_rows + 1:
                raise too_long(most_rows)
            if rows > 2_000 and re.search(rb'<c r="[A-Z]{3}\d+"[^>]*[^/]>', content):
                raise PlanError("a sheet is too wide. Delete the columns that are not needed.")


def _sheet(sheet: Any, data: bytes, most_rows: int) -> Sheet:
    height, width = (n + 1 for n in sheet.end or (-1, -1))
    if height > most_rows + 1:
        raise too_long(most_rows)
    if height * width > _MOST_CELLS:
        raise PlanError("a sheet has too many cells.")
    rows = [
        [cell if type(cell) in (str, float) else _cell(cell) for cell in row]
        for row in sheet.to_python(skip_empty_area=False)
    ]
    for (row, column), mask in masks_of(data, sheet.name).items() if rows else ():
        cell = rows[row][column] if row < height and column < width else ""
        if isinstance(cell, float) and cell.is_integer() and cell >= 0:
            rows[row][column] = masked(int(cell), mask)
    unseen = unseen_in(data, sheet.name) if rows else Unseen()
    for (row, column), error in unseen.errors.items():
        if row < height and column < width:
            rows[row][column] = error
    # A cell that is merged downwards belongs to each of its rows.
    for (top, column), (bottom, _) in sheet.merged_cell_ranges or ():
        for own in rows[top + 1 : bottom + 1] if column < width else ():
            own[column] = rows[top][column]
    return Sheet(sheet.name, rows, hidden_rows=unseen.hidden_rows)


def _cell(value: object) -> Cell:
    if isinstance(value, bool):
        return TrueOrFalse("yes" if value else "no")
    return float(value) if isinstance(value, int) else DateCell(value)
