"""The pickers' loads, before and after: in an average week, and day by day."""

from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from rackplanner.drawing.floor.load_chart import loads_height, paint_loads
from rackplanner.drawing.report.day_chart import days_height, paint_days
from rackplanner.drawing.report.zone_loads import AverageWeek, average_week
from rackplanner.editor.widgets.basics import STRETCH, column, holding, label, scrolling
from rackplanner.editor.widgets.look import theme
from rackplanner.language import _
from rackplanner.model.work.saving import Saving

_SIZE, _GAP = 11, 8
_NARROWEST = 500  # pixels, where the legend of the bars is tallest


class _Charts(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self._shown: tuple[Saving, AverageWeek] | None = None
        self.setAccessibleName(_("Each picker's hours, in a week and day by day"))

    def show_loads(self, saving: Saving, week: AverageWeek) -> None:
        self._shown = saving, week
        bars = loads_height(_NARROWEST, week.after, week.before, _SIZE)
        self.setFixedHeight(int(bars + _GAP + days_height(saving, _SIZE)))
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        if self._shown is None:
            return
        (saving, week), look = self._shown, theme()
        height = loads_height(self.width(), week.after, week.before, _SIZE)
        bars = QRectF(0, 0, self.width(), height)
        days = QRectF(self.rect()).adjusted(0, height + _GAP, 0, 0)
        with QPainter(self) as painter:
            paint_loads(painter, bars, week.after, week.before, look, _SIZE, week.paces)
            paint_days(painter, days, saving, look, _SIZE)


class ZoneLoads(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.words, self._charts = label(), _Charts()
        content = column(self.words, self._charts, STRETCH, margin=8)
        self.setLayout(column(scrolling(holding(content))))

    def show_saving(self, saving: Saving) -> None:
        if saving.after.plan.zones:
            week = average_week(saving)
            self.words.setText("\n".join(week.sentences))
            self._charts.show_loads(saving, week)
