"""Starts Optimise, and tells the user how it is going and how it went."""

import time
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

from PySide6.QtCore import QObject, QTimer, Signal
from PySide6.QtWidgets import QWidget

from rackplanner.editor.commands.result_words import result_said
from rackplanner.editor.commands.sizing import Sizing
from rackplanner.editor.dialogs.bay_count import adding_said, need_said
from rackplanner.editor.dialogs.optimise_settings import (
    MOST_SECONDS,
    OptimiseSettings,
    avoids_narrower_bins,
    only_gains_said,
)
from rackplanner.editor.dialogs.payback import SMALL_JOB, PaybackDialog, usual_weeks
from rackplanner.editor.dialogs.reslot import ReslotDialog
from rackplanner.editor.panels.banner import Banner
from rackplanner.editor.panels.conflict import ConflictPanel
from rackplanner.editor.panels.limits import LimitsPanel
from rackplanner.editor.state.document import Document
from rackplanner.editor.state.optimiser import Optimiser
from rackplanner.editor.widgets import prompts
from rackplanner.files import settings
from rackplanner.language import _
from rackplanner.model.editing.lifting import BUILDING
from rackplanner.model.errors import PlanError
from rackplanner.model.layout import Layout
from rackplanner.model.plan import Plan
from rackplanner.model.wording import sentences
from rackplanner.model.work.labour import score
from rackplanner.solver.request import METHODS, Request, Result, Steering, Trial, suitable_seconds
from rackplanner.solver.summary import cheaper_in_reserve, standing

_LARGE_SAVING = 0.25
Actions = dict[str, Callable[[], object]]


class _Message(NamedTuple):
    """A result in the banner."""

    words: str
    actions: Actions
    is_error: bool
    shown: str  # the words as last shown, with anything that was added


def places_all() -> bool:
    """Whether every product is to get a place, and not only those that gain by one."""
    return settings.recall("place_all", True)


def _chosen_seconds() -> int:
    """The user's own time limit, or 0."""
    seconds = settings.recall("seconds", 0)
    return seconds if 1 <= seconds <= MOST_SECONDS else 0


def _time_limit(plan: Plan) -> float:
    return _chosen_seconds() or suitable_seconds(plan)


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
        self.steering = Steering()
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
        self._has_shown = self._is_charting = False
        self._message: _Message | None = None  # in the banner, waiting to hear of bays
        self._after_cures: _Message | None = None
        self.sizing = Sizing(window, document, optimiser)
        self.sizing.changed.connect(self._tell_of_bays)
        optimiser.cut_short.connect(self._stop_waiting_for_cures)
        optimiser.idle.connect(self._go_on)  # last, as it may order more work

    def _stop_waiting_for_cures(self) -> None:
        self._after_cures = None

    def forget(self) -> None:
        """Hides what was found out about an earlier plan."""
        self._tried_on = None
        for panel in self._conflict, self.limits:
            self.side_wanted.emit(panel, "")

    def _forget_if_stale(self) -> None:
        """Hides what was found out, if another plan has been opened in this window."""
        if self._tried_on not in (None, self._document.plan):
            self.forget()

    def _try_limits(self) -> None:
        request = Request(
            plan=self._document.plan,
            place_all=places_all(),
            no_narrower_bins=avoids_narrower_bins(),
        )
        self.optimiser.try_limits(request)
        self._tried_on, self._has_shown = self._document.plan, False
        self.limits.begin()

    def show_limits(self) -> None:
        if self.optimiser.running or not self._document.report.valid:
            raise PlanError(
                _("Limits are tried on a plan that keeps every rule. Optimise it first.")
            )
        if self._tried_on is None or not (self.limits.is_trying or self.limits.is_complete):
            self._try_limits()
        self._has_shown = True
        self.side_wanted.emit(self.limits, _("Limits"))

    def _tried(self, trial: Trial) -> None:
        self.limits.add(trial)
        if trial.share >= _LARGE_SAVING and trial.name not in BUILDING and not self._has_shown:
            self.show_limits()

    def _request(self, plan: Plan | None = None, **options: Any) -> Request:
        self._document.interrupted.emit()
        plan = plan or self._document.plan
        names = {category.name for category in plan.banded_categories}
        by_category: dict[str, Any] = {
            field: {name: n for name, n in getattr(self.steering, field).items() if name in names}
            for field in ("min_widths", "max_widths", "min_category_values")
        }
        return Request(
            plan=plan,
            method=options.pop("method", settings.recall_one_of("method", METHODS)),
            time_limit=_time_limit(plan),
            steering=replace(self.steering, **by_category),
            no_narrower_bins=avoids_narrower_bins(),
            **options,
        )

    def start(self, **options: Any) -> None:
        if not self._document.plan.products:
            raise PlanError(_("There are no products to place yet. Import a product list first."))
        if not self.optimiser.running:
            self.optimiser.start(self._request(place_all=places_all(), **options))

    def choose_settings(self) -> None:
        method = settings.recall_one_of("method", METHODS)
        request = self._request(method="auto", place_all=places_all())
        dialog = OptimiseSettings(self._window, request, method, _chosen_seconds())
        if prompts.run_dialog(dialog):
            self.steering = dialog.request.steering
            settings.remember(
                method=dialog.method.currentData(),
                seconds=dialog.seconds.value(),
                place_all=dialog.request.place_all,
                no_narrower_bins=dialog.request.no_narrower_bins,
            )

    def rebuild_selected_bays(self) -> None:
        self.start(mode="rebuild", bays=tuple(self._document.selection.touched_bays))

    def reslot(self) -> None:
        if not self._document.plan.placements:
            raise PlanError(_("Nothing is on the shelves yet, so use Optimise (F5)."))
        if self._document.plan.objective == "labour":
            self._change_what_pays()
        else:
            self._improve_with_few_moves()

    def usual_reslot(self, plan: Plan) -> Request:
        """The request that Re-slot starts with when it opens."""
        request = self._request(plan, method="auto", payback=usual_weeks(), job_size=SMALL_JOB)
        return replace(request, keep_placed=places_all())

    def _change_what_pays(self) -> None:
        document = self._document
        request = replace(self.usual_reslot(document.plan), bays=document.selection.bays)
        dialog = PaybackDialog(self._window, self.optimiser, request, self.trial_wanted.emit)
        if prompts.run_dialog(dialog):
            document.before_optimise = dialog.origin
            document.push(_("Re-slot"), dialog.plan)
            document.compare_with(dialog.origin)
            hint = _("Print (Ctrl+P) gives the work order.")
            document.announced.emit(sentences(dialog.total.text(), hint))

    def _improve_with_few_moves(self) -> None:
        request = self._request(keep_placed=places_all())
        dialog = ReslotDialog(self._window, self.optimiser, request)
        if prompts.run_dialog(dialog):
            moves, known = dialog.moves.value(), dialog.chart.chosen
            # The chart's plan is the one to beat, so the answer is never worse than it promised.
            start = None if known is None else dialog.results[known].plan.placements
            self.optimiser.start(replace(request, max_moves=moves, start=start))

    def _started(self) -> None:
        self._banner.say(_("Optimising…"), {_("Stop"): self.optimiser.stop}, is_busy=True)
        self._tick()
        self._clock.start()

    def _tick(self) -> None:
        share = (time.monotonic() - self.optimiser.asked) / self.optimiser.request.time_limit
        self._banner.progress.setValue(int(1000 * min(1, share)))

    def _improved(self, result: Result) -> None:
        is_held = self.optimiser.request.holds_products
        state = standing(result, is_held, may_have_slid=True)
        # Translators: such as "Optimising… 12 h of work a week, best possible".
        words = _("Optimising… {score}, {state}")
        if result.status == "unknown":
            words = _("Optimising… {score}, looking for a valid plan")
        self._banner.words.setText(words.format(score=score(result.plan, 2), state=state))

    def _finished(self, result: Result | None) -> None:
        self._clock.stop()
        if result is None:
            self._banner.say(_("Optimise was stopped. Nothing changed."))
            return
        document, before = self._document, self.optimiser.request.origin
        actions = Actions()
        if result.plan.placements != before.placements:
            actions[_("Show changes")] = lambda: document.compare_with(before)
        if document.has_made_step and (actions or result.plan.standing is not None):
            actions[_("Undo")] = document.undo
        request = self.optimiser.request
        if result.status in ("infeasible", "unknown"):
            words = _("No valid plan found. This is the closest plan.")
            if result.status == "infeasible":
                words = _("No valid plan exists. This is the closest plan.")
            if request.holds_products:
                words = sentences(
                    words, _("What was placed stayed on its shelf; Rebuild moves it.")
                )
                actions = {_("Rebuild"): partial(self.start, mode="rebuild")} | actions
            self._banner.say(words, actions, True)
            if document.layout.left_out:
                self._after_cures = _Message(words, actions, True, words)
            self._conflict.explain(result, before)
            self.side_wanted.emit(self._conflict, _("Why not"))
            return
        words = result_said(request, result, document.layout)
        actions = self._ways_on(request, result) | actions
        self._banner.say(words, {_("What holds it back?"): self.show_limits} | actions)
        if request.place_all and _lacks_places(document.layout):
            self._size_after(words, actions)
        else:
            self._try_limits_unasked()

    def _ways_on(self, request: Request, result: Result) -> Actions:
        """The banner's buttons for what the user may want to do after this result."""
        layout, actions = self._document.layout, Actions()
        if request.holds_products and result.plan.placements == request.plan.placements:
            return {_("Rebuild"): partial(self.start, mode="rebuild"), _("Re-slot…"): self.reslot}
        if len(layout.by_sku) < len(layout.products):
            actions[_("Show them")] = self.left_out_wanted.emit
        if request.place_all:
            stays = {at.sku for at in request.plan.placements if at.locked or request.keeps_all}
            if cheaper_in_reserve(result.plan).keys() - stays:
                actions[only_gains_said(result.plan)] = partial(self._again, request, False)
        elif _lacks_places(layout) and not request.is_reslotting:
            actions[_("Place every product")] = partial(self._again, request, True)
        return actions

    def _again(self, request: Request, place_all: bool) -> None:
        """Takes the last answer back and asks again, with the other choice, which is remembered."""
        settings.remember(place_all=place_all)
        if self._document.plan.placements != request.plan.placements:
            self._document.undo()
        self.start(mode=request.mode, bays=request.bays)

    def _try_limits_unasked(self) -> None:
        # For value, nearly any limit costs much, and the panel would come after every run.
        if self._document.plan.objective == "labour" and self._document.report.valid:
            self._try_limits()

    def _size_after(self, words: str, actions: Actions, is_error: bool = False) -> None:
        """Adds to this message what it would take to place the rest, as that becomes known."""
        self._message = _Message(words, actions, is_error, self._banner.words.text())
        self.sizing.begin(self._document.plan, _time_limit(self._document.plan))

    def _tell_of_bays(self) -> None:
        sizing, message, banner = self.sizing, self._message, self._banner
        if not (message and sizing.request):
            return
        if banner.isHidden() or banner.words.text() != message.shown or not sizing.is_current:
            self._message = None
            return
        need, words, actions = sizing.need, [message.words], message.actions
        if need is None and sizing.is_working:
            words.append(_("Working out how many bays they need…"))
        elif need and sizing.places_more:
            words.append(need_said(sizing.request, need))
            offers = Actions()
            if need.bays in sizing.plans:
                offers[adding_said(sizing.request, need.bays)] = partial(sizing.apply, need.bays)
            offers[_("Bays and hours…")] = self.size_rack
            # Until all have a place, the other ways on would only crowd the message.
            actions = offers | {
                name: call for name, call in actions.items() if name != _("Show changes")
            }
        else:
            if need and need.never_fit:
                words.append(_("More bays would not help."))
            if not message.is_error:
                actions = {_("What holds it back?"): self.show_limits} | actions
        text = " ".join(words)
        if (text, list(actions)) != (message.shown, list(banner.buttons)):
            self._message = message._replace(shown=text)
            banner.say(text, actions, message.is_error)
        is_chart_unwanted = need and not sizing.places_more and not self._is_charting
        if sizing.is_complete or (sizing.is_working and is_chart_unwanted):
            self._message = None
            self._try_limits_unasked()

    def _go_on(self) -> None:
        """Tries more bays for a rack that cannot work, once its cures are found."""
        message, self._after_cures = self._after_cures, None
        if message and not self._banner.isHidden() and self._banner.words.text() == message.shown:
            self._size_after(message.words, message.actions, is_error=True)

    def size_rack(self) -> None:
        document = self._document
        if not document.plan.products:
            raise PlanError(_("There are no products to place yet. Import a product list first."))
        if self.optimiser.running:
            document.interrupted.emit()
        self._is_charting = True
        try:
            self.sizing.show_chart(_time_limit(document.plan))
        finally:
            self._is_charting = False


def _lacks_places(layout: Layout) -> bool:
    return any(p.max_shelves and p.sku not in layout.by_sku for p in layout.plan.products)
