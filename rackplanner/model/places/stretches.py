"""A locked placement with a `left` is an anchor. Anchors cut their shelf into stretches."""

from collections.abc import Sequence
from decimal import Decimal
from typing import NamedTuple

from rackplanner.model.bay_layout import Stock
from rackplanner.model.plan import ZERO

ANCHOR_WEIGHT = 1_000_000  # where something must slide, all the others do so first


class Stretch(NamedTuple):
    left: Decimal
    length: Decimal  # below 0 if two anchors overlap
    stocks: list[Stock]
    anchor: Stock | None  # at its right end; the last stretch ends at the upright

    @property
    def is_overfull(self) -> bool:
        return sum(stock.width for stock in self.stocks) > self.length


def is_anchor(stock: Stock) -> bool:
    return stock.placement.locked and stock.placement.left is not None and not stock.is_in_bins


def stretches_of(lineup: Sequence[Stock], length: Decimal) -> list[Stretch]:
    """Cuts a shelf at its anchors, from the left. A shelf with no anchor is one stretch."""
    stretches: list[Stretch] = []
    left, stocks = ZERO, list[Stock]()
    for stock in lineup:
        if is_anchor(stock):
            right = stock.placement.left or ZERO
            stretches.append(Stretch(left, right - left, stocks, stock))
            left, stocks = right + stock.width, []
        else:
            stocks.append(stock)
    return [*stretches, Stretch(left, length - left, stocks, None)]
