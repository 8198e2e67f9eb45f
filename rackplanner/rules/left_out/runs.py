"""Whether shelves in a row could take a product, or a whole cluster."""

from collections.abc import Sequence
from itertools import islice
from itertools import product as combinations
from operator import ge

from rackplanner.model.layout import Layout
from rackplanner.model.plan import Orientation, Product, Spot, band_of
from rackplanner.rules.apart.nearness import rivals_near
from rackplanner.rules.empty_rack import EmptyRack, ways_of
from rackplanner.rules.kinds import BARS
from rackplanner.rules.left_out.room import Amounts, limits_of, open_bays, spare_on, taken_by

_MOST_TURNINGS = 64  # ways round that are tried for the products of a cluster


def _runs_found(_layout: Layout) -> dict[tuple[str, bool], bool]:
    """Where a layout keeps the answers so far: by cluster, and whether emptied."""
    return {}


def has_run(layout: Layout, product: Product, emptied: bool) -> bool:
    """Whether enough shelves in a row could take the product, with the rest of its cluster."""
    if product.cluster is None:
        return _find_run(layout, [product], emptied)
    known, key = layout.once(_runs_found), (product.cluster, emptied)
    if key not in known:
        known[key] = _find_run(layout, layout.clusters[product.cluster], emptied)
    return known[key]


def _find_run(layout: Layout, members: Sequence[Product], emptied: bool) -> bool:
    count = max(1, *(member.min_shelves for member in members))
    bays: frozenset[str | None] = frozenset(layout.bays)
    taken: set[Spot] = set()
    if not emptied:
        taken = {spot for member in members for spot in layout.spots_of(member.sku)}
        bays = bays.intersection(*(open_bays(layout, band_of(layout.plan, m)) for m in members))
    if numbers := [spot.shelf for spot in taken]:
        count = max(count, max(numbers) - min(numbers) + 1)
    for member in members:
        supply = member.supply
        if count > member.max_shelves or (
            supply is not None and supply < count * member.min_facings
        ):
            return False
    runs = (
        [Spot(number + up, bay) for up in range(count)]
        for number, bay in layout.shelves
        if bay in bays and Spot(number + count - 1, bay) in layout.shelves
    )
    waiting = [member for member in members if emptied or member.sku not in layout.by_sku]
    spare = limits_of if emptied else spare_on
    return any(
        _fit_together(layout, waiting, {spot: spare(layout, spot) for spot in run})
        for run in runs
        if taken.issubset(run)
        and (emptied or not any(rivals_near(layout, m, spot) for m in waiting for spot in run))
    )


def _fit_together(layout: Layout, members: Sequence[Product], spare: dict[Spot, Amounts]) -> bool:
    """Whether the fewest facings of them all fit on each of these shelves."""
    rack = layout.rack.once(EmptyRack)

    def takes(member: Product, way: Orientation) -> list[Amounts] | None:
        stocks = [rack.stock(member, spot, way) for spot in spare]
        if any(stock.width > spare[stock.spot][0] for stock in stocks) or any(
            bar.clash(member, way, stock.mount) for stock in stocks for bar in BARS.values()
        ):
            return None
        return [taken_by(stock) for stock in stocks]

    choices = [sorted(filter(None, (takes(m, way) for way in ways_of(m)))) for m in members]
    return any(
        all(
            all(map(ge, left, map(sum, zip(*on_shelf, strict=True))))
            for left, *on_shelf in zip(spare.values(), *chosen, strict=True)
        )
        for chosen in islice(combinations(*choices), _MOST_TURNINGS)
    )
