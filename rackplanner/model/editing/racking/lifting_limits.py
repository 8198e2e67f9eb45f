"""Each shelf's heaviest item, set by its height so that people can lift it safely.

A plan stores only the limits. A bay counts as limited for lifting if they are the guideline's.
"""

from bisect import bisect_right
from collections.abc import Collection, Sequence
from decimal import ROUND_FLOOR, Decimal
from functools import cache

from rackplanner.model.editing.setup_edits import change_shelves
from rackplanner.model.layout import layout_of
from rackplanner.model.places.rack import Mount, Rack
from rackplanner.model.plan import Plan, Spot
from rackplanner.model.units import convert

# The UK HSE's guideline for lifting close to the body, in kg, from the floor up. Its steps are
# parts of the body: up to mid shin, knuckle, elbow, shoulder, and above. The heights are ours.
LIFTING_KG = {"women": (7, 13, 16, 13, 7), "men": (10, 20, 25, 20, 10)}
LIFTING_HEIGHTS_MM = (250, 750, 1100, 1450)
_STEP = Decimal("0.1")  # limits are rounded down to this


@cache
def _figures(who: str, weight_unit: str) -> list[Decimal]:
    weights = (convert(Decimal(kilograms), "kg", weight_unit) for kilograms in LIFTING_KG[who])
    return [weight.quantize(_STEP, ROUND_FLOOR) for weight in weights]


def _limit_for(mount: Mount, who: str) -> Decimal:
    return _figures(who, mount.setting.weight_unit)[bisect_right(LIFTING_HEIGHTS_MM, mount.surface)]


def _is_near(limit: Decimal | None, figure: Decimal) -> bool:
    """Whether a limit is the guideline's figure.

    A change of the weight unit leaves a limit a little off the rounded figure.
    """
    return limit is not None and abs(limit - figure) <= _STEP


def _has_limit_for(mount: Mount, who: str) -> bool:
    return _is_near(mount.shelf.max_item_weight, _limit_for(mount, who))


def _lifters_of(bay: Sequence[Mount]) -> str | None:
    """Whose guideline the bay follows. One shelf among other figures may be chance."""
    limited = [mount for mount in bay if mount.shelf.max_item_weight is not None]
    for who in LIFTING_KG:
        matching = sum(_has_limit_for(mount, who) for mount in limited)
        if 2 * matching > len(limited) and (matching > 1 or len(bay) <= 2):
            return who
    return None


def limited_shelves(rack: Rack) -> dict[Spot, str]:
    """The shelves whose limit is the guideline's, and for whom. Call it through `rack.once`."""
    return {
        mount.spot: who
        for bay in rack.bays.values()
        if (who := _lifters_of(bay))
        for mount in bay
        if _has_limit_for(mount, who)
    }


def with_lifting_limits(
    plan: Plan, who: str, names: Collection[str | None], spares_bottom: bool = False
) -> Plan:
    """Sets each shelf's heaviest item in these bays by the guideline.

    With `spares_bottom` the bottom level, where pallets stand, has no limit.
    """
    changes, chosen = {}, set(names)
    for spot, mount in layout_of(plan).rack.mounts.items():
        if spot.bay in chosen:
            is_spared = spares_bottom and spot.shelf == 1
            changes[spot] = {"max_item_weight": None if is_spared else _limit_for(mount, who)}
    return change_shelves(plan, changes)


def without_lifting_limits(plan: Plan, names: Collection[str | None]) -> Plan:
    """Removes the guideline's limits from these bays. Limits of the user's own stay."""
    chosen = set(names)
    spots = [spot for spot in layout_of(plan).rack.once(limited_shelves) if spot.bay in chosen]
    if not spots:
        return plan
    return change_shelves(plan, {spot: {"max_item_weight": None} for spot in spots})


def with_limits_following_heights(before: Plan, after: Plan) -> Plan:
    """`after`, where the limits for lifting are those of the heights that shelves now have."""
    if before.shelves is after.shelves or before.weight_unit != after.weight_unit:
        return after
    old = layout_of(before).rack
    lifters = {spot.bay: who for spot, who in old.once(limited_shelves).items()}
    if not lifters:
        return after
    known, changes = {_heights_and_limits(bay) for bay in old.bays.values()}, {}
    for name, bay in layout_of(after).rack.bays.items():
        if name not in lifters or _heights_and_limits(bay) in known:  # or it copies another bay
            continue
        who, was = lifters[name], old.bays[name]
        if [mount.surface for mount in bay] == [mount.surface for mount in was]:
            continue
        users_own = {m.shelf.max_item_weight for m in was if not _has_limit_for(m, who)}
        guidelines = {m.shelf.max_item_weight for m in was} - users_own
        for mount in bay:
            if mount.shelf.max_item_weight in guidelines and not _has_limit_for(mount, who):
                changes[mount.spot] = {"max_item_weight": _limit_for(mount, who)}
    return change_shelves(after, changes) if changes else after


def _heights_and_limits(bay: Sequence[Mount]) -> tuple[tuple[Decimal, Decimal | None], ...]:
    return tuple((mount.surface, mount.shelf.max_item_weight) for mount in bay)
