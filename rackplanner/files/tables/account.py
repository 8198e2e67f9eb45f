"""What became of every row and every column of a table."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from rackplanner.model.wording import counted, listed

EMPTY, NO_DATA, UNREAD = "empty", "totals or repeated headers", "that could not be read"


@dataclass(frozen=True)
class Account:
    used: int
    left_out: Mapping[str, int]  # by reason
    unused_columns: Sequence[str]

    @property
    def total(self) -> int:
        """The rows below the header."""
        return self.used + sum(self.left_out.values())

    @property
    def sentences(self) -> list[str]:
        reasons = "; ".join(f"{count:,} {why}" for why, count in self.left_out.items() if count)
        rows = f"Of {counted(self.total, 'row')}, {self.used:,} used"
        rows += f" and {self.total - self.used:,} left out: {reasons}" * bool(reasons)
        unused = listed((f'"{title}"' for title in self.unused_columns), 40)
        return [f"{rows}.", *[f"Columns not used: {unused}."] * bool(unused)]

    @property
    def data(self) -> dict[str, object]:
        left_out = {why: count for why, count in self.left_out.items() if count}
        rows = {"total": self.total, "used": self.used, "left_out": left_out}
        return {"rows": rows, "unused_columns": list(self.unused_columns)}
