"""The annealer's moves: one deliberate change, then changes to neighbours that make up for it."""

from rackplanner.solver.methods.compiler.chance import MOST_LIMIT
from rackplanner.solver.methods.rack_search.ledger import add_facings, set_base, set_run
from rackplanner.solver.methods.rack_search.state import FACINGS, RackState

_SAME_WIDTH = -1  # for `span`: share out the width that was lifted


def _fits(s: RackState, j: int, first: int, last: int, turn: int) -> bool:
    for i in range(first, last + 1):  # noqa: SIM110 - generators are not compiled
        if not s.cells[j, i].high(turn):
            return False
    return True


def _rerun(s: RackState, leader: int, first: int, last: int, turn: int, span: int) -> bool:
    """Gives a product and its cluster a new run, with about `span` of width on each new shelf."""
    count = last - first + 1
    if count <= 0:
        first, last, count = len(s.shelves), -1, 0
    elif first < 0 or last >= len(s.shelves):
        return False
    if s.steps > 32:
        return False
    j = leader
    while True:
        product = s.products[j]
        if count > product.max_shelves or first > product.must_first or last < product.must_last:
            return False
        if count < product.min_shelves and count and count <= product.last - product.first:
            return False
        if not _fits(s, j, first, last, turn):
            turn = 1 - turn
            if not _fits(s, j, first, last, turn):
                return False
        if not _reface(s, j, first, last, turn, span):
            return False
        j = product.mate
        if j == leader:
            return True
        turn, span = s.products[j].turn, _SAME_WIDTH


def _reface(s: RackState, j: int, first: int, last: int, turn: int, span: int) -> bool:
    product = s.products[j]
    along = product.side if turn else product.front
    lifted, new = 0, max(0, last - first + 1)
    for i in range(product.first, product.last + 1):
        if first <= i <= last:
            new -= 1
        else:
            lifted += s.cells[j, i].facings * product.along
    if span == _SAME_WIDTH:
        span = lifted // max(1, new)
    # A turned product keeps either its width or its facings.
    was_along = product.along if turn == product.turn or s.chance.below(3) else along
    excess = -product.supply
    for i in range(first, last + 1):
        cell = s.cells[j, i]
        width = cell.facings * was_along if cell.facings else span
        s.wish[i] = min(
            max((width + s.chance.below(64) * along // 64) // along, cell.low), cell.high(turn)
        )
        excess += s.wish[i]
    if excess > 0:
        start = s.chance.below(last - first + 1)
        for offset in range(last - first + 1):
            i = first + (start + offset) % (last - first + 1)
            cut = min(excess, s.wish[i] - s.cells[j, i].low)
            s.wish[i] -= cut
            excess -= cut
        if excess > 0:
            return False
    for i in range(product.first, product.last + 1):
        if turn != product.turn or not first <= i <= last:
            add_facings(s, j, i, -s.cells[j, i].facings)
    set_run(s, j, first, last, turn)
    for i in range(first, last + 1):
        if s.wish[i] != s.cells[j, i].facings:
            add_facings(s, j, i, s.wish[i] - s.cells[j, i].facings)
    return True


def _any_of(s: RackState, k: int) -> int:
    category = s.categories[k]
    return category.start + s.chance.below(category.end - category.start)


def _any_category(s: RackState) -> int:
    return s.products[s.chance.below(len(s.products))].category


def _any_turn(s: RackState, j: int) -> int:
    """An orientation: mostly the narrower, which is worth more."""
    product = s.products[j]
    return int((product.side < product.front) != (s.chance.one_in(5)))


def _neighbour(s: RackState, k: int, i: int, spared: int, room: int) -> int:
    """A product of the band that can grow into `room` or, if that is negative, shrink."""
    count, start = s.bands[k, i].count, s.categories[k].start
    slot = s.chance.below(count)
    for _ in range(min(count, 12)):
        slot = slot + 1 if slot + 1 < count else 0
        j = s.members[i, start + slot]
        product, cell = s.products[j], s.cells[j, i]
        if j == spared or not cell.facings:
            continue
        can_grow = cell.facings < cell.high(product.turn) and product.total < product.supply
        if (room < 0 and cell.facings > cell.low) or (can_grow and product.along <= room):
            return j
    return -1


def _trim(s: RackState, k: int, i: int, spared: int, over: int, over_load: int) -> bool:
    """Takes facings from a neighbour. False if that spoils the move, which must be taken back."""
    j = _neighbour(s, k, i, spared, -1) if s.chance.below(8) else -1
    if j >= 0:
        product, cell = s.products[j], s.cells[j, i]
        count = (over + product.along - 1) // product.along
        if over_load > 0:
            count = max(count, 1 + over_load // max(1, cell.load(product.turn)))
        if count > 1 and s.chance.one_in(4):
            count = 1 + s.chance.below(min(count - 1, MOST_LIMIT))
        add_facings(s, j, i, -min(count, cell.facings - cell.low))
    elif s.bands[k, i].count:
        j = s.members[i, s.categories[k].start + s.chance.below(s.bands[k, i].count)]
        product = s.products[j]
        first, last = product.first + (product.first == i), product.last - (product.last == i)
        spare = s.need_price > 0 or product.last - product.first >= product.min_shelves
        if j != spared and spare and (first > i or last < i) and s.cells[j, i].facings:
            return _rerun(s, j, first, last, product.turn, 0)
    return True


def _widen(s: RackState, k: int, i: int, spared: int, room: int) -> bool:
    j = _neighbour(s, k, i, spared, room) if s.chance.below(8) else -1
    if j >= 0:
        product, cell = s.products[j], s.cells[j, i]
        count = min(room // product.along, cell.high(product.turn) - cell.facings)
        count = min(count, product.supply - product.total)
        if count > 1 and s.chance.one_in(4):
            count = 1 + s.chance.below(count - 1)
        add_facings(s, j, i, count)
        return True
    for _ in range(3):
        j = _any_of(s, k)
        product = s.products[j]
        if j == spared or product.along > room or not s.cells[j, i].high(product.turn):
            continue
        is_beside = product.first == i + 1 or product.last == i - 1
        may_spread = product.last - product.first + 1 < product.max_shelves
        if product.last < 0 or (is_beside and may_spread and product.total < product.supply):
            span = room // product.along * product.along
            return _rerun(s, j, min(i, product.first), max(i, product.last), product.turn, span)
    return True


def _settle(s: RackState, k: int, i: int, spared: int) -> bool:
    """Lets the neighbours on a shelf give up what is too much, or take up what is free."""
    shelf = s.shelves[i]
    for _ in range(1 + s.chance.below(4)):
        if s.steps > len(s.journal) - 4:
            break
        category = s.categories[k]
        rise = s.bands[k, i].width - category.base if category.banded else 0
        other, over, room = k, rise - category.spread, -shelf.over_length
        if over <= 0 and (room < 0 or shelf.over_load > 0 or rise >= 0):
            other, over = _any_category(s) if s.chance.one_in(3) else k, -room
        if over > 0 or shelf.over_load > 0:
            if not _trim(s, other, i, spared, over, shelf.over_load):
                return False
            continue
        category = s.categories[other]
        if category.banded:
            room = min(room, category.base + category.spread - s.bands[other, i].width)
        if room > s.margin and not _widen(s, other, i, spared, room):
            return False
    return True


def _change_facings(s: RackState, j: int) -> bool:
    product = s.products[j]
    i = product.first + s.chance.below(product.last - product.first + 1)
    cell = s.cells[j, i]
    up, down = cell.high(product.turn) - cell.facings, cell.facings - cell.low
    if not up and not down:
        return False
    grow = not down or (up and s.chance.below(2))
    most = up if grow else down
    count = 1 + s.chance.below(most if s.chance.one_in(6) else min(most, 1 + s.chance.below(3)))
    count = count if grow else -count
    lacks_supply = product.total + count > product.supply
    if product.first < product.last and (lacks_supply or s.chance.one_in(3)):
        other = product.first + s.chance.below(product.last - product.first)
        other += other >= i
        twin = s.cells[j, other]
        count = min(max(count, twin.facings - twin.high(product.turn)), twin.facings - twin.low)
        add_facings(s, j, other, -count)
    count = min(count, product.supply - product.total)
    add_facings(s, j, i, count)
    return count != 0


def _any_span(s: RackState, j: int) -> int:
    product, kind = s.products[j], s.chance.below(4)
    if kind < 2 and product.last >= 0:
        return _SAME_WIDTH
    cell = s.cells[j, s.chance.below(len(s.shelves))]
    count = s.chance.below(1 + max(cell.high_front, cell.high_side)) if kind % 2 else 0
    return count * product.along


def _relocate(s: RackState, j: int) -> bool:
    product = s.products[j]
    first, last, turn, kind = product.first, product.last, product.turn, s.chance.below(8)
    if product.home_turn >= 0 and s.chance.below(2):
        first, last, turn = product.home_first, product.home_last, product.home_turn
    elif last < 0 or kind < 3:
        count = 1 + s.chance.below(max(1, product.max_shelves)) * s.chance.below(2)
        count = max(count, product.min_shelves)
        first = s.chance.below(max(1, len(s.shelves) - count + 1))
        last, turn = first + count - 1, _any_turn(s, j)
    elif kind < 7:
        first += s.chance.below(3) - 1
        last += s.chance.below(3) - 1
    else:
        turn = 1 - turn
    if first > last and product.need and not s.need_price:
        return False
    if first == product.first and last == product.last and turn == product.turn:
        return False
    return _rerun(s, j, first, last, turn, _any_span(s, j))


def _swap(s: RackState, j: int) -> bool:
    """Two products trade shelves, and either their widths or nothing else."""
    a = s.products[j]
    other = _any_of(s, a.category if s.chance.below(8) else _any_category(s))
    b = s.products[other]
    if a.first == b.first and a.last == b.last:
        return False
    first, last, span_a, span_b = a.first, a.last, _SAME_WIDTH, _SAME_WIDTH
    if s.chance.below(2) or b.last < 0 or last < 0:
        span_a = b.total * b.along // max(1, b.last - b.first + 1)
        span_b = a.total * a.along // max(1, last - first + 1)
    turn_a = a.turn if s.chance.below(3) else _any_turn(s, j)
    turn_b = b.turn if s.chance.below(3) else _any_turn(s, other)
    return _rerun(s, j, b.first, b.last, turn_a, span_a) and _rerun(
        s, other, first, last, turn_b, span_b
    )


def _shift_band(s: RackState, j: int) -> bool:
    """Widens or narrows a band on all shelves, perhaps at the cost of another."""
    k = s.products[j].category
    if not s.categories[k].banded:
        return False
    step = (s.chance.below(257) - 128) * s.products[j].along // (128 << s.chance.below(3))
    step += s.chance.below(3) - 1
    other = _any_category(s)
    set_base(s, k, max(0, s.categories[k].base + step))
    if other != k and s.categories[other].banded and s.chance.below(2):
        set_base(s, other, max(0, s.categories[other].base - step))
    if s.chance.below(2):
        for i in range(len(s.shelves)):
            for turn in range(2):
                band = k if turn == (step > 0) else other
                category = s.categories[band]
                rise = s.bands[band, i].width - category.base
                is_outside = category.banded and not 0 <= rise <= category.spread
                if is_outside and not _settle(s, band, i, -1):
                    return False
    return True


def try_move(s: RackState) -> bool:
    """Tries a random move, and says whether one was made.

    Either way the caller commits the changes or takes them back.
    """
    j, kind = s.chance.below(len(s.products)), s.chance.below(100)
    if kind < 6:
        return _shift_band(s, j)
    if kind < 24:
        done = _swap(s, j)
    elif kind < 52 or s.products[j].last < 0:
        done = _relocate(s, j)
    else:
        done = _change_facings(s, j)
    if not done or s.chance.one_in(8):
        return done
    spared = j if kind >= 52 else -1
    settled = 0
    for index in range(s.steps):
        step = s.journal[index]
        if step.kind == FACINGS and not settled >> step.a & 1:
            settled |= 1 << step.a
            if not _settle(s, s.products[step.subject].category, step.a, spared):
                return False
    return True
