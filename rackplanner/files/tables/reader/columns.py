"""Finds a table and its columns. The user's choices come first, and the guesses build on them."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from rackplanner.files.tables.meaning.evidence import Evidence
from rackplanner.files.tables.questions import ColumnError
from rackplanner.files.tables.reader.header import find_header, headed_at, texts_at
from rackplanner.files.tables.reader.table import Table, TableKind
from rackplanner.files.tables.sources.sheets import Sheet
from rackplanner.files.tables.words import folded
from rackplanner.language import _
from rackplanner.model.errors import PlanError
from rackplanner.model.places.pattern import letters_of
from rackplanner.model.plan import Plan
from rackplanner.model.wording import either, listed, one_line, quoted, sentences


def find_table(
    kind: TableKind,
    sheets: Sequence[Sheet],
    plan: Plan | None = None,
    sheet_name: str | None = None,
    mapping: Mapping[str, str] = {},
) -> Table:
    """Finds the table in a file's sheets, and its columns.

    `plan` is the one that it is about. `mapping` is from field to header, as --map gives it.
    """
    mapping = {kind.other_names.get(name, name): header for name, header in mapping.items()}
    if unknown := sorted(mapping.keys() - kind.fields.keys()):
        words = _("There is no field {names}. The fields are: {fields}.")
        raise PlanError(words.format(names=listed(unknown), fields=", ".join(kind.fields)))
    table = find_header(kind, _sheets_named(sheets, sheet_name), Evidence(plan), mapping.values())
    choices = {name: column_named(table, text) if text else None for name, text in mapping.items()}
    return with_choices(table, plan, choices)


def table_at(kind: TableKind, sheet: Sheet, header_row: int, plan: Plan | None) -> Table:
    """The table whose header is in the row that the user gives, from 0."""
    return with_choices(headed_at(kind, sheet, header_row, Evidence(plan)), plan, {})


def with_choices(table: Table, plan: Plan | None, choices: Mapping[str, int | None]) -> Table:
    """The table with just these choices of the user's, and new guesses for the rest."""
    columns = {name: column for name, column in choices.items() if column is not None}
    bare = replace(table, columns=columns, choices=dict(choices), notes={}, more_statuses=())
    return table.kind.guess(bare, Evidence(plan))


def with_choice(table: Table, plan: Plan | None, name: str | None, column: int | None) -> Table:
    """The table with one more choice of the user's.

    With no `name` the column is left out, and with no `column` the field is.
    """
    earlier = {other: x for other, x in table.choices.items() if x is None or x != column}
    dropped = {other: None for other, x in table.columns.items() if x == column}
    return with_choices(table, plan, {**earlier, **({name: column} if name else dropped)})


def _sheets_named(sheets: Sequence[Sheet], name: str | None) -> list[Sheet]:
    """The sheet with this name or, with no name, those that can be seen and are not empty.

    It refuses to choose if one of them is too large to look at.
    """
    if name is None:
        if why := next((s.refusal for s in sheets if s.refusal and not s.is_hidden), ""):
            raise PlanError(sentences(why, _("Choose another sheet with --sheet.")))
        return [sheet for sheet in sheets if sheet.rows and not sheet.is_hidden] or list(sheets)
    if chosen := [s for s in sheets if folded(s.name.strip()) == folded(name.strip())]:
        return chosen
    names = listed((f'"{sheet.name}"' for sheet in sheets if sheet.name), 12)
    if names:
        words = _('There is no sheet "{name}". The sheets are: {sheets}.')
    else:
        words = _('There is no sheet "{name}": the file is no workbook.')
    raise PlanError(words.format(name=name, sheets=names))


def _labels(table: Table) -> Sequence[str]:
    return table.headers if table.has_header else texts_at(table.sheet, table.first)


def _columns_said(table: Table) -> str:
    """The headers, or else the first row's cells, for a message."""
    return listed((quoted(text) for text in _labels(table) if text), 30)


def column_named(table: Table, header: str) -> int:
    """Finds a column by its header, or else by its letter."""
    names = [folded(one_line(text)) for text in _labels(table)]
    letters = [letters_of(number) for number in range(1, len(names) + 1)]
    for known, wanted in (names, folded(one_line(header))), (letters, header):
        if wanted in known:
            return known.index(wanted)
    words = _('There is no column "{name}". The columns are: {columns}.')
    raise PlanError(words.format(name=header, columns=_columns_said(table)))


def check_columns(table: Table, needs: Mapping[str, Sequence[str]]) -> None:
    """Refuses a table with no SKUs, or a chosen field with none of the others that it `needs`."""
    if "sku" not in table.columns:
        if table.has_header:
            words = _("No column looks like the SKU or article number. The columns are: {columns}.")
        else:
            words = _("The table has no header, so each column must be named: {columns}.")
        raise ColumnError(words.format(columns=_columns_said(table)))
    for name in sorted(table.chosen & table.columns.keys() & needs.keys()):
        if table.columns.keys().isdisjoint(needs[name]):
            # Translators: {field} and {needed} are names of fields, in English as for --map.
            words = _('"{column}" is of no use as {field} with no column for {needed}.')
            raise ColumnError(
                words.format(column=table.title(name), field=name, needed=either(needs[name]))
            )
