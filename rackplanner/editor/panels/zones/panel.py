"""Shares the floor among pickers, shows their loads, and edits one zone."""

from typing import Any

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QCheckBox, QWidget

from rackplanner.editor.panels.wrapping_row import WrappingRow
from rackplanner.editor.panels.zones.chart import LoadChart
from rackplanner.editor.panels.zones.crew import CrewBox
from rackplanner.editor.panels.zones.sharing import Sharing
from rackplanner.editor.state.document import Document
from rackplanner.editor.widgets.basics import (
    STRETCH,
    button,
    choice,
    column,
    holding,
    label,
    row,
    scrolling,
)
from rackplanner.editor.widgets.entry.numbers import counter
from rackplanner.editor.widgets.forms import Form, Hint
from rackplanner.language import _
from rackplanner.model.fields import ZONE_FIELDS, Field
from rackplanner.model.layout import Layout, layout_of
from rackplanner.model.wording import sentences
from rackplanner.model.work.changes import laid_out_as
from rackplanner.model.work.labour import has_work
from rackplanner.model.work.zone_hours import zone_work
from rackplanner.model.zones.edits import assign_bays, change_zones
from rackplanner.model.zones.words import is_uneven, what_matters


class ZonesPanel(QWidget):
    def __init__(self, document: Document, parent: QWidget) -> None:
        super().__init__(parent)
        self.hide()
        self._document, self.sharing = document, Sharing(document, self)
        self._before: Layout | None = None  # held, so that the next one can inherit from it
        self.pickers = counter(_("Pickers"), 0, 1, 0, _("no zones"))
        self.pickers.setKeyboardTracking(False)
        self.whole_aisles = QCheckBox(_("Whole aisles"))
        self.whole_aisles.setToolTip(_("No aisle is shared between two zones."))
        self.sentence, self.chart = label(), LoadChart()
        self.before_said, self.crew = label(role="hint"), CrewBox(document)
        self.zone, hint = choice(_("Zone to change"), {}), Hint()
        self.zone.setMinimumWidth(70)
        self.form = Form(ZONE_FIELDS.values(), self._change_zone, hint)
        self.give = button(_("Give it the selected bays"), self._give_bays)
        self.again = button(_("Share again"), lambda: self._share(only_if_better=True))
        self.again.setToolTip(_("Finds the best borders for the products where they are now."))
        self.remove = button(_("Remove zones"), lambda: self.pickers.setValue(0))
        self._of_zones = holding(
            column(
                self.chart,
                self.before_said,
                self.crew,
                row(label(_("Change a zone"), "heading", wraps=False), self.zone),
                self.form,
                self.give,
                WrappingRow(self.again, self.remove, fills=True),
                hint,
            )
        )
        turning = WrappingRow(label(_("Pickers"), wraps=False), self.pickers, self.whole_aisles)
        body = column(turning, self.sentence, self._of_zones, STRETCH, margin=6)
        self.setLayout(column(scrolling(holding(body))))
        self.pickers.valueChanged.connect(lambda: self._share())
        self.whole_aisles.clicked.connect(lambda: self._share())
        self.zone.activated.connect(self._show_zone)
        self.sharing.ended.connect(self.refresh)
        document.changed.connect(self.refresh)
        document.comparison_changed.connect(self.refresh)
        document.selection_changed.connect(self._offer_giving)

    def showEvent(self, event: QShowEvent) -> None:
        self.refresh()

    def _share(self, only_if_better: bool = False) -> None:
        self.sharing.start(self.pickers.value(), self.whole_aisles.isChecked(), only_if_better)
        self.sentence.setText(_("Finding the best borders…"))

    def refresh(self) -> None:
        if not self.isVisible():
            return
        plan = self._document.plan
        if not self.sharing.is_busy:
            pickers = sum(zone.pickers for zone in plan.zones)
            self.pickers.blockSignals(True)
            self.pickers.setMaximum(max(pickers, len(plan.bays)))
            self.pickers.setValue(pickers)
            self.pickers.blockSignals(False)
        self.whole_aisles.setVisible(bool(plan.aisles))
        self._of_zones.setVisible(bool(plan.zones))
        self.show_loads(None)
        index = self.zone.currentIndex()
        self.zone.clear()
        for zone in plan.zones:
            self.zone.addItem(zone.name, zone.name)
        self.zone.setCurrentIndex(index if 0 <= index < len(plan.zones) else 0)
        self._show_zone()
        self._offer_giving()

    def show_loads(self, draft: Layout | None) -> None:
        """Shows each picker's load in the draft that a drag would make, or else in the plan."""
        if not self.isVisible():
            return
        document, layout = self._document, draft or self._document.layout
        plan, earlier = layout.plan, document.earlier
        has_moved = plan.zones and earlier.placements != plan.placements
        before = laid_out_as(plan, earlier) if has_moved else None
        self._before = layout_of(before) if before else None
        self.chart.show_loads(zone_work(layout), zone_work(self._before) if self._before else ())
        self.before_said.setText(document.before_said)
        self.before_said.setVisible(before is not None)
        if not plan.zones:
            words = _("Turn the number up, and each picker gets a zone. No product moves.")
        elif not has_work(plan):
            words = _("Give the products their picks a week, to see each picker's work.")
        else:
            words = what_matters(layout)
            if is_uneven(layout) and plan.objective == "labour":
                advice = _(
                    "Try Share again first, which moves no stock. "
                    "Re-slot (Ctrl+F5) looks for moves that even the work."
                )
                words = sentences(words, advice)
        self.sentence.setText(words)

    def choose_zone(self, name: str) -> None:
        self.zone.setCurrentIndex([zone.name for zone in self._document.plan.zones].index(name))
        self._show_zone()

    def _show_zone(self) -> None:
        plan, index = self._document.plan, self.zone.currentIndex()
        if 0 <= index < len(plan.zones):
            self.form.show_parts(plan, [plan.zones[index]], index)
            self.form.show_field("along", True)  # a home has a place in a row of bays too

    def _change_zone(self, field: Field, value: Any) -> None:
        name = self.zone.currentData()
        self._document.edit_or_refuse(
            _("Change {zone}").format(zone=name),
            lambda plan: change_zones(plan, {name: {field.name: value}}),
        )

    def _offer_giving(self) -> None:
        self.give.setEnabled(bool(self._document.selection.bays))

    def _give_bays(self) -> None:
        name, bays = self.zone.currentData(), self._document.selection.bays
        self._document.edit(
            _("Give bays to {zone}").format(zone=name), lambda plan: assign_bays(plan, bays, name)
        )

    def stop(self) -> None:
        """Ends the work in the background, when the window closes."""
        self.sharing.close()
        self.crew.stop()
