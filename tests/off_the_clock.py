"""Keeps time limits out of the tests: a solve ends by a proof, a count of steps, or a stop.

This module is also the window's solver process in the tests.
"""

from dataclasses import replace
from time import monotonic

from rackplanner.solver.running import driver, window_process

PATIENCE = 120  # seconds; it only guards against a hang
ALREADY_OVER = 1e-9  # a time limit that has passed on any machine, and so is left alone
_STEPS = {"auto": 20_000, "milp": 5, "h1": 2, "h2": 2}


class RanOutOfTimeError(BaseException):
    """Not an Exception, which the program would catch and tell of calmly."""


def lengthen_time_limits(set_attribute):
    """Gives each solve ample time, even one that the product starts, and fails one that uses it."""

    class Patient(driver._Run):
        def __init__(self, request, *more, **named):
            if request.time_limit > ALREADY_OVER:
                request = replace(request, time_limit=max(request.time_limit, PATIENCE))
            super().__init__(request, *more, **named)

        def carry_out(self):
            started, limit = monotonic(), self.request.time_limit
            super().carry_out()
            # The searches leave a little of the time for the answer.
            if limit > ALREADY_OVER and monotonic() - started > 0.8 * limit:
                raise RanOutOfTimeError("Give this solve `iterations`, or use `counting_steps`.")

    set_attribute(driver, "_Run", Patient)


def count_steps(set_attribute):
    """Gives an iteration limit to each solve that has none."""

    class Counted(driver._Run):
        def __init__(self, request, *more, **named):
            steps = request.iterations or _STEPS[request.method]
            super().__init__(replace(request, iterations=steps), *more, **named)

    set_attribute(driver, "_Run", Counted)


def serve(parent):
    lengthen_time_limits(setattr)
    window_process.serve(parent)
