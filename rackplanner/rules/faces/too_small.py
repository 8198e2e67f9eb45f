"""What a face lacks, if it would run empty before a refill comes. That breaks no rule."""

from dataclasses import replace
from decimal import Decimal
from typing import NamedTuple

from rackplanner.model.bay_layout import Stock, units_in
from rackplanner.model.layout import Layout
from rackplanner.model.work.levels import Levels
from rackplanner.rules.advice import Adviser


class Widening(NamedTuple):
    stock: Stock
    more: int  # facings or bins
    objection: str | None


def facings_short(levels: Levels, stock: Stock) -> int:
    """How many more facings or bins on one of its shelves would make a face large enough."""
    if not levels.is_too_small:
        return 0
    lacking = levels.needed + 1 - (units_in(levels.stocks) or Decimal(0))
    whole, rest = divmod(lacking, stock.facing.units or 1)
    return int(whole) + bool(rest)


def widening_for(layout: Layout, levels: Levels) -> Widening:
    """The fewest more facings that make a small face large enough, where there is room if any."""
    adviser, options = Adviser(layout, levels.stocks[0].key.sku), []
    for stock in levels.stocks:
        more = facings_short(levels, stock)
        objection = adviser.objection(replace(stock.placement, facings=more))
        options.append(Widening(stock, more, objection))
    return min(options, key=lambda option: (option.objection is not None, option.more))
