"""The bundled font, and plain text fitted to a width. Nothing here reads markup."""

import sys
from collections.abc import Sequence
from functools import cache, lru_cache

import font_source_sans_pro
from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QColor, QFont, QFontDatabase, QFontMetricsF, QGuiApplication, QPainter

from rackplanner.model.wording import one_line

LEADING = 1.2
_SMALLEST = 7  # the least size that can be read on paper
# With the font engine of Windows, a PDF gets the outlines of our font, and no text to search.
ON_WINDOWS = ["-platform", "windows:fontengine=freetype"] if sys.platform == "win32" else []


@cache
def start_qt() -> object:
    """Lets a command draw with no display. The cache keeps the application alive."""
    if running := QGuiApplication.instance():
        return running
    QGuiApplication.setDesktopSettingsAware(False)  # pages have no theme
    # Windows always has a display, and off screen Qt would see none of its fonts.
    return QGuiApplication(["rackplanner", *(ON_WINDOWS or ["-platform", "offscreen"])])


@cache
def family() -> str:
    start_qt()
    for name in "SourceSansProBold", "SourceSansPro":
        number = QFontDatabase.addApplicationFont(font_source_sans_pro.font_files_ttf[name])
    return QFontDatabase.applicationFontFamilies(number)[0]


@cache
def font(size: int, bold: bool = False) -> QFont:
    """The bundled font. `size` is in the painter's units: pixels on the screen, points on paper."""
    made = QFont(family())
    made.setPixelSize(size)
    made.setBold(bold)
    made.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
    # A ligature would hide its letters from a search of the PDF.
    made.setFeature(QFont.Tag("liga"), 0)
    made.setKerning(False)
    return made


@cache
def _metrics(size: int, bold: bool) -> QFontMetricsF:
    return QFontMetricsF(font(size, bold))


@lru_cache(20_000)
def width_of(text: str, size: int, bold: bool = False) -> float:
    return _metrics(size, bold).horizontalAdvance(text)


def _fitting(text: str, width: float, size: int, bold: bool) -> int:
    low, high = 0, min(len(text), int(width) + 1)
    while low < high:
        middle = (low + high + 1) // 2
        fits = _metrics(size, bold).horizontalAdvance(text[:middle]) <= width
        low, high = (middle, high) if fits else (low, middle - 1)
    return low


def elided(text: str, width: float, size: int, bold: bool = False) -> str:
    if width_of(text, size, bold) <= width:
        return text
    count = _fitting(text, width - width_of("…", size, bold), size, bold)
    return text[:count].rstrip() + "…" if count > 1 else ""


def size_to_fit(text: str, width: float, size: int, bold: bool = False) -> int:
    """`size`, or one that is up to a quarter smaller if the text then fits in one line."""
    sizes = range(size, max(_SMALLEST, round(0.75 * size)) - 1, -1)
    return next((each for each in sizes if width_of(text, each, bold) <= width), size)


def wrapped(text: str, width: float, size: int, bold: bool = False, most: int = 40) -> list[str]:
    """The text in lines, broken at spaces if possible. Past `most` lines, the last is elided."""
    *lines, last = _broken(one_line(text), width, size, bold, most)
    return [*lines, elided(last, width, size, bold)]


def _broken(text: str, width: float, size: int, bold: bool, most: int) -> list[str]:
    """The text in up to `most` lines, of which only the last can be too wide."""
    lines: list[str] = []
    rest = text
    while width_of(rest, size, bold) > width and len(lines) < most - 1 and len(rest) > 1:
        count = max(1, _fitting(rest, width, size, bold))
        space = rest.rfind(" ", 0, count + 1)
        count = space if space > 0 else count
        lines.append(rest[:count])
        rest = rest[count:].lstrip()
    return [*lines, rest]


def write(
    painter: QPainter,
    box: QRectF,
    text: str,
    size: int,
    colour: QColor,
    align: float = 0,
    bold: bool = False,
) -> None:
    """Writes a text in a box.

    One line, elided, in the middle of the box's height. `align` is 0 for left to 1 for right.
    """
    if line := elided(one_line(text), box.width() + 0.1, size, bold):
        painter.setFont(font(size, bold))
        painter.setPen(colour)
        x = box.left() + (box.width() - width_of(line, size, bold)) * align
        painter.drawText(QPointF(x, box.center().y() + 0.33 * size), line)


def write_lines(
    painter: QPainter,
    box: QRectF,
    lines: Sequence[str],
    size: int,
    colour: QColor,
    align: float = 0,
    bold: bool = False,
) -> None:
    """Writes the lines from the top of the box down."""
    step = size * LEADING
    for number, line in enumerate(lines):
        row = QRectF(box.left(), box.top() + number * step, box.width(), step)
        write(painter, row, line, size, colour, align, bold)


def write_fitted(
    painter: QPainter,
    box: QRectF,
    text: str,
    size: int,
    colour: QColor,
    align: float = 0,
    bold: bool = False,
) -> None:
    """Writes like `write`, but wraps and shrinks a text that is too long before it elides it."""
    text, width = one_line(text), box.width() + 0.1

    def lines_held(size: int) -> int:
        return max(1, int(box.height() / (size * LEADING)))

    def fits(size: int) -> bool:
        lines = _broken(text, width, size, bold, lines_held(size))
        return " ".join(lines) == text and width_of(lines[-1], size, bold) <= width

    while size > _SMALLEST and not fits(size):
        size -= 1
    lines = wrapped(text, width, size, bold, lines_held(size))
    spare = box.height() - len(lines) * size * LEADING
    write_lines(painter, box.translated(0, spare / 2), lines, size, colour, align, bold)
