"""Starts Optimise, and tells the user how it is going and how it went."""

import time
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtCore import QObject, QTimer, Signal
from PySide6.QtWidgets import QWidget

from rackplanner.editor.dialogs.optimise_settings import OptimiseSettings
from rackplanner.editor.dialogs.payback import SMALL_JOB, PaybackDialog, usual_weeks
from rackplanner.editor.dialogs.reslot import ReslotDialog
from rackplanner.editor.panels.banner import Banner
from rackplanner.editor.panels.conflict import ConflictPanel
from rackplanner.editor.panels.limits import LimitsPanel
from rackplanner.editor.state.describing import gain_of, left_out_of
from rackplanner.editor.state.document import Document
from rackplanner.editor.state.optimiser import Optimiser
from rackplanner.editor.widgets import prompts
from rackplanner.files import settings
from rackplanner.model.editing.lifting import BUILDING
from rackplanner.model.errors import PlanError
from rackplanner.model.plan import Plan
from rackplanner.model.wording import counted
from rackplanner.model.work.changes import count_moves
from rackplanner.model.work.labour import score
from rackplanner.solver.request import METHODS, Request, Result, Steering, Trial, suitable_seconds
from rackplanner.solver.summary import standing, work_done, worse_than_empty

_LARGE_SAVING = 0.25
_ROOMY = 80  # per cent full
_NOT_WORTH_IT = "They fit no free place, or are not worth one: click one to see why."


class Optimising(QObject):
    left_out_wanted = Signal()
    trial_wanted = Signal(object)  # of this request
    side_wanted = Signal(QWidget, str)  # a panel, and its title; with none, it is hidden

    def __init__(
        self, window: QWidget, document: Document, banner: Banner, conflict: ConflictPanel
    ) -> None:
        super().__init__(window)
        self._window, self._document, self._banner, self._conflict = (
            window,
            document,
            banner,
            conflict,
        )
        self._steering = Steering()
        self.optimiser = optimiser = Optimiser(document)
        self._clock = QTimer(self, interval=100)
        self._clock.timeout.connect(self._tick)
        optimiser.started.connect(self._started)
        optimiser.improved.connect(self._improved)
        optimiser.finished.connect(self._finished)
        optimiser.failed.connect(document.refused)
        optimiser.cure_found.connect(conflict.offer)
        optimiser.idle.connect(conflict.finish)
        self.limits = LimitsPanel(document)
        optimiser.trial_made.connect(self._tried)
        optimiser.idle.connect(self.limits.finish)
        optimiser.cut_short.connect(partial(self.limits.finish, False))
        optimiser.started.connect(self.forget)
        document.comparison_changed.connect(self._forget_if_stale)
        self._tried_on: Plan | None = None
        self._has_shown = False

    def forget(self) -> None:
        """Hides what was found out about an earlier plan."""
        self._tried_on = None
        for panel in self._conflict, self.limits:
            self.side_wanted.emit(panel, "")

    def _forget_if_stale(self) -> None:
        """Another plan may have been opened in this window."""
        if self._tried_on not in (None, self._document.plan):
            self.forget()

    def _try_limits(self) -> None:
        self.optimiser.try_limits(Request(plan=self._document.plan))
        self._tried_on, self._has_shown = self._document.plan, False
        self.limits.begin()

    def show_limits(self) -> None:
        if self.optimiser.running or not self._document.report.valid:
            raise PlanError("Limits are tried on a plan that keeps every rule. Optimise it first.")
        if self._tried_on is None or not (self.limits.is_trying or self.limits.is_complete):
            self._try_limits()
        self._has_shown = True
        self.side_wanted.emit(self.limits, "Limits")

    def _tried(self, trial: Trial) -> None:
        self.limits.add(trial)
        if trial.share >= _LARGE_SAVING and trial.name not in BUILDING and not self._has_shown:
            self.show_limits()

    def _request(self, plan: Plan | None = None, **options: Any) -> Request:
        self._document.interrupted.emit()
        plan, seconds = plan or self._document.plan, settings.recall("seconds", 0)
        names = {category.name for category in plan.categories}
        by_category: dict[str, Any] = {
            field: {name: n for name, n in getattr(self._steering, field).items() if name in names}
            for field in ("min_widths", "max_widths", "min_category_values")
        }
        return Request(
            plan=plan,
            method=options.pop("method", settings.recall_one_of("method", METHODS)),
            time_limit=seconds if 1 <= seconds <= 3600 else suitable_seconds(plan),
            steering=replace(self._steering, **by_category),
            **options,
        )

    def start(self, **options: Any) -> None:
        if not self._document.plan.products:
            raise PlanError("There are no products to place yet. Import a product list first.")
        if not self.optimiser.running:
            self.optimiser.start(self._request(**options))

    def choose_settings(self) -> None:
        method = settings.recall_one_of("method", METHODS)
        dialog = OptimiseSettings(self._window, self._request(method="auto"), method)
        if prompts.run_dialog(dialog):
            self._steering = dialog.request.steering
            settings.remember(method=dialog.method.currentData(), seconds=dialog.request.time_limit)

    def rebuild_selected_bays(self) -> None:
        self.start(mode="rebuild", bays=tuple(self._document.selection.touched_bays))

    def reslot(self) -> None:
        if not self._document.plan.placements:
            raise PlanError("Nothing is on the shelves yet, so use Optimise (F5).")
        if self._document.plan.objective == "labour":
            self._change_what_pays()
        else:
            self._improve_with_few_moves()

    def usual_reslot(self, plan: Plan) -> Request:
        """What Re-slot asks when it opens."""
        request = self._request(plan, method="auto", payback=usual_weeks(), job_size=SMALL_JOB)
        return request.prepared()

    def _change_what_pays(self) -> None:
        document = self._document
        request = replace(self.usual_reslot(document.plan), bays=document.selection.bays)
        dialog = PaybackDialog(self._window, self.optimiser, request, self.trial_wanted.emit)
        if prompts.run_dialog(dialog):
            document.before_optimise = request.plan
            document.push("Re-slot", dialog.plan)
            document.compare_with(request.plan)
            document.announced.emit(f"{dialog.total.text()} Print (Ctrl+P) gives the work order.")

    def _improve_with_few_moves(self) -> None:
        request = self._request()
        dialog = ReslotDialog(self._window, self.optimiser, request)
        if prompts.run_dialog(dialog):
            moves, known = dialog.moves.value(), dialog.chart.chosen
            # The chart's plan is the one to beat, so the answer is never worse than it promised.
            start = None if known is None else dialog.results[known].plan.placements
            self.optimiser.start(replace(request, max_moves=moves, start=start))

    def _started(self) -> None:
        self._banner.say("Optimising…", {"Stop": self.optimiser.stop}, is_busy=True)
        self._tick()
        self._clock.start()

    def _tick(self) -> None:
        share = (time.monotonic() - self.optimiser.asked) / self.optimiser.request.time_limit
        self._banner.progress.setValue(int(1000 * min(1, share)))

    def _improved(self, result: Result) -> None:
        is_held = self.optimiser.request.holds_products
        state = (
            "looking for a valid plan" if result.status == "unknown" else standing(result, is_held)
        )
        self._banner.words.setText(f"Optimising… {score(result.plan, 2)}, {state}")

    def _finished(self, result: Result | None) -> None:
        self._clock.stop()
        if result is None:
            self._banner.say("Optimise was stopped. Nothing changed.")
            return
        document, before = self._document, self.optimiser.request.plan
        actions: dict[str, Callable[[], object]] = {}
        if result.plan.placements != before.placements:
            actions = {"Show changes": lambda: document.compare_with(before), "Undo": document.undo}
        if result.status in ("infeasible", "unknown"):
            self._banner.say(
                f"{standing(result).capitalize()}. This is the closest plan.", actions, True
            )
            self._conflict.explain(result)
            self.side_wanted.emit(self._conflict, "Why not")
            return
        request = self.optimiser.request
        moves = 0 if request.keeps_all else count_moves(before, result.plan)
        outcome = gain_of(before, result.plan) + f", with {counted(moves, 'move')}" * bool(moves)
        lines = [f"{outcome}; {standing(result, request.holds_products)}."]
        if request.holds_products and not actions:
            lines.append("Optimise only fills free room, and leaves each product where it stands.")
            lines += [f"{absent}." for absent in [left_out_of(document.layout)] if absent]
            actions = {
                "Rebuild": partial(self.start, mode="rebuild"),
                "Re-slot…": self.reslot,
            }
        elif absent := left_out_of(document.layout):
            lines.append(f"{absent}.")
            lines += [_NOT_WORTH_IT] * (document.layout.percent_full < _ROOMY)
            actions = {"Show them": self.left_out_wanted.emit} | actions
        lines += [worse_than_empty(result.plan), *result.notes, work_done(result)]
        actions = {"What holds it back?": self.show_limits} | actions
        self._banner.say(" ".join(filter(None, lines)), actions)
        # For value, nearly any limit costs much, and the panel would come after every run.
        if result.plan.objective == "labour":
            self._try_limits()
