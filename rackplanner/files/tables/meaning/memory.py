"""How tables with the same headers were read last time."""

import hashlib
from dataclasses import replace
from typing import Any

from rackplanner.files import settings
from rackplanner.files.tables.meaning.columns import TARGETS, Table
from rackplanner.model.units import GRAMS, MILLIMETRES

_MOST = 40


def _key(table: Table) -> str:
    return hashlib.sha256("\0".join(table.headers).casefold().encode(errors="replace")).hexdigest()[
        :16
    ]


def remember_reading(table: Table) -> None:
    known: dict[str, Any] = settings.recall("tables", {})
    known.pop(_key(table), None)
    known[_key(table)] = [table.columns, table.forced_units, table.unit, table.weight_unit]
    settings.remember(tables=dict(list(known.items())[-_MOST:]))


def as_last_time(table: Table) -> Table:
    known: dict[str, Any] = settings.recall("tables", {})
    try:
        columns, forced, unit, weight_unit = known[_key(table)]
        is_sound = (
            all(
                n in TARGETS and type(x) is int and 0 <= x < len(table.headers)
                for n, x in columns.items()
            )
            and all(own in MILLIMETRES | GRAMS for own in forced.values())
            and unit in (None, *MILLIMETRES)
            and weight_unit in (None, *GRAMS)
        )
    except (KeyError, ValueError, TypeError, AttributeError):
        return table
    if not is_sound:
        return table
    return replace(table, columns=columns, forced_units=forced, unit=unit, weight_unit=weight_unit)
