"""The moves. Most are dropped on an estimate from the prices, before anything is altered."""

from typing import Any

from rackplanner.solver.methods.compiler.chance import below
from rackplanner.solver.methods.zone_search.compiled.fitting import NEVER, balance, quote, regret_of
from rackplanner.solver.methods.zone_search.compiled.ledger import (
    is_in_order,
    lift,
    set_facings,
    stand,
)
from rackplanner.solver.methods.zone_search.compiled.state import MOST_ORDERS, State


def _a_changed_one(s: State) -> int:
    """A changed product, or -1 if there is none."""
    run = s.run[0]
    while run.listed:
        n = below(run, run.listed)
        j = s.listed[n]
        if s.products[j].changed:
            return int(j)
        run.listed -= 1
        s.products[j].is_listed, s.listed[n] = 0, s.listed[run.listed]
    return -1


def _near(s: State, p: Any, i: int) -> int:
    """A shelf for the product. Each doubling of the distance from shelf i is equally likely."""
    run, category = s.run[0], s.categories[p.category]
    first, end = s.floors[category.first], s.floors[category.last + 1]
    if category.ordered and not below(run, 16):  # it may get there once another has left
        first, end = 0, len(s.shelves)
    if run.listed and not below(run, 4):  # where a change has already made room
        j = s.listed[below(run, run.listed)]
        if s.products[j].home_count:
            return int(s.products[j].home_first)
    if i >= 0:
        reach = 6 << below(run, 6)
        first, end = max(first, i - reach), min(end, i + reach + 1)
    return int(first + below(run, end - first))


def _order(s: State, j: int, first: int, count: int) -> float:
    """Thinks of sending the product's cluster there, or away. Returns the estimated cost."""
    run, p = s.run[0], s.products[j]
    if count and first + count - 1 > s.shelves[first].top:
        first = s.shelves[first].top - count + 1
        if first < s.floors[s.shelves[first + count - 1].bay]:
            return NEVER
    order = s.orders[run.orders]
    run.orders += 1
    order.product, order.first, order.count = j, first, count
    estimate, mate = 0.0, j
    while True:
        p = s.products[mate]
        if count > p.span or (
            p.must_last >= 0 and (first > p.must_first or first + count <= p.must_last)
        ):
            return NEVER
        cost = p.absent
        if count:
            cost, turn, facings = _way(s, mate, first, count)
            if mate == j:
                order.turn, order.facings = turn, facings
        elif p.wanted and run.is_filtered:
            return NEVER
        estimate += cost - p.reduced
        if run.has_homes:
            is_away = count != p.home_count or (count and first != p.home_first)
            estimate += run.change_price * (is_away - p.changed)
            estimate += run.move_price * ((is_away and p.home_count > 0) - p.strayed)
        mate = p.mate
        if mate == j:
            return float(estimate)


def _way(s: State, j: int, first: int, count: int) -> tuple[float, int, int]:
    """The cost, orientation and facings of the product there: mostly the cheaper way round."""
    front, front_facings = quote(s, j, first, count, 0)
    side, side_facings = quote(s, j, first, count, 1)
    is_contrary = max(front, side) < NEVER and not below(s.run[0], 3)
    if (side < front) != is_contrary:
        return side, 1, side_facings
    return front, 0, front_facings


def _set_down(s: State, j: int, first: int, count: int, turn: int, facings: int) -> bool:
    """Stands the product with `facings` a shelf, within its limits; with 0, as many as at home."""
    p = s.products[j]
    stand(s, j, first, count, turn)
    spare = p.supply
    for c in range(p.base, p.base + count):
        spare -= s.cells[c].low
    for c in range(p.base, p.base + count):
        cell = s.cells[c]
        if cell.high < cell.low or spare < 0:
            return False
        wish = 0 if s.run[0].is_packing else facings if facings else cell.home
        more = max(0, min(min(wish, cell.high) - cell.low, spare))
        spare -= more
        set_facings(s, c, cell.low + more)
    return True


def _lift_all(s: State, j: int) -> None:
    mate = s.products[j].mate
    lift(s, j)
    while mate != j:
        lift(s, mate)
        mate = s.products[mate].mate


def _carry_out(s: State) -> bool:
    for n in range(s.run[0].orders):
        order = s.orders[n]
        j, first, count = order.product, order.first, order.count
        if s.products[j].is_saved:  # two orders for one cluster
            return False
        _lift_all(s, j)
        if count:
            if not _set_down(s, j, first, count, order.turn, order.facings):
                return False
            mate = s.products[j].mate
            while mate != j:
                cost, turn, facings = _way(s, mate, first, count)
                if cost >= NEVER or not _set_down(s, mate, first, count, turn, facings):
                    return False
                mate = s.products[mate].mate
    return True


def _one_on(s: State, shelf: Any) -> int:
    c = shelf.head
    for _ in range(below(s.run[0], shelf.count)):
        c = s.cells[c].next
    return int(s.cells[c].product)


def _displace(s: State, j: int, origin: int) -> float:
    """Thinks of sending a product where the mover came from, to another shelf, or away."""
    p, choice = s.products[j], below(s.run[0], 16)
    if (origin < 0 and choice < 10 and not p.wanted) or choice < 1:
        return _order(s, j, 0, 0)
    if origin >= 0 and choice < 13:
        return _order(s, j, origin, p.count)
    other = _near(s, p, p.first)
    return _order(s, j, other, p.count) - regret_of(s, s.shelves[other])


def _relocate(s: State, j: int, allowed: float) -> bool:
    run, p = s.run[0], s.products[j]
    origin, count = p.first if p.count else -1, p.count if p.count else max(1, p.wanted)
    if p.span > 1 and not below(run, 3):
        count = 1 + below(run, p.span)
    run.orders = 0
    target = _near(s, p, origin)
    shelf = s.shelves[target]
    estimate = _order(s, j, target, count) - regret_of(s, shelf)
    if origin >= 0:
        estimate -= regret_of(s, s.shelves[origin])
    choice = below(run, 16)
    if estimate < NEVER / 2 and shelf.count and target != origin and choice > 1:
        estimate += _displace(s, _one_on(s, shelf), origin)
        if choice > 11 and shelf.count > 1:
            estimate += _displace(s, _one_on(s, shelf), origin)
        if choice == 15 and origin >= 0 and s.shelves[origin].count > 1:
            estimate += _displace(s, _one_on(s, s.shelves[origin]), target)
    is_idle = target == origin and count == p.count and s.orders[0].turn == p.turn and p.mate == j
    return estimate < (allowed if run.is_filtered else NEVER / 2) and not is_idle and _carry_out(s)


def _restand(s: State, j: int, allowed: float) -> bool:
    """Stands a product on the same shelves, perhaps turned; on one more or one fewer; or away."""
    run, p = s.run[0], s.products[j]
    first, count, choice = p.first, p.count, below(run, 6 if p.span > 1 else 2)
    if choice == 1:
        count = 0
    elif choice > 1:
        more = 1 - 2 * (choice & 1)
        first, count = max(0, first - more * (choice > 3)), count + more
    run.orders = 0
    estimate = _order(s, j, first if count else 0, count) - regret_of(s, s.shelves[p.first])
    return estimate < (allowed if run.is_filtered else NEVER / 2) and _carry_out(s)


def _refaced(s: State, j: int) -> bool:
    """Changes a product's facings, on one shelf or all. Its neighbours give or take the room."""
    run, p = s.run[0], s.products[j]
    c = p.base + below(run, p.count)
    cell = s.cells[c]
    more = 1 + (0 if below(run, 4) else below(run, 2 + cell.facings))
    more *= 1 - 2 * below(run, 2)
    first, end = c, c + 1
    if p.count > 1 and not below(run, 3):
        first, end = p.base, p.base + p.count
    elif p.count > 1 and p.total + more > p.supply:
        other = p.base + below(run, p.count)
        if other == c or s.cells[other].facings - more < s.cells[other].low:
            return False
        set_facings(s, other, s.cells[other].facings - more)
    for each in range(first, end):
        cell = s.cells[each]
        if not cell.low <= cell.facings + more <= cell.high or p.total + more > p.supply:
            return False
        set_facings(s, each, cell.facings + more)
    run.pinned = c
    return True


def _send_home(s: State, j: int) -> bool:
    _lift_all(s, j)
    mate = j
    while True:
        p = s.products[mate]
        if p.home_turn < 0:
            return False
        if p.home_count and not _set_down(s, mate, p.home_first, p.home_count, p.home_turn, 0):
            return False
        mate = p.mate
        if mate == j:
            return True


def _undo_changes(s: State) -> bool:
    """A changed product goes home, and so does each changed one that is then in the way."""
    run, j = s.run[0], _a_changed_one(s)
    if j < 0 or not _send_home(s, j):
        return False
    n, is_thorough = 0, below(run, 2)
    while n < run.touched and run.saved < MOST_ORDERS:
        shelf = s.shelves[s.touched[n]]
        c = shelf.head if is_thorough or shelf.free < 0 or shelf.spare < 0 else -1
        while c >= 0:
            p = s.products[s.cells[c].product]
            if p.changed and not p.is_saved:
                break
            c = s.cells[c].next
        if c < 0:
            n += 1
        elif not _send_home(s, s.cells[c].product):
            return False
    return True


def try_move(s: State, allowed: float) -> bool:
    """Whether a move was made and holds. `allowed` is how much it may add to the cost."""
    run = s.run[0]
    j, choice = s.movable[below(run, len(s.movable))], below(run, 64)
    run.pinned = -1
    if run.listed and not below(run, 4):  # to alter a change costs no further one
        changed = _a_changed_one(s)
        j = j if changed < 0 else changed
    if run.has_homes and choice == 63:
        is_made = _undo_changes(s)
    elif not s.products[j].count or choice >= (3 if run.is_filtered else 24):
        is_made = _relocate(s, j, allowed)
    elif choice % 3 == 1 or run.is_packing:
        is_made = _restand(s, j, allowed)
    else:
        is_made = _refaced(s, j)
    return is_made and (not run.reordered or is_in_order(s)) and balance(s)
