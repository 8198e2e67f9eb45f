"""Paints one bay, the same way on the screen, on paper and in a picture."""

import math
from dataclasses import dataclass

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen, QRegion

from rackplanner.drawing.rack.bay_scene import BayFrame, BayScene, Box
from rackplanner.drawing.rack.header import band_rects, gutter_width, header_height, paint_bands
from rackplanner.drawing.rack.marks import Marks
from rackplanner.drawing.style.captions import paint_caption
from rackplanner.drawing.style.colouring import Colouring
from rackplanner.drawing.style.symbols import paint_badge
from rackplanner.drawing.style.text import width_of, write
from rackplanner.drawing.style.theme import Theme, faded
from rackplanner.model.bay_layout import BayLayout
from rackplanner.model.plan import Spot
from rackplanner.model.wording import amount, rounded

SPILL = 2  # pixels by which outlines and badges cover the beam
REACH = 0.8  # how far a badge may stick out of its box, in sizes of text
_CROWD = 150
SEAM = QColor("#7f8a98")  # between facings; it shows on pale and on dark fills


def shelf_tags(layout: BayLayout, number: int) -> str:
    tags = layout.shelves[number].tags
    return ", ".join(f"reserved: {tag}" if tag in layout.reserved else tag for tag in tags)


def shelf_use(layout: BayLayout, number: int) -> str:
    plan, shelf, free = layout.plan, layout.shelves[number], layout.free(number)
    words = f"{amount(-free, plan.unit)} over" if free < 0 else f"{amount(free, plan.unit)} free"
    if shelf.max_load is not None:
        words += f" · {rounded(layout.load[number])} of {amount(shelf.max_load, plan.weight_unit)}"
    elif layout.load[number]:
        words += f" · {rounded(layout.load[number])} {plan.weight_unit}"
    return words


def is_far(scene: BayScene, scale: float, size: int) -> bool:
    """Whether so many placements are so small that their details would be only noise."""
    return len(scene.layout.stocks) > _CROWD and scene.usual_width * scale < size


@dataclass
class BayPainter:
    """`size` is that of its text. The header and shelf numbers stay inside `area`."""

    painter: QPainter
    frame: BayFrame
    area: QRectF
    theme: Theme
    colouring: Colouring
    marks: Marks
    size: int
    on_screen: bool = True  # paper keeps its beams for numbers, and always has full detail
    in_row: bool = False  # beside other bays, it has no header and its numbers are on its beams

    def paint(self, due: QRegion | None = None) -> None:
        """With `due`, it leaves out what lies wholly outside that."""
        self.due = due
        frame, area, painter = self.frame, self.area, self.painter
        self.line = self.size / 12 if self.size < 10 else 1.0
        gutter = 0 if self.in_row else gutter_width(self.size)
        self.inner = area.adjusted(gutter, header_height(self.size), 0, 0)
        # Words keep to the part that is in view, unless the whole bay soon will be.
        is_narrow = self.in_row and frame.rect.width() < area.width()
        self.shown = self.inner.adjusted(-1e4, 0, 1e4, 0) if is_narrow else self.inner
        self.start, self.end = frame.along(self.shown.left()), frame.along(self.shown.right())
        self.ticks = [] if self.in_row else self._ticks()
        self.faulty = {n for n, bay in self.marks.error_shelves if bay == frame.scene.layout.name}
        self.is_far = self.on_screen and is_far(frame.scene, frame.scale, self.size)
        spaces = {number: frame.space(number) for number in frame.shelves}
        shelves = [
            number
            for number, space in spaces.items()
            if space.top() < area.bottom() and space.bottom() + frame.beam > area.top()
        ]
        painter.save()
        painter.setClipRect(self.inner.adjusted(-0.5 * self.size * bool(gutter), -1, 0, 0))
        for number in shelves:
            if self._due_in(spaces[number].adjusted(0, 0, 0, frame.beam)):
                self._shelf(number)
        if not self.in_row:
            self._uprights()
        for number in shelves:
            self._placements(number, spaces[number])
        painter.restore()
        if self.in_row:
            return
        top = max(frame.top, self.inner.top())
        if self._due_in(
            QRectF(area.left(), top - 1.6 * self.size + 1, area.width(), 1.6 * self.size)
        ):
            self._ruler()
        if self._due_in(QRectF(area.left(), 0, area.width(), top)):
            bands = band_rects(frame, area, self.size).items()
            paint_bands(painter, frame.scene.layout.plan, bands, self.size)
        if self._due_in(
            QRectF(area.left(), area.top(), max(gutter, frame.left - area.left()), area.height())
        ):
            for number in shelves:
                self._shelf_number(number)

    def _due_in(self, rect: QRectF) -> QRectF | None:
        if self.due is None:
            return rect
        part = self.due.intersected(rect.toAlignedRect()).boundingRect()
        return None if part.isEmpty() else QRectF(part)

    def _ticks(self) -> list[float]:
        least = 4.5 * self.size / self.frame.scale
        power = 10.0 ** math.floor(math.log10(least))
        step = next(power * n for n in (1, 2, 5, 10) if power * n >= least)
        first = max(0.0, self.start - 2 / self.frame.scale)
        last = min(self.frame.scene.length, self.end)
        return [
            n * step for n in range(math.ceil(first / step - 1e-6), int(last / step + 1e-6) + 1)
        ]

    def _shelf(self, number: int) -> None:
        painter, frame, theme = self.painter, self.frame, self.theme
        bay, beam = frame.space(number) & self.area, frame.beam_of(number)
        painter.fillRect(bay, theme.bay)
        top, height, right = bay.top(), bay.height(), bay.right()
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(theme.grid)
        painter.drawRects(
            [QRectF(x, top, self.line, height) for x in map(frame.x, self.ticks) if x < right]
        )
        beam.setLeft(max(beam.left(), self.shown.left() - self.size))
        beam.setRight(max(beam.left(), min(beam.right(), self.shown.right())))
        painter.fillRect(beam, theme.beam)
        painter.fillRect(QRectF(beam.left(), beam.top(), beam.width(), 2 * self.line), theme.steel)
        if self.on_screen and frame.beam > self.size:
            self._beam_words(number, beam)

    def _beam_words(self, number: int, beam: QRectF) -> None:
        painter, theme, size = self.painter, self.theme, self.size
        layout, faulty = self.frame.scene.layout, number in self.faulty
        box = beam.adjusted(size * (0.3 if self.in_row else 1), self.line, -0.4 * size, 0)
        if self.in_row:
            write(painter, box, str(number), size, theme.error if faulty else theme.text, 0, True)
            box.setLeft(box.left() + 1.3 * size)
        use, tags = shelf_use(layout, number), shelf_tags(layout, number)
        if width_of(use, size, faulty) + width_of(tags, size, True) + size > box.width():
            is_overloaded = faulty and layout.free(number) >= 0
            use = use.split(" · ")[-is_overloaded]
        write(painter, box, use, size, theme.error if faulty else theme.faint, 1, faulty)
        box.setRight(box.right() - width_of(use, size, faulty) - size / 2)
        write(painter, box, tags, size, theme.text, 0, True)

    def _uprights(self) -> None:
        frame, thick = self.frame, 0.45 * self.size
        whole = frame.rect
        posts = [QRectF(whole.left() - thick, whole.top(), thick, whole.height())]
        for bay in map(frame.space, frame.shelves):
            posts.append(QRectF(bay.right(), bay.top(), thick, bay.height() + frame.beam))
        for post in posts:
            self.painter.fillRect(post & self.area, self.theme.steel)

    def _placements(self, number: int, space: QRectF) -> None:
        """In a few batches, as a shelf may hold a thousand. Seen from afar, detail gives way."""
        painter, frame, scale = self.painter, self.frame, self.frame.scale
        start, end = self.start, self.end
        if self.due is not None:
            across = QRectF(self.inner.left(), space.top(), self.inner.width(), space.height())
            if not (due := self._due_in(across.adjusted(0, -1, 0, SPILL))):
                return
            reach = REACH * self.size
            start = max(start, frame.along(due.left() - reach))
            end = min(end, frame.along(due.right() + reach))
        boxes = frame.scene.between(number, start, end)
        floor, gap, origin = frame.surface(number), frame.scene.gap * scale, frame.left
        least = (6 if self.on_screen else 4) * self.line  # the smallest facing worth drawing
        filled: dict[str, list[QRectF]] = {}
        lines: list[QLineF] = []
        outlines, wide, colour_of = [], [], self.colouring.of
        for box in boxes:
            stock, left = box.stock, origin + box.left * scale
            width, height = box.width * scale, box.height * scale
            rects, facings = filled.setdefault(colour_of(stock), []), stock.placement.facings
            if self.is_far:  # a hairline of background parts the neighbours
                rects.append(QRectF(left, floor - height, width - (width > 2.5), height))
                continue
            outlines.append(whole := QRectF(left + gap / 2, floor - height, width - gap, height))
            wide += [box] * (width >= self.size)
            if (pitch := width / facings) < least:
                rects.append(whole)
                continue
            first = max(0, int((self.area.left() - left) / pitch))
            last = min(facings, int((self.area.right() - left) / pitch) + 1)
            starts = [left + gap / 2 + n * pitch for n in range(first, last)]
            rects += [QRectF(x, floor - height, pitch - gap, height) for x in starts]
            lines += [QLineF(x, floor - height, x, floor) for x in starts]
            if stock.high > 1 and height / stock.high >= least / 2:
                levels = [floor - n * height / stock.high for n in range(1, stock.high)]
                lines += [QLineF(x, y, x + pitch - gap, y) for x in starts for y in levels]
        painter.setPen(Qt.PenStyle.NoPen)
        for colour, rects in filled.items():
            painter.setBrush(QColor(colour))
            painter.drawRects(rects)
        painter.setPen(QPen(SEAM, self.line))
        painter.drawLines(lines)
        # A darker line round each placement tells it from a neighbour of the same colour.
        painter.setPen(QPen(self.theme.edge, max(0.8, self.line)))
        painter.setBrush(Qt.BrushStyle.NoBrush)
        painter.drawRects(outlines)
        self._details(number, wide, boxes)

    def _details(self, number: int, wide: list[Box], boxes: list[Box]) -> None:
        painter, frame, marks, size = self.painter, self.frame, self.marks, self.size
        bay = frame.space(number)
        for along in marks.gone.get(Spot(number, frame.scene.layout.name), ()):
            paint_badge(painter, QPointF(frame.x(along), bay.top() + 0.7 * size), "removed", size)
        marked = [b for b in boxes if b.stock.key in marks.errors] if marks.errors else []
        beyond = frame.scene.between(number, frame.along(bay.right()), self.end)
        for box in [*marked, *(beyond if number in self.faulty else ())]:
            rect = frame.rect_of(box)
            if box.stock.key not in marks.errors:
                rect.setLeft(max(rect.left(), bay.right() + 0.01))
            if rect.width() > 0:
                self._hatch(rect & self.shown)
        gap, small = frame.scene.gap * frame.scale / 2, size - (size > 10)
        for box in wide:
            rect = frame.rect_of(box).adjusted(gap, 0, -gap, 0) & self.shown
            if self._badge_kinds(box):  # the caption keeps clear of them
                is_tall = rect.height() > min(3 * size, rect.width())
                rect.adjust(0 if is_tall else 1.1 * size, 0, 0, -1.1 * size if is_tall else 0)
            fill = QColor(self.colouring.of(box.stock))
            paint_caption(painter, box.stock.product, rect, bay.top(), small, fill, self.theme.text)
        for box in boxes if marks.badges else dict.fromkeys(wide + marked):
            if kinds := self._badge_kinds(box):
                self._badges(frame.rect_of(box), kinds)

    def _badge_kinds(self, box: Box) -> list[str]:
        at, key, marks = box.stock.placement, box.stock.key, self.marks
        kinds = ["error"] * (key in marks.errors)
        if box.width * self.frame.scale >= self.size:
            kinds += ["side"] * (at.orientation == "side") + ["locked"] * at.locked
        return [*kinds, marks.badges[key]] if key in marks.badges else kinds

    def _badges(self, rect: QRectF, kinds: list[str]) -> None:
        """On the bottom edge, where they cover least of the caption."""
        step = 1.25 * self.size
        across = max(1, int(rect.width() / step))
        for index, kind in enumerate(kinds):
            row, column = divmod(index, across)
            x = rect.left() + min(step, rect.width()) / 2 + column * step
            paint_badge(
                self.painter, QPointF(x, rect.bottom() - (row + 0.4) * step), kind, self.size
            )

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

    def _ruler(self) -> None:
        painter, frame, theme, size = self.painter, self.frame, self.theme, self.size
        plan, bottom = frame.scene.layout.plan, max(frame.top, self.inner.top())
        for tick in self.ticks:
            x = frame.x(tick)
            painter.setPen(QPen(theme.faint, self.line))
            painter.drawLine(QLineF(x, bottom - 0.35 * size, x, bottom))
            words = rounded(tick, 4) + f" {plan.unit}" * (tick == 0)
            half = width_of(words, size) / 2 + 1
            if x + half <= self.area.right():
                box = QRectF(x - half, bottom - 1.5 * size, 2 * half, size * 1.1)
                write(painter, box, words, size, theme.faint, 0.5)

    def _shelf_number(self, number: int) -> None:
        bay, size = self.frame.space(number), self.size
        left = max(self.area.left(), bay.left() - gutter_width(size))
        box = QRectF(left, bay.bottom() + self.frame.beam - 1.8 * size, 1.9 * size, 1.8 * size)
        if box.top() >= self.inner.top() - size:
            write(self.painter, box, str(number), round(size * 1.4), self.theme.text, 0.7, True)
            if number in self.faulty:
                paint_badge(self.painter, box.center() - QPointF(0, 1.5 * size), "error", size)
