"""Improves a large rack by solving a part of it exactly, again and again, with the rest held."""

import time

import numpy as np

from rackplanner.solver.methods.milp.engine import Engine
from rackplanner.solver.problem.arrangements import Flags
from rackplanner.solver.problem.grid import Facings

_SECONDS = 0.3
_KINDS = 3


class Neighbourhoods:
    def __init__(self, engine: Engine, seed: int) -> None:
        self.engine, self.problem = engine, engine.model.problem
        self.random = np.random.default_rng(seed % (1 << 64))
        self.sizes = [20.0] * _KINDS  # in products; each follows what can be solved in time

    def improve(self, facings: Facings, deadline: float) -> Facings | None:
        kind = int(self.random.integers(_KINDS))
        self.engine.fix(facings, self._choose(kind, facings))
        started = time.monotonic()
        outcome = self.engine.run(min(_SECONDS, deadline - started), facings)
        quick = outcome.finished and time.monotonic() - started < _SECONDS / 2
        self.sizes[kind] = min(len(facings), max(4, self.sizes[kind] * (1.25 if quick else 0.8)))
        if outcome.facings is not None and self.problem.value_of(
            outcome.facings
        ) > self.problem.value_of(facings):
            return outcome.facings
        return None

    def _choose(self, kind: int, facings: Facings) -> Flags:
        problem, count = self.problem, int(self.sizes[kind])
        order = self.random.random(len(facings))
        free = np.zeros(facings.shape, bool)
        # Products above their fewest facings are the ones that can give or take room.
        roomy = (abs(facings) > problem.low).any(axis=1)
        if kind == 0:  # whole categories
            order += 2 * self.random.permutation(len(problem.share))[problem.category]
        elif kind == 1:  # two or three categories, in part
            order += (
                self.random.permutation(len(problem.share))[problem.category] // 3 * 2 - 0.5 * roomy
            )
        else:  # two shelves
            first = int(self.random.integers(max(1, problem.shelf_count - 1)))
            order += ~facings[:, first : first + 2].any(axis=1) * facings.any(axis=1)
            free[np.argsort(order)[: 2 * count], first : first + 2] = True
            return free
        free[np.argsort(order)[:count]] = True
        return free
