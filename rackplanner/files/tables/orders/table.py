"""An order history, and how it is to be read."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from rackplanner.files.tables.account import column_title
from rackplanner.files.tables.meaning.evidence import filled_cells
from rackplanner.files.tables.sources.sheets import Cell, Sheet

FIELDS = {
    "sku": "SKU",
    "quantity": "Quantity",
    "order": "Order",
    "date": "Date",
    "status": "Status or movement",
    "uom": "Each or case",
    "factor": "Units in each",
    "parent": "Parent row",
    "line": "Order line",
    "trip": "Trip or wave",
    "cases": "Whole cases too",
}
_SAMPLE = 3_000  # rows


@dataclass(frozen=True)
class OrderTable:
    sheet: Sheet
    first: int  # the index of the first row of data
    headers: tuple[str, ...]
    columns: dict[str, int]
    has_header: bool = True
    more_statuses: tuple[int, ...] = ()  # other columns that say which lines are picks
    ticks: dict[int, dict[str, bool]] = field(default_factory=dict)  # by column, then by value
    picked: tuple[str, ...] = ()  # values of any column, of which the others then do not count
    not_picked: tuple[str, ...] = ()
    decimal: str | None = None
    dates: str | None = None  # day, month or year: which comes first
    is_ledger: bool | None = None  # picks have negative quantities
    chosen: frozenset[str] = frozenset()  # the fields that the user has named, or left out
    keeps_lines: bool = False  # for trips, a half-life or a replay
    notes: dict[str, str] = field(default_factory=dict)  # by field, why its column was guessed

    @property
    def statuses(self) -> list[int]:
        first = [self.columns["status"]] if "status" in self.columns else []
        return [*first, *self.more_statuses]

    @property
    def reads_cases(self) -> bool:
        """Unless the user has left out the unit of measure."""
        return "uom" in self.columns or "uom" not in self.chosen

    @property
    def sample(self) -> list[list[Cell]]:
        rows = self.sheet.rows[self.first : self.first + _SAMPLE]
        return [row for row in rows if len(row) >= len(self.headers)]

    def values(self, column: int) -> list[Cell]:
        return filled_cells(self.sheet.rows[self.first : self.first + _SAMPLE], column, _SAMPLE)

    def title(self, column: int) -> str:
        return column_title(self.headers[column] if self.has_header else "", column)

    def with_columns(self, choices: Mapping[str, int | None]) -> "OrderTable":
        """The user's choices. None leaves a field out."""
        taken = set(choices.values())
        kept = {n: x for n, x in self.columns.items() if n not in choices and x not in taken}
        # What was found out about one quantity need not hold for another.
        if "quantity" in choices and choices["quantity"] != self.columns.get("quantity"):
            kept = {n: x for n, x in kept.items() if n != "line" or n in self.chosen}
        if "uom" in choices and choices["uom"] is None and "factor" not in self.chosen:
            kept.pop("factor", None)
        others = () if "status" in choices else self.more_statuses
        return replace(
            self,
            columns=kept | {name: x for name, x in choices.items() if x is not None},
            more_statuses=tuple(x for x in others if x not in taken),
            chosen=self.chosen.union(choices),
            notes={name: note for name, note in self.notes.items() if name not in choices},
        )
