"""Which part of the rack is in view, and how large: zooming and panning."""

from dataclasses import replace

from PySide6.QtCore import QPointF, QRectF, QSize, Qt, Signal
from PySide6.QtGui import QResizeEvent, QWheelEvent
from PySide6.QtWidgets import QAbstractScrollArea, QFrame

from rackplanner.drawing.rack.header import gutter_width, header_height
from rackplanner.drawing.rack.scene import Frame, Scene
from rackplanner.editor.state.document import Document
from rackplanner.editor.state.selection import of_products
from rackplanner.model.plan import Key

TEXT_SIZE = 12
_BEAM = 17.0
_MARGIN = 6
_RIGHT = 24
_LEGEND, _STRIP = 24, 36
_LEAST_SHELF = 22.0
_MOST_WIDTH = 2_000_000
_READABLE = 0.3  # pixels to the millimetre, at which most captions fit
_NEARLY = 0.6  # a rack is shown whole if that is at least this much of a readable size


class Viewpoint(QAbstractScrollArea):
    turned = Signal()  # to another aisle side

    def __init__(self, document: Document) -> None:
        super().__init__()
        self.document = document
        self.scene = Scene(document.layout)
        self.zoom: float | None = None  # None suits it to the window; 0 shows all of it
        self.held: Frame | None = None  # the view stands still during a gesture
        self.scale = 1.0  # pixels to the unit; it is set with the scroll bars
        self._frame: Frame | None = None  # until the view is scrolled, zoomed or resized
        self.setFrameShape(QFrame.Shape.NoFrame)

    @property
    def _below(self) -> int:
        return _LEGEND + _STRIP if len(self.scene.bays) > 1 else _LEGEND

    @property
    def _gutter(self) -> float:
        return TEXT_SIZE if self.scene.has_bays else gutter_width(TEXT_SIZE)

    @property
    def area(self) -> QRectF:
        return QRectF(self.viewport().rect()).adjusted(_MARGIN, _MARGIN, 0, -self._below)

    @property
    def strip_area(self) -> QRectF:
        """The strip's place, which has no height with a single bay."""
        area = self.area
        return QRectF(area.left(), area.bottom(), area.width() - _MARGIN, self._below - _LEGEND)

    def _room(self, size: QSize) -> tuple[float, float]:
        fixed = _MARGIN + self._below + header_height(TEXT_SIZE) + 2
        return size.width() - _MARGIN - self._gutter - _RIGHT, size.height() - fixed

    def _usual_scales(self) -> tuple[float, float]:
        """The scales that show the whole rack, and suit the window. A very tall rack scrolls."""
        scene, (width, height) = self.scene, self._room(self.maximumViewportSize())
        least = max(_LEAST_SHELF * count / tall for tall, count in scene.shapes)
        upright = max(least, scene.scale_for_height(height, _BEAM))
        # What overhangs a shelf is left out of the usual scale, so the rack keeps its size.
        closed = min(max(50.0, width) / scene.closed_extent, upright)
        whole = min(closed, max(50.0, width + _RIGHT / 2) / scene.extent)
        if len(scene.bays) == 1:
            height -= self.horizontalScrollBar().sizeHint().height()
        readable = min(
            max(least, scene.scale_for_height(height, _BEAM)), _READABLE / scene.millimetre
        )
        is_legible = closed >= _NEARLY * readable and scene.beam_at(closed, _BEAM) == _BEAM
        return whole, closed if is_legible else max(closed, readable)

    def _overflow(self, scale: float) -> tuple[float, float]:
        (width, height), scene = self._room(self.viewport().size()), self.scene
        return scene.extent * scale - width, scene.height(
            scale, scene.beam_at(scale, _BEAM)
        ) - height

    def show_scene(self, scene: Scene) -> None:
        """Shows another scene.

        The view stays with its part of the rack, whatever happens to the scale or the bays.
        """
        before, self.scene = self.frame, scene
        if before.scene.aisle_side != scene.aisle_side:
            self.turned.emit()
        if self.zoom:
            self.zoom *= before.scene.millimetre / scene.millimetre
        was_scrolled = self.horizontalScrollBar().value() > 0
        self.set_scroll_ranges()
        if self.held:
            return
        if self.zoom:
            self.pan(QPointF(0, before.floor - self.frame.floor))
        is_alike = (before.scale, before.scene.closed_lefts) == (self.scale, scene.closed_lefts)
        if was_scrolled and not is_alike:
            self._stay_as_in(before, self.area.left())

    def _stay_as_in(self, before: Frame, x: float) -> None:
        """Pans to keep the selection where it was in view, or else what was at `x`."""
        now, area = self.frame, self.area
        names = [n for n in before.bays_between(area.left(), area.right()) if n in now.scene.bays]
        if not names:
            return
        ratio = now.scene.millimetre / before.scene.millimetre
        name = before.bay_at(x) if before.bay_at(x) in names else names[0]
        is_draft = self.scene.layout is not self.document.shown  # which may lack the selection
        centre = None if is_draft else self._selection_centre()
        if centre is not None and (chosen := now.bay_at(centre.x())) in names:
            stood = before.of_bay(chosen).x(now.of_bay(chosen).along(centre.x()) / ratio)
            if area.left() <= stood <= area.right():
                name, x = chosen, stood
        self.pan(QPointF(x - now.of_bay(name).x(before.of_bay(name).along(x) * ratio), 0))

    def set_scroll_ranges(self) -> None:
        self._frame = None
        chosen = self.held.scale if self.held else self.zoom
        scale = self.scale = chosen or self._usual_scales()[self.zoom is None]
        # With bays the strip does the bar's job. An overhang alone brings none, as it takes room.
        is_long = self.scene.closed_extent * scale > self._room(self.maximumViewportSize())[0] + 1
        policies = Qt.ScrollBarPolicy.ScrollBarAlwaysOff, Qt.ScrollBarPolicy.ScrollBarAsNeeded
        policy = policies[is_long and len(self.scene.bays) == 1]
        if self.horizontalScrollBarPolicy() != policy:
            self.setHorizontalScrollBarPolicy(policy)
        bars, pages = (self.horizontalScrollBar(), self.verticalScrollBar()), self.viewport().size()
        for bar, over, page in zip(bars, self._overflow(scale), pages.toTuple(), strict=True):
            bar.setRange(0, int(min(max(0, over - 1), 1e9)))
            bar.setPageStep(page)
            bar.setSingleStep(30)

    @property
    def frame(self) -> Frame:
        if self.held:
            return replace(self.held, scene=self.scene)
        if self._frame is None or self._frame.scene is not self.scene:
            self._frame = self._free_frame()
        return self._frame

    def _free_frame(self) -> Frame:
        scene, scale = self.scene, self.scale
        (wide, high), beam = self._overflow(scale), scene.beam_at(scale, _BEAM)
        if self.zoom is None:
            wide -= (scene.extent - scene.closed_extent) * scale
        left = int(_MARGIN + self._gutter + max(0, -wide / 2)) - self.horizontalScrollBar().value()
        top = (
            int(_MARGIN + header_height(TEXT_SIZE) + max(0, -high / 2))
            - self.verticalScrollBar().value()
        )
        return Frame(scene, scale, left, top + scene.height(scale, beam), beam, scene.lefts)

    def set_zoom(self, zoom: float | None) -> None:
        self.zoom = zoom
        self.set_scroll_ranges()
        self.viewport().update()

    def fit(self) -> None:
        """Shows the whole rack; or, if that is shown already, a size that can be read."""
        whole, usual = self._usual_scales()
        self.set_zoom(None if self.scale <= whole or whole == usual else 0)
        self.reveal_selection()

    def zoom_by(self, factor: float, about: QPointF | None = None) -> None:
        about, before = about or self.area.center(), self.frame
        whole, usual = self._usual_scales()
        scale = min(
            before.scale * factor, 200 * usual, max(4 * usual, _MOST_WIDTH / self.scene.extent)
        )
        self.set_zoom(scale if scale > whole * 1.001 else None if whole == usual else 0)
        name = before.bay_at(about.x())
        was, now = before.of_bay(name), self.frame.of_bay(name)
        shelf = was.shelf_at(about.y()) or (1 if about.y() > was.surface(1) else was.shelves[-1])
        rise = (was.surface(shelf) - about.y()) * now.scale / was.scale
        self.pan(about - QPointF(now.x(was.along(about.x())), now.surface(shelf) - rise))

    def pan(self, shift: QPointF) -> None:
        across, down = self.horizontalScrollBar(), self.verticalScrollBar()
        across.setValue(round(across.value() - shift.x()))
        down.setValue(round(down.value() - shift.y()))

    def scrollContentsBy(self, dx: int, dy: int) -> None:
        self._frame = None
        if held := self.held:
            self.held = replace(held, left=held.left + dx, floor=held.floor + dy)
        self.viewport().update()

    def show_face_of(self, name: str | None) -> None:
        if name not in self.scene.bays:
            self.show_scene(Scene(self.scene.layout, self.scene.layout.floor.side_of[name]))
            self.viewport().update()

    def go_to_bay(self, name: str | None) -> None:
        self.show_face_of(name)
        self.pan(QPointF(self.area.center().x() - self.frame.of_bay(name).rect.center().x(), 0))

    @property
    def selected_keys(self) -> frozenset[Key]:
        """The places to show as selected. In Now, they are where the selected products stand."""
        document = self.document
        if document.shows_now:
            return of_products(document.shown, document.selection.skus).keys
        return document.selection.keys

    def _selection_centre(self) -> QPointF | None:
        """The centre of the selection's first part."""
        selection, frame, here = self.document.selection, self.frame, self.scene.bays
        keys = sorted(key for key in self.selected_keys if key.bay in here)
        rects = [frame.rect_of(self.scene.box(key)) for key in keys[:1]]
        if (held := selection.overstock) and held.bay in here:
            rects.insert(0, frame.of_bay(held.bay).bin_rect(held.shelf, held.bin))
        rects += [frame.space(spot) for spot in selection.shelves if spot.bay in here][:1]
        rects += [frame.of_bay(name).rect for name in selection.bays if name in here][-1:]
        return rects[0].center() if rects else None

    def reveal_selection(self) -> None:
        names = replace(self.document.selection, keys=self.selected_keys).touched_bays
        if names and self.scene.bays.keys().isdisjoint(names):
            self.show_face_of(names[0])
        centre = self._selection_centre()
        if centre is not None and not self.area.adjusted(40, 40, -20, 0).contains(centre):
            self.pan(self.area.center() - centre)

    def resizeEvent(self, event: QResizeEvent) -> None:
        """Keeps the same bays in view when a new height changes the scale."""
        before, was_scrolled = self.frame, self.horizontalScrollBar().value() > 0
        self.set_scroll_ranges()
        if was_scrolled and self.scale != before.scale:
            self._stay_as_in(before, self.area.center().x())

    def wheelEvent(self, event: QWheelEvent) -> None:
        turn = event.angleDelta()
        if event.modifiers() & Qt.KeyboardModifier.ShiftModifier or abs(turn.x()) > abs(turn.y()):
            self.pan(QPointF(turn.x() or turn.y(), 0))
        elif not self.held:
            self.zoom_by(1.25 ** (turn.y() / 120), event.position())
