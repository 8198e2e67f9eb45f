"""How one plan's results pass to the next, so that an edit works out only what it touched.

There is one way. A part of a layout holds what it was made from and nothing else, and the next
layout takes it over only if all of that is the same. So whatever `once` remembers stays true.
"""

from collections.abc import Callable
from dataclasses import dataclass, field, fields
from decimal import Decimal
from functools import cached_property
from types import FunctionType
from typing import Any, Self, TypeVar

from rackplanner.model.plan import Apart, Category, Labour, LocationCodes, Plan, Tag

_Result = TypeVar("_Result")


@dataclass(eq=False, slots=True)
class Part:
    """A read-only piece of a layout, which remembers what is worked out from it."""

    _known: dict[object, Any] = field(default_factory=dict, init=False, repr=False, compare=False)

    def once(self, work: Callable[[Self], _Result]) -> _Result:
        """`work(self)`, remembered. It is a plain function or a class, which brings no data."""
        if work not in self._known:
            if not isinstance(work, FunctionType | type) or getattr(work, "__closure__", None):
                raise TypeError(f"{work} could read more than the part that it is given.")
            self._known[work] = work(self)
        result: _Result = self._known[work]
        return result


@dataclass(frozen=True)
class Setting:
    """The fields of a plan that every part may read. A change to one starts the layout afresh."""

    name: str
    unit: str
    weight_unit: str
    gap: Decimal
    location_codes: LocationCodes
    tags: tuple[Tag, ...]
    categories: tuple[Category, ...]
    labour: Labour
    bands: bool
    apart: tuple[Apart, ...]

    @cached_property
    def rank(self) -> dict[str, int]:
        """Each band's place from the left. Where categories only colour, there are none."""
        banded = self.categories if self.bands else ()
        return {category.name: index for index, category in enumerate(banded)}

    @cached_property
    def reserved(self) -> frozenset[str]:
        return frozenset(tag.name for tag in self.tags if tag.kind == "reserved")

    @cached_property
    def apart_by_group(self) -> dict[str, list[Apart]]:
        """The entries that name each group."""
        entries: dict[str, list[Apart]] = {}
        for entry in self.apart:
            for group in dict.fromkeys((entry.first, entry.second)):
                entries.setdefault(group, []).append(entry)
        return entries

    def category(self, name: str) -> Category:
        return self.categories[self.rank[name]]


# Which parts are given each field of a plan. Those of "plan" are read from `Layout.plan` alone.
SCOPES = {
    "setting": tuple(member.name for member in fields(Setting)),
    "rack": ("bays", "shelves", "aisles", "crossings", "start", "overstock", "zones"),
    "stock": ("products", "placements"),
    "plan": (
        "bands_span_bays",
        "objective",
        "extra",
        "standing",
        "staging",
        "jobs_done",
        "hours_gained",
        "notes",
        "pictures",
    ),
}


def setting_of(plan: Plan) -> Setting:
    return Setting(*(getattr(plan, name) for name in SCOPES["setting"]))
