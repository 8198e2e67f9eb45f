"""Where pages go: to a printer, or into a PDF."""

from PySide6.QtPrintSupport import QPrintDialog, QPrinter
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QWidget

from rackplanner.drawing.paper.sheets import Booklet
from rackplanner.drawing.printers.printing import printer_named, printer_names, set_up
from rackplanner.editor.widgets import prompts
from rackplanner.editor.widgets.basics import button, choice, dialog_buttons, row
from rackplanner.files import settings
from rackplanner.language import _, pgettext
from rackplanner.model.errors import PlanError


class Destination(QWidget):
    """Chooses a printer or a PDF.

    It has the dialog's buttons too. `purpose` is what the printer is remembered for.
    """

    def __init__(self, dialog: QDialog, purpose: str) -> None:
        super().__init__()
        self._setting, self.to_file, self.pages = f"printer_for_{purpose}", False, slice(None)
        self._printer: QPrinter | None = None
        names = printer_names()
        self.printers = choice(
            _("Printer"),
            {name: name for name in names} or {None: _("(none is set up)")},
            settings.recall(self._setting, ""),
        )
        self.printers.setEnabled(bool(names))
        self.printers.currentIndexChanged.connect(lambda: setattr(self, "_printer", None))
        self.options = button(_("Print with options…"), self._choose_options)
        self.options.setEnabled(bool(names))
        self.setLayout(row(self.printers, self.options))
        self.buttons, self.print_button = dialog_buttons(dialog, pgettext("button", "Print"))
        self.save_button = self.buttons.addButton(
            _("Save PDF…"), QDialogButtonBox.ButtonRole.AcceptRole
        )
        self.save_button.pressed.connect(lambda: setattr(self, "to_file", True))
        self.print_button.pressed.connect(lambda: setattr(self, "to_file", False))
        self.print_button.setDefault(False)  # Enter in a field must not start printing
        for each in self.buttons.buttons():
            each.setProperty("autoDefault", False)
        self.booklet: Booklet | None = None

    def printer(self) -> QPrinter:
        settings.remember(**{self._setting: self.printers.currentData() or ""})
        self._printer = self._printer or printer_named(self.printers.currentData())
        return self._printer

    def offer(self, booklet: Booklet | None) -> str:
        """Enables the buttons for a booklet, and gives any reason why it cannot be printed."""
        self.booklet, fault = booklet, ""
        if booklet and self.printers.isEnabled():
            try:
                set_up(self.printer(), booklet)
            except PlanError as error:
                fault = str(error)
        self.print_button.setEnabled(bool(booklet) and self.printers.isEnabled() and not fault)
        self.save_button.setEnabled(bool(booklet))
        return fault

    def _choose_options(self) -> None:
        """Opens the system's own dialog, for copies, pages and trays."""
        printer = self.printer()
        dialog = QPrintDialog(printer, self)
        dialog.setMinMax(1, len(self.booklet.pages) if self.booklet else 1)
        if prompts.run_dialog(dialog):
            self.pages = slice(max(0, printer.fromPage() - 1), printer.toPage() or None)
            self.print_button.click()
