"""Finds the pieces of a code that are no parts: a path before it, and words such as "Bay"."""

import re
from collections.abc import Sequence

from rackplanner.files.tables.site.codes.vocabulary import height_named, site_words
from rackplanner.files.tables.words import folded, meanings, word_set, words

_PATH = re.compile(r".*[/\\>|:]")
_PARTS = {"zone": "Z", "aisle": "A", "rack": "R", "side": "S", "bay": "B", "level": "L"}
_PARTS |= {"position": "P"}
Column = Sequence[str]  # one piece of every code


def pieces_of(code: str) -> list[str]:
    return re.findall(r"[^\W_]+", code)


def passed_over(columns: Sequence[Column], example: str) -> set[int]:
    """The indexes of the columns that say nothing about where a bin is."""
    same = [len(set(map(folded, own))) == 1 for own in columns]
    labels = {n for n, own in enumerate(columns[:-1]) if same[n] and _is_label(own[0])}
    if len(columns) - len(labels) < 3 and not any(_part_named(columns[n][0]) for n in labels):
        labels = set()  # in MAIN-01-1, the word is the only aisle's name
    if len(columns) > 5 and all(same[::2]) and all(own[0].isalpha() for own in columns[::2]):
        labels = set(range(0, len(columns) - 1, 2))  # initials, as in A 1 B 2 S 3
    labels |= _in_path(columns, same, example)
    first = min(labels, default=0)
    return labels | set(range(first)) if all(same[:first]) else labels


def _in_path(columns: Sequence[Column], same: Sequence[bool], example: str) -> set[int]:
    """The steps of a path that never change, or that the code after it repeats."""
    path = found[0] if (found := _PATH.match(example)) else ""
    depth, code = len(pieces_of(path)), example.removeprefix(path)
    is_packed = re.fullmatch(r"[^\W\d_]+[0-9]{2}\w+", code)
    if len(pieces_of(code)) < 2 and not is_packed:  # in A/01/1, slashes only part the code itself
        return set()
    has_a_name = bool(re.search(r"[^\W\d_]{2}|[0-9]{4}", path))  # else it may be the only aisle
    steady = {n for n in range(depth) if same[n] and has_a_name and not _is_value(columns, n)}
    return steady | {n for n in range(depth) if not same[n] and columns[n] in columns[depth:]}


def _is_value(columns: Sequence[Column], index: int) -> bool:
    """Whether it follows a word that names a part, as the 1 in "Aisle 1" does."""
    return index > 0 and _part_named(columns[index - 1][0]) in ("A", "R", "B", "L")


def _is_label(piece: str) -> bool:
    word = folded(piece)
    if _part_named(word) or word in word_set("numbering"):
        return len(word) > 1
    is_a_part = height_named(word) is not None or word in meanings("sides")
    return word.isalpha() and len(word) > 2 and not is_a_part


def _part_named(word: str) -> str:
    """The letter of the part that the word names, with R for a rack."""
    return next(
        (k for part, k in _PARTS.items() if folded(word) in words()["site_columns"][part]), ""
    )


def named_letters(columns: Sequence[Column], labels: set[int]) -> list[str] | None:
    """The letter of each other column, if words before them all say which part they are."""
    names, word = [], ""
    for index, column in enumerate(columns):
        if index in labels:
            word = column[0] if _part_named(column[0]) else word
        else:
            names.append(folded(word or column[0].rstrip("0123456789")))  # as in Bay12
            word = ""
    letters = [_part_named(name) for name in names]
    rack = "A" if "B" in letters and "A" not in letters else "B"
    letters = [rack if letter == "R" else letter for letter in letters]
    if "L" not in letters and names[-1] in site_words()["shelf_or_bin"]:
        letters[-1] = "L"
    return letters if all(letters) and "B" in letters and letters.count("L") < 2 else None
