"""Paints a whole rack: one bay by itself, or a row of them."""

from dataclasses import dataclass

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QBrush, QPainter, QPen

from rackplanner.drawing.rack.bay_painter import BayPainter
from rackplanner.drawing.rack.bay_scene import BayFrame
from rackplanner.drawing.rack.header import (
    band_rects,
    header_height,
    paint_bands,
    paint_signs,
    rack_band_rects,
)
from rackplanner.drawing.rack.marks import Marks
from rackplanner.drawing.rack.placement_painter import fill_rects
from rackplanner.drawing.rack.scene import Frame
from rackplanner.drawing.style.colouring import Colouring
from rackplanner.drawing.style.theme import Theme


def bands_of(frame: Frame, area: QRectF, size: int) -> list[tuple[str, QRectF]]:
    if frame.scene.has_bays:
        return rack_band_rects(frame, area, size)
    return band_rects(frame.of_bay(None), area, size)


@dataclass
class RackPainter:
    """Paints the bays that are in view.

    Text has the given `size`. The header stays inside `area`.
    """

    painter: QPainter
    frame: Frame
    area: QRectF
    theme: Theme
    colouring: Colouring
    marks: Marks
    size: int

    def paint(self) -> None:
        painter, frame, size, has_bays = (
            self.painter,
            self.frame,
            self.size,
            self.frame.scene.has_bays,
        )
        if has_bays:
            paint_bands(painter, frame.scene.layout.setting, bands_of(frame, self.area, size), size)
            paint_signs(painter, frame, self.area, size, self.theme)
        bays = [frame.of_bay(name) for name in frame.bays_near(self.area, size)]
        if has_bays and frame.beam < self.size:
            self._from_afar(bays)
            return
        if has_bays:
            self._uprights(bays)
        for bay in bays:
            style = self.theme, self.colouring, self.marks, self.size
            BayPainter(self.painter, bay, self.area, *style, among_bays=has_bays).paint()

    @property
    def _inner(self) -> QRectF:
        return self.area.adjusted(0, header_height(self.size) - 1, 0, 0)

    def _uprights(self, bays: list[BayFrame]) -> None:
        thick, inner = self.frame.scene.upright * self.frame.scale, self._inner
        for rect in (bay.rect for bay in bays):
            for x in rect.left() - thick, rect.right():
                post = QRectF(x, rect.top(), thick, rect.height())
                self.painter.fillRect(post & inner, self.theme.steel)

    def _from_afar(self, bays: list[BayFrame]) -> None:
        """Paints blocks of colour, and a red frame round whatever breaks a rule."""
        painter, theme, scale, marks = self.painter, self.theme, self.frame.scale, self.marks
        filled: dict[str, list[QRectF]] = {theme.bay.name(): [bay.rect for bay in bays]}
        beams, faults, colour_of = [], [], self.colouring.of
        for bay in bays:
            for number, lineup in bay.scene.lineups.items():
                floor, left = bay.surface(number), bay.left
                beams.append(QRectF(left, floor, bay.scene.length * scale, bay.beam))
                for box in lineup:
                    width, height = box.width * scale, box.height * scale
                    rect = QRectF(
                        left + box.left * scale, floor - height, width - (width > 3), height
                    )
                    filled.setdefault(colour_of(box.stock), []).append(rect)
                    if marks.errors and box.stock.key in marks.errors:
                        faults.append(rect)
                if marks.error_shelves and (number, bay.scene.layout.name) in marks.error_shelves:
                    faults.append(bay.space(number))
        painter.save()
        painter.setClipRect(self._inner)
        fill_rects(painter, filled)
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(QBrush(theme.faint, Qt.BrushStyle.BDiagPattern))
        painter.drawRects([rect for bay in bays for _, rect in bay.overstock_rects()])
        fill_rects(painter, {theme.steel.name(): beams})
        self._uprights(bays)
        painter.setPen(QPen(theme.error, self.size / 6))
        painter.setBrush(Qt.BrushStyle.NoBrush)
        painter.drawRects(faults)
        painter.restore()
