"""What the user chose last time: for a history, its columns and ticks; for a plan, its history."""

import math
import os
from dataclasses import replace
from pathlib import Path

from rackplanner.files.tables.memory import are_sound, recall, remember
from rackplanner.files.tables.orders.columns import with_choices
from rackplanner.files.tables.orders.table import FIELDS, OrderTable
from rackplanner.model.plan import Plan

_MOST_VALUES = 200
_TELLING_SKUS = 20


def remember_orders(table: OrderTable) -> None:
    choices = {name: table.columns.get(name) for name in table.chosen}
    ticks = [[x, dict([*values.items()][:_MOST_VALUES])] for x, values in table.ticks.items()]
    remember("histories", table.headers, [choices, ticks, table.is_ledger])


def orders_as_last_time(table: OrderTable, plan: Plan) -> OrderTable:
    try:
        choices, pairs, is_ledger = recall("histories", table.headers)
        ticks = {int(x): {v: bool(tick) for v, tick in values.items()} for x, values in pairs}
        named = {name: x for name, x in choices.items() if x is not None}
    except (ValueError, TypeError, AttributeError):
        return table
    if not are_sound(named, FIELDS, table.headers) or is_ledger not in (None, False, True):
        return table
    return replace(with_choices(table, plan, choices), ticks=ticks, is_ledger=is_ledger)


def _known_by(plan: Plan) -> list[str]:
    """Its first products: they outlast a new name, and a plan that was never saved has them."""
    return [product.sku for product in plan.products[:_TELLING_SKUS]]


def remember_whereabouts(plan: Plan, path: Path, half_life: float | None) -> None:
    remember("orders of plans", _known_by(plan), [str(path.absolute()), half_life])


def whereabouts(plan: Plan) -> tuple[Path | None, float | None]:
    """The history that was last read for it, if that is still there, and its half-life."""
    match recall("orders of plans", _known_by(plan)):
        case [str(name), None | int() | float() as weeks] if os.path.isfile(name):
            return Path(name), weeks if weeks and 0 < weeks < math.inf else None
    return None, None
