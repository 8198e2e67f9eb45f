"""Sends pages to a printer: at their own size and way round, and at 100%."""

from typing import Any

from PySide6.QtCore import QPointF, QSizeF
from PySide6.QtGui import QPageLayout, QPageSize
from PySide6.QtPrintSupport import QPrinter, QPrinterInfo

from rackplanner.drawing.paper.sheets import MM, Booklet
from rackplanner.drawing.style.text import start_qt
from rackplanner.files import settings
from rackplanner.model.errors import PlanError
from rackplanner.model.wording import listed, rounded

MOST_OFFSET = 20  # millimetres
_SAME = 3.0  # points. Drivers round the sizes of papers.


def printer_names() -> list[str]:
    """The default one first."""
    start_qt()
    return sorted(
        QPrinterInfo.availablePrinterNames(), key=lambda n: n != QPrinterInfo.defaultPrinterName()
    )


def printer_named(name: str | None) -> QPrinter:
    """With no name, the default printer."""
    names = printer_names()
    if not names:
        raise PlanError("No printer is set up on this computer. Add one, or save a PDF instead.")
    if name is not None and name not in names:
        raise PlanError(f'There is no printer "{name}". The printers are: {listed(names, 12)}.')
    return QPrinter(QPrinterInfo.printerInfo(name or names[0]), QPrinter.PrinterMode.HighResolution)


def offset_of(printer_name: str) -> QPointF:
    """How far labels are shifted on this printer: right and down, in millimetres."""
    known: dict[str, Any] = settings.recall("offsets", {})
    match known.get(printer_name):
        case [int() | float() as right, int() | float() as down] if (
            max(abs(right), abs(down)) <= MOST_OFFSET
        ):
            return QPointF(right, down)
    return QPointF()


def remember_offset(printer_name: str, offset: QPointF) -> None:
    known: dict[str, Any] = settings.recall("offsets", {})
    settings.remember(offsets=known | {printer_name: [offset.x(), offset.y()]})


def set_up(printer: QPrinter, booklet: Booklet) -> None:
    """A real printer refuses a whole layout that has no margins, so each part is set alone."""
    size, is_real = booklet.size, printer.outputFormat() == QPrinter.OutputFormat.NativeFormat
    papers = QPrinterInfo(printer).supportedPageSizes() if is_real else []

    def fits(paper: QPageSize, wanted: QSizeF) -> bool:
        own = paper.size(QPageSize.Unit.Point)
        return max(abs(own.width() - wanted.width()), abs(own.height() - wanted.height())) <= _SAME

    # A roll's page is wider than it is long, and is not turned.
    ways = {
        QPageLayout.Orientation.Portrait: size,
        QPageLayout.Orientation.Landscape: size.transposed(),
    }
    found = [
        (paper, way) for way, wanted in ways.items() for paper in papers if fits(paper, wanted)
    ]
    if papers and not found:
        names = listed((paper.name() for paper in papers), 8)
        raise PlanError(
            f"The printer {printer.printerName()} has no "
            f"paper of {rounded(size.width() / MM, 0)} × "
            f"{rounded(size.height() / MM, 0)} mm. It has: {names}."
        )
    layout = booklet.page_layout
    paper, way = found[0] if found else (layout.pageSize(), layout.orientation())
    printer.setDocName(booklet.title)
    printer.setFullPage(True)
    printer.setPageSize(paper)
    printer.setPageOrientation(way)
    if booklet.is_one_sided:
        printer.setDuplex(QPrinter.DuplexMode.DuplexNone)


def send(printer: QPrinter, booklet: Booklet, chosen: slice = slice(None)) -> list[str]:
    """Returns any warnings."""
    set_up(printer, booklet)
    offset = offset_of(printer.printerName()) * MM if booklet.are_labels else QPointF()
    booklet.print_on(printer, chosen, offset)
    if printer.printerState() in (QPrinter.PrinterState.Error, QPrinter.PrinterState.Aborted):
        raise PlanError(f"The printer {printer.printerName()} did not take the job.")
    layout = printer.pageLayout()
    layout.setUnits(QPageLayout.Unit.Point)
    reach = layout.fullRect().marginsRemoved(layout.minimumMargins())
    warnings = []
    if not reach.adjusted(-1, -1, 1, 1).contains(booklet.inked.translated(offset)):
        warnings.append(
            f"{printer.printerName()} cannot print so near the edge, so a little may be cut off."
        )
    if QPrinterInfo(printer).state() == QPrinter.PrinterState.Error:
        warnings.append(
            f"{printer.printerName()} is stopped or has a fault, so the job is waiting."
        )
    return warnings
