"""Where each placement stands along its shelf: at its `left`, or so that the bands line up."""

from dataclasses import dataclass
from decimal import Decimal

from rackplanner.model.bay_layout import BayLayout, Stock
from rackplanner.model.layout import Layout
from rackplanner.model.places.bins import bins_in
from rackplanner.model.places.sliding import fitted
from rackplanner.model.places.stretches import ANCHOR_WEIGHT, is_anchor
from rackplanner.model.plan import ZERO, Key

_ALIGNING_ROUNDS = 4


@dataclass(frozen=True)
class Positions:
    lefts: dict[int, list[Decimal]]  # from the left upright, in step with the bay's lineups


@dataclass(slots=True)
class _Block:
    """A category's placements on one shelf, with any uncategorised ones among or after them."""

    shelf: int
    first: int
    end: int
    before: Decimal  # the width of all that stands to its left
    width: Decimal  # up to its last categorised placement
    shift: Decimal = ZERO


def positions_of(bay: BayLayout) -> Positions:
    return bay.once(_positions)


def left_of(layout: Layout, key: Key) -> Decimal:
    bay = layout.bays[key.bay]
    index = [stock.key for stock in bay.lineups[key.shelf]].index(key)
    return positions_of(bay).lefts[key.shelf][index]


def _positions(bay: BayLayout) -> Positions:
    shelves = {number: _as_given(bay, number) for number in bay.lineups}
    written = {number: lefts for number, lefts in shelves.items() if lefts is not None}
    if len(written) == len(shelves):
        return Positions(written)
    lefts = _lined_up(bay)
    for number, lineup in bay.lineups.items():
        if bay.shelves[number].bin_width:
            lefts[number] = written[number]
        elif any(stock.placement.left is not None for stock in lineup):
            given = [stock.placement.left for stock in lineup]
            wishes = [b if a is None else a for a, b in zip(given, lefts[number], strict=True)]
            weights = list(map(_weight, lineup))
            widths = [stock.width for stock in lineup]
            lefts[number] = fitted(widths, wishes, weights, bay.shelves[number].length)
    _stand_above_themselves(bay, lefts)
    return Positions(lefts)


def _as_given(bay: BayLayout, number: int) -> list[Decimal] | None:
    """The shelf as it is written down; None unless every placement has a `left`."""
    lineup = bay.lineups[number]
    if width := bay.shelves[number].bin_width:
        bins, end = bins_in(bay), bay.shelves[number].bin_count + 1
        return [(min(bins[s.key], default=end) - 1) * width for s in lineup]
    wishes = [left for stock in lineup if (left := stock.placement.left) is not None]
    if len(wishes) < len(lineup):
        return None
    widths, weights = [stock.width for stock in lineup], list(map(_weight, lineup))
    return fitted(widths, wishes, weights, bay.shelves[number].length)


def _weight(stock: Stock) -> int:
    """How loath it is to slide from its `left`."""
    return ANCHOR_WEIGHT if is_anchor(stock) else int(stock.placement.left is not None)


def _stand_above_themselves(bay: BayLayout, lefts: dict[int, list[Decimal]]) -> None:
    """Moves a placement right to meet the product's others, if that pushes no other band."""
    places: dict[str, list[tuple[int, int]]] = {}
    for number, lineup in bay.lineups.items():
        for index, stock in enumerate(() if bay.shelves[number].bin_width else lineup):
            places.setdefault(stock.key.sku, []).append((number, index))
    stacked = [stack for stack in places.values() if len(stack) > 1]
    stacked.sort(key=lambda stack: max(lefts[n][index] for n, index in stack))
    for _ in range(_ALIGNING_ROUNDS if stacked else 0):
        moved = False
        for stack in stacked:
            target = max(lefts[n][index] for n, index in stack)
            for number, index in stack:
                moved |= _push(bay, number, lefts[number], index, target)
        if not moved:
            return


def _push(bay: BayLayout, number: int, lefts: list[Decimal], index: int, target: Decimal) -> bool:
    lineup, end = bay.lineups[number], index
    if target <= lefts[index]:
        return False
    category = lineup[index].band
    while (
        end < len(lineup)
        and lineup[end].placement.left is None
        and lineup[end].band in (category, None)
    ):
        end += 1
    wall = lefts[end] if end < len(lineup) else bay.shelves[number].length
    edge = min(target, wall - sum(stock.width for stock in lineup[index:end]))
    if end == index or edge <= lefts[index]:
        return False
    for n in range(index, end):
        lefts[n] = max(lefts[n], edge)
        edge = lefts[n] + lineup[n].width
    return True


def _lined_up(bay: BayLayout) -> dict[int, list[Decimal]]:
    lefts: dict[int, list[Decimal]] = {}
    blocks: dict[str, list[_Block]] = {name: [] for name in bay.bands}
    set_apart = set()
    for number, shelf in bay.shelves.items():
        lefts[number], found = _packed_left(bay, number)
        if len(found) == 1 and not bay.setting.reserved.isdisjoint(shelf.tags):
            set_apart.add(number)
        for name, block in () if shelf.bin_width else found.items():
            blocks[name].append(block)
    shifts = dict.fromkeys(bay.shelves, ZERO)
    edge = ZERO
    for band in blocks.values():
        if not band:
            continue
        edge = max(edge, *(block.before + shifts[block.shelf] for block in band))
        for block in band:
            slack = max(ZERO, bay.free(block.shelf))
            block.shift = shifts[block.shelf] = min(edge - block.before, slack)
            if block.shift:
                lineup = lefts[block.shelf]
                span = slice(block.first, block.end)
                lineup[span] = [left + block.shift for left in lineup[span]]
        # A shelf that is reserved for one category says nothing about where the next begins.
        band = [block for block in band if block.shelf not in set_apart] or band
        end = max(block.before + block.shift + block.width for block in band)
        edge = edge if band[0].shelf in set_apart else end
    return lefts


def _packed_left(bay: BayLayout, number: int) -> tuple[list[Decimal], dict[str, _Block]]:
    """The left edges of a shelf with no gaps, and its blocks by category.

    A shelf whose categories are out of order has no blocks, and stays packed.
    """
    lefts, left = [], ZERO
    blocks: dict[str, _Block] = {}
    block, rank, ordered = None, -1, True
    lineup = bay.lineups[number]
    for index, stock in enumerate(lineup):
        lefts.append(left)
        name = stock.band
        if name is not None and bay.setting.rank[name] != rank:
            ordered = ordered and bay.setting.rank[name] > rank
            rank = bay.setting.rank[name]
            if block:
                block.end = index
            block = blocks[name] = _Block(number, index, len(lineup), left, ZERO)
        left += stock.width
        if block and name is not None:
            block.width = left - block.before
    return lefts, blocks if ordered else {}
