"""With zones, the optimiser counts handovers and waiting."""

from dataclasses import replace
from decimal import Decimal

import pytest

from rackplanner import check, optimise
from rackplanner.model.layout import layout_of
from rackplanner.model.work.labour import hours_of
from rackplanner.model.zones.cutting import cut_into_zones
from rackplanner.solver.problem.routing import true_cost
from rackplanner.solver.problem.translation import arrangement_of, problem_of
from rackplanner.solver.request import Request
from rackplanner.solver.running.driver import solve
from tests.makers import rack, random_floor, with_random_zones
from tests.solver.brute_force import allowed, cost, is_valid, keeps, tiny_rack
from tests.solver.test_rows import options_for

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


@pytest.mark.parametrize("seed", [4])
def test_on_tiny_floors_the_search_equals_brute_force(seed):
    start = tiny_rack(seed, zoned_floor)[0]
    for options in options_for(seed):
        payback, (kept, layouts) = (
            options.get("payback"),
            allowed(seed, maker=zoned_floor, **options),
        )
        result = optimise(start, time_limit=60, iterations=150_000, **options)
        assert not any("stopped early" in note for note in result.notes), result.notes
        assert keeps(kept, result.plan.placements)
        if costs := [cost(own, start, payback) for own in layouts if is_valid(own)]:
            assert check(result.plan).valid
            assert cost(result.plan, start, payback) == pytest.approx(min(costs)), options
            assert result.bound <= min(costs) + 1e-8


def waiting_share(plan):
    hours = hours_of(layout_of(plan))
    return hours.waiting / (hours.walking + hours.reaching + hours.handling)


@pytest.mark.parametrize(
    ("name", "options"),
    [("bins-250", {"payback": 26, "job_size": 6}), ("zone-60", {"max_changes": 12})],
)
def test_loads_end_even_after_a_rebuild_and_after_a_re_slot(name, options):
    blind = optimise(rack(name), iterations=50_000, time_limit=60).plan
    zoned = cut_into_zones(blind, 3)
    zoned = replace(zoned, zones=(*zoned.zones[:2], replace(zoned.zones[2], pickers=2)))
    assert waiting_share(zoned) > 0.1
    for how in {"mode": "rebuild"}, options:
        result = solve(
            Request(plan=zoned, iterations=300_000, time_limit=60, keep_placed=True, **how)
        )
        assert check(result.plan).valid
        assert result.labour < check(zoned).labour
        assert waiting_share(result.plan) < 0.02
        assert {at.sku for at in zoned.placements} <= {at.sku for at in result.plan.placements}
