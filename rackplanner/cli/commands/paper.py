"""The commands that write or print a plan, its work order or its labels."""

from argparse import Namespace
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from rackplanner.cli.commands.comparing import plan_and_older
from rackplanner.cli.outcome import Outcome, written
from rackplanner.drawing.export import export_plan, format_of
from rackplanner.drawing.paper.packs.zones import bays_in
from rackplanner.files.disk import write_file
from rackplanner.files.picture_folder import with_pictures_located
from rackplanner.files.plan_file import load
from rackplanner.language import _, ngettext
from rackplanner.model.errors import PlanError
from rackplanner.model.layout import layout_of
from rackplanner.model.plan import Plan
from rackplanner.model.wording import listed, quoted
from rackplanner.rules.validator import check


def _bays(plan: Plan, options: Namespace) -> list[str]:
    floor = layout_of(plan).floor
    for name in (name for name in options.aisle if not floor.in_aisles([name])):
        words = _("The plan has no bay in an aisle {name}. It has no aisles.")
        if plan.aisles:
            words = _("The plan has no bay in an aisle {name}. It has {aisles}.")
        raise PlanError(words.format(name=quoted(name), aisles=listed(floor.across)))
    return [*options.bay, *floor.in_aisles(options.aisle)]


@contextmanager
def _with_pictures(plan: Plan, plan_file: str, is_drawn: bool = True) -> Iterator[list[str]]:
    """Gives the plan's pictures to what is drawn meanwhile. Then the list has their faults."""
    faults: list[str] = []
    folder = with_pictures_located(plan, plan_file).pictures
    if not (folder and is_drawn):
        yield faults
        return
    from rackplanner.drawing.products.library import Library
    from rackplanner.drawing.products.painting import pages_with_pictures

    with closing(Library(folder)) as library, pages_with_pictures(library):
        library.wait_for_listing()
        yield faults
        faults += library.new_faults()


def _export_health(options: Namespace) -> Outcome:
    from rackplanner.drawing.health.export import export_health

    for name in "since", "pending", "moves", "locations", "like", "bay", "aisle", "zone":
        if getattr(options, name):
            words = _("--health is about the whole site as it stands. Leave out --{flag}.")
            raise PlanError(words.format(flag=name))
    export_health(load(options.plan), options.output, options.paper)
    return written(options.output, [])


def export_file(options: Namespace) -> Outcome:
    if options.health:
        return _export_health(options)
    plan, since = plan_and_older(options.plan, options)
    if options.locations or options.like:
        return _export_for_wms(plan, since, options)
    is_drawn = format_of(options.output) not in ("xlsx", "csv")
    with _with_pictures(plan, options.plan, is_drawn) as faults:
        export_plan(
            plan,
            options.output,
            since,
            options.paper,
            _bays(plan, options),
            options.moves,
            options.zone,
        )
    notes = [] if check(plan).valid else [_("The plan breaks rules.")]
    return written(options.output, notes + faults)


def _export_for_wms(plan: Plan, since: Plan | None, options: Namespace) -> Outcome:
    from rackplanner.files.tables.wms.exporting import export_locations, export_moves

    bays = _bays(plan, options) + [bay for zone in options.zone for bay in bays_in(plan, zone)]
    if options.locations and options.moves:
        raise PlanError(_("--locations and --moves are two tables. Export one at a time."))
    if options.locations:
        notes = export_locations(plan, options.output, since, bays, options.like)
    elif not options.moves:
        raise PlanError(_("--like needs --locations or --moves."))
    elif since is None:
        raise PlanError(_("--moves needs --pending, or --since and an older plan."))
    elif bays:
        raise PlanError(_("A table of moves cannot be limited to some bays."))
    else:
        notes = export_moves(plan, options.output, since, options.like)
    if not check(plan).valid:
        notes.append(_("The plan breaks rules."))
    return written(options.output, notes)


def write_labels(options: Namespace) -> Outcome:
    from rackplanner.drawing.paper.labels import shelf_labels

    plan, since = plan_and_older(options.plan, options)
    if Path(options.output).suffix.lower() != ".pdf":
        words = _("Cannot write labels to {path}: the name must end in .pdf.")
        raise PlanError(words.format(path=options.output))
    booklet, warnings = shelf_labels(
        plan,
        since,
        options.sheet,
        options.start,
        _bays(plan, options),
        options.bins,
        options.levels,
        options.zone,
    )
    write_file(options.output, booklet.pdf())
    return written(options.output, warnings)


def print_pages(options: Namespace) -> Outcome:
    from PySide6.QtCore import QPointF

    from rackplanner.drawing.paper.labels import alignment_page, shelf_labels
    from rackplanner.drawing.paper.printout import printout
    from rackplanner.drawing.printers import printing, region

    plan, since = plan_and_older(options.plan, options)
    printer, sheet = (
        printing.printer_named(options.printer),
        options.sheet or region.usual_stationery(),
    )
    bays = _bays(plan, options)
    if options.offset:
        printing.remember_offset(printer.printerName(), QPointF(*options.offset))
    if options.test_page:
        booklet, notes = alignment_page(sheet), list[str]()
    elif options.labels or options.bins or options.levels:
        booklet, notes = shelf_labels(
            plan, since, sheet, options.start, bays, options.bins, options.levels, options.zone
        )
    else:
        booklet = printout(
            [plan], since, options.paper or region.usual_paper(), bays, zones=options.zone
        )
        notes = [] if check(plan).valid else [_("The plan breaks rules.")]
    pages = 0 if booklet.is_empty else len(booklet.pages)
    if pages:  # a sheet of labels is not spent on saying that there are none
        with _with_pictures(plan, options.plan, not booklet.are_labels) as faults:
            notes += printing.send(printer, booklet)
        notes += faults
    words = ngettext("Sent {n:,} page to {printer}.", "Sent {n:,} pages to {printer}.", pages)
    lines = [words.format(n=pages, printer=printer.printerName()), *notes]
    return Outcome(0, lines, {"printer": printer.printerName(), "pages": pages, "notes": notes})
