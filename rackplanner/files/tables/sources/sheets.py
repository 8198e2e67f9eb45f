"""A file, or pasted text, as sheets of cells."""

import io
import re
import zipfile
from dataclasses import dataclass
from decimal import Decimal
from typing import Any, TypeAlias

from rackplanner.files.disk import PathLike, read_file
from rackplanner.files.tables.sources.delimited import decode_text, split_text
from rackplanner.files.tables.sources.zeros import masked, masks_of
from rackplanner.model.errors import MAX_TABLE_ROWS, MAX_UNPACKED_BYTES, PlanError

# A workbook's numbers stay numbers, since they can be read in only one way.
Cell: TypeAlias = str | float
_OLD_OFFICE = b"\xd0\xcf\x11\xe0"
_MOST_CELLS = 30_000_000
_TOO_LONG = f"it has too many rows: the limit is {MAX_TABLE_ROWS:,} rows."


@dataclass(frozen=True, eq=False)
class Sheet:
    name: str
    rows: list[list[Any]]
    separator: str = ""
    encoding: str = ""


def text_of(cell: Cell) -> str:
    if isinstance(cell, str):
        return cell.strip()
    return format(Decimal(f"{cell:.15g}"), "f")


def read_sheets(path: PathLike, encoding: str | None = None) -> list[Sheet]:
    data = read_file(path)
    try:
        if data.startswith((b"PK\x03\x04", _OLD_OFFICE)):
            return _workbook(data)
        return text_sheets(*decode_text(data, encoding))
    except PlanError as error:
        raise PlanError(f"{path}: {error}") from None


def text_sheets(text: str, encoding: str = "") -> list[Sheet]:
    if not text.strip():
        raise PlanError("it is empty.")
    if re.match(
        r'\s*(%PDF|<\?xml|<!doctype|<html|<table|\{\s*"|\[\s*\{)', text[:200], re.IGNORECASE
    ):
        raise PlanError("it is not a table that can be read. Save it as .xlsx or .csv first.")
    rows, separator = split_text(text)
    if len(rows) > MAX_TABLE_ROWS + 1:
        raise PlanError(_TOO_LONG)
    return [Sheet("", rows, separator, encoding)]


def _workbook(data: bytes) -> list[Sheet]:
    from python_calamine import CalamineWorkbook, PasswordError, SheetTypeEnum

    try:
        if data.startswith(b"PK"):
            _check_packed(data)
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        names = [s.name for s in book.sheets_metadata if s.typ == SheetTypeEnum.WorkSheet]
        return [Sheet(name, _rows(book.get_sheet_by_name(name), data)) for name in names]
    except (PlanError, KeyboardInterrupt):
        raise
    except PasswordError:
        raise PlanError("the workbook has a password. Save a copy without one.") from None
    except BaseException:  # a damaged file can make the reader's Rust code panic
        raise PlanError("it is damaged or cut short, or is not a workbook.") from None


def _check_packed(data: bytes) -> None:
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
            if rows > MAX_TABLE_ROWS + 1:
                raise PlanError(_TOO_LONG)
            if rows > 2_000 and re.search(rb'<c r="[A-Z]{3}\d+"[^>]*[^/]>', content):
                raise PlanError("a sheet is too wide. Delete the columns that are not needed.")


def _rows(sheet: Any, data: bytes) -> list[list[Any]]:
    height, width = (n + 1 for n in sheet.end or (-1, -1))
    if height > MAX_TABLE_ROWS + 1 or height * width > _MOST_CELLS:
        raise PlanError(_TOO_LONG if height > MAX_TABLE_ROWS else "a sheet has too many cells.")
    rows = [
        [cell if type(cell) in (str, float) else _cell(cell) for cell in row]
        for row in sheet.to_python(skip_empty_area=False)
    ]
    for (row, column), mask in masks_of(data, sheet.name).items() if rows else ():
        cell = rows[row][column] if row < height and column < width else ""
        if isinstance(cell, float) and cell.is_integer() and cell >= 0:
            rows[row][column] = masked(int(cell), mask)
    return rows


def _cell(value: object) -> Cell:
    if isinstance(value, bool):
        return "yes" if value else "no"
    return float(value) if isinstance(value, int) else str(value)
