"""Writes the locations or the moves to a file that a WMS takes."""

from collections.abc import Collection
from pathlib import Path

from rackplanner.files.disk import PathLike, check_writable, write_file
from rackplanner.files.tables.reader.table import TableKind
from rackplanner.files.tables.wms.columns import LOCATIONS, MOVES
from rackplanner.files.tables.wms.like import table_like
from rackplanner.files.tables.wms.locations import faces_with_other_levels, location_rows
from rackplanner.files.tables.writing import Rows, as_csv, as_xlsx, move_rows
from rackplanner.language import _, ngettext
from rackplanner.model.errors import PlanError
from rackplanner.model.plan import Plan
from rackplanner.model.wording import quoted


def export_locations(
    plan: Plan,
    path: PathLike,
    since: Plan | None = None,
    bays: Collection[str] = (),
    like: PathLike | None = None,
) -> list[str]:
    """Writes the locations, or with `since` just those that change. Returns notes for the user."""
    if unknown := sorted(set(bays) - {bay.name for bay in plan.bays}):
        raise PlanError(_("The plan has no bay {name}.").format(name=quoted(unknown[0])))
    rows = location_rows(plan, since, bays)
    # untranslated: a sheet's name, by which a program finds it
    notes = _write(plan, path, rows, "Locations", LOCATIONS, like)
    if count := faces_with_other_levels(plan, rows):
        words = ngettext(
            "Rackplanner's min or max differs from the last list's in {n:,} pick face.",
            "Rackplanner's min or max differs from the last list's in {n:,} pick faces.",
            count,
        )
        notes.insert(0, words.format(n=count))
    if since is not None and len(rows) == 1:
        notes.append(_("No location changes."))
    return notes


def export_moves(plan: Plan, path: PathLike, since: Plan, like: PathLike | None) -> list[str]:
    """Writes the moves that lead from `since` to the plan. Returns notes for the user."""
    # untranslated: a sheet's name, by which a program finds it
    return _write(plan, path, move_rows(plan, since), "Moves", MOVES, like)


def _write(
    plan: Plan, path: PathLike, rows: Rows, name: str, kind: TableKind, like: PathLike | None
) -> list[str]:
    ending = Path(path).suffix.lower()
    if ending not in (".csv", ".xlsx"):
        message = _("Cannot write a table for a WMS to {path}: the name must end in .csv or .xlsx.")
        raise PlanError(message.format(path=path))
    check_writable(path)
    if like is None:
        write_file(path, as_csv(rows) if ending == ".csv" else as_xlsx(rows, name))
        return []
    made = table_like(like, kind, plan, rows)
    if Path(path).exists() and Path(path).samefile(like):
        message = _("{path} is the file from your WMS. Save the new table under another name.")
        raise PlanError(message.format(path=path))
    if ending == ".csv":
        write_file(path, made.dialect.written(made.rows))
    else:
        width = max(map(len, made.rows))
        padded: Rows = [[*row, *[None] * (width - len(row))] for row in made.rows]
        write_file(path, as_xlsx(padded, made.sheet_name[:31] or name))
    return made.notes
