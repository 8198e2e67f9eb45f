"""Commands for the overstock that is selected."""

from collections.abc import Callable

from rackplanner.editor.canvas.canvas import Canvas
from rackplanner.editor.state.document import Document
from rackplanner.editor.state.selection import Selection, of_keys, of_overstock
from rackplanner.language import _
from rackplanner.model.editing.overstock_edits import clear_overstock, make_pick_face
from rackplanner.model.places.bins import overstock_code
from rackplanner.model.plan import Key, Overstock, Plan, spot_of


class OverstockCommands:
    def __init__(self, document: Document, canvas: Canvas) -> None:
        self._document, self._canvas = document, canvas

    def go_to_next(self) -> None:
        """Selects the selected products' bins of overstock one by one, in walking order."""
        document, selection = self._document, self._document.selection
        own = [held for held in document.plan.overstock if held.sku in selection.skus]
        own.sort(key=lambda held: (document.layout.walk(spot_of(held)), held.bin))
        if not own:
            document.told.emit(_("What is selected has no overstock."))
            return
        index = own.index(selection.overstock) + 1 if selection.overstock in own else 0
        document.select(of_overstock(own[index % len(own)]))
        self._canvas.reveal_selection()

    def make_pick_face(self) -> None:
        if held := self._document.selection.overstock:
            words = _("{sku} is now picked from {code}.")
            if held.sku in self._document.layout.by_sku:
                words = _("{sku} is now picked from {code}, and its old pick face is overstock.")
            face = of_keys([Key(held.sku, held.shelf, held.bay)])
            self._edit(held, make_pick_face, _("Pick {sku} from {code}"), words, face)

    def clear(self) -> None:
        if held := self._document.selection.overstock:
            words = _("Cleared the overstock of {sku}, so {code} is free.")
            self._edit(held, clear_overstock, _("Clear {code}"), words, Selection())

    def _edit(
        self,
        held: Overstock,
        edit: Callable[[Plan, Overstock], Plan],
        label: str,
        outcome: str,
        then: Selection,
    ) -> None:
        """Makes the edit and tells of it. `label` and `outcome` have blanks for SKU and code."""
        document = self._document
        blanks = {"sku": held.sku, "code": overstock_code(document.layout, held)}
        if document.edit(label.format(**blanks), lambda plan: edit(plan, held), then):
            reminder = _("This makes no job, so export all locations to tell your WMS.")
            document.announced.emit(" ".join([outcome.format(**blanks), reminder]))
