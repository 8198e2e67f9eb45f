"""Reads one cell as one field, in the plan's units."""

import csv
import math
import re
from collections.abc import Callable
from decimal import Decimal
from typing import Any

from rackplanner.files.tables.meaning.codes import (
    code_in,
    has_lost_digits,
    is_error,
    is_false,
    is_nothing,
    label_in,
    name_of_cell,
    unwrapped,
    visible,
)
from rackplanner.files.tables.meaning.guessing import is_unit
from rackplanner.files.tables.meaning.headers import MEASURED, RATES, SIZES, side_named, sides_meant
from rackplanner.files.tables.meaning.lookalikes import Lookalikes
from rackplanner.files.tables.meaning.numbers import (
    as_count,
    decimal_marks,
    not_a_plain_number,
    read_number,
)
from rackplanner.files.tables.meaning.periods import Period, period_of
from rackplanner.files.tables.questions import Answer, QuestionError
from rackplanner.files.tables.reader import weights
from rackplanner.files.tables.reader.rows import skus_made_dates, spoilt
from rackplanner.files.tables.reader.table import Table
from rackplanner.files.tables.sources.sheets import Cell, TrueOrFalse, text_of
from rackplanner.files.tables.words import folded, meanings, plain_tokens, tokens, word_set
from rackplanner.files.tables.writing import unguarded
from rackplanner.language import N_, _, ngettext
from rackplanner.model.errors import MAX_NUMBER, PlanError
from rackplanner.model.fields import PLACEMENT_FIELDS, PRODUCT_FIELDS
from rackplanner.model.fields.field import NUMERIC, Field
from rackplanner.model.plan import Plan
from rackplanner.model.units import GRAMS, MILLIMETRES, convert, four_places
from rackplanner.model.wording import plural_count, rounded, shortened

FIELDS = (
    PLACEMENT_FIELDS
    | PRODUCT_FIELDS
    | {
        "size": Field("size", "length", N_("Sizes")),
        "required": Field("required", "flag", N_("Must be placed")),
        "rack": Field("rack", "text", N_("Rack")),
        "position": Field("position", "number", N_("Position")),
        "uom": Field("uom", "text", N_("Unit of measure")),
    }
)
_LETTERED = re.compile(r"(?:([^\W\d_]+)\.?\s*[:=]?\s*)?(.*?)(?:\s*\(?([^\W\d_]+)\)?\.?)?")
# Systems write 0 for "not measured" or "no limit".
_ZERO_IS_NONE = ("height", "max_facings", "max_stack", "max_deep", "pack", "bin_holds")


class NoUnitError(PlanError):
    pass


class SpoiltError(PlanError):
    """A spreadsheet has spoilt an SKU. The message names it, so needs no column before it."""


class CellReader:
    """Reads cells, and settles from the whole table what a single cell leaves open."""

    def __init__(self, table: Table, plan: Plan, note: Callable[[str], None]) -> None:
        self.table, self.plan, self.note = table, plan, note
        rows = table.rows
        proved = {
            name: decimal_marks({row[x] for row in rows if x < len(row)})
            for name, x in table.columns.items()
            if name in FIELDS and FIELDS[name].kind in NUMERIC
        }
        shared = set().union(*proved.values()) or _marks_elsewhere(table)
        self.has_a_mark = len(shared) == 1
        self.marks = {name: self._mark(marks or shared) for name, marks in proved.items()}
        self.skus = Lookalikes(product.sku for product in plan.products)
        codes = {row[table.columns["sku"]] for row in rows if table.columns["sku"] < len(row)}
        self.dates = set() if table.is_own_export else skus_made_dates(codes)
        self.has_labels = table.has_labels
        self.shelf_tags = {folded(tag): tag for shelf in plan.shelves for tag in shelf.tags}
        self.stray_tags: dict[str, None] = {}
        self.units = {
            name: self._unit(name) for name in (*MEASURED, "left") if name in table.columns
        }

    def _mark(self, proved: set[str]) -> str | None:
        return self.table.decimal or (next(iter(proved)) if len(proved) == 1 else None)

    def _unit(self, name: str) -> str | None:
        """The unit for the cells of this column that name none."""
        table, known = self.table, GRAMS if name == "weight" else MILLIMETRES
        given = table.weight_unit if name == "weight" else table.unit
        title = table.title(name)
        if named := table.forced_units.get(name) or table.header(name).unit:
            if named not in known:
                words = _('The unit of "{column}" is {unit}; it must be one of {units}.')
                raise PlanError(words.format(column=title, unit=named, units=", ".join(known)))
            if given and given != named and name not in table.forced_units:
                words = _('"{column}" is read in {unit}, as its header says, not in {other}.')
                self.note(words.format(column=title, unit=named, other=given))
            return named
        if name == "left":
            return given or self.plan.unit
        return given or self._unit_nearby(name)

    def _unit_nearby(self, name: str) -> str | None:
        """The only unit of its kind that other headers and the titles name."""
        table, is_weight = self.table, name == "weight"
        nearby = {table.header(other).unit for other in MEASURED if other in table.columns}
        titles = (text_of(cell) for row in table.sheet.rows[: table.header_row] for cell in row)
        spelt = (w for title in titles for w in tokens(title) if len(w) > 1 and w != "in")
        nearby.update(map(meanings("units").get, spelt))
        found = [unit for unit in (GRAMS if is_weight else MILLIMETRES) if unit in nearby]
        if len(found) != 1 or ("weight_unit" if is_weight else "size_unit") in table.columns:
            return None
        words = _('"{column}" names no unit; it is read in {unit}, like the headings near it.')
        self.note(words.format(column=table.title(name), unit=found[0]))
        return found[0]

    def read(self, name: str, cell: Cell, companion: str) -> dict[str, Any]:
        """The fields that the cell gives: none if it is empty. A refusal is a whole sentence.

        `companion` is the row's unit or period for it, if a column gives one.
        """
        field, text = FIELDS[name], unwrapped(text_of(cell))
        if field.kind != "flag" and isinstance(cell, TrueOrFalse) and is_false(cell):
            return {}
        if field.kind in ("text", "names"):
            text = unguarded(text) if self.table.sheet.separator else text
            return self._sku(cell, text) if name == "sku" else self._text(name, cell, text)
        if isinstance(cell, str):
            cell = text = visible(text).removeprefix("'")
        if is_nothing(text) or (field.kind != "flag" and is_false(text)):
            return {}
        if is_error(text):
            raise _spreadsheet_error(text)
        if name in ("shelf", "position") and (digits := _counted_in(text, name == "position")):
            cell = text = digits
        if field.kind in ("flag", "choice"):
            return self._word(name, text)
        if name == "size":
            return self._sizes(text, companion)
        if field.kind in ("length", "weight"):
            return self._measure(name, name, *self._number(name, cell), companion)
        return self._count(name, cell, companion)

    def _count(self, name: str, cell: Cell, period: str) -> dict[str, Any]:
        """Reads a cell that holds a plain number. What a 0 means depends on the field."""
        field, title = FIELDS[name], self.table.title(name)
        number, unit = self._number(name, as_count(cell) if isinstance(cell, str) else cell)
        if unit:
            raise not_a_plain_number(cell)
        if name in RATES:
            number = number * 7 / self._days(name, period)
        if not number and name in _ZERO_IS_NONE:
            self.note(_('A 0 in "{column}" is read as not given.').format(column=title))
            return {}
        if not number and name == "min_facings":
            self.note(_('A 0 in "{column}" makes the product optional.').format(column=title))
            return {"min_facings": 1, "required": False}
        if not number and name in ("facings", "shelf"):
            return {name: 0}
        return {name: field.accept(four_places(number) if field.kind == "number" else number)}

    def _sku(self, cell: Cell, text: str) -> dict[str, Any]:
        if sku := self.skus.exactly(text):
            return {"sku": sku}
        if fault := spoilt(cell, self.dates):
            if "#" not in text:
                self.note(_("Excel has spoilt some SKUs. Export them again, formatted as text."))
            raise SpoiltError(fault)
        if self.has_labels and (label := label_in(code_in(text))):
            names = {} if "name" in self.table.columns else self._text("name", cell, label.name)
            return {"sku": label.code, **names}
        return self._text("sku", cell, text)

    def _text(self, name: str, cell: Cell, text: str) -> dict[str, Any]:
        table, field = self.table, FIELDS[name]
        if not text:
            return {}
        if table.is_own_export:
            return {name: field.accept(_names(text) if field.kind == "names" else text)}
        if is_error(text) and not is_nothing(text):
            raise _spreadsheet_error(text)
        if is_nothing(text) or is_false(text) or (name == "barcode" and not text.strip("0")):
            if visible(text):
                words = _('"{text}" in "{column}" is read as empty.')
                self.note(words.format(text=text, column=table.title(name)))
            return {}
        if name == "tags":
            return self._tags(_names(visible(text)))
        if name == "groups":
            return {name: field.accept(_names(visible(text)))}
        if name == "barcode" and has_lost_digits(cell):
            self.note(
                _(
                    "Some barcodes have lost their digits in Excel, and are left out. "
                    "Export it again, or format that column as text before opening it."
                )
            )
            return {}
        if name in ("sku", "barcode", "location", "bay", "rack"):
            return {name: field.accept(code_in(text))}
        return {name: field.accept(name_of_cell(text) if name == "name" else visible(text))}

    def _tags(self, names: list[str]) -> dict[str, Any]:
        """Reads the tags that some shelf has, and keeps the others to be reported.

        A tag that no shelf has would keep the product off every shelf.
        """
        self.stray_tags |= dict.fromkeys(n for n in names if folded(n) not in self.shelf_tags)
        known = {shelf_tag for shelf in self.plan.shelves for shelf_tag in shelf.tags}
        tags = [name if name in known else self.shelf_tags.get(folded(name)) for name in names]
        return {"tags": FIELDS["tags"].accept([tag for tag in tags if tag])} if any(tags) else {}

    def _days(self, name: str, companion: str) -> Decimal:
        """The number of days that a figure of demand or picks is for."""
        table, title = self.table, self.table.title(name)
        period = table.header(name).period
        if table.weeks:
            self._note_overruled(title, period or period_of(plain_tokens(companion)))
            return Decimal(repr(table.weeks)) * 7
        if companion and (period is None or "period" in table.chosen):
            unit = [w for w in plain_tokens(table.title("period")) if w in meanings("periods")]
            period = period_of(plain_tokens(companion) + (unit if companion.isdigit() else []))
            if not (period and period.days):
                words = _('It is for "{period}", which is no length of time.')
                raise PlanError(words.format(period=shortened(companion)))
            words = _('"{column}" is converted to a week from each row\'s "{period_column}".')
            self.note(words.format(column=title, period_column=table.title("period")))
        elif period is None:
            words = _('"{column}" names no period, and is taken to be for a week.')
            self.note(words.format(column=title))
        elif period.days is None:
            raise _how_long(title)
        elif period.days != 7:
            # Translators: {period} is a length of time, such as "6 weeks".
            words = _('"{column}" is for {period}, and is converted to a week.')
            self.note(words.format(column=title, period=period.words))
        return Decimal(period.days or 7 if period else 7)

    def _note_overruled(self, title: str, period: Period | None) -> None:
        """Says so if the weeks that the user gave are not the table's own period."""
        weeks, leeway = self.table.weeks or 0, weights.SAME_PERIOD
        if period and period.days and not math.isclose(period.days, 7 * weeks, rel_tol=leeway):
            words = ngettext(
                '"{column}" is for {period} by the table, but is read as for {n} week.',
                '"{column}" is for {period} by the table, but is read as for {n} weeks.',
                plural_count(weeks),
            )
            self.note(words.format(column=title, period=period.words, n=rounded(weeks)))

    def _number(self, name: str, cell: Cell) -> tuple[Decimal, str | None]:
        mark = self.marks[name]
        # Where commas part the cells, a point is a decimal point.
        if mark is None and self.table.sheet.separator == "," and "," not in text_of(cell):
            mark = "."
        number, unit = read_number(cell, mark)
        if abs(number) > MAX_NUMBER:
            words = _("{number} is too large: the limit is {limit:,}.")
            raise PlanError(words.format(number=shortened(text_of(cell)), limit=MAX_NUMBER))
        return number, unit

    def _word(self, name: str, text: str) -> dict[str, Any]:
        word = " ".join(tokens(text)) or text
        choices: dict[str, Any] = {"yes": True, "no": False}
        if name == "orientation":
            choices = {"front": "front", "side": "side"}
        for section, value in choices.items():
            if word in word_set(section):
                return {name: value}
        if name == "orientation":
            raise PlanError(_('"{text}" is neither front nor side.').format(text=shortened(text)))
        raise PlanError(_('"{text}" is neither yes nor no.').format(text=shortened(text)))

    def _measure(
        self, name: str, column: str, number: Decimal, unit: str | None, row_unit: str
    ) -> dict[str, Any]:
        is_weight = name == "weight"
        is_chosen = ("weight_unit" if is_weight else "size_unit") in self.table.chosen
        if unit is None and row_unit and (is_chosen or not self.table.header(column).unit):
            unit = meanings("units").get(folded(row_unit), row_unit)
        is_unmeasured = name in ("width", "depth") and self.plan.has_bins
        if not number and (name in _ZERO_IS_NONE or is_unmeasured):
            return {}
        if number <= 0:
            return {name: FIELDS[name].accept(number)}
        if (unit := unit or self.units[column]) is None:
            raise NoUnitError(_("It has no unit."))
        if unit not in (GRAMS if is_weight else MILLIMETRES):
            if is_weight:
                words = _('"{unit}" is no unit of weight.')
            else:
                words = _('"{unit}" is no unit of length.')
            raise PlanError(words.format(unit=shortened(unit)))
        wanted = self.plan.weight_unit if is_weight else self.plan.unit
        return {name: FIELDS[name].accept(convert(number, unit, wanted))}

    def _sizes(self, text: str, row_unit: str) -> dict[str, Any]:
        pieces = re.split(r"[xX×*]|[;/] |, (?=[^\W\d_])", text)
        parts, named = zip(*map(_lettered, pieces), strict=True)
        sides = sides_meant(named) if all(named) else self.table.header("size").sides
        if any(named) and (not all(named) or len(set(sides)) < len(sides)):
            words = _('"{text}" does not name each of its sides once.')
            raise PlanError(words.format(text=shortened(text)))
        if not sides:
            words = _('"{column}" is read as width × depth × height.')
            self.note(words.format(column=self.table.title("size")))
        if not 2 <= len(parts) <= len(sides or SIZES):
            words = _('"{text}" is not a size such as 10 x 16.5 x 7.5.')
            raise PlanError(words.format(text=shortened(text)))
        numbers = [self._number("size", part) for part in parts]
        values: dict[str, Any] = {}
        for side, (number, unit) in zip(sides or SIZES, numbers, strict=False):
            if side not in self.table.columns:
                values |= self._measure(side, "size", number, unit or numbers[-1][1], row_unit)
        return values


def _spreadsheet_error(text: str) -> PlanError:
    return PlanError(_("{code} is an error in the spreadsheet.").format(code=text))


def _marks_elsewhere(table: Table) -> set[str]:
    """The decimal marks that columns prove which are not imported, such as a price."""
    free = set(table.free)
    cells = {c for row in table.rows[: weights.SAMPLE_ROWS] for x, c in enumerate(row) if x in free}
    return decimal_marks(cell for cell in cells if re.fullmatch(r"[0-9.,]+", text_of(cell)))


def _lettered(part: str) -> tuple[str, str | None]:
    """The size, and the side that a letter before or after it names, as in 12"W."""
    part = part.strip()
    if found := _LETTERED.fullmatch(part) if len(part) < 40 else None:
        before, size, after = found.groups()
        if before and (side := side_named(before)):
            return part[found.start(2) :], side
        if after and not before and not is_unit(after) and (side := side_named(after)):
            return size, side
    return part, None


def _counted_in(text: str, is_position: bool) -> str:
    """A shelf or a position that is written as C, L2 or 03A, as a number."""
    if re.fullmatch("[A-Za-z]", text):
        return str(ord(text.upper()) - 64)
    if found := re.fullmatch(r"[A-Za-z]{0,8}[ -]?([0-9]{1,9})([A-Za-z]?)", text):
        if is_position and found[2]:
            return f"{found[1]}.{ord(found[2].upper()) - 64:04}"
        return "" if found[2] else found[1]
    return ""


def _how_long(title: str) -> QuestionError:
    choices = {
        _("a week"): 1,
        _("a month"): 4.3,
        _("3 months"): 13,
        _("6 months"): 26,
        _("a year"): 52,
    }
    answers = [Answer(words, f"--weeks {n}", {"weeks": n}) for words, n in choices.items()]
    return QuestionError(_('How many weeks is "{column}" for?').format(column=title), answers)


def _names(text: str) -> list[str]:
    separator = "," if '"' in text else next((sign for sign in ";|" if sign in text), ",")
    lines = csv.reader(text.splitlines(), delimiter=separator, skipinitialspace=True)
    return [name.strip() for line in lines for name in line if name.strip()]
