"""What a location list says: each location once, with its place and its SKUs."""

import re
import shlex
from collections import Counter
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from decimal import Decimal

from rackplanner.files.tables.account import UNREAD
from rackplanner.files.tables.meaning.headers import header_of, header_words
from rackplanner.files.tables.meaning.numbers import decimal_marks, read_number
from rackplanner.files.tables.questions import Answer, QuestionError
from rackplanner.files.tables.site.form_guessing import guess_form
from rackplanner.files.tables.site.forms import Form, Place
from rackplanner.files.tables.site.records import REPEATED, Outcomes, Record, read_records
from rackplanner.files.tables.site.table import SIZES, SiteTable
from rackplanner.files.tables.sources.long_table import LongTable
from rackplanner.files.tables.words import folded, tokens, word_set, words
from rackplanner.model.errors import MAX_NUMBER, PlanError
from rackplanner.model.units import MILLIMETRES, PLAN_UNITS, four_places
from rackplanner.model.wording import counted, listed, shortened

NO_FORM = "that fit no form"


@dataclass(slots=True)
class Location:
    code: str
    row: int
    place: Place | None  # none for a code that the plan knows, if its form is not known
    kind: str
    sequence: str
    skus: dict[str, int] = field(default_factory=dict)  # each with its row
    holds: dict[str, Decimal] = field(default_factory=dict)  # by SKU
    sizes: dict[str, Decimal] = field(default_factory=dict)  # in millimetres


@dataclass
class Listing:
    table: SiteTable
    outcomes: Outcomes
    form: Form | None = None
    locations: dict[str, Location] = field(default_factory=dict)
    barred: set[str] = field(
        default_factory=set
    )  # the codes that are blocked, or of a type left out
    kinds: Counter[str] = field(default_factory=Counter)  # rows, by type
    names: dict[str, str] = field(default_factory=dict)  # by SKU
    notes: list[str] = field(default_factory=list)

    def keeps(self, kind: str) -> bool:
        is_usual = not _is_barred(kind) or all(map(_is_barred, self.kinds))
        ticks = {folded(name): tick for name, tick in self.table.ticks.items()}
        return ticks.get(folded(kind), is_usual)


class FormNeededError(QuestionError):
    examples: list[str]


def _is_barred(value: str) -> bool:
    stems = tuple(word_set("not_picked_from"))
    return any(word.startswith(stems) for word in tokens(value)) and "not" not in tokens(value)


def read_listing(
    source: LongTable,
    table: SiteTable,
    known: Mapping[str, Place] | None = None,
    progress: Callable[[float], None] = lambda share: None,
) -> Listing:
    """`known` are the codes of the floor that the list is about, if there is one."""
    if table.columns.keys().isdisjoint(("location", "aisle", "bay")):
        has = listed((f'"{shortened(header)}"' for header in table.headers if header), 12)
        raise PlanError(
            "No column looks like a location's code, or like an aisle or a bay."
            + f" The columns are: {has}." * bool(has)
        )
    if table.form and "location" not in table.columns:
        raise PlanError("A form of code is of no use with no column for location.")
    records, outcomes = read_records(source, table, progress)
    listing = Listing(table, outcomes, _form(table, records, known))
    spellings: dict[str, str] = {}  # Tote and TOTE are one type
    for record in records if "type" in table.columns else ():
        kind = record.text("type")
        record.cells["type"] = spellings.setdefault(" ".join(tokens(kind.lower())), kind)
        listing.kinds[record.text("type")] += 1
    if unknown := [k for k in table.ticks if folded(k) not in map(folded, listing.kinds)]:
        types = (
            f"They are {listed(map(shortened, listing.kinds), 12)}."
            if listing.kinds
            else "No column of types was found."
        )
        raise PlanError(f'No location has the type "{shortened(unknown[0])}". {types}')
    reader = _Reader(listing, records, known or {})
    for number, record in enumerate(records):
        if not number % 2_000:
            progress(1.0)
        reader.take(record)
    reader.finish()
    return listing


def _form(
    table: SiteTable, records: list[Record], known: Mapping[str, Place] | None
) -> Form | None:
    if table.form:
        return Form(table.form)
    if "location" not in table.columns or {"aisle", "bay", "level"} <= table.columns.keys():
        return None
    codes = list(dict.fromkeys(filter(None, (record.code for record in records))))
    by_columns = {r.code: r.place for r in records if r.code and (r.place.aisle or r.place.bay)}
    forms, is_sure = guess_form([*codes, *(known or ())], known or by_columns)
    if is_sure:
        return Form(forms[0])
    if known is not None or not codes or (not forms and "bay" in table.columns):
        return None
    example = next((code for code in codes if forms and Form(forms[0]).place_of(code)), codes[0])
    answers = [
        Answer(parts_said(Form(form), example), f"--code {shlex.quote(form)}", {"form": form})
        for form in forms or ["A-B-L-P"]
    ]
    error = FormNeededError(f"Which part of a code such as {shortened(example)} is which?", answers)
    error.examples = examples_of(codes)
    raise error


def examples_of(codes: list[str]) -> list[str]:
    """A few of the usual length, from all over the list."""
    usual = Counter(map(len, codes)).most_common(1)[0][0]
    codes = [code for code in codes if len(code) == usual]
    return list(dict.fromkeys(codes[n * (len(codes) - 1) // 5] for n in (1, 3, 5)))


def parts_said(form: Form, code: str) -> str:
    place = form.place_of(code)
    parts = (f"{name} {part}" for name, part in place._asdict().items() if part) if place else ()
    return ", ".join(parts) or "aisle, bay, level and position, or your own form"


def _shape(text: str) -> str:
    return (
        "number" if text[:1].isdigit() else "word" if len(text) > 2 and text.isalpha() else "name"
    )


class _Reader:
    def __init__(self, listing: Listing, records: list[Record], known: Mapping[str, Place]) -> None:
        self.listing, self.table, self.known = listing, listing.table, known
        self.places = {record.row: self._place(record) for record in records}
        found = [place for place in self.places.values() if place]
        self.shapes = [
            Counter(map(_shape, filter(None, part))) for part in zip(*found, strict=True)
        ]
        self.has_digits = sum(any(map(str.isdigit, r.code)) for r in records) > len(records) / 2
        self.is_kept = {kind: listing.keeps(kind) for kind in listing.kinds}
        cells = [r.cells[n] for r in records[:3_000] for n in (*SIZES, "bin_holds") if n in r.cells]
        marks = decimal_marks(cells)
        self.mark = marks.pop() if len(marks) == 1 else None
        self.unread = Counter[str]()

    def _place(self, record: Record) -> Place | None:
        """The user's word wins: a column that they name, and then a form that they give."""
        table, form, given = self.table, self.listing.form, record.place
        if form is None:
            needed = (name for name in ("aisle", "bay", "level") if name in table.columns)
            return given if all(map(record.text, needed)) and (given.aisle or given.bay) else None
        if (coded := form.place_of(record.code)) is None:
            return None
        by_column = {n for n in table.columns if n in table.chosen or n not in form.parts}
        return coded._replace(**{n: getattr(given, n) for n in Place._fields if n in by_column})

    def _is_odd(self, code: str, place: Place) -> bool:
        """As DOCK-IN-1 is, among codes such as A-03-2."""
        if self.has_digits and not any(map(str.isdigit, code)):
            return True
        rare = (
            _shape(part) != "number"
            and len(part) > 1
            and shapes[_shape(part)] <= max(2, shapes.total() / 50) < shapes.total() / 2
            for name, part, shapes in zip(Place._fields, place, self.shapes, strict=True)
            if name in ("aisle", "bay", "level")
        )
        return any(rare)

    def take(self, record: Record) -> None:
        listing, outcomes, code = self.listing, self.listing.outcomes, record.code
        place, kind = self.places[record.row], record.text("type")
        if place and self._is_odd(code, place):
            place = None
        if not code:
            outcomes.skip(record.row, "with no location", "It has no location.")
        elif place is None and code not in self.known:
            form = f"the form {listing.form.text}" if listing.form else "the form of the others"
            outcomes.skip(record.row, NO_FORM, f"{shortened(code)} does not fit {form}.")
        elif not self.is_kept.get(kind, True):
            listing.barred.add(code)
            outcomes.left_out[f"of the type {shortened(kind) or '(empty)'}"] += 1
        elif self._is_blocked(record):
            listing.barred.add(code)
            outcomes.skip(record.row, "that are blocked", f"{shortened(code)} is blocked.")
        else:
            self._add(record, Location(code, record.row, place, kind, self._sequence(record)))

    def _sequence(self, record: Record) -> str:
        """A number is spelt so that it sorts by its size."""
        text = record.text("sequence")
        with suppress(PlanError):
            return (
                str(int(read_number(record.cells["sequence"], self.mark)[0] * 1000)) if text else ""
            )
        return text

    def _is_blocked(self, record: Record) -> bool:
        if (column := self.table.columns.get("blocked")) is None:
            return False
        header, value = header_words(self.table.headers[column]), folded(record.text("blocked"))
        if set(header) & set(words()["site_columns"]["active"]) or header[-2:] == ["in", "use"]:
            return value in word_set("no")
        is_status = bool(set(header) & set(words()["status_headers"]["status"]))
        return _is_barred(value) or (value in word_set("yes") and not is_status)

    def _add(self, record: Record, new: Location) -> None:
        outcomes, sku = self.listing.outcomes, record.text("sku")
        location = self.listing.locations.setdefault(new.code, new)
        sku = "" if re.sub(r"[\W_]", "", folded(sku)) in word_set("empty_bins") else sku
        if (
            new.place
            and location.place
            and location is not new
            and new.place.key("level") != location.place.key("level")
        ):
            reason = f"{shortened(new.code)} is in another place in row {location.row}."
            outcomes.skip(record.row, UNREAD, reason)
        elif location is not new and (not sku or sku in location.skus):
            outcomes.left_out[REPEATED] += 1
        else:
            location.sizes = {
                n: mm for n in SIZES if (mm := self._size(record, n))
            } | location.sizes
            if sku:
                location.skus[sku] = record.row
                if name := record.text("name"):
                    self.listing.names.setdefault(sku, name)
                if holds := self._number(record, "bin_holds")[0]:
                    location.holds[sku] = holds

    def _number(self, record: Record, name: str) -> tuple[Decimal | None, str | None]:
        if not record.text(name):
            return None, None
        try:
            number, unit = read_number(record.cells[name], self.mark)
            if 0 <= number < MAX_NUMBER / 1000:
                return four_places(number) or None, unit
        except PlanError:
            pass
        self.unread[name] += 1
        return None, None

    def _size(self, record: Record, name: str) -> Decimal | None:
        number, unit = self._number(record, name)
        if number is None:
            return None
        header = self.table.headers[self.table.columns[name]]
        unit = unit or header_of(header).unit or self.table.unit
        if unit not in MILLIMETRES:
            answers = [
                Answer(f"{number} {own}", f"--unit {own}", {"unit": own}) for own in PLAN_UNITS
            ]
            if unit:
                raise PlanError(
                    f'The column "{shortened(header)}" is in {unit}, which cannot be read.'
                )
            raise QuestionError(f'What is the unit of "{shortened(header)}"?', answers)
        return number * MILLIMETRES[unit]

    def finish(self) -> None:
        listing, table = self.listing, self.table
        for name, count in self.unread.items():
            title = table.title(table.columns[name])
            listing.notes.append(
                f'{counted(count, "cell")} of "{title}" could not be read as a number.'
            )
        placed = [own.code for own in listing.locations.values() if own.place]
        if listing.form and placed:
            example = examples_of(placed)[0]
            said = parts_said(listing.form, example)
            listing.notes.insert(
                0, f"Codes are read as {listing.form.text}: {shortened(example)} is {said}."
            )
        if (
            not listing.locations
            or listing.outcomes.left_out[NO_FORM] > 4 * len(listing.locations) + 4
        ):
            why = (
                f" Row {listing.outcomes.skipped[0][0]}: {listing.outcomes.skipped[0][1]}"
                if listing.outcomes.skipped
                else ""
            )
            few = "too few" if listing.locations else "no"
            raise PlanError(f"It has {few} locations that can be read.{why}")
