"""Codes that differ only by letter case, zeros, separators, a number's format or a name."""

import re
from collections.abc import Iterable, Mapping
from functools import cached_property
from itertools import accumulate
from typing import Literal

from rackplanner.files.tables.meaning.codes import code_in, label_in
from rackplanner.language import _, ngettext
from rackplanner.model.wording import listed, shortened

_RUNS = re.compile(r"[0-9]+(?:[.,/][0-9]+)?|[^\W\d_]+|[+%*]")
_AS_FLOAT = re.compile(r"(?<=[0-9])[.,]0+$")
_GROUPED = re.compile(
    r"[1-9][0-9]{0,2}(?P<mark>[.,'’ ])[0-9]{3}((?P=mark)[0-9]{3})*(?=([.,]00?)?$)"
)


def ungrouped(code: str) -> str:
    """A whole number without its thousands marks. Any other code stays as it is."""
    found = _GROUPED.match(code)
    return found[0].replace(found["mark"], "") if found else code


def _spellings(code: str) -> tuple[object, object]:
    """Two keys to match a code by: one without zeros, and one without separators.

    Without zeros, and without separators. M6x1.0 is not M6x10, nor is A-1-11 A-11-1.
    """
    text = code_in(code).casefold()
    runs = _RUNS.findall(_AS_FLOAT.sub("", text) if re.fullmatch("[0-9.,]+", text) else text)
    return tuple(run.lstrip("0") for run in runs), "".join(runs).lstrip("0")


def _are_parted_alike(one: str, other: str) -> bool:
    """Whether two codes have their separators in the same places.

    Separators may be missing from one of them, but not stand in other places.
    """
    edges = [set(accumulate(map(len, _RUNS.findall(code_in(code))[::-1]))) for code in (one, other)]
    inner = [edge - {max(edge)} for edge in edges]
    return inner[0] <= inner[1] or inner[1] <= inner[0]


class Lookalikes:
    def __init__(self, names: Iterable[str]) -> None:
        self._names = list(names)
        self._exact = {code_in(name): name for name in self._names}
        self._exact |= {name: name for name in self._names}

    @cached_property
    def _by_spelling(self) -> dict[object, list[str]]:
        found: dict[object, list[str]] = {}
        for name in self._names:
            for spelling in filter(None, {*_spellings(name), _spellings(ungrouped(name))[0]}):
                found.setdefault(spelling, []).append(name)
        return found

    def exactly(self, code: str) -> str | None:
        return self._exact.get(code) or self._exact.get(code_in(code))

    def find(self, code: str) -> str | None:
        """The known name that is this code, or else the only one that it could be."""
        if (name := self.exactly(code)) or len(code) > 80:
            return name
        by_runs, joined = (self._by_spelling.get(spelling, ()) for spelling in _spellings(code))
        fitting = {*by_runs, *(name for name in joined if _are_parted_alike(code, name))}
        if (whole := ungrouped(code)) != code:
            fitting.update(self._by_spelling.get(_spellings(whole)[0], ()))
        if not fitting and (label := label_in(code)):
            return self.exactly(label.code)
        return fitting.pop() if len(fitting) == 1 else None


def matched_note(kind: Literal["SKU", "code"], matched: Mapping[str, str]) -> list[str]:
    """Says which SKUs or location codes were taken for the plan's own, if any were."""
    if not matched:
        return []
    # Translators: a code as the file spells it, and as the plan does.
    pair = _("{given} as {known}")
    pairs = listed(
        (pair.format(given=shortened(a), known=shortened(b)) for a, b in matched.items()), 4
    )
    if kind == "SKU":
        words = ngettext(
            "{n:,} SKU is spelt differently in the plan, and matched: {pairs}.",
            "{n:,} SKUs are spelt differently in the plan, and matched: {pairs}.",
            len(matched),
        )
    else:
        words = ngettext(
            "{n:,} code is spelt differently in the plan, and matched: {pairs}.",
            "{n:,} codes are spelt differently in the plan, and matched: {pairs}.",
            len(matched),
        )
    return [words.format(n=len(matched), pairs=pairs)]
