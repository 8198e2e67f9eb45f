"""Keeps products apart, shows what is kept apart, and finds look-alikes."""

from functools import partial

from PySide6.QtWidgets import QWidget

from rackplanner.editor.dialogs.apart.keeping import KeepApartDialog, classes_in
from rackplanner.editor.dialogs.apart.lists import KeptApartDialog, LookAlikesDialog
from rackplanner.editor.state.document import Document
from rackplanner.editor.widgets import prompts
from rackplanner.language import _
from rackplanner.model.errors import PlanError
from rackplanner.rules.apart.look_alikes import look_alikes
from rackplanner.rules.validator import check


class ApartCommands:
    def __init__(self, window: QWidget, document: Document) -> None:
        self._window, self._document = window, document

    def keep_apart(self) -> None:
        document = self._document
        document.interrupted.emit()
        if len(document.selection.skus) < 2 and not classes_in(document.plan):
            raise PlanError(
                _(
                    "Select two or more products to keep apart. Or give products Classes, such as "
                    "food and solvent, on the Products sheet."
                )
            )
        self._ask(KeepApartDialog(self._window, document.plan, document.selection.skus))

    def find_look_alikes(self) -> None:
        document = self._document
        document.interrupted.emit()
        search = partial(look_alikes, document.layout)
        pairs = prompts.wait_for(self._window, _("Finding look-alikes…"), search)
        if pairs:
            self._ask(LookAlikesDialog(self._window, document.plan, pairs))
        elif pairs is not None:
            document.say_unchanged(_("No look-alikes were found that are not kept apart already."))

    def show_kept_apart(self) -> None:
        self._document.interrupted.emit()
        dialog = KeptApartDialog(self._window, self._document.plan)
        if prompts.run_dialog(dialog):
            self._document.edit(_("Stop keeping apart"), dialog.applied_to)

    def _ask(self, dialog: KeepApartDialog | LookAlikesDialog) -> None:
        document, why = self._document, _("They are kept apart already.")
        if not prompts.run_dialog(dialog):
            return
        if document.edit(_("Keep apart"), dialog.applied_to, if_unchanged=why):
            words = _("They are kept apart from now on.")
            if any(fault.rule == "apart" for fault in check(document.plan).violations):
                words = _("Some stand too near each other now. See Problems, or press Optimise.")
            document.announced.emit(words)
