"""After a move, each shelf that it touched shares out its room by what a facing saves."""

from rackplanner.solver.methods.slotting.kernel.ledger import set_facings
from rackplanner.solver.methods.slotting.kernel.rack import NEVER
from rackplanner.solver.methods.slotting.kernel.state import SlottingState
from rackplanner.solver.problem.objective import refill_cost

_MANY = 8  # facings; with room for more, several are added or taken at once


def _cost_of_more(state: SlottingState, c: int, more: int) -> float:
    cell = state.rack.cells[c]
    product = state.rack.products[cell.product]
    refill = refill_cost(product.refill, product.boxes + more * cell.boxes)
    cost = product.facing * more + refill - refill_cost(product.refill, product.boxes)
    for rule in state.rules:
        cost += rule.price_of_more(state.rack, c, more)
    return cost


def _stride(state: SlottingState, c: int, most: int, length: int) -> int:
    """How many facings to add or take at a time: one, unless there are very many."""
    cell = state.rack.cells[c]
    if length < _MANY * cell.along:
        return 1
    for rule in state.rules:
        if rule.counts_singly(state.rack, c):
            return 1
    if state.rack.products[cell.product].refill:
        most = min(most, cell.facings // 4)
    return max(1, min(most, length // cell.along // 2))


def is_overfull(state: SlottingState, i: int) -> bool:
    is_over = False
    for rule in state.rules:
        is_over = is_over or rule.is_overfull(i)
    return is_over


def _trim(state: SlottingState, i: int) -> bool:
    """Takes facings away where that costs least, until the shelf holds. Whether it then does."""
    rack = state.rack
    while is_overfull(state, i):
        chosen, least, c = -1, NEVER, rack.shelves[i].head
        while c >= 0:
            relief = 0
            if rack.cells[c].facings > rack.cells[c].low and c != state.pinned:
                for rule in state.rules:
                    relief = max(relief, rule.relief(rack, c))
            loss = _cost_of_more(state, c, -1) / relief if relief else NEVER
            if loss < least:
                chosen, least = c, loss
            c = rack.cells[c].next
        if chosen < 0:
            return False
        cell, over = rack.cells[chosen], -state.rules.room.spare[i].length
        fewer = _stride(state, chosen, cell.facings - cell.low, over)
        set_facings(state, chosen, cell.facings - fewer)
    return True


def _may_grow(state: SlottingState, c: int) -> bool:
    cell = state.rack.cells[c]
    for rule in state.rules:
        if not rule.lets_grow(state.rack, c):
            return False
    product = state.rack.products[cell.product]
    return cell.facings < cell.high and product.facings < product.supply and c != state.pinned


def _grow(state: SlottingState, i: int) -> None:
    """Adds facings where they save most for their length, while any fits."""
    rack = state.rack
    while True:
        chosen, least, c = -1, 0.0, rack.shelves[i].head
        while c >= 0:
            cost = _cost_of_more(state, c, 1) / rack.cells[c].along if _may_grow(state, c) else 0.0
            if cost < least:
                chosen, least = c, cost
            c = rack.cells[c].next
        if chosen < 0:
            return
        cell, product = rack.cells[chosen], rack.products[rack.cells[chosen].product]
        most = min(cell.high - cell.facings, product.supply - product.facings)
        more = _stride(state, chosen, most, state.rules.room.spare[i].length)
        set_facings(state, chosen, cell.facings + more)


def balance(state: SlottingState) -> bool:
    """Trims and fills every shelf that the move has touched. Whether they all hold."""
    touched = state.rack.touched
    for n in range(touched.count):
        if not _trim(state, touched.members[n]):
            return False
    for n in range(0 if state.is_packing else touched.count):
        _grow(state, touched.members[n])
    return True
