"""What the user chose last time: for tables with the same headers, and for a plan's history."""

import hashlib
import math
import os
import re
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from rackplanner.files import settings
from rackplanner.files.tables.reader.columns import with_choices
from rackplanner.files.tables.reader.table import Table
from rackplanner.files.tables.sources.sheets import text_of
from rackplanner.model.plan import Plan
from rackplanner.model.units import GRAMS, MILLIMETRES

_MOST_TABLES, _MOST_TICKS = 40, 200
_TELLING_SKUS = 20
_READINGS = "tables of {kind}"  # untranslated: keys of the settings file
_FORMS = "forms of codes"  # untranslated: a key
_KINDS = "kinds of tables"  # untranslated: a key
_HISTORIES = "orders of plans"  # untranslated: a key
_ALLOWED: dict[str, tuple[object, ...]] = {
    "unit": (None, *MILLIMETRES),
    "weight_unit": (None, *GRAMS),
    "is_ledger": (None, False, True),
}


def _key(names: Sequence[str]) -> str:
    text = "\0".join(names).casefold()
    return hashlib.sha256(text.encode(errors="replace")).hexdigest()[:16]


def _remember(setting: str, names: Sequence[str], value: object) -> None:
    known: dict[str, Any] = settings.recall(setting, {})
    known.pop(_key(names), None)
    known[_key(names)] = value
    settings.remember(**{setting: dict(list(known.items())[-_MOST_TABLES:])})


def _recall(setting: str, names: Sequence[str]) -> Any:
    """What the settings file has for these names, which may be damaged."""
    known: dict[str, Any] = settings.recall(setting, {})
    return known.get(_key(names))


def _with_code_shape(table: Table) -> list[str]:
    """Its headers and how its first code looks, since a form holds only for codes like those."""
    codes = table.values(table.columns["location"], 1) if "location" in table.columns else []
    return [*table.headers, *(re.sub(r"\w", "x", text_of(code)) for code in codes)]


def remember_reading(table: Table, is_kind_chosen: bool = False) -> None:
    """Keeps the user's choices for the next table of this kind with these headers."""
    ticks = {x: dict([*own.items()][:_MOST_TICKS]) for x, own in table.status_ticks.items()}
    reading = {name: getattr(table, name) for name in ("choices", "forced_units", *_ALLOWED)}
    if table.has_header:
        _remember(_READINGS.format(kind=table.kind.name), table.headers, reading | {"ticks": ticks})
        if "location" in table.columns:
            _remember(_FORMS, _with_code_shape(table), table.form)
        if is_kind_chosen:
            _remember(_KINDS, table.headers, table.kind.name)


def kind_last_time(table: Table) -> object:
    """The name of the kind that the user chose for a table with these headers, if any."""
    return _recall(_KINDS, table.headers)


def as_last_time(table: Table, plan: Plan | None) -> Table:
    """The table with the choices that were remembered, if there are any and they are sound."""
    try:
        last = _recall(_READINGS.format(kind=table.kind.name), table.headers)
        choices, forced = last["choices"], last["forced_units"]
        ticks = {int(x): {v: bool(own[v]) for v in own} for x, own in last["ticks"].items()}
        columns = (x for x in choices.values() if x is not None)
        is_sound = (
            choices.keys() <= table.kind.fields.keys()
            and all(type(x) is int and 0 <= x < len(table.headers) for x in columns)
            and all(unit in MILLIMETRES | GRAMS for unit in forced.values())
            and all(last[name] in allowed for name, allowed in _ALLOWED.items())
        )
    except (ValueError, TypeError, AttributeError, LookupError):
        return table
    if not is_sound:
        return table
    table = replace(
        table, forced_units=forced, status_ticks=ticks, **{n: last[n] for n in _ALLOWED}
    )
    table = with_choices(table, plan, choices)
    form = _recall(_FORMS, _with_code_shape(table))
    return replace(table, form=form) if isinstance(form, str) else table


def _known_by(plan: Plan) -> list[str]:
    """The SKUs that a plan is recognised by: those of its first products.

    They outlast a new name, and a plan that was never saved has them.
    """
    return [product.sku for product in plan.products[:_TELLING_SKUS]]


def remember_whereabouts(plan: Plan, path: Path, half_life: float | None) -> None:
    _remember(_HISTORIES, _known_by(plan), [str(path.absolute()), half_life])


def whereabouts(plan: Plan) -> tuple[Path | None, float | None]:
    """The history that was last read for it, if that is still there, and its half-life."""
    match _recall(_HISTORIES, _known_by(plan)):
        case [str(name), None | int() | float() as weeks] if os.path.isfile(name):
            return Path(name), weeks if weeks and 0 < weeks < math.inf else None
    return None, None
