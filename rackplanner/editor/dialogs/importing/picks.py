"""Which lines are picks: each status or movement type, with its count and a tick."""

from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from rackplanner.editor.widgets.basics import column, holding, label, row
from rackplanner.editor.widgets.ticks import Ticks
from rackplanner.files.tables.orders.statuses import Status, status_said
from rackplanner.language import _


class Picks(QWidget):
    ticked = Signal(int, object)  # a column, and the tick of each of its values

    def __init__(self) -> None:
        super().__init__()
        self._row, self._holders = row(), list[QWidget]()
        self.setLayout(self._row)
        self.lists: dict[int, Ticks] = {}

    def show_statuses(self, statuses: list[Status]) -> None:
        """Shows a list of ticks for each column.

        The lists stay as they are while their columns do, and so keep the focus.
        """
        if [status.column for status in statuses] != list(self.lists):
            for old in self._holders:
                old.hide()
                old.deleteLater()
            self._holders, self.lists = [], {}
            for status in statuses:
                self._add(status)
        for status in statuses:
            ticks, ticked = self.lists[status.column], [v for v in status.counts if status.ticks[v]]
            if (list(ticks.rows), ticks.ticked) != (list(status.counts), ticked):
                ticks.show_values(status.counts, ticked, status_said)
        self.setVisible(bool(statuses))

    def _add(self, status: Status) -> None:
        # Translators: above the values of a column such as Status, each with a tick.
        title = _('Picks have this "{column}"').format(column=status.title)
        ticks = self.lists[status.column] = Ticks(title)
        ticks.setMinimumSize(120, 60)
        ticks.setMaximumHeight(110)
        ticks.itemChanged.connect(partial(self._tell, status.column))
        heading = label(ticks.accessibleName(), "heading")
        self._holders.append(holding(column(heading, ticks, spacing=2)))
        self._row.addWidget(self._holders[-1])

    def _tell(self, number: int, _item: object) -> None:
        ticks = self.lists[number]
        ticked = set(ticks.ticked)
        self.ticked.emit(number, {value: value in ticked for value in ticks.rows})
