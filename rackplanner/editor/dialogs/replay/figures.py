"""A saving as a table, and week by week in a chart."""

from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from rackplanner.drawing.report.pages import figures, total_row
from rackplanner.drawing.report.week_chart import paint_weeks
from rackplanner.drawing.style.text import width_of, write
from rackplanner.editor.widgets.look import theme
from rackplanner.language import _
from rackplanner.model.work.saving import Saving

_SIZE, _ROW, _GAP = 13, 24, 14


class Figures(QWidget):
    def __init__(self) -> None:
        super().__init__(minimumHeight=8 * _ROW)
        self.saving: Saving | None = None
        self.rows: list[list[str]] = []
        self.setAccessibleName(_("Hours a week"))

    def show_saving(self, saving: Saving) -> None:
        titles, rows = figures(saving)
        self.saving, self.rows = saving, [titles, *rows]
        self.setAccessibleDescription(". ".join(", ".join(cells) for cells in self.rows))
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        if self.saving is None:
            return
        look, left, pitch = theme(), 8.0, min(1.3 * _ROW, self.height() / len(self.rows))
        total = 1 + total_row(self.saving)
        with QPainter(self) as painter:
            for x, cells in enumerate(zip(*self.rows, strict=True)):
                width = _GAP + max(width_of(cell, _SIZE, True) for cell in cells)
                for y, cell in enumerate(cells):
                    box, ink = QRectF(left, y * pitch, width, pitch), look.text if y else look.faint
                    write(painter, box, cell, _SIZE, ink, min(x, 1), y == total)
                left += width
            if self.saving.after.lines.first:
                chart = QRectF(self.rect()).adjusted(left + 2 * _GAP, 6, -4, -4)
                paint_weeks(painter, chart, self.saving, look, _SIZE - 2)
