"""A location list, how it is to be read, and what the list itself cannot say."""

from dataclasses import dataclass, field

from rackplanner.files.tables.account import column_title
from rackplanner.files.tables.meaning.evidence import filled_cells
from rackplanner.files.tables.sources.sheets import Cell, Sheet

FIELDS = {
    "location": "Location code",
    "sku": "SKU",
    "zone": "Zone",
    "aisle": "Aisle",
    "side": "Side",
    "bay": "Bay",
    "level": "Level",
    "position": "Position",
    "name": "Product's name",
    "sequence": "Pick sequence",
    "bin_holds": "A bin holds",
    "type": "Type of bin",
    "blocked": "Blocked",
    "width": "Bin's width",
    "depth": "Bin's depth",
    "height": "Bin's height",
}
SIZES = ("width", "depth", "height")


@dataclass(frozen=True)
class SiteTable:
    sheet: Sheet
    first: int  # the index of the first row of data
    headers: tuple[str, ...]  # empty texts, if it has none
    columns: dict[str, int]
    chosen: frozenset[str] = frozenset()  # the fields that the user has named, or left out
    form: str | None = None
    ticks: dict[str, bool] = field(default_factory=dict)  # by type, whether it is kept
    place_only: dict[int, str] = field(default_factory=dict)  # by column, such as one warehouse
    unit: str | None = None  # of sizes that name none
    is_of_orders: bool = False

    def values(self, column: int) -> list[Cell]:
        return filled_cells(self.sheet.rows[self.first : self.first + 3_000], column, 3_000)

    def title(self, column: int) -> str:
        return column_title(self.headers[column], column)
