"""The command that fills or rebuilds a plan."""

import sys
from argparse import Namespace
from dataclasses import asdict

import rackplanner
from rackplanner.cli.commands.zones import zone_lines, zones_data
from rackplanner.cli.console import say, stop_on_ctrl_c
from rackplanner.cli.outcome import Outcome, json_number, wrote
from rackplanner.files.plan_file import load, save
from rackplanner.language import _, ngettext
from rackplanner.model.editing.standing import as_it_stands
from rackplanner.model.layout import layout_of
from rackplanner.model.plan import has_unlocked
from rackplanner.model.wording import capital, fixed, hours_said, sentences
from rackplanner.model.work.changes import changed_products, count_moves
from rackplanner.model.work.labour import (
    breakdown,
    has_work,
    hours_of,
    refills_not_counted,
    score,
)
from rackplanner.solver.request import Result, Steering
from rackplanner.solver.summary import (
    cheaper_in_reserve,
    has_slid,
    standing,
    work_done,
    worse_than_empty,
)


def _show_progress(result: Result) -> None:
    say(f"{fixed(result.seconds, 1):>6} s  {score(result.plan, 2)}, {standing(result)}", sys.stderr)


def optimise_plan(options: Namespace) -> Outcome:
    plan = load(options.plan)
    steering = Steering(
        product_counts=tuple(options.product_count),
        per_shelf=options.per_shelf,
        per_category=options.per_category,
        min_widths=dict(options.min_width),
        max_widths=dict(options.max_width),
        min_category_values=dict(options.min_category_value),
        min_total_value=options.min_total_value,
    )
    with stop_on_ctrl_c() as stop:
        result = rackplanner.optimise(
            plan,
            mode=options.mode,
            method=options.method,
            time_limit=options.time_limit,
            seed=options.seed,
            max_moves=options.max_moves,
            iterations=options.iterations,
            steering=steering,
            progress=_show_progress if sys.stderr and sys.stderr.isatty() else None,
            stop=stop,
            objective=options.objective,
            max_changes=options.max_changes,
            payback=options.payback,
            job_size=options.job_size,
            place_all=options.place_all,
            no_narrower_bins=options.no_narrower_bins,
        )
        save(result.plan, options.output)
    limited = (options.max_moves, options.max_changes, options.payback) != (None, None, None)
    start = as_it_stands(plan) if limited else plan  # what changes are counted from
    is_held = not limited and options.mode == "fill" and has_unlocked(plan)
    state = standing(result, is_held, is_held and has_slid(plan, result.plan))
    lines = [f"{capital(score(result.plan, 4))}, {state} ({fixed(result.seconds, 1)} s)."]
    hours, changed = hours_of(layout_of(result.plan)), len(changed_products(start, result.plan))
    if has_work(plan):
        uncounted = refills_not_counted(layout_of(result.plan))
        lines.append(
            sentences(_("A week's work: {parts}.").format(parts=breakdown(hours)), uncounted)
        )
    if start.placements and result.plan.objective == "labour":
        before = hours_said(hours_of(layout_of(start)).total)
        words = ngettext(
            "It was {hours}; {n:,} product changed.",
            "It was {hours}; {n:,} products changed.",
            changed,
        )
        lines.append(words.format(hours=before, n=changed))
    lines += zone_lines(layout_of(result.plan))
    if result.reasons:
        lines += [_("These cannot all hold:"), *(f"  {reason}" for reason in result.reasons)]
    if is_held:
        lines.append(_("What was placed stayed on its shelf. --mode rebuild lets it move."))
    lines += filter(
        None,
        [
            *result.notes,
            "" if options.place_all else worse_than_empty(result.plan),
            work_done(result),
            wrote(options.output),
        ],
    )
    data = {
        "status": result.status,
        "value": json_number(result.value),
        "bound": result.bound,
        "seconds": round(result.seconds, 3),
        "conflict": [asdict(entry) for entry in result.conflict],
        "left_out": [product.sku for product in layout_of(result.plan).left_out],
        "moves": count_moves(start, result.plan),
        "notes": result.notes,
        "allocations": result.allocations,
        "labour": hours.total,
        "hours": hours._asdict(),
        "changed": changed,
        "cheaper_in_reserve": cheaper_in_reserve(result.plan) if options.place_all else {},
        "zones": zones_data(layout_of(result.plan)),
    }
    return Outcome(int(result.status in ("infeasible", "unknown")), lines, data)
