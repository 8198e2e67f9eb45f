"""A product's facings change, on one shelf or all. Its neighbours then give or take the room."""

from rackplanner.solver.methods.slotting.kernel.ledger import set_facings
from rackplanner.solver.methods.slotting.kernel.state import SlottingState


def reface(state: SlottingState, j: int) -> bool:
    cells, product, chance = state.rack.cells, state.rack.products[j], state.rack.chance
    chosen = product.first_cell + chance.below(product.count)
    more = 1 + (chance.below(2 + cells[chosen].facings) if chance.one_in(4) else 0)
    more = more if chance.one_in(2) else -more
    first, end = chosen, chosen + 1
    if product.count > 1 and chance.one_in(3):
        first, end = product.first_cell, product.first_cell + product.count
    elif product.count > 1 and product.facings + more > product.supply:
        other = product.first_cell + chance.below(product.count)
        if other == chosen or cells[other].facings - more < cells[other].low:
            return False
        set_facings(state, other, cells[other].facings - more)
    for c in range(first, end):
        facings = cells[c].facings + more
        if not cells[c].low <= facings <= cells[c].high or product.facings + more > product.supply:
            return False
        set_facings(state, c, facings)
    state.pinned = chosen
    return True
