"""The best of two arrangements. Their differences fall into parts that share no shelf, and each
can be taken from either (partition crossover). It suits re-slotting, where changes are few."""

import numpy as np

from rackplanner.solver.problem import arrangements
from rackplanner.solver.problem.arrangements import ENDLESS, Arrangement, Flags, Floats, Ints
from rackplanner.solver.problem.arrays import Problem


def crossed(
    problem: Problem, base: Arrangement, other: Arrangement, job_size: int = 0
) -> Arrangement:
    """`base`, with the parts of `other` that save the most within the limit on changes."""
    part = _parts(problem, base, other)
    costs, changes = [], []
    for placed in base, other:
        changed = np.isin(np.arange(len(part)), arrangements.changed_between(problem.home, placed))
        each = problem.costs_by_product(placed)
        costs.append(np.bincount(part, each + problem.costs.change * changed).astype(float))
        changes.append(np.bincount(part, changed).astype(np.int64))
    savings, more = costs[0] - costs[1], changes[1] - changes[0]
    taken = savings > 0
    if problem.max_changes is not None:
        taken = _best_within(savings, more, problem.max_changes - int(changes[0].sum()))
    placed = np.concatenate([base[~taken[part[base[:, 0]]]], other[taken[part[other[:, 0]]]]])
    if job_size and _largest_job(problem, placed) > max(job_size, _largest_job(problem, base)):
        return base
    return placed if problem.allows(placed) else base


def _largest_job(problem: Problem, placed: Arrangement) -> int:
    return int(np.bincount(_parts(problem, problem.home, placed))[1:].max(initial=0))


def _parts(problem: Problem, base: Arrangement, other: Arrangement) -> Ints:
    """For each product, its part; 0 if it stands alike in both."""
    differing = arrangements.changed_between(base, other)
    both = np.concatenate([base, other])
    both = both[np.isin(both[:, 0], differing)]
    # A band's share and tolerance tie the shelves of a bay together.
    places = problem.bay[both[:, 1]] if problem.banded.any() else both[:, 1]
    part = np.zeros(problem.product_count, np.int64)
    part[differing] = differing + 1
    while True:
        lowest = np.full(problem.shelf_count, ENDLESS)
        np.minimum.at(lowest, places, part[both[:, 0]])
        if (lowest[places] == part[both[:, 0]]).all():
            return np.unique(np.append(part, 0), return_inverse=True)[1][:-1]
        np.minimum.at(part, both[:, 0], lowest[places])


def _best_within(savings: Floats, more: Ints, spare: int) -> Flags:
    """The parts that save the most within the spare changes.

    It is a knapsack, in which a part may also give changes back.
    """
    best: dict[int, tuple[float, tuple[int, ...]]] = {0: (0.0, ())}
    for part in np.flatnonzero((savings > 0) | (more < 0)).tolist():
        for used, (saved, parts) in list(best.items()):
            total, choice = used + int(more[part]), (saved + float(savings[part]), (*parts, part))
            best[total] = max(choice, best.get(total, choice))
    _, parts = max((choice for used, choice in best.items() if used <= spare), default=best[0])
    return np.isin(np.arange(len(savings)), parts)
