"""Where a week's work goes, before and now, and the timings that it is counted with."""

from dataclasses import replace
from typing import Any

from PySide6.QtCore import QRectF, Signal
from PySide6.QtGui import QPainter, QPaintEvent, QShowEvent
from PySide6.QtWidgets import QWidget

from rackplanner.drawing.style.text import width_of, write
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
from rackplanner.editor.widgets.look import theme
from rackplanner.model.editing.setup_edits import change_rack, change_timings
from rackplanner.model.fields import LABOUR_FIELDS, Field
from rackplanner.model.layout import Layout, layout_of
from rackplanner.model.plan import Plan, spot_of
from rackplanner.model.wording import hours_said
from rackplanner.model.work.labour import (
    PART_TITLES,
    PARTS,
    Hours,
    breakdown,
    hours_of,
    refills_not_counted,
)

GOALS = {"labour": "Least work", "value": "Most value"}
_ROW = 21


def set_goal(document: Document, objective: str) -> None:
    def change(plan: Plan) -> Plan:
        return change_rack(plan, {"objective": objective})

    document.edit(f"Aim for {GOALS[objective].lower()}", change)


class _Table(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.before: Hours | None = None
        self.now = Hours()
        self.setFixedHeight((len(PARTS) + 2) * _ROW + 6 * len(PARTS))
        self.setAccessibleName("Hours a week")

    def paintEvent(self, event: QPaintEvent) -> None:
        look, width = theme(), self.width()
        columns = [self.now] if self.before is None else [self.before, self.now]
        most = max(max(hours) for hours in columns) or 1
        rows = [("", *("Before", "Now")[-len(columns) :])]
        rows += [
            (title, *(hours_said(h[n]) for h in columns)) for n, title in enumerate(PART_TITLES)
        ]
        rows.append(("In all", *(hours_said(hours.total) for hours in columns)))
        step = 10 + max(width_of(cell, 13, True) for _, *cells in rows for cell in cells)
        with QPainter(self) as painter:
            y = 0
            for number, (title, *cells) in enumerate(rows):
                is_sum = number == len(rows) - 1
                box = QRectF(0, y, width - step * len(cells), _ROW)
                write(painter, box, title, 13, look.text, 0, is_sum)
                for back, cell in enumerate(reversed(cells)):
                    ink = look.faint if back or not number else look.text
                    box = QRectF(width - step * (back + 1), y, step, _ROW)
                    write(painter, box, cell, 13, ink, 1, is_sum)
                y += _ROW
                if title and not is_sum:
                    for back, hours in enumerate(reversed(columns)):
                        bar = QRectF(
                            0, y - 1 + 4 * back, width * hours[number - 1] / most, 3 - back
                        )
                        painter.fillRect(bar, look.faint if back else look.accent)
                    y += 6


class HoursPanel(QWidget):
    unmeasured_wanted = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document, hint = document, Hint()
        self._source: object = None
        self._hours_before: Hours | None = None
        self.goal = choice("What Optimise aims for", GOALS)
        self.goal.activated.connect(lambda: set_goal(document, self.goal.currentData()))
        self.table, self.note = _Table(), label(role="hint")
        self.timings = Form(LABOUR_FIELDS.values(), self._change_timing, hint)
        self.uncounted = label()
        self._measuring = button("List those most worth measuring", self.unmeasured_wanted.emit)
        content = column(
            label("Work in a week", "title"),
            self.table,
            self.note,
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

    def showEvent(self, event: QShowEvent) -> None:
        self.refresh()

    def refresh(self) -> None:
        if not self.isVisible():
            return
        document, plan, earlier = self._document, self._document.plan, self._document.earlier
        self.table.now, self.table.before, note = document.report.hours, None, ""
        if earlier.placements != plan.placements and (before := self._before(plan, earlier)):
            when = "before Optimise" if earlier is document.before_optimise else "as last saved"
            when = "of the older plan" if earlier is document.since else when
            gain = hours_gained(before.total, document.report.labour) or "saves nothing"
            self.table.before, note = before, f"Before is the layout {when}. This one {gain}."
        self.uncounted.setText(refills_not_counted(document.layout))
        for part in self.uncounted, self._measuring:
            part.setVisible(bool(self.uncounted.text()))
        self.note.setText(note)
        self.note.setVisible(bool(note))
        self.table.setAccessibleDescription(breakdown(self.table.now))
        self.table.update()
        self.goal.setCurrentIndex(self.goal.findData(plan.objective))
        self.timings.show_parts(plan, [plan.labour])

    def _before(self, plan: Plan, earlier: Plan) -> Hours | None:
        """The earlier plan's hours. Moving things does not change them, so they are kept."""
        if (source := (earlier, replace(plan, placements=()))) != self._source:
            self._source, self._hours_before = source, _hours_as(plan, earlier)
        return self._hours_before

    def _change_timing(self, field: Field, value: Any) -> None:
        def change(plan: Plan) -> Plan:
            return change_timings(plan, {field.name: value})

        self._document.edit_or_refuse(f"Change {field.label.lower()}", change)


def _hours_as(plan: Plan, earlier: Plan) -> Hours | None:
    """With today's demand and timings, but stacked as it was. None if a shelf has gone."""
    layout = layout_of(plan)
    if any(spot_of(at) not in layout.shelves for at in earlier.placements):
        return None
    placements = tuple(at for at in earlier.placements if at.sku in layout.products)
    then = {product.sku: product for product in earlier.products}
    products = tuple(
        replace(p, max_stack=old.max_stack, max_deep=old.max_deep)
        if (old := then.get(p.sku, p)) is not p
        else p
        for p in plan.products
    )
    return hours_of(Layout(replace(plan, products=products, placements=placements), layout))
