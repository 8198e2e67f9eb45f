"""Whether a rack or a floor has weight limits by height, and where their figures come from."""

from collections.abc import Collection

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QCheckBox, QWidget

from rackplanner.editor.widgets.basics import choice, column, label
from rackplanner.language import _
from rackplanner.model.editing.racking import lifting_limits
from rackplanner.model.layout import layout_of
from rackplanner.model.plan import Plan, bay_names
from rackplanner.model.wording import listed


class LiftingChoice(QWidget):
    """Asks whether weights are limited for lifting, and for whom. It starts switched on."""

    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.is_on = QCheckBox(_("Limit weights for lifting"))
        self.is_on.setChecked(True)
        lifters = {"women": _("For anyone (the figures for women)"), "men": _("For men only")}
        self.who = choice(_("Who lifts"), lifters)
        self.spares_bottom = QCheckBox(_("No limit on the bottom level (pallets)"))
        self.source = label(role="hint")
        self.setLayout(column(self.is_on, self.who, self.spares_bottom, self.source, spacing=3))
        for signal in self.is_on.toggled, self.who.currentIndexChanged, self.spares_bottom.toggled:
            signal.connect(self._change)
        self._show()

    def show_limits_of(self, plan: Plan) -> None:
        rack = layout_of(plan).rack
        limited = rack.once(lifting_limits.limited_shelves)
        self.is_on.setChecked(bool(limited))
        for spot, who in list(limited.items())[:1]:
            self.who.setCurrentIndex(self.who.findData(who))
            self.spares_bottom.setChecked(rack.bays[spot.bay][0].shelf.max_item_weight is None)

    def applied_to(self, plan: Plan, names: Collection[str | None] = ()) -> Plan:
        """The plan with the choice applied to the named bays, or else to all."""
        names = names or bay_names(plan)
        if not self.is_on.isChecked():
            return lifting_limits.without_lifting_limits(plan, names)
        who, spares_bottom = self.who.currentData(), self.spares_bottom.isChecked()
        return lifting_limits.with_lifting_limits(plan, who, names, spares_bottom)

    def _change(self) -> None:
        self._show()
        self.changed.emit()

    def _show(self) -> None:
        for part in self.who, self.spares_bottom, self.source:
            part.setEnabled(self.is_on.isChecked())
        words = _(
            "From the lowest shelves to the highest, the limits are {weights} kg. They follow the "
            "UK HSE's guideline, which is no law. Rackplanner changes the limit at {heights} cm."
        )
        weights = listed(lifting_limits.LIFTING_KG[self.who.currentData()])
        heights = listed(height // 10 for height in lifting_limits.LIFTING_HEIGHTS_MM)
        self.source.setText(words.format(weights=weights, heights=heights))
