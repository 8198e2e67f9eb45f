"""The command that makes a floor from a list of locations, or brings one into step with it."""

from argparse import Namespace
from dataclasses import replace

from rackplanner.cli.outcome import Outcome, once_each, read_as, wrote
from rackplanner.files.disk import reason_of
from rackplanner.files.plan_file import load, save
from rackplanner.files.tables.questions import ColumnError, QuestionError
from rackplanner.files.tables.reader.columns import column_named, find_table
from rackplanner.files.tables.site.columns import LOCATIONS
from rackplanner.files.tables.site.floor.assumptions import Assumptions
from rackplanner.files.tables.site.floor.building import ANY_BIN
from rackplanner.files.tables.site.forms import FormError
from rackplanner.files.tables.site.listing import skipped_row_said
from rackplanner.files.tables.site.sites import Site, new_site, site_in_step
from rackplanner.files.tables.site.stock.columns import with_stock_columns
from rackplanner.files.tables.sources.long_table import LongTable
from rackplanner.language import _
from rackplanner.model.errors import PlanError
from rackplanner.model.plan import Plan
from rackplanner.model.wording import quoted, sentences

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
        words = _("--{flag} is for a new floor, and not for --into.")
        raise PlanError(words.format(flag=given[0].replace("_", "-")))
    if both := [kind for kind in options.leave_out if kind in options.keep]:
        words = _("{type} is given twice, for --leave-out and for --keep. Choose one.")
        raise PlanError(words.format(type=quoted(both[0])))
    kept = dict.fromkeys(options.leave_out, False) | dict.fromkeys(options.keep, True)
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
        raise PlanError(
            sentences(f"{options.table}: {reason_of(error)}", _flag_for(error))
        ) from None
    if site.doubts and not options.as_is:
        words = _("{table}: {doubt} Give {flags}; or --as-is, if it is so.")
        doubt = site.doubts[0]
        raise PlanError(words.format(table=options.table, doubt=doubt.words, flags=doubt.flags))
    save(site.plan, options.output)
    return _outcome(site, options.output)


def _flag_for(error: PlanError) -> str:
    """Names the flag that may mend a refusal."""
    if isinstance(error, ColumnError):
        return _("--map FIELD=COLUMN names a column.")
    if isinstance(error, FormError):
        return _("--code FORM names the parts of a code.")
    return ""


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
    if _(ANY_BIN) in notes:
        notes.append(_("--as-wide keeps each to bins at least as wide as its own."))
    if stock.in_several_bays and not (table.several_faces or site.before or table.is_own_locations):
        notes.append(_("--several-faces picks a product from every bay that has it."))
    if site.listing.kinds:
        notes.append(_("--leave-out TYPE and --keep TYPE choose the types of bin."))
    details = [*site.differences, *(skipped_row_said(row, reason) for row, reason in skipped)]
    if (more := len(details) - _MOST_SHOWN) > 0:
        details[_MOST_SHOWN:] = [_("And {n:,} more, which --json lists.").format(n=more)]
    lines = [site.headline, read_as(columns), *notes, *(f"  {detail}" for detail in details)]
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
    return Outcome(0, [*lines, wrote(output)], data)
