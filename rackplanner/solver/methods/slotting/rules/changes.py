"""The cost of each change, and the limits on changes and moves. Home is where things stand now."""

import numpy as np

from rackplanner.solver.methods.compiler.records import KernelRecord, KernelTable
from rackplanner.solver.methods.slotting.kernel.rack import ByPlace, Indexes, SlottedRack
from rackplanner.solver.methods.slotting.rules import Rule, adapted
from rackplanner.solver.problem.arrangements import ends_of, facings_at, turns_of
from rackplanner.solver.problem.arrays import Problem

_SPARE = 3  # beyond a limit, for a while, so that one change can be traded for another
_LEAST_PRICE = 1e-3  # of the temperature


class Home(KernelRecord):
    first: int
    count: int
    turn: int  # -1 if it stands as the search could not stand it again
    shelves_kept: int  # of its shelves, those that it is on the same way round
    shelves_unchanged: int  # and with the same facings too
    is_changed: bool
    is_moved: bool


class LimitedCount(KernelRecord):
    count: int
    limit: int
    price: float  # on top of any cost, to keep to the limit


class ChangesRule(Rule):
    is_used: bool
    cost: float  # of one change
    changed: LimitedCount
    moved: LimitedCount
    homes: KernelTable[Home]  # by product
    at_home: ByPlace
    home_facings: KernelTable[int]  # by cell; -1 if that is not its home
    listed: Indexes  # the changed products, and some that no longer are

    def __init__(self, problem: Problem, rack: SlottedRack) -> None:
        home, products = problem.home, problem.product_count
        self.is_used = problem.counts_changes or problem.max_moves is not None
        self.cost, self.changed, self.moved = problem.costs.change, LimitedCount(), LimitedCount()
        for tally, limit in (self.changed, problem.max_changes), (self.moved, problem.max_moves):
            tally.limit = products if limit is None else min(limit, products)
        self.at_home, self.listed = ByPlace(problem, home), Indexes(products)
        self.homes, self.home_facings = (
            KernelTable(Home, products),
            KernelTable(int, len(rack.cells)),
        )
        first, last = ends_of(home, products)
        count = np.bincount(home[:, 0], minlength=products)
        turned = np.bincount(home[:, 0], turns_of(home), products)
        is_run = last - first + 1 == count
        is_run &= problem.bay[last] == problem.bay[np.minimum(first, last)]
        is_lawful = is_run & (count <= problem.max_shelves) & (turned % count.clip(1) == 0)
        may_return = is_lawful | (count == 0)
        is_pending = facings_at(home, problem.kept) != problem.kept[:, 2]
        may_return[problem.kept[is_pending, 0]] = False
        for group in problem.clusters:
            is_together = not np.ptp([first[group], last[group]], 1).any()
            may_return[group] = may_return[group].all() and is_together
        self.homes["first"], self.homes["count"] = first, count
        self.homes["turn"] = np.where(may_return, turned > 0, -1)

    def stand(self, rack: SlottedRack, c: int) -> None:
        if self.is_used:
            cell = rack.cells[c]
            facings = self.at_home.at(cell.product, cell.shelf)
            facings = -facings if rack.products[cell.product].turn else facings
            self.home_facings[c] = facings if facings > 0 else -1
            self.homes[cell.product].shelves_kept += facings > 0

    def leave(self, rack: SlottedRack, c: int) -> None:
        if self.is_used:
            self.homes[rack.cells[c].product].shelves_kept -= self.home_facings[c] > 0

    def resize(self, rack: SlottedRack, c: int, more: int) -> None:
        if self.is_used:
            cell, same = rack.cells[c], self.home_facings[c]
            gained = (cell.facings == same) - (cell.facings - more == same)
            self.homes[cell.product].shelves_unchanged += gained

    def recount(self, rack: SlottedRack, j: int) -> None:
        if self.is_used:
            home, count = self.homes[j], rack.products[j].count
            is_changed = not home.shelves_unchanged == count == home.count
            is_moved = home.count > 0 and not home.shelves_kept == count == home.count
            self.changed.count += is_changed - home.is_changed
            self.moved.count += is_moved - home.is_moved
            home.is_changed, home.is_moved = is_changed, is_moved

    def estimate(self, rack: SlottedRack, j: int, first: int, count: int) -> float:
        if not self.is_used:
            return 0.0
        home = self.homes[j]
        is_away = count != home.count or (count > 0 and first != home.first)
        moves = (is_away and home.count > 0) - home.is_moved
        return self._price() * (is_away - home.is_changed) + self.moved.price * moves

    def _price(self) -> float:
        return self.cost + self.changed.price

    def price_of_more(self, rack: SlottedRack, c: int, more: int) -> float:
        if not self.is_used or self.home_facings[c] < 0:
            return 0.0
        cell = rack.cells[c]
        home, count = self.homes[cell.product], rack.products[cell.product].count
        if not home.is_changed:
            return self._price()
        is_last_change = home.shelves_unchanged + 1 == count == home.count
        is_undone = is_last_change and cell.facings + more == self.home_facings[c]
        return -self._price() if is_undone else 0.0

    def is_within_limits(self, spare: int) -> bool:
        changed, moved = self.changed, self.moved
        return changed.count <= changed.limit + spare and moved.count <= moved.limit + spare

    def holds(self, rack: SlottedRack) -> bool:
        return self.is_within_limits(_SPARE)

    def penalty(self) -> float:
        return self._price() * self.changed.count + self.moved.price * self.moved.count

    def commit(self, rack: SlottedRack) -> None:
        for n in range(rack.altered.count if self.is_used else 0):
            if self.homes[rack.altered.members[n]].is_changed:
                self.listed.add(rack.altered.members[n])

    def adapt(self, slack: float, temperature: float) -> None:
        self._adapt(self.changed, slack, temperature * _LEAST_PRICE)
        self._adapt(self.moved, slack, temperature * _LEAST_PRICE)

    def _adapt(self, tally: LimitedCount, slack: float, least: float) -> None:
        if tally.limit < len(self.homes):
            tally.price = adapted(tally.price, tally.count > tally.limit, slack, least)

    def any_changed(self, rack: SlottedRack) -> int:
        """A changed product, or -1 if there is none."""
        listed = self.listed
        while listed.count:
            n = rack.chance.below(listed.count)
            j = listed.members[n]
            if self.homes[j].is_changed:
                return j
            listed.count -= 1
            listed.has[j], listed.members[n] = False, listed.members[listed.count]
        return -1
