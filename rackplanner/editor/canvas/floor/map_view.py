"""Shows a floor from above, with its legend. The wheel zooms, and a drag pans."""

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QMouseEvent, QPainter, QPaintEvent, QWheelEvent
from PySide6.QtWidgets import QWidget

from rackplanner.drawing.floor.bay_colours import BayColours, plain_colours
from rackplanner.drawing.floor.floor_map import FloorMap
from rackplanner.drawing.style.symbols import Legend
from rackplanner.editor.widgets.look import theme
from rackplanner.language import _
from rackplanner.model.layout import Layout

TEXT_SIZE = 12
_MOST_ZOOM = 200


class MapView(QWidget):
    def __init__(self) -> None:
        super().__init__(minimumWidth=150, minimumHeight=110)
        self.shown: Layout | None = None
        self.colours = BayColours("", [], [])
        self.shows_order = True
        self._zoom, self._shift = 1.0, QPointF()
        self._grip: QPointF | None = None
        self.setAccessibleName(_("The floor from above"))

    def show_floor(self, layout: Layout | None, colours: BayColours | None = None) -> None:
        self.shown = layout
        if layout:
            self.colours = colours or plain_colours(layout)
        self.update()

    @property
    def _legend(self) -> Legend:
        return Legend(self.colours.legend, self.width() - 8, TEXT_SIZE - 1, most_rows=4)

    @property
    def map(self) -> FloorMap:
        assert self.shown
        area = QRectF(self.rect()).adjusted(2, 2, -2, -self._legend.height)
        return FloorMap(self.shown.rack, area, TEXT_SIZE, self._zoom, self._shift)

    def paintEvent(self, event: QPaintEvent) -> None:
        if self.shown is None:
            return
        floor_map, look = self.map, theme()
        with QPainter(self) as painter:
            self._legend.paint(painter, QPointF(4, floor_map.area.bottom()), look)
            painter.setClipRect(floor_map.area)
            floor_map.paint(painter, look, self.colours)
            if self.shows_order:
                floor_map.paint_order(painter, look)
            self.paint_over(painter, floor_map)
            floor_map.paint_names(painter, look)

    def paint_over(self, painter: QPainter, floor_map: FloorMap) -> None:
        """A hook, to draw on top of the floor."""

    def pan(self, shift: QPointF) -> None:
        self._shift = self.map.shift + shift
        self.update()

    def show_all(self) -> None:
        self._zoom = 1.0
        self.update()

    def wheelEvent(self, event: QWheelEvent) -> None:
        if self.shown:
            under = self.map.to_floor.map(event.position())
            self._zoom = min(
                max(1.0, self._zoom * 1.25 ** (event.angleDelta().y() / 120)), _MOST_ZOOM
            )
            self.pan(event.position() - self.map.to_map.map(under))

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._grip = event.position()

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._grip is not None and self.shown and event.buttons():
            self.pan(event.position() - self._grip)
            self._grip = event.position()
