"""Lays paragraphs and tables down the pages of a printout."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import compress

from PySide6.QtCore import QLineF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from rackplanner.drawing.paper.sheets import Page
from rackplanner.drawing.style.text import (
    LEADING,
    width_of,
    wrapped,
    write,
    write_fitted,
    write_lines,
)
from rackplanner.drawing.style.theme import PAPER
from rackplanner.language import _
from rackplanner.model.wording import one_line

_SIZE = 9
_HEADING = 19.0
_KEY_SIZE = 8
_KEY_GAP = 14.0
_LONGEST_LINE = 600  # characters; measuring all of a long note for each line would be slow
_MOST_LINES = 20  # in a cell, so that any row fits a page


@dataclass(frozen=True)
class Column:
    title: str
    align: float = 0
    bold: bool = False
    stretches: bool = False


@dataclass(frozen=True)
class PrintedTable:
    heading: str
    note: str
    rows: Sequence[Sequence[str]]
    strong: Collection[int] = ()  # the rows that start a group, under a heavier line


class Flow:
    """Fills pages from the top down.

    `size` is that of the tables' text, and a cell has at most `lines` of it.
    """

    def __init__(self, area: QRectF, size: int = _SIZE, lines: int = _MOST_LINES) -> None:
        self.area, self.size, self.lines = area, size, lines
        self.pages: list[Page] = [[]]
        self.y = area.top()
        self.foot = 0.0  # kept free at the bottom of this page

    @property
    def room(self) -> float:
        return self.area.bottom() - self.foot - self.y

    def need(self, height: float) -> bool:
        """Starts a page unless this one has that much room, and says whether it did."""
        if height <= self.room + 0.01 or not self.pages[-1]:
            return False
        self.pages.append([])
        self.y, self.foot = self.area.top(), 0.0
        return True

    def add(
        self, height: float, paint: Callable[[QPainter, QRectF], None], after: float = 0
    ) -> None:
        self.need(height)
        box = QRectF(self.area.left(), self.y, self.area.width(), height)
        self.pages[-1].append(lambda painter: paint(painter, box))
        self.y += height + after

    def paragraphs(self, texts: Sequence[str]) -> None:
        """Adds the texts in full, over as many pages as they take."""
        for text in texts:
            for line in lines_of(text, self.area.width()):
                self.add(_SIZE * LEADING, partial(write, text=line, size=_SIZE, colour=PAPER.text))
            self.y += 3

    def key(self, entries: Sequence[str], least_across: int = 2) -> None:
        """Adds short entries in as many columns as fit, read across. Each has 1 to 3 lines."""
        if not entries:
            return
        widest = max(width_of(entry, _KEY_SIZE) for entry in entries) + _KEY_GAP
        across = max(least_across, int(self.area.width() / widest))
        width = self.area.width() / across

        def paint(painter: QPainter, box: QRectF, cells: list[list[str]]) -> None:
            for n, lines in enumerate(cells):
                cell = QRectF(box.left() + n * width, box.top(), width, box.height())
                write_lines(painter, cell, lines, _KEY_SIZE, PAPER.text)

        for first in range(0, len(entries), across):
            row = entries[first : first + across]
            cells = [wrapped(entry, width - _KEY_GAP + 0.1, _KEY_SIZE, most=3) for entry in row]
            self.add(max(map(len, cells)) * _KEY_SIZE * LEADING, partial(paint, cells=cells))
        self.y += 5

    def height_of(self, lay_out: Callable[["Flow"], None]) -> float:
        """The height that `lay_out` would take, on a page as wide as this and without end."""
        trial = Flow(QRectF(0, 0, self.area.width(), 1e9))
        lay_out(trial)
        return trial.y

    def notice(self, heading: str, sentences: Sequence[str]) -> None:
        """Adds a warning in a frame, which stands out in black and white."""
        width = self.area.width() - 16
        lines = [line for text in sentences for line in wrapped(text, width, _SIZE, most=4)]

        def paint(painter: QPainter, box: QRectF) -> None:
            painter.setPen(QPen(PAPER.error, 1.5))
            painter.drawRect(box)
            box = box.adjusted(8, 4, -8, 0)
            write_lines(painter, box, [heading], 11, PAPER.error, bold=True)
            write_lines(painter, box.adjusted(0, 14, 0, 0), lines, _SIZE, PAPER.text)

        self.add(23 + len(lines) * _SIZE * LEADING, paint, after=6)

    def tables(
        self, columns: Sequence[Column], tables: Sequence[PrintedTable], ticks: bool = True
    ) -> None:
        """Adds tables that share their columns, less empty ones. Headers repeat; no row splits."""
        size, pad = self.size, _pad(self.size)
        indent = 2 * size if ticks else 0
        used = [any(row[i] for t in tables for row in t.rows) for i in range(len(columns))]
        columns = list(compress(columns, used))
        tables = [replace(t, rows=[list(compress(row, used)) for row in t.rows]) for t in tables]
        widths = _widths(
            columns, [row for t in tables for row in t.rows], self.area.width() - indent, size
        )
        draw = partial(_paint_row, columns=columns, widths=widths, indent=indent, size=size)
        titles = [
            wrapped(column.title, width - 2 * pad + 0.1, size, True)
            for column, width in zip(columns, widths, strict=True)
        ]
        header_height = max(map(len, titles), default=1) * size * LEADING + pad
        row_height = size * LEADING + pad
        for table in tables:
            if not table.rows:
                self.add(_HEADING, partial(_paint_heading, heading=table.heading, note=table.note))
            for number, row in enumerate(table.rows):
                cells = [
                    wrapped(text, width - 2 * pad + 0.1, size, column.bold, self.lines)
                    for text, width, column in zip(row, widths, columns, strict=True)
                ]
                height = max(map(len, cells)) * size * LEADING + pad
                if not number:
                    following = row_height if len(table.rows) > 1 else 0
                    self.need(_HEADING + header_height + height + following)
                if self.need(height) or not number:
                    heading = table.heading
                    if number:
                        heading = _("{heading} (continued)").format(heading=heading)
                    if table.heading:
                        self.add(
                            _HEADING, partial(_paint_heading, heading=heading, note=table.note)
                        )
                    self.add(header_height, partial(draw, cells=titles, is_header=True))
                is_strong = number in table.strong
                self.add(height, partial(draw, cells=cells, is_header=False, is_strong=is_strong))
            self.y += 6


def lines_of(text: str, width: float) -> list[str]:
    """Breaks all of the text into lines, and keeps its own line breaks."""
    lines = []
    for paragraph in text.splitlines():
        rest = one_line(paragraph)
        while len(parts := wrapped(rest[:_LONGEST_LINE], width, _SIZE, most=2)) > 1 or (
            len(rest) > _LONGEST_LINE
        ):
            lines.append(parts[0])
            rest = rest[max(1, len(parts[0])) :].lstrip()
        lines.append(rest)
    return lines


def _pad(size: int) -> float:
    return size * 0.7 - 2.3


def _wanted_widths(
    columns: Sequence[Column], rows: Sequence[Sequence[str]], size: int
) -> list[float]:
    return [
        2 * _pad(size)
        + max([width_of(c.title, size, True), *(width_of(r[i], size, c.bold) for r in rows)])
        for i, c in enumerate(columns)
    ]


def least_widths(
    columns: Sequence[Column], rows: Sequence[Sequence[str]], size: int
) -> list[float]:
    """The widths of a table with ticks, if its stretching column takes two lines, and one."""
    wanted = _wanted_widths(columns, rows, size)
    whole = 2 * size + sum(wanted) + 1
    long = sum(width for column, width in zip(columns, wanted, strict=True) if column.stretches)
    return [min(whole, whole - 0.45 * long + 3 * size), whole]


def _widths(
    columns: Sequence[Column], rows: Sequence[Sequence[str]], total: float, size: int
) -> list[float]:
    """Gives each column the width that it needs. If that is too much, the widest wrap."""
    wanted = _wanted_widths(columns, rows, size)
    widths, left = list(wanted), total
    for done, i in enumerate(sorted(range(len(columns)), key=wanted.__getitem__)):
        widths[i] = min(wanted[i], left / (len(columns) - done))
        left -= widths[i]
    padding = left / max(1, len(columns))
    padding = min(14.0, padding) if any(c.stretches for c in columns) else padding
    left -= padding * len(columns)
    return [w + padding + left * c.stretches for w, c in zip(widths, columns, strict=True)]


def _paint_heading(painter: QPainter, box: QRectF, heading: str, note: str) -> None:
    write(painter, box, heading, 12, PAPER.text, bold=True)
    beside = box.adjusted(width_of(heading, 12, True) + 10, 2, 0, 0)
    write_fitted(painter, beside, note, _SIZE, PAPER.text)


def _paint_row(
    painter: QPainter,
    box: QRectF,
    cells: list[list[str]],
    columns: Sequence[Column],
    widths: list[float],
    indent: float,
    size: int,
    is_header: bool,
    is_strong: bool = False,
) -> None:
    pad = _pad(size)
    if is_strong:
        painter.setPen(QPen(PAPER.text, 0.9))
        painter.drawLine(QLineF(box.topLeft(), box.topRight()))
    if is_header:
        painter.fillRect(box, PAPER.beam)
    elif indent:
        painter.setPen(QPen(PAPER.text, 0.7))
        painter.setBrush(Qt.BrushStyle.NoBrush)
        painter.drawRect(QRectF(box.left() + 3, box.top() + 0.75 * pad, size, size))
    painter.setPen(QPen(QColor("#999999"), 0.4))
    painter.drawLine(QLineF(box.bottomLeft(), box.bottomRight()))
    x = box.left() + indent
    for lines, column, width in zip(cells, columns, widths, strict=True):
        cell = QRectF(x + pad, box.top() + pad / 2, width - 2 * pad + 0.1, box.height())
        if column.align == 1:  # keeps a number clear of the text that follows it
            cell.setWidth(
                max(cell.width() - 8, *(width_of(line, size, True) + 0.1 for line in lines))
            )
        write_lines(painter, cell, lines, size, PAPER.text, column.align, is_header or column.bold)
        x += width
