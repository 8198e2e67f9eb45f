"""The jobs of a work order, as a table to scan and tick off."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from functools import partial
from itertools import groupby
from typing import NamedTuple

from PySide6.QtCore import QLineF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from rackplanner.drawing.paper.flow import Flow
from rackplanner.drawing.paper.packs.zones import zone_title
from rackplanner.drawing.paper.work.places import PrintedPlace, Transfer, transfer_of
from rackplanner.drawing.printers.barcodes import OFFICE_DOT, bars_for, qr_code_for
from rackplanner.drawing.style.text import (
    LEADING,
    width_of,
    wrapped,
    write,
    write_fitted,
    write_lines,
)
from rackplanner.drawing.style.theme import PAPER
from rackplanner.language import _, pgettext
from rackplanner.model.layout import Layout
from rackplanner.model.plan import Key
from rackplanner.model.typed import show
from rackplanner.model.wording import listed, one_line, shortened
from rackplanner.rules.reslotting.jobs import Job
from rackplanner.rules.reslotting.steps import Step, staging_of
from rackplanner.rules.reslotting.work_order import Entry

# Sizes and heights, in points.
_SIZE = 9
_CODE_SIZE = 10
_LINE = _SIZE * LEADING
_PAD = 4.0
_HEADING = 19.0
_NOTE = 14.0
_HEADER = 15.0
_JOB_LINE = 23.0
_PLACE = 33.0  # a code over its bars
_PLACE_WIDTH = 200.0
_WIDEST_BAR = 0.96
_MOST_LINES = 20  # in a cell, so that any row fits a page
_LONGEST_NAME = 32  # characters


class _Span(NamedTuple):
    left: float
    right: float

    @property
    def width(self) -> float:
        return self.right - self.left - 2 * _PAD

    def of(self, row: QRectF) -> QRectF:
        """Its cell in that row, less the padding at the sides."""
        return QRectF(row.left() + self.left + _PAD, row.top(), self.width, row.height())


class _Row(NamedTuple):
    number: int
    transfer: Transfer | None
    texts: list[tuple[_Span, list[str]]]

    @property
    def height(self) -> float:
        places = max(len(self.transfer.sources), len(self.transfer.targets)) if self.transfer else 0
        return max(places * _PLACE, *(len(lines) * _LINE + 2 * _PAD for _span, lines in self.texts))


class PrintedJob(NamedTuple):
    job: Job | None  # none for the slides and new labels at the end
    steps: dict[int, Step]  # by their numbers


def printed_jobs(order: Sequence[Entry], bays: Collection[str] = ()) -> list[PrintedJob]:
    """Groups a work order's steps into jobs.

    With `bays`, the jobs that touch them, whole, with their steps numbered as among all.
    """
    jobs, first = [], 1
    for job, entries in groupby(order, lambda entry: entry.job):
        steps = dict(enumerate((entry.step for entry in entries), first))
        first += len(steps)
        wanted = {n: step for n, step in steps.items() if not bays or step.touches(bays)}
        if wanted:
            jobs.append(PrintedJob(job, steps if job else wanted))  # what is left is no one job
    return jobs


def jobs_of_zone(order: Sequence[Entry], new: Layout, zone: str) -> list[PrintedJob]:
    """The jobs that start in the zone, so that no two zones get the same one."""
    jobs = []
    for job, steps in printed_jobs(order):
        if job is None:
            if own := {n: step for n, step in steps.items() if _start([step], new) == zone}:
                jobs.append(PrintedJob(None, own))
        elif _start(steps.values(), new) == zone:
            jobs.append(PrintedJob(job, steps))
    return jobs


def _zones_met(steps: Iterable[Step], new: Layout) -> list[str]:
    zones = (new.floor.zone_of.get(spot.bay) for step in steps for spot in step.spots)
    return list(dict.fromkeys(filter(None, zones)))


def _start(steps: Iterable[Step], new: Layout) -> str:
    """The zone in which the steps start.

    Work that is only in bays that are gone falls to the first zone.
    """
    return next(iter(_zones_met(steps, new)), new.plan.zones[0].name)


def list_work(
    flow: Flow,
    order: Sequence[Entry],
    old: Layout,
    new: Layout,
    numbers: Mapping[Key, int],
    bays: Collection[str] = (),
    zone: str | None = None,
) -> None:
    """Lists the `printed_jobs`, or the `jobs_of_zone`. `numbers` are those of a lone picture."""
    has_quantities = any(entry.step.quantity is not None for entry in order)
    table = _WorkTable(flow, old, new, numbers, has_quantities)
    jobs = jobs_of_zone(order, new, zone) if zone else printed_jobs(order, bays)
    table.zone = zone
    all_steps = [step for each in jobs for step in each.steps.values()]
    notes = _notes(all_steps, () if zone else bays, staging_of(new.plan))
    table.notes = [line for note in notes for line in wrapped(note, flow.area.width(), _SIZE)]
    for job, steps in jobs:
        table.add_job(job, [table.row(number, step) for number, step in steps.items()])
    flow.y += 6


def _notes(steps: Sequence[Step], bays: Collection[str], staging: str) -> list[str]:
    """What the crew must know before it starts."""
    notes = []
    if any(move.target == staging for step in steps for move in step.moves):
        words = _("{staging} is the staging place. Set stock aside there while you make room.")
        notes.append(words.format(staging=one_line(staging)))
    if any(step.put and step.kind != "slide" for step in steps):
        notes.append(
            _(
                "Where a shelf label names the product, change it as you fill the location. "
                "The labels printed for these jobs are in walking order: look for the code."
            )
        )
    if bays and any(spot.bay not in bays for step in steps for spot in step.spots):
        notes.append(
            _("Some jobs reach into other bays, and are on their work orders too. Do each once.")
        )
    return notes


def _column_width(title: str, least: float) -> float:
    """The width that a column needs for its title. One with no title is left out."""
    return max(least, width_of(title, _SIZE, True) + 2 * _PAD) if title else 0


class _WorkTable:
    def __init__(
        self, flow: Flow, old: Layout, new: Layout, numbers: Mapping[Key, int], has_quantities: bool
    ) -> None:
        self.flow, self.old, self.new, self.numbers = flow, old, new, numbers
        self.has_header = False
        self.zone: str | None = None  # whose pack it is
        self.notes: list[str] = []  # the lines under the first heading
        step = _("Step")
        quantity = _("Quantity") if has_quantities else ""
        number = _("No.") if numbers else ""
        self.step = _Span(20, 20 + _column_width(step, 32))
        self.source = _Span(self.step.right, self.step.right + _PLACE_WIDTH)
        self.target = _Span(self.source.right, self.source.right + _PLACE_WIDTH)
        self.sku = _Span(self.target.right, self.target.right + 95)
        self.in_picture = _Span(flow.area.width() - _column_width(number, 30), flow.area.width())
        end = self.in_picture.left
        self.quantity = _Span(end - _column_width(quantity, 50), end)
        self.name = _Span(self.sku.right, self.quantity.left)
        self.titles = {
            self.step: step,
            self.source: pgettext("where a product is taken", "From"),
            self.target: pgettext("where a product is put", "To"),
            self.sku: _("SKU"),
            self.name: _("Name"),
            self.quantity: quantity,
            self.in_picture: number,
        }

    def row(self, number: int, step: Step) -> _Row:
        """Makes a step's row.

        A step that carries nothing from one place to another keeps its sentence.
        """
        transfer = transfer_of(step, self.old, self.new)
        if transfer:
            product = self.new.products.get(step.sku) or self.old.products[step.sku]
            cells = {self.sku: step.sku, self.name: product.name}
        else:
            cells = {_Span(self.source.left, self.name.right): step.message}
        if self.zone and (others := [z for z in _zones_met([step], self.new) if z != self.zone]):
            last = list(cells)[-1]
            # Translators: {text} is a product's name or a step's sentence.
            words = _("{text} (go to {zones})")
            cells[last] = words.format(text=cells[last], zones=listed(map(zone_title, others)))
        if step.quantity is not None:
            cells[self.quantity] = show(step.quantity)
        if shown := [str(self.numbers[key]) for key in step.put if key in self.numbers]:
            cells[self.in_picture] = ", ".join(shown)
        texts = [
            (span, wrapped(t, span.width, _SIZE, most=_MOST_LINES)) for span, t in cells.items()
        ]
        return _Row(number, transfer, texts)

    def add_job(self, job: Job | None, rows: list[_Row]) -> None:
        """Starts a page for a job that does not fit here, unless it fits on no page."""
        flow, top = self.flow, self._header_height
        height = _JOB_LINE + sum(row.height for row in rows)
        if top + height > flow.area.height():
            height = _JOB_LINE + rows[0].height
        if flow.need(height if self.has_header else top + height) or not self.has_header:
            self._add_header()
        title, continued = _("Last job"), _("Last job, continued")
        note = _("What is left: slides and new labels")
        if job:
            name, note = shortened(one_line(job.name), _LONGEST_NAME), job.gain
            title = _("Job {name}").format(name=name)
            continued = _("Job {name}, continued").format(name=name)
        flow.add(_JOB_LINE, partial(_paint_job_line, title=title, note=note))
        for row in rows:
            if flow.need(row.height):
                self._add_header()
                flow.add(_JOB_LINE, partial(_paint_job_line, title=continued, note=note))
            flow.add(row.height, partial(self._paint_row, row=row))

    @property
    def _header_height(self) -> float:
        return _HEADING + len(self.notes) * _NOTE + _HEADER

    def _add_header(self) -> None:
        self.flow.add(self._header_height, partial(self._paint_header, notes=self.notes))
        self.has_header, self.notes = True, []

    def _paint_header(self, painter: QPainter, box: QRectF, notes: Sequence[str]) -> None:
        note = _("In walking order. Do each job from the top down, and finish it before the next.")
        heading = QRectF(box.left(), box.top(), box.width(), _HEADING)
        _paint_titled(painter, heading, _("Changes"), note, 12)
        box = box.adjusted(0, _HEADING, 0, 0)
        for line in notes:
            write_lines(painter, box, [line], _SIZE, PAPER.text)
            box.adjust(0, _NOTE, 0, 0)
        painter.fillRect(box, PAPER.beam)
        for span, title in self.titles.items():
            write(painter, span.of(box), title, _SIZE, PAPER.text, bold=True)

    def _paint_row(self, painter: QPainter, box: QRectF, row: _Row) -> None:
        painter.setPen(QPen(PAPER.text, 0.7))
        painter.setBrush(Qt.BrushStyle.NoBrush)
        painter.drawRect(QRectF(box.left() + 3, box.top() + _PAD, 11, 11))
        painter.setPen(QPen(QColor("#999999"), 0.4))
        painter.drawLine(QLineF(box.bottomLeft(), box.bottomRight()))
        inner = box.adjusted(0, _PAD, 0, 0)
        write_lines(painter, self.step.of(inner), [str(row.number)], _SIZE, PAPER.text)
        if row.transfer:
            for span, places in (
                (self.source, row.transfer.sources),
                (self.target, row.transfer.targets),
            ):
                for index, place in enumerate(places):
                    cell = QRectF(box.left(), box.top() + index * _PLACE, box.width(), _PLACE)
                    _paint_place(painter, span.of(cell), place)
        for span, lines in row.texts:
            write_lines(painter, span.of(inner), lines, _SIZE, PAPER.text)


def _paint_titled(painter: QPainter, box: QRectF, title: str, note: str, size: int) -> None:
    write(painter, box, title, size, PAPER.text, bold=True)
    beside = box.adjusted(width_of(title, size, True) + 10, 1, 0, 0)
    write_fitted(painter, beside, note, _SIZE, PAPER.text)


def _paint_job_line(painter: QPainter, box: QRectF, title: str, note: str) -> None:
    """Paints the job's title, and the blanks for who did it and when."""
    painter.setPen(QPen(PAPER.text, 0.9))
    painter.drawLine(QLineF(box.topLeft(), box.topRight()))
    box = box.adjusted(0, 7, 0, 0)
    for words, length in (_("Date and time"), 100), (_("Done by"), 130):
        painter.setPen(QPen(PAPER.text, 0.4))
        painter.drawLine(
            QLineF(box.right() - length, box.bottom() - 3, box.right(), box.bottom() - 3)
        )
        box.setRight(box.right() - length - _PAD)
        write(painter, box, words, _SIZE, PAPER.text, 1)
        box.setRight(box.right() - width_of(words, _SIZE) - 12)
    _paint_titled(painter, box, title, note, 11)


def _paint_place(painter: QPainter, cell: QRectF, place: PrintedPlace) -> None:
    """Paints a location's name over its bars, or beside a QR code if bars cannot hold it well."""
    name, words = one_line(place.name), cell.adjusted(0, 3, 0, 0)
    bars = bars_for(place.name, cell.width(), OFFICE_DOT, _WIDEST_BAR) if place.is_code else None
    room = 1
    if bars and not bars.is_thin:
        # The white before the bars lies in the gap between the columns.
        bars.paint(painter, QRectF(cell.left() - 2 * _PAD, cell.top() + 16, bars.width, 14))
    elif place.is_code:
        room = 2
        if qr_code := qr_code_for(place.name, _PLACE, OFFICE_DOT):
            qr_code.paint(painter, QRectF(cell.left() - _PAD, cell.top(), _PLACE, _PLACE))
            words.setLeft(cell.left() + _PLACE)
    is_roomy = width_of(name, _CODE_SIZE, True) + width_of(place.note, _SIZE) + 6 <= words.width()
    size, note_size = (_CODE_SIZE, _SIZE) if is_roomy else (7, 7)
    lines = wrapped(name, words.width(), size, place.is_code, most=room)
    write_lines(painter, words, lines, size, PAPER.text, bold=place.is_code)
    if room == 1:
        words.adjust(width_of(name, size, True) + 6, size - note_size, 0, 0)
    else:
        words.setTop(words.top() + len(lines) * size * LEADING)
    write_lines(painter, words, [place.note], note_size, PAPER.text)
