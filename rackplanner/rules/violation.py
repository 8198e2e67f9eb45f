"""What a check returns."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Literal, TypedDict

from rackplanner.model.plan import Spot
from rackplanner.model.work.direct import Hours


@dataclass(frozen=True, kw_only=True)
class Violation:
    """A broken rule. A `todo` is one that more stock could cure."""

    rule: str
    message: str
    severity: Literal["error", "todo"] = "error"
    skus: tuple[str, ...] = ()
    shelves: tuple[int, ...] = ()
    category: str | None = None
    bays: tuple[str, ...] = ()

    @property
    def spots(self) -> list[Spot]:
        bays: Sequence[str | None] = self.bays or [None]
        return [Spot(number, bay) for bay in bays for number in self.shelves]


class Where(TypedDict):
    shelves: tuple[int, ...]
    bays: tuple[str, ...]


def where(spots: Iterable[Spot]) -> Where:
    own = list(spots)
    bays = dict.fromkeys(spot.bay for spot in own if spot.bay is not None)
    return Where(shelves=tuple(sorted({spot.shelf for spot in own})), bays=tuple(bays))


@dataclass(frozen=True, kw_only=True)
class Report:
    value: Decimal
    violations: tuple[Violation, ...]
    hours: Hours = field(default_factory=Hours)
    product_hours: Mapping[str, Hours] = field(default_factory=dict, repr=False, compare=False)

    @property
    def labour(self) -> float:
        """The plan's work, in hours a week."""
        return self.hours.total

    @property
    def valid(self) -> bool:
        return not self.violations


def worst_by_bay(report: Report) -> dict[str | None, str]:
    """The severity of each bay that has a violation."""
    errors_last = sorted(report.violations, key=lambda fault: fault.severity == "error")
    return {name: fault.severity for fault in errors_last for name in fault.bays}
