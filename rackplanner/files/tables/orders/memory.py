"""The columns and ticks that the user chose last time, for a history with the same headers."""

from dataclasses import replace

from rackplanner.files.tables.memory import are_sound, recall, remember
from rackplanner.files.tables.orders.columns import with_choices
from rackplanner.files.tables.orders.table import FIELDS, OrderTable
from rackplanner.model.plan import Plan

_MOST_VALUES = 200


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
