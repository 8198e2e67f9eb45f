"""Keeps products apart, shows what is kept apart, and finds look-alikes."""

from collections.abc import Callable
from functools import partial

from PySide6.QtWidgets import QWidget

from rackplanner.editor.dialogs.apart.keeping import KeepApartDialog, classes_in
from rackplanner.editor.dialogs.apart.lists import KeptApartDialog, LookAlikesDialog
from rackplanner.editor.panels.banner import Banner
from rackplanner.editor.state.document import Document
from rackplanner.editor.widgets import prompts
from rackplanner.language import _
from rackplanner.model.errors import PlanError
from rackplanner.rules.apart.look_alikes import look_alikes
from rackplanner.rules.fixes import parting_for
from rackplanner.rules.validator import check


class ApartCommands:
    def __init__(
        self, window: QWidget, document: Document, banner: Banner, reslot: Callable[[], None]
    ) -> None:
        self._window, self._document = window, document
        self._banner, self._reslot = banner, reslot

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
        if not document.edit(_("Keep apart"), dialog.applied_to, if_unchanged=why):
            return
        if any(fault.rule == "apart" for fault in check(document.plan).violations):
            self._offer_parting()
        else:
            document.announced.emit(_("They are kept apart from now on."))

    def _offer_parting(self) -> None:
        document, words = self._document, _("Some stand too near each other now.")
        actions: dict[str, Callable[[], object]] = {}
        if parting_for(document.plan):
            actions[_("Move them apart")] = self._part
        else:
            words = _("Some stand too near each other now, and no simple move parts them.")
        if document.plan.standing is not None or not actions:
            actions[_("Re-slot…")] = partial(self._refusing, self._reslot)
        self._banner.say(words, actions | {_("Undo"): document.undo})

    def _refusing(self, command: Callable[[], None]) -> None:
        try:
            command()
        except PlanError as error:
            self._document.refused.emit(str(error))

    def _part(self) -> None:
        document = self._document
        document.interrupted.emit()
        if not (fix := parting_for(document.plan)):
            document.say_unchanged(_("No simple move parts them. See Problems."))
        elif document.edit(fix.label, lambda _plan: fix.plan):
            document.announced.emit(_("{cure}: done.").format(cure=fix.label))
