"""Reads the value of a flag, or says what it must be."""

import argparse
from contextlib import suppress
from datetime import date
from decimal import Decimal

from rackplanner.model.errors import MAX_FACINGS, MAX_NUMBER, PlanError
from rackplanner.model.fields import SHELF_FIELDS
from rackplanner.model.typed import parse


def pair(text: str) -> tuple[str, str]:
    name, sign, value = text.partition("=")
    if not sign:
        raise argparse.ArgumentTypeError(f'"{text}" must have the form FIELD=COLUMN')
    return name.strip(), value.strip()


def by_category(text: str) -> tuple[str, float]:
    name, _, number = text.rpartition("=")
    try:
        return name, float(number)
    except ValueError:
        raise argparse.ArgumentTypeError(f'"{text}" must have the form CATEGORY=NUMBER') from None


def weeks(text: str) -> float:
    with suppress(ValueError):
        if 1e-3 <= float(text) <= 1e4:
            return float(text)
    raise argparse.ArgumentTypeError(f'"{text}" must be a number of weeks above 0')


def length(text: str) -> Decimal:
    try:
        length: Decimal = parse(SHELF_FIELDS["length"], text)
    except PlanError:
        raise argparse.ArgumentTypeError(f'"{text}" must be a length above 0') from None
    return length


def count(text: str) -> int:
    with suppress(ValueError):
        if 1 <= int(text) <= MAX_NUMBER:
            return int(text)
    raise argparse.ArgumentTypeError(f'"{text}" must be a whole number, 1 or more')


def cost(text: str) -> float:
    with suppress(ValueError):
        if 0 < float(text) <= MAX_NUMBER:
            return float(text)
    raise argparse.ArgumentTypeError(f'"{text}" must be a number above 0')


def yes_or_no(text: str) -> bool:
    if text not in ("yes", "no"):
        raise argparse.ArgumentTypeError(f'"{text}" must be yes or no')
    return text == "yes"


def count_or_any(text: str) -> int | None:
    with suppress(ValueError):
        if text == "any" or 1 <= int(text) <= MAX_FACINGS:
            return None if text == "any" else int(text)
    raise argparse.ArgumentTypeError(f'"{text}" must be any, or a number from 1 to {MAX_FACINGS:,}')


def offset(text: str) -> tuple[float, float]:
    with suppress(ValueError):
        right, down = map(float, text.split(","))
        if abs(right) <= 20 and abs(down) <= 20:
            return right, down
    raise argparse.ArgumentTypeError(f'"{text}" must be two numbers up to 20, such as 1.5,-2')


def day(text: str) -> date:
    from rackplanner.files.tables.orders.dates import day_of

    if len(readings := {day for day in day_of(text)[:2] if day}) != 1:
        raise argparse.ArgumentTypeError(f'"{text}" must be a date such as 2026-01-31')
    return readings.pop()
