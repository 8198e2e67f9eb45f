"""Products that are made from an order history, which has their sizes too."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import NamedTuple

from rackplanner.files.tables.memory import as_last_time
from rackplanner.files.tables.orders.history import History, Span, read_history
from rackplanner.files.tables.products.columns import PRODUCTS
from rackplanner.files.tables.products.defaults import turns_to_least_work, window_defaults
from rackplanner.files.tables.products.likely_units import likely_units, unit_notes
from rackplanner.files.tables.products.merging import merge
from rackplanner.files.tables.products.reading import read_rows
from rackplanner.files.tables.reader.columns import find_table
from rackplanner.files.tables.reader.table import Table
from rackplanner.files.tables.sources.long_table import LongTable
from rackplanner.files.tables.sources.sheets import Sheet
from rackplanner.language import ngettext
from rackplanner.model.errors import PlanError
from rackplanner.model.plan import Plan


class NewFromOrders(NamedTuple):
    sheet: Sheet  # that they were read from
    plan: Plan
    notes: list[str]
    unused_columns: Sequence[str]


def unknown_as_sheet(table: Table, history: History) -> Sheet:
    """A product list, from the first line of each SKU that the plan lacks."""
    sku = table.columns["sku"]
    kept = [x for x in range(len(table.headers)) if x == sku or x not in table.columns.values()]
    rows = [[t.row[x] if x < len(t.row) else "" for x in kept] for t in history.unknown.values()]
    headers = ["SKU" if x == sku else table.headers[x] for x in kept]
    return replace(table.sheet, rows=[headers, *rows], hidden_rows=())


def aimed_as_after_import(plan: Plan) -> Plan:
    """The plan with the goal that the orders will give it, which decides new products' limits."""
    return replace(plan, objective="labour") if turns_to_least_work(plan) else plan


def read_with_first_products(
    source: LongTable, table: Table, plan: Plan, span: Span, progress: Callable[[float], None]
) -> tuple[History, NewFromOrders | None]:
    """Reads the history. A plan with no products gets them from it, if that needs no question."""
    history = read_history(source, table, plan, span, progress)
    new = None if plan.products else _unasked(unknown_as_sheet(table, history), plan)
    if new is None:
        return history, None
    history = read_history(source, table, new.plan, span, progress)
    account = replace(history.account, unused_columns=new.unused_columns)
    return replace(history, account=account), new


def _unasked(sheet: Sheet, plan: Plan) -> NewFromOrders | None:
    """What the import dialog would make of the sheet; none if it would ask, or skip a row."""
    aimed = aimed_as_after_import(plan)
    try:
        table = as_last_time(find_table(PRODUCTS, [sheet], aimed), aimed)
        guesses = likely_units(table, aimed)
        table = replace(table, **guesses)
        reading = read_rows(table, aimed)
        rows = reading.rows
        if (
            not rows
            or any(row.reason for row in rows)
            or {"width", "size"}.isdisjoint(table.fields)
        ):
            return None
        merged = merge(aimed, rows, table.fields, window_defaults(aimed, rows))
    except PlanError:
        return None
    added = ngettext(
        "{n:,} product is added, with the sizes in this file.",
        "{n:,} products are added, with the sizes in this file.",
        merged.added,
    ).format(n=merged.added)
    notes = [added, *unit_notes(table, guesses), *merged.warnings, *reading.notes, *merged.notes]
    unused = reading.account(set()).unused_columns
    return NewFromOrders(sheet, replace(merged.plan, objective=plan.objective), notes, unused)
