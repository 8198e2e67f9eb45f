"""On a shelf with an anchor, each product stands in one stretch, and must fit there."""

from typing import Any

from rackplanner.solver.methods.compiler.chance import below
from rackplanner.solver.methods.zone_search.compiled.state import State


def free_for(s: State, cell: Any) -> int:
    """The length that a placement could grow by."""
    free = s.shelves[cell.shelf].free
    return int(free if cell.stretch < 0 else min(free, s.stretches[cell.stretch].free))


def take_from_stretch(s: State, cell: Any, length: int) -> None:
    stretch = s.stretches[cell.stretch]
    s.shelves[cell.shelf].overfill += min(0, stretch.free) - min(0, stretch.free - length)
    stretch.free -= length


def choose_stretch(s: State, shelf: Any, band: int) -> int:
    """A stretch that keeps the bands in order: mostly the roomiest."""
    first, last, no_band = shelf.stretches, shelf.stretches_end - 1, len(s.categories) - 1
    if band != no_band:
        while first < last and s.stretches[first].last_band < band:
            first += 1
        while first < last and s.stretches[last].first_band > band:
            last -= 1
        c = shelf.head
        while c >= 0:
            cell, other = s.cells[c], s.products[s.cells[c].product].category
            if cell.stretch >= 0 and other < band:
                first = min(last, max(first, cell.stretch))
            elif cell.stretch >= 0 and band < other < no_band:
                last = max(first, min(last, cell.stretch))
            c = cell.next
    if not below(s.run[0], 2):
        return int(first + below(s.run[0], last - first + 1))
    roomiest = first
    for n in range(first + 1, last + 1):
        if s.stretches[n].free > s.stretches[roomiest].free:
            roomiest = n
    return int(roomiest)
