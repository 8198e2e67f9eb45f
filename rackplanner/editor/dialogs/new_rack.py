"""A new rack from a preset, with a live picture of it."""

from dataclasses import dataclass, replace
from decimal import Decimal
from functools import partial
from typing import Any

from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QLineEdit, QWidget

from rackplanner.drawing.rack.header import gutter_width, header_height
from rackplanner.drawing.rack.marks import Marks
from rackplanner.drawing.rack.rack_painter import RackPainter
from rackplanner.drawing.rack.scene import Frame, Scene
from rackplanner.drawing.style.colouring import colouring_of
from rackplanner.editor.dialogs.floor.lifting_choice import LiftingChoice
from rackplanner.editor.widgets.basics import (
    STRETCH,
    button,
    choice,
    column,
    dialog_buttons,
    label,
    row,
    scrolling_form,
)
from rackplanner.editor.widgets.dialog import Dialog
from rackplanner.editor.widgets.forms import Form, Hint
from rackplanner.editor.widgets.look import icon, theme
from rackplanner.language import N_, _
from rackplanner.model.editing.racking.bay_edits import copy_bays
from rackplanner.model.editing.racking.bin_edits import divide, width_for
from rackplanner.model.editing.setup_edits import change_rack, change_shelves
from rackplanner.model.errors import MAX_BAYS, MAX_BINS, MAX_SHELVES
from rackplanner.model.fields import RACK_FIELDS, SHELF_FIELDS, without
from rackplanner.model.fields.field import OF_BINS, Field
from rackplanner.model.layout import Layout, layout_of
from rackplanner.model.plan import Plan, Shelf

# The unit and the shelves; then each one's length, depth, height and load, and its bins.
_PRESETS = {
    N_("Longspan bay, 270 × 60 cm"): ("cm", 4, 270, 60, 45, 300, 0),
    N_("Longspan bay, 180 × 60 cm"): ("cm", 4, 180, 60, 45, 300, 0),
    N_("Small-parts shelving, 100 × 40 cm"): ("cm", 6, 100, 40, 30, 100, 0),
    N_("Pallet bay with pick shelves, 270 × 110 cm"): ("cm", 3, 270, 110, 60, 800, 0),
    N_("Boltless shelving, 130 × 50 cm"): ("cm", 5, 130, 50, 40, 150, 0),
    N_("Deep shelving, 100 × 60 cm"): ("cm", 5, 100, 60, 40, 150, 0),
    N_("Bin shelving, 100 × 40 cm"): ("cm", 7, 100, 40, 24, 100, 5),
    N_("Carton flow, 240 × 240 cm"): ("cm", 4, 240, 240, 42, 600, 6),
    N_("Pallet racking, 270 × 110 cm"): ("cm", 2, 270, 110, 160, 3000, 3),
    N_("Steel shelving, 36 × 18 in"): ("in", 6, 36, 18, 13, 300, 0),
    N_("Steel shelving, 48 × 18 in"): ("in", 5, 48, 18, 15, 350, 0),
    N_("Bulk rack, 96 × 36 in"): ("in", 4, 96, 36, 22, 1000, 0),
}
_BINS = Field("bins_each", "count", N_("Bins a shelf"), N_("0: open shelves."), True, most=MAX_BINS)
_COUNT = Field(
    "count",
    "count",
    N_("Shelves"),
    N_("Each can be changed on its own later."),
    True,
    False,
    MAX_SHELVES,
)

_BAYS = Field(
    "bays",
    "count",
    N_("Bays"),
    N_("The spaces between uprights, side by side."),
    True,
    False,
    MAX_BAYS,
)


@dataclass(frozen=True)
class _Count:
    bays: int
    count: int
    bins_each: int


def preset_rack(name: str) -> Plan:
    unit, count, *numbers, bins = _PRESETS[name]
    length, depth, height, load = map(Decimal, numbers)
    bin_width = width_for(length, bins) if bins else None
    shelf = Shelf(length=length, depth=depth, height=height, max_load=load, bin_width=bin_width)
    return Plan(
        name="A01", unit=unit, weight_unit="lb" if unit == "in" else "kg", shelves=(shelf,) * count
    )


class _Preview(QWidget):
    plan: Plan

    def paintEvent(self, event: QPaintEvent) -> None:
        scene, area = Scene(Layout(self.plan)), QRectF(self.rect())
        width, height = area.width() - gutter_width(12) - 24, area.height() - header_height(12) - 8
        full = min(16.0, height / len(self.plan.shelves) * len(scene.bays) / 3)
        scale = min(width / scene.extent, scene.scale_for_height(height, full))
        beam, left = (
            scene.beam_at(scale, full),
            gutter_width(12) + (width - scene.extent * scale) / 2,
        )
        floor = header_height(12) + (height + scene.height(scale, beam)) / 2
        frame = Frame(scene, scale, left, floor, beam, scene.lefts)
        with QPainter(self) as painter:
            RackPainter(
                painter, frame, area, theme(), colouring_of(scene.layout), Marks(), 12
            ).paint()


class NewRackDialog(Dialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle(_("New rack"))
        self.presets = choice(_("Start from"), {name: _(name) for name in _PRESETS})
        self._bay, self._bays = preset_rack(self.presets.currentData()), 1
        hint = Hint()
        self.rack = Form(RACK_FIELDS, self._change_rack, hint)
        self.count = Form([_BAYS, _COUNT, _BINS], self._change_count, hint)
        self._add_steps(_BAYS, _("More bays"), _("Fewer bays"))
        self._add_steps(_COUNT, _("More shelves"), _("Fewer shelves"))
        self.shelf = Form(
            without(SHELF_FIELDS, "tags", "bay", "reach", *OF_BINS), self._change_shelves, hint
        )
        self.lifting = LiftingChoice()
        self.lifting.changed.connect(lambda: self._show(self._bay))
        self._preview = _Preview(minimumWidth=320, minimumHeight=160)
        self._preview.setAccessibleName(_("Picture of the new rack"))
        self.presets.currentIndexChanged.connect(self._start_from_preset)
        buttons = dialog_buttons(self, _("Create rack"))[0]
        form = column(
            label(_("Start from"), "heading"),
            self.presets,
            self.rack,
            self.count,
            label(_("Every shelf"), "heading"),
            self.shelf,
            hint,
            STRETCH,
        )
        beside = column(self._preview, self.lifting)
        beside.setStretch(0, 1)
        body = row(scrolling_form(form), beside, spacing=14)
        body.setStretch(1, 1)
        self.wants_list = False
        from_list = button(_("From a location list…"), self._switch)
        self.setLayout(column(body, row(from_list, buttons), margin=12))
        self._show(self._bay)
        self.resize(820, 560)

    def _switch(self) -> None:
        self.wants_list = True
        self.reject()

    def _add_steps(self, field: Field, more: str, fewer: str) -> None:
        """Adds plus and minus buttons to a field, so that the mouse alone will do."""
        line = self.count.editors[field.name]
        assert isinstance(line, QLineEdit)
        for name, words, step in ("more", more, 1), ("fewer", fewer, -1):
            action = line.addAction(
                icon(name, theme().text), QLineEdit.ActionPosition.TrailingPosition
            )
            action.setText(words)
            action.triggered.connect(partial(self._step, field, line, step))

    def _step(self, field: Field, line: QLineEdit, step: int) -> None:
        line.editingFinished.emit()  # takes in what is being typed
        now = self._bays if field is _BAYS else len(self._bay.shelves)
        most = MAX_BAYS if field is _BAYS else MAX_SHELVES
        self._change_count(field, min(max(1, now + step), most))

    def _start_from_preset(self) -> None:
        self._show(replace(preset_rack(self.presets.currentData()), name=self.plan.name))

    def _show(self, bay: Plan) -> None:
        self._bay, subject, bins = bay, self.presets.currentIndex(), bay.shelves[0].bin_count
        limited = self.lifting.applied_to(bay) if self.lifting.is_on.isChecked() else bay
        self.plan = self._preview.plan = (
            copy_bays(limited, [None], self._bays - 1) if self._bays > 1 else limited
        )
        self.rack.show_parts(bay, [bay], subject)
        self.count.show_parts(bay, [_Count(self._bays, len(bay.shelves), bins)], subject)
        self.count.show_field(_BINS.name, preset_rack(self.presets.currentData()).has_bins)
        self.shelf.show_parts(bay, bay.shelves[:1], subject)
        self.shelf.show_field("max_item_weight", not self.lifting.is_on.isChecked())
        self._preview.update()

    def _change_rack(self, field: Field, value: Any) -> None:
        self._show(change_rack(self._bay, {field.name: value}))

    def _change_count(self, field: Field, value: int) -> None:
        if field is _BINS:
            self._show(divide(self._bay, layout_of(self._bay).shelves, value))
            return
        self._bays = value if field is _BAYS else self._bays
        count = value if field is _COUNT else len(self._bay.shelves)
        self._show(replace(self._bay, shelves=self._bay.shelves[:1] * count))

    def _change_shelves(self, field: Field, value: Any) -> None:
        spots, bins = layout_of(self._bay).shelves, self._bay.shelves[0].bin_count
        changes = {spot: {field.name: value, "bin_width": None} for spot in spots}
        self._show(divide(change_shelves(self._bay, changes), spots, bins))

    def accept(self) -> None:
        self.setFocus()  # takes in what is being typed
        if not any(form.has_refusal for form in (self.rack, self.count, self.shelf)):
            super().accept()
