"""Every command, with the flags of those that read no table."""

import argparse

from rackplanner.cli.arguments import comparing, language, tables, values
from rackplanner.cli.arguments.base import Parser, translate_argparse
from rackplanner.drawing.export import FORMATS
from rackplanner.language import _
from rackplanner.language.languages import language_codes
from rackplanner.model.plan import OBJECTIVES
from rackplanner.model.wording import either
from rackplanner.solver.request import METHODS, MODES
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
    "size",
    "done",
    "zones",
)


def parser() -> argparse.ArgumentParser:
    translate_argparse()
    top = Parser(
        prog="rackplanner",
        description=_("Plan a pick rack. With no command, `rackplanner [PLAN]` opens the editor."),
        allow_abbrev=False,
    )
    top.add_argument(
        "--version",
        action="version",
        version=f"Rackplanner {VERSION}",
        help=_("show program's version number and exit"),
    )
    top.add_argument(
        language.FLAG,  # for the help alone: it has been taken out by now
        metavar="CODE",
        help=_("answer in {codes}; a region may follow, as in es_MX").format(
            codes=either(language_codes())
        ),
    )
    commands = top.add_subparsers(dest="command", required=True, metavar="COMMAND")

    def add_command(
        name: str, summary: str, output: str = "", *aliases: str
    ) -> argparse.ArgumentParser:
        command = commands.add_parser(
            name, aliases=aliases, help=summary, description=summary, allow_abbrev=False
        )
        command.set_defaults(command=name)
        command.add_argument("--json", action="store_true", help=_("answer with one JSON object"))
        if output:
            command.add_argument(
                "-o",
                "--output",
                required=name not in ("check", "replay", "size"),
                metavar="OUT",
                help=output,
            )
        return command

    check = add_command(
        "check",
        _("List the rules that a plan breaks."),
        _("a folder for a JSON report on each plan"),
    )
    optimise = add_command(
        "optimise",
        _("Fill or rebuild a rack."),
        _("the new plan, or a folder for many"),
        "optimize",
    )
    export = add_command(
        "export",
        _("Write a PDF, picture or table."),
        _("a .pdf, .svg, .png, .xlsx or .csv; for many plans, a folder or one .pdf"),
    )
    for command in check, optimise, export:
        command.add_argument("plans", nargs="+", metavar="PLAN")
    _optimise_flags(optimise)
    comparing.older_plan_flags(export, _("make it a work order: the changes from OLD"))
    export.add_argument(
        "--format",
        choices=FORMATS,
        default="pdf",
        help=_("the kind of file, when OUT is a folder"),
    )
    export.add_argument(
        "--health",
        action="store_true",
        help=_("what is wrong with how the site is stocked, as a .pdf, .xlsx or .csv"),
    )
    export.add_argument(
        "--moves",
        action="store_true",
        help=_("with --since or --pending, a table of moves for a WMS"),
    )
    export.add_argument(
        "--locations",
        action="store_true",
        help=_("a table of every location for a WMS; with --since or --pending, those that change"),
    )
    export.add_argument(
        "--like",
        metavar="TABLE",
        help=_("with --locations or --moves, use the columns and form of this file from your WMS"),
    )
    tables.import_flags(
        add_command("import", _("Bring a product list into a plan."), _("the new plan"))
    )
    tables.orders_flags(
        add_command("orders", _("Set picks and demand from an order history."), _("the new plan"))
    )
    tables.site_flags(
        add_command("site", _("Make a floor from a WMS's list of locations."), _("the new plan"))
    )
    tables.replay_flags(
        add_command("replay", _("Walk an order history on a plan."), _("a report, as a .pdf"))
    )
    labels = add_command("labels", _("Write shelf labels."), _("a .pdf"))
    labels.add_argument("plan", metavar="PLAN")
    comparing.older_plan_flags(labels, _("only the labels that changed from OLD"))
    printing = add_command("print", _("Print a plan, a work order or shelf labels."))
    printing.add_argument("plan", metavar="PLAN")
    printing.add_argument("--printer", metavar="NAME", help=_("default: the system's own"))
    printing.add_argument("--labels", action="store_true", help=_("shelf labels, and not the plan"))
    comparing.older_plan_flags(printing, _("the work order or the labels that changed"))
    printing.add_argument(
        "--offset",
        type=values.offset,
        metavar="RIGHT,DOWN",
        help=_("shifts labels, in mm; it is remembered for the printer"),
    )
    printing.add_argument("--test-page", action="store_true", help=_("a page to set the offset by"))
    # A file is the same wherever it is made; only a printer's paper goes by the region.
    for command, usual in (export, "A4"), (printing, None):
        command.add_argument("--paper", choices=("A4", "A3", "Letter"), default=usual)
    for command, usual in (labels, "L7163"), (printing, None):
        command.add_argument("--sheet", choices=("L7163", "L7160", "5160", "roll"), default=usual)
        command.add_argument(
            "--start",
            type=values.whole_number,
            default=1,
            metavar="N",
            help=_("the first free label on the sheet"),
        )
        command.add_argument(
            "--bins", action="store_true", help=_("a label for every bin, with no product")
        )
        command.add_argument(
            "--levels", action="store_true", help=_("labels with each pick face's min and max")
        )
    for command in export, labels, printing:
        command.add_argument(
            "--bay", action="append", default=[], metavar="NAME", help=_("only this bay")
        )
        command.add_argument(
            "--aisle", action="append", default=[], metavar="NAME", help=_("only this aisle's bays")
        )
        command.add_argument(
            "--zone",
            action="append",
            default=[],
            metavar="NAME",
            help=_("only this zone, as its own pack"),
        )

    diff = add_command(
        "diff", _("List the work that turns one plan into another, or that is pending in one.")
    )
    diff.add_argument("plan", metavar="PLAN", help=_("a plan in use, or the older of two"))
    diff.add_argument("new", nargs="?", metavar="NEW")
    for command in export, printing, diff:
        comparing.staging_flag(command)
    done = add_command("done", _("Tick off jobs, or put a plan in use."), _("the new plan"))
    done.add_argument("plan", metavar="PLAN")
    done.add_argument(
        "--sku",
        action="append",
        default=[],
        help=_("the job that holds it is done; with no --sku, everything stands as wanted"),
    )
    size = add_command(
        "size",
        _("Find the fewest bays, like the plan's last, that hold every product."),
        _("the plan with those bays, filled"),
    )
    size.add_argument("plan", metavar="PLAN")
    size.add_argument(
        "--time-limit",
        type=values.number,
        metavar="S",
        help=_("as for optimise; each count of bays gets a part, and all take 1 to 3 times S"),
    )
    size.add_argument("--seed", type=values.whole_number, default=0, metavar="N")
    _zones_flags(
        add_command("zones", _("Cut the floor into a zone for each picker."), _("the new plan"))
    )
    return top


def _zones_flags(command: argparse.ArgumentParser) -> None:
    command.add_argument("plan", metavar="PLAN")
    command.add_argument(
        "--pickers",
        type=values.whole_number,
        required=True,
        metavar="N",
        help=_("0 takes the zones away"),
    )
    command.add_argument(
        "--whole-aisles", action="store_true", help=_("never share an aisle between zones")
    )
    command.add_argument(
        "--shift",
        type=values.number,
        metavar="HOURS",
        help=_("also say how many pickers an average day needs, with a shift this long"),
    )


def _optimise_flags(command: argparse.ArgumentParser) -> None:
    command.add_argument(
        "--mode",
        choices=MODES,
        default="fill",
        help=_("fill keeps all that is placed; rebuild keeps only what is locked"),
    )
    command.add_argument("--method", choices=METHODS, default="auto")
    command.add_argument(
        "--time-limit",
        type=values.number,
        metavar="S",
        help=_("in seconds (default 5, and more for over 1,000 products)"),
    )
    command.add_argument(
        "--place-all",
        action="store_true",
        help=_("give every product a place if it fits, even where the reserve would be cheaper"),
    )
    command.add_argument("--seed", type=values.whole_number, default=0, metavar="N")
    command.add_argument(
        "--max-moves",
        type=values.whole_number,
        metavar="N",
        help=_("rebuild, but move or remove at most N products"),
    )
    command.add_argument(
        "--objective",
        type=lambda word: "labour" if word == "labor" else word,
        choices=OBJECTIVES,
        help=_("the most value, or the fewest hours of work (default: the plan's own)"),
    )
    command.add_argument(
        "--max-changes",
        type=values.whole_number,
        metavar="N",
        help=_("rebuild, but touch at most N products"),
    )
    command.add_argument(
        "--payback",
        type=values.number,
        metavar="WEEKS",
        help=_("rebuild for labour, making only changes that repay their work in this time"),
    )
    command.add_argument(
        "--job-size",
        type=values.whole_number,
        metavar="N",
        help=_("with one of those three: aim at jobs that change N products or fewer"),
    )
    command.add_argument(
        "--no-narrower-bins",
        action="store_true",
        help=_("move a product with no size only to a bin at least as wide as the one it has"),
    )
    command.add_argument(
        "--iterations",
        type=values.whole_number,
        metavar="N",
        help=_("stop after N steps, so that a seed repeats its plan"),
    )
    steering = command.add_argument_group(
        _("steering parameters of h1 and h2 (automatic if not given)")
    )
    steering.add_argument(
        "--product-count",
        type=values.whole_number,
        action="append",
        default=[],
        metavar="N",
        help=_("1: an allowed number of a category's products on a shelf"),
    )
    steering.add_argument(
        "--per-shelf",
        type=values.whole_number,
        metavar="N",
        help=_("2: allocations checked for a shelf"),
    )
    steering.add_argument(
        "--per-category",
        type=values.whole_number,
        metavar="N",
        help=_("3: allocations checked for a category"),
    )
    for flag, meaning in (
        ("--min-width", _("4: least width")),
        ("--max-width", _("5: most width")),
        ("--min-category-value", _("6: least value")),
    ):
        steering.add_argument(
            flag,
            type=values.by_category,
            action="append",
            default=[],
            metavar="CATEGORY=N",
            help=meaning,
        )
    steering.add_argument(
        "--min-total-value", type=values.number, metavar="N", help=_("7: least value of the rack")
    )
