"""Import's part for an order history: its period, which lines are picks, and its unknown SKUs."""

from collections.abc import Callable
from dataclasses import replace
from datetime import date
from functools import partial

from PySide6.QtWidgets import QCheckBox, QLayout

from rackplanner.editor.dialogs.importing import ordered_products as ordered
from rackplanner.editor.dialogs.importing.part import ImportOutlook, ImportPart
from rackplanner.editor.dialogs.importing.picking import Picking
from rackplanner.editor.dialogs.importing.picks import Picks
from rackplanner.editor.state.background import Background
from rackplanner.editor.state.optimiser import Optimiser
from rackplanner.editor.widgets import prompts
from rackplanner.editor.widgets.basics import (
    STRETCH,
    button,
    captioned,
    column,
    holding,
    label,
    row,
)
from rackplanner.editor.widgets.column_choices import ColumnChoices
from rackplanner.editor.widgets.entry.days import DayBox
from rackplanner.editor.widgets.entry.numbers import counter
from rackplanner.files.disk import write_file
from rackplanner.files.tables.meaning.guessing import guess
from rackplanner.files.tables.orders.history import (
    History,
    NoLinesError,
    Span,
    WeeksNeededError,
    read_history,
)
from rackplanner.files.tables.orders.statuses import TicksNeededError
from rackplanner.files.tables.reader.table import Table
from rackplanner.files.tables.sources.long_table import LongTable
from rackplanner.files.tables.sources.sheets import Sheet
from rackplanner.files.tables.writing import as_csv, as_xlsx
from rackplanner.language import _, pgettext
from rackplanner.model.errors import PlanError
from rackplanner.model.plan import Plan

_USUAL = ("sku", "quantity", "order", "date", "status")


class OrdersPart(ImportPart):
    """Reads an order history.

    With no optimiser, it reads the orders for a replay, and offers no change to the plan.
    """

    room = 0
    history: History

    def __init__(
        self,
        source: LongTable,
        plan: Plan,
        work: Background,
        optimiser: Optimiser | None,
        import_products: Callable[[Plan, Sheet], Plan | None],
    ) -> None:
        super().__init__(source, plan, work)
        self._is_import, self._import_products = optimiser is not None, import_products
        self.purpose = _("It sets each product's picks and demand, in place of any earlier ones.")
        if not self._is_import:
            self.purpose = _("These orders are replayed. The plan does not change.")
            self.action = _("Use these orders")
        self._plan = plan  # with any products that the user has added from the history
        self._new: ordered.NewFromOrders | None = None
        self.columns = ColumnChoices(_USUAL, across=7)
        self.columns.chosen.connect(self.choose_column)
        self.picks, self.picking = Picks(), Picking(plan, optimiser)
        self.picks.ticked.connect(
            lambda x, ticks: self.change(status_ticks=self.table.status_ticks | {x: ticks})
        )
        self.picking.changed.connect(self.change)
        self.picking.typed.connect(self.pause.start)
        self.picking.trying.connect(self._report)
        self.add_button = button(_("Add them as products…"), self._add_products)
        self.check_button = button(_("Check the new products…"), self._add_products)
        self.save_button = button(_("Save them as a list…"), self._save_unknown)
        lacking = label(_("The SKUs that the plan lacks:"), wraps=False)
        self._unknown = holding(row(lacking, self.add_button, self.save_button))
        products = row(self._unknown, self.check_button, STRETCH)
        above = self.columns, self._period_row(), self.picks
        self.setLayout(column(*above, self.picking, products, STRETCH))
        self.picks.hide()

    def _period_row(self) -> QLayout:
        self.first = DayBox(pgettext("first day of a period", "From"))
        self.last = DayBox(pgettext("last day of a period", "To"))
        for box in self.first, self.last:
            box.changed.connect(self._choose_period)
        self.weeks = counter(_("Weeks that it covers"), 0, 520, 0, _("how many?"))
        self.weeks.valueChanged.connect(lambda: self.pause.start())
        self.ledger = QCheckBox(_("Picks have negative quantities"))
        self.ledger.clicked.connect(lambda: self.change(is_ledger=self.ledger.isChecked()))
        self.ledger.hide()
        self._period = holding(row(captioned(self.first), captioned(self.last)))
        ways = {
            None: _("automatic"),
            "day": _("day first"),
            "month": _("month first"),
            "year": _("year first"),
        }
        # Translators: above a choice of "automatic", "day first", "month first" and "year first".
        self._ways, self._weeks = self.box_for("dates", _("Dates are"), ways), captioned(self.weeks)
        return row(self._period, self._ways, self._weeks, self.ledger, STRETCH)

    def start(self, table: Table) -> None:
        self._days: tuple[date, ...] = ()  # the first and last, if the user has narrowed them
        self._dating: object = None  # the column and the way that those days were read by
        super().start(replace(table, keeps_lines=True))

    def _choose_period(self) -> None:
        self._days = self.first.day, self.last.day
        self.pause.start()

    def read(self) -> None:
        table, has_dates = self.table, "date" in self.table.columns
        if (dating := (table.columns.get("date"), table.dates)) != self._dating:
            self._dating, self._days = dating, ()
            for box in self.first, self.last:
                box.show_day(box.day)
        self.columns.show_table(table)
        self._ways.setVisible(has_dates)
        self._weeks.setVisible(not has_dates)
        self._period.setVisible(has_dates and bool(self._days))
        self._unknown.hide()
        self.check_button.hide()
        if has_dates:
            first, last = self._days or (None, None)
            span = Span(first, last, half_life=self.picking.half_life)
        else:
            span = Span(weeks=self.weeks.value() or None)
        span = replace(span, orders_per_trip=self.picking.orders.value())
        what = self.source, table, self._plan, span
        self._is_read = False
        if refusal := self.first.refusal or self.last.refusal:
            self.work.refuse(refusal)
        elif self._is_import:
            self.work.run_long(partial(ordered.read_with_first_products, *what), self._show)
        else:
            self.work.run_long(lambda progress: (read_history(*what, progress), None), self._show)

    def _show(self, outcome: tuple[History, ordered.NewFromOrders | None]) -> None:
        history, self._new = outcome
        self.history, self._is_read = history, True
        self.picks.show_statuses(history.statuses)
        self.ledger.setChecked(history.is_ledger)
        self.ledger.setVisible(history.has_negatives or history.is_ledger)
        for box, day in zip((self.first, self.last), history.period or (), strict=False):
            if not box.isModified():  # the user may be typing the other date by now
                box.show_day(day)
        self._period.setVisible(history.period is not None)
        self.picking.show_history(history)
        self._unknown.setVisible(bool(history.unknown) and self._is_import)
        self.check_button.setVisible(self._new is not None)
        fields = guess(self.table.headers, [t.row for t in history.unknown.values()][:200]).columns
        self.add_button.setVisible("width" in fields or "size" in fields or self._plan.has_bins)
        self._report()

    def _report(self) -> None:
        if not self._is_read:
            return
        history = self.history
        is_of_use = len(history.never_ordered) < len(history.plan.products)
        headline = history.refusal or history.summary[0]
        if self.add_button.isVisibleTo(self) and not is_of_use:
            self.add_button.setDefault(True)
            headline = _("Add its SKUs as products first.")
        notes = [history.refusal, *(self._new.notes if self._new else ()), *history.summary]
        is_ready = is_of_use and not self.picking.is_trying
        notes = [note for note in notes if note != headline]
        self.reported.emit(ImportOutlook(headline, notes, is_ready, is_warning=not is_of_use))

    def show_refusal(self, error: PlanError) -> None:
        if isinstance(error, TicksNeededError | NoLinesError):
            self.picks.show_statuses(error.statuses)
        elif isinstance(error, WeeksNeededError):
            self.weeks.setFocus()

    def _add_products(self) -> None:
        sheet = self._new.sheet if self._new else ordered.unknown_as_sheet(self.table, self.history)
        if stocked := self._import_products(ordered.aimed_as_after_import(self._plan), sheet):
            self._plan = replace(stocked, objective=self._plan.objective)
            self.change()

    def _save_unknown(self) -> None:
        kinds = {".xlsx": _("Excel workbook"), ".csv": _("Table")}
        rows = self.history.unknown_rows()
        if path := prompts.file_to_save(self, _("Save the SKUs"), _("Missing SKUs"), kinds):
            is_csv = path.suffix.lower() == ".csv"
            try:
                write_file(path, as_csv(rows) if is_csv else as_xlsx(rows, "SKUs"))
            except PlanError as error:
                prompts.tell(self, str(error))

    @property
    def plan(self) -> Plan:
        history = self.history
        return history.with_picks_per_trip() if self.picking.sets_picks_per_trip else history.plan

    def stop(self) -> None:
        self.picking.stop()
