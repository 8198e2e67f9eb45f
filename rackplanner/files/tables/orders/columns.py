"""The columns of an order history."""

import re
from collections.abc import Iterable
from dataclasses import replace
from itertools import groupby

from rackplanner.files.tables.meaning.evidence import Evidence
from rackplanner.files.tables.meaning.guessing import guess, mostly
from rackplanner.files.tables.meaning.headers import header_of, header_words
from rackplanner.files.tables.meaning.numbers import as_count, level_of
from rackplanner.files.tables.orders import quantities
from rackplanner.files.tables.orders.dates import NO_DAY, day_of
from rackplanner.files.tables.orders.quantities import number_in, says
from rackplanner.files.tables.orders.statuses import (
    is_surely_status,
    marks_cancelled,
    status_columns,
)
from rackplanner.files.tables.orders.whole_orders import id_column
from rackplanner.files.tables.reader.table import Table, TableKind
from rackplanner.files.tables.sources.sheets import Cell, text_of
from rackplanner.files.tables.words import word_set, words

_FIELDS = {
    "sku": "SKU",
    "quantity": "Quantity",
    "order": "Order",
    "date": "Date",
    "status": "Status or movement",
    "uom": "Each or case",
    "factor": "Units in each",
    "parent": "Parent row",
    "line": "Order line",
    "trip": "Trip or wave",
    "cases": "Whole cases too",
}
_UNSURE = 100
_NUMBER_AT_END = re.compile("(number|nummer|nr|no|id)$")


def _field_of(header: str) -> tuple[str, int] | None:
    """With its doubt."""
    parts, known = header_words(header), words()["order_columns"]
    core = [word for word in parts if word not in word_set("numbering")]
    if marks_cancelled(header) or not word_set("not_ordered").isdisjoint(parts):
        return None
    for name in "date", "quantity":
        for rank, word in enumerate(known[name]):
            is_glued = len(word) > 3 and any(
                part.endswith(word) or (name == "quantity" and part.startswith(word))
                for part in core
            )
            if word in core or is_glued:
                is_inward = name == "quantity" and says("in", header) and not says("out", header)
                return name, rank + len(core) + _UNSURE * is_inward
    if len(core) == 1 and (says("out", header) or level_of(header) in ("each", "case")):
        return "quantity", _UNSURE // 2 + quantities.is_cases(header)
    stem = _NUMBER_AT_END.sub("", "".join(core))
    spellings = [word.replace(" ", "") for word in known["order"]]
    if spelling := next((text for text in ("".join(core), stem) if text in spellings), None):
        return "order", spellings.index(spelling)
    # Such as "market order id", but not "order item id".
    last = _NUMBER_AT_END.sub("", "".join(core[-1:]))
    is_numbered = core != parts or [last] != core[-1:]
    ends = [
        n for n, word in enumerate(spellings) if last == word or (word[4:] and last.endswith(word))
    ]
    return (
        ("order", _UNSURE + ends[0])
        if ends and is_numbered and not says("parent", header)
        else None
    )


def _ranked(table: Table) -> dict[str, list[int]]:
    """The columns that each field could be, the likeliest first. None is empty."""
    ranked = []
    for column, header in enumerate(table.headers):
        name, doubt = _field_of(header) or (None, _UNSURE)
        cells = table.values(column)[:50]
        dated = mostly(lambda cell: day_of(cell) != NO_DAY, cells)
        if name is None and header_of(header).field is None and not marks_cancelled(header):
            is_spelt = any(re.search("[-/. ].*[-/. ]", text_of(cell)) for cell in cells[:5])
            is_full = 2 * len(table.values(column)) > len(table.sample)
            if dated and is_spelt and is_full:
                name = "date"
            elif mostly(lambda cell: as_count(text_of(cell)) != text_of(cell), cells):
                name = "quantity"
        is_fit = {
            "date": dated or doubt < 2,
            "quantity": any(number_in(cell) is not None for cell in cells),
            "order": not is_surely_status(header) or mostly(_has_a_digit, cells),
        }
        if name and cells and is_fit[name]:
            is_size = name == "quantity" and quantities.is_size_of_case(header)
            doubt += 2 * _UNSURE * (is_size or (name == "date" and not dated))
            doubt += _UNSURE * (name == "quantity" and quantities.counts_cases(header))
            ranked.append((doubt, column, name))
    found: dict[str, list[int]] = {}
    for _, column, name in sorted(ranked):
        found.setdefault(name, []).append(column)
    return found


def _has_a_digit(cell: Cell) -> bool:
    return any(map(str.isdigit, text_of(cell)))


def _holds_orders(table: Table, column: int) -> bool:
    """Whatever its header: codes that come in runs, each on one day."""
    header, date = table.headers[column], table.columns.get("date")
    is_other = header_of(header).field not in (None, "sku", "name")
    if date is None or is_other or not word_set("other_things").isdisjoint(header_words(header)):
        return False
    rows = [row for row in table.sample if row[column] != ""]
    runs = [list(run) for _, run in groupby(rows, lambda row: row[column])]
    codes = [text_of(run[0][column]) for run in runs]
    return (
        len(rows) > len(runs) == len(set(codes)) > 1
        and all(re.fullmatch(r"#[0-9]+|[\w#/-]*[0-9]{3}[\w/-]*", code) for code in codes)
        and not mostly(lambda code: "-" in code and day_of(code) != NO_DAY, codes)
        and all(len({day_of(row[date]) for row in run} - {NO_DAY}) <= 1 for run in runs)
    )


def _guessed(table: Table, evidence: Evidence) -> Table:
    """The user's choices come first, as the other guesses build on them."""
    if not table.has_header:
        return table
    headers, rows, chosen, own = table.headers, table.rows, table.choices, table.columns
    ranked = {n: [x for x in xs if x not in chosen.values()] for n, xs in _ranked(table).items()}
    best = {n: xs[0] for n, xs in ranked.items() if xs and n not in chosen}
    table = replace(table, columns=best | own)

    def free() -> list[int]:
        return [x for x in range(len(headers)) if x not in table.columns.values()]

    def take(name: str, columns: Iterable[int | None]) -> None:
        nonlocal table
        if name not in table.chosen and (column := next(iter(columns), None)) is not None:
            others = {other: x for other, x in table.columns.items() if x != column}
            table = replace(table, columns=others | {name: column})

    spare = set(free()).difference(*ranked.values())
    others = [header if x in spare else "" for x, header in enumerate(headers)]
    by_header = guess(others, rows[:200]).columns.get("sku")
    may_be = {*free(), *ranked.get("order", ())} - {*ranked.get("quantity", ()), *chosen.values()}
    take("sku", [evidence.sku_column(headers, rows, by_header, may_be)])
    if "sku" not in table.columns:
        return table
    if "order" not in table.columns:
        take("order", (x for x in free() if _holds_orders(table, x)))
    trips = [x for x, text in enumerate(headers) if _names_trips(text) and table.values(x)]
    trips.sort(key=lambda x: -len(set(table.values(x))))  # a wave holds several pick lists
    if "trip" not in chosen and trips and trips[0] in (*free(), table.columns.get("order")):
        table = replace(table, columns=table.columns | {"trip": trips[0]})
    take("parent", (x for x in free() if says("parent", headers[x]) and _is_parent(table, x)))
    if "status" not in chosen:
        named = [
            x for x in free() if header_of(headers[x]).field not in ("sku", "name", "category")
        ]
        statuses = status_columns(table, named)
        take("status", statuses)
        table = replace(table, more_statuses=tuple(statuses[1:]))
    if "quantity" in table.columns:
        rivals = [] if "quantity" in chosen else ranked["quantity"][1:]
        rivals = [x for x in rivals if not quantities.is_size_of_case(headers[x])]
        if "order" in table.columns and "quantity" not in chosen:
            table = quantities.with_part_shipments(table, rivals, free())
        table = quantities.with_units(table, rivals, free())
        table = quantities.with_rivals(table, rivals)
    left_out = {*chosen, "factor"} if chosen.get("uom", 0) is None else chosen
    kept = {n: x for n, x in table.columns.items() if n not in left_out and x not in own.values()}
    return replace(table, columns=kept | own)


def _names_trips(header: str) -> bool:
    core = "".join(word for word in header_words(header) if word not in word_set("numbering"))
    spellings = {word.replace(" ", "") for word in words()["order_columns"]["trip"]}
    return not spellings.isdisjoint((core, _NUMBER_AT_END.sub("", core)))


def _is_parent(table: Table, column: int) -> bool:
    return len(set(table.values(column)) - {"0", 0}) > 0 and id_column(table, column) not in (
        None,
        table.columns["sku"],
    )


def possible_quantities(table: Table) -> list[int]:
    """In a history whose words are not known, columns of small whole numbers."""
    is_known = header_of(table.headers[table.columns["sku"]]).field in ("sku", "name")
    if is_known or not table.has_header or "quantity" in table.columns.keys() | table.chosen:
        return []
    numbers = {
        x: {number_in(cell) for cell in table.values(x)[:200]}
        for x, header in enumerate(table.headers)
        if x not in table.columns.values() and header_of(header).field is None
    }
    return [
        x
        for x, found in numbers.items()
        if found - {1} and all(n is not None and n % 1 == 0 and abs(n) < 5_000 for n in found)
    ][:4]


def _named_field(header: str) -> str | None:
    if found := _field_of(header):
        return found[0]
    if is_surely_status(header):
        return "status"
    return name if (name := header_of(header).field) in ("sku", "name") else None


ORDERS = TableKind("orders", _FIELDS, ("sku", "quantity", "order", "date"), _named_field, _guessed)
