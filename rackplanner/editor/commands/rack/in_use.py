"""Puts a plan in use, and takes it out of use."""

from PySide6.QtWidgets import QWidget

from rackplanner.editor.state.document import Document
from rackplanner.editor.widgets import prompts
from rackplanner.language import _, ngettext
from rackplanner.model.editing.standing import out_of_use, standing_as_wanted
from rackplanner.model.errors import PlanError
from rackplanner.model.places.settling import is_settled
from rackplanner.rules.reslotting.pending import pending_jobs


def _meaning() -> str:
    return _(
        "Each product then keeps its place and its location code for as long as it stays on its "
        "shelf, so its label stays right. Every later change, by hand or by Optimise, waits as a "
        "job in the Work order until you tick it as done."
    )


class InUseCommands:
    def __init__(self, window: QWidget, document: Document) -> None:
        self._window, self._document = window, document
        self._has_declined = False

    def note_standing(self) -> None:
        document = self._document
        document.interrupted.emit()
        plan = document.plan
        if plan.standing is None:
            if not plan.placements:
                raise PlanError(_("There is nothing on the shelves yet."))
            if self._agrees(_("Do the shelves stand as this plan shows?"), _meaning(), _("Yes")):
                self._put_in_use()
        elif count := len(pending_jobs(plan)):
            question = ngettext(
                "Mark the {n:,} pending job as done?", "Mark all {n:,} pending jobs as done?", count
            )
            details = _("The shelves are then taken to stand as Wanted shows.")
            if self._agrees(question.format(n=count), details, _("Mark as done")):
                self._put_in_use()
        else:
            document.say_unchanged(_("The shelves stand as the plan shows already."))

    def offer_for_labels(self) -> None:
        """Offers to put the plan in use, as labels could soon be wrong unless codes are kept."""
        plan = self._document.plan
        if plan.placements and not (self._has_declined or is_settled(plan)):
            question, agreed = _("Will the shelves be filled as this plan shows?"), _("Yes")
            answer = prompts.ask(self._window, question, _meaning(), agreed, _("Not now"))
            self._has_declined = answer != agreed
            if not self._has_declined:
                self._put_in_use()

    def take_out_of_use(self) -> None:
        document = self._document
        document.interrupted.emit()
        details = _(
            "The plan keeps what is wanted, with its codes. It forgets how the shelves stand now, "
            "and so any pending jobs."
        )
        if self._agrees(_("Stop keeping a work order?"), details, _("Stop keeping it")):
            document.edit(_("Stop keeping a work order"), out_of_use)

    def _agrees(self, question: str, details: str, answer: str) -> bool:
        return prompts.ask(self._window, question, details, answer, _("Cancel")) == answer

    def _put_in_use(self) -> None:
        if self._document.edit(_("Note how the shelves stand"), standing_as_wanted):
            self._document.announced.emit(
                _("The shelves stand as shown. Changes from now on wait in the Work order.")
            )
