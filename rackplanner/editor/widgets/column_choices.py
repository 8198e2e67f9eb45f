"""Which column of a table is which field. Fields that are seldom there wait behind a button."""

from collections.abc import Collection

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QComboBox, QGridLayout, QWidget

from rackplanner.editor.widgets.basics import button, captioned, choice
from rackplanner.files.tables.reader.table import Table
from rackplanner.language import _
from rackplanner.model.wording import shortened


class ColumnChoices(QWidget):
    chosen = Signal(str, object)  # a field, and its column or None

    def __init__(self, usual: Collection[str], across: int) -> None:
        super().__init__()
        self._shown, self._across, self._grid = set(usual), across, QGridLayout(self)
        self._grid.setContentsMargins(0, 0, 0, 0)
        self.boxes: dict[str, QComboBox] = {}
        self._holders: dict[str, QWidget] = {}
        self.more = button(_("More…"), self._show_all)

    def _add(self, name: str, caption: str) -> None:
        box = self.boxes[name] = choice(caption, {})
        box.activated.connect(lambda: self.chosen.emit(name, box.currentData()))
        self._holders[name] = captioned(box)
        self._holders[name].setParent(self)

    def _show_all(self) -> None:
        self._shown.update(self.boxes)
        self._arrange()

    def reveal(self, name: str) -> None:
        self._shown.add(name)
        self._arrange()

    def show_table(self, table: Table) -> None:
        self._shown.update(table.columns)
        titles = [shortened(table.title(x), 24) for x in range(len(table.headers))]
        for name, caption in table.kind.fields.items():
            if name not in self.boxes:
                self._add(name, _(caption))
            box = self.boxes[name]
            box.clear()
            for x, title in [(None, _("(none)")), *enumerate(titles)]:
                box.addItem(title, x)
            box.setCurrentIndex(table.columns.get(name, -1) + 1)
        self._arrange()

    def _arrange(self) -> None:
        parts = [holder for name, holder in self._holders.items() if name in self._shown]
        for number, part in enumerate([*parts, self.more]):
            self._grid.addWidget(part, *divmod(number, self._across), Qt.AlignmentFlag.AlignBottom)
        for holder in self._holders.values():
            holder.setVisible(holder in parts)
        self.more.setVisible(len(parts) < len(self._holders))
