"""Asks what new products may do, where the file does not say."""

from collections.abc import Collection
from functools import partial
from typing import Any

from PySide6.QtCore import QSignalBlocker, Signal
from PySide6.QtWidgets import QCheckBox, QWidget

from rackplanner.editor.widgets.basics import STRETCH, choice, column, label, row
from rackplanner.editor.widgets.entry.numbers import counter
from rackplanner.files.tables.products.defaults import Defaults
from rackplanner.language import _, ngettext
from rackplanner.model.errors import MAX_FACINGS
from rackplanner.model.wording import sentences

_STACK_HEIGHTS = (1, 2, 3, 4, 5, 10, None)


def _stacking_said(high: int | None) -> str:
    if high is None:
        return _("Yes, as high as the shelf allows")
    if high == 1:
        return _("No")
    return ngettext("Yes, up to {n} high", "Yes, up to {n} high", high).format(n=high)


class NewProducts(QWidget):
    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.chosen: dict[str, Any] = {}  # by the user; only the rest follows the file
        self.can_turn, self.required = QCheckBox(_("Can turn")), QCheckBox(_("Must be placed"))
        # Translators: shown in place of a number, where there is no limit.
        self.max_facings = counter(_("Most facings"), 0, MAX_FACINGS, 0, _("any"))
        self.days = counter(_("Days of cover"), 0, 365, 0, _("not used"))
        question = _("May their boxes stand on top of each other?")
        self.max_stack = choice(question, {n: _stacking_said(n) for n in _STACK_HEIGHTS}, 1)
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
            label(sentences(_("New products."), question), "heading", wraps=False),
            self.max_stack,
            label(_("Stacking saves refills."), "hint", wraps=False),
            STRETCH,
        )
        limits = row(
            self.can_turn,
            self.required,
            label(_("Most facings"), wraps=False),
            self.max_facings,
            # Translators: between the box for the most facings and a box for a number of days.
            label(_("or enough for days of cover"), wraps=False),
            self.days,
            STRETCH,
        )
        limits.insertSpacing(2, 10)
        self.setLayout(column(stacking, limits, spacing=2))

    def _choose(self, name: str, value: Any, *_signalled: object) -> None:
        self.chosen[name] = value()
        if name == "max_stack":
            self.chosen["is_stack_a_guess"] = False
        self.changed.emit()

    def show_defaults(self, defaults: Defaults, columns: Collection[str]) -> None:
        self.can_turn.setChecked(defaults.can_turn)
        self.required.setChecked(defaults.required)
        self.max_stack.setCurrentIndex(_STACK_HEIGHTS.index(defaults.max_stack))
        if "max_facings" not in self.chosen:
            with QSignalBlocker(self.max_facings):
                self.max_facings.setValue(defaults.max_facings or 0)
        self.can_turn.setEnabled("can_turn" not in columns)
        self.required.setEnabled({"required", "min_shelves"}.isdisjoint(columns))
        self.max_facings.setEnabled("max_facings" not in columns)
        self.max_stack.setEnabled("max_stack" not in columns)
        self.days.setEnabled("max_facings" not in columns and "demand" in columns)
