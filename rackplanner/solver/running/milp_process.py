"""The MILP's process: proves the best plan, or that there is no valid plan, and then why."""

import math
import queue
import time
from collections.abc import Callable
from itertools import islice

import numpy as np

from rackplanner.rules.obstacles import obstacles
from rackplanner.rules.validator import check
from rackplanner.solver.conflicts.narrowing import can_hold, narrow, suspects
from rackplanner.solver.methods import reports
from rackplanner.solver.methods.milp import goals
from rackplanner.solver.methods.milp.constraints import model_of
from rackplanner.solver.methods.milp.engine import Engine, Listener, MilpOutcome
from rackplanner.solver.methods.milp.formulation import Terms, times
from rackplanner.solver.problem.answer import PlanMaker
from rackplanner.solver.problem.arrangements import Arrangement
from rackplanner.solver.problem.grid import Facings, fits_in_memory, to_facings, to_rows
from rackplanner.solver.problem.rules.demands import Demand, demands_of
from rackplanner.solver.problem.start import start_of
from rackplanner.solver.problem.translation import problem_of
from rackplanner.solver.running.processes import Parent

_PROVABLE_RUNS = 450  # with more choices than this, a first bound is long in coming
_INSTANT_RUNS = 40  # with no more than this, a proof is quicker than waiting for the search
_SEARCH_WAIT = 0.6
_MOST_SUSPECTS = 6


def serve(parent: Parent) -> None:
    job = MilpTask(parent.inbox.get(), parent)
    parent.send(reports.Finished("milp", job.run()))
    while True:  # the driver ends this process
        parent.inbox.get()


class MilpTask:
    def __init__(self, start: reports.Begin, parent: Parent) -> None:
        self.request, self.deadline, self.parent = start.request, start.deadline, parent
        self.problem = problem_of(self.request)
        if start.valid and not self.request.only_places:
            self.problem = self.problem.leaving_out_no_more_than(start.arrangement)
        self.arrangement, self.valid = start.arrangement, start.valid
        self.fresh = False  # whether the running engine has yet to hear of the arrangement
        self.searching: bool | None = None if self.request.method == "auto" else False
        self.bound = math.inf

    @property
    def facings(self) -> Facings:
        return to_facings(self.problem, self.arrangement)

    def is_better(self, placed: Arrangement) -> bool:
        cost_of = self.problem.cost_of
        return not self.valid or cost_of(placed) < cost_of(self.arrangement)

    def time_left(self) -> float:
        return self.deadline - time.monotonic()

    def run(self) -> bool:
        """Whether the MILP finished its proofs."""
        cause = None if self.valid else self.quick_cause()
        if cause is None:
            if not fits_in_memory(self.problem):
                return False
            outcome = self.best_plan()
            if outcome.bound > -math.inf or self.valid:
                return outcome.finished
            cause = demands_of(self.request)
        self.blame(cause)
        if not self.request.only_places:
            self.narrow_down(cause)
        return self.closest()

    def narrow_down(self, cause: list[Demand]) -> None:
        share = 0.5 if self.searching is False else 0.85  # the rest is for the closest plan
        until = time.monotonic() + self.time_left() * share
        self.blame(*narrow(self.request, cause, until, self.blame))

    def blame(self, demands: list[Demand], narrowed: bool = False) -> None:
        self.parent.send(reports.Infeasible(tuple(demands), narrowed))

    def quick_cause(self) -> list[Demand] | None:
        if proofs := obstacles(self.request.plan):
            return next(suspects(self.request, proofs))
        violations = check(
            PlanMaker(self.request, self.problem).plan_with(self.arrangement)
        ).violations
        until = time.monotonic() + self.time_left() / 4
        for demands in islice(suspects(self.request, violations), _MOST_SUSPECTS):
            self.listen()
            if self.valid:
                break
            if can_hold(self.request, demands, (until - time.monotonic()) / 2) is False:
                return demands
        return None

    def listen(self, patience: float = 0) -> None:
        """Takes in the driver's news, waiting up to `patience` for the search's first word."""
        until = time.monotonic() + patience
        while True:
            wait = max(0, until - time.monotonic()) if self.searching is None else 0
            try:
                message = self.parent.inbox.get(timeout=wait)
            except queue.Empty:
                return
            if isinstance(message, reports.SearchReport):
                self.searching = message.running
            elif self.is_better(message.arrangement):
                self.arrangement, self.valid, self.fresh = message.arrangement, message.valid, True

    def suggestion(self) -> Facings | None:
        self.listen()
        fresh, self.fresh = self.fresh, False
        return self.facings if fresh and self.valid else None

    def found(self, facings: Facings) -> None:
        if self.is_better(placed := to_rows(facings)):
            self.parent.send(reports.FoundArrangement("milp", placed))
            if self.problem.allows(placed):
                self.arrangement, self.valid, self.fresh = placed, True, False

    def bounded(self, bound: float) -> None:
        if -math.inf < bound < self.bound:
            self.bound = bound
            # The last digits of a bound are not to be trusted.
            bound += 1e-7 * abs(bound)
            is_whole = self.problem.costs.is_linear
            self.parent.send(reports.Bound(-(math.floor(bound + 1e-3) if is_whole else bound)))

    def prove(self, engine: Engine) -> MilpOutcome:
        self.listen()
        self.fresh = False
        # The search finds plans faster than HiGHS's own heuristics, which then only cost time.
        engine.use_heuristics(not self.valid or self.searching is False)
        listener = Listener(self.found, self.bounded, self.suggestion)
        outcome = engine.run(self.time_left(), self.facings if self.valid else None, listener)
        if outcome.facings is not None and not self.problem.allows(to_rows(outcome.facings)):
            engine.be_strict()  # it overflowed by a hair, within HiGHS's tolerance
            outcome = engine.run(self.time_left(), self.facings if self.valid else None, listener)
        if outcome.facings is not None:
            self.found(outcome.facings)
        self.bounded(outcome.bound)
        return outcome

    def best_plan(self) -> MilpOutcome:
        model, problem = model_of(self.problem), self.problem
        left_alone = goals.left_alone(model) if len(problem.home) else []
        gain = goals.gain(model)
        engine = Engine(model, self.request.seed, self.request.iterations)
        engine.maximise(gain)
        run_count = len(engine.runs[0])
        if self.request.method != "milp" and problem.is_plain_rack and run_count > _PROVABLE_RUNS:
            self.bounded(engine.relaxed_bound(self.time_left() / 2))
        elif run_count > _INSTANT_RUNS:
            self.listen(min(_SEARCH_WAIT, self.time_left() / 2))
        outcome = self.prove(engine)
        if left_alone and outcome.finished and outcome.facings is not None:
            slack = 0.5 if problem.costs.is_linear else 1e-9 * abs(outcome.objective)
            engine.hold(outcome.objective - slack)
            return self.in_turn(engine, [left_alone], np.asarray, self.facings)
        return outcome

    def closest(self) -> bool:
        start = start_of(self.problem)
        if not fits_in_memory(start.problem):
            return False
        model = model_of(start.problem, closest=True)
        order = [
            goals.required_placed(model),
            times(model.breach, -1),
            goals.priority_placed(model),
            goals.gain(model),
            goals.shelf_counts_met(model),
        ]
        if len(self.problem.home):
            order.append(goals.left_alone(model))
        self.listen()
        initial = to_facings(start.problem, start.to_build_on(self.arrangement))
        engine = Engine(model, self.request.seed, self.request.iterations)
        return self.in_turn(engine, order, start.to_plan_order, initial).finished

    def in_turn(
        self,
        engine: Engine,
        order: list[Terms],
        in_order: Callable[[Arrangement], Arrangement],
        start: Facings,
    ) -> MilpOutcome:
        """Maximises each goal in turn, while the earlier ones keep what they reached."""
        order, finished = [goal for goal in order if goal] or [[]], True
        engine.use_heuristics(True)
        for number, goal in enumerate(order):
            engine.maximise(goal)
            seconds = self.time_left() / min(2, len(order) - number)
            outcome = engine.run(seconds, start)
            if outcome.facings is None:
                return MilpOutcome(None, 0, math.inf, False)
            start = outcome.facings
            self.parent.send(reports.FoundArrangement("milp", in_order(to_rows(start))))
            finished &= outcome.finished
            engine.hold(outcome.objective - 1e-4)
        return MilpOutcome(start, 0, math.inf, finished)
