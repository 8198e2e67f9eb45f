"""Dates as people have them. Whether the day or the month is first is decided over all of them."""

import re
from collections.abc import Collection
from datetime import date, timedelta
from functools import lru_cache
from typing import NamedTuple

from rackplanner.files.tables.meaning.codes import code_in
from rackplanner.files.tables.questions import Answer, QuestionError
from rackplanner.files.tables.sources.sheets import Cell, text_of
from rackplanner.files.tables.words import folded, meanings
from rackplanner.model.errors import PlanError

_ISO = re.compile(r"([0-9]{4})[-/.]([0-9]{1,2})[-/.]([0-9]{1,2})(?![0-9])")
_PACKED = re.compile(r"((?:19|20)[0-9]{2})([01][0-9])([0-3][0-9])(?:$|[T _]?[0-9]{2})")
_EITHER_WAY = re.compile(r"([0-9]{1,2})[-/.] ?([0-9]{1,2})[-/.] ?([0-9]{4}|[0-9]{2})(?![0-9])")
_SERIAL = re.compile(r"([0-9]{5})(?:[.,][0-9]+)?")
_CLOCK = re.compile(r"[T ,]*[0-9]{1,2}:[0-9]{2}.*")
_EXCEL_ZERO = date(1899, 12, 30)
_YEARS = range(1980, 2100)  # outside these it stands for "no date"


class Day(NamedTuple):
    """As it reads with the day first, and with the month first."""

    day_first: date | None
    month_first: date | None


NO_DAY = Day(None, None)


def _date(year: int, month: int, day: int) -> date | None:
    year += 2000 * (year < 80) + 1900 * (80 <= year < 100)
    try:
        return date(year, month, day) if year in _YEARS else None
    except ValueError:
        return None


def day_of(cell: Cell) -> Day:
    text = _CLOCK.sub("", code_in(text_of(cell)))
    return _day_in(text) if len(text) < 60 else NO_DAY


@lru_cache(4096)
def _day_in(text: str) -> Day:
    found: date | None = None
    if parts := _ISO.match(text) or _PACKED.match(text):
        found = _date(*map(int, parts.groups()))
    elif parts := _EITHER_WAY.match(text):
        first, second, year = map(int, parts.groups())
        return Day(_date(year, second, first), _date(year, first, second))
    elif parts := _SERIAL.fullmatch(text):
        found = _EXCEL_ZERO + timedelta(int(parts[1]))
        found = found if found.year in _YEARS else None
    else:
        found = _with_month_name(folded(text))
    return Day(found, found)


def _with_month_name(text: str) -> date | None:
    numbers, months = re.findall("[0-9]+", text), meanings("months")
    names = re.findall("[a-z]{3,}", text)
    # The last, since a weekday such as "mardi" may come before it.
    found = [months.get(word[:5]) or months.get(word[:4]) or months.get(word[:3]) for word in names]
    month = next(filter(None, reversed(found)), None)
    if month is None or len(numbers) != 2:
        return None
    day, year = numbers[::-1] if len(numbers[0]) == 4 else numbers
    return _date(int(year), int(month), int(day))


def is_day_first(days: Collection[Day], has_points: bool) -> bool:
    """Nobody who writes a date with points puts the month first."""
    by_day = sum(day.month_first is None for day in days if day.day_first)
    by_month = sum(day.day_first is None for day in days if day.month_first)
    if by_day and by_month:
        raise PlanError("Some dates have the day first and some the month. Give them all one form.")
    if by_day or by_month or has_points or all(a == b for a, b in days):
        return not by_month

    def span(way: int) -> str:
        dates = [date_ for day in days if (date_ := day[way])]
        return f"from {said(min(dates))} to {said(max(dates))}"

    answers = [
        Answer(span(n), f"--dates {way}-first", {"day_first": not n})
        for n, way in enumerate(("day", "month"))
    ]
    raise QuestionError("Do its dates have the day first, or the month?", answers)


def said(day: date) -> str:
    return f"{day.day} {day:%B %Y}"
