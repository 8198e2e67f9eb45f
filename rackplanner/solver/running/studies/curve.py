"""What can be had for each number of moves, or of changes."""

from collections.abc import Callable, Iterator
from dataclasses import replace

from rackplanner.model.editing.standing import as_it_stands
from rackplanner.model.work.changes import changed_products, count_moves
from rackplanner.rules.validator import check
from rackplanner.solver.request import Request, Result, range_of_moves
from rackplanner.solver.running.driver import solve

_LIMITS = (0, 1, 2, 3, 5, 8, 13, 20, 35, 60, 100, 200, 500)
_MOST_POINTS = 9
_BEYOND = 10  # changes that the curve goes on for, at least, past those that pay


def _limits(most: int) -> list[int]:
    limits = [limit for limit in _LIMITS if limit < most]
    while len(limits) >= _MOST_POINTS:
        del limits[4::2]
    return [*limits, most]


def moves_curve(request: Request, stop: Callable[[], bool]) -> Iterator[tuple[int, Result]]:
    """Valid plans, each worth more than the one before, with the moves that it really takes."""
    best, now = None, as_it_stands(request.plan)
    least, most = range_of_moves(request)
    for limit in (least + more for more in _limits(most - least)):
        if stop():
            return
        start = None if best is None else best.placements
        result = solve(replace(request, max_moves=limit, start=start), stop=stop, explain=False)
        if check(result.plan).valid and (best is None or result.value > best.value):
            best = result.plan
            yield count_moves(now, result.plan), result


def changes_curve(request: Request, stop: Callable[[], bool]) -> Iterator[tuple[int, Result]]:
    """First the changes that pay, and then the most that fewer and more changes can save."""
    paying = solve(request, stop=stop, explain=False)
    count = len(changed_products(request.origin, paying.plan))
    yield count, paying
    quick = replace(request, payback=None, mode="rebuild", time_limit=request.time_limit / 4)
    more = max(_BEYOND, count)
    start = None
    least = len(changed_products(request.origin, request.prepared().plan))  # pending locks
    fewer = sorted(n for n in {count // 8, count // 3, 2 * count // 3} if n >= max(1, least))
    for limit in *fewer, count + more // 3, count + more:
        if stop():
            return
        start = paying.plan.placements if limit == count + more // 3 else start
        result = solve(replace(quick, max_changes=limit, start=start), stop=stop, explain=False)
        if check(result.plan).valid:
            start = result.plan.placements
            yield len(changed_products(request.origin, result.plan)), result
