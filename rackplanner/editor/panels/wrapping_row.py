"""A row of buttons that goes on in the next line, where their words are too long for one."""

from PySide6.QtCore import QEvent, QSize
from PySide6.QtWidgets import QSizePolicy, QWidget


class WrappingRow(QWidget):
    """If it `fills`, the parts of each line share the width that is left over."""

    def __init__(self, *parts: QWidget, spacing: int = 6, fills: bool = False) -> None:
        super().__init__()
        self._parts, self._spacing, self._fills = parts, spacing, fills
        for part in parts:
            part.setParent(self)
        policy = QSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Preferred)
        policy.setHeightForWidth(True)
        self.setSizePolicy(policy)

    def _width_of(self, line: list[QWidget]) -> int:
        return sum(part.sizeHint().width() + self._spacing for part in line) - self._spacing

    def _usual_height(self) -> int:
        return max(part.sizeHint().height() for part in self._parts)

    def _height_of(self, line: list[QWidget], width: int) -> int:
        """A line's height. A part that is wider than the row stands alone, and may wrap."""
        is_squeezed = line[0].sizeHint().width() > width
        return max(self._usual_height(), line[0].heightForWidth(width) if is_squeezed else 0)

    def _lines(self, width: int) -> list[list[QWidget]]:
        """The parts that are on show, with as many in each line as fit that width."""
        lines: list[list[QWidget]] = []
        for part in self._parts:
            if not part.isVisibleTo(self):
                continue
            if lines and self._width_of([*lines[-1], part]) <= width:
                lines[-1].append(part)
            else:
                lines.append([part])
        return lines

    def heightForWidth(self, width: int) -> int:
        heights = [self._height_of(line, width) + self._spacing for line in self._lines(width)]
        return max(0, sum(heights) - self._spacing)

    def sizeHint(self) -> QSize:
        return QSize(self._width_of([*self._parts]), self._usual_height())

    def minimumSizeHint(self) -> QSize:
        return QSize(1, self._usual_height())

    def event(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.LayoutRequest:  # a part's text has changed, or it has gone
            self.updateGeometry()
        if event.type() in (QEvent.Type.LayoutRequest, QEvent.Type.Resize):
            self._arrange()
        return super().event(event)

    def _arrange(self) -> None:
        y = 0
        for line in self._lines(self.width()):
            spare = (self.width() - self._width_of(line)) // len(line) if self._fills else 0
            x, height = 0, self._height_of(line, self.width())
            for part in line:
                width = min(part.sizeHint().width() + spare, self.width())
                part.setGeometry(x, y, width, height)
                x += width + self._spacing
            y += height + self._spacing
