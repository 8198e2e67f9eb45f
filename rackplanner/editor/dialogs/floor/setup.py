"""A floor from a few numbers, with a live map of it."""

from dataclasses import replace
from typing import Any

from PySide6.QtWidgets import QWidget

from rackplanner.editor.canvas.floor.map_view import MapView
from rackplanner.editor.dialogs.floor.lifting_choice import LiftingChoice
from rackplanner.editor.widgets.basics import (
    STRETCH,
    column,
    dialog_buttons,
    label,
    restyle,
    row,
    scrolling_form,
)
from rackplanner.editor.widgets.dialog import Dialog
from rackplanner.editor.widgets.forms import Form, Hint
from rackplanner.model.editing.racking.floor_edits import STARTS, on_a_floor, shape_for
from rackplanner.model.errors import MAX_AISLES, MAX_BAYS, PlanError
from rackplanner.model.fields import Field
from rackplanner.model.layout import layout_of
from rackplanner.model.places.footprints import Footprints
from rackplanner.model.plan import Plan
from rackplanner.model.wording import counted

_FIELDS = (
    Field("aisles", "count", "Aisles", "They lie side by side.", True, False, MAX_AISLES),
    Field(
        "bays",
        "count",
        "Bays along each",
        "On one side, from front to back.",
        True,
        False,
        MAX_BAYS,
    ),
    Field("both_sides", "flag", "On both sides", "Racks stand to the left and to the right."),
    Field("pitch", "length", "Spacing", "From one aisle's middle to the next one's.", True, False),
    Field("at_back", "flag", "Open at the back", "Pickers can walk through to the next aisle."),
    Field("in_middle", "flag", "Open in the middle", "There is a cross aisle half way."),
    Field("start_at", "choice", "Trips start at the", "Of the front.", choices=tuple(STARTS)),
)


class FloorDialog(Dialog):
    def __init__(self, parent: QWidget, plan: Plan, is_new: bool = False) -> None:
        """A plan that `is_new` also gets the choice of limits for lifting."""
        super().__init__(parent)
        self.setWindowTitle("Set up a floor of aisles")
        self._before, self.plan, self.shape = plan, plan, shape_for(plan)
        hint = Hint()
        self.form, self.map, self.outcome = Form(_FIELDS, self._change, hint), MapView(), label()
        self.lifting = LiftingChoice()
        self.lifting.show_limits_of(plan)
        self.lifting.changed.connect(self._change_limits)
        buttons, self.go = dialog_buttons(self, "Set up the floor")
        body = row(
            scrolling_form(column(self.form, hint, self.outcome, self.lifting, STRETCH)),
            self.map,
            spacing=14,
        )
        body.setStretch(1, 1)
        self.setLayout(column(body, buttons, margin=12))
        self.lifting.setVisible(is_new)
        self.resize(860, 520)
        self._show()

    def _change(self, field: Field, value: Any) -> None:
        self.shape = replace(self.shape, **{field.name: value})
        self._show()

    def _change_limits(self) -> None:
        self._before = self.lifting.applied_to(self._before)
        self._show()

    def _show(self) -> None:
        self.form.show_parts(self._before, [self.shape])
        try:
            self.plan = on_a_floor(self._before, self.shape)
            words, fault = self._account(), False
        except PlanError as error:
            words, fault = str(error), True
        self.map.show_floor(None if fault else layout_of(self.plan))
        self.outcome.setText(words)
        restyle(self.outcome, "role", "error" * fault)
        self.go.setEnabled(not fault)

    def _account(self) -> str:
        old, count = max(1, len(self._before.bays)), len(self.plan.bays)
        lines = [f"{counted(count, 'bay')} in {counted(len(self.plan.aisles), 'aisle')}."]
        if self._before.placements:
            lines.append("Your bays keep their products and their order.")
        if count > old:
            lines.append(f"{counted(count - old, 'is a copy', 'are copies')} of your last, empty.")
        elif count < old:
            lines.append(f"{counted(old - count, 'empty bay is', 'empty bays are')} deleted.")
        if layout_of(self.plan).rack.once(Footprints).overlapping:
            lines.append("The hatched bays would overlap: give the aisles more spacing.")
        return " ".join(lines)

    def accept(self) -> None:
        self.setFocus()  # takes in what is being typed
        if self.go.isEnabled() and not self.form.has_refusal:
            super().accept()
