"""Where the busy products should gather, found by sorting.

Routes reward picks that keep together, so there are many local optima, far apart. Annealing is too
slow to compare them. But groups of stock that fit each other's places (a bin's, a shelf's or a
whole bay's) can be given new places by one sort: the busiest to the cheapest.
"""

import random
from collections.abc import Callable, Iterable
from typing import Any, NamedTuple

import numpy as np

from rackplanner.solver.problem.arrangements import Arrangement, Floats, Ints, changed_between
from rackplanner.solver.problem.arrays import Problem
from rackplanner.solver.problem.routing import bay_prices, picks_of, walking_seconds

_MOST_SORTS = 30  # in one descent
_STARTS = 24
_PATIENCE = 50  # descents with no gain, and one more for each bay
_HAIR = 2e-5
_PARTIAL_SORTS, _DAMPING = 16, 0.5
_BIN, _SHELF, _BAY = range(3)


class Assignment(NamedTuple):
    cost: float
    shelves: Ints  # each group's lowest
    prices: Floats  # of the bays, that follow from it


def _numbered(arrays: Iterable[Any]) -> Ints:
    """A number for each array. Those that are equal get the same number."""
    numbers: dict[bytes, int] = {}
    return np.array([numbers.setdefault(array.tobytes(), len(numbers)) for array in arrays])


def swappable_groups(problem: Problem, placed: Arrangement) -> tuple[Ints, Ints, Ints]:
    """Each placement's group; and each group's lowest shelf and its shape. Some are empty."""
    products, shelves, bay = placed[:, 0], placed[:, 1], problem.bay
    is_tied = (np.bincount(products) > 1)[products] | problem.banded[problem.category[products]]
    by_bay = (np.bincount(bay[shelves], is_tied, problem.bay_count) > 0)[bay]
    has_cluster = problem.on_shelves(placed, problem.cluster[products] >= 0) > 0
    is_weighed = np.asarray(problem.loads.any(axis=(0, 1, 3)))[problem.kind]
    by_bin = problem.has_bins & ~(by_bay | has_cluster | is_weighed)
    free = problem.length - problem.on_shelves(placed, problem.widths(placed))
    free_bins = np.repeat(np.arange(len(bay)), by_bin * free // problem.along[0, problem.kind, 0])
    traits = np.column_stack([problem.kind, problem.length, problem.costs.reach])
    bay_shape = _numbered(np.split(traits, problem.first_shelf_of_bay[1:-1]))
    # Bins of different sizes are alike if no product minds which it gets.
    use = _numbered(np.moveaxis(np.concatenate([problem.most, problem.boxes]), 1, 0))
    leader = np.where(by_bay, problem.first_shelf_of_bay[bay], np.arange(len(bay)))
    wholes, alone = np.unique(leader[~by_bin]), by_bin[shelves]
    group = np.where(alone, len(wholes) + alone.cumsum() - 1, wholes.searchsorted(leader[shelves]))
    bins = np.concatenate([shelves[alone], free_bins])
    sizes = np.concatenate([abs(placed[alone, 2]), np.ones_like(free_bins)])
    like_shelves = np.column_stack([np.full(len(bay), _SHELF), problem.kind, problem.length])
    like_bays = np.column_stack([np.full(len(bay), _BAY), bay_shape[bay], np.zeros_like(bay)])
    like_bins = np.column_stack([np.full(len(bins), _BIN), use[problem.kind[bins]], sizes])
    shapes = np.concatenate([np.where(by_bay[:, None], like_bays, like_shelves)[wholes], like_bins])
    shape = np.unique(shapes, axis=0, return_inverse=True)[1].ravel()
    return group, np.concatenate([wholes, bins]), shape


class Sorter:
    def __init__(self, problem: Problem, placed: Arrangement, holds_apart: bool = False) -> None:
        """Finds the swappable groups, and the places that they may take.

        With `holds_apart`, what is kept apart stays in its place, as it does in a re-slot.
        A face that is only kept from its product's other faces moves in a re-slot too.
        """
        self.problem, self.placed, products = problem, placed, placed[:, 0]
        self.group, self.home, shape = swappable_groups(problem, placed)
        is_kept = np.isin(products, problem.kept[:, 0])
        side_counts = np.bincount(problem.apart.members[:, 0], minlength=problem.product_count)
        is_mere_face = (problem.face_of >= 0) & (side_counts == 1)
        is_free = (is_mere_face | (not problem.counts_changes)) & (not holds_apart)
        self.holds_apart = not (is_free & (side_counts > 0)).any()
        is_kept |= ((side_counts > 0) & ~is_free)[products]
        held = np.unique(self.group[is_kept | problem.ordered[problem.category[products]]])
        shape[held] = shape.max(initial=0) + 1 + self.home[held]  # so it has nowhere else to go
        self.picks = np.bincount(self.group, picks_of(problem, placed), len(shape)).astype(float)
        self.shape, self.busiest_first = shape, np.lexsort((-self.picks, shape))
        self.before = np.append(0, np.cumsum(self.picks[self.busiest_first]))
        # A place is the groups of one shape on one shelf.
        places, self.counts = np.unique(shape * problem.shelf_count + self.home, return_counts=True)
        self.place_shape, self.place_shelf = np.divmod(places, problem.shelf_count)

    def _seconds(self, shelves: Ints, prices: Floats) -> Floats:
        return self.problem.costs.reach[shelves] + prices[self.problem.bay[shelves]]

    def _costed(self, shelves: Ints, picks: Floats) -> Assignment:
        problem = self.problem
        by_bay = np.bincount(problem.bay[shelves], picks, problem.bay_count)
        cost = self._picking_cost(shelves, picks, by_bay.astype(float))
        return Assignment(round(cost, 3), shelves, bay_prices(problem, by_bay))

    def _picking_cost(self, shelves: Ints, picks: Floats, by_bay: Floats) -> float:
        reaching = (picks * self.problem.costs.reach[shelves]).sum()
        return float(reaching + walking_seconds(self.problem, by_bay))

    def _sorted(self, prices: Floats) -> Assignment:
        """All groups in their best places at these prices. Its `shelves` are an order of places."""
        seconds = self._seconds(self.place_shelf, prices)
        order = np.argsort(self.place_shape + seconds / (seconds.max(initial=0) + 1), kind="stable")
        picks = np.diff(self.before[np.cumsum(self.counts[order])], prepend=0)
        return self._costed(self.place_shelf[order], picks)._replace(shelves=order)

    def _descent(self, prices: Floats) -> Assignment:
        """Sorts and prices again, until that gains nothing."""
        found = self._sorted(prices)
        for _ in range(_MOST_SORTS):
            found, last = self._sorted(found.prices), found
            if found.cost > last.cost * (1 - _HAIR):
                return found if found.cost < last.cost else last
        return found

    def best(
        self, chance: random.Random, descents: int, is_late: Callable[[], bool]
    ) -> Arrangement:
        problem, (shelves, prices) = self.problem, self._best_shelves(chance, descents, is_late)
        if problem.apart and not self.holds_apart and not self._separate(shelves, prices):
            holding = type(self)(problem, self.placed, holds_apart=True)
            return holding.best(chance, descents, is_late)
        return self._moved_to(shelves)

    def _best_shelves(
        self, chance: random.Random, descents: int, is_late: Callable[[], bool]
    ) -> tuple[Ints, Floats]:
        """The best of many descents, or where changes count, of some sorts of a part."""
        problem, routes, last_gain = self.problem, self.problem.costs.routes, _STARTS
        standing = self._costed(self.home, self.picks)
        best = self._descent(standing.prices)
        for number in range(descents):
            if not routes or is_late() or number > last_gain + _PATIENCE + len(best.prices):
                break
            is_fresh, places = number < _STARTS, routes.places
            found = self._descent(
                pattern(places, chance) if is_fresh else kick(places, best.prices, chance)
            )
            last_gain = number if found.cost < best.cost * (1 - _HAIR) else last_gain
            best = found if found.cost < best.cost else best
        shelves = self._in_order(best.shelves, self.busiest_first)
        if problem.counts_changes:
            tries = [*self._partial_sorts(best.prices), *self._partial_sorts(standing.prices)]
            shelves = min(standing, *tries, key=lambda each: each.cost).shelves
        return shelves, best.prices

    def _in_order(self, places: Ints, groups: Ints) -> Ints:
        """Each group's shelf, if these groups fill these places in turn."""
        shelves = np.zeros_like(self.home)
        shelves[groups] = np.repeat(self.place_shelf[places], self.counts[places])
        return shelves

    def _moved_to(self, shelves: Ints) -> Arrangement:
        placed = self.placed.copy()
        placed[:, 1] += (shelves - self.home)[self.group]
        return placed

    def _separate(self, shelves: Ints, prices: Floats) -> bool:
        """Each group too near a rival trades places at the least loss. Whether all could."""
        problem, placed = self.problem, self._moved_to(shelves)
        is_member = np.isin(placed[:, 0], problem.apart.members[:, 0])
        is_waiting = np.isin(self.group, self.group[problem.too_near(placed)])
        whereabouts = problem.whereabouts(placed[~is_waiting])
        is_settled = np.bincount(self.group, is_member & ~is_waiting, len(shelves)) > 0
        is_still = (shelves == self.home) & problem.counts_changes  # a trade would add a change
        members: dict[int, list[tuple[int, int]]] = {}  # each with its height in the group
        for row in np.flatnonzero(is_member & is_waiting).tolist():
            group = int(self.group[row])
            members.setdefault(group, []).append((placed[row, 0], placed[row, 1] - shelves[group]))
        is_settled |= is_still
        can_move = (np.bincount(self.shape)[self.shape] > 1) & ~is_still
        seconds = self._seconds(shelves, prices)
        for group in sorted(members, key=lambda g: (can_move[g], -self.picks[g])):
            if not all(whereabouts.allows(j, [shelves[group] + up]) for j, up in members[group]):
                others = np.flatnonzero((self.shape == self.shape[group]) & ~is_settled)
                for j, up in members[group]:
                    others = others[~whereabouts.barred(j)[shelves[others] + up]]
                if not len(others):
                    return False
                loss = (self.picks[group] - self.picks[others]) * (seconds[others] - seconds[group])
                trade = [group, others[loss.argmin()]]
                shelves[trade], seconds[trade] = shelves[trade[::-1]], seconds[trade[::-1]]
            for j, up in members[group]:
                whereabouts.put(j, [*whereabouts.shelves[j], shelves[group] + up])
            is_settled[group] = True
        return True

    def _partial_sorts(self, prices: Floats) -> Iterable[Assignment]:
        """Sorts the groups whose regret is worth a change, and corrects the regrets by that."""
        problem, count, busiest = self.problem, len(self.shape), self.busiest_first
        is_free = np.isin(self.placed[:, 0], changed_between(problem.home, self.placed))
        changes = np.bincount(self.group, ~is_free, count)
        most = problem.product_count if problem.max_changes is None else problem.max_changes
        shapes, picks_at = self.shape[busiest], self.picks[busiest]
        for _ in range(_PARTIAL_SORTS):
            seconds = self._seconds(self.home, prices)
            cheapest = np.lexsort((seconds, self.shape))
            gain = self._regrets(seconds, cheapest, picks_at) - problem.costs.change * changes
            keenest = np.argsort(-gain / changes.clip(1e-9), kind="stable")
            joins = np.zeros(count, bool)
            joins[keenest] = changes[keenest].cumsum() <= most - is_free.sum()
            joins = (joins & (gain > 0)) | (changes == 0)
            movers, places = busiest[joins[busiest]], np.flatnonzero(joins[cheapest])
            shelves = self.home.copy()
            shelves[movers] = self.home[cheapest[places]]
            found = self._costed(shelves, self.picks)
            changing = problem.costs.change * changes[shelves != self.home].sum()
            yield found._replace(cost=found.cost + changing)
            # Each place is valued by the mover that gets it, or gets the next one of its shape.
            following = places.searchsorted(np.arange(count))
            is_alike = np.append(shapes[places], -1)[following] == shapes
            picks_now = np.append(self.picks[movers], 0)[following] * is_alike
            picks_at = picks_at + _DAMPING * (picks_now - picks_at)
            prices = prices + _DAMPING * (found.prices - prices)

    def _regrets(self, seconds: Floats, cheapest: Ints, picks_at: Floats) -> Floats:
        """What each group would gain in its best place, if places were let at a fair rent.

        From one place to the next quicker, the rent rises by what `picks_at` that place would save.
        """
        shapes, step = self.shape[cheapest], self.picks.max(initial=0) + 1
        seconds, picks = seconds[cheapest], self.picks[cheapest]
        rent = -np.cumsum(picks_at * np.diff(seconds, prepend=0))
        best = (shapes * step - picks_at).searchsorted(shapes * step - picks) - 1
        best = best.clip(shapes.searchsorted(shapes))
        regrets = np.zeros(len(picks))
        regrets[cheapest] = picks * (seconds - seconds[best]) + rent - rent[best]
        return regrets


def pattern(places: Floats, chance: random.Random) -> Floats:
    """Prices for bays, such as nearest first, aisle by aisle, front first, or in walking order."""
    across, along = places.T
    steps = np.linspace(0, along.max() + np.ptp(across), len(along))[:: chance.choice([-1, 1])]
    parts = abs(across), along, steps, np.minimum(along, along.max() - along)
    mix: Any = sum(part * chance.random() ** 4 for part in parts)
    prices: Floats = mix * 100 / (mix.max() or 1)
    return prices


def kick(places: Floats, prices: Floats, chance: random.Random) -> Floats:
    """Makes some of an aisle or two, or a stretch of the walk, cheaper or dearer."""
    (across, along), prices = places.T, prices.copy()
    for _ in range(chance.randint(1, 3)):
        bay, other, how = *(chance.randrange(len(prices)) for _ in "ab"), chance.random()
        part = across == across[bay]
        if how < 0.15:
            part = abs(np.arange(len(prices)) - bay) <= chance.randint(0, 2 * int(part.sum()))
        elif how < 0.25:
            part = abs(along - along[bay]) <= np.ptp(along) * chance.random() / 4
        elif how < 0.5:
            part &= (along <= along[bay]) == (how < 0.4)
        if chance.random() < 0.5:
            prices[part] = prices[other]
        else:
            prices[part] *= 2 ** chance.uniform(-2, 1.5)
    return prices
