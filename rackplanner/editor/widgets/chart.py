"""What is gained against how much is disturbed. A click or an arrow key picks a point."""

from PySide6.QtCore import QLineF, QPointF, QRectF, QSize, Qt, Signal
from PySide6.QtGui import QKeyEvent, QMouseEvent, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QWidget

from rackplanner.drawing.style.text import width_of, write
from rackplanner.editor.widgets.look import theme
from rackplanner.language import _
from rackplanner.model.wording import rounded, whole

_BAR_WIDTH = 26  # pixels
_BAR_SHARE = 0.3  # of the plot's height, for the tallest bar


class Chart(QWidget):
    picked = Signal(int)

    def __init__(self, gained: str, disturbed: str, bars: str = "") -> None:
        """Makes an empty chart with these titles on its axes.

        With a title for `bars`, each point also has a bar for a count of its own.
        """
        super().__init__(minimumWidth=520, minimumHeight=130)
        # Translators: the blanks are the titles of the two axes.
        name = _('Chart of "{upright}" against "{across}"')
        self.setAccessibleName(name.format(upright=gained, across=disturbed))
        self._titles = gained, disturbed
        self._bars_title = bars
        self.bars: dict[int, int] = {}
        self.turning_point: int | None = None  # past it, changes do not pay
        self.gains: dict[int, float] = {}
        self.chosen: int | None = None
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)

    def sizeHint(self) -> QSize:
        return QSize(520, 220)

    @property
    def _plot(self) -> QRectF:
        # The title of the bars stands to the left of them, a word to a line.
        left = max([66.0, *(width_of(word, 12) + 10 for word in self._bars_title.split())])
        return QRectF(self.rect()).adjusted(left, 40, -30, -42)

    def spots(self) -> dict[int, QPointF]:
        plot, most = self._plot, max([1, *self.gains])
        low, high = self._span()
        if self._bars_title:  # the line stays clear of the bars and their figures
            plot.setHeight(plot.height() * (1 - _BAR_SHARE) - 22)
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
                write(painter, beyond, _("More changes do not pay"), 12, look.faint, 0.5)
            painter.setPen(look.steel)
            painter.drawLines(
                [QLineF(plot.bottomLeft(), end) for end in (plot.topLeft(), plot.bottomRight())]
            )
            write(painter, QRectF(6, 2, self.width() - 12, 20), self._titles[0], 12, look.faint)
            write(
                painter,
                QRectF(plot.left(), plot.bottom() + 20, plot.width(), 20),
                self._titles[1],
                12,
                look.faint,
                0.5,
            )
            if self._bars_title:
                self._paint_bars(painter, spots)
            ends = zip(self._span(), (plot.bottom(), plot.top()), strict=True)
            for gain, y in () if self._bars_title else ends:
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
            last = last_figure = -100.0
            for moves, spot in spots.items():
                painter.setPen(QPen(look.accent, 2))
                painter.setBrush(look.accent if moves == self.chosen else look.bay)
                painter.drawEllipse(spot, 5, 5)
                if spot.x() - last > 20:
                    last = spot.x()
                    write(
                        painter,
                        QRectF(last - 20, plot.bottom() + 5, 40, 16),
                        whole(moves),
                        12,
                        look.text,
                        0.5,
                    )
                has_room = bool(self._bars_title) and spot.x() - last_figure > 40
                if moves == self.chosen or (has_room and not self._is_by_chosen(spot, spots)):
                    last_figure = spot.x()
                    write(
                        painter,
                        QRectF(spot.x() - 40, spot.y() - 26, 80, 18),
                        rounded(
                            self.gains[moves],
                            0 if self._bars_title and self.gains[moves] >= 100 else 2,
                        ),
                        12,
                        look.text,
                        0.5,
                        moves == self.chosen,
                    )

    def _is_by_chosen(self, spot: QPointF, spots: dict[int, QPointF]) -> bool:
        """Whether its figure would run into that of the chosen point."""
        return self.chosen in spots and abs(spots[self.chosen or 0].x() - spot.x()) <= 40

    def _paint_bars(self, painter: QPainter, spots: dict[int, QPointF]) -> None:
        look, plot = theme(), self._plot
        tallest, last = plot.height() * _BAR_SHARE, -100.0
        title = QRectF(6, plot.bottom() - tallest, plot.left() - 8, 16)
        for word in self._bars_title.split():
            write(painter, title, word, 12, look.faint)
            title.translate(0, 16)
        for x, count in ((spots[n].x(), self.bars[n]) for n in spots):
            height = tallest * count / max(1, *self.bars.values())
            bar = QRectF(x - _BAR_WIDTH / 2, plot.bottom() - height, _BAR_WIDTH, height)
            painter.fillRect(bar, look.beam)
            if x - last > _BAR_WIDTH:
                figure, last = QRectF(x - 30, bar.top() - 18, 60, 16), x
                write(painter, figure, whole(count), 12, look.text, 0.5)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        chosen = self.chosen or 0
        if event.key() == Qt.Key.Key_Left and self.gains:
            self.picked.emit(max((n for n in self.gains if n < chosen), default=min(self.gains)))
        elif event.key() == Qt.Key.Key_Right and self.gains:
            self.picked.emit(min((n for n in self.gains if n > chosen), default=max(self.gains)))
        else:
            super().keyPressEvent(event)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if (spots := self.spots()) and event.button() == Qt.MouseButton.LeftButton:
            self.picked.emit(
                min(spots, key=lambda moves: abs(spots[moves].x() - event.position().x()))
            )
