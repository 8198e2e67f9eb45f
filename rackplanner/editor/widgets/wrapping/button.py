"""A button whose words wrap."""

from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtGui import QPaintEvent
from PySide6.QtWidgets import (
    QPushButton,
    QStyle,
    QStyleOptionButton,
    QStylePainter,
)

from rackplanner.editor.widgets.basics import literal
from rackplanner.editor.widgets.wrapping.words import height_of_more_lines, paint_words

_BUTTON_MARGIN = 4  # pixels, at each side of the words


class WrappingButton(QPushButton):
    """Put it in a `WrappingRow`, which gives it the height that it asks for."""

    def __init__(self, words: str, clicked: Callable[[], object]) -> None:
        super().__init__(literal(words), autoDefault=False)
        self._words = words
        self.clicked.connect(lambda: clicked())

    def hasHeightForWidth(self) -> bool:
        return True

    def heightForWidth(self, width: int) -> int:
        more = height_of_more_lines(self, self._words, width - 2 * _BUTTON_MARGIN)
        return self.sizeHint().height() + more

    def paintEvent(self, event: QPaintEvent) -> None:
        option = QStyleOptionButton()
        self.initStyleOption(option)
        option.text = ""
        painter = QStylePainter(self)
        with painter:
            painter.drawControl(QStyle.ControlElement.CE_PushButton, option)
            box = self.rect().adjusted(_BUTTON_MARGIN, 0, -_BUTTON_MARGIN, 0)
            paint_words(painter, self, box, self._words, Qt.AlignmentFlag.AlignHCenter)
