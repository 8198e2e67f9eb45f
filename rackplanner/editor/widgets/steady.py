"""Widgets that change with every edit. Qt's own would have the window laid out again each time."""

from PySide6.QtCore import QSize, Signal
from PySide6.QtGui import QAction, QEnterEvent, QResizeEvent
from PySide6.QtWidgets import QSizePolicy, QToolBar, QToolButton, QWidget

from rackplanner.editor.widgets.basics import label

_AS_ZEROS = str.maketrans("123456789", "0" * 9)  # the font's digits are all as wide


class SteadyLabel(QWidget):
    """Wrapped text, which asks for room only when it needs more or fewer lines."""

    def __init__(self, role: str = "") -> None:
        super().__init__()
        self._label = label(role=role)
        self._label.setParent(self)
        policy = QSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        policy.setHeightForWidth(True)
        self.setSizePolicy(policy)

    def say(self, text: str) -> None:
        before = self._label.text()
        self._label.setText(text)
        self.setVisible(bool(text))
        is_alike = before.translate(_AS_ZEROS) == text.translate(_AS_ZEROS)
        if not is_alike and self.heightForWidth(self.width()) != self.height():
            self.updateGeometry()

    def heightForWidth(self, width: int) -> int:
        return self._label.heightForWidth(width)

    def sizeHint(self) -> QSize:
        return self._label.sizeHint()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._label.resize(event.size())


class SteadyTool(QToolButton):
    """A toolbar's button for an action that is often enabled and disabled."""

    hovered = Signal()

    def __init__(self, bar: QToolBar, action: QAction) -> None:
        super().__init__()
        self.setText(action.iconText())
        self.setAutoRaise(True)
        self.setFocusPolicy(bar.focusPolicy())
        self.setToolButtonStyle(bar.toolButtonStyle())
        self.setIconSize(bar.iconSize())
        bar.addWidget(self)
        self.clicked.connect(action.trigger)
        action.enabledChanged.connect(self.setEnabled)

    def enterEvent(self, event: QEnterEvent) -> None:
        super().enterEvent(event)
        self.hovered.emit()
