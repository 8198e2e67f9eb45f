"""Reads one cell as one field, in the plan's units."""

import csv
import re
from collections.abc import Callable
from decimal import Decimal
from typing import Any

from rackplanner.files.tables.meaning.columns import Table
from rackplanner.files.tables.meaning.headers import MEASURED, SIZES
from rackplanner.files.tables.meaning.numbers import decimal_marks, read_number
from rackplanner.files.tables.sources.sheets import Cell, text_of
from rackplanner.files.tables.words import folded, meanings, tokens, word_set
from rackplanner.files.tables.writing import unguarded
from rackplanner.model.errors import MAX_NUMBER, PlanError
from rackplanner.model.fields import NUMERIC, PLACEMENT_FIELDS, PRODUCT_FIELDS, Field
from rackplanner.model.plan import Plan
from rackplanner.model.units import GRAMS, MILLIMETRES, convert, four_places
from rackplanner.model.wording import shortened

FIELDS = (
    PLACEMENT_FIELDS
    | PRODUCT_FIELDS
    | {
        "size": Field("size", "length", "Sizes"),
        "required": Field("required", "flag", "Must be placed"),
        "location": Field("location", "text", "Location"),
        "position": Field("position", "number", "Position"),
    }
)
_DAYS = {"day": 1, "week": 7, "month": 30, "year": 365}
_AS_FORMULA = re.compile(r'="([^"]*)"')
# Systems write 0 for "not measured", "no limit" or "not placed".
_ZERO_IS_NONE = ("height", "max_facings", "max_stack", "max_deep", "shelf")


class NoUnitError(PlanError):
    pass


class CellReader:
    """Settles, from the whole table, what a single cell leaves open."""

    def __init__(self, table: Table, plan: Plan, note: Callable[[str], None]) -> None:
        self.table, self.plan, self.note = table, plan, note
        rows = table.sheet.rows[table.first :]
        numeric = {
            n: c for n, c in table.columns.items() if n in FIELDS and FIELDS[n].kind in NUMERIC
        }
        own = {n: decimal_marks({r[c] for r in rows if c < len(r)}) for n, c in numeric.items()}
        shared = set().union(*own.values())
        if not shared:  # a column that is not imported, such as a price, can settle it too
            texts = set(table.columns.values())
            others = {cell for r in rows[:2000] for c, cell in enumerate(r) if c not in texts}
            shared = decimal_marks(c for c in others if re.fullmatch(r"[0-9.,]+", text_of(c)))
        self.marks = {name: self._mark(own[name] or shared) for name in numeric}
        self.units = {name: self._unit(name) for name in MEASURED if name in table.columns}

    def _mark(self, proved: set[str]) -> str | None:
        return self.table.decimal or (next(iter(proved)) if len(proved) == 1 else None)

    def _unit(self, name: str) -> str | None:
        """For the cells of this column that name none."""
        table, known = self.table, GRAMS if name == "weight" else MILLIMETRES
        given = table.weight_unit if name == "weight" else table.unit
        if own := table.forced_units.get(name) or table.header(name).unit:
            if own not in known:
                raise PlanError(
                    f'The unit of "{table.title(name)}" is {own}; '
                    f"it must be one of {', '.join(known)}."
                )
            if given and given != own and name not in table.forced_units:
                self.note(
                    f'"{table.title(name)}" is read in {own}, as its header says, not in {given}.'
                )
            return own
        if given:
            return given
        nearby = {table.header(other).unit for other in MEASURED if other in table.columns}
        for row in table.sheet.rows[: table.header_row]:
            titles = [cell for cell in row if isinstance(cell, str)]
            spelt = (w for title in titles for w in tokens(title) if len(w) > 1 and w != "in")
            nearby.update(meanings("units").get(word) for word in spelt)
        found = [unit for unit in known if unit in nearby]
        has_own = ("weight_unit" if name == "weight" else "size_unit") in table.columns
        if len(found) == 1 and not has_own:
            self.note(
                f'"{table.title(name)}" names no unit; '
                f"it is read in {found[0]}, like the headings near it."
            )
            return found[0]
        return None

    def read(self, name: str, cell: Cell, row_unit: str) -> dict[str, Any]:
        """The fields that the cell gives: none if it is empty. A refusal reads on from its name."""
        field, text = FIELDS[name], text_of(cell)
        if formula := _AS_FORMULA.fullmatch(text):
            cell = text = formula[1]
        if not text or (field.kind != "text" and text.lower() in word_set("empty")):
            return {}
        if field.kind in ("text", "names"):
            text = unguarded(text) if self.table.sheet.separator else text
            return {name: field.accept(_names(text) if field.kind == "names" else text)}
        if field.kind in ("flag", "choice"):
            return self._word(name, text)
        if name == "size":
            return self._sizes(text, row_unit)
        number, unit = self._number(name, cell)
        if field.kind in ("length", "weight"):
            return self._measure(name, name, number, unit, row_unit)
        if unit:
            raise PlanError(f'"{shortened(text)}" is not a plain number')
        if name == "demand" and (period := self.table.header(name).period or "week") != "week":
            self.note(f'"{self.table.title(name)}" is for a {period}, and is converted to a week.')
            number = number * 7 / _DAYS[period]
        if not number and name in _ZERO_IS_NONE:
            self.note(f'A 0 in "{self.table.title(name)}" is read as not given.')
            return {}
        if not number and name == "min_facings":
            self.note(f'A 0 in "{self.table.title(name)}" makes the product optional.')
            return {"min_facings": 1, "required": False}
        if not number and name == "facings":
            return {name: 0}
        return {name: field.accept(four_places(number) if field.kind == "number" else number)}

    def _number(self, name: str, cell: Cell) -> tuple[Decimal, str | None]:
        mark = self.marks[name]
        # Where commas part the cells, a point is a decimal point.
        if mark is None and self.table.sheet.separator == "," and "," not in text_of(cell):
            mark = "."
        number, unit = read_number(cell, mark)
        if abs(number) > MAX_NUMBER:
            raise PlanError(f"is {shortened(text_of(cell))}; the limit is {MAX_NUMBER:,}")
        return number, unit

    def _word(self, name: str, text: str) -> dict[str, Any]:
        word = " ".join(tokens(text)) or text
        choices: dict[str, Any] = {"yes": True, "no": False}
        if name == "orientation":
            choices = {"front": "front", "side": "side"}
        for section, value in choices.items():
            if word in word_set(section):
                return {name: value}
        raise PlanError(f'"{shortened(text)}" is neither {" nor ".join(choices)}')

    def _measure(
        self, name: str, column: str, number: Decimal, unit: str | None, row_unit: str
    ) -> dict[str, Any]:
        is_weight = name == "weight"
        if unit is None and row_unit:
            unit = meanings("units").get(folded(row_unit), row_unit)
        if not number and name in _ZERO_IS_NONE:
            return {}
        if number <= 0:
            return {name: FIELDS[name].accept(number)}
        if (unit := unit or self.units[column]) is None:
            raise NoUnitError("has no unit")
        if unit not in (GRAMS if is_weight else MILLIMETRES):
            raise PlanError(
                f'is in "{shortened(unit)}", which is no unit of '
                f"{'weight' if is_weight else 'length'}"
            )
        own = self.plan.weight_unit if is_weight else self.plan.unit
        return {name: FIELDS[name].accept(convert(number, unit, own))}

    def _sizes(self, text: str, row_unit: str) -> dict[str, Any]:
        parts = [part.strip() for part in re.split(r"[xX×*]", text)]
        sides = self.table.header("size").sides
        if not sides:
            self.note(f'"{self.table.title("size")}" is read as width × depth × height.')
        if not 2 <= len(parts) <= len(sides or SIZES):
            raise PlanError(f'"{shortened(text)}" is not a size such as 10 x 16.5 x 7.5')
        numbers = [self._number("size", part) for part in parts]
        values: dict[str, Any] = {}
        for side, (number, unit) in zip(sides or SIZES, numbers, strict=False):
            if side not in self.table.columns:
                values |= self._measure(side, "size", number, unit or numbers[-1][1], row_unit)
        return values


def _names(text: str) -> list[str]:
    separator = "," if '"' in text else next((sign for sign in ";|" if sign in text), ",")
    lines = csv.reader(text.splitlines(), delimiter=separator, skipinitialspace=True)
    return [name.strip() for line in lines for name in line if name.strip()]
