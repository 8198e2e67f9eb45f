"""An aisle side in a strip: each bay's colour and fill, its problems, and the part in view."""

from collections.abc import Collection
from itertools import groupby

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from rackplanner.drawing.floor.zone_shapes import zone_colours
from rackplanner.drawing.rack.placement_painter import fill_rects
from rackplanner.drawing.rack.scene import Frame, Scene
from rackplanner.drawing.style.colouring import category_colours, widest_category
from rackplanner.drawing.style.text import width_of, write
from rackplanner.drawing.style.theme import LIGHT, Theme
from rackplanner.model.bay_layout import BayLayout
from rackplanner.model.places.floor import Floor
from rackplanner.rules.violation import Report, worst_by_bay

_SIZE = 11
_FLAG = 5


def _look_of(bay: BayLayout) -> tuple[str | None, float]:
    """A bay's widest category, and how full the bay is."""
    return widest_category(bay), min(1.0, float(bay.filled / (bay.length or 1)))


def _bays_at_homes(floor: Floor) -> set[str | None]:
    """Of each zone, the bay that is nearest to its home."""
    return {min(tour.stops, key=floor.distance) for tour in floor.tours.values()}


class Strip:
    def __init__(self, scene: Scene, report: Report) -> None:
        self.plan, self.names = scene.layout.plan, scene.names
        self.bays = [bay.layout.once(_look_of) for bay in scene.bays.values()]
        self.faults = worst_by_bay(report)
        # A floor has its map for this.
        shows_zones = self.plan.zones and not self.plan.aisles
        self.zones = [scene.layout.floor.zone_of[name] for name in self.names if shows_zones]
        self.homes = _bays_at_homes(scene.layout.floor) if shows_zones else set()

    def bay_at(self, area: QRectF, x: float) -> str | None:
        index = int((x - area.left()) / area.width() * len(self.names))
        return self.names[min(max(0, index), len(self.names) - 1)]

    def paint(
        self,
        painter: QPainter,
        area: QRectF,
        span: tuple[float, float],
        chosen: Collection[str],
        theme: Theme,
    ) -> None:
        """Paints the strip. `span` is outlined, and the `chosen` bays are underlined."""
        cells, colours = area.adjusted(0, 4 + _FLAG, 0, -3), category_colours(self.plan)
        step = cells.width() / len(self.names)
        top, height, width = cells.top(), cells.height(), step - 1 if step > 5 else step
        filled: dict[str, list[QRectF]] = {}
        of_zone = zone_colours(self.plan.zones)
        flags = {"error": theme.error.name(), "todo": theme.caution.name()}
        for index, (name, (category, share)) in enumerate(zip(self.names, self.bays, strict=True)):
            x = cells.left() + index * step
            cell = QRectF(x, top + height * (1 - share), width, height * share)
            if self.zones:
                cell = QRectF(x, top, width, height)
            colour = of_zone[self.zones[index]] if self.zones else colours[category]
            filled.setdefault(colour, []).append(cell)
            if name in self.faults:
                filled.setdefault(flags[self.faults[name]], []).append(
                    QRectF(x, top - _FLAG - 1, max(2, width), _FLAG)
                )
            if name in chosen:
                filled.setdefault(theme.accent.name(), []).append(
                    QRectF(x, top + height - 3, step, 4)
                )
        painter.fillRect(cells, QColor("white"))
        fill_rects(painter, filled)
        signs = self._paint_zones(painter, cells)
        needs = min(80.0, width_of(max(map(str, self.names), key=len), _SIZE) + 6)
        every = next((n for n in (1, 2, 5, 10, 20, 50) if n * step >= needs), 100)
        align = 0.5 if every == 1 else 0
        for index in range(0, len(self.names), every):
            box = QRectF(cells.left() + index * step, top, step * every, height) & cells
            if not any(box.intersects(sign) for sign in signs):
                write(painter, box, str(self.names[index]), _SIZE, LIGHT.text, align)
        painter.setBrush(Qt.BrushStyle.NoBrush)
        painter.setPen(QPen(theme.steel, 1))
        painter.drawRect(cells)
        left, right = (cells.left() + step * place for place in span)
        painter.setPen(QPen(theme.accent, 2))
        painter.drawRect(QRectF(left, top - 1, right - left, height + 2))

    def _paint_zones(self, painter: QPainter, cells: QRectF) -> list[QRectF]:
        """Paints each zone's border, name and home, and says where the names are."""
        step, left = cells.width() / len(self.names), cells.left()
        signs: list[QRectF] = []
        for zone, bays in groupby(map(str, self.zones)):
            width = step * len(list(bays))
            if signs:
                painter.fillRect(QRectF(left - 2, cells.top(), 3, cells.height()), LIGHT.text)
            needs = min(width - 6, width_of(zone, _SIZE, True))
            signs.append(QRectF(left + 4, cells.top(), needs, cells.height()))
            write(painter, signs[-1], zone, _SIZE, LIGHT.text, bold=True)
            left += width
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(LIGHT.text)
        for index in (index for index, name in enumerate(self.names) if name in self.homes):
            painter.drawEllipse(QPointF(cells.left() + (index + 0.5) * step, cells.bottom()), 3, 3)
        return signs


def span_in_view(frame: Frame, area: QRectF) -> tuple[float, float]:
    """Where the view starts and ends, counted in bays from the rack's left end."""

    def place(x: float) -> float:
        bay = frame.of_bay(frame.bay_at(x))
        return frame.index_at(x) + min(1.0, max(0.0, bay.along(x) / bay.scene.length))

    return place(area.left()), place(area.right())
