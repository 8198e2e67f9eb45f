"""Rackplanner's Python interface. What is not exported here may change in any release."""

from collections.abc import Callable
from dataclasses import replace as _replace

from rackplanner.files.disk import PathLike
from rackplanner.files.plan_file import load, save
from rackplanner.language import _
from rackplanner.model import plan as _plan
from rackplanner.model.errors import PlanError
from rackplanner.model.plan import (
    Aisle,
    Apart,
    Bay,
    Category,
    Labour,
    LocationCodes,
    Overstock,
    Placement,
    Plan,
    Product,
    Shelf,
    Tag,
    Zone,
)
from rackplanner.released import released_report as _released_report
from rackplanner.rules import validator as _validator
from rackplanner.rules.violation import Report, Violation
from rackplanner.solver import request as _request
from rackplanner.solver.request import Conflict, Result, Steering

__all__ = [
    "Aisle",
    "Apart",
    "Bay",
    "Category",
    "Conflict",
    "Labour",
    "LocationCodes",
    "Overstock",
    "Placement",
    "Plan",
    "PlanError",
    "Product",
    "Report",
    "Result",
    "Shelf",
    "Steering",
    "Tag",
    "Violation",
    "Zone",
    "check",
    "export",
    "load",
    "optimise",
    "save",
]


def check(plan: Plan) -> Report:
    """The plan's value, its labour and every rule that it breaks, errors first."""
    return _released_report(plan, _validator.check(plan))


def optimise(
    plan: Plan,
    *,
    mode: _request.Mode = "fill",
    method: _request.Method = "auto",
    time_limit: float | None = None,
    seed: int = 0,
    max_moves: int | None = None,
    iterations: int | None = None,
    steering: Steering | None = None,
    progress: Callable[[Result], None] | None = None,
    stop: Callable[[], bool] | None = None,
    objective: _plan.Objective | None = None,
    max_changes: int | None = None,
    payback: float | None = None,
    job_size: int | None = None,
    place_all: bool = False,
    no_narrower_bins: bool = False,
) -> Result:
    """The best plan found within `time_limit` seconds, or the closest plan if none is valid.

    The default limit is 5 seconds, and more for plans of over 1,000 products.
    With `place_all`, optional products get a place too as far as they fit, even if that costs.
    With `no_narrower_bins`, a product with no size moves only to bins as wide as its own.
    `progress` hears of each improvement. When `stop` returns true, the best so far is returned.
    `objective` is the plan's own if not given. `payback` is in weeks, and implies labour.
    With it, `max_moves` or `max_changes`, `job_size` aims at jobs of so many products or fewer.
    """
    from rackplanner.solver.running.driver import solve

    if objective not in (None, *_plan.OBJECTIVES):
        raise PlanError(
            _("The goal must be one of: {goals}.").format(goals=", ".join(_plan.OBJECTIVES))
        )
    if objective == "value" and payback is not None:
        raise PlanError(_("A payback time is for the goal of least work, not for value."))
    if job_size is not None and job_size < 1:
        raise PlanError(_("The size of a job must be 1 or more."))
    if job_size and (max_moves, max_changes, payback) == (None, None, None):
        raise PlanError(
            _("A size of job is for a re-slot: give the most moves or changes, or a payback time.")
        )
    request = _request.Request(
        plan=plan if objective in (None, plan.objective) else _replace(plan, objective=objective),
        max_changes=max_changes,
        payback=payback,
        job_size=job_size or 0,
        mode=mode,
        method=method,
        time_limit=_request.suitable_seconds(plan) if time_limit is None else time_limit,
        place_all=place_all,
        no_narrower_bins=no_narrower_bins,
        seed=seed,
        max_moves=max_moves,
        iterations=iterations,
        steering=steering or Steering(),
    )
    return solve(request, progress, stop)


def export(plan: Plan, path: PathLike, *, since: Plan | None = None, paper: str = "A4") -> None:
    """Writes a .pdf, .svg, .png, .xlsx or .csv. With `since`, it shows what changed from then."""
    from rackplanner.drawing.export import export_plan

    export_plan(plan, path, since, paper)
