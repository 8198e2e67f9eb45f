"""The columns of a file from a WMS: which we fill, and whose data the others hold."""

import json
from collections.abc import Sequence
from functools import cache, partial
from typing import Any

from rackplanner.files.folders import shipped
from rackplanner.files.tables.meaning.codes import code_of_cell
from rackplanner.files.tables.meaning.evidence import Evidence
from rackplanner.files.tables.meaning.headers import core_words, header_of, header_words
from rackplanner.files.tables.reader.table import Table, TableKind
from rackplanner.files.tables.site.columns import fields_named
from rackplanner.files.tables.words import word_set
from rackplanner.model.layout import layout_of
from rackplanner.model.places.locations import held_codes

# The fields that we fill, each with its heading in our own tables
# untranslated: headers that programs read
LOCATION_FIELDS = {
    "location": "Location",
    "sku": "SKU",
    "role": "Role",
    "min": "Min",
    "max": "Max",
    "quantity": "Quantity",
}
# untranslated: headers that programs read
MOVE_FIELDS = {
    "sku": "SKU",
    "source": "From",
    "target": "To",
    "step": "Step",
    "quantity": "Quantity",
}
PLACE_FIELDS = ("location", "source", "target")
_PRODUCT_DATA = ("name", "barcode", "weight", "value", "category", "pack", "uom", "demand", "picks")


@cache
def _words() -> Any:
    return json.loads((shipped("resources") / "wms_words.json").read_bytes())


@cache
def _own_names() -> dict[str, str]:
    columns = _words()["columns"]
    return {name.replace(" ", ""): field for field, names in columns.items() for name in names}


def _has_word(header: str, section: str) -> bool:
    return not set(header_words(header)).isdisjoint(_words()[section])


def field_named(header: str) -> str | None:
    parts = core_words(header)
    core = [word for word in parts if word not in word_set("site_filler")]
    bare = [word for word in core if word not in _words()["filler"]]
    for spelling in parts, core, bare:
        field = _own_names().get("".join(spelling))
        if field and not (field in PLACE_FIELDS and spelling != core):  # "New quantity" is no place
            return field
    if "location" in fields_named(header):
        return "location"
    if " ".join(header_words(header)) in word_set("on_hand"):
        return "quantity"
    return "sku" if header_of(header).field == "sku" else None


def is_about_the_site(header: str) -> bool:
    """Whether a header names the warehouse, as a second column of locations does."""
    is_site = not word_set("sites").isdisjoint(header_words(header))
    return is_site or field_named(header) in PLACE_FIELDS


def owner_of(header: str) -> str | None:
    """Whose data a column plainly holds: "location", "sku", or neither."""
    of_place, of_product = _has_word(header, "of_places"), _has_word(header, "of_products")
    if of_place != of_product:
        return "location" if of_place else "sku"
    if header_of(header).field in _PRODUCT_DATA:
        return "sku"
    return (
        "location"
        if not of_product and (fields_named(header) or is_about_the_site(header))
        else None
    )


def _guessed(table: Table, evidence: Evidence, fields: Sequence[str]) -> Table:
    """Finds the column of each field.

    Of several columns for a field, the best has the plan's codes, or else the surest header.
    """
    named = [field_named(header) for header in table.headers]
    if "source" in fields and "source" not in named:  # as "Bin Code" beside "New Bin Code"
        named = ["source" if field == "location" else field for field in named]
    codes = {code for _key, code in held_codes(layout_of(evidence.plan))}

    def merit(field: str, column: int) -> tuple[bool, int]:
        header, cells = table.headers[column], set(map(code_of_cell, table.values(column)))
        if field in PLACE_FIELDS:
            return not codes.isdisjoint(cells), _has_word(header, "bins")
        if field == "sku":
            return not table.plan_skus.isdisjoint(cells), -header_of(header).doubt
        return False, 0

    guesses = {}
    for field in fields:
        columns = [x for x, name in enumerate(named) if name == field]
        if field == "sku" and not columns:  # as "Product"
            columns = [x for x, text in enumerate(table.headers) if _is_just_product(text)]
        guesses[field] = max(columns, key=partial(merit, field), default=None)
    return table.with_guesses(guesses)


def _is_just_product(header: str) -> bool:
    return " ".join(core_words(header)) in word_set("products")


def _kind(name: str, fields: dict[str, str]) -> TableKind:
    guess = partial(_guessed, fields=tuple(fields))
    return TableKind(name, fields, ("sku", *PLACE_FIELDS), field_named, guess)


LOCATIONS, MOVES = _kind("WMS locations", LOCATION_FIELDS), _kind("WMS moves", MOVE_FIELDS)
