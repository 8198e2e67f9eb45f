"""The edit that moves a product to the place that a location code names."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from decimal import Decimal
from itertools import count, takewhile

from rackplanner.language import _
from rackplanner.model.bay_layout import Stock
from rackplanner.model.editing.edits import in_bins, keeping_codes, moved, put, remove
from rackplanner.model.editing.exchanges import swap_stocks
from rackplanner.model.errors import PlanError
from rackplanner.model.layout import Layout, layout_of
from rackplanner.model.places.bins import bin_codes, bins_of, free_bins
from rackplanner.model.places.locations import code_of, codes_in
from rackplanner.model.places.pattern import (
    natural_order,
    numbered_code,
    read_location_code,
    runs_of,
)
from rackplanner.model.places.positions import left_of
from rackplanner.model.places.rack import overstock_on
from rackplanner.model.plan import ZERO, Key, Placement, Plan, Spot, key_of
from rackplanner.model.wording import shortened


@dataclass(frozen=True)
class Place:
    code: str
    spot: Spot
    bin: int | None = None  # None on an open shelf
    holder: Stock | None = None


def _known_places(layout: Layout) -> list[Place]:
    """Every bin, and each place on an open shelf where something stands."""
    places = [Place(code_of(layout, s), s.spot, None, s) for s in layout.stocks if not s.is_in_bins]
    holders = {
        (s.spot, n): s for s in layout.stocks if s.is_in_bins for n in bins_of(layout, s.key)
    }
    for spot, mount in layout.rack.mounts.items():
        for number, code in enumerate(bin_codes(mount), 1):
            places.append(Place(code, spot, number, holders.get((spot, number))))
    return places


def place_named(plan: Plan, typed: str) -> Place:
    """Finds the place that a typed code names.

    Capitals, hyphens and zeros in front matter only where they tell two places apart.
    """
    layout, typed = layout_of(plan), typed.strip()
    places, runs = _known_places(layout), runs_of(typed)
    found = [place for place in places if place.code == typed]
    found = found or [place for place in places if runs and runs_of(place.code) == runs]
    if len(found) > 1:
        words = _("{code} could mean more than one location: {first} or {second}.")
        raise PlanError(words.format(code=typed, first=found[0].code, second=found[1].code))
    if found:
        _refuse_overstock(layout, found[0])
        return found[0]
    if read := read_location_code(plan, typed):
        spot, number = read
        code = numbered_code(plan, spot, number)
        if spot in layout.shelves and not layout.shelves[spot].bin_width and runs_of(code) == runs:
            return Place(code, spot)
    words = _("No location in this plan has the code {code}.")
    if places:
        words = _("No location in this plan has the code {code}. Its codes look like {example}.")
    raise PlanError(words.format(code=shortened(typed), example=places and places[0].code))


def _refuse_overstock(layout: Layout, place: Place) -> None:
    for held in overstock_on(layout.shelves[place.spot]):
        if held.bin == place.bin:
            words = _("{code} holds overstock of {sku}, so it is not free.")
            raise PlanError(words.format(code=place.code, sku=held.sku))


def move_to_code(plan: Plan, sku: str, source: Key | None, typed: str) -> Plan:
    """Moves the placement `source` there, and whatever is there to where it came from.

    A product with no place has no `source`. What it displaces goes back to the list.
    """
    layout, place = layout_of(plan), place_named(plan, typed)
    stock, holder = layout.by_key[source] if source else None, place.holder
    if holder and holder.key == source:
        return plan
    _refuse_second_placement(layout, sku, place.spot, source)
    new_codes: dict[Key, str] = {}
    if stock and holder:
        _refuse_second_placement(layout, holder.key.sku, stock.spot, holder.key)
        after = swap_stocks(plan, [stock], [holder])
        at = layout_of(after).by_key[key_of(moved(stock.placement, place.spot))].placement
        new_codes[key_of(moved(holder.placement, stock.spot))] = code_of(layout, stock)
    else:
        after = remove(plan, [holder.key]) if holder else plan
        facings = layout.products[sku].min_facings
        new = Placement(sku=sku, shelf=place.spot.shelf, bay=place.spot.bay, facings=facings)
        at = stock.placement if stock else new
    lifted = key_of(at)
    if place.bin is not None:
        after = remove(after, [lifted])
        after = put(after, [_in_bins(after, at, place.spot, place.bin)])
    elif not (stock and holder):
        index, left = _slot_for(layout, place, source)
        after = put(after, [replace(moved(at, place.spot, left), location=None)], index, [lifted])
    new_codes[key_of(moved(at, place.spot))] = place.code
    return _with_codes(after, new_codes, codes_in(layout))


def _with_codes(plan: Plan, new: Mapping[Key, str], old: Mapping[Key, str]) -> Plan:
    """Writes down the new codes, except in bins. All other placements keep their old ones."""
    shelves = layout_of(plan).shelves
    written = tuple(
        replace(at, location=new[key])
        if (key := key_of(at)) in new and not shelves[key.spot].bin_width
        else at
        for at in plan.placements
    )
    return keeping_codes(replace(plan, placements=written), {**old, **new})


def _refuse_second_placement(layout: Layout, sku: str, spot: Spot, leaving: Key | None) -> None:
    for stock in layout.lineup(spot):
        if stock.key.sku == sku and stock.key != leaving:
            words = _("{sku} is at {code} already, and cannot have two locations on one shelf.")
            raise PlanError(words.format(sku=sku, code=code_of(layout, stock)))


def _in_bins(plan: Plan, at: Placement, spot: Spot, first: int) -> Placement:
    """The placement in bins from `first` to the right, with as many facings as find a free one."""
    free = free_bins(layout_of(plan).bays[spot.bay], spot.shelf)
    bins = tuple(takewhile(free.__contains__, count(first)))[: at.facings] or (first,)
    return replace(in_bins(moved(at, spot), bins), location=None, facings=len(bins))


def _slot_for(layout: Layout, place: Place, leaving: Key | None) -> tuple[int, Decimal]:
    """The index among what stays, and the left edge: its holder's, or where its code sorts."""
    staying = [stock for stock in layout.lineup(place.spot) if stock.key != leaving]
    if place.holder:
        return staying.index(place.holder), left_of(layout, place.holder.key)
    order = natural_order(place.code)
    index = sum(natural_order(code_of(layout, stock)) < order for stock in staying)
    if not index:
        return 0, ZERO
    return index, left_of(layout, staying[index - 1].key) + staying[index - 1].width
