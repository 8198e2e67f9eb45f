"""How long a time a figure of demand or picks is for, from a header or a cell."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from rackplanner.files.tables.words import meanings, word_set
from rackplanner.language import N_, _, ngettext

_DAYS = {"day": 1, "week": 7, "month": 30, "quarter": 91, "year": 365}
_ONE = {
    "day": N_("a day"),
    "week": N_("a week"),
    "month": N_("a month"),
    "quarter": N_("a quarter"),
    "year": N_("a year"),
}
_LETTERS = {"d": "day", "w": "week", "m": "month", "y": "year"}
_GLUED = re.compile(r"(?:l|last|t|r)?([0-9]{1,3})([a-z]+)")  # as in 90d, L12M and 13wks
_YEAR = re.compile(r"(?:fy|cy)?20[0-9]{2}|(?:fy|cy)[0-9]{2}")
_QUARTER = re.compile("q[1-4]")


class Period(NamedTuple):
    days: int | None  # None if it names a time whose length is not clear
    unit: str = ""  # day, week, month, quarter or year
    number: int = 1  # of those

    @property
    def words(self) -> str:
        """Its length, such as "6 weeks"."""
        if self.number == 1:
            return _(_ONE.get(self.unit, ""))
        lengths = {
            "day": ngettext("{n:,} day", "{n:,} days", self.number),
            "week": ngettext("{n:,} week", "{n:,} weeks", self.number),
            "month": ngettext("{n:,} month", "{n:,} months", self.number),
            "quarter": ngettext("{n:,} quarter", "{n:,} quarters", self.number),
            "year": ngettext("{n:,} year", "{n:,} years", self.number),
        }
        return lengths.get(self.unit, "").format(n=self.number)


def is_about_time(word: str) -> bool:
    glued = _GLUED.fullmatch(word)
    return bool(
        (glued and glued[2] in _LETTERS | meanings("periods"))
        or word in meanings("periods")
        or word in meanings("number_words")
        or word in word_set("to_date") | word_set("month_names")
        or word.isdigit()
        or _YEAR.fullmatch(word)
        or _QUARTER.fullmatch(word)
    )


def _count_in(before: Sequence[str]) -> str | None:
    """The number of "6 weeks", "six weeks" or "6 last full weeks", from the words before."""
    for word in reversed(before[-3:]):
        if re.fullmatch("[0-9]{1,3}", count := meanings("number_words").get(word, word)):
            return count
        if word in word_set("per") | word_set("averages") or is_about_time(word):
            break
    return None


def period_of(parts: Sequence[str]) -> Period | None:
    """The period that these words name, if any.

    A rate, as in "weekly sales, last 90 days", comes before the time that it was measured in.
    """
    spans, rates = [], []
    for index, word in enumerate(parts):
        glued = _GLUED.fullmatch(word)
        if glued and (name := (_LETTERS | meanings("periods")).get(glued[2])):
            spans.append((int(glued[1]), name))
        elif (name := meanings("periods").get(word)) and (count := _count_in(parts[:index])):
            spans.append((int(count), name))
        elif name:
            rates.append(name)
    phrase = f" {' '.join(parts)} "
    is_open = any(f" {own} " in phrase for own in word_set("to_date"))
    is_average = not word_set("averages").isdisjoint(parts)
    if rates and not (is_open and not is_average):
        return Period(_DAYS[rates[0]], rates[0])
    if is_open or (spans and is_average):
        return Period(None)
    if spans and spans[0][0]:
        number, name = spans[0]
        return Period(number * _DAYS[name], name, number)
    for name, is_named in (
        ("month", not word_set("month_names").isdisjoint(parts)),
        ("quarter", any(map(_QUARTER.fullmatch, parts))),
        ("year", any(map(_YEAR.fullmatch, parts))),
    ):
        if is_named:
            return Period(_DAYS[name], name)
    return None
