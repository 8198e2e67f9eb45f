"""Hours week by week, before and after, as pairs of bars."""

import datetime

from PySide6.QtCore import QLineF, QPointF, QRectF
from PySide6.QtGui import QPainter, QPen

from rackplanner.drawing.style.symbols import Legend
from rackplanner.drawing.style.text import width_of, write
from rackplanner.drawing.style.theme import Theme, colour_named, faded
from rackplanner.language import _, ngettext
from rackplanner.model.wording import day_and_month, rounded
from rackplanner.model.work.saving import Saving

_BEFORE, _AFTER = "#b4b9c0", "#0a62c9"


def paint_weeks(
    painter: QPainter, box: QRectF, saving: Saving, theme: Theme, size: int = 8
) -> None:
    lines, replays = saving.after.lines, {_BEFORE: saving.before, _AFTER: saving.after}
    series = {colour: replay.hours_by_week for colour, replay in replays.items() if replay}
    entries = [("", _title(lines.days))]
    if saving.before:
        entries += [(_BEFORE, _("before")), (_AFTER, _("after"))]
    legend = Legend(entries, box.width(), size + 1)
    legend.paint(painter, box.topLeft(), theme)
    plot = box.adjusted(4.2 * size, legend.height - legend.step + 3.7 * size, -4, -2 * size)
    # untranslated: it is read back as a number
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
    dates = []
    if lines.first:
        dates = [day_and_month(lines.first + datetime.timedelta(7 * n)) for n in range(weeks)]
    for_date = max([5.5 * size, *(width_of(date, size) + size for date in dates)])
    width, every = min(0.7 * pitch / len(series), 8 * size), int(for_date / pitch) + 1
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
        if dates and not week % every:
            label = QRectF(middle - for_date / 2, plot.bottom() + 2, for_date, 1.5 * size)
            write(painter, label, dates[week], size, theme.text, 0.5)


def _title(days: int) -> str:
    if days < 7:
        return _("Hours in all")
    if not (rest := days % 7):
        return _("Hours in each week")
    return ngettext(
        "Hours in each week (the pale one has only {n} day)",
        "Hours in each week (the pale one has only {n} days)",
        rest,
    ).format(n=rest)
