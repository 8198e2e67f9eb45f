"""The value to be had for each number of moves."""

from collections.abc import Callable, Iterator
from dataclasses import replace

from rackplanner.model.work.changes import count_moves
from rackplanner.rules.validator import check
from rackplanner.solver.request import Request, Result
from rackplanner.solver.running.driver import solve

_LIMITS = (0, 1, 2, 3, 5, 8, 13, 20, 35, 60, 100, 200, 500)
_MOST_POINTS = 9


def moves_curve(request: Request, stop: Callable[[], bool]) -> Iterator[tuple[int, Result]]:
    """Valid plans, each worth more than the one before, with the moves that it really takes."""
    placed = len({at.sku for at in request.plan.placements})
    limits = [limit for limit in _LIMITS if limit < placed]
    while len(limits) >= _MOST_POINTS:
        del limits[4::2]
    best = None
    for limit in [*limits, placed]:
        if stop():
            return
        start = None if best is None else best.placements
        result = solve(replace(request, max_moves=limit, start=start), stop=stop, explain=False)
        if check(result.plan).valid and (best is None or result.value > best.value):
            best = result.plan
            yield count_moves(request.plan, result.plan), result
