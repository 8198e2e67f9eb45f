"""Paints the floor from above, with its front at the bottom."""

from collections.abc import Iterable, Sequence
from decimal import Decimal
from itertools import groupby, pairwise

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QBrush, QColor, QPainter, QPen, QPolygonF, QTransform

from rackplanner.drawing.floor.bay_colours import BayColours
from rackplanner.drawing.floor.zone_shapes import borders_of, zone_colours
from rackplanner.drawing.style.text import width_of, write
from rackplanner.drawing.style.theme import Theme, colour_named, faded, ink_on
from rackplanner.language import pgettext
from rackplanner.model.places.floor import Point
from rackplanner.model.places.footprints import Footprints
from rackplanner.model.places.rack import Rack

_MOST_STRETCH = 2.5  # a map is there to be read and clicked, so it need not be true to scale
_MARGIN_MM, _AISLE = 700, 0.42


class Ground:
    """A floor's shapes, in the plan's unit. Get it from `rack.once`."""

    def __init__(self, rack: Rack) -> None:
        floor, self.prints = rack.floor, rack.once(Footprints)
        self.bays: dict[str | None, QRectF] = {}
        for name, (left, front, right, back) in self.prints.of.items():
            line = float(floor.stops[name].across)
            # In a wide aisle, bays are drawn deeper than they are, so that their colours show.
            left, right = (
                (min(left, line + (right - line) * _AISLE), right)
                if left > line
                else (left, max(right, line - (line - left) * _AISLE))
            )
            self.bays[name] = QRectF(left, front, right - left, back - front)
        xs = [x for own in self.prints.of.values() for x in (own.left, own.right)]
        homes = [tour.home for tour in floor.tours.values()]
        xs += [*self.prints.half_widths, *(float(point.across) for point in (floor.start, *homes))]
        back = max([float(floor.crossings[-1]), *(own.back for own in self.prints.of.values())])
        back = max(back, *(float(home.along) for home in homes))
        margin = _MARGIN_MM * self.prints.millimetre
        self.bounds = QRectF(min(xs), 0, max(xs) - min(xs), back)
        self.bounds.adjust(-margin, -margin, margin, margin)
        self.tours = [polygon_of(floor.way(list(tour.stops))) for tour in floor.tours.values()]
        self.borders = list(borders_of(floor, self.bays)) if rack.zones else []
        self.zone_colours = zone_colours(rack.zones)
        self.sides = [self.around(names) for names in floor.sides.values()]
        self.arrows = list(self._arrows(rack))

    def around(self, names: Iterable[str | None]) -> QRectF:
        whole = QRectF()
        for name in names:
            whole |= self.bays[name]
        return whole

    def _arrows(self, rack: Rack) -> Iterable[QLineF]:
        """An arrow for each stretch of an aisle that is walked in one direction."""
        floor = rack.floor
        stretches = groupby(floor.stops, lambda bay: (floor.stops[bay].across, floor.zone_of[bay]))
        for (across, _zone), names in stretches:
            steps = [(a, b) for a, b in pairwise(names) if floor.stops[a] != floor.stops[b]]
            runs = groupby(steps, lambda step: floor.stops[step[1]] > floor.stops[step[0]])
            for _direction, run in runs:
                run_of = [name for step in run for name in step]
                sides = {floor.side_of[name].side for name in run_of[1:-1] or run_of}
                aside = ("right" in sides) - ("left" in sides)
                x = float(across) + aside * self.prints.half_widths[float(across)] / 4
                first, last = (float(floor.stops[run_of[n]].along) for n in (0, -1))
                yield QLineF(x, first, x, last)


def polygon_of(way: Iterable[Point]) -> QPolygonF:
    return QPolygonF([QPointF(float(point.across), float(point.along)) for point in way])


def _pen(colour: QColor, width: float, style: Qt.PenStyle = Qt.PenStyle.SolidLine) -> QPen:
    return QPen(colour, width, style, Qt.PenCapStyle.RoundCap, Qt.PenJoinStyle.RoundJoin)


class FloorMap:
    """A map that fits `area`, with aisles' names above and the start below, at text `size`."""

    def __init__(
        self, rack: Rack, area: QRectF, size: int, zoom: float = 1, shift: QPointF | None = None
    ) -> None:
        self.floor, self.ground, self.size, self.area = rack.floor, rack.once(Ground), size, area
        room, bounds = area.adjusted(1, 1.5 * size, -1, -1.6 * size), self.ground.bounds
        wide, high = max(1, room.width()) / bounds.width(), max(1, room.height()) / bounds.height()
        wide, high = min(wide, high * _MOST_STRETCH), min(high, wide * _MOST_STRETCH)
        # Zooming leaves a direction alone until that is as crowded as the other.
        least = min(wide, high) * zoom
        wide, high = max(wide, least), max(high, least)
        spare_x = max(0.0, bounds.width() * wide - room.width()) / 2
        spare_y = max(0.0, bounds.height() * high - room.height()) / 2
        wish = shift or QPointF()
        self.shift = QPointF(
            min(max(wish.x(), -spare_x), spare_x), min(max(wish.y(), -spare_y), spare_y)
        )
        centre, middle = room.center() + self.shift, bounds.center()
        self.to_map = QTransform(
            wide, 0, 0, -high, centre.x() - middle.x() * wide, centre.y() + middle.y() * high
        )
        self.to_floor, self.whole = self.to_map.inverted()[0], self.to_map.mapRect(bounds)

    def point(self, across: Decimal | float, along: Decimal | float) -> QPointF:
        return self.to_map.map(QPointF(float(across), float(along)))

    def rect_of(self, bay: str | None) -> QRectF:
        return self.to_map.mapRect(self.ground.bays[bay])

    def bay_at(self, point: QPointF, slack: float = 0) -> str | None:
        """The bay nearest to the point, if it is within `slack` of it."""
        near = self.to_floor.mapRect(
            QRectF(point, point).adjusted(-slack - 0.1, -0.1, slack + 0.1, 0.1)
        )
        hits = [name for name, rect in self.ground.bays.items() if rect.intersects(near)]
        return min(hits, key=lambda n: abs(self.rect_of(n).center().x() - point.x()), default=None)

    def signs(self) -> dict[str, QRectF]:
        """Where each aisle's name hangs. Those that there is no room for are left out."""
        top, end = max(self.area.top(), self.whole.top() - 1.5 * self.size), -1e9
        signs = {}
        for name, across in sorted(self.floor.across.items(), key=lambda aisle: aisle[1]):
            width = min(width_of(name, self.size, True), 6 * self.size) + self.size / 3
            box = QRectF(self.point(across, 0).x() - width / 2, top, width, 1.4 * self.size)
            if box.left() >= end:
                signs[name], end = box, box.right()
        return signs

    def homes(self) -> dict[str, QPointF]:
        tours = self.floor.tours.items()
        return {zone: self.point(*tour.home) for zone, tour in tours if zone is not None}

    def home_signs(self) -> dict[str, QRectF]:
        """Where each zone's name hangs, by its home, or else on its middle bay, or nowhere."""
        signs: dict[str, QRectF] = {}
        for zone, home in self.homes().items():
            width = min(width_of(zone, self.size, True), 8 * self.size) + self.size / 2
            left = home.x() - width / 2
            if self.area.contains(home):
                left = max(self.area.left(), min(left, self.area.right() - width))
            at_home = QRectF(left, home.y() + 0.5 * self.size, width, 1.3 * self.size)
            bays = list(self.floor.tours[zone].stops)
            middle = self.rect_of(bays[len(bays) // 2]).center()
            for box in at_home, at_home.translated(middle - at_home.center()):
                if not any(box.intersects(other) for other in signs.values()):
                    signs[zone] = box
                    break
        return signs

    def paint(self, painter: QPainter, theme: Theme, colours: BayColours) -> None:
        self.paint_ground(painter, theme)
        by_colour: dict[str, list[QRectF]] = {}
        for rect, colour in zip(self.ground.bays.values(), colours.each, strict=True):
            by_colour.setdefault(colour, []).append(rect)
        some = self.rect_of(next(iter(self.ground.bays)))
        has_edges = min(some.width(), some.height()) > self.size / 4
        painter.setPen(QPen(theme.steel, self.size / 24) if has_edges else Qt.PenStyle.NoPen)
        for colour, rects in by_colour.items():
            painter.setBrush(colour_named(colour))
            painter.drawRects([self.to_map.mapRect(rect) for rect in rects])
        painter.setPen(QPen(theme.text, self.size / 5))
        for border in self.ground.borders:
            painter.drawLine(self.to_map.map(border.line))
        painter.setPen(QPen(theme.error, self.size / 8))
        painter.setBrush(QBrush(theme.error, Qt.BrushStyle.BDiagPattern))
        painter.drawRects([self.rect_of(name) for name in self.ground.prints.overlapping])

    def paint_ground(self, painter: QPainter, theme: Theme) -> None:
        painter.setPen(QPen(theme.beam, self.size / 12))
        painter.setBrush(theme.bay)
        painter.drawRect(self.whole)
        painter.setPen(QPen(theme.faint, self.size / 16, Qt.PenStyle.DashLine))
        for y in (self.point(0, along).y() for along in self.floor.crossings):
            painter.drawLine(QLineF(self.whole.left(), y, self.whole.right(), y))

    def paint_faces(self, painter: QPainter, colour: QColor) -> None:
        """Paints each side of an aisle as one block, for a map that is small."""
        for side in self.ground.sides:
            painter.fillRect(self.to_map.mapRect(side), colour)

    def paint_names(self, painter: QPainter, theme: Theme, are_aisles_named: bool = True) -> None:
        for name, box in self.signs().items() if are_aisles_named else ():
            write(painter, box, name, self.size, theme.text, 0.5, True)
        if self.ground.zone_colours:
            self._paint_homes(painter, theme, are_aisles_named)
        else:
            self._paint_start(painter, theme)

    def _paint_homes(self, painter: QPainter, theme: Theme, are_named: bool) -> None:
        size, colours = self.size, self.ground.zone_colours
        painter.save()
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(QPen(theme.text, size / 8))
        for zone, home in self.homes().items():
            painter.setBrush(colour_named(colours[zone]))
            painter.drawEllipse(home, 0.4 * size, 0.4 * size)
        for zone, box in self.home_signs().items() if are_named else ():
            fill = colour_named(colours[zone])
            painter.setPen(QPen(theme.text, size / 16))
            painter.setBrush(fill)
            painter.drawRoundedRect(box, size / 4, size / 4)
            write(painter, box, zone, size, ink_on(fill), 0.5, True)
        painter.restore()

    def _paint_start(self, painter: QPainter, theme: Theme) -> None:
        size, tip = self.size, self.point(*self.floor.start)
        painter.save()
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(theme.good)
        corners = QPointF(), QPointF(-0.5 * size, 0.9 * size), QPointF(0.5 * size, 0.9 * size)
        painter.drawPolygon(QPolygonF([tip + corner for corner in corners]))
        painter.restore()
        word = pgettext("where trips begin, on a map", "Start")
        width = width_of(word, size, True)
        box = QRectF(tip.x() + 0.7 * size, tip.y() + 0.3 * size, width, 1.2 * size)
        if box.right() > self.area.right():
            box.moveRight(tip.x() - 0.7 * size)
        write(painter, box, word, size, theme.good, bold=True)

    def paint_order(self, painter: QPainter, theme: Theme) -> None:
        """Paints the walk past every bay, with an arrow along each aisle."""
        if self.whole.width() < 0.5 * self.size * len(self.floor.across):
            return
        for tour in self.ground.tours:
            self.paint_way(painter, tour, faded(theme.accent, 90), self.size / 12)
        painter.save()
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(_pen(theme.accent, self.size / 9))
        for arrow in map(self.to_map.map, self.ground.arrows):
            tip, wing = arrow.pointAt(0.6), self.size / 4
            back = wing * (1.4 if arrow.dy() < 0 else -1.4)
            painter.drawLine(arrow)
            painter.drawPolyline([tip + QPointF(-wing, back), tip, tip + QPointF(wing, back)])
        painter.restore()

    def paint_way(self, painter: QPainter, way: QPolygonF, colour: QColor, width: float) -> None:
        painter.save()
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(_pen(colour, width))
        painter.drawPolyline(self.to_map.map(way))
        painter.restore()

    def outline(
        self, painter: QPainter, bays: Sequence[str | None], colour: QColor, width: float
    ) -> None:
        painter.setPen(QPen(colour, width))
        painter.setBrush(Qt.BrushStyle.NoBrush)
        painter.drawRects([self.rect_of(name) for name in bays])
