"""Numbers, dates, lists and the names of places, in the reader's language.

Each can fill a blank in a sentence, or stand alone in a cell.
"""

import math
import re
from collections.abc import Iterable
from datetime import date, datetime
from decimal import Decimal

from rackplanner.language import _, current_language, ngettext

_CONTROL = re.compile("[\x00-\x1f\x7f-\x9f\ufffe\uffff]")


def plain(number: Decimal | int) -> str:
    """Writes a number for files: exact, with a decimal point in every language."""
    return _without_trailing_zeros(format(Decimal(number), "f"))


def exact(number: Decimal | int) -> str:
    """Writes a number for people to read or type over: unrounded, with no thousands mark."""
    return current_language().with_marks(plain(number))


def rounded(number: Decimal | float, places: int = 1) -> str:
    """Writes a number for reading at a glance, such as 1,284.5."""
    return current_language().with_marks(_without_trailing_zeros(format(number, f",.{places}f")))


def whole(number: float) -> str:
    """Writes a count, such as 20,000."""
    return rounded(number, 0)


def fixed(number: Decimal | float, places: int) -> str:
    """Writes a number with all its decimal places, so that a column of them lines up."""
    return current_language().with_marks(format(number, f",.{places}f"))


def _without_trailing_zeros(figure: str) -> str:
    return figure.rstrip("0").rstrip(".") if "." in figure else figure


def plural_count(number: float) -> int:
    """The count to give `ngettext` for a number that `rounded` writes. A fraction is plural."""
    shown = round(number, 1)
    return int(shown) if shown == int(shown) else 2


def amount(number: Decimal, unit: str) -> str:
    """Writes a measure unrounded, so that a shelf that is over by a hair is not 0 cm over."""
    return f"{exact(number)} {unit}"


def to_a_hundredth(number: Decimal, unit: str, rounding: str) -> str:
    """Writes a measure that was worked out. Round room down and excess up, to keep each true."""
    return amount(number.quantize(Decimal("0.01"), rounding), unit)


def listed(items: Iterable[object], most: int = 6) -> str:
    """Joins names as "A, B and C". Beyond `most` of them, it says how many more there are."""
    names = [str(item) for item in items]
    if len(names) > most:
        first, more = ", ".join(names[: most - 1]), len(names) - most + 1
        words = ngettext("{names} and {n:,} more", "{names} and {n:,} more", more)
        return words.format(names=first, n=more)
    if len(names) < 2:
        return "".join(names)
    return _("{names} and {last}").format(names=", ".join(names[:-1]), last=names[-1])


def either(items: Iterable[object]) -> str:
    """Joins choices as "A, B or C"."""
    names = [str(item) for item in items]
    if len(names) < 2:
        return "".join(names)
    return _("{names} or {last}").format(names=", ".join(names[:-1]), last=names[-1])


def sentences(*parts: str | None) -> str:
    """Joins whole sentences into a paragraph, leaving out those that are empty."""
    return " ".join(part for part in parts if part)


def shelf_named(number: int, bay: str | None = None) -> str:
    return shelves_named([number], bay)


def shelves_named(numbers: Iterable[int], bay: str | None = None) -> str:
    return _shelves_of_bays(sorted(numbers), [bay])


def _shelves_of_bays(numbers: list[int], bays: list[str | None]) -> str:
    if len(numbers) == 1:
        shelves = _("shelf {number}").format(number=numbers[0])
    else:
        shelves = _("shelves {numbers}").format(numbers=listed(numbers, 10))
    if bays == [None]:
        return shelves
    if len(bays) == 1:
        return _("{shelves} of bay {name}").format(shelves=shelves, name=bays[0])
    return _("{shelves} of bays {names}").format(shelves=shelves, names=listed(bays))


def bays_named(names: Iterable[str | None]) -> str:
    own = list(dict.fromkeys(names))
    if len(own) == 1:
        return _("bay {name}").format(name=own[0])
    return _("bays {names}").format(names=listed(own))


def spots_named(spots: Iterable[tuple[int, str | None]]) -> str:
    """Names shelves of any bays. Bays with the same shelves are named together."""
    by_bay: dict[str | None, set[int]] = {}
    for number, bay in spots:
        by_bay.setdefault(bay, set()).add(number)
    alike: dict[frozenset[int], list[str | None]] = {}
    for bay in sorted(by_bay, key=str):
        alike.setdefault(frozenset(by_bay[bay]), []).append(bay)
    if len(alike) > 3:
        count = sum(map(len, by_bay.values()))
        words = ngettext("{n:,} shelf in {bays:,} bays", "{n:,} shelves in {bays:,} bays", count)
        return words.format(n=count, bays=len(by_bay))
    return listed(_shelves_of_bays(sorted(numbers), bays) for numbers, bays in alike.items())


def capital(words: str) -> str:
    """Makes the first letter a capital and, unlike str.capitalize, leaves the others."""
    return words[:1].upper() + words[1:]


def duration(hours: float) -> str:
    """Writes a time in the unit that a person would use: "40 s", "14 min", "2.5 h"."""
    seconds = abs(hours) * 3600
    if seconds < 90:
        return f"{rounded(seconds, int(seconds < 10))} s"
    if seconds < 3570:
        return _("{n:.0f} min").format(n=seconds / 60)
    return hours_said(abs(hours))


def hours_said(hours: float) -> str:
    return f"{rounded(hours, 2 if hours < 10 else 1)} h"


def one_line(text: str) -> str:
    """Puts text on one line, without the control characters that no page or XML file can hold."""
    return " ".join(_CONTROL.sub(" ", text).split())


def shortened(text: str, most: int = 40) -> str:
    text = one_line(text)
    return text if len(text) <= most else text[: most - 1] + "…"


def quoted(text: str) -> str:
    """Quotes a user's text, and tells of spaces at its ends, as those may be what is wrong."""
    words = _('"{text}"') if text == text.strip() else _('"{text}" with extra spaces')
    return words.format(text=shortened(text))


def repaid_in(days: float) -> str:
    """Writes how long a change takes to pay for itself, rounded up."""
    if days >= 730:
        return _("over 2 years")
    if days < 21:
        count = max(1, math.ceil(days))
        return ngettext("{n:,} day", "{n:,} days", count).format(n=count)
    count = math.ceil(days / 7)
    return ngettext("{n:,} week", "{n:,} weeks", count).format(n=count)


def day_said(day: date) -> str:
    """Writes a date in full, such as 3 March 2026."""
    from babel.dates import format_date

    return format_date(day, "long", current_language().locale)


def day_and_month(day: date) -> str:
    """Writes a date for a chart's axis, such as 3 Mar."""
    from babel.dates import format_skeleton

    return format_skeleton("MMMd", day, locale=current_language().locale)


def moment_said(moment: datetime) -> str:
    """Writes a date and the time of day."""
    from babel.dates import format_time

    time = format_time(moment.time(), "short", locale=current_language().locale)
    return f"{day_said(moment.date())}, {time}"
