"""A bar for each picker: hours a week of walking, reaching, handling and waiting."""

from collections.abc import Sequence

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QPainter

from rackplanner.drawing.style.symbols import Legend
from rackplanner.drawing.style.text import width_of, write
from rackplanner.drawing.style.theme import Theme, colour_named, faded
from rackplanner.language import _
from rackplanner.model.wording import fixed
from rackplanner.model.work.zone_hours import ZoneWork

_COLOURS = "#0a62c9", "#e69f00", "#1d9a6c", "#c9ced6"  # in the order of `_parts`
_ROW, _PAIRED_ROW = 1.7, 2.5  # the usual height of a picker's row, in text sizes
_MOST_BARS = 12  # a larger team is one bar, as its pickers' bars are all alike


def _bars(work: ZoneWork) -> int:
    return work.zone.pickers if work.zone.pickers <= _MOST_BARS else 1


def _parts(work: ZoneWork, pace: float) -> list[float]:
    """One picker's walking, reaching, handling and waiting."""
    hours = work.hours.walking, work.hours.reaching, work.hours.handling
    return [*(part / work.zone.pickers for part in hours), pace - work.load]


def _legend(width: float, size: int, has_before: bool) -> Legend:
    names = _("walking"), _("reaching"), _("handling"), _("waiting")
    entries = [("", _("Hours a week:")), *zip(_COLOURS, names, strict=True)]
    if has_before:
        entries.append(("", _("thin bar: before")))
    return Legend(entries, width, size)


def loads_height(
    width: float, after: Sequence[ZoneWork], before: Sequence[ZoneWork] = (), size: int = 8
) -> float:
    """The height at which `paint_loads` has room for every name and figure."""
    row = size * (_PAIRED_ROW if before else _ROW)
    return _legend(width, size, bool(before)).height + row * sum(map(_bars, after))


def paint_loads(
    painter: QPainter,
    box: QRectF,
    after: Sequence[ZoneWork],
    before: Sequence[ZoneWork],
    theme: Theme,
    size: int = 8,
    paces: tuple[float, float] | None = None,
) -> None:
    """Paints a row for each picker. `before` is of the same zones, or is empty.

    `paces` are a picker's week with its waiting, after and before, if not the busiest's load.
    """
    if not after:
        return
    legend = _legend(box.width(), size, bool(before))
    legend.paint(painter, box.topLeft(), theme)
    row = min(3.0 * size, (box.height() - legend.height) / sum(map(_bars, after)))
    size = max(1, min(size, int(row)))
    names = [_bar_names(work) for work in after]
    widest = max(width_of(name, size) for own in names for name in own)
    name_width = min(box.width() / 3, widest + size / 2)
    busiest = (max((work.load for work in side), default=0.0) for side in (after, before))
    pace, old_pace = paces or busiest
    figures = [fixed(work.load, 1) for work in after]
    if before:
        figures = [
            f"{fixed(old.load, 1)} → {now}" for old, now in zip(before, figures, strict=True)
        ]
    figure_width = max(width_of(figure, size) for figure in figures) + size / 2
    left, top = box.left() + name_width, box.top() + legend.height
    scale = (box.width() - name_width - figure_width) / (max(pace, old_pace) or 1)
    for index, work in enumerate(after):
        for name in names[index]:
            line = QRectF(box.left(), top, box.width(), row)
            name_box = QRectF(line.left(), top, name_width - size / 3, row)
            write(painter, name_box, name, size, theme.text)
            write(painter, line, figures[index], size, theme.text, 1)
            bar_top, bar_height = top + 0.12 * row, 0.76 * row
            if before:
                parts = _parts(before[index], old_pace)
                _paint_bar(painter, QPointF(left, bar_top), 0.2 * row, parts, scale, 150)
                bar_top, bar_height = top + 0.37 * row, 0.45 * row
            _paint_bar(painter, QPointF(left, bar_top), bar_height, _parts(work, pace), scale, 255)
            top += row


def _bar_names(work: ZoneWork) -> list[str]:
    zone, count = work.zone.name, work.zone.pickers
    if count == 1:
        return [zone]
    if count > _MOST_BARS:
        # Translators: one bar of a chart stands for each of a zone's many pickers.
        return [_("{zone} (each of {count})").format(zone=zone, count=count)]
    # The number comes first, as a long name is cut at its end.
    return [_("#{picker} in {zone}").format(picker=n + 1, zone=zone) for n in range(count)]


def _paint_bar(
    painter: QPainter, corner: QPointF, height: float, parts: list[float], scale: float, alpha: int
) -> None:
    left = corner.x()
    for colour, hours in zip(_COLOURS, parts, strict=True):
        piece = QRectF(left, corner.y(), hours * scale, height)
        painter.fillRect(piece, faded(colour_named(colour), alpha))
        left = piece.right()
