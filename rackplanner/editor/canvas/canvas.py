"""Turns the mouse on the rack into selections and gestures."""

import json

from PySide6.QtCore import QEvent, QMimeData, QObject, QPoint, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import (
    QContextMenuEvent,
    QDragEnterEvent,
    QDragLeaveEvent,
    QDragMoveEvent,
    QDropEvent,
    QFocusEvent,
    QHelpEvent,
    QKeyEvent,
    QMouseEvent,
    QPainter,
)
from PySide6.QtWidgets import QToolTip

from rackplanner.drawing.rack.bay_scene import Box
from rackplanner.drawing.rack.header import sign_rect
from rackplanner.drawing.rack.rack_painter import bands_of
from rackplanner.editor.canvas.beams import Raise
from rackplanner.editor.canvas.carry import Carry
from rackplanner.editor.canvas.gestures import Browse, EdgeDrag, Gesture, Pan, RubberBand
from rackplanner.editor.canvas.spoken import name_by_selection, overstock_said
from rackplanner.editor.canvas.view import RackView
from rackplanner.editor.canvas.viewpoint import TEXT_SIZE
from rackplanner.editor.state.describing import placement_facts, remarks_at
from rackplanner.editor.state.document import Document
from rackplanner.editor.state.selection import (
    Selection,
    bays_from,
    of_keys,
    of_overstock,
    of_products,
)
from rackplanner.editor.state.timers import after_pause
from rackplanner.editor.widgets.basics import tooltip
from rackplanner.language import _
from rackplanner.model.editing import edits
from rackplanner.model.places.bins import overstock_code
from rackplanner.model.plan import Overstock, Spot, title_of
from rackplanner.model.wording import listed
from rackplanner.rules.advice import new_placement

_SKUS = "application/x-rackplanner-skus"
_GRIP = 5
_SCROLL_EDGE = 24
_ADDS = Qt.KeyboardModifier.ControlModifier | Qt.KeyboardModifier.ShiftModifier


def dragged_products(document: Document, skus: list[str]) -> QMimeData:
    data = QMimeData()
    data.setData(_SKUS, json.dumps([id(document), skus]).encode())
    return data


class Canvas(RackView):
    menu_wanted = Signal(QPoint)
    edit_wanted = Signal()

    def __init__(self, document: Document) -> None:
        self.gesture: Gesture | None = None
        super().__init__(document)
        self._pressed: QPointF | None = None
        self._space = False
        self._pointer = QPointF(), Qt.KeyboardModifier.NoModifier
        # At the edge it goes on scrolling while the pointer rests.
        self._scrolling = after_pause(self, 16, lambda: self.drive(*self._pointer))
        name_by_selection(self, document, _("The rack"))
        self.setAccessibleDescription(
            _(
                "Ctrl and the arrow keys select; the arrow keys move; "
                "Page Down goes to the next bay."
            )
        )
        self.setAcceptDrops(True)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.viewport().setMouseTracking(True)
        self.viewport().installEventFilter(self)

    def refresh(self) -> None:
        """Shows the plan afresh, and ends any gesture that is under way."""
        if self.gesture:
            self._pressed = None
        self.gesture, self.held = None, None
        super().refresh()

    def cancel(self) -> bool:
        had_gesture = self.gesture is not None
        if had_gesture:
            self.refresh()
        return had_gesture

    def _begin(self, gesture: Gesture) -> None:
        self.gesture = gesture
        self.held = None if isinstance(gesture, Pan | Browse) else self.frame

    def drive(self, point: QPointF, modifiers: Qt.KeyboardModifier) -> None:
        if self.gesture:
            self._pointer = point, modifiers
            is_over_map = isinstance(self.gesture, Carry) and self.bay_on_map(point)
            is_aside = is_over_map or self.strip_area.contains(point)
            if not (isinstance(self.gesture, Pan | Browse) or is_aside):
                inner = self.area.adjusted(_SCROLL_EDGE, _SCROLL_EDGE, -_SCROLL_EDGE, -_SCROLL_EDGE)
                x, before = min(max(point.x(), inner.left()), inner.right()), self.held
                self.pan(QPointF(x, min(max(point.y(), inner.top()), inner.bottom())) - point)
                if self.held != before:
                    self._scrolling.start()
            self.gesture.move(point, bool(modifiers & Qt.KeyboardModifier.ControlModifier))
            if self.held:
                self.viewport().update()

    def turn_to(self, name: str | None) -> None:
        """Opens another aisle side under products that are being carried."""
        if isinstance(self.gesture, Carry) and name is not None:
            self.held = None
            self.go_to_bay(name)
            self.held = self.frame

    def _end(self) -> None:
        gesture = self.gesture
        self.cancel()
        if gesture:
            gesture.finish()
        if isinstance(gesture, Carry) and gesture.is_over_map:
            self.reveal_selection()

    def paint_gesture(self, painter: QPainter) -> None:
        if self.gesture:
            self.gesture.paint(painter)

    def _box_at(self, point: QPointF) -> Box | None:
        return self.frame.box_at(point) if self.area.contains(point) else None

    def _overstock_at(self, point: QPointF) -> Overstock | None:
        bay = self.frame.of_bay(self.frame.bay_at(point.x()))
        rects = bay.overstock_rects() if self.area.contains(point) else []
        return next((held for held, rect in rects if rect.contains(point)), None)

    def _edge_at(self, point: QPointF) -> tuple[Box, int] | None:
        """The product whose edge is at the point, and which edge: 1 is right, -1 is left.

        Where two edges meet, a selected product has the grip.
        """
        frame, grips = self.frame, []
        for side in 1, -1:
            box = self._box_at(point - QPointF(side * _GRIP, 0))
            rect = frame.rect_of(box) if box else QRectF()
            edge = rect.right() if side > 0 else rect.left()
            if box and rect.width() >= 3 * _GRIP and abs(point.x() - edge) <= _GRIP:
                grips.append((box, side))
        return max(
            grips, key=lambda grip: grip[0].stock.key in self.document.selection.keys, default=None
        )

    def _beam_at(self, point: QPointF) -> Spot | None:
        """The shelf whose beam is at the point, if any. The floor is no beam."""
        spot = self.frame.spot_at(point) if self.area.contains(point) else None
        if (
            spot
            and spot.shelf > 1
            and self.frame.of_bay(spot.bay).beam_of(spot.shelf).contains(point)
        ):
            return spot
        return None

    def _select_at(self, point: QPointF, modifiers: Qt.KeyboardModifier) -> None:
        frame, keys, area = self.frame, self.document.selection.keys, self.area
        bands, name = bands_of(frame, area, TEXT_SIZE), frame.bay_at(point.x())
        if category := next((name for name, rect in bands if rect.contains(point)), None):
            self.document.select(Selection(category=category))
        elif name is not None and sign_rect(frame, name, area, TEXT_SIZE).contains(point):
            self.select_bay(name, modifiers)
        elif (box := self._box_at(point)) and self.document.shows_now:
            # A selection is always of what is wanted, so that no command can take up what stands.
            skus = {box.stock.key.sku} ^ set(
                self.document.selection.skus if modifiers & _ADDS else ()
            )
            self.document.select(of_products(self.document.layout, sorted(skus)))
        elif box:
            self.document.select(
                of_keys(keys ^ {box.stock.key} if modifiers & _ADDS else [box.stock.key])
            )
        elif not modifiers & _ADDS and (held := self._overstock_at(point)):
            self.document.select(of_overstock(held))
        elif not (keys and modifiers & _ADDS):
            near = frame.of_bay(name).rect.adjusted(-3 * TEXT_SIZE, 0, 0, 0).contains(point)
            spots = {frame.spot_at(point)} if near and area.contains(point) else set()
            spots ^= set(self.document.selection.shelves if modifiers & _ADDS else ())
            shelves = sorted(filter(None, spots), key=self.document.layout.walk)
            self.document.select(Selection(shelves=tuple(shelves)))

    def select_bay(self, name: str, modifiers: Qt.KeyboardModifier) -> None:
        """Selects a bay. Ctrl adds one bay, and Shift all the bays that lie between."""
        bays, order = self.document.selection.bays, self.document.layout.bay_order
        if bays and modifiers & Qt.KeyboardModifier.ShiftModifier:
            bays = bays_from(self.document.layout, bays[0], name)
        elif modifiers & _ADDS:
            bays = tuple(sorted(set(bays) ^ {name}, key=order.__getitem__))
        else:
            bays = (name,)
        self.document.select(Selection(bays=bays))

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if self.cancel():
            return
        if event.button() == Qt.MouseButton.MiddleButton or self._space:
            self._begin(Pan(self, event.position()))
        elif self.strip_area.contains(point := event.position()):
            name = self.strip.bay_at(self.strip_area, point.x())
            self.select_bay(name or "", event.modifiers())
            self.go_to_bay(name)
            if event.button() == Qt.MouseButton.LeftButton:
                self._begin(Browse(self))
        elif event.button() == Qt.MouseButton.LeftButton:
            self._pressed = event.position()

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        point, start = event.position(), self._pressed
        if self.gesture is None and start is None and self.document.shows_now:
            self.viewport().unsetCursor()
        elif self.gesture is None and start is None:
            shapes = Qt.CursorShape
            shape = shapes.SizeVerCursor if self._beam_at(point) else shapes.ArrowCursor
            self.viewport().setCursor(shapes.SizeHorCursor if self._edge_at(point) else shape)
        elif start is not None and not self.gesture and (point - start).manhattanLength() >= _GRIP:
            self._begin(self._gesture_from(start, bool(event.modifiers() & _ADDS)))
        self.drive(point, event.modifiers())

    def _gesture_from(self, start: QPointF, adds: bool) -> Gesture:
        document, edge, box = self.document, self._edge_at(start), self._box_at(start)
        beam = None if edge or box else self._beam_at(start)
        if document.shows_now:
            document.told.emit(_("Now is only for looking. To move things, switch to Wanted."))
            return Pan(self, start)
        if not (edge or box or beam):
            return RubberBand(self, start, adds)
        document.interrupted.emit()
        if beam:
            if beam not in document.selection.shelves:
                document.select(Selection(shelves=(beam,)))
            return Raise(self, beam, start)
        if edge:
            document.select(of_keys([edge[0].stock.key]))
            return EdgeDrag(self, *edge, start)
        assert box
        if box.stock.key not in document.selection.keys:
            document.select(of_keys([box.stock.key]))
        grip = self.frame.of_bay(box.stock.key.bay).along(start.x()) - box.left
        return Carry(
            self, edits.chosen(document.plan, document.selection.keys), (box.stock.key, grip)
        )

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        pressed, self._pressed = self._pressed, None
        if self.gesture:
            self.drive(event.position(), event.modifiers())
            self._end()
        elif pressed is not None:
            self._select_at(pressed, event.modifiers())

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        is_plain = event.button() == Qt.MouseButton.LeftButton and not event.modifiers() & _ADDS
        if is_plain and self.area.contains(event.position()) and not self._space:
            self._select_at(event.position(), event.modifiers())
            self.edit_wanted.emit()
        else:
            self.mousePressEvent(event)

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        point = QPointF(event.pos())
        box, by_mouse = self._box_at(point), event.reason() == QContextMenuEvent.Reason.Mouse
        selection, in_strip = self.document.selection, self.strip_area.contains(point)
        is_chosen = (
            (box and box.stock.key in self.selected_keys)
            or self.frame.bay_at(point.x()) in selection.bays
            or (not box and self.frame.spot_at(point) in selection.shelves)
        )
        if by_mouse and (self._overstock_at(point) or not (is_chosen or in_strip)):
            self._select_at(point, Qt.KeyboardModifier.NoModifier)
        self.menu_wanted.emit(event.globalPos())

    def keyPressEvent(self, event: QKeyEvent) -> None:
        self._space |= event.key() == Qt.Key.Key_Space
        super().keyPressEvent(event)

    def keyReleaseEvent(self, event: QKeyEvent) -> None:
        self._space &= event.key() != Qt.Key.Key_Space or event.isAutoRepeat()

    def focusOutEvent(self, event: QFocusEvent) -> None:
        self._space = False
        super().focusOutEvent(event)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        """Shows tooltips. PySide can crash on an error in a handler under `viewportEvent`."""
        is_tip = event.type() == QEvent.Type.ToolTip and watched is self.viewport()
        if is_tip and isinstance(event, QHelpEvent):
            box = None if self.gesture else self._box_at(QPointF(event.pos()))
            lines = []
            if stock := box and box.stock:
                facts = map(" ".join, placement_facts(self.scene.layout, stock))
                lines = [title_of(stock.product), *facts]
                lines += remarks_at(self.document, stock)
                lines += self._overstock_lines(stock.key.sku)
            elif not self.gesture and (held := self._overstock_at(QPointF(event.pos()))):
                lines = [overstock_said(self.scene.layout, held)]
            elif self.strip_area.contains(QPointF(event.pos())):
                name = self.strip.bay_at(self.strip_area, event.pos().x())
                faults = [v.message for v in self.document.report.violations if name in v.bays]
                lines = [_("Bay {bay}").format(bay=name), *faults[:5]]
            QToolTip.showText(event.globalPos(), tooltip("\n".join(lines)), self)
            return True
        return False

    def _overstock_lines(self, sku: str) -> list[str]:
        layout = self.scene.layout
        codes = [overstock_code(layout, held) for held in layout.plan.overstock if held.sku == sku]
        return [_("Its overstock is at {codes}.").format(codes=listed(codes, 6))] if codes else []

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        self.take_up(event, event.position())

    def take_up(self, event: QDragEnterEvent, point: QPointF) -> None:
        if not event.mimeData().hasFormat(_SKUS):
            event.ignore()
            return
        owner, skus = json.loads(bytes(event.mimeData().data(_SKUS).data()))
        if owner != id(self.document):
            self.document.refused.emit(
                _(
                    "To bring products from another plan, "
                    "copy them there (Ctrl+C) and paste them here (Ctrl+V)."
                )
            )
            event.ignore()
            return
        self.document.interrupted.emit()
        self.document.show_now(False)
        layout = self.document.layout
        first = next(iter(layout.shelves))
        self._begin(Carry(self, [new_placement(layout, sku, first) for sku in skus], None))
        self.drive(point, event.modifiers())
        event.acceptProposedAction()

    def dragMoveEvent(self, event: QDragMoveEvent) -> None:
        self.drive(event.position(), event.modifiers())
        event.setAccepted(self.gesture is not None)

    def dragLeaveEvent(self, event: QDragLeaveEvent) -> None:
        self.cancel()

    def dropEvent(self, event: QDropEvent) -> None:
        self.set_down(event, event.position())

    def set_down(self, event: QDropEvent, point: QPointF) -> None:
        self.drive(point, event.modifiers())
        self._end()
        self.setFocus()
        event.acceptProposedAction()
