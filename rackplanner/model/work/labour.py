"""Hours a week of walking, reaching, refilling and fetching from reserve."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from decimal import Decimal
from operator import attrgetter
from typing import NamedTuple

from rackplanner.language import _
from rackplanner.model.bay_layout import BayLayout, Holding, Stock, pick_shares
from rackplanner.model.errors import MAX_NUMBER
from rackplanner.model.layout import Layout, layout_of
from rackplanner.model.places.rack import Mount, Rack
from rackplanner.model.plan import Plan, Product, Spot, Zone, weekly
from rackplanner.model.units import SMALLEST, four_places
from rackplanner.model.wording import counted, duration, hours_said, rounded
from rackplanner.model.work.walking import picks_by_bay, walking_of

_EASY_MM, _STEP_MM = (600, 1500), 1900
_BEND_SECONDS, _STEP_SECONDS = 2.2, 10.0


class Hours(NamedTuple):
    """A week's work."""

    walking: float = 0.0
    reaching: float = 0.0
    refilling: float = 0.0
    reserve: float = 0.0
    handling: float = 0.0  # grasping and scanning, and handing totes over
    waiting: float = 0.0  # for the busiest picker

    @property
    def total(self) -> float:
        return sum(self)


PARTS = Hours._fields
PART_TITLES = (
    "Walking",
    "Reaching",
    "Refilling",
    "Fetching from reserve",
    _("Handling"),
    _("Waiting"),
)


class ZoneWork(NamedTuple):
    """Hours a week of one zone's pickers together. Refills are other people's work."""

    zone: Zone
    bays: int
    hours: Hours  # without waiting

    @property
    def load(self) -> float:
        """For each picker."""
        return self.hours.total / self.zone.pickers


def a_week(number: float, weeks: float) -> Decimal:
    """What was ordered at all never rounds to nothing."""
    rate = four_places(Decimal(min(number / weeks, MAX_NUMBER)))
    return max(SMALLEST * bool(number), rate)


def with_rates(
    plan: Plan, picks: Iterable[float], units: Iterable[float], weeks: float
) -> list[Product]:
    """Its products, each with the picks and demand that so many weeks of orders give."""
    return [
        replace(product, picks=a_week(picked, weeks), demand=a_week(taken, weeks))
        for product, picked, taken in zip(plan.products, picks, units, strict=True)
    ]


def has_work(plan: Plan) -> bool:
    return any(product.picks or product.demand for product in plan.products)


def _reach(mount: Mount) -> float:
    """The seconds of one pick."""
    if mount.shelf.reach is not None:
        return float(mount.shelf.reach)
    if mount.surface > _STEP_MM:
        return _STEP_SECONDS
    return 0.0 if _EASY_MM[0] <= mount.surface <= _EASY_MM[1] else _BEND_SECONDS


def _direct_seconds(rack: Rack) -> dict[Spot, tuple[float, float]]:
    return {spot: (mount.walk, _reach(mount)) for spot, mount in rack.mounts.items()}


def direct_seconds(layout: Layout) -> dict[Spot, tuple[float, float]]:
    """The walk and the reach of one pick from each shelf. No route makes that walk shorter."""
    return layout.rack.once(_direct_seconds)


def _pick_seconds(layout: Layout) -> dict[Spot, tuple[float, float]]:
    prices = walking_of(layout).prices
    return {
        spot: (prices[spot.bay], reach) for spot, (_walk, reach) in direct_seconds(layout).items()
    }


def pick_seconds(layout: Layout) -> dict[Spot, tuple[float, float]]:
    """What one more pick from each shelf would add in walking, and in reaching."""
    return layout.once(_pick_seconds) if layout.rack.has_routes else direct_seconds(layout)


def direct_hours(holding: Holding) -> Hours:
    if not holding.stocks:
        picks = float(weekly(holding.product)[0])
        return Hours(reserve=picks * float(holding.setting.labour.reserve) / 3600)
    return _hours_at(holding, pick_shares(holding.stocks))


def _hours_at(holding: Holding, shares: Iterable[tuple[Stock, float]]) -> Hours:
    """The part of a product's hours that falls on these stocks, given their shares of its picks."""
    (picks, demand), timings = map(float, weekly(holding.product)), holding.setting.labour
    walk = reach = part = 0.0
    for stock, share in shares:
        walk += share * stock.mount.walk
        reach += share * _reach(stock.mount)
        part += share
    refilling = float(timings.refill) * part * demand * holding.refills_a_unit
    handling = float(timings.pick) * part * picks
    return Hours(picks * walk / 3600, picks * reach / 3600, refilling / 3600, 0.0, handling / 3600)


def _at_prices(layout: Layout, holding: Holding, share: float = 1.0) -> Hours:
    hours, stocks = holding.once(direct_hours), holding.stocks
    if not (layout.rack.has_routes and stocks):
        return hours
    prices = walking_of(layout).prices
    walk = sum(prices[stock.spot.bay] * part for stock, part in pick_shares(stocks))
    return Hours(float(weekly(holding.product)[0]) * walk * share / 3600, *hours[1:])


def unmeasured(layout: Layout) -> list[Product]:
    """The products whose refills are not counted, those with the most demand first."""
    products = (p for p in layout.plan.products if p.width is None and p.sku in layout.by_sku)
    uncounted = [
        p for p in products if weekly(p)[1] and not all(s.units for s in layout.by_sku[p.sku])
    ]
    return sorted(uncounted, key=lambda product: -weekly(product)[1])


def refills_not_counted(layout: Layout) -> str:
    count = len(unmeasured(layout))
    words = f"Refills are not counted for {counted(count, 'product')} with no size."
    return words * bool(count)


def hours_with(layout: Layout, product: Product, stocks: Sequence[Stock]) -> Hours:
    """The product's hours, if these were all its placements. On routes, it is an estimate."""
    return _at_prices(layout, Holding(product, list(stocks), layout.setting))


class _ProductHours(Mapping[str, Hours]):
    """On routes, each bears a share of the walking, by its bay's price. Few are ever asked for."""

    def __init__(self, layout: Layout) -> None:
        self._layout = layout

    def __getitem__(self, sku: str) -> Hours:
        layout = self._layout
        share = walking_of(layout).share if layout.rack.has_routes else 1.0
        return _at_prices(layout, layout.holding(sku), share)

    def __iter__(self) -> Iterator[str]:
        return iter(self._layout.products)

    def __len__(self) -> int:
        return len(self._layout.products)


def product_hours(layout: Layout) -> Mapping[str, Hours]:
    return _ProductHours(layout)


def _added(each: Sequence[Hours]) -> Hours:
    return Hours(*(sum(map(attrgetter(part), each), 0.0) for part in PARTS))


def _total_hours(layout: Layout) -> Hours:
    bays, others = layout.by_product
    hours = _added(
        [*(bay.once(_hours_in) for bay in bays), *(h.once(direct_hours) for h in others)]
    )
    if layout.rack.has_routes:
        hours = hours._replace(walking=walking_of(layout).seconds / 3600)
    if zones := zone_work(layout):
        handling = sum(work.hours.handling for work in zones)
        hours = hours._replace(handling=handling, waiting=sum(waiting_in(zones)))
    return hours


def zone_work(layout: Layout) -> list[ZoneWork]:
    """In the order of the plan's zones. A plan without any has none."""
    return layout.once(_zone_work) if layout.rack.zones else []


def _zone_work(layout: Layout) -> list[ZoneWork]:
    in_bay = dict(zip(layout.bays, _direct_hours_by_bay(layout), strict=True))
    handover, found = float(layout.setting.labour.handover), []
    for zone, (walking, totes) in zip(layout.rack.zones, walking_of(layout).by_zone, strict=True):
        bays = layout.floor.tours[zone.name].stops
        direct = _added([in_bay[name] for name in bays])
        handling = direct.handling + totes * handover / 3600
        found.append(
            ZoneWork(zone, len(bays), Hours(walking / 3600, direct.reaching, handling=handling))
        )
    return found


def waiting_in(zones: Sequence[ZoneWork]) -> list[float]:
    """For each zone, the hours a week that its pickers wait for the busiest."""
    pace = max(work.load for work in zones)
    return [(pace - work.load) * work.zone.pickers for work in zones]


def hours_of(layout: Layout) -> Hours:
    return layout.once(_total_hours)


def _hours_in(bay: BayLayout) -> Hours:
    return _added([direct_hours(holding) for holding in bay.holdings])


def _hours_of_faces_in(layout: Layout, bay: BayLayout) -> Hours:
    """As `_hours_in`, where a product may have other faces that share its picks and demand."""
    each = []
    for holding in map(layout.holding, bay.by_sku):
        shares = pick_shares(holding.stocks)
        each.append(_hours_at(holding, (pair for pair in shares if pair[0].key.bay == bay.name)))
    return _added(each)


def _direct_hours_by_bay(layout: Layout) -> list[Hours]:
    whole = set(layout.by_product[0])
    return [
        bay.once(_hours_in) if bay in whole else _hours_of_faces_in(layout, bay)
        for bay in layout.bays.values()
    ]


def hours_by_bay(layout: Layout) -> list[float]:
    """In walking order. On routes, each bay bears a share of the walking, by its price."""
    each = _direct_hours_by_bay(layout)
    if not layout.rack.has_routes:
        return [hours.total for hours in each]
    walking = walking_of(layout)
    parts = zip(each, picks_by_bay(layout), walking.prices.values(), strict=True)
    return [sum(hours[1:]) + picks * price * walking.share / 3600 for hours, picks, price in parts]


def breakdown(hours: Hours) -> str:
    """Such as "walking 1.2 h, refilling 40 min"."""
    parts = zip(PART_TITLES, hours, strict=True)
    return ", ".join(f"{title.lower()} {duration(part)}" for title, part in parts if part)


def score(plan: Plan, places: int = 1) -> str:
    """The plan's objective, in words."""
    if plan.objective == "labour":
        return f"{hours_said(hours_of(layout_of(plan)).total)} of work a week"
    return f"value {rounded(plan.value, places)}"
