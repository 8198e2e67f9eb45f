"""The same behaviour from every method, against brute force."""

import os

import pytest

from rackplanner import check, optimise
from rackplanner.model.work.changes import count_moves
from rackplanner.rules.obstacles import obstacles
from tests.makers import random_plan
from tests.solver.brute_force import allowed, closeness, is_closest_kind, is_valid, keeps, tiny_rack

pytestmark = pytest.mark.usefixtures("compiled")
SEEDS = range(int(os.environ.get("RACKPLANNER_SEEDS", "30")))


def solved(start, method, **options):
    quick = {"iterations": 3} if method in ("h1", "h2") else {}
    return optimise(start, method=method, time_limit=60, **quick, **options)


def assert_honest(result, start, kept, layouts, is_exact):
    valid = [own for own in layouts if is_valid(own)]
    assert keeps(kept, result.plan.placements)
    assert check(result.plan).valid == (result.status in ("optimal", "feasible"))
    assert not any("stopped early" in note for note in result.notes)
    if valid:
        best = max(own.value for own in valid)
        assert not obstacles(start)
        assert result.status != "infeasible"
        assert result.bound is None or result.bound >= float(best) - 1e-9
        assert result.value == best or result.status != "optimal"
        assert result.status == "optimal" or not is_exact
        assert result.value >= start.value or not check(start).valid
    else:
        assert result.status == ("infeasible" if is_exact else "unknown")
        assert bool(result.conflict) == is_exact
        if layouts:
            assert is_closest_kind(result.plan)
            assert closeness(result.plan) == min(map(closeness, layouts)) or not is_exact


@pytest.mark.parametrize("seed", SEEDS)
def test_every_method_is_honest_and_the_exact_ones_are_best(seed):
    start, mode = tiny_rack(seed, random_plan)[0], "rebuild" if seed % 4 == 0 else "fill"
    for method in "auto", "milp", "h1", "h2":
        result = solved(start, method, mode=mode)
        assert_honest(result, start, *allowed(seed, mode), is_exact=method in ("auto", "milp"))


@pytest.mark.parametrize("seed", [seed for seed in SEEDS if seed % 3 == 1 or seed % 6 == 2])
def test_max_moves_equals_brute_force_and_disturbs_the_least(seed):
    start, limit = tiny_rack(seed, random_plan)[0], seed % 5 % 3
    kept, layouts = allowed(seed, max_moves=limit)
    for method in "auto", "milp", "h2":
        result = solved(start, method, max_moves=limit)
        assert count_moves(start, result.plan) <= limit
        assert_honest(result, start, kept, layouts, is_exact=method != "h2")
        if method != "h2" and result.status == "optimal":
            equal = [own for own in layouts if own.value == result.value and is_valid(own)]
            assert count_moves(start, result.plan) == min(count_moves(start, own) for own in equal)


def test_the_search_alone_finds_the_optimum_of_tiny_racks():
    """Beside the MILP, a broken search would go unnoticed."""
    for seed in SEEDS:
        for limit in None, 0, 1:
            start, layouts = tiny_rack(seed, random_plan)[0], allowed(seed, max_moves=limit)[1]
            if values := [own.value for own in layouts if is_valid(own)]:
                result = optimise(start, max_moves=limit, iterations=100_000, time_limit=60)
                assert (result.value, check(result.plan).valid) == (max(values), True), (
                    seed,
                    limit,
                )


def test_the_seeds_cover_racks_that_work_and_racks_that_do_not():
    works = [any(is_valid(own) for own in allowed(seed)[1]) for seed in range(12)]
    assert 2 <= sum(works) <= 10
