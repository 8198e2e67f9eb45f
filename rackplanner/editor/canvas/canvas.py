"""Turns the mouse on the rack into selections and gestures."""

import json

from PySide6.QtCore import QEvent, QMimeData, QPoint, QPointF, QRectF, Qt, Signal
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

from rackplanner.drawing.rack.rack_painter import band_rects
from rackplanner.drawing.rack.scene import Box
from rackplanner.editor.canvas.gestures import Carry, Gesture, Pan, RubberBand, Stretch
from rackplanner.editor.canvas.view import TEXT_SIZE, RackView
from rackplanner.editor.state.describing import errors_at, placement_facts
from rackplanner.editor.state.document import Document, Selection, of_keys
from rackplanner.editor.widgets.basics import tooltip
from rackplanner.model.plan import key_of, title_of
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

    def __init__(self, document: Document) -> None:
        self.gesture: Gesture | None = None
        super().__init__(document)
        self._pressed: QPointF | None = None
        self._space = False
        self.setAccessibleName("The rack")
        self.setAccessibleDescription("Ctrl and the arrow keys select; the arrow keys move.")
        self.setAcceptDrops(True)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.viewport().setMouseTracking(True)

    def refresh(self) -> None:
        """A plan that changes under a gesture ends it."""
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
        self.gesture, self.held = gesture, self.frame

    def _drive(self, point: QPointF, modifiers: Qt.KeyboardModifier) -> None:
        if self.gesture:
            if not isinstance(self.gesture, Pan):
                inner = self.area.adjusted(_SCROLL_EDGE, _SCROLL_EDGE, -_SCROLL_EDGE, -_SCROLL_EDGE)
                x = min(max(point.x(), inner.left()), inner.right())
                self.pan(QPointF(x, min(max(point.y(), inner.top()), inner.bottom())) - point)
            self.gesture.move(point, bool(modifiers & Qt.KeyboardModifier.ControlModifier))
            self.viewport().update()

    def _end(self) -> None:
        gesture = self.gesture
        self.cancel()
        if gesture:
            gesture.finish()

    def paint_gesture(self, painter: QPainter) -> None:
        if self.gesture:
            self.gesture.paint(painter)

    def _box_at(self, point: QPointF) -> Box | None:
        return self.frame.box_at(point) if self.area.contains(point) else None

    def _edge_at(self, point: QPointF) -> tuple[Box, int] | None:
        """Where two edges meet, a selected product has the grip."""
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

    def _select_at(self, point: QPointF, adds: bool) -> None:
        frame, keys = self.frame, self.document.selection.keys
        bands = band_rects(frame, self.area, TEXT_SIZE)
        if category := next((name for name, rect in bands.items() if rect.contains(point)), None):
            self.document.select(Selection(category=category))
        elif box := self._box_at(point):
            self.document.select(of_keys(keys ^ {box.stock.key} if adds else [box.stock.key]))
        elif not adds:
            near = frame.rect.adjusted(-3 * TEXT_SIZE, 0, 0, 0).contains(point)
            shelf = frame.shelf_at(point.y()) if near else None
            self.document.select(Selection(shelves=(shelf,) if shelf else ()))

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if self.cancel():
            return
        if event.button() == Qt.MouseButton.MiddleButton or self._space:
            self._begin(Pan(self, event.position()))
        elif event.button() == Qt.MouseButton.LeftButton:
            self._pressed = event.position()

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        point, start = event.position(), self._pressed
        if self.gesture is None and start is None:
            over_edge = self._edge_at(point) is not None
            self.viewport().setCursor(
                Qt.CursorShape.SizeHorCursor if over_edge else Qt.CursorShape.ArrowCursor
            )
        elif start is not None and not self.gesture and (point - start).manhattanLength() >= _GRIP:
            self._begin(self._gesture_from(start, bool(event.modifiers() & _ADDS)))
        self._drive(point, event.modifiers())

    def _gesture_from(self, start: QPointF, adds: bool) -> Gesture:
        document, edge, box = self.document, self._edge_at(start), self._box_at(start)
        if edge is None and box is None:
            return RubberBand(self, start, adds)
        document.interrupted.emit()
        if edge:
            document.select(of_keys([edge[0].stock.key]))
            return Stretch(self, *edge, start)
        assert box
        if box.stock.key not in document.selection.keys:
            document.select(of_keys([box.stock.key]))
        chosen = [at for at in document.plan.placements if key_of(at) in document.selection.keys]
        return Carry(self, chosen, box.stock.key[1])

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        pressed, self._pressed = self._pressed, None
        if self.gesture:
            self._drive(event.position(), event.modifiers())
            self._end()
        elif pressed is not None:
            self._select_at(pressed, bool(event.modifiers() & _ADDS))

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        point = QPointF(event.pos())
        box, by_mouse = self._box_at(point), event.reason() == QContextMenuEvent.Reason.Mouse
        if by_mouse and (box is None or box.stock.key not in self.document.selection.keys):
            self._select_at(point, False)
        self.menu_wanted.emit(event.globalPos())

    def keyPressEvent(self, event: QKeyEvent) -> None:
        self._space |= event.key() == Qt.Key.Key_Space
        super().keyPressEvent(event)

    def keyReleaseEvent(self, event: QKeyEvent) -> None:
        self._space &= event.key() != Qt.Key.Key_Space or event.isAutoRepeat()

    def focusOutEvent(self, event: QFocusEvent) -> None:
        self._space = False
        super().focusOutEvent(event)

    def viewportEvent(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.ToolTip and isinstance(event, QHelpEvent):
            box = None if self.gesture else self._box_at(QPointF(event.pos()))
            lines = []
            if stock := box and box.stock:
                lines = [title_of(stock.product), *placement_facts(self.document, stock)]
                lines += errors_at(self.document, stock)
            QToolTip.showText(event.globalPos(), tooltip("\n".join(lines)), self)
            return True
        return super().viewportEvent(event)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if not event.mimeData().hasFormat(_SKUS):
            event.ignore()
            return
        owner, skus = json.loads(bytes(event.mimeData().data(_SKUS).data()))
        if owner != id(self.document):
            self.document.refused.emit(
                "To bring products from another plan, "
                "copy them there (Ctrl+C) and paste them here (Ctrl+V)."
            )
            event.ignore()
            return
        self.document.interrupted.emit()
        self._begin(
            Carry(self, [new_placement(self.document.layout, sku, 1) for sku in skus], None)
        )
        self._drive(event.position(), event.modifiers())
        event.acceptProposedAction()

    def dragMoveEvent(self, event: QDragMoveEvent) -> None:
        self._drive(event.position(), event.modifiers())
        event.setAccepted(self.gesture is not None)

    def dragLeaveEvent(self, event: QDragLeaveEvent) -> None:
        self.cancel()

    def dropEvent(self, event: QDropEvent) -> None:
        self._drive(event.position(), event.modifiers())
        self._end()
        self.setFocus()
        event.acceptProposedAction()
