"""The whole zone in a strip: each bay's colour and fill, its problems, and the part in view."""

from collections.abc import Collection
from itertools import compress, count
from operator import ne

from PySide6.QtCore import QRect, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from rackplanner.drawing.rack.placement_painter import fill_rects
from rackplanner.drawing.rack.scene import Frame
from rackplanner.drawing.style.colouring import category_colours
from rackplanner.drawing.style.text import width_of, write
from rackplanner.drawing.style.theme import LIGHT, Theme
from rackplanner.model.bay_layout import BayLayout
from rackplanner.rules.violation import Report

_SIZE = 11
_FLAG = 5
_HAIR = 1e-3  # Qt rounds a half pixel one way or the other, depending on the clip


def _look_of(bay: BayLayout) -> tuple[str | None, float]:
    """Its widest category, and how full it is."""
    widest = max(bay.bands, key=lambda name: sum(bay.bands[name].values()), default=None)
    return widest, min(1.0, round(float(bay.filled / bay.length), 2))


class Strip:
    def __init__(
        self, frame: Frame, shown: QRectF, report: Report, chosen: Collection[str]
    ) -> None:
        layout = frame.scene.layout
        self.plan, self.names = layout.plan, frame.scene.names
        self.follow(frame, shown)
        self.bays = list(layout.for_each_bay(_look_of))
        by_severity = sorted(report.violations, key=lambda fault: fault.severity == "error")
        self.faults = {name: fault.severity for fault in by_severity for name in fault.bays}
        self.chosen = chosen

    def follow(self, frame: Frame, shown: QRectF) -> None:
        """`shown` is the part of the frame that is in view."""
        self.span = _place(frame, shown.left()), _place(frame, shown.right())

    def differences(self, other: "Strip", area: QRectF) -> list[QRectF]:
        """The parts of `area` in which the two would be painted differently, outlines aside."""
        if (self.names, self.chosen) != (other.names, other.chosen):
            return [area]
        places = [*compress(count(), map(ne, self.bays, other.bays))]
        places += (self.names.index(name) for name, _ in self.faults.items() ^ other.faults.items())
        spans: list[tuple[float, float]] = [(index, index + 1) for index in places]
        spans += (
            (min(a, b), max(a, b)) for a, b in zip(self.span, other.span, strict=True) if a != b
        )
        left, step = area.left(), area.width() / len(self.names)
        return [
            QRectF(left + a * step, area.top(), (b - a) * step, area.height()) for a, b in spans
        ]

    def bay_at(self, area: QRectF, x: float) -> str | None:
        index = int((x - area.left()) / area.width() * len(self.names))
        return self.names[min(max(0, index), len(self.names) - 1)]

    def paint(self, painter: QPainter, area: QRectF, due: QRect, theme: Theme) -> None:
        cells, colours = area.adjusted(0, 4 + _FLAG, 0, -3), category_colours(self.plan)
        step = cells.width() / len(self.names)
        top, height, width = cells.top(), cells.height(), step - (step > 5)
        filled: dict[str, list[QRectF]] = {}
        flags = {"error": theme.error.name(), "todo": theme.caution.name()}
        first = max(0, int((due.left() - 3 - cells.left()) / step))
        end = min(len(self.names), int((due.right() + 3 - cells.left()) / step) + 1)
        for index in range(first, end):
            name, (category, share) = self.names[index], self.bays[index]
            x = cells.left() + index * step + _HAIR
            cell = QRectF(x, top + height * (1 - share), width, height * share)
            filled.setdefault(colours[category], []).append(cell)
            if name in self.faults:
                filled.setdefault(flags[self.faults[name]], []).append(
                    QRectF(x, top - _FLAG - 1, max(2, width), _FLAG)
                )
            if name in self.chosen:
                filled.setdefault(theme.accent.name(), []).append(
                    QRectF(x, top + height - 3, step, 4)
                )
        painter.fillRect(cells, QColor("white"))
        fill_rects(painter, filled)
        needs = min(80.0, width_of(max(map(str, self.names), key=len), _SIZE) + 6)
        every = next((n for n in (1, 2, 5, 10, 20, 50) if n * step >= needs), 100)
        for index in range(first - first % every, end, every):
            box = QRectF(cells.left() + index * step, top, step * every, height) & cells
            write(painter, box, str(self.names[index]), _SIZE, LIGHT.text, 0.5 * (every == 1))
        painter.setBrush(Qt.BrushStyle.NoBrush)
        painter.setPen(QPen(theme.steel, 1))
        painter.drawRect(cells)
        left, right = (cells.left() + step * place for place in self.span)
        painter.setPen(QPen(theme.accent, 2))
        painter.drawRect(QRectF(left, top - 1, right - left, height + 2))


def _place(frame: Frame, x: float) -> float:
    """In bays from the left end."""
    bay = frame.of_bay(frame.bay_at(x))
    return frame.index_at(x) + min(1.0, max(0.0, bay.along(x) / bay.scene.length))
