"""A box for a date. Qt's own takes it a part at a time, and garbles one that is typed whole."""

from datetime import date
from functools import cached_property

from PySide6.QtCore import QDate, Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QCalendarWidget, QLineEdit

from rackplanner.editor.widgets.basics import restyle
from rackplanner.editor.widgets.look import icon
from rackplanner.language import _
from rackplanner.model.errors import PlanError
from rackplanner.model.typed import parse_day, show_day

_BESIDE_DAY = 44  # pixels, for the frame and the calendar's arrow


class DayBox(QLineEdit):
    """A date, typed or chosen from a calendar. What is no date stays there, to be mended."""

    changed = Signal()  # its day, or its refusal
    day: date
    refusal: PlanError | None  # of what is typed in it

    def __init__(self, name: str) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self.show_day(date.today())
        widest = self.fontMetrics().horizontalAdvance(show_day(date(2000, 12, 28)))
        self.setFixedWidth(widest + _BESIDE_DAY)
        opening = self.addAction(icon("down"), QLineEdit.ActionPosition.TrailingPosition)
        opening.setText(_("Choose from a calendar"))
        opening.triggered.connect(self._open_calendar)
        self.editingFinished.connect(self._read)

    def show_day(self, day: date) -> None:
        self.day, self.refusal = day, None
        self.setText(show_day(day))
        restyle(self, "refused", False)

    def choose(self, day: date) -> None:
        is_new = day != self.day or self.refusal is not None
        self.show_day(day)
        if is_new:
            self.changed.emit()

    def _read(self) -> None:
        try:
            self.choose(parse_day(self.text()))
        except PlanError as error:
            self.refusal = error
            restyle(self, "refused", True)
            self.changed.emit()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Down opens the calendar. Enter takes in a date, and does not also accept a dialog."""
        is_enter = event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter)
        if is_enter and self.isModified():
            self._read()
        elif event.key() in (Qt.Key.Key_Down, Qt.Key.Key_F4):
            self._open_calendar()
        else:
            super().keyPressEvent(event)

    def _open_calendar(self) -> None:
        self.calendar.setSelectedDate(QDate(self.day.year, self.day.month, self.day.day))
        self.calendar.move(self.mapToGlobal(self.rect().bottomLeft()))
        self.calendar.show()
        self.calendar.setFocus()

    @cached_property
    def calendar(self) -> QCalendarWidget:
        made = QCalendarWidget(self, gridVisible=True)
        made.setWindowFlag(Qt.WindowType.Popup)
        made.clicked.connect(self._take_from_calendar)
        made.activated.connect(self._take_from_calendar)
        return made

    def _take_from_calendar(self, day: QDate) -> None:
        self.calendar.hide()
        self.choose(date(day.year(), day.month(), day.day()))
