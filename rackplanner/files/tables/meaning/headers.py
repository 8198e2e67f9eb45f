"""What a column's header says: its field, its unit, and for demand its period."""

import re
from collections.abc import Iterator
from functools import cache, lru_cache
from typing import NamedTuple

from rackplanner.files.tables.words import meanings, tokens, word_set, words

SIZES = ("width", "depth", "height")
MEASURED = (*SIZES, "length", "size", "weight")
_BY_ANY_WORD = (*SIZES, "length", "weight", "sku", "barcode", "demand")
_SYNONYMS = {"minimum": "min", "maximum": "max", "maks": "max"}
_SIDES = re.compile(
    r"([^\W\d_]+)\.?\s*[x×*/]\s*([^\W\d_]+?)\.?(?:\s*[x×*/]\s*([^\W\d_]+))?(?![^\W\d_])",
    re.IGNORECASE,
)
_THREE_SIDES = re.compile(
    r"([^\W\d_]+?)\.?\s*[x×*/]\s*([^\W\d_]+?)\.?\s*[x×*/]\s*([^\W\d_]+)", re.IGNORECASE
)


class Header(NamedTuple):
    field: str | None = None
    doubt: int = 0  # of several columns for one field, the least doubtful wins
    unit: str | None = None
    period: str | None = None
    sides: tuple[str, ...] = ()  # the order of sizes in one cell


@cache
def _names() -> dict[str, tuple[str, int]]:
    names = {name.replace(" ", ""): ("", 0) for name in words()["ignored_columns"]}
    for field, own in words()["columns"].items():
        for rank, name in enumerate(own):
            names.setdefault(name.replace(" ", ""), (field, rank))
    return names


@lru_cache(4096)
def header_of(text: str) -> Header:
    if len(text) > 120:
        return Header()
    sides, text = _sides(text)
    parts = [
        _SYNONYMS.get(word, word) for word in tokens(text.replace("#", " no ").replace('"', " in "))
    ]
    units = [w for w in parts if w in meanings("units") or w in word_set("units_not_read")]
    # In "width in mm", "in" is no unit.
    bare = [w for w in parts if w not in units and w not in meanings("periods")]
    units = [w for w in units if w != "in"] or units
    unit = meanings("units").get(units[-1], units[-1]) if units else None
    period = next((meanings("periods")[w] for w in parts if w in meanings("periods")), None)
    if sides:
        return Header("size", 0, unit, None, sides)
    for field, doubt, glued in _readings("".join(parts), bare):
        return Header(
            field or None,
            doubt,
            unit or meanings("units").get(glued),
            period or meanings("periods").get(glued),
        )
    return Header(None, 0, unit, period)


def _readings(whole: str, bare: list[str]) -> Iterator[tuple[str, int, str]]:
    """From the surest to the least sure: (field, doubt, a unit or period glued to the name)."""
    names, filler = _names(), word_set("filler")
    cores = [whole, "".join(bare)]
    # Filler goes from the left first, so that "item pack size" is a size.
    for count in range(1, len(bare) + 1):
        cores.append("".join([w for w in bare[:count] if w not in filler] + bare[count:]))
    cores.append("".join(w for n, w in enumerate(bare) if not n or w not in filler))
    for steps, core in enumerate(dict.fromkeys(cores)):
        if core in names and (len(core) > 2 or steps < 2 or names[core][0] in MEASURED):
            yield names[core][0], names[core][1] + 30 * max(0, steps - 1), ""
    for glued in [*sorted(filler), *meanings("units"), *meanings("periods")]:
        is_unit = glued in meanings("units")
        core = cores[1].removesuffix(glued) if is_unit else cores[1].removeprefix(glued)
        if len(glued) > 1 and len(core) > 3 and core in names:
            yield names[core][0], names[core][1] + 30 * (not is_unit), glued
    if word_set("other_things").isdisjoint(bare):
        for word in reversed(bare):
            field, rank = names.get(word, ("", 0))
            is_plain = field != "sku" or word in ("sku", "matnr")
            if (field in _BY_ANY_WORD and is_plain and len(word) > 2) or word == "picks":
                yield field, 200 + rank, ""


def _sides(text: str) -> tuple[tuple[str, ...], str]:
    """Reads "L x W x H" and the like; also returns the rest of the header."""
    for pattern in _THREE_SIDES, _SIDES:
        if found := pattern.search(text):
            named = [
                _names().get("".join(tokens(word)), ("", 0))[0] for word in found.groups() if word
            ]
            if named[0] == "length" and "depth" in named:  # the French L is largeur
                named[0] = "width"
            sides = tuple("depth" if name == "length" else name for name in named)
            if len(set(sides) & set(SIZES)) == len(sides):
                return sides, text[: found.start()] + " " + text[found.end() :]
    return (), text
