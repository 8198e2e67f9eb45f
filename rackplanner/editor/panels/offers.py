"""Edits that have been tried, each with its words and its button."""

from collections.abc import Callable

from PySide6.QtWidgets import QPushButton, QWidget

from rackplanner.editor.panels.wrapping_row import WrappingRow
from rackplanner.editor.widgets.basics import column, holding, label
from rackplanner.editor.widgets.wrapping.button import WrappingButton


class Offers(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self._column = column(spacing=10)
        self.setLayout(self._column)
        self._rows: list[QWidget] = []
        self.buttons: dict[str, QPushButton] = {}

    def clear(self) -> None:
        for old in self._rows:
            old.hide()
            old.deleteLater()
        self._rows, self.buttons = [], {}

    def add(
        self, words: str, gain: str, verb: str, apply: Callable[[], object], note: str = ""
    ) -> None:
        made = self.buttons[words] = WrappingButton(verb, apply)
        made.setAccessibleDescription(f"{words} {gain} {note}".strip())
        lines = [label(words), label(gain, "heading")]
        if note:
            lines.append(label(note, "hint"))
        offer = column(*lines, WrappingRow(made), spacing=2)
        self._rows.append(holding(offer))
        self._column.addWidget(self._rows[-1])
