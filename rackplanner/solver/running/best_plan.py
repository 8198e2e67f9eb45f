"""The best plan so far. Nothing is accepted without passing the validator."""

import math
import threading
import time
from collections.abc import Iterable
from decimal import Decimal
from typing import NamedTuple

from rackplanner.model.layout import layout_of
from rackplanner.model.plan import ZERO, Placement, Plan
from rackplanner.model.work.changes import slides_between
from rackplanner.rules.bands import category_breach
from rackplanner.rules.validator import check
from rackplanner.solver.methods.bounds import OnePrice
from rackplanner.solver.methods.short_jobs import cut_to_size, is_cut_to_size
from rackplanner.solver.problem.answer import PlanMaker
from rackplanner.solver.problem.arrangements import Arrangement, changed_between
from rackplanner.solver.problem.arrays import SLIDES_A_CHANGE, Problem
from rackplanner.solver.problem.objective import worth_of
from rackplanner.solver.problem.routing import true_cost
from rackplanner.solver.problem.rules.faces import Faces
from rackplanner.solver.problem.translation import arrangement_of
from rackplanner.solver.request import PROOF_GAP, Request, Status

BENDABLE = ("shelf-count", "category-share", "category-tolerance")


class PlanRank(NamedTuple):
    """A plan's rank, lower being better: the closest plan's order, then the least disturbance."""

    invalid: bool
    errors: int
    left_out: Decimal
    breach: Decimal
    priority_lost: float
    extra_slides: int
    cost: float
    to_do: int
    moves: int
    changes: int
    slides: int


class BestPlan:
    """The best plan and bound so far. The driver writes; the methods' threads only read."""

    def __init__(self, request: Request, problem: Problem, deadline: float) -> None:
        self.request, self.problem, self.deadline = request, problem, deadline
        self.over = threading.Event()
        self.bound = -math.inf  # no valid plan costs less
        self.infeasible = False
        self.has_fewest_left_out = request.only_places  # proved; it is then the cost itself
        self.cores = 1
        self.plan = request.plan
        self.faces = Faces(request)
        self.arrangement = self.arranged(request.plan.placements)
        self._standing = problem.home if request.is_reslotting else self.arrangement
        self._answers = PlanMaker(request, problem)
        self._cuts_jobs = is_cut_to_size(request, problem)
        self.rank = self._rank(self.plan, self.arrangement)

    def arranged(self, placements: Iterable[Placement]) -> Arrangement:
        return self.faces.shared_out(arrangement_of(self.request.plan, placements))

    def is_late(self) -> bool:
        return self.over.is_set() or time.monotonic() >= self.deadline

    @property
    def has_errors(self) -> bool:
        return bool(self.rank.errors)

    @property
    def valid(self) -> bool:
        return not self.rank.invalid

    @property
    def change_hours(self) -> float:
        costs = self.problem.costs
        return costs.change * self.rank.changes * costs.scale if costs.change else 0.0

    @property
    def true_bound(self) -> float | None:
        """The bound, as a value or in hours."""
        if self.status == "infeasible" or math.isinf(self.bound):
            return None
        scale, is_optimal = self.problem.costs.scale, self.status == "optimal"
        if scale < 0:
            return float(self.plan.value) if is_optimal else round(self.bound * scale + 4e-5, 4)
        bound = self.rank.cost if is_optimal else max(0.0, self.bound)
        return math.floor(bound * scale * 1e9) / 1e9

    @property
    def _hair(self) -> float:
        return PROOF_GAP * abs(self.rank.cost) + 1e-9

    @property
    def status(self) -> Status:
        if not self.valid:
            return "infeasible" if self.infeasible else "unknown"
        may_place_more = self.rank.priority_lost and not self.has_fewest_left_out
        is_proved = self.rank.cost - self.bound <= self._hair and not may_place_more
        return "optimal" if is_proved else "feasible"

    def offer(self, arrangement: Arrangement) -> bool:
        """Whether the arrangement is the new best."""
        arrangement = self.problem.in_whole_products(arrangement)
        if self._is_plainly_worse(arrangement):
            return False
        if not self.problem.respects_locks_and_limits(arrangement):
            return False
        bins = None
        if self._cuts_jobs:
            arrangement, bins = cut_to_size(self.request, self.problem, arrangement)
            if self._is_plainly_worse(arrangement):
                return False
        plan = self._answers.plan_with(arrangement, bins)
        rank = self._rank(plan, arrangement)
        if rank >= self.rank:
            return False
        self.plan, self.arrangement, self.rank = plan, arrangement, rank
        # A bound that a valid plan beats is a solver's numerical slip, and proves nothing.
        if self.valid and self.bound > rank.cost + self._hair:
            self.bound = OnePrice(self.problem).bound()
        return True

    def offer_bound(self, bound: float) -> None:
        if not self.valid or bound <= self.rank.cost + self._hair:
            self.bound = max(self.bound, bound)

    def _is_plainly_worse(self, arrangement: Arrangement) -> bool:
        """Whether the figures alone show that, which spares making a plan and checking it."""
        if not self.valid:
            return False
        if (lost := self.problem.priority_lost(arrangement)) != self.rank.priority_lost:
            return lost > self.rank.priority_lost
        return self._cost(arrangement) > self.rank.cost and not self.rank.extra_slides

    def _cost(self, arrangement: Arrangement) -> float:
        """The cost, rounded so that equal plans are not told apart by the order of a sum."""
        return round(true_cost(self.problem, arrangement), 6)

    def _rank(self, plan: Plan, arrangement: Arrangement) -> PlanRank:
        report = check(plan)
        bent = sum(v.rule in BENDABLE and v.severity == "todo" for v in report.violations)
        laid, before = layout_of(plan), self.request.origin
        changes = len(
            changed_between(*map(self.problem.as_products, (self._standing, arrangement)))
        )
        slides = len(slides_between(before, plan)) if self.request.is_reslotting else 0
        is_limited = self.problem.limits_slides and self.request.method == "auto"
        left_out = () if report.valid else laid.left_out
        # One violation of `apart` covers any number of products, so each is counted too.
        too_near = 0 if report.valid else int(self.problem.too_near(arrangement).sum())
        # The validator cannot know of a face that lost its bin to a lock.
        lacks_a_face = bool(self.problem.lacks_a_face(arrangement).any())
        return PlanRank(
            invalid=not report.valid or lacks_a_face,
            errors=len(report.violations) - bent + too_near + lacks_a_face,
            left_out=sum((worth_of(plan, product) for product in left_out), ZERO),
            breach=ZERO if report.valid else category_breach(laid),
            priority_lost=self.problem.priority_lost(arrangement),
            extra_slides=max(0, slides - SLIDES_A_CHANGE * changes) if is_limited else 0,
            cost=self._cost(arrangement),
            to_do=bent,
            moves=self.problem.moves_of(arrangement),
            changes=changes,
            slides=slides,
        )
