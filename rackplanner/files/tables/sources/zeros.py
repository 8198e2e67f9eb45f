"""Numbers that a workbook shows with leading zeros, such as 17 in the format 00000.

The workbook reader gives values without their formats, and an SKU is what people see.
"""

import io
import posixpath
import re
import zipfile
from collections.abc import Callable
from typing import IO, TypeAlias
from xml.parsers import expat

Masks: TypeAlias = dict[tuple[int, int], str]  # by row and column, from 0
_MASK = re.compile(r"[A-Za-z -]*0[0 -]*0")
_REFERENCE = re.compile(r"([A-Z]+)(\d+)")


def masked(number: int, mask: str) -> str:
    digits = str(number).zfill(mask.count("0"))
    extra = len(digits) - mask.count("0")
    parts = iter([digits[: extra + 1], *digits[extra + 1 :]])
    return "".join(next(parts) if sign == "0" else sign for sign in mask)


def _mask(number_format: str) -> str | None:
    plain = re.sub(r'["\\]', "", number_format.split(";")[0])
    return plain if _MASK.fullmatch(plain) else None


def _scan(
    file: IO[bytes],
    start: Callable[[str, dict[str, str]], None],
    text: Callable[[str], None] | None = None,
) -> None:
    parser = expat.ParserCreate()
    parser.StartElementHandler = lambda name, attributes: start(name.rpartition(":")[2], attributes)
    parser.CharacterDataHandler, parser.buffer_text = text, True
    parser.ParseFile(file)


def _elements(archive: zipfile.ZipFile, path: str) -> list[tuple[str, dict[str, str]]]:
    found: list[tuple[str, dict[str, str]]] = []
    if path in archive.namelist():
        _scan(archive.open(path), lambda name, attributes: found.append((name, attributes)))
    return found


def masks_of(data: bytes, sheet: str) -> Masks:
    if not data.startswith(b"PK"):
        return _xls_masks(data, sheet)
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        is_ods = "content.xml" in archive.namelist()
        return _ods_masks(archive, sheet) if is_ods else _xlsx_masks(archive, sheet)


def _xlsx_masks(archive: zipfile.ZipFile, sheet: str) -> Masks:
    styles = _elements(archive, "xl/styles.xml")
    formats = {a["numFmtId"]: _mask(a["formatCode"]) for name, a in styles if name == "numFmt"}
    if not any(formats.values()):
        return {}
    styles = styles[[name for name, _ in styles].index("cellXfs") :]
    cell_styles = [formats.get(a.get("numFmtId", "")) for name, a in styles if name == "xf"]
    by_style = {str(number): mask for number, mask in enumerate(cell_styles) if mask}
    own = next(
        a for n, a in _elements(archive, "xl/workbook.xml") if n == "sheet" and a["name"] == sheet
    )
    link = next(value for key, value in own.items() if key.endswith(":id"))
    target = next(
        a["Target"]
        for _, a in _elements(archive, "xl/_rels/workbook.xml.rels")
        if a.get("Id") == link
    )
    masks: Masks = {}

    def start(name: str, attributes: dict[str, str]) -> None:
        mask = by_style.get(attributes.get("s", "")) if name == "c" else None
        if mask and (place := _REFERENCE.fullmatch(attributes.get("r", ""))):
            column = sum((ord(c) - 64) * 26**n for n, c in enumerate(reversed(place[1])))
            masks[int(place[2]) - 1, column - 1] = mask

    _scan(archive.open(posixpath.join("xl", target).lstrip("/")), start)
    return masks


def _xls_masks(data: bytes, sheet: str) -> Masks:
    import xlrd

    book = xlrd.open_workbook(
        file_contents=data, formatting_info=True, on_demand=True, logfile=io.StringIO()
    )
    by_style = [_mask(book.format_map[xf.format_key].format_str or "") for xf in book.xf_list]
    if not any(by_style):
        return {}
    cells = book.sheet_by_name(sheet)
    places = ((row, column) for row in range(cells.nrows) for column in range(cells.row_len(row)))
    return {place: mask for place in places if (mask := by_style[cells.cell_xf_index(*place)])}


def _ods_masks(archive: zipfile.ZipFile, sheet: str) -> Masks:
    """This format stores the text that is shown beside each value."""
    masks: Masks = {}
    if not re.search(rb"<text:p>0\d", content := archive.read("content.xml")):
        return masks
    inside, is_number, rows, columns = False, False, range(0), range(0)

    def start(name: str, attributes: dict[str, str]) -> None:
        nonlocal inside, is_number, rows, columns
        if name == "table":
            inside, rows = attributes.get("table:name") == sheet, range(0)
        elif name == "table-row":
            count = int(attributes.get("table:number-rows-repeated", 1))
            rows, columns = range(rows.stop, rows.stop + count), range(0)
        elif name in ("table-cell", "covered-table-cell"):
            count = int(attributes.get("table:number-columns-repeated", 1))
            columns = range(columns.stop, columns.stop + count)
            is_number = attributes.get("office:value-type") == "float"

    def text(shown: str) -> None:
        if inside and is_number and re.fullmatch(r"0\d+", shown):
            masks.update({(r, c): "0" * len(shown) for r in rows[:100] for c in columns[:100]})

    _scan(io.BytesIO(content), start, text)
    return masks
