"""Alters the arrangement, unchecked, keeps every total in step, and can take a whole move back."""

from typing import Any

from rackplanner.solver.methods.zone_search.compiled.state import ANY_STRETCH, NO_STRETCH, State
from rackplanner.solver.methods.zone_search.compiled.stretches import (
    choose_stretch,
    take_from_stretch,
)


def recost(s: State, p: Any) -> None:
    run = s.run[0]
    cost = p.facing * p.total + p.picking + p.refill / p.boxes if p.total else p.absent
    lacking = p.need * max(0, p.wanted - p.count)
    run.cost += cost - p.cost
    run.missing += lacking - p.lacking
    p.cost, p.lacking = cost, lacking
    if run.has_homes:
        changed = not p.same == p.count == p.home_count
        strayed = p.home_count and not p.at_home == p.count == p.home_count
        run.changes += changed - p.changed
        run.moves += strayed - p.strayed
        p.changed, p.strayed = changed, strayed


def breach_with(s: State, band: int, i: int, more: int) -> int:
    """By how much the band would miss its share and tolerance in this bay, if wider on shelf i."""
    bay = s.shelves[i].bay
    narrowest, widest, breach = 1 << 62, 0, 0
    for other in range(s.floors[bay], s.floors[bay + 1]):
        width = s.bands[band, other].width + more * (other == i)
        narrowest, widest = min(narrowest, width), max(widest, width)
        if width:
            breach += max(0, s.bands[band, other].least - width)
    return int(breach + max(0, widest - narrowest - s.bay_bands[band, bay].spread))


def _reface(s: State, p: Any, cell: Any, facings: int) -> None:
    shelf, more = s.shelves[cell.shelf], facings - cell.facings
    p.same += (facings == cell.home) - (cell.facings == cell.home)
    cell.facings = facings
    p.total += more
    p.boxes += more * cell.boxes
    shelf.free -= more * cell.along
    shelf.spare -= more * cell.load
    if cell.stretch >= 0:
        take_from_stretch(s, cell, more * cell.along)
    if not shelf.is_touched:
        shelf.is_touched = 1
        s.touched[s.run[0].touched] = cell.shelf
        s.run[0].touched += 1
    if p.band >= 0:
        bay_band = s.bay_bands[p.band, shelf.bay]
        change = breach_with(s, p.band, cell.shelf, more * cell.along) - bay_band.breach
        s.bands[p.band, cell.shelf].width += more * cell.along
        bay_band.breach += change
        s.run[0].breach += change
        s.run[0].penalty += change * bay_band.price


def _save(s: State, j: int) -> None:
    p = s.products[j]
    if not p.is_saved:
        p.is_saved, p.was_first, p.was_count, p.was_turn = 1, p.first, p.count, p.turn
        for c in range(p.base, p.base + p.count):
            s.cells[c].was, s.cells[c].was_stretch = s.cells[c].facings, s.cells[c].stretch
        s.saved[s.run[0].saved] = j
        s.run[0].saved += 1


def set_facings(s: State, c: int, facings: int) -> None:
    cell = s.cells[c]
    _save(s, cell.product)
    _reface(s, s.products[cell.product], cell, facings)
    recost(s, s.products[cell.product])


def _count_in(s: State, k: int, bay: int, more: int) -> None:
    category = s.categories[k]
    s.present[k, bay] += more
    if s.present[k, bay] == max(0, more):
        s.run[0].reordered = 1
        category.lowest, category.highest = min(category.lowest, bay), max(category.highest, bay)
        while category.lowest <= category.highest and not s.present[k, category.lowest]:
            category.lowest += 1
        while category.lowest <= category.highest and not s.present[k, category.highest]:
            category.highest -= 1
        if category.lowest > category.highest:
            category.lowest, category.highest = len(s.floors), -1


def lift(s: State, j: int) -> None:
    p = s.products[j]
    _save(s, j)
    if p.count:
        for c in range(p.base, p.base + p.count):
            cell = s.cells[c]
            _reface(s, p, cell, 0)
            shelf = s.shelves[cell.shelf]
            shelf.count -= 1
            if cell.previous < 0:
                shelf.head = cell.next
            else:
                s.cells[cell.previous].next = cell.next
            if cell.next >= 0:
                s.cells[cell.next].previous = cell.previous
        if s.categories[p.category].ordered:
            _count_in(s, p.category, s.shelves[p.first].bay, -1)
        p.count, p.at_home, p.boxes = 0, 0, 0.0
        recost(s, p)


def stand(s: State, j: int, first: int, count: int, turn: int) -> None:
    """Puts a lifted product on these shelves, with no facings yet."""
    p, seconds = s.products[j], 0.0
    p.first, p.count, p.turn = first, count, turn
    for i in range(first, first + count):
        c, shelf = p.base + i - first, s.shelves[i]
        cell, fit = s.cells[c], s.fits[j, shelf.kind, turn]
        cell.shelf, cell.low, cell.high, cell.home = i, p.low, fit.most, -1
        cell.along, cell.load, cell.boxes = fit.along, fit.load, fit.boxes
        cell.stretch = ANY_STRETCH if shelf.stretches < shelf.stretches_end else NO_STRETCH
        if p.mark_first <= i <= p.mark_last:
            mark = s.marks[p.marks + i - p.mark_first]
            cell.stretch = max(cell.stretch, mark.stretch)
            cell.low, cell.high = max(p.low, mark.low), min(fit.most, mark.high)
            if mark.home * (1 - 2 * turn) > 0:
                cell.home = abs(mark.home)
                p.at_home += 1
        if cell.stretch == ANY_STRETCH:
            cell.stretch = choose_stretch(s, shelf, p.category)
        cell.previous, cell.next = -1, shelf.head
        if shelf.head >= 0:
            s.cells[shelf.head].previous = c
        shelf.head = c
        shelf.count += 1
        seconds += shelf.seconds
    p.picking = p.picks * seconds / count
    if s.categories[p.category].ordered:
        _count_in(s, p.category, s.shelves[first].bay, 1)


def is_in_order(s: State) -> bool:
    highest = 0
    for k in range(len(s.categories)):
        if s.categories[k].lowest < highest:
            return False
        highest = max(highest, s.categories[k].highest)
    return True


def open_windows(s: State) -> None:
    first, last = 0, len(s.floors) - 2
    for k in range(len(s.categories)):
        early, late = s.categories[k], s.categories[len(s.categories) - 1 - k]
        early.first, first = first * early.ordered, max(first, early.highest)
        late.last, last = last if late.ordered else len(s.floors) - 2, min(last, late.lowest)


def close_move(s: State) -> None:
    run = s.run[0]
    for n in range(run.saved):
        s.products[s.saved[n]].is_saved = 0
    for n in range(run.touched):
        s.shelves[s.touched[n]].is_touched = 0
    run.saved, run.touched, run.reordered = 0, 0, 0


def take_back(s: State) -> None:
    for n in range(s.run[0].saved):
        j = s.saved[n]
        p = s.products[j]
        if p.count != p.was_count or p.first != p.was_first or p.turn != p.was_turn:
            lift(s, j)
            if p.was_count:
                stand(s, j, p.was_first, p.was_count, p.was_turn)
        for c in range(p.base, p.base + p.count):
            cell = s.cells[c]
            if cell.stretch != cell.was_stretch:
                _reface(s, p, cell, 0)
                cell.stretch = cell.was_stretch
            _reface(s, p, cell, cell.was)
        recost(s, p)
    close_move(s)
