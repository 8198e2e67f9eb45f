"""What is drawn on a placement's box: the lines between its facings, and its caption."""

from typing import NamedTuple

from PySide6.QtCore import QLineF
from PySide6.QtGui import QPainter, QPen

from rackplanner.drawing.style.captions import Plate, plate_of
from rackplanner.drawing.style.stamps import Stamps
from rackplanner.drawing.style.theme import seam_on

BADGE_STEP = 1.25  # from one badge to the next, in sizes of text
_LEAST_GAP = 2  # pixels; a narrower one would show between some facings and not others
_HAIR = 1e-6  # so that a box that has moved does not measure a pixel less, or round another way
_Seam = tuple[float, float, float, float]


class Finish(NamedTuple):
    """What the boxes on one shelf share. All measures here are the painter's."""

    size: int
    line: float
    ink: str
    gap: float
    clear: float
    on_screen: bool

    @property
    def shows_gaps(self) -> bool:
        return self.gap >= _LEAST_GAP if self.on_screen else self.gap > 0


class Hidden(NamedTuple):
    """How much of a box is out of view."""

    left: float = 0
    right: float = 0
    top: float = 0
    bottom: float = 0


class Face(NamedTuple):
    """A face's origin is on the shelf, in the middle of its box's width."""

    starts: list[float]  # of the facings in view; none if they are too small to show
    seams: list[_Seam]
    fill: str
    caption: tuple[Plate, float, float] | None


def paint_faces(
    painter: QPainter, stamps: Stamps, faces: list[tuple[Face, float]], floor: float, line: float
) -> None:
    """Paints one shelf's faces, each of which comes with the middle of its box."""
    seams: dict[str, list[QLineF]] = {}
    for face, x in faces:
        if face.seams:
            lines = [QLineF(x + a, floor + b, x + c, floor + d) for a, b, c, d in face.seams]
            seams.setdefault(face.fill, []).extend(lines)
    for fill, lines in seams.items():
        painter.setPen(QPen(seam_on(fill), line))
        painter.drawLines(lines)
    for face, x in faces:
        if face.caption:
            plate, across, down = face.caption
            stamps.put(plate, x + across, floor + down)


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
    starts = [n * pitch - half + _HAIR for n in shown] if pitch >= least else []
    seams: list[_Seam] = [(x, -height, x, 0) for x in starts[1:]]
    if starts and high > 1 and height / high >= least / 2:
        levels = [-n * height / high for n in range(1, high)]
        runs, count = (starts, 1) if finish.shows_gaps else (starts[:1], len(starts))
        seams += [(x, y, x + count * pitch - finish.gap, y) for x in runs for y in levels]
    return Face(starts, seams, fill, _caption(words, half, height, fill, badges, hidden, finish))


def _caption(
    words: tuple[str, str],
    half: float,
    height: float,
    fill: str,
    badges: int,
    hidden: Hidden,
    finish: Finish,
) -> tuple[Plate, float, float] | None:
    """The caption, centred in what is in view of its box, clear of badges. The shelf is at 0."""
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
