"""Facings: how many a product wants at a price, and how a shelf shares out its length."""

from math import sqrt
from typing import Any

from rackplanner.solver.methods.zone_search.compiled.ledger import breach_with, set_facings
from rackplanner.solver.methods.zone_search.compiled.state import State
from rackplanner.solver.methods.zone_search.compiled.stretches import free_for

NEVER = 1e30


def wanted_facings(refill: float, each: float, low: int, most: int) -> int:
    """The count at which refill ÷ facings + each × facings is least."""
    if each * most * (most - 1) <= refill:
        return most
    return max(low, int(sqrt(refill / each + 0.25) + 0.5))


def quote(s: State, j: int, first: int, count: int, turn: int) -> tuple[float, int]:
    """The product's least cost there, with its length's price, and its facings on a shelf.

    For several shelves it is an estimate, from the lowest and the highest.
    """
    p, shelf = s.products[j], s.shelves[first]
    fit = s.fits[j, shelf.kind, turn]
    if not fit.most:
        return NEVER, 0
    if count == 1:
        each = p.facing + shelf.price * fit.along
        facings = wanted_facings(fit.refill, each, p.low, fit.most)
        return each * facings + fit.refill / facings + p.picks * shelf.seconds, facings
    top = s.shelves[first + count - 1]
    top_fit = s.fits[j, top.kind, turn]
    most = min(fit.most, top_fit.most, p.supply // count)
    if most < p.low:
        return NEVER, 0
    each = count * (p.facing + (shelf.price * fit.along + top.price * top_fit.along) / 2)
    facings = wanted_facings(fit.refill / count, each, p.low, most)
    picking = p.picks * (shelf.seconds + top.seconds) / 2
    return each * facings + fit.refill / count / facings + picking, facings


def regret_of(s: State, shelf: Any) -> float:
    if shelf.regret < 0:
        regret, c = shelf.price * shelf.free, shelf.head
        while c >= 0:
            p = s.products[s.cells[c].product]
            excess = p.cost + shelf.price * s.cells[c].along * p.total - p.reduced
            regret += max(0.0, excess) / p.count
            c = s.cells[c].next
        shelf.regret = max(0.0, regret)
    return float(shelf.regret * s.run[0].recovery)


def _cost_of_more(s: State, p: Any, cell: Any, more: int) -> float:
    run, boxes = s.run[0], more * cell.boxes
    cost = p.facing * more - p.refill * boxes / (p.boxes * (p.boxes + boxes))
    if cell.home > 0:
        if not p.changed:
            cost += run.change_price
        elif cell.facings + more == cell.home and p.same + 1 == p.count == p.home_count:
            cost -= run.change_price
    if p.band >= 0:
        bay_band = s.bay_bands[p.band, s.shelves[cell.shelf].bay]
        cost += bay_band.price * (
            breach_with(s, p.band, cell.shelf, more * cell.along) - bay_band.breach
        )
    return float(cost)


def trim(s: State, shelf: Any) -> bool:
    """Takes facings away where that costs least, until the shelf holds. Whether it then does."""
    while shelf.free < 0 or shelf.spare < 0 or shelf.overfill:
        chosen, least, c = -1, NEVER, shelf.head
        while c >= 0:
            cell = s.cells[c]
            if cell.facings > cell.low and c != s.run[0].pinned:
                p = s.products[cell.product]
                relief = min(cell.load, -shelf.spare)
                if shelf.free < 0 or shelf.overfill:
                    relief = min(cell.along, -free_for(s, cell))
                if relief > 0:
                    loss = _cost_of_more(s, p, cell, -1) / relief
                    if loss < least:
                        chosen, least = c, loss
            c = cell.next
        if chosen < 0:
            return False
        cell = s.cells[chosen]
        set_facings(
            s, chosen, cell.facings - _stride(s, cell, cell.facings - cell.low, -free_for(s, cell))
        )
    return True


def _stride(s: State, cell: Any, most: int, length: int) -> int:
    """How many facings to add or take at a time: one, unless there are very many."""
    p = s.products[cell.product]
    if length < 8 * cell.along or p.band >= 0 or cell.load:
        return 1
    return int(
        max(1, min(most, length // cell.along // 2, cell.facings // 4 if p.refill else most))
    )


def grow(s: State, shelf: Any) -> None:
    """Adds facings where they save most for their length, while any fits."""
    while True:
        chosen, least, c = -1, 0.0, shelf.head
        while c >= 0:
            cell = s.cells[c]
            p = s.products[cell.product]
            if (
                cell.along <= shelf.free
                and (cell.stretch < 0 or cell.along <= free_for(s, cell))
                and cell.facings < cell.high
                and cell.load <= shelf.spare
                and p.total < p.supply
                and c != s.run[0].pinned
            ):
                cost = _cost_of_more(s, p, cell, 1) / cell.along
                if cost < least:
                    chosen, least = c, cost
            c = cell.next
        if chosen < 0:
            return
        cell = s.cells[chosen]
        p = s.products[cell.product]
        most = min(cell.high - cell.facings, p.supply - p.total)
        set_facings(s, chosen, cell.facings + _stride(s, cell, most, free_for(s, cell)))


def balance(s: State) -> bool:
    """Trims and fills every shelf that the move has touched. Whether they all hold."""
    run = s.run[0]
    for n in range(run.touched):
        if not trim(s, s.shelves[s.touched[n]]):
            return False
    for n in range(0 if run.is_packing else run.touched):
        grow(s, s.shelves[s.touched[n]])
    return True
