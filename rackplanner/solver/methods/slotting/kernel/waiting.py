"""Waiting for the busiest picker. It is part of the cost, and follows moves as a rule does.

The largest load is too sharp to anneal on: nearly every move between zones would raise it. So each
zone's work has a weight, which rises with its load (the method of multipliers).
"""

import numpy as np

from rackplanner.solver.methods.compiler.records import KernelRecord, KernelTable
from rackplanner.solver.methods.slotting.kernel.rack import SlottedRack
from rackplanner.solver.methods.slotting.rules import Rule
from rackplanner.solver.problem.arrays import Problem

LEAST_WEIGHT = 0.05  # so that a zone with time to spare still wastes none
_STIFFNESS = 2.0  # a load that is 1% too high adds so many hundredths to its weight
_MOST_DRIFT, _DRIFT = 0.05, 10.0  # in a sweep: the most, and the drift times the count of products


class WeightedZone(KernelRecord):
    pickers: float
    work: float
    counted: float  # the weight that the shelves' seconds have in this round
    settled: float  # the weight that it would have if the loads were even
    weight: float  # as of the last move that was kept


class Waiting(Rule):
    is_used: bool
    zones: KernelTable[WeightedZone]
    zone_of_shelf: KernelTable[int]
    zone_of_product: KernelTable[int]
    work_of_product: KernelTable[float]
    all_pickers: float
    least_stiffness: float  # weight for each second of load
    stiffness: float
    drift: float  # the share of the way that `settled` goes to `weight` in a sweep

    def __init__(self, problem: Problem) -> None:
        terms = problem.costs.zone_terms
        self.is_used, count = bool(terms), problem.product_count if terms else 0
        zones = self.zones = KernelTable(WeightedZone, len(terms.weights) if terms else 0)
        self.zone_of_shelf = KernelTable.of(int, terms.zone if terms else np.zeros(0, np.int64))
        self.zone_of_product, self.work_of_product = (
            KernelTable(int, count),
            KernelTable(float, count),
        )
        if terms:
            zones["pickers"], zones["work"] = terms.crew.pickers, terms.fixed_work
            zones["counted"] = zones["settled"] = zones["weight"] = terms.weights
            self.all_pickers = float(terms.crew.pickers.sum())
            self.stiffness = self.least_stiffness = _STIFFNESS / max(1.0, terms.usual_load)
            self.drift = min(_MOST_DRIFT, _DRIFT / count)

    def recount(self, rack: SlottedRack, j: int) -> None:
        if self.is_used:
            product, work = rack.products[j], 0.0
            self.zones[self.zone_of_product[j]].work -= self.work_of_product[j]
            if product.count:
                self.zone_of_product[j] = self.zone_of_shelf[product.first]
                zone = self.zones[self.zone_of_product[j]]
                work = product.picks * product.seconds / zone.counted
                zone.work += work
            self.work_of_product[j] = work

    def estimate(self, rack: SlottedRack, j: int, first: int, count: int) -> float:
        if not self.is_used:
            return 0.0
        old = self.zones[self.zone_of_product[j]]
        more = (old.counted - old.weight) * self.work_of_product[j]
        if count and 0 <= first < len(rack.shelves):
            new = self.zones[self.zone_of_shelf[first]]
            picking = rack.products[j].picks * rack.shelves[first].seconds
            more += (new.weight / new.counted - 1) * picking
        return more

    def _raised(self, z: int) -> float:
        zone = self.zones[z]
        return zone.settled + self.stiffness * zone.work / zone.pickers

    def _level(self) -> float:
        """What comes off each raised weight, so that the pickers' mean weight is 1."""
        level, last_pickers = -1.0, 0.0
        for attempt in range(len(self.zones)):
            total, pickers = 0.0, 0.0
            for z in range(len(self.zones)):
                if not attempt or self._raised(z) - level > LEAST_WEIGHT:
                    total += self.zones[z].pickers * (self._raised(z) - LEAST_WEIGHT)
                    pickers += self.zones[z].pickers
            if pickers == last_pickers:
                break
            level, last_pickers = (total - self.all_pickers * (1 - LEAST_WEIGHT)) / pickers, pickers
        return level

    def penalty(self) -> float:
        if not self.is_used:
            return 0.0
        level, penalty = self._level(), 0.0
        for z in range(len(self.zones)):
            zone, weight = self.zones[z], max(LEAST_WEIGHT, self._raised(z) - level)
            strain = (weight - zone.settled) * (weight - zone.settled) / (2 * self.stiffness)
            penalty += (weight - zone.counted) * zone.work - zone.pickers * strain
        return penalty

    def uncounted(self) -> float:
        """What the rack's cost lacks of the work and the waiting, but for a constant."""
        busiest, counted = 0.0, 0.0
        for z in range(len(self.zones)):
            busiest = max(busiest, self.zones[z].work / self.zones[z].pickers)
            counted += self.zones[z].counted * self.zones[z].work
        return busiest * self.all_pickers - counted

    def _weigh(self) -> None:
        level = self._level()
        for z in range(len(self.zones)):
            self.zones[z].weight = max(LEAST_WEIGHT, self._raised(z) - level)

    def commit(self, rack: SlottedRack) -> None:
        self._weigh()

    def adapt(self, slack: float, temperature: float) -> None:
        for z in range(len(self.zones)):
            zone = self.zones[z]
            zone.settled += self.drift * (zone.weight - zone.settled)
        self.stiffness = self.least_stiffness / slack
        self._weigh()
