"""Each command, on one file."""

import signal
import sys
import threading
from argparse import Namespace
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import asdict, replace
from decimal import Decimal
from pathlib import Path

import rackplanner
from rackplanner.cli.outcome import Outcome
from rackplanner.files.disk import check_writable, write_file
from rackplanner.files.plan_file import load, save
from rackplanner.model.errors import PlanError
from rackplanner.model.layout import layout_of
from rackplanner.model.wording import counted, listed, rounded
from rackplanner.model.work.changes import changes_between, count_moves
from rackplanner.rules.validator import check
from rackplanner.solver.request import Result, Steering
from rackplanner.solver.summary import standing, work_done


def run(options: Namespace) -> Outcome:
    return _COMMANDS[options.command](options)


def _number(value: Decimal) -> int | float:
    return int(value) if value == int(value) else float(value)


def _check(options: Namespace) -> Outcome:
    report = check(load(options.plan))
    errors = sum(violation.severity == "error" for violation in report.violations)
    to_do = len(report.violations) - errors
    state = "Valid" if report.valid else f"Not valid: {counted(errors, 'error')}, {to_do:,} to do"
    lines = [f"{state}. Value {rounded(report.value, 4)}."]
    lines += [f"  {v.severity:5}  {v.rule}: {v.message}" for v in report.violations]
    violations = [asdict(violation) for violation in report.violations]
    data = {"valid": report.valid, "value": _number(report.value), "violations": violations}
    return Outcome(int(not report.valid), lines, data)


@contextmanager
def _stop_on_ctrl_c() -> Iterator[Callable[[], bool]]:
    pressed = threading.Event()
    before = signal.signal(signal.SIGINT, lambda *_: pressed.set())
    try:
        yield pressed.is_set
    finally:
        signal.signal(signal.SIGINT, before)


def _show_progress(result: Result) -> None:
    print(
        f"{result.seconds:6.1f} s  value {rounded(result.value, 2)}, {standing(result)}",
        file=sys.stderr,
    )


def _optimise(options: Namespace) -> Outcome:
    plan = load(options.plan)
    check_writable(options.output)
    steering = Steering(
        product_counts=tuple(options.product_count),
        per_shelf=options.per_shelf,
        per_category=options.per_category,
        min_widths=dict(options.min_width),
        max_widths=dict(options.max_width),
        min_category_values=dict(options.min_category_value),
        min_total_value=options.min_total_value,
    )
    with _stop_on_ctrl_c() as stop:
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
        )
        save(result.plan, options.output)
    lines = [f"Value {rounded(result.value, 4)}, {standing(result)} ({result.seconds:.1f} s)."]
    if result.reasons:
        lines += ["These cannot all hold:", *(f"  {reason}" for reason in result.reasons)]
    lines += filter(None, [*result.notes, work_done(result), f"Wrote {options.output}."])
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
    }
    return Outcome(int(result.status in ("infeasible", "unknown")), lines, data)


def _import(options: Namespace) -> Outcome:
    from rackplanner.files.tables.meaning.columns import find_table
    from rackplanner.files.tables.merging import merge, suggested_defaults
    from rackplanner.files.tables.rows import UnitNeededError, read_rows
    from rackplanner.files.tables.sources.delimited import CODE_PAGES
    from rackplanner.files.tables.sources.sheets import read_sheets

    plan = load(options.into)
    check_writable(options.output)
    sheets = read_sheets(options.table, options.encoding)
    table = replace(
        find_table(sheets, options.sheet, dict(options.map)),
        unit=options.unit,
        weight_unit=options.weight_unit,
        decimal={"point": ".", "comma": ","}.get(options.decimal),
    )
    try:
        reading = read_rows(table, plan)
    except UnitNeededError as error:
        flag = "--weight-unit g, kg, oz or lb" if error.is_weight else "--unit mm, cm, m or in"
        raise PlanError(f"{options.table}: {error} Give {flag}.") from None
    except PlanError as error:
        raise PlanError(f"{options.table}: {error} --map FIELD=COLUMN names a column.") from None
    good, skipped = [r for r in reading.rows if not r.reason], [r for r in reading.rows if r.reason]
    columns = {
        name: table.title(name) for name in sorted(table.columns, key=table.columns.__getitem__)
    }
    read_as = (
        "Columns: " + ", ".join(f'{name} is "{title}"' for name, title in columns.items()) + "."
    )
    if not good:
        why = (
            f"Row {skipped[0].number}: {skipped[0].reason}" if skipped else "It has only a header."
        )
        raise PlanError(f"{options.table}: no row can be imported. {why} {read_as}")
    merged = merge(plan, good, table.columns, suggested_defaults(plan, good))
    save(merged.plan, options.output)
    notes = merged.warnings + reading.notes + merged.notes
    if len(sheets) > 1:
        notes.insert(0, f'Read the sheet "{table.sheet.name}" of {listed(s.name for s in sheets)}.')
    if table.sheet.encoding in CODE_PAGES:
        notes.insert(
            0,
            f"Read as {CODE_PAGES[table.sheet.encoding]} text; "
            "if letters are wrong, give --encoding.",
        )
    lines = [
        f"Added {merged.added:,}, updated {merged.updated:,}, skipped {len(skipped):,}.",
        read_as,
        *notes,
    ]
    lines += [f"  Row {row.number}: {row.reason}" for row in skipped]
    data = {
        "added": merged.added,
        "updated": merged.updated,
        "skipped": [{"row": row.number, "reason": row.reason} for row in skipped],
        "columns": columns,
        "notes": notes,
    }
    return Outcome(0, [*lines, f"Wrote {options.output}."], data)


def written(path: str, notes: list[str]) -> Outcome:
    return Outcome(0, [f"Wrote {path}.", *notes], {"output": path, "notes": notes})


def _export(options: Namespace) -> Outcome:
    plan, since = load(options.plan), load(options.since) if options.since else None
    rackplanner.export(plan, options.output, since=since, paper=options.paper)
    return written(options.output, [] if check(plan).valid else ["The plan breaks rules."])


def _labels(options: Namespace) -> Outcome:
    from rackplanner.drawing.paper.labels import shelf_labels

    plan, since = load(options.plan), load(options.since) if options.since else None
    if Path(options.output).suffix.lower() != ".pdf":
        raise PlanError(f"Cannot write labels to {options.output}: the name must end in .pdf.")
    booklet, warnings = shelf_labels(plan, since, options.sheet, options.start)
    write_file(options.output, booklet.pdf())
    return written(options.output, warnings)


def _diff(options: Namespace) -> Outcome:
    old, new = load(options.old), load(options.new)
    changes, moves = changes_between(old, new), count_moves(old, new)
    lines = [f"{counted(moves, 'move')}, {counted(len(changes), 'change')}."]
    lines += [f"{step:4}. {change.message}" for step, change in enumerate(changes, 1)]
    listed_changes = [{"sku": c.sku, "kind": c.kind, "message": c.message} for c in changes]
    return Outcome(0, lines, {"moves": moves, "changes": listed_changes})


_COMMANDS = {
    "check": _check,
    "optimise": _optimise,
    "import": _import,
    "export": _export,
    "labels": _labels,
    "diff": _diff,
}
