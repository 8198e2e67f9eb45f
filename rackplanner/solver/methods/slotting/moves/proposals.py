"""Moves of products are proposed first, with an estimate, and carried out only if that is good."""

from rackplanner.solver.methods.slotting.kernel.ledger import lift, set_facings, stand
from rackplanner.solver.methods.slotting.kernel.quotes import quote
from rackplanner.solver.methods.slotting.kernel.rack import NEVER, SlottedRack
from rackplanner.solver.methods.slotting.kernel.state import SlottingState


def propose(state: SlottingState, j: int, first: int, count: int) -> float:
    """Thinks of sending the product's cluster there, or away. Returns the estimated cost."""
    rack = state.rack
    if count and first + count - 1 > rack.shelves[first].top:
        first = rack.shelves[first].top - count + 1
        if first < rack.first_shelf_of_bay[rack.shelves[first + count - 1].bay]:
            return NEVER
    proposal = state.proposals[state.proposed]
    state.proposed += 1
    proposal.product, proposal.first, proposal.count = j, first, count
    estimate, mate = 0.0, j
    while True:
        product, penalty = rack.products[mate], 0.0
        for rule in state.rules:
            penalty += rule.estimate(rack, mate, first, count)
        if count > product.max_shelves or penalty > NEVER / 2:
            return NEVER
        cost = product.absent
        if count:
            cost, turn, facings = _way_round(rack, mate, first, count)
            if mate == j:
                proposal.turn, proposal.facings = turn, facings
        estimate += cost - product.quote + penalty
        mate = product.mate
        if mate == j:
            return estimate


def _way_round(rack: SlottedRack, j: int, first: int, count: int) -> tuple[float, int, int]:
    """The cost, orientation and facings of the product there: mostly the cheaper way round."""
    front, front_facings = quote(rack, j, first, count, 0)
    side, side_facings = quote(rack, j, first, count, 1)
    is_contrary = max(front, side) < NEVER and rack.chance.one_in(3)
    if (side < front) != is_contrary:
        return side, 1, side_facings
    return front, 0, front_facings


def set_down(state: SlottingState, j: int, first: int, count: int, turn: int, facings: int) -> bool:
    """Stands the product with `facings` a shelf, within its limits; with 0, as many as at home."""
    cells, product = state.rack.cells, state.rack.products[j]
    stand(state, j, first, count, turn)
    spare = product.supply
    for c in range(product.first_cell, product.first_cell + count):
        spare -= cells[c].low
    for c in range(product.first_cell, product.first_cell + count):
        if cells[c].high < cells[c].low or spare < 0:
            return False
        wish = 0 if state.is_packing else facings or state.rules.changes.home_facings[c]
        more = max(0, min(min(wish, cells[c].high) - cells[c].low, spare))
        spare -= more
        set_facings(state, c, cells[c].low + more)
    return True


def lift_cluster(state: SlottingState, j: int) -> None:
    mate = state.rack.products[j].mate
    lift(state, j)
    while mate != j:
        lift(state, mate)
        mate = state.rack.products[mate].mate


def carry_out(state: SlottingState, estimate: float, allowed: float) -> bool:
    """Makes the proposed moves, unless their estimate is more than is allowed."""
    rack = state.rack
    if estimate >= (allowed if rack.is_estimating else NEVER / 2):
        return False
    for n in range(state.proposed):
        proposal = state.proposals[n]
        j, first, count = proposal.product, proposal.first, proposal.count
        if rack.altered.has[j]:  # two proposals for one cluster
            return False
        lift_cluster(state, j)
        if count and not set_down(state, j, first, count, proposal.turn, proposal.facings):
            return False
        mate = rack.products[j].mate
        while count and mate != j:
            cost, turn, facings = _way_round(rack, mate, first, count)
            if cost >= NEVER or not set_down(state, mate, first, count, turn, facings):
                return False
            mate = rack.products[mate].mate
    return True
