"""Which column is the quantity, and how many units it means."""

import re
from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

from rackplanner.files.tables.meaning.codes import code_in
from rackplanner.files.tables.meaning.guessing import mostly
from rackplanner.files.tables.meaning.headers import core_words, header_of, header_words
from rackplanner.files.tables.meaning.numbers import level_of, number_and_word, read_number
from rackplanner.files.tables.reader import weights
from rackplanner.files.tables.reader.table import Table
from rackplanner.files.tables.sources.sheets import Cell, text_of
from rackplanner.files.tables.words import word_set, words
from rackplanner.language import _
from rackplanner.model.errors import PlanError


class Quantity(NamedTuple):
    """A line's quantity, as it reads with a decimal point and with a comma."""

    by_point: float
    by_comma: float
    is_cases: bool = False


def says(detail: str, header: str) -> bool:
    return not set(header_words(header)).isdisjoint(words()["order_details"][detail])


def is_cases(cell: Cell) -> bool:
    letters = re.findall(r"[^\W\d_]+", text_of(cell))
    return any(level_of(word) not in (None, "each") for word in letters[:2])


def quantity_in(cell: Cell) -> Quantity:
    """Reads a cell as a quantity.

    Accounts write a return as (3) or 3-. A word after the number says what it counts.
    """
    word = ""
    if isinstance(cell, str):
        cell, word = number_and_word(code_in(cell.strip()).replace("−", "-"))
        cell = re.sub(r"^\((.*)\)$|^(.*)-$", r"-\1\2", cell)
    point, comma = (float(read_number(cell, mark)[0]) for mark in ".,")
    return Quantity(point, comma, bool(word) and is_cases(word))


def number_in(cell: Cell) -> float | None:
    try:
        return quantity_in(cell).by_point
    except PlanError:
        return None


def _is_factor(header: str) -> bool:
    """Whether a header names a factor for the quantity, as "Units per UOM" does.

    A factor holds for every line, where a case's size holds for cases only.
    """
    parts = header_words(header)
    is_per_unit = word_set("per").intersection(parts[1:-1]) and header_of(parts[-1]).field == "uom"
    # untranslated: words that we look for
    return says("factor", header) or bool(is_per_unit) or " per unit of " in f" {' '.join(parts)} "


def is_size_of_case(header: str) -> bool:
    parts = header_words(header)
    is_per = word_set("per").intersection(parts[1:-1]) and word_set("counts").intersection(parts)
    return bool(is_per) or says("factor", header) or header_of(header).field == "pack"


def counts_cases(header: str) -> bool:
    """Whether a header names a number of cases, as "Cases" and "Qty (cartons)" do."""
    parts = header_words(header)
    return not is_size_of_case(header) and any(level_of(word) == "case" for word in parts)


def with_details(table: Table, rivals: Sequence[int]) -> Table:
    """Finds the columns that bear on the quantity. `rivals` are those that might have been it."""
    if "quantity" not in table.columns:
        return table
    is_guessed = "quantity" not in table.choices
    rivals = [x for x in rivals if is_guessed and not is_size_of_case(table.headers[x])]
    if is_guessed and "order" in table.columns:
        table = _with_part_shipments(table, rivals)
    table = _with_rivals(_with_units(table, rivals), rivals)
    if table.choices.get("uom", 0) is None and "factor" not in table.choices:
        # With no unit, a case counts as one, and so its size is of no use.
        return replace(table, columns={n: x for n, x in table.columns.items() if n != "factor"})
    return table


def _with_rivals(table: Table, rivals: Sequence[int]) -> Table:
    """The table with what the other columns of quantities add.

    Cases beside loose units are added to them. Another quantity that differs is pointed out.
    """
    columns, used = table.columns, table.columns["quantity"]

    def pairs(column: int) -> list[tuple[float, float]]:
        return [(number_in(row[used]) or 0, number_in(row[column]) or 0) for row in table.sample]

    for column in (x for x in rivals if x not in columns.values()):
        header = table.headers[column]
        if counts_cases(header):
            # A line's units in all are never fewer than its cases.
            if not counts_cases(table.headers[used]) and any(0 <= a < b for a, b in pairs(column)):
                sizes = [x for x, text in enumerate(table.headers) if is_size_of_case(text)]
                return table.with_guesses({"cases": column, "factor": next(iter(sizes), None)})
        elif not says("in", header) and any(a != b for a, b in pairs(column)):
            message = _('"{column}" is counted, and not "{other}".')
            note = message.format(column=table.title(used), other=table.title(column))
            return replace(table, notes={"quantity": note} | table.notes)
    return table


def _with_units(table: Table, rivals: Sequence[int]) -> Table:
    """Finds the columns that turn cases into units. `rivals` are the other quantities."""
    headers, columns, free = table.headers, table.columns, table.free

    def is_uom(column: int) -> bool:
        cells, name = table.values(column, weights.CODES_TRIED), header_of(headers[column]).field
        is_named = name == "uom" or (name is None and len(set(map(is_cases, cells))) > 1)
        is_mostly = mostly(lambda cell: is_cases(cell) or level_of(cell), cells)
        return (is_named and is_mostly) or (name == "uom" and any(map(is_cases, cells)))

    uom = next(filter(is_uom, free), None)
    cells = table.values(columns["quantity"] if uom is None else uom)
    has_cases = any(map(is_cases, set(cells))) or counts_cases(headers[columns["quantity"]])
    bases = [x for x in (columns["quantity"], *rivals) if says("base", headers[x])]
    if bases and (has_cases or bases[0] == columns["quantity"]):
        return replace(table, columns=columns | {"quantity": bases[0]})
    sizes = [x for x in free if is_size_of_case(headers[x]) and mostly(number_in, table.values(x))]
    is_beside_unit = has_cases or any(header_of(header).field == "uom" for header in headers)
    factors = [x for x in sizes if has_cases or (is_beside_unit and _is_factor(headers[x]))]
    return table.with_guesses({"uom": uom, "factor": next(iter(factors), None)})


def _with_part_shipments(table: Table, rivals: Sequence[int]) -> Table:
    """The table with the shipped quantity as its quantity, if lines are shipped in parts.

    What was ordered is repeated on each shipment of a line. The parts add up to it.
    """
    columns, headers, free = table.columns, table.headers, table.free
    lines = [x for x in free if says("line", headers[x]) and _is_line_number(headers[x])]
    key, groups = [columns["order"], columns["sku"], *lines[:1]], defaultdict(list)
    for row in table.sample:
        groups[tuple(row[x] for x in key)].append(row)
    ordered = columns["quantity"]
    repeated = [
        rows
        for (order, *_rest), rows in groups.items()
        if order != "" and rows[1:] and len({row[ordered] for row in rows}) == 1
    ]

    def shares(column: int) -> list[float]:
        sums = (sum(number_in(row[column]) or 0 for row in rows) for rows in repeated)
        wholes = (number_in(rows[0][ordered]) or 0 for rows in repeated)
        return [part / whole for part, whole in zip(sums, wholes, strict=True) if whole]

    for column in (*rivals, *(x for x in free if x not in lines)) if repeated else ():
        parts = shares(column)
        # A column that is not named must add up fully.
        least = 0.0 if column in rivals else 1 - weights.PARTS_ADD_UP
        fitting = sum(least < part < 1 + weights.PARTS_ADD_UP for part in parts)
        whole = [rows[0][column] == rows[0][ordered] for rows in groups.values() if not rows[1:]]
        is_alike = column in rivals or 2 * sum(whole) >= len(whole)
        if 2 * fitting > len(parts) and is_alike and not _is_constant(table, column):
            message = _('"{other}" is repeated on part shipments, so "{column}" is counted.')
            note = message.format(other=table.title(ordered), column=table.title(column))
            notes = table.notes | {"quantity": note}
            return replace(table, columns=columns | {"quantity": column}, notes=notes)
    if repeated and lines and says("ordered", headers[ordered]):
        return table.with_guesses({"line": lines[0]})
    return table


def _is_constant(table: Table, column: int) -> bool:
    return set(map(number_in, set(table.values(column)))) <= {None, 0, 1}


def _is_line_number(header: str) -> bool:
    known = {*words()["order_columns"]["order"], "item"}
    return all(word in known or says("line", word) for word in core_words(header))


def size_reader(table: Table) -> Callable[[list[Cell], Quantity], float | None]:
    """Gives the units in one of a line's quantity; None for a case whose size it does not say."""
    uom, factor = table.columns.get("uom"), table.columns.get("factor")
    is_for_all = factor is not None and (
        _is_factor(table.headers[factor]) or (uom is None and "factor" in table.chosen)
    )
    is_for_all &= "cases" not in table.columns
    reads_cases = uom is not None or "uom" not in table.choices

    @lru_cache(4096)
    def size_of(in_cases: bool, unit: Cell, given: Cell) -> float | None:
        if not (is_for_all or in_cases or is_cases(unit)):
            return 1
        named = re.search("[0-9]{1,5}", text_of(unit))  # as in "Case of 24"
        size = number_in(given) or (named and int(named[0]))
        return abs(size) if size else None if in_cases or is_cases(unit) else 1

    def read(row: list[Cell], quantity: Quantity) -> float | None:
        unit, given = ("" if x is None else row[x] for x in (uom, factor))
        return size_of(quantity.is_cases and reads_cases, unit, given)

    return read
