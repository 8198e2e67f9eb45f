"""The commands and their flags. Once released, none may be removed or change its meaning."""

import argparse
from contextlib import suppress
from datetime import date
from decimal import Decimal
from typing import NoReturn

from rackplanner.drawing.export import FORMATS
from rackplanner.model.errors import MAX_FACINGS, MAX_NUMBER, PlanError
from rackplanner.model.fields import SHELF_FIELDS
from rackplanner.model.plan import OBJECTIVES
from rackplanner.model.typed import parse
from rackplanner.model.units import GRAMS, MILLIMETRES, PLAN_UNITS
from rackplanner.solver.request import DEFAULT_TIME_LIMIT, METHODS, MODES
from rackplanner.version import VERSION

COMMANDS = (
    "check",
    "optimise",
    "optimize",
    "import",
    "orders",
    "site",
    "replay",
    "export",
    "labels",
    "print",
    "diff",
)


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise PlanError(f"{message}. See: {self.prog} --help")


def _pair(text: str) -> tuple[str, str]:
    name, sign, value = text.partition("=")
    if not sign:
        raise argparse.ArgumentTypeError(f'"{text}" must have the form FIELD=COLUMN')
    return name.strip(), value.strip()


def _by_category(text: str) -> tuple[str, float]:
    name, _, number = text.rpartition("=")
    try:
        return name, float(number)
    except ValueError:
        raise argparse.ArgumentTypeError(f'"{text}" must have the form CATEGORY=NUMBER') from None


def _weeks(text: str) -> float:
    with suppress(ValueError):
        if 1e-3 <= float(text) <= 1e4:
            return float(text)
    raise argparse.ArgumentTypeError(f'"{text}" must be a number of weeks above 0')


def _length(text: str) -> Decimal:
    try:
        length: Decimal = parse(SHELF_FIELDS["length"], text)
    except PlanError:
        raise argparse.ArgumentTypeError(f'"{text}" must be a length above 0') from None
    return length


def _count(text: str) -> int:
    with suppress(ValueError):
        if 1 <= int(text) <= MAX_NUMBER:
            return int(text)
    raise argparse.ArgumentTypeError(f'"{text}" must be a whole number, 1 or more')


def _cost(text: str) -> float:
    with suppress(ValueError):
        if 0 < float(text) <= MAX_NUMBER:
            return float(text)
    raise argparse.ArgumentTypeError(f'"{text}" must be a number above 0')


def _yes_or_no(text: str) -> bool:
    if text not in ("yes", "no"):
        raise argparse.ArgumentTypeError(f'"{text}" must be yes or no')
    return text == "yes"


def _count_or_any(text: str) -> int | None:
    with suppress(ValueError):
        if text == "any" or 1 <= int(text) <= MAX_FACINGS:
            return None if text == "any" else int(text)
    raise argparse.ArgumentTypeError(f'"{text}" must be any, or a number from 1 to {MAX_FACINGS:,}')


def _offset(text: str) -> tuple[float, float]:
    with suppress(ValueError):
        right, down = map(float, text.split(","))
        if abs(right) <= 20 and abs(down) <= 20:
            return right, down
    raise argparse.ArgumentTypeError(f'"{text}" must be two numbers up to 20, such as 1.5,-2')


def _date(text: str) -> date:
    from rackplanner.files.tables.orders.dates import day_of

    if len(readings := {day for day in day_of(text)[:2] if day}) != 1:
        raise argparse.ArgumentTypeError(f'"{text}" must be a date such as 2026-01-31')
    return readings.pop()


def parser() -> argparse.ArgumentParser:
    top = _Parser(
        prog="rackplanner",
        description="Plan a pick rack. With no command, `rackplanner [PLAN]` opens the editor.",
        allow_abbrev=False,
    )
    top.add_argument("--version", action="version", version=f"Rackplanner {VERSION}")
    commands = top.add_subparsers(dest="command", required=True, metavar="COMMAND")

    def add_command(
        name: str, summary: str, output: str = "", *aliases: str
    ) -> argparse.ArgumentParser:
        command = commands.add_parser(
            name, aliases=aliases, help=summary, description=summary, allow_abbrev=False
        )
        command.set_defaults(command=name)
        command.add_argument("--json", action="store_true", help="answer with one JSON object")
        if output:
            command.add_argument(
                "-o",
                "--output",
                required=name not in ("check", "replay"),
                metavar="OUT",
                help=output,
            )
        return command

    check = add_command(
        "check", "List the rules that a plan breaks.", "a folder for a JSON report on each plan"
    )
    optimise = add_command(
        "optimise", "Fill or rebuild a rack.", "the new plan, or a folder for many", "optimize"
    )
    export = add_command(
        "export",
        "Write a PDF, picture or table.",
        "a .pdf, .svg, .png, .xlsx or .csv; for many plans, a folder or one .pdf",
    )
    for command in check, optimise, export:
        command.add_argument("plans", nargs="+", metavar="PLAN")
    _optimise_flags(optimise)
    export.add_argument("--since", metavar="OLD", help="make it a work order: the changes from OLD")
    export.add_argument(
        "--format",
        choices=FORMATS,
        default="pdf",
        help="when OUT is a folder",
    )
    export.add_argument(
        "--moves", action="store_true", help="with --since, a table of moves for a WMS"
    )
    _import_flags(add_command("import", "Bring a product list into a plan.", "the new plan"))
    _orders_flags(
        add_command("orders", "Set picks and demand from an order history.", "the new plan")
    )
    _site_flags(add_command("site", "Make a floor from a WMS's list of locations.", "the new plan"))
    _replay_flags(add_command("replay", "Walk an order history on a plan.", "a report, as a .pdf"))
    labels = add_command("labels", "Write shelf labels.", "a .pdf")
    labels.add_argument("plan", metavar="PLAN")
    labels.add_argument("--since", metavar="OLD", help="only the labels that changed from OLD")
    printing = add_command("print", "Print a plan, a work order or shelf labels.")
    printing.add_argument("plan", metavar="PLAN")
    printing.add_argument("--printer", metavar="NAME", help="default: the system's own")
    printing.add_argument("--labels", action="store_true", help="shelf labels, and not the plan")
    printing.add_argument(
        "--since", metavar="OLD", help="the work order or the labels that changed"
    )
    printing.add_argument(
        "--offset",
        type=_offset,
        metavar="RIGHT,DOWN",
        help="shifts labels, in mm; it is remembered for the printer",
    )
    printing.add_argument("--test-page", action="store_true", help="a page to set the offset by")
    # A file is the same wherever it is made; only a printer's paper goes by the region.
    for command, usual in (export, "A4"), (printing, None):
        command.add_argument("--paper", choices=("A4", "A3", "Letter"), default=usual)
    for command, usual in (labels, "L7163"), (printing, None):
        command.add_argument("--sheet", choices=("L7163", "L7160", "5160", "roll"), default=usual)
        command.add_argument(
            "--start", type=int, default=1, metavar="N", help="the first free label on the sheet"
        )
        command.add_argument(
            "--bins", action="store_true", help="a label for every bin, with no product"
        )
    for command in export, labels, printing:
        command.add_argument(
            "--bay", action="append", default=[], metavar="NAME", help="only this bay"
        )
        command.add_argument(
            "--aisle", action="append", default=[], metavar="NAME", help="only this aisle's bays"
        )

    diff = add_command("diff", "List the work that turns one plan into another.")
    diff.add_argument("old", metavar="OLD")
    diff.add_argument("new", metavar="NEW")
    return top


def _optimise_flags(command: argparse.ArgumentParser) -> None:
    command.add_argument(
        "--mode",
        choices=MODES,
        default="fill",
        help="fill keeps every placement; rebuild only locked ones",
    )
    command.add_argument("--method", choices=METHODS, default="auto")
    command.add_argument(
        "--time-limit",
        type=float,
        default=DEFAULT_TIME_LIMIT,
        metavar="S",
        help="in seconds (default 5)",
    )
    command.add_argument("--seed", type=int, default=0, metavar="N")
    command.add_argument(
        "--max-moves", type=int, metavar="N", help="rebuild, but move or remove at most N products"
    )
    command.add_argument(
        "--objective",
        type=lambda word: "labour" if word == "labor" else word,
        choices=OBJECTIVES,
        help="the most value, or the fewest hours of work (default: the plan's own)",
    )
    command.add_argument(
        "--max-changes", type=int, metavar="N", help="rebuild, but touch at most N products"
    )
    command.add_argument(
        "--payback",
        type=float,
        metavar="WEEKS",
        help="rebuild for labour, making only changes that repay their work in this time",
    )
    command.add_argument(
        "--job-size",
        type=int,
        metavar="N",
        help="with one of those three: aim at jobs that change N products or fewer",
    )
    command.add_argument(
        "--iterations",
        type=int,
        metavar="N",
        help="stop after N steps, so that a seed repeats its plan",
    )
    steering = command.add_argument_group(
        "steering parameters of h1 and h2 (automatic if not given)"
    )
    steering.add_argument(
        "--product-count",
        type=int,
        action="append",
        default=[],
        metavar="N",
        help="1: an allowed number of a category's products on a shelf",
    )
    steering.add_argument(
        "--per-shelf", type=int, metavar="N", help="2: allocations checked for a shelf"
    )
    steering.add_argument(
        "--per-category", type=int, metavar="N", help="3: allocations checked for a category"
    )
    for flag, meaning in (
        ("--min-width", "4: least width"),
        ("--max-width", "5: most width"),
        ("--min-category-value", "6: least value"),
    ):
        steering.add_argument(
            flag, type=_by_category, action="append", default=[], metavar="CATEGORY=N", help=meaning
        )
    steering.add_argument(
        "--min-total-value", type=float, metavar="N", help="7: least value of the rack"
    )


def _import_flags(command: argparse.ArgumentParser) -> None:
    _table_flags(command)
    command.add_argument("--unit", choices=MILLIMETRES, help="of sizes that name none")
    command.add_argument("--weight-unit", choices=GRAMS, help="of weights that name none")
    command.add_argument("--weeks", type=_weeks, metavar="N", help="that demand and picks are for")
    command.add_argument(
        "--stocked-as", choices=("each", "case"), help="where it has sizes for both"
    )
    command.add_argument(
        "--floor-level", type=int, choices=(0, 1), help="the table's number for the lowest shelf"
    )
    _place_only_flag(command)
    new = command.add_argument_group(
        "new products, where the table has no such column", argument_default=argparse.SUPPRESS
    )
    for flag, meaning in ("--can-turn", "may be turned"), ("--required", "must be placed"):
        new.add_argument(flag, type=_yes_or_no, metavar="yes|no", help=meaning)
    for flag, meaning in ("--max-facings", "side by side"), ("--max-stack", "on each other"):
        new.add_argument(flag, type=_count_or_any, metavar="N|any", help=f"the most {meaning}")


def _replay_flags(command: argparse.ArgumentParser) -> None:
    command.add_argument("plan", metavar="PLAN")
    _file_flags(command)
    _decimal_flag(command)
    _history_flags(command)
    command.add_argument("--since", metavar="OLD", help="walk it on OLD too, and compare")
    command.add_argument("--hourly-cost", type=_cost, metavar="N", help="shows money too")
    command.add_argument("--paper", choices=("A4", "A3", "Letter"), default="A4")


def _orders_flags(command: argparse.ArgumentParser) -> None:
    _table_flags(command)
    _history_flags(command)
    command.add_argument(
        "--half-life", type=_weeks, metavar="WEEKS", help="an order so old counts half as much"
    )
    command.add_argument(
        "--picks-per-trip", action="store_true", help="set it to the picks in an average trip"
    )
    command.add_argument(
        "--unknown", metavar="FILE", help="a .csv or .xlsx for the SKUs that the plan lacks"
    )


def _history_flags(command: argparse.ArgumentParser) -> None:
    command.add_argument(
        "--orders-per-trip", type=_count, metavar="N", help="that a picker takes at once"
    )
    command.add_argument(
        "--weeks", type=_weeks, metavar="N", help="that it covers, if it has no dates"
    )
    command.add_argument(
        "--from", dest="first", type=_date, metavar="DATE", help="such as 2026-01-31"
    )
    command.add_argument(
        "--to", dest="last", type=_date, metavar="DATE", help="the last day that counts"
    )
    command.add_argument(
        "--dates",
        choices=("day-first", "month-first", "year-first"),
        help="settles dates such as 03/04/26",
    )
    for flag, meaning in ("--picked", "only lines with these count"), ("--not-picked", "left out"):
        command.add_argument(
            flag,
            action="append",
            default=[],
            metavar="[COLUMN=]VALUE",
            help=f"a status or movement type: {meaning}",
        )
    command.add_argument(
        "--picks-are", choices=("positive", "negative"), help="the sign of a pick's quantity"
    )


def _site_flags(command: argparse.ArgumentParser) -> None:
    _file_flags(command)
    command.add_argument("--into", metavar="PLAN", help="bring this floor into step with the list")
    command.add_argument(
        "--code",
        metavar="FORM",
        help="such as A-B-L-P or AAABBLPP: Zone, Aisle, Side, Bay, Level, Position, ? for others",
    )
    command.add_argument(
        "--unit", choices=PLAN_UNITS, help="of the plan and these lengths (default cm)"
    )
    command.add_argument("--bay-width", type=_length, metavar="L", help="default 120 cm or 48 in")
    command.add_argument(
        "--aisle-pitch",
        type=_length,
        metavar="L",
        help="centre to centre (default 300 cm or 120 in)",
    )
    command.add_argument("--start", choices=("left", "middle", "right"), help="along the front")
    for flag, meaning in (
        ("--one-side", "odd and even bays do not face each other"),
        ("--closed-back", "there is no cross aisle at the back"),
        ("--across-zones", "products may change their zone"),
        ("--as-wide", "products go only into bins at least as wide as their own"),
    ):
        command.add_argument(flag, action="store_true", help=meaning)
    for flag, meaning in ("--leave-out", "is not planned"), ("--keep", "is, though it is reserve"):
        command.add_argument(
            flag, action="append", default=[], metavar="TYPE", help=f"a type of bin that {meaning}"
        )
    _place_only_flag(command)


def _place_only_flag(command: argparse.ArgumentParser) -> None:
    command.add_argument(
        "--place-only",
        type=_pair,
        action="append",
        default=[],
        metavar="COLUMN=VALUE",
        help="such as Warehouse=North: other rows get no place; COLUMN= places them all",
    )


def _table_flags(command: argparse.ArgumentParser) -> None:
    _file_flags(command)
    command.add_argument("--into", required=True, metavar="PLAN")
    _decimal_flag(command)


def _decimal_flag(command: argparse.ArgumentParser) -> None:
    command.add_argument(
        "--decimal", choices=("point", "comma"), help="settles numbers such as 1,200"
    )


def _file_flags(command: argparse.ArgumentParser) -> None:
    command.add_argument("table", metavar="TABLE")
    command.add_argument(
        "--map",
        type=_pair,
        action="append",
        default=[],
        metavar="FIELD=COLUMN",
        help="FIELD= leaves a field out",
    )
    command.add_argument("--sheet", metavar="NAME")
    command.add_argument(
        "--encoding", metavar="NAME", help="such as cp1250, if letters come out wrong"
    )
