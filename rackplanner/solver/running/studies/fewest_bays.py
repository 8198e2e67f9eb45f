"""The fewest bays in which every product that can fit has a place.

First a roomy rack shows who can have a place at all. Then bays are taken away while those still
fit. More bays never hurt, so a count that is proved too few rules out all below it.
"""

import math
from collections.abc import Callable, Collection
from dataclasses import replace
from decimal import Decimal
from typing import NamedTuple

from rackplanner.language import _
from rackplanner.model.editing.racking.bay_edits import delete_bays, with_bay_count
from rackplanner.model.errors import MAX_BAYS
from rackplanner.model.layout import layout_of
from rackplanner.model.plan import Placement, Plan, Product, bay_names, title_of
from rackplanner.rules.left_out import Reason, never_fitting, reason_left_out
from rackplanner.rules.obstacles import looking_for_obstacles
from rackplanner.rules.validator import check
from rackplanner.solver.problem.objective import worth_of
from rackplanner.solver.problem.rules.demands import kept_placements
from rackplanner.solver.problem.rules.faces import face_counts
from rackplanner.solver.request import BayNeed, Request, Result
from rackplanner.solver.running.driver import solve

_PROBE_SHARE = 0.3  # of the time limit, at most, goes to each count that is tried
_ROOMY = 1.3  # times the bays that length and load alone ask for
_FEW_BAYS = 24  # up to so many, the roomy rack grows even if the last growth did not help
_WORTH_STEPS = 10


class _Attempt(NamedTuple):
    plan: Plan
    is_proved: bool  # that it places the most, or at least that not all can be placed


def placements_in(plan: Plan, placements: tuple[Placement, ...]) -> tuple[Placement, ...]:
    """Those of the placements that are in the plan's bays, whether or not its first is named."""
    names = bay_names(plan)
    if names == [None]:
        first_bay = bay_names(with_bay_count(plan, 2))[0]
        return tuple(replace(at, bay=None) for at in placements if at.bay in (None, first_bay))
    named = (at if at.bay else replace(at, bay=names[0]) for at in placements)
    known = set(names)
    return tuple(at for at in named if at.bay in known)


def without(plan: Plan, skus: Collection[str]) -> Plan:
    """The plan with these products kept in the reserve, so that none is missed."""
    products = (
        replace(p, min_shelves=0, max_shelves=0) if p.sku in skus else p for p in plan.products
    )
    placements = (at for at in plan.placements if at.sku not in skus)
    return replace(plan, products=tuple(products), placements=tuple(placements))


def least_allowed(request: Request) -> int:
    """The fewest bays that the rack may be cut to.

    No bay is dropped that holds what must stay or stands now, or that the request keeps.
    """
    order = layout_of(request.plan).bay_order
    if request.keeps_bays:
        return len(order)
    staying = [*kept_placements(request), *(request.plan.standing or ())]
    return 1 + max((order[at.bay] for at in staying), default=0)


def fewest_bays(request: Request, stop: Callable[[], bool]) -> BayNeed:
    """How many bays are needed. Its placements show that they suffice, and aim at nothing more."""
    return _BayCountSearch(request, stop).need()


def _missing(plan: Plan) -> set[str]:
    """The products that should have a place, and have none or too few shelves."""
    by_sku = layout_of(plan).by_sku
    wanted = (product for product in plan.products if product.max_shelves)
    return {p.sku for p in wanted if len(by_sku.get(p.sku, ())) < max(1, p.min_shelves)}


def _for_probing(plan: Plan) -> Plan:
    """The products made optional, so that too few bays still give a valid plan to improve on.

    A product's value then says who is placed first: required ones, and those of more worth.
    """
    top = max((worth_of(plan, product) for product in plan.products), default=0) or 1
    all_optional = _WORTH_STEPS * sum(not product.min_shelves for product in plan.products)

    def eased(product: Product) -> Product:
        value = 1 + int((_WORTH_STEPS - 1) * worth_of(plan, product) / top)
        if product.min_shelves:
            value += all_optional
        min_shelves = product.min_shelves if product.min_shelves > 1 else 0
        return replace(product, value=Decimal(value), min_shelves=min_shelves)

    return replace(plan, objective="value", products=tuple(map(eased, plan.products)))


def _least_by_obstacles(plan: Plan, least: int, most: int) -> int:
    """The fewest bays that plain checks of length, load and size do not rule out."""
    required = (
        replace(p, min_shelves=1) if p.min_shelves == 0 < p.max_shelves else p
        for p in plan.products
    )
    plan = replace(plan, products=tuple(required), placements=())
    while least < most:
        # Large racks are slow to build, so it doubles until it has to halve.
        count = min(2 * least - 1, (least + most) // 2)
        if any(looking_for_obstacles(with_bay_count(plan, count))):
            least = count + 1
        else:
            most = count
    return least


class _BayCountSearch:
    def __init__(self, request: Request, stop: Callable[[], bool]) -> None:
        self.request, self.stop = replace(request, face_counts=face_counts(request.plan)), stop
        self.present = len(bay_names(request.plan))
        self.kept = {at.sku for at in kept_placements(request)}
        # With one copy: that has all the bins of its length, which the last bay may lack.
        longer = with_bay_count(request.plan, min(MAX_BAYS, self.present + 1))
        self.unfit = never_fitting(layout_of(longer))
        names, old_names = bay_names(longer), set(bay_names(request.plan))
        copy = ([name for name in names if name not in old_names] or names)[-1]
        last_alone = delete_bays(replace(longer, overstock=()), set(names) - {copy})
        self.unfit_for_copies = never_fitting(layout_of(last_alone))
        self.never_fit = {sku: why for sku, why in self.unfit.items() if sku not in self.kept}
        self.plan = without(_for_probing(request.plan), self.never_fit)

    def need(self) -> BayNeed:
        roomy, is_most_proved = self.roomy_rack()
        left_out = _missing(roomy) - self.kept
        self.never_fit |= self.reasons_for(left_out, roomy)
        self.plan = without(self.plan, left_out)
        best = without(roomy, left_out)
        least = least_allowed(self.request)
        count = max(least, self.bays_used(best))
        too_few = _least_by_obstacles(without(self.plan, self.unfit), least, count) - 1
        at_least, faults = too_few + 1, len(check(best).violations)
        trying = at_least  # often enough, which ends the search at once
        while too_few + 1 < count and not self.stop():
            attempt = self.attempt(trying, best.placements, only_whether=True)
            is_missing = _missing(attempt.plan) - self.kept or self.has_lost_a_face(attempt.plan)
            if not is_missing and len(check(attempt.plan).violations) <= faults:
                best, count = attempt.plan, trying
            else:
                too_few = trying
                # With locks that break a rule, every count has "no valid plan".
                if attempt.is_proved and not faults:
                    at_least = trying + 1
            trying = (too_few + count + 1) // 2
        order = [p.sku for p in self.request.plan.products if p.sku in self.never_fit]
        return BayNeed(
            bays=count,
            at_least=at_least,
            never_fit={sku: self.never_fit[sku] for sku in order},
            is_most_proved=is_most_proved,
            placements=placements_in(with_bay_count(self.plan, count), best.placements),
        )

    def has_lost_a_face(self, plan: Plan) -> bool:
        placed, counts = layout_of(plan).by_sku, face_counts(plan)
        asked = self.request.face_counts
        return any(counts.get(sku, 1) < asked[sku] for sku in asked if sku in placed)

    def roomy_rack(self) -> tuple[Plan, bool]:
        """The rack grown until all fit or more bays are no help; and whether that is proved."""
        # Nothing can need more than a new bay for each product.
        ceiling = min(MAX_BAYS, self.present + len(self.plan.products))
        for_copies = replace(without(self.plan, self.unfit_for_copies), bands=False)
        least = _least_by_obstacles(for_copies, 1, ceiling)
        count = min(ceiling, max(self.present, math.ceil(least * _ROOMY)))
        attempt = self.attempt(count, self.plan.placements)
        while (missing := _missing(attempt.plan)) and count < ceiling and not self.stop():
            count = min(ceiling, 2 * count)
            attempt = self.attempt(count, attempt.plan.placements)
            if count > _FEW_BAYS and len(_missing(attempt.plan)) >= len(missing):
                break
        if not _missing(attempt.plan):
            return attempt.plan, True
        is_valid = check(attempt.plan).valid
        required = {product.sku for product in self.plan.products if product.min_shelves}
        if short := required & (_missing(attempt.plan) - self.kept):
            # The closest plan may bend the bands for their sake, so the rest is planned anew.
            plan, self.plan = self.plan, without(self.plan, short)
            found = self.attempt(count, without(attempt.plan, short).placements).plan
            self.plan = plan
            return replace(found, products=plan.products), False
        return attempt.plan, attempt.is_proved and is_valid and count == ceiling

    def bays_used(self, plan: Plan) -> int:
        """How many bays the placements need, where none stands in a copy; else all of them."""
        order = layout_of(with_bay_count(self.plan, self.present)).bay_order
        if all(at.bay in order for at in plan.placements):
            return 1 + max((order[at.bay] for at in plan.placements), default=0)
        return len(bay_names(plan))

    def attempt(
        self, count: int, start: tuple[Placement, ...], only_whether: bool = False
    ) -> _Attempt:
        """Places the most in so many bays. With `only_whether`, it ends once not all can fit."""
        plan, is_ruled_out = with_bay_count(self.plan, count), False

        def watch(result: Result) -> None:
            nonlocal is_ruled_out
            # The bound is on the worth that is left out, and each product has at least 1.
            is_ruled_out = only_whether and (result.bound or 0) > 0.5

        asked = replace(
            self.request,
            plan=plan,
            place_all=True,
            only_places=True,
            start=placements_in(plan, start),
            time_limit=self.request.time_limit * _PROBE_SHARE,
        )
        result = solve(asked, watch, lambda: is_ruled_out or self.stop(), explain=False)
        return _Attempt(result.plan, is_ruled_out or result.status in ("optimal", "infeasible"))

    def reasons_for(self, skus: Collection[str], roomy: Plan) -> dict[str, Reason]:
        """Why products that suit some shelf got no place, however many bays were added."""
        layout = layout_of(replace(without(roomy, skus), products=self.plan.products))
        reasons = {}
        for sku in skus:
            reason, title = reason_left_out(layout, sku), title_of(layout.products[sku])
            if unfit := self.unfit_for_copies.get(sku):
                text = _("{product} does not fit the last bay, and the bays that it fits are full.")
                cure = _("Change the last bay. {cure}").format(cure=unfit.cure)
                reason = unfit._replace(message=text.format(product=title), cure=cure)
            elif layout.plan.banded_categories and layout.products[sku].category:
                text = _("No place was found for {product} that keeps the rules of the bands.")
                cure = _(
                    "Ease its category's share and width difference, or let categories only colour."
                )
                reason = Reason("band", _("band rules"), text.format(product=title), cure)
            elif layout.products[sku].cluster is None:
                text = _("No place was found for {product}, even with more bays.")
                cure = _("Check the locked products, or try again with more time.")
                reason = Reason("no-room", _("no room"), text.format(product=title), cure)
            reasons[sku] = reason
        return reasons
