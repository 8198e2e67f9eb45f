"""Reads a table's rows. Each gives a product's fields, or the reason why it is skipped."""

import re
from collections import Counter
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from typing import Any

from rackplanner.files.tables.account import NO_DATA, Account
from rackplanner.files.tables.meaning.cells import FIELDS, CellReader, NoUnitError, SpoiltError
from rackplanner.files.tables.meaning.codes import code_in
from rackplanner.files.tables.meaning.evidence import filled_cells
from rackplanner.files.tables.meaning.headers import MEASURED, RATES, header_of
from rackplanner.files.tables.meaning.lookalikes import matched_note, ungrouped
from rackplanner.files.tables.meaning.numbers import TwoWaysError, level_of
from rackplanner.files.tables.products.areas import Claim
from rackplanner.files.tables.products.places import PlaceReader
from rackplanner.files.tables.questions import QuestionError
from rackplanner.files.tables.reader.rows import misfit, no_data
from rackplanner.files.tables.reader.table import Table
from rackplanner.files.tables.sources.sheets import Cell, text_of
from rackplanner.files.tables.words import words
from rackplanner.language import N_, _, ngettext, pgettext
from rackplanner.model.errors import PlanError
from rackplanner.model.fields import PRODUCT_FIELDS
from rackplanner.model.layout import layout_of
from rackplanner.model.plan import Placement, Plan, Spot, spot_of
from rackplanner.model.wording import listed, shortened

# Translators: why rows of a table are left out, beside their count.
_SKIPPED = N_("skipped, each for its reason")
# Translators: why rows of a table are left out, beside their count.
_UNTICKED = N_("unticked")


@dataclass(slots=True)
class Row:
    number: int  # as a spreadsheet shows it
    sku: str
    values: dict[str, Any]
    placement: Placement | None = None
    order: tuple[Any, ...] = ()  # along its shelf
    reason: str = ""  # why it is skipped
    bad_columns: list[int] = field(default_factory=list)
    level: str | None = None  # each, inner, case or pallet
    is_other_level: bool = False  # it is skipped, as the product's row for another level is used


@dataclass(frozen=True)
class Reading:
    rows: list[Row]
    notes: list[str]
    two_way_rows: int  # skipped for want of a decimal mark
    passed: Mapping[str, int]  # the rows that are no product's, by reason
    unused_columns: list[str]

    def account(self, unticked: Collection[int] = ()) -> Account:
        good = [row.number for row in self.rows if not row.reason]
        used = sum(number not in unticked for number in good)
        left_out = {_SKIPPED: len(self.rows) - len(good)}
        left_out |= {_UNTICKED: len(good) - used, **self.passed}
        return Account(used, left_out, self.unused_columns)


class UnitNeededError(PlanError):
    """The user must say the unit."""

    def __init__(self, title: str, is_weight: bool) -> None:
        named = re.search(r"[(\[]([^\W\d_]{1,12})\.?[)\]]$", title)
        if named:
            message = _('"{unit}" in "{column}" is no known unit.').format(
                unit=named[1], column=title
            )
        else:
            message = _('The table does not say which unit "{column}" is in.').format(column=title)
        super().__init__(message)
        self.is_weight = is_weight


def _level_said(level: str) -> str:
    return {
        "each": pgettext("unit of measure", "each"),
        "inner": pgettext("unit of measure", "inner"),
        "case": pgettext("unit of measure", "case"),
        "pallet": pgettext("unit of measure", "pallet"),
    }[level]


def _sizes_lacking(lacking: list[str], is_new: bool) -> str:
    """Says that a row lacks its width or its depth, or that a new product lacks both."""
    if len(lacking) == 2:
        return _("It is new, and has no width or depth. Shelves with bins would take it without.")
    if lacking == ["width"]:
        return _("It is new, and has no width.") if is_new else _("It has no width.")
    return _("It is new, and has no depth.") if is_new else _("It has no depth.")


def _reason_of(name: str, error: PlanError) -> str:
    """Why a cell cannot be read, with its field's label."""
    if isinstance(error, SpoiltError):
        return str(error)
    return _("{place}: {reason}").format(place=FIELDS[name].label, reason=error)


class RowReader:
    def __init__(self, table: Table, plan: Plan) -> None:
        self.table, self.plan = table, plan
        self.notes: dict[str, None] = {}
        self.note = self.notes.setdefault
        self.cells = CellReader(table, plan, self.note)
        self.products = {product.sku: product for product in plan.products}
        self.lookalikes = self._lookalikes()
        self.are_grouped = any(ungrouped(code) == sku for code, sku in self.lookalikes.items())
        self.first_rows: dict[str, Row] = {}
        self.spots: dict[str, set[Spot]] = {}
        self.places = PlaceReader(table, plan)
        self.two_way_rows: set[int] = set()
        self.unitless = Counter[str]()
        # Columns repeat their values, so each is read once.
        self.columns: list[tuple[str, int, int | None, dict[Any, Any]]] = [
            (name, column, self._companion(name), {})
            for name, column in table.columns.items()
            if name in FIELDS
        ]

    def _companion(self, name: str) -> int | None:
        """The column that gives its unit or period, row by row. Each size may have its own."""
        table = self.table
        if name in RATES:
            return table.columns.get("period")
        if name not in MEASURED or name in table.forced_units:
            return None
        kind, beside = "weight_unit" if name == "weight" else "size_unit", table.columns[name] + 1
        is_own = (
            kind in table.columns.keys() - table.chosen
            and header_of("".join(table.headers[beside : beside + 1])).field == kind
        )
        return beside if is_own else table.columns.get(kind)

    def read(self, with_places: bool = True) -> Reading:
        table, rows, totals = self.table, [], []
        passed, claims = Counter[str](), dict[int, Claim | None]()
        for number, cells in enumerate(table.rows, table.first + 1):
            row = self._row(number, cells + [""] * (len(table.headers) - len(cells)))
            claims[number] = self.places.claim(cells, row.values)
            if why := self._no_product(row, cells):
                passed[why] += 1
                if why == NO_DATA and row.sku != table.headers[table.columns["sku"]]:
                    totals.append(number)
            else:
                row.reason = misfit(table, cells) or row.reason
                rows.append(row)
        if "uom" in table.columns:
            self._keep_one_level(rows)
        if with_places:
            self._place({c: row for row in rows if not row.reason and (c := claims[row.number])})
        for row in rows:
            row.reason = row.reason or self._repeat(row)
        self._sum_up(rows, totals)
        companions = (x for _name, _column, x, _known in self.columns if x is not None)
        unused = table.unused([*self.places.areas.used, *companions])
        return Reading(rows, list(self.notes), len(self.two_way_rows), passed, unused)

    def _no_product(self, row: Row, cells: list[Cell]) -> str:
        """Why a row is no data. A product may be called Total, but then it is whole and named."""
        is_header = row.sku == self.table.headers[self.table.columns["sku"]]
        if row.reason or is_header:
            return no_data(self.table, cells, is_faulty=True)
        is_bare = "name" not in row.values and row.sku == next(filter(None, map(text_of, cells)))
        return no_data(self.table, cells) if is_bare and not row.sku[-1].isdigit() else ""

    def _lookalikes(self) -> dict[str, str]:
        """The plan's SKU for each code that is only spelt differently.

        A list that has two spellings of one SKU means two products.
        """
        rows, skus = self.table.rows, self.cells.skus
        if self.table.is_own_export or self.cells.has_labels or not self.products:
            return {}
        cells = dict.fromkeys(filled_cells(rows, self.table.columns["sku"], len(rows)))
        found = {code: skus.find(code) for code in (code_in(text_of(cell)) for cell in cells)}
        claimed = Counter(found.values())
        return {
            c: sku for c, sku in found.items() if sku and claimed[sku] == 1 and not skus.exactly(c)
        }

    def _keep_one_level(self, rows: list[Row]) -> None:
        """Skips a product's rows for all levels but the chosen one, or else the smallest."""
        order = sorted(words()["levels"], key=lambda level: level != self.table.level)
        levelled = [(row, row.level) for row in rows if row.level and row.sku]
        best_first = sorted(levelled, key=lambda pair: order.index(pair[1]))
        chosen = {row.sku: level for row, level in reversed(best_first)}
        for row, level in levelled:
            if level != (used := chosen[row.sku]):
                row.is_other_level = True
                names = {"level": _level_said(level), "used": _level_said(used)}
                reason = _('It is the "{level}" row of {sku}; the "{used}" row is used.')
                row.reason = reason.format(sku=shortened(row.sku), **names)
                note = _('Products have a row for each unit of measure. The "{used}" row is used.')
                self.note(note.format(**names))

    def _row(self, number: int, cells: list[Cell]) -> Row:
        row = Row(number, "", {})
        values = row.values
        for name, column, unit_column, known in self.columns:
            cell = cells[column]
            key = cell if unit_column is None else (cell, cells[unit_column])
            if (found := known.get(key)) is None:
                try:
                    unit = "" if unit_column is None else text_of(cells[unit_column])
                    found = self.cells.read(name, cell, unit)
                except QuestionError:
                    raise
                except PlanError as error:
                    found = error
                known[key] = found
            if isinstance(found, dict):
                values |= found
                continue
            row.reason = row.reason or _reason_of(name, found)
            row.bad_columns.append(column)
            if isinstance(found, TwoWaysError):
                self.two_way_rows.add(number)
            if isinstance(found, NoUnitError):
                self.unitless[name] += 1
        row.sku, row.level = values.pop("sku", ""), level_of(values.pop("uom", ""))
        row.sku = self.lookalikes.get(row.sku) or self._as_the_others(row.sku)
        row.reason = row.reason or self._lack(row)
        return row

    def _as_the_others(self, sku: str) -> str:
        """The SKU without thousands marks, if it is new and this table adds them to known SKUs."""
        is_new = self.are_grouped and sku not in self.products
        return ungrouped(sku) if is_new and ungrouped(sku) not in self.products else sku

    def _lack(self, row: Row) -> str:
        values, columns, old = row.values, self.table.columns, self.products.get(row.sku)
        if not row.sku:
            row.bad_columns.append(columns["sku"])
            return _("It has no SKU.")
        lacking = [n for n in ("width", "depth") if n not in values and not getattr(old, n, None)]
        if len(lacking) == 1 or (lacking and old is None and not self.plan.has_bins):
            row.bad_columns += [columns[n] for n in (*lacking, "size") if n in columns]
            return _sizes_lacking(lacking, is_new=old is None)
        if (required := values.pop("required", None)) is not None:
            shelves = max(1, old.min_shelves) if old else 1
            values.setdefault("min_shelves", shelves if required else 0)
        for low, high in ("min_facings", "max_facings"), ("min_shelves", "max_shelves"):
            if low in values or high in values:
                least, most = (values.get(name, getattr(old, name, None)) for name in (low, high))
                if least is not None and most is not None and least > most:
                    row.bad_columns += [columns[name] for name in (low, high) if name in columns]
                    message = _("{field} ({least:,}) is above the most ({most:,}).")
                    return message.format(field=PRODUCT_FIELDS[low].label, least=least, most=most)
        return ""

    def _place(self, rows: dict[Claim, Row]) -> None:
        columns = self.table.columns
        for claim, place in self.places.places({c: row.sku for c, row in rows.items()}).items():
            if isinstance(place, str):
                rows[claim].reason = place
                rows[claim].bad_columns.append(columns.get("shelf", columns.get("location", 0)))
            else:
                rows[claim].placement, rows[claim].order = place

    def _repeat(self, row: Row) -> str:
        first = self.first_rows.setdefault(row.sku, row)
        # In a list of the whole site, a product's first row may be that of another rack.
        if row.placement and row.values.items() <= first.values.items():
            spots = self.spots.setdefault(row.sku, set())
            if reason := self._one_bay_too_many(first, row.placement.bay, spots):
                return reason
            is_in_bins = layout_of(self.plan).shelves[spot_of(row.placement)].bin_width
            if is_in_bins or spot_of(row.placement) not in spots:
                spots.add(spot_of(row.placement))
                return ""
        if first is row:
            return ""
        row.bad_columns.append(self.table.columns["sku"])
        message = _("The SKU {sku} is repeated from row {row}.")
        return message.format(sku=shortened(row.sku), row=first.number)

    def _one_bay_too_many(self, first: Row, bay: str | None, spots: set[Spot]) -> str:
        """Why a product that is on these shelves cannot be in this bay too, if it cannot."""
        bays, old = {spot.bay for spot in spots}, self.products.get(first.sku)
        most = first.values.get("max_bays", old.max_bays if old else 1)
        if bay in bays or len(bays) < most or self.table.is_own_export:
            return ""
        if most == 1:
            message = _(
                "{sku} is listed in bays {bays} and {bay}. "
                "A product stands in one bay, so it is placed in {bays} only."
            )
        else:
            message = ngettext(
                "{sku} is also listed in bay {bay}. "
                "It may stand in {n:,} bay, so it is placed in {bays} only.",
                "{sku} is also listed in bay {bay}. "
                "It may stand in {n:,} bays, so it is placed in {bays} only.",
                most,
            )
        names = listed(each.name for each in self.plan.bays if each.name in bays)
        return message.format(sku=shortened(first.sku), bays=names, bay=bay, n=most)

    def _sum_up(self, rows: list[Row], totals: list[int]) -> None:
        for name, count in self.unitless.items():
            wanted = "width" if name == "size" else name
            if count > sum(wanted in row.values for row in rows):
                raise UnitNeededError(self.table.title(name), name == "weight")
        notes = [_("Row {row} is a total, and is left out.").format(row=n) for n in totals[:5]]
        notes += matched_note("SKU", self.lookalikes)
        notes += self.places.notes + self.places.areas.notes
        if stray := self.cells.stray_tags:
            message = ngettext(
                "No shelf has the tag {tags}, so the products come without. "
                "To use a tag, give it to a shelf first.",
                "No shelf has the tags {tags}, so the products come without. "
                "To use a tag, give it to a shelf first.",
                len(stray),
            )
            notes.append(message.format(tags=listed(map(shortened, stray))))
        if hidden := [row.number for row in rows if row.number - 1 in self.table.sheet.hidden_rows]:
            message = ngettext(
                "{n:,} hidden or filtered row ({rows}) is read like the others.",
                "{n:,} hidden or filtered rows ({rows}) are read like the others.",
                len(hidden),
            )
            notes.append(message.format(n=len(hidden), rows=listed(hidden)))
        self.notes.update(dict.fromkeys(notes))
