"""Each command, on one file."""

import sys
from argparse import Namespace
from dataclasses import asdict
from decimal import Decimal
from pathlib import Path

import rackplanner
from rackplanner.cli.console import say, stop_on_ctrl_c
from rackplanner.cli.outcome import Outcome
from rackplanner.drawing.export import export_plan
from rackplanner.files.disk import check_writable, write_file
from rackplanner.files.plan_file import load, save
from rackplanner.language import _
from rackplanner.model.errors import PlanError
from rackplanner.model.layout import layout_of
from rackplanner.model.plan import Plan, has_unlocked
from rackplanner.model.wording import capital, counted, hours_said, listed, quoted, rounded
from rackplanner.model.work.changes import changed_products, count_moves
from rackplanner.model.work.labour import (
    breakdown,
    has_work,
    hours_of,
    refills_not_counted,
    score,
    unmeasured,
)
from rackplanner.rules.reslotting.work_order import steps_between
from rackplanner.rules.validator import check
from rackplanner.solver.request import Result, Steering
from rackplanner.solver.summary import (
    cheaper_in_reserve,
    has_slid,
    standing,
    work_done,
    worse_than_empty,
)


def run(options: Namespace) -> Outcome:
    """Runs a command on one plan, once it is known that its files can be written."""
    for flag in "output", "unknown":
        if path := getattr(options, flag, None):
            check_writable(path)
    return _COMMANDS[options.command](options)


def _number(value: Decimal) -> int | float:
    return int(value) if value == int(value) else float(value)


def _check(options: Namespace) -> Outcome:
    plan = load(options.plan)
    report, layout = check(plan), layout_of(plan)
    errors = sum(violation.severity == "error" for violation in report.violations)
    to_do = len(report.violations) - errors
    state = "Valid" if report.valid else f"Not valid: {counted(errors, 'error')}, {to_do:,} to do"
    lines = [f"{state}. Value {rounded(report.value, 4)}."]
    if has_work(plan):
        lines[0] += f" Work: {hours_said(report.labour)} a week."
        lines.append(f"Of that: {breakdown(report.hours)}. {refills_not_counted(layout)}".strip())
    lines += [f"  {v.severity:5}  {v.rule}: {v.message}" for v in report.violations]
    violations = [asdict(violation) for violation in report.violations]
    data: dict[str, object] = {
        "valid": report.valid,
        "value": _number(report.value),
        "violations": violations,
    }
    hours = {sku: each._asdict() for sku, each in report.product_hours.items()}
    data |= {"labour": report.labour, "hours": report.hours._asdict(), "product_hours": hours}
    data["unmeasured"] = [product.sku for product in unmeasured(layout)]
    return Outcome(int(not report.valid), lines, data)


def _show_progress(result: Result) -> None:
    say(f"{result.seconds:6.1f} s  {score(result.plan, 2)}, {standing(result)}", sys.stderr)


def _optimise(options: Namespace) -> Outcome:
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
    is_held = not limited and options.mode == "fill" and has_unlocked(plan)
    state = standing(result, is_held, is_held and has_slid(plan, result.plan))
    lines = [f"{capital(score(result.plan, 4))}, {state} ({result.seconds:.1f} s)."]
    hours, changed = hours_of(layout_of(result.plan)), len(changed_products(plan, result.plan))
    if has_work(plan):
        uncounted = refills_not_counted(layout_of(result.plan))
        lines.append(f"A week's work: {breakdown(hours)}. {uncounted}".strip())
    if plan.placements and result.plan.objective == "labour":
        before = hours_said(hours_of(layout_of(plan)).total)
        lines.append(f"It was {before}; {counted(changed, 'product')} changed.")
    if result.reasons:
        lines += ["These cannot all hold:", *(f"  {reason}" for reason in result.reasons)]
    if is_held:
        lines.append(_("What was placed stayed on its shelf. --mode rebuild lets it move."))
    lines += filter(
        None,
        [
            *result.notes,
            "" if options.place_all else worse_than_empty(result.plan),
            work_done(result),
            f"Wrote {options.output}.",
        ],
    )
    data = {
        "status": result.status,
        "value": _number(result.value),
        "bound": result.bound,
        "seconds": round(result.seconds, 3),
        "conflict": [asdict(entry) for entry in result.conflict],
        "left_out": [product.sku for product in layout_of(result.plan).left_out],
        "moves": count_moves(plan, result.plan),
        "notes": result.notes,
        "allocations": result.allocations,
        "labour": hours.total,
        "hours": hours._asdict(),
        "changed": changed,
        "cheaper_in_reserve": cheaper_in_reserve(result.plan) if options.place_all else {},
    }
    return Outcome(int(result.status in ("infeasible", "unknown")), lines, data)


def _size(options: Namespace) -> Outcome:
    from rackplanner.cli.sizing import size_rack

    return size_rack(options)


def _import(options: Namespace) -> Outcome:
    # Imported late, like all that only one command needs, so that the others start quickly.
    from rackplanner.cli.importing import import_products

    return import_products(options)


def _orders(options: Namespace) -> Outcome:
    from rackplanner.cli.importing import import_orders

    return import_orders(options)


def _site(options: Namespace) -> Outcome:
    from rackplanner.cli.sites import make_site

    return make_site(options)


def _replay(options: Namespace) -> Outcome:
    from rackplanner.cli.replaying import replay_orders

    return replay_orders(options)


def written(path: str, notes: list[str]) -> Outcome:
    return Outcome(0, [f"Wrote {path}.", *notes], {"output": path, "notes": notes})


def _bays(plan: Plan, options: Namespace) -> list[str]:
    floor = layout_of(plan).floor
    for name in (name for name in options.aisle if not floor.in_aisles([name])):
        choices = f"It has {listed(floor.across)}." if plan.aisles else "It has no aisles."
        raise PlanError(f"The plan has no bay in an aisle {quoted(name)}. {choices}")
    return [*options.bay, *floor.in_aisles(options.aisle)]


def _export(options: Namespace) -> Outcome:
    plan, since = load(options.plan), load(options.since) if options.since else None
    export_plan(plan, options.output, since, options.paper, _bays(plan, options), options.moves)
    return written(options.output, [] if check(plan).valid else ["The plan breaks rules."])


def _labels(options: Namespace) -> Outcome:
    from rackplanner.drawing.paper.labels import shelf_labels

    plan, since = load(options.plan), load(options.since) if options.since else None
    if Path(options.output).suffix.lower() != ".pdf":
        raise PlanError(f"Cannot write labels to {options.output}: the name must end in .pdf.")
    booklet, warnings = shelf_labels(
        plan, since, options.sheet, options.start, _bays(plan, options), options.bins
    )
    write_file(options.output, booklet.pdf())
    return written(options.output, warnings)


def _print(options: Namespace) -> Outcome:
    from PySide6.QtCore import QPointF

    from rackplanner.drawing.paper.labels import NO_LABELS, alignment_page, shelf_labels
    from rackplanner.drawing.paper.printout import printout
    from rackplanner.drawing.printers import printing, region

    plan, since = load(options.plan), load(options.since) if options.since else None
    printer, sheet = (
        printing.printer_named(options.printer),
        options.sheet or region.usual_stationery(),
    )
    bays = _bays(plan, options)
    if options.offset:
        printing.remember_offset(printer.printerName(), QPointF(*options.offset))
    if options.test_page:
        booklet, notes = alignment_page(sheet), list[str]()
    elif options.labels or options.bins:
        booklet, notes = shelf_labels(plan, since, sheet, options.start, bays, options.bins)
    else:
        booklet = printout([plan], since, options.paper or region.usual_paper(), bays)
        notes = [] if check(plan).valid else ["The plan breaks rules."]
    pages = 0 if notes[:1] and notes[0].startswith(NO_LABELS) else len(booklet.pages)
    if pages:  # a sheet of labels is not spent on saying that there are none
        notes += printing.send(printer, booklet)
    lines = [f"Sent {counted(pages, 'page')} to {printer.printerName()}.", *notes]
    return Outcome(0, lines, {"printer": printer.printerName(), "pages": pages, "notes": notes})


def _diff(options: Namespace) -> Outcome:
    old, new = load(options.old), load(options.new)
    steps, moves = steps_between(old, new), count_moves(old, new)
    changed = len(changed_products(old, new))
    counts = f"{counted(moves, 'move')}, {counted(changed, 'product')} changed"
    lines = [f"{counts}, {counted(len(steps), 'step')}."]
    lines += [f"{number:4}. {step.message}" for number, step in enumerate(steps, 1)]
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
    }
    return Outcome(0, lines, data)


_COMMANDS = {
    "check": _check,
    "optimise": _optimise,
    "size": _size,
    "import": _import,
    "orders": _orders,
    "site": _site,
    "replay": _replay,
    "export": _export,
    "labels": _labels,
    "print": _print,
    "diff": _diff,
}
