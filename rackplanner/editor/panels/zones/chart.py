"""The chart of each picker's load, as tall as its bars need."""

from collections.abc import Sequence

from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QWidget

from rackplanner.drawing.floor.load_chart import loads_height, paint_loads
from rackplanner.editor.widgets.look import theme
from rackplanner.language import _
from rackplanner.model.wording import hours_said
from rackplanner.model.work.zone_hours import ZoneWork

_TEXT_SIZE = 11


class LoadChart(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.after: Sequence[ZoneWork] = ()
        self.before: Sequence[ZoneWork] = ()
        self.setAccessibleName(_("Each picker's hours a week"))

    def show_loads(self, after: Sequence[ZoneWork], before: Sequence[ZoneWork]) -> None:
        self.after, self.before = after, before
        loads = (f"{work.zone.name}: {hours_said(work.load)}" for work in after)
        self.setAccessibleDescription("; ".join(loads))
        self._fit()
        self.update()

    def _fit(self) -> None:
        self.setFixedHeight(round(loads_height(self.width(), self.after, self.before, _TEXT_SIZE)))

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fit()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            paint_loads(painter, QRectF(self.rect()), self.after, self.before, theme(), _TEXT_SIZE)
