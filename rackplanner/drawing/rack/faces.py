"""What is drawn on a placement's box: the lines between its facings, and its caption."""

import math
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

from PySide6.QtCore import QLineF
from PySide6.QtGui import QColor, QPainter, QPen

from rackplanner.drawing.style.captions import Plate, plate_of
from rackplanner.drawing.style.stamps import Stamps

SEAM = QColor("#7f8a98")  # between facings; it shows on pale and on dark fills
BADGE_STEP = 1.25  # from one badge to the next, in sizes of text
_LARGEST_COPY = 6_000  # pixels, which bounds the memory of the stamps
_HAIR = 1e-6  # so that a box that has moved does not measure a pixel less
_Seam = tuple[float, float, float, float]


class Finish(NamedTuple):
    """What the boxes on one shelf share. All measures here are the painter's."""

    size: int
    line: float
    ink: str
    gap: float
    clear: float
    floor: float  # below the whole number before it
    on_screen: bool


class Hidden(NamedTuple):
    """How much of a box is out of view."""

    left: float = 0
    right: float = 0
    top: float = 0
    bottom: float = 0


@dataclass(frozen=True, slots=True, eq=False)
class Face:
    """Its origin is in the middle of its box's width, and `rise` above the shelf."""

    starts: list[float]  # of the facings in view; none if they are too small to show
    seams: list[_Seam]
    line: float
    caption: tuple[Plate, float, float] | None
    rise: int
    reach: tuple[float, float]
    is_copied: bool  # as one stamp, for an edit may slide a whole shelf of them

    def paint(self, painter: QPainter) -> None:
        paint_faces(painter, Stamps(painter), [(self, 0, 0)])


def paint_faces(painter: QPainter, stamps: Stamps, faces: list[tuple[Face, float, float]]) -> None:
    """Each with the place of its origin."""
    seams = [QLineF(x + a, y + b, x + c, y + d) for own, x, y in faces for a, b, c, d in own.seams]
    if seams:
        painter.setPen(_seam_pen(faces[0][0].line))
        painter.drawLines(seams)
    for own, x, y in faces:
        if own.caption:
            plate, across, down = own.caption
            stamps.put(plate, x + across, y + down)


@lru_cache(8)
def _seam_pen(width: float) -> QPen:
    return QPen(SEAM, width)


@lru_cache(3_000)
def face_of(
    words: tuple[str, str],
    width: float,
    height: float,
    facings: int,
    high: int,
    fill: str,
    badges: int,
    hidden: Hidden,
    finish: Finish,
) -> Face:
    """`words` are the name and the SKU. `width` includes the gaps."""
    half, pitch = (width - finish.gap) / 2, width / facings
    least = (6 if finish.on_screen else 4) * finish.line  # the smallest facing worth drawing
    shown = range(max(0, int(hidden.left / pitch) - 1), facings - int(hidden.right / pitch))
    starts = [n * pitch - half for n in shown] if pitch >= least else []
    caption = _caption(words, half, height, fill, badges, hidden, finish)
    across, top = half, height
    if caption:
        plate, x, y = caption
        across, top = max(half, abs(x) + plate.reach[0]), max(height, plate.reach[1] - y)
    rise = math.ceil(top / 2)
    floor = rise + finish.floor
    seams = [(x, floor - height, x, floor) for x in starts[1:]]
    if starts and high > 1 and height / high >= least / 2:
        levels = [floor - n * height / high for n in range(1, high)]
        runs, run = (
            (starts, pitch - finish.gap) if finish.gap else (starts[:1], pitch * len(starts))
        )
        seams += [(x, y, x + run, y) for x in runs for y in levels]
    if caption:
        x, y = (round(x), round(floor + y)) if finish.on_screen else (x, floor + y)
        caption = plate, x, y
    # A copy stands up to half a pixel off, which would show beside the gaps between facings.
    is_small = 2 * across * top <= _LARGEST_COPY and hidden == Hidden() and not finish.gap
    is_copied = finish.on_screen and is_small and bool(seams)
    return Face(starts, seams, finish.line, caption, rise, (across + 1, rise + 2), is_copied)


def _caption(
    words: tuple[str, str],
    half: float,
    height: float,
    fill: str,
    badges: int,
    hidden: Hidden,
    finish: Finish,
) -> tuple[Plate, float, float] | None:
    """In the middle of what is in view of its box, and clear of its badges. The shelf is at 0."""
    left, right, size = hidden.left - half, half - hidden.right, finish.size
    top, bottom = hidden.top - height, -hidden.bottom
    if badges and bottom - top > min(3 * size, right - left):
        bottom -= 1.1 * size
    elif badges:
        left += (1.1 + BADGE_STEP * (badges - 1)) * size
    if 2 * half + finish.gap < size or right <= left or bottom <= top:
        return None
    width, inside, air = (int(n + _HAIR) for n in (right - left, bottom - top, top + finish.clear))
    if not (found := plate_of(*words, width, inside, air, size - (size > 10), fill, finish.ink)):
        return None
    plate, above = found
    return plate, (left + right) / 2, (top + bottom) / 2 if above is None else top - above
