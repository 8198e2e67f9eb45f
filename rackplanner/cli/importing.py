"""The commands that bring a table into a plan."""

from argparse import Namespace
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace

from rackplanner.cli.outcome import Outcome, once_each, read_as, wrote
from rackplanner.cli.sites import follow_list
from rackplanner.files.disk import reason_of, write_file
from rackplanner.files.plan_file import load, save
from rackplanner.files.tables.kinds import is_about, is_another_site, is_order_history
from rackplanner.files.tables.meaning.headers import SIZES
from rackplanner.files.tables.orders.columns import ORDERS
from rackplanner.files.tables.orders.history import History, Span, WeeksNeededError, read_history
from rackplanner.files.tables.products.columns import PRODUCTS
from rackplanner.files.tables.products.defaults import suggested_defaults
from rackplanner.files.tables.products.merging import Merged, merge
from rackplanner.files.tables.products.reading import read_rows
from rackplanner.files.tables.products.rows import Reading, UnitNeededError
from rackplanner.files.tables.questions import ColumnError, QuestionError
from rackplanner.files.tables.reader import weights
from rackplanner.files.tables.reader.columns import column_named, find_table
from rackplanner.files.tables.reader.table import Table
from rackplanner.files.tables.site.columns import LOCATIONS
from rackplanner.files.tables.site.listing import skipped_row_said
from rackplanner.files.tables.sources.delimited import CODE_PAGES
from rackplanner.files.tables.sources.long_table import LongTable
from rackplanner.files.tables.sources.sheets import Sheet, read_sheets
from rackplanner.files.tables.writing import as_csv, as_xlsx
from rackplanner.language import _
from rackplanner.model.errors import PlanError
from rackplanner.model.plan import Plan
from rackplanner.model.wording import exact, listed, sentences

_MARKS = {"point": ".", "comma": ","}
_DEFAULTS = ("can_turn", "required", "max_facings", "max_stack")


@contextmanager
def _naming_flags(path: str) -> Iterator[None]:
    """Adds to a refusal the file's name, and the flag that would mend it."""
    try:
        yield
    except QuestionError as error:
        raise PlanError(f"{path}: {error.with_flags}") from None
    except UnitNeededError as error:
        advice = _("Give --unit mm, cm, m or in.")
        if error.is_weight:
            advice = _("Give --weight-unit g, kg, oz or lb.")
        raise PlanError(f"{path}: {error} {advice}") from None
    except WeeksNeededError as error:
        raise PlanError(sentences(f"{path}: {error}", _("Give --weeks N."))) from None
    except ColumnError as error:
        raise PlanError(
            sentences(f"{path}: {error}", _("--map FIELD=COLUMN names a column."))
        ) from None
    except PlanError as error:
        raise PlanError(f"{path}: {reason_of(error)}") from None


def import_products(options: Namespace) -> Outcome:
    plan = load(options.into)
    sheets = read_sheets(options.table, options.encoding)
    mapping = once_each(options.map, "--map")
    if _is_a_location_list(options, sheets, plan, mapping):
        return follow_list(options, plan)
    table = _with_flags(find_table(PRODUCTS, sheets, plan, options.sheet, mapping), options)
    advice = _advice(table, plan)
    try:
        with _naming_flags(options.table):
            reading = read_rows(table, plan)
            table = table.at_level(table.level) if table.level else table
            merged = _merged(table, reading, plan, options)
    except PlanError as error:
        raise PlanError(" ".join([str(error), *advice])) from None
    save(merged.plan, options.output)
    account, skipped = reading.account(), [row for row in reading.rows if row.reason]
    notes = [*advice, *_source_notes(table.sheet, sheets), *merged.warnings]
    notes += reading.notes + merged.notes
    if reading.two_way_rows:
        notes.append(_("--decimal point or --decimal comma says how to read such numbers."))
    notes += account.sentences
    counts = _("Added {added:,}, updated {updated:,}, skipped {skipped:,}.")
    lines = [
        counts.format(added=merged.added, updated=merged.updated, skipped=len(skipped)),
        read_as(_titles(table)),
        *notes,
        *(f"  {skipped_row_said(row.number, row.reason)}" for row in skipped),
    ]
    data = {
        "added": merged.added,
        "updated": merged.updated,
        "skipped": [{"row": row.number, "reason": row.reason} for row in skipped],
        "columns": _titles(table),
        "notes": notes,
        **account.data,
    }
    if findings := merged.findings:
        lines += filter(None, [findings.headline, *(f"  {line}" for line in findings.lines)])
        data |= findings.data
    return Outcome(0, [*lines, wrote(options.output)], data)


def _is_a_location_list(
    options: Namespace, sheets: Sequence[Sheet], plan: Plan, mapping: Mapping[str, str]
) -> bool:
    """Whether it lists this floor's locations, and no flag is one for products only."""
    has_flags = options.floor_level is not None or any(hasattr(options, n) for n in _DEFAULTS)
    if has_flags or not plan.aisles or not mapping.keys() <= LOCATIONS.fields.keys() - {*SIZES}:
        return False
    return is_about(find_table(LOCATIONS, sheets, plan, options.sheet, mapping), plan)


def _with_flags(table: Table, options: Namespace) -> Table:
    areas = once_each(options.place_only, "--place-only")
    return replace(
        table,
        floor_level=options.floor_level,
        place_only={column_named(table, header): area for header, area in areas.items()},
        unit=options.unit,
        weight_unit=options.weight_unit,
        decimal=_MARKS.get(options.decimal),
        weeks=options.weeks,
        level=options.stocked_as,
    )


def _merged(table: Table, reading: Reading, plan: Plan, options: Namespace) -> Merged:
    if not (good := [row for row in reading.rows if not row.reason]):
        reasons = (skipped_row_said(row.number, row.reason) for row in reading.rows)
        why = next(reasons, _("It has only a header."))
        raise PlanError(sentences(_("No row can be imported."), why, read_as(_titles(table))))
    chosen = {name: getattr(options, name) for name in _DEFAULTS if hasattr(options, name)}
    return merge(plan, good, table.fields, replace(suggested_defaults(plan, good), **chosen))


def _titles(table: Table) -> dict[str, str]:
    return {
        name: table.title(name) for name in sorted(table.columns, key=table.columns.__getitem__)
    }


def _source_notes(read: Sheet, sheets: Sequence[Sheet]) -> Iterator[str]:
    if page := CODE_PAGES.get(read.encoding):
        words = _("The text was read as {encoding}. If letters are wrong, give --encoding.")
        yield words.format(encoding=_(page))
    if len(sheets) > 1:
        hidden = _("{sheet} (hidden)")
        names = [hidden.format(sheet=s.name) if s.is_hidden else s.name for s in sheets]
        words = _('Read the sheet "{sheet}" of {sheets}.')
        yield words.format(sheet=read.name, sheets=listed(names))


def _advice(table: Table, plan: Plan) -> list[str]:
    """Names the right command, if the table looks like another kind than a product list."""
    head = [replace(table.sheet, rows=table.sheet.rows[: table.first + weights.SAMPLE_ROWS])]
    if is_order_history(find_table(ORDERS, head, plan)):
        return [_("It looks like an order history. The command orders reads its picks and demand.")]
    if is_another_site(find_table(LOCATIONS, head), plan):
        return [_("It looks like a list of locations, from which the command site makes a plan.")]
    return []


def history_of(options: Namespace, plan: Plan, keeps_lines: bool = False) -> tuple[Table, History]:
    source = LongTable(options.table, options.encoding)
    with _naming_flags(options.table):
        table = replace(
            find_table(ORDERS, source.sheets, plan, options.sheet, once_each(options.map, "--map")),
            keeps_lines=keeps_lines,
            decimal=_MARKS.get(options.decimal),
            dates=options.dates and options.dates.removesuffix("-first"),
            picked=tuple(options.picked),
            not_picked=tuple(options.not_picked),
            is_ledger=options.picks_are and options.picks_are == "negative",
        )
        half_life = getattr(options, "half_life", None)
        span = Span(options.first, options.last, options.weeks, half_life, options.orders_per_trip)
        history = read_history(source, table, plan, span)
        if history.refusal:
            raise ColumnError(history.refusal)
    return table, history


def import_orders(options: Namespace) -> Outcome:
    plan = load(options.into)
    table, history = history_of(options, plan, options.picks_per_trip)
    if options.unknown:
        is_workbook = options.unknown.lower().endswith(".xlsx")
        write_file(options.unknown, (as_xlsx if is_workbook else as_csv)(history.unknown_rows()))
    save(history.with_picks_per_trip() if options.picks_per_trip else history.plan, options.output)
    columns = {
        name: table.headers[table.columns[name]] or table.title(name)
        for name in ORDERS.fields
        if name in table.columns
    }
    ticks = [status.sentence for status in history.statuses]
    if ticks:
        ticks.append(_("--picked and --not-picked change what is counted."))
    lines = [*history.summary, read_as(columns), *ticks]
    each = history.lines_per_order
    if options.picks_per_trip:
        picks = exact(history.with_picks_per_trip().labour.picks_per_trip)
        lines.append(_("The picks a trip are now {picks}.").format(picks=picks))
    elif (
        (plan.aisles or plan.zones) and "trip" not in table.columns and not options.orders_per_trip
    ):
        lines.append(_("--orders-per-trip says how many orders a picker takes at once."))
    elif history.picks_per_trip and not (plan.aisles or plan.zones):
        words = _("A trip has {picks} picks on average. --picks-per-trip would use that.")
        lines.append(words.format(picks=exact(history.picks_per_trip)))
    data = {
        "weeks": history.weighed_weeks,
        "updated": len(plan.products),
        "unknown": len(history.unknown),
        "never_ordered": len(history.never_ordered),
        "lines": history.lines,
        "lines_per_order": each and float(each),
        "columns": columns,
        "notes": history.notes + ticks + history.account.sentences,
        **history.account.data,
        "statuses": [
            {"column": status.title, "value": value, "lines": count, "counted": status.ticks[value]}
            for status in history.statuses
            for value, count in status.counts.items()
        ],
    }
    return Outcome(0, [*lines, wrote(options.output)], data)
