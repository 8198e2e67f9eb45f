"""A new rack from a preset, with a live picture of it."""

from dataclasses import dataclass, replace
from decimal import Decimal
from typing import Any

from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QDialog, QWidget

from rackplanner.drawing.rack.marks import Marks
from rackplanner.drawing.rack.rack_painter import RackPainter, gutter_width, header_height
from rackplanner.drawing.rack.scene import Frame, Scene
from rackplanner.drawing.style.colouring import colouring_of
from rackplanner.editor.widgets.basics import STRETCH, choice, column, dialog_buttons, label, row
from rackplanner.editor.widgets.forms import Form, Hint
from rackplanner.editor.widgets.look import theme
from rackplanner.model.editing.setup_edits import change_rack, change_shelves
from rackplanner.model.errors import MAX_SHELVES
from rackplanner.model.fields import PLAN_FIELDS, SHELF_FIELDS, Field
from rackplanner.model.layout import Layout
from rackplanner.model.plan import Plan, Shelf

# Unit, shelves, length, depth, clear height, most load.
_PRESETS = {
    "Longspan bay, 270 × 60 cm": ("cm", 4, 270, 60, 45, 300),
    "Longspan bay, 180 × 60 cm": ("cm", 4, 180, 60, 45, 300),
    "Small-parts shelving, 100 × 40 cm": ("cm", 6, 100, 40, 30, 100),
    "Pallet bay with pick shelves, 270 × 110 cm": ("cm", 3, 270, 110, 60, 800),
    "Run of three bays, 810 × 60 cm": ("cm", 5, 810, 60, 40, 900),
    "Steel shelving, 48 × 18 in": ("in", 5, 48, 18, 15, 350),
    "Bulk rack, 96 × 36 in": ("in", 4, 96, 36, 22, 1000),
}
_COUNT = Field(
    "count", "count", "Shelves", "Each can be changed on its own later.", True, False, MAX_SHELVES
)


@dataclass(frozen=True)
class _Count:
    count: int


def preset_rack(name: str) -> Plan:
    unit, count, *numbers = _PRESETS[name]
    length, depth, height, load = map(Decimal, numbers)
    shelf = Shelf(length=length, depth=depth, height=height, max_load=load)
    return Plan(
        name="A01", unit=unit, weight_unit="lb" if unit == "in" else "kg", shelves=(shelf,) * count
    )


class _Preview(QWidget):
    plan: Plan

    def paintEvent(self, event: QPaintEvent) -> None:
        scene, area = Scene(Layout(self.plan)), QRectF(self.rect())
        count = len(scene.rows)
        beam, top = min(16.0, area.height() / count / 3), header_height(12)
        width, height = area.width() - gutter_width(12) - 24, area.height() - top - beam * count - 8
        scale = min(width / scene.length, height / scene.height_of(scene.shelves))
        top += (height - scene.height_of(scene.shelves) * scale) / 2
        frame = Frame(
            scene,
            scale,
            gutter_width(12) + (width - scene.length * scale) / 2,
            top,
            beam,
            scene.shelves,
        )
        with QPainter(self) as painter:
            colouring = colouring_of(scene.layout)
            RackPainter(
                painter, frame, area, theme(), colouring, Marks((), (), {}, {}), 12, beam > 14
            ).paint()


class NewRackDialog(QDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("New rack")
        self.presets = choice("Start from", {name: name for name in _PRESETS})
        self.plan = preset_rack(self.presets.currentData())
        hint = Hint()
        self.rack = Form(PLAN_FIELDS.values(), self._change_rack, hint)
        self.count = Form([_COUNT], self._change_count, hint)
        self.shelf = Form(
            [f for f in SHELF_FIELDS.values() if f.name != "tags"], self._change_shelves, hint
        )
        self._preview = _Preview(minimumWidth=420, minimumHeight=340)
        self._preview.setAccessibleName("Picture of the new rack")
        self.presets.currentIndexChanged.connect(self._start_from_preset)
        buttons, _ = dialog_buttons(self, "Create rack")
        form = column(
            label("Start from", "heading"),
            self.presets,
            self.rack,
            self.count,
            label("Every shelf", "heading"),
            self.shelf,
            hint,
            STRETCH,
        )
        body = row(form, self._preview, spacing=14)
        body.setStretch(1, 1)
        self.setLayout(column(body, buttons, margin=12))
        self._show(self.plan)

    def _start_from_preset(self) -> None:
        self._show(replace(preset_rack(self.presets.currentData()), name=self.plan.name))

    def _show(self, plan: Plan) -> None:
        self.plan = self._preview.plan = plan
        subject = self.presets.currentIndex()
        self.rack.show_parts(plan, [plan], subject)
        self.count.show_parts(plan, [_Count(len(plan.shelves))], subject)
        self.shelf.show_parts(plan, plan.shelves[:1], subject)
        self._preview.update()

    def _change_rack(self, field: Field, value: Any) -> None:
        self._show(change_rack(self.plan, {field.name: value}))

    def _change_count(self, field: Field, value: int) -> None:
        self._show(replace(self.plan, shelves=self.plan.shelves[:1] * value))

    def _change_shelves(self, field: Field, value: Any) -> None:
        numbers = range(1, len(self.plan.shelves) + 1)
        self._show(change_shelves(self.plan, {number: {field.name: value} for number in numbers}))

    def accept(self) -> None:
        self.setFocus()  # takes in what is being typed
        if not any(form.has_refusal for form in (self.rack, self.count, self.shelf)):
            super().accept()
