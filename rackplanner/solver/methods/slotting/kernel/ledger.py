"""Alters the arrangement, unchecked, tells every rule, and can take a whole move back."""

from rackplanner.solver.methods.slotting.kernel.state import SlottingState
from rackplanner.solver.problem.objective import option_cost


def recost(state: SlottingState, j: int) -> None:
    rack, product = state.rack, state.rack.products[j]
    cost = product.absent
    if product.facings:
        picking = product.picks * product.seconds
        cost = option_cost(product.facing, product.facings, picking, product.refill, product.boxes)
    rack.cost += cost - product.cost
    product.cost = cost
    for rule in state.rules:
        rule.recount(rack, j)


def _resize(state: SlottingState, c: int, facings: int) -> None:
    rack, cell = state.rack, state.rack.cells[c]
    product, more = rack.products[cell.product], facings - cell.facings
    cell.facings = facings
    product.facings += more
    product.boxes += more * cell.boxes
    rack.touched.add(cell.shelf)
    for rule in state.rules:
        rule.resize(rack, c, more)


def _remember(state: SlottingState, j: int) -> None:
    """Notes how the product stood, the first time that a move alters it."""
    rack, product = state.rack, state.rack.products[j]
    if not rack.altered.has[j]:
        rack.altered.add(j)
        product.was_first, product.was_count = product.first, product.count
        product.was_turn = product.turn
        for c in range(product.first_cell, product.first_cell + product.count):
            rack.cells[c].was_facings = rack.cells[c].facings


def set_facings(state: SlottingState, c: int, facings: int) -> None:
    _remember(state, state.rack.cells[c].product)
    _resize(state, c, facings)
    recost(state, state.rack.cells[c].product)


def lift(state: SlottingState, j: int) -> None:
    """Takes the product off its shelves."""
    rack, product = state.rack, state.rack.products[j]
    _remember(state, j)
    for c in range(product.first_cell, product.first_cell + product.count):
        _resize(state, c, 0)
        cell, shelf = rack.cells[c], rack.shelves[rack.cells[c].shelf]
        shelf.count -= 1
        if cell.previous < 0:
            shelf.head = cell.next
        else:
            rack.cells[cell.previous].next = cell.next
        if cell.next >= 0:
            rack.cells[cell.next].previous = cell.previous
        for rule in state.rules:
            rule.leave(rack, c)
    product.count, product.boxes = 0, 0.0
    recost(state, j)


def stand(state: SlottingState, j: int, first: int, count: int, turn: int) -> None:
    """Puts a lifted product on these shelves, with no facings yet."""
    rack, product, seconds = state.rack, state.rack.products[j], 0.0
    product.first, product.count, product.turn = first, count, turn
    for i in range(first, first + count):
        c, shelf = product.first_cell + i - first, rack.shelves[i]
        cell, fit = rack.cells[c], rack.fits[j, shelf.kind, turn]
        cell.shelf, cell.low, cell.high = i, product.low, fit.most
        cell.along, cell.load, cell.boxes = fit.along, fit.load, fit.boxes
        for rule in state.rules:
            rule.stand(rack, c)
        cell.previous, cell.next = -1, shelf.head
        if shelf.head >= 0:
            rack.cells[shelf.head].previous = c
        shelf.head = c
        shelf.count += 1
        seconds += shelf.seconds
    product.seconds = seconds / count


def close_move(state: SlottingState) -> None:
    state.rack.altered.clear()
    state.rack.touched.clear()
    state.rack.is_restoring = False


def take_back(state: SlottingState) -> None:
    rack = state.rack
    rack.is_restoring = True
    for n in range(rack.altered.count):
        j = rack.altered.members[n]
        product = rack.products[j]
        is_in_place = product.first == product.was_first and product.count == product.was_count
        if not is_in_place or product.turn != product.was_turn:
            lift(state, j)
            if product.was_count:
                stand(state, j, product.was_first, product.was_count, product.was_turn)
        for c in range(product.first_cell, product.first_cell + product.count):
            _resize(state, c, rack.cells[c].was_facings)
        recost(state, j)
    close_move(state)
