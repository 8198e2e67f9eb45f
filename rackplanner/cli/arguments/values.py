"""Reads the value of a flag, or says what it must be."""

import argparse
from contextlib import suppress
from datetime import date
from decimal import Decimal

from rackplanner.language import _, current_language
from rackplanner.model.errors import MAX_FACINGS, MAX_NUMBER, PlanError
from rackplanner.model.fields import SHELF_FIELDS
from rackplanner.model.typed import parse


def _refusal(words: str, text: str) -> argparse.ArgumentTypeError:
    return argparse.ArgumentTypeError(words.format(text=text))


def _as_float(text: str) -> float:
    """Reads a number with a decimal point, or with the language's own decimal mark."""
    return float(text.replace(current_language().decimal_mark, "."))


def pair(text: str) -> tuple[str, str]:
    name, sign, value = text.partition("=")
    if not sign:
        raise _refusal(_('"{text}" must have the form FIELD=COLUMN'), text)
    return name.strip(), value.strip()


def by_category(text: str) -> tuple[str, float]:
    name, _sign, figure = text.rpartition("=")
    with suppress(ValueError):
        return name, _as_float(figure)
    raise _refusal(_('"{text}" must have the form CATEGORY=NUMBER'), text)


def number(text: str) -> float:
    with suppress(ValueError):
        return _as_float(text)
    raise _refusal(_('"{text}" must be a number'), text)


def whole_number(text: str) -> int:
    with suppress(ValueError):
        return int(text)
    raise _refusal(_('"{text}" must be a whole number'), text)


def weeks(text: str) -> float:
    with suppress(ValueError):
        if 1e-3 <= _as_float(text) <= 1e4:
            return _as_float(text)
    raise _refusal(_('"{text}" must be a number of weeks above 0'), text)


def length(text: str) -> Decimal:
    try:
        length: Decimal = parse(SHELF_FIELDS["length"], text)
    except PlanError:
        raise _refusal(_('"{text}" must be a length above 0'), text) from None
    return length


def count(text: str) -> int:
    with suppress(ValueError):
        if 1 <= int(text) <= MAX_NUMBER:
            return int(text)
    raise _refusal(_('"{text}" must be a whole number, 1 or more'), text)


def cost(text: str) -> float:
    with suppress(ValueError):
        if 0 < _as_float(text) <= MAX_NUMBER:
            return _as_float(text)
    raise _refusal(_('"{text}" must be a number above 0'), text)


def yes_or_no(text: str) -> bool:
    if text not in ("yes", "no"):
        # Translators: "yes" and "no" are typed in English.
        raise _refusal(_('"{text}" must be yes or no'), text)
    return text == "yes"


def count_or_any(text: str) -> int | None:
    with suppress(ValueError):
        if text == "any" or 1 <= int(text) <= MAX_FACINGS:
            return None if text == "any" else int(text)
    # Translators: "any" is typed in English.
    words = _('"{text}" must be any, or a number from 1 to {most:,}')
    raise argparse.ArgumentTypeError(words.format(text=text, most=MAX_FACINGS))


def offset(text: str) -> tuple[float, float]:
    with suppress(ValueError):
        right, down = map(float, text.split(","))
        if abs(right) <= 20 and abs(down) <= 20:
            return right, down
    # Translators: keep the decimal point, as the comma parts the two numbers.
    raise _refusal(_('"{text}" must be two numbers up to 20, such as 1.5,-2'), text)


def day(text: str) -> date:
    from rackplanner.files.tables.orders.dates import day_of

    if len(readings := {day for day in day_of(text)[:2] if day}) != 1:
        raise _refusal(_('"{text}" must be a date such as 2026-01-31'), text)
    return readings.pop()
