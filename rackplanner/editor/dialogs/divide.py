"""Asks how shelves are to be divided into bins, and says what that would do."""

from collections.abc import Sequence
from decimal import Decimal

from PySide6.QtWidgets import QFormLayout, QWidget

from rackplanner.editor.widgets.basics import choice, column, dialog_buttons, label, restyle
from rackplanner.editor.widgets.dialog import Dialog
from rackplanner.editor.widgets.entry.numbers import counter
from rackplanner.language import N_, _, ngettext, pgettext
from rackplanner.model.editing.racking.bin_edits import divide
from rackplanner.model.errors import MAX_BINS, PlanError
from rackplanner.model.layout import layout_of
from rackplanner.model.plan import Plan, Spot
from rackplanner.model.units import convert
from rackplanner.model.wording import capital, rounded, sentences, spots_named

_COUNT, _OPEN = "count", "open"
# Usual bins, by their width and its unit.
_METRIC = {
    "10 cm": N_("Small-parts bin, 10 cm"),
    "15 cm": N_("Shelf bin, 15 cm"),
    "20 cm": N_("Euro tote, 20 cm"),
    "30 cm": N_("Euro tote, 30 cm"),
    "40 cm": N_("Euro tote, 40 cm"),
    "45 cm": N_("Flow lane, 45 cm"),
    "60 cm": N_("Euro tote, 60 cm"),
    "90 cm": N_("Euro pallet place, 90 cm"),
    "110 cm": N_("Industrial pallet place, 110 cm"),
}
_IN_INCHES = {
    "4 in": N_("Shelf bin, 4 in"),
    "6 in": N_("Shelf bin, 6 in"),
    "8 in": N_("Shelf bin, 8 in"),
    "12 in": N_("Tote or flow lane, 12 in"),
    "16 in": N_("Tote or flow lane, 16 in"),
    "24 in": N_("Tote, 24 in"),
    "48 in": N_("Pallet place, 48 in"),
}


class DivideDialog(Dialog):
    """Divides shelves into bins. `spots` are the shelves that are selected, if any are."""

    def __init__(self, parent: QWidget, plan: Plan, spots: Sequence[Spot]) -> None:
        super().__init__(parent)
        self.setWindowTitle(_("Divide into bins"))
        self._before, self._spots, self.plan = plan, spots, plan
        shelves = layout_of(plan).shelves
        scopes = {"chosen": capital(spots_named(spots))} if spots else {}
        if spots and plan.bays[1:]:
            scopes["level"] = _("Those levels, in every bay")
        self.scope = choice(_("Shelves"), scopes | {"all": _("Every shelf")})
        sizes = {
            size: _(name) for size, name in (_IN_INCHES if plan.unit == "in" else _METRIC).items()
        }
        self.kind = choice(
            _("Bins"),
            {_COUNT: _("So many on each shelf"), **sizes, _OPEN: _("None: an open shelf")},
        )
        first = shelves[spots[0]] if spots else plan.shelves[0]
        self.count = counter(_("How many"), 1, MAX_BINS, first.bin_count or 4)
        self.outcome, self._form = label(), QFormLayout()
        self.outcome.setMinimumHeight(3 * self.fontMetrics().lineSpacing())
        for box in self.scope, self.kind, self.count:
            self._form.addRow(box.accessibleName(), box)
        buttons, self.go = dialog_buttons(self, pgettext("button", "Divide"))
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
        number, _space, unit = kind.partition(" ")
        width = convert(Decimal(number), unit, before.unit) if unit else None
        try:
            self.plan = divide(before, spots, self.count.value() if kind == _COUNT else None, width)
            words, fault = self._forecast(), ""
        except PlanError as error:
            words = fault = str(error)
        self.outcome.setText(words)
        restyle(self.outcome, "role", "error" if fault else "")
        self.go.setEnabled(not fault)

    def _forecast(self) -> str:
        """Says what dividing would do."""
        gone = self._count_misfits()
        misfits = ngettext(
            "{n:,} product would not fit, and would go back to the list.",
            "{n:,} products would not fit, and would go back to the list.",
            gone,
        )
        return sentences(self._bins_said(), misfits.format(n=gone) if gone else "")

    def account(self) -> str:
        """Says what dividing did."""
        gone = self._count_misfits()
        misfits = ngettext(
            "{n:,} product did not fit, and went back to the list.",
            "{n:,} products did not fit, and went back to the list.",
            gone,
        )
        return sentences(self._bins_said(), misfits.format(n=gone) if gone else "")

    def _count_misfits(self) -> int:
        return len(layout_of(self._before).by_sku.keys() - layout_of(self.plan).by_sku.keys())

    def _bins_said(self) -> str:
        layout = layout_of(self.plan)
        shelves = [layout.shelves[spot] for spot in self._chosen()]
        widths = {shelf.bin_width for shelf in shelves if shelf.bin_width}
        if not widths:
            words = ngettext("{n:,} open shelf.", "{n:,} open shelves.", len(shelves))
            return words.format(n=len(shelves))
        bins = sum(shelf.bin_count for shelf in shelves)
        if len(widths) > 1:
            return ngettext("{n:,} bin.", "{n:,} bins.", bins).format(n=bins)
        words = ngettext("{n:,} bin, {width} wide.", "{n:,} bins, each {width} wide.", bins)
        return words.format(n=bins, width=f"{rounded(min(widths), 2)} {self.plan.unit}")
