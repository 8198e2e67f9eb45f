"""Cuts the walking order into zones for a number of pickers. No stock moves."""

from dataclasses import replace
from decimal import Decimal
from itertools import accumulate, pairwise

from rackplanner.language import _, ngettext
from rackplanner.model.editing.racking.bay_edits import with_named_bay
from rackplanner.model.editing.racking.zone_upkeep import usual_home
from rackplanner.model.errors import MAX_ZONES, PlanError
from rackplanner.model.layout import layout_of
from rackplanner.model.plan import Bay, Labour, Plan, Zone

USUAL_SECONDS = Decimal(10)  # of a pick and of a handover, where the plan gives none


def cut_into_zones(plan: Plan, pickers: int, whole_aisles: bool = False) -> Plan:
    """The runs of the walking order with the least labour, one to a picker. 0 takes zones away."""
    if pickers == 0:
        return replace(plan, zones=(), bays=tuple(replace(bay, zone=None) for bay in plan.bays))
    # NumPy is loaded only for a plan that needs it.
    from rackplanner.model.zones.borders import best_borders
    from rackplanner.model.zones.runs import Runs

    plan = with_named_bay(plan)
    _check_pickers(plan, pickers, whole_aisles)
    layout, timings = layout_of(plan), timings_with_zones(plan)
    borders = best_borders(Runs(layout, timings), allowed_borders(plan, whole_aisles), pickers)
    zones: list[Zone] = []
    bays: list[Bay] = []
    for number, (first, end) in enumerate(pairwise(borders), 1):
        home = usual_home(layout.floor, [bay.name for bay in plan.bays[first:end]])
        zones.append(Zone(name=str(number), across=home.across, along=home.along))
        bays += [replace(bay, zone=str(number)) for bay in plan.bays[first:end]]
    return replace(plan, zones=tuple(zones), bays=tuple(bays), labour=timings)


def timings_with_zones(plan: Plan) -> Labour:
    """The plan's timings, with a usual time for a pick and a handover if it has none."""
    own = plan.labour
    return replace(own, pick=own.pick or USUAL_SECONDS, handover=own.handover or USUAL_SECONDS)


def allowed_borders(plan: Plan, whole_aisles: bool = False) -> list[int]:
    """For each place where a zone may start or end, the number of bays before it."""
    if not (whole_aisles and plan.bays):
        return list(range(max(1, len(plan.bays)) + 1))
    end_of_aisle = {bay.aisle: end for end, bay in enumerate(plan.bays, 1)}
    ends_so_far = accumulate((end_of_aisle[bay.aisle] for bay in plan.bays), max)
    return [0, *(border for border, end in enumerate(ends_so_far, 1) if border == end)]


def most_zones(plan: Plan, whole_aisles: bool = False) -> int:
    """The most pickers that `cut_into_zones` takes."""
    return min(MAX_ZONES, len(allowed_borders(plan, whole_aisles)) - 1)


def _check_pickers(plan: Plan, pickers: int, whole_aisles: bool) -> None:
    if not 0 <= pickers <= MAX_ZONES:
        words = _("The number of pickers must be from 0 to {most}.")
        raise PlanError(words.format(most=MAX_ZONES))
    if pickers <= (most := most_zones(plan, whole_aisles)):
        return
    if not whole_aisles:
        words = ngettext(
            "Each picker needs a bay, and the plan has only {most} bay.",
            "Each picker needs a bay, and the plan has only {most} bays.",
            most,
        )
    elif not plan.aisles:
        words = _("This plan has no aisles, so it cannot be cut by whole aisles.")
    elif most < len({bay.aisle for bay in plan.bays}):
        words = ngettext(
            "The walking order returns to aisles, so whole aisles make only {most} zone.",
            "The walking order returns to aisles, so whole aisles make only {most} zones.",
            most,
        )
    else:
        words = ngettext(
            "Each picker needs an aisle, and only {most} aisle has bays.",
            "Each picker needs an aisle, and only {most} aisles have bays.",
            most,
        )
    raise PlanError(words.format(most=most))
