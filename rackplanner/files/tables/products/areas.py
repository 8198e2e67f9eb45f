"""Rows of another aisle, side or warehouse must not land on this plan's shelves."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from rackplanner.files.tables.meaning.codes import code_of_cell
from rackplanner.files.tables.meaning.headers import header_of
from rackplanner.files.tables.products.locations import Found
from rackplanner.files.tables.questions import QuestionError, area_answers
from rackplanner.files.tables.reader.table import Table
from rackplanner.files.tables.sources.sheets import Cell
from rackplanner.files.tables.words import plain_tokens, word_set
from rackplanner.language import _, ngettext
from rackplanner.model.errors import PlanError
from rackplanner.model.places.pattern import runs_of
from rackplanner.model.plan import Plan, Spot
from rackplanner.model.wording import listed, sentences, shortened

_NO_NAME = "this plan"  # untranslated: it stands for a name that no row has, and is not shown
_PLACES = ("rack", "bay", "location")


@dataclass(eq=False, slots=True)
class Claim:
    """Where a row says that its product stands."""

    cells: list[Cell]
    bay: str | None
    level: int | None  # as the file counts
    position: Decimal | None
    fields: dict[str, Any]  # of its placement
    found: Found | None
    spot: Spot | None = None

    def text(self, column: int) -> str:
        return code_of_cell(self.cells[column]) if column < len(self.cells) else ""


class Areas:
    """Finds the rows whose places are in this plan, and not in another aisle or warehouse.

    `rack` is the column that is read as the rack's name, if one is.
    """

    def __init__(self, table: Table, plan: Plan, rack: int | None) -> None:
        self._table, self._plan, self._rack = table, plan, rack
        self.used: set[int] = set()
        self.notes: list[str] = []

    def of_this_plan(self, claims: list[Claim]) -> list[Claim]:
        table = self._table
        for column in table.place_only:
            claims = self._keep(claims, column)
        if table.is_own_export:
            return claims
        columns = [x for x in self._named_columns() if x not in table.place_only]
        # The plan's name settles what it can, before anything is asked.
        columns.sort(key=lambda x: not self._has_name(self._values(claims, x)))
        for column in columns:
            claims = self._keep(claims, column)
        parting = self._parting_column(claims, {*columns, *table.place_only})
        return claims if parting is None else self._keep(claims, parting)

    def _named_columns(self) -> Iterator[int]:
        table = self._table
        for column in table.free:
            header = table.headers[column]
            words = set(plain_tokens(header)) - word_set("numbering")
            is_area = header_of(header).field == "rack" or (
                words & word_set("areas")
                and all(w in word_set("areas") or header_of(w).field in _PLACES for w in words)
            )
            if is_area:
                yield column
        yield from (x for x in (self._rack, table.columns.get("location")) if x is not None)

    def _parting_column(self, claims: list[Claim], seen: set[int]) -> int | None:
        """A column of few values that parts all rows at one position, whatever its header."""
        sharing: dict[object, list[Claim]] = defaultdict(list)
        for claim in claims:
            if place := claim.fields.get("location", claim.position):
                sharing[claim.spot, place].append(claim)
        crowds = [crowd for crowd in sharing.values() if crowd[1:]]
        free = [column for column in self._table.free if column not in seen]
        for column in free if crowds else ():
            values = {claim.text(column) for claim in claims}
            if len(values) <= max(2, len(claims) // 2) and all(
                len({claim.text(column) for claim in crowd} - {""}) == len(crowd)
                for crowd in crowds
            ):
                return column
        return None

    def _values(self, claims: list[Claim], column: int) -> dict[Claim, str]:
        if column == self._table.columns.get("location"):
            return _code_prefixes(claims)
        return {claim: text for claim in claims if (text := claim.text(column))}

    def _has_name(self, values: dict[Claim, str]) -> bool:
        return runs_of(self._plan.name) in map(runs_of, set(values.values()))

    def _keep(self, claims: list[Claim], column: int) -> list[Claim]:
        """The claims that this column does not put in another rack.

        A column with one name in it, whatever that is, is about this plan.
        """
        values = self._values(claims, column)
        names = {runs_of(text): text for text in dict.fromkeys(values.values())}
        title, wanted = self._table.title(column), self._table.place_only.get(column)
        if wanted and runs_of(wanted) not in names:
            if names:
                words = _('No row has "{value}" in "{column}". It has {values}.')
            else:
                words = _(
                    'No row has "{value}" in "{column}". It has no value in a row with a place.'
                )
            values_said = listed(map(shortened, names.values()), 12)
            raise PlanError(words.format(value=shortened(wanted), column=title, values=values_said))
        if wanted is None and len(names) > 1:
            if self._has_name(values) or column == self._rack:
                wanted = self._plan.name or _NO_NAME
            elif _share_a_bay(values):
                raise self._question(column, list(names.values()))
        if not wanted:
            return claims
        self.used.add(column)
        others = {claim: text for claim, text in values.items() if runs_of(text) != runs_of(wanted)}
        if others:
            rack = "" if wanted == _NO_NAME else wanted
            note = _('"{column}" tells the racks apart.').format(column=title)
            self.notes.append(sentences(elsewhere_note(rack, others.values()), note))
        return [claim for claim in claims if claim not in others]

    def _question(self, column: int, names: list[str]) -> QuestionError:
        table = self._table
        answers = area_answers(
            table.headers[column], column, names, table.place_only, _("all, on the same shelves")
        )
        words = _(
            'Rows that differ in "{column}" would land on the same shelves. Which are in this plan?'
        )
        return QuestionError(words.format(column=table.title(column)), answers)


def elsewhere_note(this_rack: str, others: Collection[str]) -> str:
    """Says that rows are for other racks. `others` has the name of each row's rack."""
    if this_rack:
        words = ngettext(
            "{n:,} row is for another rack than {rack} ({others}), and imported without a place.",
            "{n:,} rows are for another rack than {rack} ({others}), and imported without a place.",
            len(others),
        )
    else:
        words = ngettext(
            "{n:,} row is for another rack ({others}), and imported without a place.",
            "{n:,} rows are for another rack ({others}), and imported without a place.",
            len(others),
        )
    names = listed(dict.fromkeys(map(shortened, others)), 4)
    return words.format(n=len(others), rack=shortened(this_rack), others=names)


def _share_a_bay(values: dict[Claim, str]) -> bool:
    pairs = {(claim.spot and claim.spot.bay, runs_of(text)) for claim, text in values.items()}
    return len(pairs) > len({bay for bay, _name in pairs})


def _code_prefixes(claims: list[Claim]) -> dict[Claim, str]:
    """The aisle that each row's location code starts with, if the codes name one.

    Where columns give the bay and level, what the code has before them names its aisle.
    """
    codes = {c: runs_of(c.fields["location"]) for c in claims if "location" in c.fields}
    if all(claim.found for claim in codes):
        return {}
    for start in range(1, min(map(len, codes.values()))):
        parts = ((runs[start:], runs_of(c.bay or str(c.level))) for c, runs in codes.items())
        if all(rest[: len(part)] == part and rest[len(part) :] for rest, part in parts):
            return {claim: "-".join(runs[:start]).upper() for claim, runs in codes.items()}
    if any(claim.found and not claim.found.is_set for claim in codes):  # packed, as F010101
        return {c: runs[0].upper() for c, runs in codes.items() if runs and runs[0].isalpha()}
    return {}
