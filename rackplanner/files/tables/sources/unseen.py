"""What python-calamine leaves out of a workbook, and each sheet's size before it is read."""

import io
import re
import zipfile
from collections import defaultdict
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import PurePosixPath

from rackplanner.files.tables.sources.workbook_xml import place_of, scan, sheet_names
from rackplanner.files.tables.sources.zeros import Masks, mask_of, xlsx_masks
from rackplanner.model.errors import MAX_TABLE_ROWS, MAX_UNPACKED_BYTES, PlanError

_XLSX_ROW = re.compile(rb"<(?:\w+:)?row\b")
_XLSX_ROW_NUMBER = re.compile(rb"""[^>]*?\sr=["'](\d+)""")
_XLSX_LAST_CELL = re.compile(rb"""(?s:.*)[<:]c\s[^>]*?\br=["'](\w+)""")
_XLSB_TYPE_AND_SIZE = re.compile(rb"([\x80-\xff]?[\0-\x7f])([\x80-\xff]{0,3}[\0-\x7f])")


@dataclass
class Unseen:
    """One sheet's extras. Rows and columns count from 0."""

    hidden_rows: set[int] = field(default_factory=set)
    errors: dict[tuple[int, int], str] = field(default_factory=dict)
    masks: Masks = field(default_factory=dict)
    merged: list[tuple[tuple[int, int], tuple[int, int]]] = field(default_factory=list)
    height: int = 0
    width: int = 0
    filled: int = 0  # cells

    def reach(self, row: int, column: int, filled: int = 1) -> None:
        self.height, self.width = max(self.height, row + 1), max(self.width, column + 1)
        self.filled += filled


def unseen_in(data: bytes) -> dict[str, Unseen]:
    """The extras of every sheet, by its name."""
    if not data.startswith(b"PK"):
        return _in_xls(data)
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if sum(member.file_size for member in archive.infolist()) > MAX_UNPACKED_BYTES:
            limit = MAX_UNPACKED_BYTES >> 20
            raise PlanError(f"the workbook is too large: the limit is {limit} MB unpacked.")
        if "content.xml" in archive.namelist():
            return _in_ods(archive)
        names = sheet_names(archive)
        return {
            names.get(path, PurePosixPath(path).stem): (
                _in_xlsb(archive.read(path)) if path.endswith(".bin") else _in_xlsx(archive, path)
            )
            for path in archive.namelist()
            if path in names or re.search(r"worksheets/\w+\.(xml|bin)$", path)
        }


def _in_xlsx(archive: zipfile.ZipFile, path: str) -> Unseen:
    found, content = Unseen(masks=xlsx_masks(archive, path)), archive.read(path)
    error: tuple[int, int] | None = None
    is_value, row = False, -1
    # Only each row's last value is looked at, since parsing every cell takes seconds.
    for xml in _XLSX_ROW.split(content)[1:]:
        row = int(number[1]) - 1 if (number := _XLSX_ROW_NUMBER.match(xml)) else row + 1
        if (end := max(xml.rfind(b"v>"), xml.rfind(b"is>"))) > 0:
            last = _XLSX_LAST_CELL.match(xml, 0, end)
            place = place_of(last[1].decode()) if last else None
            place = place or (row, len(re.findall(rb"<(?:\w+:)?c\b", xml[:end])) - 1)
            found.reach(*place, filled=xml.count(b"/c>") + xml.count(b":c>"))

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


def _in_xlsb(content: bytes) -> Unseen:
    """A record of type 0 starts with its row, and one of types 2 to 11 with its value's column."""
    found, row, at = Unseen(), 0, 0
    while head := _XLSB_TYPE_AND_SIZE.match(content, at):
        number = int.from_bytes(content[head.end() : head.end() + 4], "little")
        if head[1][0] == 0:
            row = number
        elif 2 <= head[1][0] <= 11:
            found.reach(row, number)
        at = head.end() + sum((byte & 127) << 7 * n for n, byte in enumerate(head[2]))
    return found


def _in_xls(data: bytes) -> dict[str, Unseen]:
    import xlrd

    sheets: dict[str, Unseen] = {}
    with suppress(xlrd.XLRDError):  # python-calamine tells a password from damage
        book = xlrd.open_workbook(
            file_contents=data, formatting_info=True, ragged_rows=True, logfile=io.StringIO()
        )
        masks = [mask_of(book.format_map[xf.format_key].format_str or "") for xf in book.xf_list]
        for cells in book.sheets():
            hidden = {row for row, info in cells.rowinfo_map.items() if info.hidden}
            found = sheets[cells.name] = Unseen(hidden)
            for place in ((r, c) for r in range(cells.nrows) for c in range(cells.row_len(r))):
                if (kind := cells.cell_type(*place)) in (xlrd.XL_CELL_EMPTY, xlrd.XL_CELL_BLANK):
                    continue
                found.reach(*place)
                if kind == xlrd.XL_CELL_ERROR:
                    code = cells.cell_value(*place)
                    found.errors[place] = xlrd.error_text_from_code.get(code, "#VALUE!")
                elif any(masks) and (mask := masks[cells.cell_xf_index(*place)]):
                    found.masks[place] = mask
    return sheets


def _in_ods(archive: zipfile.ZipFile) -> dict[str, Unseen]:
    """An element of this format can stand for many rows or columns, and has its text as shown."""
    sheets: dict[str, Unseen] = defaultdict(Unseen)
    found, rows, columns = Unseen(), range(0), range(0)
    cell: dict[str, str] = {}

    def start(name: str, attributes: dict[str, str]) -> None:
        nonlocal found, cell, rows, columns
        if name == "table":
            found, rows, cell = sheets[attributes.get("table:name", "")], range(0), {}
        elif name == "table-row":
            count = int(attributes.get("table:number-rows-repeated", 1))
            rows, columns = range(rows.stop, rows.stop + count), range(0)
            if attributes.get("table:visibility", "visible") != "visible":
                found.hidden_rows.update(rows[:MAX_TABLE_ROWS])
        elif name in ("table-cell", "covered-table-cell"):
            count = int(attributes.get("table:number-columns-repeated", 1))
            cell, columns = attributes, range(columns.stop, columns.stop + count)
            if "office:value-type" in cell or "office:value" in cell or "table:formula" in cell:
                found.reach(rows[-1], columns[-1])
            if (span := int(cell.get("table:number-rows-spanned", 1))) > 1:
                found.merged += [((rows[0], c), (rows[0] + span - 1, c)) for c in columns]

    def text(shown: str) -> None:
        if cell.get("calcext:value-type") == "error" and shown.strip():
            found.errors[rows[0], columns[0]] = shown if shown.startswith("#") else "#VALUE!"
        elif cell.get("office:value-type") == "float" and re.fullmatch(r"0\d+", shown):
            found.masks |= {(r, c): "0" * len(shown) for r in rows[:100] for c in columns[:100]}

    scan(archive.open("content.xml"), start, text)
    return sheets
