"""Which column of a table is which field. Fields that are seldom there wait behind a button."""

from collections.abc import Collection, Mapping, Sequence
from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QGridLayout, QWidget

from rackplanner.editor.widgets.basics import button, choice, column, holding, label
from rackplanner.model.wording import shortened


class ColumnChoices(QWidget):
    chosen = Signal(str, object)  # a field, and its column or None

    def __init__(
        self, fields: Mapping[str, str], titles: Sequence[str], usual: Collection[str], across: int
    ) -> None:
        super().__init__()
        self._shown, self._across, self._grid = set(usual), across, QGridLayout(self)
        self._grid.setContentsMargins(0, 0, 0, 0)
        options = {None: "(none)"} | {x: shortened(title, 24) for x, title in enumerate(titles)}
        self.boxes = {name: choice(words, options) for name, words in fields.items()}
        self._holders: dict[str, QWidget] = {}
        for name, box in self.boxes.items():
            box.setMinimumWidth(70)
            box.activated.connect(partial(self._choose, name))
            self._holders[name] = holding(column(label(fields[name], wraps=False), box, spacing=1))
            self._holders[name].setParent(self)
        self.more = button("More…", self._show_all)

    def _choose(self, name: str, _: int) -> None:
        self.chosen.emit(name, self.boxes[name].currentData())

    def _show_all(self) -> None:
        self._shown.update(self.boxes)
        self._arrange()

    def show_columns(self, columns: Mapping[str, int]) -> None:
        self._shown.update(columns)
        for name, box in self.boxes.items():
            box.setCurrentIndex(max(0, box.findData(columns.get(name))))
        self._arrange()

    def _arrange(self) -> None:
        parts = [holder for name, holder in self._holders.items() if name in self._shown]
        for number, part in enumerate([*parts, self.more]):
            self._grid.addWidget(part, *divmod(number, self._across), Qt.AlignmentFlag.AlignBottom)
        for holder in self._holders.values():
            holder.setVisible(holder in parts)
        self.more.setVisible(len(parts) < len(self._holders))
