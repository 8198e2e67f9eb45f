"""On bins, a size of job is kept by cutting the chains of moves."""

import random
from dataclasses import replace

import pytest

from rackplanner import check
from rackplanner.model.places.settling import settled
from rackplanner.rules.reslotting.jobs import jobs_between
from rackplanner.solver.methods.short_jobs import cut_to_size, is_cut_to_size
from rackplanner.solver.problem.answer import PlanMaker
from rackplanner.solver.problem.translation import arrangement_of, problem_of
from rackplanner.solver.request import Request
from tests.makers import at, product, row_of_bays, shelf

BAYS = "ABCDEFGHIJKL"


def row(seed, count):
    """Four bins to a bay, filled at random; and the same with the busiest nearest."""
    chance = random.Random(seed)
    picks = sorted(chance.sample(range(1, 5_000), count), reverse=True)
    products = [
        product(f"P{n}", None, None, picks=each, demand=0, max_facings=1, max_shelves=1)
        for n, each in enumerate(picks)
    ]
    bins = [(bay, n) for bay in BAYS for n in (1, 2, 3, 4)]

    def laid(places):
        filled = sorted(zip(places, products, strict=False))
        placements = [replace(at(p.sku, bay=bay), bins=(n,)) for (bay, n), p in filled]
        return settled(row_of_bays(products, placements, [shelf(100, bin_width=25)], BAYS))

    return laid(chance.sample(bins, count)), laid(bins)


@pytest.mark.parametrize("size", [2, 3, 6])
@pytest.mark.parametrize(("seed", "count"), [(0, 48), (1, 48), (2, 44), (3, 30)])
def test_no_job_is_larger_and_most_of_the_saving_is_kept(seed, count, size):
    start, best = row(seed, count)
    request = Request(plan=start, payback=100, job_size=size).prepared()
    problem = problem_of(request)
    assert is_cut_to_size(request, problem)
    cut = cut_to_size(request, problem, arrangement_of(start, best.placements))
    found = PlanMaker(request, problem).plan_with(*cut)
    assert check(found).valid
    assert max(len(job.skus) for job in jobs_between(start, found)) <= size
    before, least, hours = (check(each).labour for each in (start, best, found))
    assert before - hours > (0.95 if size == 6 else 0.6) * (before - least)


def test_open_shelves_are_left_to_the_search():
    request = Request(
        plan=row_of_bays([product("P", picks=1)], [at("P", bay="A")]), payback=8, job_size=6
    )
    assert not is_cut_to_size(request, problem_of(request))
