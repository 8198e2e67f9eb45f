"""The work order of a plan in use: its jobs, ticking them off, and dropping them."""

from collections.abc import Collection, Iterable
from dataclasses import replace
from decimal import Decimal
from operator import attrgetter
from typing import NamedTuple

from rackplanner.language import _, ngettext
from rackplanner.model.editing.standing import as_it_stands, placed_as_in, standing_as_wanted
from rackplanner.model.errors import PlanError
from rackplanner.model.layout import Layout, layout_of
from rackplanner.model.plan import ZERO, Plan
from rackplanner.model.work.changes import changed_products, recoded_products, slides_between
from rackplanner.model.work.labour import hours_of
from rackplanner.rules.reslotting.jobs import Job, jobs_between

_PLACE = attrgetter("sku", "shelf", "facings")


class Progress(NamedTuple):
    """How far the work has come since it was last all done."""

    jobs_done: int
    jobs: int
    hours_gained: float  # a week
    hours: float  # a week, once all is done


def pending_since(plan: Plan) -> Plan:
    """The older plan that the pending work order starts from. A plan not in use is refused."""
    if plan.standing is None:
        raise PlanError(
            _(
                "The plan is not in use, so nothing is pending. "
                "`rackplanner done PLAN -o OUT` notes that the shelves stand as it shows."
            )
        )
    return as_it_stands(plan)


def pending_products(plan: Plan) -> set[str]:
    """The products whose stock someone has yet to handle."""
    return changed_products(as_it_stands(plan), plan) if plan.standing is not None else set()


def has_pending(plan: Plan) -> bool:
    """Whether there is a job. In most cases it can tell without working the jobs out."""
    if plan.standing is None or plan.standing == plan.placements:
        return False
    now, wanted = layout_of(as_it_stands(plan)), layout_of(plan)
    is_moved = any(
        set(map(_PLACE, bay.placements)) != set(map(_PLACE, wanted.bays[name].placements))
        for name, bay in now.bays.items()
    )
    return is_moved or bool(pending_products(plan) or pending_jobs(plan))


def pending_jobs(plan: Plan) -> list[Job]:
    """The pending jobs, the best first. Slides and labels that none brings are one last job."""
    return layout_of(plan).once(_jobs) if plan.standing is not None else []


def _jobs(layout: Layout) -> list[Job]:
    plan, now = layout.plan, as_it_stands(layout.plan)
    if now.placements == plan.placements:
        return []
    return with_the_rest(plan, jobs_between(now, plan))


def with_the_rest(plan: Plan, jobs: list[Job]) -> list[Job]:
    """The jobs that move stock, and then one for any slides and labels that they leave."""
    now = as_it_stands(plan)
    layout, before = layout_of(plan), layout_of(now)
    changed = {sku for job in jobs for sku in job.skus}
    touched = {spot for sku in changed for side in (before, layout) for spot in side.spots_of(sku)}
    slid = {slide.key.sku for slide in slides_between(now, plan) if slide.key.spot not in touched}
    if others := sorted(slid | (recoded_products(before, layout) - changed)):
        title = ngettext(
            "Slide or relabel {n:,} product", "Slide or relabel {n:,} products", len(others)
        )
        is_about_work = plan.objective == "labour"
        rest = Job(tuple(others), title.format(n=len(others)), 0, 0, ZERO, False, is_about_work)
        return [*jobs, rest]
    return jobs


def jobs_holding(plan: Plan, skus: Iterable[str]) -> list[Job]:
    """The pending jobs that hold any of these products."""
    named = set(skus)
    return [job for job in pending_jobs(plan) if not named.isdisjoint(job.skus)]


def progress_of(plan: Plan) -> Progress:
    gained = float(plan.hours_gained)
    to_come = hours_to_come(plan)
    return Progress(
        plan.jobs_done, plan.jobs_done + len(pending_jobs(plan)), gained, gained + to_come
    )


def hours_to_come(plan: Plan) -> float:
    """The hours a week that the pending jobs save together."""
    return _hours(as_it_stands(plan)) - _hours(plan)


def _hours(plan: Plan) -> float:
    return hours_of(layout_of(plan)).total


def with_done(plan: Plan, jobs: Collection[Job]) -> Plan:
    """The plan once these jobs are done: their products stand as they are wanted."""
    before = pending_since(plan)
    after = placed_as_in(before, plan, _with_codes_freed(before, plan, jobs))
    gained = round(Decimal(_hours(before) - _hours(after)), 4)
    return finished_if_done(
        replace(
            plan,
            standing=after.placements,
            jobs_done=plan.jobs_done + len(jobs),
            hours_gained=plan.hours_gained + gained,
        )
    )


def with_dropped(plan: Plan, jobs: Collection[Job]) -> Plan:
    """The plan without these jobs: their products are wanted where they stand, and not locked."""
    now = pending_since(plan)
    skus = _with_codes_freed(plan, now, jobs)
    back = placed_as_in(plan, now, skus).placements
    unlocked = (replace(at, locked=False) if at.locked and at.sku in skus else at for at in back)
    return finished_if_done(replace(plan, placements=tuple(unlocked)))


def finished_if_done(plan: Plan) -> Plan:
    """Starts the count of jobs again if nothing is pending."""
    return plan if has_pending(plan) else standing_as_wanted(plan)


def _with_codes_freed(plan: Plan, source: Plan, jobs: Iterable[Job]) -> set[str]:
    """The jobs' products, and those that must be relabelled to free the codes that they take."""
    skus = {sku for job in jobs for sku in job.skus}
    relabelled = recoded_products(layout_of(plan), layout_of(source))
    relabelled -= changed_products(plan, source)
    holders = {
        at.location: at.sku for at in plan.placements if at.location and at.sku in relabelled
    }
    while holders:
        taken = (at.location for at in source.placements if at.sku in skus)
        if not (in_the_way := {holders.pop(code) for code in taken if code in holders}):
            break
        skus |= in_the_way
    return skus
