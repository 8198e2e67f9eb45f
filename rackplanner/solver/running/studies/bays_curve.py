"""The rack filled at several numbers of bays. The fewest are crammed, and more save refills."""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace

from rackplanner.model.editing.racking.bay_edits import with_bay_count
from rackplanner.model.errors import MAX_BAYS
from rackplanner.model.plan import Placement, Plan
from rackplanner.solver.problem.rules.faces import face_counts
from rackplanner.solver.request import BayNeed, Request
from rackplanner.solver.running.driver import solve
from rackplanner.solver.running.studies.fewest_bays import least_allowed, placements_in, without

_BEYOND = (1.15, 1.5, 2.0)  # times the fewest
_POINTS_BELOW = 3
_ANSWER_SHARE, _POINT_SHARE = 0.5, 0.15  # of the time limit


def bays_curve(request: Request, need: BayNeed, stop: Callable[[], bool]) -> Iterator[Plan]:
    """Filled plans: first with the bays that are needed, then with more, then with fewer."""
    plan = without(request.plan, need.never_fit)

    def filled(count: int, start: tuple[Placement, ...], share: float) -> Plan:
        sized = with_bay_count(plan, count)
        asked = replace(
            request,
            plan=sized,
            place_all=True,
            face_counts=face_counts(plan),
            start=placements_in(sized, start),
            time_limit=request.time_limit * share,
        )
        return replace(solve(asked, stop=stop).plan, products=request.plan.products)

    yield (answer := filled(need.bays, need.placements, _ANSWER_SHARE))
    larger = answer
    for count in _counts_beyond(need.bays):
        if not stop():
            yield (larger := filled(count, larger.placements, _POINT_SHARE))
    for count in _counts_below(need.bays, least_allowed(request)):
        if not stop():
            yield filled(count, answer.placements, _POINT_SHARE)


def _counts_beyond(fewest: int) -> list[int]:
    counts = (max(fewest + n, math.ceil(fewest * times)) for n, times in enumerate(_BEYOND, 1))
    return sorted({min(count, MAX_BAYS) for count in counts} - {fewest})


def _counts_below(fewest: int, least: int) -> list[int]:
    counts = {least + (fewest - least) * n // _POINTS_BELOW for n in range(_POINTS_BELOW)}
    return sorted(counts - {fewest})
