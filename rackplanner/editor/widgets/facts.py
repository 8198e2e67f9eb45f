"""A few labelled lines, to be read at a glance."""

from collections.abc import Sequence

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QGridLayout, QLabel, QWidget

from rackplanner.editor.widgets.basics import label

_LABEL_WIDTH = 62


class Facts(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self._grid = QGridLayout(self)
        self._grid.setContentsMargins(0, 0, 0, 0)
        self._grid.setVerticalSpacing(2)
        self._grid.setColumnStretch(1, 1)
        self._lines: list[tuple[QLabel, QLabel]] = []
        self.facts: dict[str, str] = {}

    def show_facts(self, facts: Sequence[tuple[str, str]]) -> None:
        self.facts = dict(facts)
        for number in range(len(self._lines), len(facts)):
            self._lines.append((label(role="hint", wraps=False), label()))
            self._lines[-1][0].setMinimumWidth(_LABEL_WIDTH)
            for side, made in enumerate(self._lines[-1]):
                made.setAlignment(Qt.AlignmentFlag.AlignTop)
                self._grid.addWidget(made, number, side)
        for number, line in enumerate(self._lines):
            for side, part in enumerate(line):
                part.setText(facts[number][side] if number < len(facts) else "")
                part.setVisible(number < len(facts))
        self.setVisible(bool(facts))
