"""Where each placement stands along its shelf, so that the bands line up."""

from dataclasses import dataclass
from decimal import Decimal

from rackplanner.model.layout import Layout
from rackplanner.model.plan import ZERO


@dataclass(frozen=True)
class Positions:
    lefts: dict[int, list[Decimal]]  # from the left upright, in step with Layout.rows
    bands: dict[str, tuple[Decimal, Decimal]]  # each placed category's left and right edge


@dataclass(slots=True)
class _Block:
    """A category's placements on one shelf, with any uncategorised ones among or after them."""

    shelf: int
    first: int
    end: int
    before: Decimal  # the width of all that stands to its left
    width: Decimal  # up to its last categorised placement
    shift: Decimal = ZERO


def positions_of(layout: Layout) -> Positions:
    lefts: dict[int, list[Decimal]] = {}
    blocks: dict[str, list[_Block]] = {name: [] for name in layout.rank}
    set_apart = set()
    for number, shelf in layout.shelves.items():
        lefts[number], found = _packed_left(layout, number)
        if len(found) == 1 and not layout.reserved.isdisjoint(shelf.tags):
            set_apart.add(number)
        for name, block in found.items():
            blocks[name].append(block)
    shifts = dict.fromkeys(layout.shelves, ZERO)
    edge = ZERO
    bands = {}
    for name, band in blocks.items():
        if not band:
            continue
        edge = max(edge, *(block.before + shifts[block.shelf] for block in band))
        for block in band:
            slack = max(ZERO, layout.free(block.shelf))
            block.shift = shifts[block.shelf] = min(edge - block.before, slack)
            if block.shift:
                row = lefts[block.shelf]
                span = slice(block.first, block.end)
                row[span] = [left + block.shift for left in row[span]]
        # A shelf that is reserved for one category says nothing about where the next begins.
        band = [block for block in band if block.shelf not in set_apart] or band
        starts = sorted(block.before + block.shift for block in band)
        end = max(block.before + block.shift + block.width for block in band)
        edge = edge if band[0].shelf in set_apart else end
        bands[name] = starts[len(starts) // 2], end
    return Positions(lefts, bands)


def _packed_left(layout: Layout, number: int) -> tuple[list[Decimal], dict[str, _Block]]:
    """A shelf whose categories are out of order has no blocks, and stays packed."""
    lefts, left = [], ZERO
    blocks: dict[str, _Block] = {}
    block, rank, ordered = None, -1, True
    row = layout.rows[number]
    for index, stock in enumerate(row):
        lefts.append(left)
        name = stock.product.category
        if name is not None and layout.rank[name] != rank:
            ordered = ordered and layout.rank[name] > rank
            rank = layout.rank[name]
            if block:
                block.end = index
            block = blocks[name] = _Block(number, index, len(row), left, ZERO)
        left += stock.width
        if block and name is not None:
            block.width = left - block.before
    return lefts, blocks if ordered else {}
