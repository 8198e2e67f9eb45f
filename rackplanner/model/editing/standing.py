"""A plan in use is two plans that share their racking: what stands now, and what is wanted."""

from collections.abc import Callable, Collection
from dataclasses import replace
from functools import wraps
from typing import Concatenate, ParamSpec

from rackplanner.model.editing.edits import band_slot, with_placements
from rackplanner.model.layout import Layout, layout_of
from rackplanner.model.places.settling import settled
from rackplanner.model.plan import ZERO, Placement, Plan, Spot, spot_of, with_only

_Given = ParamSpec("_Given")


def as_it_stands(plan: Plan) -> Plan:
    """The plan with what is on the shelves now. One that is not in use stands as it is."""
    return plan if plan.standing is None else layout_of(plan).once(_standing_layout).plan


def _standing_layout(layout: Layout) -> Layout:
    return layout_of(with_only(layout.plan, layout.plan.standing or ()))


def standing_as_wanted(plan: Plan) -> Plan:
    """The plan, settled and in use, with nothing pending."""
    plan = settled(plan)
    return replace(plan, standing=plan.placements, jobs_done=0, hours_gained=ZERO)


def out_of_use(plan: Plan) -> Plan:
    """What is wanted, with no memory of what stands."""
    return replace(plan, standing=None, jobs_done=0, hours_gained=ZERO)


def shares_racking(
    edit: Callable[Concatenate[Plan, _Given], Plan],
) -> Callable[Concatenate[Plan, _Given], Plan]:
    """Marks an edit that renames or removes what placements refer to. `standing` follows it."""

    @wraps(edit)
    def edit_both(plan: Plan, /, *given: _Given.args, **named: _Given.kwargs) -> Plan:
        if plan.standing is None:
            return edit(plan, *given, **named)
        now = edit(with_only(plan, plan.standing), *given, **named)
        wanted = edit(with_only(plan, plan.placements), *given, **named)
        return replace(now, placements=wanted.placements, standing=now.placements)

    return edit_both


def placed_as_in(plan: Plan, source: Plan, skus: Collection[str]) -> Plan:
    """The plan with these products placed as in `source`, which has the same racking.

    On a shelf where nothing else differs then, the neighbours slide as in `source` too.
    """
    own, other = layout_of(plan), layout_of(source)
    spots = {spot for sku in skus for side in (own, other) for spot in side.spots_of(sku)}
    placements = [at for at in plan.placements if spot_of(at) not in spots]
    for spot in spots:
        placements += _merged_lineup(own, other, spot, skus)
    return with_placements(plan, placements)


def _merged_lineup(
    own: Layout, other: Layout, spot: Spot, skus: Collection[str]
) -> list[Placement]:
    theirs = [stock.placement for stock in other.lineup(spot)]
    lineup = [stock.placement for stock in own.lineup(spot) if stock.key.sku not in skus]
    neighbours = {at.sku: at for at in lineup}
    if {*map(_stance, lineup)} == {_stance(at) for at in theirs if at.sku not in skus}:
        return [at if at.sku in skus else _slid_to(neighbours[at.sku], at) for at in theirs]
    arriving = [at for at in theirs if at.sku in skus]
    if own.shelves[spot].bin_width:
        return sorted(lineup + arriving, key=lambda at: (at.bins is None, at.bins))
    for at in arriving:
        near = sum((each.left or ZERO) < (at.left or ZERO) for each in lineup)
        lineup.insert(band_slot(own.plan, lineup, at.sku, near), at)
    return lineup


def _stance(at: Placement) -> tuple[object, ...]:
    return at.sku, at.facings, at.orientation, at.bins


def _slid_to(at: Placement, target: Placement) -> Placement:
    return at if at.left == target.left else replace(at, left=target.left)
