"""A product stands on the same shelves, perhaps turned; on one more or one fewer; or goes away."""

from rackplanner.solver.methods.slotting.kernel.quotes import regret_of
from rackplanner.solver.methods.slotting.kernel.state import SlottingState
from rackplanner.solver.methods.slotting.moves.proposals import carry_out, propose


def restand(state: SlottingState, j: int, allowed: float) -> bool:
    product = state.rack.products[j]
    first, count = product.first, product.count
    choice = state.rack.chance.below(6 if product.max_shelves > 1 else 2)
    if choice == 1:
        count = 0
    elif choice > 1:
        more = -1 if choice & 1 else 1
        first, count = max(0, first - more) if choice > 3 else first, count + more
    estimate = propose(state, j, first if count else 0, count) - regret_of(state, product.first)
    return carry_out(state, estimate, allowed)
