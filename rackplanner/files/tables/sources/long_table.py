"""A table too long to hold, such as an order history, read a part at a time."""

import codecs
import csv
import gzip
import io
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import islice
from pathlib import Path
from typing import Any, NamedTuple

from rackplanner.files.disk import PathLike, open_to_read, refusal_of, unreadable
from rackplanner.files.tables.reader import weights
from rackplanner.files.tables.sources.delimited import (
    check_quotes,
    decode_text,
    encoding_of,
    split_text,
)
from rackplanner.files.tables.sources.sheets import (
    WORKBOOK_MARKS,
    Sheet,
    check_is_table,
    too_long,
    workbook_sheets,
)
from rackplanner.language import _
from rackplanner.model.errors import MAX_ORDER_BYTES, MAX_ORDER_ROWS, PlanError

_CHUNK = 1 << 20
_BATCH = 5_000


class Batch(NamedTuple):
    rows: list[list[Any]]
    first: int  # the number of its first row, as a spreadsheet shows it
    progress: float


class LongTable:
    """A table's file. `sheets` has a whole workbook, or the first rows of text, gzipped or not."""

    def __init__(self, path: PathLike, encoding: str | None = None) -> None:
        self.path = Path(path)
        with open_to_read(path) as file, self._refusing():
            if self.path.stat().st_size > MAX_ORDER_BYTES:
                raise _too_large()
            mark = file.read(4)
            self._is_packed, self._is_text = mark[:2] == b"\x1f\x8b", mark not in WORKBOOK_MARKS
            if self._is_text:
                self.sheets = [self._head(encoding)]
            else:
                self.sheets = workbook_sheets(mark + file.read(), MAX_ORDER_ROWS)

    @contextmanager
    def _refusing(self) -> Iterator[None]:
        try:
            yield
        except PlanError as error:
            raise refusal_of(self.path, error) from None
        except (EOFError, zlib.error, gzip.BadGzipFile, UnicodeError, csv.Error):
            raise refusal_of(self.path, _("The file is damaged or cut short.")) from None
        except OSError as error:
            raise unreadable(self.path, error) from None

    def _open(self) -> Any:
        return gzip.open(self.path) if self._is_packed else self.path.open("rb")

    def _head(self, encoding: str | None) -> Sheet:
        """The first rows. All the file is looked through, to refuse quickly and see accents."""
        size = lines = 0
        with self._open() as file:
            head = telling = chunk = file.read(_CHUNK)  # `telling` shows the encoding best
            while chunk:
                size, lines = size + len(chunk), lines + chunk.count(b"\n")
                if telling.isascii() and size > _CHUNK:
                    telling = chunk[chunk.find(b"\n") + 1 :]
                if size > MAX_ORDER_BYTES:
                    raise _too_large()
                if lines > MAX_ORDER_ROWS + 100:
                    raise too_long(MAX_ORDER_ROWS)
                if b"\0" in chunk.rstrip(b"\0") and b"\0" not in head[:2_000]:
                    raise PlanError(_("The file is damaged: it holds binary data among its text."))
                chunk = file.read(_CHUNK)
        self._lines = max(1, lines)
        if size > _CHUNK:
            telling = telling[: telling.rfind(b"\n") + 1]
        encoding = encoding or encoding_of(head if b"\0" in head[:2_000] else telling)
        if size > _CHUNK:
            whole_letters = codecs.getincrementaldecoder(encoding)("replace").decode(head)
            head = whole_letters.encode(encoding, "replace")
        text = decode_text(head, encoding)[0]
        check_is_table(text)
        rows, self._start, separator = split_text(text, weights.SAMPLE_ROWS)
        return Sheet("", rows, separator, encoding)

    def batches(self, sheet: Sheet, skipped: int) -> Iterator[Batch]:
        if not self._is_text:
            for start in range(skipped, len(sheet.rows), _BATCH):
                yield Batch(sheet.rows[start : start + _BATCH], start + 1, start / len(sheet.rows))
            return
        with self._refusing(), io.TextIOWrapper(self._open(), sheet.encoding, newline="") as file:
            file.read(self._start)
            reader = csv.reader(file, delimiter=sheet.separator, skipinitialspace=True)
            done = len(list(islice(reader, skipped)))
            lines = reader.line_num
            while rows := list(islice(reader, _BATCH)):
                if reader.line_num - lines != len(rows):
                    check_quotes([sheet.rows[max(0, skipped - 1)], *rows], sheet.separator, done)
                if done + len(rows) - skipped > MAX_ORDER_ROWS:
                    raise too_long(MAX_ORDER_ROWS)
                yield Batch(rows, done + 1, lines / self._lines)
                done, lines = done + len(rows), reader.line_num


def _too_large() -> PlanError:
    words = _("The file is too large: the limit is {limit} MB.")
    return PlanError(words.format(limit=MAX_ORDER_BYTES >> 20))
