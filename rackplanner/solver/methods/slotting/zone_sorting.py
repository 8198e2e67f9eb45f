"""Sorting where pickers keep to zones, and wait for the busiest.

Three steps take turns. A sort of the whole floor, with a weight on each zone's seconds, shares out
the stock. A sort within each zone finds where its picks should gather. Swaps then even the loads,
which weights alone cannot: a small change in them sends a busy product to another zone.
"""

import random
from collections.abc import Callable
from typing import Any

import numpy as np

from rackplanner.solver.methods.slotting.kernel.waiting import LEAST_WEIGHT
from rackplanner.solver.methods.slotting.sorting import Sorter, kick, pattern
from rackplanner.solver.problem.arrangements import Arrangement, Floats, Ints, changed_between
from rackplanner.solver.problem.arrays import Problem
from rackplanner.solver.problem.routing import bay_prices, work_by_zone, zones_of_shelves

# docs/search.md explains each constant.
_WEIGHINGS, _FIRST_STEP, _LONGER, _SHORTER = 24, 0.1, 1.2, 0.5
_SHARINGS, _PARTIAL_SHARINGS = 3, 6
_PATTERNS, _KICKS, _MOST_SORTS, _PATIENCE, _HAIR = 16, 24, 8, 12, 2e-5
_STIFFNESSES = (2.0, 8.0, 32.0, 128.0, 512.0)
_PASSES, _PAIRS, _SWAPS_A_PASS = 6, 3_000, 12


class ZoneSorter(Sorter):
    """Sorts a floor so that its zones' loads are even.

    `shelves` is always each group's lowest shelf.
    """

    def __init__(self, problem: Problem, placed: Arrangement, holds_apart: bool = False) -> None:
        super().__init__(problem, placed, holds_apart)
        assert problem.costs.crew
        assert problem.costs.routes
        self.crew, self.routes = problem.costs.crew, problem.costs.routes
        self.zone, self.weights = zones_of_shelves(problem), np.ones(self.routes.zone_count)
        self.changes, self.spare_changes = np.zeros(len(self.home)), np.inf  # if a group moves
        if problem.counts_changes:
            is_free = np.isin(placed[:, 0], changed_between(problem.home, placed))
            self.changes = np.bincount(self.group, ~is_free, len(self.home)).astype(float)
            if problem.max_changes is not None:
                self.spare_changes = problem.max_changes - problem.changes_of(placed)

    def best(
        self, chance: random.Random, descents: int, is_late: Callable[[], bool]
    ) -> Arrangement:
        placed = super().best(chance, descents, is_late)
        if self.holds_apart:
            return placed
        # Trades that keep products apart have upset the loads.
        rest = ZoneSorter(self.problem, placed, holds_apart=True)
        rest.weights = self.weights
        return rest._moved_to(rest._evened(rest.home, chance))

    def _best_shelves(
        self, chance: random.Random, descents: int, is_late: Callable[[], bool]
    ) -> tuple[Ints, Floats]:
        if not len(self.home):
            return self.home, self._prices(self.home, self.picks)
        if self.problem.counts_changes:
            best = min(self.home, self._partly_sorted(chance, is_late), key=self._cost)
            return best.copy(), self._prices(best, self.picks)
        best, misses = self.home, 0
        for number in range(1 + descents // _KICKS):
            shelves = best
            for sharing in range(_SHARINGS):
                shelves = self._shared_out(shelves, chance if misses and not sharing else None)
                kicks = min(descents, _KICKS, self.problem.bay_count // 2) if sharing == 1 else 0
                patterns = min(kicks, _PATTERNS if number < 2 else 2)
                shelves = self._gathered(shelves, chance, patterns, kicks, is_late)
            shelves = self._evened(shelves, chance)
            misses = 0 if self._cost(shelves) < self._cost(best) * (1 - _HAIR) else misses + 1
            best = min(best, shelves, key=self._cost)
            if is_late() or misses > _PATIENCE:
                break
        return best.copy(), self._prices(best, self.picks)

    def _seconds(self, shelves: Ints, prices: Floats) -> Floats:
        return super()._seconds(shelves, prices) * self.weights[self.zone[shelves]]

    def _picking_cost(self, shelves: Ints, picks: Floats, by_bay: Floats) -> float:
        return float((work_by_zone(self.problem, shelves, picks) * self.weights).sum())

    def _prices(self, shelves: Ints, picks: Floats) -> Floats:
        problem = self.problem
        return bay_prices(problem, np.bincount(problem.bay[shelves], picks, problem.bay_count))

    def _cost(self, shelves: Ints) -> float:
        paid = self.crew.paid_seconds(work_by_zone(self.problem, shelves, self.picks))
        return float(paid + self.problem.costs.change * self.changes[shelves != self.home].sum())

    def _weigh_again(self, work: Floats, steps: Floats) -> Floats:
        """Raises the weights of the busier zones. Returns the steps, shorter where they turned."""
        pickers = self.crew.pickers
        weighed = self.weights * pickers
        way = np.where(work / pickers > (self.weights * work).sum() / weighed.sum(), 1, -1)
        steps = way * (abs(steps) * np.where(way * steps < 0, _SHORTER, _LONGER)).clip(max=1)
        weights = self.weights * (1 + abs(steps)) ** way
        self.weights = (weights * pickers.sum() / (weights * pickers).sum()).clip(LEAST_WEIGHT)
        self.weights = self.weights.round(9)
        return np.asarray(steps)

    def _shared_out(self, shelves: Ints, chance: random.Random | None) -> Ints:
        """One sort of the whole floor, at the weights that come nearest to even loads."""
        prices, count = self._prices(shelves, self.picks), len(self.weights)
        seconds = self.problem.costs.reach + prices[self.problem.bay]
        priced = np.bincount(self.zone[shelves], self.picks * seconds[shelves], count)
        fixed_work = work_by_zone(self.problem, shelves, self.picks) - priced
        if chance:  # to leave a local optimum
            seconds = (
                self.problem.costs.reach
                + kick(self.routes.places, prices, chance)[self.problem.bay]
            )
        zone, seconds = self.zone[self.place_shelf], seconds[self.place_shelf]
        steps, tries = np.full(count, _FIRST_STEP), []
        for _ in range(_WEIGHINGS):
            order = _cheapest_first(self.place_shape, seconds * self.weights[zone])
            picks = np.diff(self.before[np.cumsum(self.counts[order])], prepend=0)
            work = fixed_work + np.bincount(zone[order], picks * seconds[order], count)
            tries.append((self.crew.paid_seconds(work), order))
            steps = self._weigh_again(work, steps)
        return self._in_order(min(tries, key=lambda each: each[0])[1], self.busiest_first)

    def _gathered(
        self,
        shelves: Ints,
        chance: random.Random,
        patterns: int,
        kicks: int,
        is_late: Callable[[], bool],
    ) -> Ints:
        """Sorts within the zones. They do not affect each other, so each keeps its own best."""
        problem, count, zone_of = self.problem, len(self.weights), self.routes.zone_of
        busiest_first = np.lexsort((-self.picks, self.shape * count + self.zone[shelves]))
        before = np.append(0, np.cumsum(self.picks[busiest_first]))
        kinds = self.place_shape * count + self.zone[self.place_shelf]
        reach, bay = problem.costs.reach[self.place_shelf], problem.bay[self.place_shelf]
        bays_by_zone = [np.flatnonzero(zone_of == z) for z in range(count)]
        least, best = np.full(count, np.inf), self._prices(shelves, self.picks)
        for number in range(1 + patterns + kicks):
            if number and is_late():
                break
            prices, last = best.copy(), np.full(count, np.inf)
            for bays in bays_by_zone if number else ():
                places = self.routes.places[bays]
                is_fresh = number <= patterns
                prices[bays] = (
                    pattern(places, chance) if is_fresh else kick(places, best[bays], chance)
                )
            for _ in range(_MOST_SORTS):
                order = _cheapest_first(kinds, reach + prices[bay])
                picks = np.diff(before[np.cumsum(self.counts[order])], prepend=0)
                work = work_by_zone(problem, self.place_shelf[order], picks)
                best, least = (
                    np.where((work < least)[zone_of], prices, best),
                    np.minimum(least, work),
                )
                if (work >= last * (1 - 10 * _HAIR)).all():
                    break
                prices, last = self._prices(self.place_shelf[order], picks), work
        return self._in_order(_cheapest_first(kinds, reach + best[bay]), busiest_first)

    def _partly_sorted(self, chance: random.Random, is_late: Callable[[], bool]) -> Ints:
        """For a re-slot: the best of some partial sorts, each at better weights, made even."""
        steps, tries = np.full(len(self.weights), _FIRST_STEP), [self.home]
        for _ in range(_PARTIAL_SHARINGS):
            work = work_by_zone(self.problem, tries[-1], self.picks)
            steps = self._weigh_again(work, steps)
            sorts = self._partial_sorts(self._prices(tries[-1], self.picks))
            tries.append(min(sorts, key=lambda each: self._cost(each.shelves)).shelves)
            if is_late():
                break
        return self._evened(min(tries, key=self._cost), chance)

    def _evened(self, shelves: Ints, chance: random.Random) -> Ints:
        """Swaps pairs while a soft maximum of the loads falls. It grows ever less soft."""
        dice, best, shelves = np.random.default_rng(chance.getrandbits(32)), shelves, shelves.copy()
        for stiffness in _STIFFNESSES:
            for _ in range(_PASSES):
                if not self._swap(shelves, stiffness, dice):
                    break
            best = min(best, shelves.copy(), key=self._cost)
        return best

    def _pairs(self, dice: np.random.Generator) -> tuple[Ints, Ints]:
        """Draws pairs of groups of one shape to swap.

        Most are nearly as busy as each other, so that little is lost.
        """
        count = len(self.home)
        tries = min(_PAIRS, count**2)
        ranks = dice.integers(count, size=tries) >> dice.integers(3, size=tries)
        shapes = self.shape[self.busiest_first]
        first = shapes.searchsorted(shapes[dice.integers(count, size=tries)])
        size = shapes.searchsorted(shapes[first], side="right") - first
        ranks = ranks * size // count
        gaps = 1 + dice.integers(1 << dice.integers(1, count.bit_length() + 1, size=tries))
        return self.busiest_first[first + ranks], self.busiest_first[first + (ranks + gaps) % size]

    def _swap(self, shelves: Ints, stiffness: float, dice: np.random.Generator) -> bool:
        """Makes the best few of many swaps, at the prices as they are. Whether any gained."""
        problem, pickers, (one, other) = self.problem, self.crew.pickers, self._pairs(dice)
        seconds = problem.costs.reach + self._prices(shelves, self.picks)[problem.bay]
        work = work_by_zone(problem, shelves, self.picks)
        stiffness /= max(1.0, work.sum() / pickers.sum())
        here, there, more = shelves[one], shelves[other], self.picks[other] - self.picks[one]
        zones, gains = self.zone[[here, there]], np.array([seconds[here], -seconds[there]]) * more
        is_within = zones[0] == zones[1]
        gains = np.where(is_within, [gains.sum(axis=0), 0 * more], gains)
        changes = self._more_changes(one, here, there) + self._more_changes(other, there, here)
        spare = self.spare_changes - self.changes[shelves != self.home].sum()
        rest = (
            stiffness / 2 * (gains**2 / pickers[zones]).sum(axis=0) + problem.costs.change * changes
        )
        for number in range(_SWAPS_A_PASS):
            weights = self.weights + stiffness * (work / pickers - work.sum() / pickers.sum())
            losses = (weights.clip(LEAST_WEIGHT)[zones] * gains).sum(axis=0) + rest
            losses[changes > spare] = np.inf
            best = losses.argmin()
            if losses[best] > -1e-6:
                return number > 0
            shelves[[one[best], other[best]]], spare = (
                (there[best], here[best]),
                spare - changes[best],
            )
            np.add.at(work, zones[:, best], gains[:, best])
            for group in one[best], other[best]:
                rest[(one == group) | (other == group)] = np.inf
        return True

    def _more_changes(self, groups: Ints, old: Ints, new: Ints) -> Any:
        home = self.home[groups]
        return self.changes[groups] * ((new != home).astype(float) - (old != home))


def _cheapest_first(kinds: Ints, seconds: Floats) -> Ints:
    """The order of the places: kind by kind, and the quickest of each kind first."""
    return np.lexsort((seconds, kinds))
