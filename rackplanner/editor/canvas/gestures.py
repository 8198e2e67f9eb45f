"""What a drag does. A gesture shows drafts, edits the plan once at its end, and can be dropped."""

from collections.abc import Sequence
from dataclasses import replace

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from rackplanner.drawing.rack.scene import Box, Scene
from rackplanner.drawing.style.text import width_of, write
from rackplanner.drawing.style.theme import faded
from rackplanner.editor.canvas.view import TEXT_SIZE, RackView
from rackplanner.editor.state.document import of_keys
from rackplanner.editor.widgets.look import theme
from rackplanner.model.editing import edits
from rackplanner.model.layout import layout_of, stock_of
from rackplanner.model.plan import Placement, Plan, key_of
from rackplanner.model.wording import amount, counted
from rackplanner.rules.advice import Verdict, verdict_on


def named(skus: Sequence[str]) -> str:
    return skus[0] if len(set(skus)) == 1 else counted(len(set(skus)), "product")


class Gesture:
    def __init__(self, view: RackView) -> None:
        self.view, self.document = view, view.document
        self.point = QPointF()

    def move(self, point: QPointF, copies: bool) -> None:
        self.point = point

    def finish(self) -> None:
        """Called after the view has let go of the gesture."""

    def paint(self, painter: QPainter) -> None:
        """On top of the rack."""

    def paint_hint(self, painter: QPainter, words: str, colour: QColor) -> None:
        area, own = self.view.area, theme()
        box = QRectF(0, 0, min(area.width() - 4, width_of(words, 13, True) + 16), 24)
        box.moveLeft(max(area.left(), min(self.point.x() + 14, area.right() - box.width() - 2)))
        box.moveTop(max(area.top(), min(self.point.y() + 22, area.bottom() - 26)))
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(QPen(colour, 1.5))
        painter.setBrush(own.bay)
        painter.drawRoundedRect(box, 4, 4)
        write(painter, box, words, 13, colour, 0.5, True)


class Carry(Gesture):
    """Products on their way to a shelf: from the list if `home` is None, else from that shelf."""

    def __init__(self, view: RackView, placements: Sequence[Placement], home: int | None) -> None:
        super().__init__(view)
        self.placements, self.home = placements, home
        self.copies: bool | None = None
        self.target: tuple[int, int | None] | None = None
        self.draft: Plan | None = None

    def _prepare(self, copies: bool) -> None:
        self.copies, self.target, self.draft = copies, None, None
        lifted = () if copies else set(map(key_of, self.placements))
        self.base = Scene(layout_of(edits.remove(self.document.plan, lifted)))
        self.verdicts = {number: self._verdict(number) for number in self.base.shelves}

    def _on(self, shelf: int) -> list[Placement]:
        """A group keeps its spacing, and stops at the top and the floor."""
        if self.home is None:
            moved = [replace(at, shelf=shelf) for at in self.placements]
        else:
            numbers = [at.shelf for at in self.placements]
            step = max(1 - min(numbers), min(shelf - self.home, len(self.base.rows) - max(numbers)))
            moved = [replace(at, shelf=at.shelf + step) for at in self.placements]
        if self.copies and self.home is not None:
            return [at for at in moved if key_of(at) not in self.base.boxes]
        return moved

    def _verdict(self, shelf: int) -> Verdict:
        layout, placements = self.base.layout, self._on(shelf)
        if not placements:
            return Verdict(False, "it is already here")
        free = {number: layout.free(number) for number in layout.shelves}
        for at in placements:
            allowed, reason = verdict_on(layout, at)
            if not allowed:
                return Verdict(False, reason if len(placements) == 1 else f"{at.sku}: {reason}")
            free[at.shelf] -= stock_of(
                at, layout.products[at.sku], layout.shelves[at.shelf], layout.plan.gap
            ).width
        if (over := -min(free[at.shelf] for at in placements)) > 0:
            return Verdict(False, f"they need {amount(over, layout.plan.unit)} more length")
        return Verdict(True, "fits")

    def _index(self, shelf: int, along: float) -> int | None:
        """The place nearest to the pointer that is within the band; None for the band's end."""
        placements, row = self._on(shelf), self.base.rows[shelf]
        if {at.shelf for at in placements} != {shelf}:
            return None
        index = sum(box.left + box.width / 2 < along for box in row)
        standing = [box.stock.placement for box in row]
        slots = {
            edits.band_slot(self.base.layout.plan, standing, at.sku, index)
            for at in placements[:50]
        }
        return slots.pop() if len(slots) == 1 else None

    def move(self, point: QPointF, copies: bool) -> None:
        self.point, copies = point, copies or self.home is None
        if copies != self.copies:
            self._prepare(copies)
        frame = self.view.frame
        shelf = frame.shelf_at(point.y()) if self.view.area.contains(point) else None
        target = None if shelf is None else (shelf, self._index(shelf, frame.along(point.x())))
        if target != self.target:
            self.target, self.landing = target, self._on(target[0]) if target else []
            self.draft = (
                edits.put(self.base.layout.plan, self.landing, target[1]) if target else None
            )
            self.view.show_draft(self.draft, set(map(key_of, self.landing)))

    def finish(self) -> None:
        if (draft := self.draft) is not None and self.landing:
            verb = "Place" if self.home is None else "Extend" if self.copies else "Move"
            name = named([at.sku for at in self.landing])
            self.document.edit(
                f"{verb} {name}", lambda _: draft, of_keys(map(key_of, self.landing))
            )

    def paint(self, painter: QPainter) -> None:
        frame, own = self.view.frame, theme()
        for number, (allowed, reason) in self.verdicts.items():
            colour = own.good if allowed else own.error
            beam = frame.beam_of(number) & self.view.area
            if not allowed:
                painter.fillRect(
                    frame.bay(number),
                    faded(own.background, 60 if self.target and self.target[0] == number else 150),
                )
            words = f"{'✓' if allowed else '×'} {reason}"
            beam.setWidth(
                min(beam.width(), max(beam.width() / 2, width_of(words, TEXT_SIZE, True) + 12))
            )
            painter.fillRect(beam, colour)
            write(painter, beam.adjusted(6, 0, 0, 0), words, TEXT_SIZE, own.bay, 0, True)
        if self.target:
            allowed, reason = self.verdicts[self.target[0]]
            self.paint_hint(
                painter, f"Shelf {self.target[0]}: {reason}", own.good if allowed else own.error
            )


class Stretch(Gesture):
    """An edge is dragged to change the facings. `side` is 1 for the right edge, -1 for the left."""

    def __init__(self, view: RackView, box: Box, side: int, start: QPointF) -> None:
        super().__init__(view)
        self.at, self.start = box.stock.placement, start.x()
        self.pitch = side * box.width / self.at.facings * view.scale
        self.facings = self.at.facings
        self.base = layout_of(edits.remove(self.document.plan, {key_of(self.at)}))

    def _stretched(self, plan: Plan) -> Plan:
        return edits.set_facings(plan, {key_of(self.at): self.facings})

    def move(self, point: QPointF, copies: bool) -> None:
        self.point = point
        facings = max(1, self.at.facings + round((point.x() - self.start) / self.pitch))
        if facings != self.facings:
            self.facings = facings
            self.view.show_draft(self._stretched(self.document.plan), {key_of(self.at)})

    def finish(self) -> None:
        self.document.edit(f"Give {self.at.sku} {counted(self.facings, 'facing')}", self._stretched)

    def paint(self, painter: QPainter) -> None:
        allowed, reason = verdict_on(self.base, replace(self.at, facings=self.facings))
        words = counted(self.facings, "facing") + f": {reason}" * (not allowed)
        self.paint_hint(painter, words, theme().good if allowed else theme().error)


class RubberBand(Gesture):
    def __init__(self, view: RackView, start: QPointF, adds: bool) -> None:
        super().__init__(view)
        self.start = start - view.frame.rect.topLeft()  # so that it stays put if the view scrolls
        self.before = self.document.selection.keys if adds else frozenset()

    @property
    def rect(self) -> QRectF:
        return QRectF(self.start + self.view.frame.rect.topLeft(), self.point).normalized()

    def finish(self) -> None:
        frame, rect = self.view.frame, self.rect.adjusted(0, 0, 0.1, 0.1)
        caught = {
            key for key, box in frame.scene.boxes.items() if frame.rect_of(box).intersects(rect)
        }
        self.document.select(of_keys(self.before | caught))

    def paint(self, painter: QPainter) -> None:
        painter.setPen(QPen(theme().accent, 1, Qt.PenStyle.DashLine))
        painter.setBrush(faded(theme().accent, 40))
        painter.drawRect(self.rect)


class Pan(Gesture):
    def __init__(self, view: RackView, start: QPointF) -> None:
        super().__init__(view)
        self.point = start

    def move(self, point: QPointF, copies: bool) -> None:
        self.view.pan(point - self.point)
        self.point = point
