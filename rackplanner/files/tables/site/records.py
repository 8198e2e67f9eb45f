"""A location list's different rows, each once, with the cells of the columns that are used."""

import re
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field

from rackplanner.files.tables.account import EMPTY, NO_DATA, UNREAD
from rackplanner.files.tables.meaning.codes import (
    code_in,
    code_of_cell,
    has_lost_digits,
    is_error,
    is_nothing,
)
from rackplanner.files.tables.meaning.headers import header_words
from rackplanner.files.tables.questions import QuestionError, area_answers
from rackplanner.files.tables.site.forms import Place
from rackplanner.files.tables.site.table import SiteTable
from rackplanner.files.tables.sources.long_table import LongTable
from rackplanner.files.tables.sources.sheets import Cell, DateCell, text_of, too_long
from rackplanner.files.tables.words import folded, tokens, word_set
from rackplanner.model.errors import MAX_TABLE_ROWS, PlanError
from rackplanner.model.wording import listed, shortened

_AS_FLOAT = re.compile(r"(?<=[0-9])[.,]0$")
_CODES = {"location": "code", "sku": "SKU"}
REPEATED = "repeating an earlier row"


@dataclass(slots=True)
class Record:
    row: int  # as a spreadsheet numbers it
    cells: dict[str, Cell]
    areas: tuple[Cell, ...]

    def text(self, name: str) -> str:
        return code_of_cell(self.cells.get(name, ""))

    @property
    def place(self) -> Place:
        return Place(*(_AS_FLOAT.sub("", self.text(name)) for name in Place._fields))

    @property
    def code(self) -> str:
        """With no column of codes, its parts joined."""
        return (
            self.text("location")
            if "location" in self.cells
            else "-".join(filter(None, self.place))
        )


@dataclass
class Outcomes:
    """What became of the rows that are not used."""

    left_out: Counter[str] = field(default_factory=Counter)
    skipped: list[tuple[int, str]] = field(default_factory=list)
    total: int = 0

    def skip(self, row: int, kind: str, reason: str) -> None:
        self.left_out[kind] += 1
        self.skipped.append((row, reason))


def _area_columns(table: SiteTable) -> list[int]:
    """Such as the warehouse, where the same code may stand for two places."""
    named = (x for x, text in enumerate(table.headers) if word_set("areas") & {*header_words(text)})
    return [x for x in named if x not in (*table.columns.values(), *table.place_only)]


def read_records(
    source: LongTable, table: SiteTable, progress: Callable[[float], None]
) -> tuple[list[Record], Outcomes]:
    columns, areas, width = list(table.columns.values()), _area_columns(table), len(table.headers)
    only = {x: folded(value) for x, value in table.place_only.items() if value}
    records, outcomes = dict[tuple[Cell, ...], Record](), Outcomes()
    for number, row in _rows(source, table, progress):
        outcomes.total += 1
        if len(records if table.is_of_orders else range(outcomes.total)) > MAX_TABLE_ROWS:
            raise too_long(MAX_TABLE_ROWS)
        is_ragged = any(row[width:]) and any(table.headers)
        row = row + [""] * (width - len(row))
        if (key := tuple([row[x] for x in (*columns, *areas, *only)])) in records:
            outcomes.left_out[REPEATED] += 1
        elif why := _no_data(table, row):
            outcomes.left_out[why] += 1
        elif is_ragged:
            outcomes.skip(number, UNREAD, f"It has {len(row)} cells, and the header has {width}.")
        elif others := [x for x in only if folded(code_in(text_of(row[x]))) != only[x]]:
            outcomes.left_out[f'with another "{table.title(others[0])}"'] += 1
        elif fault := _spoilt(cells := dict(zip(table.columns, key, strict=False))):
            outcomes.skip(number, UNREAD, fault)
        else:
            records[key] = Record(number, cells, key[len(columns) : len(columns) + len(areas)])
    if only and not records:
        raise PlanError(
            f"No row has {listed(map(shortened, filter(None, table.place_only.values())))}."
        )
    _check_areas(table, areas, list(records.values()))
    return list(records.values()), outcomes


def _rows(
    source: LongTable, table: SiteTable, progress: Callable[[float], None]
) -> Iterator[tuple[int, list[Cell]]]:
    for batch in source.batches(table.sheet, table.first):
        progress(batch.progress)
        yield from enumerate(batch.rows, batch.first)


def _no_data(table: SiteTable, row: list[Cell]) -> str:
    texts = [text for text in map(text_of, row) if text.strip("\x1a\0")]
    if not texts:
        return EMPTY
    is_total = " ".join(tokens(texts[0][:40])) in word_set("totals")
    return NO_DATA * (is_total or texts == [text for text in table.headers if text])


def _spoilt(cells: dict[str, Cell]) -> str:
    for name, noun in _CODES.items():
        cell = cells.get(name, "")
        if has_lost_digits(cell) or isinstance(cell, DateCell):
            return f"Excel has spoilt the {noun} {shortened(text_of(cell))}."
        if is_error(text_of(cell)) and not is_nothing(cell):
            return f"The {noun} is an error in the spreadsheet ({shortened(text_of(cell))})."
    return ""


def _check_areas(table: SiteTable, areas: list[int], records: list[Record]) -> None:
    for index, column in enumerate(areas):
        pairs = {(record.code, text_of(record.areas[index])) for record in records}
        names = sorted({name for _, name in pairs})
        if len(pairs) > len({code for code, _ in pairs}):
            answers = area_answers(
                table.headers[column], column, names, table.place_only, "all, as the same places"
            )
            question = (
                f'Some codes come with more than one "{table.title(column)}". Which is this plan?'
            )
            raise QuestionError(question, answers)
