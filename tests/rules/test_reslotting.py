"""Jobs can each be done alone, and the work order can be carried out."""

import random
from dataclasses import replace
from decimal import Decimal
from functools import cache

import pytest

from rackplanner import check, load, optimise
from rackplanner.model.places.locations import location_codes
from rackplanner.model.places.settling import settled
from rackplanner.model.plan import spot_of
from rackplanner.model.work.changes import changed_products, slides_between
from rackplanner.rules.reslotting.jobs import jobs_between, with_jobs
from rackplanner.solver.request import Request
from rackplanner.solver.running.driver import solve
from tests.makers import SAMPLE_ROW, at, product, rack, row_of_bays, with_new_demand
from tests.rules.test_work_order import carry_out

pytestmark = pytest.mark.usefixtures("compiled")


def searched(own, **options):
    return solve(Request(plan=own, iterations=100_000, time_limit=60, **options)).plan


@cache
def proposals():
    """Each row of bays with its jobs kept small, as the window asks, and with no such limit."""
    stocked = map(searched, [rack("zone-60"), rack("zone-60-bands"), load(SAMPLE_ROW)])
    olds = [with_new_demand(settled(own), seed) for own in stocked for seed in (1, 2)]
    return [(old, searched(old, max_changes=20, job_size=size)) for old in olds for size in (0, 4)]


def test_every_subset_of_jobs_is_valid_and_saves_what_they_say():
    chance, subsets = random.Random(1), 0
    for old, new in proposals():
        jobs, hours = jobs_between(old, new), check(old).labour
        assert sorted(sku for job in jobs for sku in job.skus) == sorted(changed_products(old, new))
        for ticks in chance.sample(range(2 ** len(jobs)), min(12, 2 ** len(jobs))):
            chosen = [job for number, job in enumerate(jobs) if ticks >> number & 1]
            report = check(done := with_jobs(old, new, chosen))
            assert report.valid
            assert hours - report.labour == pytest.approx(sum(j.saves for j in chosen), abs=1e-9)
            assert len(set(location_codes(done).values())) == len(done.placements)
            subsets += 0 < len(chosen) < len(jobs)
    assert subsets > 50


def test_the_work_order_of_a_re_slot_can_be_carried_out():
    assert all(carry_out(old, new) for old, new in proposals())


def test_a_job_names_its_bays_and_everything_that_it_removes():
    products = [product(f"P{n}", name=f"Tea {n}", min_shelves=0, cluster="C") for n in range(12)]
    stocked = row_of_bays(products, [at(p.sku, 1 + n % 2, bay="A") for n, p in enumerate(products)])
    thinned = replace(stocked, placements=tuple(at(p.sku, bay="B") for p in products[:5]))
    (job,) = jobs_between(stocked, thinned)
    assert job.title.startswith("Bays A and B: remove Tea ")
    assert job.title.endswith("; move 5 products")
    assert all(f"Tea {n} (P{n})" in job.title for n in range(5, 12))


@pytest.mark.parametrize("limit", [{"payback": 8}, {"max_changes": 20}, {"max_moves": 12}])
def test_jobs_keep_to_the_size_that_is_asked(limit):
    old = proposals()[-1][0]
    sizes = [
        max(len(job.skus) for job in jobs_between(old, searched(old, job_size=size, **limit)))
        for size in (0, 3)
    ]
    assert sizes[1] <= 5 < sizes[0]


def test_what_stays_keeps_its_code_and_few_neighbours_slide():
    for old, new in proposals():
        before, after, changed = (
            location_codes(old),
            location_codes(new),
            changed_products(old, new),
        )
        assert all(before[key] == after[key] for key in before.keys() & after.keys())
        touched = {spot_of(p) for p in old.placements + new.placements if p.sku in changed}
        slides = slides_between(old, new)
        assert len(slides) <= 4 * len(changed)
        assert {slide.key.spot for slide in slides} <= touched


def test_with_no_changes_nothing_at_all_differs():
    for old, _ in proposals()[:5]:
        assert optimise(old, max_changes=0).plan == old


def test_a_job_says_what_it_saves_and_takes():
    job = jobs_between(*proposals()[0])[0]
    swap = replace(job, saves=14 / 60, takes=20 / 60, value=Decimal(0))
    assert swap.account == "saves 14 min a week, takes 20 min, repaid in 10 days"
