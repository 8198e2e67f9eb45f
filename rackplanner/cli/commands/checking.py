"""The command that lists the rules that a plan breaks."""

from argparse import Namespace
from dataclasses import asdict

from rackplanner.cli.commands.zones import zone_lines, zones_data
from rackplanner.cli.outcome import Outcome, json_number
from rackplanner.files.plan_file import load
from rackplanner.language import _, ngettext
from rackplanner.model.layout import layout_of
from rackplanner.model.wording import hours_said, rounded, sentences
from rackplanner.model.work.labour import (
    breakdown,
    has_work,
    refills_not_counted,
    unmeasured,
)
from rackplanner.rules.validator import check
from rackplanner.rules.violation import Report


def check_plan(options: Namespace) -> Outcome:
    plan = load(options.plan)
    report, layout = check(plan), layout_of(plan)
    lines = [
        sentences(_verdict(report), _("Value {value}.").format(value=rounded(report.value, 4)))
    ]
    if has_work(plan):
        work = _("Work: {hours} a week.").format(hours=hours_said(report.labour))
        parts = _("Of that: {parts}.").format(parts=breakdown(report.hours))
        lines = [sentences(lines[0], work), sentences(parts, refills_not_counted(layout))]
    lines += zone_lines(layout)
    # Translators: each starts a line of the command `check`, before the code of a rule.
    kinds = {"error": _("error"), "todo": _("todo")}
    width = max(map(len, kinds.values()))
    lines += [f"  {kinds[v.severity]:{width}}  {v.rule}: {v.message}" for v in report.violations]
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


def _verdict(report: Report) -> str:
    if report.valid:
        return _("Valid.")
    errors = sum(violation.severity == "error" for violation in report.violations)
    words = ngettext(
        "Not valid: {n:,} error, {to_do:,} to do.",
        "Not valid: {n:,} errors, {to_do:,} to do.",
        errors,
    )
    return words.format(n=errors, to_do=len(report.violations) - errors)
