"""Paints what stands on a bay's shelves: boxes, captions, badges and the marks of errors."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from PySide6.QtCore import QLineF, QRectF, Qt
from PySide6.QtGui import QBrush, QPainter, QPen

from rackplanner.drawing.products.painting import pictures_for
from rackplanner.drawing.rack.bay_scene import BayFrame, BayScene, Box
from rackplanner.drawing.rack.faces import (
    BADGE_STEP,
    LEAST_PICTURE,
    Finish,
    Hidden,
    badges_across,
    face_of,
    paint_faces,
    picture_places,
)
from rackplanner.drawing.rack.marks import Marks, NoteMark
from rackplanner.drawing.style.colouring import Colouring
from rackplanner.drawing.style.stamps import Stamps
from rackplanner.drawing.style.symbols import Badge
from rackplanner.drawing.style.theme import Theme, colour_named, faded
from rackplanner.model.places.bins import bin_code
from rackplanner.model.plan import Spot

_BADGE_ROOM = 1.4  # the height of a shelf that holds a badge, in sizes of text
_CROWD = 150
_IN_VIEW = Hidden()
_NO_PEN, _NO_BRUSH = QPen(Qt.PenStyle.NoPen), QBrush()


def _is_crowded(scene: BayScene, scale: float, size: int) -> bool:
    """Whether so many placements are so small that their details would be only noise."""
    return len(scene.layout.stocks) > _CROWD and scene.usual_width * scale < size


def _bin_code(box: Box) -> str:
    """The code of a box's first bin, with how many more it fills. An open shelf has none."""
    stock = box.stock
    if not stock.is_in_bins:
        return ""
    first = round(box.left / float(stock.each)) + 1
    if first > stock.shelf.bin_count:
        return ""
    code = bin_code(stock.mount, first)
    return code if box.facings == 1 else f"{code} +{box.facings - 1}"


def line_width(size: int) -> float:
    return size / 12 if size < 10 else 1.0


@dataclass
class PlacementPainter:
    """Paints the boxes on a bay's shelves. Text has the given `size`, and keeps inside `shown`."""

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
        self._edge, self._ink = QPen(self.theme.edge, max(0.8, self.line)), self.theme.text.name()
        self._picture_of = pictures_for(self.painter)
        self._is_far = self.on_screen and _is_crowded(self.frame.scene, self.frame.scale, self.size)

    def paint(self, number: int, space: QRectF, boxes: list[Box]) -> None:
        """Paints the boxes of one shelf, whose clear space is given."""
        painter, frame, marks, floor = self.painter, self.frame, self.marks, space.bottom()
        spot, badges = Spot(number, frame.scene.layout.name), self._badges_on(boxes)
        faults = [frame.rect_of(box) for box, kinds in badges.items() if kinds[0] == "error"]
        if spot in marks.error_shelves:
            faults += self._overhang(number, space.right())
        faults = [rect & self.shown for rect in faults]
        if self._is_far:
            self._blocks(floor, boxes)
            self._hatch(faults)
        elif boxes or faults:
            self._boxes(space, boxes, badges, faults)
        if faults:
            painter.setPen(QPen(self.theme.error, 2 * self.line))
            painter.setBrush(_NO_BRUSH)
            painter.drawRects(faults)
        for along in marks.gone.get(spot, ()):
            x, y = frame.x(along), space.top() + 0.7 * self.size
            self.stamps.put(Badge("removed", self.size), x, y)
        for box, kinds in badges.items():
            self._badges(frame.x(box.left), box.width * frame.scale, floor, space.height(), kinds)

    def _blocks(self, floor: float, boxes: list[Box]) -> None:
        """Paints the boxes as plain blocks. A hairline of background parts the neighbours."""
        origin, scale, colour_of = self.frame.left, self.frame.scale, self.colouring.of
        filled: dict[str, list[QRectF]] = {}
        for box in boxes:
            width, height = box.width * scale, box.height * scale
            rect = QRectF(origin + box.left * scale, floor - height, width - (width > 2.5), height)
            filled.setdefault(colour_of(box.stock), []).append(rect)
        fill_rects(self.painter, filled)

    def _boxes(
        self, space: QRectF, boxes: list[Box], badges: Mapping[Box, list[str]], faults: list[QRectF]
    ) -> None:
        """Paints the boxes in a few calls to Qt, as a shelf may hold a thousand."""
        painter, origin, scale = self.painter, self.frame.left, self.frame.scale
        floor, gap, colour_of = space.bottom(), self.frame.scene.gap * scale, self.colouring.of
        clear = round(space.height(), 6)
        finish = Finish(self.size, self.line, self._ink, gap, clear, self.on_screen)
        shown, shows_gaps = self.shown, finish.shows_gaps
        start, highest, end, lowest = shown.left(), shown.top(), shown.right(), shown.bottom()
        filled: dict[str, list[QRectF]] = {}
        outlines, faces, pictures = [], [], []
        for box in boxes:
            stock, width, height = box.stock, box.width * scale, box.height * scale
            left, top, fill = origin + box.left * scale + gap / 2, floor - height, colour_of(stock)
            outlines.append(whole := QRectF(left, top, width - gap, height))
            right, facings, hidden = left + width - gap, box.facings, _IN_VIEW
            if left < start or right > end or top < highest or floor > lowest:
                sides = start - left, right - end, highest - top, floor - lowest
                hidden = Hidden(*[max(0, side) for side in sides])
            words, middle = (stock.product.name, stock.key.sku), (left + right) / 2
            count = len(badges.get(box, ()))
            high = 1 if stock.is_in_bins else stock.facing.high
            picture, code = None, _bin_code(box) if width >= self.size else ""
            if self._picture_of and min(width - gap, height) >= LEAST_PICTURE * self.size:
                picture = self._picture_of(stock.product)
            face = face_of(
                words,
                width,
                height,
                facings,
                high,
                fill,
                count,
                hidden,
                finish,
                code,
                picture is not None,
            )
            if picture is not None:
                pictures.append((picture, picture_places(face, whole, facings, high, finish)))
            faces.append((face, middle))
            rects = filled.setdefault(fill, [])
            if shows_gaps and face.starts:
                rects += [
                    QRectF(middle + x, top, width / facings - gap, height) for x in face.starts
                ]
            else:
                rects.append(whole)
        fill_rects(painter, filled)
        self._hatch(faults)
        paint_faces(painter, self.stamps, faces, floor, self.line, pictures)
        # A darker line round each placement tells it from a neighbour of the same colour.
        painter.setPen(self._edge)
        painter.setBrush(_NO_BRUSH)
        painter.drawRects(outlines)

    def _overhang(self, number: int, end: float) -> Iterator[QRectF]:
        frame = self.frame
        for box in frame.scene.between(number, frame.along(end), frame.along(self.shown.right())):
            rect = frame.rect_of(box)
            rect.setLeft(max(rect.left(), end + 0.01))
            if rect.width() > 0 and box.stock.key not in self.marks.errors:
                yield rect

    def _badges_on(self, boxes: list[Box]) -> dict[Box, list[str]]:
        if self._is_far and not (self.marks.errors or self.marks.badges):
            return {}
        return {box: kinds for box in boxes if (kinds := self._badge_kinds(box))}

    def _badge_kinds(self, box: Box) -> list[str]:
        """The badges that a box gets.

        From afar, only what breaks a rule shows that it is turned or locked.
        """
        at, key, marks = box.stock.placement, box.stock.key, self.marks
        kinds = ["error"] if key in marks.errors else []
        if box.width * self.frame.scale >= self.size and (kinds or not self._is_far):
            if at.orientation == "side":
                kinds.append("side")
            if at.locked:
                kinds.append("locked")
            if box.stock.product.note:
                kinds.append("note")
        return [*kinds, marks.badges[key]] if key in marks.badges else kinds

    def _badges(
        self, left: float, width: float, floor: float, clear: float, kinds: list[str]
    ) -> None:
        """Paints a box's badges on its bottom edge, which the caption keeps clear of."""
        step = rise = BADGE_STEP * self.size
        across = badges_across(width, self.size)
        if self.on_screen and (rows := (len(kinds) - 1) // across):  # kept below the next beam
            rise = max(0, min(rise, (clear - _BADGE_ROOM * self.size) / rows))
        for index in reversed(range(len(kinds))):
            row, column = divmod(index, across)
            x = left + min(step, width) / 2 + column * step
            mark = NoteMark(self.size) if kinds[index] == "note" else Badge(kinds[index], self.size)
            self.stamps.put(mark, x, floor - row * rise - 0.4 * step)

    def _hatch(self, rects: list[QRectF]) -> None:
        if not rects:
            return
        painter, step, lines = self.painter, 0.7 * self.size, []
        for rect in rects:
            x, y, width, height = rect.x(), rect.y(), rect.width(), rect.height()
            for reach in (n * step for n in range(int((width + height) / step) + 1)):
                down, across = min(reach, height), min(reach, width)
                lines.append(QLineF(x + reach - down, y + down, x + across, y + reach - across))
        painter.save()
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(QPen(faded(self.theme.error, 170), 1.2 * self.line))
        painter.drawLines(lines)
        painter.restore()


def fill_rects(painter: QPainter, by_colour: Mapping[str, Sequence[QRectF]]) -> None:
    painter.setPen(_NO_PEN)
    for colour, rects in by_colour.items():
        painter.setBrush(colour_named(colour))
        painter.drawRects(rects)
