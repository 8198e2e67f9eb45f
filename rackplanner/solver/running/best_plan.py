"""The best plan so far. Nothing is accepted without passing the validator."""

import math
import threading
import time
from decimal import Decimal
from typing import NamedTuple

import numpy as np

from rackplanner.model.layout import layout_of
from rackplanner.model.plan import ZERO, Plan
from rackplanner.rules.shelves import category_breach
from rackplanner.rules.validator import check
from rackplanner.solver.problem.arrays import Facings, Problem
from rackplanner.solver.problem.translation import facings_of, plan_with
from rackplanner.solver.request import PROOF_GAP, Request, Status

BENDABLE = ("shelf-count", "category-share", "category-tolerance")


class Rank(NamedTuple):
    """Lower is better. This is the closest plan's order, and then the least disturbance."""

    invalid: bool
    errors: int
    left_out: Decimal
    breach: Decimal
    minus_value: Decimal
    to_do: int
    moves: int
    changes: int


class BestPlan:
    """The driver writes; the methods' threads only read."""

    def __init__(self, request: Request, problem: Problem, deadline: float) -> None:
        self.request, self.problem, self.deadline = request, problem, deadline
        self.over = threading.Event()
        self.bound = math.inf
        self.infeasible = False
        self._standing = facings_of(request.plan, request.plan.placements)
        self._locked = (
            facings_of(request.plan, (at for at in request.plan.placements if at.locked)) != 0
        )
        self.plan, self.layout = request.plan, self._standing
        self.rank = self._rank(self.plan, self.layout)

    def is_late(self) -> bool:
        return self.over.is_set() or time.monotonic() >= self.deadline

    @property
    def has_errors(self) -> bool:
        return bool(self.rank.errors)

    @property
    def valid(self) -> bool:
        return not self.rank.invalid

    @property
    def true_bound(self) -> float | None:
        if self.status == "infeasible" or math.isinf(self.bound):
            return None
        value = float(self.plan.value)
        return value if self.status == "optimal" else round(self.bound + 4e-5, 4)

    @property
    def status(self) -> Status:
        if not self.valid:
            return "infeasible" if self.infeasible else "unknown"
        # A bound below a valid plan's value is a solver's numerical slip, and proves nothing.
        value = float(self.plan.value)
        return "optimal" if abs(self.bound - value) <= PROOF_GAP * value + 1e-9 else "feasible"

    def offer(self, layout: Facings) -> bool:
        """Whether it is the new best."""
        if not self._keeps_its_word(layout):
            return False
        if self.valid and self.problem.value_of(layout) < float(self.plan.value) * (1 - 1e-9):
            return False
        plan = plan_with(self.request.plan, layout)
        rank = self._rank(plan, layout)
        if rank >= self.rank:
            return False
        self.plan, self.layout, self.rank = plan, layout, rank
        if self.valid and self.bound < float(plan.value) * (1 - PROOF_GAP):
            self.bound = self.problem.quick_bound()
        return True

    def offer_bound(self, bound: float) -> None:
        if not self.valid or bound >= float(self.plan.value) * (1 - PROOF_GAP):
            self.bound = min(self.bound, bound)

    def _keeps_its_word(self, layout: Facings) -> bool:
        problem = self.problem
        return bool(
            (layout * np.sign(problem.kept) >= abs(problem.kept)).all()
            and (layout == problem.kept)[self._locked].all()
            and problem.moves_of(layout) <= (problem.max_moves or 0)
        )

    def _rank(self, plan: Plan, layout: Facings) -> Rank:
        report = check(plan)
        bent = sum(v.rule in BENDABLE and v.severity == "todo" for v in report.violations)
        laid = layout_of(plan)
        return Rank(
            invalid=not report.valid,
            errors=len(report.violations) - bent,
            left_out=ZERO if report.valid else sum((p.value for p in laid.left_out), ZERO),
            breach=ZERO if report.valid else category_breach(laid),
            minus_value=-report.value,
            to_do=bent,
            moves=self.problem.moves_of(layout),
            changes=int((layout != self._standing).sum()),
        )
