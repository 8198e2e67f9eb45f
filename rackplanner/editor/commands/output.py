"""Printing, exporting and comparing."""

from collections.abc import Callable, Mapping, Sequence
from pathlib import Path

from PySide6.QtCore import QUrl
from PySide6.QtGui import QDesktopServices
from PySide6.QtWidgets import QApplication, QWidget

from rackplanner.drawing.export import export_plan
from rackplanner.drawing.paper.packs.zones import zone_title
from rackplanner.drawing.paper.printout import PAPERS, printout
from rackplanner.drawing.paper.sheets import Booklet
from rackplanner.drawing.pictures import Picture
from rackplanner.drawing.printers.printing import send
from rackplanner.drawing.printers.region import usual_paper
from rackplanner.drawing.products.library import Library
from rackplanner.drawing.products.painting import pages_with_pictures
from rackplanner.editor.dialogs.paper.destination import Destination
from rackplanner.editor.dialogs.paper.labels import LabelsDialog
from rackplanner.editor.dialogs.paper.language_choice import paper_language
from rackplanner.editor.dialogs.paper.printing import PrintDialog
from rackplanner.editor.dialogs.paper.wms import ask_for_table
from rackplanner.editor.panels.banner import Banner
from rackplanner.editor.state.document import Document
from rackplanner.editor.widgets import prompts
from rackplanner.files import settings
from rackplanner.files.disk import write_file
from rackplanner.files.plan_file import load
from rackplanner.files.tables.wms.exporting import export_locations, export_moves
from rackplanner.language import N_, _, ngettext, pgettext
from rackplanner.model.editing.standing import as_it_stands
from rackplanner.model.plan import Plan
from rackplanner.model.wording import sentences
from rackplanner.rules.reslotting.jobs import Job
from rackplanner.rules.reslotting.pending import with_done

_KINDS = {
    ".pdf": N_("Rack plan as PDF"),
    ".xlsx": N_("Excel workbook"),
    ".csv": N_("Table for a WMS"),
    ".png": N_("Picture"),
    ".svg": N_("Vector picture"),
}


def chosen_paper() -> str:
    return settings.recall_one_of("paper", (usual_paper(), *PAPERS))


def _kinds(*endings: str) -> dict[str, str]:
    """Describes each of these kinds of file, for the dialog that saves one."""
    return {ending: _(_KINDS[ending]) for ending in endings}


def _with_zone(name: str, zones: Sequence[str]) -> str:
    """A file's name, which tells one zone's pack from another's."""
    return f"{name}, {zone_title(zones[0])}" if len(zones) == 1 else name


class Output:
    def __init__(
        self,
        window: QWidget,
        document: Document,
        banner: Banner,
        scheme: Callable[[], str],
        offer_to_put_in_use: Callable[[], None],
        pictures: Callable[[], Library | None],
    ) -> None:
        self._pictures = pictures
        self._offer_to_put_in_use = offer_to_put_in_use
        self._window, self._document, self._banner, self._scheme = window, document, banner, scheme

    def print_bays(self) -> None:
        self.print_plan(only_selected=True)

    def print_plan(self, only_selected: bool = False) -> None:
        """Prints the plan, after a preview.

        While plans are compared, it is the work order. With jobs pending, it asks which.
        """
        document = self._document
        document.interrupted.emit()
        since = document.since
        if document.has_work_order and since:
            jobs, whole = _("The work order"), _("The plan as wanted")
            answer = prompts.ask(self._window, _("Print which?"), "", jobs, whole, _("Cancel"))
            if answer not in (jobs, whole):
                return
            since = since if answer == jobs else None
        with pages_with_pictures(self._pictures()):
            self._print(document.plan, since, document.selection.touched_bays, only_selected)

    def print_jobs(self, jobs: Sequence[Job]) -> None:
        with pages_with_pictures(self._pictures()):
            self._print(*self._after_and_before(jobs), (), False)

    def _after_and_before(self, jobs: Sequence[Job]) -> tuple[Plan, Plan]:
        """The two plans that differ by just these jobs."""
        plan = self._document.plan
        return as_it_stands(with_done(plan, jobs)), as_it_stands(plan)

    def _print(
        self, plan: Plan, since: Plan | None, selected: Sequence[str], only_selected: bool
    ) -> None:
        document = self._document
        dialog = PrintDialog(
            self._window,
            lambda paper, bays, zones: printout(
                [plan],
                since,
                paper,
                bays,
                0 if plan is document.plan else len(document.jobs),
                zones,
            ),
            chosen_paper(),
            selected,
            only_selected,
            plan.zones,
        )
        if prompts.run_dialog(dialog):
            settings.remember(paper=dialog.paper.currentData())
            name = _("{plan} work order").format(plan=document.title) if since else document.title
            self._deliver(dialog.destination, dialog.booklet, _with_zone(name, dialog.zones.zones))

    def report(self, asker: QWidget, lay_out: Callable[[str], Booklet]) -> str:
        """Prints a replay's report, and says what became of it, as the asker covers the banner."""
        dialog = PrintDialog(
            asker, lambda paper, bays, zones: lay_out(paper), chosen_paper(), (), False
        )
        if not prompts.run_dialog(dialog):
            return ""
        settings.remember(paper=dialog.paper.currentData())
        name = _("{plan} report").format(plan=self._document.title)
        is_done = self._deliver(dialog.destination, dialog.booklet, name)
        return self._banner.words.text() if is_done else ""

    def _deliver(self, destination: Destination, booklet: Booklet, name: str) -> bool:
        if not destination.to_file:
            printer = destination.printer()
            warnings = send(printer, booklet, destination.pages)
            count = len(booklet.pages)
            sent = ngettext(
                "Sent {n:,} page to {printer}.", "Sent {n:,} pages to {printer}.", count
            ).format(n=count, printer=printer.printerName())
            self._banner.say(sentences(sent, *warnings), is_error=bool(warnings))
            return True
        if path := self._file_to_save(_("Save as PDF"), name, {".pdf": "PDF"}):
            write_file(path, booklet.pdf())
            self._written(path)
        return path is not None

    def export_moves(self) -> None:
        document = self._document
        document.interrupted.emit()
        if document.has_work_order and not document.is_pending:
            document.told.emit(_("Nothing is pending, so there are no moves for the WMS."))
        else:
            self._export_moves(document.plan, document.since or document.saved)

    def export_jobs(self, jobs: Sequence[Job]) -> None:
        self._export_moves(*self._after_and_before(jobs))

    def _export_moves(self, plan: Plan, since: Plan) -> None:
        name = _("{plan} moves").format(plan=self._document.title)
        if path := self._file_to_save(_("Save the moves"), name, _kinds(".csv", ".xlsx")):
            export_plan(plan, path, since, moves=True)
            self._written(path)

    def export_for_wms(self) -> None:
        document = self._document
        document.interrupted.emit()
        plan, since = document.plan, document.since
        if not (answer := ask_for_table(self._window, since is not None)):
            return
        table, like = answer
        kinds = _kinds(".csv", ".xlsx")
        if like and like.suffix.lower() in (".xlsx", ".xls", ".ods"):
            kinds = dict(reversed(kinds.items()))
        name = _("{plan} moves") if table == "moves" else _("{plan} locations")
        title = _("Export for the WMS")
        if not (path := self._file_to_save(title, name.format(plan=document.title), kinds)):
            return
        if table == "moves" and since:
            notes = export_moves(plan, path, since, like)
        else:
            notes = export_locations(plan, path, since if table == "changed" else None, (), like)
        self._written(path, notes)

    def export(self) -> None:
        document = self._document
        document.interrupted.emit()
        if path := self._file_to_save(
            pgettext("title of a dialog", "Export"), document.title, _kinds(*_KINDS)
        ):
            with pages_with_pictures(self._pictures()):
                since, language = document.compared_with, paper_language()
                export_plan(document.plan, path, since, chosen_paper(), language=language)
            self._written(path)

    def _file_to_save(self, title: str, name: str, kinds: Mapping[str, str]) -> Path | None:
        return prompts.file_to_save(self._window, title, name, kinds, self._document.path)

    def _written(self, path: Path, notes: Sequence[str] = ()) -> None:
        self._banner.say(
            sentences(_("Saved {path}.").format(path=path), *notes),
            {
                pgettext("button", "Open"): lambda: QDesktopServices.openUrl(
                    QUrl.fromLocalFile(path)
                )
            },
        )

    def copy_picture(self) -> None:
        picture = Picture(self._document.shown.plan, self._document.compared_with, self._scheme())
        with pages_with_pictures(self._pictures()):
            QApplication.clipboard().setImage(picture.image())
        self._banner.say(_("The rack is copied as a picture. Paste it into a mail or a document."))

    @property
    def _labels_name(self) -> str:
        return _("{plan} labels").format(plan=self._document.title)

    def labels(self) -> None:
        self._document.interrupted.emit()
        dialog = LabelsDialog(self._window, self._document)
        if not prompts.run_dialog(dialog) or (booklet := dialog.booklet) is None:
            return
        if not dialog.bins_alone.isChecked():
            self._offer_to_put_in_use()
        name = _with_zone(self._labels_name, dialog.zones.zones)
        self._deliver(dialog.destination, booklet, name)

    def label_jobs(self, jobs: Sequence[Job]) -> None:
        after, before = self._after_and_before(jobs)
        part = Document(after)  # only for the dialog to read, so its codes cannot be edited
        part.comparison.compared_with = before
        dialog = LabelsDialog(self._window, part)
        part.setParent(dialog)
        dialog.codes.setEnabled(False)
        if prompts.run_dialog(dialog) and dialog.booklet:
            self._deliver(dialog.destination, dialog.booklet, self._labels_name)

    def compare_with_saved(self) -> None:
        self._document.compare_with(self._document.saved, is_asked_for=True)

    def compare_with_file(self) -> None:
        if path := prompts.file_to_open(
            self._window, _("Compare with an older plan"), prompts.PLANS
        ):
            self._document.compare_with(load(path))
