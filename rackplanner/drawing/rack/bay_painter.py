"""Paints one bay, the same way on the screen, on paper and in a picture."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from decimal import ROUND_CEILING, ROUND_FLOOR

from PySide6.QtCore import QLineF, QRectF
from PySide6.QtGui import QPainter, QPen

from rackplanner.drawing.rack.bay_scene import BayFrame
from rackplanner.drawing.rack.bin_painter import paint_bins
from rackplanner.drawing.rack.header import band_rects, gutter_width, header_height, paint_bands
from rackplanner.drawing.rack.marks import Marks
from rackplanner.drawing.rack.placement_painter import PlacementPainter, line_width
from rackplanner.drawing.style.colouring import Colouring
from rackplanner.drawing.style.stamps import Stamps
from rackplanner.drawing.style.symbols import Badge
from rackplanner.drawing.style.text import size_to_fit, width_of, write
from rackplanner.drawing.style.theme import Theme
from rackplanner.language import _, ngettext
from rackplanner.model.bay_layout import BayLayout
from rackplanner.model.wording import rounded, to_a_hundredth


def shelf_tags(layout: BayLayout, number: int) -> str:
    reserved, words = layout.setting.reserved, _("reserved: {tag}")
    tags = layout.shelves[number].tags
    return ", ".join(words.format(tag=tag) if tag in reserved else tag for tag in tags)


def shelf_use(layout: BayLayout, number: int) -> str:
    """Says how much room a shelf has left, and what weight is on it."""
    return " · ".join(filter(None, [_room_said(layout, number), _load_said(layout, number)]))


def _room_said(layout: BayLayout, number: int) -> str:
    shelf, free = layout.shelves[number], layout.free(number)
    if not shelf.bin_width:
        rounding = ROUND_CEILING if free < 0 else ROUND_FLOOR
        # Translators: a shelf is overfull by that length, or has that much room left.
        words = _("{length} over") if free < 0 else _("{length} free")
        return words.format(length=to_a_hundredth(abs(free), layout.setting.unit, rounding))
    bins = int(abs(free) / shelf.bin_width)
    if free < 0:
        # Translators: a shelf's products need that many more bins than it has.
        return ngettext("{n:,} bin over", "{n:,} bins over", bins).format(n=bins)
    if not shelf.bin_count:
        return _("not in use")
    words = ngettext("{free:,} of {n:,} bin free", "{free:,} of {n:,} bins free", shelf.bin_count)
    return words.format(free=bins, n=shelf.bin_count)


def _load_said(layout: BayLayout, number: int) -> str:
    load, limit = layout.load[number], layout.shelves[number].max_load
    unit = layout.setting.weight_unit
    if limit is not None:
        # Translators: the weight on a shelf and its load limit, as in "40 of 120 kg".
        return _("{load} of {limit}").format(
            load=rounded(load), limit=f"{rounded(limit, 4)} {unit}"
        )
    return f"{rounded(load)} {unit}" if load else ""


@dataclass
class BayPainter:
    """Paints one bay.

    Text has the given `size`. The header and shelf numbers stay inside `area`.
    """

    painter: QPainter
    frame: BayFrame
    area: QRectF
    theme: Theme
    colouring: Colouring
    marks: Marks
    size: int
    on_screen: bool = True  # paper keeps its beams for numbers, and always has full detail
    among_bays: bool = False  # beside other bays, it has no header and its numbers are on its beams

    def paint(self) -> None:
        self.line = line_width(self.size)
        frame, area, painter = self.frame, self.area, self.painter
        gutter = 0 if self.among_bays else gutter_width(self.size)
        self.inner = area.adjusted(gutter, header_height(self.size), 0, 0)
        # Words keep to the part that is in view, unless the whole bay soon will be.
        is_narrow = self.among_bays and frame.rect.width() < area.width()
        self.shown = self.inner.adjusted(-1e4, 0, 1e4, 0) if is_narrow else self.inner
        self.start, self.end = frame.along(self.shown.left()), frame.along(self.shown.right())
        self.ticks = [] if self.among_bays else self._ticks()
        self.faulty = {n for n, bay in self.marks.error_shelves if bay == frame.scene.layout.name}
        spaces = {n: frame.space(n) for n in frame.shelves_between(area.top(), area.bottom())}
        painter.save()
        painter.setClipRect(self.inner.adjusted(-0.5 * self.size if gutter else 0, -1, 0, 0))
        for number, space in spaces.items():
            self._shelf(number, space)
        if not self.among_bays:
            self._uprights(spaces.values())
        style = self.theme, self.colouring, self.marks, self.size, self.on_screen
        placements = PlacementPainter(painter, frame, self.shown, *style)
        for number, space in spaces.items():
            placements.paint(number, space, frame.scene.between(number, self.start, self.end))
        painter.restore()
        if self.among_bays:
            return
        self._ruler()
        bands = band_rects(frame, area, self.size)
        paint_bands(painter, frame.scene.layout.setting, bands, self.size)
        for number, space in spaces.items():
            self._shelf_number(number, space)

    def _ticks(self) -> list[float]:
        least = 4.5 * self.size / self.frame.scale
        power = 10.0 ** math.floor(math.log10(least))
        step = next(power * n for n in (1, 2, 5, 10) if power * n >= least)
        first = max(0.0, self.start - 2 / self.frame.scale)
        last = min(self.frame.scene.length, self.end)
        return [
            n * step for n in range(math.ceil(first / step - 1e-6), int(last / step + 1e-6) + 1)
        ]

    def _shelf(self, number: int, space: QRectF) -> None:
        painter, frame, theme = self.painter, self.frame, self.theme
        painter.fillRect(bay := space & self.area, theme.bay)
        if has_bins := frame.scene.layout.shelves[number].bin_width is not None:
            paint_bins(painter, frame, number, self.shown, self.size, theme)
        for x in map(frame.x, () if has_bins else self.ticks):
            if bay.left() - 2 < x < bay.right():
                painter.fillRect(QRectF(x, bay.top(), self.line, bay.height()), theme.grid)
        left, floor = max(space.left(), self.shown.left() - self.size), space.bottom()
        width = max(0, min(space.right(), self.shown.right()) - left)
        painter.fillRect(beam := QRectF(left, floor, width, frame.beam), theme.beam)
        painter.fillRect(QRectF(left, floor, width, 2 * self.line), theme.steel)
        if self.on_screen and frame.beam > self.size:
            self._beam_words(number, beam)

    def _beam_words(self, number: int, beam: QRectF) -> None:
        painter, theme, size = self.painter, self.theme, self.size
        layout, faulty = self.frame.scene.layout, number in self.faulty
        box = beam.adjusted(size * (0.3 if self.among_bays else 1), self.line, -0.4 * size, 0)
        if self.among_bays:
            write(painter, box, str(number), size, theme.error if faulty else theme.text, 0, True)
            box.setLeft(box.left() + 1.3 * size)
        use, tags = shelf_use(layout, number), shelf_tags(layout, number)
        if width_of(use, size, faulty) + width_of(tags, size, True) + size > box.width():
            is_overloaded = faulty and layout.free(number) >= 0
            load = _load_said(layout, number)
            use = load if is_overloaded and load else _room_said(layout, number)
        write(painter, box, use, size, theme.error if faulty else theme.faint, 1, faulty)
        if tags:
            box.setRight(box.right() - width_of(use, size, faulty) - size / 2)
            size = size_to_fit(tags, box.width(), size, True)
            if width_of(tags, size, True) > box.width():  # their names say more than "reserved"
                tags = ", ".join(layout.shelves[number].tags)
            write(painter, box, tags, size, theme.text, 0, True)

    def _uprights(self, spaces: Iterable[QRectF]) -> None:
        frame, thick = self.frame, 0.45 * self.size
        whole = frame.rect
        posts = [QRectF(whole.left() - thick, whole.top(), thick, whole.height())]
        for bay in spaces:
            posts.append(QRectF(bay.right(), bay.top(), thick, bay.height() + frame.beam))
        for post in posts:
            self.painter.fillRect(post & self.area, self.theme.steel)

    def _ruler(self) -> None:
        painter, frame, theme, size = self.painter, self.frame, self.theme, self.size
        setting, bottom = frame.scene.layout.setting, max(frame.top, self.inner.top())
        for tick in self.ticks:
            x = frame.x(tick)
            painter.setPen(QPen(theme.faint, self.line))
            painter.drawLine(QLineF(x, bottom - 0.35 * size, x, bottom))
            words = rounded(tick, 4) if tick else f"0 {setting.unit}"
            half = width_of(words, size) / 2 + 1
            if x + half <= self.area.right():
                box = QRectF(x - half, bottom - 1.5 * size, 2 * half, size * 1.1)
                write(painter, box, words, size, theme.faint, 0.5)

    def _shelf_number(self, number: int, bay: QRectF) -> None:
        size = self.size
        left = max(self.area.left(), bay.left() - gutter_width(size))
        box = QRectF(left, bay.bottom() + self.frame.beam - 1.8 * size, 1.9 * size, 1.8 * size)
        is_cut_off = self.on_screen and box.bottom() > self.area.bottom() + 0.3 * size
        if box.top() >= self.inner.top() - size and not is_cut_off:
            is_low = self.on_screen and bay.height() < 2 * size  # a badge would cover the next
            ink = self.theme.error if is_low and number in self.faulty else self.theme.text
            write(self.painter, box, str(number), round(size * 1.4), ink, 0.7, True)
            if number in self.faulty and not is_low:
                middle = box.center()
                Stamps(self.painter).put(Badge("error", size), middle.x(), middle.y() - 1.5 * size)
