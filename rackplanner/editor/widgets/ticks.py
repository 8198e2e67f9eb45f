"""Lists to tick: values with their counts, and a dialog of rows."""

from collections.abc import Callable, Collection, Mapping, Sequence

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QHeaderView,
    QListWidget,
    QListWidgetItem,
    QTreeWidget,
    QTreeWidgetItem,
    QWidget,
)

from rackplanner.editor.widgets.basics import button, column, dialog_buttons, label, row, tooltip
from rackplanner.editor.widgets.dialog import Dialog
from rackplanner.language import _
from rackplanner.model.wording import shortened, whole

_STATES = Qt.CheckState.Unchecked, Qt.CheckState.Checked


class Ticks(QListWidget):
    def __init__(self, name: str) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self.setUniformItemSizes(True)
        self.rows: dict[str, QListWidgetItem] = {}

    def show_values(
        self, counts: Mapping[str, int], ticked: Collection[str], said: Callable[[str], str] = str
    ) -> None:
        self.blockSignals(True)
        self.rows = {}
        self.clear()
        for value, count in counts.items():
            name = shortened(said(value), 60) or _("(empty)")
            words = f"{name}  ({whole(count)})"
            self.rows[value] = QListWidgetItem(words, self)
            self.tick(value, value in ticked)
        self.blockSignals(False)

    def tick(self, value: str, is_ticked: bool) -> None:
        self.rows[value].setCheckState(_STATES[is_ticked])

    @property
    def ticked(self) -> list[str]:
        return [value for value, item in self.rows.items() if item.checkState() == _STATES[True]]


class TickDialog(Dialog):
    """Rows to tick, whose first `wide` columns share the spare width."""

    needs_a_tick = True  # before it can be accepted

    def __init__(
        self,
        parent: QWidget,
        headings: Sequence[str],
        rows: Sequence[Sequence[str]],
        wide: int,
        accept: str,
    ) -> None:
        super().__init__(parent)
        self.list = QTreeWidget()
        self.list.setRootIsDecorated(False)
        self.list.setUniformRowHeights(True)
        self.list.setHeaderLabels(headings)
        self.rows = [QTreeWidgetItem(cells) for cells in rows]
        for item in self.rows:
            item.setCheckState(0, Qt.CheckState.Unchecked)
            for x in range(wide):
                item.setToolTip(x, tooltip(item.text(x)))
        self.list.addTopLevelItems(self.rows)
        header = self.list.header()
        header.setStretchLastSection(False)
        for x in range(len(headings)):
            if x < wide:
                header.setSectionResizeMode(x, QHeaderView.ResizeMode.Stretch)
            else:
                self.list.resizeColumnToContents(x)
        self.buttons, self.go = dialog_buttons(self, accept)
        self._update_button()
        self.list.itemChanged.connect(lambda: self._update_button())
        self.ticking = row(
            button(_("Tick all"), lambda: self.tick_all(Qt.CheckState.Checked)),
            button(_("Tick none"), lambda: self.tick_all(Qt.CheckState.Unchecked)),
        )
        self.resize(900, 440)

    def lay_out(self, title: str, words: str, *extra: QWidget) -> None:
        self.setWindowTitle(title)
        self.list.setAccessibleName(title)
        foot = row(self.ticking, None, *extra, self.buttons)
        self.setLayout(column(label(words), self.list, foot, margin=12))

    def tick_all(self, state: Qt.CheckState) -> None:
        self.list.blockSignals(True)
        for item in self.rows:
            item.setCheckState(0, state)
        self.list.blockSignals(False)
        self._update_button()

    def _update_button(self) -> None:
        self.go.setEnabled(bool(self.ticked) or not self.needs_a_tick)

    @property
    def ticked(self) -> list[int]:
        checked = Qt.CheckState.Checked
        return [n for n, item in enumerate(self.rows) if item.checkState(0) == checked]
