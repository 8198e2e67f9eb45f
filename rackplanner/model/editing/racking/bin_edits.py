"""Divides shelves into bins, and opens them again."""

import math
from bisect import bisect_left
from collections.abc import Collection
from dataclasses import replace
from decimal import ROUND_FLOOR, Decimal

from rackplanner.language import _
from rackplanner.model.bay_layout import Stock, footprint
from rackplanner.model.editing.edits import with_placements
from rackplanner.model.editing.setup_edits import change_shelves
from rackplanner.model.editing.standing import shares_racking
from rackplanner.model.errors import PlanError
from rackplanner.model.layout import Layout, layout_of
from rackplanner.model.places.pattern import location_code
from rackplanner.model.places.positions import left_of
from rackplanner.model.plan import Placement, Plan, Shelf, Spot, spot_of
from rackplanner.model.units import SMALLEST, four_places
from rackplanner.model.wording import amount, capital, shelf_named


def width_for(length: Decimal, count: int) -> Decimal:
    """The width of each of so many equal bins. With none, it is the whole length."""
    return max(SMALLEST, four_places(length / max(1, count), ROUND_FLOOR))


@shares_racking
def divide(
    plan: Plan, spots: Collection[Spot], count: int | None = None, width: Decimal | None = None
) -> Plan:
    """Divides shelves into so many bins, or bins so wide. With neither, it makes them open.

    Products stay where they fit, and the others go back to the list.
    """
    old, changes = layout_of(plan), {}
    for spot in spots:
        shelf = old.shelves[spot]
        each = width_for(shelf.length, count) if count else width
        if each and each > shelf.length:
            words = _("{shelf} is shorter than {length}. Choose narrower bins.")
            said = words.format(shelf=shelf_named(*spot), length=amount(each, plan.unit))
            raise PlanError(capital(said))
        if each != shelf.bin_width:
            changes[spot] = {"bin_width": each, "codes": _codes_kept(plan, spot, shelf, each)}
    divided = layout_of(change_shelves(replace(plan, placements=()), changes))
    staying = [at for at in plan.placements if spot_of(at) not in changes]
    for spot in changes:
        refitted = _in_bins if divided.shelves[spot].bin_width else _in_the_open
        staying += refitted(old, divided.shelves[spot], old.lineup(spot))
    return with_placements(divided.plan, staying)


def _codes_kept(
    plan: Plan, spot: Spot, shelf: Shelf, width: Decimal | None
) -> tuple[str, ...] | None:
    """The codes of the new bins. Those that were there keep theirs; others get the pattern's."""
    if not (width and shelf.codes):
        return None
    numbers = range(len(shelf.codes) + 1, int(shelf.length // width) + 1)
    more = (location_code(plan, spot.shelf, number, spot.bay) for number in numbers)
    return (*shelf.codes, *more)[: int(shelf.length // width)]


def _in_bins(old: Layout, shelf: Shelf, lineup: list[Stock]) -> list[Placement]:
    """Fits a shelf's products into its new bins.

    Each first gets its fewest bins, and then as many as match the length that it had.
    """
    assert shelf.bin_width
    numbers = shelf.pick_bins
    spare, counts = len(numbers), dict[Stock, int]()
    for stock in sorted(lineup, key=lambda stock: not stock.placement.locked):
        along = footprint(stock.product, stock.placement.orientation)[0] or 0
        if along <= shelf.bin_width and stock.product.min_facings <= spare:
            counts[stock] = stock.product.min_facings
            spare -= counts[stock]
    for stock, count in counts.items():
        wanted = math.floor(stock.width / shelf.bin_width + Decimal("0.5"))
        more = max(0, min(spare, min(wanted, stock.product.max_facings or wanted) - count))
        counts[stock], spare = count + more, spare - more
    placements, first = [], 0  # an index of `numbers`
    for stock in sorted(counts, key=lambda stock: left_of(old, stock.key)):
        nearest = bisect_left(numbers, round(left_of(old, stock.key) / shelf.bin_width) + 1)
        gap = max(0, min(spare, nearest - first))
        bins = tuple(numbers[first + gap : first + gap + counts[stock]])
        first, spare = first + gap + len(bins), spare - gap
        at = replace(stock.placement, facings=len(bins), bins=bins, left=None, location=None)
        placements.append(at)
    return placements


def _in_the_open(old: Layout, shelf: Shelf, lineup: list[Stock]) -> list[Placement]:
    placements, free = [], shelf.length
    for stock in lineup:
        at = replace(stock.placement, bins=None, left=left_of(old, stock.key))
        each = Stock(at, stock.product, stock.mount._replace(shelf=shelf)).each
        if each and (facings := min(at.facings, int(free // each))) >= stock.product.min_facings:
            placements.append(replace(at, facings=facings))
            free -= facings * each
    return placements
