"""Drives a window through real events, as a user's hands would."""

import numpy as np
from PySide6 import __version_info__
from PySide6.QtCore import QEvent, QPoint, QPointF, Qt, QTimer
from PySide6.QtGui import QDragEnterEvent, QDragMoveEvent, QDropEvent, QKeySequence, QMouseEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from rackplanner.editor.panels.on_demand import OnDemand
from rackplanner.model.plan import Key
from tests.makers import rows_of

LEFT, NONE = Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier
CTRL = Qt.KeyboardModifier.ControlModifier
PATIENCE_MS = 60_000
_TAKES_FRACTIONS = __version_info__ >= (6, 12)  # a drag's events, that is


class User:
    def __init__(self, window, qtbot):
        self.window, self.qtbot = window, qtbot
        self.document, self.canvas = window.document, window.canvas
        self.repaints = True  # after each event of the mouse
        window.resize(1366, 720)
        window.activateWindow()
        QApplication.processEvents()
        qtbot.waitUntil(window.isActiveWindow, timeout=PATIENCE_MS)
        QApplication.processEvents()

    @property
    def rows(self):
        return rows_of(self.document.plan)

    @property
    def message(self):
        return self.window.banner.words.text() if self.window.banner.isVisible() else ""

    def sees(self, widget):
        """What is on the screen there, without a repaint."""
        QApplication.processEvents()
        whole = self.window.screen().grabWindow(self.window.winId())
        image = whole.copy(widget.rect().translated(widget.mapTo(self.window, QPoint()))).toImage()
        return np.frombuffer(image.constBits(), np.uint32).copy()

    def sees_nothing_stale(self):
        """Whether the rack on the screen stays the same when it is painted again."""
        viewport = self.canvas.viewport()
        shown = self.sees(viewport)
        viewport.update()
        return (shown == self.sees(viewport)).all()

    def every(self, kind):
        """The window's widgets of that kind, with those that are made only when first shown."""
        for panel in self.window.findChildren(OnDemand):
            panel.build()
        return self.window.findChildren(kind)

    def select(self, selection):
        self.document.select(selection)
        self.canvas.reveal_selection()

    def rect(self, sku, shelf=1, bay=None):
        return self.canvas.frame.rect_of(self.canvas.scene.box(Key(sku, shelf, bay)))

    def spot(self, shelf, along, bay=None):
        frame = self.canvas.frame.of_bay(bay)
        return QPointF(frame.x(along), frame.space(shelf).top() + 4)

    def mouse(self, kind, point, modifiers=NONE, button=LEFT):
        kinds = {
            "press": QEvent.Type.MouseButtonPress,
            "move": QEvent.Type.MouseMove,
            "release": QEvent.Type.MouseButtonRelease,
        }
        changed, held = (
            Qt.MouseButton.NoButton if kind == "move" else button,
            Qt.MouseButton.NoButton if kind == "release" else button,
        )
        viewport = self.canvas.viewport()
        QApplication.sendEvent(
            viewport,
            QMouseEvent(kinds[kind], point, viewport.mapToGlobal(point), changed, held, modifiers),
        )
        if self.repaints:
            viewport.repaint()

    def click(self, point, modifiers=NONE):
        self.canvas.setFocus()
        self.mouse("press", point, modifiers)
        self.mouse("release", point, modifiers)

    def hold(self, start, end, modifiers=NONE, button=LEFT):
        self.mouse("press", start, modifiers, button)
        self.mouse("move", (start + end) / 2, modifiers, button)
        self.mouse("move", end, modifiers, button)

    def drag(self, start, end, modifiers=NONE, button=LEFT):
        self.hold(start, end, modifiers, button)
        self.mouse("release", end, modifiers, button)

    def in_list(self, sku):
        model = self.window.product_list.model
        return model.index([p.sku for p in model.products].index(sku))

    def click_in_list(self, sku, twice=False):
        view = self.window.product_list.view
        for click in [QTest.mouseClick, QTest.mouseDClick][: 1 + twice]:
            click(view.viewport(), LEFT, pos=view.visualRect(self.in_list(sku)).center())

    def carry(self, data, point, target=None, drop=True):
        """pytest-qt cannot drive a real QDrag, so these are the events that one sends."""
        target, rest = (
            target or self.canvas.viewport(),
            (Qt.DropAction.CopyAction, data, LEFT, NONE),
        )
        hovering = point if _TAKES_FRACTIONS else point.toPoint()
        for kind in QDragEnterEvent, QDragMoveEvent:
            QApplication.sendEvent(target, kind(hovering, *rest))
        target.repaint()
        if drop:
            QApplication.sendEvent(target, QDropEvent(point, *rest))

    def drag_from_list(self, sku, point, drop=True):
        self.carry(self.window.product_list.model.mimeData([self.in_list(sku)]), point, drop=drop)

    def press(self, *keys):
        for key in keys:
            QTest.keySequence(QApplication.focusWidget() or self.window, QKeySequence(key))

    def type_in(self, line, text):
        line.setFocus()
        line.selectAll()
        QTest.keyClick(line, Qt.Key.Key_Delete)
        QTest.keyClicks(line, text)
        QTest.keyClick(line, Qt.Key.Key_Return)

    def fill(self, form, field, text):
        self.type_in(self.window.details.forms[form].editors[field], text)

    def do(self, name):
        self.window.controls.actions[name].trigger()

    def wait(self, condition):
        self.qtbot.waitUntil(lambda: bool(condition()), timeout=PATIENCE_MS)

    def wait_for_pauses(self):
        """Until the window has done all that it had put off."""
        QApplication.processEvents()
        timers = self.window.findChildren(QTimer)
        self.wait(lambda: not any(own.isSingleShot() and own.isActive() for own in timers))
        QApplication.processEvents()

    def wait_for_solver(self):
        self.wait(lambda: not self.window.optimising.optimiser.running)
