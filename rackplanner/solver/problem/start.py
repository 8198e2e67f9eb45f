"""A problem that always has an answer: it gives way where the kept placements leave no choice.

The heuristics start from here. With nothing in the way, the problem is the one that was asked.
"""

from dataclasses import dataclass, replace

import numpy as np

from rackplanner.solver.problem.arrays import Facings, Problem
from rackplanner.solver.problem.draft import Draft


@dataclass(frozen=True)
class Start:
    problem: Problem
    layout: Facings  # what must stay, at its fewest facings


def start_of(problem: Problem) -> Start:
    kept = problem.kept
    problem = replace(
        problem, max_shelves=np.maximum(problem.max_shelves, problem.forced.sum(axis=1))
    )
    # A product is pinned as it stands if it is in a broken state that may not be changed.
    pinned = kept * ((kept < 0).any(axis=1, keepdims=True) & (kept > 0).any(axis=1, keepdims=True))
    while True:
        eased = _pin(problem, pinned)
        start, stuck, clusters = _stand(eased)
        if not stuck.any() and not clusters:
            return Start(eased, start)
        pinned = pinned + eased.to_plan_order(stuck)
        parted = np.where(np.isin(problem.cluster, clusters), -1, problem.cluster)
        problem = replace(problem, cluster=parted)


def _stand(problem: Problem) -> tuple[Facings, Facings, list[int]]:
    """Sets down what must stay. Also returns the placements and clusters that cannot be lawful."""
    stuck = np.zeros(problem.kept.shape, np.int64)
    clusters = []
    if not problem.kept.any() and not problem.home.any():
        return stuck, stuck, []
    # All kept facings take their room first, so that no product's top-up displaces another.
    draft = Draft(problem, problem.kept)
    is_kept: list[int] = np.count_nonzero(problem.kept, axis=1).tolist()
    is_home: list[int] = np.count_nonzero(problem.home, axis=1).tolist()
    moves_left = problem.max_moves or 0
    groups = sorted(
        problem.groups, key=lambda g: (not any(is_kept[j] for j in g), -problem.value[g[0]])
    )
    for group in groups:
        kept, homed = [j for j in group if is_kept[j]], [j for j in group if is_home[j]]
        if not kept and not homed:
            continue
        for j in kept:
            draft.lift([j], list(draft.on[j]))
        if homed and _go_home(draft, group, homed):
            continue
        if len(homed) <= moves_left and (not kept or _span_kept(draft, group)):
            moves_left -= len(homed)
            continue
        if len(group) > 1:
            clusters.append(int(problem.cluster[group[0]]))
        else:
            stuck[group] = (problem.home if homed else problem.kept)[group]
        for j in kept:
            for i in np.flatnonzero(problem.kept[j]).tolist():
                draft.turn[j] = int(problem.kept[j, i] < 0)
                draft.add(j, i, abs(int(problem.kept[j, i])))
    return draft.facings(), stuck, clusters


def _span_kept(draft: Draft, group: list[int]) -> bool:
    shelves = np.flatnonzero(draft.problem.forced[group].any(axis=0))
    return draft.place(group, range(shelves[0], shelves[-1] + 1))


def _go_home(draft: Draft, group: list[int], homed: list[int]) -> bool:
    home = draft.problem.home
    shelves = np.flatnonzero(home[homed[0]]).tolist()
    if shelves[-1] - shelves[0] >= len(shelves):
        return False
    for done, j in enumerate(group):
        turn = int(home[j].min() < 0) if j in homed else None
        alike = turn is None or (
            np.flatnonzero(home[j]).tolist() == shelves and not (turn and home[j].max() > 0)
        )
        if not (alike and draft.place([j], shelves, turn)):
            draft.lift(group[:done], shelves)
            return False
    return True


def _pin(problem: Problem, pinned: Facings) -> Problem:
    """Each pinned placement becomes a product of its own, which stands exactly as it is.

    A shelf that the kept placements overfill is stretched to hold just them.
    """
    products, shelves = np.nonzero(pinned)
    others = np.flatnonzero(~pinned.any(axis=1))
    eased = problem.rows(np.concatenate([products, others]))
    rows, counts = np.arange(len(products)), pinned[products, shelves]
    eased.high[rows], eased.kept[rows], eased.home[rows], eased.forced[rows] = 0, 0, 0, False
    eased.kept[rows, shelves], eased.forced[rows, shelves] = counts, True
    eased.high[rows, shelves, (counts < 0) * 1] = eased.low[rows, shelves] = abs(counts)
    eased.supply[rows] = abs(counts)
    eased.cluster[rows], eased.min_shelves[rows], eased.max_shelves[rows] = -1, 0, 1
    load = np.where(eased.kept < 0, eased.load[:, :, 1], eased.load[:, :, 0]) * abs(
        eased.kept
    ).astype(float)
    return replace(
        eased,
        length=np.maximum(eased.length, eased.band_widths(eased.kept).sum(axis=0)),
        max_load=np.maximum(eased.max_load, load.sum(axis=0).clip(max=1 << 61).astype(np.int64)),
    )
