"""Small widgets, made so that a user's text is never read as markup or as a shortcut."""

import html
from collections.abc import Callable, Mapping
from typing import Any, TypeAlias

from PySide6.QtCore import QModelIndex, QPersistentModelIndex, QSize, Qt
from PySide6.QtWidgets import (
    QBoxLayout,
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QFrame,
    QLabel,
    QLayout,
    QLineEdit,
    QPushButton,
    QScrollArea,
    QWidget,
)

Index: TypeAlias = QModelIndex | QPersistentModelIndex
STRETCH = None
_CAPTION_SLACK = 2  # pixels, so that rounding never wraps a line that fits


def label(text: str = "", role: str = "", wraps: bool = True) -> QLabel:
    made = QLabel()
    made.setTextFormat(Qt.TextFormat.PlainText)
    made.setText(text)
    made.setWordWrap(wraps)
    made.setProperty("role", role)
    if wraps:
        made.setMinimumWidth(1)  # else one long word widens the window
    return made


class Caption(QLabel):
    """The label of an input. It keeps to one line if that fits, and `widest` pixels allow it."""

    def __init__(self, text: str = "", role: str = "", widest: int | None = None) -> None:
        super().__init__(text, textFormat=Qt.TextFormat.PlainText, wordWrap=True)
        self.setProperty("role", role)
        self._widest = widest

    def sizeHint(self) -> QSize:
        width = self.fontMetrics().size(0, self.text()).width() + _CAPTION_SLACK
        if self._widest and width > self._widest:
            longest_word = self.minimumSizeHint().width()
            width = max(self._widest, longest_word)
        return QSize(width, self.heightForWidth(width))


def restyle(widget: QWidget, name: str, value: object) -> None:
    if widget.property(name) != value:
        widget.setProperty(name, value)
        widget.style().unpolish(widget)
        widget.style().polish(widget)


def tooltip(text: str) -> str:
    # untranslated: markup
    return f"<p style='white-space: pre-wrap'>{html.escape(text)}</p>" if text else ""


def literal(text: str) -> str:
    """Escapes a text for a button or a menu, which would read & as a shortcut."""
    return text.replace("&", "&&")


def button(text: str, clicked: Callable[[], object]) -> QPushButton:
    made = QPushButton(literal(text))
    made.setAutoDefault(False)
    made.clicked.connect(lambda: clicked())
    return made


def search_box(hint: str, changed: Callable[[], object]) -> QLineEdit:
    made = QLineEdit(placeholderText=hint, clearButtonEnabled=True)
    made.setAccessibleName(hint)
    made.textChanged.connect(lambda: changed())
    return made


def choice(name: str, options: Mapping[Any, str], current: object = None) -> QComboBox:
    made = QComboBox()
    made.setAccessibleName(name)
    for value, words in options.items():
        made.addItem(words, value)
    made.setCurrentIndex(max(0, made.findData(current)))
    return made


def _box(
    direction: QBoxLayout.Direction,
    parts: tuple[QWidget | QLayout | None, ...],
    margin: int,
    spacing: int,
) -> QBoxLayout:
    box = QBoxLayout(direction)
    box.setContentsMargins(margin, margin, margin, margin)
    box.setSpacing(spacing)
    for part in parts:
        if part is STRETCH:
            box.addStretch(1)
        elif isinstance(part, QLayout):
            box.addLayout(part)
        else:
            box.addWidget(part)
    return box


def row(*parts: QWidget | QLayout | None, margin: int = 0, spacing: int = 6) -> QBoxLayout:
    return _box(QBoxLayout.Direction.LeftToRight, parts, margin, spacing)


def column(*parts: QWidget | QLayout | None, margin: int = 0, spacing: int = 6) -> QBoxLayout:
    return _box(QBoxLayout.Direction.TopToBottom, parts, margin, spacing)


def holding(layout: QLayout) -> QWidget:
    made = QWidget()
    made.setLayout(layout)
    return made


def captioned(box: QWidget) -> QWidget:
    """Puts the box under a label that shows its accessible name."""
    box.setMinimumWidth(70)
    return holding(column(Caption(box.accessibleName()), box, spacing=1))


def scrolling(content: QWidget) -> QScrollArea:
    made = QScrollArea(widgetResizable=True)
    made.setFrameShape(QFrame.Shape.NoFrame)
    made.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
    made.setWidget(content)
    return made


def scrolling_form(content: QLayout) -> QScrollArea:
    """Makes an area as wide as its contents, which scroll only if the screen is too low."""
    made, content_width = scrolling(holding(content)), content.sizeHint().width()
    content.setContentsMargins(0, 0, 4, 0)
    made.setMinimumWidth(content_width + 4 + made.verticalScrollBar().sizeHint().width())
    return made


def dialog_buttons(dialog: QDialog, accept: str) -> tuple[QDialogButtonBox, QPushButton]:
    box = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
    go = box.addButton(accept, QDialogButtonBox.ButtonRole.AcceptRole)
    go.setDefault(True)
    box.accepted.connect(dialog.accept)
    box.rejected.connect(dialog.reject)
    return box, go
