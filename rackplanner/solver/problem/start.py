"""A problem that always has an answer: it gives way where the kept placements leave no choice.

The heuristics start from here. With nothing in the way, the problem is the one that was asked.
"""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from rackplanner.solver.problem import arrangements
from rackplanner.solver.problem.arrangements import Arrangement, Ints, by_product, turns_of
from rackplanner.solver.problem.arrays import Problem
from rackplanner.solver.problem.draft import Draft
from rackplanner.solver.problem.grid import ProblemGrid


@dataclass(frozen=True)
class Start:
    problem: Problem
    arrangement: Arrangement  # what must stay, and if it matters what stands at home
    pinned: Arrangement  # in the plan's order. They are the problem's first products.
    is_eased: bool  # it is not the problem that was asked, so its bounds prove nothing
    shelves: Ints  # each one's index in the plan

    @cached_property
    def grid(self) -> ProblemGrid:
        return ProblemGrid(self.problem)

    def to_plan_order(self, placed: Arrangement) -> Arrangement:
        return np.column_stack(
            [self.problem.owner[placed[:, 0]], self.shelves[placed[:, 1]], placed[:, 2]]
        )

    def from_plan_order(self, placed: Arrangement) -> Arrangement:
        pins = len(self.pinned)
        placed = placed[~np.isin(placed[:, 0], self.pinned[:, 0])]
        products = pins + np.searchsorted(self.problem.owner[pins:], placed[:, 0])
        shelves = np.concatenate([self.pinned[:, 1:], placed[:, 1:]])
        shelves[:, 0] = np.argsort(self.shelves)[shelves[:, 0]]
        return np.column_stack([np.concatenate([np.arange(pins), products]), shelves])

    def to_build_on(self, known: Arrangement) -> Arrangement:
        """`known`, which is in the plan's order, if a search can start there.

        Products that are too near each other are taken off, unless they are kept.
        """
        placed = self.from_plan_order(known)
        if self.problem.apart:
            near = np.setdiff1d(placed[self.problem.too_near(placed), 0], self.problem.kept[:, 0])
            placed = placed[~np.isin(placed[:, 0], near)]
        return placed if self.problem.allows(placed, closest=True) else self.arrangement


def start_of(asked: Problem) -> Start:
    kept_shelves = np.bincount(asked.kept[:, 0], minlength=asked.product_count)
    problem = replace(asked, max_shelves=np.maximum(asked.max_shelves, kept_shelves))
    is_eased = bool((kept_shelves > asked.max_shelves).any())
    # A product is pinned as it stands if it is in a broken state that may not be changed.
    pinned = asked.kept[np.isin(asked.kept[:, 0], asked.kept[asked.out_of_order(asked.kept), 0])]
    while True:
        eased = _pin(problem, pinned)
        placed, stuck = _stand(eased, len(pinned))
        if not stuck:
            is_eased |= bool(
                len(pinned)
                or (eased.length > asked.length).any()
                or (eased.limits > asked.limits).any()
            )
            return Start(eased, placed, pinned, is_eased, np.arange(asked.shelf_count))
        owners, is_eased = eased.owner[sorted(stuck)], True
        alone = owners[problem.cluster[owners] < 0]
        # Under a limit on moves and changes, only what stays exactly as it is costs neither.
        standing = asked.outset if len(asked.outset) else asked.kept
        pinned = np.concatenate([pinned, standing[np.isin(standing[:, 0], alone)]])
        is_parted = np.isin(problem.cluster, problem.cluster[owners])
        problem = replace(problem, cluster=np.where(is_parted, -1, problem.cluster))


def start_by_face(asked: Problem, keeps_faces: bool) -> Start:
    """A start for methods that know no ties between faces, and so ask a little more of each.

    A face has its own part of the supply, and is a move or change of its own. It is required if
    another face of its product is kept, or with `keeps_faces`.
    """
    if not asked.several_faces:
        return start_of(asked)
    is_held = np.isin(asked.first_face, asked.first_face[asked.kept[:, 0]]) | keeps_faces
    required = asked.requiring(is_held & (asked.face_of >= 0))
    alone = replace(required, supply=_parts_of_supply(asked), ties_faces=False)
    is_stricter = (
        (alone.supply < np.minimum(asked.supply, _most_facings(asked))).any()
        or (alone.min_shelves > asked.min_shelves).any()
        or asked.counts_changes
        or asked.max_moves is not None
    )
    start = start_of(alone)
    return replace(start, is_eased=start.is_eased or bool(is_stricter))


def _most_facings(problem: Problem) -> Ints:
    most: Ints = problem.most_that_fit.max(axis=(1, 2)) * problem.max_shelves
    return most


def _parts_of_supply(problem: Problem) -> Ints:
    """The supply, with each product's shared among its faces.

    Each face gets what it has, or else what it must have, and then an equal part of the rest.
    """
    kept, standing = (
        np.bincount(placed[:, 0], abs(placed[:, 2]), problem.product_count).astype(np.int64)
        for placed in (problem.kept, problem.outset)
    )
    least = np.maximum(kept, problem.low * problem.min_shelves.clip(1))
    supply, usual = problem.supply.copy(), np.maximum(least, standing)
    for own in problem.several_faces:
        whole = supply[own[0]]
        parts = next((n[own] for n in (usual, least) if n[own].sum() <= whole), kept[own])
        each, odd = divmod(max(0, whole - parts.sum()), len(own))
        supply[own] = parts + each + (np.arange(len(own)) < odd)
    return supply


def _stand(problem: Problem, pins: int) -> tuple[Arrangement, set[int]]:
    """Sets down what must stay. Also returns the products that cannot keep their rules."""
    standing = problem.outset if len(problem.outset) else problem.kept
    if problem.allows(standing, closest=True):
        return standing, set()
    # All kept facings take their room first, so that no product's top-up displaces another.
    draft, home = Draft(problem, problem.kept), by_product(problem.outset)
    wayward = _wayward(problem)
    groups = [
        g for g in problem.groups if g[0] >= pins and any(j in draft.kept or j in home for j in g)
    ]
    groups.sort(key=lambda g: (not any(j in draft.kept for j in g), -problem.costs.worth[g[0]]))
    stuck: set[int] = set()
    for group in groups:
        if wayward.isdisjoint(group) and _go_home(draft, group, home):
            continue
        shelves = [i for j in group for i in draft.kept.get(j, ())]
        if shelves and not draft.place(group, range(min(shelves), max(shelves) + 1), {}):
            stuck.update(group)
    for j in sorted(home, key=lambda j: sum(map(abs, home[j].values())) * problem.narrowest[j, 0]):
        if draft.on.get(j, {}).keys() == home[j].keys() and j not in stuck:
            draft.try_put(j, home[j])
    placed = draft.arrangement()
    # A cluster's newcomer may have come to a bay where its category may not be.
    if not stuck and problem.out_of_order(placed).any():
        newcomers = set(draft.on) - set(draft.kept) - set(home)
        out_of_order = placed[problem.out_of_order(placed), 0]
        stuck = newcomers or set(out_of_order[out_of_order >= pins].tolist())
    for limit, between in (
        (problem.max_moves, arrangements.moved_between),
        (problem.max_changes, arrangements.changed_between),
    ):
        if limit is not None and not stuck:
            forced = between(problem.home, problem.outset)
            differing = np.setdiff1d(between(problem.home, placed), forced)
            least_first = np.argsort(problem.costs.worth[differing], kind="stable")
            stuck.update(differing[least_first][max(0, limit - len(forced)) :].tolist())
    return placed, stuck


def _wayward(problem: Problem) -> set[int]:
    """The products whose home is out of order with the kept placements, or with other homes."""
    home, (lowest, highest) = problem.outset, edge_limits(problem, problem.kept)
    category, bay = problem.category[home[:, 0]], problem.bay[home[:, 1]]
    wrong = problem.ordered[category] & ((bay < lowest[category]) | (bay > highest[category + 1]))
    return {*home[wrong, 0].tolist(), *home[~wrong][problem.out_of_order(home[~wrong]), 0].tolist()}


def edge_limits(problem: Problem, placed: Arrangement) -> tuple[Ints, Ints]:
    """The lowest and highest bay that `placed` lets each edge go to.

    Category k may use the bays from edge k to edge k + 1.
    """
    count, last = len(problem.ordered) + 1, problem.bay_count - 1
    placed = placed[problem.ordered[problem.category[placed[:, 0]]]]
    category, bay = problem.category[placed[:, 0]], problem.bay[placed[:, 1]]
    lowest, highest = np.zeros(count, np.int64), np.full(count, last)
    np.maximum.at(lowest, category + 1, bay)
    np.minimum.at(highest, category, bay)
    lowest[-2:], highest[0] = last, 0
    return np.maximum.accumulate(lowest), np.minimum.accumulate(highest[::-1])[::-1]


def _go_home(draft: Draft, group: list[int], home: dict[int, dict[int, int]]) -> bool:
    """Puts a group at home with the fewest facings, which is no move. Whether it could."""
    homes = {j: home[j] for j in group if j in home}
    is_both_ways = any(min(own.values()) < 0 < max(own.values()) for own in homes.values())
    if is_both_ways or len({(*facings,) for facings in homes.values()}) != 1:
        return False
    turns = {j: int(min(facings.values()) < 0) for j, facings in homes.items()}
    return draft.place(group, list(next(iter(homes.values()))), turns)


def _pin(problem: Problem, pinned: Arrangement) -> Problem:
    """Makes each pinned placement a product of its own, which stands exactly as it is.

    A shelf that the kept placements overfill is stretched to hold just them.
    """
    eased = problem
    if len(pinned):
        others = np.setdiff1d(np.arange(problem.product_count), pinned[:, 0])
        eased = problem.narrowed_to(np.concatenate([pinned[:, 0], others]))
        index, counts = np.arange(len(pinned)), abs(pinned[:, 2])
        pins = np.column_stack([index, pinned[:, 1:]])
        eased.most[index] = 0
        eased.most[index, eased.kind[pins[:, 1]], turns_of(pins)] = counts
        eased.low[index] = eased.supply[index] = counts
        eased.face_of[index] = -1
        eased.cluster[index], eased.min_shelves[index], eased.max_shelves[index] = -1, 0, 1
        kept, locked, home, outset = (
            placed[placed[:, 0] >= len(pins)]
            for placed in (eased.kept, eased.locked, eased.home, eased.outset)
        )
        eased = replace(
            eased,
            apart=eased.apart.excusing_first(len(pins)),
            kept=np.concatenate([pins, kept]),
            locked=np.concatenate([pins, locked]),
            home=np.concatenate([pins, home]) if len(problem.home) else home,
            outset=np.concatenate([pins, outset]) if len(problem.outset) else outset,
        )
        if eased.out_of_order(eased.kept).any():
            eased.category[index] = len(eased.ordered) - 1
    kept = eased.kept
    return replace(
        eased,
        length=np.maximum(eased.length, eased.on_shelves(kept, eased.widths(kept))),
        limits=np.maximum(eased.limits, eased.sums(kept)),
    )
