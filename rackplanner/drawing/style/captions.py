"""The name on a placement: inside it or above it, level or upright, or not at all."""

from functools import lru_cache
from typing import NamedTuple

from PySide6.QtCore import QRectF
from PySide6.QtGui import QColor, QPainter

from rackplanner.drawing.style.text import LEADING, width_of, wrapped, write_lines
from rackplanner.drawing.style.theme import ink_on
from rackplanner.model.wording import one_line

_MOST_LINES = 4
_SMALL_PRINT = 9  # for a box that would else be blank


class _Caption(NamedTuple):
    lines: list[str]
    above: bool
    upright: bool


@lru_cache(8_000)
def _fitted(name: str, sku: str, width: int, inside: int, above: int, size: int) -> _Caption | None:
    """The caption for a box: the whole name if it fits anywhere, else most of it, else the SKU."""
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


def _for_bin(name: str, sku: str, code: str, width: int, height: int, size: int) -> _Caption | None:
    """The SKU and the code, both whole, under as much of the name as there is room for."""
    name, sku, code = one_line(name), one_line(sku), one_line(code)
    choices = []
    for upright in False, True:
        across, down = (height, width) if upright else (width, height)
        for lines in [f"{sku} · {code}"], [sku, code]:
            spare = int(down / (size * LEADING)) - len(lines)
            if spare < 0 or max(width_of(line, size) for line in lines) > across - 3:
                continue
            if spare and name not in ("", sku):
                lines = [*wrapped(name, across - 3, size, most=min(spare, _MOST_LINES)), *lines]
            choices.append(_Caption(lines, False, upright))
            break
    return choices[0] if choices else None


class Plate(NamedTuple):
    """A caption as it is painted. Its sizes are along its lines and across them."""

    lines: tuple[str, ...]
    size: int
    upright: bool
    ink: str
    fill: str | None  # hides the lines between facings, which would run through the letters
    text: tuple[float, float]
    cover: tuple[float, float]

    @property
    def reach(self) -> tuple[float, float]:
        long, short = self.text[0] / 2 + 2, (self.text[1] + self.size) / 2  # accents stick out
        return (short, long) if self.upright else (long, short)

    def paint(self, painter: QPainter) -> None:
        if self.upright:
            painter.rotate(-90)
        if self.fill:
            painter.fillRect(_about_origin(*self.cover), QColor(self.fill))
        box, ink = _about_origin(*self.text), QColor(self.ink)
        write_lines(painter, box, self.lines, self.size, ink, 0.5)


def _about_origin(width: float, height: float) -> QRectF:
    return QRectF(-width / 2, -height / 2, width, height)


@lru_cache(8_000)
def plate_of(
    name: str,
    sku: str,
    width: int,
    height: int,
    air: int,
    size: int,
    fill: str,
    ink: str,
    code: str = "",
) -> tuple[Plate, float | None] | None:
    """A box's caption, with how far above the box it hangs, if it does. `air` is the room there.

    A bin has a `code`, which is shown with the SKU as soon as both fit.
    """
    caption = _for_bin(name, sku, code, width, height, size) if code else None
    is_large = size > _SMALL_PRINT
    if code and not caption and is_large and _for_bin(name, sku, code, width, height, _SMALL_PRINT):
        return plate_of(name, sku, width, height, air, _SMALL_PRINT, fill, ink, code)
    if (caption := caption or _fitted(name, sku, width, height, air, size)) is None:
        return (
            plate_of(name, sku, width, height, air, _SMALL_PRINT, fill, ink) if is_large else None
        )
    lines, upright = tuple(caption.lines), caption.upright
    long, short = max(width_of(line, size) for line in lines) + 2, len(lines) * size * LEADING
    if caption.above:
        plate = Plate(lines, size, upright, ink, None, (long, short), (0, 0))
        return plate, (long if upright else short) / 2 + 1
    along, across = (height, width) if upright else (width, height)
    cover = min(long + 4, along - 3), min(short + 2, across - 3)
    return Plate(
        lines, size, upright, ink_on(QColor(fill)).name(), fill, (long, short), cover
    ), None
