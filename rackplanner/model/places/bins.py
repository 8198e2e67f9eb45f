"""Which bins each placement fills, and their codes. Nothing slides, and no code ever changes."""

from collections.abc import Mapping
from dataclasses import replace
from itertools import islice

from rackplanner.model.bay_layout import BayLayout, Stock
from rackplanner.model.layout import Layout
from rackplanner.model.places.pattern import location_code
from rackplanner.model.places.rack import Mount
from rackplanner.model.plan import Key, Overstock, Placement, spot_of

Bins = tuple[int, ...]


def bin_code(mount: Mount, number: int) -> str:
    if mount.shelf.codes is not None:
        return mount.shelf.codes[number - 1]
    return location_code(mount.setting, mount.spot.shelf, number, mount.spot.bay)


def bin_codes(mount: Mount) -> list[str]:
    return [bin_code(mount, number) for number in range(1, mount.shelf.bin_count + 1)]


def overstock_code(layout: Layout, held: Overstock) -> str:
    return bin_code(layout.rack.mounts[spot_of(held)], held.bin)


def bins_in(bay: BayLayout) -> Mapping[Key, Bins]:
    """The bins of each placement, from the left. One that overflows has fewer than its facings."""
    return bay.once(_bins)


def bins_of(layout: Layout, key: Key) -> Bins:
    return bins_in(layout.bays[key.bay]).get(key, ())


def _bins(bay: BayLayout) -> dict[Key, Bins]:
    found: dict[Key, Bins] = {}
    for number, shelf in bay.shelves.items():
        if shelf.bin_width:
            lineup, free = bay.lineups[number], dict.fromkeys(shelf.pick_bins)
            claimed = {stock: _claim(stock, stock.placement.bins, free) for stock in lineup}
            for stock, bins in claimed.items():
                if lacking := stock.placement.facings - len(bins):
                    bins += _claim(stock, [*islice(free, lacking)], free)
                found[stock.key] = tuple(sorted(bins))
    return found


def _claim(stock: Stock, wanted: Bins | list[int] | None, free: dict[int, None]) -> list[int]:
    """Takes the wanted bins out of `free`, up to the stock's facings.

    In the middle of an edit, a placement may list too many or few.
    """
    bins: list[int] = []
    for number in wanted or ():
        if number in free and len(bins) < stock.placement.facings:
            bins.append(number)
            del free[number]
    return bins


def free_bins(bay: BayLayout, shelf: int) -> list[int]:
    filled = {number for stock in bay.lineups[shelf] for number in bins_in(bay)[stock.key]}
    return [n for n in bay.shelves[shelf].pick_bins if n not in filled]


def rebinned(bay: BayLayout, shelf: int, stood: Mapping[Key, Bins]) -> list[Placement]:
    """The shelf's placements with their bins written down, from the left.

    Each keeps the bins that it lists, or else where it `stood`. More come from the free ones.
    """
    lineup, rank = bay.lineups[shelf], bay.setting.rank
    free = dict.fromkeys(bay.shelves[shelf].pick_bins)

    def has_stayed(stock: Stock) -> bool:
        return set(stock.placement.bins or ()) <= set(stood.get(stock.key, [0]))

    # A bin that is full already is not taken by a newcomer that names it.
    claimed = {
        stock: _claim(stock, stock.placement.bins or stood.get(stock.key), free)
        for stock in sorted(
            lineup, key=lambda stock: stock.key not in stood or not has_stayed(stock)
        )
    }
    bands = {stock: rank.get(stock.product.category or "") for stock in lineup}
    short = [stock for stock in lineup if len(claimed[stock]) < stock.placement.facings]
    for stock in sorted(short, key=lambda s: (not claimed[s], bands[s] is None, bands[s] or 0)):
        start = claimed[stock][0] + 0.1 if claimed[stock] else _start_of(stock, claimed, bands)
        nearest = sorted(free, key=lambda n: abs(n - start) if claimed[stock] else _from(start, n))
        claimed[stock] += _claim(
            stock, nearest[: stock.placement.facings - len(claimed[stock])], free
        )
    in_order = sorted(lineup, key=lambda stock: min(claimed[stock], default=len(free) + 1e6))
    return [_written(stock.placement, claimed[stock]) for stock in in_order]


def _start_of(
    stock: Stock, claimed: Mapping[Stock, list[int]], bands: Mapping[Stock, int | None]
) -> float:
    """The first bin after the categories that come before its own."""
    if (band := bands[stock]) is None:
        return 1
    earlier = (s for s, other in bands.items() if other is not None and other < band)
    return 1 + max((number for other in earlier for number in claimed[other]), default=0)


def _from(start: float, number: int) -> float:
    """Ranks the bins from `start` to the right, and then from it to the left."""
    return number if number >= start else 1e6 - number


def _written(at: Placement, bins: list[int]) -> Placement:
    """The placement with its bins listed. One that overflows lists none, and takes what is left."""
    if at.bins is not None and sorted(at.bins) == sorted(bins) and len(bins) == at.facings:
        return at
    return replace(at, bins=tuple(sorted(bins)) if len(bins) == at.facings else None)
