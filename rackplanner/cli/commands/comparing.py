"""The two plans that a command compares."""

from argparse import Namespace
from dataclasses import replace

from rackplanner.files.plan_file import load
from rackplanner.model.errors import PlanError
from rackplanner.model.plan import Plan
from rackplanner.rules.reslotting.pending import pending_since


def plan_and_older(path: str, options: Namespace) -> tuple[Plan, Plan | None]:
    """Loads the plan, and the older one that `--since` or `--pending` asks for, if either does."""
    plan = with_staging(load(path), options)
    if not options.pending:
        return plan, load(options.since) if options.since else None
    try:
        return plan, pending_since(plan)
    except PlanError as error:
        raise PlanError(f"{path}: {error}") from None


def with_staging(plan: Plan, options: Namespace) -> Plan:
    """The plan with the staging place that `--staging` names, if it is given."""
    staging = getattr(options, "staging", None)
    return replace(plan, staging=staging) if staging else plan
