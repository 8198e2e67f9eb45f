"""The commands that bring a table into a plan."""

from argparse import Namespace
from dataclasses import replace

from rackplanner.cli.outcome import Outcome, once_each, read_as
from rackplanner.cli.sites import follow_list
from rackplanner.files.disk import check_writable, write_file
from rackplanner.files.plan_file import load, save
from rackplanner.files.tables.kinds import identify, is_about, is_order_history
from rackplanner.files.tables.orders.columns import ORDERS
from rackplanner.files.tables.orders.history import History, Span, WeeksNeededError, read_history
from rackplanner.files.tables.products.columns import PRODUCTS
from rackplanner.files.tables.products.defaults import suggested_defaults
from rackplanner.files.tables.products.merging import merge
from rackplanner.files.tables.products.reading import read_rows
from rackplanner.files.tables.products.rows import UnitNeededError
from rackplanner.files.tables.questions import QuestionError
from rackplanner.files.tables.reader.columns import column_named, find_table
from rackplanner.files.tables.reader.table import Table
from rackplanner.files.tables.site.columns import LOCATIONS
from rackplanner.files.tables.site.table import FIELDS as SITE_FIELDS
from rackplanner.files.tables.sources.delimited import CODE_PAGES
from rackplanner.files.tables.sources.long_table import LongTable
from rackplanner.files.tables.sources.sheets import read_sheets
from rackplanner.files.tables.writing import as_csv, as_xlsx
from rackplanner.language import _
from rackplanner.model.errors import PlanError
from rackplanner.model.plan import Plan
from rackplanner.model.wording import listed, plain

_MARKS = {"point": ".", "comma": ","}
_DEFAULTS = ("can_turn", "required", "max_facings", "max_stack")


def import_products(options: Namespace) -> Outcome:
    plan = load(options.into)
    check_writable(options.output)
    sheets = read_sheets(options.table, options.encoding)
    mapping = once_each(options.map, "--map")
    is_plain = mapping.keys() <= SITE_FIELDS.keys() - {"width", "depth", "height"}
    is_plain &= (
        not any(hasattr(options, name) for name in _DEFAULTS) and options.floor_level is None
    )
    if (
        is_plain
        and plan.aisles
        and is_about(find_table(LOCATIONS, sheets, plan, options.sheet, mapping), plan)
    ):
        return follow_list(options, plan)
    table = find_table(PRODUCTS, sheets, plan, options.sheet, mapping)
    areas = once_each(options.place_only, "--place-only")
    table = replace(
        table,
        floor_level=options.floor_level,
        place_only={column_named(table, header): area for header, area in areas.items()},
        unit=options.unit,
        weight_unit=options.weight_unit,
        decimal=_MARKS.get(options.decimal),
        weeks=options.weeks,
        level=options.stocked_as,
    )
    try:
        reading = read_rows(table, plan)
    except QuestionError as error:
        raise PlanError(f"{options.table}: {error.with_flags}") from None
    except UnitNeededError as error:
        flag = "--weight-unit g, kg, oz or lb" if error.is_weight else "--unit mm, cm, m or in"
        raise PlanError(f"{options.table}: {error} Give {flag}.") from None
    except PlanError as error:
        words = [
            f"{options.table}: {error} --map FIELD=COLUMN names a column.",
            *_advice(table, plan),
        ]
        raise PlanError(" ".join(words)) from None
    table = table.at_level(table.level) if table.level else table
    good, skipped = [r for r in reading.rows if not r.reason], [r for r in reading.rows if r.reason]
    columns = {
        name: table.title(name) for name in sorted(table.columns, key=table.columns.__getitem__)
    }
    columns_read = read_as(columns)
    advice = _advice(table, plan)
    if not good:
        why = (
            f"Row {skipped[0].number}: {skipped[0].reason}" if skipped else "It has only a header."
        )
        raise PlanError(
            " ".join([f"{options.table}: no row can be imported.", why, *advice, columns_read])
        )
    chosen = {name: getattr(options, name) for name in _DEFAULTS if hasattr(options, name)}
    merged = merge(plan, good, table.fields, replace(suggested_defaults(plan, good), **chosen))
    save(merged.plan, options.output)
    account = reading.account()
    notes = advice + merged.warnings + reading.notes + merged.notes
    if reading.two_way_rows:
        notes.append("--decimal point or --decimal comma settles numbers that read two ways.")
    if len(sheets) > 1:
        names = (sheet.name + " (hidden)" * sheet.is_hidden for sheet in sheets)
        notes.insert(0, f'Read the sheet "{table.sheet.name}" of {listed(names)}.')
    if table.sheet.encoding in CODE_PAGES:
        notes.insert(
            0,
            f"Read as {CODE_PAGES[table.sheet.encoding]} text; "
            "if letters are wrong, give --encoding.",
        )
    lines = [
        f"Added {merged.added:,}, updated {merged.updated:,}, skipped {len(skipped):,}.",
        columns_read,
        *notes,
        *account.sentences,
    ]
    lines += [f"  Row {row.number}: {row.reason}" for row in skipped]
    data = {
        "added": merged.added,
        "updated": merged.updated,
        "skipped": [{"row": row.number, "reason": row.reason} for row in skipped],
        "columns": columns,
        "notes": notes + account.sentences,
        **account.data,
    }
    return Outcome(0, [*lines, f"Wrote {options.output}."], data)


def _advice(table: Table, plan: Plan) -> list[str]:
    """Names the right command, if the table looks like another kind than a product list."""
    found, about = identify([table.sheet], plan)
    advice = []
    if about is None:
        advice.append(
            _("It looks like a list of locations, from which the command site makes a plan.")
        )
    if found.kind is ORDERS or (
        about is None
        and found.is_of_orders
        and is_order_history(find_table(ORDERS, [table.sheet], plan))
    ):
        advice.append(
            _(
                "It looks like an order history, which the command orders reads. "
                "Read as a product list, it gives no picks or demand."
            )
        )
    return advice


def history_of(options: Namespace, plan: Plan, keeps_lines: bool = False) -> tuple[Table, History]:
    source = LongTable(options.table, options.encoding)
    try:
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
            raise PlanError(history.refusal)
    except QuestionError as error:
        raise PlanError(f"{options.table}: {error.with_flags}") from None
    except WeeksNeededError as error:
        raise PlanError(f"{options.table}: {error} Give --weeks N.") from None
    except PlanError as error:
        advice = " --map FIELD=COLUMN names a column." * ("column" in str(error))
        raise PlanError(
            f"{options.table}: {str(error).removeprefix(f'{source.path}: ')}{advice}"
        ) from None
    return table, history


def import_orders(options: Namespace) -> Outcome:
    plan = load(options.into)
    check_writable(options.output)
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
    ticks += ["--picked and --not-picked change what is counted."] * bool(ticks)
    lines = [*history.summary, read_as(columns), *ticks]
    each = history.lines_per_order
    if options.picks_per_trip:
        picks = plain(history.with_picks_per_trip().labour.picks_per_trip)
        lines.append(f"The picks a trip are now {picks}.")
    elif plan.aisles and "trip" not in table.columns and not options.orders_per_trip:
        lines.append("--orders-per-trip says how many orders a picker takes at once.")
    elif history.picks_per_trip and not plan.aisles:
        picks = plain(history.picks_per_trip)
        lines.append(f"A trip has {picks} picks on average. --picks-per-trip would use that.")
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
    return Outcome(0, [*lines, f"Wrote {options.output}."], data)
