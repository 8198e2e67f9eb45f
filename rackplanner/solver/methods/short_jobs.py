"""Cuts long chains of moves between bins into short jobs, at the least loss.

Each mover takes the bins of another, so the movers form rings. A chain that ends in empty bins is
a ring too, closed by a blank that moves to its start. If two of a ring trade their new places, it
falls into two rings; and in a long ring there are two to whom that is nearly the same.
"""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any

import numpy as np

from rackplanner.model.layout import layout_of
from rackplanner.model.places.bins import Bins, bins_of, free_bins
from rackplanner.model.plan import Key
from rackplanner.solver.problem.arrangements import Arrangement, Floats, Ints
from rackplanner.solver.problem.arrays import Problem
from rackplanner.solver.problem.objective import option_cost
from rackplanner.solver.problem.routing import (
    bay_prices,
    picks_by_bay,
    picks_of,
    work_by_zone,
    zones_of_shelves,
)
from rackplanner.solver.request import Request

_MOST_FLEXIBLE = 0.05  # of the products. Those that alter their number of bins are in no ring.
_NEIGHBOURS = 12  # in the order of their new places' cost: the partners that are tried for each


def is_cut_to_size(request: Request, problem: Problem) -> bool:
    """Whether cutting keeps the jobs small, so that the search need not."""
    if not (request.job_size and request.is_reslotting and request.method == "auto"):
        return False
    is_tied = problem.banded.any() or problem.ordered.any() or problem.clusters
    if is_tied or problem.loads.any() or not problem.has_bins.all():
        return False
    is_flexible = (problem.most.max(axis=(1, 2)) > problem.low) | (problem.max_shelves > 1)
    return bool(is_flexible.sum() <= _MOST_FLEXIBLE * problem.product_count)


def cut_to_size(
    request: Request, problem: Problem, placed: Arrangement
) -> tuple[Arrangement, dict[int, Bins]]:
    """The arrangement in short jobs, and by product the bins that the movers must take for that."""
    rings = _Rings(request, problem, placed)
    waiting = list(rings.all())
    while waiting:
        ring = waiting.pop()
        if (ring < len(rings.rows)).sum() > request.job_size and (halves := rings.cut(ring)):
            waiting += halves
        else:
            rings.undo_unless_it_pays(ring)
    places = rings.goes_to[: len(rings.rows)]
    placed = placed.copy()
    placed[rings.rows, 1] = rings.shelf[places]
    movers = placed[rings.rows, 0].tolist()
    return placed, {j: rings.bins[n] for j, n in zip(movers, places.tolist(), strict=True)}


class _Rings:
    """The rings of products that take each other's bins, which trades cut shorter.

    Member n stands in place n now. The movers come first, and then the blanks.
    """

    def __init__(self, request: Request, problem: Problem, placed: Arrangement) -> None:
        self.problem, layout = problem, layout_of(request.plan)
        spots, home = list(layout.shelves), np.zeros((problem.product_count, 3), np.int64)
        home[problem.outset[:, 0]] = problem.outset
        shelf_counts = (
            np.bincount(each[:, 0], minlength=len(home)) for each in (placed, problem.outset)
        )
        was, is_single = home[placed[:, 0]], (next(shelf_counts) == 1) & (next(shelf_counts) == 1)
        only_moves = (was[:, 1] != placed[:, 1]) & (was[:, 2] == placed[:, 2])
        self.rows = np.flatnonzero(is_single[placed[:, 0]] & only_moves)  # of `placed`
        movers, shelves = placed[self.rows], was[self.rows, 1].tolist()
        self.bins = [
            bins_of(layout, Key(request.plan.products[j].sku, *spots[i]))
            for j, i in zip(problem.first_face[movers[:, 0]].tolist(), shelves, strict=True)
        ]
        leaving = defaultdict(list)
        for n, (i, facings) in enumerate(zip(shelves, abs(movers[:, 2]).tolist(), strict=True)):
            leaving[i, facings].append(n)
        empty = {
            i: free_bins(layout.bays[spots[i].bay], spots[i].shelf)
            for i in {*movers[:, 1].tolist()}
        }
        goes_to = []
        for i, facings in abs(movers[:, 1:]).tolist():
            if len(empty[i]) < facings and leaving[i, facings]:
                goes_to.append(leaving[i, facings].pop())
            else:
                goes_to.append(len(shelves))
                shelves.append(i)
                self.bins.append(tuple(empty[i][:facings]))
                del empty[i][:facings]
        blanks = len(shelves) - len(movers)
        self.shelf = np.array(shelves, np.int64)
        self.goes_to = np.array(goes_to + [-1] * blanks, np.int64)
        self.product = np.append(movers[:, 0], np.zeros(blanks, np.int64))
        self.facings = np.append(movers[:, 2], np.ones(blanks, np.int64))
        self.is_bound = np.zeros(len(shelves), bool)  # blanks whose place another product needs
        self._close_chains(placed)
        self.whereabouts = problem.whereabouts(placed)
        prices = bay_prices(problem, picks_by_bay(problem, placed))
        self.seconds = (problem.costs.reach + prices[problem.bay])[self.shelf]
        self.crew = problem.costs.crew
        if self.crew:
            self.zone = zones_of_shelves(problem)[self.shelf]
            self.work = work_by_zone(problem, placed[:, 1], picks_of(problem, placed))

    def _more_work(self, members: Ints, places: Ints) -> Floats:
        """By member and zone: the work that it would add by going to that place instead."""
        picks = self.problem.costs.picks[self.product[members]] * (members < len(self.rows))
        more, rows = np.zeros((len(members), len(self.work))), np.arange(len(members))
        more[rows, self.zone[places]] += picks * self.seconds[places]
        more[rows, self.zone[self.goes_to[members]]] -= picks * self.seconds[self.goes_to[members]]
        return more

    def _more_waiting(self, more_work: Floats) -> Any:
        assert self.crew
        paid = self.crew.paid_seconds(self.work + more_work) - self.crew.paid_seconds(self.work)
        return paid - more_work.sum(axis=-1)

    def _send(self, members: Ints, places: Ints) -> None:
        if self.crew:
            self.work += self._more_work(members, places).sum(axis=0)
        self.goes_to[members] = places

    def _close_chains(self, placed: Arrangement) -> None:
        problem = self.problem
        spare = problem.length - problem.on_shelves(placed, problem.widths(placed))
        for first in np.setdiff1d(np.arange(len(self.rows)), self.goes_to).tolist():
            last, i = first, self.shelf[first]
            while last < len(self.rows):
                last = self.goes_to[last]
            spare[i] -= abs(self.facings[first]) * problem.along[0, problem.kind[i], 0]
            self.goes_to[last], self.is_bound[last] = first, spare[i] < 0

    def all(self) -> Iterator[Ints]:
        """Each ring, in the order in which its members follow each other."""
        following = dict(enumerate(self.goes_to.tolist()))
        while following:
            first, n = following.popitem()
            ring = [first]
            while n != first:
                ring.append(n)
                n = following.pop(n)
            yield np.array(ring)

    def _costs(self, members: Ints, places: Ints) -> Floats:
        """What each costs in that place; endless where it cannot stand."""
        problem, costs = self.problem, self.problem.costs
        j, facings = self.product[members], self.facings[members]
        where = j, problem.kind[self.shelf[places]], (facings < 0).astype(np.int64)
        count, picking = abs(facings).astype(float), costs.picks[j] * self.seconds[places]
        cost = option_cost(
            costs.facing[j], count, picking, costs.refill[j], count * problem.boxes[where]
        )
        cost += costs.change * (self.shelf[members] != self.shelf[places])
        cost[problem.most[where] < count] = np.inf
        cost[members >= len(self.rows)] = 0
        cost[self.is_bound[members] & (places != self.goes_to[members])] = np.inf
        # Other bins on its own shelf would be a change that gains nothing.
        is_idle = (self.shelf[members] == self.shelf[places]) & (members != places)
        cost[is_idle & (members < len(self.rows))] = np.inf
        return cost

    def cut(self, ring: Ints) -> list[Ints]:
        """Makes the cheapest trade. Returns the two rings, or none if no trade is allowed."""
        size, places = len(ring), self.goes_to[ring]
        alike = np.lexsort((self.seconds[places], self.problem.kind[self.shelf[places]]))
        steps = range(1, min(_NEIGHBOURS, size // 2) + 1)
        # With the one before it in the ring, a member trades to stay at home.
        one = np.concatenate([np.arange(size), np.tile(alike, len(steps))])
        partners = (alike[np.arange(size) - step] for step in steps)
        other = np.concatenate([(np.arange(size) - 1) % size, *partners])
        now = np.nan_to_num(self._costs(ring, places), posinf=0)
        traded = self._costs(ring[one], places[other]) + self._costs(ring[other], places[one])
        losses = traded - now[one] - now[other]
        if self.crew:
            more = self._more_work(ring[one], places[other])
            losses += self._more_waiting(more + self._more_work(ring[other], places[one]))
        while True:
            best = np.argmin(losses)
            if np.isinf(losses[best]):
                return []
            if self._stay_apart(ring[[one[best], other[best]]], places[[other[best], one[best]]]):
                break
            losses[best] = np.inf
        low, high = sorted((one[best], other[best]))
        self._send(ring[[low, high]], places[[high, low]])
        return [ring[low + 1 : high + 1], np.concatenate([ring[high + 1 :], ring[: low + 1]])]

    def undo_unless_it_pays(self, ring: Ints) -> None:
        undone = self._costs(ring, ring).sum()
        if self.crew:
            undone += self._more_waiting(self._more_work(ring, ring).sum(axis=0))
        if undone < self._costs(ring, self.goes_to[ring]).sum() and self._stay_apart(ring, ring):
            self._send(ring, ring)

    def _stay_apart(self, members: Ints, places: Ints) -> bool:
        """Whether `apart` lets them go to these places. If so, they now count as there."""
        if not self.problem.apart:
            return True
        is_mover = members < len(self.rows)
        products, shelves = self.product[members[is_mover]], self.shelf[places[is_mover], None]
        return self.whereabouts.try_moving(
            dict(zip(products.tolist(), shelves.tolist(), strict=True))
        )
