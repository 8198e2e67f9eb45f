"""The extras of an .xlsx, .xlsb or .ods."""

import io
import posixpath
import re
from collections import defaultdict
from collections.abc import Callable, Collection, Iterator
from html import escape
from typing import IO
from xml.parsers import expat
from zipfile import ZipFile

from rackplanner.files.tables.sources.unseen.extras import PasswordError, Place, Unseen
from rackplanner.files.tables.sources.zeros import pads
from rackplanner.language import _
from rackplanner.model.errors import MAX_TABLE_ROWS, MAX_UNPACKED_BYTES, PlanError

_REFERENCE = re.compile(r"([A-Z]+)(\d+)")
_XLSX_ROW = re.compile(rb"<(?:\w+:)?row\b")
_XLSX_ROW_NUMBER = re.compile(rb"""[^>]*?\sr=["'](\d+)""")
_XLSX_LAST_CELL = re.compile(rb"""(?s:.*)[<:]c\s[^>]*?\br=["'](\w+)""")
_XLSB_TYPE_AND_SIZE = re.compile(rb"([\x80-\xff]?[\0-\x7f])([\x80-\xff]{0,3}[\0-\x7f])")
_XLSB_ROW, _XLSB_VALUES, _XLSB_SHEET = 0, range(2, 12), 156  # types of record


def unseen_in_zip(data: bytes) -> dict[str, Unseen]:
    archive = ZipFile(io.BytesIO(data))
    sizes = {member.filename: member.file_size for member in archive.infolist()}
    paths = [path for path in sizes if re.search(r"worksheets/[^/]+\.(xml|bin)$", path)]
    room = MAX_UNPACKED_BYTES - sum(size for path, size in sizes.items() if path not in paths)
    if room < 0:
        message = _("The workbook is too large: the limit is {limit} MB unpacked.")
        raise PlanError(message.format(limit=MAX_UNPACKED_BYTES >> 20))
    if any(name == "encryption-data" for name, _own in _elements(archive, "META-INF/manifest.xml")):
        raise PasswordError
    if "content.xml" in sizes:
        return _in_ods(archive)
    names, styles, sheets = _sheet_names(archive), _padding_styles(archive), {}
    for path in sorted(sizes.keys() & {*paths, *names}, key=lambda path: (sizes[path], path)):
        room -= sizes[path] if path in paths else 0
        if room < 0:
            found = Unseen(is_too_large=True)
        elif path.endswith(".bin"):
            found = _in_xlsb(archive.read(path))
        else:
            found = _in_xlsx(archive.read(path), styles)
        sheets[names.get(path, path)] = found
    return sheets


def _scan(
    file: IO[bytes],
    start: Callable[[str, dict[str, str]], None],
    text: Callable[[str], None] | None = None,
) -> None:
    parser = expat.ParserCreate()
    parser.StartElementHandler = lambda name, attributes: start(name.rpartition(":")[2], attributes)
    parser.CharacterDataHandler, parser.buffer_text = text, True
    parser.ParseFile(file)


def _elements(archive: ZipFile, path: str) -> list[tuple[str, dict[str, str]]]:
    found: list[tuple[str, dict[str, str]]] = []
    if path in archive.namelist():
        _scan(archive.open(path), lambda name, attributes: found.append((name, attributes)))
    return found


def _sheet_names(archive: ZipFile) -> dict[str, str]:
    """The names of an .xlsx's or .xlsb's sheets, by their paths in the archive."""
    names = {
        value: attributes["name"]
        for name, attributes in _elements(archive, "xl/workbook.xml")
        for key, value in attributes.items()
        if name == "sheet" and key.endswith(":id")
    }
    is_binary = "xl/workbook.bin" in archive.namelist()
    for kind, body in _xlsb_records(archive.read("xl/workbook.bin") if is_binary else b""):
        if kind == _XLSB_SHEET:  # it ends in two texts, each after four bytes of its length
            end = 12 + 2 * int.from_bytes(body[8:12], "little")
            names[body[12:end].decode("utf-16-le")] = body[end + 4 :].decode("utf-16-le")
    links = _elements(archive, f"xl/_rels/workbook.{'bin' if is_binary else 'xml'}.rels")
    # untranslated: the format's own names
    return {
        posixpath.join("xl", link.get("Target", "")).lstrip("/"): names[link["Id"]]
        for _name, link in links
        if link.get("Id") in names
    }


def _padding_styles(archive: ZipFile) -> dict[str, str]:
    """The number formats that pad, by the numbers of the styles that have them."""
    formats: dict[str, str] = {}
    styles: list[str] = []
    for name, attributes in _elements(archive, "xl/styles.xml"):
        if name == "numFmt":
            formats[attributes.get("numFmtId", "")] = attributes.get("formatCode", "")
        elif name == "cellXfs":  # those before it are not for cells
            styles.clear()
        elif name == "xf":
            styles.append(formats.get(attributes.get("numFmtId", ""), ""))
    return {str(number): style for number, style in enumerate(styles) if pads(style)}


def _place_of(reference: str) -> Place | None:
    """The row and the column of a reference, from 0: B3 is row 2 and column 1."""
    if not (parts := _REFERENCE.fullmatch(reference)):
        return None
    column = sum((ord(letter) - 64) * 26**n for n, letter in enumerate(reversed(parts[1])))
    return int(parts[2]) - 1, column - 1


def _in_xlsx(content: bytes, styles: dict[str, str]) -> Unseen:
    found, row = Unseen(), -1
    error: Place | None = None
    is_value = False
    # Only each row's last value is looked at, since parsing every cell takes seconds.
    for xml in _XLSX_ROW.split(content)[1:]:
        row = int(number[1]) - 1 if (number := _XLSX_ROW_NUMBER.match(xml)) else row + 1
        if (end := max(xml.rfind(b"v>"), xml.rfind(b"is>"))) > 0:
            last = _XLSX_LAST_CELL.match(xml, 0, end)
            place = _place_of(last[1].decode()) if last else None
            place = place or (row, len(re.findall(rb"<(?:\w+:)?c\b", xml[:end])) - 1)
            found.reach(*place, filled=xml.count(b"/c>") + xml.count(b":c>"))

    def start(name: str, attributes: dict[str, str]) -> None:
        nonlocal error, is_value
        is_value = name == "v"
        if name == "row" and attributes.get("hidden") in ("1", "true") and "r" in attributes:
            found.hidden_rows.add(int(attributes["r"]) - 1)
        elif name == "c":
            error = _place_of(attributes.get("r", "")) if attributes.get("t") == "e" else None
            number_format = styles.get(attributes.get("s", ""))
            if number_format and (place := _place_of(attributes.get("r", ""))):
                found.padding_formats[place] = number_format

    def text(shown: str) -> None:
        if error and is_value and shown.strip():
            found.show(*error, shown)

    if styles or re.search(rb"""hidden=["'][1t]| t=["']e["']""", content):
        _scan(io.BytesIO(content), start, text)
    return found


def _xlsb_records(content: bytes) -> Iterator[tuple[int, bytes]]:
    """Each record's type and body. Its type and its size are written seven bits to a byte."""
    at = 0
    while head := _XLSB_TYPE_AND_SIZE.match(content, at):
        kind, size = (sum((b & 127) << 7 * n for n, b in enumerate(own)) for own in head.groups())
        at = head.end() + size
        yield kind, content[head.end() : at]


def _in_xlsb(content: bytes) -> Unseen:
    found, row = Unseen(), 0
    for kind, body in _xlsb_records(content):
        if kind == _XLSB_ROW:
            row = int.from_bytes(body[:4], "little")
        elif kind in _XLSB_VALUES:
            found.reach(row, int.from_bytes(body[:4], "little"))
    return found


def _in_ods(archive: ZipFile) -> dict[str, Unseen]:
    """Finds the extras of each sheet of an .ods.

    An element of this format can stand for many rows or columns, and has its text as shown.
    """
    sheets: dict[str, Unseen] = defaultdict(Unseen)
    found, rows, columns = Unseen(), range(0), range(0)
    cell: dict[str, str] = {}
    shown = ""
    # Whole numbers that are shown with more than their digits, by sheet, column and style.
    dressed: dict[tuple[str, int, str], list[tuple[range, range, str]]] = defaultdict(list)
    padded: set[tuple[str, int, str]] = set()
    title = ""

    def end_cell() -> None:
        value, said = cell.get("office:value", ""), shown.strip()
        if cell.get("calcext:value-type") == "error" and said:
            found.texts.append((rows, columns, said if said.startswith("#") else "#VALUE!"))
        elif cell.get("office:value-type") == "float" and value.isdigit() and said != value:
            group = title, columns[0], cell.get("table:style-name", "")
            if value in (digits := re.sub(r"\D", "", said)):
                dressed[group].append((rows, columns, said))
            if re.fullmatch(r"0\d+", said) or (value != "0" and f"0{value}" in digits):
                padded.add(group)

    def start(name: str, attributes: dict[str, str]) -> None:
        nonlocal found, title, cell, rows, columns, shown
        if name in ("table", "table-row", "table-cell", "covered-table-cell"):
            end_cell()
            cell, shown = {}, ""
        if name == "table":
            found, rows = sheets[title := attributes.get("table:name", "")], range(0)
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
        elif name == "p":  # a comment's paragraphs come before the cell's own
            shown = ""
        elif name == "s":
            shown += " "

    def text(part: str) -> None:
        nonlocal shown
        shown += part

    _scan(archive.open("content.xml"), start, text)
    end_cell()
    for group in padded:
        sheets[group[0]].texts += dressed[group]
    return sheets


def ods_without(data: bytes, names: Collection[str], emptied: Collection[str]) -> bytes:
    """A copy of an .ods whose sheets are `names`, in order, with no cells in some of them."""
    archive, copy = ZipFile(io.BytesIO(data)), io.BytesIO()
    content, *tables = re.split(rb"(?=<table:table\s)", archive.read("content.xml"))
    for name, table in zip(names, tables, strict=True):
        if name in emptied:
            # untranslated: XML
            start = f'<table:table table:name="{escape(name)}">'.encode()
            table = start + table[table.rindex(b"</table:table>") :]
        content += table
    with ZipFile(copy, "w") as smaller:
        for path in archive.namelist():
            smaller.writestr(path, content if path == "content.xml" else archive.read(path))
    return copy.getvalue()
