"""Where on a floor the busy products should gather.

Routes reward picks that keep together, so there are many local optima, far apart. Annealing is too
slow to compare them. But parcels of stock that fit each other's places (a bin's, a shelf's or a
whole bay's) can be dealt out again by one sort: the busiest to the cheapest place.
"""

import random
from collections.abc import Callable, Iterable
from typing import Any, NamedTuple

import numpy as np

from rackplanner.solver.problem.arrangements import Arrangement, Floats, Ints
from rackplanner.solver.problem.arrays import Problem
from rackplanner.solver.problem.routing import bay_prices, picks_of

_MOST_DEALS = 30  # in one descent
_STARTS = 24
_PATIENCE = 50  # descents with no gain, and one more for each bay
_HAIR = 2e-5
_BIN, _SHELF, _BAY = range(3)


class _Deal(NamedTuple):
    cost: float
    order: Ints  # of the places
    prices: Floats  # that follow from it


def _numbered(arrays: Iterable[Any]) -> Ints:
    """Those that are equal get the same number."""
    numbers: dict[bytes, int] = {}
    return np.array([numbers.setdefault(array.tobytes(), len(numbers)) for array in arrays])


def _parcels(problem: Problem, placed: Arrangement) -> tuple[Ints, Ints, Ints]:
    """Each placement's parcel; and each parcel's lowest shelf and its sort. Some are empty."""
    products, shelves, bay = placed[:, 0], placed[:, 1], problem.bay
    is_tied = (np.bincount(products) > 1)[products] | problem.banded[problem.category[products]]
    by_bay = (np.bincount(bay[shelves], is_tied, problem.bay_count) > 0)[bay]
    has_cluster = problem.on_shelves(placed, problem.cluster[products] >= 0) > 0
    is_weighed = np.asarray(problem.loads.any(axis=(0, 1, 3)))[problem.kind]
    by_bin = problem.has_bins & ~(by_bay | has_cluster | is_weighed)
    free = problem.length - problem.on_shelves(placed, problem.widths(placed))
    free_bins = np.repeat(np.arange(len(bay)), by_bin * free // problem.along[0, problem.kind, 0])
    traits = np.column_stack([problem.kind, problem.length, problem.costs.reach])
    shape = _numbered(np.split(traits, problem.first_shelf_of_bay[1:-1]))
    # Bins of different sizes are alike if no product minds which it gets.
    use = _numbered(np.moveaxis(np.concatenate([problem.most, problem.boxes]), 1, 0))
    leader = np.where(by_bay, problem.first_shelf_of_bay[bay], np.arange(len(bay)))
    wholes, alone = np.unique(leader[~by_bin]), by_bin[shelves]
    parcel = np.where(
        alone, len(wholes) + np.cumsum(alone) - 1, np.searchsorted(wholes, leader[shelves])
    )
    bins = np.concatenate([shelves[alone], free_bins])
    sizes = np.concatenate([abs(placed[alone, 2]), np.ones_like(free_bins)])
    like_shelves = np.column_stack([np.full(len(bay), _SHELF), problem.kind, problem.length])
    like_bays = np.column_stack([np.full(len(bay), _BAY), shape[bay], np.zeros_like(bay)])
    like_bins = np.column_stack([np.full(len(bins), _BIN), use[problem.kind[bins]], sizes])
    sorts = np.concatenate([np.where(by_bay[:, None], like_bays, like_shelves)[wholes], like_bins])
    sort = np.unique(sorts, axis=0, return_inverse=True)[1].ravel()
    return parcel, np.concatenate([wholes, bins]), sort


class Traffic:
    def __init__(self, problem: Problem, placed: Arrangement) -> None:
        assert problem.costs.routes
        self.problem, self.placed, self.routes = problem, placed, problem.costs.routes
        self.parcel, self.home, sort = _parcels(problem, placed)
        products = placed[:, 0]
        is_held = (
            np.isin(products, problem.kept[:, 0]) | problem.ordered[problem.category[products]]
        )
        held = np.unique(self.parcel[is_held])
        sort[held] = sort.max(initial=0) + 1 + self.home[held]  # so that it has nowhere else to go
        picks = np.bincount(self.parcel, picks_of(problem, placed), len(sort))
        self.ranked = np.lexsort((-picks, sort))
        self.before = np.append(0, np.cumsum(picks[self.ranked]))
        # A place is the parcels of one sort on one shelf.
        places, self.counts = np.unique(sort * problem.shelf_count + self.home, return_counts=True)
        self.sort, self.shelf = np.divmod(places, problem.shelf_count)
        self.bay, self.reach = problem.bay[self.shelf], problem.costs.reach[self.shelf]

    def _deal(self, prices: Floats) -> _Deal:
        seconds, all_picks = self.reach + prices[self.bay], self.problem.costs.all_picks
        order = np.argsort(self.sort + seconds / (seconds.max(initial=0) + 1))
        picks = np.diff(self.before[np.cumsum(self.counts[order])], prepend=0)
        by_bay = np.bincount(self.bay[order], picks, len(prices))
        cost = float((picks * self.reach[order]).sum()) + self.routes.seconds(by_bay, all_picks)
        return _Deal(cost, order, self.routes.prices(by_bay, all_picks))

    def _descent(self, prices: Floats) -> _Deal:
        deal = self._deal(prices)
        for _ in range(_MOST_DEALS):
            deal, last = self._deal(deal.prices), deal
            if deal.cost > last.cost * (1 - _HAIR):
                return deal if deal.cost < last.cost else last
        return deal

    def _pattern(self, chance: random.Random) -> Floats:
        """Such as nearest first, aisle by aisle, the front first, or in walking order."""
        across, along = self.routes.places.T
        steps = np.linspace(0, along.max() + np.ptp(across), len(along))
        parts = (
            abs(across),
            along,
            steps[:: chance.choice([-1, 1])],
            np.minimum(along, along.max() - along),
        )
        mix: Any = sum(part * chance.random() ** 4 for part in parts)
        prices: Floats = mix * 100 / (mix.max() or 1)
        return prices

    def _kick(self, prices: Floats, chance: random.Random) -> Floats:
        """Makes some of an aisle or two, or a stretch of the walk, cheaper or dearer."""
        (across, along), prices = self.routes.places.T, prices.copy()
        for _ in range(chance.randint(1, 3)):
            bay, other, how = *(chance.randrange(len(prices)) for _ in "ab"), chance.random()
            part = across == across[bay]
            if how < 0.15:
                part = abs(np.arange(len(prices)) - bay) <= chance.randint(0, 2 * int(part.sum()))
            elif how < 0.25:
                part = abs(along - along[bay]) <= np.ptp(along) * chance.random() / 4
            elif how < 0.5:
                part &= (along <= along[bay]) == (how < 0.4)
            if chance.random() < 0.5:
                prices[part] = prices[other]
            else:
                prices[part] *= 2 ** chance.uniform(-2, 1.5)
        return prices

    def improved(
        self, chance: random.Random, descents: int, is_late: Callable[[], bool]
    ) -> Arrangement:
        best = self._descent(bay_prices(self.problem, self.placed))
        last_gain = _STARTS
        for number in range(descents):
            if is_late() or number > last_gain + _PATIENCE + len(best.prices):
                break
            is_fresh = number < _STARTS
            deal = self._descent(
                self._pattern(chance) if is_fresh else self._kick(best.prices, chance)
            )
            last_gain = number if deal.cost < best.cost * (1 - _HAIR) else last_gain
            best = deal if deal.cost < best.cost else best
        shift = np.zeros(len(self.home), np.int64)
        shift[self.ranked] = np.repeat(self.shelf[best.order], self.counts[best.order])
        placed = self.placed.copy()
        placed[:, 1] += (shift - self.home)[self.parcel]
        return placed
