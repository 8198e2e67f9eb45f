"""Paints a shelf's grid of bins, with its overstock and the codes of the empty ones."""

from PySide6.QtCore import QLineF, QPointF, QRectF
from PySide6.QtGui import QPainter, QPen

from rackplanner.drawing.rack.bay_scene import BayFrame
from rackplanner.drawing.style.symbols import paint_hatching
from rackplanner.drawing.style.text import width_of, write
from rackplanner.drawing.style.theme import Theme
from rackplanner.model.places.bins import bin_code, free_bins
from rackplanner.model.places.rack import overstock_on
from rackplanner.model.plan import Overstock
from rackplanner.model.wording import one_line, rounded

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
        if (cell := frame.bin_rect(number, empty)).intersects(shown):
            _write_code(painter, cell, one_line(bin_code(mount, empty)), size, theme)
    for held in overstock_on(mount.shelf):
        if (cell := frame.bin_rect(number, held.bin)).intersects(shown):
            inset = min(size / 6, pitch / 8, cell.height() / 8)
            cell = cell.adjusted(inset, inset, -inset, 0) & shown
            paint_hatching(painter, cell, size, theme)
            _label_overstock(painter, cell, held, size, theme)


def _label_overstock(
    painter: QPainter, cell: QRectF, held: Overstock, size: int, theme: Theme
) -> None:
    """Writes its SKU and quantity, on a plate that leaves some of the hatching in view."""
    lines = [one_line(held.sku)]
    if held.quantity is not None:
        lines.append(f"× {rounded(held.quantity)}")
    needed = max(width_of(line, size) for line in lines) + 4
    is_upright = cell.width() - 2 < needed and cell.height() > cell.width()
    along, across = (cell.height(), cell.width()) if is_upright else (cell.width(), cell.height())
    if across < 1.3 * size * len(lines) + size / 2:
        lines = [" ".join(lines)]
        needed = width_of(lines[0], size) + 4
    if across < 1.3 * size or along < 2 * size:
        return
    plate = QRectF(0, 0, min(needed, along - 2), 1.2 * size * len(lines))
    plate.moveCenter(QPointF())
    painter.save()
    painter.translate(cell.center())
    if is_upright:
        painter.rotate(-90)
    painter.fillRect(plate, theme.bay)
    for index, line in enumerate(lines):
        row = QRectF(plate.left(), plate.top() + 1.2 * size * index, plate.width(), 1.2 * size)
        write(painter, row, line, size, theme.text, 0.5)
    painter.restore()


def _write_code(painter: QPainter, cell: QRectF, code: str, size: int, theme: Theme) -> None:
    """Writes an empty bin's code.

    Upright if it fits better so. It is cut from the left, as its end tells bins apart.
    """
    is_upright = cell.width() - 4 < width_of(code, size) and cell.height() > cell.width()
    room = (cell.height() if is_upright else cell.width()) - 4
    while len(code) > 2 and width_of(code, size) > room:
        code = "…" + code[2:]
    painter.save()
    painter.translate(cell.center())
    if is_upright:
        painter.rotate(-90)
    write(
        painter,
        QRectF(QPointF(-room / 2, -size), QPointF(room / 2, size)),
        code,
        size,
        theme.faint,
        0.5,
    )
    painter.restore()
