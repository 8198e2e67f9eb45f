"""The rows of the list of problems, and how they are painted."""

from typing import NamedTuple

from PySide6.QtCore import QRectF, QSize, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QHeaderView, QTreeWidget, QTreeWidgetItem

from rackplanner.drawing.style.stamps import Stamps
from rackplanner.drawing.style.text import write
from rackplanner.drawing.style.theme import colour_named
from rackplanner.editor.widgets.basics import tooltip
from rackplanner.editor.widgets.look import icon, theme
from rackplanner.model.wording import one_line
from rackplanner.rules.violation import Violation

ROW_HEIGHT = 24
_SIZE = 13
_INDENT, _KIND_WIDTH, _FIX_WIDTH = 20, 130, 220


class Entry(NamedTuple):
    kind: str
    text: str
    violations: list[Violation]


class Item(QTreeWidgetItem):
    def __init__(self, entry: Entry) -> None:
        super().__init__([entry.kind, one_line(entry.text)])
        self.entry, self.kind, self.violations = entry, entry.kind, entry.violations
        self.is_group = len(entry.violations) > 1
        self.was_tried = self.is_group or entry.kind == "Cannot work"
        self.setToolTip(1, tooltip(entry.text))
        for column in range(3):  # else Qt measures its text
            self.setSizeHint(column, QSize(0, ROW_HEIGHT))
        if self.is_group:
            self.setChildIndicatorPolicy(QTreeWidgetItem.ChildIndicatorPolicy.ShowIndicator)


class _Icon(NamedTuple):
    name: str
    colour: str

    @property
    def reach(self) -> tuple[float, float]:
        return 8, 8

    def paint(self, painter: QPainter) -> None:
        icon(self.name, colour_named(self.colour)).paint(painter, -8, -8, 16, 16)


class ProblemTree(QTreeWidget):
    """Most edits change it, and Qt's own way of painting rows is slow."""

    def __init__(self) -> None:
        super().__init__(columnCount=3)
        self.setIndentation(_INDENT)
        self.setHeaderHidden(True)
        self.setUniformRowHeights(True)
        self.setVerticalScrollMode(QTreeWidget.ScrollMode.ScrollPerItem)
        self.setAccessibleName("Problems")
        # Else the columns would jump, and be painted twice, as the list grows and shrinks.
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setMinimumHeight(2 * ROW_HEIGHT)
        self.header().setStretchLastSection(False)
        self.header().setSectionResizeMode(1, QHeaderView.ResizeMode.Stretch)
        self.setColumnWidth(0, _KIND_WIDTH)
        self.setColumnWidth(2, _FIX_WIDTH)

    def paintEvent(self, event: QPaintEvent) -> None:
        viewport, item = self.viewport(), self.itemAt(_INDENT, 0)
        current = self.currentItem() if self.hasFocus() else None
        with QPainter(viewport) as painter:
            for top in range(0, viewport.height(), ROW_HEIGHT):  # it scrolls by whole rows
                if item is None:
                    break
                box = QRectF(0, top, viewport.width(), ROW_HEIGHT)
                self._paint_row(painter, box, item)
                if item is current:
                    painter.setPen(QPen(theme().text, 1, Qt.PenStyle.DotLine))
                    painter.drawRect(box.adjusted(0, 0, -1, -1))
                item = self.itemBelow(item)

    def _paint_row(self, painter: QPainter, box: QRectF, item: QTreeWidgetItem) -> None:
        own, stamps, middle = theme(), Stamps(painter), box.center().y()
        ink, caution, error = own.text, own.caution, own.error
        if item.isSelected():
            painter.fillRect(box, self.palette().highlight())
            ink = caution = error = QColor("white")
        if isinstance(item, Item) and (kind := item.text(0)):
            name, colour = ("todo", caution) if kind == "To do" else ("error", error)
            stamps.put(_Icon(name, colour.name()), _INDENT + 11, middle)
            write(painter, box.adjusted(_INDENT + 25, 0, 0, 0), kind, _SIZE, ink)
            if item.is_group:
                arrow = "down" if item.isExpanded() else "right"
                stamps.put(_Icon(arrow, ink.name()), _INDENT / 2, middle)
        words = box.adjusted(_KIND_WIDTH + 3, 0, 0, 0)
        words.setWidth(self.columnWidth(1) - 6)
        write(painter, words, item.text(1), _SIZE, ink)
