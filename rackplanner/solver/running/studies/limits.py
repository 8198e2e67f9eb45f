"""What holds a plan back: each of the user's limits is lifted in turn, and the rack is rebuilt."""

from collections.abc import Callable, Iterator
from functools import reduce

from rackplanner.language import _
from rackplanner.model.editing.lifting import BUILDING, LIMITS
from rackplanner.model.errors import PlanError
from rackplanner.model.layout import layout_of
from rackplanner.model.plan import Plan, spot_of, title_of
from rackplanner.model.wording import listed, shelf_named
from rackplanner.model.work.labour import hours_of
from rackplanner.rules.faces.evening_out import SECOND_FACE, second_faces
from rackplanner.rules.validator import check
from rackplanner.solver.request import Request, Trial
from rackplanner.solver.running.driver import solve

_SECONDS = 0.7  # for each trial, and one more for every thousand products
_NOISE = 0.01  # a smaller share may come from searching for longer


def _cost(plan: Plan) -> float:
    return hours_of(layout_of(plan)).total if plan.objective == "labour" else -float(plan.value)


def _placed(plan: Plan) -> int:
    return len(layout_of(plan).by_sku)


def _share_gained(before: Plan, after: Plan, place_all: bool) -> float:
    """The share of the hours or the value that is gained.

    With `place_all` it is of the products, if that is more.
    """
    gain = _cost(before) - _cost(after)
    share = gain / (abs(_cost(before)) or abs(gain) or 1)
    if not place_all:
        return share
    more_placed = (_placed(after) - _placed(before)) / (len(before.products) or 1)
    # Hours that are saved by leaving products out are not what was asked for.
    return more_placed if more_placed < -_NOISE else max(share, more_placed)


def _second_faces(plan: Plan) -> Iterator[Trial]:
    """A trial for each second face that would even out the zones' work.

    Nothing is rebuilt for these, so each gain is over the plan as it is.
    """
    words = _("{product} is picked only in the busiest zone. Zone {zone} has room, at {shelf}.")
    for face in second_faces(plan) if plan.objective == "labour" else ():
        limit = words.format(
            product=title_of(layout_of(plan).products[face.at.sku]),
            zone=face.zone,
            shelf=shelf_named(*spot_of(face.at)),
        )
        share = face.saves / _cost(plan)
        yield Trial(SECOND_FACE, limit, _("Add a second pick face"), face.saves, share, face.plan)


def trials(request: Request, stop: Callable[[], bool]) -> Iterator[Trial]:
    """What lifting each of the user's limits would gain.

    Each gain is over the plan rebuilt under today's limits, so it is that limit's alone.
    With `place_all`, a limit that keeps products out counts even if placing them costs hours.
    """
    seconds = _SECONDS + len(request.plan.products) / 1000

    def rebuilt(plan: Plan) -> Plan | None:
        if stop():
            return None
        asked = Request(
            plan=plan,
            mode="rebuild",
            time_limit=seconds,
            start=plan.placements,
            place_all=request.place_all,
            no_narrower_bins=request.no_narrower_bins,
        )
        found = solve(asked, stop=stop, explain=False).plan
        return found if check(found).valid and not stop() else None

    def gains(before: Plan, after: Plan) -> bool:
        return _share_gained(before, after, request.place_all) > _NOISE

    def trial(name: str, limit: str, cure: str, before: Plan, after: Plan) -> Trial:
        share = _share_gained(before, after, request.place_all)
        return Trial(name, limit, cure, _cost(before) - _cost(after), share, after)

    yield from _second_faces(request.plan)
    if (base := rebuilt(request.plan)) is None:
        return
    if check(request.plan).valid and gains(request.plan, base):
        limit = _("Products stay where they stand.")
        yield trial("rebuild", limit, _("Rebuild"), request.plan, base)
    best, lifts = base, []
    for name, rule in LIMITS.items():
        if name == "required" and request.place_all:  # optional ones would get a place too
            continue
        try:
            limit, lifted = rule.words(base), rule.lifted(base)
        except PlanError:  # the rack is as large as it may be
            continue
        if lifted == base or (found := rebuilt(lifted)) is None:
            continue
        if name not in BUILDING:
            if _share_gained(best, found, request.place_all) > 0:
                best = found
            lifts.append(rule)
        if gains(base, found):
            yield trial(name, limit, _(rule.cure), base, found)
    # Limits hide each other: more facings are no use while every product must have a place.
    free = reduce(lambda plan, rule: rule.lifted(plan), lifts, best)
    if len(lifts) > 1 and (found := rebuilt(free)) and gains(best, found):
        names = listed(_(rule.noun) for rule in lifts)
        limit = _("All these limits together: {limits}.").format(limits=names)
        yield trial("all", limit, _("Lift them all"), base, found)
