"""The name on a placement: inside it or above it, level or upright, or not at all."""

from functools import lru_cache
from typing import NamedTuple

from PySide6.QtCore import QRectF
from PySide6.QtGui import QColor, QPainter

from rackplanner.drawing.style.text import LEADING, width_of, wrapped, write_lines
from rackplanner.drawing.style.theme import ink_on
from rackplanner.model.plan import Product
from rackplanner.model.wording import one_line

_MOST_LINES = 4


class _Caption(NamedTuple):
    lines: list[str]
    above: bool
    upright: bool


@lru_cache(8_000)
def _fitted(name: str, sku: str, width: int, inside: int, above: int, size: int) -> _Caption | None:
    """The whole name if it fits anywhere; else most of it; else the SKU."""
    name, sku = one_line(name) or one_line(sku), one_line(sku)
    choices = []
    for text in dict.fromkeys([name, sku]):
        longest_word = max((width_of(word, size) for word in text.split()), default=0)
        for upright in False, True:
            for is_above, height in (False, inside), (True, above):
                across, down = (height, width) if upright else (width, height)
                count = min(_MOST_LINES, int((down + 0.2 * size) / (size * LEADING)))
                if count < 1 or across < 2 * size:
                    continue
                lines = wrapped(
                    text, across - 3, size, most=count if longest_word <= across - 3 else 1
                )
                shown = min(1.0, len(" ".join(lines).rstrip("…")) / max(1, len(text)))
                if text is name and shown == 1:
                    return _Caption(lines, is_above, upright)
                worth = shown if text != sku else 0.6 * (shown == 1)  # half an SKU misleads
                if worth >= 0.35 and lines[-1]:
                    choices.append((worth, _Caption(lines, is_above, upright)))
    return max(choices, key=lambda choice: choice[0])[1] if choices else None


def paint_caption(
    painter: QPainter,
    product: Product,
    box: QRectF,
    ceiling: float,
    size: int,
    fill: QColor,
    ink: QColor,
) -> None:
    air = box.top() - ceiling
    caption = _fitted(
        product.name, product.sku, int(box.width()), int(box.height()), int(air), size
    )
    if caption is None:
        return
    long = max(width_of(line, size) for line in caption.lines) + 2
    short = len(caption.lines) * size * LEADING
    rise = (long if caption.upright else short) / 2 + 1
    painter.save()
    painter.translate(box.center().x(), box.top() - rise if caption.above else box.center().y())
    painter.rotate(-90 * caption.upright)
    plate = QRectF(-long / 2, -short / 2, long, short)
    if not caption.above:
        ink = ink_on(fill)
        # It hides the lines between facings, which would run through the letters.
        width, height = box.width() - 3, box.height() - 3
        width, height = (height, width) if caption.upright else (width, height)
        inside = QRectF(-width / 2, -height / 2, width, height)
        painter.fillRect(plate.adjusted(-2, -1, 2, 1) & inside, fill)
    write_lines(painter, plate, caption.lines, size, ink, 0.5)
    painter.restore()
