"""Asks how shelves are to be divided into bins, and says what that would do."""

from collections.abc import Sequence
from decimal import Decimal

from PySide6.QtWidgets import QFormLayout, QWidget

from rackplanner.editor.widgets.basics import (
    choice,
    column,
    counter,
    dialog_buttons,
    label,
    restyle,
)
from rackplanner.editor.widgets.dialog import Dialog
from rackplanner.model.editing.racking.bin_edits import divide
from rackplanner.model.errors import MAX_BINS, PlanError
from rackplanner.model.layout import layout_of
from rackplanner.model.plan import Plan, Spot
from rackplanner.model.units import convert
from rackplanner.model.wording import capital, counted, rounded, spots_named

_COUNT, _OPEN = "count", "open"
# Each with its width, and that width's unit.
_METRIC = {
    "Small-parts bin, 10 cm": "10 cm",
    "Shelf bin, 15 cm": "15 cm",
    "Euro tote, 20 cm": "20 cm",
    "Euro tote, 30 cm": "30 cm",
    "Euro tote, 40 cm": "40 cm",
    "Flow lane, 45 cm": "45 cm",
    "Euro tote, 60 cm": "60 cm",
    "Euro pallet place, 90 cm": "90 cm",
    "Industrial pallet place, 110 cm": "110 cm",
}
_IN_INCHES = {
    "Shelf bin, 4 in": "4 in",
    "Shelf bin, 6 in": "6 in",
    "Shelf bin, 8 in": "8 in",
    "Tote or flow lane, 12 in": "12 in",
    "Tote or flow lane, 16 in": "16 in",
    "Tote, 24 in": "24 in",
    "Pallet place, 48 in": "48 in",
}


class DivideDialog(Dialog):
    """`spots` are the shelves that are selected, if any are."""

    def __init__(self, parent: QWidget, plan: Plan, spots: Sequence[Spot]) -> None:
        super().__init__(parent)
        self.setWindowTitle("Divide into bins")
        self._before, self._spots, self.plan = plan, spots, plan
        shelves = layout_of(plan).shelves
        scopes = {"chosen": capital(spots_named(spots))} if spots else {}
        if spots and plan.bays[1:]:
            scopes["level"] = "Those levels, in every bay"
        self.scope = choice("Shelves", scopes | {"all": "Every shelf"})
        sizes = {
            size: name for name, size in (_IN_INCHES if plan.unit == "in" else _METRIC).items()
        }
        self.kind = choice(
            "Bins", {_COUNT: "So many on each shelf", **sizes, _OPEN: "None: an open shelf"}
        )
        first = shelves[spots[0]] if spots else plan.shelves[0]
        self.count = counter("How many", 1, MAX_BINS, first.bin_count or 4)
        self.outcome, self._form = label(), QFormLayout()
        self.outcome.setMinimumHeight(3 * self.fontMetrics().lineSpacing())
        for box in self.scope, self.kind, self.count:
            self._form.addRow(box.accessibleName(), box)
        buttons, self.go = dialog_buttons(self, "Divide")
        self.setLayout(column(self._form, self.outcome, buttons, margin=12, spacing=10))
        self.setMinimumWidth(440)
        for signal in (
            self.scope.currentIndexChanged,
            self.kind.currentIndexChanged,
            self.count.valueChanged,
        ):
            signal.connect(self._refresh)
        self.count.setFocus()
        self._refresh()

    def _chosen(self) -> list[Spot]:
        scope, levels = self.scope.currentData(), {spot.shelf for spot in self._spots}
        every = [s for s in layout_of(self._before).shelves if scope == "all" or s.shelf in levels]
        return list(self._spots) if scope == "chosen" else every

    def _refresh(self) -> None:
        before, kind, spots = self._before, self.kind.currentData(), self._chosen()
        self.count.setEnabled(kind == _COUNT)
        number, _, unit = kind.partition(" ")
        width = convert(Decimal(number), unit, before.unit) if unit else None
        try:
            self.plan = divide(before, spots, self.count.value() if kind == _COUNT else None, width)
            words, fault = self.account("would not fit, and go"), ""
        except PlanError as error:
            words = fault = str(error)
        self.outcome.setText(words)
        restyle(self.outcome, "role", "error" * bool(fault))
        self.go.setEnabled(not fault)

    def account(self, misfit: str) -> str:
        """`misfit` says, in its tense, what becomes of products that lose their place."""
        old, new, spots = layout_of(self._before), layout_of(self.plan), self._chosen()
        shelves = [new.shelves[spot] for spot in spots]
        words = f"{counted(len(spots), 'open shelf', 'open shelves')}."
        if widths := {shelf.bin_width for shelf in shelves if shelf.bin_width}:
            each = f", each {rounded(min(widths), 2)} {self.plan.unit} wide" * (len(widths) == 1)
            words = f"{counted(sum(shelf.bin_count for shelf in shelves), 'bin')}{each}."
        gone = len(old.by_sku.keys() - new.by_sku.keys())
        return words + f" {counted(gone, 'product')} {misfit} back to the list." * bool(gone)
