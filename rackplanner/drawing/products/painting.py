"""Which pictures a painter draws, and how one is fitted to its place."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import partial

from PySide6.QtCore import QObject, QRectF, Qt
from PySide6.QtGui import QImage, QPainter

from rackplanner.drawing.products.library import Library
from rackplanner.model.plan import Product

PictureOf = Callable[[Product], QImage | None]
_PROPERTY = "product_pictures"
_for_pages: ContextVar[Library | None] = ContextVar("pictures_for_pages", default=None)


def show_pictures_on(widget: QObject, library: Library | None) -> None:
    """Gives these pictures to what is painted on the widget, as they come in."""
    widget.setProperty(_PROPERTY, library)


@contextmanager
def pages_with_pictures(library: Library | None) -> Iterator[None]:
    """Gives these pictures to pages and images painted in the block, which wait for them."""
    token = _for_pages.set(library)
    try:
        yield
    finally:
        _for_pages.reset(token)


def pictures_for(painter: QPainter) -> PictureOf | None:
    device = painter.device()
    if isinstance(device, QObject) and isinstance(own := device.property(_PROPERTY), Library):
        return own.picture_of
    library = _for_pages.get()
    return partial(library.picture_of, wait=True) if library else None


def paint_picture(painter: QPainter, image: QImage, places: Iterable[QRectF]) -> None:
    """Paints it in the middle of each place, as large as fits without stretching it."""
    painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform)
    shape = image.size().toSizeF()
    for place in places:
        target = QRectF(place)
        target.setSize(shape.scaled(place.size(), Qt.AspectRatioMode.KeepAspectRatio))
        target.moveCenter(place.center())
        painter.drawImage(target, image)
