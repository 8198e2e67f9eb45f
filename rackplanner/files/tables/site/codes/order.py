"""The order in which aisles, bays and levels stand, from their names."""

import re
from collections.abc import Collection, Iterable, Mapping
from typing import Any, TypeAlias

from rackplanner.files.tables.site.codes.vocabulary import GROUND, height_named, site_words
from rackplanner.files.tables.words import folded
from rackplanner.model.places.pattern import runs_of

Key: TypeAlias = tuple[tuple[str, ...], ...]  # from `Place.key`
Order: TypeAlias = tuple[tuple[bool, int, str], ...]
_WORD_LENGTH = 3  # from which letters are a word, and no longer count A to Z, AA, AB


def name_order(name: str) -> Order:
    """Sorts 9 before 10, numbers before letters, and Z before AA."""
    return tuple(
        (False, len(run), run) if run.isdigit() else (True, min(len(run), _WORD_LENGTH), run)
        for run in runs_of(name)
    )


def ranks(values: Iterable[Any]) -> dict[Any, int]:
    return {value: rank for rank, value in enumerate(sorted(set(values)))}


def shelf_indexes(levels_by_bay: Mapping[Key, set[str]]) -> dict[Key, dict[str, int]]:
    """For each bay, how many shelves are below each of its levels.

    Levels are counted alike within an area, but bays with letters apart from bays with numbers.
    """
    numbered: dict[object, set[str]] = {bay[0]: set() for bay in levels_by_bay}  # by area
    for bay, levels in levels_by_bay.items():
        if _has_numbers(levels):
            numbered[bay[0]] |= levels
    rack_of = {
        bay: (bay[0], all(level.isdecimal() for level in own - numbered[bay[0]]))
        for bay, own in levels_by_bay.items()
    }
    racks: dict[object, set[str]] = {}
    for bay, levels in levels_by_bay.items():
        racks.setdefault(rack_of[bay], set()).update(levels)
    stacked = {rack: _stacked(levels) for rack, levels in racks.items()}
    return {bay: stacked[rack] for bay, rack in rack_of.items()}


def _has_numbers(levels: Collection[str]) -> bool:
    return any(re.search("[1-9]", level) for level in levels)


def _stacked(levels: Collection[str]) -> dict[str, int]:
    """Each level's index from the floor up: words by their meaning, and else by name."""
    letters = {folded(level) for level in levels if level.isalpha()}
    initials = next((own for own in site_words()["height_initials"] if set(own) == letters), "")
    is_lone_letter = len(letters - {"t"}) == 1 and _has_numbers(levels)  # T is the top

    def height(level: str) -> int:
        if initials and folded(level) in letters:
            return initials.index(folded(level))
        if is_lone_letter and folded(level) in site_words()["ground_initials"]:
            return GROUND
        return GROUND if runs_of(level) == ("0",) else height_named(level) or 0

    orders = {level: (height(level), name_order(level)) for level in levels}
    indexes = ranks(orders.values())
    return {level: indexes[order] for level, order in orders.items()}
