"""Commands on bays. They act on the selected ones, or else on those that hold the selection."""

from functools import partial

from PySide6.QtWidgets import QLineEdit, QWidget

from rackplanner.editor.canvas.canvas import Canvas
from rackplanner.editor.dialogs.question import Question
from rackplanner.editor.panels.sheets.deleting import delete_parts, may_lose_standing
from rackplanner.editor.state.document import Document
from rackplanner.editor.state.parts import BAYS
from rackplanner.editor.state.selection import Selection, bays_from
from rackplanner.editor.widgets import prompts
from rackplanner.editor.widgets.basics import choice
from rackplanner.editor.widgets.entry.numbers import counter
from rackplanner.language import _, ngettext, pgettext
from rackplanner.model.editing.racking import bay_edits
from rackplanner.model.errors import MAX_BAYS
from rackplanner.model.fields import BAY_FIELDS
from rackplanner.model.plan import bay_names
from rackplanner.model.units import MILLIMETRES
from rackplanner.model.wording import amount, bays_named, listed, sentences


class BayCommands:
    def __init__(self, window: QWidget, document: Document, canvas: Canvas) -> None:
        self._window, self._document, self._canvas = window, document, canvas

    @property
    def _names(self) -> list[str | None]:
        """The selected bays in walking order; with nothing selected, the last bay."""
        names: list[str | None] = [*self._document.selection.touched_bays]
        return (
            sorted(names, key=self._document.layout.bay_order.__getitem__)
            or bay_names(self._document.plan)[-1:]
        )

    def _ask(self, title: str, about: str, verb: str, **inputs: QWidget) -> bool:
        return prompts.run_dialog(Question(self._window, title, about, verb, **inputs))

    def _add(self, label: str, names: list[str | None], times: int) -> None:
        document = self._document
        before = set(document.layout.bays)
        if not document.plan.bays:
            before.add("01")  # the name that the rack itself is about to get
        if document.edit(label, lambda plan: bay_edits.copy_bays(plan, names, times)):
            added = tuple(bay.name for bay in document.plan.bays if bay.name not in before)
            document.select(Selection(bays=added))
            self._canvas.reveal_selection()

    def add(self) -> None:
        names, count = self._names[-1:], counter(_("Bays to add"), 1, MAX_BAYS, 1)
        if self._document.plan.aisles:
            about = _("They go at the back of the row of bay {name}, with its shelves.")
        elif self._document.plan.bays:
            about = _("They go to the right of bay {name}, with the same shelves.")
        else:
            about = _("They go to the right of the rack, with the same shelves.")
        if self._ask(_("Add bays"), about.format(name=names[0]), _("Add"), count=count):
            label = ngettext("Add {n:,} bay", "Add {n:,} bays", count.value())
            self._add(label.format(n=count.value()), names, count.value())

    def copy(self) -> None:
        self._add(_("Copy {bays}").format(bays=bays_named(self._names)), self._names, 1)

    def rename(self) -> None:
        names, first = self._names, QLineEdit(self._names[0] or "")
        # Translators: the name for the first of some bays, not a person's.
        first.setAccessibleName(_("First name"))
        about = _("In walking order, {bays} will count on from this: A01, A02 and so on.").format(
            bays=bays_named(names)
        )
        if self._ask(_("Rename bays"), about, _("Rename"), first=first):
            name = BAY_FIELDS["name"].accept(first.text().strip() or names[0])
            self._document.edit(
                _("Rename bays"), lambda plan: bay_edits.rename_bays(plan, names, name)
            )

    def move(self, step: int) -> None:
        names = self._names
        label = _("Move {bays}").format(bays=bays_named(names))
        self._document.edit(label, lambda plan: bay_edits.move_bays(plan, names, step))
        self._canvas.reveal_selection()

    def delete(self) -> None:
        delete_parts(self._document, BAYS, [*self._names])

    def apply_shelves(self) -> None:
        document, names = self._document, self._names
        every = bay_names(document.plan)
        titles = {name: _("Bay {name}").format(name=name) for name in every}
        source = choice(_("Copy the shelves of"), titles, names[0])
        selected = _("The selected bays {names}") if names[1:] else _("The selected bay {names}")
        scope = choice(
            pgettext("copy the shelves to these bays", "To"),
            {"chosen": selected.format(names=listed(names)), "all": _("Every bay")},
            "chosen" if names[1:] else "all",
        )
        about = _("Products stay where their shelf still exists. The others go back to the list.")
        if self._ask(
            _("Give bays the same shelves"), about, _("Apply"), source=source, scope=scope
        ):
            model, targets = source.currentData(), every if scope.currentData() == "all" else names
            change = partial(bay_edits.apply_shelves, source=model, names=targets)
            if may_lose_standing(document.plan, change):
                document.edit(_("Apply the shelves of bay {name}").format(name=model), change)

    def cut(self) -> None:
        document, name = self._document, self._names[0]
        length, placed = document.layout.bays[name].longest, set(document.layout.by_sku)
        metres = length * MILLIMETRES[document.plan.unit] / 1000
        count = counter(_("Bays"), 2, MAX_BAYS, max(2, round(metres)))
        size = _("Bay {name} is {length} long.") if name else _("The rack is {length} long.")
        about = sentences(
            size.format(name=name, length=amount(length, document.plan.unit)),
            _("It becomes bays of equal width, and its products stay wherever they fit."),
        )
        if not self._ask(_("Cut into bays"), about, pgettext("cut into bays", "Cut"), count=count):
            return
        cut = partial(bay_edits.cut_into_bays, name=name, pieces=count.value())
        if may_lose_standing(document.plan, cut) and document.edit(
            _("Cut into bays"), cut, Selection()
        ):
            gone = len(placed - set(document.layout.by_sku))
            document.announced.emit(_cut_said(count.value(), gone))

    def go(self, step: int, extends: bool = False) -> None:
        """Selects the bay `step` further on; with none selected, the middle one in view."""
        layout, selection, canvas = self._document.layout, self._document.selection, self._canvas
        here = selection.touched_bays[-1:]
        row = layout.floor.row_of(here[0]) if here else canvas.scene.names
        index = (
            row.index(here[0]) + step if here else canvas.frame.index_at(canvas.area.center().x())
        )
        if not here and abs(step) > 1:
            index += step
        name = row[min(max(0, index), len(row) - 1)] or ""
        first = selection.bays[0] if extends and selection.bays else name
        self._document.select(Selection(bays=bays_from(layout, first, name)))
        canvas.reveal_selection()


def _cut_said(bays: int, gone: int) -> str:
    """Says how many bays the cut made, and how many products lost their place."""
    outcome = ngettext("Cut into {n:,} bay.", "Cut into {n:,} bays.", bays).format(n=bays)
    if not gone:
        return outcome
    words = ngettext(
        "{n:,} product did not fit, and went back to the list.",
        "{n:,} products did not fit, and went back to the list.",
        gone,
    )
    return sentences(outcome, words.format(n=gone))
