"""The pending jobs as the window lists them: with their steps, and what finds them."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from rackplanner.model.editing.standing import as_it_stands
from rackplanner.model.layout import Layout, layout_of
from rackplanner.model.places.locations import codes_of
from rackplanner.model.plan import Plan
from rackplanner.rules.reslotting.jobs import Job, best_first, finding_jobs
from rackplanner.rules.reslotting.ordering import Ordering
from rackplanner.rules.reslotting.pending import pending_products, with_the_rest
from rackplanner.rules.reslotting.steps import Step


class ListedJob(NamedTuple):
    job: Job
    steps: list[Step]
    codes: frozenset[str]  # its SKUs, barcodes and locations, in lower case
    areas: frozenset[str]  # see `_areas`


def listing_jobs(plan: Plan) -> Iterator[ListedJob | None]:
    """The `pending_jobs`, a little work at a time. None marks a point for a break."""
    now, wanted = layout_of(as_it_stands(plan)), layout_of(plan)
    found = []
    for each in finding_jobs(now.plan, plan):
        found.append(each)
        yield None
    jobs, handled = with_the_rest(plan, best_first(found)), pending_products(plan)
    yield None
    ordering = Ordering(now, wanted)
    for job in jobs:
        is_the_rest = handled.isdisjoint(job.skus)
        steps = list(ordering.the_rest() if is_the_rest else ordering.steps_for(job.skus))
        yield ListedJob(job, steps, _codes(job, now, wanted), _areas(job, steps, wanted))


def _codes(job: Job, now: Layout, wanted: Layout) -> frozenset[str]:
    codes = {*job.skus, *(wanted.products[sku].barcode or sku for sku in job.skus)}
    for layout in now, wanted:
        stocks = (stock for sku in job.skus for stock in layout.by_sku.get(sku, ()))
        codes.update(code for stock in stocks for code in codes_of(layout, stock))
    return frozenset(code.casefold() for code in codes)


def _areas(job: Job, steps: Sequence[Step], wanted: Layout) -> frozenset[str]:
    """The one zone where the job starts, lest two crews get it; or else the aisle, or the bay."""
    spots = [spot for step in steps for spot in step.spots]
    spots += [spot for sku in job.skus for spot in wanted.spots_of(sku)]
    bays = [spot.bay for spot in spots[:1]]
    if wanted.plan.zones:
        return frozenset(filter(None, (wanted.floor.zone_of[bay] for bay in bays)))
    areas = [wanted.floor.side_of[bay].aisle for bay in bays] if wanted.plan.aisles else bays
    return frozenset(filter(None, areas))


def jobs_found(jobs: Sequence[ListedJob], typed: str) -> list[ListedJob]:
    """The jobs with exactly that code, as a scanner gives it; or else those that contain it."""
    text = typed.strip().casefold()
    if not text:
        return list(jobs)
    return [each for each in jobs if text in each.codes] or [
        each
        for each in jobs
        if any(text in code for code in each.codes)
        or any(text in step.message.casefold() for step in each.steps)
    ]
