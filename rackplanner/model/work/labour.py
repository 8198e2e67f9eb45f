"""Hours a week of walking, reaching, refilling and fetching from reserve."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from decimal import Decimal
from operator import sub

from rackplanner.language import N_, _, ngettext
from rackplanner.model.bay_layout import Holding, Stock, pick_shares
from rackplanner.model.errors import MAX_NUMBER
from rackplanner.model.layout import Layout, layout_of
from rackplanner.model.plan import Plan, Product, Spot, weekly
from rackplanner.model.units import SMALLEST, four_places
from rackplanner.model.wording import duration, hours_said, rounded
from rackplanner.model.work.direct import (
    Hours,
    added_up,
    direct_hours,
    direct_hours_by_bay,
    direct_seconds,
    hours_in,
)
from rackplanner.model.work.walking import picks_by_bay, walking_of
from rackplanner.model.work.zone_hours import ZoneWork, waiting_in, zone_work, zone_work_after

PARTS = Hours._fields
PART_TITLES = (
    N_("Walking"),
    N_("Reaching"),
    N_("Refilling"),
    N_("Fetching from reserve"),
    N_("Handling"),
    N_("Waiting"),
)
_PARTS_WITH_TIMES = (
    # Translators: this and the next five are items in a list of a week's work.
    N_("walking {time}"),
    N_("reaching {time}"),
    N_("refilling {time}"),
    N_("fetching from reserve {time}"),
    N_("handling {time}"),
    N_("waiting {time}"),
)


def a_week(number: float, weeks: float) -> Decimal:
    """A count over so many weeks as a weekly rate. What was ordered never rounds to nothing."""
    rate = four_places(Decimal(min(number / weeks, MAX_NUMBER)))
    return max(SMALLEST, rate) if number else rate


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


def _pick_seconds(layout: Layout) -> Mapping[Spot, tuple[float, ...]]:
    direct, timings = direct_seconds(layout), layout.setting.labour
    pick, handover = float(timings.pick), float(timings.handover)
    if not layout.rack.has_routes:
        return {spot: (*parts, pick) for spot, parts in direct.items()}
    walking = walking_of(layout)
    prices, totes = walking.prices, walking.tote_prices if layout.rack.zones else {}
    return {
        spot: (prices[spot.bay], reach, pick + handover * totes.get(spot.bay, 0))
        for spot, (_walk, reach) in direct.items()
    }


def pick_seconds(layout: Layout) -> Mapping[Spot, tuple[float, ...]]:
    """What one more pick from each shelf would add to its picker's work, part by part.

    What that does to the others in a plan with zones is for `with_waiting` to say.
    """
    if layout.rack.has_routes or layout.setting.labour.pick:
        return layout.once(_pick_seconds)
    return direct_seconds(layout)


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
    if not (count := len(unmeasured(layout))):
        return ""
    return ngettext(
        "Refills are not counted for {n:,} product with no size.",
        "Refills are not counted for {n:,} products with no size.",
        count,
    ).format(n=count)


def _less(hours: Hours, other: Hours) -> Hours:
    return Hours(*map(sub, hours, other))


def hours_after(layout: Layout, changed: Mapping[str, Sequence[Stock]]) -> Hours:
    """The plan's hours, exactly, if each of these SKUs left its stocks and had those instead."""
    leaving = [layout.holding(sku) for sku in changed]
    coming = [Holding(layout.products[sku], list(changed[sku]), layout.setting) for sku in changed]
    hours = added_up([hours_of(layout), *map(direct_hours, coming)])
    hours = _less(hours, added_up([holding.once(direct_hours) for holding in leaving]))
    if layout.rack.zones:
        return _in_zones(hours, zone_work_after(layout, leaving, coming))
    if layout.rack.has_routes:
        seconds = walking_of(layout).seconds_after(layout, leaving, coming)
        return hours._replace(walking=seconds / 3600)
    return hours


def hours_with(layout: Layout, product: Product, stocks: Sequence[Stock]) -> Hours:
    """The product's hours, if these were all its placements. On routes, it is an estimate.

    With zones it is exactly what the product adds to the plan's hours, waiting included.
    """
    if not (layout.rack.zones and stocks and weekly(product)[0]):
        return _at_prices(layout, Holding(product, list(stocks), layout.setting))
    placed, unplaced = (hours_after(layout, {product.sku: own}) for own in (stocks, ()))
    return _less(placed, unplaced)._replace(reserve=0.0)


class _ProductHours(Mapping[str, Hours]):
    """Each product's hours, worked out when they are asked for.

    On routes, each bears a share of the walking, by its bay's price. Few are ever asked for.
    """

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


def _total_hours(layout: Layout) -> Hours:
    bays, others = layout.by_product
    hours = added_up(
        [*(bay.once(hours_in) for bay in bays), *(h.once(direct_hours) for h in others)]
    )
    if layout.rack.zones:
        return _in_zones(hours, zone_work(layout))
    if layout.rack.has_routes:
        return hours._replace(walking=walking_of(layout).seconds / 3600)
    return hours


def _in_zones(hours: Hours, zones: Sequence[ZoneWork]) -> Hours:
    own = added_up([work.hours for work in zones])
    return hours._replace(
        walking=own.walking, handling=own.handling, waiting=sum(waiting_in(zones))
    )


def hours_of(layout: Layout) -> Hours:
    return layout.once(_total_hours)


def hours_by_bay(layout: Layout) -> list[float]:
    """Each bay's hours a week.

    In walking order. On routes, each bay bears a share of the walking, by its price.
    """
    each = direct_hours_by_bay(layout)
    if not layout.rack.has_routes:
        return [hours.total for hours in each]
    walking = walking_of(layout)
    parts = zip(each, picks_by_bay(layout), walking.prices.values(), strict=True)
    return [sum(hours[1:]) + picks * price * walking.share / 3600 for hours, picks, price in parts]


def breakdown(hours: Hours) -> str:
    """Lists the parts of a week's work, such as "walking 1.2 h, refilling 40 min"."""
    parts = zip(_PARTS_WITH_TIMES, hours, strict=True)
    return ", ".join(_(words).format(time=duration(part)) for words, part in parts if part)


def score(plan: Plan, places: int = 1) -> str:
    """The plan's objective, in words."""
    if plan.objective == "labour":
        return _("{time} of work a week").format(time=hours_said(hours_of(layout_of(plan)).total))
    return _("value {value}").format(value=rounded(plan.value, places))
