"""The one definition of what is optimised: a cost for each product's option. Less is better.

An option is a run of shelves, an orientation and facings. It costs

    facing × facings + picks × the mean of its shelves' seconds + refill ÷ boxes

or `absent` if the product stays out, and `change` more if that is not how it stands now.

On a floor, `seconds` has the least walk that any route allows, so a bound on this cost is still
true. `routing.py` adds the rest, and with zones the handovers and the waiting.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import cached_property
from typing import Any, TypeVar

import numpy as np

from rackplanner.model.layout import layout_of
from rackplanner.model.plan import Plan, Product, weekly
from rackplanner.model.work.direct import direct_seconds
from rackplanner.model.work.routes import Routes
from rackplanner.solver.problem.arrangements import (
    Arrangement,
    Floats,
    Ints,
    common_step,
    in_ten_thousandths,
)
from rackplanner.solver.request import Request

_PER_PRODUCT = ("worth", "absent", "facing", "picks", "refill")
_Amount = TypeVar("_Amount", float, Floats)


def refill_cost(refill: _Amount, boxes: _Amount) -> _Amount:
    """The cost of refilling a product that has so many boxes on the shelf.

    `refill` is the cost with a single box on the shelf. Twice the stock halves it.
    """
    return refill / boxes


def option_cost(
    each: _Amount, facings: _Amount, picking: _Amount, refill: _Amount, boxes: _Amount
) -> _Amount:
    """An option's cost, where `each` is that of a facing. It serves arrays and compiled code."""
    return each * facings + picking + refill_cost(refill, boxes)


@dataclass(frozen=True, eq=False)
class ZonePickers:
    """The zones' pickers. `work` is a zone's seconds a week, along the last axis."""

    pickers: Floats  # by zone
    handover: float

    def paid_seconds(self, work: Floats) -> Any:
        """The work and the waiting: everybody stays as long as the busiest."""
        return (work / self.pickers).max(axis=-1) * self.pickers.sum()


@dataclass(frozen=True, eq=False)
class ZoneTerms:
    """For one round: each zone's work, as if the bays' prices held whatever is moved."""

    crew: ZonePickers
    zone: Ints  # by shelf
    seconds: Floats  # by shelf: the work of one more pick
    fixed_work: Floats  # by zone: the rest of its work
    weights: Floats  # by zone: what a second of its work counts for in `Costs.seconds`
    usual_load: float


@dataclass(frozen=True, kw_only=True, eq=False)
class Costs:
    scale: float  # cost × scale is the objective as users know it; negative where more is better
    change: float
    seconds: Floats  # by shelf
    reach: Floats  # the part of them that is not walking: reaching, and the time of the pick itself
    worth: Ints  # what the closest plan loses by leaving the product out
    absent: Floats
    facing: Floats
    picks: Floats
    refill: Floats
    routes: Routes | None = None
    all_picks: float = 0.0
    crew: ZonePickers | None = None  # with zones
    zone_terms: ZoneTerms | None = None  # in place of `routes` and `crew`, in a round's problem

    @cached_property
    def is_linear(self) -> bool:
        """Whether the cost is -worth × facings, a whole number, as the rack's methods need."""
        return self.scale < 0 and not self.change

    def narrowed_to(self, chosen: Ints) -> "Costs":
        return replace(self, **{name: getattr(self, name)[chosen] for name in _PER_PRODUCT})

    def of_products(self, placed: Arrangement, boxes: Ints) -> Floats:
        """Each product's cost without `change`. `boxes` are in one facing of each placement."""

        def total(numbers: Any) -> Any:
            return np.bincount(placed[:, 0], numbers, len(self.absent))

        facings, shelves = abs(placed[:, 2]), total(None)
        picking = self.picks * total(self.seconds[placed[:, 1]]) / np.maximum(1, shelves)
        held = np.maximum(1, total(facings * boxes.astype(float)))
        cost = option_cost(self.facing, total(facings), picking, self.refill, held)
        return np.where(shelves > 0, cost, self.absent)


def worth_of(plan: Plan, product: Product) -> Decimal:
    """What the closest plan loses by leaving the product out."""
    return weekly(product)[0] if plan.objective == "labour" else product.value


def parts_of_boxes(products: Sequence[Product]) -> tuple[Ints, Ints]:
    """The parts that each box is cut into, so that a bin holds whole ones; and those in a bin."""
    holds = in_ten_thousandths(product.bin_holds for product in products)
    pack = in_ten_thousandths(product.pack for product in products)
    common = np.gcd(holds, pack)
    return pack // common, holds // common


def _boxes_refilled(product: Product) -> float:
    is_known = product.width is not None or product.bin_holds is not None
    return float(weekly(product)[1] / product.pack) if is_known else 0.0


def priorities_of(request: Request) -> Floats:
    """What leaving out each optional product loses, where the request wants it placed; else 0.

    Worth comes first. Between equal sums of worth, the fewer products lose less.
    """
    plan = request.plan
    if not (request.place_all or request.keep_placed):
        return np.zeros(len(plan.products))
    asked = layout_of(plan).products if request.place_all else layout_of(request.origin).by_sku
    is_wanted = np.array(
        [p.sku in asked and p.min_shelves == 0 < p.max_shelves for p in plan.products], bool
    )
    worth = in_ten_thousandths(worth_of(plan, product) for product in plan.products) * is_wanted
    priorities: Floats = (worth / common_step(worth) * (is_wanted.sum() + 1) + 1) * is_wanted
    return priorities


def costs_of(request: Request) -> Costs:
    costs = _labour(request) if request.objective == "labour" else _value(request.plan)
    return _placing(costs, priorities_of(request)) if request.only_places else costs


def _placing(costs: Costs, priorities: Floats) -> Costs:
    """Any place is as good as another, and only being left out costs anything."""
    return Costs(
        scale=1.0,
        change=0.0,
        seconds=np.zeros_like(costs.seconds),
        reach=np.zeros_like(costs.reach),
        worth=costs.worth,
        absent=priorities,
        facing=np.zeros_like(priorities),
        picks=priorities,  # they take no seconds, but tell the greedy plan who goes first
        refill=np.zeros_like(priorities),
    )


def _value(plan: Plan) -> Costs:
    values = in_ten_thousandths(product.value for product in plan.products)
    step, nothing = common_step(values), np.zeros(len(values))
    return Costs(
        scale=-step / 10_000,
        change=0.0,
        seconds=np.zeros(len(plan.shelves)),
        reach=np.zeros(len(plan.shelves)),
        worth=values // step,
        absent=nothing,
        facing=-(values // step).astype(float),
        picks=nothing,
        refill=nothing,
    )


def _labour(request: Request) -> Costs:
    """The costs of labour, in seconds a week."""
    plan, timings = request.plan, request.plan.labour
    whole_picks = in_ten_thousandths(weekly(product)[0] for product in plan.products)
    boxes = np.array([_boxes_refilled(p) for p in plan.products]) * parts_of_boxes(plan.products)[0]
    rack = layout_of(plan).rack
    walk, reach = np.array(list(direct_seconds(layout_of(plan)).values())).T
    reach = reach + float(timings.pick)
    pickers = np.array([zone.pickers for zone in rack.zones], float)
    return Costs(
        scale=1 / 3600,
        change=float(timings.change) / request.payback if request.payback else 0.0,
        seconds=walk + reach,
        worth=whole_picks // common_step(whole_picks),
        absent=whole_picks / 10_000 * float(timings.reserve),
        facing=np.zeros(len(boxes)),
        picks=whole_picks / 10_000,
        refill=boxes * float(timings.refill),
        routes=rack.once(Routes) if rack.has_routes else None,
        reach=reach,
        all_picks=float(whole_picks.sum()) / 10_000,
        crew=ZonePickers(pickers, float(timings.handover)) if rack.zones else None,
    )
