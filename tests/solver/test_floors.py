"""The optimiser aims at the routes."""

import json
from dataclasses import replace

import pytest

from rackplanner import Labour, check, optimise
from rackplanner.model.work.changes import changed_products
from tests.makers import DATA, rack, random_floor, with_new_demand
from tests.solver.brute_force import allowed, cost, is_valid, keeps, tiny_rack
from tests.solver.test_rows import SEEDS, options_for

pytestmark = pytest.mark.usefixtures("compiled")


@pytest.mark.parametrize("seed", SEEDS)
def test_on_tiny_floors_the_search_equals_brute_force_and_its_bound_is_true(seed):
    for options in options_for(seed):
        start, payback = tiny_rack(seed, random_floor)[0], options.get("payback")
        kept, layouts = allowed(seed, maker=random_floor, **options)
        result = optimise(start, time_limit=60, iterations=400_000, **options)
        assert not any("stopped early" in note for note in result.notes), result.notes
        assert keeps(kept, result.plan.placements)
        if costs := [cost(own, start, payback) for own in layouts if is_valid(own)]:
            assert check(result.plan).valid
            assert cost(result.plan, start, payback) == pytest.approx(min(costs)), options
            assert result.bound <= min(costs) + 1e-8


@pytest.mark.parametrize("seed", range(4))
def test_milp_claims_no_more_than_it_has_proved(seed):
    start = tiny_rack(seed, random_floor)[0]
    costs = [
        cost(own) for own in allowed(seed, maker=random_floor, mode="rebuild")[1] if is_valid(own)
    ]
    result = optimise(start, method="milp", mode="rebuild", time_limit=60, iterations=200_000)
    assert check(result.plan).valid == bool(costs)
    if costs:
        assert result.bound <= min(costs) + 1e-8
        assert result.status == "feasible" or cost(result.plan) == pytest.approx(min(costs))


@pytest.mark.parametrize(("name", "within"), [("site-2000", 1.002), ("floor-1000", 1.02)])
def test_the_search_comes_near_the_best_known(name, within):
    known = json.loads((DATA / "racks" / "best.json").read_text())[name]
    result = optimise(rack(name), iterations=3_000_000, time_limit=120)
    assert check(result.plan).valid
    assert result.bound <= result.labour <= within * known["best"]


def test_a_re_slot_saves_more_by_the_routes_than_one_that_ignores_them():
    old = with_new_demand(optimise(rack("site-2000"), iterations=1, time_limit=60).plan, 1)
    options = {"max_changes": 100, "iterations": 3_000_000, "time_limit": 120}
    aimed = optimise(old, **options).plan
    blind = optimise(replace(old, labour=Labour()), **options).plan
    assert len(changed_products(old, aimed)) <= 100
    assert check(aimed).labour < check(replace(blind, labour=old.labour)).labour < check(old).labour
