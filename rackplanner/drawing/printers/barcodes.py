"""Barcodes in whole dots of the printer that they are meant for, so that they scan."""

import re
from dataclasses import dataclass

import segno
from barcode.charsets import code128
from barcode.codex import Code128
from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter, QPainterPath

from rackplanner.drawing.style.theme import PAPER

# In points. A dot at 300 dpi is also two whole dots at 600.
OFFICE_DOT = 72 / 300
ROLL_DOT = 72 / 203
# The width of the thinnest bar, in points: about 0.25 mm and 0.5 mm.
NARROW = 0.72
_WIDE = 1.44
_INSET = 0.2  # of a dot, on each side of a bar, so that rounding cannot spread it to the next
_QUIET = 10  # modules of white on each side
_QR_QUIET = 4
_LEAST_DOTS = 2  # to a module, as one dot more or less must not double a bar or lose it


class _Code128(Code128):  # type: ignore[misc]
    def _try_to_optimize(self, encoded: list[int]) -> list[int]:
        # python-barcode takes a leading "99" for a change of code set, and drops it.
        switches = encoded[1] in code128.TO and not self.code.startswith("99")
        return [code128.TO[encoded[1]], *encoded[2:]] if switches else encoded


@dataclass(frozen=True)
class _Symbol:
    """A barcode of any kind, made of modules that are each a whole number of dots wide."""

    dot: float
    dots: int  # to a module
    across: int  # modules, with the white on each side

    @property
    def width(self) -> float:
        """Its width in points, with the white on each side."""
        return self.across * self.dots * self.dot

    @property
    def is_thin(self) -> bool:
        return self.dots < round(NARROW / self.dot)


@dataclass(frozen=True)
class Bars(_Symbol):
    """A Code 128 barcode."""

    modules: str  # "1" is black

    def paint(self, painter: QPainter, box: QRectF) -> None:
        """Paints it in the middle of the box, and as high."""
        left = round(box.center().x() / self.dot - len(self.modules) * self.dots / 2)
        for bar in re.finditer("1+", self.modules):
            x = (left + bar.start() * self.dots + _INSET) * self.dot
            width = (len(bar[0]) * self.dots - 2 * _INSET) * self.dot
            painter.fillRect(QRectF(x, box.top(), width, box.height()), PAPER.text)


def bars_for(text: str, room: float, dot: float, widest: float = _WIDE) -> Bars | None:
    """The largest barcode that fits that width, if Code 128 can hold the text."""
    if not re.fullmatch("[ -~]{1,200}", text):
        return None
    modules = str(_Code128(text).build()[0])
    across = len(modules) + 2 * _QUIET
    dots = min(round(widest / dot), int(room / dot / across))
    return Bars(dot, dots, across, modules) if dots >= _LEAST_DOTS else None


@dataclass(frozen=True)
class QrCode(_Symbol):
    """A QR code, which is as high as it is wide."""

    rows: tuple[bytes, ...]  # 1 is black

    def paint(self, painter: QPainter, box: QRectF) -> None:
        """Paints it in the middle of the box."""
        module, half = self.dots * self.dot, len(self.rows) * self.dots / 2
        left = round(box.center().x() / self.dot - half) * self.dot
        top = round(box.center().y() / self.dot - half) * self.dot
        black = QPainterPath()  # one shape, so that no seams show between the rows
        for y, row in enumerate(self.rows):
            for run in re.finditer(b"\x01+", row):
                black.addRect(run.start(), y, len(run[0]), 1)
        painter.save()
        painter.translate(left, top)
        painter.scale(module, module)
        painter.fillPath(black, PAPER.text)
        painter.restore()


def qr_code_for(text: str, room: float, dot: float) -> QrCode | None:
    """The largest QR code that fits a square of that width, if there is one."""
    try:
        # The ECI mark names the encoding, which a scanner would otherwise guess.
        code = segno.make_qr(text, mode="byte", encoding="utf-8", eci=not text.isascii())
    except (segno.DataOverflowError, UnicodeError):
        return None
    rows = tuple(map(bytes, code.matrix))
    across = len(rows) + 2 * _QR_QUIET
    dots = int(room / dot / across)
    return QrCode(dot, dots, across, rows) if dots >= _LEAST_DOTS else None
