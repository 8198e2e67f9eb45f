"""The map of a plan's floor: a click opens a bay, and products can be dropped on one."""

from decimal import Decimal
from functools import partial

from PySide6.QtCore import QEvent, QPoint, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import (
    QContextMenuEvent,
    QDragEnterEvent,
    QDragLeaveEvent,
    QDragMoveEvent,
    QDropEvent,
    QHelpEvent,
    QKeyEvent,
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QPen,
)
from PySide6.QtWidgets import QToolTip

from rackplanner.drawing.floor.bay_colours import bay_colours, usual_scheme
from rackplanner.drawing.floor.floor_map import FloorMap
from rackplanner.drawing.style.text import width_of, write
from rackplanner.editor.canvas.canvas import Canvas
from rackplanner.editor.canvas.floor.floor_handles import Handle, handle_at
from rackplanner.editor.canvas.floor.map_view import TEXT_SIZE, MapView
from rackplanner.editor.canvas.floor.zone_handles import HomeHandle, ZoneHandle, zone_handle_at
from rackplanner.editor.canvas.spoken import name_by_selection
from rackplanner.editor.state.describing import bay_facts, gain_said
from rackplanner.editor.state.document import Document
from rackplanner.editor.state.selection import Selection
from rackplanner.editor.state.timers import after_pause
from rackplanner.editor.widgets.basics import tooltip
from rackplanner.editor.widgets.look import theme
from rackplanner.language import _
from rackplanner.model.editing.standing import as_it_stands
from rackplanner.model.layout import Layout, layout_of
from rackplanner.model.wording import amount

_SLACK = 6  # pixels
_DOT = 3.5  # its radius, in pixels
_DWELL_MS = 700
_ARROWS: dict[int, tuple[int, int]] = {  # across, and along from the front
    Qt.Key.Key_Left: (-1, 0),
    Qt.Key.Key_Right: (1, 0),
    Qt.Key.Key_Up: (0, 1),
    Qt.Key.Key_Down: (0, -1),
}


class FloorView(MapView):
    drafted = Signal(object)  # the layout that the drag of a home or border would make, or None
    home_pressed = Signal(str)

    def __init__(self, document: Document, canvas: Canvas) -> None:
        super().__init__()
        self.document, self.canvas = document, canvas
        self.scheme: str | None = None  # until one is chosen, the usual one
        self._earlier: Layout | None = None  # held, so that it is laid out once
        self._beside: Layout | None = None  # of Now and Wanted, the one that is not shown
        self._pressed: QPointF | None = None
        self._handle: Handle | None = None
        self._length: Decimal | None = None  # where the handle is being dragged to
        self._zone_handle: ZoneHandle | None = None
        self._draft: Layout | None = None  # what dragging it has made so far
        self._held_at = QPointF()
        # Moves that come while a draft is worked out are skipped, so the drag never lags behind.
        self._drafting = after_pause(self, 0, self._draft_zones)
        self._had_zones = bool(document.plan.zones)
        self._aimed: str | None = None  # the bay that products are held over
        self._dwell = after_pause(self, _DWELL_MS, lambda: canvas.turn_to(self._aimed))
        document.interrupted.connect(self.drop_draft)
        canvas.bay_on_map = self._aim
        for signal in document.changed, document.comparison_changed, document.view_changed:
            signal.connect(self.refresh)
        for signal in document.selection_changed, document.compared, canvas.turned:
            signal.connect(self.update)
        self.setAcceptDrops(True)
        self.setMouseTracking(True)
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)  # a click gives the keys to the rack
        name_by_selection(self, document, _("The floor from above"))
        self.setAccessibleDescription(
            _("The arrow keys go from bay to bay, Shift selects more, and Enter goes to the rack.")
        )
        self.refresh()

    @property
    def shown_scheme(self) -> str:
        document = self.document
        usual = "changes" if document.compared_with else usual_scheme(document.layout)
        return self.scheme or usual

    def refresh(self) -> None:
        document, layout = self.document, self.document.shown
        self._aimed = self._length = self._pressed = self._zone_handle = self._draft = None
        if self._had_zones != bool(layout.plan.zones):
            self._had_zones, self.scheme = bool(layout.plan.zones), None
        if not layout.plan.aisles:
            self.show_floor(None)
            return
        scheme = self.shown_scheme
        self._earlier = None
        if scheme == "changes":
            self._earlier = document.layout if document.shows_now else layout_of(document.earlier)
        self._beside = None
        if document.is_pending:
            now = layout_of(as_it_stands(document.plan))
            self._beside = document.layout if document.shows_now else now
        colours = bay_colours(layout, scheme, document.report, self._earlier, self._beside)
        self.show_floor(layout, colours)

    def paint_over(self, painter: QPainter, floor_map: FloorMap) -> None:
        look, chosen = theme(), self.document.selection.touched_bays
        self._mark_pending(painter, floor_map)
        painter.setBrush(Qt.BrushStyle.NoBrush)
        painter.setPen(QPen(look.text, 1.5))
        painter.drawRect(floor_map.to_map.mapRect(floor_map.ground.around(self.canvas.scene.names)))
        chosen = [self._aimed] if self._aimed and self.canvas.gesture else chosen
        floor_map.outline(painter, chosen, look.bay, 5)
        floor_map.outline(painter, chosen, look.accent, 3)
        if self._handle and self._length is not None:
            painter.setPen(QPen(look.accent, 2))
            painter.drawLine(self._handle.line(floor_map, self._length))
            words = self._handle.place_said(amount(self._length, self.document.plan.unit))
            box = QRectF(0, 0, width_of(words, TEXT_SIZE, True) + 12, 20)
            box.moveCenter(floor_map.area.center())
            painter.fillRect(box, look.accent)
            write(painter, box, words, TEXT_SIZE, look.bay, 0.5, True)

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if self.hasFocus():
            with QPainter(self) as painter:
                painter.setPen(QPen(theme().accent, 2))
                painter.drawRect(self.rect().adjusted(1, 1, -1, -1))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self.canvas.setFocus()
        elif self.shown and event.key() in _ARROWS:
            self._step(*_ARROWS[event.key()], event.modifiers() & Qt.KeyboardModifier.ShiftModifier)
        else:
            super().keyPressEvent(event)

    def _step(self, across: int, along: int, modifiers: Qt.KeyboardModifier) -> None:
        """Selects the next bay that way. With none to start from, it is the first on show."""
        chosen = self.document.selection.touched_bays
        floor = self.document.layout.floor
        name = (
            floor.next_on_map(chosen[-1], across, along) if chosen else self.canvas.scene.names[0]
        )
        if name is None:
            return
        self.canvas.select_bay(name, modifiers)
        self.canvas.go_to_bay(name)
        bay = self.map.rect_of(name)
        if not self.map.area.contains(bay):
            self.pan(self.map.area.center() - bay.center())

    def _bays_with_jobs(self) -> set[str | None]:
        """The bays that hold a product with a job, in Now or Wanted: whichever is shown."""
        by_sku = self.document.shown.by_sku
        skus = (sku for each in self.document.jobs for sku in each.job.skus)
        return {stock.key.bay for sku in skus for stock in by_sku.get(sku, ())}

    def _mark_pending(self, painter: QPainter, floor_map: FloorMap) -> None:
        look = theme()
        painter.save()
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(QPen(look.bay, 1))
        painter.setBrush(look.text)
        for name in self._bays_with_jobs():
            bay = floor_map.to_map.mapRect(floor_map.ground.around([name]))
            radius = min(_DOT, bay.width() / 2.5, bay.height() / 2.5)
            painter.drawEllipse(bay.center(), radius, radius)
        painter.restore()

    def _aim(self, on_canvas: QPointF) -> str | None:
        """The bay under products that are being carried. If they rest there, its side opens."""
        point = self.mapFromGlobal(self.canvas.viewport().mapToGlobal(on_canvas))
        is_over = self.shown and self.isVisible() and self.map.area.contains(point)
        if (name := self.map.bay_at(point, _SLACK) if is_over else None) != self._aimed:
            self._aimed = name
            self._dwell.start() if name else self._dwell.stop()
            self.update()
        return name

    def mousePressEvent(self, event: QMouseEvent) -> None:
        super().mousePressEvent(event)
        self._pressed, self._length = event.position(), None
        is_left = event.button() == Qt.MouseButton.LeftButton
        self._zone_handle = zone_handle_at(self.map, event.position()) if is_left else None
        self._handle = handle_at(self.map, event.position()) if is_left else None
        if isinstance(self._zone_handle, HomeHandle):
            self.home_pressed.emit(self._zone_handle.zone)

    def _draft_zones(self) -> None:
        """Shows the plan as it would be if the home or the border were let go here."""
        if not self._zone_handle:
            return
        plan = self._zone_handle.moved(self.document.plan, self.map, self._held_at)
        if plan and (self._draft is None or plan != self._draft.plan):
            self._draft = draft = layout_of(plan)
            self.show_floor(draft, bay_colours(draft, "zones", self.document.report))
            self.drafted.emit(draft)

    def drop_draft(self) -> bool:
        """Ends the drag of a home or a border, and says whether there was one."""
        if self._draft is None:
            return False
        self.refresh()
        self._grip = None
        self.drafted.emit(None)
        return True

    def _land_draft(self, handle: ZoneHandle) -> None:
        self._draft_zones()
        document, draft, before = self.document, self._draft, self.document.report.labour
        self.drop_draft()
        if draft and draft.plan != document.plan:
            document.edit(handle.label, lambda _plan: draft.plan)
            document.hinted.emit(gain_said(before, document.report.labour))

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        point, shapes = event.position(), Qt.CursorShape
        if not event.buttons():
            handle = handle_at(self.map, point)
            way = (
                shapes.SizeVerCursor
                if handle and handle.kind == "crossing"
                else shapes.SizeHorCursor
            )
            self.setCursor(way if handle else shapes.ArrowCursor)
            if zone_handle_at(self.map, point):
                self.setCursor(shapes.SizeAllCursor)
        elif self._pressed is None or (point - self._pressed).manhattanLength() > _SLACK:
            self._pressed = None
            if self._zone_handle:
                self._held_at = point
                self._drafting.start()
            elif self._handle:
                self._length = self._handle.length_at(self.map, point, self.document.plan.unit)
                self.update()
            else:
                super().mouseMoveEvent(event)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        document, handle, length = self.document, self._handle, self._length
        is_click = self._pressed is not None and event.button() == Qt.MouseButton.LeftButton
        if self._zone_handle and self._pressed is None:
            self._land_draft(self._zone_handle)
        self._handle = self._length = self._pressed = self._zone_handle = None
        if handle and length is not None:
            before = document.report.labour
            document.edit(handle.label, partial(handle.moved, length=length))
            document.hinted.emit(gain_said(before, document.report.labour))
        elif is_click:
            self._select_at(event.position(), event.modifiers())
        self.update()

    def _select_at(self, point: QPointF, modifiers: Qt.KeyboardModifier) -> None:
        handle = handle_at(self.map, point)
        if handle and handle.kind == "aisle":
            bays = self.document.layout.floor.in_aisles([handle.aisle])
            self.document.select(Selection(bays=tuple(bays)))
            self.canvas.reveal_selection()
        elif name := self.map.bay_at(point, _SLACK):
            self.canvas.select_bay(name, modifiers)
            self.canvas.go_to_bay(name)
        else:
            self.document.select(Selection())
        self.canvas.setFocus()

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        if self.map.bay_at(QPointF(event.pos()), _SLACK) not in self.document.selection.bays:
            self._select_at(QPointF(event.pos()), Qt.KeyboardModifier.NoModifier)
        self.canvas.menu_wanted.emit(event.globalPos())

    def event(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.ToolTip and isinstance(event, QHelpEvent) and self.shown:
            QToolTip.showText(event.globalPos(), tooltip(self._tip(event.pos())), self)
            return True
        return super().event(event)

    def _tip(self, point: QPoint) -> str:
        if zone_handle := zone_handle_at(self.map, QPointF(point)):
            return zone_handle.tip
        if handle := handle_at(self.map, QPointF(point)):
            return handle.tip
        if name := self.map.bay_at(QPointF(point), _SLACK):
            faults = [v.message for v in self.document.report.violations if name in v.bays]
            facts = bay_facts(self.document.shown, [name])
            if name in self._bays_with_jobs():
                facts.append(_("The dot means that a product here has a job waiting."))
            return "\n".join([_("Bay {bay}").format(bay=name), *facts, *faults[:3]])
        return ""

    def _on_canvas(self, event: QDropEvent) -> QPointF:
        return self.canvas.viewport().mapFromGlobal(self.mapToGlobal(event.position()))

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        self.canvas.take_up(event, self._on_canvas(event))

    def dragMoveEvent(self, event: QDragMoveEvent) -> None:
        self.canvas.drive(self._on_canvas(event), event.modifiers())
        event.setAccepted(self.canvas.gesture is not None)

    def dragLeaveEvent(self, event: QDragLeaveEvent) -> None:
        self.canvas.cancel()
        self._dwell.stop()
        self.update()

    def dropEvent(self, event: QDropEvent) -> None:
        self.canvas.set_down(event, self._on_canvas(event))
