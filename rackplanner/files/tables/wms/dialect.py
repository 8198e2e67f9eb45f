"""How a WMS writes its text files, so that ours can be written the same way."""

import codecs
import csv
import io
import re
from dataclasses import dataclass
from decimal import Decimal
from typing import Literal

from rackplanner.files.tables.meaning.numbers import decimal_marks, is_number
from rackplanner.files.tables.reader.table import Table
from rackplanner.files.tables.sources.delimited import decode_text, split_text
from rackplanner.files.tables.writing import Rows, unguarded
from rackplanner.language import _
from rackplanner.model.errors import PlanError
from rackplanner.model.typed import for_file
from rackplanner.model.wording import shortened

# UTF-32's mark begins with UTF-16's, so it comes first.
_MARKED = ("utf-32-le", "utf-32-be", "utf-8", "utf-16-le", "utf-16-be")
_MARK = "\ufeff"


@dataclass(frozen=True)
class Dialect:
    """A text file's separator, encoding and marks. By default, those of our own tables."""

    separator: str = ","
    encoding: str = "utf-8"
    opening: str = _MARK  # the byte order mark and Excel's "sep=" line, if it has them
    line_end: str = "\r\n"
    decimal: str = "."
    quotes_all: bool = False

    def written(self, rows: Rows) -> bytes:
        cells = [[self._text(cell) for cell in row] for row in rows]
        lines = [self._line(row) for row in cells]
        try:
            return (self.opening + "".join(lines)).encode(self.encoding)
        except UnicodeEncodeError as error:
            sign = error.object[error.start]
            text = next(cell for row in cells for cell in row if sign in cell)
            message = _(
                'The file from your WMS is in the encoding {encoding}, which has no "{sign}", '
                'as in "{text}". Change that text, give a file in UTF-8, or export an .xlsx.'
            )
            encoding = codecs.lookup(self.encoding).name
            raise PlanError(
                message.format(encoding=encoding, sign=sign, text=shortened(text))
            ) from None

    def _line(self, row: list[str]) -> str:
        """Writes one row.

        It is written with both line ends, so that a cell which holds either is quoted.
        """
        line = io.StringIO()
        quoting: Literal[0, 1] = csv.QUOTE_ALL if self.quotes_all else csv.QUOTE_MINIMAL
        csv.writer(line, delimiter=self.separator, quoting=quoting).writerow(row)
        return line.getvalue().removesuffix("\r\n") + self.line_end

    def _text(self, cell: str | Decimal | int | None) -> str:
        """Writes one cell.

        Text that a spreadsheet would take for a formula gets an apostrophe in front.
        """
        if not isinstance(cell, str):
            return for_file(cell).replace(".", self.decimal)
        guarded = f"'{cell}"
        is_formula = unguarded(guarded) == cell and not (cell[0] == "-" and is_number(cell))
        return guarded if is_formula else cell


def dialect_of(data: bytes, table: Table) -> Dialect:
    """Finds how the file `data`, which `table` was read from, is written.

    A workbook has no dialect of its own.
    """
    separator = table.sheet.separator
    if not separator:
        return Dialect()
    marked = next((name for name in _MARKED if data.startswith(_MARK.encode(name))), None)
    text, encoding = decode_text(data, marked or table.sheet.encoding)
    start = split_text(text, 1)[1]
    line_end = re.search(r"\r\n|\n|\r", text)
    codes = {table.columns.get(field) for field in ("sku", "location", "source", "target")}
    marks = decimal_marks(
        cell
        for column in range(len(table.headers))
        if column not in codes
        for cell in table.values(column)
        if is_number(cell)
    )
    usual_mark = "," if separator == ";" else "."
    first_lines = [line for line in text[start:].splitlines()[: table.first + 1] if line]
    return Dialect(
        separator,
        encoding,
        (_MARK if marked else "") + text[:start],
        line_end[0] if line_end else Dialect.line_end,
        marks.pop() if len(marks) == 1 else usual_mark,
        all(re.fullmatch(rf'("([^"]|"")*"({re.escape(separator)}|$))+', x) for x in first_lines),
    )
