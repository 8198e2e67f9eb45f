"""Every field of a plan: its kind, its limits and its explanation.

The file reader, the importer and the editor's forms all work from these tables.
"""

from typing import Any

from rackplanner.language import _
from rackplanner.model.errors import MAX_FACINGS, MAX_NUMBER
from rackplanner.model.fields.field import Field as Field
from rackplanner.model.fields.field import Kind
from rackplanner.model.plan import OBJECTIVES, ORIENTATIONS, SIDES, WITHINS
from rackplanner.model.units import PLAN_UNITS, PLAN_WEIGHT_UNITS


def _table(*fields: Field) -> dict[str, Field]:
    return {field.name: field for field in fields}


def _size(name: str, label: str, help: str, required: bool = True) -> Field:
    return Field(name, "length", label, help, required, may_be_zero=False)


def _positive_count(name: str, label: str, help: str) -> Field:
    return Field(name, "count", label, help, may_be_zero=False)


def _second(name: str, kind: Kind, label: str, help: str = "", **more: Any) -> Field:
    """A field that came with version 2."""
    return Field(name, kind, label, help, version=2, **more)


def _third(name: str, kind: Kind, label: str, help: str = "", **more: Any) -> Field:
    return Field(name, kind, label, help, version=3, **more)


def _fourth(name: str, kind: Kind, label: str, help: str = "", **more: Any) -> Field:
    return Field(name, kind, label, help, version=4, **more)


def without(table: dict[str, Field], *names: str) -> list[Field]:
    return [field for name, field in table.items() if name not in names]


PLAN_FIELDS = _table(
    Field("name", "text", "Rack name", "Printed on every page, and used in location codes."),
    Field("unit", "choice", "Sizes in", "The numbers are converted.", True, choices=PLAN_UNITS),
    Field(
        "weight_unit",
        "choice",
        "Weights in",
        "The numbers are converted.",
        choices=PLAN_WEIGHT_UNITS,
    ),
    Field("gap", "length", "Finger room", "Free space beside every facing."),
    _second("objective", "choice", "Goal", choices=OBJECTIVES),
    _second(
        "bands_span_bays",
        "flag",
        "Bands span bays",
        "Categories keep their order along the whole row, and not only within each bay.",
    ),
    _third("start", "length", "Start", "Where trips begin and end, along the front."),
    _third(
        "crossings",
        "lengths",
        "Cross aisles",
        "How far each is from the front, with commas. Empty: only the one at the front.",
    ),
    _fourth(
        "bands",
        "flag",
        _("Categories form bands"),
        _("Each category stands together, in order from the left. Otherwise they only colour."),
    ),
    _fourth(
        "staging",
        "text",
        _("Staging place"),
        _("Where the crew sets stock aside during a job, by its code in the WMS."),
    ),
    _fourth("jobs_done", "count", _("Jobs done")),
    _fourth("hours_gained", "number", _("Hours gained"), least=-MAX_NUMBER),
    _fourth("notes", "text", _("Notes"), _("Printed with the plan.")),
    _fourth(
        "pictures",
        "text",
        _("Pictures"),
        _("A folder of pictures that are named by SKU or by barcode."),
    ),
)
RACK_FIELDS = [PLAN_FIELDS[name] for name in ("name", "unit", "weight_unit", "gap")]
FLOOR_FIELDS = [PLAN_FIELDS["start"], PLAN_FIELDS["crossings"]]
AISLE_FIELDS = _table(
    Field("name", "text", "Name", "As on its sign.", required=True),
    Field("across", "length", "Across", "Along the front, to its centre line.", required=True),
)
BAY_FIELDS = _table(
    Field("name", "text", "Name", "As on its sign. It is part of location codes.", required=True),
    Field(
        "distance",
        "length",
        "Walk to it",
        "One way, from where picking starts. Empty: from the left end of the row.",
    ),
    _third("aisle", "text", "Aisle", "The one that it is picked from."),
    _third("side", "choice", "Side", "As seen from the front.", choices=SIDES),
    _third("along", "length", "Along", "From the front to its middle."),
    _fourth("zone", "text", _("Zone"), _("Whose picker serves it.")),
)
ZONE_FIELDS = _table(
    Field("name", "text", _("Name"), _("As the pickers call it."), required=True),
    _positive_count("pickers", _("Pickers"), _("How many share its work.")),
    Field("across", "length", _("Home across"), _("Where totes come and go: along the front.")),
    Field("along", "length", _("Home along"), _("Where totes come and go: from the front.")),
)
LABOUR_FIELDS = _table(
    Field("speed", "number", "Walking speed", "With the trolley.", may_be_zero=False, per="m/s"),
    Field("picks_per_trip", "number", "Picks a trip", "Order lines picked in one walk.", least=1),
    Field("refill", "number", "One refill", "To bring stock to one product's place.", per="s"),
    Field("reserve", "number", "Reserve pick", "To fetch a product that has no place.", per="s"),
    Field("change", "number", "One change", "To move, add or resize one product.", per="s"),
    _third(
        "trip_sizes",
        "numbers",
        "Trip sizes",
        "Picks in small to large trips, each as common, with commas. An order history sets them.",
        least=1,
    ),
    _third(
        "orders_per_trip",
        "count",
        "Orders a trip",
        "That a picker takes at once. With an order history, it sets the trip sizes.",
        may_be_zero=False,
    ),
    _fourth(
        "lead",
        "number",
        _("Refill lead time"),
        _("From asking for a refill until it is there. It sets each pick face's min."),
        per="days",
    ),
    _fourth("pick", "number", _("One pick"), _("To grasp and scan, wherever it stands."), per="s"),
    _fourth("handover", "number", _("Handover"), _("To take a tote, and to pass it on."), per="s"),
)
SHELF_FIELDS = _table(
    _size("length", "Length", "From upright to upright."),
    _size("depth", "Depth", "From the front edge to the back."),
    _size("height", "Clear height", "Up to the beam above. Empty: no limit.", required=False),
    Field("max_load", "weight", "Most load", "All stock on the shelf together. Empty: no limit."),
    Field("max_item_weight", "weight", "Heaviest item", "One unit of a product. Empty: no limit."),
    Field("tags", "names", "Tags", "What the shelf is for, such as eye level."),
    _second("reach", "number", "Reach", "Added to each pick. Empty: by its height.", per="s"),
    _second("bay", "text", "Bay"),
    _third("bin_width", "length", "Bin width", "Empty: an open shelf.", may_be_zero=False),
    _third("codes", "texts", "Bin codes", "From the left, with commas. Empty: by the pattern."),
)
TAG_FIELDS = _table(
    Field("name", "text", "Name", "Such as eye level, or reels.", required=True),
    Field(
        "kind",
        "choice",
        "Kind",
        "A reserved shelf takes only products with the tag. A level shelf takes others too.",
        required=True,
        choices=("reserved", "level"),
    ),
)
CATEGORY_FIELDS = _table(
    Field(
        "name",
        "text",
        "Name",
        _("Products of a category share a colour, and any band."),
        required=True,
    ),
    Field(
        "min_share",
        "percent",
        "Least share",
        "The least part of a shelf that it takes, if it is on that shelf.",
    ),
    Field(
        "tolerance",
        "percent",
        "Tolerance",
        "How much its width may differ between shelves, as a part of the longest shelf. "
        "100 allows anything.",
    ),
    Field("colour", "text", "Colour", "Empty: chosen for you."),
)
PRODUCT_FIELDS = _table(
    Field("sku", "text", "SKU", "The article number. No two are the same.", required=True),
    Field("name", "text", "Name", "What people call it."),
    _size("width", "Width", "Along the shelf, when it faces front.", required=False),
    _size("depth", "Depth", "Into the shelf, when it faces front.", required=False),
    _size("height", "Height", "Of one unit.", required=False),
    Field("weight", "weight", "Weight", "Of one unit."),
    Field(
        "value",
        "number",
        "Value",
        "What one facing is worth, in any measure, such as profit. Only Most value uses it.",
        per="a facing",
    ),
    Field("demand", "number", "Demand", "Units that leave in a week.", per="units/week"),
    _second(
        "picks", "number", "Picks", "Order lines in a week. Empty: its demand.", per="lines/week"
    ),
    _second("pack", "number", "Pack", "Units in each box.", may_be_zero=False, per="units/box"),
    Field(
        "category",
        "text",
        "Category",
        _("It gives the colour, and the band if the plan has bands."),
    ),
    Field("tags", "names", "Tags", "It goes only on shelves that have all of these."),
    Field(
        "cluster",
        "text",
        "Cluster",
        "Products with the same cluster name stay on the same shelves.",
    ),
    Field("can_turn", "flag", "Can turn", "It may stand with its side to the front."),
    _positive_count("min_facings", "Min facings", "The fewest side by side on a shelf."),
    _positive_count(
        "max_facings", "Max facings", "The most side by side on a shelf. Empty: no limit."
    ),
    Field(
        "min_shelves",
        "count",
        "Min shelves",
        "The fewest shelves it must be on. 0 makes it optional.",
    ),
    Field("max_shelves", "count", "Max shelves", "The most shelves it may be on."),
    Field("supply", "count", "Supply", "The most facings over all shelves. Empty: no limit."),
    _positive_count("max_stack", "Max stack", "The most on top of each other."),
    _positive_count("max_deep", "Max deep", "The most behind each other. Empty: as many as fit."),
    Field("barcode", "text", "Barcode", "The product's own code, printed on its label."),
    _third(
        "bin_holds",
        "number",
        "A bin holds",
        "What one bin takes of it. Empty: worked out from its size.",
        may_be_zero=False,
        per="units",
    ),
    _fourth("note", "text", _("Note"), _("Shown when you point at it, and printed.")),
    _fourth(
        "groups",
        "names",
        _("Classes"),
        _("Such as food, or solvent. One class can be kept apart from another."),
    ),
    _fourth(
        "max_bays",
        "count",
        _("Max faces"),
        _("The most bays that it may be picked from."),
        may_be_zero=False,
    ),
)
APART_FIELDS = _table(
    Field("first", "text", _("Keep"), required=True),
    Field("second", "text", _("Apart from"), required=True),
    Field("within", "choice", _("Not in the same"), required=True, choices=WITHINS),
)
PLACEMENT_FIELDS = _table(
    Field("sku", "text", "SKU", required=True),
    Field("shelf", "count", "Shelf", required=True, may_be_zero=False),
    Field("facings", "count", "Facings", "How many stand side by side.", True, False, MAX_FACINGS),
    Field("orientation", "choice", "Orientation", choices=ORIENTATIONS),
    Field("locked", "flag", "Locked", "Optimise leaves it exactly as it is."),
    _second("bay", "text", "Bay"),
    _second("left", "length", "From left", "From the bay's left upright to its left edge."),
    _second("location", "text", "Location", "Its code, as in the WMS. Empty: by the pattern."),
    _third(
        "bins",
        "counts",
        "Bin numbers",
        "Those that it fills, from 1 at the left.",
        may_be_zero=False,
    ),
    _fourth("quantity", "number", _("In stock"), _("By the last stock list."), per="units"),
    _fourth("listed_min", "number", _("Listed min"), _("By the last stock list."), per="units"),
    _fourth("listed_max", "number", _("Listed max"), _("By the last stock list."), per="units"),
)
OVERSTOCK_FIELDS = _table(
    *(PLACEMENT_FIELDS[name] for name in ("sku", "bay", "shelf")),
    Field("bin", "count", _("Bin"), required=True, may_be_zero=False),
    PLACEMENT_FIELDS["quantity"],
)
LOCATION_FIELDS = _table(
    Field(
        "pattern",
        "text",
        "Pattern",
        "Use {rack}, {bay}, {shelf} and {position}. {shelf:02} gives 01, 02 and so on.",
    ),
    Field("shelf_letters", "flag", "Letters for shelves", "A, B, C from the floor up."),
    Field("first_shelf", "count", "Floor shelf is", "Its number; with letters, 1 is A.", most=1000),
    Field("first_position", "count", "First position", "The number of the leftmost place."),
    _positive_count("position_step", "Position step", "10 numbers the places in tens."),
)
