"""What is gained against how much is disturbed. A click picks a point."""

from PySide6.QtCore import QLineF, QPointF, QRectF, QSize, Qt, Signal
from PySide6.QtGui import QMouseEvent, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QWidget

from rackplanner.drawing.style.text import write
from rackplanner.editor.widgets.look import theme
from rackplanner.model.wording import rounded


class Chart(QWidget):
    picked = Signal(int)

    def __init__(self, gained: str, disturbed: str) -> None:
        super().__init__(minimumWidth=520, minimumHeight=130)
        self.setAccessibleName(f"Chart of {gained.lower()} against {disturbed.lower()}")
        self._titles = gained, disturbed
        self.turning_point: int | None = None  # past it, changes do not pay
        self.gains: dict[int, float] = {}
        self.chosen: int | None = None

    def sizeHint(self) -> QSize:
        return QSize(520, 220)

    @property
    def _plot(self) -> QRectF:
        return QRectF(self.rect()).adjusted(66, 40, -30, -42)

    def spots(self) -> dict[int, QPointF]:
        plot, most = self._plot, max([1, *self.gains])
        low, high = self._span()
        return {
            moves: QPointF(
                plot.left() + plot.width() * moves / most,
                plot.bottom() - plot.height() * (gain - low) / (high - low),
            )
            for moves, gain in sorted(self.gains.items())
        }

    def _span(self) -> tuple[float, float]:
        low = min([0, *self.gains.values()])
        return low, max([low + 1e-3, *self.gains.values()])

    def paintEvent(self, event: QPaintEvent) -> None:
        look, plot, spots = theme(), self._plot, self.spots()
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), look.bay)
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            if self.turning_point in spots:
                x = spots[self.turning_point or 0].x()
                beyond = QRectF(QPointF(x, plot.top()), plot.bottomRight())
                painter.fillRect(beyond, look.grid)
                beyond.setTop(beyond.bottom() - 24)
                write(painter, beyond, "More changes do not pay", 12, look.faint, 0.5)
            painter.setPen(look.steel)
            painter.drawLines(
                [QLineF(plot.bottomLeft(), end) for end in (plot.topLeft(), plot.bottomRight())]
            )
            write(painter, QRectF(6, 2, 200, 20), self._titles[0], 12, look.faint)
            write(
                painter,
                QRectF(plot.left(), plot.bottom() + 20, plot.width(), 20),
                self._titles[1],
                12,
                look.faint,
                0.5,
            )
            for gain, y in zip(self._span(), (plot.bottom(), plot.top()), strict=True):
                write(
                    painter,
                    QRectF(0, y - 10, plot.left() - 10, 20),
                    rounded(gain, 2),
                    12,
                    look.faint,
                    1,
                )
            painter.setPen(QPen(look.accent, 2))
            painter.drawPolyline(list(spots.values()))
            last = -100.0
            for moves, spot in spots.items():
                painter.setPen(QPen(look.accent, 2))
                painter.setBrush(look.accent if moves == self.chosen else look.bay)
                painter.drawEllipse(spot, 5, 5)
                if spot.x() - last > 20:
                    last = spot.x()
                    write(
                        painter,
                        QRectF(last - 20, plot.bottom() + 5, 40, 16),
                        str(moves),
                        12,
                        look.text,
                        0.5,
                    )
                if moves == self.chosen:
                    write(
                        painter,
                        QRectF(spot.x() - 40, spot.y() - 26, 80, 18),
                        rounded(self.gains[moves], 2),
                        12,
                        look.text,
                        0.5,
                        True,
                    )

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if (spots := self.spots()) and event.button() == Qt.MouseButton.LeftButton:
            self.picked.emit(
                min(spots, key=lambda moves: abs(spots[moves].x() - event.position().x()))
            )
