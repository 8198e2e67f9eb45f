"""Opens the panel of a site's health, and saves its report."""

from collections.abc import Callable

from PySide6.QtWidgets import QWidget

from rackplanner.drawing.health.export import export_health
from rackplanner.editor.commands.output import chosen_paper
from rackplanner.editor.dialogs.paper.language_choice import paper_language
from rackplanner.editor.panels.health.panel import HealthPanel
from rackplanner.editor.state.document import Document
from rackplanner.editor.widgets import prompts
from rackplanner.language import _


class HealthCommands:
    def __init__(
        self, window: QWidget, document: Document, show_side: Callable[[QWidget, str], None]
    ) -> None:
        self._window, self._document, self._show_side = window, document, show_side
        self.panel = HealthPanel(document, window)
        self.panel.close_wanted.connect(lambda: show_side(self.panel, ""))

    def show(self) -> None:
        self._show_side(self.panel, _("Health"))

    def save(self) -> None:
        document = self._document
        document.interrupted.emit()
        kinds = {".pdf": _("PDF with a map"), ".xlsx": _("Excel workbook"), ".csv": _("Table")}
        name = _("{plan} health").format(plan=document.title)
        if path := prompts.file_to_save(
            self._window, _("Save the report"), name, kinds, document.path
        ):
            export_health(document.plan, path, chosen_paper(), paper_language())
            document.told.emit(_("Saved {path}.").format(path=path))
