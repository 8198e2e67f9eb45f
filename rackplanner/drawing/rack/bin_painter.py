"""Paints a shelf's grid of bins, with the codes of the empty ones."""

from PySide6.QtCore import QLineF, QPointF, QRectF
from PySide6.QtGui import QPainter, QPen

from rackplanner.drawing.rack.bay_scene import BayFrame
from rackplanner.drawing.style.text import width_of, write
from rackplanner.drawing.style.theme import Theme
from rackplanner.model.places.bins import bin_code, free_bins
from rackplanner.model.wording import one_line

_LEAST_PITCH = 3  # narrower bins would only make the shelf grey


def paint_bins(
    painter: QPainter, frame: BayFrame, number: int, shown: QRectF, size: int, theme: Theme
) -> None:
    layout, space = frame.scene.layout, frame.space(number)
    mount = layout.mounts[number - 1]
    pitch, count = float(mount.shelf.bin_width or 0) * frame.scale, mount.shelf.bin_count
    unused = QRectF(space)
    unused.setLeft(space.left() + pitch * count)
    painter.fillRect(unused & shown, theme.grid)
    if pitch < _LEAST_PITCH:
        return
    walls = (space.left() + pitch * n for n in range(1, count + 1))
    painter.setPen(QPen(theme.steel, size / 12))
    painter.drawLines(
        [QLineF(x, space.top(), x, space.bottom()) for x in walls if x < space.right()]
    )
    for empty in free_bins(layout, number) if pitch >= size else ():
        cell = QRectF(space.left() + pitch * (empty - 1), space.top(), pitch, space.height())
        if cell.intersects(shown):
            _write_code(painter, cell, one_line(bin_code(mount, empty)), size, theme)


def _write_code(painter: QPainter, cell: QRectF, code: str, size: int, theme: Theme) -> None:
    """Upright if it fits better so. It is cut from the left, as its end tells bins apart."""
    is_upright = cell.width() - 4 < width_of(code, size) and cell.height() > cell.width()
    room = (cell.height() if is_upright else cell.width()) - 4
    while len(code) > 2 and width_of(code, size) > room:
        code = "…" + code[2:]
    painter.save()
    painter.translate(cell.center())
    painter.rotate(-90 * is_upright)
    write(
        painter,
        QRectF(QPointF(-room / 2, -size), QPointF(room / 2, size)),
        code,
        size,
        theme.faint,
        0.5,
    )
    painter.restore()
