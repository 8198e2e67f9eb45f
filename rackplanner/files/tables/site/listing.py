"""What a location list says: each location once, with its place and its SKUs."""

import re
from collections import Counter
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any

from rackplanner.files.tables.account import UNREAD, row_reason
from rackplanner.files.tables.meaning.headers import SIZES
from rackplanner.files.tables.meaning.numbers import yes_or_no
from rackplanner.files.tables.questions import ColumnError
from rackplanner.files.tables.reader.table import Table
from rackplanner.files.tables.site.amounts import Amounts
from rackplanner.files.tables.site.codes.vocabulary import height_named, site_words
from rackplanner.files.tables.site.finding_form import examples_of, form_of_list, parts_said
from rackplanner.files.tables.site.forms import BinAddress, CodeForm, FormError
from rackplanner.files.tables.site.records import REPEATED, Outcomes, Record, read_records
from rackplanner.files.tables.site.stock.roles import Role, role_named
from rackplanner.files.tables.sources.long_table import LongTable
from rackplanner.files.tables.words import folded, tokens, word_set
from rackplanner.files.tables.writing import unguarded
from rackplanner.language import N_, _, ngettext
from rackplanner.model.errors import PlanError
from rackplanner.model.places.pattern import runs_of
from rackplanner.model.wording import listed, sentences, shortened

# Translators: why rows of a table are left out, beside their count.
NO_FORM = N_("that fit no form")


@dataclass(slots=True)
class ListedLocation:
    code: str
    row: int
    place: BinAddress | None  # none for a code that the plan knows, if its form is not known
    kind: str
    sequence: tuple[Any, ...]  # to sort by
    point: tuple[Decimal, ...] | None  # its coordinates
    skus: dict[str, int] = field(default_factory=dict)  # each with its row
    holds: dict[str, Decimal] = field(default_factory=dict)  # by SKU
    sizes: dict[str, Decimal] = field(default_factory=dict)  # in millimetres
    quantities: dict[str, Decimal] = field(default_factory=dict)  # on hand, by SKU
    mins: dict[str, Decimal] = field(default_factory=dict)  # by SKU
    role: Role | None = None  # by its type
    roles: dict[str, Role] = field(default_factory=dict)  # by SKU, from a column of roles
    pick_zone: str = ""

    def role_of(self, sku: str) -> Role | None:
        return self.roles.get(sku, self.role)


@dataclass
class Listing:
    table: Table
    outcomes: Outcomes
    form: CodeForm | None = None
    locations: dict[str, ListedLocation] = field(default_factory=dict)
    barred: set[str] = field(default_factory=set)  # codes that are no places to pick from
    kinds: Counter[str] = field(default_factory=Counter)  # rows, by type
    names: dict[str, str] = field(default_factory=dict)  # by SKU
    notes: list[str] = field(default_factory=list)
    has_skus: bool = False  # in any row, used or not
    coordinate_unit: str | None = None

    def has_code(self, code: str) -> bool:
        return code in self.locations or code in self.barred

    def keeps(self, kind: str) -> bool:
        is_usual = not _is_barred_kind(kind) or all(map(_is_barred_kind, self.kinds))
        ticks = {folded(name): tick for name, tick in self.table.ticks.items()}
        return ticks.get(folded(kind), is_usual)

    def holds_overstock(self, kind: str) -> bool:
        """Whether it is reserve or blocked, and the user has neither kept it nor left it out."""
        is_chosen = folded(kind) in map(folded, self.table.ticks)
        is_unpicked = role_named(kind) == "reserve" or _is_barred(kind)
        return is_unpicked and not is_chosen and not self.keeps(kind)


def _is_barred(value: str) -> bool:
    stems = tuple(word_set("not_picked_from"))
    return any(word.startswith(stems) for word in tokens(value)) and "not" not in tokens(value)


def _is_barred_kind(kind: str) -> bool:
    """Whether it is reserve, blocked, or no place at all, as a view of other locations is."""
    named = set(tokens(kind)) - word_set("site_filler")
    return _is_barred(kind) or bool(named and named <= set(site_words()["not_places"]))


def read_listing(
    source: LongTable,
    table: Table,
    known: Mapping[str, BinAddress] | None = None,
    progress: Callable[[float], None] = lambda share: None,
) -> Listing:
    """Reads a location list.

    `known` are the codes of the floor that the list is about, if there is one.
    """
    if table.columns.keys().isdisjoint(("location", "aisle", "bay")):
        titles = [_('"{text}"').format(text=shortened(text)) for text in table.headers if text]
        lack = _("No column looks like a location's code, or like an aisle or a bay.")
        found = _("The columns are: {columns}.").format(columns=listed(titles, 12))
        raise ColumnError(sentences(lack, found) if titles else lack)
    if table.form and "location" not in table.columns:
        raise ColumnError(_("A form of code is of no use with no column for location."))
    records, outcomes = read_records(source, table, progress)
    is_ours = table.is_own_export or table.is_own_locations
    for record in records if is_ours and table.sheet.separator else ():
        record.cells = {name: unguarded(str(cell)) for name, cell in record.cells.items()}
    listing = Listing(table, outcomes, has_skus=any(map(_sku_in, records)))
    _count_kinds(listing, records)
    records = _without_parents(listing, records, known or {})
    listing.form = form_of_list(table, records, known)
    reader = _Reader(listing, records, known or {})
    for number, record in enumerate(records):
        if not number % 2_000:
            progress(1.0)
        reader.take(record)
    reader.finish()
    return listing


def _sku_in(record: Record) -> str:
    sku = record.text("sku")
    return "" if re.sub(r"[\W_]", "", folded(sku)) in word_set("empty_bins") else sku


def _role_in(record: Record) -> Role | None:
    """The role that a row gives its bin. A yes, as under "Primary", marks the pick location."""
    text = record.text("role")
    return "pick" if text and yes_or_no(record.cells["role"]) else role_named(text)


def _count_kinds(listing: Listing, records: list[Record]) -> None:
    """Gives each type one spelling, since Tote and TOTE are the same."""
    spellings: dict[str, str] = {}
    for record in records if "type" in listing.table.columns else ():
        kind = record.text("type")
        record.cells["type"] = spellings.setdefault(" ".join(tokens(kind.lower())), kind)
        listing.kinds[record.text("type")] += 1
    if unknown := [k for k in listing.table.ticks if folded(k) not in map(folded, listing.kinds)]:
        kind = shortened(unknown[0])
        if not listing.kinds:
            words = _('No location has the type "{kind}". No column of types was found.')
            raise ColumnError(words.format(kind=kind))
        words = _('No location has the type "{kind}". They are {kinds}.')
        raise PlanError(words.format(kind=kind, kinds=listed(map(shortened, listing.kinds), 12)))


def _without_parents(
    listing: Listing, records: list[Record], known: Mapping[str, BinAddress]
) -> list[Record]:
    """Leaves out a row such as A-01 that has no product, if others such as A-01-1 are within it."""
    runs = [runs_of(record.code) for record in records]
    parents = {own[:length] for own in set(runs) for length in range(1, len(own))}
    parents -= {own for own, r in zip(runs, records, strict=True) if _sku_in(r) or r.code in known}
    for own, record in zip(runs, records, strict=True):
        if own in parents:
            _skip_parent(listing, record)
    return [record for own, record in zip(runs, records, strict=True) if own not in parents]


def _skip_parent(listing: Listing, record: Record) -> None:
    reason = _("{code} only holds other locations.").format(code=shortened(record.code))
    # Translators: why rows of a table are left out, beside their count.
    listing.outcomes.skip(record.row, N_("that only hold other locations"), reason)


def _of_the_type(kind: str) -> str:
    # Translators: why rows of a table are left out, beside their count.
    words = N_("of the type {type}")
    return row_reason(lambda: _(words).format(type=shortened(kind) or _("(empty)")))


def _unfit_said(code: str, form: CodeForm | None) -> str:
    if form is None:
        return _("{code} does not fit the form of the others.").format(code=shortened(code))
    return _("{code} does not fit the form {form}.").format(code=shortened(code), form=form.text)


def skipped_row_said(row: int, reason: str) -> str:
    return _("Row {row}: {reason}").format(row=row, reason=reason)


def _shape(text: str) -> str:
    return (
        "number" if text[:1].isdigit() else "word" if len(text) > 2 and text.isalpha() else "name"
    )


class _Reader:
    def __init__(
        self, listing: Listing, records: list[Record], known: Mapping[str, BinAddress]
    ) -> None:
        self.listing, self.table, self.known = listing, listing.table, known
        self.places = {record.row: self._place(record) for record in records}
        found = [place for place in self.places.values() if place]
        self.shapes = [
            Counter(map(_shape, filter(None, part))) for part in zip(*found, strict=True)
        ]
        self.has_digits = sum(any(map(str.isdigit, r.code)) for r in records) > len(records) / 2
        self.is_kept = {kind: listing.keeps(kind) for kind in listing.kinds}
        self.overstock_kinds = set(filter(listing.holds_overstock, listing.kinds))
        self.blocked_kinds = {k for k in self.overstock_kinds if role_named(k) != "reserve"}
        self.unblocked = {(r.code, _sku_in(r)) for r in records if not self._is_blocked(r)}
        self.amounts = Amounts(self.table, records)
        self.divided = {place.key("level") for place in found if place.position}

    def _place(self, record: Record) -> BinAddress | None:
        """Reads a row's place from its columns and its code.

        The user's word wins: a column that they name, and then a form that they give.
        """
        table, form, given = self.table, self.listing.form, record.place
        if form is None:
            needed = (name for name in ("aisle", "bay", "level") if name in table.columns)
            return given if all(map(record.text, needed)) and (given.aisle or given.bay) else None
        if (coded := form.place_of(record.code)) is None:
            return None
        by_column = {n for n in table.columns if n in table.chosen or n not in form.parts}
        return coded._replace(
            **{n: getattr(given, n) for n in BinAddress._fields if n in by_column}
        )

    def _is_odd(self, code: str, place: BinAddress) -> bool:
        """Whether a code is unlike the rest, as DOCK-IN-1 is among codes such as A-03-2."""
        if self.has_digits and not any(map(str.isdigit, code)):
            return True
        rare = (
            _shape(part) != "number"
            and len(part) > 1
            and (name != "level" or height_named(part) is None)
            and shapes[_shape(part)] <= max(2, shapes.total() / 50) < shapes.total() / 2
            for name, part, shapes in zip(BinAddress._fields, place, self.shapes, strict=True)
            if name in ("aisle", "bay", "level")
        )
        return any(rare)

    def _is_blocked(self, record: Record) -> bool:
        return record.is_blocked or record.text("type") in self.blocked_kinds

    def _has_stock(self, record: Record) -> bool:
        is_zero = re.fullmatch(r"0+([.,]0*)?", record.text("quantity"))
        return bool(_sku_in(record)) and not is_zero

    def take(self, record: Record) -> None:
        listing, outcomes, code = self.listing, self.listing.outcomes, record.code
        place, kind = self.places[record.row], record.text("type")
        if place and not self.table.is_own_export and self._is_odd(code, place):
            place = None
        is_held = self._has_stock(record) if self._is_blocked(record) else bool(_sku_in(record))
        is_overstock = is_held and kind in self.overstock_kinds
        if not code:
            reason = _("It has no location.")
            # Translators: why rows of a table are left out, beside their count.
            outcomes.skip(record.row, N_("with no location"), reason)
        elif place is None and code not in self.known:
            outcomes.skip(record.row, NO_FORM, _unfit_said(code, listing.form))
        elif not (is_overstock or self.is_kept.get(kind, True)):
            listing.barred.add(code)
            outcomes.left_out[_of_the_type(kind)] += 1
        elif record.is_blocked and not is_held:
            listing.barred.add(code)
            reason = _("{code} is blocked.").format(code=shortened(code))
            # Translators: why rows of a table are left out, beside their count.
            outcomes.skip(record.row, N_("that are blocked"), reason)
        elif self._is_whole_shelf(record, place):
            _skip_parent(listing, record)
        else:
            sequence, point = self.amounts.sequence(record), self.amounts.point(record)
            role = role_named(kind)
            if role == "reserve" and not is_overstock:  # the user plans this type too
                role = "bulk"
            self._add(
                record, ListedLocation(code, record.row, place, kind, sequence, point, role=role)
            )

    def _is_whole_shelf(self, record: Record, place: BinAddress | None) -> bool:
        """Whether it is empty and has no position, on a shelf whose other codes have one."""
        if place is None or place.position or record.code in self.known:
            return False
        return not _sku_in(record) and place.key("level") in self.divided

    def _add(self, record: Record, new: ListedLocation) -> None:
        outcomes, sku = self.listing.outcomes, _sku_in(record)
        location = self.listing.locations.setdefault(new.code, new)
        location.pick_zone = location.pick_zone or record.part("pick_zone")
        if (
            new.place
            and location.place
            and location is not new
            and new.place.key("level") != location.place.key("level")
        ):
            words = _("{code} is in another place in row {row}.")
            reason = words.format(code=shortened(new.code), row=location.row)
            outcomes.skip(record.row, UNREAD, reason)
        elif sku in location.skus and record.text("quantity"):
            self._add_quantity(record, location, sku)
        elif location is not new and (not sku or sku in location.skus):
            outcomes.left_out[REPEATED] += 1
        else:
            location.sizes = {
                n: mm for n in SIZES if (mm := self.amounts.size(record, n))
            } | location.sizes
            if sku:
                location.skus[sku] = record.row
                if name := record.text("name"):
                    self.listing.names.setdefault(sku, name)
                if holds := self.amounts.holds(record):
                    location.holds[sku] = holds
                if (least := self.amounts.units(record, "min")) is not None:
                    location.mins[sku] = least
                if (record.code, sku) not in self.unblocked:
                    location.roles[sku] = "reserve"
                elif role := _role_in(record):
                    location.roles[sku] = role
                self._add_quantity(record, location, sku)

    def _add_quantity(self, record: Record, location: ListedLocation, sku: str) -> None:
        """Adds a row's quantity to its bin's.

        A product may have a row for each of its lots in a bin.
        """
        if (quantity := self.amounts.units(record, "quantity")) is not None:
            location.quantities[sku] = location.quantities.get(sku, 0) + quantity

    def finish(self) -> None:
        listing, table = self.listing, self.table
        listing.coordinate_unit = self.amounts.coordinate_unit
        for name, count in self.amounts.unread.items():
            words = ngettext(
                '{n:,} cell of "{column}" could not be read as a number.',
                '{n:,} cells of "{column}" could not be read as a number.',
                count,
            )
            listing.notes.append(words.format(n=count, column=table.title(table.columns[name])))
        placed = [own.code for own in listing.locations.values() if own.place]
        if listing.form and placed:
            example = examples_of(placed)[0]
            parts = parts_said(listing.form, example)
            # Translators: as in "Codes are read as A-B-L: C-03-2 is aisle C, bay 03, level 2."
            words = _("Codes are read as {form}: {code} is {parts}.")
            note = words.format(form=listing.form.text, code=shortened(example), parts=parts)
            listing.notes.insert(0, note)
        if not listing.locations:
            refusal = _("It has no locations that can be read.")
        elif listing.outcomes.left_out[NO_FORM] > 4 * len(listing.locations) + 4:
            refusal = _("It has too few locations that can be read.")
        else:
            return
        first_skipped = (skipped_row_said(*own) for own in listing.outcomes.skipped[:1])
        error = FormError if listing.outcomes.left_out[NO_FORM] else PlanError
        raise error(sentences(refusal, *first_skipped))
