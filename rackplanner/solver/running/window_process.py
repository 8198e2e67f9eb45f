"""The window's solver process. In a process of its own, no solver can make the window stall."""

import ctypes
import os
import subprocess
import sys
import time
from contextlib import suppress
from dataclasses import replace
from functools import partial

from rackplanner.language import set_language
from rackplanner.model.errors import PlanError
from rackplanner.model.plan import bay_names
from rackplanner.rules.validator import check
from rackplanner.solver.request import Result
from rackplanner.solver.running.compiled_code import load_kernels
from rackplanner.solver.running.driver import checked_cures, solve
from rackplanner.solver.running.processes import Parent
from rackplanner.solver.running.spare_process import warm_up
from rackplanner.solver.running.studies.bays_curve import bays_curve
from rackplanner.solver.running.studies.curve import changes_curve, moves_curve
from rackplanner.solver.running.studies.fair_trial import best_half_life
from rackplanner.solver.running.studies.fewest_bays import fewest_bays
from rackplanner.solver.running.studies.limits import trials
from rackplanner.solver.running.window_messages import Order, SolverReply


def serve(parent: Parent) -> None:
    _yield_to_the_window()
    warm_up()
    if parent.inbox.empty():
        with suppress(ImportError, OSError):  # each answer then has a note of it
            load_kernels()
    while True:
        warm_up()
        order = parent.inbox.get()
        if isinstance(order, Order):
            set_language(order.language)
            _carry_out(order, parent)
            parent.send(SolverReply(order.number, "done"))


def _yield_to_the_window() -> None:
    """Lowers the priority of this process and its children, as the solvers fill every core."""
    if sys.platform == "win32":
        kernel = ctypes.windll.kernel32
        kernel.SetPriorityClass(ctypes.c_void_p(-1), subprocess.BELOW_NORMAL_PRIORITY_CLASS)
    else:
        os.nice(10)


def _carry_out(order: Order, parent: Parent) -> None:
    def stop() -> bool:
        return not parent.inbox.empty()

    def better(result: Result) -> None:
        parent.send(SolverReply(order.number, "better", _light(result)))

    if order.task == "curve":
        curve = moves_curve if order.request.payback is None else changes_curve
        for moves, result in curve(order.request, stop):
            parent.send(SolverReply(order.number, "point", _light(result), moves))
        return
    if order.task == "trials":
        for trial in trials(order.request, stop):
            parent.send(SolverReply(order.number, "trial", trial=trial))
        return
    if order.task == "size":
        need = fewest_bays(order.request, stop)
        parent.send(SolverReply(order.number, "need", need=need))
        for plan in bays_curve(order.request, need, stop):
            bays = len(bay_names(plan))
            parent.send(SolverReply(order.number, "filled", bays=bays, placements=plan.placements))
        return
    quietly = partial(solve, stop=stop, explain=False)
    if order.task == "aside":
        parent.send(SolverReply(order.number, "point", _light(quietly(order.request))))
        return
    if order.orders:
        with suppress(PlanError):  # too few orders: the window is told by "done"
            best = best_half_life(order.request, order.orders, quietly)
            parent.send(SolverReply(order.number, "half-life", half_life=best))
        return
    left = order.request.time_limit - (time.monotonic() - order.asked)
    result = solve(replace(order.request, time_limit=max(0.05, left)), better, stop)
    parent.send(SolverReply(order.number, "result", _light(result)))
    if not check(result.plan).valid:
        for cure in checked_cures(order.request, result, stop):
            parent.send(SolverReply(order.number, "cure", cure=cure))


def _light(result: Result) -> Result:
    return replace(result, plan=replace(result.plan, products=()))
