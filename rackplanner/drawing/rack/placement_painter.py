"""Paints what stands on a bay's shelves: boxes, captions, badges and the marks of errors."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass

from PySide6.QtCore import QLineF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from rackplanner.drawing.rack.bay_scene import BayFrame, BayScene, Box
from rackplanner.drawing.rack.marks import Marks
from rackplanner.drawing.style.captions import plate_of
from rackplanner.drawing.style.colouring import Colouring
from rackplanner.drawing.style.stamps import Stamps
from rackplanner.drawing.style.symbols import Badge
from rackplanner.drawing.style.theme import Theme, faded
from rackplanner.model.plan import Spot

SPILL = 2  # pixels by which outlines and badges cover the beam
REACH = 0.8  # how far a badge may stick out of its box, in sizes of text
BADGE_ROOM = 1.4  # the height of a shelf that holds a badge, in sizes of text
SEAM = QColor("#7f8a98")  # between facings; it shows on pale and on dark fills
_CROWD = 150
_HAIR = 1e-6  # so that a box that has moved does not measure a pixel less


def is_far(scene: BayScene, scale: float, size: int) -> bool:
    """Whether so many placements are so small that their details would be only noise."""
    count = scene.layout.count
    return count > _CROWD and 2 * scene.count_narrower(size / scale) > count


def line_width(size: int) -> float:
    return size / 12 if size < 10 else 1.0


@dataclass
class PlacementPainter:
    """`size` is that of its text, which keeps inside `shown`."""

    painter: QPainter
    frame: BayFrame
    shown: QRectF
    theme: Theme
    colouring: Colouring
    marks: Marks
    size: int
    on_screen: bool

    def __post_init__(self) -> None:
        self.stamps, self.line = Stamps(self.painter), line_width(self.size)
        self._is_far = self.on_screen and is_far(self.frame.scene, self.frame.scale, self.size)

    def paint(self, number: int, space: QRectF, boxes: list[Box]) -> None:
        """Of one shelf, whose clear space is given."""
        frame, marks, size, wide = self.frame, self.marks, self.size, []
        if self._is_far:
            self._blocks(space.bottom(), boxes)
        elif boxes:
            self._boxes(space.bottom(), boxes)
            wide = [box for box in boxes if box.width * frame.scale >= size]
        spot = Spot(number, frame.scene.layout.name)
        for along in marks.gone.get(spot, ()):
            self.stamps.put(Badge("removed", size), frame.x(along), space.top() + 0.7 * size)
        marked = [box for box in boxes if box.stock.key in marks.errors] if marks.errors else []
        for box in marked:
            self._hatch(frame.rect_of(box) & self.shown)
        if spot in marks.error_shelves:
            self._overhang(number, space.right())
        shown = boxes if marks.badges else dict.fromkeys(wide + marked)
        badges = {box: kinds for box in shown if (kinds := self._badge_kinds(box))}
        self._captions(space, wide, badges)
        for box, kinds in badges.items():
            self._badges(frame.x(box.left), box.width * frame.scale, space, kinds)

    def _blocks(self, floor: float, boxes: list[Box]) -> None:
        """A hairline of background parts the neighbours."""
        origin, scale, colour_of = self.frame.left, self.frame.scale, self.colouring.of
        filled: dict[str, list[QRectF]] = {}
        for box in boxes:
            width, height = box.width * scale, box.height * scale
            rect = QRectF(origin + box.left * scale, floor - height, width - (width > 2.5), height)
            filled.setdefault(colour_of(box.stock), []).append(rect)
        fill_rects(self.painter, filled)

    def _boxes(self, floor: float, boxes: list[Box]) -> None:
        """In a few batches, as a shelf may hold a thousand."""
        painter, origin, scale = self.painter, self.frame.left, self.frame.scale
        start, end, gap = self.shown.left(), self.shown.right(), self.frame.scene.gap * scale
        least = (6 if self.on_screen else 4) * self.line  # the smallest facing worth drawing
        filled: dict[str, list[QRectF]] = {}
        lines: list[QLineF] = []
        outlines, colour_of = [], self.colouring.of
        for box in boxes:
            stock, left = box.stock, origin + box.left * scale + gap / 2
            width, height = box.width * scale, box.height * scale
            rects, facings = filled.setdefault(colour_of(stock), []), stock.placement.facings
            outlines.append(whole := QRectF(left, top := floor - height, width - gap, height))
            if (pitch := width / facings) < least:
                rects.append(whole)
                continue
            first = int((start - left) / pitch) - 1 if left + pitch < start else 0
            last = int((end - left) / pitch) + 1 if left + width > end else facings
            starts = [left + n * pitch for n in range(first, last)]
            lines += [QLineF(x, top, x, floor) for x in starts[1:]]
            if gap:
                rects += [QRectF(x, top, pitch - gap, height) for x in starts]
            else:
                rects.append(whole)
            if starts and stock.high > 1 and height / stock.high >= least / 2:
                levels = [floor - n * height / stock.high for n in range(1, stock.high)]
                runs, run = (starts, pitch - gap) if gap else (starts[:1], pitch * len(starts))
                lines += [QLineF(x, y, x + run, y) for x in runs for y in levels]
        fill_rects(painter, filled)
        painter.setPen(QPen(SEAM, self.line))
        painter.drawLines(lines)
        # A darker line round each placement tells it from a neighbour of the same colour.
        painter.setPen(QPen(self.theme.edge, max(0.8, self.line)))
        painter.setBrush(Qt.BrushStyle.NoBrush)
        painter.drawRects(outlines)

    def _overhang(self, number: int, end: float) -> None:
        frame = self.frame
        for box in frame.scene.between(number, frame.along(end), frame.along(self.shown.right())):
            rect = frame.rect_of(box)
            rect.setLeft(max(rect.left(), end + 0.01))
            if rect.width() > 0 and box.stock.key not in self.marks.errors:
                self._hatch(rect & self.shown)

    def _captions(self, space: QRectF, boxes: list[Box], badged: Collection[Box]) -> None:
        """Each in the middle of what is in view of its box, and clear of its badges."""
        frame, size, scale, shown = self.frame, self.size, self.frame.scale, self.shown
        gap, small, ink = frame.scene.gap * scale / 2, size - (size > 10), self.theme.text.name()
        start, end, highest, ceiling = shown.left(), shown.right(), shown.top(), space.top()
        floor, origin, colour_of = space.bottom(), frame.left, self.colouring.of
        lowest = min(floor, shown.bottom())
        for box in boxes:
            x, bottom, product = origin + box.left * scale, lowest, box.stock.product
            left, right = max(x + gap, start), min(x + box.width * scale - gap, end)
            top, fill = max(floor - box.height * scale, highest), colour_of(box.stock)
            if box in badged and bottom - top > min(3 * size, right - left):
                bottom -= 1.1 * size
            elif box in badged:
                left += 1.1 * size
            if right <= left or bottom <= top:
                continue
            room = int(right - left + _HAIR), int(bottom - top + _HAIR), int(top - ceiling + _HAIR)
            if found := plate_of(product.name, product.sku, *room, small, fill, ink):
                plate, rise = found
                y = (top + bottom) / 2 if rise is None else top - rise
                self.stamps.put(plate, (left + right) / 2, y)

    def _badge_kinds(self, box: Box) -> list[str]:
        at, key, marks = box.stock.placement, box.stock.key, self.marks
        kinds = ["error"] * (key in marks.errors)
        if box.width * self.frame.scale >= self.size:
            kinds += ["side"] * (at.orientation == "side") + ["locked"] * at.locked
        return [*kinds, marks.badges[key]] if key in marks.badges else kinds

    def _badges(self, left: float, width: float, space: QRectF, kinds: list[str]) -> None:
        """On the bottom edge, where they cover least of the caption."""
        step = rise = 1.25 * self.size
        across, floor = max(1, int(width / step)), space.bottom()
        if self.on_screen and (rows := (len(kinds) - 1) // across):  # kept below the next beam
            rise = max(0, min(rise, (space.height() - BADGE_ROOM * self.size) / rows))
        for index, kind in reversed(list(enumerate(kinds))):
            row, column = divmod(index, across)
            x = left + min(step, width) / 2 + column * step
            self.stamps.put(Badge(kind, self.size), x, floor - row * rise - 0.4 * step)

    def _hatch(self, rect: QRectF) -> None:
        painter, height = self.painter, rect.height()
        painter.save()
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        pen = QPen(faded(self.theme.error, 170), 1.2 * self.line)
        pen.setCapStyle(Qt.PenCapStyle.RoundCap)  # with others, Qt's pixels depend on the clip
        painter.setPen(pen)
        lines = []
        for n in range(int((rect.width() + height) / (0.7 * self.size)) + 1):
            reach = n * 0.7 * self.size
            down, across = min(reach, height), min(reach, rect.width())
            lines.append(
                QLineF(reach - down, down, across, reach - across).translated(rect.topLeft())
            )
        painter.drawLines(lines)
        painter.setPen(QPen(self.theme.error, 2 * self.line))
        painter.setBrush(Qt.BrushStyle.NoBrush)
        painter.drawRect(rect)
        painter.restore()


def fill_rects(painter: QPainter, by_colour: Mapping[str, Sequence[QRectF]]) -> None:
    painter.setPen(Qt.PenStyle.NoPen)
    for colour, rects in by_colour.items():
        painter.setBrush(QColor(colour))
        painter.drawRects(rects)
