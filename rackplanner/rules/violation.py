"""What a check returns."""

from dataclasses import dataclass
from decimal import Decimal
from typing import Literal


@dataclass(frozen=True, kw_only=True)
class Violation:
    """A broken rule. A `todo` is one that more stock could cure."""

    rule: str
    message: str
    severity: Literal["error", "todo"] = "error"
    skus: tuple[str, ...] = ()
    shelves: tuple[int, ...] = ()
    category: str | None = None


@dataclass(frozen=True, kw_only=True)
class Report:
    value: Decimal
    violations: tuple[Violation, ...]

    @property
    def valid(self) -> bool:
        return not self.violations
