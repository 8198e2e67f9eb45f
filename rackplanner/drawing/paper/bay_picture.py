"""A bay on paper: split into as few parts as keep every number legible."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import partial

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QPainter, QPen

from rackplanner.drawing.paper.flow import Flow
from rackplanner.drawing.paper.remarks import has_names
from rackplanner.drawing.rack.bay_painter import BayPainter, shelf_tags
from rackplanner.drawing.rack.bay_scene import BayFrame, BayScene, Box
from rackplanner.drawing.rack.header import gutter_width, header_height
from rackplanner.drawing.rack.marks import Marks, badge_legend
from rackplanner.drawing.style.colouring import categories_in, category_colouring
from rackplanner.drawing.style.symbols import Legend
from rackplanner.drawing.style.text import width_of, wrapped, write, write_fitted, write_lines
from rackplanner.drawing.style.theme import PAPER, faded
from rackplanner.language import _
from rackplanner.model.plan import Key, Shelf, title_of
from rackplanner.model.wording import exact, rounded, sentences

_SIZE = 7
_BEAM = 12.0
_SIZES, _TAGS = 34.0, 62.0  # the least margin for each shelf's sizes, or for its tags too
_CAPTION = 24.0


@dataclass(frozen=True)
class _Part:
    start: float
    end: float
    shelves: range


class BayPicture:
    """Draws a bay into a flow, in as many parts as it needs.

    With `is_whole` it is one part, as large as the flow has room for. `key_room` is left free under
    each part, for the names of its products.
    """

    def __init__(
        self,
        scene: BayScene,
        marks: Marks,
        numbers: Mapping[Key, int],
        flow: Flow,
        is_whole: bool = False,
        key_room: float = 0,
    ) -> None:
        self.scene, self.marks, self.numbers, self.flow = scene, marks, numbers, flow
        self.is_whole, self.room = is_whole, flow.room - key_room
        has_tags = any(shelf.tags for shelf in scene.layout.shelves.values())
        sizes = [line for shelf in scene.layout.shelves.values() for line in _sizes_of(shelf)]
        self.margin = max(_TAGS if has_tags else _SIZES, *(width_of(n, _SIZE) for n in sizes))
        self.colouring = category_colouring(
            scene.layout.setting, categories_in(scene.layout)
        ).paled()
        entries = self.colouring.legend + badge_legend(scene.layout, marks)
        self.legend = Legend(entries, flow.area.width(), _SIZE + 1, most_rows=3)
        self.width = flow.area.width() - self.margin - gutter_width(_SIZE) - 10
        self.ticket = width_of(str(len(numbers)), _SIZE + 1, True) + 4
        self.scale = self._scale()
        self.parts = [
            _Part(start, end, shelves)
            for start, end in self._stretches(self.scale)
            for shelves in self._tiers()
        ]

    @property
    def height(self) -> float:
        return self._height(self.scene.shelves, self.scale)

    @property
    def is_legible(self) -> bool:
        lowest = min(self.scene.heights.values()) * self.scale
        return lowest >= 4 and self._has_room_for_numbers(0, self.scene.extent, self.scale)

    @property
    def key_height(self) -> float:
        """The height of the list of names, under the part that has the most."""
        return max(self.flow.height_of(partial(self._add_key, part=part)) for part in self.parts)

    def lay_out(self) -> None:
        """Adds each part to the flow, with its products' names.

        A whole picture has its table beside it, and needs no names.
        """
        for part in self.parts:
            height = self._height(part.shelves, self.scale)
            self.flow.add(height, partial(self._paint, part=part), after=6)
            if not self.is_whole:
                self._add_key(self.flow, part)

    def _add_key(self, flow: Flow, part: _Part) -> None:
        if not has_names(self.scene.layout):
            return
        end = math.inf if part.end == self.parts[-1].end else part.end
        boxes = (box for n in part.shelves for box in self.scene.between(n, part.start, end))
        products = {self.numbers[box.stock.key]: box.stock.product for box in boxes}
        flow.key([f"{n}. {title_of(products[n])}" for n in sorted(products)], least_across=4)

    def _height(self, shelves: range, scale: float) -> float:
        rack = self.scene.height_of(shelves) * scale + len(shelves) * _BEAM
        return _CAPTION + header_height(_SIZE) + rack + 4 + self.legend.height

    def _scale_to_fit(self, shelves: range, room: float) -> float:
        return (room - self._height(shelves, 0)) / self.scene.height_of(shelves)

    def _scale(self) -> float:
        scene, room = self.scene, self.room
        widths = sorted(box.width for box in scene.boxes.values()) or [scene.length]
        wanted = 1.1 * self.ticket / widths[len(widths) // 6]  # five in six are wider than a number
        across, upright = self.width / scene.extent, self._scale_to_fit(scene.shelves, room)
        if self.is_whole:
            return max(1e-9, min(across, upright))
        most = min(self._scale_to_fit(range(n, n + 1), room) for n in scene.shelves)
        # A little less than wanted is better than cutting the rack between its shelves too.
        wanted = min(wanted, upright) if upright >= 0.6 * wanted else wanted
        fullest = max(map(len, scene.lineups.values()))
        for columns in range(max(1, math.ceil(min(wanted, most) / across - 0.15)), 2 + fullest):
            scale = min(across * columns, most, max(wanted, upright) or across)
            if all(
                self._has_room_for_numbers(*stretch, scale) for stretch in self._stretches(scale)
            ):
                return scale
            wanted = max(wanted, across * (columns + 1))
        return min(most, max(wanted, across))

    def _stretches(self, scale: float) -> list[tuple[float, float]]:
        count = max(1, math.ceil(self.scene.extent * scale / self.width - 1e-6))
        step = self.scene.extent / count
        return [(n * step, (n + 1) * step) for n in range(count)]

    def _has_room_for_numbers(self, start: float, end: float, scale: float) -> bool:
        counts = (len(self.scene.between(n, start, end)) for n in self.scene.shelves)
        return max(counts) * self.ticket <= (end - start) * scale

    def _tiers(self) -> Iterator[range]:
        stop = self.scene.shelves.stop
        while stop > 1:
            start = stop - 1
            while (
                start > 1 and self._height(range(start - 1, stop), self.scale) <= self.room + 0.01
            ):
                start -= 1
            yield range(start, stop)
            stop = start

    def _paint(self, painter: QPainter, box: QRectF, part: _Part) -> None:
        scene, scale = self.scene, self.scale
        width = (part.end - part.start) * scale
        left = box.left() + self.margin + gutter_width(_SIZE)
        top = box.top() + _CAPTION + header_height(_SIZE)
        frame = BayFrame(scene, scale, left - part.start * scale, top, _BEAM, part.shelves)
        is_last = part.end >= scene.extent * (1 - 1e-9)
        right = box.right() if is_last else left + width
        area = QRectF(
            QPointF(box.left() + self.margin, box.top() + _CAPTION),
            QPointF(right, frame.rect.bottom()),
        )
        BayPainter(painter, frame, area, PAPER, self.colouring, self.marks, _SIZE, False).paint()
        for number in part.shelves:
            self._paint_notes(painter, frame, number, box.left())
            boxes = scene.between(number, part.start, math.inf if is_last else part.end)
            self._paint_numbers(painter, frame, boxes, left, left + width)
        self._paint_caption(painter, QRectF(box.left(), box.top(), box.width(), _CAPTION - 4), part)
        self.legend.paint(painter, QPointF(box.left(), frame.rect.bottom() + 4), PAPER)

    def _paint_notes(self, painter: QPainter, frame: BayFrame, number: int, left: float) -> None:
        layout = self.scene.layout
        shelf, height = layout.shelves[number], frame.space(number).height() + _BEAM
        tags = shelf_tags(layout, number)
        lines = (wrapped(tags, self.margin, _SIZE, most=2) if tags else []) + _sizes_of(shelf)
        lines = lines[: max(1, int(height / 8.4))]
        top = frame.surface(number) + _BEAM - len(lines) * 8.4
        write_lines(painter, QRectF(left, top, self.margin, height), lines, _SIZE, PAPER.text)

    def _paint_numbers(
        self, painter: QPainter, frame: BayFrame, boxes: list[Box], left: float, right: float
    ) -> None:
        """Paints the products' numbers on the beam. Where they crowd, a line leads to the box."""
        spans = [
            (box, max(left, frame.x(box.left)), min(right, frame.x(box.left + box.width)))
            for box in boxes
        ]
        spans = [
            s
            for s in spans
            if s[2] - s[1] >= min(self.ticket, 0.49 * s[0].width * frame.scale) or s[1] >= right
        ]
        numbers = [str(self.numbers[box.stock.key]) for box, _start, _end in spans]
        middles = [min(right, (start + end) / 2) for _box, start, end in spans]
        size, pitch, centres = placed_numbers(numbers, middles, left, right)
        for (box, start, end), number, x in zip(spans, numbers, centres, strict=True):
            y = frame.surface(box.stock.key.shelf)
            painter.setPen(QPen(PAPER.text, 0.6))
            if start < x < end and end - start >= pitch:
                painter.drawLines([QLineF(edge, y, edge, y + 4) for edge in (start, end)])
            else:
                painter.drawLine(QLineF((start + end) / 2, y - 2, x, y + 3.5))
            ticket = QRectF(x - pitch / 2, y + 3, pitch, _BEAM - 3)
            write(painter, ticket, number, size, PAPER.text, 0.5, True)

    def _paint_caption(self, painter: QPainter, box: QRectF, part: _Part) -> None:
        scene, unit = self.scene, self.scene.layout.setting.unit
        length = f"{rounded(scene.length, 4)} {unit}"
        words = _("As you face it, {length} long. Sizes are in {unit}.")
        words = words.format(length=length, unit=unit)
        if len(self.parts) > 1:
            words = _(
                "Part {part} of {parts}: {start} to {end} from the left upright, of {length}."
            ).format(
                part=self.parts.index(part) + 1,
                parts=len(self.parts),
                start=rounded(part.start),
                end=f"{rounded(part.end)} {unit}",
                length=length,
            )
            whole = QRectF(box.right() - 110, box.top(), 110, box.height())
            frame = BayFrame(scene, 1, 0, 0, 0, scene.shelves)
            x, y = whole.width() / scene.extent, whole.height() / frame.rect.height()

            def mapped(start: float, end: float, shelves: range) -> QRectF:
                top = whole.top() + frame.space(shelves[-1]).top() * y
                return QRectF(
                    whole.left() + start * x, top, (end - start) * x, scene.height_of(shelves) * y
                )

            painter.fillRect(mapped(part.start, part.end, part.shelves), faded(PAPER.accent, 170))
            painter.setPen(QPen(PAPER.edge, 0.4))
            painter.setBrush(Qt.BrushStyle.NoBrush)
            painter.drawRects([mapped(0, scene.length, range(n, n + 1)) for n in scene.shelves])
        if self.numbers and not self.is_whole:
            words = sentences(words, _("The numbers under the products are those of the tables."))
        room = box if self.is_whole else box.adjusted(0, 0, -115, 0)
        write_fitted(painter, room, words, 9, PAPER.text)


def _sizes_of(shelf: Shelf) -> list[str]:
    # Translators: a shelf's depth, with no unit. It stands in a narrow margin, so keep it short.
    sizes = [_("{depth} deep").format(depth=exact(shelf.depth))]
    if shelf.height:
        sizes.append(_("{height} high").format(height=exact(shelf.height)))
    return sizes


def placed_numbers(
    numbers: list[str], middles: list[float], left: float, right: float
) -> tuple[int, float, list[float]]:
    """The size of a shelf's numbers, the width that each takes, and where their middles go.

    They are written smaller if one would else be pushed under another product.
    """
    for size in _SIZE + 1, _SIZE:
        pitch = max((width_of(number, size, True) for number in numbers), default=0) + size / 3
        centres = spread(middles, pitch, left, right)
        if all(abs(x - middle) <= pitch / 2 for x, middle in zip(centres, middles, strict=True)):
            break
    return size, pitch, centres


def spread(wishes: list[float], pitch: float, left: float, right: float) -> list[float]:
    """Places things as near to the wishes as can be: in order, `pitch` apart, within the ends."""
    runs: list[tuple[float, int]] = []  # the sum of where each member would have its run start

    def start(run: tuple[float, int]) -> float:
        return max(left + pitch / 2, min(run[0] / run[1], right - (run[1] - 0.5) * pitch))

    for wish in wishes:
        run = wish, 1
        while runs and start(runs[-1]) + runs[-1][1] * pitch > start(run):
            total, count = runs.pop()
            run = total + run[0] - run[1] * count * pitch, count + run[1]
        runs.append(run)
    return [start(run) + n * pitch for run in runs for n in range(run[1])]
