"""Numbers and lists as people read them."""

import math
import re
from collections.abc import Iterable
from datetime import date
from decimal import Decimal

_CONTROL = re.compile("[\x00-\x1f\x7f-\x9f\ufffe\uffff]")


def plain(number: Decimal | int) -> str:
    """Exact, with no exponent, thousands mark or trailing zero: for files and input fields."""
    text = format(Decimal(number), "f")
    return text.rstrip("0").rstrip(".") if "." in text else text


def rounded(number: Decimal | float, places: int = 1) -> str:
    """For reading at a glance: "1,284.5"."""
    text = f"{number:,.{places}f}"
    return text.rstrip("0").rstrip(".") if "." in text else text


def amount(number: Decimal, unit: str) -> str:
    """Never rounded, so that a shelf that is over by a hair is not "0 cm over"."""
    return f"{plain(number)} {unit}"


def counted(count: int, noun: str, plural: str = "") -> str:
    return f"{count:,} {noun if count == 1 else plural or noun + 's'}"


def measured(number: float, noun: str) -> str:
    """As `counted`, for what need not be whole."""
    return f"{(figure := rounded(number))} {noun}{'s' * (figure != '1')}"


def listed(items: Iterable[object], most: int = 6) -> str:
    words = [str(item) for item in items]
    if len(words) > most:
        words[most - 1 :] = [f"{len(words) - most + 1:,} more"]
    return " and ".join(filter(None, [", ".join(words[:-1]), *words[-1:]]))


def of_bay(bay: str | None) -> str:
    return "" if bay is None else f" of bay {bay}"


def shelf_named(number: int, bay: str | None = None) -> str:
    return f"shelf {number}{of_bay(bay)}"


def shelves_named(numbers: Iterable[int], bay: str | None = None) -> str:
    ordered = sorted(numbers)
    return f"{'shelf' if len(ordered) == 1 else 'shelves'} {listed(ordered, 10)}{of_bay(bay)}"


def bays_named(names: Iterable[str | None]) -> str:
    own = list(dict.fromkeys(names))
    return f"{'bay' if len(own) == 1 else 'bays'} {listed(own)}"


def spots_named(spots: Iterable[tuple[int, str | None]]) -> str:
    """Shelves of any bays. Bays with the same shelves are named together."""
    by_bay: dict[str | None, set[int]] = {}
    for number, bay in spots:
        by_bay.setdefault(bay, set()).add(number)
    alike: dict[frozenset[int], list[str | None]] = {}
    for bay in sorted(by_bay, key=str):
        alike.setdefault(frozenset(by_bay[bay]), []).append(bay)
    if len(alike) > 3:
        return f"{sum(map(len, by_bay.values())):,} shelves in {len(by_bay):,} bays"
    return listed(
        shelves_named(numbers) + f" of {bays_named(bays)}" * (bays != [None])
        for numbers, bays in alike.items()
    )


def capital(words: str) -> str:
    """Unlike str.capitalize, it leaves names as they are."""
    return words[:1].upper() + words[1:]


def duration(hours: float) -> str:
    """In the unit that a person would use: "40 s", "14 min", "2.5 h"."""
    seconds = abs(hours) * 3600
    if seconds < 90:
        return f"{rounded(seconds, int(seconds < 10))} s"
    return f"{seconds / 60:.0f} min" if seconds < 3570 else hours_said(abs(hours))


def hours_said(hours: float) -> str:
    return f"{rounded(hours, 2 if hours < 10 else 1)} h"


def one_line(text: str) -> str:
    """Also without control characters, which no page or XML file can hold."""
    return " ".join(_CONTROL.sub(" ", text).split())


def shortened(text: str, most: int = 40) -> str:
    text = one_line(text)
    return text if len(text) <= most else text[: most - 1] + "…"


def quoted(text: str) -> str:
    """Shortening drops the spaces at its ends, which may be what is wrong with it."""
    return f'"{shortened(text)}"' + " with extra spaces" * (text != text.strip())


def repaid_in(days: float) -> str:
    if days < 21:
        return counted(max(1, math.ceil(days)), "day")
    return counted(math.ceil(days / 7), "week") if days < 730 else "over 2 years"


def day_said(day: date) -> str:
    return f"{day.day} {day:%B %Y}"
