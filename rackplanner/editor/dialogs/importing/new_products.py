"""Asks what new products may do, where the file does not say."""

from collections.abc import Collection
from functools import partial
from typing import Any

from PySide6.QtCore import QSignalBlocker, Signal
from PySide6.QtWidgets import QCheckBox, QWidget

from rackplanner.editor.widgets.basics import STRETCH, choice, column, counter, label, row
from rackplanner.files.tables.products.defaults import Defaults
from rackplanner.model.errors import MAX_FACINGS

_STACKS: dict[int | None, str] = {
    1: "No",
    **{high: f"Yes, up to {high} high" for high in (2, 3, 4, 5, 10)},
    None: "Yes, as high as the shelf allows",
}


class NewProducts(QWidget):
    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.chosen: dict[str, Any] = {}  # by the user; only the rest follows the file
        self.can_turn, self.required = QCheckBox("Can turn"), QCheckBox("Must be placed")
        self.max_facings = counter("Most facings", 0, MAX_FACINGS, 0, "any")
        self.days = counter("Days of cover", 0, 365, 0, "not used")
        self.max_stack = choice("May their boxes stand on top of each other?", _STACKS, 1)
        self.can_turn.clicked.connect(partial(self._choose, "can_turn", self.can_turn.isChecked))
        self.required.clicked.connect(partial(self._choose, "required", self.required.isChecked))
        self.max_facings.valueChanged.connect(
            partial(self._choose, "max_facings", lambda: self.max_facings.value() or None)
        )
        self.days.valueChanged.connect(
            partial(self._choose, "days_of_cover", lambda: self.days.value() or None)
        )
        self.max_stack.activated.connect(
            partial(self._choose, "max_stack", self.max_stack.currentData)
        )
        stacking = row(
            label(f"New products. {self.max_stack.accessibleName()}", "heading", wraps=False),
            self.max_stack,
            label("Stacking saves refills.", "hint", wraps=False),
            STRETCH,
        )
        limits = row(
            self.can_turn,
            self.required,
            label("   Most facings", wraps=False),
            self.max_facings,
            label("or enough for days of cover", wraps=False),
            self.days,
            STRETCH,
        )
        self.setLayout(column(stacking, limits, spacing=2))

    def _choose(self, name: str, value: Any, *_: object) -> None:
        self.chosen[name] = value()
        if name == "max_stack":
            self.chosen["is_stack_a_guess"] = False
        self.changed.emit()

    def show_defaults(self, defaults: Defaults, columns: Collection[str]) -> None:
        self.can_turn.setChecked(defaults.can_turn)
        self.required.setChecked(defaults.required)
        self.max_stack.setCurrentIndex(list(_STACKS).index(defaults.max_stack))
        if "max_facings" not in self.chosen:
            with QSignalBlocker(self.max_facings):
                self.max_facings.setValue(defaults.max_facings or 0)
        self.can_turn.setEnabled("can_turn" not in columns)
        self.required.setEnabled({"required", "min_shelves"}.isdisjoint(columns))
        self.max_facings.setEnabled("max_facings" not in columns)
        self.max_stack.setEnabled("max_stack" not in columns)
        self.days.setEnabled("max_facings" not in columns and "demand" in columns)
