"""What a history cannot say: how many orders make a trip, and whether old ones count as much."""

from dataclasses import replace

from PySide6.QtCore import QSignalBlocker, Signal
from PySide6.QtWidgets import QCheckBox, QWidget

from rackplanner.editor.state.optimiser import Optimiser
from rackplanner.editor.widgets.basics import STRETCH, column, holding, label, row
from rackplanner.editor.widgets.entry.numbers import counter, show_unit
from rackplanner.files import settings
from rackplanner.files.tables.orders.history import History
from rackplanner.language import _, ngettext
from rackplanner.model.plan import Plan
from rackplanner.model.wording import exact, plural_count, rounded
from rackplanner.solver.request import HalfLife, Request, suitable_seconds

_LEAST_WEEKS = 8  # for a half-life to be worth trying
_MOST_ORDERS = 1_000


class Picking(QWidget):
    """Asks about trips and recent weeks. With no optimiser, the orders are only to be replayed."""

    changed = Signal()
    typed = Signal()  # a number, which may not be whole yet
    trying = Signal()

    def __init__(self, plan: Plan, optimiser: Optimiser | None) -> None:
        super().__init__()
        self._plan, self._optimiser = plan, optimiser
        self._history: History | None = None
        self.is_trying = False
        each = plan.labour.orders_per_trip
        self.orders = counter(_("Orders a trip"), 1, max(each, _MOST_ORDERS), each)
        self._asking = holding(
            row(label(_("Orders that a picker takes at once"), wraps=False), self.orders)
        )
        self.trips, self.recent = QCheckBox(), QCheckBox(_("Recent weeks count more"))
        self.recent.setToolTip(
            _("Tries a few ways to weigh them on your last weeks, and chooses the best.")
        )
        self.weeks = counter(_("Weeks until an order counts half"), 0, 520, 0, _("all count alike"))
        # Translators: before a number of weeks. An order that is this old counts half.
        self.weeks.setPrefix(_("half after") + " ")
        show_unit(self.weeks, lambda count: ngettext("week", "weeks", count))
        self.outcome = label(role="hint")
        weighing = row(self.recent, self.weeks, self.outcome)
        weighing.setStretch(2, 1)
        self._weighing = holding(weighing)
        self.setLayout(column(row(self._asking, self.trips, STRETCH, spacing=12), self._weighing))
        for part in self.trips, self.weeks, self._weighing:
            part.hide()
        for box in self.orders, self.weeks:
            box.valueChanged.connect(self.typed)
        self.orders.valueChanged.connect(lambda: self.trips.setChecked(True))
        self.recent.clicked.connect(self._try)
        if optimiser:
            optimiser.half_life_found.connect(self._found)
            optimiser.idle.connect(self._gave_up)

    @property
    def half_life(self) -> float | None:
        return (self.weeks.value() or None) if self.recent.isChecked() else None

    @property
    def sets_picks_per_trip(self) -> bool:
        return not self.trips.isHidden() and self.trips.isChecked()

    def show_history(self, history: History) -> None:
        assert history.kept
        self._history, lines, each = history, history.kept.lines, history.picks_per_trip
        is_import = self._optimiser is not None
        self._asking.setVisible(not lines.names_trips)
        has_trip_sizes = self._plan.aisles or self._plan.zones
        self.trips.setVisible(bool(is_import and each and not has_trip_sizes))
        picks, now = float(each or 1), exact(self._plan.labour.picks_per_trip)
        words = ngettext(
            "Count {picks} pick a trip, as in an average one (it is {now} now)",
            "Count {picks} picks a trip, as in an average one (it is {now} now)",
            plural_count(picks),
        )
        self.trips.setText(words.format(picks=rounded(picks), now=now))
        is_long = lines.days >= 7 * _LEAST_WEEKS and bool(len(lines.product))
        self._weighing.setVisible(is_import and (is_long or self.recent.isChecked()))

    def _try(self) -> None:
        self.stop()
        self.weeks.hide()
        self.outcome.setText("")
        history = self._history
        if not (self.recent.isChecked() and self._optimiser and history and history.kept):
            self.changed.emit()
            return
        plan = replace(history.plan, objective="labour")
        seconds, place_all = suitable_seconds(plan) / 3, settings.recall("place_all", True)
        request = Request(plan=plan, mode="rebuild", time_limit=seconds, place_all=place_all)
        self.is_trying = True
        self.outcome.setText(_("Trying how much more recent weeks should count…"))
        self.trying.emit()
        self._optimiser.try_half_lives(request, history.kept)

    def _found(self, best: HalfLife) -> None:
        if best.weeks:
            words = _("That did best on the last weeks: {share:.1%} less work than equal weights.")
            self._use(best, words.format(share=best.share))
        else:
            self._use(best, _("On the last weeks, equal weights did as well."))

    def _gave_up(self) -> None:
        self._use(HalfLife(None), _("There are too few orders early or late to try this on."))

    def _use(self, best: HalfLife, words: str) -> None:
        if self.is_trying:
            self.is_trying = False
            with QSignalBlocker(self):  # it was not typed; the box's unit still follows it
                self.weeks.setValue(round(best.weeks or 0))
            self.weeks.show()
            self.outcome.setText(words)
            self.changed.emit()

    def stop(self) -> None:
        if self.is_trying and self._optimiser:
            self.is_trying = False
            self._optimiser.interrupt()
