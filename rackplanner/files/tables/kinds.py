"""Tells what kind of table a file is: products, orders or locations."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from rackplanner.files.tables.meaning.codes import code_of_cell
from rackplanner.files.tables.meaning.evidence import Evidence
from rackplanner.files.tables.meaning.guessing import guess
from rackplanner.files.tables.meaning.headers import RATES, SIZES
from rackplanner.files.tables.memory import kind_last_time
from rackplanner.files.tables.orders.columns import ORDERS
from rackplanner.files.tables.products.columns import PRODUCTS
from rackplanner.files.tables.products.locations import CodeReader
from rackplanner.files.tables.reader import weights
from rackplanner.files.tables.reader.columns import find_table
from rackplanner.files.tables.reader.table import Table, TableKind
from rackplanner.files.tables.site.columns import LOCATIONS
from rackplanner.files.tables.sources.sheets import Sheet
from rackplanner.model.errors import MAX_TABLE_ROWS
from rackplanner.model.plan import Plan

KINDS = PRODUCTS, ORDERS, LOCATIONS
_OF_PRODUCTS = {*SIZES, *RATES, "size", "weight", "value", "facings", "category", "max_facings"}


class Identified(NamedTuple):
    table: Table  # whose `kind` says what it is
    plan: Plan | None  # that it is about; none for the locations of a new floor


def identify(sheets: Sequence[Sheet], plan: Plan, kind: TableKind | None = None) -> Identified:
    """Finds the table and its kind. `kind` is the user's correction, which is remembered."""
    found = _as_kind(sheets, plan, kind)
    last = None if kind else kind_last_time(found.table)
    return next((_as_kind(sheets, plan, other) for other in KINDS if other.name == last), found)


def _as_kind(sheets: Sequence[Sheet], plan: Plan, kind: TableKind | None) -> Identified:
    if kind not in (None, LOCATIONS):
        return Identified(find_table(kind, sheets, plan), plan)
    site = find_table(LOCATIONS, sheets)
    if is_another_site(site, plan):
        return Identified(site, None)
    if kind is None:
        orders = find_table(ORDERS, sheets, plan)
        if is_order_history(orders) or len(orders.sheet.rows) > MAX_TABLE_ROWS + 1:
            return Identified(orders, plan)
    if plan.aisles and is_about(own := find_table(LOCATIONS, sheets, plan), plan):
        return Identified(own, plan)
    return Identified(site, None) if kind else _as_kind(sheets, plan, PRODUCTS)


def is_order_history(table: Table) -> bool:
    """Whether the table lists order lines, and not products.

    A product list may have a date or a quantity too, but it has each product once.
    """
    columns, fields = table.columns.keys(), guess(table.headers, table.sample).columns.keys()
    if "sku" not in columns or not columns & {"quantity", "order", "date"}:
        return False
    if fields & {"facings", *RATES}:
        return False
    has_sizes = bool(fields & {"width", "size"})
    if "order" not in columns:
        return _repeats(table, "sku") and not has_sizes and "uom" not in fields
    return (
        _repeats(table, "sku")
        or (not has_sizes and bool(columns & {"quantity", "date", "status"}))
        or (_repeats(table, "order") and "quantity" in columns)
    )


def _repeats(table: Table, name: str) -> bool:
    cells = table.values(table.columns[name])
    return len(set(cells)) < weights.DISTINCT_IN_A_LIST * len(cells)


def is_about(table: Table, plan: Plan) -> bool:
    """Whether it lists the locations of this floor, and has nothing else to import."""
    if not (plan.aisles and plan.has_bins) or _has_product_data(table):
        return False
    if "location" in table.columns:
        return _is_known(table, "location", CodeReader(plan).read)
    return {"aisle", "bay"} <= table.columns.keys()


def is_another_site(table: Table, plan: Plan) -> bool:
    """Whether it lists locations that have little to do with this plan."""
    return ("location" in table.columns or {"aisle", "bay"} <= table.columns.keys()) and not (
        _is_known(table, "location", CodeReader(plan).read)
        or _is_known(table, "sku", Evidence(plan).skus.find)
        or _has_product_data(table)
    )


def _has_product_data(table: Table) -> bool:
    return not _OF_PRODUCTS.isdisjoint(
        guess(table.free_headers, table.rows[: weights.SAMPLE_ROWS]).columns
    )


def _is_known(table: Table, name: str, find: Callable[[str], object]) -> bool:
    """Whether the plan has enough of a column's codes or SKUs."""
    cells = table.values(table.columns[name], weights.CODES_TRIED) if name in table.columns else ()
    codes = set(map(code_of_cell, cells))
    return sum(bool(find(code)) for code in codes) > weights.KNOWN_TO_THE_PLAN * len(codes)
