"""Dates as people have them. Whether the day or the month is first is decided over all of them."""

import re
from collections.abc import Collection, Iterable
from datetime import date, timedelta
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from rackplanner.files.tables.meaning.codes import code_in
from rackplanner.files.tables.questions import Answer, QuestionError
from rackplanner.files.tables.reader import weights
from rackplanner.files.tables.sources.sheets import Cell, text_of
from rackplanner.files.tables.words import folded, meanings
from rackplanner.language import N_, _, ngettext
from rackplanner.model.errors import PlanError
from rackplanner.model.wording import day_said, rounded, sentences

_ISO = re.compile(r"([0-9]{4})[-/.年]([0-9]{1,2})[-/.月]([0-9]{1,2})(?![0-9])")
_PACKED = re.compile(r"((?:19|20)[0-9]{2})([01][0-9])([0-3][0-9])(?:$|[T _]?[0-9]{2})")
_EITHER_WAY = re.compile(r"([0-9]{1,2})[-/.] ?([0-9]{1,2})[-/.] ?([0-9]{4}|[0-9]{2})(?![0-9])")
_SERIAL = re.compile(r"([0-9]{5})(?:[.,][0-9]+)?")
# Where a time of day starts: 09:05, 9h05, or after a number 09.05. The T of 05OCT27:09 is no mark.
_CLOCK = re.compile(
    r"[ ,:_@T-](?:(?<=[ ,:_@])|(?<=[0-9]T)|(?<=[0-9]{4}-))"
    r"(?:[0-9]{1,2}[:h]|(?:(?<=[0-9] )|(?<=[0-9], ))[0-9]{1,2}\.)[0-9]{2}"
)
_LATE_YEAR = re.compile(r" [0-9]{4}\b")
_LONGEST_DATE = 60  # characters
# Italian and Portuguese. They are not among the tables' months, since "Set 12" is a likely SKU.
_MORE_MONTHS = {"gen": 1, "mag": 5, "giu": 6, "lug": 7, "set": 9, "ott": 10, "out": 10}
_EXCEL_ZERO = date(1899, 12, 30)
WAYS = ("day", "month", "year")
_CANNOT_BE_FIRST = (
    N_("Some of its dates cannot have the day first."),
    N_("Some of its dates cannot have the month first."),
    N_("Some of its dates cannot have the year first."),
)
# By the ways that are possible.
_WHICH_FIRST = {
    (0, 1): N_("Do its dates have the day first, or the month?"),
    (0, 2): N_("Do its dates have the day first, or the year?"),
    (1, 2): N_("Do its dates have the month first, or the year?"),
    (0, 1, 2): N_("Do its dates have the day first, or the month or the year?"),
}
_YEARS = range(1980, 2100)  # outside these it stands for "no date"


class Day(NamedTuple):
    """A date as it reads with the day, the month or the year first."""

    day_first: date | None
    month_first: date | None
    year_first: date | None = None
    is_plain: bool = False  # its form leaves no doubt

    def reading(self, way: int) -> date | None:
        return (self.day_first, self.month_first, self.year_first)[way]


NO_DAY = Day(None, None)


def _date(year: int, month: int, day: int) -> date | None:
    if year < 100:
        year += 2000 if year < 80 else 1900
    try:
        return date(year, month, day) if year in _YEARS else None
    except ValueError:
        return None


def day_of(cell: Cell) -> Day:
    """The day in a cell, as written there: its time and its time zone are ignored."""
    text = code_in(text_of(cell))
    clock = _CLOCK.search(text)
    before = text[: clock.start()] if clock else text
    day = _day_in(before) if len(before) < _LONGEST_DATE else NO_DAY
    # Java and Unix put the year last: Tue Jan 05 09:05:00 CET 2027.
    if day is NO_DAY and clock and (year := _LATE_YEAR.search(text, clock.end(), _LONGEST_DATE)):
        return _day_in(before + year[0])
    return day


@lru_cache(4096)
def _day_in(text: str) -> Day:
    found: date | None = None
    if parts := _ISO.match(text) or _PACKED.match(text):
        found = _date(*map(int, parts.groups()))
    elif parts := _EITHER_WAY.match(text):
        first, second, last = map(int, parts.groups())
        by_year = _date(first, second, last) if len(parts[1]) == len(parts[3]) == 2 else None
        day = Day(_date(last, second, first), _date(last, first, second), by_year)
        return day if any(day) else NO_DAY
    elif parts := _SERIAL.fullmatch(text):
        found = _EXCEL_ZERO + timedelta(int(parts[1]))
        found = found if found.year in _YEARS else None
    else:
        found = _with_month_name(folded(text))
    return Day(found, found, found, True) if found else NO_DAY


def _with_month_name(text: str) -> date | None:
    numbers, months = re.findall("[0-9]+", text), meanings("months") | _MORE_MONTHS
    names = re.findall("[a-z]{3,}", text)
    # The last, since a weekday such as "mardi" may come before it.
    found = [months.get(word[:5]) or months.get(word[:4]) or months.get(word[:3]) for word in names]
    month = next(filter(None, reversed(found)), None)
    if month is None or len(numbers) != 2:
        return None
    day, year = numbers[::-1] if len(numbers[0]) == 4 else numbers
    return _date(int(year), int(month), int(day))


def calendar_of(
    days: Collection[Day], has_points: bool, first: str | None
) -> tuple[dict[Day, date], list[str]]:
    """The date of each day that has one, and any notes. `first` is the user's word."""
    way = _way_of(days, has_points) if first is None else WAYS.index(first)
    calendar = {day: found for day in days if (found := day.reading(way))}
    if any(day not in calendar and (day.day_first or day.month_first) for day in days):
        raise PlanError(_(_CANNOT_BE_FIRST[way]))
    notes = []
    if way == 2 and first is None:
        notes.append(_("Its dates are read with the year first."))
    if way != 2 and (swapped := _swapped_back(calendar)):
        notes.append(
            _(
                "Excel has swapped day and month in the dates up to the 12th, and left the others "
                "as text. They are swapped back."
            )
        )
        calendar |= swapped
    return calendar, notes


def _span(dates: Iterable[date | None]) -> int:
    known = list(filter(None, dates))
    return (max(known) - min(known)).days + 1 if known else 0


def _swapped_back(calendar: dict[Day, date]) -> dict[Day, date]:
    """The right dates for those whose day and month Excel has swapped, if it has.

    Excel converts what it can read in its own order, so all that it leaves is past the 12th.
    """
    plain = {day: found for day, found in calendar.items() if day.is_plain}
    texts = [found for day, found in calendar.items() if not day.is_plain]
    if not (plain and texts) or max(d.day for d in plain.values()) > 12:
        return {}
    swapped = {day: date(d.year, d.day, d.month) for day, d in plain.items()}
    is_closer = _span([*swapped.values(), *texts]) <= _span(calendar.values())
    return swapped if is_closer and min(d.day for d in texts) > 12 and swapped != plain else {}


def _way_of(days: Collection[Day], has_points: bool) -> int:
    """The index in WAYS of what comes first in these dates. Asks if that is not clear.

    Nobody who writes a date with points puts the month first.
    """
    spans = [_span(day.reading(way) for day in days) for way in range(3)]
    possible = [way for way in range(3) if all(day.reading(way) for day in days)]
    if 2 in possible:
        # Days that are taken for years scatter a month over decades.
        shortest = min((spans[way] for way in possible[:-1]), default=None)
        if shortest is None or 10 * spans[2] < shortest > 300:
            return 2
        if 2 * spans[2] < shortest > 366:
            raise _which_first(days, possible)
    by_day = sum(day.month_first is None for day in days if day.day_first)
    by_month = sum(day.day_first is None for day in days if day.month_first)
    if by_day and by_month:
        raise PlanError(
            _("Some dates have the day first and some the month. Give them all one form.")
        )
    if by_day or by_month or has_points or all(day.day_first == day.month_first for day in days):
        return int(bool(by_month))
    raise _which_first(days, [0, 1])


def _which_first(days: Collection[Day], ways: list[int]) -> QuestionError:
    def span(way: int) -> str:
        dates = [found for day in days if (found := day.reading(way))]
        return _("from {first} to {last}").format(
            first=day_said(min(dates)), last=day_said(max(dates))
        )

    # untranslated: a flag
    answers = [Answer(span(n), f"--dates {WAYS[n]}-first", {"dates": WAYS[n]}) for n in ways]
    return QuestionError(_(_WHICH_FIRST[tuple(ways)]), answers)


def gap_note(dates: list[date], period: tuple[date, date]) -> list[str]:
    """Warns of a long gap between orders, as one mistyped year would spread every figure thin."""
    marks = [period[0], *dates, period[1]]
    start, end = max(pairwise(marks), key=lambda pair: pair[1] - pair[0])
    if (end - start).days > 60 and 3 * (end - start) > period[1] - period[0]:
        words = _("Check the period: there is no order between {first} and {last}.")
        return [words.format(first=day_said(start), last=day_said(end))]
    return []


def short_week_note(dates: list[date], period: tuple[date, date]) -> list[str]:
    """Warns if the period ends short of a whole week, and only days off are missing.

    Monday to Friday is five days, but a whole week's work.
    """
    days = (period[1] - period[0]).days + 1
    missing, worked = -days % 7, {day.weekday() for day in dates}
    if missing < weights.SHORT_WEEK * days or period[1] > date.max - timedelta(missing):
        return []
    rest = [period[1] + timedelta(n + 1) for n in range(missing)]
    if not worked.isdisjoint(day.weekday() for day in rest):
        return []
    length = ngettext(
        "Its {n:,} day counts as {weeks} weeks.", "Its {n:,} days count as {weeks} weeks.", days
    )
    advice = _(
        "If days off follow, end the period on {day}, or every weekly figure "
        "is {share:.0%} too high."
    )
    length = length.format(n=days, weeks=rounded(days / 7, 2))
    return [sentences(length, advice.format(day=day_said(rest[-1]), share=missing / days))]
