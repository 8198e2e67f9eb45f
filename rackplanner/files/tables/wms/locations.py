"""Every location of a plan, with what it holds and its refill levels."""

import math
from collections.abc import Collection, Iterator
from decimal import Decimal
from typing import NamedTuple

from rackplanner.files.tables.writing import Rows
from rackplanner.model.bay_layout import Stock
from rackplanner.model.layout import Layout, layout_of
from rackplanner.model.places.bins import bin_codes, bins_of
from rackplanner.model.places.locations import code_of, codes_of
from rackplanner.model.places.rack import overstock_on
from rackplanner.model.plan import Plan, Spot
from rackplanner.model.work.levels import levels_of

# Programs rely on these columns, so their headings never change and new ones come last.
# untranslated: headers that programs read
HEADINGS = ("Location", "SKU", "Role", "Min", "Max", "Quantity")
Amount = Decimal | int | None


class LocationRow(NamedTuple):
    spot: Spot
    code: str
    sku: str = ""
    role: str = "empty"  # or pick, or overstock
    min: Amount = None
    max: Amount = None
    quantity: Amount = None

    @property
    def setup(self) -> tuple[object, ...]:
        """What a WMS must be told of. It counts the quantity itself."""
        return self.code, self.sku, self.role, self.min, self.max


def location_rows(plan: Plan, since: Plan | None = None, bays: Collection[str] = ()) -> Rows:
    """The headings, and a row for each location; with `since`, for each that changes."""
    found = _locations(layout_of(plan)) if since is None else _changed(plan, since)
    wanted = set(bays)
    rows: Rows = [
        [at.code, at.sku, at.role, at.min, at.max, at.quantity]
        for at in found
        if not wanted or at.spot.bay in wanted
    ]
    return [list(HEADINGS), *rows]


def faces_with_other_levels(plan: Plan, rows: Rows) -> int:
    """How many faces in `rows` have a min or max that is not the last list's."""
    layout, written = layout_of(plan), {(row[0], row[1]) for row in rows[1:]}
    return sum(
        any((code, sku) in written for stock in face.stocks for code in codes_of(layout, stock))
        for sku in layout.by_sku
        for face in levels_of(layout.holding(sku))
        if _differs(face.min, [stock.placement.listed_min for stock in face.stocks])
        or _differs(face.max, [stock.placement.listed_max for stock in face.stocks])
    )


def _differs(ours: Amount, listed: list[Decimal | None]) -> bool:
    known = [level for level in listed if level is not None]
    return ours is not None and bool(known) and ours != sum(known)


def _changed(plan: Plan, since: Plan) -> list[LocationRow]:
    """The locations that differ from those in `since`.

    A code that is no longer used, as on an open shelf, is given as empty.
    """
    layout = layout_of(plan)
    before, after = _locations(layout_of(since)), _locations(layout)
    known, codes = {at.setup for at in before}, {at.code for at in after}
    changed = [at for at in after if at.setup not in known]
    changed += [LocationRow(at.spot, at.code) for at in before if at.sku and at.code not in codes]
    order = layout.bay_order
    return sorted(changed, key=lambda at: (order.get(at.spot.bay, len(order)), at.spot.shelf))


def _locations(layout: Layout) -> list[LocationRow]:
    """Every location, in walking order."""
    picked = {
        stock: shares for sku in layout.by_sku for stock, shares in _shares_of_product(layout, sku)
    }
    found = []
    for spot, mount in layout.rack.mounts.items():
        lineup = layout.lineup(spot)
        if not mount.shelf.bin_width:
            found += [
                LocationRow(spot, code_of(layout, stock), stock.key.sku, "pick", *picked[stock][0])
                for stock in lineup
            ]
            continue
        bins = {n: LocationRow(spot, code) for n, code in enumerate(bin_codes(mount), 1)}
        for held in overstock_on(mount.shelf):
            code = bins[held.bin].code
            bins[held.bin] = LocationRow(spot, code, held.sku, "overstock", quantity=held.quantity)
        for stock in lineup:
            # A placement that overflows its shelf has fewer bins than shares.
            for number, share in zip(bins_of(layout, stock.key), picked[stock], strict=False):
                bins[number] = LocationRow(spot, bins[number].code, stock.key.sku, "pick", *share)
        found += bins.values()
    return found


def _shares_of_product(
    layout: Layout, sku: str
) -> Iterator[tuple[Stock, list[tuple[Amount, Amount, Amount]]]]:
    """Each of its stocks, with the min, max and quantity of each location of that stock."""
    for face in levels_of(layout.holding(sku)):
        counts = [stock.placement.facings if stock.is_in_bins else 1 for stock in face.stocks]
        mins, maxes = iter(shared(face.min, sum(counts))), iter(shared(face.max, sum(counts)))
        for stock, count in zip(face.stocks, counts, strict=True):
            quantities = shared(stock.placement.quantity, count)
            yield stock, [(next(mins), next(maxes), quantity) for quantity in quantities]


def shared(total: Amount, count: int) -> list[Amount]:
    """Even shares that add up, the larger first. Only the last can have a part of a unit."""
    if total is None:
        return [None] * count
    whole = math.floor(total)
    each, over = divmod(whole, count)
    firsts = [each + 1 if index < over else each for index in range(count - 1)]
    return [*firsts, total - sum(firsts)]
