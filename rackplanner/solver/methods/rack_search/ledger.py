"""The annealer's bookkeeping: each change updates running sums and prices, and can be taken back.

A product's own rules always hold. Length, load, share and tolerance may be broken, at a price.
"""

from rackplanner.solver.methods.rack_search.state import BASE, FACINGS, RUN, RackProduct, RackState


def _charged(excess: int, margin: int) -> int:
    """The excess that is paid for. The margin makes even a hair too much cost something."""
    return excess + margin if excess > 0 else 0


def outside(width: int, base: int, spread: int) -> int:
    return max(base - width, width - base - spread)


def short_of_share(width: int, least: int) -> int:
    return least - width if width else 0


def _soft(s: RackState, before: int, after: int, price: float) -> None:
    s.gain -= price * (_charged(after, s.margin) - _charged(before, s.margin))
    s.soft += (after > 0) - (before > 0)


def _hard(s: RackState, before: int, after: int, price: float, margin: int) -> None:
    s.gain -= price * (_charged(after, margin) - _charged(before, margin))
    s.hard += (after > 0) - (before > 0)


def _note(s: RackState, kind: int, subject: int, a: int, b: int, c: int) -> None:
    step = s.journal[s.steps]
    step.kind, step.subject, step.a, step.b, step.c = kind, subject, a, b, c
    s.steps += 1


def add_facings(s: RackState, j: int, i: int, count: int) -> None:
    product, cell, shelf = s.products[j], s.cells[j, i], s.shelves[i]
    width, weight = count * product.along, count * cell.load(product.turn)
    _note(s, FACINGS, j, i, count, weight)
    cell.facings += count
    product.total += count
    s.value += count * product.value
    s.gain += count * product.value
    _hard(s, shelf.over_length, shelf.over_length + width, shelf.length_price, s.margin)
    shelf.over_length += width
    if weight:
        _hard(s, shelf.over_load, shelf.over_load + weight, shelf.load_price, s.load_margin)
        shelf.over_load += weight
    category, band = s.categories[product.category], s.bands[product.category, i]
    before, after = band.width, band.width + width
    band.width = after
    if category.banded:
        base, spread, least = category.base, category.spread, band.least
        _soft(s, outside(before, base, spread), outside(after, base, spread), band.tolerance_price)
        _soft(s, short_of_share(before, least), short_of_share(after, least), band.share_price)


def _has_moved(product: RackProduct) -> bool:
    is_in_place = product.first == product.home_first and product.last == product.home_last
    return product.home_last >= 0 and not (is_in_place and product.turn == product.home_turn)


def _lacking(product: RackProduct) -> int:
    return max(0, product.wanted - max(0, product.last - product.first + 1))


def _assign(product: RackProduct, first: int, last: int, turn: int) -> None:
    product.first, product.last, product.turn = first, last, turn
    product.along = product.side if turn else product.front


def set_run(s: RackState, j: int, first: int, last: int, turn: int) -> None:
    """Sets a product's run. The caller sets the facings to match, and lifts them before a turn."""
    product = s.products[j]
    _note(s, RUN, j, product.first, product.last, product.turn)
    moved, lacking = _has_moved(product), _lacking(product)
    _assign(product, first, last, turn)
    missing = product.need * (_lacking(product) - lacking)
    s.missing += missing
    s.gain -= s.need_price * missing
    moves = s.moves + _has_moved(product) - moved
    _hard(s, s.moves - s.max_moves, moves - s.max_moves, s.move_price, 0)
    s.moves = moves


def set_base(s: RackState, k: int, base: int) -> None:
    category = s.categories[k]
    _note(s, BASE, k, category.base, 0, 0)
    for i in range(len(s.shelves)):
        band = s.bands[k, i]
        before = outside(band.width, category.base, category.spread)
        _soft(s, before, outside(band.width, base, category.spread), band.tolerance_price)
    category.base = base


def take_back(s: RackState) -> None:
    """Restores the arrangement. The caller restores the run's totals."""
    while s.steps:
        s.steps -= 1
        step = s.journal[s.steps]
        if step.kind == BASE:
            s.categories[step.subject].base = step.a
            continue
        product = s.products[step.subject]
        if step.kind == RUN:
            _assign(product, step.a, step.b, step.c)
            continue
        s.cells[step.subject, step.a].facings -= step.b
        product.total -= step.b
        s.shelves[step.a].over_length -= step.b * product.along
        s.shelves[step.a].over_load -= step.c
        s.bands[product.category, step.a].width -= step.b * product.along


def commit(s: RackState) -> None:
    """Brings the lists of who stands where up to date."""
    for index in range(s.steps):
        step = s.journal[index]
        if step.kind != FACINGS:
            continue
        j, i = step.subject, step.a
        product, cell = s.products[j], s.cells[j, i]
        if not product.changed:
            product.changed, s.changed[s.changes] = True, j
            s.changes += 1
        band, start = s.bands[product.category, i], s.categories[product.category].start
        if cell.facings and cell.slot < 0:
            cell.slot = start + band.count
            s.members[i, cell.slot] = j
            band.count += 1
        elif not cell.facings and cell.slot >= 0:
            band.count -= 1
            last = s.members[i, start + band.count]
            s.members[i, cell.slot], s.cells[last, i].slot = last, cell.slot
            cell.slot = -1
    s.steps = 0
