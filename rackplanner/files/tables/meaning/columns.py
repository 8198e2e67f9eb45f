"""Finds the table in a file, and guesses which column holds which field."""

import re
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import pairwise, zip_longest

from rackplanner.files.tables.meaning.codes import looks_like_a_date, visible
from rackplanner.files.tables.meaning.evidence import Evidence, Rows, filled_cells
from rackplanner.files.tables.meaning.guessing import OF_A_PLACE, guess, is_unit, mostly
from rackplanner.files.tables.meaning.headers import header_of
from rackplanner.files.tables.meaning.numbers import is_number
from rackplanner.files.tables.meaning.table import TARGETS, Table
from rackplanner.files.tables.sources.sheets import Cell, Sheet, text_of
from rackplanner.files.tables.words import folded, plain_tokens, word_set
from rackplanner.model.errors import PlanError
from rackplanner.model.places.pattern import letters_of
from rackplanner.model.plan import Plan
from rackplanner.model.wording import listed, one_line, shortened

_KNOWN_BY = {"sku": "SKUs", "location": "location codes"}
_MAY_HOLD_CODES = ("sku", "name", "barcode", "location", "rack", "bay", "shelf", "position")
_ROWS_SEARCHED = 50
_MOST_COLUMNS = 2_000


def find_table(
    sheets: Sequence[Sheet], plan: Plan, name: str | None = None, mapping: Mapping[str, str] = {}
) -> Table:
    """`mapping` is from field to header, and overrides the guesses."""
    mapping = {"depth" if field == "length" else field: text for field, text in mapping.items()}
    check_fields(mapping, TARGETS)
    evidence = Evidence(plan)
    sheet, index = header_row(sheets_named(sheets, name), mapping, evidence, _likeness)
    table = table_at(sheet, index, plan)
    if not table.has_header:  # the best likeness among rows of products means nothing
        table = table_at(sheet, _first_whole_row(sheet, index, evidence), plan)
    chosen = {name: column_named(table.headers, text) for name, text in mapping.items() if text}
    if table.has_header and chosen.keys() & {"location", *OF_A_PLACE}:
        # One column of a place makes sense of the others, which alone were not believed.
        others = guess(table.headers, sheet.rows[table.first :], chosen).columns
        found = {n: x for n, x in others.items() if n in OF_A_PLACE}
        table = replace(table, columns=found | table.columns)
    for target, column in chosen.items():
        table = table.with_column(target, column)
    for target in mapping.keys() - chosen.keys():
        table = table.without(target)
    # One column may be asked for twice, as with picks for both value and demand.
    return replace(table, columns=table.columns | chosen)


def check_fields(mapping: Mapping[str, str], known: Collection[str]) -> None:
    if unknown := set(mapping).difference(known):
        raise PlanError(
            f"There is no field {listed(sorted(unknown))}. The fields are: {', '.join(known)}."
        )


def header_row(
    sheets: Sequence[Sheet],
    mapping: Mapping[str, str],
    evidence: Evidence,
    likeness: Callable[[list[Cell], list[Cell]], tuple[int, ...]],
) -> tuple[Sheet, int]:
    """The row that has the user's headers, or else the likeliest. `likeness` sees the next too."""
    wanted = {folded(one_line(header)) for header in mapping.values() if header}
    candidates = []
    for order, sheet in enumerate(sheets):
        rows = [row[:_MOST_COLUMNS] for row in sheet.rows[:_ROWS_SEARCHED]]
        for index, (row, below) in enumerate(pairwise([*rows, []])):
            if texts := [folded(one_line(text)) for text in map(text_of, row) if text]:
                # A letter may name a column, and be a cell of any row.
                named = sum(text in wanted and (len(text) > 1 or not index) for text in texts)
                may_be = not evidence.is_product_row(row)
                candidates.append((named, may_be, likeness(row, below), -order, -index))
    if not candidates:
        raise PlanError("The table is empty.")
    *_, order, index = max(candidates)
    return sheets[-order], -index


def sheets_named(sheets: Sequence[Sheet], name: str | None) -> list[Sheet]:
    """With no name, those that can be seen and are not empty."""
    if name is None:
        return [sheet for sheet in sheets if sheet.rows and not sheet.is_hidden] or list(sheets)
    if chosen := [s for s in sheets if folded(s.name.strip()) == folded(name.strip())]:
        return chosen
    names = listed((f'"{sheet.name}"' for sheet in sheets if sheet.name), 12) or "none"
    raise PlanError(f'There is no sheet "{name}". The sheets are: {names}.')


def _likeness(row: list[Cell], below: list[Cell]) -> tuple[int, int]:
    """How much a row looks like the header. A code such as item_41 has its like below it."""
    texts = [cell.strip() for cell in row if isinstance(cell, str) and cell.strip()]
    shapes = {re.sub("[0-9]+", "0", text_of(cell)) for cell in below}
    words = [text for text in texts if text.isalpha() or not _is_like(text, shapes)]
    wordy = sum(not text[0].isdigit() for text in words)
    return len(_fields_in(words)) if len(texts) > 1 else 0, min(wordy, 3)


def _is_like(text: str, shapes: set[str]) -> bool:
    shape = re.sub("[0-9]+", "0", text)
    return "0" in shape and shape in shapes


def _first_whole_row(sheet: Sheet, index: int, evidence: Evidence) -> int:
    rows = enumerate(sheet.rows[: index + 1])
    return next(n for n, row in rows if _is_data(row) or evidence.is_product_row(row))


def column_named(headers: Sequence[str], header: str) -> int:
    """By its header, or else by its letter."""
    names = [folded(one_line(text)) for text in headers]
    letters = [letters_of(number) for number in range(1, len(names) + 1)]
    for known, wanted in (names, folded(one_line(header))), (letters, header):
        if wanted in known:
            return known.index(wanted)
    found = listed((f'"{shortened(text)}"' for text in headers if text), 30)
    raise PlanError(f'There is no column "{header}". The columns are: {found}.')


def _fields_in(headers: Iterable[str]) -> set[str | None]:
    return {header_of(text).field for text in headers} - {None}


def _is_data(row: list[Cell]) -> bool:
    texts = [text for text in map(text_of, row[:_MOST_COLUMNS]) if text]
    numbers = sum(map(is_number, texts))
    return numbers > 0 and 3 * numbers >= len(texts) > 1 and "sku" not in _fields_in(texts)


def _texts_at(sheet: Sheet, index: int) -> list[str]:
    is_there = 0 <= index < len(sheet.rows)
    return (
        [visible(text_of(cell)) for cell in sheet.rows[index][:_MOST_COLUMNS]] if is_there else []
    )


def _joined(upper: list[str], lower: list[str]) -> list[str]:
    """Two rows as one header. A heading that is merged across goes with each one below it."""
    joined, group = [], ""
    for above, below in zip_longest(upper, lower, fillvalue=""):
        group = above or (group if below else "")
        both = " ".join(dict.fromkeys(filter(None, (group, below))))
        alone, whole = header_of(below), header_of(both)
        if alone.field and alone.field != whole.field:
            both = f"{below} {header_of(group).unit or ''}".strip()
        joined.append(both)
    return joined


def table_at(sheet: Sheet, index: int, plan: Plan) -> Table:
    headers, first, evidence = _texts_at(sheet, index), index + 1, Evidence(plan)
    if _is_data(sheet.rows[index]) or evidence.is_product_row(sheet.rows[index]):
        return Table(sheet, index, index, tuple(headers), {})
    above, below = _texts_at(sheet, index - 1), _texts_at(sheet, first)
    is_wordy = any(below) and not any(map(is_number, filter(None, below)))
    units = [text if is_unit(text) else "" for text in below]
    if is_wordy and sum(map(bool, units)) > 1 and not any(c.isdigit() for c in "".join(below)):
        headers = [f"{a} {b}".strip() for a, b in zip_longest(headers, units, fillvalue="")]
        first += 1
    elif (
        is_wordy
        and len(_fields_in(_joined(headers, below))) > len(_fields_in(headers))
        and len(_fields_in(below)) > 1
    ):
        headers, first = _joined(headers, below), first + 1
    elif sum(map(bool, above)) > 1 or (any(above) and not above[0]):
        joined = _joined(above, headers)
        if _fields_in(joined) >= _fields_in(headers) and _says_more(joined, headers):
            headers = joined
    return _guessed(Table(sheet, index, first, tuple(headers), {}), evidence)


def _guessed(table: Table, evidence: Evidence) -> Table:
    headers, rows = table.headers, table.sheet.rows[table.first :]
    found = guess(headers, rows)
    known = {} if table.is_own_export else _by_evidence(headers, rows, found.columns, evidence)
    columns, notes = (guess(headers, rows, known) if known else found).columns, []
    for name in (name for name in _KNOWN_BY if name in known):
        title = table.title_at(known[name])
        notes.append(f'"{title}" holds the plan\'s {_KNOWN_BY[name]}, and is read as that.')
    if "sku" in known and len(columns) == 1:
        columns |= _names_in(headers, rows, known["sku"], evidence.plan)
    is_blank = bool(rows) and not table.is_own_export
    blank = {n for n, x in columns.items() if is_blank and not filled_cells(rows, x, 1)} - {"sku"}
    return replace(
        table,
        columns={name: x for name, x in columns.items() if name not in blank},
        blank=frozenset(blank),
        levels=found.levels,
        passed_over=found.passed_over,
        notes=tuple(notes),
    )


def _by_evidence(
    headers: Sequence[str], rows: Rows, guessed: Mapping[str, int], evidence: Evidence
) -> dict[str, int]:
    """The columns that the plan shows to be other than their headers suggest."""
    taken = {x for name, x in guessed.items() if name not in _MAY_HOLD_CODES}
    free = set(range(len(headers))) - taken
    sku = evidence.sku_column(headers, rows, guessed.get("sku"), free)
    found = {"sku": sku}
    found["location"] = evidence.location_column(rows, guessed.get("location"), free - {sku})
    # Some call a bay a rack. Beside an aisle, it is the one that names the plan's bays.
    racks = [x for x, header in enumerate(headers) if header_of(header).field == "rack"]
    if "rack" in guessed and "bay" not in guessed and racks[1:]:
        best = max(racks, key=lambda x: (evidence.bay_share(rows, x) > 0, x == guessed["rack"]))
        found["bay"] = best if evidence.bay_share(rows, best) else None
    return {name: x for name, x in found.items() if x is not None and x != guessed.get(name)}


def _names_in(headers: Sequence[str], rows: Rows, sku: int, plan: Plan) -> dict[str, int]:
    """In a table of which no header is known: the one column of words, if none would be lost."""
    columns = {x: filled_cells(rows, x, 200) for x in range(len(headers)) if x != sku}
    wordy = [
        x
        for x, cells in columns.items()
        if len(set(cells)) > 0.8 * len(cells)
        and mostly(lambda cell: not is_number(cell) and not looks_like_a_date(cell), cells)
        and word_set("other_things").isdisjoint(plain_tokens(headers[x]))
    ]
    return {"name": wordy[0]} if len(wordy) == 1 and not any(p.name for p in plan.products) else {}


def _says_more(joined: list[str], headers: list[str]) -> bool:
    pairs = zip(map(header_of, joined), map(header_of, headers), strict=False)
    return len(_fields_in(joined)) > len(_fields_in(headers)) or any(
        b.field and (a.unit, a.period, a.level) != (b.unit, b.period, b.level) for a, b in pairs
    )
