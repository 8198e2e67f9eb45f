"""Which fields Details shows at once, and which it folds."""

import dataclasses

from rackplanner.language import N_
from rackplanner.model import fields
from rackplanner.model.fields import Field
from rackplanner.model.plan import Product, Shelf

_FEW_OF_A_PRODUCT = ("sku", "name", "width", "depth", "height", "demand", "category", "note")
_FEW_OF_A_SHELF = ("length", "depth", "height", "bay")
LOCATION = Field(
    "location",
    "text",
    N_("Location"),
    N_("Type a code to move it there. If the location is taken, the two swap."),
)


def _defaults(kind: type, table: dict[str, Field], few: tuple[str, ...]) -> dict[str, object]:
    defaults = {field.name: field.default for field in dataclasses.fields(kind)}
    return {name: defaults[name] for name in table if name not in few}


FOLDED: dict[str, dict[str, object]] = {
    "product": _defaults(Product, fields.PRODUCT_FIELDS, _FEW_OF_A_PRODUCT),
    "shelf": _defaults(Shelf, fields.SHELF_FIELDS, _FEW_OF_A_SHELF),
    "placement": {"orientation": "front", "locked": False, "left": ..., "bins": ..., "code": ...},
}


def placement_fields() -> list[Field]:
    """A placement's own fields, with how high it is stacked, and a way to rename its place."""
    elsewhere = ("sku", "shelf", "bay", "quantity", "location", "listed_min", "listed_max")
    facings, *others = fields.without(fields.PLACEMENT_FIELDS, *elsewhere)
    explained = N_("How many stand on top of each other. It is the limit on all its shelves.")
    stack = Field("stack", "count", N_("Stack"), explained, required=True, may_be_zero=False)
    explained = N_("Gives this location another code, as in the WMS. Empty: by the pattern.")
    return [
        LOCATION,
        facings,
        stack,
        *others,
        Field("code", "text", N_("Rename location"), explained),
    ]
