"""Where a week's work goes, before and now, and the timings that it is counted with."""

from dataclasses import replace
from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QWidget

from rackplanner.editor.panels.hours.replayed import Replayed
from rackplanner.editor.panels.hours.table import HoursTable
from rackplanner.editor.panels.wrapping_row import WrappingRow
from rackplanner.editor.state.describing import hours_differ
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
from rackplanner.language import N_, _
from rackplanner.model.editing.setup_edits import change_rack, change_timings
from rackplanner.model.fields import LABOUR_FIELDS, Field
from rackplanner.model.layout import Layout, layout_of
from rackplanner.model.plan import Plan, with_only
from rackplanner.model.wording import duration, hours_said, sentences
from rackplanner.model.work.changes import laid_out_as
from rackplanner.model.work.direct import Hours
from rackplanner.model.work.labour import breakdown, hours_of, refills_not_counted

GOALS = {"labour": N_("Least work"), "value": N_("Most value")}
_MUCH = 0.1


def set_goal(document: Document, objective: str) -> None:
    def change(plan: Plan) -> Plan:
        return change_rack(plan, {"objective": objective})

    step = _("Aim for least work") if objective == "labour" else _("Aim for most value")
    document.edit(step, change)


def _saving_said(before: float, now: float) -> str:
    if not hours_differ(before, now):
        return _("This one saves nothing.")
    words = (
        _("This one saves {time} a week.") if now < before else _("This one costs {time} a week.")
    )
    return words.format(time=duration(before - now))


class HoursPanel(QWidget):
    unmeasured_wanted = Signal()
    replay_wanted = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document, hint = document, Hint()
        self._source: object = None
        self._hours_before: Hours | None = None
        self.goal = choice(
            _("What Optimise aims for"), {goal: _(words) for goal, words in GOALS.items()}
        )
        self.goal.activated.connect(lambda: set_goal(document, self.goal.currentData()))
        self.table, self.note = HoursTable(), label(role="hint")
        self.timings = Form(LABOUR_FIELDS.values(), self._change_timing, hint)
        self.uncounted = label()
        self._measuring = button(_("List those most worth measuring"), self.unmeasured_wanted.emit)
        self.differing = label()
        self._replaying = button(_("Replay the orders…"), self.replay_wanted.emit)
        self._replayed = Replayed(document, self._show_difference)
        content = column(
            label(_("Work in a week"), "title"),
            self.table,
            self.note,
            self.differing,
            self._replaying,
            self.uncounted,
            self._measuring,
            WrappingRow(label(_("Optimise aims for"), wraps=False), self.goal, fills=True),
            label(_("Your timings"), "heading"),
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
            saving = _saving_said(before.total, document.report.labour)
            self.table.before, note = before, sentences(document.before_said, saving)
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
            words = _(
                "Replaying the orders gives {hours}, with {walking} of walking. "
                "That goes by their real trips; "
                "the figures above go by the plan's picks and the size of a trip."
            ).format(hours=hours_said(replayed.total), walking=hours_said(replayed.walking))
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

        document.edit_or_refuse(_("Change {field}").format(field=field.label), change)
        if is_of_trips and not document.orders:
            document.told.emit(_("Import the orders again, to size the trips for that."))
