"""Printing, exporting and comparing."""

from collections.abc import Callable, Collection
from pathlib import Path

from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import QDesktopServices, QPageSize
from PySide6.QtPrintSupport import QPrintDialog, QPrinter, QPrintPreviewDialog
from PySide6.QtWidgets import QApplication, QToolBar, QToolButton, QWidget

from rackplanner.drawing.export import export_plan
from rackplanner.drawing.paper.printout import PAPERS, printout
from rackplanner.drawing.paper.sheets import Booklet
from rackplanner.drawing.pictures import Picture
from rackplanner.editor.dialogs.labels import LabelsDialog
from rackplanner.editor.panels.banner import Banner
from rackplanner.editor.state.document import Document
from rackplanner.editor.widgets import prompts
from rackplanner.files import settings
from rackplanner.files.disk import write_file
from rackplanner.files.plan_file import load

_KINDS = {
    ".pdf": "Rack plan as PDF",
    ".xlsx": "Excel workbook",
    ".csv": "Table for a WMS",
    ".png": "Picture",
    ".svg": "Vector picture",
}


def _paper() -> str:
    return settings.recall_one_of("paper", tuple(PAPERS))


def _printer(booklet: Booklet) -> QPrinter:
    printer = QPrinter(QPrinter.PrinterMode.HighResolution)
    printer.setFullPage(True)
    printer.setDocName(booklet.title)
    printer.setPageLayout(booklet.page_layout)
    return printer


def _print(booklet: Booklet, printer: QPrinter) -> None:
    first = min(max(0, printer.fromPage() - 1), len(booklet.pages) - 1)
    booklet.print_on(printer, slice(first, printer.toPage() or None))


class Output:
    def __init__(
        self,
        window: QWidget,
        document: Document,
        banner: Banner,
        scheme: Callable[[], str],
        offer_to_settle: Callable[[], None],
    ) -> None:
        self._offer_to_settle = offer_to_settle
        self._window, self._document, self._banner, self._scheme = window, document, banner, scheme

    def print_bays(self) -> None:
        self.print_plan(self._document.selection.touched_bays)

    def print_plan(self, bays: Collection[str] = ()) -> None:
        """While plans are compared, it is the work order."""
        document = self._document
        document.interrupted.emit()
        booklets = {_paper(): printout([document.plan], document.since, _paper(), bays)}

        def paint(printer: QPrinter) -> None:
            name = QPageSize.key(printer.pageLayout().pageSize().id())
            paper = name if name in PAPERS else _paper()
            if paper not in booklets:
                booklets[paper] = printout([document.plan], document.since, paper, bays)
            _print(booklets[paper], printer)

        printer = _printer(booklets[_paper()])
        preview = QPrintPreviewDialog(printer, self._window)
        preview.paintRequested.connect(paint)
        for bar in preview.findChildren(QToolBar):  # Qt gives its Print button only an icon
            if isinstance(tool := bar.widgetForAction(bar.actions()[-1]), QToolButton):
                tool.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        preview.resize(1000, 680)
        prompts.run_dialog(preview)

    def export(self) -> None:
        document = self._document
        document.interrupted.emit()
        if path := prompts.file_to_save(self._window, "Export", document.title, _KINDS):
            export_plan(document.plan, path, document.since, _paper())
            self._written(path)

    def _written(self, path: Path) -> None:
        self._banner.say(
            f"Saved {path}.", {"Open": lambda: QDesktopServices.openUrl(QUrl.fromLocalFile(path))}
        )

    def copy_picture(self) -> None:
        picture = Picture(self._document.plan, self._document.since, self._scheme())
        QApplication.clipboard().setImage(picture.image())
        self._banner.say("The rack is copied as a picture. Paste it into a mail or a document.")

    def labels(self) -> None:
        self._document.interrupted.emit()
        dialog = LabelsDialog(self._window, self._document)
        if not prompts.run_dialog(dialog) or (booklet := dialog.booklet) is None:
            return
        self._offer_to_settle()
        if not dialog.to_file:
            printer = _printer(booklet)
            if prompts.run_dialog(QPrintDialog(printer, self._window)):
                _print(booklet, printer)
        elif path := prompts.file_to_save(
            self._window, "Save labels", f"{self._document.title} labels", {".pdf": "PDF"}
        ):
            write_file(path, booklet.pdf())
            self._written(path)

    def compare_with_saved(self) -> None:
        self._document.compare_with(self._document.saved)

    def compare_with_file(self) -> None:
        if path := prompts.file_to_open(self._window, "Compare with an older plan", prompts.PLANS):
            self._document.compare_with(load(path))
