"""The flags of the commands that read a table."""

import argparse

from rackplanner.cli.arguments import comparing, values
from rackplanner.language import _
from rackplanner.model.units import GRAMS, MILLIMETRES, PLAN_UNITS


def import_flags(command: argparse.ArgumentParser) -> None:
    _table_flags(command)
    command.add_argument("--unit", choices=MILLIMETRES, help=_("the unit of sizes that name none"))
    command.add_argument(
        "--weight-unit", choices=GRAMS, help=_("the unit of weights that name none")
    )
    command.add_argument(
        "--weeks",
        type=values.weeks,
        metavar="N",
        help=_("how many weeks the demand and picks are for"),
    )
    command.add_argument(
        "--stocked-as",
        choices=("each", "case"),
        help=_("which sizes to use, where the table has both"),
    )
    command.add_argument(
        "--floor-level",
        type=values.whole_number,
        choices=(0, 1),
        help=_("the table's number for the lowest shelf"),
    )
    _place_only_flag(command)
    _as_is_flag(command)
    new = command.add_argument_group(
        _("new products, where the table has no such column"), argument_default=argparse.SUPPRESS
    )
    for flag, meaning in ("--can-turn", _("may be turned")), ("--required", _("must be placed")):
        new.add_argument(flag, type=values.yes_or_no, metavar="yes|no", help=meaning)
    for flag, meaning in (
        ("--max-facings", _("the most side by side")),
        ("--max-stack", _("the most on each other")),
    ):
        new.add_argument(flag, type=values.count_or_any, metavar="N|any", help=meaning)


def replay_flags(command: argparse.ArgumentParser) -> None:
    command.add_argument("plan", metavar="PLAN")
    _file_flags(command)
    _decimal_flag(command)
    _history_flags(command)
    comparing.older_plan_flags(command, _("walk it on OLD too, and compare"))
    command.add_argument(
        "--hourly-cost",
        type=values.cost,
        metavar="N",
        help=_("the cost of an hour's work, to show money too"),
    )
    command.add_argument("--paper", choices=("A4", "A3", "Letter"), default="A4")


def orders_flags(command: argparse.ArgumentParser) -> None:
    _table_flags(command)
    _history_flags(command)
    command.add_argument(
        "--half-life",
        type=values.weeks,
        metavar="WEEKS",
        help=_("an order so old counts half as much"),
    )
    command.add_argument(
        "--picks-per-trip",
        action="store_true",
        help=_("set the picks a trip to those of an average trip"),
    )
    command.add_argument(
        "--unknown", metavar="FILE", help=_("a .csv or .xlsx for the SKUs that the plan lacks")
    )


def _history_flags(command: argparse.ArgumentParser) -> None:
    command.add_argument(
        "--orders-per-trip",
        type=values.count,
        metavar="N",
        help=_("how many orders a picker takes at once"),
    )
    command.add_argument(
        "--weeks",
        type=values.weeks,
        metavar="N",
        help=_("how many weeks the history covers, if it has no dates"),
    )
    command.add_argument(
        "--from",
        dest="first",
        type=values.day,
        metavar="DATE",
        help=_("the first day that counts, such as 2026-01-31"),
    )
    command.add_argument(
        "--to", dest="last", type=values.day, metavar="DATE", help=_("the last day that counts")
    )
    command.add_argument(
        "--dates",
        choices=("day-first", "month-first", "year-first"),
        help=_("how to read dates such as 03/04/26"),
    )
    for flag, meaning in (
        ("--picked", _("a status or movement type: only lines with these count")),
        ("--not-picked", _("a status or movement type: lines with these are left out")),
    ):
        command.add_argument(
            flag,
            action="append",
            default=[],
            metavar="[COLUMN=]VALUE",
            help=meaning,
        )
    command.add_argument(
        "--picks-are", choices=("positive", "negative"), help=_("the sign of a pick's quantity")
    )


def site_flags(command: argparse.ArgumentParser) -> None:
    _file_flags(command)
    command.add_argument(
        "--into", metavar="PLAN", help=_("bring this floor into step with the list")
    )
    command.add_argument(
        "--code",
        metavar="FORM",
        help=_("such as A-B-L-P or AAABBLPP: Aisle, Side, Bay, Level, Position, Z area, ? others"),
    )
    command.add_argument(
        "--unit",
        choices=PLAN_UNITS,
        help=_("the unit of the plan and of these lengths (default cm)"),
    )
    command.add_argument(
        "--bay-width", type=values.length, metavar="L", help=_("default 120 cm or 48 in")
    )
    command.add_argument(
        "--aisle-pitch",
        type=values.length,
        metavar="L",
        help=_("centre to centre (default 300 cm or 120 in)"),
    )
    command.add_argument(
        "--start", metavar="left|middle|right|AISLE", help=_("where trips start, along the front")
    )
    command.add_argument(
        "--cross-every",
        type=values.count,
        metavar="N",
        help=_("a cross aisle after every N bays of one side"),
    )
    command.add_argument(
        "--from-back",
        choices=("even", "odd", "all"),
        help=_("the aisles, counted from the left, whose bays are numbered from the back"),
    )
    command.add_argument(
        "--facing-rows",
        choices=("first", "second"),
        help=_("codes name rows, which face each other in pairs from this row on"),
    )
    command.add_argument(
        "--coordinates",
        choices=(*MILLIMETRES, "ft", "none"),
        help=_("the unit of the list's X and Y, or none to do without them"),
    )
    for flag, meaning in (
        ("--one-side", _("odd and even bays do not face each other")),
        ("--closed-back", _("there is no cross aisle at the back")),
        ("--across-zones", _("products may move to another storage area")),
        ("--as-wide", _("products go only into bins at least as wide as their own")),
        ("--several-faces", _("a product is picked from in each bay that has it, not in one")),
    ):
        command.add_argument(flag, action="store_true", help=meaning)
    for flag, meaning in (
        ("--leave-out", _("a type of bin that is not planned")),
        ("--keep", _("a type of bin that is planned, though it is reserve")),
    ):
        command.add_argument(flag, action="append", default=[], metavar="TYPE", help=meaning)
    _place_only_flag(command)
    _as_is_flag(command)


def _as_is_flag(command: argparse.ArgumentParser) -> None:
    command.add_argument(
        "--as-is", action="store_true", help=_("accept a location list whose result looks absurd")
    )


def _place_only_flag(command: argparse.ArgumentParser) -> None:
    command.add_argument(
        "--place-only",
        type=values.pair,
        action="append",
        default=[],
        metavar="COLUMN=VALUE",
        help=_("such as Warehouse=North: other rows get no place; COLUMN= places them all"),
    )


def _table_flags(command: argparse.ArgumentParser) -> None:
    _file_flags(command)
    command.add_argument("--into", required=True, metavar="PLAN")
    _decimal_flag(command)


def _decimal_flag(command: argparse.ArgumentParser) -> None:
    command.add_argument(
        "--decimal", choices=("point", "comma"), help=_("how to read numbers such as 1,200")
    )


def _file_flags(command: argparse.ArgumentParser) -> None:
    command.add_argument("table", metavar="TABLE")
    command.add_argument(
        "--map",
        type=values.pair,
        action="append",
        default=[],
        metavar="FIELD=COLUMN",
        help=_("FIELD= leaves a field out"),
    )
    command.add_argument("--sheet", metavar="NAME")
    command.add_argument(
        "--encoding", metavar="NAME", help=_("such as cp1250, if letters come out wrong")
    )
