"""Imports an order history: what it says of the products, over a period that can be narrowed."""

from dataclasses import replace
from datetime import date
from functools import partial
from typing import Any

from PySide6.QtCore import QDate, QSignalBlocker
from PySide6.QtWidgets import QCheckBox, QDateEdit, QLayout, QProgressBar, QWidget

from rackplanner.editor.dialogs.importing.ordered_products import (
    NewFromOrders,
    aimed_as_after_import,
    read_with_first_products,
    unknown_as_sheet,
)
from rackplanner.editor.dialogs.importing.picking import Picking
from rackplanner.editor.dialogs.importing.picks import Picks
from rackplanner.editor.dialogs.importing.table import ImportDialog
from rackplanner.editor.state.background import Background
from rackplanner.editor.state.optimiser import Optimiser
from rackplanner.editor.state.timers import after_pause
from rackplanner.editor.widgets import prompts
from rackplanner.editor.widgets.answers import Answers
from rackplanner.editor.widgets.basics import (
    STRETCH,
    button,
    choice,
    column,
    counter,
    dialog_buttons,
    holding,
    label,
    restyle,
    row,
    scrolling,
)
from rackplanner.editor.widgets.column_choices import ColumnChoices
from rackplanner.editor.widgets.dialog import Dialog
from rackplanner.files.disk import write_file
from rackplanner.files.tables.meaning.guessing import guess
from rackplanner.files.tables.memory import as_last_time, remember_reading
from rackplanner.files.tables.orders.dates import WAYS
from rackplanner.files.tables.orders.history import (
    History,
    NoLinesError,
    Span,
    WeeksNeededError,
    read_history,
)
from rackplanner.files.tables.orders.statuses import TicksNeededError
from rackplanner.files.tables.questions import QuestionError
from rackplanner.files.tables.reader.columns import with_choice
from rackplanner.files.tables.reader.table import Table
from rackplanner.files.tables.sources.long_table import LongTable
from rackplanner.files.tables.sources.sheets import Sheet
from rackplanner.files.tables.writing import as_csv, as_xlsx
from rackplanner.language import _
from rackplanner.model.errors import PlanError
from rackplanner.model.plan import Plan

_USUAL = ("sku", "quantity", "order", "date", "status")
_ABOUT = "This is an order history. It sets each product's picks and demand in a week."


class OrdersDialog(Dialog):
    """With no optimiser, it reads the orders for a replay, and offers no change to the plan."""

    def __init__(
        self,
        parent: QWidget,
        plan: Plan,
        source: LongTable,
        table: Table,
        optimiser: Optimiser | None,
    ) -> None:
        super().__init__(parent)
        self._is_import = is_import = optimiser is not None
        verb = "Import" if is_import else "Replay"
        self.setWindowTitle(f"{verb} the orders in {source.path.name}")
        self._plan, self._source = plan, source
        self.table = replace(as_last_time(table, plan), keeps_lines=True)
        self.history: History | None = None
        self._new: NewFromOrders | None = None
        self.is_another_file = False  # a product list after all, or not the history to replay
        self._span, self._is_accepted = Span(), False
        self.work = Background(self)
        self.work.refused.connect(self._refused)
        self.answers = Answers()
        self.answers.answered.connect(lambda settings: self._read(**settings))
        self.progress = QProgressBar(maximum=100, textVisible=False)
        self.progress.setAccessibleName("How much has been read")
        self.work.progressed.connect(self.progress.setValue)
        titles = [self.table.title(x) for x in range(len(self.table.headers))]
        self.choices = ColumnChoices(table.kind.fields, titles, _USUAL, across=7)
        self.choices.chosen.connect(self._choose_column)
        self.summary = label()
        self.picking = Picking(plan, optimiser)
        self.picking.changed.connect(self._read)
        self.add_button = button("Add them as products…", self._add_unknown)
        self.save_button = button("Save them as a list…", self._save_unknown)
        self.check_button = button(_("Check the new products…"), self._check_new)
        self._unknown = holding(
            row(
                label("The SKUs that the plan lacks:", wraps=False),
                self.add_button,
                self.save_button,
                STRETCH,
            )
        )
        buttons, self.go = dialog_buttons(self, "Import" if is_import else "Use these orders")
        self.picking.trying.connect(lambda: self.go.setEnabled(False))
        other = button("It is a product list" if is_import else "Another file…", self._switch)
        self.picks = Picks()
        self.picks.ticked.connect(
            lambda x, ticks: self._read(status_ticks=self.table.status_ticks | {x: ticks})
        )
        self.picks.hide()
        outcome = scrolling(holding(column(self.summary, STRETCH)))
        outcome.setMinimumHeight(50)
        middle = row(self.picks, outcome, spacing=10)
        middle.setStretch(0, 2)
        middle.setStretch(1, 3)
        content = column(
            label(_ABOUT if is_import else "These orders are walked. The plan does not change."),
            self.choices,
            self._period_row(),
            self.answers,
            self.progress,
            middle,
            self._unknown,
            row(self.check_button, STRETCH),
            self.picking,
            row(other, buttons),
            margin=12,
            spacing=8,
        )
        content.setStretchFactor(middle, 1)
        self.setLayout(content)
        self.resize(880, 500)
        self._read()

    def _period_row(self) -> QLayout:
        pause = self._pause = after_pause(self, 500, self._choose_period)
        self.first, self.last = QDateEdit(), QDateEdit()
        for box, name in (self.first, "From"), (self.last, "To"):
            box.setAccessibleName(name)
            box.setCalendarPopup(True)
            box.setDisplayFormat("d MMM yyyy")
            box.dateChanged.connect(lambda: pause.start())
        self.weeks = counter("Weeks that it covers", 0, 520, 0, "how many?")
        self.weeks.valueChanged.connect(lambda: pause.start())
        self.dates = choice(
            "The file's dates", {None: "automatic"} | {w: f"{w} first" for w in WAYS}
        )
        self.dates.activated.connect(self._choose_dates)
        self.ledger = QCheckBox("Picks have negative quantities")
        self.ledger.clicked.connect(lambda: self._read(is_ledger=self.ledger.isChecked()))
        self.ledger.hide()
        self._dates = holding(
            row(label("From", wraps=False), self.first, label("to", wraps=False), self.last)
        )
        self._ways = holding(row(label("Dates are", wraps=False), self.dates))
        self._weeks = holding(row(label("Weeks that it covers", wraps=False), self.weeks))
        return row(self._dates, self._ways, self._weeks, self.ledger, STRETCH, spacing=12)

    def _choose_column(self, name: str, chosen: int | None) -> None:
        """The other guesses build on the user's choices, so they are made anew."""
        self.table = with_choice(self.table, self._plan, name, chosen)
        if name == "date" or "date" not in self.table.columns:
            self._span = Span(weeks=None if "date" in self.table.columns else self._span.weeks)
        self._read()

    def _choose_dates(self) -> None:
        self._span = Span()
        self._read(dates=self.dates.currentData())

    def _choose_period(self) -> None:
        if "date" in self.table.columns:
            first, last = (date(*box.date().getDate()) for box in (self.first, self.last))
            self._span = Span(first, last)
        else:
            self._span = Span(weeks=self.weeks.value() or None)
        self._read()

    def _read(self, **settings: Any) -> None:
        self.table, self.history, self._new = replace(self.table, **settings), None, None
        self.choices.show_columns(self.table.columns)
        self.dates.setCurrentIndex(max(0, self.dates.findData(self.table.dates)))
        self._ways.setVisible("date" in self.table.columns)
        self._weeks.setVisible("date" not in self.table.columns)
        self._dates.setVisible(self._span.first is not None)
        self._say("Reading…", is_busy=True)
        half_life = self.picking.half_life if "date" in self.table.columns else None
        span = replace(self._span, half_life=half_life, orders_per_trip=self.picking.orders.value())
        what = self._source, self.table, self._plan, span
        if self._is_import:
            self.work.run_long(partial(read_with_first_products, *what), self._show_with_new)
        else:
            self.work.run_long(partial(read_history, *what), self._show)

    def _say(self, words: str, role: str = "", is_busy: bool = False) -> None:
        history = self.history
        self.summary.setText(words)
        restyle(self.summary, "role", role)
        self.answers.hide()
        self.progress.setVisible(is_busy)
        self._unknown.setVisible(bool(history and history.unknown) and self._is_import)
        self.check_button.setVisible(self._new is not None)
        is_of_use = history and len(history.never_ordered) < len(history.plan.products)
        self.go.setEnabled(bool(is_of_use) and not self.picking.is_trying)

    def _show_with_new(self, outcome: tuple[History, NewFromOrders | None]) -> None:
        history, self._new = outcome
        self._show(history)

    def _show(self, history: History) -> None:
        self.history = history
        added = self._new.notes if self._new else []
        self._say("\n".join(filter(None, [history.refusal, *added, *history.summary])))
        self.picks.show_statuses(history.statuses)
        self.ledger.setChecked(history.is_ledger)
        self.ledger.setVisible(history.has_negatives or history.is_ledger)
        for box, day in zip((self.first, self.last), history.period or (), strict=False):
            with QSignalBlocker(box):
                box.setDate(QDate(day.year, day.month, day.day))
        self._dates.setVisible(history.period is not None)
        self.picking.show_history(history)
        fields = guess(
            self.table.headers, [tally.row for tally in history.unknown.values()][:200]
        ).columns
        can_add = "width" in fields or "size" in fields or self._plan.has_bins
        self.add_button.setVisible(can_add)
        is_next = self._is_import and can_add and bool(history.unknown) and not self.go.isEnabled()
        (self.add_button if is_next else self.go).setDefault(True)
        if is_next:
            self.summary.setText(f"Add its SKUs as products first, below.\n{self.summary.text()}")
        if self._is_accepted:
            self._is_accepted = False
            self.go.click()

    def _refused(self, error: PlanError) -> None:
        self._is_accepted = False
        self._say(str(error), "error")
        if isinstance(error, TicksNeededError | NoLinesError):
            self.picks.show_statuses(error.statuses)
        if isinstance(error, QuestionError):
            self.summary.setText("")
            self.answers.ask(error)
        elif isinstance(error, WeeksNeededError):
            self.weeks.setFocus()

    def _add_unknown(self) -> None:
        assert self.history
        self._add_products(unknown_as_sheet(self.table, self.history))

    def _check_new(self) -> None:
        assert self._new
        self._add_products(self._new.sheet)

    def _add_products(self, sheet: Sheet) -> None:
        plan, name = self._plan, "the products that were ordered"
        dialog = ImportDialog(self, aimed_as_after_import(plan), name, lambda _encoding: [sheet])
        if prompts.run_dialog(dialog) and dialog.merged:
            self._plan = replace(dialog.merged.plan, objective=plan.objective)
            self._read()

    def _save_unknown(self) -> None:
        kinds = {".xlsx": "Excel workbook", ".csv": "Table"}
        if self.history and (
            path := prompts.file_to_save(self, "Save the SKUs", "Missing SKUs", kinds)
        ):
            rows = self.history.unknown_rows()
            try:
                write_file(
                    path, as_csv(rows) if path.suffix.lower() == ".csv" else as_xlsx(rows, "SKUs")
                )
            except PlanError as error:
                prompts.tell(self, str(error))

    def _switch(self) -> None:
        self.is_another_file = True
        self.reject()

    @property
    def plan(self) -> Plan:
        assert self.history
        history = self.history
        return history.with_picks_per_trip() if self.picking.sets_picks_per_trip else history.plan

    def accept(self) -> None:
        """A number that was typed a moment ago is read first."""
        if self._pause.isActive() or self.picking.pause.isActive():
            self._is_accepted = True
        else:
            super().accept()

    def done(self, code: int) -> None:
        self.picking.stop()
        if code:
            remember_reading(self.table)
        self.work.close()
        super().done(code)
