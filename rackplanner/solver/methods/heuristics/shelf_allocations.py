"""Shelf allocation sequences: which products of a category go on which shelves, and which way."""

import random
from collections.abc import Iterator
from typing import TypeAlias

import numpy as np

from rackplanner.solver.methods.heuristics.product_allocations import ProductOnShelf
from rackplanner.solver.problem.grid import Facings, ProblemGrid

Stance: TypeAlias = tuple[tuple[int, ProductOnShelf], ...]  # a group's entries, each with its shelf
Sequence: TypeAlias = dict[int, Stance]  # by the group's first product
_MOST_RUNS = 40


class ShelfAllocations:
    """The shelf allocations that keep to tags, depth, orientation, clusters, runs and supply."""

    def __init__(self, problem: ProblemGrid, chance: random.Random) -> None:
        self.problem, self.chance = problem, chance
        self.groups = {group[0]: group for group in problem.groups}
        self._turns: dict[int, dict[range, list[list[int]]]] = {}

    def of_facings(self, facings: Facings) -> Sequence:
        """The sequence in which each product has these facings and an even part of spare supply."""
        problem, sequence = self.problem, {}
        for leader, group in self.groups.items():
            stance = []
            for j in group:
                shelves, turn = np.flatnonzero(facings[j]).tolist(), int(facings[j].min() < 0)
                spare = int(problem.supply[j] - abs(facings[j]).sum())
                for number, i in enumerate(shelves):
                    even_part = spare // (len(shelves) - number)
                    most = min(abs(facings[j, i]) + even_part, problem.high[j, i, turn])
                    spare -= most - abs(facings[j, i])
                    stance.append((i, ProductOnShelf(j, turn, int(most))))
            sequence[leader] = tuple(stance)
        return sequence

    def stances(self, leader: int, sequence: Sequence, facings: Facings) -> list[Stance]:
        """The stances that a group could take, its present one among them."""
        return sorted({*self._stances(leader, facings), sequence[leader]})

    def moves_in(self, group: list[int], stance: Stance) -> int:
        if self.problem.max_moves is None:
            return 0
        home, moves = self.problem.home, 0
        for j in group:
            before = {(i, int(home[j, i] < 0)) for i in np.flatnonzero(home[j]).tolist()}
            moves += bool(before) and before != {(i, e.turn) for i, e in stance if e.product == j}
        return moves

    def _stances(self, leader: int, facings: Facings) -> Iterator[Stance]:
        group = self.groups[leader]
        if not self.problem.min_shelves[group].any() and not self.problem.kept[group].any():
            yield ()
        runs = list(self._allowed_runs(leader).items())
        for run, turns in self.chance.sample(runs, min(len(runs), _MOST_RUNS)):
            for variant in range(2 if len(run) == 1 else 6):
                stance: list[tuple[int, ProductOnShelf]] = []
                for j, ways in zip(group, turns, strict=True):
                    turn = ways[variant % len(ways)] if j == leader else self.chance.choice(ways)
                    stance += self._share_supply(j, run, turn, facings, variant // 2)
                yield tuple(stance)

    def _allowed_runs(self, leader: int) -> dict[range, list[list[int]]]:
        """For each run, the orientations open to each member."""
        if leader not in self._turns:
            problem, group, runs = self.problem, self.groups[leader], {}
            forced = set(np.flatnonzero(problem.kept[group].any(axis=0)).tolist())
            high, low = problem.high[group].tolist(), problem.low[group]
            fewest, supply = max(1, problem.min_shelves[group].max()), problem.supply[group]
            for count in range(fewest, problem.max_shelves[group].min() + 1):
                for first in range(problem.shelf_count - count + 1):
                    run = range(first, first + count)
                    turns = [[t for t in (0, 1) if all(most[i][t] for i in run)] for most in high]
                    is_supplied = (low[:, first : first + count].sum(axis=1) <= supply).all()
                    if all(turns) and is_supplied and forced.issubset(run):
                        runs[run] = turns
            self._turns[leader] = runs
        return self._turns[leader]

    def _share_supply(
        self, j: int, run: range, turn: int, facings: Facings, way: int
    ) -> list[tuple[int, ProductOnShelf]]:
        """Shares out the supply: way 0 fills one shelf first, 1 stays near `facings`, 2 is any."""
        problem = self.problem
        most = {i: int(problem.low[j, i]) for i in run}
        spare = int(problem.supply[j]) - sum(most.values())
        order = self.chance.sample(run, len(run))
        for final in False, True:
            for i in order:
                wish = int(problem.high[j, i, turn])
                if way and not final:
                    near = abs(int(facings[j, i])) + self.chance.randint(-2, 2)
                    wish = min(wish, near if way == 1 else self.chance.randint(0, wish))
                extra = min(spare, max(0, wish - most[i]))
                most[i] += extra
                spare -= extra
            order.reverse()
        return [(i, ProductOnShelf(j, turn, most[i])) for i in run]
