"""The extras of an .xls, from its records: xlrd gives up on files whose cells can be read."""

import io
import struct
from collections.abc import Iterator
from contextlib import suppress

from xlrd import biffh, compdoc

from rackplanner.files.tables.sources.unseen.extras import PasswordError, Unseen
from rackplanner.files.tables.sources.zeros import pads

_START = b"\x09\x08\x10\0\0\x06\x05\0"  # of a workbook from Excel 97 or later
_HIDDEN = 0x20  # among a row's flags


def unseen_in_xls(data: bytes) -> dict[str, Unseen]:
    stream = _workbook_stream(data)
    encoding = "cp1252"
    formats: dict[int, str] = {}
    styles: list[str] = []  # each one's number format, if that pads
    starts: dict[str, int] = {}

    def text_at(body: bytes, at: int, length_bytes: int) -> str:
        if stream[4:6] == _START[4:6]:
            return str(biffh.unpack_unicode(body, at, length_bytes))
        return body[at + 1 : at + 1 + body[at]].decode(encoding, "replace")

    for kind, body in _records(stream, 0):
        if kind == biffh.XL_FILEPASS:
            raise PasswordError
        if kind == biffh.XL_CODEPAGE:
            encoding = biffh.encoding_from_codepage.get(page := _number(body[:2]), f"cp{page}")
        elif kind == biffh.XL_FORMAT:
            with suppress(UnicodeError, struct.error):  # a damaged format spoils no cell
                formats[_number(body[:2])] = text if pads(text := text_at(body, 2, 2)) else ""
        elif kind == biffh.XL_XF:
            styles.append(formats.get(_number(body[2:4]), ""))
        elif kind == biffh.XL_BOUNDSHEET:
            starts[text_at(body, 6, 1)] = _number(body[:4])
    return {name: _in_sheet(stream, at, dict(enumerate(styles))) for name, at in starts.items()}


def _workbook_stream(data: bytes) -> bytes:
    with suppress(Exception):
        container = compdoc.CompDoc(data, io.StringIO(), ignore_workbook_corruption=True)
        # untranslated: the format's own names
        if stream := container.get_named_stream("Workbook") or container.get_named_stream("Book"):
            return bytes(stream)
    if "EncryptedPackage".encode("utf-16-le") in data:  # an .xlsx or .xlsb, in the old container
        raise PasswordError
    return data[data.index(_START) :]  # programs that write a faulty container write in one piece


def _number(data: bytes) -> int:
    return int.from_bytes(data, "little")


def _records(stream: bytes, at: int) -> Iterator[tuple[int, bytes]]:
    """Each record's type and body, up to the end of the part that starts at `at`."""
    while at + 4 <= len(stream):
        kind, size = struct.unpack_from("<HH", stream, at)
        if kind == biffh.XL_EOF:
            return
        at += 4 + size
        yield kind, stream[at - size : at]


def _in_sheet(stream: bytes, at: int, styles: dict[int, str]) -> Unseen:
    found = Unseen()
    for kind, body in _records(stream, at):
        if kind == biffh.XL_ROW and _number(body[12:13]) & _HIDDEN:
            found.hidden_rows.add(_number(body[:2]))
        elif biffh.is_cell_opcode(kind):
            row, first = struct.unpack_from("<HH", body)
            # A run of numbers has six bytes for each, of which two are its style.
            offsets = range(4, len(body) - 2, 6) if kind == biffh.XL_MULRK else [4]
            for column, offset in enumerate(offsets, first):
                found.reach(row, column)
                if number_format := styles.get(_number(body[offset : offset + 2])):
                    found.padding_formats[row, column] = number_format
            if kind == biffh.XL_BOOLERR and body[7]:
                found.show(row, first, biffh.error_text_from_code.get(body[6], "#VALUE!"))
            elif kind in biffh.XL_FORMULA_OPCODES and body[6] == 2 and body[12:14] == b"\xff\xff":
                found.show(row, first, biffh.error_text_from_code.get(body[8], "#VALUE!"))
    return found
