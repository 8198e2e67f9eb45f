"""A first plan for bays: each product in turn takes its cheapest place, at given prices."""

import heapq
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from rackplanner.model.errors import MAX_FACINGS
from rackplanner.solver.methods.bounds import OnePrice
from rackplanner.solver.problem import arrangements
from rackplanner.solver.problem.arrangements import ENDLESS, Arrangement, Floats, Ints
from rackplanner.solver.problem.arrays import Problem
from rackplanner.solver.problem.draft import Draft
from rackplanner.solver.problem.objective import option_cost, refill_cost
from rackplanner.solver.problem.start import Start, edge_limits

_SHARE_SOLD = 0.9  # the rest is lost in gaps, or goes to more facings afterwards
_RUNS_TRIED = 12
_MANY_SHELVES, _SHORTLISTED = 1_500, 24  # of each kind; and the products that one list serves


def fill_bays(
    start: Start,
    is_late: Callable[[], bool],
    edges: Ints | None = None,
    prices: Floats | None = None,
) -> Arrangement:
    """A greedy arrangement that ignores share and tolerance. `prices` are of shelves' length."""
    problem, market = start.problem, OnePrice(start.problem)
    price = market.price(_SHARE_SOLD, may_refuse=False)
    prices = np.full(problem.shelf_count, price) if prices is None else prices
    edges = fair_edges(start, market.bought(price, False)[1]) if edges is None else edges
    tries = []
    for tightness in range(3):
        greedy = _PricedGreedy(start, edges, prices, is_late)
        tries.append((greedy.place_all(tightness), tightness, greedy))
        if not tries[-1][0] or is_late():
            break
    greedy = min(tries)[2]
    greedy.top_up()
    return greedy.draft.arrangement()


def squeezed_in(start: Start, known: Arrangement, is_late: Callable[[], bool]) -> Arrangement:
    """`known` with the required products that still fit once the others give up spare facings.

    Both it and the answer are in the plan's order.
    """
    problem, placed = start.problem, start.to_build_on(known).copy()
    if not problem.counts_changes:  # else a facing given up would be one more change
        placed[:, 2] = _fewest_facings(problem, placed)
    return start.to_plan_order(fill_bays(replace(start, arrangement=placed), is_late))


def fitted_around_anchors(
    start: Start, known: Arrangement, is_late: Callable[[], bool]
) -> Arrangement:
    """`known`, with each shelf filled anew on which it would push an anchor along.

    Both it and the answer are in the plan's order.
    """
    problem, placed = start.problem, start.from_plan_order(known)
    crowded = problem.crowded_anchors(placed)
    is_there = np.isin(placed[:, 1], crowded)
    placed[is_there, 2] = _fewest_facings(problem, placed[is_there])
    groups = {j: group for group in problem.groups for j in group}
    for i in crowded:
        lineup = placed[placed[:, 1] == i, 0].tolist()
        for j in sorted(lineup, key=lambda j: (problem.min_shelves[j], problem.costs.worth[j])):
            if problem.stretches_on(i, placed) is not None:
                break
            first = start.arrangement[np.isin(start.arrangement[:, 0], groups[j])]
            placed = np.concatenate([placed[~np.isin(placed[:, 0], groups[j])], first])
    return start.to_plan_order(fill_bays(replace(start, arrangement=placed), is_late))


def _fewest_facings(problem: Problem, placed: Arrangement) -> Ints:
    kept = abs(arrangements.facings_at(problem.kept, placed))
    signed: Ints = np.sign(placed[:, 2]) * np.maximum(problem.low[placed[:, 0]], kept)
    return signed


def fair_edges(start: Start, widths: Floats) -> Ints:
    """Gives each category bays in proportion to the widths of its products."""
    problem = start.problem
    wanted = np.bincount(problem.category, widths, len(problem.ordered)) * problem.ordered
    ends = np.cumsum(np.add.reduceat(problem.length, problem.first_shelf_of_bay[:-1]))
    before = np.concatenate([[0], np.cumsum(wanted)]) / max(1e-9, wanted.sum()) * ends[-1]
    edges: Ints = np.searchsorted(ends, before).clip(*edge_limits(problem, start.arrangement))
    return edges


class _PricedGreedy:
    def __init__(
        self, start: Start, edges: Ints, prices: Floats, is_late: Callable[[], bool]
    ) -> None:
        problem = self.problem = start.problem
        self.edges, self.prices, self.is_late = edges, prices, is_late
        self.draft = Draft(problem, start.arrangement)
        # All stand at their fewest facings until the end. This is the length that none has claimed.
        self.unclaimed = self.draft.free.copy()
        self.numbers = np.arange(problem.shelf_count)
        self.shortlist, self.served = np.zeros(0, np.int64), _SHORTLISTED
        self.homed = set(problem.home[:, 0].tolist())
        self.changed = set(arrangements.changed_between(problem.home, start.arrangement).tolist())

    def place_all(self, tightness: int) -> float:
        """Places each group in turn, and returns the worth that is left out.

        Each step of tightness cares less for the cost.
        """
        problem, costs = self.problem, self.problem.costs
        narrowest = problem.narrowest.min(axis=1) * problem.low
        width = OnePrice(problem).bought(float(np.median(self.prices)), False)[1].clip(narrowest)
        density = (costs.picks - costs.facing) / width
        order = (
            [-density],
            [-narrowest, problem.place_counts, problem.min_shelves == 0],
            [-costs.worth / narrowest, problem.min_shelves == 0],
        )[tightness]
        turn_to_go = np.argsort(np.lexsort(order)).tolist()
        wanted, missing = problem.min_shelves.tolist(), 0.0
        for group in sorted(problem.groups, key=lambda g: min(turn_to_go[j] for j in g)):
            count = max(wanted[j] for j in group)
            standing = self.draft.on.get(group[0], {})
            if len(standing) >= max(1, count) or (problem.counts_changes and not count):
                continue
            if self.is_late() or not self.place(group, count, is_tight=tightness > 0):
                missing += sum(float(costs.worth[j]) + 1e-3 for j in group if wanted[j])
        return missing

    def window(self, group: list[int]) -> slice:
        problem, first, last = self.problem, 0, self.problem.bay_count - 1
        for k in problem.category[group]:
            if problem.ordered[k]:
                first, last = max(first, self.edges[k]), min(last, self.edges[k + 1])
        return slice(problem.first_shelf_of_bay[first], problem.first_shelf_of_bay[last + 1])

    def offers(self, j: int, shelves: slice | Ints, is_tight: bool) -> tuple[Floats, Ints]:
        """A product's cost with its length's price, and its facings, by shelf and orientation."""
        problem, costs, draft = self.problem, self.problem.costs, self.draft
        kinds = problem.kind[shelves]
        along = problem.along[j][kinds]
        free = draft.free if is_tight else self.unclaimed
        room = np.minimum(problem.most[j][kinds], free[shelves, None] // along)
        load = draft.load[j][kinds]
        carried = draft.spare_load[shelves, None] // load.clip(1)
        room = np.where(load, np.minimum(room, carried), room)
        each = costs.facing[j] + self.prices[shelves, None] * along
        refill = refill_cost(costs.refill[j], problem.boxes[j][kinds])
        ideal = np.sqrt(refill / each.clip(1e-12) + 0.25) + 0.5 + (each < 0) * MAX_FACINGS
        facings = np.minimum(ideal * (not is_tight), room).astype(np.int64).clip(problem.low[j])
        picking = costs.picks[j] * costs.seconds[shelves, None]
        cost = option_cost(each, facings, picking, refill, facings)
        if is_tight:  # the narrower way round, where most is unclaimed
            cost = along * float(ENDLESS >> 20) - self.unclaimed[shelves, None]
        if j in problem.apart.sides_of:
            room[draft.whereabouts.barred(j)[shelves]] = 0
            if is_tight:  # and first beside its own kind, which leaves room for its rivals
                cost -= draft.whereabouts.beside_its_own(j)[shelves, None] * float(ENDLESS >> 21)
        return np.where(room >= problem.low[j], cost, np.inf), facings

    def place(self, group: list[int], wanted: int, is_tight: bool) -> bool:
        problem, draft, count = self.problem, self.draft, max(1, wanted)
        if problem.max_changes is not None and len(self.changed | {*group}) > problem.max_changes:
            return False
        if standing := list(draft.on.get(group[0], ())):
            if problem.max_moves is not None and self.homed.intersection(group):
                return False
            firsts = range(max(0, standing[-1] + 1 - count), standing[0] + 1)
            runs = (range(i, i + count) for i in firsts if i + count <= problem.shelf_count)
            is_placed = any(draft.place(group, run, {}) for run in runs)
        else:
            tries = (False,) if not wanted else (True,) if is_tight else (False, True)
            is_placed = any(self.place_anew(group, wanted, tight) for tight in tries)
        self.changed.update(group if is_placed else ())
        return is_placed

    def shortlisted(self, j: int) -> Ints:
        """The cheapest shelves with room. Products come in order, so the next want the same."""
        problem, self.served = self.problem, self.served + 1
        if self.served > _SHORTLISTED:
            width = problem.along[j, problem.kind, 0]
            cost = problem.costs.picks[j] * problem.costs.seconds + self.prices * width
            roomy = np.flatnonzero(self.unclaimed >= width)
            roomy = roomy[np.lexsort((cost[roomy], problem.kind[roomy]))]
            kinds = problem.kind[roomy]
            rank = np.arange(len(roomy)) - np.searchsorted(kinds, kinds)
            self.shortlist, self.served = roomy[rank < _SHORTLISTED], 1
        return self.shortlist

    def place_anew(self, group: list[int], wanted: int, is_tight: bool) -> bool:
        shelves = self.window(group)
        if shelves.stop - shelves.start < max(1, wanted):
            return False
        is_simple = len(group) == 1 and wanted < 2 and not (is_tight or self.problem.ordered.any())
        few = self.shortlisted(group[0]) if is_simple and shelves.stop > _MANY_SHELVES else None
        tries: list[slice | Ints] = [shelves] if few is None or not len(few) else [few, shelves]
        return any(self.place_among(some, group, wanted, is_tight) for some in tries)

    def place_among(
        self, shelves: slice | Ints, group: list[int], wanted: int, is_tight: bool
    ) -> bool:
        draft, count = self.draft, max(1, wanted)
        offers = {j: self.offers(j, shelves, is_tight) for j in group}
        total = np.sum([cost.min(axis=1) for cost, _ in offers.values()], axis=0)
        if count > 1:
            bay = self.problem.bay[shelves]
            total = np.lib.stride_tricks.sliding_window_view(total, count).mean(axis=1)
            total[bay[: len(total)] != bay[count - 1 :]] = np.inf
        limit = np.inf if wanted else self.problem.costs.absent[group].sum()
        for _ in range(_RUNS_TRIED):
            best = int(total.argmin())
            if not total[best] < limit:
                break
            total[best], first = np.inf, int(self.numbers[shelves][best])
            turns = {j: int(cost[best].argmin()) for j, (cost, _) in offers.items()}
            run = range(first, first + count)
            if draft.place(group, run, turns) or draft.place(group, run, {}):
                along, kind = self.problem.along, self.problem.kind[first]
                for j, (_, facings) in offers.items():
                    claim = facings[best, turns[j]] * along[j, kind, turns[j]]
                    self.unclaimed[first : first + count] -= claim
                return True
        return False

    def widen(self, j: int, i: int, target: int) -> bool:
        facings = self.draft.on[j]
        now, turn = abs(facings[i]), int(facings[i] < 0)
        spare = int(self.problem.supply[j]) - sum(map(abs, facings.values()))
        count = self.draft.room(j, i, turn, min(target, now + spare))
        if count > now:
            self.draft.put(j, facings | {i: count * (1 - 2 * turn)})
        return count > now

    def top_up(self) -> None:
        """Hands out the room that is left, where a facing saves the most for its length."""
        problem, costs, draft = self.problem, self.problem.costs, self.draft

        def entry(j: int, i: int) -> tuple[float, int, int]:
            count, turn = abs(draft.on[j][i]), int(draft.on[j][i] < 0)
            refill = refill_cost(costs.refill[j], problem.boxes[j, problem.kind[i], turn])
            refill = refill / count / (count + 1)  # what one more facing saves
            return float((costs.facing[j] - refill) / problem.along[j, problem.kind[i], turn]), j, i

        products = self.changed & draft.on.keys() if problem.counts_changes else draft.on
        waiting = sorted(entry(j, i) for j in products for i in draft.on[j])
        while waiting and waiting[0][0] < 0 and not self.is_late():
            _, j, i = heapq.heappop(waiting)
            count = abs(draft.on[j][i])
            if self.widen(j, i, count + 1 + count // 8 if costs.refill[j] else MAX_FACINGS):
                heapq.heappush(waiting, entry(j, i))
