"""Shows the rack, and zooms and pans."""

from collections.abc import Collection
from dataclasses import replace

from PySide6.QtCore import QEvent, QPointF, QRect, QRectF, Qt
from PySide6.QtGui import QPainter, QPaintEvent, QPen, QResizeEvent, QWheelEvent
from PySide6.QtWidgets import QAbstractScrollArea, QFrame

from rackplanner.drawing.rack.marks import badge_legend, marks_of
from rackplanner.drawing.rack.rack_painter import (
    BANDS,
    RULER,
    RackPainter,
    band_rects,
    gutter_width,
    header_height,
    is_far,
)
from rackplanner.drawing.rack.scene import Frame, Scene
from rackplanner.drawing.style.colouring import colouring_of
from rackplanner.drawing.style.symbols import Legend
from rackplanner.drawing.style.text import width_of, write
from rackplanner.drawing.style.theme import faded
from rackplanner.editor.canvas.looks import LEGEND, WHOLE, looks_of
from rackplanner.editor.state.document import Document
from rackplanner.editor.widgets.look import theme
from rackplanner.model.layout import layout_of
from rackplanner.model.plan import Key, Plan
from rackplanner.rules.validator import check

TEXT_SIZE = 12
_BEAM = 17.0
_MARGIN = 6
_RIGHT = 24
_LEGEND = 24
_LEAST_BAY = 22.0
_MOST_WIDTH = 2_000_000


class RackView(QAbstractScrollArea):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self.document = document
        self.scene = Scene(document.layout)
        self.scheme = "category"
        self.zoom: float | None = None  # None fits the rack to the window
        self.held: Frame | None = None  # the view stands still during a gesture
        self.ghosts: Collection[Key] = ()
        self._looks: dict[int, object] = {}
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.viewport().setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        document.changed.connect(self.refresh)
        document.comparison_changed.connect(self.refresh)
        document.selection_changed.connect(self._repaint_changes)
        self.refresh()

    def refresh(self) -> None:
        self.show_draft(None)

    def show_draft(self, plan: Plan | None, ghosts: Collection[Key] = ()) -> None:
        """What the plan would be if the gesture ended now."""
        document = self.document
        layout = document.layout if plan is None else layout_of(plan)
        self.scene, self.ghosts = Scene(layout, self.scene), ghosts
        self.colouring = colouring_of(layout, self.scheme)
        if plan is None:
            self.marks = marks_of(layout, document.report, document.since, document.changes)
        else:
            self.marks = marks_of(layout, check(plan))
        self._legend = [("", f"{self.colouring.title}:"), *self.colouring.legend] * bool(
            layout.stocks
        )
        self._legend += badge_legend(layout, self.marks)
        self._set_scroll_ranges()
        self._repaint_changes()

    def _strip(self, frame: Frame, part: int) -> QRect:
        """All that a shelf, the header or the legend can paint on."""
        top, bottom = 0.0, float(self.viewport().height())
        if part in (BANDS, RULER):
            end = max(frame.top, header_height(TEXT_SIZE) + _MARGIN)
            middle = int(end - 1.6 * TEXT_SIZE)
            top, bottom = (0, middle) if part == BANDS else (middle, end)
        elif part == LEGEND:
            top = self.area.bottom()
        elif part != WHOLE:
            top, bottom = frame.bay(part).top() - 4, frame.surface(part) + _BEAM
        return QRectF(0, top, self.viewport().width(), bottom - top).toAlignedRect()

    def _repaint_changes(self) -> None:
        before = self._looks
        self._looks = looks_of(self.scene, self.marks, self.document.selection, self._legend)
        self._looks[WHOLE] = self._looks[WHOLE], is_far(self.scene, self.scale, TEXT_SIZE)
        if self.held or self.scheme != "category":
            self._looks[WHOLE] = object()
        frame = self.frame
        for part, look in self._looks.items():
            if look != before.get(part):
                self.viewport().update(self._strip(frame, part))

    def colour_by(self, scheme: str) -> None:
        self.scheme, self._looks = scheme, {}
        self.refresh()

    @property
    def area(self) -> QRectF:
        return QRectF(self.viewport().rect()).adjusted(_MARGIN, _MARGIN, 0, -_LEGEND)

    def _room(self, width: float, height: float) -> tuple[float, float]:
        fixed = _MARGIN + _LEGEND + header_height(TEXT_SIZE) + _BEAM * len(self.scene.rows) + 2
        return width - _MARGIN - gutter_width(TEXT_SIZE) - _RIGHT, height - fixed

    def _fitting_scale(self) -> float:
        """A very tall rack scrolls, rather than shrink to nothing."""
        size, scene = self.maximumViewportSize(), self.scene
        width, height = self._room(size.width(), size.height())
        height = max(height, _LEAST_BAY * len(scene.rows))
        return min(max(50.0, width) / scene.extent, height / scene.height_of(scene.shelves))

    @property
    def scale(self) -> float:
        return self.held.scale if self.held else self.zoom or self._fitting_scale()

    def _overflow(self) -> tuple[float, float]:
        width, height = self._room(self.viewport().width(), self.viewport().height())
        scene, scale = self.scene, self.scale
        return scene.extent * scale - width, scene.height_of(scene.shelves) * scale - height

    def _set_scroll_ranges(self) -> None:
        bars = self.horizontalScrollBar(), self.verticalScrollBar()
        for bar, over, page in zip(
            bars, self._overflow(), self.viewport().size().toTuple(), strict=True
        ):
            bar.setRange(0, int(min(max(0, over - 1), 1e9)))
            bar.setPageStep(page)
            bar.setSingleStep(30)

    @property
    def frame(self) -> Frame:
        if self.held:
            return replace(self.held, scene=self.scene)
        wide, high = self._overflow()
        left = (
            _MARGIN
            + gutter_width(TEXT_SIZE)
            + max(0, -wide / 2)
            - self.horizontalScrollBar().value()
        )
        top = (
            _MARGIN
            + header_height(TEXT_SIZE)
            + max(0, -high / 2)
            - self.verticalScrollBar().value()
        )
        return Frame(self.scene, self.scale, int(left), int(top), _BEAM, self.scene.shelves)

    def fit(self) -> None:
        self.zoom = None
        self._set_scroll_ranges()
        self.viewport().update()

    def zoom_by(self, factor: float, about: QPointF | None = None) -> None:
        about, before = about or self.area.center(), self.frame
        fitting = self._fitting_scale()
        scale = min(before.scale * factor, 200 * fitting, _MOST_WIDTH / self.scene.length)
        self.zoom = scale if scale > fitting * 1.001 else None
        self._set_scroll_ranges()
        after = self.frame
        bay = before.shelf_at(about.y()) or (
            1 if about.y() > before.surface(1) else before.shelves[-1]
        )
        rise = (before.surface(bay) - about.y()) * after.scale / before.scale
        self.pan(about - QPointF(after.x(before.along(about.x())), after.surface(bay) - rise))

    def pan(self, shift: QPointF) -> None:
        across, down = self.horizontalScrollBar(), self.verticalScrollBar()
        before = QPointF(across.value(), down.value())
        across.setValue(round(before.x() - shift.x()))
        down.setValue(round(before.y() - shift.y()))
        if held := self.held:
            left, top = (
                held.left + before.x() - across.value(),
                held.top + before.y() - down.value(),
            )
            self.held = replace(held, left=left, top=top)
        self.viewport().update()

    def reveal_selection(self) -> None:
        selection, frame = self.document.selection, self.frame
        rects = [frame.rect_of(self.scene.box(key)) for key in sorted(selection.keys)[:1]]
        for rect in rects or [frame.bay(number) for number in selection.shelves[:1]]:
            if not self.area.adjusted(40, 40, 0, 0).contains(rect.center()):
                self.pan(self.area.center() - rect.center())

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._set_scroll_ranges()

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        self.viewport().update()

    def wheelEvent(self, event: QWheelEvent) -> None:
        turn = event.angleDelta()
        if self.held:
            return
        if event.modifiers() & Qt.KeyboardModifier.ShiftModifier or abs(turn.x()) > abs(turn.y()):
            self.pan(QPointF(turn.x() or turn.y(), 0))
        else:
            self.zoom_by(1.25 ** (turn.y() / 120), event.position())

    def paintEvent(self, event: QPaintEvent) -> None:
        own, frame, area = theme(), self.frame, self.area
        with QPainter(self.viewport()) as painter:
            painter.fillRect(self.viewport().rect(), own.background)
            shelves = [
                n
                for n in (BANDS, RULER, *frame.shelves)
                if event.region().intersects(self._strip(frame, n))
            ]
            RackPainter(painter, frame, area, own, self.colouring, self.marks, TEXT_SIZE).paint(
                shelves
            )
            if event.region().intersects(self._strip(frame, LEGEND)):
                legend = Legend(self._legend, area.width(), TEXT_SIZE, 1)
                legend.paint(painter, area.bottomLeft() + QPointF(2, 2), own)
            painter.setClipRect(area)
            self._paint_selection(painter, frame)
            if not self.scene.layout.stocks and not self.held:
                self._paint_advice(painter)
            self.paint_gesture(painter)

    def paint_gesture(self, painter: QPainter) -> None:
        """For the canvas to draw on top."""

    def _paint_selection(self, painter: QPainter, frame: Frame) -> None:
        selection, own = self.document.selection, theme()
        keys = self.ghosts or selection.keys
        rows = (self.scene.rows.get(number, ()) for number in {number for _, number in keys})
        rects = [frame.rect_of(box) for row in rows for box in row if box.stock.key in keys]
        painter.setBrush(faded(own.bay, 110) if self.ghosts else Qt.BrushStyle.NoBrush)
        painter.setPen(QPen(own.bay, 5))
        painter.drawRects(rects)
        rects += [frame.bay(n).adjusted(0, 0, 0, frame.beam) for n in selection.shelves]
        if band := band_rects(frame, self.area, TEXT_SIZE).get(selection.category or ""):
            rects.append(band)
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
