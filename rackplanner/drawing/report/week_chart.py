"""Hours week by week, before and after, as pairs of bars."""

import datetime

from PySide6.QtCore import QLineF, QPointF, QRectF
from PySide6.QtGui import QPainter, QPen

from rackplanner.drawing.style.symbols import Legend
from rackplanner.drawing.style.text import write
from rackplanner.drawing.style.theme import Theme, colour_named, faded
from rackplanner.model.wording import counted, rounded
from rackplanner.model.work.saving import Saving

_BEFORE, _AFTER = "#b4b9c0", "#0a62c9"


def paint_weeks(
    painter: QPainter, box: QRectF, saving: Saving, theme: Theme, size: int = 8
) -> None:
    lines, replays = saving.after.lines, {_BEFORE: saving.before, _AFTER: saving.after}
    series = {colour: replay.hours_by_week for colour, replay in replays.items() if replay}
    names = [(_BEFORE, "before"), (_AFTER, "after")] * bool(saving.before)
    short = f" (the pale one has only {counted(lines.days % 7, 'day')})" * bool(lines.days % 7)
    title = f"Hours in each week{short}" if lines.days >= 7 else "Hours in all"
    Legend([("", title), *names], box.width(), size + 1).paint(painter, box.topLeft(), theme)
    plot = box.adjusted(4.2 * size, 3.7 * size, -4, -2 * size)
    step = float(f"{max(map(max, series.values())) / 3:.1g}") or 1
    top = max(4 * step, *map(max, series.values()))
    for level in (n * step for n in range(int(top / step) + 1)):
        y = plot.bottom() - plot.height() * level / top
        painter.setPen(QPen(theme.beam if level else theme.text, 0.6))
        painter.drawLine(QLineF(plot.left(), y, plot.right(), y))
        label = QRectF(box.left(), y - size, 3.5 * size, 2 * size)
        write(painter, label, rounded(level, 2), size, theme.text, 1)
    weeks = len(series[_AFTER])
    pitch = plot.width() / weeks
    width, every = min(0.7 * pitch / len(series), 8 * size), int(5.5 * size / pitch) + 1
    for week in range(weeks):
        middle = plot.left() + pitch * (week + 0.5)
        left = middle - width * len(series) / 2
        for number, (colour, hours) in enumerate(series.items()):
            corner = QPointF(
                left + number * width, plot.bottom() - plot.height() * hours[week] / top
            )
            ink = faded(colour_named(colour), 90 if 0 < week == lines.days // 7 else 255)
            painter.fillRect(QRectF(corner, QPointF(corner.x() + width, plot.bottom())), ink)
            if width > 2.5 * size:
                label = QRectF(corner.x(), corner.y() - 1.4 * size, width, 1.3 * size)
                write(painter, label, rounded(hours[week]), size, theme.text, 0.5)
        if lines.first and not week % every:
            day = lines.first + datetime.timedelta(7 * week)
            label = QRectF(middle - 3 * size, plot.bottom() + 2, 6 * size, 1.5 * size)
            write(painter, label, f"{day.day} {day:%b}", size, theme.text, 0.5)
