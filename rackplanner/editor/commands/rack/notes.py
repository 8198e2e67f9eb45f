"""Writing the plan's notes and a product's note."""

from collections.abc import Callable
from functools import partial

from PySide6.QtWidgets import QDialogButtonBox, QMainWindow, QPlainTextEdit, QToolButton, QWidget

from rackplanner.editor.state.describing import note_shown
from rackplanner.editor.state.document import Document
from rackplanner.editor.widgets import prompts
from rackplanner.editor.widgets.basics import column, label, tooltip
from rackplanner.editor.widgets.dialog import Dialog
from rackplanner.language import _
from rackplanner.model.editing.setup_edits import change_products, change_rack
from rackplanner.model.errors import PlanError
from rackplanner.model.plan import Plan


class NoteDialog(Dialog):
    def __init__(self, parent: QWidget, title: str, text: str, hint: str) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.text = QPlainTextEdit(tabChangesFocus=True)
        self.text.setPlainText(text)
        self.text.setAccessibleName(title)
        kinds = QDialogButtonBox.StandardButton
        buttons = QDialogButtonBox(kinds.Ok | kinds.Cancel)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        self.setLayout(column(label(hint, "hint"), self.text, buttons, margin=12))
        self.resize(460, 260)


class NoteCommands:
    """Writes notes. A plan that has some gets a button in the status bar, to show them."""

    def __init__(self, window: QMainWindow, document: Document) -> None:
        self._window, self._document = window, document
        self.button = QToolButton(window, autoRaise=True)
        self.button.setText(_("Notes"))
        self.button.clicked.connect(self.write_for_plan)
        window.statusBar().addPermanentWidget(self.button)
        document.changed.connect(self._show)
        self._show()

    def _show(self) -> None:
        notes = self._document.plan.notes
        self.button.setVisible(bool(notes))
        self.button.setToolTip(tooltip(note_shown(notes)))

    def write_for_plan(self) -> None:
        self._write(
            _("Notes on the plan"),
            _("Printed, and shown when you point at Notes, at the bottom right."),
            self._document.plan.notes,
            lambda text, plan: change_rack(plan, {"notes": text}),
        )

    def write_for_products(self) -> None:
        """Asks for one note for all the selected products, starting from the first they have."""
        skus, products = self._document.selection.skus, self._document.layout.products
        self._write(
            _("Note on the selected products"),
            _("Printed, and shown when you point at the product."),
            next((products[sku].note for sku in skus if products[sku].note), ""),
            lambda text, plan: change_products(plan, {sku: {"note": text} for sku in skus}),
        )

    def _write(self, title: str, hint: str, text: str, change: Callable[[str, Plan], Plan]) -> None:
        """Asks for a note and keeps it. If it is refused, asks again with what was typed."""
        dialog = NoteDialog(self._window, title, text, hint)
        while prompts.run_dialog(dialog):
            text = dialog.text.toPlainText().strip()
            try:
                self._document.edit_or_refuse(title, partial(change, text))
                return
            except PlanError as error:
                dialog = NoteDialog(self._window, title, text, str(error))
