"""A list of choices whose words wrap."""

from collections.abc import Mapping
from typing import Any

from PySide6.QtCore import QRect, Qt
from PySide6.QtGui import QPaintEvent, QResizeEvent
from PySide6.QtWidgets import (
    QComboBox,
    QStyle,
    QStyleOptionComboBox,
    QStylePainter,
)

from rackplanner.editor.state.timers import after_pause
from rackplanner.editor.widgets.wrapping.words import height_of_more_lines, paint_words


class WrappingChoice(QComboBox):
    """It is as high as its longest choice needs, so that choosing moves nothing."""

    def __init__(self, name: str, options: Mapping[Any, str]) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self.setMinimumWidth(70)  # or its longest choice widens what holds it
        for value, words in options.items():
            self.addItem(words, value)
        fitting = after_pause(self, 0, self._fit)  # once, however many choices are added
        for changed in self.model().dataChanged, self.model().rowsInserted:
            changed.connect(lambda: fitting.start())

    def _option(self) -> QStyleOptionComboBox:
        option = QStyleOptionComboBox()
        self.initStyleOption(option)
        return option

    def _box_of_words(self) -> QRect:
        whole, part = QStyle.ComplexControl.CC_ComboBox, QStyle.SubControl.SC_ComboBoxEditField
        return self.style().subControlRect(whole, self._option(), part, self).adjusted(1, 0, 0, 0)

    def _fit(self) -> None:
        width, choices = self._box_of_words().width(), map(self.itemText, range(self.count()))
        more = max((height_of_more_lines(self, words, width) for words in choices), default=0)
        self.setFixedHeight(self.sizeHint().height() + more)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit()

    def paintEvent(self, event: QPaintEvent) -> None:
        painter = QStylePainter(self)
        with painter:
            painter.drawComplexControl(QStyle.ComplexControl.CC_ComboBox, self._option())
            box = self._box_of_words()
            paint_words(painter, self, box, self.currentText(), Qt.AlignmentFlag.AlignLeft)
