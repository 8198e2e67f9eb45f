"""Finds demands that cannot hold together, and drops every one that is not to blame."""

import time
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import cast

import numpy as np

from rackplanner.model.layout import layout_of
from rackplanner.model.places.stretches import is_anchor
from rackplanner.model.plan import Apart, Key, Plan, Spot
from rackplanner.rules.violation import Violation
from rackplanner.solver.methods.milp.constraints import model_of
from rackplanner.solver.methods.milp.engine import Engine
from rackplanner.solver.problem.grid import fits_in_memory
from rackplanner.solver.problem.rules.demands import LIMITS, Demand, demands_of
from rackplanner.solver.problem.translation import problem_of
from rackplanner.solver.request import Mode, Request, Steering


def can_hold(request: Request, demands: Sequence[Demand], seconds: float) -> bool | None:
    """Whether the demands can hold together; None if there was no time to find out."""
    if seconds <= 0:
        return None
    problem = problem_of(_without_objective(request), set(demands))
    involved = (problem.min_shelves > 0) | (problem.cluster >= 0) | problem.banded[problem.category]
    involved[problem.kept[:, 0]] = involved[problem.home[:, 0]] = True
    problem = problem.narrowed_to(np.flatnonzero(involved | (problem.face_of >= 0)))
    if not fits_in_memory(problem):
        return None
    outcome = Engine(model_of(problem)).run(seconds)
    return True if outcome.facings is not None else False if outcome.finished else None


def _without_objective(request: Request) -> Request:
    """Drops the objective, on which no conflict depends. A payback time still lets all move."""
    plan, mode = request.plan, "fill" if request.keeps_all else "rebuild"
    plan = plan if plan.objective == "value" else replace(plan, objective="value")
    request = replace(request, place_all=False, keep_placed=False, only_places=False)
    return replace(request, plan=plan, mode=cast(Mode, mode), payback=None, steering=Steering())


def suspects(request: Request, violations: Sequence[Violation]) -> Iterator[list[Demand]]:
    """For each violation, the demands around it. A small model settles those quickly."""
    plan, demands, seen = request.plan, demands_of(request), []
    for violation in violations:
        skus = set(violation.skus)
        if violation.category is not None:
            skus = {p.sku for p in plan.products if p.category == violation.category}
        # An anchor may leave too little room beside its neighbours.
        for spot in layout_of(plan).shelves.keys() & violation.spots:
            if any(map(is_anchor, lineup := layout_of(plan).lineup(spot))):
                skus |= {stock.key.sku for stock in lineup}
        clusters = {p.cluster for p in plan.products if p.sku in skus} - {None}
        skus |= {p.sku for p in plan.products if p.cluster in clusters}
        if skus not in seen:
            seen.append(skus)
            groups = {group for p in plan.products if p.sku in skus for group in p.groups}
            yield [d for d in demands if _is_near(d, skus, clusters, groups, violation.category)]


def _is_near(
    demand: Demand,
    skus: set[str],
    clusters: set[str | None],
    groups: set[str],
    category: str | None,
) -> bool:
    kind, subject = demand
    if isinstance(subject, int | Spot):
        return kind not in LIMITS
    if isinstance(subject, Apart):
        return subject.first in groups and subject.second in groups
    if kind.startswith("category-"):
        return subject == category
    if kind == "cluster":
        return subject in clusters
    return (subject.sku if isinstance(subject, Key) else subject) in skus


def narrow(
    request: Request,
    demands: Sequence[Demand],
    deadline: float,
    report: Callable[[list[Demand]], None],
) -> tuple[list[Demand], bool]:
    """Finds which of `demands`, known not to hold together, are to blame.

    Returns those, and whether all were tested.
    """
    blamed, finished = list(demands), True
    request = _without_objective(request)
    request = replace(request, plan=_only_involved(request.plan, blamed))
    waiting = _halves(blamed)
    while waiting:
        spare = set(chunk := waiting.pop())
        rest = [demand for demand in blamed if demand not in spare]
        left = deadline - time.monotonic()
        if left <= 0:
            return blamed, False
        holds = can_hold(request, rest, left / 3)
        if holds is False:
            blamed = rest
            request = replace(request, plan=_only_involved(request.plan, blamed))
            report(blamed)
        elif len(chunk) > 1:
            waiting += _halves(chunk)
        elif holds is None:
            finished = False
    return blamed, finished


def _halves(demands: list[Demand]) -> list[list[Demand]]:
    middle = len(demands) // 2
    return [half for half in (demands[:middle], demands[middle:]) if half]


def _only_involved(plan: Plan, demands: Sequence[Demand]) -> Plan:
    named = {s.sku if isinstance(s, Key) else s for kind, s in demands if kind != "category-bays"}
    if any(demand.kind in LIMITS for demand in demands):
        named |= {at.sku for at in plan.placements + (plan.standing or ())}
    products = tuple(
        p for p in plan.products if not named.isdisjoint((p.sku, p.category, p.cluster))
    )
    skus = {product.sku for product in products}
    placements = tuple(at for at in plan.placements if at.sku in skus)
    standing = plan.standing and tuple(at for at in plan.standing if at.sku in skus)
    return replace(plan, products=products, placements=placements, standing=standing)
