"""Finds a table's header: below any titles, on one row or two, or none at all."""

import re
from collections.abc import Collection, Iterable, Sequence
from itertools import pairwise, zip_longest

from rackplanner.files.tables.meaning.codes import has_digit, is_location_code, visible
from rackplanner.files.tables.meaning.evidence import Evidence
from rackplanner.files.tables.meaning.guessing import is_unit
from rackplanner.files.tables.meaning.headers import header_of
from rackplanner.files.tables.meaning.numbers import is_number
from rackplanner.files.tables.orders.dates import NO_DAY, day_of
from rackplanner.files.tables.reader import weights
from rackplanner.files.tables.reader.table import Table, TableKind
from rackplanner.files.tables.sources.sheets import Sheet, text_of
from rackplanner.files.tables.words import folded
from rackplanner.language import _
from rackplanner.model.errors import PlanError
from rackplanner.model.wording import one_line

_NUMBERED = re.compile(r"\w{0,3}[0-9]{3}\w*")  # as SKUs and packed codes are


def find_header(
    kind: TableKind, sheets: Sequence[Sheet], evidence: Evidence, named: Collection[str]
) -> Table:
    """The table under the row that has the headers `named` by the user, or else the likeliest."""
    wanted = {folded(one_line(header)) for header in named if header}
    candidates = []
    for order, sheet in enumerate(sheets):
        if sheet.refusal:
            raise PlanError(sheet.refusal)
        rows = [texts_at(sheet, index) for index in range(weights.HEADER_ROWS + 1)]
        for index, (row, below) in enumerate(pairwise(rows)):
            if texts := [folded(one_line(text)) for text in row if text]:
                # A letter may name a column, and be a cell of any row.
                hits = sum(text in wanted and (len(text) > 1 or not index) for text in texts)
                may_be = not evidence.is_product_row(row)
                candidates.append((hits, may_be, _likeness(kind, row, below), -order, -index))
    if not candidates:
        raise PlanError(_("The table is empty."))
    order, index = max(candidates)[-2:]
    sheet, index = sheets[-order], -index
    if _is_data(kind, sheet, index, evidence):  # the best likeness among data means nothing
        index = next(n for n in range(index + 1) if _is_data(kind, sheet, n, evidence))
    return headed_at(kind, sheet, index, evidence)


def headed_at(kind: TableKind, sheet: Sheet, index: int, evidence: Evidence) -> Table:
    """The table whose header is that row, with any row of units or of groups next to it."""
    above, headers, below = (texts_at(sheet, index + step) for step in (-1, 0, 1))
    skus = frozenset(product.sku for product in evidence.plan.products)
    if _is_data(kind, sheet, index, evidence):
        return Table(kind, sheet, index, index, ("",) * len(headers), plan_skus=skus)
    first = index + 1
    if both := _with_row_below(kind, headers, below):
        headers, first = both, first + 1
    elif any(above[1:]) and _says_more(kind, joined := _joined(kind, above, headers), headers):
        headers = joined
    return Table(kind, sheet, index, first, tuple(headers), plan_skus=skus)


def texts_at(sheet: Sheet, index: int) -> list[str]:
    row = sheet.rows[index] if 0 <= index < len(sheet.rows) else []
    return [visible(text_of(cell)) for cell in row[: weights.MOST_COLUMNS]]


def _fields_in(kind: TableKind, texts: Iterable[str]) -> set[str | None]:
    return set(map(kind.field_of, filter(None, texts))) - {None}


def _has_its_like(text: str, below: list[str]) -> bool:
    """Whether it differs from a cell below in its digits only, as item_41 does from item_42."""
    if not has_digit(text):
        return False
    shape = re.sub("[0-9]+", "0", text)
    return any(re.sub("[0-9]+", "0", other) == shape for other in below[: weights.SAMPLE_CELLS])


def _likeness(kind: TableKind, row: list[str], below: list[str]) -> tuple[int, int]:
    """How much a row looks like the header: the fields that it names, and then its words."""
    texts = [text for text in row if text]
    words = [text for text in texts if not text[0].isdigit() and not _has_its_like(text, below)]
    is_title = len(texts) == 1 and sum(map(bool, below)) != 1
    return 0 if is_title else len(_fields_in(kind, words)), min(len(words), weights.ENOUGH_WORDS)


def _is_data(kind: TableKind, sheet: Sheet, index: int, evidence: Evidence) -> bool:
    texts, below = list(filter(None, texts_at(sheet, index))), texts_at(sheet, index + 1)
    alike = [text for text in texts if _has_its_like(text, below)]
    if evidence.is_product_row(texts) or any(map(is_location_code, alike)):
        return True
    values = sum(text in alike or _is_value(text) for text in texts)
    is_title = len(texts) == 1 and sum(map(bool, below)) > 1
    is_named = not _fields_in(kind, texts).isdisjoint(kind.key_fields)
    return not (is_named or is_title) and values >= max(1, weights.VALUES_IN_DATA * len(texts))


def _is_value(text: str) -> bool:
    is_code = _NUMBERED.fullmatch(text) or (is_location_code(text) and " " not in text)
    return bool(is_code) or is_number(text) or day_of(text) != NO_DAY


def _with_row_below(kind: TableKind, headers: list[str], below: list[str]) -> list[str] | None:
    """The headers, if the row below is their units or their second half."""
    if not any(below) or any(map(is_number, filter(None, below))):
        return None
    units = [text if is_unit(text) else "" for text in below]
    if sum(map(bool, units)) > 1 and not has_digit("".join(below)):
        return [f"{a} {b}".strip() for a, b in zip_longest(headers, units, fillvalue="")]
    joined = _joined(kind, headers, below)
    has_more = len(_fields_in(kind, joined)) > len(_fields_in(kind, headers))
    return joined if has_more and len(_fields_in(kind, below)) > 1 else None


def _joined(kind: TableKind, upper: list[str], lower: list[str]) -> list[str]:
    """Two rows as one header. A heading that is merged across goes with each one below it."""
    joined, group = [], ""
    for above, below in zip_longest(upper, lower, fillvalue=""):
        group = above or (group if below else "")
        both = " ".join(dict.fromkeys(filter(None, (group, below))))
        if kind.field_of(below) not in (None, kind.field_of(both)):
            both = f"{below} {header_of(group).unit or ''}".strip()
        joined.append(both)
    return joined


def _says_more(kind: TableKind, joined: list[str], headers: list[str]) -> bool:
    """Whether the joined headers lose no field, and gain a field, a unit, a period or a level."""
    before, after = _fields_in(kind, headers), _fields_in(kind, joined)
    pairs = zip(map(header_of, joined), map(header_of, headers), strict=False)
    has_details = any(
        b.field and (a.unit, a.period, a.level) != (b.unit, b.period, b.level) for a, b in pairs
    )
    return after > before or (after == before and has_details)
