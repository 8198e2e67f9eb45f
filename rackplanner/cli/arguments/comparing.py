"""The flags of the commands that compare a plan with an older one."""

import argparse

from rackplanner.language import _
from rackplanner.model.errors import PlanError
from rackplanner.model.fields import PLAN_FIELDS
from rackplanner.model.typed import parse


def older_plan_flags(command: argparse.ArgumentParser, since_help: str) -> None:
    either = command.add_mutually_exclusive_group()
    either.add_argument("--since", metavar="OLD", help=since_help)
    either.add_argument(
        "--pending",
        action="store_true",
        help=_("as --since, from what stands now in a plan in use"),
    )


def staging_flag(command: argparse.ArgumentParser) -> None:
    command.add_argument(
        "--staging",
        type=_staging_name,
        metavar="NAME",
        help=_("where a work order sets stock aside (default: the plan's own place, or Staging)"),
    )


def _staging_name(text: str) -> str:
    try:
        name: str | None = parse(PLAN_FIELDS["staging"], text)
    except PlanError as error:
        raise argparse.ArgumentTypeError(str(error)) from None
    if not name:
        raise argparse.ArgumentTypeError(_("the staging place needs a name"))
    return name
