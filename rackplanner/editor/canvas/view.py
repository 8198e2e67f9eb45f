"""Shows the rack, with its selection, its strip and its legend."""

from collections.abc import Callable, Collection
from dataclasses import replace

from PySide6.QtCore import QEvent, QPointF, QRectF, Qt
from PySide6.QtGui import QPainter, QPaintEvent, QPen

from rackplanner.drawing.rack.header import sign_rect
from rackplanner.drawing.rack.marks import Marks, badge_legend, marks_of, pending_marks
from rackplanner.drawing.rack.rack_painter import RackPainter, bands_of
from rackplanner.drawing.rack.scene import Frame, Scene
from rackplanner.drawing.style.colouring import colouring_of
from rackplanner.drawing.style.symbols import Legend
from rackplanner.drawing.style.text import width_of, wrapped, write_lines
from rackplanner.drawing.style.theme import faded
from rackplanner.editor.canvas.strip import Strip, span_in_view
from rackplanner.editor.canvas.viewpoint import TEXT_SIZE, Viewpoint
from rackplanner.editor.state.document import Document
from rackplanner.editor.widgets.look import theme
from rackplanner.language import _
from rackplanner.model.layout import layout_of
from rackplanner.model.plan import Key, Plan
from rackplanner.rules.validator import check


class RackView(Viewpoint):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.scheme = "category"
        self.bay_on_map: Callable[[QPointF], str | None] = lambda point: None
        self.ghosts: Collection[Key] = ()
        self._compared = Marks()  # as of the last comparison
        document.changed.connect(self.refresh)
        document.comparison_changed.connect(self.refresh)
        document.view_changed.connect(self.refresh)
        document.compared.connect(self._follow_comparison)
        document.selection_changed.connect(self.viewport().update)
        document.revisited.connect(self.reveal_selection)
        self.refresh()

    def refresh(self) -> None:
        self.show_draft(None)

    def show_draft(self, plan: Plan | None, ghosts: Collection[Key] = ()) -> None:
        """Shows what the plan would be if the gesture ended now."""
        document = self.document
        layout = document.shown if plan is None else layout_of(plan)
        self.ghosts = ghosts
        self.colouring = colouring_of(layout, self.scheme)
        self.report = document.report if plan is None else check(plan)
        if plan is not None:
            self.marks = marks_of(layout, self.report)
        elif document.shows_now:
            self.marks = pending_marks(layout, (s for each in document.jobs for s in each.job.skus))
        elif document.comparison.has_old_steps:
            now, old = marks_of(layout, self.report), self._compared
            self.marks = replace(now, badges=old.badges, gone=old.gone)
        else:
            self.marks = marks_of(
                layout, self.report, document.comparison.older, document.comparison.steps
            )
            self._compared = self.marks
        self._badges = badge_legend(layout, self.marks)
        floor = layout.floor
        staying = (floor.side_of[name] for name in self.scene.names if name in floor.side_of)
        aisle_side = (
            self.scene.aisle_side if self.scene.aisle_side in floor.sides else next(staying, None)
        )
        self.show_scene(Scene(layout, aisle_side))
        self.viewport().update()

    def show_scene(self, scene: Scene) -> None:
        self.strip = Strip(scene, self.report)
        super().show_scene(scene)

    def _follow_comparison(self) -> None:
        if not self.held:  # a gesture goes on, and its end shows the plan
            self.show_draft(None)

    def colour_by(self, scheme: str) -> None:
        self.scheme = scheme
        self.refresh()

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        self.viewport().update()

    def paintEvent(self, event: QPaintEvent) -> None:
        look, frame, area, strip = theme(), self.frame, self.area, self.strip_area
        with QPainter(self.viewport()) as painter:
            painter.fillRect(self.viewport().rect(), look.background)
            RackPainter(painter, frame, area, look, self.colouring, self.marks, TEXT_SIZE).paint()
            if strip.height():
                chosen = self.document.selection.bays
                self.strip.paint(painter, strip, span_in_view(frame, area), chosen, look)
            self._paint_legend(painter, strip)
            painter.setClipRect(area)
            self._paint_selection(painter, frame)
            self._paint_overstock_selection(painter, frame)
            is_stocked = self.scene.layout.by_sku or self.document.plan.overstock
            if not (is_stocked or self.held or self.document.shows_now):
                self._paint_advice(painter)
            self.paint_gesture(painter)

    def _paint_legend(self, painter: QPainter, strip: QRectF) -> None:
        """Paints the legend under the strip.

        The badges come first in line for room. A title with no colour is left out.
        """
        title = "", f"{self.colouring.title}:"
        badges = Legend(self._badges, strip.width() * 2 / 3, TEXT_SIZE, 1)
        room = strip.width() - badges.width
        for colours in self.colouring.legend, self.colouring.brief_legend:
            rest = Legend([title, *colours] if colours else [], room, TEXT_SIZE, 1)
            if not rest.is_cut:
                break
        top = strip.bottom() + TEXT_SIZE - badges.step / 2
        badges.paint(painter, QPointF(strip.right() - badges.width, top), theme())
        if rest.has_keys:
            rest.paint(painter, QPointF(strip.left() + 2, top), theme())

    def paint_gesture(self, painter: QPainter) -> None:
        """A hook for the canvas to draw on top of the rack."""

    def _paint_selection(self, painter: QPainter, frame: Frame) -> None:
        selection, look = self.document.selection, theme()
        keys, names = self.ghosts or self.selected_keys, set(frame.bays_near(self.area, TEXT_SIZE))
        rects, shelves = [], [spot for spot in selection.shelves if spot.bay in self.scene.bays]
        for spot in {key.spot for key in keys if key.bay in names}:
            bay = frame.of_bay(spot.bay)
            rects += [bay.rect_of(box) for box in self.scene.lineup(spot) if box.stock.key in keys]
        painter.setBrush(faded(look.bay, 110) if self.ghosts else Qt.BrushStyle.NoBrush)
        painter.setPen(QPen(look.bay, 5))
        painter.drawRects(rects)
        rects += [frame.space(spot).adjusted(0, 0, 0, frame.beam) for spot in shelves]
        for name in names.intersection(selection.bays):
            rects.append(frame.of_bay(name).rect | sign_rect(frame, name, self.area, TEXT_SIZE))
        if selection.category is not None:
            bands = bands_of(frame, self.area, TEXT_SIZE)
            rects += [rect for name, rect in bands if name == selection.category]
        painter.setBrush(Qt.BrushStyle.NoBrush)
        painter.setPen(
            QPen(look.accent, 3, Qt.PenStyle.DotLine if self.ghosts else Qt.PenStyle.SolidLine)
        )
        painter.drawRects(rects)

    def _paint_overstock_selection(self, painter: QPainter, frame: Frame) -> None:
        """Outlines the selected bin, and in dashes the selected products' other overstock."""
        selection, look = self.document.selection, theme()
        if not (skus := set(selection.skus)) or not self.document.plan.overstock:
            return
        painter.setBrush(Qt.BrushStyle.NoBrush)
        for name in frame.bays_near(self.area, TEXT_SIZE):
            for held, rect in frame.of_bay(name).overstock_rects():
                if held.sku in skus:
                    is_chosen = held == selection.overstock
                    style = Qt.PenStyle.SolidLine if is_chosen else Qt.PenStyle.DashLine
                    painter.setPen(QPen(look.accent, 3, style))
                    painter.drawRect(rect)

    def _paint_advice(self, painter: QPainter) -> None:
        if self.document.plan.products:
            title = _("The rack is empty")
            words = _("Drag products here from the list, or press Optimise (F5) to fill it.")
        else:
            title = _("Start with your products")
            words = _("Click Import, drop an Excel or CSV file here, or paste rows (Ctrl+V).")
        advice = wrapped(words, self.area.width() - 44, 14, most=4)
        width = max(width_of(title, 17, True), *(width_of(line, 14) for line in advice)) + 36
        look, card = theme(), QRectF(0, 0, width, 53 + 17 * len(advice))
        card.moveCenter(self.area.center())
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(look.steel)
        painter.setBrush(look.background)
        painter.drawRoundedRect(card, 6, 6)
        write_lines(painter, card.adjusted(0, 11, 0, 0), [title], 17, look.text, 0.5, True)
        write_lines(painter, card.adjusted(0, 38, 0, 0), advice, 14, look.text, 0.5)
