"""Shows the rack, with its selection, its strip and its legend."""

from collections.abc import Collection
from dataclasses import replace
from itertools import takewhile

from PySide6.QtCore import QEvent, QRect, QRectF, Qt
from PySide6.QtGui import QPainter, QPaintEvent, QPen

from rackplanner.drawing.rack.bay_scene import LEEWAY, BayFrame
from rackplanner.drawing.rack.header import gutter_width, header_height, sign_rect
from rackplanner.drawing.rack.marks import Marks, badge_legend, marks_of
from rackplanner.drawing.rack.placement_painter import REACH, SPILL, is_far
from rackplanner.drawing.rack.rack_painter import RackPainter, bands_of
from rackplanner.drawing.rack.scene import Frame, Scene
from rackplanner.drawing.style.colouring import colouring_of
from rackplanner.drawing.style.stamps import Stamps
from rackplanner.drawing.style.symbols import legend_line
from rackplanner.drawing.style.text import width_of, write
from rackplanner.drawing.style.theme import faded
from rackplanner.editor.canvas.looks import (
    BANDS,
    COLOURS,
    FAULTY,
    LEFTS,
    LEGEND,
    STRIP,
    WHOLE,
    Fittings,
    Lefts,
    Part,
    Piece,
    ShelfLook,
    looks_of,
    span_of,
)
from rackplanner.editor.canvas.strip import Strip
from rackplanner.editor.canvas.viewpoint import TEXT_SIZE, Viewpoint
from rackplanner.editor.state.document import Document
from rackplanner.editor.widgets.look import theme
from rackplanner.model.layout import layout_of
from rackplanner.model.plan import Key, Plan, Spot
from rackplanner.rules.validator import check


class RackView(Viewpoint):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.scheme = "category"
        self.ghosts: Collection[Key] = ()
        self._compared = Marks()  # as of the last comparison
        self._looks: dict[Part, object] = {}
        self.viewport().setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        document.changed.connect(self.refresh)
        document.comparison_changed.connect(self.refresh)
        document.compared.connect(self._follow_comparison)
        document.selection_changed.connect(self._follow_selection)
        document.revisited.connect(self.reveal_selection)
        self.refresh()

    def refresh(self) -> None:
        self.show_draft(None)

    def show_draft(self, plan: Plan | None, ghosts: Collection[Key] = ()) -> None:
        """What the plan would be if the gesture ended now."""
        document = self.document
        layout = document.layout if plan is None else layout_of(plan)
        self.ghosts = ghosts
        self.colouring = colouring_of(layout, self.scheme)
        self.report = document.report if plan is None else check(plan)
        if plan is not None:
            self.marks = marks_of(layout, self.report)
        elif document.has_old_changes:
            now, old = marks_of(layout, self.report), self._compared
            self.marks = replace(now, badges=old.badges, gone=old.gone)
        else:
            self.marks = marks_of(layout, self.report, document.older, document.changes)
            self._compared = self.marks
        colours = self.colouring.legend
        self._legend = (
            (("", f"{self.colouring.title}:"), *colours) * bool(colours),
            tuple(badge_legend(layout, self.marks)),
        )
        self.show_scene(Scene(layout, self.scene))
        self._repaint_changes()

    def _rect_of(self, frame: Frame, part: Part) -> QRect:
        """All that a shelf, the header, the strip or the legend can paint on."""
        rect = QRectF(self.viewport().rect())
        if isinstance(part, Spot):
            bay = frame.of_bay(part.bay)
            own = bay.space(part.shelf).adjusted(0, 0, 0, frame.beam) if part.shelf else bay.rect
            rect.setTop(
                own.top() - 4 if part.shelf else self.area.top() + header_height(TEXT_SIZE) - 4
            )
            rect.setBottom(own.bottom() + 4 * frame.scene.is_zone)
            if frame.scene.is_zone:
                margin = frame.scene.upright * frame.scale + 4
                rect.setLeft(bay.left - margin)
                rect.setRight(bay.x(2 * bay.scene.length) + margin)  # it may have stuck out so far
        elif part == BANDS:
            end = max(frame.top, self.area.top() + header_height(TEXT_SIZE))
            rect.setBottom(int(end - 1.6 * TEXT_SIZE))
        elif part == STRIP:
            rect = self.strip_area.adjusted(-2, 0, 2, 0)
        elif part == LEGEND:
            rect.setTop(self.strip_area.bottom())
        return rect.toAlignedRect()

    def _follow_comparison(self) -> None:
        if not self.held:  # a gesture goes on, and its end shows the plan
            self.show_draft(None)

    def _follow_selection(self) -> None:
        if self.document.selection is not self._noted:  # else it came with an edit
            self._repaint_changes()

    def _repaint_changes(self) -> None:
        before, frame = self._looks, self.frame
        self._note_looks(frame)
        if self._looks[WHOLE] != before.get(WHOLE):
            self.viewport().update()
            return
        for part, look in self._looks.items():
            if look != (was := before.get(part)):
                self._repaint_part(frame, part, look, was)

    def _repaint_part(self, frame: Frame, part: Part, look: object, was: object) -> None:
        rect, viewport = self._rect_of(frame, part), self.viewport()
        match part, look, was:
            case Spot() as spot, ShelfLook() as now, ShelfLook() as old:
                bay, tallest = frame.of_bay(spot.bay), max(now.tallest, old.tallest) * frame.scale
                rect.setTop(min(rect.top(), int(bay.surface(spot.shelf) - tallest) - 5))
                self._repaint_pieces(bay, spot.shelf, rect, now.differences(old))
            case Spot() as spot, Fittings() as now, Fittings() as old:
                if frame.scene.is_zone:
                    end = LEEWAY * max(now.extent, old.extent) + frame.scene.upright
                    rect.setRight(int(frame.of_bay(spot.bay).x(end)) + TEXT_SIZE)
                rect.setTop(0)  # a product may be too tall
                viewport.update(rect)
            case _, Strip() as now, Strip() as old:
                for own in now.differences(old, self.strip_area):
                    viewport.update(own.adjusted(-5, 0, 5, 0).toAlignedRect() & rect)
            case _, dict() as now, dict() as old if part == LEFTS:
                self._make_way(frame, now, old)
            case _, dict() as now, dict() as old if part == COLOURS:
                if any(now[name] != old[name] for name in now.keys() & old.keys()):
                    viewport.update()
            case _:
                viewport.update(rect)

    def _make_way(self, frame: Frame, now: Lefts, was: Lefts) -> None:
        """A shelf sticks out more or less than it did, so the bays to its right have moved."""
        still = list(takewhile(lambda name: now[name] == was.get(name), now))
        moved = [name for name in now if name in was and name not in still]
        shifts = {round(now[name] - was[name]) for name in moved}
        if not still or len(shifts) > 1:
            self.viewport().update()
            return
        last, gap = frame.of_bay(still[-1]).rect, self.viewport().rect()
        gap.setLeft(int(last.right()) - 1)
        if moved:
            first, upright = moved[0], frame.scene.upright * frame.scale
            self.shift_picture(shifts.pop(), min(now[first], was[first]) - upright)
            gap.setRight(int(now[first] + last.width() / 40 + TEXT_SIZE))  # and what overhangs
            if now.keys() != was.keys():  # one that came or went may have moved by another step
                end = int(frame.of_bay(moved[-1]).rect.right())
                self.viewport().update(self.viewport().rect().adjusted(end - 1, 0, 0, 0))
        else:
            self.shift_picture(0, gap.left())
        self.viewport().update(gap)

    def _repaint_pieces(self, bay: BayFrame, number: int, whole: QRect, pieces: set[Piece]) -> None:
        """And the beam, which says how much room is left."""
        reach, beam = REACH * TEXT_SIZE, bay.beam_of(number)
        faults = [piece for piece in pieces if piece[2] is FAULTY]
        ends = [span_of(own) for own in (faults, pieces.difference(faults)) if own]
        spans = [(bay.x(left) - reach, bay.x(right) + reach) for left, right in ends]
        if faults and not self.scene.is_zone:  # its number has a badge
            spans.append((0, max(bay.left, self.area.left() + gutter_width(TEXT_SIZE)) - 1))
        bottom = beam.bottom() - 1 if faults else beam.top() + 4  # one more is the next shelf's
        for left, right in spans:
            part = QRectF(left, whole.top(), right - left, bottom - whole.top()).toAlignedRect()
            self.viewport().update(part & whole)
        self.viewport().update((beam.adjusted(0, SPILL + 1, 0, -0.5) & QRectF(whole)).toRect())

    def _note_looks(self, frame: Frame) -> None:
        selection, self._has_moved = self.document.selection, False
        names, self._noted = frame.bays_near(self.area, TEXT_SIZE), selection
        is_afar, graded = frame.beam < TEXT_SIZE, self.scheme != "category"
        colour_of = self.colouring.of if graded else None
        looks = self._looks = looks_of(frame, names, self.marks, selection, is_afar, colour_of)
        looks[LEGEND] = self._legend
        if len(self.scene.bays) > 1:
            looks[STRIP] = self.strip = Strip(frame, self.area, self.report, selection.bays)
        crowded = any(is_far(self.scene.bays[name], frame.scale, TEXT_SIZE) for name in names)
        looks[WHOLE] = object() if self.held else (looks[WHOLE], crowded)

    def scrollContentsBy(self, dx: int, dy: int) -> None:
        super().scrollContentsBy(dx, dy)
        self._has_moved = True

    def set_scroll_ranges(self) -> None:
        super().set_scroll_ranges()
        self._has_moved = True

    def colour_by(self, scheme: str) -> None:
        self.scheme, self._looks = scheme, {}
        self.refresh()

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        self.viewport().update()

    def paintEvent(self, event: QPaintEvent) -> None:
        own, frame, area, region = theme(), self.frame, self.area, event.region()
        if self._has_moved:  # other bays are in view now, or at another size
            self._note_looks(frame)
        with QPainter(self.viewport()) as painter:
            painter.fillRect(self.viewport().rect(), own.background)
            rack = RackPainter(painter, frame, area, own, self.colouring, self.marks, TEXT_SIZE)
            rack.paint(region)
            strip = self.strip_area
            if strip.height() and not (due := region & self._rect_of(frame, STRIP)).isEmpty():
                self.strip.follow(frame, area)
                self.strip.paint(painter, strip, due.boundingRect(), own)
            if region.intersects(self._rect_of(frame, LEGEND)):
                self._paint_legend(painter, strip)
            painter.setClipRect(area)
            self._paint_selection(painter, frame)
            if not self.scene.layout.by_sku and not self.held:
                self._paint_advice(painter)
            self.paint_gesture(painter)

    def _paint_legend(self, painter: QPainter, strip: QRectF) -> None:
        """The badges come first in line for room, as the header names the categories anyway."""
        (colours, badges), own, stamps = self._legend, theme(), Stamps(painter)
        right, y = strip.right(), strip.bottom() + TEXT_SIZE
        marks = legend_line(badges, strip.width() * 2 / 3, TEXT_SIZE, own)
        stamps.put(marks, right - marks.reach[0], y)
        rest = legend_line(colours, strip.width() - marks.legend.width, TEXT_SIZE, own)
        stamps.put(rest, strip.left() + 2 + rest.reach[0], y)

    def paint_gesture(self, painter: QPainter) -> None:
        """For the canvas to draw on top."""

    def _paint_selection(self, painter: QPainter, frame: Frame) -> None:
        selection, own = self.document.selection, theme()
        keys, names = self.ghosts or selection.keys, set(frame.bays_near(self.area, TEXT_SIZE))
        rects = []
        for spot in {key.spot for key in keys if key.bay in names}:
            bay = frame.of_bay(spot.bay)
            rects += [bay.rect_of(box) for box in self.scene.row(spot) if box.stock.key in keys]
        painter.setBrush(faded(own.bay, 110) if self.ghosts else Qt.BrushStyle.NoBrush)
        painter.setPen(QPen(own.bay, 5))
        painter.drawRects(rects)
        rects += [frame.space(spot).adjusted(0, 0, 0, frame.beam) for spot in selection.shelves]
        for name in names.intersection(selection.bays):
            rects.append(frame.of_bay(name).rect | sign_rect(frame, name, self.area, TEXT_SIZE))
        if selection.category is not None:
            bands = bands_of(frame, self.area, TEXT_SIZE)
            rects += [rect for name, rect in bands if name == selection.category]
        painter.setBrush(Qt.BrushStyle.NoBrush)
        painter.setPen(
            QPen(own.accent, 3, Qt.PenStyle.DotLine if self.ghosts else Qt.PenStyle.SolidLine)
        )
        painter.drawRects(rects)

    def _paint_advice(self, painter: QPainter) -> None:
        lines = [
            "The rack is empty",
            "Drag products here from the list, or press Optimise (F5) to fill it.",
        ]
        if not self.document.plan.products:
            lines = [
                "Start with your products",
                "Click Import, drop an Excel or CSV file here, or paste rows (Ctrl+V).",
            ]
        own, card = theme(), QRectF(0, 0, width_of(lines[1], 14) + 36, 70)
        card.moveCenter(self.area.center())
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(own.steel)
        painter.setBrush(own.background)
        painter.drawRoundedRect(card, 6, 6)
        write(painter, card.adjusted(0, 8, 0, -34), lines[0], 17, own.text, 0.5, True)
        write(painter, card.adjusted(0, 32, 0, -8), lines[1], 14, own.text, 0.5)
