"""Field values as people type them and see them in a form, in their language."""

import re
from contextlib import suppress
from datetime import date
from decimal import Decimal
from typing import Any

from rackplanner.language import _, current_language, speaking
from rackplanner.language.languages import ENGLISH
from rackplanner.model.errors import PlanError
from rackplanner.model.fields.field import LISTS, NUMERIC, Field, not_a_choice
from rackplanner.model.plan import is_set
from rackplanner.model.wording import exact, quoted, sentences

_UNGROUPED = re.compile(r"[-+]?([0-9]+[.,]?[0-9]*|[.,][0-9]+)")
_GROUPED = re.compile(
    r"[-+]?[1-9][0-9]{0,2}(?P<thousands>[.,'’ ])[0-9]{3}((?P=thousands)[0-9]{3})*"
    r"(?!(?P=thousands))([.,][0-9]*)?"
)
_ONE_MARK_AND_THREE_DIGITS = re.compile(r"[-+]?[1-9][0-9]{0,2}[.,][0-9]{3}")
_THOUSANDS_OR_TWO_MEMBERS = re.compile(r"(?<![0-9.,])[1-9][0-9]{0,2},[0-9]{3}(?![0-9]|,[0-9])")
_DAY_IN_FIGURES = re.compile(r"[0-9]{1,4}([-./ ]+[0-9]{1,4}){2}( ?r)?\.?")  # "r." is Polish
_FIRST_YEAR = 1900


def show(value: object) -> str:
    """Writes a value so that `parse` reads it back."""
    if value is None:
        return ""
    if isinstance(value, bool):
        return _("yes") if value else _("no")
    if isinstance(value, tuple):
        has_numbers = any(isinstance(member, Decimal | int) for member in value)
        separator = "; " if has_numbers and current_language().decimal_mark == "," else ", "
        return separator.join(text for text in map(show, value) if not is_set(text))
    return exact(value) if isinstance(value, Decimal | int) else str(value)


def for_file(value: object) -> str:
    """Writes a value as `show` does, but the same in every language."""
    with speaking(ENGLISH):
        return show(value)


def parse(field: Field, text: str, unit: str = "") -> Any:
    """What `text` means in `field`; None if it is empty. Takes "12,5", "12.5" and "12.5 cm"."""
    try:
        return _value(field, text.strip(), unit)
    except PlanError as error:
        words = _("{field}: {sentence}")
        raise PlanError(words.format(field=field.label, sentence=error)) from None


def _value(field: Field, text: str, unit: str) -> Any:
    if field.kind == "names":
        return field.accept(_split(text, ","))
    if not text:
        if field.required:
            raise PlanError(_("This must not be empty."))
        return None
    if field.kind == "texts":
        return field.accept(_split(text, ","))
    if field.kind in LISTS:
        return field.accept([_number(field, part, unit) for part in _members(field, text)])
    if field.kind == "flag":
        return _flag(text)
    if field.kind == "choice":
        return _choice(field, text)
    return field.accept(_number(field, text, unit) if field.kind in NUMERIC else text)


def _split(text: str, separator: str) -> list[str]:
    return [part.strip() for part in re.split(separator, text) if part.strip()]


def _members(field: Field, text: str) -> list[str]:
    """Splits a list of numbers at its semicolons, or at commas that are no part of a number."""
    if field.kind == "counts":
        return _split(text, "[,;]")
    if ";" in text:
        return _split(text, r";|,\s")
    if current_language().decimal_mark == ",":
        return _split(text, r",\s")
    if doubtful := _THOUSANDS_OR_TWO_MEMBERS.search(text):
        figure = doubtful[0]
        raise _two_ways(figure, figure.replace(",", ""), figure.replace(",", "; "))
    return _split(text, ",")


def _flag(text: str) -> bool:
    meanings = {"yes": True, "true": True, "1": True, "no": False, "false": False, "0": False}
    meanings |= {show(flag).casefold(): flag for flag in (True, False)}
    if text.casefold() not in meanings:
        raise not_a_choice(text, [show(True), show(False)])
    return meanings[text.casefold()]


def _choice(field: Field, text: str) -> str:
    """The choice that is meant by its value in files, or by its name in the user's language."""
    if text in field.choices:
        return text
    for value in field.choices:
        if text.casefold() in (field.choice_name(value).casefold(), value.casefold()):
            return value
    raise not_a_choice(text, map(field.choice_name, field.choices))


def _number(field: Field, text: str, unit: str) -> Decimal:
    figure = " ".join(text.removesuffix(unit).split())
    is_whole = field.kind in ("count", "counts")
    if _may_be_thousands(figure) and not is_whole:
        as_decimal = exact(Decimal(figure.replace(",", ".")))
        raise _two_ways(figure, re.sub("[.,]", "", figure), as_decimal)
    if (number := _read(figure)) is None:
        raise _not_a_number(field, text)
    return number


def number_in(text: str, places: int) -> Decimal | None:
    """The number that is typed, if it has at most so many decimal places, which are under three."""
    number = _read(" ".join(text.split()))
    return number if number is not None and len(f"{number}".partition(".")[2]) <= places else None


def _may_be_thousands(figure: str) -> bool:
    """Whether it is such as 1,250 in English, where the comma might be meant as a decimal mark."""
    is_decimal = current_language().decimal_mark in figure
    return bool(_ONE_MARK_AND_THREE_DIGITS.fullmatch(figure)) and not is_decimal


def _read(figure: str) -> Decimal | None:
    """Reads a number. The language's decimal mark is never taken for a thousands mark."""
    grouped = _GROUPED.fullmatch(figure)
    if grouped and grouped["thousands"] != current_language().decimal_mark:
        figure = figure.replace(grouped["thousands"], "")
    return Decimal(figure.replace(",", ".")) if _UNGROUPED.fullmatch(figure) else None


def _two_ways(text: str, one: str, other: str) -> PlanError:
    words = _("{text} can be read two ways. Type {one} or {other}.")
    return PlanError(words.format(text=quoted(text), one=one, other=other))


def _not_a_number(field: Field, text: str) -> PlanError:
    if field.kind in ("count", "counts"):
        words = _("This must be a whole number, not {value}.")
    else:
        words = _("This must be a number such as {example}, not {value}.")
    refusal = words.format(example=exact(Decimal("12.5")), value=quoted(text))
    advice = _("Put semicolons between the numbers.") if field.kind in LISTS else None
    return PlanError(sentences(refusal, advice))


def show_day(day: date) -> str:
    """Writes a date in figures, with all of its year, so that `parse_day` reads it back."""
    from babel.dates import format_date, get_date_format

    locale = current_language().locale
    return format_date(day, re.sub("y+", "y", get_date_format("short", locale).pattern), locale)


def parse_day(text: str) -> date:
    """Reads a date whose parts are in the language's order, or as in 2026-03-28."""
    from babel.dates import parse_date

    if _DAY_IN_FIGURES.fullmatch(text := text.strip()):
        with suppress(ValueError):
            day = parse_date(text, current_language().locale, "short")
            if day.year >= _FIRST_YEAR:
                return day
    words = _("This must be a date such as {example}, not {value}.")
    raise PlanError(words.format(example=show_day(date(2026, 3, 28)), value=quoted(text)))
