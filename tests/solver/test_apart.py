"""Optimise keeps products apart, by every method."""

import random
import runpy
from dataclasses import replace
from importlib.metadata import version

import numpy as np
import pytest

from rackplanner import check, optimise, save
from rackplanner.model.plan import Apart
from rackplanner.solver.methods.short_jobs import cut_to_size
from rackplanner.solver.methods.slotting.rounds import sorted_once
from rackplanner.solver.problem.answer import PlanMaker
from rackplanner.solver.problem.routing import at_prices
from rackplanner.solver.problem.start import start_of
from rackplanner.solver.problem.translation import arrangement_of, problem_of
from rackplanner.solver.request import Request
from rackplanner.solver.running.driver import checked_cures
from tests.makers import (
    at,
    product,
    random_bins,
    random_floor,
    random_layout,
    random_plan,
    random_row,
    row_of_bays,
    rules_broken,
    shelf,
    with_random_apart,
)
from tests.solver.brute_force import allowed, closeness, cost, is_closest_kind, is_valid, tiny_rack
from tests.solver.test_place_all import optional
from tests.solver.test_short_jobs import row

pytestmark = pytest.mark.usefixtures("compiled")


def kept_apart(maker):
    return lambda seed, products: with_random_apart(maker(seed, products), seed)


MAKERS = [kept_apart(maker) for maker in (random_plan, random_row, random_bins)]


def too_near(own):
    return {sku for v in check(own).violations if v.rule == "apart" for sku in v.skus}


@pytest.mark.parametrize("seed", range(12))
def test_the_problem_finds_just_what_the_validator_finds_in_any_order_of_bays(seed):
    own = random_layout(with_random_apart(random_floor(seed, 8, 4), seed), seed, 0.06)
    problem = problem_of(Request(plan=replace(own, placements=())))
    prices = np.array(random.Random(seed).sample(range(99), problem.bay_count), float)
    start = at_prices(start_of(problem), prices)
    placed = start.from_plan_order(arrangement_of(own, own.placements))
    flags, whereabouts = start.problem.too_near(placed), start.problem.whereabouts(placed)
    assert {own.products[j].sku for j in placed[flags, 0]} == too_near(own)
    assert [not whereabouts.allows(j, [i]) for j, i, _ in placed.tolist()] == flags.tolist()


@pytest.mark.parametrize("seed", range(9))
def test_every_method_against_brute_force(seed):
    maker, mode = MAKERS[seed // 3 % 3], "rebuild" if seed % 4 == 0 else "fill"
    start, layouts = tiny_rack(seed, maker)[0], allowed(seed, mode, maker=maker)[1]
    valid = [own for own in layouts if is_valid(own)]
    steps = {"milp": None, "auto": 60_000} | ({"h1": 3, "h2": 3} if maker is MAKERS[0] else {})
    for method, iterations in steps.items():
        result = optimise(start, mode=mode, method=method, iterations=iterations, time_limit=60)
        assert not any("stopped early" in note for note in result.notes)
        assert is_closest_kind(result.plan) or not layouts
        if valid and method in ("milp", "auto"):
            assert is_valid(result.plan)
            assert cost(result.plan) == pytest.approx(min(map(cost, valid)))
        if method == "milp":
            assert result.status == ("optimal" if valid else "infeasible")
        if method == "milp" and layouts and not valid:
            assert closeness(result.plan) == pytest.approx(min(map(closeness, layouts)))


@pytest.mark.parametrize("seed", range(6))
def test_the_search_keeps_large_groups_apart(seed):
    own = with_random_apart((random_floor if seed % 2 else random_bins)(seed, 24, 4), seed)
    result = optimise(own, iterations=20_000, time_limit=60)
    assert result.plan.placements
    assert is_closest_kind(result.plan)
    assert not any("stopped early" in note for note in result.notes)


@pytest.mark.skipif(not version("pulp").startswith("3."), reason="the reference needs PuLP 3")
def test_it_equals_the_reference(shared, tmp_path, monkeypatch):
    monkeypatch.syspath_prepend(shared / "reference")
    monkeypatch.setattr("sys.dont_write_bytecode", True)
    reference, compared = runpy.run_path(str(shared / "reference" / "options.py")), 0
    for seed in range(8):
        own = with_random_apart((random_row if seed % 2 else random_bins)(seed, 4, 2), seed)
        own = optional(own)
        save(own, tmp_path / "a.rackplan")
        answer = reference["solve"](reference["rules"].load(tmp_path / "a.rackplan"), 60)[0]
        if answer["status"] == "optimal":
            result, compared = optimise(own, time_limit=60), compared + 1
            sign = 1 if own.objective == "labour" else -1
            assert result.status == "optimal"
            assert cost(result.plan) == pytest.approx(answer["cost"], rel=1e-5)
            assert sign * result.bound <= answer["cost"] + 1e-4
    assert compared >= 3


def bleach_and_food(placements, bays):
    products = [
        product(sku, picks=9, min_shelves=1, max_shelves=1, groups=(group,))
        for sku, group in (("BLEACH", "chemicals"), ("RICE", "food"), ("TEA", "food"))
    ]
    entry = Apart(first="chemicals", second="food", within="bay")
    return replace(row_of_bays(products, placements, [shelf()], bays), apart=(entry,))


def test_a_conflict_names_the_entry_and_has_a_cure():
    own = bleach_and_food([], "A")
    result = optimise(own, time_limit=60)
    assert (result.status, too_near(result.plan)) == ("infeasible", set())
    assert "chemicals and food must be in different bays." in result.reasons
    cure = next(checked_cures(Request(plan=own), result, lambda: False))
    assert (cure.label, cure.plan.apart) == ("Let chemicals and food share a bay", ())


@pytest.mark.parametrize("options", [{}, {"iterations": 20_000}, {"max_changes": 1}])
def test_a_kept_pair_that_is_too_near_stays_and_keeps_the_others_away(options):
    own = bleach_and_food([at(sku, bay="A", locked=True) for sku in ("BLEACH", "RICE")], "AB")
    result = optimise(own, time_limit=60, **options)
    assert {p.sku: p.bay for p in result.plan.placements} == {
        "BLEACH": "A",
        "RICE": "A",
        "TEA": "B",
    }
    assert rules_broken(result.plan) == {"apart"}


def test_the_closest_plan_has_no_more_too_near_than_the_locks_force():
    placements = [at(sku, bay="A", locked=sku != "TEA") for sku in ("BLEACH", "RICE", "TEA")]
    result = optimise(bleach_and_food(placements, "A"), mode="rebuild", time_limit=60)
    assert {p.sku for p in result.plan.placements} == {"BLEACH", "RICE"}


def test_a_reslot_parts_a_pair_that_stands_too_near():
    own = bleach_and_food([at(sku, bay="A") for sku in ("BLEACH", "RICE", "TEA")], "AB")
    result = optimise(own, max_changes=1, time_limit=60)
    assert {p.sku: p.bay for p in result.plan.placements} == {
        "BLEACH": "B",
        "RICE": "A",
        "TEA": "A",
    }


def paired(own, pairs):
    products = tuple(replace(p, groups=(p.sku,)) for p in own.products)
    entries = tuple(Apart(first=a, second=b, within="bay") for a, b in pairs)
    return replace(own, products=products, apart=entries)


def in_other_bays(pairs, *plans):
    bays = [{p.sku: p.bay for p in own.placements} for own in plans]
    return [(a, b) for a, b in pairs if all(bay[a] != bay[b] for bay in bays)]


def test_sorting_moves_the_pairs_too_and_keeps_them_apart():
    start, best = row(1, 36)
    pairs = in_other_bays([(f"P{n}", f"P{n + 1}") for n in range(0, 20, 2)], start)
    request = Request(plan=paired(start, pairs), mode="rebuild")
    problem = problem_of(request)
    placed = sorted_once(start_of(problem), arrangement_of(start, start.placements))
    found = check(PlanMaker(request, problem).plan_with(placed))
    before, least = check(start).labour, check(best).labour
    assert too_near(paired(best, pairs))
    assert found.valid
    assert before - found.labour > 0.95 * (before - least)


@pytest.mark.parametrize("seed", range(3))
def test_cutting_jobs_short_keeps_them_apart(seed):
    start, best = row(seed, 36)
    near = [(f"P{n}", f"P{m}") for n in range(36) for m in range(n + 1, min(36, n + 6))]
    own = paired(start, in_other_bays(near, start, best))
    request = Request(plan=own, payback=100, job_size=6).prepared()
    problem = problem_of(request)
    cut = cut_to_size(request, problem, arrangement_of(start, best.placements))
    found = check(PlanMaker(request, problem).plan_with(*cut))
    assert found.valid
    assert found.labour < check(start).labour
