"""With zones, the optimiser counts handovers and waiting."""

from dataclasses import replace
from decimal import Decimal

import pytest

from rackplanner import check, optimise
from rackplanner.solver.problem.routing import true_cost
from rackplanner.solver.problem.translation import arrangement_of, problem_of
from rackplanner.solver.request import Request
from tests.makers import random_floor, with_random_zones
from tests.solver.brute_force import allowed, cost, is_valid, tiny_rack

pytestmark = pytest.mark.usefixtures("compiled")


def zoned_floor(seed, size):
    return with_random_zones(replace(random_floor(seed, size), objective="labour"), seed)


def floor_with_pick_time(seed, size):
    own = random_floor(seed, size)
    return replace(own, objective="labour", labour=replace(own.labour, pick=Decimal(70)))


@pytest.mark.parametrize(
    ("seed", "maker"), [(1, zoned_floor), (4, zoned_floor), (1, floor_with_pick_time)]
)
def test_the_true_cost_is_the_labour_and_what_is_bounded_is_no_more(seed, maker):
    start, layouts = tiny_rack(seed, maker)
    problem = problem_of(Request(plan=start, mode="rebuild").prepared())
    for own in layouts[::7]:
        placed = arrangement_of(start, own.placements)
        assert true_cost(problem, placed) / 3600 == pytest.approx(cost(own), abs=1e-7)
        assert problem.cost_of(placed) / 3600 <= cost(own) + 1e-7


def test_milp_claims_no_more_than_it_has_proved():
    start = tiny_rack(4, zoned_floor)[0]
    least = min(cost(own) for own in allowed(4, "rebuild", maker=zoned_floor)[1] if is_valid(own))
    result = optimise(start, method="milp", mode="rebuild", time_limit=60, iterations=50_000)
    assert check(result.plan).valid
    assert result.bound <= least + 1e-8
    assert result.status == "feasible" or cost(result.plan) == pytest.approx(least)
