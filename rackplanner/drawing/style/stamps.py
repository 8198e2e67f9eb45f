"""Small things that recur. On a screen each is painted once, and from then on copied."""

import math
from collections.abc import Hashable
from functools import lru_cache
from typing import Protocol

from PySide6.QtCore import QObject, QPointF, Qt
from PySide6.QtGui import QImage, QPainter


class Design(Hashable, Protocol):
    """Something small that can be stamped. Equal designs look the same."""

    @property
    def reach(self) -> tuple[float, float]:
        """How far the design reaches from its centre: across, and up or down."""

    def paint(self, painter: QPainter) -> None:
        """Paints the design, centred on the origin."""


class Stamps:
    """Puts designs on a painter, as copies where it can.

    Pages and pictures get the design itself, so that their text stays text.
    """

    def __init__(self, painter: QPainter) -> None:
        self._painter, device = painter, painter.device()
        is_screen = isinstance(device, QObject) and device.isWidgetType()
        self._copies = is_screen and painter.transform().isIdentity()
        self._ratio = device.devicePixelRatioF()

    def put(self, design: Design, x: float, y: float) -> None:
        painter, ratio = self._painter, self._ratio
        if self._copies:
            image, across, down = _picture(design, ratio)
            # At a whole pixel, or it would blur. Halves go one way, so a scroll moves it evenly.
            left, top = math.floor(x * ratio + 0.5) - across, math.floor(y * ratio + 0.5) - down
            painter.drawImage(QPointF(left / ratio, top / ratio), image)
        else:
            painter.save()
            painter.translate(x, y)
            design.paint(painter)
            painter.restore()


@lru_cache(1_500)
def _picture(design: Design, ratio: float) -> tuple[QImage, int, int]:
    """The design as an image, and the image's centre in pixels."""
    across, down = (math.ceil((reach + 1) * ratio) for reach in design.reach)
    image = QImage(2 * across, 2 * down, QImage.Format.Format_ARGB32_Premultiplied)
    image.setDevicePixelRatio(ratio)
    image.fill(Qt.GlobalColor.transparent)
    with QPainter(image) as painter:
        painter.translate(across / ratio, down / ratio)
        design.paint(painter)
    return image, across, down
