"""Commands on bays. They act on the selected ones, or else on those that hold the selection."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtWidgets import QLineEdit, QWidget

from rackplanner.editor.canvas.canvas import Canvas
from rackplanner.editor.dialogs.question import Question
from rackplanner.editor.panels.sheets.deleting import delete_parts, may_lose_standing
from rackplanner.editor.state.document import Document
from rackplanner.editor.state.parts import BAYS
from rackplanner.editor.state.selection import Selection, bays_from
from rackplanner.editor.widgets import prompts
from rackplanner.editor.widgets.basics import choice, counter
from rackplanner.model.editing.racking import bay_edits
from rackplanner.model.errors import MAX_BAYS
from rackplanner.model.fields import BAY_FIELDS
from rackplanner.model.plan import bay_names
from rackplanner.model.units import MILLIMETRES
from rackplanner.model.wording import amount, bays_named, capital, counted


class BayCommands:
    def __init__(self, window: QWidget, document: Document, canvas: Canvas) -> None:
        self._window, self._document, self._canvas = window, document, canvas

    @property
    def _names(self) -> list[str | None]:
        """With nothing selected, the last."""
        names: list[str | None] = [*self._document.selection.touched_bays]
        return (
            sorted(names, key=self._document.layout.bay_order.__getitem__)
            or bay_names(self._document.plan)[-1:]
        )

    def _named(self, names: Sequence[str | None]) -> str:
        return bays_named(names) if self._document.plan.bays else "the rack"

    def _ask(self, title: str, about: str, verb: str, **inputs: QWidget) -> bool:
        return prompts.run_dialog(Question(self._window, title, about, verb, **inputs))

    def _add(self, label: str, names: list[str | None], times: int) -> None:
        document, before = (
            self._document,
            {*self._document.layout.bays, "01" * (not self._document.plan.bays)},
        )
        if document.edit(label, lambda plan: bay_edits.copy_bays(plan, names, times)):
            added = tuple(bay.name for bay in document.plan.bays if bay.name not in before)
            document.select(Selection(bays=added))
            self._canvas.reveal_selection()

    def add(self) -> None:
        names, count = self._names[-1:], counter("Bays to add", 1, MAX_BAYS, 1)
        about = f"They go to the right of {self._named(names)}, with the same shelves."
        if self._document.plan.aisles:
            about = f"They go at the back of the row of {self._named(names)}, with its shelves."
        if self._ask("Add bays", about, "Add", count=count):
            self._add(f"Add {counted(count.value(), 'bay')}", names, count.value())

    def copy(self) -> None:
        self._add(f"Copy {self._named(self._names)}", self._names, 1)

    def rename(self) -> None:
        names, first = self._names, QLineEdit(self._names[0] or "")
        first.setAccessibleName("First name")
        about = (
            f"In walking order, {self._named(names)} will count on from this: A01, A02 and so on."
        )
        if self._ask("Rename bays", about, "Rename", first=first):
            name = BAY_FIELDS["name"].accept(first.text().strip() or names[0])
            self._document.edit(
                "Rename bays", lambda plan: bay_edits.rename_bays(plan, names, name)
            )

    def move(self, step: int) -> None:
        names = self._names
        self._document.edit(
            f"Move {self._named(names)}", lambda plan: bay_edits.move_bays(plan, names, step)
        )
        self._canvas.reveal_selection()

    def delete(self) -> None:
        delete_parts(self._document, BAYS, [*self._names])

    def apply_shelves(self) -> None:
        document, names = self._document, self._names
        every = bay_names(document.plan)
        source = choice("Copy the shelves of", {name: f"Bay {name}" for name in every}, names[0])
        scope = choice(
            "To",
            {"chosen": f"The selected {bays_named(names)}", "all": "Every bay"},
            "chosen" if names[1:] else "all",
        )
        about = "Products stay where their shelf still exists. The others go back to the list."
        if self._ask("Give bays the same shelves", about, "Apply", source=source, scope=scope):
            model, targets = source.currentData(), every if scope.currentData() == "all" else names
            change = partial(bay_edits.apply_shelves, source=model, names=targets)
            if may_lose_standing(document.plan, change):
                document.edit(f"Apply the shelves of bay {model}", change)

    def cut(self) -> None:
        document, name = self._document, self._names[0]
        length, placed = document.layout.bays[name].longest, set(document.layout.by_sku)
        metres = length * MILLIMETRES[document.plan.unit] / 1000
        count = counter("Bays", 2, MAX_BAYS, max(2, round(metres)))
        about = (
            f"{capital(self._named([name]))} is {amount(length, document.plan.unit)} long. "
            "It becomes bays of equal width, and its products stay wherever they fit."
        )
        if not self._ask("Cut into bays", about, "Cut", count=count):
            return
        cut = partial(bay_edits.cut_into_bays, name=name, pieces=count.value())
        if may_lose_standing(document.plan, cut) and document.edit(
            "Cut into bays", cut, Selection()
        ):
            gone = len(placed - set(document.layout.by_sku))
            note = f" {counted(gone, 'product')} did not fit, and went back to the list." * bool(
                gone
            )
            document.announced.emit(f"Cut into {count.value()} bays.{note}")

    def go(self, step: int, extends: bool = False) -> None:
        """To the next bay; from nothing, to the one in the middle of the view."""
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
