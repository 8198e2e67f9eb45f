"""A product list, and how it is to be read."""

from dataclasses import dataclass, field, replace

from rackplanner.files.tables.account import column_title
from rackplanner.files.tables.meaning.headers import MEASURED, SIZES, Header, header_of
from rackplanner.files.tables.sources.sheets import Sheet
from rackplanner.model.fields import PRODUCT_FIELDS

TARGETS = {name: each.label for name, each in PRODUCT_FIELDS.items()} | {
    "size": "Sizes in one cell",
    "size_unit": "Unit of the sizes",
    "weight_unit": "Unit of the weight",
    "uom": "Each, case or pallet",
    "period": "Period of the demand",
    "required": "Must be placed",
    "location": "Location code",
    "rack": "Rack or aisle",
    "bay": "Bay",
    "shelf": "Shelf",
    "position": "Position",
    "left": "From left",
    "facings": "Facings",
    "orientation": "Orientation",
    "locked": "Locked",
}
_RIVALS = {"size": SIZES, "required": ("min_shelves",)}


@dataclass(frozen=True)
class Table:
    """A sheet, and how to read it."""

    sheet: Sheet
    header_row: int  # from 0
    first: int  # the index of the first row of data
    headers: tuple[str, ...]
    columns: dict[str, int]  # by field
    unit: str | None = None  # for sizes that do not say
    weight_unit: str | None = None
    forced_units: dict[str, str] = field(default_factory=dict)  # by field, in place of the header's
    decimal: str | None = None
    weeks: float | None = None  # that demand and picks are for, in place of what the table says
    level: str | None = None  # what stands on the shelf, where it gives each and case
    levels: dict[str, dict[str, int]] = field(default_factory=dict)
    passed_over: dict[int, str] = field(default_factory=dict)
    chosen: frozenset[str] = frozenset()  # the fields whose column the user has named
    blank: frozenset[str] = frozenset()  # those whose column is empty
    notes: tuple[str, ...] = ()
    floor_level: int | None = None  # the number that the file gives to shelf 1
    place_only: dict[int, str] = field(default_factory=dict)  # a column's value; empty for any

    @property
    def has_header(self) -> bool:
        return self.first > self.header_row

    @property
    def is_own_export(self) -> bool:
        """Then every cell means just what it says."""
        return {"Units deep", "Units high", "Max deep", "Days of cover"} <= set(self.headers)

    def header(self, name: str) -> Header:
        return header_of(self.headers[self.columns[name]]) if self.has_header else Header()

    def title(self, name: str) -> str:
        return self.title_at(self.columns[name])

    def title_at(self, column: int) -> str:
        return column_title(self.headers[column] if self.has_header else "", column)

    @property
    def fields(self) -> set[str]:
        """Those that the table has a say in. An empty column says "no limit"."""
        return {*self.columns, *self.blank}

    def with_column(self, name: str | None, column: int) -> "Table":
        """The user's choice. A guess that would overrule it gives way."""
        rivals = set(_RIVALS.get(name or "", ())) - self.chosen
        columns = {n: x for n, x in self.columns.items() if x != column and n not in rivals}
        if name == "picks" and self.columns.get("value", -1) == self.columns.get(name):
            columns["value"] = column
        is_measure = name in MEASURED or any(self.columns.get(n) == column for n in MEASURED)
        columns |= {name: column} if name else {}
        return replace(
            self,
            columns=columns,
            levels={} if is_measure else self.levels,
            chosen=self.chosen | {name} if name else self.chosen,
            notes=() if name == "sku" else self.notes,
        )

    def without(self, name: str) -> "Table":
        def rest(columns: dict[str, int]) -> dict[str, int]:
            return {other: x for other, x in columns.items() if other != name}

        levels = {level: rest(measures) for level, measures in self.levels.items()}
        return replace(self, columns=rest(self.columns), levels=levels, blank=self.blank - {name})

    def at_level(self, level: str) -> "Table":
        """With the sizes and the weight of the each, or of the case."""
        measures = self.levels.get(level) or self.levels.get("" if level == "each" else "inner")
        others = {name: x for name, x in self.columns.items() if name not in MEASURED}
        return replace(self, level=level, columns=others | measures if measures else self.columns)
