"""What stands above the shelves: the bands' names, and those of the bays."""

from collections.abc import Iterable
from itertools import accumulate, groupby
from operator import attrgetter

from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter

from rackplanner.drawing.rack.bay_scene import BandSpan, BayFrame
from rackplanner.drawing.rack.scene import Frame
from rackplanner.drawing.style.colouring import category_colours
from rackplanner.drawing.style.text import size_to_fit, width_of, write
from rackplanner.drawing.style.theme import Theme, colour_named, ink_on
from rackplanner.language import _
from rackplanner.model.inheritance import Setting


def header_height(size: int) -> float:
    return 3.2 * size


def gutter_width(size: int) -> float:
    return 2.6 * size


def band_rects(frame: BayFrame, area: QRectF, size: int) -> list[tuple[str, QRectF]]:
    top = max(frame.top - header_height(size), area.top())
    return _headers([frame], area.adjusted(gutter_width(size), 0, 0, 0), top, size)


def rack_band_rects(frame: Frame, area: QRectF, size: int) -> list[tuple[str, QRectF]]:
    top = max(frame.top - header_height(size), area.top())
    bays = map(frame.of_bay, frame.bays_between(area.left(), area.right()))
    return _headers(bays, area, top, size)


def _headers(
    bays: Iterable[BayFrame], area: QRectF, top: float, size: int
) -> list[tuple[str, QRectF]]:
    """Where each band's name goes.

    A header stands over its own band's products only, and goes on into the next bay.
    """
    spans = [
        BandSpan(span.band, bay.x(span.left), bay.x(span.right))
        for bay in bays
        for span in bay.scene.band_spans
    ]
    runs = [list(run) for _band, run in groupby(spans, attrgetter("band"))]
    # An overfull shelf may reach under the next bay's header, so each run yields to the others.
    starts = [min(span.left for span in run) for run in reversed(runs)]
    limits = [*accumulate(starts, min, initial=area.right())][-2::-1]
    headers, reached = [], area.left()
    for run, limit in zip(runs, limits, strict=True):
        end = max(span.right for span in run)
        left, right = max(run[0].left, reached), min(end, limit)
        if run[0].band is not None and right > left:
            headers.append((run[0].band, QRectF(left, top, right - left, 1.45 * size)))
        reached = max(reached, end)
    return headers


def paint_bands(
    painter: QPainter, setting: Setting, bands: Iterable[tuple[str, QRectF]], size: int
) -> None:
    colours = category_colours(setting)
    for name, band in bands:
        fill = colour_named(colours[name])
        painter.fillRect(band.adjusted(0, 0, -min(1, size / 12, band.width() / 4), 0), fill)
        if band.width() > 2 * size:
            box = band.adjusted(2, 0, -2, 0)
            fitting = size_to_fit(name, box.width(), size, True)
            write(painter, box, name, fitting, ink_on(fill), 0.5, True)


def sign_rect(frame: Frame, name: str | None, area: QRectF, size: int) -> QRectF:
    """Where a bay's name hangs."""
    bay, bottom = frame.of_bay(name).rect, max(frame.top, area.top() + header_height(size))
    return QRectF(bay.left(), bottom - 1.6 * size, bay.width(), 1.45 * size)


def paint_signs(painter: QPainter, frame: Frame, area: QRectF, size: int, theme: Theme) -> None:
    """Paints the bays' names.

    Where bays are narrower than their names, every second or fifth is named.
    """
    scene = frame.scene
    names = frame.bays_between(area.left(), area.right())
    needs = min(8 * size, max(width_of(name or "", size, True) for name in names)) + size / 2
    usual = scene.extent / len(scene.names) * frame.scale
    every = next((n for n in (1, 2, 5, 10, 20, 50) if n * usual >= needs), 100)
    for name in (name for name in names if scene.order[name] % every == 0):
        sign = sign_rect(frame, name, area, size)
        if every == 1:
            sign = sign & area
            painter.fillRect(sign, theme.steel)
            words = _("Bay {name}").format(name=name)
            if sign.width() <= max(needs + 3 * size, width_of(words, size, True)):
                words = name or ""
            write(painter, sign, words, size, ink_on(theme.steel), 0.5, True)
        else:
            painter.fillRect(QRectF(sign.left(), sign.top(), 1, sign.height()), theme.steel)
            sign.setWidth(needs)
            write(painter, sign.translated(3, 0), name or "", size, theme.text, 0, True)
