"""Delimited text, in any usual encoding and with any usual separator."""

import codecs
import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from itertools import islice

from rackplanner.files.tables.words import words
from rackplanner.language import N_, _
from rackplanner.model.errors import MAX_FILE_BYTES, PlanError

_ALPHABETIC_PAGES = {
    "cp1252": N_("Western European"),
    "cp1250": N_("Central European"),
    "cp1251": N_("Cyrillic"),
    "cp1253": N_("Greek"),
    "cp1254": N_("Turkish"),
    "cp1257": N_("Baltic"),
    "iso8859_2": N_("Central European (ISO)"),
    "cp850": N_("Western European (DOS)"),
    "cp852": N_("Central European (DOS)"),
    "mac_roman": N_("Western European (Mac)"),
}
_OTHER_PAGES = {
    "gbk": N_("Chinese"),
    "cp950": N_("Chinese (traditional)"),
    "cp932": N_("Japanese"),
    "cp949": N_("Korean"),
}
CODE_PAGES = _ALPHABETIC_PAGES | _OTHER_PAGES
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_SEPARATORS = "\t;,|"
_BINARY = re.compile("[\x00-\x08\x0e-\x19]")
_SIGNS = re.compile(r"[×°€£–—“”„‘’®™\xa0¼½¾](?![^\W\d])|(?<!\w)[µØø“„‘]|(?<=[m\d])[²³]|(?<=\w)’")
_SAMPLE = 200_000


def decode_text(data: bytes, encoding: str | None = None) -> tuple[str, str]:
    """The text, and the encoding that it was read in."""
    encoding = encoding or encoding_of(data)
    try:
        text = data.decode(encoding).rstrip("\x1a\0").removeprefix("\ufeff")
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        message = _("Line {line} is damaged or cut short, or is not {encoding} text.")
        raise PlanError(message.format(line=line, encoding=encoding)) from None
    except LookupError:
        message = _('There is no encoding called "{encoding}".')
        raise PlanError(message.format(encoding=encoding)) from None
    if _BINARY.search(text):
        raise PlanError(_("The file is not a table: it holds binary data, not text or a workbook."))
    return text, encoding


def encoding_of(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    head = data[:2000]
    for offset, encoding in (1, "utf-16-le"), (0, "utf-16-be"):
        if head[offset::2].count(0) > len(head) / 5 > 4 * head[1 - offset :: 2].count(0):
            return encoding
    text = data.decode("utf-8", "surrogateescape")
    # A few broken bytes among good UTF-8 are damage to be reported, not a sign of a code page.
    broken = len(re.findall("[\udc80-\udcff]", text))
    sound = len(text) - len(text.encode("ascii", "ignore")) - broken
    return "utf-8" if broken <= sound else _code_page_of(data)


def _code_page_of(data: bytes) -> str:
    """Guesses the code page of text that is not Unicode.

    A few accents are too little for a general detector, so real alphabets are tried first.
    """
    found = re.findall(rb"[\w\x80-\xff]+", data[: _SAMPLE * 10])
    sample = b" ".join(islice((w for w in dict.fromkeys(found) if not w.isascii()), 500))
    scores = {page: _plausibility(sample.decode(page, "replace")) for page in _ALPHABETIC_PAGES}
    best = max(scores, key=scores.__getitem__)
    if scores[best] < 0.6:
        from charset_normalizer import from_bytes

        lines = data[:_SAMPLE].rpartition(b"\n")[0]
        if guess := from_bytes(lines, cp_isolation=list(_OTHER_PAGES)).best():
            return guess.encoding
    return best


def _plausibility(text: str) -> float:
    """The share of its words that one language could spell."""
    found = _SIGNS.sub(" ", text).split(" ")
    found = [word for word in found if not word.isascii()]
    best = 0.0
    for alphabet in words()["alphabets"]:
        is_latin, spelt = ord(alphabet[0]) < 0x370, 0
        for word in found:
            odd = [letter for letter in word if not letter.isascii()]
            has_latin = any(letter.isascii() and letter.isalpha() for letter in word)
            fits_script = has_latin or len(odd) < 3 if is_latin else not has_latin
            is_cased = (
                word[1:].islower()
                or word.isupper()
                or not any(c.isupper() for c in word[1:] if c in odd)
            )
            spelt += fits_script and is_cased and all(c.lower() in alphabet for c in odd)
        # Greek read as Cyrillic is all letters too, but not the common ones.
        rare = (
            0 if is_latin else sum(c not in alphabet[:12] for c in text.lower()) / len(text or " ")
        )
        best = max(best, spelt / len(found) - 0.1 * rare if found else 1.0)
    return best


def split_text(text: str, most_rows: int) -> tuple[list[list[str]], int, str]:
    """The first rows; where they start, after Excel's "sep=" line if any; and their separator."""
    csv.field_size_limit(max(csv.field_size_limit(), MAX_FILE_BYTES))
    if hint := re.match(r'"?sep=(.)"?[\r\n]+', text):
        start, separator = hint.end(), hint[1]
    else:
        start, separator = 0, max(_SEPARATORS, key=lambda sign: _regularity(text[:_SAMPLE], sign))
    return list(islice(_reader(text[start:], separator), most_rows)), start, separator


def check_quotes(rows: list[list[str]], separator: str, first: int = 1) -> None:
    """Refuses a quote that is left open, as it would swallow the rows after it unnoticed."""
    whole = (len(row) for row in rows[:200] if not any("\n" in cell for cell in row))
    width = max(whole, default=0)
    for number, row in enumerate(rows, first):
        for column, cell in enumerate(row):
            if ("\n" in cell or "\r" in cell) and _has_rows(cell, separator):
                counts = [line.count(separator) for line in cell.splitlines()]
                ends_fit = (counts[0], counts[-1]) == (width - 1 - column, column)
                if len(row) != width or ends_fit or width - 1 in counts[1:]:
                    message = _('Row {row} opens a quote (") that is not closed in that row.')
                    raise PlanError(message.format(row=number))


def _has_rows(cell: str, separator: str) -> bool:
    """Whether a cell with line breaks holds rows of the table.

    Prose puts a space after its commas; rows of a table do not.
    """
    packed = re.compile(re.escape(separator) + r"\S")
    lines = cell.splitlines()
    return len(packed.findall(cell)) >= 3 and any(map(packed.search, lines[1:]))


def _reader(text: str, separator: str) -> Iterator[list[str]]:
    return csv.reader(io.StringIO(text, newline=""), delimiter=separator, skipinitialspace=True)


def _regularity(sample: str, separator: str) -> tuple[int, int]:
    """Scores how evenly a separator splits the rows.

    Decimal commas also split rows evenly, but never the header's, so that row counts most.
    """
    rows = [row for row in islice(_reader(sample, separator), 60) if len(row) > 1]
    wordy = [sum(not re.search(r"\d", cell) and bool(cell.strip()) for cell in row) for row in rows]
    counts = Counter(map(len, rows))
    return max(
        ((n * counts[len(row)], len(row)) for n, row in zip(wordy, rows, strict=True)),
        default=(0, 0),
    )
