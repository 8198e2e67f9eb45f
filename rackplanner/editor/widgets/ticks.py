"""Values with their counts, each with a tick."""

from collections.abc import Collection, Mapping

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QListWidget, QListWidgetItem

from rackplanner.model.wording import shortened

_STATES = Qt.CheckState.Unchecked, Qt.CheckState.Checked


class Ticks(QListWidget):
    def __init__(self, name: str) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self.setUniformItemSizes(True)
        self.rows: dict[str, QListWidgetItem] = {}

    def show_values(self, counts: Mapping[str, int], ticked: Collection[str]) -> None:
        self.blockSignals(True)
        self.rows = {}
        self.clear()
        for value, count in counts.items():
            words = f"{shortened(value, 60) or '(empty)'}  ({count:,})"
            self.rows[value] = QListWidgetItem(words, self)
            self.tick(value, value in ticked)
        self.blockSignals(False)

    def tick(self, value: str, is_ticked: bool) -> None:
        self.rows[value].setCheckState(_STATES[is_ticked])

    @property
    def ticked(self) -> list[str]:
        return [value for value, row in self.rows.items() if row.checkState() == _STATES[True]]
