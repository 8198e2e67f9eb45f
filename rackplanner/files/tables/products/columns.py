"""The columns of a product list."""

from collections.abc import Mapping
from dataclasses import replace

from rackplanner.files.tables.meaning.codes import looks_like_a_date
from rackplanner.files.tables.meaning.evidence import Evidence, filled_cells
from rackplanner.files.tables.meaning.guessing import OF_A_PLACE, guess, mostly
from rackplanner.files.tables.meaning.headers import MEASURED, SIZES, header_of
from rackplanner.files.tables.meaning.numbers import is_number
from rackplanner.files.tables.reader import weights
from rackplanner.files.tables.reader.table import Table, TableKind
from rackplanner.files.tables.words import plain_tokens, word_set
from rackplanner.language import N_, _
from rackplanner.model.fields import PRODUCT_FIELDS

_FIELDS = {name: each.english_label for name, each in PRODUCT_FIELDS.items()} | {
    "size": N_("Sizes in one cell"),
    "size_unit": N_("Unit of the sizes"),
    "weight_unit": N_("Unit of the weight"),
    "uom": N_("Each, case or pallet"),
    "period": N_("Period of the demand"),
    "required": N_("Must be placed"),
    "location": N_("Location code"),
    "rack": N_("Rack or aisle"),
    "bay": N_("Bay"),
    "shelf": N_("Shelf"),
    "position": N_("Position"),
    "left": N_("From left"),
    "facings": N_("Facings"),
    "orientation": N_("Orientation"),
    "locked": N_("Locked"),
}
_RIVALS = {"size": SIZES, "required": ("min_shelves",)}  # guesses that would overrule a choice
_KNOWN_BY = {
    "sku": N_('"{column}" holds the plan\'s SKUs, and is read as that.'),
    "location": N_('"{column}" holds the plan\'s location codes, and is read as that.'),
}
_MAY_HOLD_CODES = ("sku", "name", "barcode", "location", "rack", "bay", "shelf", "position")


def _guessed(table: Table, evidence: Evidence) -> Table:
    if not table.has_header:
        return table
    headers, rows = table.headers, table.rows
    found = guess(headers, rows)
    known = {} if table.is_own_export else _by_evidence(table, found.columns, evidence)
    columns = guess(headers, rows, known).columns if known else found.columns
    if "sku" in known and len(columns) == 1 and not any(p.name for p in evidence.plan.products):
        columns |= _only_column_of_words(table, known["sku"])
    if table.columns.keys() & {"location", *OF_A_PLACE}:
        # One column of a place makes sense of the others, which alone were not believed.
        others = guess(headers, rows, table.columns).columns
        columns = {name: x for name, x in others.items() if name in OF_A_PLACE} | columns
    blank = {name for name, x in columns.items() if name != "sku" and not filled_cells(rows, x, 1)}
    blank = blank if rows and not table.is_own_export else set()
    notes = {
        name: _(note).format(column=table.title(known[name]))
        for name, note in _KNOWN_BY.items()
        if name in known and name not in table.choices
    }
    return replace(
        table,
        columns=_beside_choices(table, {n: x for n, x in columns.items() if n not in blank}),
        blank=frozenset(blank - table.chosen),
        levels=_levels_left(table, found.levels),
        passed_over=found.passed_over,
        notes=notes,
    )


def _beside_choices(table: Table, guessed: Mapping[str, int]) -> dict[str, int]:
    """The user's columns, and the guesses that are not in their way."""
    chosen = table.columns
    gone = table.chosen.union(*(_RIVALS.get(name, ()) for name in chosen))
    kept = {n: x for n, x in guessed.items() if n not in gone and x not in chosen.values()}
    if (
        "picks" in chosen
        and "value" not in gone
        and guessed.get("value", -1) == guessed.get("picks")
    ):
        kept["value"] = chosen["picks"]
    return kept | chosen


def _levels_left(table: Table, levels: dict[str, dict[str, int]]) -> dict[str, dict[str, int]]:
    """The measures of the each and of the case, unless the user has named one of those columns."""
    in_use = next(iter(levels.values()), {}).values()
    if any(name in MEASURED or x in in_use for name, x in table.columns.items()):
        return {}
    return {
        level: {name: x for name, x in measures.items() if name not in table.choices}
        for level, measures in levels.items()
    }


def _by_evidence(table: Table, guessed: Mapping[str, int], evidence: Evidence) -> dict[str, int]:
    """The columns that the plan shows to be other than their headers suggest."""
    headers, rows = table.headers, table.rows
    taken = {x for name, x in guessed.items() if name not in _MAY_HOLD_CODES}
    free = set(range(len(headers))) - taken
    sku = evidence.sku_column(headers, rows, guessed.get("sku"), free)
    found = {"sku": sku}
    found["location"] = evidence.location_column(rows, guessed.get("location"), free - {sku})
    # Some call a bay a rack. Beside an aisle, it is the one that names the plan's bays.
    racks = [x for x, header in enumerate(headers) if header_of(header).field == "rack"]
    if "rack" in guessed and "bay" not in guessed and racks[1:]:
        best = max(racks, key=lambda x: (evidence.names_a_bay(rows, x), x == guessed["rack"]))
        found["bay"] = best if evidence.names_a_bay(rows, best) else None
    return {name: x for name, x in found.items() if x is not None and x != guessed.get(name)}


def _only_column_of_words(table: Table, sku: int) -> dict[str, int]:
    """The names, in a table of which no header is known."""

    def holds_names(column: int) -> bool:
        cells = table.values(column, weights.SAMPLE_CELLS)
        return (
            len(set(cells)) > weights.DISTINCT_NAMES * len(cells)
            and mostly(lambda cell: not is_number(cell) and not looks_like_a_date(cell), cells)
            and word_set("other_things").isdisjoint(plain_tokens(table.headers[column]))
        )

    wordy = [x for x in range(len(table.headers)) if x != sku and holds_names(x)]
    return {"name": wordy[0]} if len(wordy) == 1 else {}


PRODUCTS = TableKind(
    "products", _FIELDS, ("sku",), lambda text: header_of(text).field, _guessed, {"length": "depth"}
)
