"""Numbers and lists as people read them."""

import re
from collections.abc import Iterable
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


def listed(items: Iterable[object], most: int = 6) -> str:
    words = [str(item) for item in items]
    if len(words) > most:
        words[most - 1 :] = [f"{len(words) - most + 1:,} more"]
    return " and ".join(filter(None, [", ".join(words[:-1]), *words[-1:]]))


def shelves_named(numbers: Iterable[int]) -> str:
    ordered = sorted(numbers)
    return f"{'shelf' if len(ordered) == 1 else 'shelves'} {listed(ordered, 10)}"


def one_line(text: str) -> str:
    """Also without control characters, which no page or XML file can hold."""
    return " ".join(_CONTROL.sub(" ", text).split())


def shortened(text: str, most: int = 40) -> str:
    text = one_line(text)
    return text if len(text) <= most else text[: most - 1] + "…"
