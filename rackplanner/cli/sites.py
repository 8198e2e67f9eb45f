"""The command that makes a floor from a list of locations, or brings one into step with it."""

from argparse import Namespace
from dataclasses import replace

from rackplanner.cli.outcome import Outcome, once_each, read_as
from rackplanner.files.plan_file import load, save
from rackplanner.files.tables.questions import QuestionError
from rackplanner.files.tables.reader.columns import column_named, find_table
from rackplanner.files.tables.site.columns import LOCATIONS
from rackplanner.files.tables.site.floor.assumptions import Assumptions
from rackplanner.files.tables.site.floor.building import ANY_BIN
from rackplanner.files.tables.site.sites import Site, new_site, site_in_step
from rackplanner.files.tables.site.stock.columns import with_stock_columns
from rackplanner.files.tables.sources.long_table import LongTable
from rackplanner.language import _
from rackplanner.model.errors import PlanError
from rackplanner.model.plan import Plan

_OF_A_NEW_FLOOR = (
    "bay_width",
    "aisle_pitch",
    "one_side",
    "closed_back",
    "start",
    "across_zones",
    "as_wide",
    "cross_every",
    "from_back",
    "facing_rows",
    "coordinates",
)
_MOST_SHOWN = 40


def make_site(options: Namespace) -> Outcome:
    plan = load(options.into) if options.into else None
    if plan and (given := [name for name in _OF_A_NEW_FLOOR if getattr(options, name)]):
        raise PlanError(f"--{given[0].replace('_', '-')} is for a new floor, and not for --into.")
    ticks = once_each(
        [*((k, "") for k in options.leave_out), *((k, "kept") for k in options.keep)], "a type"
    )
    kept = {kind: bool(tick) for kind, tick in ticks.items()}
    return follow_list(options, plan, options.code, kept, options.several_faces)


def follow_list(
    options: Namespace,
    plan: Plan | None,
    form: str | None = None,
    ticks: dict[str, bool] | None = None,
    several_faces: bool = False,
) -> Outcome:
    source = LongTable(options.table, options.encoding)
    try:
        table = find_table(
            LOCATIONS, source.sheets, plan, options.sheet, once_each(options.map, "--map")
        )
        areas = once_each(options.place_only, "--place-only").items()
        only = {column_named(table, header): area for header, area in areas}
        table = replace(table, form=form, ticks=ticks or {}, place_only=only, unit=options.unit)
        table = with_stock_columns(replace(table, several_faces=several_faces))
        site = (
            site_in_step(source, table, plan)
            if plan
            else new_site(source, table, _assumed(options))
        )
    except QuestionError as error:
        raise PlanError(f"{options.table}: {error.with_flags}") from None
    except PlanError as error:
        words = str(error).removeprefix(f"{source.path}: ")
        advice = " --map FIELD=COLUMN names a column." * ("column" in words)
        advice += " --code FORM names the parts of a code." * (
            " part" in words or " form " in words
        )
        raise PlanError(f"{options.table}: {words}{advice}") from None
    if site.doubts and not options.as_is:
        words = _("{table}: {doubt} Give {flags}; or --as-is, if it is so.")
        doubt = site.doubts[0]
        raise PlanError(words.format(table=options.table, doubt=doubt.words, flags=doubt.flags))
    save(site.plan, options.output)
    return _outcome(site, options.output)


def _assumed(options: Namespace) -> Assumptions:
    return Assumptions(
        unit=options.unit or "cm",
        bay_width=options.bay_width,
        aisle_pitch=options.aisle_pitch,
        has_two_sides=not options.one_side,
        at_back=not options.closed_back,
        start_at=options.start or "left",
        keeps_zones=not options.across_zones,
        keeps_widths=options.as_wide,
        cross_every=options.cross_every,
        from_back=options.from_back or "",
        facing_rows=options.facing_rows or "",
        coordinates=options.coordinates or "",
    )


def _outcome(site: Site, output: str) -> Outcome:
    table, account, stock = site.listing.table, site.account, site.stock
    columns = {
        name: table.title(table.columns[name])
        for name in table.kind.fields
        if name in table.columns
    }
    notes, skipped = [*site.notes, *account.sentences], sorted(site.listing.outcomes.skipped)
    notes += [doubt.words for doubt in site.doubts]
    if ANY_BIN in notes:
        notes.append("--as-wide keeps each to bins at least as wide as its own.")
    if stock.in_several_bays and not (table.several_faces or site.before or table.is_own_locations):
        notes.append(_("--several-faces picks a product from every bay that has it."))
    if site.listing.kinds:
        notes.append("--leave-out TYPE and --keep TYPE choose the types of bin.")
    details = [*site.differences, *(f"Row {row}: {reason}" for row, reason in skipped)]
    more = [f"And {len(details) - _MOST_SHOWN:,} more, which --json lists."] * (
        len(details) > _MOST_SHOWN
    )
    lines = [
        site.headline,
        read_as(columns),
        *notes,
        *(f"  {d}" for d in details[:_MOST_SHOWN] + more),
    ]
    data: dict[str, object] = {
        **site.counts,
        "skipped": [{"row": row, "reason": reason} for row, reason in skipped],
        "notes": notes,
        "columns": columns,
        **account.data,
        "form": site.listing.form and site.listing.form.text,
    }
    if site.before:
        known = {product.sku for product in site.before.products}
        listed = {sku for location in site.listing.locations.values() for sku in location.skus}
        first = {"added": len(listed - known), "updated": len(listed & known)}
        first_keys = "skipped", "columns", "notes", "rows", "unused_columns"  # as `import` has them
        data = first | {key: data[key] for key in first_keys} | data
        data |= {"moved": stock.moved, "came": stock.came, "went": stock.went}
        data |= {"new_locations": site.opened, "left_out_locations": stock.closed}
    if site.findings:
        data |= site.findings.data
    data["overstock"] = len(site.plan.overstock)
    return Outcome(0, [*lines, f"Wrote {output}."], data)
