"""Plans on the earlier part of a history, and replays the later part, which it has not seen."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from rackplanner.language import _
from rackplanner.model.editing.standing import as_it_stands
from rackplanner.model.errors import PlanError
from rackplanner.model.plan import Placement, Plan
from rackplanner.model.work.orders import Orders, with_orders
from rackplanner.model.work.saving import Saving, period_said, saving_of
from rackplanner.solver.request import HalfLife, Request, Result

Solve = Callable[[Request], Result]
HALF_LIVES = (2.0, 4.0, 8.0)
_TELLING_DAYS, _TELLING_TRIPS = 12, 200  # two working weeks
_NOISE = 0.005


@dataclass(frozen=True)
class FairTrial:
    later: Saving
    promised: float  # the share that it saved on the earlier part

    @property
    def sentence(self) -> str:
        later = self.later
        if not later.changed:
            return _("On the earlier orders it found nothing worth changing, so nothing is saved.")
        if not later.is_nothing:
            words = _(
                "On {period} of later orders, this saved {share:.0f}% "
                "(it promised {promised:z.0f}%)."
            )
        elif later.share < -_NOISE:
            words = _(
                "On {period} of later orders, this saved nothing: it took {share:.0f}% more "
                "(it promised {promised:z.0f}%)."
            )
        else:
            words = _(
                "On {period} of later orders, this saved nothing (it promised {promised:z.0f}%)."
            )
        period = period_said(7 * later.after.lines.weeks)
        return words.format(
            period=period, share=100 * abs(later.share), promised=100 * self.promised
        )

    @property
    def warning(self) -> str:
        lines = self.later.after.lines
        if lines.first is None:
            return _("The history has no dates, so its second half is taken as the later part.")
        if lines.days < _TELLING_DAYS or self.later.after.trips < _TELLING_TRIPS:
            return _("The history is too short to tell for sure: that takes four weeks or more.")
        return ""


def _parted(orders: Orders, plan: Plan) -> tuple[Orders, Orders]:
    earlier, later = orders.lines.of_plan(plan).parted()
    if not (len(earlier.product) and len(later.product)):
        raise PlanError(_("The history is too short for a trial: it needs orders early and late."))
    return replace(orders, lines=earlier), replace(orders, lines=later)


def trial_request(request: Request, orders: Orders) -> Request:
    """The user's request, knowing only the earlier orders."""
    plan = with_orders(request.plan, _parted(orders, request.plan)[0])
    return replace(request, plan=replace(plan, objective="labour"))


def trial_of(old: Plan, placements: tuple[Placement, ...], orders: Orders) -> FairTrial:
    """What the placements save over `old`, on the later orders and on the earlier.

    Where `old` is in use, the saving is over what stands.
    """
    old = as_it_stands(old)
    new = replace(old, placements=placements)
    earlier, later = (saving_of(new, old, part) for part in _parted(orders, old))
    return FairTrial(later, earlier.share)


def best_half_life(request: Request, orders: Orders, solve: Solve) -> HalfLife:
    later, hours = _parted(orders, request.plan)[1], {}
    for weeks in None, *HALF_LIVES:
        plan = solve(trial_request(request, replace(orders, half_life=weeks))).plan
        hours[weeks] = saving_of(plan, None, later).after.hours.total
    best = min(hours, key=hours.__getitem__)
    share = 1 - hours[best] / (hours[None] or 1)
    return HalfLife(best, share) if share >= _NOISE else HalfLife(None)
