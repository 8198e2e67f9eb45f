"""Edits to the layout. Each takes a plan and returns a new one."""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import replace
from decimal import Decimal
from itertools import chain

from rackplanner.language import _
from rackplanner.model.errors import MAX_FACINGS, PlanError
from rackplanner.model.layout import Layout, layout_of
from rackplanner.model.places.bins import bins_of, free_bins
from rackplanner.model.places.locations import codes_in
from rackplanner.model.places.positions import left_of, positions_of
from rackplanner.model.places.sliding import band_slots
from rackplanner.model.plan import (
    ZERO,
    Key,
    Orientation,
    Placement,
    Plan,
    Spot,
    bay_names,
    key_of,
    placements_by_bay,
    spot_of,
)


def with_placements(plan: Plan, placements: Iterable[Placement]) -> Plan:
    """The plan with these placements, in walking order: bay by bay, from the floor up."""
    bays = placements_by_bay(placements, bay_names(plan))
    return replace(plan, placements=tuple(chain.from_iterable(bays.values())))


def moved(at: Placement, spot: Spot, left: Decimal | None = None) -> Placement:
    """The placement on `spot`. If it leaves its shelf, it gives up its code and listed levels."""
    if spot == spot_of(at):
        return replace(at, left=left)
    at = without_levels(at)
    return replace(at, shelf=spot.shelf, bay=spot.bay, left=left, location=None, bins=None)


def without_levels(at: Placement) -> Placement:
    return replace(at, listed_min=None, listed_max=None)


def copied(at: Placement) -> Placement:
    """A copy of the placement. The stock and the listed levels stay with the original."""
    return replace(without_levels(at), quantity=None)


def in_bins(at: Placement, bins: tuple[int, ...]) -> Placement:
    """The placement in these bins of its shelf. Its listed levels go if the bins are others."""
    at = at if at.bins in (None, bins) else without_levels(at)
    return replace(at, left=None, bins=bins or None)


def band_slot(plan: Plan, lineup: Sequence[Placement], sku: str, near: int | None = None) -> int:
    """The index nearest to `near` (default: the right) that keeps the bands in order."""
    layout = layout_of(plan)
    ranks = [layout.rank.get(layout.products[at.sku].category or "") for at in lineup]
    slots = band_slots(ranks, layout.rank.get(layout.products[sku].category or ""))
    return slots[-1] if near is None else min(max(near, slots[0]), slots[-1])


def put(
    plan: Plan,
    placements: Sequence[Placement],
    index: int | None = None,
    lift: Collection[Key] = (),
) -> Plan:
    """Lifts `lift` off the rack and sets `placements` down, each in its band or from `index` on.

    `index` counts what stays on the shelf. A product that is there already gains the facings
    and the quantity, so whatever is not a move must be `copied` first.
    """
    lineups: dict[Spot, list[Placement]] = {spot_of(at): [] for at in placements}
    others: list[Placement] = []
    shelves, bays = {at.shelf for at in placements}, {at.bay for at in placements}
    for at in remove(plan, lift).placements if lift else plan.placements:
        is_near = at.shelf in shelves and at.bay in bays
        (lineups.get(spot_of(at), others) if is_near else others).append(at)
    following = dict.fromkeys(lineups, index)
    for at in placements:
        lineup = lineups[spot := spot_of(at)]
        twin = next((i for i, other in enumerate(lineup) if other.sku == at.sku), None)
        if twin is not None:
            there = lineup[twin]
            bins = there.bins and (*there.bins, *(at.bins or ()))
            facings = min(MAX_FACINGS, there.facings + at.facings)
            known = [own.quantity for own in (there, at) if own.quantity is not None]
            quantity = sum(known, ZERO) if known else None
            lineup[twin] = replace(there, facings=facings, bins=bins, quantity=quantity)
        elif (slot := following[spot]) is None:
            lineup.insert(band_slot(plan, lineup, at.sku), at)
        else:
            lineup.insert(slot, at)
            following[spot] = slot + 1
    return with_placements(plan, [*others, *(at for lineup in lineups.values() for at in lineup)])


def remove(plan: Plan, keys: Collection[Key]) -> Plan:
    skus = {key.sku for key in keys}
    staying = [at for at in plan.placements if at.sku not in skus or key_of(at) not in keys]
    return replace(plan, placements=tuple(staying))


def chosen(plan: Plan, keys: Collection[Key]) -> list[Placement]:
    skus = {key.sku for key in keys}
    return [at for at in plan.placements if at.sku in skus and key_of(at) in keys]


def _change(plan: Plan, keys: Collection[Key], change: Callable[[Placement], Placement]) -> Plan:
    skus = {key.sku for key in keys}
    changed = [
        change(at) if at.sku in skus and key_of(at) in keys else at for at in plan.placements
    ]
    return replace(plan, placements=tuple(changed))


def set_lefts(plan: Plan, lefts: Mapping[Key, Decimal | None]) -> Plan:
    return _change(plan, lefts, lambda at: replace(at, left=lefts[key_of(at)]))


def set_location(plan: Plan, key: Key, code: str | None) -> Plan:
    for other in (at for at in plan.placements if code and at.location == code):
        if key_of(other) != key:
            words = _("{sku} has the location {code} already.")
            raise PlanError(words.format(sku=other.sku, code=code))
    return _change(plan, {key}, lambda at: replace(at, location=code))


def set_facings(plan: Plan, facings: Mapping[Key, int]) -> Plan:
    return _change(
        plan, facings, lambda at: replace(at, facings=min(MAX_FACINGS, max(1, facings[key_of(at)])))
    )


def set_locked(plan: Plan, keys: Collection[Key], locked: bool) -> Plan:
    """Locks or unlocks the placements.

    Locking writes down where each stands: its `left` and `location`, or its `bins`.
    """
    if not locked:
        return _change(plan, keys, lambda at: replace(at, locked=False))
    layout = layout_of(plan)
    codes = codes_in(layout)

    def lock(at: Placement) -> Placement:
        key = key_of(at)
        if layout.shelves[key.spot].bin_width:
            bins = bins_of(layout, key)
            return replace(at, locked=True, bins=bins if len(bins) == at.facings else at.bins)
        return replace(at, locked=True, left=max(ZERO, left_of(layout, key)), location=codes[key])

    return keeping_codes(_change(plan, keys, lock), codes)


def keeping_codes(plan: Plan, codes: Mapping[Key, str]) -> Plan:
    """Writes down as few further codes as it takes for every placement to have the one in `codes`.

    A code that is not written is counted on from those that are, so one on a shelf mostly does.
    """
    while True:
        first_wrong: dict[Spot, Key] = {}
        layout = layout_of(plan)
        for key, code in codes_in(layout).items():
            if code != codes[key] and not layout.shelves[key.spot].bin_width:
                first_wrong.setdefault(key.spot, key)
        if not first_wrong:
            return plan
        keys = set(first_wrong.values())
        plan = _change(plan, keys, lambda at: replace(at, location=codes[key_of(at)]))


def opposite(orientation: Orientation) -> Orientation:
    return "side" if orientation == "front" else "front"


def shift_along(plan: Plan, keys: Collection[Key], step: int) -> Plan:
    """Moves the placements one step along their shelves.

    To the left (-1) or right (1): across a gap if there is one, or else past a neighbour.
    """
    layout, spots = layout_of(plan), {key.spot for key in keys}
    shifted = []
    for spot in spots:
        lineup, length = layout.lineup(spot), layout.shelves[spot].length
        if layout.shelves[spot].bin_width:
            shifted += _shifted_bins(layout, spot, keys, step)
            continue
        lefts = positions_of(layout.bays[spot.bay]).lefts[spot.shelf]
        # Measured from the upright that they move towards.
        edges = [
            x if step < 0 else length - x - s.width for s, x in zip(lineup, lefts, strict=True)
        ]
        lineup, edges = lineup[::-step], edges[::-step]
        for i, stock in enumerate(list(lineup)):
            wall = edges[i - 1] + lineup[i - 1].width if i else min(ZERO, edges[0])
            if stock.key in keys and edges[i] > wall:
                edges[i] = wall
            elif stock.key in keys and i and lineup[i - 1].key not in keys:
                lineup[i - 1], lineup[i], edges[i] = (
                    stock,
                    lineup[i - 1],
                    edges[i - 1] + stock.width,
                )
        lefts = [
            x if step < 0 else length - x - s.width for s, x in zip(lineup, edges, strict=True)
        ]
        placements = [
            replace(s.placement, left=max(ZERO, x)) for s, x in zip(lineup, lefts, strict=True)
        ]
        if (lineup[::-step], lefts[::-step]) == (
            layout.lineup(spot),
            positions_of(layout.bays[spot.bay]).lefts[spot.shelf],
        ):
            placements = [stock.placement for stock in lineup]
        shifted += placements[::-step]
    bays = {spot.bay for spot in spots}
    others = [at for at in plan.placements if at.bay not in bays or spot_of(at) not in spots]
    return with_placements(plan, others + shifted)


def _shifted_bins(layout: Layout, spot: Spot, keys: Collection[Key], step: int) -> list[Placement]:
    """Moves each placement one bin along, exchanging it with whatever is in that bin.

    Overstock stays where it is, and is stepped over.
    """
    lineup, numbers = layout.lineup(spot), layout.shelves[spot].pick_bins
    filled = {n: stock.key for stock in lineup for n in bins_of(layout, stock.key)}
    bins = [filled.get(n) for n in numbers][::-step]
    for n in range(1, len(bins)):
        if bins[n] in keys and bins[n - 1] not in keys:
            bins[n - 1], bins[n] = bins[n], bins[n - 1]
    holders = dict(zip(numbers, bins[::-step], strict=True))
    now = {s.key: tuple(n for n in numbers if holders[n] == s.key) for s in lineup}
    return [
        s.placement
        if now[s.key] == bins_of(layout, s.key)
        else replace(s.placement, bins=now[s.key])
        for s in lineup
    ]


def set_bins(plan: Plan, key: Key, bins: tuple[int, ...] | None) -> Plan:
    """Has the placement fill just these bins, which must be free or its own."""
    layout = layout_of(plan)
    allowed = {*free_bins(layout.bays[key.bay], key.shelf), *bins_of(layout, key)}
    if not bins:
        raise PlanError(_("It needs at least one bin."))
    for number in (number for number in bins if number not in allowed):
        raise PlanError(_("Bin {number} is not a free bin of this shelf.").format(number=number))
    chosen_bins = tuple(sorted(set(bins)))
    if set(bins).isdisjoint(bins_of(layout, key)):
        plan = _change(plan, {key}, without_levels)
    return _change(plan, {key}, lambda at: replace(at, bins=chosen_bins, facings=len(chosen_bins)))


def shifted_spot(layout: Layout, spot: Spot, up: int, across: int) -> Spot | None:
    """The shelf so many up and so many bays to the right. In a lower bay, it is the top one."""
    if not (names := layout.floor.beside(spot.bay, across)):
        return None
    count = len(layout.bays[names[0]].shelves)
    number = min(count, spot.shelf + up) if across else spot.shelf + up
    return Spot(number, names[0]) if 1 <= number <= count else None


def shift_shelves(plan: Plan, keys: Collection[Key], up: int, across: int = 0) -> Plan:
    """Moves the placements to other shelves or bays, unless one of them would leave the rack."""
    layout, arriving = layout_of(plan), []
    for at in chosen(plan, keys):
        if (spot := shifted_spot(layout, spot_of(at), up, across)) is None:
            return plan
        arriving.append(moved(at, spot))
    return put(plan, arriving, lift=keys)


def sort_into_bands(plan: Plan, spots: Collection[Spot] | None = None) -> Plan:
    """Sorts each shelf by category. An uncategorised product stays behind its left neighbour."""
    layout = layout_of(plan)
    placements: list[Placement] = []
    for spot in layout.shelves:
        ranked, rank, lineup = [], -1, layout.lineup(spot)
        for stock in lineup:
            if stock.band is not None and (spots is None or spot in spots):
                rank = layout.rank[stock.band]
            ranked.append((rank, stock.placement))
        placements += [at for _rank, at in sorted(ranked, key=lambda pair: pair[0])]
    return replace(plan, placements=tuple(placements))
