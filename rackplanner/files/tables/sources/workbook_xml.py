"""Looks into a workbook's XML for what the fast reader leaves out."""

import posixpath
import re
import zipfile
from collections.abc import Callable
from typing import IO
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


def sheet_names(archive: zipfile.ZipFile) -> dict[str, str]:
    """The names of an .xlsx's sheets, by their paths in the archive."""
    links = elements(archive, "xl/_rels/workbook.xml.rels")
    targets = {link.get("Id"): link.get("Target", "") for _, link in links}
    return {
        posixpath.join("xl", targets[value]).lstrip("/"): attributes["name"]
        for name, attributes in elements(archive, "xl/workbook.xml")
        for key, value in attributes.items()
        if name == "sheet" and key.endswith(":id") and value in targets
    }


def place_of(reference: str) -> tuple[int, int] | None:
    """B3 is row 2 and column 1, counting from 0."""
    if not (parts := _REFERENCE.fullmatch(reference)):
        return None
    column = sum((ord(letter) - 64) * 26**n for n, letter in enumerate(reversed(parts[1])))
    return int(parts[2]) - 1, column - 1
