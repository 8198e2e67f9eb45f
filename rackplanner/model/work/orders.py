"""The lines of an order history that count, as arrays: their trips, and the figures they give."""

import datetime
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import cached_property
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from rackplanner.model.editing.setup_edits import change_timings
from rackplanner.model.plan import Plan
from rackplanner.model.units import four_places
from rackplanner.model.work.labour import with_rates

Ints: TypeAlias = NDArray[np.int64]
Floats: TypeAlias = NDArray[np.float64]
NO_TRIP = -1
_BY_LINE = ("product", "day", "order", "trip", "units")
_LONG_DAYS, _MOST_HELD_WEEKS = 56, 13


def _in_turn(names: Any) -> Ints:
    """Numbers each different name by when it first comes."""
    _, firsts, which = np.unique(names, return_index=True, return_inverse=True)
    numbers: Ints = np.argsort(np.argsort(firsts))[which]
    return numbers


@dataclass(frozen=True, eq=False, kw_only=True)
class Lines:
    """The lines of an order history, as arrays.

    In the order of their days, and then as they were listed. Days count from `first`.
    """

    name: str
    skus: tuple[str, ...]
    product: Ints
    day: Ints
    order: Ints
    trip: Ints  # NO_TRIP where the history names none
    units: Floats
    weeks: float
    first: datetime.date | None  # none if it has no dates
    days: int

    def _where(self, chosen: Any, **changes: Any) -> "Lines":
        return replace(self, **{name: getattr(self, name)[chosen] for name in _BY_LINE}, **changes)

    def of_plan(self, plan: Plan) -> "Lines":
        """These lines without the SKUs that the plan lacks, and with its products' numbers."""
        if (skus := tuple(product.sku for product in plan.products)) == self.skus:
            return self
        numbers = {sku: number for number, sku in enumerate(skus)}
        product = np.array([numbers.get(sku, -1) for sku in self.skus], np.int64)[self.product]
        return replace(self, product=product)._where(product >= 0, skus=skus)

    @property
    def last(self) -> datetime.date | None:
        return self.first and self.first + datetime.timedelta(self.days - 1)

    @property
    def names_trips(self) -> bool:
        return bool((self.trip != NO_TRIP).any())

    @cached_property
    def picks(self) -> Ints:
        """The first line of each product in each order."""
        firsts: Ints = np.unique(self.order * len(self.skus) + self.product, return_index=True)[1]
        return np.sort(firsts)

    def trips(self, orders_per_trip: int) -> Ints:
        """Each pick's trip, counted from 0."""
        orders, named = self.order[self.picks], self.trip[self.picks]
        trips, is_free = -1 - named, named == NO_TRIP
        trips[is_free] = _in_turn(orders[is_free]) // orders_per_trip
        return _in_turn(trips)

    def trip_sizes(self, orders_per_trip: int) -> tuple[Decimal, ...]:
        """The mean size in each quarter of the trips, the smallest first."""
        sizes = np.sort(np.bincount(self.trips(orders_per_trip)))
        quarters = (sizes[len(sizes) * n // 4 : len(sizes) * (n + 1) // 4] for n in range(4))
        return tuple(four_places(Decimal(part.mean())) for part in quarters if len(part))

    def figures(self, half_life: float | None = None) -> tuple[Floats, Floats, float]:
        """Each product's picks and units, and the weeks that they are in."""
        weights, weeks = np.ones(self.days), self.weeks
        if half_life:
            weights = 0.5 ** (np.arange(self.days)[::-1] / 7 / half_life)
            weeks = float(weights.sum()) / 7
        each, count = weights[self.day], len(self.skus)
        picks = np.bincount(self.product[self.picks], each[self.picks], count)
        units = np.bincount(self.product, each * self.units, count)
        return picks.astype(float), units.astype(float), weeks

    def parted(self) -> tuple["Lines", "Lines"]:
        """An earlier part to plan on, and a later one to try that plan on."""
        if self.first is None:
            turn = _in_turn(self.order)
            is_later, weeks = 2 * turn > turn.max(initial=0), self.weeks / 2
            return self._where(~is_later, weeks=weeks), self._where(is_later, weeks=weeks)
        held = self.days // 2 if self.days < _LONG_DAYS else self.days // 3
        held = held if held < 14 else 7 * min(held // 7, _MOST_HELD_WEEKS)
        known = self.days - held
        later = replace(self, day=self.day - known, first=self.first + datetime.timedelta(known))
        return (
            self._where(self.day < known, days=known, weeks=self.weeks * known / self.days),
            later._where(self.day >= known, days=held, weeks=self.weeks * held / self.days),
        )


@dataclass(frozen=True)
class Orders:
    """The lines, and what the user has said of how they are picked and weighed."""

    lines: Lines
    orders_per_trip: int | None = None  # none for the plan's own
    half_life: float | None = None

    def per_trip(self, plan: Plan) -> int:
        return self.orders_per_trip or plan.labour.orders_per_trip


def with_trips(plan: Plan, orders: Orders) -> Plan:
    """Gives a plan with a floor or with zones the sizes of these orders' trips."""
    lines, each = orders.lines.of_plan(plan), orders.per_trip(plan)
    if not (plan.aisles or plan.zones) or not len(lines.product):
        return plan
    return change_timings(plan, {"trip_sizes": lines.trip_sizes(each), "orders_per_trip": each})


def with_orders(plan: Plan, orders: Orders) -> Plan:
    """Gives the plan the picks, the demand and the trips of these orders."""
    picks, units, weeks = orders.lines.of_plan(plan).figures(orders.half_life)
    products = with_rates(plan, picks.tolist(), units.tolist(), weeks)
    return with_trips(replace(plan, products=tuple(products)), orders)
