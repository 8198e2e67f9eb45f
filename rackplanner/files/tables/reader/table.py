"""A table of any kind, and how it is to be read."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace

from rackplanner.files.tables.meaning.codes import are_labels, code_of_cell
from rackplanner.files.tables.meaning.evidence import Evidence, filled_cells
from rackplanner.files.tables.meaning.headers import MEASURED, Header, header_of
from rackplanner.files.tables.reader import weights
from rackplanner.files.tables.sources.sheets import Cell, Sheet
from rackplanner.language import _
from rackplanner.model.places.pattern import letters_of
from rackplanner.model.wording import shortened


@dataclass(frozen=True, eq=False)
class TableKind:
    """What products, orders or locations add to the reader."""

    name: str
    fields: Mapping[str, str]  # each with its label, which is marked with N_
    key_fields: tuple[str, ...]  # a row that names one is a header, even with numbers in it
    field_of: Callable[[str], str | None]  # that a header names
    guess: Callable[["Table", Evidence], "Table"]  # finds the columns that the user has not chosen
    other_names: Mapping[str, str] = field(default_factory=dict)  # that --map takes for a field


@dataclass(frozen=True)
class Table:
    kind: TableKind
    sheet: Sheet
    header_row: int  # from 0
    first: int  # the index of the first row of data
    headers: tuple[str, ...]  # empty texts, if it has none
    columns: dict[str, int] = field(default_factory=dict)  # by field
    choices: dict[str, int | None] = field(default_factory=dict)  # the user's; None leaves it out
    notes: dict[str, str] = field(default_factory=dict)  # by field, why its column was guessed
    decimal: str | None = None
    unit: str | None = None  # of sizes that name none
    place_only: dict[int, str] = field(default_factory=dict)  # a column's value; empty for any
    plan_skus: frozenset[str] = field(default=frozenset(), repr=False)

    # Of products
    weight_unit: str | None = None
    forced_units: dict[str, str] = field(default_factory=dict)  # by field, in place of the header's
    weeks: float | None = None  # that demand and picks are for, in place of what the table says
    level: str | None = None  # what stands on the shelf, where it gives each and case
    levels: dict[str, dict[str, int]] = field(default_factory=dict)  # the measures' columns
    passed_over: dict[int, str] = field(default_factory=dict)  # by column, why it is not used
    blank: frozenset[str] = frozenset()  # the fields whose column is empty
    floor_level: int | None = None  # the number that the file gives to shelf 1

    # Of orders
    more_statuses: tuple[int, ...] = ()  # other columns that say which lines are picks
    status_ticks: dict[int, dict[str, bool]] = field(default_factory=dict)  # by column and value
    picked: tuple[str, ...] = ()  # values of any column, of which the others then do not count
    not_picked: tuple[str, ...] = ()
    dates: str | None = None  # day, month or year: which comes first
    is_ledger: bool | None = None  # picks have negative quantities
    keeps_lines: bool = False  # for trips, a half-life or a replay

    # Of locations
    form: str | None = None
    ticks: dict[str, bool] = field(default_factory=dict)  # by type of bin, whether it is kept
    is_of_orders: bool = False  # a pick history, which has its locations many times
    several_faces: bool = False  # an SKU is picked from in each bay that has it

    @property
    def has_header(self) -> bool:
        return self.first > self.header_row

    @property
    def is_own_export(self) -> bool:
        """Whether Rackplanner wrote it. Then every cell means just what it says."""
        # untranslated: our own headers
        return {"Units deep", "Units high", "Max deep", "Days of cover"} <= set(self.headers)

    @property
    def is_own_locations(self) -> bool:
        """Whether it is the table that `export --locations` writes."""
        # untranslated: our own headers
        return {"Location", "SKU", "Role", "Min", "Max", "Quantity"} <= set(self.headers)

    @property
    def chosen(self) -> frozenset[str]:
        """The fields that the user has named, or left out."""
        return frozenset(self.choices)

    @property
    def fields(self) -> set[str]:
        """The fields that the table has a say in. An empty column says "no limit"."""
        return {*self.columns, *self.blank}

    @property
    def free(self) -> list[int]:
        """The columns that no field has."""
        return sorted(set(range(len(self.headers))).difference(self.columns.values()))

    @property
    def free_headers(self) -> list[str]:
        """The headers, with empty texts for the columns that are taken."""
        return ["" if x in self.columns.values() else text for x, text in enumerate(self.headers)]

    @property
    def has_labels(self) -> bool:
        """Whether the column of SKUs has their names too, as in "[A12] Hose clip"."""
        if "sku" not in self.columns or self.is_own_export:
            return False
        cells = self.values(self.columns["sku"], weights.SAMPLE_CELLS)
        # A plan may have such whole cells as its SKUs, and they must go on matching.
        if 2 * sum(code_of_cell(cell) in self.plan_skus for cell in cells) > len(cells):
            return False
        return are_labels(cells, must_be_bracketed=self.header("sku").field != "name")

    @property
    def statuses(self) -> list[int]:
        first = [self.columns["status"]] if "status" in self.columns else []
        return [*first, *self.more_statuses]

    @property
    def rows(self) -> list[list[Cell]]:
        """The rows below the header. Of a long table's text, only the first are held."""
        return self.sheet.rows[self.first :]

    @property
    def sample(self) -> list[list[Cell]]:
        """The first rows that have every column."""
        rows = self.sheet.rows[self.first : self.first + weights.SAMPLE_ROWS]
        return [row for row in rows if len(row) >= len(self.headers)]

    def values(self, column: int, most: int = weights.SAMPLE_ROWS) -> list[Cell]:
        """A column's first cells that are filled."""
        rows = self.sheet.rows[self.first : self.first + weights.SAMPLE_ROWS]
        return filled_cells(rows, column, most)

    def header(self, name: str) -> Header:
        return header_of(self.headers[self.columns[name]])

    def title(self, column: int | str) -> str:
        """How a message names a column, given by its index or by its field."""
        index = self.columns[column] if isinstance(column, str) else column
        header = "".join(self.headers[index : index + 1])
        return shortened(header) or _("column {letter}").format(letter=letters_of(index + 1))

    def unused(self, also_used: Iterable[int] = ()) -> list[str]:
        """The titles of the columns that nothing is read from. Wholly empty ones have none."""
        used = {*self.columns.values(), *self.more_statuses, *self.place_only, *also_used}
        rows = [self.headers, *self.rows[: weights.SAMPLE_CELLS]]
        filled = {x for row in rows for x, c in enumerate(row[: weights.MOST_COLUMNS]) if c != ""}
        return [self.title(x) for x in sorted(filled - used)]

    def with_guesses(self, guesses: Mapping[str, int | None]) -> "Table":
        """The table with these columns, where neither field nor column is settled already."""
        new = {
            name: column
            for name, column in guesses.items()
            if column is not None
            and name not in self.choices
            and column not in self.columns.values()
        }
        return replace(self, columns=new | self.columns)

    def at_level(self, level: str) -> "Table":
        """The table with the sizes and the weight of the each, or of the case."""
        measures = self.levels.get(level) or self.levels.get("" if level == "each" else "inner")
        others = {name: x for name, x in self.columns.items() if name not in MEASURED}
        return replace(self, level=level, columns=others | measures if measures else self.columns)
