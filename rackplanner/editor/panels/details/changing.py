"""Makes the edits that are typed into Details, each as one undo step."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

from rackplanner.editor.canvas.view import RackView
from rackplanner.editor.state.document import Document
from rackplanner.editor.state.selection import Selection
from rackplanner.language import _, ngettext
from rackplanner.model.editing import edits, setup_edits
from rackplanner.model.editing.racking.bay_edits import change_bays
from rackplanner.model.editing.relocating import move_to_code
from rackplanner.model.editing.stocking_edits import set_stack
from rackplanner.model.errors import PlanError
from rackplanner.model.fields import Field
from rackplanner.model.plan import Plan
from rackplanner.model.wording import (
    bays_named,
    spots_named,
)
from rackplanner.model.zones.edits import assign_bays
from rackplanner.rules.faces.one_face import orient_faces


class SelectionEdits:
    """Each method sets one field of what is selected, and raises PlanError to refuse."""

    def __init__(self, document: Document, view: RackView) -> None:
        self._document, self._view = document, view

    def change_placements(self, field: Field, value: Any) -> None:
        keys, skus = self._document.selection.keys, self._document.selection.skus
        changes: dict[str, Callable[[Plan], Plan]] = {
            "facings": lambda plan: edits.set_facings(plan, dict.fromkeys(keys, value)),
            "stack": lambda plan: set_stack(plan, keys, value),
            "orientation": lambda plan: orient_faces(plan, dict.fromkeys(keys, value)),
            "locked": lambda plan: edits.set_locked(plan, keys, value),
            "left": lambda plan: edits.set_lefts(plan, dict.fromkeys(keys, value)),
            "bins": lambda plan: edits.set_bins(plan, min(keys), value),
            "code": lambda plan: edits.set_location(plan, min(keys), value),
            "location": lambda plan: move_to_code(plan, skus[0], min(keys, default=None), value),
        }
        label = _change_of_products(field, skus)
        if field.name == "location" and not value:
            raise PlanError(_("Type the code of the location that it should move to."))
        if field.name == "code":
            label = _("Rename the location of {product}").format(product=skus[0])
        self._document.edit_or_refuse(label, changes[field.name], by_hand=True)
        if field.name == "location":
            self._view.reveal_selection()

    def change_products(self, field: Field, value: Any) -> None:
        selection = self._document.selection
        changes = {sku: {field.name: value} for sku in selection.skus}
        step = _change_of_products(field, selection.skus)
        if field.name == "sku":
            selection = replace(
                selection,
                skus=(value,),
                keys=frozenset(key._replace(sku=value) for key in selection.keys),
            )
        self._document.edit_or_refuse(
            step, lambda plan: setup_edits.change_products(plan, changes), selection
        )

    def change_shelves(self, field: Field, value: Any) -> None:
        changes = {spot: {field.name: value} for spot in self._document.selection.shelves}
        self._document.edit_or_refuse(
            _change_of_place(field, spots_named(changes)),
            lambda plan: setup_edits.change_shelves(plan, changes),
        )

    def change_bays(self, field: Field, value: Any) -> None:
        names = self._document.selection.bays
        step = _change_of_place(field, bays_named(names))
        if field.name == "zone" and value:
            self._document.edit_or_refuse(step, lambda plan: assign_bays(plan, names, value))
            return
        changes: dict[str | None, Any] = {name: {field.name: value} for name in names}
        renamed = Selection(bays=(value,)) if field.name == "name" else None
        self._document.edit_or_refuse(step, lambda plan: change_bays(plan, changes), renamed)

    def change_category(self, field: Field, value: Any) -> None:
        name = self._document.selection.category or ""
        renamed = Selection(category=value) if field.name == "name" else None
        self._document.edit_or_refuse(
            _("Change {field} of {name}").format(field=field.label, name=name),
            lambda plan: setup_edits.change_categories(plan, {name: {field.name: value}}),
            renamed,
        )

    def change_rack(self, field: Field, value: Any) -> None:
        change = {field.name: value}
        step = _("Change {field} of the rack").format(field=field.label)
        self._document.edit_or_refuse(step, lambda plan: setup_edits.change_rack(plan, change))


def _change_of_products(field: Field, skus: Sequence[str]) -> str:
    """The name of the undo step that changes a field of these products."""
    if (count := len(set(skus))) == 1:
        return _("Change {field} of {name}").format(field=field.label, name=skus[0])
    words = ngettext("Change {field} of {n:,} product", "Change {field} of {n:,} products", count)
    return words.format(field=field.label, n=count)


def _change_of_place(field: Field, place: str) -> str:
    """The name of the undo step that changes a field of some shelves or bays."""
    return _("Change {field} of {place}").format(field=field.label, place=place)
