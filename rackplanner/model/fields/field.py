"""One field of a plan: which plans use it, and which values it accepts."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import cached_property
from typing import Any, Literal

from rackplanner.language import _, current_language
from rackplanner.model.errors import MAX_NUMBER, PlanError
from rackplanner.model.fields.choices import name_of_choice
from rackplanner.model.plan import Plan, has_demand
from rackplanner.model.units import four_places
from rackplanner.model.wording import either, quoted, shortened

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

    def choice_name(self, value: str) -> str:
        """What the user sees for one of its choices. Files hold the value itself."""
        return name_of_choice(self.name, value)

    def accept(self, value: object) -> Any:
        """Checks a value, and gives it as a plan holds it.

        A refusal is a whole sentence that does not name the field: the caller says where it is.
        """
        if self.kind in NUMERIC:
            return self._accept_number(value)
        if self.kind in LISTS:
            if not isinstance(value, list | tuple):
                raise _refusal(_("This must be a list, not {value}."), value)
            return tuple(map(self._member.accept, value))
        if self.kind == "flag":
            if not isinstance(value, bool):
                # Translators: true and false stay in English, as they are in the file.
                raise _refusal(_("This must be true or false, not {value}."), value)
            return value
        if self.kind == "names":
            if not isinstance(value, list | tuple):
                raise _refusal(_("This must be a list of names, not {value}."), value)
            return tuple(dict.fromkeys(map(_accept_text, value)))
        text = _accept_text(value)
        if self.kind == "choice" and text not in self.choices:
            raise not_a_choice(text, self.choices)
        if self.required and not text.strip():
            raise PlanError(_("This must not be empty."))
        return text

    @cached_property
    def _member(self) -> "Field":
        """The field that each member of this list must suit."""
        return replace(self, kind=LISTS[self.kind], required=True)

    def _accept_number(self, value: object) -> Decimal | int:
        if isinstance(value, Decimal):
            number = value
        elif isinstance(value, int | float) and not isinstance(value, bool):
            number = Decimal(repr(value))
        else:
            raise _refusal(_("This must be a number, not {value}."), value)
        if not number.is_finite():
            raise PlanError(_("This must be a number, not {value}.").format(value=str(number)))
        if number <= 0 and not self.may_be_zero:
            raise _refusal(_("This must be above 0, not {value}."), number)
        if number < self.least:
            words = _("This must be {least:,} or more, not {value}.")
            raise _refusal(words, number, least=self.least)
        if number > self.most:
            words = _("{value} is too much: the limit is {most:,}.")
            raise _refusal(words, number, most=self.most)
        if self.kind == "count":
            if number != (whole := int(number)):
                raise _refusal(_("This must be a whole number, not {value}."), number)
            return whole
        if number != four_places(number):
            raise _refusal(_("{value} has more than four decimal places. Round it."), number)
        return number or Decimal(0)


def not_a_choice(text: str, choices: Iterable[str]) -> PlanError:
    """The refusal of a text that is none of the choices."""
    return _refusal(_("This must be {choices}, not {value}."), text, choices=either(choices))


def _accept_text(value: object) -> str:
    if not isinstance(value, str):
        raise _refusal(_("This must be text in quotes, not {value}."), value)
    if not value.isascii() and _BROKEN_CHARACTER.search(value):
        raise PlanError(_("This holds a broken character. Type it again."))
    return value


def _refusal(sentence: str, value: object, **blanks: object) -> PlanError:
    return PlanError(sentence.format(value=_shown(value), **blanks))


def _shown(value: object) -> str:
    """Writes a refused value briefly. A list or an object is shown by its brackets in the file."""
    if isinstance(value, list | dict):
        return "[…]" if isinstance(value, list) else "{…}"
    if isinstance(value, str):
        return quoted(value)
    return shortened(current_language().with_marks(str(value).lower()))
