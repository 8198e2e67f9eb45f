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
from rackplanner.language import N_, _, ngettext
from rackplanner.model.editing.racking.floor_edits import on_a_floor, shape_for
from rackplanner.model.errors import MAX_AISLES, MAX_BAYS, PlanError
from rackplanner.model.fields import Field
from rackplanner.model.layout import layout_of
from rackplanner.model.places.footprints import Footprints
from rackplanner.model.plan import Plan
from rackplanner.model.wording import sentences

_FIELDS = (
    Field("aisles", "count", N_("Aisles"), N_("They lie side by side."), True, False, MAX_AISLES),
    Field(
        "bays",
        "count",
        N_("Bays along each"),
        N_("On one side, from front to back."),
        True,
        False,
        MAX_BAYS,
    ),
    Field(
        "both_sides", "flag", N_("On both sides"), N_("Racks stand to the left and to the right.")
    ),
    Field(
        "pitch",
        "length",
        N_("Spacing"),
        N_("From one aisle's middle to the next one's."),
        True,
        False,
    ),
    Field(
        "at_back", "flag", N_("Open at the back"), N_("Pickers can walk through to the next aisle.")
    ),
    Field("in_middle", "flag", N_("Open in the middle"), N_("There is a cross aisle half way.")),
    Field("start_at", "choice", N_("Start of trips"), N_("Where along the front trips start.")),
)


class FloorDialog(Dialog):
    def __init__(self, parent: QWidget, plan: Plan, is_new: bool = False) -> None:
        """Starts from the plan's own shape.

        A plan that `is_new` also gets the choice of limits for lifting.
        """
        super().__init__(parent)
        self.setWindowTitle(_("Set up a floor of aisles"))
        self._before, self.plan, self.shape = plan, plan, shape_for(plan)
        hint = Hint()
        self.form, self.map, self.outcome = Form(_FIELDS, self._change, hint), MapView(), label()
        starts = {
            "left": _("On the left"),
            "middle": _("In the middle"),
            "right": _("On the right"),
        }
        self.form.offer("start_at", starts)
        self.lifting = LiftingChoice()
        self.lifting.show_limits_of(plan)
        self.lifting.changed.connect(self._change_limits)
        buttons, self.go = dialog_buttons(self, _("Set up the floor"))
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
        restyle(self.outcome, "role", "error" if fault else "")
        self.go.setEnabled(not fault)

    def _account(self) -> str:
        old, count = max(1, len(self._before.bays)), len(self.plan.bays)
        bays = ngettext("{n:,} bay", "{n:,} bays", count).format(n=count)
        aisles = ngettext("{n:,} aisle", "{n:,} aisles", len(self.plan.aisles))
        lines = [f"{bays}, {aisles.format(n=len(self.plan.aisles))}."]
        if self._before.placements:
            lines.append(_("Your bays keep their products and their order."))
        if count > old:
            words = ngettext(
                "{n:,} bay is an empty copy of your last.",
                "{n:,} bays are empty copies of your last.",
                count - old,
            )
            lines.append(words.format(n=count - old))
        elif count < old:
            words = ngettext(
                "{n:,} empty bay is deleted.", "{n:,} empty bays are deleted.", old - count
            )
            lines.append(words.format(n=old - count))
        if layout_of(self.plan).rack.once(Footprints).overlapping:
            lines.append(_("The hatched bays would overlap: give the aisles more spacing."))
        return sentences(*lines)

    def accept(self) -> None:
        self.setFocus()  # takes in what is being typed
        if self.go.isEnabled() and not self.form.has_refusal:
            super().accept()
