"""The jobs in walking order, each with its steps, and the moves as a WMS wants them."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import zip_longest
from typing import NamedTuple

from rackplanner.model.layout import layout_of
from rackplanner.model.plan import Plan, Spot, spot_of
from rackplanner.model.work.changes import (
    Change,
    Comparison,
    layout_beside,
    slide_lines,
    slides_between,
)
from rackplanner.rules.reslotting.jobs import Job, jobs_between


class Move(NamedTuple):
    sku: str
    source: str  # a location code; empty for a newcomer
    target: str  # empty if it leaves the rack
    capacity: int


@dataclass(frozen=True)
class WorkOrder:
    # A step is a change, or a sentence about a shelf's slides. Relabelling belongs to no job.
    jobs: list[tuple[Job | None, list[Change | str]]]
    bays: set[str | None]
    moves: list[Move]

    @property
    def changes(self) -> list[Change]:
        return [step for _, steps in self.jobs for step in steps if isinstance(step, Change)]


def work_order(old: Plan, new: Plan) -> WorkOrder:
    comparison = Comparison(layout_beside(old, new), layout_of(new))
    before, after = comparison.old, comparison.new

    def spots_of(job: Job) -> list[Spot]:
        return [spot for sku in job.skus for own in (before, after) for spot in own.spots_of(sku)]

    def first_stop(job: Job) -> tuple[int, int]:
        return min((after.bay_order.get(spot.bay, -1), spot.shelf) for spot in spots_of(job))

    jobs = sorted(jobs_between(old, new), key=first_stop)
    steps: list[list[Change | str]] = [[*comparison.changes(job.skus)] for job in jobs]
    last_there = {spot: number for number, job in enumerate(jobs) for spot in spots_of(job)}
    rest: list[Change | str] = []
    slides = slide_lines(slides_between(old, new), new.unit)
    for spot, line in slides.items():
        own = steps[last_there[spot]] if spot in last_there else rest
        own.insert(_time_to_slide(own, spot), line)
    rest += comparison.relabelling()
    order = WorkOrder([*zip(jobs, steps, strict=True), *[(None, rest)] * bool(rest)], set(), [])
    order.bays.update(spot.bay for spot in (*last_there, *slides))
    order.bays.update(key.bay for change in order.changes for key in change.lift)
    for sku in dict.fromkeys(change.sku for change in order.changes):
        order.moves.extend(_moves_of(comparison, sku))
    return order


def _time_to_slide(steps: list[Change | str], spot: Spot) -> int:
    """Just before the last thing is set down there, or else when all is lifted."""
    puts = (
        number
        for number, step in enumerate(steps)
        if isinstance(step, Change) and any(spot_of(at) == spot for at, _ in step.put)
    )
    return max(puts, default=len(steps))


def _moves_of(comparison: Comparison, sku: str) -> Iterator[Move]:
    """What stays on its shelf is paired with itself, and the rest from the floor up."""
    was, now = (own.by_sku.get(sku, []) for own in (comparison.old, comparison.new))
    staying = {stock.key for stock in was} & {stock.key for stock in now}
    was, now = (sorted(own, key=lambda stock: stock.key not in staying) for own in (was, now))
    for before, after in zip_longest(was, now):
        source = comparison.old_codes[before.key] if before else ""
        target = comparison.new_codes[after.key] if after else ""
        if not (before and after) or (source, before.capacity) != (target, after.capacity):
            yield Move(sku, source, target, after.capacity if after else 0)
