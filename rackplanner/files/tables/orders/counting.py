"""Counts an order history's lines, without holding them."""

from collections import Counter
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import partial
from itertools import product
from operator import itemgetter
from typing import Any, NamedTuple

from rackplanner.files.tables.account import UNREAD, row_reason
from rackplanner.files.tables.meaning.codes import code_in, is_nothing, label_in
from rackplanner.files.tables.meaning.lookalikes import Lookalikes
from rackplanner.files.tables.meaning.numbers import decimal_marks
from rackplanner.files.tables.orders.dates import NO_DAY, Day, day_of
from rackplanner.files.tables.orders.lines import Keeper
from rackplanner.files.tables.orders.quantities import (
    Quantity,
    counts_cases,
    quantity_in,
    says,
    size_reader,
)
from rackplanner.files.tables.orders.statuses import LineKind, status_said, value_reader, verdict
from rackplanner.files.tables.orders.whole_orders import WholeOrders
from rackplanner.files.tables.reader.rows import is_total, misfit, no_data, spoilt
from rackplanner.files.tables.reader.table import Table
from rackplanner.files.tables.sources.long_table import Batch
from rackplanner.files.tables.sources.sheets import Cell, text_of
from rackplanner.language import N_, _
from rackplanner.model.errors import MAX_NUMBER, PlanError
from rackplanner.model.plan import Plan
from rackplanner.model.wording import shortened

# Translators: why rows of a table are left out, beside their count.
_NO_SKU = N_("with no SKU")
_NOT_OUT = (
    # Translators: why rows of a table are left out, beside their count.
    N_("with a quantity of 0 or less, as returns have"),
    # Translators: why rows of a table are left out, beside their count.
    N_("with a quantity of 0 or more, as receipts have"),
)
_MOST_REMEMBERED = 50_000  # different cells of a column
_MOST_LISTED = 5


@dataclass
class Tally:
    """The totals of one SKU. Quantities are as they read with a decimal point, and with a comma."""

    picks: int = 0
    lines: int = 0
    by_point: float = 0.0
    by_comma: float = 0.0
    number: int = 0
    pack: float = 1.0
    unsized: int = 0  # lines in cases whose size nothing gives
    row: list[Cell] = field(default_factory=list)  # its first


@dataclass
class Counts:
    tallies: dict[str, Tally] = field(default_factory=dict)
    days: set[Day] = field(default_factory=set)
    marks: set[str] = field(default_factory=set)  # the decimal marks that quantities prove
    orders: int = 0  # that hold a product of the plan
    kinds: Counter[LineKind] = field(default_factory=Counter)
    left_out: Counter[str] = field(default_factory=Counter)  # by reason
    faults: list[str] = field(default_factory=list)  # the first few lines that could not be read
    matched: dict[str, str] = field(default_factory=dict)  # SKUs that the plan spells otherwise
    converted: int = 0  # lines in cases
    kept: Keeper = field(default_factory=Keeper)

    @property
    def lines(self) -> int:
        return sum(tally.lines for tally in self.tallies.values())


class _Remembered(dict[Any, Any]):
    """Reads a cell when it is first looked up. Columns repeat their cells, so this saves time."""

    def __init__(self, read: Callable[[Any], Any]) -> None:
        self.read = read

    def __missing__(self, cell: Any) -> Any:
        if len(self) > _MOST_REMEMBERED:
            self.clear()
        found = self[cell] = self.read(cell)
        return found


class _Alike(NamedTuple):
    """The lines with the same statuses."""

    objection: str
    counts: list[list[int]]  # by whether they go against a pick's sign, and are of the plan


def _with_status(table: Table, column: int, value: str) -> str:
    """Why lines with that status are left out."""
    # Translators: why rows of a table are left out, beside their count.
    words = _('with "{column}" {status}') if value else _('with "{column}" empty')
    return words.format(column=table.title(column), status=status_said(value))


class _Counter:
    def __init__(
        self, table: Table, plan: Plan, whole: WholeOrders, outside: Mapping[Day, str]
    ) -> None:
        self.table, self.outside, self.counts = table, outside, Counts()
        self.skus, self.in_plan = Lookalikes(p.sku for p in plan.products), len(plan.products)
        for number, each in enumerate(plan.products):
            self.counts.tallies[each.sku] = Tally(number=number, pack=float(each.pack))
        self.tallies, self.quantities = _Remembered(self.tally_of), _Remembered(self.quantity_of)
        self.days, self.by_status = _Remembered(day_of), _Remembered(self.alike)
        self.groups: dict[tuple[str, ...], _Alike] = {}
        self.why_repeated, self.size_of = whole.repeat_finder(), size_reader(table)
        self.orders: dict[Cell, int] = {}
        self.pairs: set[int] = set()
        self.has_labels = table.has_labels

    def tally_of(self, cell: Cell) -> Tally | str:
        code = code_in(text := text_of(cell))
        if (sku := self.skus.exactly(text)) is None:
            is_header = code == self.table.headers[self.table.columns["sku"]]
            if is_nothing(code) or is_total(code) or is_header:
                return _NO_SKU
            if fault := spoilt(cell):
                return fault
            if self.has_labels and (label := label_in(code)):
                code = label.code
            if (sku := self.skus.find(code)) and sku != code:
                self.counts.matched[code] = sku
        return self.counts.tallies.setdefault(sku or code, Tally(number=self.in_plan))

    def quantity_of(self, cell: Cell) -> Quantity | str:
        header = self.table.headers[self.table.columns["quantity"]]
        if cell == "" and ("cases" in self.table.columns or says("out", header)):
            return Quantity(0, 0)
        try:
            point, comma, is_cases = quantity_in(cell)
        except PlanError as error:
            return _("{place}: {reason}").format(place=_("Quantity"), reason=error)
        if self.table.sheet.separator == "," and "," not in text_of(cell):
            comma = point
        self.counts.marks |= decimal_marks([cell])
        if max(abs(point), abs(comma)) > MAX_NUMBER:
            return _("The quantity is too large.")
        sign = -1 if self.table.is_ledger else 1
        return Quantity(sign * point, sign * comma, is_cases or counts_cases(header))

    def with_cases(self, row: list[Cell], tally: Tally, loose: Quantity) -> Quantity | str:
        cases = self.quantities[row[self.table.columns["cases"]]]
        if type(cases) is str or not cases[0]:
            return cases if type(cases) is str else loose
        units = self.in_units(row, tally, cases._replace(is_cases=True))
        return Quantity(units[0] + loose[0], units[1] + loose[1])

    def alike(self, cells: Any) -> _Alike:
        """The group of lines that have these statuses. `cells` are as `itemgetter` gives them."""
        columns, headers = self.table.statuses, self.table.headers
        pairs = zip(columns, [cells] if len(columns) == 1 else cells, strict=True)
        values = tuple(value_reader(headers[column])(cell) for column, cell in pairs)
        objections = (
            row_reason(partial(_with_status, self.table, column, value))
            for column, value in zip(columns, values, strict=True)
            if verdict(self.table, column, value) is False
        )
        return self.groups.setdefault(values, _Alike(next(objections, ""), [[0, 0], [0, 0]]))

    def skip(self, number: int, row: list[Cell], why: str) -> None:
        if reason := no_data(self.table, row, is_faulty=True):
            why = reason
        elif why != _NO_SKU:
            if len(self.counts.faults) < _MOST_LISTED:
                self.counts.faults.append(_("Row {row}: {reason}").format(row=number, reason=why))
            why = UNREAD
        self.counts.left_out[why] += 1

    def in_units(self, row: list[Cell], tally: Tally, amount: Quantity) -> Quantity:
        size = self.size_of(row, amount)
        if size is None:
            size = tally.pack
            tally.unsized += size == 1
        self.counts.converted += size != 1
        return Quantity(amount.by_point * size, amount.by_comma * size)

    def count(self, batch: Batch) -> None:
        table, left_out, seen_days = self.table, self.counts.left_out, self.counts.days
        columns, width, is_ledger = table.columns, len(table.headers), bool(table.is_ledger)
        sku, quantity, order, dated = (
            columns.get(n, -1) for n in ("sku", "quantity", "order", "date")
        )
        tallies, quantities, days, outside = self.tallies, self.quantities, self.days, self.outside
        orders, pairs, in_plan, by_status = self.orders, self.pairs, self.in_plan, self.by_status
        statuses = itemgetter(*table.statuses) if table.statuses else None
        least, why_repeated = max([*columns.values(), *table.statuses]) + 1, self.why_repeated
        has_cases = not columns.keys().isdisjoint(("uom", "factor"))
        has_both = "cases" in columns
        keep, trip = table.keeps_lines and self.counts.kept.waiting.append, columns.get("trip", -1)
        day: Day | None = None
        amount: Any = Quantity(1.0, 1.0)
        objection, kinds = ("", []) if statuses else self.alike(())
        for number, row in enumerate(batch.rows, batch.first):
            if len(row) != width and (why := misfit(table, row, least)):
                self.skip(number, row, why)
                continue
            tally = tallies[row[sku]]
            if quantity >= 0:
                amount = quantities[row[quantity]]
                if has_both and type(tally) is not str and type(amount) is not str:
                    amount = self.with_cases(row, tally, amount)
            if type(tally) is str or type(amount) is str:
                self.skip(number, row, tally if type(tally) is str else amount)
                continue
            if statuses:
                objection, kinds = by_status[statuses(row)]
            if amount[0]:
                kinds[amount[0] < 0][tally.number < in_plan] += 1
            if objection or amount[0] <= 0:
                left_out[objection or _NOT_OUT[is_ledger]] += 1
                continue
            if why_repeated and (why := why_repeated(row)):
                left_out[why] += 1
                continue
            if dated >= 0:
                if (day := days[row[dated]]) is NO_DAY or (outside and outside.get(day) == UNREAD):
                    text = shortened(text_of(row[dated]))
                    self.skip(number, row, _('"{text}" is not a date.').format(text=text))
                    continue
                seen_days.add(day)
                if outside and day in outside:
                    left_out[outside[day]] += 1
                    continue
            units = self.in_units(row, tally, amount) if has_cases or amount[2] else amount
            tally.lines += 1
            tally.by_point += units[0]
            tally.by_comma += units[1]
            if keep and tally.number < in_plan:
                names = row[order] if order >= 0 else "", row[trip] if trip >= 0 else ""
                keep((tally.number, day, *names, units[0], units[1]))
            if order >= 0 and tally.number < in_plan and (name := row[order]) != "":
                pair = orders.setdefault(name, len(orders)) * in_plan + tally.number
                if pair in pairs:
                    continue
                pairs.add(pair)
            if not tally.picks:
                tally.row = row
            tally.picks += 1


def count_lines(
    table: Table, plan: Plan, whole: WholeOrders, outside: Mapping[Day, str] = {}
) -> Counts:
    """Counts the history's lines. `outside` are the days that do not count, with the reasons."""
    counter = _Counter(table, plan, whole, outside)
    for batch in whole.batches():
        counter.count(batch)
        if table.keeps_lines:
            counter.counts.kept.pack()
    counter.counts.orders = len(counter.orders)
    for values, alike in counter.groups.items():
        for is_against, is_of_plan in product([False, True], repeat=2):
            if count := alike.counts[is_against][is_of_plan]:
                is_negative = is_against != bool(table.is_ledger)
                counter.counts.kinds[LineKind(values, is_negative, is_of_plan)] = count
    return counter.counts
