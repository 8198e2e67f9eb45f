"""What holds a plan back: each of the user's limits is lifted in turn, and the rack is rebuilt."""

from collections.abc import Callable, Iterator
from functools import reduce

from rackplanner.model.editing.lifting import BUILDING, LIMITS
from rackplanner.model.errors import PlanError
from rackplanner.model.layout import layout_of
from rackplanner.model.plan import Plan
from rackplanner.model.wording import listed
from rackplanner.model.work.labour import hours_of
from rackplanner.rules.validator import check
from rackplanner.solver.request import Request, Trial
from rackplanner.solver.running.driver import solve

_SECONDS = 0.7  # for each trial, and one more for every thousand products
_NOISE = 0.01  # a smaller share may come from searching for longer


def _cost(plan: Plan) -> float:
    return hours_of(layout_of(plan)).total if plan.objective == "labour" else -float(plan.value)


def trials(request: Request, stop: Callable[[], bool]) -> Iterator[Trial]:
    """Each gain is over the plan rebuilt under today's limits, so it is that limit's alone."""
    seconds = _SECONDS + len(request.plan.products) / 1000

    def rebuilt(plan: Plan) -> Plan | None:
        if stop():
            return None
        asked = Request(plan=plan, mode="rebuild", time_limit=seconds, start=plan.placements)
        found = solve(asked, stop=stop, explain=False).plan
        return found if check(found).valid and not stop() else None

    def gains(before: Plan, after: Plan) -> bool:
        return _cost(before) - _cost(after) > _NOISE * abs(_cost(before))

    def trial(name: str, limit: str, cure: str, before: Plan, after: Plan) -> Trial:
        gain = _cost(before) - _cost(after)
        return Trial(name, limit, cure, gain, gain / (abs(_cost(before)) or gain), after)

    if (base := rebuilt(request.plan)) is None:
        return
    if check(request.plan).valid and gains(request.plan, base):
        limit = "Products stay where they stand."
        yield trial("rebuild", limit, "Rebuild", request.plan, base)
    best, lifts = base, []
    for name, rule in LIMITS.items():
        try:
            limit, lifted = rule.words(base), rule.lifted(base)
        except PlanError:  # the rack is as large as it may be
            continue
        if lifted == base or (found := rebuilt(lifted)) is None:
            continue
        if name not in BUILDING:
            best = min(best, found, key=_cost)
            lifts.append(rule)
        if gains(base, found):
            yield trial(name, limit, rule.cure, base, found)
    # Limits hide each other: more facings are no use while every product must have a place.
    free = reduce(lambda plan, rule: rule.lifted(plan), lifts, best)
    if len(lifts) > 1 and (found := rebuilt(free)) and gains(best, found):
        limit = f"All these limits together: {listed(rule.noun for rule in lifts)}."
        yield trial("all", limit, "Lift them all", base, found)
