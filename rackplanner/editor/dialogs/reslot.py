"""Value against moves, to pick the point that is worth the labour."""

from dataclasses import replace

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QMouseEvent, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QDialog, QWidget

from rackplanner.drawing.style.text import write
from rackplanner.editor.state.optimiser import Optimiser
from rackplanner.editor.widgets.basics import STRETCH, column, counter, dialog_buttons, label, row
from rackplanner.editor.widgets.look import theme
from rackplanner.model.wording import counted, rounded
from rackplanner.solver.request import Request, Result


class _Chart(QWidget):
    picked = Signal(int)

    def __init__(self) -> None:
        super().__init__(minimumWidth=520, minimumHeight=250)
        self.setAccessibleName("Chart of value gained against moves")
        self.gains: dict[int, float] = {}
        self.chosen: int | None = None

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
        return low, max([low + 1, *self.gains.values()])

    def paintEvent(self, event: QPaintEvent) -> None:
        own, plot, spots = theme(), self._plot, self.spots()
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), own.bay)
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(own.steel)
            painter.drawLines(
                [QLineF(plot.bottomLeft(), end) for end in (plot.topLeft(), plot.bottomRight())]
            )
            write(painter, QRectF(6, 2, 200, 20), "Value gained", 12, own.faint)
            write(
                painter,
                QRectF(plot.left(), plot.bottom() + 20, plot.width(), 20),
                "Products moved or removed",
                12,
                own.faint,
                0.5,
            )
            for gain, y in zip(self._span(), (plot.bottom(), plot.top()), strict=True):
                write(
                    painter,
                    QRectF(0, y - 10, plot.left() - 10, 20),
                    rounded(gain),
                    12,
                    own.faint,
                    1,
                )
            painter.setPen(QPen(own.accent, 2))
            painter.drawPolyline(list(spots.values()))
            last = -100.0
            for moves, spot in spots.items():
                painter.setPen(QPen(own.accent, 2))
                painter.setBrush(own.accent if moves == self.chosen else own.bay)
                painter.drawEllipse(spot, 5, 5)
                if spot.x() - last > 20:
                    last = spot.x()
                    write(
                        painter,
                        QRectF(last - 20, plot.bottom() + 5, 40, 16),
                        str(moves),
                        12,
                        own.text,
                        0.5,
                    )
                if moves == self.chosen:
                    write(
                        painter,
                        QRectF(spot.x() - 40, spot.y() - 26, 80, 18),
                        rounded(self.gains[moves]),
                        12,
                        own.text,
                        0.5,
                        True,
                    )

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if (spots := self.spots()) and event.button() == Qt.MouseButton.LeftButton:
            self.picked.emit(
                min(spots, key=lambda moves: abs(spots[moves].x() - event.position().x()))
            )


class ReslotDialog(QDialog):
    def __init__(self, parent: QWidget, optimiser: Optimiser, request: Request) -> None:
        super().__init__(parent)
        self.setWindowTitle("Improve with few moves")
        self._optimiser, self._before = optimiser, request.plan.value
        self.results: dict[int, Result] = {}
        placed = len({at.sku for at in request.plan.placements})
        self.chart = _Chart()
        self.moves = counter("Most moves", 0, placed, min(3, placed))
        self._outcome, self._state = label(wraps=False), label("Working out the chart…", "hint")
        self.chart.picked.connect(self.moves.setValue)
        self.moves.valueChanged.connect(self._show)
        optimiser.point_found.connect(self._add)
        optimiser.idle.connect(self._finish)
        about = label(
            "A move is a product that changes shelves, turns or leaves the rack. "
            "Changing facings and adding products are free. Locked products stay."
        )
        limit = row(label("Move at most", wraps=False), self.moves, self._outcome, STRETCH)
        self.setLayout(
            column(
                about, self.chart, self._state, limit, dialog_buttons(self, "Improve")[0], margin=12
            )
        )
        optimiser.explore_moves(
            replace(request, method="auto", time_limit=min(request.time_limit, 1.0))
        )

    def _add(self, moves: int, result: Result) -> None:
        self.results = {n: older for n, older in self.results.items() if n < moves} | {
            moves: result
        }
        self.chart.gains = {n: float(own.value - self._before) for n, own in self.results.items()}
        self._show()

    def _finish(self) -> None:
        self._state.setText(
            "Click a point, or type a number."
            if self.results
            else "No valid plan was found. Improve will say why."
        )

    def _show(self) -> None:
        chosen = self.chart.chosen = max(
            (n for n in self.results if n <= self.moves.value()), default=None
        )
        if chosen is None:
            self._outcome.setText("")
        else:
            self._outcome.setText(
                f"{counted(chosen, 'move')}: value {rounded(self.results[chosen].value, 2)}"
            )
        self.chart.update()

    def done(self, code: int) -> None:
        self._optimiser.point_found.disconnect(self._add)
        self._optimiser.idle.disconnect(self._finish)
        self._optimiser.interrupt()
        super().done(code)
