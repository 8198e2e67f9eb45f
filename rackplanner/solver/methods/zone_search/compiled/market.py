"""Products bid for shelf length. With a price on it, each can choose alone (Lagrangian relaxation).

A lot is one shelf, or in a large zone the like shelves of a few neighbouring bays.
"""

from math import sqrt
from typing import Any, NamedTuple

import numpy as np

from rackplanner.solver.methods.compiler.kernels import Kernel, record
from rackplanner.solver.methods.zone_search.compiled.fitting import wanted_facings
from rackplanner.solver.methods.zone_search.compiled.state import FIT

# It may use the lots from `first` to `last`. It has taken `count` of them from `lot` up, with its
# fewest facings on each and `extra` more length on the lot `cheapest`.
_BUYER = record(
    "first last must_first must_last low high supply shortest span turn lot count cheapest",
    "absent facing picks refill least extra",
)
_LOT = record("kind top", "seconds length sold price asking")


class Market(NamedTuple):
    buyers: Any
    fits: Any
    lots: Any


def sized_market(buyers: int, fits: Any, lots: int) -> Market:
    return Market(np.zeros(buyers, _BUYER), fits, np.zeros(lots, _LOT))


def _choose_one(s: Market, j: int, turn: int) -> None:
    b = s.buyers[j]
    for i in range(b.first, b.last + 1):
        lot = s.lots[i]
        fit, picking = s.fits[j, lot.kind, turn], b.picks * lot.seconds
        most, each = min(fit.most, b.high), b.facing + lot.asking * fit.along
        # Without a square root: no count of facings costs less than 2 √(each × refill).
        margin = b.least - picking
        is_ruled_out = each >= 0 and (margin <= 0 or 4 * each * fit.refill >= margin * margin)
        if most >= b.low and not is_ruled_out and i <= b.must_first and i >= b.must_last:
            facings = wanted_facings(fit.refill, each, b.low, most)
            cost = each * facings + fit.refill / facings + picking
            if cost < b.least:
                b.least, b.lot, b.count, b.cheapest = cost, i, 1, i
                b.turn, b.extra = turn, (facings - b.low) * fit.along


def _choose_run(s: Market, j: int, first: int, turn: int) -> None:
    """Extra facings get the lowest price and the most boxes of the run, so it is never too dear."""
    b = s.buyers[j]
    along, cheapest, spare = 0, first, 0
    paid, seconds, boxes, deepest = 0.0, 0.0, 0.0, 0.0
    for i in range(first, min(s.lots[first].top + 1, first + b.span)):
        lot, count = s.lots[i], i - first + 1
        fit = s.fits[j, lot.kind, turn]
        if fit.most < b.low or count * b.low > b.supply:
            return
        if i == first or lot.asking * fit.along < s.lots[cheapest].asking * along:
            cheapest, along = i, fit.along
        paid += (b.facing + lot.asking * fit.along) * b.low
        seconds, boxes, deepest = seconds + lot.seconds, boxes + fit.boxes, max(deepest, fit.boxes)
        spare += fit.most - b.low
        if count >= max(2, b.shortest) and first <= b.must_first and i >= b.must_last:
            each = b.facing + s.lots[cheapest].asking * along
            more = float(min(spare, b.supply - count * b.low))
            if each > 0:
                ideal = sqrt(b.refill / deepest / each) - boxes * b.low / deepest
                more = max(0.0, min(more, ideal))
            refill = b.refill / (boxes * b.low + more * deepest)
            cost = paid + each * more + refill + b.picks * seconds / count
            if cost < b.least:
                b.least, b.lot, b.count, b.cheapest = cost, first, count, cheapest
                b.turn, b.extra = turn, more * along


def _choose(s: Market, j: int) -> None:
    b = s.buyers[j]
    b.least, b.count = b.absent, 0
    for turn in range(2):
        if b.shortest <= 1:
            _choose_one(s, j, turn)
        for first in range(b.first, b.last + 1 if b.span > 1 else 0):
            _choose_run(s, j, first, turn)


def _asking(lot: Any, stiffness: float, floor: float) -> float:
    excess = min(2.0, lot.sold / lot.length - 1)
    return float(max(0.0, lot.price + stiffness * (lot.price + floor) * excess))


def _book(s: Market, j: int, sign: int, stiffness: float, floor: float) -> None:
    b = s.buyers[j]
    for i in range(b.lot, b.lot + b.count):
        lot = s.lots[i]
        lot.sold += sign * (b.low * s.fits[j, lot.kind, b.turn].along + b.extra * (i == b.cheapest))
        lot.asking = _asking(lot, stiffness, floor)


def bid(s: Market, stiffness: float, step: float, floor: float) -> None:
    """Each buyer chooses again. A lot's price answers at once, or they would all rush to it."""
    for i in range(len(s.lots)):
        s.lots[i].asking = _asking(s.lots[i], stiffness, floor)
    for j in range(len(s.buyers)):
        _book(s, j, -1, stiffness, floor)
        _choose(s, j)
        _book(s, j, 1, stiffness, floor)
    for i in range(len(s.lots)):
        s.lots[i].price = _asking(s.lots[i], stiffness * step, floor)


def choose_all(s: Market) -> None:
    """Each buyer chooses at the asking prices, which stay as they are."""
    for j in range(len(s.buyers)):
        _choose(s, j)


MARKET = Kernel("market", lambda: sized_market(0, np.zeros((0, 0, 2), FIT), 0), bid, choose_all)
