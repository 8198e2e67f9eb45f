"""Improves a large rack by solving a part of it exactly, again and again, with the rest held."""

import time

import numpy as np

from rackplanner.solver.methods.milp.engine import Engine
from rackplanner.solver.problem.arrangements import Flags
from rackplanner.solver.problem.grid import Facings

_SECONDS = 0.3
_KINDS = ("whole categories", "parts of three categories", "two shelves")


class Neighbourhoods:
    def __init__(self, engine: Engine, seed: int) -> None:
        self.engine, self.grid = engine, engine.model.grid
        self.random = np.random.default_rng(seed % (1 << 64))
        self.sizes = dict.fromkeys(_KINDS, 20.0)  # in products: as many as are solved in time

    def improve(self, facings: Facings, deadline: float) -> Facings | None:
        kind = _KINDS[self.random.integers(len(_KINDS))]
        self.engine.fix(facings, self._free_places(kind, facings))
        started = time.monotonic()
        outcome = self.engine.run(min(_SECONDS, deadline - started), facings)
        quick = outcome.finished and time.monotonic() - started < _SECONDS / 2
        self.sizes[kind] = min(len(facings), max(4, self.sizes[kind] * (1.25 if quick else 0.8)))
        found, value_of = outcome.facings, self.grid.value_of
        return found if found is not None and value_of(found) > value_of(facings) else None

    def _free_places(self, kind: str, facings: Facings) -> Flags:
        """Chooses the part to solve: a flag for each product and shelf."""
        grid, count, shelves = self.grid, int(self.sizes[kind]), slice(None)
        order = self.random.random(len(facings))
        if kind == "two shelves":
            first = int(self.random.integers(max(1, grid.shelf_count - 1)))
            count, shelves = 2 * count, slice(first, first + 2)
            order += ~facings[:, shelves].any(axis=1) * facings.any(axis=1)
        elif kind == "whole categories":
            order += 2 * self.random.permutation(len(grid.share))[grid.category]
        else:
            # Products above their fewest facings are the ones that can give or take room.
            roomy = (abs(facings) > grid.low).any(axis=1)
            order += self.random.permutation(len(grid.share))[grid.category] // 3 * 2 - 0.5 * roomy
        free = np.zeros(facings.shape, bool)
        free[np.argsort(order, kind="stable")[:count], shelves] = True
        return free
