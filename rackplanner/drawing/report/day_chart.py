"""Each picker's hours, day by day: a grid of zones and days for each plan, on one scale."""

import datetime

import numpy as np
from PySide6.QtCore import QRectF
from PySide6.QtGui import QColor, QPainter

from rackplanner.drawing.style.text import width_of, write
from rackplanner.drawing.style.theme import Theme
from rackplanner.language import _
from rackplanner.model.work.replay import Replay
from rackplanner.model.work.saving import Saving

_ROW = 1.8  # in text sizes
_HEADING_ROWS = 2.4  # the title, the dates, and a gap after the grid
_WIDEST_DAY = 9  # in text sizes


def _with_zones(saving: Saving) -> list[Replay]:
    return [replay for replay in saving.replays if replay.plan.zones]


def _rows(saving: Saving) -> float:
    return sum(len(replay.plan.zones) + _HEADING_ROWS for replay in _with_zones(saving))


def days_height(saving: Saving, size: int) -> float:
    """The height at which `paint_days` has room for every name."""
    return _rows(saving) * _ROW * size


def paint_days(painter: QPainter, box: QRectF, saving: Saving, theme: Theme, size: int = 8) -> None:
    """Days without picks are left out. A cell has its figure where that fits."""
    replays = _with_zones(saving)
    days = np.unique(np.concatenate([replay.trip_days for replay in replays])).tolist()
    most = max(replay.loads_by_day.max(initial=0) for replay in replays) or 1
    names = [zone.name for replay in replays for zone in replay.plan.zones]
    margin = min(box.width() / 4, size + max(width_of(name, size) for name in names))
    width = min(_WIDEST_DAY * size, (box.width() - margin) / max(1, len(days)))
    row, top = min(_ROW * size, box.height() / _rows(saving)), box.top()
    places = 2 if most < 1 else 1
    has_figures = row > size and width > 2 + width_of(f"{most:.{places}f}", size, True)
    for replay in replays:
        title = QRectF(box.left(), top, box.width(), row)
        write(painter, title, _title(saving, replay), size, theme.text, 0, True)
        first_cell = QRectF(box.left() + margin, top + row, width, row)
        _paint_dates(painter, first_cell, box.right(), replay.lines.first, days, theme, size)
        for number, zone in enumerate(replay.plan.zones):
            line = first_cell.translated(0, (number + 1) * row)
            if row > size:
                name_box = QRectF(box.left(), line.top(), margin, row)
                write(painter, name_box, zone.name, size, theme.text)
            for place, loads in enumerate(replay.loads_by_day[days].tolist()):
                cell, load = line.translated(place * width, 0), loads[number]
                painter.fillRect(cell, _shade(load / most))
                if has_figures:
                    words = f"{load:.{places}f}"
                    write(painter, cell, words, size, QColor("black"), 0.5, load == max(loads))
        top += (len(replay.plan.zones) + _HEADING_ROWS) * row


def _title(saving: Saving, replay: Replay) -> str:
    if replay is saving.before:
        return _("Before: each picker's hours, by zone and day")
    if saving.before:
        return _("After: each picker's hours, by zone and day")
    return _("Each picker's hours, by zone and day")


def _shade(share: float) -> QColor:
    """From nearly white to an orange on which black can still be read."""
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
        write(painter, first_cell, _("All orders"), size, theme.text, 0.5)
        return
    every = int((width_of("30 May", size) + size / 2) / first_cell.width()) + 1
    for place in range(0, len(days), every):
        day = first + datetime.timedelta(days[place])
        cell = first_cell.translated(place * first_cell.width(), 0)
        cell.setWidth(every * first_cell.width())
        if cell.right() <= right + 1:
            write(painter, cell, f"{day.day} {day:%b}", size, theme.text, 0.5 if every == 1 else 0)
