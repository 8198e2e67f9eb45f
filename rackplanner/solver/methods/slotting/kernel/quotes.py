"""What a place would cost at the shelves' prices. Most moves are dropped on this estimate alone."""

from math import sqrt

from rackplanner.solver.methods.slotting.kernel.rack import NEVER, SlottedRack
from rackplanner.solver.methods.slotting.kernel.state import SlottingState
from rackplanner.solver.problem.objective import option_cost


def wanted_facings(refill: float, each: float, low: int, most: int) -> int:
    """The count at which refill ÷ facings + each × facings is least."""
    if each * most * (most - 1) <= refill:
        return most
    return max(low, int(sqrt(refill / each + 0.25) + 0.5))


def quote(rack: SlottedRack, j: int, first: int, count: int, turn: int) -> tuple[float, int]:
    """The product's least cost there, with its length's price, and its facings on a shelf.

    For several shelves it is an estimate, from the lowest and the highest.
    """
    product, shelf = rack.products[j], rack.shelves[first]
    fit = rack.fits[j, shelf.kind, turn]
    most, refill, seconds = fit.most, fit.refill, shelf.seconds
    each = product.facing + shelf.price * fit.along
    if most and count > 1:
        top = rack.shelves[first + count - 1]
        top_fit = rack.fits[j, top.kind, turn]
        most, refill = min(most, top_fit.most, product.supply // count), refill / count
        each = count * (each + product.facing + top.price * top_fit.along) / 2
        seconds = (seconds + top.seconds) / 2
    if most < product.low:
        return NEVER, 0
    facings = wanted_facings(refill, each, product.low, most)
    return option_cost(each, facings, product.picks * seconds, refill, facings), facings


def regret_of(state: SlottingState, i: int) -> float:
    """What a move may hope to gain from the shelf's being filled anew."""
    rack, shelf = state.rack, state.rack.shelves[i]
    if shelf.regret < 0:
        regret, c = shelf.price * state.rules.room.spare[i].length, shelf.head
        while c >= 0:
            product = rack.products[rack.cells[c].product]
            paid = product.cost + shelf.price * rack.cells[c].along * product.facings
            regret += max(0.0, paid - product.quote) / product.count
            c = rack.cells[c].next
        shelf.regret = max(0.0, regret)
    return shelf.regret * state.recovery
