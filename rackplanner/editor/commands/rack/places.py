"""Commands on where things stand along their shelves, and on their codes."""

from PySide6.QtWidgets import QWidget

from rackplanner.editor.state.document import Document
from rackplanner.editor.widgets import prompts
from rackplanner.language import _, ngettext
from rackplanner.model.places.locations import location_codes
from rackplanner.model.places.settling import renumbered, tidied
from rackplanner.model.wording import sentences, spots_named


class PlaceCommands:
    def __init__(self, window: QWidget, document: Document) -> None:
        self._window, self._document = window, document

    def tidy(self) -> None:
        """Closes the gaps on the selected shelves or bays, or else on all."""
        layout, selection = self._document.layout, self._document.selection
        spots = {*selection.shelves, *(key.spot for key in selection.keys)}
        spots |= {spot for spot in layout.shelves if spot.bay in selection.bays}
        label = _("Tidy {place}").format(place=spots_named(spots)) if spots else _("Tidy the rack")
        self._document.edit(label, lambda plan: tidied(plan, spots or layout.shelves))

    def renumber(self) -> None:
        document = self._document
        document.interrupted.emit()
        before, after = location_codes(document.plan), location_codes(renumbered(document.plan))
        count = sum(before[key] != code for key, code in after.items())
        if not count:
            document.told.emit(_("Every code follows the pattern already."))
            return
        cost = ngettext(
            "That costs {n:,} new label, and the WMS must be told of it.",
            "That costs {n:,} new labels, and the WMS must be told of each.",
            count,
        )
        details = sentences(
            _("Codes will follow the pattern from the left again."), cost.format(n=count)
        )
        question, renumber = _("Renumber the locations?"), _("Renumber")
        if prompts.ask(self._window, question, details, renumber, _("Cancel")) == renumber:
            document.edit(renumber, renumbered)
