"""Panels that make their widgets only when they are needed, so that a window opens sooner."""

from collections.abc import Callable
from itertools import pairwise

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLayout, QWidget


class OnDemand(QWidget):
    """Stays empty until it is first shown, or told to `build`."""

    def __init__(self, contents: Callable[[], QLayout]) -> None:
        super().__init__()
        self._contents = contents

    def build(self) -> None:
        if self.layout() is None:
            self.setLayout(self._contents())
            self._mend_tab_order()

    def setVisible(self, visible: bool) -> None:
        if visible:
            self.build()
        super().setVisible(visible)

    def _mend_tab_order(self) -> None:
        """Has Tab reach the contents at this panel's turn. Qt puts new widgets last of all."""
        stops = [
            widget
            for widget in self.findChildren(QWidget)
            if widget.focusPolicy() != Qt.FocusPolicy.NoFocus and self.isAncestorOf(widget)
        ]
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)  # or Qt would put nothing after it
        for first, second in pairwise([self, *stops]):
            QWidget.setTabOrder(first, second)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
