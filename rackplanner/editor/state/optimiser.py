"""Runs Optimise in the background, shows each better plan, and lands the last as one undo step."""

import time
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, Signal

from rackplanner.editor.state.document import Document
from rackplanner.editor.state.timers import after_pause
from rackplanner.language import _
from rackplanner.solver.request import Request, Result
from rackplanner.solver.running.processes import Child, Crashed
from rackplanner.solver.running.window_messages import (
    STOP,
    WINDOW_PROCESS,
    Order,
    SolverReply,
    Task,
)

if TYPE_CHECKING:
    from rackplanner.model.work.orders import Orders

_STOP_PATIENCE_MS = 300
_PREVIEW_PAUSE_MS = 80


class Optimiser(QObject):
    started = Signal()
    improved = Signal(object)
    finished = Signal(object)  # a Result, or None if it was stopped before any
    cure_found = Signal(object)
    point_found = Signal(int, object)
    trial_made = Signal(object)
    half_life_found = Signal(object)
    bays_found = Signal(object)
    bays_filled = Signal(int, object)  # so many bays, and their placements
    idle = Signal()  # cures, points and trials are complete
    cut_short = Signal()
    failed = Signal(str)
    _heard = Signal(int, object)  # from the thread that listens to the solver process

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._document = document
        self.host: Child | None = None
        self._hosts = self._number = 0
        self.running = False
        self.request: Request  # the latest, once there is one
        self._best: Result | None = None
        self._patience = after_pause(self, _STOP_PATIENCE_MS, self.interrupt)
        self._preview = after_pause(self, _PREVIEW_PAUSE_MS, self._show_best)
        self._heard.connect(self._hear)
        document.interrupted.connect(self._keep_what_is_shown)

    def warm_up(self) -> None:
        if self.host is None:
            self._hosts += 1
            try:
                self.host = Child(WINDOW_PROCESS, partial(self._heard.emit, self._hosts))
            except OSError as error:
                words = _("Optimise could not start: {reason}. Close some programs, and try again.")
                self.failed.emit(words.format(reason=error.strerror))

    def start(self, request: Request) -> None:
        if self._order("solve", request):
            self.running, self._best = True, None
            self.started.emit()

    def explore(self, request: Request) -> None:
        """Asks what moves would gain; or with a payback time, what changes would save."""
        self._order("curve", request)

    def try_limits(self, request: Request) -> None:
        self._order("trials", request)

    def size_rack(self, request: Request) -> None:
        self._order("size", request)

    def solve_aside(self, request: Request) -> None:
        """Optimises without changing the plan. The answer comes through `point_found`."""
        self._order("aside", request)

    def try_half_lives(self, request: Request, orders: "Orders") -> None:
        self._order("half-life", request, orders)

    def _order(self, task: Task, request: Request, orders: "Orders | None" = None) -> bool:
        self.warm_up()
        self._number += 1
        self.cut_short.emit()  # whatever the solver was doing gives way
        request = request.prepared()
        self.request, self.asked = request, time.monotonic()
        if self.host:
            self.host.send(Order(self._number, task, request, self.asked, orders))
        return self.host is not None

    def stop(self) -> None:
        if self.running and self.host:
            self.host.send(STOP)
            self._patience.start()

    def _keep_what_is_shown(self) -> None:
        """Stops and keeps the plan on show, since an edit applies to what the user sees."""
        if self._best and self._best.plan is not self._document.plan:
            shown = self._document.plan
            self._best = self._shown if shown is not self._document.committed else None
        self.interrupt()

    def interrupt(self) -> None:
        """Ends the work at once. Whatever the solver says about it later is ignored."""
        if self.running:
            self._land(self._best)  # first, as whoever hears of it may order more work
        self._number += 1
        if self.host:
            self.host.send(STOP)
        self.cut_short.emit()

    def close(self) -> None:
        self.interrupt()
        if self.host:
            self.host.close()
            self.host = None

    def _hear(self, host: int, message: SolverReply | Crashed) -> None:
        if isinstance(message, Crashed):
            if host == self._hosts:
                was_running = self.running
                self.close()
                self.idle.emit()
                if was_running:
                    words = _("Optimise stopped early ({reason}). The best plan so far is kept.")
                    self.failed.emit(words.format(reason=message.reason))
        elif message.number == self._number:
            self._follow(message)

    def _follow(self, answer: SolverReply) -> None:
        result = answer.result
        if result:
            result = replace(
                result, plan=replace(self.request.plan, placements=result.plan.placements)
            )
        if answer.kind == "better":
            self._best = result
            if not self._preview.isActive():
                self._preview.start()
        elif answer.kind == "result":
            self._land(result)
        elif answer.kind == "point":
            self.point_found.emit(answer.moves, result)
        elif answer.kind == "cure":
            self.cure_found.emit(answer.cure)
        elif answer.kind == "trial":
            self.trial_made.emit(answer.trial)
        elif answer.kind == "half-life":
            self.half_life_found.emit(answer.half_life)
        elif answer.kind == "need":
            self.bays_found.emit(answer.need)
        elif answer.kind == "filled":
            self.bays_filled.emit(answer.bays, answer.placements)
        else:
            self.idle.emit()

    def _show_best(self) -> None:
        if self.running and self._best:
            self._shown = self._best
            self._document.preview(self._best.plan)
            self.improved.emit(self._best)

    def _land(self, result: Result | None) -> None:
        self.running, self._best = False, None
        self._patience.stop()
        self._preview.stop()
        if result:
            name = _("Optimise") if self.request.keeps_all else _("Rebuild")
            self._document.before_optimise = self._document.committed
            self._document.push(_("Re-slot") if self.request.is_reslotting else name, result.plan)
        self.finished.emit(result)
