"""Numbers that a workbook shows with leading zeros, such as 17 in the format 00000.

The workbook reader gives values without their formats, and an SKU is what people see.
"""

import re
import zipfile
from typing import TypeAlias

from rackplanner.files.tables.sources.workbook_xml import elements, place_of, scan

Masks: TypeAlias = dict[tuple[int, int], str]  # by row and column, from 0
_MASK = re.compile(r"[A-Za-z -]*0[0 -]*0")


def masked(number: int, mask: str) -> str:
    digits = str(number).zfill(mask.count("0"))
    extra = len(digits) - mask.count("0")
    parts = iter([digits[: extra + 1], *digits[extra + 1 :]])
    return "".join(next(parts) if sign == "0" else sign for sign in mask)


def mask_of(number_format: str) -> str | None:
    plain = re.sub(r'["\\]', "", number_format.split(";")[0])
    return plain if _MASK.fullmatch(plain) else None


def xlsx_masks(archive: zipfile.ZipFile, path: str) -> Masks:
    styles = elements(archive, "xl/styles.xml")
    formats = {a["numFmtId"]: mask_of(a["formatCode"]) for name, a in styles if name == "numFmt"}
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

    scan(archive.open(path), start)
    return masks
