"""The command that lists the rules that a plan breaks."""

from argparse import Namespace
from dataclasses import asdict

from rackplanner.cli.commands.zones import zone_lines, zones_data
from rackplanner.cli.outcome import Outcome, json_number
from rackplanner.files.plan_file import load
from rackplanner.model.layout import layout_of
from rackplanner.model.wording import counted, hours_said, rounded
from rackplanner.model.work.labour import (
    breakdown,
    has_work,
    refills_not_counted,
    unmeasured,
)
from rackplanner.rules.validator import check


def check_plan(options: Namespace) -> Outcome:
    plan = load(options.plan)
    report, layout = check(plan), layout_of(plan)
    errors = sum(violation.severity == "error" for violation in report.violations)
    to_do = len(report.violations) - errors
    state = "Valid" if report.valid else f"Not valid: {counted(errors, 'error')}, {to_do:,} to do"
    lines = [f"{state}. Value {rounded(report.value, 4)}."]
    if has_work(plan):
        lines[0] += f" Work: {hours_said(report.labour)} a week."
        lines.append(f"Of that: {breakdown(report.hours)}. {refills_not_counted(layout)}".strip())
    lines += zone_lines(layout)
    lines += [f"  {v.severity:5}  {v.rule}: {v.message}" for v in report.violations]
    violations = [asdict(violation) for violation in report.violations]
    data: dict[str, object] = {
        "valid": report.valid,
        "value": json_number(report.value),
        "violations": violations,
    }
    hours = {sku: each._asdict() for sku, each in report.product_hours.items()}
    data |= {"labour": report.labour, "hours": report.hours._asdict(), "product_hours": hours}
    data["unmeasured"] = [product.sku for product in unmeasured(layout)]
    data["zones"] = zones_data(layout)
    return Outcome(int(not report.valid), lines, data)
