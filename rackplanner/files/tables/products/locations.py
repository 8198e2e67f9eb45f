"""Reads a file's location codes as places of the plan."""

import re
from functools import cached_property
from typing import NamedTuple

from rackplanner.files.tables.meaning.lookalikes import Lookalikes
from rackplanner.model.layout import layout_of
from rackplanner.model.places.pattern import numbered_code, read_location_code, runs_of
from rackplanner.model.plan import Plan, Spot, spot_of

_ANY = 987654321  # a position that stands for any


class Found(NamedTuple):
    spot: Spot  # by the pattern, it may be a shelf that the bay lacks
    position: int | None
    code: str  # as the plan spells it, if it has it
    is_set: bool = False  # a placement of the plan has it
    is_loose: bool = False


def _joined(code: str) -> str:
    return re.sub(r"[\W_]+", "", code.casefold())


class CodeReader:
    def __init__(self, plan: Plan) -> None:
        self._plan = plan
        placements = *plan.placements, *(plan.standing or ())
        self._set = {at.location: spot_of(at) for at in placements if at.location}
        shelves = reversed(layout_of(plan).shelves.items())
        self._set |= {code: spot for spot, shelf in shelves for code in shelf.codes or ()}
        self._is_all_coded = all(shelf.codes is not None for shelf in plan.shelves)
        self._lookalikes = Lookalikes(self._set)

    @cached_property
    def _templates(self) -> dict[object, set[Spot]]:
        """Each shelf's code with no position: as runs, and with no separators."""
        found: dict[object, set[Spot]] = {}
        for spot in layout_of(self._plan).shelves:
            code = numbered_code(self._plan, spot, _ANY)
            for key in runs_of(code), _joined(code):
                found.setdefault(key, set()).add(spot)
        return found

    def read(self, code: str) -> Found | None:
        if self._is_all_coded:  # the pattern says nothing, and is slow on thousands of bays
            known = self._lookalikes.find(code)
            return Found(self._set[known], None, known, True, known != code) if known else None
        strict = read_location_code(self._plan, code)
        known = self._lookalikes.exactly(code) if strict else self._lookalikes.find(code)
        if known:
            by_pattern = read_location_code(self._plan, known)
            return Found(self._set[known], by_pattern and by_pattern[1], known, True, known != code)
        if strict:
            return Found(*strict, code)
        readings = self._loosely(code) if len(code) < 60 else set()
        return Found(*readings.pop(), code, is_loose=True) if len(readings) == 1 else None

    def _loosely(self, code: str) -> set[tuple[Spot, int]]:
        runs, joined, mark = runs_of(code), _joined(code), str(_ANY)
        keys: dict[object, str] = {(*runs[:n], mark, *runs[n + 1 :]): r for n, r in enumerate(runs)}
        if joined == code.casefold():  # then only the pattern's width tells its parts apart
            slot = re.search(r"\{position:0?([1-9])\}", self._plan.location_codes.pattern)
            width = int(slot[1]) if slot else 1
            starts = range(len(joined) - width + 1)
            keys |= {joined[:n] + mark + joined[n + width :]: joined[n : n + width] for n in starts}
        return {
            (spot, int(position))
            for key, position in keys.items()
            if position.isascii() and position.isdigit()
            for spot in self._templates.get(key, ())
        }
