"""With a price on shelf length, each product can choose its place alone (Lagrangian relaxation)."""

from math import sqrt

from rackplanner.solver.methods.compiler.kernels import Kernel
from rackplanner.solver.methods.compiler.records import KernelRecord, KernelTable, KernelTable3
from rackplanner.solver.methods.slotting.kernel.quotes import wanted_facings
from rackplanner.solver.methods.slotting.kernel.rack import Fit, ProductCosts
from rackplanner.solver.problem.objective import option_cost


class ProductChoice(ProductCosts):
    """A product's choice: `count` shelf groups from `first` up, with its fewest facings on each."""

    lowest: int  # the groups that it may begin at
    highest: int
    kept_first: int  # and those that it must cover
    kept_last: int
    high: int  # the most facings on one
    first: int
    count: int
    turn: int
    cheapest: int  # the group that has its further facings
    extra: float  # their length
    cost: float  # with the price of all its length


class ShelfGroup(KernelRecord):
    """One shelf, or on a large floor the like shelves of a few neighbouring bays."""

    kind: int
    top: int  # the highest group of its bays
    seconds: float
    length: float
    sold: float
    price: float
    asking: float  # the price, corrected for how much is sold


class Market(KernelRecord):
    choices: KernelTable[ProductChoice]
    fits: KernelTable3[Fit]
    groups: KernelTable[ShelfGroup]


def _choose_one(market: Market, j: int, turn: int) -> None:
    choice = market.choices[j]
    first, last = max(choice.lowest, choice.kept_last), min(choice.highest, choice.kept_first)
    for i in range(first, last + 1):
        group = market.groups[i]
        fit, picking = market.fits[j, group.kind, turn], choice.picks * group.seconds
        most, each = min(fit.most, choice.high), choice.facing + group.asking * fit.along
        # Without a square root: no count of facings costs less than 2 √(each × refill).
        margin = choice.cost - picking
        is_ruled_out = each >= 0 and (margin <= 0 or 4 * each * fit.refill >= margin * margin)
        if most >= choice.low and not is_ruled_out:
            facings = wanted_facings(fit.refill, each, choice.low, most)
            cost = option_cost(each, facings, picking, fit.refill, facings)
            if cost < choice.cost:
                choice.cost, choice.first, choice.count, choice.cheapest = cost, i, 1, i
                choice.turn, choice.extra = turn, (facings - choice.low) * fit.along


def _choose_run(market: Market, j: int, first: int, turn: int) -> None:
    """Costs each run of several groups from `first` up, and takes one if it is the cheapest yet.

    Extra facings get the lowest price and the most boxes of the run, so it is never too dear.
    """
    choice, groups, low = market.choices[j], market.groups, market.choices[j].low
    along, cheapest, spare = 0, first, 0
    paid, seconds, boxes, deepest = 0.0, 0.0, 0.0, 0.0
    for i in range(first, min(groups[first].top + 1, first + choice.max_shelves)):
        fit, count = market.fits[j, groups[i].kind, turn], i - first + 1
        if fit.most < low or count * low > choice.supply:
            return
        if i == first or groups[i].asking * fit.along < groups[cheapest].asking * along:
            cheapest, along = i, fit.along
        paid += (choice.facing + groups[i].asking * fit.along) * low
        seconds, boxes = seconds + groups[i].seconds, boxes + fit.boxes
        deepest, spare = max(deepest, fit.boxes), spare + fit.most - low
        covers_kept = first <= choice.kept_first and i >= choice.kept_last
        if covers_kept and count >= max(2, choice.min_shelves):
            each = choice.facing + groups[cheapest].asking * along
            more = float(min(spare, choice.supply - count * low))
            if each > 0:
                ideal = sqrt(choice.refill / deepest / each) - boxes * low / deepest
                more = max(0.0, min(more, ideal))
            picking, held = choice.picks * seconds / count, boxes * low + more * deepest
            cost = paid + option_cost(each, more, picking, choice.refill, held)
            if cost < choice.cost:
                choice.cost, choice.first, choice.count = cost, first, count
                choice.cheapest, choice.turn, choice.extra = cheapest, turn, more * along


def _choose(market: Market, j: int) -> None:
    choice = market.choices[j]
    choice.cost, choice.count = choice.absent, 0
    for turn in range(2):
        if choice.min_shelves <= 1:
            _choose_one(market, j, turn)
        for first in range(choice.lowest, choice.highest + 1 if choice.max_shelves > 1 else 0):
            _choose_run(market, j, first, turn)


def _asking(group: ShelfGroup, gain: float, floor: float) -> float:
    excess = min(2.0, group.sold / group.length - 1)
    return max(0.0, group.price + gain * (group.price + floor) * excess)


def _book(market: Market, j: int, sign: int, gain: float, floor: float) -> None:
    choice = market.choices[j]
    for i in range(choice.first, choice.first + choice.count):
        group, extra = market.groups[i], choice.extra if i == choice.cheapest else 0.0
        group.sold += sign * (choice.low * market.fits[j, group.kind, choice.turn].along + extra)
        group.asking = _asking(group, gain, floor)


def bid(market: Market, gain: float, kept: float, floor: float) -> None:
    """Lets each product choose again.

    A price answers at once, or they would all rush to one group.
    """
    for i in range(len(market.groups)):
        market.groups[i].asking = _asking(market.groups[i], gain, floor)
    for j in range(len(market.choices)):
        _book(market, j, -1, gain, floor)
        _choose(market, j)
        _book(market, j, 1, gain, floor)
    for i in range(len(market.groups)):
        market.groups[i].price = _asking(market.groups[i], gain * kept, floor)


def choose_all(market: Market) -> None:
    """Lets each product choose at the asking prices, which stay as they are."""
    for j in range(len(market.choices)):
        _choose(market, j)


BIDDING = Kernel("bidding", bid, choose_all)
