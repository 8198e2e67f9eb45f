"""Tells the rows that are no data, and the cells that cannot be a code, in a table of any kind."""

import re
from collections.abc import Callable, Collection, Iterator

from rackplanner.files.tables.account import EMPTY, NO_DATA
from rackplanner.files.tables.meaning.codes import (
    code_in,
    has_lost_digits,
    is_error,
    looks_like_a_date,
)
from rackplanner.files.tables.reader import weights
from rackplanner.files.tables.reader.table import Table
from rackplanner.files.tables.sources.long_table import Batch, LongTable
from rackplanner.files.tables.sources.sheets import Cell, DateCell, text_of
from rackplanner.files.tables.words import tokens, word_set
from rackplanner.language import _, ngettext
from rackplanner.model.wording import shortened

Progress = Callable[[float], None]  # takes the share that is done, and may raise to stop the work
_THREE_NUMBERS = re.compile(r"([0-9]+)([-/.])([0-9]+)\2([0-9]+)( [0-9:]{4,8}( ?[AP]M)?)?")


def batches(source: LongTable, table: Table, progress: Progress) -> Iterator[Batch]:
    for batch in source.batches(table.sheet, table.first):
        progress(batch.progress)
        yield batch


def is_total(text: str) -> bool:
    return " ".join(tokens(text[:40])) in word_set("totals")


def no_data(table: Table, row: list[Cell], is_faulty: bool = False) -> str:
    """Why a row is no data, if it is not: it is empty, a total, or the header again.

    A row that `is_faulty` is a total also if its first cell only begins or ends with the word.
    """
    texts = [text for text in map(text_of, row) if text.strip("\x1a\0")]
    if not texts:
        return EMPTY
    words = texts[0].split() if is_faulty else []
    if any(map(is_total, (texts[0], *words[:1], *words[-1:]))):
        return NO_DATA
    for index in range(table.header_row, table.first):
        if texts == [text for text in map(text_of, table.sheet.rows[index]) if text]:
            return NO_DATA
    return ""


def misfit(table: Table, row: list[Cell], needed: int = 0) -> str:
    """Says so if a row has cells beyond the header's, or fewer than are `needed`."""
    width = len(table.headers)
    is_long = table.has_header and table.sheet.separator and any(map(text_of, row[width:]))
    if is_long:
        words = _('It has more cells than the header: is there a stray "{separator}"?')
        return words.format(separator=table.sheet.separator)
    if len(row) >= needed:
        return ""
    words = ngettext(
        "It has {n:,} cell, and the header has {width:,}.",
        "It has {n:,} cells, and the header has {width:,}.",
        len(row),
    )
    return words.format(n=len(row), width=width)


def spoilt(cell: Cell, dates: Collection[Cell] = ()) -> str:
    """Says what a spreadsheet has done to a code, if anything. `dates` are from `made_dates`."""
    text = code_in(text_of(cell))
    if is_error(text.lstrip("'")):
        words = _("{code} is an error in the spreadsheet.")
    elif has_lost_digits(cell):
        words = _("Excel has spoilt the code {code}: it has lost its digits.")
    elif isinstance(cell, DateCell) or cell in dates:
        words = _("Excel has spoilt the code {code}: it has made a date of it.")
    else:
        return ""
    return words.format(code=shortened(text))


def made_dates(codes: Collection[Cell]) -> set[Cell]:
    """The location codes that were turned into dates before it was saved as text.

    They are written unlike the codes that cannot be dates, as 11/1/2001 is beside 13-01-01.
    """
    found = {code: own for code in codes if (own := _THREE_NUMBERS.fullmatch(text_of(code)))}
    forms = {code: (own[2], 4 in (len(own[1]), len(own[4]))) for code, own in found.items()}
    possible = {code for code, own in found.items() if _may_be_a_date(own[1], own[3], own[4])}
    usual = {form for code, form in forms.items() if code not in possible}
    dates = {code for code in codes if code not in found and looks_like_a_date(code)}
    for code in possible:
        separator, has_whole_year = forms[code]
        is_parted_otherwise = bool(usual) and all(separator != other for other, whole in usual)
        if is_parted_otherwise or (has_whole_year and forms[code] not in usual):
            dates.add(code)
    return dates


def skus_made_dates(skus: Collection[Cell]) -> set[Cell]:
    """The SKUs that a spreadsheet has turned into dates.

    SKUs come in any form, so only plain dates count; and where most are such, they are meant.
    """
    dates = set(filter(looks_like_a_date, skus))
    return set() if len(dates) > max(weights.CHANCE_ROWS, len(skus) / 2) else dates


def _may_be_a_date(first: str, second: str, third: str) -> bool:
    year, other = (first, third) if len(first) == 4 else (third, first)
    low, high = sorted((int(second[:9]), int(other[:9])))
    return bool(re.fullmatch("(19|20)?[0-9]{2}", year)) and 1 <= low <= 12 and high <= 31
