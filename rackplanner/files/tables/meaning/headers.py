"""What a column's header says: its field, its unit, and for demand its period."""

import re
from collections.abc import Container, Iterator, Sequence
from functools import cache, lru_cache
from typing import NamedTuple

from rackplanner.files.tables.meaning.periods import Period, is_about_time, period_of
from rackplanner.files.tables.reader import weights
from rackplanner.files.tables.words import meanings, plain_tokens, tokens, word_set, words
from rackplanner.language import N_

SIZES = ("width", "depth", "height")
MEASURED = (*SIZES, "length", "size", "weight")
_BY_ANY_WORD = (*SIZES, "length", "weight", "sku", "barcode", "demand")
RATES = ("demand", "picks")
IS_MONEY = N_('"{column}" is money, not units, and is left out.')
_CURRENCY = re.compile("[$€£¥₹]")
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
    period: Period | None = None
    sides: tuple[str, ...] = ()  # the order of sizes in one cell
    level: str | None = None  # each, inner, case or pallet
    drawback: str = ""  # why it is left out: marked with N_, as headers are cached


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
    parts = header_words(text.replace('"', " in "))  # untranslated: inches
    if parts[1:] and (meant := _unit_like(parts[-1])):
        parts[-1] = meant
    unit, bare = _unit_and_rest(parts)
    period = period_of(parts)
    levels = [meanings("levels")[w] for w in parts if len(w) > 1 and w in meanings("levels")]
    level = max(levels, key=[*words()["levels"]].index, default=None)
    if sides:
        return Header("size", 0, unit, None, sides, level)
    if companion := _unit_column(bare):
        return Header(companion, weights.UNIT_BY_ITS_WORDS)
    for field, doubt, glued in _readings("".join(parts), bare):
        unit, period = unit or meanings("units").get(glued), period or period_of([glued])
        doubt += _doubt_of_words(field, text, parts)
        return Header(field or None, doubt, unit, period, (), level, _drawback(field, text, parts))
    if len(parts) == 1 and len(apart := _parted(parts[0])) > 1:
        return header_of(" ".join(apart))
    return Header(_by_kinds_of_words(bare, period), weights.KINDS_OF_WORDS_KNOWN, unit, period)


def _unit_and_rest(parts: list[str]) -> tuple[str | None, list[str]]:
    """The unit that a header names, and its words that are about neither a unit nor time."""
    units = [w for w in parts if w in meanings("units") or w in word_set("units_not_read")]
    bare = [w for w in parts if w not in units and not is_about_time(w)]
    units = [w for w in units if w != "in"] or units  # in "width in mm", "in" is no unit
    return meanings("units").get(units[-1], units[-1]) if units else None, bare


def _doubt_of_words(field: str, text: str, parts: list[str]) -> int:
    if field == "sku" and "/" in text and parts[-1] == "id":
        return weights.ID_IN_A_PATH
    is_anothers = parts[0] in word_set("filler") - word_set("products")
    return weights.NAME_OF_ANOTHER_THING if field == "name" and is_anothers else 0


def header_words(text: str) -> list[str]:
    return plain_tokens(re.sub(r"#|№|\b[Nn]\s?[°º]", " no ", text))


def core_words(text: str) -> list[str]:
    """A header's words, without those such as "number" and "ID"."""
    return [word for word in header_words(text) if word not in word_set("numbering")]


@lru_cache(4096)
def _parted(glued: str) -> tuple[str, ...]:
    """Parts a header such as AVGDAILYPICKS into known words. Gives nothing if it cannot."""
    known: list[Container[str]] = [_names(), meanings("periods"), word_set("filler")]
    known += word_set("averages"), word_set("counts")
    for end in range(len(glued), 2, -1):
        start, rest = glued[:end], glued[end:]
        if any(start in words for words in known) and (not rest or _parted(rest)):
            return start, *(_parted(rest) if rest else ())
    return ()


def _unit_like(word: str) -> str | None:
    """The unit that a word means if it is cut short, as "kilogr", or has an ending, as "kgrs"."""
    units = meanings("units")
    if word in units or word in _names() or word in word_set("filler"):
        return None
    meant = {unit for name, unit in units.items() if len(word) > 4 and name.startswith(word)}
    if found := re.fullmatch("(kg|lb|oz|mm|cm)[rsm]{1,2}|(g)r?m?s", word):
        meant.add(found[1] or found[2])
    return meant.pop() if len(meant) == 1 else None


def _by_kinds_of_words(bare: list[str], period: Period | None) -> str | None:
    """The field that words such as "No. of article" or "pieces a day" name, in any order."""
    kinds = {
        name: word_set(name).intersection(bare) for name in ("numbering", "products", "counts")
    }
    rest = set(bare).difference(*kinds.values(), word_set("filler"), word_set("averages"))
    if rest - word_set("per") or "customer" in bare:
        return None
    if kinds["counts"]:
        return "demand" if period else None
    return "sku" if kinds["products"] and kinds["numbering"] - word_set("filler") else None


def _unit_column(bare: list[str]) -> str | None:
    """The field of a column of units, such as "Wgt Unit". "Unit weight" is a weight."""
    if len(bare) < 2 or bare[-2] in ("per", "pro", "je", "par", "por", "a") or bare[-1] == "units":
        return None
    if bare[-1] not in word_set("unit_headers") and bare[0] not in ("uom", "um", "jm"):
        return None
    fields = {_names().get(word, ("", 0))[0] for word in bare}
    return "weight_unit" if "weight" in fields else "size_unit" if fields & set(MEASURED) else None


def _drawback(field: str, text: str, parts: list[str]) -> str:
    if field == "weight" and not word_set("not_real_weight").isdisjoint(parts):
        return N_('"{column}" is not what the product really weighs, and is left out.')
    phrase = f" {' '.join(parts)} "
    is_money = _CURRENCY.search(text) or any(f" {own} " in phrase for own in word_set("money"))
    if field in RATES and is_money and word_set("counts").isdisjoint(parts):
        return IS_MONEY
    if field in RATES and "%" in text:
        return N_('"{column}" is a share, not units, and is left out.')
    return ""


def side_named(word: str) -> str | None:
    """The side that a word or its letter names: width, depth, height or length."""
    field = _names().get("".join(tokens(word)), ("", 0))[0]
    return field if field in (*SIZES, "length") else None


def sides_meant(named: Sequence[str | None]) -> tuple[str, ...]:
    """Turns the sides that a table names into width, depth and height.

    A length is the depth. Beside a depth it is the width (the French L is largeur), unless there is
    a width too: then the depth is that of a tray, and is the height.
    """
    meant = {"length": "depth"}
    if "length" in named and "depth" in named:
        meant = {"length": "depth", "depth": "height"} if "width" in named else {"length": "width"}
    return tuple(meant.get(name or "", name or "") for name in named)


def _readings(whole: str, bare: list[str]) -> Iterator[tuple[str, int, str]]:
    """Yields (field, doubt, a unit or period glued to the name), the surest reading first."""
    names, filler = _names(), word_set("filler")
    cores = [whole, "".join(bare)]
    # Filler goes from the left first, so that "item pack size" is a size.
    for count in range(1, len(bare) + 1):
        cores.append("".join([w for w in bare[:count] if w not in filler] + bare[count:]))
    cores.append("".join(w for n, w in enumerate(bare) if not n or w not in filler))
    for steps, core in enumerate(dict.fromkeys(cores)):
        if core in names and (len(core) > 2 or steps < 2 or names[core][0] in MEASURED):
            yield names[core][0], names[core][1] + weights.FILLER_DROPPED * max(0, steps - 1), ""
    for glued in [*sorted(filler), *meanings("units"), *meanings("periods")]:
        is_unit = glued in meanings("units")
        core = cores[1].removesuffix(glued) if is_unit else cores[1].removeprefix(glued)
        if glued in meanings("periods") and core not in names:
            core = core.removeprefix("s")
        if len(glued) > 1 and len(core) > 3 and core in names:
            yield names[core][0], names[core][1] + (0 if is_unit else weights.FILLER_DROPPED), glued
    if word_set("other_things").isdisjoint(bare):
        for word in reversed(bare):
            field, rank = names.get(word, ("", 0))
            is_plain = field != "sku" or word in ("sku", "matnr")
            if (field in _BY_ANY_WORD and is_plain and len(word) > 2) or field == "picks":
                yield field, weights.ONE_WORD_KNOWN + rank, ""


def _sides(text: str) -> tuple[tuple[str, ...], str]:
    """Reads "L x W x H" and the like; also returns the rest of the header."""
    for pattern in _THREE_SIDES, _SIDES:
        if found := pattern.search(text):
            sides = sides_meant([side_named(word) for word in found.groups() if word])
            if len(set(sides) & set(SIZES)) == len(sides):
                return sides, text[: found.start()] + " " + text[found.end() :]
    return (), text
