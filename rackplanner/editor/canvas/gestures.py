"""What a drag does. A gesture shows drafts, edits the plan once at its end, and can be dropped."""

from collections.abc import Sequence
from dataclasses import replace

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from rackplanner.drawing.rack.bay_scene import Box
from rackplanner.drawing.rack.scene import Frame
from rackplanner.drawing.style.text import LEADING, width_of, wrapped, write_lines
from rackplanner.drawing.style.theme import faded
from rackplanner.editor.canvas.view import RackView
from rackplanner.editor.state.describing import hours_gained
from rackplanner.editor.state.selection import of_keys
from rackplanner.editor.widgets.look import theme
from rackplanner.language import ngettext
from rackplanner.model.editing import edits
from rackplanner.model.layout import layout_of
from rackplanner.model.places.bins import bins_of, free_bins
from rackplanner.model.places.positions import left_of
from rackplanner.model.places.settling import kept_in_place
from rackplanner.model.plan import ZERO, Plan, key_of
from rackplanner.rules.advice import verdict_on
from rackplanner.rules.fixes import new_errors

_HINT_WIDTH = 520


def named(skus: Sequence[str]) -> str:
    """The SKU of one product, or the count of several."""
    if (count := len(set(skus))) == 1:
        return skus[0]
    return ngettext("{n:,} product", "{n:,} products", count).format(n=count)


def side_by_side(*facts: str) -> str:
    """Joins the short facts of a hint, leaving out those that are empty."""
    return " · ".join(fact for fact in facts if fact)


class Gesture:
    def __init__(self, view: RackView) -> None:
        self.view, self.document = view, view.document
        self.point = QPointF()

    def move(self, point: QPointF, copies: bool) -> None:
        self.point = point

    def finish(self) -> None:
        """Makes the gesture's edit, after the view has let go of it."""

    def paint(self, painter: QPainter) -> None:
        """Paints what the gesture shows on top of the rack."""

    def cost(self) -> str:
        """Says what the draft that is on show saves or costs; nothing if it does neither."""
        return hours_gained(self.document.report.labour, self.view.report.labour)

    def paint_outcome(self, painter: QPainter, words: str) -> None:
        """Paints a hint on the draft, with the first error that it brings."""
        errors = new_errors(self.document.report, self.view.report)
        fault = errors[0].message if errors else ""
        colour = theme().error if errors else theme().good
        self.paint_hint(painter, side_by_side(words, self.cost(), fault), colour)

    def paint_hint(self, painter: QPainter, words: str, colour: QColor) -> None:
        area = self.view.area
        lines = wrapped(words, min(area.width() - 20, _HINT_WIDTH), 13, True, most=6)
        width = max(width_of(line, 13, True) for line in lines) + 16
        box = QRectF(0, 0, width, 8 + len(lines) * 13 * LEADING)
        box.moveLeft(max(area.left(), min(self.point.x() + 14, area.right() - width - 2)))
        box.moveTop(max(area.top(), min(self.point.y() + 22, area.bottom() - box.height() - 2)))
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(QPen(colour, 1.5))
        painter.setBrush(theme().bay)
        painter.drawRoundedRect(box, 4, 4)
        write_lines(painter, box.adjusted(8, 4, -7, 0), lines, 13, colour, 0, True)


class EdgeDrag(Gesture):
    """An edge is dragged to change the facings. `side` is 1 for the right edge, -1 for the left."""

    def __init__(self, view: RackView, box: Box, side: int, start: QPointF) -> None:
        super().__init__(view)
        self.at, self.start = box.stock.placement, start.x()
        self.side, self.left = side, left_of(view.document.layout, box.stock.key)
        self.each, self.is_in_bins = box.stock.each, box.stock.is_in_bins
        self.pitch = side * box.width / box.facings * view.scale
        self.facings = self.at.facings
        self.base = layout_of(edits.remove(self.document.plan, {key_of(self.at)}))

    def _stretched(self, plan: Plan) -> Plan:
        key, grown = key_of(self.at), self.facings - self.at.facings
        wider = edits.set_facings(plan, {key: self.facings})
        if self.is_in_bins:
            bins, free = (
                bins_of(layout_of(plan), key),
                free_bins(self.base.bays[key.bay], key.shelf),
            )
            edge = (bins or [0])[-(self.side > 0)]
            beyond = [n for n in free[:: self.side] if (n - edge) * self.side > 0]
            kept = tuple([*bins[:: self.side], *beyond][: self.facings])
            wider = edits.set_bins(plan, key, kept) if len(kept) == self.facings else wider
        elif self.side < 0 and grown:  # the other edge stays
            wider = edits.set_lefts(wider, {key: max(ZERO, self.left - grown * self.each)})
        return kept_in_place(plan, wider, by_hand=True) if grown else plan

    def move(self, point: QPointF, copies: bool) -> None:
        self.point = point
        facings = max(1, self.at.facings + round((point.x() - self.start) / self.pitch))
        if facings != self.facings:
            self.facings = facings
            self.view.show_draft(self._stretched(self.document.plan), {key_of(self.at)})

    def finish(self) -> None:
        count = self.facings
        label = ngettext("Give {product} {n:,} facing", "Give {product} {n:,} facings", count)
        self.document.edit(label.format(product=self.at.sku, n=count), self._stretched)

    def paint(self, painter: QPainter) -> None:
        allowed, reason = verdict_on(self.base, replace(self.at, facings=self.facings))
        if self.is_in_bins:
            size = ngettext("{n:,} bin", "{n:,} bins", self.facings).format(n=self.facings)
        else:
            size = ngettext("{n:,} facing", "{n:,} facings", self.facings).format(n=self.facings)
        words = side_by_side(size if allowed else f"{size}: {reason}", self.cost())
        self.paint_hint(painter, words, theme().good if allowed else theme().error)


def _corner(frame: Frame) -> QPointF:
    return QPointF(frame.left, frame.floor)


class RubberBand(Gesture):
    def __init__(self, view: RackView, start: QPointF, adds: bool) -> None:
        super().__init__(view)
        self.start = start - _corner(view.frame)  # so that it stays put if the view scrolls
        self.before = self.document.selection.keys if adds else frozenset()

    @property
    def rect(self) -> QRectF:
        return QRectF(self.start + _corner(self.view.frame), self.point).normalized()

    def finish(self) -> None:
        frame, rect = self.view.frame, self.rect.adjusted(0, 0, 0.1, 0.1)
        bays = map(frame.of_bay, frame.bays_between(rect.left(), rect.right()))
        caught = {
            key
            for bay in bays
            for key, box in bay.scene.boxes.items()
            if bay.rect_of(box).intersects(rect)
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


class Browse(Gesture):
    """A drag along the strip, which brings each bay into view."""

    def move(self, point: QPointF, copies: bool) -> None:
        self.view.go_to_bay(self.view.strip.bay_at(self.view.strip_area, point.x()))
