"""Each picker's hours, day by day: a grid of zones and days for each plan, on one scale."""

import datetime

import numpy as np
from PySide6.QtCore import QRectF
from PySide6.QtGui import QColor, QPainter

from rackplanner.drawing.style.text import width_of, write, write_fitted
from rackplanner.drawing.style.theme import Theme
from rackplanner.language import _
from rackplanner.model.wording import day_and_month, duration, fixed
from rackplanner.model.work.replay import Replay
from rackplanner.model.work.saving import Saving

_ROW = 1.6  # in text sizes
_HEADING_ROWS = 1.4  # the title, and a gap after the grid
_WIDEST_DAY = 9  # in text sizes
_DAYS_ACROSS = 31  # more leave no room for figures
_MOST_ROWS = 30  # that days in several bands may take
_SHADES = 5  # in the key


def _with_zones(saving: Saving) -> list[Replay]:
    """The replays whose plans have zones, the newer first."""
    return [replay for replay in (saving.after, saving.before) if replay and replay.plan.zones]


def _rows(replays: list[Replay], bands: int) -> float:
    return sum((len(replay.plan.zones) + 1) * bands + _HEADING_ROWS for replay in replays)


def _bands(replays: list[Replay]) -> list[list[int]]:
    """The days with picks, cut into lines so that their figures fit, unless that is too tall."""
    days = np.unique(np.concatenate([replay.trip_days for replay in replays]))
    count = max(1, -(-len(days) // _DAYS_ACROSS))
    if _rows(replays, count) > _MOST_ROWS:
        count = 1
    return [band.tolist() for band in np.array_split(days, count)]


def days_height(saving: Saving, size: int) -> float:
    """The height at which `paint_days` has room for every name."""
    replays = _with_zones(saving)
    return _rows(replays, len(_bands(replays))) * _ROW * size


def paint_days(painter: QPainter, box: QRectF, saving: Saving, theme: Theme, size: int = 8) -> None:
    """Paints each picker's hours, by zone and day.

    Days without picks are left out. A cell has its figure where that fits.
    """
    replays = _with_zones(saving)
    bands = _bands(replays)
    most = max(replay.loads_by_day.max(initial=0) for replay in replays) or 1
    names = [zone.name for replay in replays for zone in replay.plan.zones]
    margin = min(box.width() / 4, size + max(width_of(name, size) for name in names))
    width = min(_WIDEST_DAY * size, (box.width() - margin) / max(1, len(bands[0])))
    row, top = min(_ROW * size, box.height() / _rows(replays, len(bands))), box.top()
    places = 2 if most < 1 else 1
    has_figures = row > size and width > 2 + width_of(fixed(most, places), size, True)
    key_line = QRectF(box.left(), top, box.width(), row)
    key_left = _paint_key(painter, key_line, most, has_figures, theme, size)
    for replay in replays:
        title = QRectF(box.left(), top, key_left - size - box.left(), row)
        write_fitted(painter, title, _title(saving, replay), size, theme.text, 0, True)
        for days in bands:
            line = QRectF(box.left() + margin, top + row, width, row)
            _paint_dates(painter, line, box.right(), replay.lines.first, days, theme, size)
            for number, zone in enumerate(replay.plan.zones):
                line.translate(0, row)
                if row > size:
                    name_box = QRectF(box.left(), line.top(), margin, row)
                    write(painter, name_box, zone.name, size, theme.text)
                for place, loads in enumerate(replay.loads_by_day[days].tolist()):
                    cell, load = line.translated(place * width, 0), loads[number]
                    painter.fillRect(cell, _shade(load / most))
                    if has_figures:
                        words = fixed(load, places)
                        write(painter, cell, words, size, QColor("black"), 0.5, load == max(loads))
            top = line.top()
        top += _HEADING_ROWS * row


def _paint_key(
    painter: QPainter, line: QRectF, most: float, has_figures: bool, theme: Theme, size: int
) -> float:
    """Paints the scale of colours and what bold means, at the line's end. Gives its left edge."""
    highest = duration(most)
    write(painter, line, highest, size, theme.text, 1)
    right = line.right() - width_of(highest, size) - size / 2
    for step in reversed(range(_SHADES)):
        right -= size
        swatch = QRectF(right, line.center().y() - size / 2, size, size)
        painter.fillRect(swatch, _shade(step / (_SHADES - 1)))
    line.setRight(right - size / 2)
    write(painter, line, "0", size, theme.text, 1)
    if not has_figures:
        return line.right() - size
    line.setRight(right - 3 * size)
    words = _("Bold: the day's busiest zone")
    write(painter, line, words, size, theme.text, 1)
    return line.right() - width_of(words, size)


def _title(saving: Saving, replay: Replay) -> str:
    if replay is saving.before:
        return _("Before: each picker's hours, by zone and day")
    if saving.before:
        return _("After: each picker's hours, by zone and day")
    return _("Each picker's hours, by zone and day")


def _shade(share: float) -> QColor:
    """The colour of a share: from nearly white to an orange on which black can still be read."""
    return QColor.fromHsvF(0.07, 0.04 + 0.8 * share, 1.0)


def _paint_dates(
    painter: QPainter,
    first_cell: QRectF,
    right: float,
    first: datetime.date | None,
    days: list[int],
    theme: Theme,
    size: int,
) -> None:
    if first is None:
        write_fitted(painter, first_cell, _("All orders"), size, theme.text, 0.5)
        return
    dates = [day_and_month(first + datetime.timedelta(day)) for day in days]
    widest = max((width_of(date, size) for date in dates), default=0)
    every = int((widest + size / 2) / first_cell.width()) + 1
    for place in range(0, len(days), every):
        cell = first_cell.translated(place * first_cell.width(), 0)
        cell.setWidth(every * first_cell.width())
        if cell.right() <= right + 1:
            write(painter, cell, dates[place], size, theme.text, 0.5 if every == 1 else 0)
