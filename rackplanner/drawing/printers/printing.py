"""Sends pages to a printer: at their true size and way round, and at 100%."""

from typing import Any

from PySide6.QtCore import QPointF, QSizeF
from PySide6.QtGui import QPageLayout, QPageSize
from PySide6.QtPrintSupport import QPrinter, QPrinterInfo

from rackplanner.drawing.paper.sheets import MM, Booklet
from rackplanner.drawing.style.text import start_qt
from rackplanner.files import settings
from rackplanner.language import _
from rackplanner.model.errors import PlanError
from rackplanner.model.wording import listed, sentences, whole

MOST_OFFSET = 20  # millimetres
_SAME = 3.0  # points. Drivers round the sizes of papers.
_POINT = QPageSize.Unit.Point


def printer_names() -> list[str]:
    """The printers' names, the default one first."""
    start_qt()
    return sorted(
        QPrinterInfo.availablePrinterNames(), key=lambda n: n != QPrinterInfo.defaultPrinterName()
    )


def printer_named(name: str | None) -> QPrinter:
    """The printer of that name, or the default one."""
    names = printer_names()
    if not names:
        raise PlanError(_("No printer is set up on this computer. Add one, or save a PDF instead."))
    if name is not None and name not in names:
        words = _('There is no printer "{printer}". The printers are: {printers}.')
        raise PlanError(words.format(printer=name, printers=listed(names, 12)))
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


def _is_between(size: QSizeF, least: QPageSize, most: QPageSize) -> bool:
    over, under = size - least.size(_POINT), most.size(_POINT) - size
    return min(over.width(), over.height(), under.width(), under.height()) >= -_SAME


def set_up(printer: QPrinter, booklet: Booklet) -> None:
    """Sets the paper part by part, since a real printer refuses a whole layout with no margins."""
    size, is_real = booklet.size, printer.outputFormat() == QPrinter.OutputFormat.NativeFormat
    info = QPrinterInfo(printer) if is_real else QPrinterInfo()
    papers = info.supportedPageSizes()
    # A roll's page is wider than it is long, and is not turned.
    ways = {
        QPageLayout.Orientation.Portrait: size,
        QPageLayout.Orientation.Landscape: size.transposed(),
    }
    found = [(p, way) for way, wanted in ways.items() for p in papers if _is_between(wanted, p, p)]
    if info.supportsCustomPageSizes():
        span = info.minimumPhysicalPageSize(), info.maximumPhysicalPageSize()
        found += [(QPageSize(s, _POINT), way) for way, s in ways.items() if _is_between(s, *span)]
    elif not papers:
        found = [(booklet.page_layout.pageSize(), booklet.page_layout.orientation())]
    printer.setFullPage(True)
    if not any(printer.setPageSize(p) and printer.setPageOrientation(way) for p, way in found):
        lack = _("The printer {printer} has no paper of {width} × {height} mm.").format(
            printer=printer.printerName(),
            width=whole(size.width() / MM),
            height=whole(size.height() / MM),
        )
        offer = _("It has: {papers}.").format(papers=listed((paper.name() for paper in papers), 8))
        raise PlanError(sentences(lack, offer if papers else ""))
    printer.setDocName(booklet.title)
    if booklet.is_one_sided:
        printer.setDuplex(QPrinter.DuplexMode.DuplexNone)


def send(printer: QPrinter, booklet: Booklet, chosen: slice = slice(None)) -> list[str]:
    """Prints the chosen pages, and returns any warnings."""
    set_up(printer, booklet)
    offset = offset_of(printer.printerName()) * MM if booklet.are_labels else QPointF()
    booklet.print_on(printer, chosen, offset)
    if printer.printerState() in (QPrinter.PrinterState.Error, QPrinter.PrinterState.Aborted):
        words = _("The printer {printer} did not take the job. Check it, or save a PDF instead.")
        raise PlanError(words.format(printer=printer.printerName()))
    layout = printer.pageLayout()
    layout.setUnits(QPageLayout.Unit.Point)
    reach = layout.fullRect().marginsRemoved(layout.minimumMargins())
    warnings = []
    if not reach.adjusted(-1, -1, 1, 1).contains(booklet.inked.translated(offset)):
        warnings.append(_("{printer} cannot print so near the edge, so a little may be cut off."))
    if QPrinterInfo(printer).state() == QPrinter.PrinterState.Error:
        warnings.append(_("{printer} is stopped or has a fault, so the job is waiting."))
    return [words.format(printer=printer.printerName()) for words in warnings]
