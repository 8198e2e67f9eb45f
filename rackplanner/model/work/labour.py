"""Hours a week of walking, reaching, refilling and fetching from reserve."""

from collections.abc import Iterable, Sequence
from decimal import Decimal
from functools import lru_cache
from itertools import accumulate
from operator import attrgetter
from typing import NamedTuple

from rackplanner.model.bay_layout import Stock
from rackplanner.model.layout import Layout, layout_of
from rackplanner.model.plan import ZERO, Plan, Product, Spot, distances, shelves_by_bay, weekly
from rackplanner.model.units import MILLIMETRES
from rackplanner.model.wording import duration, hours_said, rounded

_USUAL_HEIGHT_MM = Decimal(400)
_EASY_MM, _STEP_MM = (600, 1500), 1900
_BEND_SECONDS, _STEP_SECONDS = 2.2, 10.0
_HEIGHT, _REACH = attrgetter("height"), attrgetter("height", "reach")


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


def _levels(heights: Iterable[Decimal | None], unit: str) -> list[Decimal]:
    clear = (_USUAL_HEIGHT_MM if own is None else own * MILLIMETRES[unit] for own in heights)
    return list(accumulate(clear, initial=ZERO))[:-1]


def surfaces(plan: Plan) -> dict[Spot, Decimal]:
    """Each shelf's height above the floor, in millimetres."""
    return {
        Spot(number, name): level
        for name, shelves in shelves_by_bay(plan).items()
        for number, level in enumerate(_levels(map(_HEIGHT, shelves), plan.unit), 1)
    }


@lru_cache(64)  # most bays of a zone are alike
def _reaches(shelves: tuple[tuple[Decimal | None, Decimal | None], ...], unit: str) -> list[float]:
    """Given each shelf's height, and its own seconds if it has them."""

    def usual(level: Decimal) -> float:
        if level > _STEP_MM:
            return _STEP_SECONDS
        return 0.0 if _EASY_MM[0] <= level <= _EASY_MM[1] else _BEND_SECONDS

    heights, given = zip(*shelves, strict=True)
    pairs = zip(_levels(heights, unit), given, strict=True)
    return [usual(level) if own is None else float(own) for level, own in pairs]


class _Seconds(NamedTuple):
    of_picks: dict[str | None, tuple[float, list[float]]]  # each bay's walk, and its reaches
    refill: float
    reserve: float


def _seconds(plan: Plan) -> _Seconds:
    timings, away = plan.labour, distances(plan)
    pace = 2 * MILLIMETRES[plan.unit] / 1000 / timings.speed / timings.picks_per_trip
    of_picks = {
        name: (float(away[name] * pace), _reaches(tuple(map(_REACH, shelves)), plan.unit))
        for name, shelves in shelves_by_bay(plan).items()
    }
    return _Seconds(of_picks, float(timings.refill), float(timings.reserve))


def pick_seconds(plan: Plan) -> dict[Spot, tuple[float, float]]:
    """The walk and the reach of one pick."""
    return {
        Spot(number, name): (walk, reach)
        for name, (walk, reaches) in _seconds(plan).of_picks.items()
        for number, reach in enumerate(reaches, 1)
    }


def hours_with(layout: Layout, product: Product, stocks: Sequence[Stock]) -> Hours:
    """If these were all its placements."""
    (of_picks, refill, reserve), (picks, demand) = layout.of_row(_seconds), weekly(product)
    if not stocks:
        return Hours(0.0, 0.0, 0.0, float(picks) * reserve / 3600)
    walk = reach = units = 0.0
    for stock in stocks:
        own, reaches = of_picks[stock.spot.bay]
        walk += own
        reach += reaches[stock.spot.shelf - 1]
        units += float(stock.units)
    share = float(picks) / len(stocks) / 3600
    return Hours(share * walk, share * reach, refill * float(demand) / units / 3600)


def _hours_now(layout: Layout, product: Product) -> Hours:
    return hours_with(layout, product, layout.by_sku.get(product.sku, ()))


def product_hours(layout: Layout) -> dict[str, Hours]:
    return layout.for_each_product(_hours_now, timed=True)


def hours_of(layout: Layout) -> Hours:
    return layout.once(_total_hours, None)


def _total_hours(layout: Layout, _: None) -> Hours:
    if not layout.of_products(has_work):
        return Hours()
    return _added(layout.for_each_batch(_hours_of_some, timed=True))


def _hours_of_some(layout: Layout, skus: Sequence[str]) -> Hours:
    return _added(map(product_hours(layout).__getitem__, skus))


def _added(hours: Iterable[Hours]) -> Hours:
    return Hours(*map(sum, zip(*hours, strict=True)))


def refills_a_week(layout: Layout, sku: str) -> float | None:
    cover = layout.days_of_cover(sku)
    return 7 / cover if cover else None


def breakdown(hours: Hours) -> str:
    """Such as "walking 1.2 h, refilling 40 min"."""
    parts = zip(PART_TITLES, hours, strict=True)
    return ", ".join(f"{title.lower()} {duration(part)}" for title, part in parts if part)


def score(plan: Plan, places: int = 1) -> str:
    """The plan's objective, in words."""
    if plan.objective == "labour":
        return f"{hours_said(hours_of(layout_of(plan)).total)} of work a week"
    return f"value {rounded(plan.value, places)}"
