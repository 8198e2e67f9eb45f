"""Reads one picture, and scales it down. Any thread may call this."""

from pathlib import Path

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QImage, QImageReader, QPainter

from rackplanner.files.picture_folder import is_inside
from rackplanner.language import _
from rackplanner.model.errors import PlanError

SIDE = 128  # pixels, of the longer side as it is kept
_MOST_PIXELS, _MOST_BYTES = 50_000_000, 50_000_000
_FORMATS = (b"png", b"jpeg", b"webp", b"bmp", b"gif")  # not SVG, which can refer to other files


def open_picture(path: Path, folder: Path) -> QImageReader:
    """Reads only the header. A PlanError says why the picture cannot be had."""
    too_large = _("{file} is too large: the most is 50 megapixels and 50 MB.")
    try:
        if not is_inside(path, folder):
            raise PlanError(_("{file} is not a file inside the folder.").format(file=path.name))
        length = path.stat().st_size
    except OSError:
        raise PlanError(_("{file} cannot be opened.").format(file=path.name)) from None
    if (reader := _reader_of(path)) is None or not reader.size().isValid():
        raise _damaged(path)
    size = reader.size()
    if length > _MOST_BYTES or size.width() * size.height() > _MOST_PIXELS:
        raise PlanError(too_large.format(file=path.name))
    return reader


def read_picture(path: Path, folder: Path) -> QImage:
    """The picture, upright and on white. A PlanError says why it cannot be had."""
    reader = open_picture(path, folder)
    size = reader.size()
    if max(size.width(), size.height()) > SIDE:
        small = size.scaled(SIDE, SIDE, Qt.AspectRatioMode.KeepAspectRatio)
        reader.setScaledSize(small.expandedTo(QSize(1, 1)))
    reader.setAutoTransform(True)
    if (image := reader.read()).isNull():
        raise _damaged(path)
    kept = QImage(image.size(), QImage.Format.Format_RGB32)
    kept.fill(Qt.GlobalColor.white)
    with QPainter(kept) as painter:
        painter.drawImage(kept.rect(), image)
    return kept


def _damaged(path: Path) -> PlanError:
    return PlanError(_("{file} is damaged, or is not a picture.").format(file=path.name))


def _reader_of(path: Path) -> QImageReader | None:
    """A reader for the format that the file holds, since many a .jpg is really a PNG."""
    for kind in _FORMATS:
        reader = QImageReader(str(path), kind)
        reader.setAutoDetectImageFormat(False)
        if reader.canRead():
            return reader
    return None
