"""Numbers that a workbook shows with leading zeros, such as 17 in the format 00000.

The workbook reader gives values without their formats, and an SKU is what people see.
"""

import io
import re
import zipfile
from typing import TypeAlias

from rackplanner.files.tables.sources.workbook_xml import (
    elements,
    open_xls,
    place_of,
    scan,
    scan_ods,
    sheet_path,
)

Masks: TypeAlias = dict[tuple[int, int], str]  # by row and column, from 0
_MASK = re.compile(r"[A-Za-z -]*0[0 -]*0")


def masked(number: int, mask: str) -> str:
    digits = str(number).zfill(mask.count("0"))
    extra = len(digits) - mask.count("0")
    parts = iter([digits[: extra + 1], *digits[extra + 1 :]])
    return "".join(next(parts) if sign == "0" else sign for sign in mask)


def _mask(number_format: str) -> str | None:
    plain = re.sub(r'["\\]', "", number_format.split(";")[0])
    return plain if _MASK.fullmatch(plain) else None


def masks_of(data: bytes, sheet: str) -> Masks:
    if not data.startswith(b"PK"):
        return _xls_masks(data, sheet)
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        is_ods = "content.xml" in archive.namelist()
        return _ods_masks(archive, sheet) if is_ods else _xlsx_masks(archive, sheet)


def _xlsx_masks(archive: zipfile.ZipFile, sheet: str) -> Masks:
    styles = elements(archive, "xl/styles.xml")
    formats = {a["numFmtId"]: _mask(a["formatCode"]) for name, a in styles if name == "numFmt"}
    if not any(formats.values()):
        return {}
    styles = styles[[name for name, _ in styles].index("cellXfs") :]
    cell_styles = [formats.get(a.get("numFmtId", "")) for name, a in styles if name == "xf"]
    by_style = {str(number): mask for number, mask in enumerate(cell_styles) if mask}
    masks: Masks = {}

    def start(name: str, attributes: dict[str, str]) -> None:
        mask = by_style.get(attributes.get("s", "")) if name == "c" else None
        if mask and (place := place_of(attributes.get("r", ""))):
            masks[place] = mask

    scan(archive.open(sheet_path(archive, sheet)), start)
    return masks


def _xls_masks(data: bytes, sheet: str) -> Masks:
    book = open_xls(data)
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

    def text(shown: str, cell: dict[str, str], rows: range, columns: range) -> None:
        if cell.get("office:value-type") == "float" and re.fullmatch(r"0\d+", shown):
            masks.update({(r, c): "0" * len(shown) for r in rows[:100] for c in columns[:100]})

    scan_ods(content, sheet, None, text)
    return masks
