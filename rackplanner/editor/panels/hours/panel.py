"""Where a week's work goes, before and now, and the timings that it is counted with."""

from dataclasses import replace
from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QWidget

from rackplanner.editor.panels.hours.replayed import Replayed
from rackplanner.editor.panels.hours.table import HoursTable
from rackplanner.editor.state.describing import hours_gained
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
from rackplanner.editor.widgets.forms import Form, Hint
from rackplanner.model.editing.setup_edits import change_rack, change_timings
from rackplanner.model.fields import LABOUR_FIELDS, Field
from rackplanner.model.layout import Layout, layout_of
from rackplanner.model.plan import Plan, with_only
from rackplanner.model.wording import hours_said
from rackplanner.model.work.changes import laid_out_as
from rackplanner.model.work.direct import Hours
from rackplanner.model.work.labour import breakdown, hours_of, refills_not_counted

GOALS = {"labour": "Least work", "value": "Most value"}
_MUCH = 0.1


def set_goal(document: Document, objective: str) -> None:
    def change(plan: Plan) -> Plan:
        return change_rack(plan, {"objective": objective})

    document.edit(f"Aim for {GOALS[objective].lower()}", change)


class HoursPanel(QWidget):
    unmeasured_wanted = Signal()
    replay_wanted = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document, hint = document, Hint()
        self._source: object = None
        self._hours_before: Hours | None = None
        self.goal = choice("What Optimise aims for", GOALS)
        self.goal.activated.connect(lambda: set_goal(document, self.goal.currentData()))
        self.table, self.note = HoursTable(), label(role="hint")
        self.timings = Form(LABOUR_FIELDS.values(), self._change_timing, hint)
        self.uncounted = label()
        self._measuring = button("List those most worth measuring", self.unmeasured_wanted.emit)
        self.differing = label()
        self._replaying = button("Replay the orders…", self.replay_wanted.emit)
        self._replayed = Replayed(document, self._show_difference)
        content = column(
            label("Work in a week", "title"),
            self.table,
            self.note,
            self.differing,
            self._replaying,
            self.uncounted,
            self._measuring,
            row(label("Optimise aims for", wraps=False), self.goal),
            label("Your timings", "heading"),
            self.timings,
            STRETCH,
            margin=8,
        )
        self.setLayout(column(scrolling(holding(content)), row(hint, margin=6), spacing=0))
        document.changed.connect(self.refresh)
        document.comparison_changed.connect(self.refresh)
        document.orders_changed.connect(self.refresh)

    def showEvent(self, event: QShowEvent) -> None:
        self.refresh()

    def refresh(self) -> None:
        if not self.isVisible():
            return
        document, plan, earlier = self._document, self._document.plan, self._document.earlier
        self.table.now, self.table.before, note = document.report.hours, None, ""
        if earlier.placements != plan.placements and (before := self._before(plan, earlier)):
            gain = hours_gained(before.total, document.report.labour) or "saves nothing"
            self.table.before, note = before, f"Before is {document.earlier_said}. This one {gain}."
        self.uncounted.setText(refills_not_counted(document.layout))
        for part in self.uncounted, self._measuring:
            part.setVisible(bool(self.uncounted.text()))
        self.note.setText(note)
        self.note.setVisible(bool(note))
        self.table.setAccessibleDescription(breakdown(self.table.now))
        self.table.list_parts_of(plan)
        self.table.update()
        self.goal.setCurrentIndex(self.goal.findData(plan.objective))
        self.timings.show_parts(plan, [plan.labour])
        self._replayed.follow()

    def _show_difference(self, replayed: Hours | None) -> None:
        formula, words = self.table.now, ""
        if replayed and abs(replayed.total - formula.total) > _MUCH * replayed.total:
            words = (
                f"Replaying the orders gives {hours_said(replayed.total)}, with "
                f"{hours_said(replayed.walking)} of walking. That goes by their real trips; "
                "the figures above go by the plan's picks and the size of a trip."
            )
        self.differing.setText(words)
        for part in self.differing, self._replaying:
            part.setVisible(bool(words))

    def _before(self, plan: Plan, earlier: Plan) -> Hours | None:
        """The earlier plan's hours. Moving things does not change them, so they are kept."""
        if (source := (earlier, with_only(plan, ()))) != self._source:
            then = laid_out_as(with_only(plan, plan.placements), earlier)
            self._source = source
            self._hours_before = hours_of(Layout(then, layout_of(plan))) if then else None
        return self._hours_before

    def _change_timing(self, field: Field, value: Any) -> None:
        document, is_of_trips = self._document, field.name == "orders_per_trip"
        if is_of_trips and document.orders:
            document.keep_orders(replace(document.orders, orders_per_trip=None))

        def change(plan: Plan) -> Plan:
            plan = change_timings(plan, {field.name: value})
            if not (is_of_trips and document.orders):
                return plan
            from rackplanner.model.work.orders import with_trips  # loads NumPy

            return with_trips(plan, document.orders)

        document.edit_or_refuse(f"Change {field.label.lower()}", change)
        if is_of_trips and not document.orders:
            document.told.emit("Import the orders again, to size the trips for that.")
