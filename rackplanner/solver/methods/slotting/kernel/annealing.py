"""The annealing loop: try a move, keep it or take it back, and remember the best."""

from rackplanner.solver.methods.compiler.kernels import Kernel
from rackplanner.solver.methods.slotting.kernel import ledger
from rackplanner.solver.methods.slotting.kernel.facings import balance
from rackplanner.solver.methods.slotting.kernel.quotes import quote
from rackplanner.solver.methods.slotting.kernel.rack import NEVER
from rackplanner.solver.methods.slotting.kernel.state import SlottingState
from rackplanner.solver.methods.slotting.moves.reface import reface
from rackplanner.solver.methods.slotting.moves.relocate import relocate
from rackplanner.solver.methods.slotting.moves.restand import restand
from rackplanner.solver.methods.slotting.moves.send_home import send_home

_IN_PLACE, _IN_PLACE_UNESTIMATED = 3, 24  # of 64 moves, those that leave a product where it is
_SWEEP = 500  # moves between changes of the prices of rules
_HAIR = 1e-10  # of the cost


def _try_move(state: SlottingState, allowed: float) -> bool:
    """Whether a move was made and holds. `allowed` is how much it may add to the cost."""
    rack, changes = state.rack, state.rules.changes
    j, choice = state.movable[rack.chance.below(len(state.movable))], rack.chance.below(64)
    state.pinned, state.proposed = -1, 0
    if changes.listed.count and rack.chance.one_in(4):  # to alter a change costs no further one
        changed = changes.any_changed(rack)
        j = j if changed < 0 else changed
    in_place = _IN_PLACE if rack.is_estimating else _IN_PLACE_UNESTIMATED
    if changes.is_used and choice == 63:
        is_made = send_home(state)
    elif choice >= in_place or not rack.products[j].count:
        is_made = relocate(state, j, allowed)
    elif choice % 3 == 1 or state.is_packing:
        is_made = restand(state, j, allowed)
    else:
        is_made = reface(state, j)
    return is_made and finish_move(state)


def finish_move(state: SlottingState) -> bool:
    """Shares out the touched shelves. Whether every rule then lets the move stand."""
    holds = balance(state)
    for rule in state.rules:
        holds = holds and rule.holds(state.rack)
    return holds


def _is_tolerated(state: SlottingState) -> bool:
    is_tolerated = True
    for rule in state.rules:  # each is asked, as it may note what it finds for `commit`
        is_tolerated = rule.tolerates(state.rack) and is_tolerated
    return is_tolerated


def commit(state: SlottingState) -> None:
    rack = state.rack
    for n in range(rack.altered.count):
        j = rack.altered.members[n]
        product = rack.products[j]
        least = NEVER
        if product.count:
            least, _ = quote(rack, j, product.first, product.count, product.turn)
        product.quote = product.cost if least >= NEVER else least
        state.not_as_best.add(j)
    for n in range(rack.touched.count):
        rack.shelves[rack.touched.members[n]].regret = -1.0
    for rule in state.rules:
        rule.commit(rack)
    ledger.close_move(state)
    _keep_if_best(state)


def _keep_if_best(state: SlottingState) -> None:
    rack, rules, best = state.rack, state.rules, state.best
    missing, breach, slides = rules.required.missing, rules.bands.breach, rules.slides.count
    moves, changes = rules.changes.moved.count, rules.changes.changed.count
    extra_slides, cost = rules.slides.excess(slides), rack.cost + rules.changes.cost * changes
    cost += rules.waiting.uncounted()
    # The first of these differences that is not 0 decides.
    worse = float(
        missing - best.missing or breach - best.breach or extra_slides - best.extra_slides
    )
    worse = worse or (cost - best.cost if abs(cost - best.cost) > _HAIR * abs(best.cost) else 0.0)
    worse = worse or moves - best.moves or changes - best.changes or slides - best.slides
    if worse >= 0 or not rules.changes.is_within_limits(0):
        return
    best.missing, best.breach, best.extra_slides, best.cost = missing, breach, extra_slides, cost
    best.moves, best.changes, best.slides = moves, changes, slides
    for n in range(state.not_as_best.count):
        product = rack.products[state.not_as_best.members[n]]
        product.best_first, way = product.first, -1 if product.turn else 1
        for c in range(product.first_cell, product.first_cell + product.max_shelves):
            rack.cells[c].best_facings = way * rack.cells[c].facings
    state.not_as_best.clear()


def _energy(state: SlottingState) -> float:
    """What the annealer makes least."""
    energy = float(state.rules.required.missing) if state.is_packing else state.rack.cost
    for rule in state.rules:
        energy += rule.penalty()
    return energy


def set_out(state: SlottingState) -> None:
    """Puts the best arrangement on the empty rack."""
    rack, cells = state.rack, state.rack.cells
    rack.is_restoring = True
    for j in range(len(rack.products)):
        product, count = rack.products[j], 0
        ledger.lift(state, j)
        while count < product.max_shelves and cells[product.first_cell + count].best_facings:
            count += 1
        if count:
            turn = cells[product.first_cell].best_facings < 0
            ledger.stand(state, j, product.best_first, count, turn)
        for c in range(product.first_cell, product.first_cell + count):
            ledger.set_facings(state, c, abs(cells[c].best_facings))
    _is_tolerated(state)
    commit(state)


def anneal(state: SlottingState, moves: int, temperature: float, slack: float) -> None:
    rack, required, energy = state.rack, state.rules.required, _energy(state)
    for number in range(moves):
        allowed = temperature * rack.chance.allowance()
        cost, missing, is_good = rack.cost, required.missing, False
        if _try_move(state, allowed):
            is_good = required.missing < missing
            if state.is_packing or required.missing == missing:
                is_good = _energy(state) - energy <= allowed
        if is_good and (_is_tolerated(state) or required.missing < missing):
            commit(state)
            energy = _energy(state)
        elif rack.altered.count:
            ledger.take_back(state)
            rack.cost = cost
        if number % _SWEEP == _SWEEP - 1:
            for rule in state.rules:
                rule.adapt(slack, temperature)
            energy = _energy(state)


KERNEL = Kernel("slotting", set_out, anneal)
