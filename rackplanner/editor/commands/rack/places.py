"""Commands on where things stand along their shelves, and on their codes."""

from PySide6.QtWidgets import QWidget

from rackplanner.editor.state.document import Document
from rackplanner.editor.widgets import prompts
from rackplanner.model.errors import PlanError
from rackplanner.model.places.locations import location_codes
from rackplanner.model.places.settling import is_settled, renumbered, settled, tidied
from rackplanner.model.wording import counted, spots_named

_MEANING = (
    "Each product then keeps its location code and its place for as long as it stays on its "
    "shelf, through every edit and every Optimise, so its label stays right. Until then, codes "
    "are counted from the left, and change when a neighbour comes or goes."
)


class PlaceCommands:
    def __init__(self, window: QWidget, document: Document) -> None:
        self._window, self._document = window, document
        self._has_declined = False

    def tidy(self) -> None:
        """The selected shelves or bays, or else all."""
        layout, selection = self._document.layout, self._document.selection
        spots = {*selection.shelves, *(key.spot for key in selection.keys)}
        spots |= {spot for spot in layout.shelves if spot.bay in selection.bays}
        what = spots_named(spots) if spots else "the rack"
        self._document.edit(f"Tidy {what}", lambda plan: tidied(plan, spots or layout.shelves))

    def settle(self) -> None:
        if not self._document.plan.placements:
            raise PlanError("There is nothing on the shelves to settle yet.")
        if is_settled(self._document.plan):
            self._document.told.emit(f"The plan is settled already. {_MEANING}")
        elif (
            prompts.ask(self._window, "Settle the plan?", _MEANING, "Settle", "Cancel") == "Settle"
        ):
            self._document.edit("Settle", settled)

    def offer_to_settle(self) -> None:
        plan = self._document.plan
        if plan.placements and not (self._has_declined or is_settled(plan)):
            question = "Settle the plan, so that these labels stay right?"
            self._has_declined = (
                prompts.ask(self._window, question, _MEANING, "Settle", "Not now") != "Settle"
            )
            if not self._has_declined:
                self._document.edit("Settle", settled)

    def renumber(self) -> None:
        document = self._document
        document.interrupted.emit()
        before, after = location_codes(document.plan), location_codes(renumbered(document.plan))
        count = sum(before[key] != code for key, code in after.items())
        if not count:
            document.told.emit("Every code follows the pattern already.")
            return
        details = (
            f"Codes will follow the pattern from the left again. "
            f"That costs {counted(count, 'new label')}, and the WMS must be told of each."
        )
        if (
            prompts.ask(self._window, "Renumber the locations?", details, "Renumber", "Cancel")
            == "Renumber"
        ):
            document.edit("Renumber", renumbered)
