"""Which column holds which field, judged by its header and its values, and against its rivals."""

import re
from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

from rackplanner.files.tables.meaning.codes import are_labels, has_digit, is_error
from rackplanner.files.tables.meaning.evidence import Rows, filled_cells
from rackplanner.files.tables.meaning.headers import (
    IS_MONEY,
    MEASURED,
    RATES,
    SIZES,
    Header,
    header_of,
    sides_meant,
)
from rackplanner.files.tables.meaning.numbers import as_count, is_number, level_of, yes_or_no
from rackplanner.files.tables.meaning.periods import period_of
from rackplanner.files.tables.reader import weights
from rackplanner.files.tables.sources.sheets import Cell, text_of
from rackplanner.files.tables.words import folded, meanings, plain_tokens, tokens, word_set, words
from rackplanner.language import _
from rackplanner.model.units import GRAMS, MILLIMETRES
from rackplanner.model.wording import shortened

OF_A_PLACE = ("rack", "bay", "shelf", "position", "left", "facings", "orientation", "locked")
_NUMBERS = ("value", *RATES, "pack", "weight", "supply", "max_stack", "max_deep", "facings", "left",
            "min_facings", "max_facings", "min_shelves", "max_shelves", "bin_holds")  # fmt: skip
_FLAGS = ("can_turn", "required", "locked")
_UNIT_FIELDS = {"size_unit": MILLIMETRES, "weight_unit": GRAMS}
_DATABASE_ID = re.compile(r"__\w+__\.|gid://|[0-9a-f]{8}-[0-9a-f]{4}-")


class Guess(NamedTuple):
    columns: dict[str, int]
    levels: dict[str, dict[str, int]]  # the measures of each, of the case and so on, if it has both
    passed_over: dict[int, str]  # by column, a sentence on why it is not used


def is_unit(text: str) -> bool:
    return folded(text.strip("()[] ")) in meanings("units")


def mostly(test: Callable[[Any], object], cells: Sequence[Cell]) -> bool:
    return 2 * sum(bool(test(cell)) for cell in cells) > len(cells)


def is_prose(cell: Cell) -> bool:
    return isinstance(cell, str) and bool(
        re.search(r"[^\W\d_]{2} [^\W\d_]{2}", cell) or re.fullmatch("[A-Z][a-z]{3,}", cell)
    )


def _has_no_digit(cell: Cell) -> bool:
    return not has_digit(cell) and not is_error(text_of(cell))


def _why_unfit(name: str, text: str, cells: list[Cell]) -> str:
    """Says why a column cannot be that field, if it cannot. `text` is its header."""
    is_wordy = mostly(lambda cell: _has_no_digit(cell) or is_prose(cell), cells)
    if drawback := header_of(text).drawback:
        message = _(drawback)
    elif name in RATES and mostly(lambda cell: re.search("[$€£¥]|zł", text_of(cell)), cells):
        message = _(IS_MONEY)
    elif name in _NUMBERS and is_wordy and not any(map(is_number, cells[:3])):
        message = _('"{column}" holds text such as "{example}", not numbers, and is left out.')
    elif name == "pack" and mostly(
        lambda cell: not re.fullmatch("[0-9.,]+", as_count(text_of(cell))), cells
    ):
        message = _('"{column}" holds text such as "{example}", not a count, and is left out.')
    elif name in _FLAGS and cells and all(yes_or_no(cell) is None for cell in cells):
        message = _('"{column}" holds text such as "{example}", not yes or no, and is left out.')
    elif name == "demand" and _are_takings(text, cells):
        message = _('"{column}" looks like money, not units, and is left out.')
    else:
        return ""
    example = shortened(text_of(cells[0]), 20) if cells else ""
    return message.format(column=shortened(text), example=example)


def _are_takings(text: str, cells: list[Cell]) -> bool:
    """Whether it is headed "Sales", with no word of units, and has two decimals."""
    parts = set(plain_tokens(text))
    says_units = parts & (word_set("counts") | word_set("averages")) or header_of(text).period
    has_cents = mostly(lambda cell: re.search("[.,][0-9]{2}$", text_of(cell)), cells)
    return bool(parts & {"sales", "ventes", "ventas", "sprzedaz"}) and has_cents and not says_units


def _doubt(name: str, cells: list[Cell]) -> int:
    """The doubt that a column's values add to that of its header."""
    texts = [text_of(cell) for cell in cells]
    if not cells:
        return weights.COLUMN_IS_EMPTY
    if name == "sku":
        signs = (
            (texts[:3] in (["0", "1", "2"], ["1", "2", "3"]), weights.SKU_IS_A_ROW_NUMBER),
            (mostly(is_prose, cells), weights.SKU_IS_PROSE),
            (mostly(_DATABASE_ID.match, texts), weights.SKU_IS_A_DATABASE_ID),
            (len(set(texts)) < weights.DISTINCT_SKUS * len(texts), weights.SKU_REPEATS),
        )
        return sum(weight for is_seen, weight in signs if is_seen)
    if name == "name" and mostly(_is_no_name, texts):
        return weights.NAME_IS_NO_NAME
    if name in MEASURED and mostly(_has_no_digit, cells):
        return weights.MEASURE_HAS_NO_DIGIT
    return 0


def _is_no_name(text: str) -> bool:
    return text.isdigit() or len(text) > weights.LONGEST_NAME or "\n" in text


def _by_values(header: Header, text: str, cells: list[Cell]) -> tuple[str | None, int]:
    """The field that a header and its values show together, and how unsure that is."""
    name, texts = header.field, [text_of(cell) for cell in cells]
    is_vague = name in (None, "uom")
    # A stock unit can be "m" or "kg" too, so the header must not be about anything else.
    may_be_units = len(tokens(text)) == 1 if is_vague else name in (*_UNIT_FIELDS, *MEASURED)
    if may_be_units and texts and all(map(is_unit, texts)):
        units = {meanings("units")[folded(cell.strip("()[] "))] for cell in texts}
        kind = next((kind for kind, known in _UNIT_FIELDS.items() if units <= set(known)), name)
        return kind, weights.KNOWN_BY_VALUES_ONLY if is_vague else header.doubt
    if (is_vague or name == "size_unit") and _are_levels(cells):
        return "uom", 0 if name else weights.KNOWN_BY_VALUES_ONLY
    if name in (None, "period") and _is_period(header, text, texts):
        return "period", 0 if header.period else header.doubt
    is_lettered = name == "size" and not re.search("[xX×*/]", "".join(texts))  # as S, M and L
    is_refuted = is_lettered or name == "uom" or (name == "period" and not header.period)
    return None if is_refuted else name, header.doubt


def _are_levels(cells: list[Cell]) -> bool:
    return len(set(map(level_of, cells)) - {None}) > 1 and mostly(level_of, cells)


def _is_period(header: Header, text: str, texts: list[str]) -> bool:
    """Whether it gives each row's period: as words, or as numbers under "Period (days)"."""
    if header.period:
        return len(tokens(text)) <= 2 and bool(re.search("period|zeitraum|okres", folded(text)))
    return header.field == "period" and mostly(lambda cell: period_of(plain_tokens(cell)), texts)


def guess(headers: Sequence[str], rows: Rows, known: Mapping[str, int] = {}) -> Guess:
    """Finds the columns of a product's fields. `known` are those that are settled already."""
    ranked, passed_over = [], {}
    values = [filled_cells(rows, x, weights.SAMPLE_CELLS) for x in range(len(headers))]
    for column in set(range(len(headers))).difference(known.values()):
        text, cells = headers[column], values[column]
        name, doubt = _by_values(header_of(text), text, cells)
        if name and (why := _why_unfit(name, text, cells)):
            passed_over[column] = why
        elif name:
            ranked.append((doubt + _doubt(name, cells), column, name))
    ranked.sort()
    columns = dict(known)
    for _rank, column, name in ranked:
        if name not in MEASURED:
            columns.setdefault(name, column)
    levels = _measures(
        headers, [(column, name) for _rank, column, name in ranked if name in MEASURED]
    )
    smallest = next(iter(levels), "")
    columns |= levels.get(smallest, {})
    _name_or_code(columns, ranked, values)
    _drop_what_stands_alone(headers, columns)
    is_of_a_case = "pack" in columns and header_of(headers[columns["pack"]]).level == "case"
    if is_of_a_case and smallest == "each":
        column = columns.pop("pack")
        message = _(
            '"{column}" counts a case, but the sizes are those of one unit, so it is left out.'
        )
        passed_over[column] = message.format(column=shortened(headers[column]))
    if "picks" in columns:
        columns = {"value": columns["picks"]} | columns
    # What has a better rival needs no mention.
    told = {x: why for x, why in passed_over.items() if header_of(headers[x]).field not in columns}
    return Guess(columns, levels if len(levels) > 1 else {}, told)


def _measures(headers: Sequence[str], ranked: list[tuple[int, str]]) -> dict[str, dict[str, int]]:
    """The columns of sizes and weight for each level, such as each and case.

    Sizes and weight must be those of one thing. The smallest thing comes first.
    """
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
    """Finds the column of names among the spare SKU columns, or the other way round.

    "Part" and "Product" head either, and only the values tell which.
    """
    if "name" not in columns:
        spare = (x for _rank, x, name in ranked if name == "sku" and x != columns["sku"])
        if prose := [x for x in spare if mostly(is_prose, values[x])]:
            columns["name"] = prose[0]
    elif "sku" not in columns:
        for x in (x for _rank, x, name in ranked if name == "name" and values[x]):
            are_codes = all(re.fullmatch(r"\S*[0-9]\S*", text_of(cell)) for cell in values[x])
            if are_codes or are_labels(values[x]):
                others = [other for _rank, other, name in ranked if name == "name" and other != x]
                del columns["name"]
                columns |= {"sku": x} | ({"name": others[0]} if others else {})
                return


def _drop_what_stands_alone(headers: Sequence[str], columns: dict[str, int]) -> None:
    sides = [name for name in SIZES if name in columns]
    if len(sides) == 1 and any(len(word) == 1 for word in tokens(headers[columns[sides[0]]])):
        del columns[sides[0]]  # one letter alone, as in "Box B", says too little
    for name, fields in ("size_unit", (*SIZES, "size")), ("weight_unit", ("weight",)):
        measures = columns.keys() & fields
        if name in columns and all(header_of(headers[columns[n]]).unit for n in measures):
            del columns[name]
    is_placed = "shelf" in columns and not columns.keys().isdisjoint(("facings", "bay", "position"))
    for name in () if is_placed or "location" in columns else OF_A_PLACE:
        columns.pop(name, None)
    if columns.keys().isdisjoint(RATES):
        columns.pop("period", None)
