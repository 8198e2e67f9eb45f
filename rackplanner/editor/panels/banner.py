"""A strip under the rack for progress, results and refusals. It never blocks the work."""

from collections.abc import Callable, Mapping

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import (
    QBoxLayout,
    QFrame,
    QProgressBar,
    QPushButton,
    QSizePolicy,
    QToolButton,
)

from rackplanner.editor.widgets.basics import STRETCH, button, label, restyle, row
from rackplanner.editor.widgets.look import icon
from rackplanner.language import _

_LEAST_WORDS = 440  # pixels


class Banner(QFrame):
    said = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.setObjectName("banner")
        self.words = label()
        self.progress = QProgressBar(maximum=1000, textVisible=False)
        self.progress.setAccessibleName(_("Time used"))
        self.progress.setFixedSize(110, 10)
        self._close = QToolButton(autoRaise=True)
        self._close.setAccessibleName(_("Close the message"))
        self._close.clicked.connect(self.hide)
        self._row, said = row(STRETCH, self._close), row(self.progress, self.words)
        self._halves = row(said, self._row, margin=5, spacing=3)
        self._halves.setStretch(0, 1)
        self.setLayout(self._halves)
        self.buttons: dict[str, QPushButton] = {}
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Maximum)
        self.draw_icon()
        self.hide()

    def say(
        self,
        words: str,
        actions: Mapping[str, Callable[[], object]] | None = None,
        is_error: bool = False,
        is_busy: bool = False,
    ) -> None:
        for old in self.buttons.values():
            old.hide()
            old.deleteLater()
        self.buttons = {name: button(name, call) for name, call in (actions or {}).items()}
        for new in self.buttons.values():
            # A clicked button soon goes, and would hand the focus to a field that takes Ctrl+Z.
            new.setFocusPolicy(Qt.FocusPolicy.TabFocus)
            self._row.insertWidget(self._row.count() - 1, new)
        self.words.setText(words)
        restyle(self.words, "role", "error" if is_error else "")
        self.progress.setVisible(is_busy)
        self._close.setVisible(not is_busy)
        self.show()
        self._arrange()
        self.said.emit()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._arrange()

    def _arrange(self) -> None:
        """Puts the buttons beside the words, or under them if they would squeeze the words."""
        buttons = sum(made.sizeHint().width() for made in self.buttons.values())
        ways = QBoxLayout.Direction
        is_narrow = self.width() - buttons < _LEAST_WORDS and len(self.buttons) > 1
        self._halves.setDirection(ways.TopToBottom if is_narrow else ways.LeftToRight)

    def draw_icon(self) -> None:
        self._close.setIcon(icon("close"))
