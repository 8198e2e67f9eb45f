"""One page, as it will be printed."""

from PySide6.QtCore import QRectF
from PySide6.QtGui import QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from rackplanner.drawing.paper.sheets import Booklet


class PageView(QWidget):
    booklet: Booklet | None = None
    number = 0
    outlines: tuple[QRectF, ...] = ()

    def paintEvent(self, event: QPaintEvent) -> None:
        if self.booklet is None:
            return
        size = self.booklet.size
        scale = min(self.width() / size.width(), self.height() / size.height())
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.translate((self.width() - size.width() * scale) / 2, 0)
            painter.scale(scale, scale)
            painter.fillRect(QRectF(0, 0, size.width(), size.height()), QColor("white"))
            painter.setPen(QColor("#bbbbbb"))
            painter.drawRects(list(self.outlines))
            self.booklet.paint(painter, self.booklet.pages[self.number])
