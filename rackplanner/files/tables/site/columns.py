"""The columns of a location list."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cache

from rackplanner.files.tables.meaning.codes import is_location_code
from rackplanner.files.tables.meaning.evidence import Evidence, filled_cells
from rackplanner.files.tables.meaning.guessing import guess, mostly
from rackplanner.files.tables.meaning.headers import header_of, header_words
from rackplanner.files.tables.meaning.numbers import as_count, is_number
from rackplanner.files.tables.orders.columns import ORDERS
from rackplanner.files.tables.reader.table import Table, TableKind
from rackplanner.files.tables.site.table import FIELDS, SIZES
from rackplanner.files.tables.sources.sheets import Cell, text_of
from rackplanner.files.tables.words import meanings, word_set, words
from rackplanner.model.places.pattern import runs_of

_OTHER_NAMES = {"shelf": "level", "code": "location", "bin_width": "width"}


@cache
def _names() -> dict[str, list[tuple[int, str]]]:
    names: dict[str, list[tuple[int, str]]] = {}
    for field, spellings in words()["site_columns"].items():
        for rank, spelling in enumerate(spellings):
            names.setdefault(spelling.replace(" ", ""), []).append((rank, field))
    return names


def _readings(header: str) -> list[tuple[int, str]]:
    """The fields that it may be, each with its doubt."""
    parts = header_words(header[:120])
    bare = [word for word in parts if word not in word_set("numbering")]
    core = [word for word in bare if word not in word_set("site_filler")]
    unitless = [word for word in core if word not in meanings("units")]
    spellings = ("".join(own) for own in (parts, bare, core, unitless))
    return next((_names()[own] for own in spellings if own in _names()), [])


def is_about_bins(header: str) -> bool:
    return not {"location", "loc", "bin", "slot", "platz", "fach"}.isdisjoint(header_words(header))


def _is_part(cell: Cell) -> bool:
    return len(text_of(cell)) <= 3 and len(runs_of(text_of(cell))) <= 2


def _by_header(table: Table, free: set[int]) -> dict[str, int]:
    ranked = sorted((d, x, name) for x in free for d, name in _readings(table.headers[x]))
    found: dict[str, int] = {}
    for _, column, name in ranked:
        cells = table.values(column)[:300]
        is_unfit = (
            (name == "location" and mostly(_is_part, cells))
            or (name in ("position", "bay", "level") and mostly(is_location_code, cells))
            or (name == "position" and mostly(lambda cell: len(text_of(cell)) > 4, cells))
            or (name in ("bin_holds", "x", "y") and not mostly(_is_amount, cells))
            or (name == "type" and len(set(cells)) > 40)
            or (name == "rack" and not mostly(_has_a_number_or_is_short, cells))
        )
        if (
            (cells or not table.sheet.rows[table.first :])
            and not is_unfit
            and name not in found
            and column not in found.values()
        ):
            found[name] = column
    return found


def _is_amount(cell: Cell) -> bool:
    return is_number(as_count(text_of(cell)))


def _has_a_number_or_is_short(cell: Cell) -> bool:
    return len(text_of(cell)) == 1 or any(map(str.isdigit, text_of(cell)))


def _sizes(table: Table, free: set[int], sku: int | None) -> Iterator[tuple[str, int]]:
    """Beside SKUs, a bare "Width" is the bin's only if empty bins have one too."""
    rows = table.sheet.rows[table.first :]
    empty = [row for row in rows[:3_000] if sku is not None and row[sku:] and row[sku] == ""]
    for column in sorted(free):
        header = table.headers[column]
        core = " ".join(w for w in header_words(header) if w not in word_set("site_filler"))
        name = {"length": "depth"}.get(field := header_of(core).field or "", field)
        is_filled = 2 * len(filled_cells(empty, column, len(empty))) > len(empty)
        if (
            name in SIZES
            and table.values(column)
            and (sku is None or is_about_bins(header) or is_filled)
        ):
            yield name, column


def _guessed(table: Table, evidence: Evidence) -> Table:
    headers, rows, chosen = table.headers, table.rows, table.choices
    free = set(range(len(headers))) - set(chosen.values())
    found = _by_header(table, free)
    if (rack := found.pop("rack", None)) is not None:  # beside an aisle, a rack is a bay
        lacking = (name for name in ("aisle", "bay") if name not in found.keys() | chosen.keys())
        found[next(lacking, "rack")] = rack
    if not {"x", "y"} <= {*found, *chosen}:  # one letter alone says too little
        found = {name: x for name, x in found.items() if name not in ("x", "y")}
    if "active" in found:
        found.setdefault("blocked", found.pop("active"))
    rest = [header if x in free - set(found.values()) else "" for x, header in enumerate(headers)]
    others = guess(rest, rows[:200]).columns
    found = {n: others[n] for n in ("sku", "name", "bin_holds", "location") if n in others} | found
    if evidence.has_plan:
        spare = free - set(found.values())
        code = evidence.location_column(
            rows, found.get("location"), spare | {found.get("sku", 0)} & free
        )
        sku = None if found.get("sku") == code else found.get("sku")
        known = {"location": code, "sku": evidence.sku_column(headers, rows, sku, spare - {code})}
        found = {n: x for n, x in (found | known).items() if x is not None}
    if not {"location", "bay"} & {*found, *chosen}:
        spare = free - set(found.values()) if headers[1:] else free
        coded = (
            x
            for x in sorted(spare)
            if mostly(is_location_code, table.values(x)[:300]) or not headers[1:]
        )
        if (column := next(coded, None)) is not None:
            found = {n: x for n, x in found.items() if x != column} | {"location": column}
    sizes = dict(_sizes(table, free - set(found.values()), chosen.get("sku", found.get("sku"))))
    columns = {
        n: x for n, x in (sizes | found | dict(chosen)).items() if x is not None and n in FIELDS
    }
    orders = ORDERS.guess(replace(table, columns={}, choices={}), Evidence(None)).columns
    return replace(table, columns=columns, is_of_orders="order" in orders or "date" in orders)


def _named_field(header: str) -> str | None:
    return own[0][1] if (own := _readings(header)) else header_of(header).field


LOCATIONS = TableKind(
    "locations", FIELDS, ("location", "sku", "aisle", "bay"), _named_field, _guessed, _OTHER_NAMES
)
