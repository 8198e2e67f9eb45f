"""Jobs can each be done alone, and the work order can be carried out."""

import itertools
import random
from dataclasses import replace
from decimal import Decimal
from functools import cache

import pytest

from rackplanner import check, load, optimise
from rackplanner.model.places.locations import location_codes
from rackplanner.model.places.settling import settled
from rackplanner.model.plan import spot_of
from rackplanner.model.work.changes import apply_changes, changed_products, slides_between
from rackplanner.rules.reslotting.jobs import jobs_between, with_jobs
from rackplanner.rules.reslotting.work_order import work_order
from rackplanner.solver.request import Request
from rackplanner.solver.running.driver import solve
from tests.makers import ZONE, rack, rules_broken, with_new_demand

pytestmark = pytest.mark.usefixtures("compiled")


def searched(own, **options):
    return solve(Request(plan=own, iterations=100_000, time_limit=60, **options)).plan


@cache
def proposals():
    """Each zone with its jobs kept small, as the window asks, and with no such limit."""
    stocked = map(searched, [rack("zone-60"), rack("zone-60-bands"), load(ZONE)])
    olds = [with_new_demand(settled(own), seed) for own in stocked for seed in (1, 2)]
    return [(old, searched(old, max_changes=20, job_size=size)) for old in olds for size in (0, 4)]


def test_every_subset_of_jobs_is_valid_and_saves_what_they_say():
    chance, subsets = random.Random(1), 0
    for old, new in proposals():
        jobs = jobs_between(old, new)
        assert sorted(sku for job in jobs for sku in job.skus) == sorted(changed_products(old, new))
        every = list(itertools.product([False, True], repeat=len(jobs)))
        for ticks in chance.sample(every, min(32, len(every))):
            chosen = list(itertools.compress(jobs, ticks))
            report = check(done := with_jobs(old, new, chosen))
            assert report.valid
            assert check(old).labour - report.labour == pytest.approx(
                sum(j.saves for j in chosen), abs=1e-9
            )
            assert len(set(location_codes(done).values())) == len(done.placements)
            subsets += 0 < len(chosen) < len(jobs)
    assert subsets > 50


def test_no_step_of_a_work_order_overfills_a_shelf():
    for old, new in proposals():
        changes = work_order(old, new).changes
        for count in range(len(changes) + 1):
            so_far = replace(old, placements=apply_changes(old, changes[:count]))
            assert not rules_broken(so_far) & {"shelf-length", "shelf-load"}
        assert not changed_products(so_far, new)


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
