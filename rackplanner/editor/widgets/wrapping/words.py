"""Measures and paints the words of a control in several lines."""

from PySide6.QtCore import QRect, Qt
from PySide6.QtGui import QPalette
from PySide6.QtWidgets import (
    QStylePainter,
    QWidget,
)


def height_of_more_lines(widget: QWidget, text: str, width: int) -> int:
    """How much higher than one line the text is, when it is wrapped to that width."""
    metrics = widget.fontMetrics()
    wrapped = metrics.boundingRect(QRect(0, 0, width, 0), Qt.TextFlag.TextWordWrap, text)
    return max(0, wrapped.height() - metrics.height())


def paint_words(
    painter: QStylePainter, widget: QWidget, box: QRect, text: str, align: Qt.AlignmentFlag
) -> None:
    flags = align.value | Qt.AlignmentFlag.AlignVCenter.value | Qt.TextFlag.TextWordWrap.value
    ink = QPalette.ColorRole.ButtonText
    painter.drawItemText(box, flags, widget.palette(), widget.isEnabled(), text, ink)
