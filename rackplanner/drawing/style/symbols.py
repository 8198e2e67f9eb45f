"""Small round badges on a placement, and the legend that explains them and the colours."""

from collections.abc import Sequence
from typing import NamedTuple

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPainterPath, QPen

from rackplanner.drawing.style.text import elided, width_of, write
from rackplanner.drawing.style.theme import PAPER, Theme
from rackplanner.language import N_, ngettext

MEANINGS = {
    "error": N_("breaks a rule"),
    "locked": N_("locked"),
    "side": N_("turned"),
    "removed": N_("taken from here"),
    "added": N_("added"),
    "moved": N_("moved here"),
    "turned": N_("turn it"),
    "facings": N_("facings changed"),
    "location": N_("new location code"),
    "pending": N_("has a job waiting"),
    "overstock": N_("overstock"),
}
_LETTERS = {
    "error": "!",
    "removed": "×",
    "added": "+",
    "moved": "→",
    "turned": "T",
    "facings": "±",
    "location": "#",
    "pending": "•",
}


def paint_badge(painter: QPainter, centre: QPointF, kind: str, size: int) -> None:
    """Paints a badge in colours of its own, so that it shows on any box in any theme."""
    radius, ink, white = size * 0.6, PAPER.edge, QColor("white")
    painter.save()
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.translate(centre)
    fill = PAPER.error if kind == "error" else PAPER.text if kind in _LETTERS else white
    painter.setPen(QPen(white if kind in _LETTERS else ink, size / 14))
    painter.setBrush(fill)
    painter.drawEllipse(QPointF(), radius, radius)
    if kind in _LETTERS:
        write(
            painter,
            QRectF(-size, -size, 2 * size, 2 * size),
            _LETTERS[kind],
            size,
            white,
            0.5,
            True,
        )
    else:
        painter.scale(radius / 10, radius / 10)
        painter.setBrush(Qt.BrushStyle.NoBrush)
        painter.setPen(QPen(ink, 2))
        path = QPainterPath()
        if kind == "locked":
            path.addRoundedRect(QRectF(-3, -6, 6, 9), 3, 3)
            painter.fillRect(QRectF(-5, -1.5, 10, 7.5), ink)
        else:
            path.moveTo(-4.5, 6)
            path.quadTo(-5, -2.5, 5, -2.5)
            path.moveTo(1, -6.5)
            path.lineTo(5, -2.5)
            path.lineTo(1, 1.5)
        painter.drawPath(path)
    painter.restore()


def paint_hatching(painter: QPainter, rect: QRectF, size: int, theme: Theme) -> None:
    """Paints the look of overstock. It is ruled, as a brush's pattern would not scale on paper."""
    step, height = size / 2, rect.height()
    starts = (
        rect.left() - height + step * n for n in range(int((rect.width() + height) / step) + 1)
    )
    painter.save()
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.setPen(QPen(theme.faint, size / 12))
    painter.setBrush(theme.bay)
    painter.drawRect(rect)
    painter.setClipRect(rect, Qt.ClipOperation.IntersectClip)
    painter.drawLines([QLineF(x, rect.bottom(), x + height, rect.top()) for x in starts])
    painter.restore()


class Badge(NamedTuple):
    kind: str
    size: int

    @property
    def reach(self) -> tuple[float, float]:
        return 0.7 * self.size, 0.7 * self.size

    def paint(self, painter: QPainter) -> None:
        paint_badge(painter, QPointF(), self.kind, self.size)


class Legend:
    """A key to colours and badges.

    Entries flow in rows. Each is (a colour, a badge's kind or nothing; its meaning).
    """

    def __init__(
        self, entries: Sequence[tuple[str, str]], width: float, size: int, most_rows: int = 4
    ) -> None:
        self.size, self.step = size, size * 1.7
        self.placed: list[tuple[float, int, str, str]] = []
        self.is_cut = False
        x, row = 0.0, 0
        for number, (key, meaning) in enumerate(entries):
            # Only a colour can stand for a user's name, which may be of any length.
            room = min(width / 2, 22 * size) if key.startswith("#") else width - 2.8 * size
            meaning = elided(meaning, room, size)
            needs = width_of(meaning, size) + size * ((2.8 if meaning else 1.6) if key else 0.8)
            is_last_row, rest = row == most_rows - 1, len(entries) - number
            more = ngettext("and {n:,} more", "and {n:,} more", rest).format(n=rest)
            for_more = max(6 * size, width_of(more, size))
            if is_last_row and x + needs + (for_more if rest > 1 else 0) > width:
                self.placed.append((x, row, "", more))
                x, self.is_cut = x + for_more, True
                break
            if x + needs > width:
                x, row = 0.0, row + 1
            self.placed.append((x, row, key, meaning))
            x += needs
        self.has_keys = any(entry[2] for entry in self.placed)
        self.width = width if row else x
        self.height = (row + 1) * self.step if entries else 0

    def paint(self, painter: QPainter, corner: QPointF, theme: Theme) -> None:
        size = self.size
        for x, row, key, meaning in self.placed:
            top = corner.y() + row * self.step
            box = QRectF(corner.x() + x, top, width_of(meaning, size), self.step)
            swatch = QRectF(box.left(), box.center().y() - size * 0.55, size * 1.1, size * 1.1)
            if key.startswith("#"):
                painter.setPen(QPen(theme.edge, size / 16))
                painter.setBrush(QColor(key))
                painter.drawRect(swatch)
            elif key == "overstock":
                paint_hatching(painter, swatch, size, theme)
            elif key:
                paint_badge(painter, swatch.center(), key, size)
            write(painter, box.translated(1.5 * size if key else 0, 0), meaning, size, theme.text)
