"""How tables with the same headers were read last time."""

import hashlib
from collections.abc import Collection, Sequence
from dataclasses import replace
from typing import Any

from rackplanner.files import settings
from rackplanner.files.tables.meaning.table import TARGETS, Table
from rackplanner.model.units import GRAMS, MILLIMETRES

_MOST = 40


def _key(headers: Sequence[str]) -> str:
    text = "\0".join(headers).casefold()
    return hashlib.sha256(text.encode(errors="replace")).hexdigest()[:16]


def remember(setting: str, headers: Sequence[str], reading: list[Any]) -> None:
    known: dict[str, Any] = settings.recall(setting, {})
    known.pop(_key(headers), None)
    known[_key(headers)] = reading
    settings.remember(**{setting: dict(list(known.items())[-_MOST:])})


def recall(setting: str, headers: Sequence[str]) -> Any:
    """Whatever the settings file has, which may be damaged."""
    known: dict[str, Any] = settings.recall(setting, {})
    return known.get(_key(headers))


def are_sound(columns: Any, fields: Collection[str], headers: Sequence[str]) -> bool:
    return all(n in fields and type(x) is int and 0 <= x < len(headers) for n, x in columns.items())


def remember_reading(table: Table) -> None:
    units = [table.forced_units, table.unit, table.weight_unit]
    remember("tables", table.headers, [table.columns, *units, [*table.chosen], [*table.blank]])


def as_last_time(table: Table) -> Table:
    """A column that was empty then, and is not now, is guessed anew."""
    try:
        columns, forced, unit, weight_unit, *rest = recall("tables", table.headers)
        chosen, blank = map(frozenset, rest or [(), ()])
        is_sound = (
            are_sound(columns, TARGETS, table.headers)
            and all(name in MILLIMETRES | GRAMS for name in forced.values())
            and unit in (None, *MILLIMETRES)
            and weight_unit in (None, *GRAMS)
        )
    except (ValueError, TypeError, AttributeError):
        return table
    if not is_sound:
        return table
    anew = {n: x for n, x in table.columns.items() if n in blank and x not in columns.values()}
    return replace(
        table,
        columns=anew | columns,
        forced_units=forced,
        unit=unit,
        weight_unit=weight_unit,
        chosen=chosen,
        notes=table.notes if anew | columns == table.columns else (),
    )
