"""Which column holds which field, judged by its header and its values, and against its rivals."""

import re
from collections.abc import Callable, Mapping, Sequence
from itertools import islice
from typing import Any, NamedTuple

from rackplanner.files.tables.meaning.codes import is_error
from rackplanner.files.tables.meaning.evidence import Rows, filled_cells
from rackplanner.files.tables.meaning.headers import (
    MEASURED,
    RATES,
    SIZES,
    Header,
    header_of,
    sides_meant,
)
from rackplanner.files.tables.meaning.numbers import as_count, is_number, level_of
from rackplanner.files.tables.meaning.periods import period_of
from rackplanner.files.tables.sources.sheets import Cell, text_of
from rackplanner.files.tables.words import folded, meanings, plain_tokens, tokens, word_set, words
from rackplanner.model.units import GRAMS, MILLIMETRES
from rackplanner.model.wording import shortened

OF_A_PLACE = ("rack", "bay", "shelf", "position", "left", "facings", "orientation", "locked")
_NUMBERS = ("value", *RATES, "pack", "weight", "supply", "max_stack", "max_deep", "facings", "left",
            "min_facings", "max_facings", "min_shelves", "max_shelves", "bin_holds")  # fmt: skip
_FLAGS = ("can_turn", "required", "locked")
_DATABASE_ID = re.compile(r"__\w+__\.|gid://|[0-9a-f]{8}-[0-9a-f]{4}-")
_UNLIKELY = 1_000
_SAMPLE = 200  # cells of a column


class Guess(NamedTuple):
    columns: dict[str, int]
    levels: dict[str, dict[str, int]]  # the measures of each, of the case and so on, if it has both
    passed_over: dict[int, str]  # by column, why it is not used


def is_unit(text: str) -> bool:
    return folded(text.strip("()[] ")) in meanings("units")


def mostly(test: Callable[[Any], object], cells: Sequence[Cell]) -> bool:
    return 2 * sum(bool(test(cell)) for cell in cells) > len(cells)


def is_prose(cell: Cell) -> bool:
    return isinstance(cell, str) and bool(
        re.search(r"[^\W\d_]{2} [^\W\d_]{2}", cell) or re.fullmatch("[A-Z][a-z]{3,}", cell)
    )


def _has_no_digit(cell: Cell) -> bool:
    return not any(sign.isdigit() for sign in text_of(cell)) and not is_error(text_of(cell))


def _unfit(name: str, text: str, cells: list[Cell]) -> str:
    """Why these values cannot be that field."""
    example = f'such as "{shortened(text_of(cells[0]), 20)}"' if cells else ""
    if name in RATES and mostly(lambda cell: re.search("[$€£¥]|zł", text_of(cell)), cells):
        return "is money, not units"
    is_wordy = mostly(lambda cell: _has_no_digit(cell) or is_prose(cell), cells)
    if name in _NUMBERS and is_wordy and not any(map(is_number, cells[:3])):
        return f"holds text {example}, not numbers"
    if name == "pack" and mostly(
        lambda cell: not re.fullmatch("[0-9.,]+", as_count(text_of(cell))), cells
    ):
        return f"holds {example}, not a count"
    answers = word_set("yes") | word_set("no")
    if name in _FLAGS and cells and not any(folded(text_of(cell)) in answers for cell in cells):
        return f"holds {example}, not yes or no"
    parts = set(plain_tokens(text))
    is_sales = name == "demand" and parts & {"sales", "ventes", "ventas", "sprzedaz"}
    says_units = parts & (word_set("counts") | word_set("averages")) or header_of(text).period
    if (
        is_sales
        and not says_units
        and mostly(lambda cell: re.search("[.,][0-9]{2}$", text_of(cell)), cells)
    ):
        return "looks like money, not units"
    return ""


def _doubt(name: str, cells: list[Cell]) -> int:
    """What its values add to the doubt of its header."""
    texts = [text_of(cell) for cell in cells]
    if name == "sku":
        return (
            100 * (texts[:3] in (["0", "1", "2"], ["1", "2", "3"]))  # probably a row number
            + 300 * mostly(is_prose, cells)
            + 400 * mostly(_DATABASE_ID.match, texts)
            + 150 * (3 * len(set(texts)) < len(texts))
        )
    if name == "name":
        return 150 * mostly(lambda text: text.isdigit() or len(text) > 150 or "\n" in text, texts)
    return 500 * mostly(_has_no_digit, cells) if name in MEASURED else 0


def _by_values(header: Header, text: str, cells: list[Cell]) -> tuple[str | None, int]:
    name, texts = header.field, [text_of(cell) for cell in cells]
    is_vague = name in (None, "uom")
    if (
        (is_vague or name in ("size_unit", "weight_unit", *MEASURED))
        and texts
        and all(map(is_unit, texts))
    ):
        units = {meanings("units")[folded(cell.strip("()[] "))] for cell in texts}
        # A stock unit can be "m" or "kg" too, so the header must not be about anything else.
        if not is_vague or len(tokens(text)) == 1:
            kinds = {"size_unit": MILLIMETRES, "weight_unit": GRAMS}
            kind = next((kind for kind, known in kinds.items() if units <= set(known)), name)
            return kind, 100 if is_vague else header.doubt
    if (
        name in (None, "uom", "size_unit")
        and len({level_of(cell) for cell in cells} - {None}) > 1
        and mostly(level_of, cells)
    ):
        return "uom", 0 if name else 100
    if name == "size" and not any(sign in cell.lower() for cell in texts for sign in "x×*/"):
        return None, 0  # S, M, L
    if (
        name == "period"
        and not header.period
        and not mostly(lambda cell: period_of(plain_tokens(cell)), texts)
    ):
        return None, 0
    is_length_of_time = name in (None, "period") and header.period and len(tokens(text)) <= 2
    if is_length_of_time and re.search("period|zeitraum|okres", folded(text)):
        return "period", 0
    return (None if name == "uom" else name), header.doubt


def guess(headers: Sequence[str], rows: Rows, known: Mapping[str, int] = {}) -> Guess:
    """`known` are the columns that are settled already."""
    ranked, passed_over = [], {}
    values = [filled_cells(rows, x, _SAMPLE) for x in range(len(headers))]
    for column, (text, cells) in enumerate(zip(headers, values, strict=True)):
        if column in known.values():
            continue
        header = header_of(text)
        name, doubt = _by_values(header, text, cells)
        if name and (why := header.drawback or _unfit(name, text, cells)):
            passed_over[column] = why
        elif name:
            ranked.append((doubt + _doubt(name, cells) + _UNLIKELY * (not cells), column, name))
    ranked.sort()
    columns = dict(known)
    for _, column, name in ranked:
        if name not in MEASURED:
            columns.setdefault(name, column)
    levels = _measures(headers, [(column, name) for _, column, name in ranked if name in MEASURED])
    columns |= next(iter(levels.values()), {})
    _name_or_code(columns, ranked, values)
    _drop_what_stands_alone(headers, columns)
    if (
        next(iter(levels), "") == "each"
        and "pack" in columns
        and header_of(headers[columns["pack"]]).level == "case"
    ):
        passed_over[columns.pop("pack")] = "counts a case, but the sizes are those of one unit"
    if "picks" in columns and "value" not in columns:
        columns = {"value": columns["picks"]} | columns
    # What has a better rival needs no mention.
    passed_over = {
        x: why for x, why in passed_over.items() if header_of(headers[x]).field not in columns
    }
    return Guess(columns, levels if len(levels) > 1 else {}, passed_over)


def _measures(headers: Sequence[str], ranked: list[tuple[int, str]]) -> dict[str, dict[str, int]]:
    """Sizes and weight must be those of one thing. The smallest thing comes first."""
    by_level: dict[str, dict[str, int]] = {}
    for column, name in ranked:
        by_level.setdefault(header_of(headers[column]).level or "", {}).setdefault(name, column)
    order = ["", *words()["levels"]]
    by_level = {level: by_level[level] for level in order if level in by_level}
    whole = [
        level
        for level, measures in by_level.items()
        if "size" in measures or len(measures.keys() - {"weight"}) > 1
    ]
    sets = {}
    for level in whole or [*by_level][:1]:
        measures = dict(by_level[level])
        # What names no level goes with any. Sizes that name none take any other stray column.
        for other in (other for other in by_level if other not in whole):
            if not (other and level):
                measures = by_level[other] | measures
        sets[level] = _as_sides(measures)
    return sets


def _as_sides(columns: dict[str, int]) -> dict[str, int]:
    named = [name for name in columns if name in (*SIZES, "length")]
    if len(named) == 4:
        named.remove("length")
    sides = dict(zip(sides_meant(named), map(columns.__getitem__, named), strict=True))
    rest = ("weight",) if {"width", "depth"} <= set(sides) else ("weight", "size")
    return sides | {name: columns[name] for name in rest if name in columns}


def _name_or_code(
    columns: dict[str, int], ranked: list[tuple[int, int, str]], values: list[list[Cell]]
) -> None:
    """ "Part" and "Product" head either, and only the values tell which."""
    if "name" not in columns:
        spare = (x for _, x, name in ranked if name == "sku" and x != columns["sku"])
        for x in islice((x for x in spare if mostly(is_prose, values[x])), 1):
            columns["name"] = x
    elif "sku" not in columns:
        for x in (x for _, x, name in ranked if name == "name" and values[x]):
            if all(re.fullmatch(r"\S*[0-9]\S*", text_of(cell)) for cell in values[x]):
                others = [other for _, other, name in ranked if name == "name" and other != x]
                del columns["name"]
                columns |= {"sku": x} | ({"name": others[0]} if others else {})
                return


def _drop_what_stands_alone(headers: Sequence[str], columns: dict[str, int]) -> None:
    sides = [name for name in SIZES if name in columns]
    if len(sides) == 1 and any(len(word) == 1 for word in tokens(headers[columns[sides[0]]])):
        del columns[sides[0]]  # one letter alone, as in "Box B", says too little
    for name in "size_unit", "weight_unit":
        measures = [
            n for n in MEASURED if n in columns and (n == "weight") == (name == "weight_unit")
        ]
        if name in columns and all(header_of(headers[columns[n]]).unit for n in measures):
            del columns[name]
    is_placed = "shelf" in columns and not columns.keys().isdisjoint(("facings", "bay", "position"))
    for name in () if is_placed or "location" in columns else OF_A_PLACE:
        columns.pop(name, None)
    if columns.keys().isdisjoint(RATES):
        columns.pop("period", None)
