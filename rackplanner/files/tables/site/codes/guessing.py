"""Tells the form of a list's codes from the codes, and from whatever else says where they are."""

import math
import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from itertools import product
from typing import NamedTuple

from rackplanner.files.tables.site.codes.labels import named_letters, passed_over, pieces_of
from rackplanner.files.tables.site.forms import OTHER, BinAddress, CodeForm
from rackplanner.model.places.pattern import runs_of

_SAMPLE = 3_000
_MOST_LEVELS = 12
_CLEAR_LEAD = 0.9
_MOST_STRAYS = 1.02  # groups of two readings together, to those of either
_USUAL_FORMS = {
    2: ["A-B", "B-L"],
    3: ["A-B-L", "Z-A-B", "B-L-P"],
    4: ["A-B-L-P", "Z-A-B-L", "A-B-P-L"],
    5: ["Z-A-B-L-P", "Z-Z-A-B-L", "A-B-L-P-P"],
    6: ["Z-Z-A-B-L-P"],
    7: ["Z-Z-Z-A-B-L-P"],
}
_WHOLES = {"aisle": ("zone", "aisle"), "bay": ("side", "bay"), "level": ("level",)}


class FormGuess(NamedTuple):
    forms: list[str]  # the likeliest first
    is_sure: bool


def guess_form(codes: Sequence[str], known: Mapping[str, BinAddress]) -> FormGuess:
    """Finds the forms that the codes may have.

    `known` has what columns, or the plan, say of some codes.
    """
    codes = [code for code in codes if any(map(str.isdigit, code))]
    codes = codes[:: len(codes) // _SAMPLE + 1]
    known = dict(list(known.items())[:: len(known) // _SAMPLE + 1])
    pieces = {code: pieces_of(code) for code in codes}
    counts = Counter(map(len, pieces.values()))
    if not counts:
        return FormGuess([], False)
    count = counts.most_common(1)[0][0]
    count += count > 2 and counts[count + 1] > len(codes) / 20  # only some have a position
    codes = [code for code in codes if len(pieces[code]) == count]
    columns = list(zip(*map(pieces.__getitem__, codes), strict=True))
    labels = passed_over(columns, codes[0])
    parts = [own for index, own in enumerate(columns) if index not in labels]

    def with_labels(form: str) -> str:
        own = iter(form.split("-") if parts[1:] else [form])
        return "-".join(OTHER if index in labels else next(own) for index in range(count))

    if not parts[1:]:
        ends = {own[-1]: known[code] for code, own in pieces.items() if code in known}
        forms, is_sure = _of_packed(list(parts[0]), ends if labels else known)
        return FormGuess(list(map(with_labels, forms)), is_sure)
    named = named_letters(columns, labels)
    usual = ["-".join(named)] if named else _separated(list(map(set, parts)))
    forms = list(map(with_labels, usual))
    agreeing = [form for form in forms if _agrees(CodeForm(form), known)]
    return FormGuess(agreeing or forms, bool(agreeing and (parts[2:] or named or known)))


def fitted_form(text: str, codes: Sequence[str], known: Mapping[str, BinAddress]) -> CodeForm:
    """The form, with bare bays if codes of another length make more sense so."""
    padded, bare = CodeForm(text), CodeForm(text, has_bare_bays=True)
    codes = codes[:: len(codes) // _SAMPLE + 1]
    if "B" in padded.pieces or len({len(code) for code in codes} | {len(padded.text)}) == 1:
        return padded
    places = {code: padded.place_of(code) for code in codes}
    if any(place and place.bay.startswith("0") for place in places.values()):
        return padded
    alike = {
        code: place for code, place in places.items() if place and place == bare.place_of(code)
    }
    seen = {part for place in alike.values() for part in list(place._asdict().items())[3:]}

    def sense(form: CodeForm, code: str) -> int:
        """Scores a form's reading of a code.

        A point for each part that other codes have too, and two if a column agrees.
        """
        if (place := form.place_of(code)) is None:
            return 0
        given = zip(place, known.get(code, BinAddress()), strict=True)
        agreeing = sum(runs_of(own) == runs_of(other) for own, other in given if other)
        return 2 * agreeing + len(
            seen & place._asdict().items() - {(n, "") for n in BinAddress._fields}
        )

    others = [code for code in codes if code not in alike]
    lead = sum(sense(bare, code) - sense(padded, code) for code in others)
    fits_more = any(places[code] is None and bare.place_of(code) for code in others)
    return bare if lead > 0 or (lead == 0 and fits_more) else padded


def _separated(columns: list[set[str]]) -> Iterator[str]:
    sides = [n for n, own in enumerate(columns) if n and {v.upper() for v in own} == {"L", "R"}][:1]
    rest = [own for n, own in enumerate(columns) if n not in sides]
    forms = list(_USUAL_FORMS.get(len(rest), []))
    shapes = {re.sub("[0-9]", "0", re.sub(r"[^\W\d]", "A", value)) for value in rest[-1]}
    if len(rest) in (3, 4) and len(shapes) == 1 and re.fullmatch("0+A+|A+0+", shape := min(shapes)):
        # As in A-03-2B, where one piece has both the level and the position.
        first = len(shape) - len(shape.lstrip(shape[0]))
        both = "L" * first + "P" * (len(shape) - first)
        if not (shape[0] == "A" and len({value[:first] for value in rest[-1]}) == 1):
            forms.insert(0, "Z-A-B-"[2 * (4 - len(rest)) :] + both)
    if len(rest) == 2 and not sides and (both := _letters_then_digits(rest[0])):
        yield both + "-L"  # as in A03-2
    is_area_first = len(rest) == 4 and len(rest[0]) == 1 and all(v.isalpha() for v in rest[1])

    def doubt(form: str) -> tuple[bool, bool]:
        levels = (own for letter, own in zip(form.split("-"), rest, strict=True) if letter == "L")
        return any(len(own) > _MOST_LEVELS for own in levels), is_area_first and form[0] != "Z"

    for form in sorted(forms, key=doubt):
        letters = form.split("-")
        for index in sides:
            letters.insert(index, "S")
        yield "-".join(letters)


def _letters_then_digits(values: set[str]) -> str:
    """The form of pieces such as A03, if all are an aisle's letters and a bay's two digits."""
    found = [re.fullmatch(r"([^\W\d_]+)[0-9]{2}", value) for value in values]
    forms = {"A" * len(own[1]) + "BB" if own else "" for own in found}
    return forms.pop() if len(forms) == 1 else ""


def _of_packed(codes: list[str], known: Mapping[str, BinAddress]) -> FormGuess:
    runs = [re.findall(r"[0-9]+|[^\W\d_]+", code) for code in codes]
    usual, count = Counter(map(len, runs)).most_common(1)[0]
    by_runs = "A-B-L-P"[: 2 * usual - 1]
    is_short = all(len(run) < 3 for own in runs if len(own) == usual for run in own[1:])
    if (
        usual in (3, 4)
        and count > 0.9 * len(codes)
        and is_short
        and _agrees(CodeForm(by_runs), known)
    ):
        return FormGuess([by_runs], True)
    length = Counter(map(len, codes)).most_common(1)[0][0]
    usual_codes = [code for code in codes if len(code) == length]
    scores = {
        "A" * a + "B" * b + "L" * level + "P" * p: _likelihood(usual_codes, a, b, level)
        for a, b, level, p in product(range(1, 7), range(1, 4), range(3), range(4))
        if a + b + level + p == length and (level or not p)
    }
    forms = sorted(scores, key=lambda form: -scores[form])
    agreeing = [f for f in forms if not known or _agrees(fitted_form(f, codes, known), known)]
    is_pinned = any(place.aisle for place in known.values()) and any(p.bay for p in known.values())
    leads = [scores[agreeing[0]] - scores[form] > _CLEAR_LEAD for form in agreeing[1:2]]
    return FormGuess((agreeing or forms)[:3], bool(agreeing) and is_pinned and all(leads))


def _likelihood(codes: list[str], a: int, b: int, level: int) -> float:
    """Scores a way to cut packed codes.

    Parts that are cut in the right place count up with few gaps.
    """
    edges = [0, a, a + b, a + b + level, None]
    aisles, *others = ({code[edges[n] : edges[n + 1]] for code in codes} for n in range(4))
    aisles = {re.sub(r"^[^\W\d]+(?=[0-9])", "", name) for name in aisles}
    score = 0.3 * (b == 2) + 0.3 * (len(min(aisles)) == 2) + (level > 0)
    score -= 3 * (len(others[1]) > _MOST_LEVELS) + sum(
        len(own) == 1 for own in others[:2] if any(own)
    )
    score -= "0" * b in others[0] and len(others[1]) > 9  # a bay's last digit is no level
    for values in (own for own in (aisles, *others) if any(own)):
        numbers = sorted(int(value) for value in values if value.isdecimal())
        if numbers:
            score += math.log(len(set(numbers)) / (numbers[-1] - numbers[0] + 1))
        score -= 3 * (sum(not (v.isdecimal() or v.isalpha()) for v in values) > len(values) / 2)
    return score


def _agrees(form: CodeForm, known: Mapping[str, BinAddress]) -> bool:
    """Whether the form groups the codes into the same aisles or rows, bays and levels."""
    pairs = [(given, found) for code, given in known.items() if (found := form.place_of(code))]
    by_rows = (
        (at._replace(aisle=f"{at.aisle} {at.side}"), found) for at, found in pairs if at.side
    )
    if 2 * len(pairs) < len(known):
        return False
    return _group_alike(pairs) or (bool(rows := list(by_rows)) and _group_alike(rows))


def _group_alike(pairs: Sequence[tuple[BinAddress, BinAddress]]) -> bool:
    names = list[str]()
    for whole, parts in _WHOLES.items():
        if any(getattr(given, whole) for given, _ in pairs):
            names += parts
            keys = {
                tuple(tuple(runs_of(getattr(place, name)) for name in names) for place in pair)
                for pair in pairs
            }
            if len(keys) > _MOST_STRAYS * min(len({key[side] for key in keys}) for side in (0, 1)):
                return False
    return True
