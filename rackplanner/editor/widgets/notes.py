"""A tree whose rows each have an icon, a kind and a line of text, and room for a button."""

from PySide6.QtCore import QRect, QRectF, Qt
from PySide6.QtGui import QColor, QPainter
from PySide6.QtWidgets import QHeaderView, QStyleOptionViewItem, QTreeWidget

from rackplanner.drawing.style.text import write
from rackplanner.editor.widgets.basics import Index
from rackplanner.editor.widgets.look import theme

_KIND, _BUTTON, _ICON, _SIZE = 130, 220, 16, 13  # pixels


class NoteTree(QTreeWidget):
    def __init__(self) -> None:
        super().__init__(columnCount=3)
        self.setHeaderHidden(True)
        self.setUniformRowHeights(True)
        # Else the columns would jump, and be painted twice, as the list grows and shrinks.
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)
        self.header().setStretchLastSection(False)
        self.header().setSectionResizeMode(1, QHeaderView.ResizeMode.Stretch)
        self.setColumnWidth(0, _KIND)
        self.setColumnWidth(2, _BUTTON)

    def drawRow(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        """Most edits change these rows, and Qt's own painting is a tenth of an edit's time."""
        item, row, own = self.itemFromIndex(index), option.rect, theme()
        top, height, ink = row.top(), row.height(), own.text
        left = self.indentation() * (1 + index.parent().isValid())
        if item.isSelected():
            painter.fillRect(row, option.palette.highlight())
            ink = QColor("white")
        if item is self.currentItem() and self.hasFocus():
            painter.setPen(own.accent)
            painter.drawRect(row.adjusted(0, 0, -1, -1))
        if self.model().hasChildren(index):
            self.drawBranches(painter, QRect(0, top, left, height), index)
        item.icon(0).paint(painter, left + 3, top, _ICON, height)
        left += _ICON + 9
        write(painter, QRectF(left, top, _KIND - left, height), item.text(0), _SIZE, ink)
        text = QRectF(_KIND + 3, top, self.columnWidth(1) - 6, height)
        write(painter, text, item.text(1), _SIZE, ink)
