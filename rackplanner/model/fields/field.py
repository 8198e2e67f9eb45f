"""One field of a plan: which plans use it, and which values it accepts."""

import re
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import cached_property
from typing import Any, Literal

from rackplanner.language import _
from rackplanner.model.errors import MAX_NUMBER, PlanError
from rackplanner.model.plan import Plan, has_demand
from rackplanner.model.units import four_places
from rackplanner.model.wording import quoted, shortened

Kind = Literal[
    "text", "length", "weight", "number", "percent", "count", "flag", "choice",
    "names", "texts", "counts", "numbers", "lengths",
]  # fmt: skip
# These may have repeats.
LISTS: dict[Kind, Kind] = {
    "texts": "text",
    "counts": "count",
    "numbers": "number",
    "lengths": "length",
}
NUMERIC = ("length", "weight", "number", "percent", "count")
# The fields that only some plans use.
OF_BANDS = ("min_share", "tolerance", "bands_span_bays")
OF_BINS = ("bin_width", "codes", "bin_holds", "bins")
OF_DEMAND = ("lead", "refill_min", "refill_max", "facings_short")
OF_BAYS = ("max_bays",)
OF_FLOORS = ("start", "crossings", "aisle", "side", "along")
OF_TRIPS = ("trip_sizes", "orders_per_trip")
OF_ZONES = ("zone", "pick", "handover")
_BROKEN_CHARACTER = re.compile("[\ud800-\udfff]")


@dataclass(frozen=True)
class Field:
    name: str
    kind: Kind
    english_label: str  # marked with N_, as are the help and the unit
    english_help: str = ""
    required: bool = False
    may_be_zero: bool = True
    most: int = MAX_NUMBER
    choices: tuple[str, ...] = ()
    least: int = 0
    per: str = ""  # its unit, where that is the same in every plan
    version: int = 1  # of the first file format that has it

    @property
    def label(self) -> str:
        return _(self.english_label)

    @property
    def help(self) -> str:
        return _(self.english_help)

    def unit(self, plan: Plan) -> str:
        units = {"length": plan.unit, "weight": plan.weight_unit, "percent": "%"}
        return units.get(LISTS.get(self.kind, self.kind), _(self.per))

    def is_used(self, plan: Plan) -> bool:
        """Whether it means anything in this plan, and so is shown."""
        if self.name in OF_BINS:
            return plan.has_bins
        if self.name in OF_ZONES:
            is_picked = self.name == "pick" and (plan.labour.pick or has_demand(plan))
            return bool(plan.zones or is_picked)
        if self.name in OF_TRIPS:
            return bool(plan.aisles or plan.zones)
        if self.name in OF_FLOORS:
            return bool(plan.aisles)
        if self.name in OF_BAYS:
            return bool(plan.bays)
        if self.name in OF_DEMAND:
            return has_demand(plan)
        if self.name in OF_BANDS:
            return bool(plan.banded_categories)
        return self.name != "distance" or not plan.aisles

    def heading(self, plan: Plan) -> str:
        return f"{self.label} ({unit})" if (unit := self.unit(plan)) else self.label

    def accept(self, value: object) -> Any:
        """The value as a plan holds it. A refusal reads on from the field's name."""
        if self.kind in NUMERIC:
            return self._accept_number(value)
        if self.kind in LISTS:
            if not isinstance(value, list | tuple):
                raise PlanError(f"must be a list, not {_shown(value)}")
            return tuple(map(self._member.accept, value))
        if self.kind == "flag":
            if not isinstance(value, bool):
                raise PlanError(f"must be true or false, not {_shown(value)}")
            return value
        if self.kind == "names":
            if not isinstance(value, list | tuple):
                raise PlanError(f"must be a list of names, not {_shown(value)}")
            return tuple(dict.fromkeys(map(_accept_text, value)))
        text = _accept_text(value)
        if self.kind == "choice" and text not in self.choices:
            raise PlanError(f"must be {' or '.join(self.choices)}, not {_shown(text)}")
        if self.required and not text.strip():
            raise PlanError("must not be empty")
        return text

    @cached_property
    def _member(self) -> "Field":
        """Of a list, the field that each of its members must suit."""
        return replace(self, kind=LISTS[self.kind], required=True)

    def _accept_number(self, value: object) -> Decimal | int:
        if isinstance(value, Decimal):
            number = value
        elif isinstance(value, int | float) and not isinstance(value, bool):
            number = Decimal(repr(value))
        else:
            raise PlanError(f"must be a number, not {_shown(value)}")
        if not number.is_finite():
            raise PlanError(f"must be a number, not {number}")
        if number < self.least or not (number or self.may_be_zero):
            floor = f"{self.least} or more" if self.may_be_zero else "above 0"
            raise PlanError(f"must be {floor}, not {_shown(number)}")
        if number > self.most:
            raise PlanError(f"is {_shown(number)}; the limit is {self.most:,}")
        if self.kind == "count":
            if number != (whole := int(number)):
                raise PlanError(f"must be a whole number, not {_shown(number)}")
            return whole
        if number != four_places(number):
            raise PlanError(f"has more than four decimal places: {_shown(number)}")
        return number or Decimal(0)


def _accept_text(value: object) -> str:
    if not isinstance(value, str):
        raise PlanError(f"must be text in quotes, not {_shown(value)}")
    if not value.isascii() and _BROKEN_CHARACTER.search(value):
        raise PlanError("holds a broken character")
    return value


def _shown(value: object) -> str:
    if isinstance(value, list | dict):
        return "a list" if isinstance(value, list) else "an object"
    if isinstance(value, str):
        return quoted(value)
    return shortened(str(value).lower())
