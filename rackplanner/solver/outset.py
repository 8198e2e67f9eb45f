"""Where Optimise sets out from in a plan in use: what stands, with what must stay as wanted."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from rackplanner.model.bay_layout import Stock
from rackplanner.model.editing.edits import with_placements
from rackplanner.model.editing.standing import as_it_stands
from rackplanner.model.layout import layout_of
from rackplanner.model.places.settling import kept_in_place, settled
from rackplanner.model.plan import ZERO, Key, Placement, Plan, Spot, key_of, spot_of


def outset_of(plan: Plan, held: Iterable[Placement], keeps_evicted: bool = True) -> Plan:
    """What stands, with the `held` placements as they are wanted. Nothing else is pending.

    An open shelf may then be overfull. A product that loses its bin takes a free one on its shelf.
    With none free it overflows, or without `keeps_evicted` it is taken off.
    """
    wanted, now = layout_of(plan), layout_of(as_it_stands(plan))
    fixed = {key_of(at): wanted.by_key[key_of(at)].placement for at in held}
    stood = {stock.key: _unlocked(stock.placement) for stock in now.stocks}
    pending = {at.sku for key, at in fixed.items() if _stance(at) != _stance(stood.get(key))}
    fixed |= {key_of(at): at for at in plan.placements if at.sku in pending}
    codes = {at.location for at in fixed.values()} - {None}
    lineups: dict[Spot, list[Placement]] = {}
    for key, at in stood.items():
        if key in fixed:
            lineups.setdefault(key.spot, []).append(fixed[key])
        elif at.sku not in pending:
            loses_code = at.location in codes and not wanted.shelves[key.spot].bin_width
            own = replace(at, location=None) if loses_code else at
            lineups.setdefault(key.spot, []).append(own)
    for key, at in fixed.items():
        if key not in stood:
            lineups.setdefault(key.spot, []).append(at)
    for spot in {key.spot for key, at in fixed.items() if _unlocked(at) != stood.get(key)}:
        mount = wanted.rack.mounts[spot]
        if count := mount.shelf.bin_count:
            lineups[spot] = _sharing_bins(lineups[spot], fixed, count, keeps_evicted)
        else:
            stocks = (Stock(at, wanted.products[at.sku], mount) for at in lineups[spot])
            by_middle = sorted(stocks, key=lambda s: 2 * (s.placement.left or ZERO) + s.width)
            lineups[spot] = [stock.placement for stock in by_middle]
    merged = with_placements(plan, [at for lineup in lineups.values() for at in lineup])
    if merged.placements == plan.placements:
        return plan
    slid = settled(kept_in_place(before_sliding(merged), merged)).placements
    return replace(plan, placements=tuple(fixed.get(key_of(at), at) for at in slid))


def before_sliding(outset: Plan) -> Plan:
    """The outset with its open shelves as they stand, which is where their products wish to be."""
    shelves = layout_of(outset).shelves
    in_bins = [at for at in outset.placements if shelves[spot_of(at)].bin_width]
    if on_open := [at for at in outset.standing or () if not shelves[spot_of(at)].bin_width]:
        return with_placements(outset, [*in_bins, *map(_unlocked, on_open)])
    return outset


def _unlocked(at: Placement) -> Placement:
    return replace(at, locked=False) if at.locked else at


def _stance(at: Placement | None) -> object:
    return at and (at.facings, at.orientation, at.bins)


def _sharing_bins(
    lineup: Sequence[Placement], fixed: dict[Key, Placement], count: int, keeps_evicted: bool
) -> list[Placement]:
    """A shelf of `count` bins, on which those that are `fixed` have the bins that they name."""
    taken = {number for at in lineup if key_of(at) in fixed for number in at.bins or ()}
    used = {number for at in lineup for number in at.bins or ()}
    free = [number for number in range(1, count + 1) if number not in used]
    shared = []
    for at in lineup:
        own = [number for number in at.bins or () if number not in taken]
        lacking = at.facings - len(own)
        if key_of(at) in fixed or taken.isdisjoint(at.bins or ()):
            shared.append(at)
        elif lacking <= len(free):
            shared.append(replace(at, bins=tuple(sorted(own + free[:lacking]))))
            del free[:lacking]
        elif keeps_evicted:
            shared.append(replace(at, bins=None))
    return sorted(shared, key=lambda at: (at.bins is None, at.bins))
