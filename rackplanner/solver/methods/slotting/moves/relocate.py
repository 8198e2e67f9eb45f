"""A product goes to other shelves, and may displace one or two that stand there."""

from rackplanner.solver.methods.slotting.kernel.quotes import regret_of
from rackplanner.solver.methods.slotting.kernel.rack import NEVER, SlottedRack
from rackplanner.solver.methods.slotting.kernel.state import SlottingState
from rackplanner.solver.methods.slotting.moves.proposals import carry_out, propose

_NEAREST, _DOUBLINGS = 6, 6  # shelves, and how often that reach may double


def _near(state: SlottingState, j: int, i: int) -> int:
    """A shelf for the product. Each doubling of the distance from shelf i is equally likely."""
    rack, chance, changes = state.rack, state.rack.chance, state.rules.changes
    category = state.rules.band_order.categories[rack.products[j].category]
    first, end = rack.first_shelf_of_bay[category.first], rack.first_shelf_of_bay[category.last + 1]
    if category.is_ordered and chance.one_in(16):  # it may get there once another has left
        first, end = 0, len(rack.shelves)
    if changes.listed.count and chance.one_in(4):  # where a change has already made room
        home = changes.homes[changes.listed.members[chance.below(changes.listed.count)]]
        if home.count:
            return home.first
    if i >= 0:
        reach = _NEAREST << chance.below(_DOUBLINGS)
        first, end = max(first, i - reach), min(end, i + reach + 1)
    return first + chance.below(end - first)


def _any_on(rack: SlottedRack, i: int) -> int:
    c = rack.shelves[i].head
    for _ in range(rack.chance.below(rack.shelves[i].count)):
        c = rack.cells[c].next
    return rack.cells[c].product


def _displace(state: SlottingState, j: int, origin: int) -> float:
    """Thinks of sending a product where the mover came from, to another shelf, or away."""
    product, choice = state.rack.products[j], state.rack.chance.below(16)
    if (origin < 0 and choice < 10 and not product.min_shelves) or choice < 1:
        return propose(state, j, 0, 0)
    if origin >= 0 and choice < 13:
        return propose(state, j, origin, product.count)
    other = _near(state, j, product.first)
    return propose(state, j, other, product.count) - regret_of(state, other)


def relocate(state: SlottingState, j: int, allowed: float) -> bool:
    rack, product = state.rack, state.rack.products[j]
    origin = product.first if product.count else -1
    count = product.count or product.min_shelves or 1
    if product.max_shelves > 1 and rack.chance.one_in(3):
        count = 1 + rack.chance.below(product.max_shelves)
    target = _near(state, j, origin)
    estimate = propose(state, j, target, count) - regret_of(state, target)
    if origin >= 0:
        estimate -= regret_of(state, origin)
    choice = rack.chance.below(16)
    if estimate < NEVER / 2 and rack.shelves[target].count and target != origin and choice > 1:
        estimate += _displace(state, _any_on(rack, target), origin)
        if choice > 11 and rack.shelves[target].count > 1:
            estimate += _displace(state, _any_on(rack, target), origin)
        if choice == 15 and origin >= 0 and rack.shelves[origin].count > 1:
            estimate += _displace(state, _any_on(rack, origin), target)
    is_in_place = target == origin and count == product.count and product.mate == j
    is_idle = is_in_place and state.proposals[0].turn == product.turn
    return not is_idle and carry_out(state, estimate, allowed)
