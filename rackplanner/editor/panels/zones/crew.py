"""Says how many pickers a day needs, once it is given the hours of a shift."""

from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QWidget

from rackplanner.editor.panels.wrapping_row import WrappingRow
from rackplanner.editor.state.background import Background
from rackplanner.editor.state.document import Document
from rackplanner.editor.state.timers import after_pause
from rackplanner.editor.widgets.basics import column, label, tooltip
from rackplanner.editor.widgets.entry.numbers import DecimalBox
from rackplanner.files import settings
from rackplanner.language import _
from rackplanner.model.plan import Plan
from rackplanner.model.zones.crew import LONGEST_SHIFT, Crew, pickers_needed

if TYPE_CHECKING:
    from rackplanner.model.work.orders import Orders

_PAUSE_MS = 400


def _crew_for(plan: Plan, shift_hours: float, orders: "Orders | None") -> Crew:
    from rackplanner.model.work.replay import Replay  # NumPy is loaded only when it is needed

    replay = Replay(plan, orders.lines, orders.per_trip(plan)) if orders else None
    return pickers_needed(plan, shift_hours, replay)


class CrewBox(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document, self.background = document, Background(self)
        self.shift = DecimalBox(_("Hours of a shift"), 0, LONGEST_SHIFT, places=2, step=0.5)
        self.shift.setSpecialValueText(_("how many?"))
        self.shift.setValue(settings.recall("shift_hours", 0.0))
        self.answer = label()
        asking = WrappingRow(label(_("Hours of a shift"), wraps=False), self.shift)
        self.setLayout(column(asking, self.answer))
        self._pause = after_pause(self, _PAUSE_MS, self.count)
        self.shift.valueChanged.connect(lambda hours: settings.remember(shift_hours=hours))
        self.background.refused.connect(lambda error: self._say(str(error)))
        for signal in self.shift.valueChanged, document.changed, document.orders_changed:
            signal.connect(self._count_soon)

    def showEvent(self, event: QShowEvent) -> None:
        self._count_soon()

    def _count_soon(self) -> None:
        self.answer.setEnabled(False)  # greyed until it is true again
        self.answer.setVisible(bool(self.shift.value()))
        if self.isVisible() and self.shift.value():
            self._pause.start()

    def count(self) -> None:
        self._pause.stop()
        if hours := self.shift.value():
            document = self._document
            self.background.run(
                partial(_crew_for, document.plan, hours, document.orders), self._show
            )

    def _show(self, crew: Crew) -> None:
        sentences = [crew.sentence]
        if crew.busiest_day is None:
            sentences.append(_("For the busiest day, import orders with their dates."))
        self._say(" ".join(sentences), crew.assumptions)

    def _say(self, words: str, tip: str = "") -> None:
        self.answer.setText(words)
        self.answer.setToolTip(tooltip(tip))
        self.answer.setEnabled(not self._pause.isActive())

    def stop(self) -> None:
        self._pause.stop()
        self.background.close()
