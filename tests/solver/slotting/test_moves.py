"""Each kind of move, run as plain Python: what it says that it costs is what it truly costs."""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest

from rackplanner import check, optimise
from rackplanner.solver.methods.slotting.kernel import annealing
from rackplanner.solver.methods.slotting.kernel.ledger import take_back
from rackplanner.solver.methods.slotting.kernel.quotes import quote
from rackplanner.solver.methods.slotting.kernel.rack import NEVER
from rackplanner.solver.methods.slotting.kernel.state import SlottingState
from rackplanner.solver.methods.slotting.moves.reface import reface
from rackplanner.solver.methods.slotting.moves.relocate import relocate
from rackplanner.solver.methods.slotting.moves.restand import restand
from rackplanner.solver.methods.slotting.moves.send_home import send_home
from rackplanner.solver.problem.answer import PlanMaker
from rackplanner.solver.problem.arrangements import as_arrangement
from rackplanner.solver.problem.start import start_of
from rackplanner.solver.problem.translation import problem_of
from rackplanner.solver.request import Request
from tests.makers import random_bins, random_row
from tests.solver.compiler.checked_mode import assert_recounts, slotting_totals, snapshot

pytestmark = pytest.mark.usefixtures("compiled")
MOVES = {
    "relocate": lambda state, j: relocate(state, j, NEVER),
    "restand": lambda state, j: state.rack.products[j].count and restand(state, j, NEVER),
    "reface": lambda state, j: state.rack.products[j].count and reface(state, j),
    "send_home": lambda state, j: send_home(state),
}


@cache
def request_for(seed):
    """A stocked plan to re-slot, with one placement locked."""
    empty = replace((random_bins if seed % 3 == 2 else random_row)(seed, 12, 3), objective="labour")
    full = optimise(empty, iterations=5_000, time_limit=60).plan
    placements = (replace(full.placements[0], locked=True), *full.placements[1:])
    return Request(plan=replace(full, placements=placements), payback=8).prepared()


def set_out(seed):
    start = start_of(problem_of(request_for(seed)))
    state = SlottingState(start.problem, start.arrangement, seed, start.problem.costs.worth, 0)
    empty = snapshot(state)
    annealing.set_out(state)
    return start.problem, state, empty


def standing(state):
    cells = state.rack.cells.array[state.rack.cells["facings"] > 0]
    facings = cells["facings"] * (1 - 2 * state.rack.products["turn"][cells["product"]])
    return as_arrangement(zip(cells["product"], cells["shelf"], facings, strict=True))


def promised(state):
    return state.rack.cost + state.rules.changes.cost * state.rules.changes.changed.count


def made(move, state):
    state.pinned, state.proposed = -1, 0
    j = state.movable[state.rack.chance.below(len(state.movable))]
    return MOVES[move](state, j) and annealing.finish_move(state)


@pytest.mark.parametrize("move", MOVES)
def test_a_move_changes_the_cost_by_what_it_says_and_can_be_taken_back(move):
    changes = 0
    for seed in range(4):
        problem, state, empty = set_out(seed)
        for number in range(60):
            before, cost = standing(state), promised(state)
            kind = move if number % 3 else "relocate"  # so that there is something to send home
            if is_made := made(kind, state):
                after = standing(state)
                true_change = problem.cost_of(after) - problem.cost_of(before)
                assert promised(state) - cost == pytest.approx(true_change, abs=1e-6)
                assert problem.allows(after, closest=True)
                changes += kind == move and abs(true_change) > 1e-6
            if is_made and number % 4:
                annealing.commit(state)
            else:
                take_back(state)
                assert standing(state).tolist() == before.tolist()
        assert_recounts(slotting_totals(state, empty))
    assert changes >= 4


@pytest.mark.parametrize("seed", range(4))
def test_the_searchs_cost_is_the_models_hours(seed):
    problem, state, _ = set_out(seed)
    for _ in range(20):
        (annealing.commit if made("relocate", state) else take_back)(state)
    plan = PlanMaker(request_for(seed), problem).plan_with(standing(state))
    assert state.rack.cost / 3600 == pytest.approx(check(plan).labour)


@pytest.mark.parametrize("seed", range(4))
def test_a_quote_on_one_shelf_is_the_least_of_all_its_facings(seed):
    problem, state, _ = set_out(seed)
    state.rack.shelves["price"] = price = 0.7
    for j, i, turn in np.argwhere(problem.most_that_fit[:, problem.kind]).tolist():
        counts = range(problem.low[j], problem.most_that_fit[j, problem.kind[i], turn] + 1)
        options = (as_arrangement([(j, i, count * (1 - 2 * turn))]) for count in counts)
        costs = [problem.costs_by_product(o)[j] + price * problem.widths(o)[0] for o in options]
        assert quote(state.rack, j, i, 1, turn)[0] == pytest.approx(min(costs))
