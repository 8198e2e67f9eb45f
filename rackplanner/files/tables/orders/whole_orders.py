"""An order is read as a whole: its first line speaks for the rest, and no line counts twice."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from itertools import pairwise

from rackplanner.files.tables.orders.statuses import is_picked, marks_cancelled, value_reader
from rackplanner.files.tables.reader import weights
from rackplanner.files.tables.reader.table import Table
from rackplanner.files.tables.sources.long_table import Batch
from rackplanner.files.tables.sources.sheets import Cell, text_of
from rackplanner.language import N_

Batches = Callable[[], Iterable[Batch]]
# Translators: why rows of a table are left out, beside their count.
_PARENT_AGAIN = N_("repeating their parent row")
# Translators: why rows of a table are left out, beside their count.
_LINE_AGAIN = N_("repeating an order line")


def _is_blank(cell: Cell) -> bool:
    return isinstance(cell, str) and not cell.strip()


def id_column(table: Table, parent: int) -> int | None:
    """The column whose values the `parent` column refers to."""
    wanted = set(table.values(parent)) - {"0", 0}
    ids = {x: table.values(x) for x in range(len(table.headers)) if x != parent}
    hits = {x: len(wanted.intersection(cells)) for x, cells in ids.items()}
    best = max(hits, key=lambda x: (hits[x], len(set(ids[x]))), default=None)
    return best if best is not None and 2 * hits[best] > len(wanted) else None


class WholeOrders:
    def __init__(self, table: Table, batches: Batches) -> None:
        self._table, self._batches, self._order = table, batches, table.columns.get("order")
        self._width = max([*table.columns.values(), *table.statuses]) + 1
        self._is_numbered_once = self._order is not None and self._has_number_once(self._order)
        self.shared = [] if self._order is None else self._shared_columns(self._order)
        self._firsts: dict[tuple[Cell, int], Cell] = {}
        self._parents: set[tuple[Cell, ...]] = set()
        parent = table.columns.get("parent")
        self._id = None if parent is None else id_column(table, parent)
        self._look_ahead()

    def _has_number_once(self, order: int) -> bool:
        """Whether only the first line of each order has its number.

        Lines with no number belong to the order above, unless they have another date.
        """
        rows, date = self._table.sample, self._table.columns.get("date")
        rows = [row for row in rows if not _is_blank(row[self._table.columns["sku"]]) or row[order]]
        numbers = [row[order] for row in rows if not _is_blank(row[order])]
        blanks = [(a, b) for a, b in pairwise(rows) if _is_blank(b[order])]
        follows = all(date is None or _is_blank(b[date]) or a[date] == b[date] for a, b in blanks)
        is_once = len(set(numbers)) >= weights.NUMBERED_ONCE * len(numbers)
        return bool(blanks and numbers) and follows and is_once and not _is_blank(rows[0][order])

    def _shared_columns(self, order: int) -> list[int]:
        """The columns that are filled on one line of an order, and mean all of it."""
        table, orders = self._table, defaultdict[Cell, list[list[Cell]]](list)
        number: Cell = ""
        for row in table.sample:
            number = number if _is_blank(row[order]) and self._is_numbered_once else row[order]
            if not _is_blank(number):
                orders[number].append(row)
        long = [rows for rows in orders.values() if rows[1:]]

        def is_once(column: int) -> bool:
            return all(sum(not _is_blank(row[column]) for row in rows) <= 1 for rows in long)

        def is_always_there(column: int) -> bool:
            """Whether most orders have a status here, and some of those may be picks.

            Else an empty cell may mean that nothing is wrong with that line.
            """
            values = set(map(value_reader(table.headers[column]), table.values(column)))
            filled = sum(
                any(not _is_blank(row[column]) for row in rows) for rows in orders.values()
            )
            return 2 * filled > len(orders) and any(is_picked(v) is not False for v in values)

        def is_on_first_lines(column: int) -> bool:
            return all(_is_blank(row[column]) for rows in long for row in rows[1:])

        dates = [table.columns["date"]] if "date" in table.columns else []
        shared = [x for x in dates if any(_is_blank(row[x]) for rows in long for row in rows)]
        once = [x for x in table.statuses if long and is_once(x)]
        shared += [x for x in once if is_always_there(x)]
        is_habit = bool(shared) or self._is_numbered_once
        shared += [
            x
            for x in once
            if x not in shared
            and (is_habit or marks_cancelled(table.headers[x]))
            and is_on_first_lines(x)
        ]
        return [order, *shared] if self._is_numbered_once else shared

    def _look_ahead(self) -> None:
        """Reads the file once, for each order's shared cells and for the parent rows.

        A sorted file may have an order's first line, or a parent, after the others.
        """
        order = self._order
        shared = [] if self._is_numbered_once else self.shared
        width = max(self._width, (self._id or 0) + 1)
        for batch in self._batches() if shared or self._id is not None else ():
            for row in (row for row in batch.rows if len(row) >= width):
                for column in shared:
                    if order is not None and not _is_blank(row[column]):
                        self._firsts.setdefault((row[order], column), row[column])
                if self._id is not None and not self._parent_of(row):
                    self._parents.add(self._key(row, row[self._id]))

    def _parent_of(self, row: list[Cell]) -> Cell:
        cell = row[self._table.columns["parent"]]
        return "" if text_of(cell).lower() in ("", "0", "null") else cell

    def _key(self, row: list[Cell], line: Cell) -> tuple[Cell, ...]:
        is_numbered = self._order is not None and not self._is_numbered_once
        return row[self._order or 0] if is_numbered else "", line, row[self._table.columns["sku"]]

    def batches(self) -> Iterator[Batch]:
        """Yields the rows in batches, with each order's shared cells on all its lines."""
        order, head = self._order, None
        for batch in self._batches():
            if order is None or not self.shared:
                yield batch
                continue
            rows = []
            for row in batch.rows:
                if len(row) >= self._width and not all(map(_is_blank, row)):
                    head = head if _is_blank(row[order]) else row
                    row = self._filled(row, order, head)
                rows.append(row)
            yield batch._replace(rows=rows)

    def _filled(self, row: list[Cell], order: int, head: list[Cell] | None) -> list[Cell]:
        filled = list(row)
        for column in (column for column in self.shared if _is_blank(row[column])):
            if self._is_numbered_once:
                filled[column] = head[column] if head else ""
            elif not _is_blank(row[order]):
                filled[column] = self._firsts.get((row[order], column), "")
        return filled

    def repeat_finder(self) -> Callable[[list[Cell]], str] | None:
        """Gives a function that says why a line counts elsewhere; None if no line can."""
        columns, seen = self._table.columns, set[tuple[Cell, ...]]()
        sku, line = columns["sku"], columns.get("line")

        def why(row: list[Cell]) -> str:
            parent = self._id is not None and self._parent_of(row)
            if parent and self._key(row, parent) in self._parents:
                return _PARENT_AGAIN
            if line is not None and self._order is not None:
                if (key := (row[self._order], row[line], row[sku])) in seen:
                    return _LINE_AGAIN
                seen.add(key)
            return ""

        return why if line is not None or self._id is not None else None
