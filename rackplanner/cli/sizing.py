"""The `size` command: how much racking the products need."""

from argparse import Namespace

from rackplanner.cli.console import stop_on_ctrl_c
from rackplanner.cli.outcome import Outcome, wrote
from rackplanner.files.plan_file import load, save
from rackplanner.language import _, ngettext
from rackplanner.model.editing.overstock_edits import keeping_overstock
from rackplanner.model.layout import layout_of
from rackplanner.model.plan import Plan, bay_names
from rackplanner.model.work.labour import hours_of, score
from rackplanner.rules.validator import check
from rackplanner.solver.request import BayNeed, Request, suitable_seconds
from rackplanner.solver.running.studies.bays_curve import bays_curve
from rackplanner.solver.running.studies.fewest_bays import fewest_bays
from rackplanner.solver.summary import doubts_about, never_fit_heading


def size_rack(options: Namespace) -> Outcome:
    plan = load(options.plan)
    seconds = suitable_seconds(plan) if options.time_limit is None else options.time_limit
    request = Request(plan=plan, mode="rebuild", time_limit=seconds, seed=options.seed)
    with stop_on_ctrl_c() as stop:
        need = fewest_bays(request, stop)
        answer, *others = bays_curve(request, need, stop)
        if options.output:
            save(keeping_overstock(plan, answer), options.output)
    points = sorted([answer, *others], key=lambda each: len(each.bays))
    lines = [_headline(plan, need, answer), *doubts_about(need)]
    lines += [f"  {_point_said(each)}" for each in points]
    if need.never_fit:
        lines.append(never_fit_heading(need))
        lines += [f"  {why.message} {why.cure}" for why in need.never_fit.values()]
    if any(violation.severity == "error" for violation in check(answer).violations):
        lines.append(_("Locked products break rules. The check command lists them."))
    if options.output:
        lines.append(wrote(options.output))
    curve = [
        {"bays": len(each.bays), "placed": len(each.by_sku), "labour": hours_of(each).total}
        for each in map(layout_of, points)
    ]
    data = {
        "bays": need.bays,
        "never_fit": list(need.never_fit),
        "curve": curve,
        "at_least": need.at_least,
        "proved": need.is_proved,
    }
    return Outcome(0, lines, data)


def _headline(plan: Plan, need: BayNeed, answer: Plan) -> str:
    words = ngettext(
        "{bays:,} bay holds {placed:,} of the {products:,} products. The plan has {present:,}.",
        "{bays:,} bays hold {placed:,} of the {products:,} products. The plan has {present:,}.",
        need.bays,
    )
    return words.format(
        bays=need.bays,
        placed=len(layout_of(answer).by_sku),
        products=len(plan.products),
        present=len(bay_names(plan)),
    )


def _point_said(plan: Plan) -> str:
    bays = len(bay_names(plan))
    words = ngettext(
        "{bays:,} bay: {placed:,} placed, {score}",
        "{bays:,} bays: {placed:,} placed, {score}",
        bays,
    )
    return words.format(bays=bays, placed=len(layout_of(plan).by_sku), score=score(plan, 2))
