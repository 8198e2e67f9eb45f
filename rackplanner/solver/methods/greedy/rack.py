"""A first plan in milliseconds: place what is required, level the bands, fill by value."""

import random
from collections.abc import Callable

import numpy as np

from rackplanner.solver.methods.greedy.rack_draft import RackDraft
from rackplanner.solver.problem.arrangements import Arrangement
from rackplanner.solver.problem.grid import Facings, to_facings, to_rows
from rackplanner.solver.problem.start import Start

_FILL_PASSES = 12


def fill_rack(start: Start, seed: int, is_late: Callable[[], bool]) -> Arrangement:
    """A greedy arrangement: valid if it can be, else as close as a few tries get."""
    greedy = _RackGreedy(start, seed, is_late)
    initial = to_facings(start.problem, start.arrangement)
    initial = np.sign(initial) * start.grid.low
    tries: list[tuple[float, int, int, Facings]] = []
    for attempt in range(max(2, min(60, 1500 // (len(initial) + 1)))):
        greedy.rack.restart(initial)
        crowded = any(missing for missing, _, _, _ in tries) and attempt % 2 == 1
        missing = greedy.place_required(crowded, noise=0.0 if attempt < 2 else 1.0)
        uneven = sum(greedy.level(k) for k in np.flatnonzero(start.grid.banded).tolist())
        tries.append((missing, uneven, attempt, greedy.rack.facings()))
        if (not missing and not uneven) or is_late():
            break
    greedy.rack.restart(min(tries)[3])
    greedy.fill()
    return to_rows(greedy.rack.facings())


class _RackGreedy:
    def __init__(self, start: Start, seed: int, is_late: Callable[[], bool]) -> None:
        problem = self.problem = start.grid
        self.rack = RackDraft(problem)
        self.random, self.is_late = random.Random(seed), is_late
        self.banded: list[bool] = problem.banded.tolist()
        self.least: list[list[int]] = problem.least_width.tolist()
        self.spread: list[int] = problem.spread.tolist()
        self.value: list[int] = problem.value.tolist()
        self.min_shelves: list[int] = problem.min_shelves.tolist()
        self.choices: list[int] = problem.high.any(axis=2).sum(axis=1).tolist()
        widths = np.where(problem.high.any(axis=1), problem.along, np.inf).min(axis=1)
        self.width: list[float] = widths.tolist()
        self.group = {j: group for group in problem.groups for j in group}
        densest_first = np.argsort(-problem.value / widths, kind="stable").tolist()
        self.by_density = [j for j in densest_first if self.choices[j]]
        self.in_category: list[list[int]] = [[] for _ in self.banded]
        for j in self.by_density:
            self.in_category[self.rack.category[j]].append(j)

    def wanted(self, group: list[int]) -> int:
        return max(self.min_shelves[j] for j in group)

    def place_required(self, crowded: bool, noise: float) -> float:
        """Places the required products, and returns the value left out.

        When not all can fit, the most valuable go first.
        """

        def worth(group: list[int]) -> float:
            return sum(self.value[j] + 1e-3 for j in group if self.min_shelves[j])

        def turn_to_go(group: list[int]) -> tuple[float, float]:
            width = sum(self.width[j] * self.rack.low[j][0] for j in group)
            width *= 1 + noise * self.random.random()
            if crowded:
                return -worth(group) / width, 0
            return min(self.choices[j] for j in group), -width

        missing = 0.0
        for group in sorted(filter(self.wanted, self.problem.groups), key=turn_to_go):
            on = self.rack.on[group[0]]
            while len(on) < self.wanted(group):
                if self.is_late() or not self.add_shelf(group, crowded, noise):
                    break
            if not on:
                missing += worth(group)
            elif len(on) < self.wanted(group):
                missing += 1e-6
        return missing

    def add_shelf(self, group: list[int], crowded: bool, noise: float) -> bool:
        rack, j = self.rack, group[0]
        if (rack.on[j] and self.problem.home[group].any()) or max(rack.free) < self.width[j]:
            return False
        k = rack.category[j]
        band, jitter = rack.bands[k], noise * 2 * self.width[j]
        fullness = band if self.banded[k] and not crowded else [-free for free in rack.free]
        order = sorted(rack.next_to(j), key=lambda i: fullness[i] + jitter * self.random.random())
        return any(rack.place(group, i) for i in order)

    def shortfalls(self, k: int) -> list[int]:
        band = self.rack.bands[k]
        floor = max(band) - self.spread[k]
        return [
            max(0, floor - width, least - width) if width or floor > 0 else 0
            for width, least in zip(band, self.least[k], strict=True)
        ]

    def level(self, k: int) -> int:
        """Widens the band where it is too narrow. Returns the width that is still lacking."""
        band = self.rack.bands[k]
        while not self.is_late():
            before = list(band)
            for i, lacking in enumerate(self.shortfalls(k)):
                if lacking:
                    self.widen(k, i, band[i] + lacking)
            if band == before:
                break
        return sum(self.shortfalls(k))

    def widen(self, k: int, i: int, target: int) -> None:
        rack, band = self.rack, self.rack.bands[k]
        ceiling = max(target + self.spread[k], *band)
        # First without overshooting, since a band that is too wide here drags the others along.
        for limit in ceiling, ceiling + rack.free[i]:
            for j in self.in_category[k]:
                if band[i] >= target:
                    return
                if i in rack.on[j] or self.reach(j, i, limit):
                    along = rack.along[j][rack.turn[j]]
                    wish = min(-((band[i] - target) // along), (limit - band[i]) // along)
                    rack.add(j, i, max(0, min(rack.room(j, i), wish)))

    def reach(self, j: int, i: int, limit: int) -> bool:
        rack, group = self.rack, self.group[j]
        if rack.on[j]:
            if i not in rack.next_to(j) or self.problem.home[group].any():
                return False
        elif self.wanted(group) > 1:
            return False
        if not rack.place(group, i):
            return False
        if rack.bands[rack.category[j]][i] > limit:
            rack.lift(group, i)
            return False
        return True

    def headroom(self, k: int, i: int) -> int:
        """How wide the band may get on this shelf without breaking its tolerance any further."""
        band = self.rack.bands[k]
        others = band[:i] + band[i + 1 :]
        if not self.banded[k] or not others:
            return band[i] + self.rack.free[i]
        return max(min(others) + self.spread[k], *band)

    def fill(self) -> None:
        """Hands out the room that is left as further facings.

        The densest products get several passes first, as a band can only grow in steps.
        """
        count = len(self.by_density)
        for step in range(1, _FILL_PASSES + 1):
            for j in self.by_density[: -(-count * step**2 // (_FILL_PASSES - 2) ** 2)]:
                if self.value[j] and self.rack.supply[j] and max(self.rack.free) >= self.width[j]:
                    self.top_up(j)
                    if self.is_late():
                        return

    def top_up(self, j: int) -> None:
        rack, group, k = self.rack, self.group[j], self.rack.category[j]
        if len(group) == 1 or not any(self.banded[rack.category[mate]] for mate in group):
            for i in sorted(rack.next_to(j), key=rack.bands[k].__getitem__):
                if rack.bands[k][i] >= self.least[k][i] and self.reach(j, i, self.headroom(k, i)):
                    break
        for i in rack.on[j]:
            fitting = (self.headroom(k, i) - rack.bands[k][i]) // rack.along[j][rack.turn[j]]
            rack.add(j, i, max(0, min(rack.room(j, i), fitting)))
