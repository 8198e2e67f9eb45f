"""Bays, labour and limits on change, against brute force."""

import json
import os
from dataclasses import replace

import pytest

from rackplanner import optimise
from rackplanner.model.errors import PlanError
from rackplanner.model.work.changes import changed_products, count_moves
from rackplanner.rules.validator import check
from rackplanner.solver.request import Request
from rackplanner.solver.running.driver import checked_cures
from tests.makers import DATA, at, plan, product, rack, random_bins, random_row, row_of_bays, shelf
from tests.solver.brute_force import (
    allowed,
    closeness,
    cost,
    is_closest_kind,
    is_valid,
    keeps,
    tiny_rack,
)

pytestmark = pytest.mark.usefixtures("compiled")
SEEDS = range(int(os.environ.get("RACKPLANNER_SEEDS", "18")))


def options_for(seed):
    limits = [{"max_changes": seed // 3 % 3}, {"payback": (0.3, 2, 20)[seed // 3 % 3]}]
    limits += [{"max_moves": seed // 3 % 2}, {"max_changes": 2, "max_moves": 1, "payback": 5}]
    return [{"mode": "fill"}, {"mode": "rebuild"}, *limits]


def assert_best(seed, options, is_exact=True, maker=random_row, **how):
    start, payback = tiny_rack(seed, maker)[0], options.get("payback")
    kept, layouts = allowed(seed, maker=maker, **options)
    result = optimise(start, time_limit=60, **options, **how)
    assert not any("stopped early" in note for note in result.notes), result.notes
    assert keeps(kept, result.plan.placements)
    assert len(changed_products(start, result.plan)) <= options.get("max_changes", 3)
    assert count_moves(start, result.plan) <= options.get("max_moves", 3)
    assert check(result.plan).valid == (result.status in ("optimal", "feasible"))
    if costs := [cost(own, start, payback) for own in layouts if is_valid(own)]:
        assert check(result.plan).valid, (seed, options)
        assert cost(result.plan, start, payback) == pytest.approx(min(costs)), (seed, options)
        sign = -1 if result.plan.objective == "value" else 1
        assert sign * result.bound <= min(costs) + 1e-8
        assert result.status == "optimal" or not is_exact
    elif is_exact:
        assert result.status == "infeasible"
        assert result.conflict
        if layouts and not payback:
            assert is_closest_kind(result.plan)
            assert closeness(result.plan) == min(map(closeness, layouts))


@pytest.mark.parametrize("seed", SEEDS)
def test_auto_and_milp_equal_brute_force(seed):
    for number, options in enumerate(options_for(seed)):
        assert_best(seed, options, method="milp" if (seed // 3 + number) % 2 else "auto")


@pytest.mark.parametrize("seed", SEEDS)
def test_the_search_alone_finds_the_optimum_and_its_bound_is_true(seed):
    for options in options_for(seed):
        assert_best(seed, options, is_exact=False, iterations=150_000)


@pytest.mark.parametrize("seed", SEEDS[::2])
def test_in_bins_every_method_equals_brute_force(seed):
    for number, options in enumerate(options_for(seed)):
        method = "milp" if (seed // 2 + number) % 2 else "auto"
        assert_best(seed, options, maker=random_bins, method=method)
        assert_best(seed, options, is_exact=False, maker=random_bins, iterations=150_000)


def test_the_seeds_cover_both_objectives_and_rows_that_cannot_work():
    zones = [tiny_rack(seed, random_row) for seed in range(12)]
    assert {start.objective for start, _ in zones} == {"value", "labour"}
    assert 2 <= sum(any(is_valid(own) for own in layouts) for _, layouts in zones) <= 11


@pytest.mark.parametrize("how", [{"method": "milp"}, {"iterations": 10_000}])
def test_a_product_is_turned_to_fit_its_bin_and_never_so_that_it_sticks_out(how):
    """Turned, LONG would hold more, as the shelf is ten times as deep as it is wide."""
    sizes = {"WIDE": (30, 20), "LONG": (4, 21)}
    products = [
        product(sku, *size, can_turn=True, demand=90, picks=90) for sku, size in sizes.items()
    ]
    result = optimise(row_of_bays(products, [], [shelf(40, bin_width=20)], "A"), **how)
    assert {p.sku: p.orientation for p in result.plan.placements} == {
        "WIDE": "side",
        "LONG": "front",
    }
    assert check(result.plan).valid


def test_labour_without_picks_or_demand_is_refused_with_advice():
    with pytest.raises(PlanError, match="Import an order history"):
        optimise(row_of_bays([product("A")]))


@pytest.mark.parametrize("method", ["h1", "h2"])
def test_the_papers_heuristics_refuse_bays_and_labour(method):
    own = row_of_bays([product("A", picks=1)])
    bins = plan([product("A")], shelves=[shelf(bin_width=20)])
    for refused, lack in (
        (replace(own, objective="value"), "3 bays"),
        (own, "labour"),
        (bins, "bins"),
    ):
        with pytest.raises(PlanError, match=f"cannot plan for {lack}"):
            optimise(refused, method=method)


def test_a_conflict_names_the_bay_and_its_cure_works():
    products = [product("A", picks=2, cluster="Kit"), product("B", 60, picks=1, cluster="Kit")]
    own = row_of_bays(products, [at("A", 2, 5, locked=True, bay="B")])
    result = optimise(own, time_limit=60)
    assert result.status == "infeasible"
    assert {bay for entry in result.conflict for bay in entry.bays} == {"B"}
    assert "bay B" in " ".join(result.reasons)
    assert check(next(checked_cures(Request(plan=own), result, lambda: False)).plan).valid


@pytest.mark.parametrize("name", ["zone-60", "zone-60-bands", "zone-250", "zone-250-bands"])
def test_the_search_comes_near_the_best_known_and_its_bound_is_true(name):
    known = json.loads((DATA / "racks" / "best.json").read_text())[name]
    result = optimise(rack(name), iterations=2_000_000, time_limit=120)
    assert check(result.plan).valid
    assert 0.97 * known["bound"] <= result.bound <= result.labour <= 1.015 * known["best"]
