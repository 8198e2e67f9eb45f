"""Hours a week of walking, reaching, refilling and fetching from reserve."""

from collections.abc import Sequence
from operator import attrgetter
from typing import NamedTuple

from rackplanner.model.bay_layout import Holding, Stock
from rackplanner.model.layout import Layout, layout_of
from rackplanner.model.places.rack import Mount, Rack
from rackplanner.model.plan import Plan, Product, Spot, weekly
from rackplanner.model.units import MILLIMETRES
from rackplanner.model.wording import counted, duration, hours_said, rounded

_EASY_MM, _STEP_MM = (600, 1500), 1900
_BEND_SECONDS, _STEP_SECONDS = 2.2, 10.0


class Hours(NamedTuple):
    """A week's work."""

    walking: float = 0.0
    reaching: float = 0.0
    refilling: float = 0.0
    reserve: float = 0.0

    @property
    def total(self) -> float:
        return sum(self)


PARTS = Hours._fields
PART_TITLES = ("Walking", "Reaching", "Refilling", "Fetching from reserve")


def has_work(plan: Plan) -> bool:
    return any(product.picks or product.demand for product in plan.products)


def _walk_and_reach(mount: Mount) -> tuple[float, float]:
    """The seconds of one pick."""
    timings, metres = mount.setting.labour, MILLIMETRES[mount.setting.unit] / 1000
    walk = float(mount.distance * (2 * metres / timings.speed / timings.picks_per_trip))
    if mount.shelf.reach is not None:
        return walk, float(mount.shelf.reach)
    if mount.surface > _STEP_MM:
        return walk, _STEP_SECONDS
    return walk, 0.0 if _EASY_MM[0] <= mount.surface <= _EASY_MM[1] else _BEND_SECONDS


def _pick_seconds(rack: Rack) -> dict[Spot, tuple[float, float]]:
    return {spot: _walk_and_reach(mount) for spot, mount in rack.mounts.items()}


def pick_seconds(plan: Plan) -> dict[Spot, tuple[float, float]]:
    """The walk and the reach of one pick from each shelf."""
    return layout_of(plan).rack.once(_pick_seconds)


def holding_hours(holding: Holding) -> Hours:
    (picks, demand), timings = map(float, weekly(holding.product)), holding.setting.labour
    if not holding.stocks:
        return Hours(reserve=picks * float(timings.reserve) / 3600)
    walk = reach = 0.0
    for stock in holding.stocks:
        seconds = _walk_and_reach(stock.mount)
        walk, reach = walk + seconds[0], reach + seconds[1]
    share = picks / len(holding.stocks) / 3600
    refills = demand / units if (units := holding.units) else 0.0
    return Hours(share * walk, share * reach, float(timings.refill) * refills / 3600)


def unmeasured(layout: Layout) -> list[Product]:
    """The products whose refills are not counted, those with the most demand first."""
    products = (p for p in layout.plan.products if p.width is None and p.sku in layout.by_sku)
    uncounted = [p for p in products if weekly(p)[1] and layout.holdings[p.sku].units is None]
    return sorted(uncounted, key=lambda product: -weekly(product)[1])


def refills_not_counted(layout: Layout) -> str:
    count = len(unmeasured(layout))
    words = f"Refills are not counted for {counted(count, 'product')} with no size."
    return words * bool(count)


def hours_with(layout: Layout, product: Product, stocks: Sequence[Stock]) -> Hours:
    """The product's hours, if these were all its placements."""
    return holding_hours(Holding(product, list(stocks), layout.setting))


def _product_hours(layout: Layout) -> dict[str, Hours]:
    return {sku: holding.once(holding_hours) for sku, holding in layout.holdings.items()}


def product_hours(layout: Layout) -> dict[str, Hours]:
    return layout.once(_product_hours)


def _total_hours(layout: Layout) -> Hours:
    each = product_hours(layout).values()
    return Hours(*(sum(map(attrgetter(part), each), 0.0) for part in PARTS))


def hours_of(layout: Layout) -> Hours:
    return layout.once(_total_hours)


def breakdown(hours: Hours) -> str:
    """Such as "walking 1.2 h, refilling 40 min"."""
    parts = zip(PART_TITLES, hours, strict=True)
    return ", ".join(f"{title.lower()} {duration(part)}" for title, part in parts if part)


def score(plan: Plan, places: int = 1) -> str:
    """The plan's objective, in words."""
    if plan.objective == "labour":
        return f"{hours_said(hours_of(layout_of(plan)).total)} of work a week"
    return f"value {rounded(plan.value, places)}"
