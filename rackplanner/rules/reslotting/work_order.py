"""The one list of steps that the screen, the paper, `diff` and the moves table all number alike."""

from collections.abc import Iterator
from typing import NamedTuple

from rackplanner.model.layout import Layout, layout_of
from rackplanner.model.plan import Plan
from rackplanner.model.work.changes import layout_beside
from rackplanner.rules.reslotting.jobs import Job, jobs_between
from rackplanner.rules.reslotting.ordering import Ordering
from rackplanner.rules.reslotting.steps import Step


class Entry(NamedTuple):
    job: Job | None  # none for the slides and new labels at the end
    step: Step


def work_order(old: Plan, new: Plan) -> list[Entry]:
    return list(writing_work_order(layout_beside(old, new), layout_of(new)))


def steps_between(old: Plan, new: Plan) -> list[Step]:
    return [step for _, step in work_order(old, new)]


def writing_work_order(old: Layout, new: Layout) -> Iterator[Entry]:
    """The steps, job by job in walking order. Each is worked out when it is asked for."""

    def first_stop(job: Job) -> tuple[int, int]:
        spots = (spot for sku in job.skus for side in (old, new) for spot in side.spots_of(sku))
        return min((new.bay_order.get(spot.bay, -1), spot.shelf) for spot in spots)

    ordering = Ordering(old, new)
    for job in sorted(jobs_between(old.plan, new.plan), key=first_stop):
        yield from (Entry(job, step) for step in ordering.steps_for(job.skus))
    yield from (Entry(None, step) for step in ordering.the_rest())
