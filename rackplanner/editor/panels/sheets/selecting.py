"""Selects a sheet's cells as Excel does: the cursor stays put while Shift moves the far corner."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from PySide6.QtCore import QItemSelection, QItemSelectionModel, Qt
from PySide6.QtGui import QKeyEvent, QMouseEvent
from PySide6.QtWidgets import QHeaderView, QTableView

_Key = Qt.Key
_Flag = QItemSelectionModel.SelectionFlag
_SHIFT, _CTRL = Qt.KeyboardModifier.ShiftModifier, Qt.KeyboardModifier.ControlModifier
_ROW_STEPS: dict[int, int] = {_Key.Key_Up: -1, _Key.Key_Down: 1}
_COLUMN_STEPS: dict[int, int] = {_Key.Key_Left: -1, _Key.Key_Right: 1}
_PAGE_STEPS: dict[int, int] = {_Key.Key_PageUp: -1, _Key.Key_PageDown: 1}
_ENDS: dict[int, int] = {_Key.Key_Home: 0, _Key.Key_End: -1}
_LEFT = Qt.MouseButton.LeftButton


class Cell(NamedTuple):
    row: int
    column: int


def edge_of_data(line: Sequence[int], is_filled: Callable[[int], bool]) -> int:
    """Where Ctrl and an arrow lead from `line[0]`: the end of its run, or else the next value."""
    if len(line) > 1 and is_filled(line[0]) and is_filled(line[1]):
        return next((line[n - 1] for n in range(2, len(line)) if not is_filled(line[n])), line[-1])
    return next(filter(is_filled, line[1:]), line[-1])


def _moved(
    places: Sequence[int], start: int, step: int, is_filled: Callable[[int], bool] | None
) -> int:
    """The next of the rows or columns; or with `is_filled`, the edge of the data."""
    ahead = [start, *(place for place in places[::step] if (place - start) * step > 0)]
    return edge_of_data(ahead, is_filled) if is_filled else ahead[:2][-1]


class Selecting:
    """What keys and clicks do to the selection of `view`."""

    def __init__(self, view: QTableView) -> None:
        self._view = view

    @property
    def _cursor(self) -> Cell:
        index = self._view.currentIndex()
        return Cell(max(0, index.row()), max(0, index.column()))

    @property
    def _last(self) -> Cell:
        return Cell(self._view.model().rowCount() - 1, self._view.model().columnCount() - 1)

    def _corners(self) -> tuple[Cell, Cell]:
        """The corner that stays and the far one, of the selected block that has the cursor."""
        cursor = self._cursor
        for block in reversed(self._view.selectionModel().selection().toList()):
            rows, columns = [block.top(), block.bottom()], [block.left(), block.right()]
            if block.contains(self._view.currentIndex()):
                if cursor.row == block.bottom():
                    rows.reverse()
                if cursor.column == block.right():
                    columns.reverse()
                return Cell(rows[0], columns[0]), Cell(rows[1], columns[1])
        return cursor, cursor

    def _select(self, one: Cell, other: Cell, flag: _Flag = _Flag.ClearAndSelect) -> None:
        index = self._view.model().index
        first = index(min(one.row, other.row), min(one.column, other.column))
        last = index(max(one.row, other.row), max(one.column, other.column))
        if first.isValid() and last.isValid():
            self._view.selectionModel().select(QItemSelection(first, last), flag)

    def _put_cursor(self, cell: Cell) -> None:
        self._view.selectionModel().setCurrentIndex(self._view.model().index(*cell), _Flag.NoUpdate)

    def take_key(self, event: QKeyEvent) -> bool:
        """Moves the cursor or extends the selection. False if the key is for neither."""
        has_shift, has_ctrl = (bool(event.modifiers() & held) for held in (_SHIFT, _CTRL))
        if not self._view.currentIndex().isValid():
            return False
        near, far = self._corners()
        if event.key() == _Key.Key_Space and (has_shift or has_ctrl):
            if has_ctrl:
                near, far = near._replace(row=0), far._replace(row=self._last.row)
            if has_shift:
                near, far = near._replace(column=0), far._replace(column=self._last.column)
            self._select(near, far)
            return True
        target = self._target(event.key(), far if has_shift else self._cursor, has_ctrl)
        if target is None:
            return False
        if has_shift:
            self._select(near, target)
            self._reveal(target, far)
        else:
            self._put_cursor(target)
            self._select(target, target)
        return True

    def _target(self, key: int, start: Cell, jumps: bool) -> Cell | None:
        """Where the key leads. None if it is no key for moving."""
        view, rows = self._view, range(self._last.row + 1)
        columns = [x for x in range(self._last.column + 1) if not view.isColumnHidden(x)]

        def has_value(row: int, column: int) -> bool:
            return bool(view.model().index(row, column).data())

        if step := _ROW_STEPS.get(key):
            is_filled = (lambda row: has_value(row, self._cursor.column)) if jumps else None
            return start._replace(row=_moved(rows, start.row, step, is_filled))
        if step := _COLUMN_STEPS.get(key):
            is_filled = (lambda column: has_value(self._cursor.row, column)) if jumps else None
            return start._replace(column=_moved(columns, start.column, step, is_filled))
        if step := _PAGE_STEPS.get(key):
            page = max(1, view.viewport().height() // view.rowHeight(0))
            return start._replace(row=min(max(0, start.row + step * page), rows[-1]))
        if key in _ENDS:
            return Cell(rows[_ENDS[key]] if jumps else start.row, columns[_ENDS[key]])
        return None

    def _reveal(self, corner: Cell, before: Cell) -> None:
        """Scrolls to the moving corner.

        It goes only the way that the corner went, as a whole row's is far out of sight.
        """
        view = self._view
        across, down = view.horizontalScrollBar().value(), view.verticalScrollBar().value()
        column = self._cursor.column if view.isColumnHidden(corner.column) else corner.column
        view.scrollTo(view.model().index(corner.row, column))
        if corner.row == before.row:
            view.verticalScrollBar().setValue(down)
        if corner.column == before.column:
            view.horizontalScrollBar().setValue(across)

    def extend_to(self, cell: Cell) -> None:
        self._select(self._cursor, cell)

    def extend_to_column(self, column: int) -> None:
        self._select(Cell(0, self._cursor.column), Cell(self._last.row, column))

    def press_heading(self, column: int, adds: bool) -> None:
        """Selects the column. If it is selected already, and alone, the rows are sorted by it."""
        view, top, bottom = self._view, Cell(0, column), Cell(self._last.row, column)
        view.setFocus()
        is_again = {*self._corners()} == {top, bottom} and not adds
        if is_again and view.isSortingEnabled():
            header, orders = view.horizontalHeader(), Qt.SortOrder
            is_rising = header.sortIndicatorSection() == column
            is_rising &= header.sortIndicatorOrder() == orders.AscendingOrder
            order = orders.DescendingOrder if is_rising else orders.AscendingOrder
            view.sortByColumn(column, order)
        self._put_cursor(Cell(max(0, view.rowAt(0)), column))
        self._select(top, bottom, _Flag.Select if adds else _Flag.ClearAndSelect)


class Headings(QHeaderView):
    """Columns' headings that select on a click, and with Shift, Ctrl or a drag."""

    def __init__(self, table: QTableView, selecting: Selecting) -> None:
        super().__init__(Qt.Orientation.Horizontal, table)
        self._selecting, self._is_selecting = selecting, False
        self.setSectionsClickable(True)
        self.setHighlightSections(True)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        column = self.logicalIndexAt(event.position().toPoint())
        is_on_edge = self.cursor().shape() == Qt.CursorShape.SplitHCursor
        self._is_selecting = event.button() == _LEFT and column >= 0 and not is_on_edge
        if not self._is_selecting:
            super().mousePressEvent(event)
        elif event.modifiers() & _SHIFT:
            self._selecting.extend_to_column(column)
        else:
            self._selecting.press_heading(column, adds=bool(event.modifiers() & _CTRL))

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        if self._is_selecting:
            self.mousePressEvent(event)
        else:
            super().mouseDoubleClickEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        column = self.logicalIndexAt(event.position().toPoint())
        if not (self._is_selecting and event.buttons()):
            super().mouseMoveEvent(event)
        elif column >= 0 and not event.modifiers() & _CTRL:
            self._selecting.extend_to_column(column)


class Cells(QTableView):
    """A table in which Shift and a click select from the cursor, however that got there.

    One that lies over `beneath` selects in that.
    """

    def __init__(self, beneath: "Cells | None" = None) -> None:
        super().__init__(beneath)
        self.selecting: Selecting = beneath.selecting if beneath else Selecting(self)
        self._is_extending = False

    def mousePressEvent(self, event: QMouseEvent) -> None:
        has_shift = event.button() == _LEFT and bool(event.modifiers() & _SHIFT)
        self._is_extending = has_shift and self.currentIndex().isValid()
        if self._is_extending:
            self.mouseMoveEvent(event)
        else:
            super().mousePressEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if not (self._is_extending and event.buttons()):
            super().mouseMoveEvent(event)
        elif (index := self.indexAt(event.position().toPoint())).isValid():
            self.selecting.extend_to(Cell(index.row(), index.column()))
