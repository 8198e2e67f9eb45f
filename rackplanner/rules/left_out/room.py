"""What the shelves have to spare, and the best of those that could take a product."""

from collections.abc import Iterator
from decimal import Decimal
from operator import ge

from rackplanner.model.bay_layout import BayLayout, Stock
from rackplanner.model.errors import MAX_FACINGS
from rackplanner.model.layout import Layout
from rackplanner.model.plan import ZERO, Product, Spot
from rackplanner.model.work.labour import pick_seconds
from rackplanner.rules.apart.nearness import rivals_near
from rackplanner.rules.bands import bays_open_to
from rackplanner.rules.empty_rack import Alike, EmptyRack, Open
from rackplanner.rules.kinds import SUMS

_NO_LIMIT = Decimal("inf")
Amounts = tuple[Decimal, ...]  # one for each of SUMS
Barred = frozenset[Spot]  # the shelves that are too near to a rival


class _KnownRoom:
    """What has been worked out for one layout, so that no product needs a look at every shelf."""

    def __init__(self, _layout: Layout) -> None:
        self.open_bays: dict[str | None, frozenset[str | None]] = {}  # by band
        self.best_shelves: dict[tuple[Alike, frozenset[str | None], Barred], list[Spot]] = {}
        self.barred: dict[tuple[str, ...], Barred] = {}  # by a product's groups


def limits_of(layout: Layout, spot: Spot) -> Amounts:
    limits = (rule.limit(layout.shelves[spot]) for rule in SUMS.values())
    return tuple(_NO_LIMIT if limit is None else limit for limit in limits)


def _spare_in(bay: BayLayout) -> dict[int, Amounts]:
    """For each shelf, what is left of each of its limits."""
    return {
        number: tuple(
            _NO_LIMIT
            if (limit := rule.limit(bay.shelves[number])) is None
            else max(ZERO, limit - rule.total(lineup, bay.setting.gap))
            for rule in SUMS.values()
        )
        for number, lineup in bay.lineups.items()
    }


def spare_on(layout: Layout, spot: Spot) -> Amounts:
    return layout.bays[spot.bay].once(_spare_in)[spot.shelf]


def taken_by(stock: Stock) -> Amounts:
    return tuple(rule.total([stock], stock.mount.setting.gap) for rule in SUMS.values())


def open_bays(layout: Layout, band: str | None) -> frozenset[str | None]:
    known = layout.once(_KnownRoom).open_bays
    if band not in known:
        known[band] = frozenset(bays_open_to(layout, band))
    return known[band]


def barred_shelves(layout: Layout, product: Product) -> Barred:
    known = layout.once(_KnownRoom).barred
    if product.groups not in known:
        near = (spot for spot in layout.shelves if rivals_near(layout, product, spot))
        known[product.groups] = frozenset(near)
    return known[product.groups]


def best_shelves(
    layout: Layout, alike: Alike, bays: frozenset[str | None], barred: Barred = frozenset()
) -> list[Spot]:
    """The shelves worth trying, quickest first. Each has more to spare than any quicker one."""
    known = layout.once(_KnownRoom).best_shelves
    if (alike, bays, barred) not in known:
        seconds, best = pick_seconds(layout), dict[Spot, Amounts]()
        in_bays = (spot for spot in alike.spots if spot.bay in bays and spot not in barred)
        rival: Amounts = ()  # what beat the last shelf will mostly beat the next
        for spot in sorted(in_bays, key=lambda spot: sum(seconds[spot])):
            spare = spare_on(layout, spot)
            if not (rival and all(map(ge, rival, spare))):
                rival = next((other for other in best.values() if all(map(ge, other, spare))), ())
                if not rival:
                    best[spot] = spare
        known[alike, bays, barred] = list(best)
    return known[alike, bays, barred]


def best_places(
    layout: Layout,
    product: Product,
    shelves: Open,
    bays: frozenset[str | None],
    barred: Barred = frozenset(),
) -> Iterator[Stock]:
    """The product on each of the best shelves that could take it now, with all that would fit."""
    rack = layout.rack.once(EmptyRack)
    allowed = min(n for n in (product.max_facings, product.supply, MAX_FACINGS) if n is not None)
    allowed = max(allowed, product.min_facings)
    for way, usable in shelves.items():
        for alike in (alike for alike in rack.every if alike in usable):
            a_facing = taken_by(rack.stock(product, alike.spots[0], way, 1))
            for spot in best_shelves(layout, alike, bays, barred):
                pairs = zip(spare_on(layout, spot), a_facing, strict=True)
                fit = [int(spare // each) for spare, each in pairs if spare < each * allowed]
                if (facings := min(fit, default=allowed)) >= product.min_facings:
                    yield rack.stock(product, spot, way, facings)
