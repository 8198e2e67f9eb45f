"""A changed product goes home, and so does each changed one that is then in the way."""

from rackplanner.solver.methods.slotting.kernel.facings import is_overfull
from rackplanner.solver.methods.slotting.kernel.state import MOST_PROPOSALS, SlottingState
from rackplanner.solver.methods.slotting.moves.proposals import lift_cluster, set_down


def _cluster_goes_home(state: SlottingState, j: int) -> bool:
    lift_cluster(state, j)
    mate = j
    while True:
        home = state.rules.changes.homes[mate]
        if home.turn < 0:
            return False
        if home.count and not set_down(state, mate, home.first, home.count, home.turn, 0):
            return False
        mate = state.rack.products[mate].mate
        if mate == j:
            return True


def send_home(state: SlottingState) -> bool:
    rack, changes = state.rack, state.rules.changes
    j = changes.any_changed(rack)
    if j < 0 or not _cluster_goes_home(state, j):
        return False
    n, is_thorough = 0, not rack.chance.one_in(2)
    while n < rack.touched.count and rack.altered.count < MOST_PROPOSALS:
        i = rack.touched.members[n]
        c = rack.shelves[i].head if is_thorough or is_overfull(state, i) else -1
        while c >= 0:
            j = rack.cells[c].product
            if changes.homes[j].is_changed and not rack.altered.has[j]:
                break
            c = rack.cells[c].next
        if c < 0:
            n += 1
        elif not _cluster_goes_home(state, j):
            return False
    return True
