"""Reads the numbers in a location list: sequences, capacities, sizes and coordinates."""

import re
from collections import Counter
from contextlib import suppress
from decimal import Decimal
from typing import Any

from rackplanner.files.tables.meaning.headers import SIZES, header_of, header_words
from rackplanner.files.tables.meaning.numbers import (
    decimal_marks,
    read_count,
    read_number,
)
from rackplanner.files.tables.questions import Answer, ColumnError, QuestionError
from rackplanner.files.tables.reader.table import Table
from rackplanner.files.tables.site.codes.order import name_order
from rackplanner.files.tables.site.columns import FEET, POINT
from rackplanner.files.tables.site.records import Record
from rackplanner.files.tables.words import meanings
from rackplanner.language import _
from rackplanner.model.errors import MAX_NUMBER, PlanError
from rackplanner.model.plan import ZERO
from rackplanner.model.units import MILLIMETRES, PLAN_UNITS, four_places
from rackplanner.model.wording import amount, shortened

_SAMPLE = 3_000


class Amounts:
    def __init__(self, table: Table, records: list[Record]) -> None:
        self.table, self.unread = table, Counter[str]()  # by field

        def mark(*names: str) -> str | None:
            marks = decimal_marks(r.cells.get(n, "") for r in records[:_SAMPLE] for n in names)
            return marks.pop() if len(marks) == 1 else None

        self.marks = dict.fromkeys(SIZES, mark(*SIZES, "bin_holds"))
        self.marks |= {name: mark(name) for name in ("sequence", "bin_holds", "quantity", "min")}
        self.marks |= dict.fromkeys("xy", mark("x", "y") or ".")

    def sequence(self, record: Record) -> tuple[Any, ...]:
        """What to sort by: numbers by their size, and then other texts. Empty if it has none."""
        if not (text := record.text("sequence")):
            return ()
        with suppress(PlanError):
            return 0, read_count(record.cells["sequence"], self.marks["sequence"])
        return 1, name_order(text)

    def holds(self, record: Record) -> Decimal | None:
        """Reads how many units the bin holds.

        A word for pieces may follow the number. Kilograms or pallets are not read.
        """
        if not record.text("bin_holds"):
            return None
        with suppress(PlanError):
            return _in_range(read_count(record.cells["bin_holds"], self.marks["bin_holds"]))
        self.unread["bin_holds"] += 1
        return None

    def units(self, record: Record, name: str) -> Decimal | None:
        """Reads a quantity or a min, of which 0 is a known number."""
        if not record.text(name):
            return None
        with suppress(PlanError):
            return _in_range(read_count(record.cells[name], self.marks[name])) or ZERO
        self.unread[name] += 1
        return None

    def size(self, record: Record, name: str) -> Decimal | None:
        """Reads one of the bin's sizes, in millimetres."""
        if not record.text(name):
            return None
        try:
            read, unit = read_number(record.cells[name], self.marks[name])
            number = _in_range(read)
        except PlanError:
            self.unread[name] += 1
            return None
        if number is None:
            return None
        header = self.table.headers[self.table.columns[name]]
        unit, title = unit or header_of(header).unit or self.table.unit, shortened(header)
        if unit in MILLIMETRES:
            return number * MILLIMETRES[unit]
        if unit:
            words = _('The column "{title}" is in {unit}, which cannot be read.')
            raise ColumnError(words.format(title=title, unit=unit))
        answers = [
            Answer(amount(number, own), f"--unit {own}", {"unit": own}) for own in PLAN_UNITS
        ]
        raise QuestionError(_('What is the unit of "{title}"?').format(title=title), answers)

    def point(self, record: Record) -> tuple[Decimal, ...] | None:
        """X and Y, from a cell each or from one such as [19.5, 21]."""
        cells = [record.cells[name] for name in "xy" if name in record.cells]
        if len(set(cells)) == 1 and (found := POINT.fullmatch(str(cells[0]))):
            is_a_number = len(cells) == 2 and re.fullmatch(r"-?[0-9]+,[0-9]+", found[0])
            cells = cells if is_a_number else list(found.groups())
        with suppress(PlanError):
            point = tuple(read_number(cell, self.marks["x"])[0] for cell in cells)
            if len(point) == 2 and max(map(abs, point)) < MAX_NUMBER:
                return point
        return None

    @property
    def coordinate_unit(self) -> str | None:
        """The unit that the coordinates' header names, if any."""
        if "x" not in self.table.columns:
            return None
        named = header_words(self.table.headers[self.table.columns["x"]])
        unit = (meanings("units") | FEET).get(named[-1]) if named else None
        return unit if unit in (*MILLIMETRES, "ft") else None


def _in_range(number: Decimal) -> Decimal | None:
    """Rounds a number, and refuses one that is out of range.

    0 says that nothing is known, and gives None.
    """
    if not 0 <= number < MAX_NUMBER / 1000:
        raise PlanError(_("The number is negative or too large."))
    return four_places(number) or None
