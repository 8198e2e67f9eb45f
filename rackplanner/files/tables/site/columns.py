"""The columns of a location list."""

import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from functools import cache

from rackplanner.files.tables.meaning.codes import code_of_cell, has_digit, is_location_code
from rackplanner.files.tables.meaning.evidence import Evidence, filled_cells
from rackplanner.files.tables.meaning.guessing import guess, mostly
from rackplanner.files.tables.meaning.headers import SIZES, header_of, header_words
from rackplanner.files.tables.meaning.numbers import as_count, is_number
from rackplanner.files.tables.orders.columns import ORDERS
from rackplanner.files.tables.reader import weights
from rackplanner.files.tables.reader.table import Table, TableKind
from rackplanner.files.tables.site.blocked import says_blocked
from rackplanner.files.tables.sources.sheets import Cell, text_of
from rackplanner.files.tables.words import meanings, word_set, words
from rackplanner.language import N_
from rackplanner.model.places.pattern import runs_of

_FIELDS = {
    "location": N_("Location code"),
    "sku": N_("SKU"),
    "zone": N_("Storage area"),
    "aisle": N_("Aisle"),
    # Translators: the left or right side of an aisle.
    "side": N_("Side"),
    "bay": N_("Bay"),
    "level": N_("Level"),
    # Translators: which bin it is, along its shelf.
    "position": N_("Position"),
    "name": N_("Product's name"),
    "sequence": N_("Pick sequence"),
    # Translators: names the column that says how many units fit in a bin.
    "bin_holds": N_("A bin holds"),
    "type": N_("Type of bin"),
    "blocked": N_("Blocked"),
    "width": N_("Bin's width"),
    "depth": N_("Bin's depth"),
    "height": N_("Bin's height"),
    "x": N_("X coordinate"),
    "y": N_("Y coordinate"),
    "quantity": N_("In stock"),
    "min": N_("Refill at (min)"),
    "role": N_("Pick location or overstock"),
    "pick_zone": N_("Pickers' zone"),
}
_OTHER_NAMES = {
    "area": "zone",
    "picker": "pick_zone",
    "shelf": "level",
    "code": "location",
    "bin_width": "width",
}
_OF_PRODUCTS = {*SIZES, "size", "weight", "value", "category", "tags"}
_PARTS = ("aisle", "rack", "bay", "level")
POINT = re.compile(r"[\[(]?\s*(-?[0-9.]+)\s*[,;]\s*(-?[0-9.]+)\s*[\])]?")
FEET = dict.fromkeys(("ft", "feet", "foot"), "ft")
# untranslated: the headers of our own export
_EXPORTED = {
    "location": "Location",
    "sku": "SKU",
    "name": "Name",
    "aisle": "Aisle",
    "side": "Side",
    "bay": "Bay",
    "level": "Shelf",
    "position": "Position",
    "bin_holds": "Bin holds",
}


def is_amount(cell: Cell) -> bool:
    return is_number(as_count(text_of(cell)))


def _is_point(cell: Cell) -> bool:
    return bool(POINT.fullmatch(text_of(cell))) and not is_amount(cell)


def _is_part(cell: Cell) -> bool:
    return not is_location_code(cell)


# What most of a column's cells must be, for its header to be believed
_FITS: dict[str, Callable[[Cell], bool]] = {
    "bay": _is_part,
    "level": _is_part,
    "position": lambda cell: len(text_of(cell)) <= weights.LONGEST_POSITION,
    "rack": lambda cell: len(text_of(cell)) == 1 or has_digit(cell),
    "bin_holds": is_amount,
    "x": lambda cell: is_amount(cell) or _is_point(cell),
    "y": is_amount,
}


@cache
def _names() -> dict[str, dict[str, int]]:
    names: dict[str, dict[str, int]] = {}
    for field, spellings in words()["site_columns"].items():
        for rank, spelling in enumerate(spellings):
            names.setdefault(spelling.replace(" ", ""), {}).setdefault(field, rank)
    return names


def fields_named(header: str) -> dict[str, int]:
    """The fields that a header may name, each with how unsure that is."""
    parts = header_words(header[:120])
    bare = [word for word in parts if word not in word_set("numbering")]
    core = [word for word in bare if word not in word_set("site_filler")]
    unitless = [word for word in core if word not in meanings("units") and word not in FEET]
    unnamed = re.sub("(name|id|code|nr|nummer|bezeichnung)$", "", "".join(bare))  # as BINNAME
    spellings = (*map("".join, (parts, bare, core, unitless)), unnamed)
    return next((_names()[own] for own in spellings if own in _names()), {})


def _guessed(table: Table, evidence: Evidence) -> Table:
    if table.is_own_export:  # its Locked, Capacity and sizes are a product's, and not a bin's
        ours = {n: table.headers.index(h) for n, h in _EXPORTED.items() if h in table.headers}
        return table.with_guesses(ours)
    orders = ORDERS.guess(replace(table, columns={}, choices={}), Evidence(None)).columns
    table = replace(table, is_of_orders="order" in orders or "date" in orders)
    found = _by_header(table)
    if "location" not in table.choices and (code := _code_column(table, found)) is not None:
        found = {name: x for name, x in found.items() if x != code} | {"location": code}
    table = table.with_guesses(found)
    others = guess(table.free_headers, table.rows[: weights.SAMPLE_ROWS]).columns
    table = table.with_guesses({n: others[n] for n in ("sku", "name", "bin_holds") if n in others})
    if evidence.has_plan:
        table = _by_evidence(table, evidence)
    if "blocked" not in table.choices and (xs := [x for x in table.free if says_blocked(table, x)]):
        table = replace(table.with_guesses({"blocked": xs[0]}), more_statuses=tuple(xs[1:]))
    if _needs_zone_for_place(table):
        table = replace(table, columns=table.columns | {"zone": table.columns["pick_zone"]})
    return table.with_guesses(dict(_sizes(table)))


def _needs_zone_for_place(table: Table) -> bool:
    """Whether each of the pickers' zones numbers its aisles anew, and so is an area as well."""
    columns = table.columns
    if "pick_zone" not in columns or "zone" in columns or columns.keys().isdisjoint(_PARTS):
        return False
    parts = [columns[name] for name in (*_PARTS, "side", "position") if name in columns]
    if "location" in columns and not {"aisle", "bay", "level"} <= columns.keys():
        return False  # the place is read from the code
    rows = (row for row in table.sample if row[columns["pick_zone"]] != "")
    zoned = {(row[columns["pick_zone"]], *(row[x] for x in parts)) for row in rows}
    return len({place[1:] for place in zoned}) < weights.NEARLY_ALL * len(zoned)


def _by_header(table: Table) -> dict[str, int]:
    """Finds the columns whose values bear their headers out, but not that of whole codes."""
    named = ((x, fields_named(table.headers[x])) for x in table.free)
    found: dict[str, int] = {}
    for _doubt, column, name in sorted((d, x, n) for x, own in named for n, d in own.items()):
        cells = table.values(column, weights.SAMPLE_CELLS)
        is_unfit = (
            name == "location"
            or (name in _FITS and not mostly(_FITS[name], cells))
            or (name == "pick_zone" and table.is_of_orders)  # there, a picker is a person
            or (name == "type" and len(set(cells)) > weights.MOST_KINDS)
        )
        if cells and not is_unfit and column not in found.values():
            found.setdefault(name, column)
    known = found.keys() | table.choices.keys()
    if "rack" in found and not {"aisle", "bay"} <= known:  # beside an aisle, a rack is a bay
        found["bay" if "aisle" in known else "aisle"] = found["rack"]
    has_both = "x" in found and mostly(_is_point, table.values(found["x"], weights.SAMPLE_CELLS))
    lone = () if has_both or {"x", "y"} <= known else ("x", "y")  # one letter alone says too little
    return {name: x for name, x in found.items() if name not in ("rack", *lone)}


def _code_column(table: Table, found: Mapping[str, int]) -> int | None:
    """The column of whole codes: not a warehouse's name, a row's number or a part of a code."""
    if len(table.headers) == 1 and not found:
        return 0
    known = {**found, **table.columns}
    parts = [known[name] for name in _PARTS if name in known]
    taken = {x for name, x in found.items() if name != "position"}
    sku = guess(table.free_headers, table.rows[: weights.SAMPLE_ROWS]).columns.get("sku")
    doubts = {
        x: doubt
        for x in table.free
        if x not in taken
        and not _is_a_products(table.headers[x], sku not in (None, x) or "sku" in known)
        and (doubt := _doubt_as_code(table, x, parts, x == sku)) is not None
    }
    counts = {x: len(set(table.values(x))) for x in doubts}
    bays = {tuple(row[x] for x in parts if x != known.get("level")) for row in table.sample}
    for column, count in counts.items():
        if "bay" in known and count <= weights.COARSER * len(bays):
            del doubts[column]
        elif count <= weights.COARSER * max(counts.values()) and mostly(
            _is_part, table.values(column)
        ):
            doubts[column] += weights.CODE_IS_COARSER
    return min(doubts, key=doubts.__getitem__, default=None)


def _is_a_products(header: str, has_skus: bool) -> bool:
    """Whether a header plainly names a product's field. With no SKUs, a "Name" is a location's."""
    field = header_of(header).field
    if field == "name":
        return has_skus and word_set("bins").isdisjoint(header_words(header))
    return field in _OF_PRODUCTS and "location" not in fields_named(header)


def _doubt_as_code(table: Table, column: int, parts: list[int], may_be_sku: bool) -> int | None:
    """How unsure it is that a column holds the whole codes; None if it cannot."""
    header, cells = table.headers[column], table.values(column, weights.SAMPLE_CELLS)
    named, said = fields_named(header), set(header_words(header))
    if said & word_set("products") and not named:
        return None
    if len(parts) > 1 and _is_made_of(table, column, parts):
        return named.get("location", weights.CODE_IS_OF_PARTS)
    is_short = mostly(lambda cell: re.fullmatch(r"[0-9]{1,2}|\D{1,3}", text_of(cell)), cells)
    if "location" not in named and "position" not in named:
        is_free = len(parts) < 2 and not (may_be_sku and said - word_set("numbering"))
        return weights.CODE_IS_UNNAMED if is_free and mostly(is_location_code, cells) else None
    if is_short or (table.rows and not cells):
        return None
    if "position" in named and parts and not _tells_the_parts(table, column, parts):
        return None
    doubt = named.get("location", weights.CODE_IS_A_POSITION)
    if mostly(is_number, cells):
        if "location" not in named:
            return None
        return doubt + (weights.CODE_IS_AN_ID if "id" in said else weights.CODE_IS_A_NUMBER)
    if mostly(lambda cell: text_of(cell).isalpha(), cells):
        return doubt + weights.CODE_IS_A_WORD
    return doubt


def _is_made_of(table: Table, column: int, parts: list[int]) -> bool:
    """Whether its cells spell the parts that other columns give, as P011 does P, 1 and 1."""

    def spells(row: list[Cell]) -> bool:
        runs = (re.escape(run) for x in parts for run in runs_of(code_of_cell(row[x]))[-1:])
        return bool(re.search(".{0,9}".join(runs), code_of_cell(row[column])[:40], re.IGNORECASE))

    rows = [row for row in table.sample[: weights.SAMPLE_CELLS] if row[column] != ""]
    is_spelt = sum(map(spells, rows)) > weights.NEARLY_ALL * len(rows)
    return is_spelt and _tells_the_parts(table, column, parts)


def _tells_the_parts(table: Table, column: int, parts: list[int]) -> bool:
    """Whether each of its values is in one place, which a position such as 01 is not."""
    places = {(row[column], *(row[x] for x in parts)) for row in table.sample if row[column] != ""}
    return len({code for code, *_parts in places}) > weights.NEARLY_ALL * len(places)


def _by_evidence(table: Table, evidence: Evidence) -> Table:
    """Takes the columns that hold the plan's codes and SKUs for those, whatever their headers."""
    code, sku = table.columns.get("location"), table.columns.get("sku")
    if "location" not in table.choices:
        rivals = [*table.free, *(() if sku is None or "sku" in table.choices else [sku])]
        code = evidence.location_column(table.rows, code, rivals)
    free = set(table.free) - {code}
    sku = evidence.sku_column(table.headers, table.rows, None if sku == code else sku, free)
    rest = {
        n: x for n, x in table.columns.items() if n in table.choices or n not in ("location", "sku")
    }
    return replace(table, columns=rest).with_guesses({"location": code, "sku": sku})


def _sizes(table: Table) -> Iterator[tuple[str, int]]:
    """Finds the columns of the bins' sizes.

    Beside SKUs, a bare "Width" is the bin's only if empty bins have one too.
    """
    sku = table.columns.get("sku")
    empty = [row for row in table.sample if sku is not None and row[sku] == ""]
    for column in filter(table.values, table.free):
        said = header_words(table.headers[column])
        field = header_of(" ".join(w for w in said if w not in word_set("site_filler"))).field
        name = "depth" if field == "length" else field or ""
        is_filled = 2 * len(filled_cells(empty, column, len(empty))) > len(empty)
        if name in SIZES and (sku is None or is_filled or word_set("bins").intersection(said)):
            yield name, column


def _field_of(header: str) -> str | None:
    return next(iter(fields_named(header)), None) or header_of(header).field


LOCATIONS = TableKind(
    "locations", _FIELDS, ("location", "sku", "aisle", "bay"), _field_of, _guessed, _OTHER_NAMES
)
