"""Finds the columns of a location list, and tells one from other tables."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from decimal import Decimal
from functools import cache

from rackplanner.files.tables.meaning.codes import code_in, looks_like_a_date, visible
from rackplanner.files.tables.meaning.columns import (
    check_fields,
    column_named,
    header_row,
    sheets_named,
)
from rackplanner.files.tables.meaning.evidence import Evidence, filled_cells
from rackplanner.files.tables.meaning.guessing import guess, mostly
from rackplanner.files.tables.meaning.headers import header_of, header_words
from rackplanner.files.tables.meaning.numbers import is_number
from rackplanner.files.tables.orders.columns import find_orders
from rackplanner.files.tables.products.locations import CodeReader
from rackplanner.files.tables.site.table import FIELDS, SIZES, SiteTable
from rackplanner.files.tables.sources.sheets import Cell, Sheet, text_of
from rackplanner.files.tables.words import word_set, words
from rackplanner.model.places.pattern import runs_of
from rackplanner.model.plan import Plan, Shelf

_NO_PLAN = Plan(unit="cm", shelves=(Shelf(length=Decimal(1), depth=Decimal(1)),))
_OTHER_NAMES = {"shelf": "level", "code": "location", "bin_width": "width"}
_OF_PRODUCTS = {"size", "weight", "demand", "picks", "value", "facings", "category", "max_facings"}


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
    spellings = ("".join(own) for own in (parts, bare, core))
    return next((_names()[own] for own in spellings if own in _names()), [])


def is_about_bins(header: str) -> bool:
    return not {"location", "loc", "bin", "slot", "platz", "fach"}.isdisjoint(header_words(header))


def _is_code(cell: Cell) -> bool:
    text = code_in(text_of(cell))
    has_pieces = len(re.findall(r"[^\W_]+", text)) > 2 and re.fullmatch(r"[\w./ -]{5,30}", text)
    return bool(has_pieces) and any(map(str.isdigit, text)) and not looks_like_a_date(cell)


def _is_part(cell: Cell) -> bool:
    return len(text_of(cell)) <= 3 and len(runs_of(text_of(cell))) <= 2


def _by_header(table: SiteTable, free: set[int]) -> dict[str, int]:
    ranked = sorted((d, x, name) for x in free for d, name in _readings(table.headers[x]))
    found: dict[str, int] = {}
    for _, column, name in ranked:
        cells = table.values(column)[:300]
        is_unfit = (
            (name == "location" and mostly(_is_part, cells))
            or (name in ("position", "bay", "level") and mostly(_is_code, cells))
            or (name == "position" and mostly(lambda cell: len(text_of(cell)) > 4, cells))
            or (name == "bin_holds" and not mostly(is_number, cells))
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


def _has_a_number_or_is_short(cell: Cell) -> bool:
    return len(text_of(cell)) == 1 or any(map(str.isdigit, text_of(cell)))


def _sizes(table: SiteTable, free: set[int], sku: int | None) -> Iterator[tuple[str, int]]:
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


def with_choices(
    table: SiteTable, plan: Plan | None, chosen: Mapping[str, int | None]
) -> SiteTable:
    """With just these choices of the user's, and guesses for the rest."""
    headers, rows = table.headers, table.sheet.rows[table.first :]
    free = set(range(len(headers))) - set(chosen.values())
    found = _by_header(table, free)
    if (rack := found.pop("rack", None)) is not None:  # beside an aisle, a rack is a bay
        lacking = (name for name in ("aisle", "bay") if name not in found.keys() | chosen.keys())
        found[next(lacking, "rack")] = rack
    if "active" in found:
        found.setdefault("blocked", found.pop("active"))
    rest = [header if x in free - set(found.values()) else "" for x, header in enumerate(headers)]
    others = guess(rest, rows[:200]).columns
    found = {n: others[n] for n in ("sku", "name", "bin_holds", "location") if n in others} | found
    if plan:
        evidence, spare = Evidence(plan), free - set(found.values())
        code = evidence.location_column(
            rows, found.get("location"), spare | {found.get("sku", 0)} & free
        )
        sku = None if found.get("sku") == code else found.get("sku")
        known = {"location": code, "sku": evidence.sku_column(headers, rows, sku, spare - {code})}
        found = {n: x for n, x in (found | known).items() if x is not None}
    if not {"location", "bay"} & {*found, *chosen}:
        spare = free - set(found.values()) if headers[1:] else free
        coded = (
            x for x in sorted(spare) if mostly(_is_code, table.values(x)[:300]) or not headers[1:]
        )
        if (column := next(coded, None)) is not None:
            found = {n: x for n, x in found.items() if x != column} | {"location": column}
    sizes = dict(_sizes(table, free - set(found.values()), chosen.get("sku", found.get("sku"))))
    columns = {
        n: x for n, x in (sizes | found | dict(chosen)).items() if x is not None and n in FIELDS
    }
    return replace(table, columns=columns, chosen=frozenset(chosen))


def _likeness(row: list[Cell], below: list[Cell]) -> tuple[int, int]:
    texts = [text for text in map(text_of, row[:500]) if text]
    fields = {own[0][1] if (own := _readings(text)) else header_of(text).field for text in texts}
    is_wordy = sum(not any(map(str.isdigit, text)) for text in texts)
    return len(fields - {None}) * (len(texts) > 1 or len(below) < 2), min(is_wordy, 3) * any(fields)


def find_site(
    sheets: Sequence[Sheet],
    plan: Plan | None = None,
    name: str | None = None,
    mapping: Mapping[str, str] = {},
) -> SiteTable:
    """`plan` is the floor that the list is about, if there is one. `mapping` overrides guesses."""
    mapping = {_OTHER_NAMES.get(field, field): header for field, header in mapping.items()}
    check_fields(mapping, FIELDS)
    evidence = Evidence(plan or _NO_PLAN)
    sheet, index = header_row(sheets_named(sheets, name), mapping, evidence, _likeness)
    headers = tuple(visible(text_of(cell)) for cell in sheet.rows[index])
    is_data = any(_is_code(text) or re.fullmatch(r"\w{0,3}[0-9]{3}\w*", text) for text in headers)
    is_data &= not any(map(_readings, headers)) or any(map(_is_code, headers))
    first = next(n for n, row in enumerate(sheet.rows) if any(row)) if is_data else index + 1
    table = SiteTable(sheet, first, ("",) * len(headers) if is_data else headers, {})
    chosen = {n: column_named(table.headers, text) if text else None for n, text in mapping.items()}
    orders = find_orders([sheet], evidence.plan).columns
    return with_choices(
        replace(table, is_of_orders="order" in orders or "date" in orders), plan, chosen
    )


def _has_product_data(table: SiteTable) -> bool:
    rest = ["" if x in table.columns.values() else text for x, text in enumerate(table.headers)]
    fields = guess(rest, table.sheet.rows[table.first : table.first + 200]).columns
    return not fields.keys().isdisjoint({*_OF_PRODUCTS, *SIZES})


def _share_known(table: SiteTable, name: str, is_known: Callable[[str], object]) -> float:
    cells = set(table.values(table.columns[name])[:500]) if name in table.columns else set()
    return sum(bool(is_known(code_in(text_of(cell)))) for cell in cells) / max(1, len(cells))


def is_about(table: SiteTable, plan: Plan) -> bool:
    """Whether it lists the locations of this floor, and has nothing else to import."""
    if not (plan.aisles and plan.has_bins) or _has_product_data(table):
        return False
    has_parts = "location" not in table.columns and {"aisle", "bay"} <= table.columns.keys()
    return has_parts or _share_known(table, "location", CodeReader(plan).read) > 0.2


def is_another_site(table: SiteTable, plan: Plan) -> bool:
    """Whether it lists locations that have little to do with this plan."""
    if "location" not in table.columns and not {"aisle", "bay"} <= table.columns.keys():
        return False
    knows_codes = _share_known(table, "location", CodeReader(plan).read) > 0.2
    knows_skus = _share_known(table, "sku", Evidence(plan).skus.find) > 0.2
    return not (knows_codes or knows_skus or _has_product_data(table))
