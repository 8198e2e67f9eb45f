"""The best of two layouts. Where they differ falls into parts that share no shelf, and each part
can be taken from either (partition crossover). It suits re-slotting, where changes are few."""

import numpy as np

from rackplanner.solver.problem.arrays import Problem
from rackplanner.solver.problem.layouts import ENDLESS, Flags, Floats, Ints, Rows, changed_between


def crossed(problem: Problem, base: Rows, other: Rows) -> Rows:
    """`base`, with the parts of `other` that save the most within the limit on changes."""
    part = _parts(problem, base, other)
    costs, changes = [], []
    for rows in base, other:
        changed = np.isin(np.arange(problem.product_count), changed_between(problem.home, rows))
        own = problem.costs.of_products(rows, problem.at(problem.boxes, rows))
        costs.append(np.bincount(part, own + problem.costs.change * changed).astype(float))
        changes.append(np.bincount(part, changed).astype(np.int64))
    savings, more = costs[0] - costs[1], changes[1] - changes[0]
    taken = savings > 0
    if problem.max_changes is not None:
        taken = _best_within(savings, more, problem.max_changes - int(changes[0].sum()))
    rows = np.concatenate([base[~taken[part[base[:, 0]]]], other[taken[part[other[:, 0]]]]])
    return rows if problem.allows(rows) else base


def _parts(problem: Problem, base: Rows, other: Rows) -> Ints:
    """For each product, its part; 0 if it stands alike in both."""
    differing = changed_between(base, other)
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
    """A knapsack, in which a part may also give changes back."""
    best: dict[int, tuple[float, tuple[int, ...]]] = {0: (0.0, ())}
    for part in np.flatnonzero((savings > 0) | (more < 0)).tolist():
        for used, (saved, parts) in list(best.items()):
            total, own = used + int(more[part]), (saved + float(savings[part]), (*parts, part))
            best[total] = max(own, best.get(total, own))
    _, parts = max((own for used, own in best.items() if used <= spare), default=best[0])
    return np.isin(np.arange(len(savings)), parts)
