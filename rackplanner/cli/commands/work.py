"""The commands that list the work between two plans, and tick it off."""

from argparse import Namespace
from collections.abc import Sequence

from rackplanner.cli.commands.comparing import with_staging
from rackplanner.cli.outcome import Outcome, wrote
from rackplanner.files.plan_file import load, save
from rackplanner.language import _, ngettext
from rackplanner.model.editing.standing import as_it_stands, standing_as_wanted
from rackplanner.model.errors import PlanError
from rackplanner.model.plan import Plan
from rackplanner.model.wording import listed, quoted
from rackplanner.model.work.changes import changed_products, count_moves
from rackplanner.rules.reslotting.jobs import Job, jobs_between
from rackplanner.rules.reslotting.pending import (
    jobs_holding,
    pending_jobs,
    pending_products,
    with_done,
)
from rackplanner.rules.reslotting.work_order import steps_between


def list_changes(options: Namespace) -> Outcome:
    """Lists the steps from one plan to another, or from what stands to what is wanted."""
    if options.new is not None:
        old, new = load(options.plan), with_staging(load(options.new), options)
        jobs = jobs_between(old, new)
    else:
        new = with_staging(load(options.plan), options)
        old, jobs = as_it_stands(new), pending_jobs(new)
    steps, moves = steps_between(old, new), count_moves(old, new)
    changed = len(changed_products(old, new))
    counts = (
        ngettext("{n:,} move", "{n:,} moves", moves).format(n=moves),
        ngettext("{n:,} product changed", "{n:,} products changed", changed).format(n=changed),
        ngettext("{n:,} step", "{n:,} steps", len(steps)).format(n=len(steps)),
    )
    lines = [", ".join(counts) + "."]
    lines += [f"{number:4}. {step.message}" for number, step in enumerate(steps, 1)]
    if options.new is None:
        lines.append(_what_is_pending(new))
        lines += [f"  {job.title} ({job.account})" for job in jobs]
    data = {
        "moves": moves,
        "changes": [
            {"sku": step.sku, "kind": step.kind, "message": step.message, "step": number}
            for number, step in enumerate(steps, 1)
            if step.kind != "slide"
        ],
        "changed": changed,
        "slides": [step.message for step in steps if step.kind == "slide"],
        "steps": [step.message for step in steps],
        "jobs": [
            {"skus": list(job.skus), "title": job.title, "hours": job.saves, "takes": job.takes}
            for job in jobs
        ],
    }
    return Outcome(0, lines, data)


def mark_done(options: Namespace) -> Outcome:
    """Ticks off the jobs that hold the SKUs, or with no SKUs, everything."""
    plan = load(options.plan)
    if options.sku:
        _check_skus(plan, options.sku)
        jobs = jobs_holding(plan, options.sku)
        after = with_done(plan, jobs)
    else:
        jobs, after = pending_jobs(plan), standing_as_wanted(plan)
    save(after, options.output)
    if plan.standing is None:
        lines = [_("The plan is now in use: the shelves stand as it shows.")]
    else:
        lines = _what_was_done(jobs, options.sku)
    lines += [_what_is_pending(after), wrote(options.output)]
    pending = pending_products(after)
    return Outcome(
        0, lines, {"done": len(pending_products(plan) - pending), "pending": len(pending)}
    )


def _check_skus(plan: Plan, skus: Sequence[str]) -> None:
    if plan.standing is None:
        raise PlanError(
            _("The plan is not in use, so it has no jobs. Leave out --sku to put it in use.")
        )
    known = {product.sku for product in plan.products}
    if unknown := [quoted(sku) for sku in dict.fromkeys(skus) if sku not in known]:
        message = ngettext(
            "The plan has no product with the SKU {skus}.",
            "The plan has no products with the SKUs {skus}.",
            len(unknown),
        )
        raise PlanError(message.format(skus=listed(unknown)))


def _what_was_done(jobs: Sequence[Job], skus: Sequence[str]) -> list[str]:
    count = ngettext("{n:,} job is done.", "{n:,} jobs are done.", len(jobs))
    lines = [count.format(n=len(jobs))] if jobs else []
    if skus:
        lines += [f"  {job.title}" for job in jobs]
    held = {sku for job in jobs for sku in job.skus}
    idle = (sku for sku in dict.fromkeys(skus) if sku not in held)
    return lines + [_("Nothing was pending for {sku}.").format(sku=sku) for sku in idle]


def _what_is_pending(plan: Plan) -> str:
    if plan.standing is None:
        return _(
            "The plan is not in use, so nothing is pending. "
            "Put it in use with `rackplanner done`, or name two plans to compare."
        )
    if not (count := len(pending_jobs(plan))):
        return _("Nothing is pending.")
    return ngettext("{n:,} job is pending.", "{n:,} jobs are pending.", count).format(n=count)
