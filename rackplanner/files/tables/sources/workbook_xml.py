"""Looks into a workbook's XML for what the fast reader leaves out."""

import io
import posixpath
import re
import zipfile
from collections.abc import Callable
from typing import IO, Any
from xml.parsers import expat

_REFERENCE = re.compile(r"([A-Z]+)(\d+)")


def scan(
    file: IO[bytes],
    start: Callable[[str, dict[str, str]], None],
    text: Callable[[str], None] | None = None,
) -> None:
    parser = expat.ParserCreate()
    parser.StartElementHandler = lambda name, attributes: start(name.rpartition(":")[2], attributes)
    parser.CharacterDataHandler, parser.buffer_text = text, True
    parser.ParseFile(file)


def elements(archive: zipfile.ZipFile, path: str) -> list[tuple[str, dict[str, str]]]:
    found: list[tuple[str, dict[str, str]]] = []
    if path in archive.namelist():
        scan(archive.open(path), lambda name, attributes: found.append((name, attributes)))
    return found


def sheet_path(archive: zipfile.ZipFile, sheet: str) -> str:
    own = next(
        a for n, a in elements(archive, "xl/workbook.xml") if n == "sheet" and a["name"] == sheet
    )
    link = next(value for key, value in own.items() if key.endswith(":id"))
    target = next(
        a["Target"]
        for _, a in elements(archive, "xl/_rels/workbook.xml.rels")
        if a.get("Id") == link
    )
    return posixpath.join("xl", target).lstrip("/")


def place_of(reference: str) -> tuple[int, int] | None:
    """B3 is row 2 and column 1, counting from 0."""
    if not (parts := _REFERENCE.fullmatch(reference)):
        return None
    column = sum((ord(letter) - 64) * 26**n for n, letter in enumerate(reversed(parts[1])))
    return int(parts[2]) - 1, column - 1


_OdsCall = Callable[[str, dict[str, str], range, range], None]


def scan_ods(content: bytes, sheet: str, element: _OdsCall | None, text: _OdsCall) -> None:
    """Each call gets a name or text, the element's or cell's attributes, and where it stands."""
    inside, rows, columns = False, range(0), range(0)
    cell: dict[str, str] = {}

    def start(name: str, attributes: dict[str, str]) -> None:
        nonlocal inside, cell, rows, columns
        if name == "table":
            inside, rows = attributes.get("table:name") == sheet, range(0)
        elif name == "table-row":
            count = int(attributes.get("table:number-rows-repeated", 1))
            rows, columns = range(rows.stop, rows.stop + count), range(0)
        elif name in ("table-cell", "covered-table-cell"):
            count = int(attributes.get("table:number-columns-repeated", 1))
            cell, columns = attributes, range(columns.stop, columns.stop + count)
        if inside and element:
            element(name, attributes, rows, columns)

    def shown(words: str) -> None:
        if inside and rows and columns and words.strip():
            text(words, cell, rows, columns)

    scan(io.BytesIO(content), start, shown)


def open_xls(data: bytes) -> Any:
    import xlrd

    return xlrd.open_workbook(
        file_contents=data, formatting_info=True, on_demand=True, logfile=io.StringIO()
    )
