"""What is drawn on a placement's box: the lines between its facings, pictures and caption."""

import math
from typing import NamedTuple

from PySide6.QtCore import QLineF, QPointF, QRectF
from PySide6.QtGui import QImage, QPainter, QPen

from rackplanner.drawing.products.painting import paint_picture
from rackplanner.drawing.style.captions import Plate, plate_of
from rackplanner.drawing.style.stamps import Stamps
from rackplanner.drawing.style.theme import seam_on

BADGE_STEP = 1.25  # from one badge to the next, in sizes of text
_BADGE_TOP = 1.15  # over the shelf, in sizes of text
LEAST_PICTURE = 1.5  # in sizes of text; a smaller one would be only a smudge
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
    """What is drawn on one box. Its origin is on the shelf, in the middle of the box's width."""

    starts: list[float]  # of the facings in view; none if they are too small to show
    seams: list[_Seam]
    fill: str
    caption: tuple[Plate, float, float] | None


def paint_faces(
    painter: QPainter,
    stamps: Stamps,
    faces: list[tuple[Face, float]],
    floor: float,
    line: float,
    pictures: list[tuple[QImage, list[QRectF]]],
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
    for picture, places in pictures:
        paint_picture(painter, picture, places)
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
    code: str = "",
    has_picture: bool = False,
) -> Face:
    """Works out a box's seams and caption.

    `words` are the name and the SKU. `width` includes the gaps. Only a bin has a `code`.
    """
    half, pitch = (width - finish.gap) / 2, width / facings
    least = (6 if finish.on_screen else 4) * finish.line  # the smallest facing worth drawing
    shown = range(max(0, int(hidden.left / pitch) - 1), facings - int(hidden.right / pitch))
    starts = [n * pitch - half + _HAIR for n in shown] if pitch >= least else []
    seams: list[_Seam] = [(x, -height, x, 0) for x in starts[1:]]
    if starts and high > 1 and height / high >= least / 2:
        levels = [-n * height / high for n in range(1, high)]
        runs, count = (starts, 1) if finish.shows_gaps else (starts[:1], len(starts))
        seams += [(x, y, x + count * pitch - finish.gap, y) for x in runs for y in levels]
    caption = _caption(words, half, height, fill, badges, hidden, finish, code, has_picture)
    return Face(starts, seams, fill, caption)


def badges_across(width: float, size: int) -> int:
    """How many badges stand side by side on a box, before they start another row."""
    return max(1, int(width / (BADGE_STEP * size) + _HAIR))


def _caption(
    words: tuple[str, str],
    half: float,
    height: float,
    fill: str,
    badges: int,
    hidden: Hidden,
    finish: Finish,
    code: str,
    has_picture: bool,
) -> tuple[Plate, float, float] | None:
    """The caption, in what is in view of its box and clear of badges. The shelf is at 0."""
    if 2 * half + finish.gap < finish.size:
        return None
    view = QRectF(
        QPointF(hidden.left - half, hidden.top - height),
        QPointF(half - hidden.right, -hidden.bottom),
    )
    if view.isEmpty():
        return None
    size = finish.size - (finish.size > 10)
    for room in _rooms(view, half, badges, finish) if badges else [view]:
        spans = room.width(), room.height(), room.top() + finish.clear
        width, inside, air = (int(span + _HAIR) for span in spans)
        if found := plate_of(*words, width, inside, air, size, fill, finish.ink, code):
            plate, above = found
            y = room.center().y() if above is None else room.top() - above
            if has_picture and above is None and not plate.upright:  # at the picture's foot
                y = max(y, room.bottom() - plate.cover[1] / 2 - 1)
            return plate, room.center().x(), y
    return None


def _rooms(view: QRectF, half: float, badges: int, finish: Finish) -> list[QRectF]:
    """The parts of a box that its badges leave free, over them and beside them: the best first."""
    step = BADGE_STEP * finish.size
    rows = math.ceil(badges / badges_across(2 * half + finish.gap, finish.size))
    over, beside = QRectF(view), QRectF(view)
    over.setBottom(min(view.bottom(), -_BADGE_TOP * finish.size - (rows - 1) * step))
    over.setTop(min(over.top(), over.bottom()))  # badges may stick out of a flat box
    beside.setLeft(max(view.left(), badges * step - half))
    if beside.isEmpty():
        return [over]
    is_tall = view.height() > min(3 * finish.size, view.width())
    return [over, beside] if is_tall else [beside, over]


def picture_places(
    face: Face, box: QRectF, facings: int, high: int, finish: Finish
) -> list[QRectF]:
    """Where a box's pictures go: one for each unit in view, or fewer if units are too small."""
    least, width = LEAST_PICTURE * finish.size, (box.width() + finish.gap) / facings - finish.gap
    lefts = [box.center().x() + start for start in face.starts]
    if width < least or not lefts:
        count = max(1, min(facings, int(box.width() / least)))
        width = box.width() / count
        lefts = [box.left() + number * width for number in range(count)]
    rows = high if box.height() / high >= least else 1
    height, foot = box.height() / rows, box.bottom()
    if face.caption and not face.caption[0].upright and face.caption[0].fill:
        plate, _, middle = face.caption
        foot += middle - plate.cover[1] / 2
    places = []
    for top in (box.top() + row * height for row in range(rows)):
        clear = foot - top if least <= foot - top < height else height
        rim = 0.08 * min(width, clear)  # in which the box's colour still shows
        places += [QRectF(x + rim, top + rim, width - 2 * rim, clear - 2 * rim) for x in lefts]
    return places
