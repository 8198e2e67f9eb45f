"""A location list's different rows, each once, with the cells of the columns that are used."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cache

from rackplanner.files.tables.account import UNREAD, row_reason
from rackplanner.files.tables.meaning.codes import code_of_cell, label_in, name_of_cell
from rackplanner.files.tables.meaning.headers import header_words
from rackplanner.files.tables.orders.columns import ORDERS
from rackplanner.files.tables.questions import QuestionError, area_answers
from rackplanner.files.tables.reader import weights
from rackplanner.files.tables.reader.rows import (
    Progress,
    batches,
    made_dates,
    misfit,
    no_data,
    skus_made_dates,
    spoilt,
)
from rackplanner.files.tables.reader.table import Table
from rackplanner.files.tables.site.blocked import blocked_reader
from rackplanner.files.tables.site.columns import fields_named
from rackplanner.files.tables.site.forms import BinAddress
from rackplanner.files.tables.sources.long_table import LongTable
from rackplanner.files.tables.sources.sheets import Cell, too_long
from rackplanner.files.tables.words import folded, word_set
from rackplanner.language import N_, _
from rackplanner.model.errors import MAX_TABLE_ROWS, PlanError
from rackplanner.model.wording import listed, shortened

_AS_FLOAT = re.compile(r"(?<=[0-9])[.,]0$")
# Translators: why rows of a table are left out, beside their count.
REPEATED = N_("repeating an earlier row")


@dataclass(slots=True)
class Record:
    row: int  # as a spreadsheet numbers it
    cells: dict[str, Cell]
    areas: tuple[Cell, ...]  # its cells in the columns that may name a site
    is_blocked: bool

    def text(self, name: str) -> str:
        return (name_of_cell if name == "name" else code_of_cell)(self.cells.get(name, ""))

    def part(self, name: str) -> str:
        return _AS_FLOAT.sub("", self.text(name))

    @property
    def place(self) -> BinAddress:
        return BinAddress(*map(self.part, BinAddress._fields))

    @property
    def code(self) -> str:
        """The location's code or, with no column of codes, its parts joined."""
        if "location" in self.cells:
            return self.text("location")
        return "-".join(filter(None, self.place))


@dataclass
class Outcomes:
    """What became of the rows that are not used."""

    left_out: Counter[str] = field(default_factory=Counter)
    skipped: list[tuple[int, str]] = field(default_factory=list)
    total: int = 0

    def skip(self, row: int, kind: str, reason: str) -> None:
        self.left_out[kind] += 1
        self.skipped.append((row, reason))


def read_records(
    source: LongTable, table: Table, progress: Progress
) -> tuple[list[Record], Outcomes]:
    areas, outcomes = _area_columns(table), Outcomes()
    marks = [x for x in (table.columns.get("blocked"), *table.more_statuses) if x is not None]
    tests = {column: cache(blocked_reader(table, column)) for column in marks}
    records = [
        Record(
            number,
            {name: row[x] for name, x in table.columns.items()},
            tuple(row[x] for x in areas),
            any(is_blocked(row[x]) for x, is_blocked in tests.items()),
        )
        for number, row in _different_rows(source, table, [*areas, *marks], outcomes, progress)
    ]
    if not records and (wanted := [shortened(name) for name in table.place_only.values() if name]):
        raise PlanError(_("No row has {values}.").format(values=listed(wanted)))
    for record in records if table.has_labels else ():
        if label := label_in(record.text("sku")):
            record.cells = {"name": label.name} | record.cells | {"sku": label.code}
    records = _unspoilt(table, records, outcomes)
    for index, column in enumerate(areas):
        _check_one_site(table, column, [(r, code_of_cell(r.areas[index])) for r in records])
    return records, outcomes


def _different_rows(
    source: LongTable, table: Table, more: list[int], outcomes: Outcomes, progress: Progress
) -> Iterator[tuple[int, list[Cell]]]:
    """The rows of data that differ in the table's columns or in `more`, each with its number."""
    only = {x: folded(value) for x, value in table.place_only.items() if value}
    reasons = {x: _with_another(table.title(x)) for x in only}
    used, seen = [*table.columns.values(), *more, *only], set[tuple[Cell, ...]]()
    if "quantity" in table.columns:  # two lots of the same size are not one row repeated
        used = list(range(len(table.headers)))
    for batch in batches(source, table, progress):
        for number, cells in enumerate(batch.rows, batch.first):
            outcomes.total += 1
            if (len(seen) if table.is_of_orders else outcomes.total) > MAX_TABLE_ROWS:
                raise too_long(MAX_TABLE_ROWS)
            row = cells + [""] * (len(table.headers) - len(cells))
            if (key := tuple([row[x] for x in used])) in seen:
                outcomes.left_out[REPEATED] += 1
            elif why := no_data(table, row):
                outcomes.left_out[why] += 1
            elif why := misfit(table, row):
                outcomes.skip(number, UNREAD, why)
            elif others := [x for x in only if folded(code_of_cell(row[x])) != only[x]]:
                outcomes.left_out[reasons[others[0]]] += 1
            else:
                seen.add(key)
                yield number, row


def _with_another(column: str) -> str:
    # Translators: why rows of a table are left out, beside their count.
    return row_reason(lambda: _('with another "{column}"').format(column=column))


def _unspoilt(table: Table, records: list[Record], outcomes: Outcomes) -> list[Record]:
    """Leaves out the rows whose code or SKU a spreadsheet has spoilt."""
    for name in (name for name in ("location", "sku") if name in table.columns):
        cells = {record.cells[name] for record in records} - {""}
        dates = skus_made_dates(cells) if name == "sku" else made_dates(cells)
        is_meant = table.is_own_export or (table.form and dates == cells)
        faults = [spoilt(record.cells[name], () if is_meant else dates) for record in records]
        for record, fault in zip(records, faults, strict=True):
            if fault:
                outcomes.skip(record.row, UNREAD, fault)
        records = [record for record, fault in zip(records, faults, strict=True) if not fault]
    return records


def _names_a_site(header: str) -> bool:
    """Whether a header names a site.

    "Warehouse" does, and so does a "Location" that is not the column of codes.
    """
    said = set(header_words(header)) - word_set("numbering") - {"name", "parent"}
    return bool(said) and (said <= word_set("sites") or said == {"location"})


def _names_an_area(header: str) -> bool:
    return not (word_set("areas") | word_set("sites")).isdisjoint(header_words(header))


def _area_columns(table: Table) -> list[int]:
    """The columns that may tell one site from another: by their headers, or by their few values."""

    def may_be(column: int) -> bool:
        header, cells = table.headers[column], table.values(column)
        if _names_a_site(header) or _names_an_area(header):
            return True
        is_known = table.kind.field_of(header) or ORDERS.field_of(header)
        is_unknown = not (is_known or table.is_of_orders) or "location" in fields_named(header)
        is_full = len(cells) >= len(table.sample) > 0
        return is_unknown and is_full and len(set(cells)) <= weights.MOST_SITES

    free = () if table.is_own_export or not table.has_header else table.free
    return [x for x in free if x not in table.place_only and may_be(x)]


def _check_one_site(table: Table, column: int, named: list[tuple[Record, str]]) -> None:
    """Asks which site is meant, if the column names several."""
    header = table.headers[column]
    names = {folded(name): name for record, name in reversed(named) if name}
    if len(names) < 2:
        return
    pairs = {(record.code, folded(name)) for record, name in named if name and record.code}
    counts = Counter(code for code, name in pairs)
    shared = sum(count > 1 for count in counts.values())
    is_parted = len(pairs) == len(named) and shared > max(weights.CHANCE_ROWS, len(counts) / 2)
    if is_parted or (shared and (_names_a_site(header) or _names_an_area(header))):
        question = _('Some codes come with more than one "{column}". Which is this plan?')
        for_all = _("all, as the same places")
    elif _names_a_site(header) and len(names) <= min(weights.MOST_KINDS, len(counts) / 2):
        question = _('The list has more than one "{column}". Which is this plan?')
        for_all = _("all, on one floor")
    else:
        return
    answers = area_answers(header, column, sorted(names.values()), table.place_only, for_all)
    raise QuestionError(question.format(column=table.title(column)), answers)
