"""Counts an order history's lines, without holding them."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from rackplanner.files.tables.meaning.codes import code_in, has_lost_digits, is_error, is_nothing
from rackplanner.files.tables.meaning.numbers import decimal_marks, read_number
from rackplanner.files.tables.orders.columns import FIELDS, OrderTable, cancelling
from rackplanner.files.tables.orders.dates import NO_DAY, Day, day_of
from rackplanner.files.tables.sources.long_table import Batch, LongTable
from rackplanner.files.tables.sources.sheets import Cell, DateCell, text_of
from rackplanner.files.tables.words import tokens, word_set
from rackplanner.model.errors import MAX_NUMBER, PlanError
from rackplanner.model.plan import Plan
from rackplanner.model.wording import shortened

_MOST_REMEMBERED = 50_000  # different cells of a column
_MOST_LISTED = 5


class CancelledError(Exception):
    """The user has stopped the reading."""


@dataclass
class Tally:
    """Quantities are as they read with a decimal point, and with a comma."""

    picks: int = 0
    by_point: float = 0.0
    by_comma: float = 0.0
    number: int = 0
    row: list[Cell] = field(default_factory=list)  # its first


@dataclass
class Counts:
    tallies: dict[str, Tally] = field(default_factory=dict)
    days: set[Day] = field(default_factory=set)
    marks: set[str] = field(default_factory=set)  # the decimal marks that quantities prove
    lines: int = 0
    orders: int = 0  # that hold a product of the plan
    undone: int = 0  # returns, cancellations and quantities of 0
    unread: int = 0
    faults: list[str] = field(default_factory=list)  # the first few lines that could not be read


class _Remembered(dict[Cell, Any]):
    """Columns repeat their cells, so each is read once."""

    def __init__(self, read: Callable[[Cell], Any]) -> None:
        self.read = read

    def __missing__(self, cell: Cell) -> Any:
        if len(self) > _MOST_REMEMBERED:
            self.clear()
        found = self[cell] = self.read(cell)
        return found


class _Counter:
    def __init__(
        self, table: OrderTable, plan: Plan, is_wanted: Callable[[Day], bool] | None
    ) -> None:
        self.table, self.is_wanted, self.counts = table, is_wanted, Counts()
        self.known = {code_in(product.sku): product.sku for product in plan.products}
        self.known |= {product.sku: product.sku for product in plan.products}
        self.in_plan = len(plan.products)
        self.counts.tallies = {p.sku: Tally(number=n) for n, p in enumerate(plan.products)}
        self.tallies, self.quantities = _Remembered(self.tally_of), _Remembered(self.quantity_of)
        self.days = _Remembered(day_of)
        status = table.columns.get("status")
        self.is_cancelled = _Remembered(cancelling("" if status is None else table.headers[status]))
        self.orders: dict[Cell, int] = {}
        self.pairs: set[int] = set()

    def tally_of(self, cell: Cell) -> Tally | str:
        text = text_of(cell)
        sku = self.known.get(text) or self.known.get(code := code_in(text), code)
        if sku not in self.counts.tallies:
            if is_nothing(sku) or is_error(sku):
                return "it has no SKU"
            if has_lost_digits(cell) or isinstance(cell, DateCell):
                return f"Excel has spoilt the SKU {sku}"
            self.counts.tallies[sku] = Tally(number=self.in_plan)
        return self.counts.tallies[sku]

    def quantity_of(self, cell: Cell) -> tuple[float, float] | str:
        if isinstance(cell, str):
            cell = code_in(cell.strip()).replace("−", "-")
            # Accounts write a return as (3) or 3-.
            cell = re.sub(r"^\((.*)\)$|^(.*)-$", r"-\1\2", cell)
        try:
            point, comma = (float(read_number(cell, mark)[0]) for mark in ".,")
        except PlanError as error:
            return f"the quantity {error}"
        if self.table.sheet.separator == "," and "," not in text_of(cell):
            comma = point
        self.counts.marks |= decimal_marks([cell])
        return (point, comma) if max(point, comma) <= MAX_NUMBER else "the quantity is too large"

    def skip(self, number: int, row: list[Cell], why: str) -> None:
        texts = [text for text in map(text_of, row) if text.strip("\x1a\0")]
        is_total = texts and " ".join(tokens(texts[0][:40])) in word_set("totals")
        if texts and not is_total and tuple(map(text_of, row)) != self.table.headers:
            self.counts.unread += 1
            if len(self.counts.faults) < _MOST_LISTED:
                self.counts.faults.append(f"row {number}: {why}")

    def count(self, batch: Batch) -> None:
        counts, columns, width = self.counts, self.table.columns, len(self.table.headers)
        sku, quantity, order, dated, status = (columns.get(name, -1) for name in FIELDS)
        tallies, quantities, days, is_wanted = (
            self.tallies,
            self.quantities,
            self.days,
            self.is_wanted,
        )
        orders, pairs, in_plan, least = (
            self.orders,
            self.pairs,
            self.in_plan,
            max(columns.values()) + 1,
        )
        amounts: Any = (1.0, 1.0)
        for number, row in enumerate(batch.rows, batch.first):
            if len(row) != width and (len(row) < least or any(row[width:])):
                self.skip(number, row, f"it has {len(row)} cells, and the header has {width}")
                continue
            tally = tallies[row[sku]]
            if quantity >= 0:
                amounts = quantities[row[quantity]]
            if type(tally) is str or type(amounts) is str:
                self.skip(number, row, tally if type(tally) is str else amounts)
                continue
            if amounts[0] <= 0 or (status >= 0 and self.is_cancelled[row[status]]):
                counts.undone += 1
                continue
            if dated >= 0:
                if (day := days[row[dated]]) == NO_DAY:
                    self.skip(number, row, f'"{shortened(text_of(row[dated]))}" is not a date')
                    continue
                counts.days.add(day)
                if is_wanted and not is_wanted(day):
                    continue
            counts.lines += 1
            tally.by_point += amounts[0]
            tally.by_comma += amounts[1]
            if order >= 0 and tally.number < in_plan and (name := row[order]) != "":
                pair = orders.setdefault(name, len(orders)) * in_plan + tally.number
                if pair in pairs:
                    continue
                pairs.add(pair)
            if not tally.picks:
                tally.row = row
            tally.picks += 1


def count_lines(
    source: LongTable,
    table: OrderTable,
    plan: Plan,
    is_wanted: Callable[[Day], bool] | None = None,
    progress: Callable[[float], None] = lambda share: None,
) -> Counts:
    """`progress` may raise CancelledError."""
    counter = _Counter(table, plan, is_wanted)
    for batch in source.batches(table.sheet, table.first):
        progress(batch.progress)
        counter.count(batch)
    counter.counts.orders = len(counter.orders)
    return counter.counts
