"""Every field of a plan: its kind, its limits and its explanation.

The file reader, the importer and the editor's forms all work from these tables.
"""

from typing import Any

from rackplanner.language import N_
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
    Field(
        "name", "text", N_("Rack name"), N_("Printed on every page, and used in location codes.")
    ),
    Field(
        "unit", "choice", N_("Sizes in"), N_("The numbers are converted."), True, choices=PLAN_UNITS
    ),
    Field(
        "weight_unit",
        "choice",
        N_("Weights in"),
        N_("The numbers are converted."),
        choices=PLAN_WEIGHT_UNITS,
    ),
    Field("gap", "length", N_("Finger room"), N_("Free space beside every facing.")),
    _second("objective", "choice", N_("Goal"), choices=OBJECTIVES),
    _second(
        "bands_span_bays",
        "flag",
        N_("Bands span bays"),
        N_("Categories keep their order along the whole row, and not only within each bay."),
    ),
    # Translators: a noun: where trips begin.
    _third("start", "length", N_("Start"), N_("Where trips begin and end, along the front.")),
    _third(
        "crossings",
        "lengths",
        N_("Cross aisles"),
        N_(
            "How far each is from the front, with semicolons between. "
            "Empty: only the one at the front."
        ),
    ),
    _fourth(
        "bands",
        "flag",
        N_("Categories form bands"),
        N_("Each category stands together, in order from the left. Otherwise they only colour."),
    ),
    _fourth(
        "staging",
        "text",
        N_("Staging place"),
        N_("Where the crew sets stock aside during a job, by its code in the WMS."),
    ),
    _fourth("jobs_done", "count", N_("Jobs done")),
    _fourth("hours_gained", "number", N_("Hours gained"), least=-MAX_NUMBER),
    _fourth("notes", "text", N_("Notes"), N_("Printed with the plan.")),
    _fourth(
        "pictures",
        "text",
        N_("Pictures"),
        N_("A folder of pictures that are named by SKU or by barcode."),
    ),
)
RACK_FIELDS = [PLAN_FIELDS[name] for name in ("name", "unit", "weight_unit", "gap")]
FLOOR_FIELDS = [PLAN_FIELDS["start"], PLAN_FIELDS["crossings"]]
AISLE_FIELDS = _table(
    Field("name", "text", N_("Name"), N_("As on its sign."), required=True),
    Field(
        # Translators: a distance along the front of the floor.
        "across",
        "length",
        N_("Across"),
        N_("Along the front, to its centre line."),
        required=True,
    ),
)
BAY_FIELDS = _table(
    Field(
        "name",
        "text",
        N_("Name"),
        N_("As on its sign. It is part of location codes."),
        required=True,
    ),
    Field(
        "distance",
        "length",
        N_("Walk to it"),
        N_("One way, from where picking starts. Empty: from the left end of the row."),
    ),
    _third("aisle", "text", N_("Aisle"), N_("The aisle that it is picked from.")),
    # Translators: of an aisle: left or right.
    _third("side", "choice", N_("Side"), N_("As seen from the front."), choices=SIDES),
    # Translators: a distance from the front, along the aisle.
    _third("along", "length", N_("Along"), N_("From the front to its middle.")),
    _fourth("zone", "text", N_("Zone"), N_("Whose picker serves it.")),
)
ZONE_FIELDS = _table(
    Field("name", "text", N_("Name"), N_("As the pickers call it."), required=True),
    _positive_count("pickers", N_("Pickers"), N_("How many share its work.")),
    Field("across", "length", N_("Home across"), N_("Where totes come and go: along the front.")),
    Field("along", "length", N_("Home along"), N_("Where totes come and go: from the front.")),
)
LABOUR_FIELDS = _table(
    Field(
        "speed",
        "number",
        N_("Walking speed"),
        N_("With the trolley."),
        may_be_zero=False,
        per=N_("m/s"),
    ),
    Field(
        "picks_per_trip",
        "number",
        N_("Picks a trip"),
        N_("Order lines picked in one walk."),
        least=1,
    ),
    Field(
        "refill", "number", N_("One refill"), N_("To bring stock to one pick face."), per=N_("s")
    ),
    Field(
        "reserve",
        "number",
        N_("Reserve pick"),
        N_("To fetch a product that has no location."),
        per=N_("s"),
    ),
    Field(
        "change", "number", N_("One change"), N_("To move, add or resize one product."), per=N_("s")
    ),
    _third(
        "trip_sizes",
        "numbers",
        N_("Trip sizes"),
        N_(
            "The picks in small to large trips that are equally common, with semicolons between. "
            "An order history sets them."
        ),
        least=1,
    ),
    _third(
        "orders_per_trip",
        "count",
        N_("Orders a trip"),
        N_(
            "How many orders a picker takes at once. With an order history, it sets the trip sizes."
        ),
        may_be_zero=False,
    ),
    _fourth(
        "lead",
        "number",
        N_("Refill lead time"),
        N_("From asking for a refill until it is there. It sets each pick face's min."),
        per=N_("days"),
    ),
    _fourth(
        "pick", "number", N_("One pick"), N_("To grasp and scan, wherever it stands."), per=N_("s")
    ),
    _fourth(
        "handover", "number", N_("Handover"), N_("To take a tote, and to pass it on."), per=N_("s")
    ),
)
SHELF_FIELDS = _table(
    _size("length", N_("Length"), N_("From upright to upright.")),
    _size("depth", N_("Depth"), N_("From the front edge to the back.")),
    _size(
        "height", N_("Clear height"), N_("Up to the beam above. Empty: no limit."), required=False
    ),
    Field(
        "max_load",
        "weight",
        N_("Most load"),
        N_("All stock on the shelf together. Empty: no limit."),
    ),
    Field(
        "max_item_weight",
        "weight",
        N_("Heaviest item"),
        N_("One unit of a product. Empty: no limit."),
    ),
    Field("tags", "names", N_("Tags"), N_("What the shelf is for, such as eye level.")),
    _second(
        # Translators: a noun: the seconds to bend or climb to a shelf.
        "reach",
        "number",
        N_("Reach"),
        N_("Added to each pick. Empty: by its height."),
        per=N_("s"),
    ),
    _second("bay", "text", N_("Bay")),
    _third("bin_width", "length", N_("Bin width"), N_("Empty: an open shelf."), may_be_zero=False),
    _third(
        "codes", "texts", N_("Bin codes"), N_("From the left, with commas. Empty: by the pattern.")
    ),
)
TAG_FIELDS = _table(
    Field("name", "text", N_("Name"), N_("Such as eye level, or reels."), required=True),
    Field(
        "kind",
        "choice",
        N_("Kind"),
        N_("A reserved shelf takes only products with the tag. A level shelf takes others too."),
        required=True,
        choices=("reserved", "level"),
    ),
)
CATEGORY_FIELDS = _table(
    Field(
        "name",
        "text",
        N_("Name"),
        N_("Products of a category share a colour, and any band."),
        required=True,
    ),
    Field(
        "min_share",
        "percent",
        N_("Least share"),
        N_("The least part of a shelf that it takes, if it is on that shelf."),
    ),
    Field(
        "tolerance",
        "percent",
        N_("Width difference"),
        N_(
            "How much its width may differ between shelves, as a part of the longest shelf. "
            "100 allows anything."
        ),
    ),
    Field("colour", "text", N_("Colour"), N_("Empty: chosen for you.")),
)
PRODUCT_FIELDS = _table(
    Field("sku", "text", N_("SKU"), N_("The article number. No two are the same."), required=True),
    Field("name", "text", N_("Name"), N_("What people call it.")),
    _size("width", N_("Width"), N_("Along the shelf, when it faces front."), required=False),
    _size("depth", N_("Depth"), N_("Into the shelf, when it faces front."), required=False),
    _size("height", N_("Height"), N_("Of one unit."), required=False),
    Field("weight", "weight", N_("Weight"), N_("Of one unit.")),
    Field(
        "value",
        "number",
        N_("Value"),
        N_("What one facing is worth, in any measure, such as profit. Only Most value uses it."),
        per=N_("a facing"),
    ),
    Field(
        "demand", "number", N_("Demand"), N_("Units that leave in a week."), per=N_("units/week")
    ),
    _second(
        "picks",
        "number",
        N_("Picks"),
        N_("Order lines in a week. Empty: its demand."),
        per=N_("lines/week"),
    ),
    _second(
        "pack",
        "number",
        # Translators: a noun: the units in a box.
        N_("Pack"),
        N_("Units in each box."),
        may_be_zero=False,
        per=N_("units/box"),
    ),
    Field(
        "category",
        "text",
        N_("Category"),
        N_("It gives the colour, and the band if the plan has bands."),
    ),
    Field("tags", "names", N_("Tags"), N_("It goes only on shelves that have all of these.")),
    Field(
        "cluster",
        "text",
        N_("Cluster"),
        N_("Products with the same cluster name stay on the same shelves."),
    ),
    Field("can_turn", "flag", N_("Can turn"), N_("It may stand with its side to the front.")),
    _positive_count("min_facings", N_("Min facings"), N_("The fewest side by side on a shelf.")),
    _positive_count(
        "max_facings", N_("Max facings"), N_("The most side by side on a shelf. Empty: no limit.")
    ),
    Field(
        "min_shelves",
        "count",
        N_("Min shelves"),
        N_("The fewest shelves it must be on. 0 makes it optional."),
    ),
    Field("max_shelves", "count", N_("Max shelves"), N_("The most shelves it may be on.")),
    Field(
        "supply", "count", N_("Supply"), N_("The most facings over all shelves. Empty: no limit.")
    ),
    _positive_count("max_stack", N_("Max stack"), N_("The most on top of each other.")),
    _positive_count(
        "max_deep", N_("Max deep"), N_("The most behind each other. Empty: as many as fit.")
    ),
    Field("barcode", "text", N_("Barcode"), N_("The product's own code, printed on its label.")),
    _third(
        "bin_holds",
        "number",
        N_("A bin holds"),
        N_("What one bin takes of it. Empty: worked out from its size."),
        may_be_zero=False,
        per=N_("units"),
    ),
    _fourth("note", "text", N_("Note"), N_("Shown when you point at it, and printed.")),
    _fourth(
        "groups",
        "names",
        N_("Classes"),
        N_("Such as food, or solvent. One class can be kept apart from another."),
    ),
    _fourth(
        "max_bays",
        "count",
        N_("Max faces"),
        N_("The most bays that it may be picked from."),
        may_be_zero=False,
    ),
)
APART_FIELDS = _table(
    # Translators: a form reads: Keep [food] Apart from [solvent] Not in the same [bay].
    Field("first", "text", N_("Keep"), required=True),
    Field("second", "text", N_("Apart from"), required=True),
    Field("within", "choice", N_("Not in the same"), required=True, choices=WITHINS),
)
PLACEMENT_FIELDS = _table(
    Field("sku", "text", N_("SKU"), required=True),
    Field("shelf", "count", N_("Shelf"), required=True, may_be_zero=False),
    Field(
        "facings",
        "count",
        N_("Facings"),
        N_("How many stand side by side."),
        True,
        False,
        MAX_FACINGS,
    ),
    Field("orientation", "choice", N_("Orientation"), choices=ORIENTATIONS),
    Field("locked", "flag", N_("Locked"), N_("Optimise leaves it exactly as it is.")),
    _second("bay", "text", N_("Bay")),
    _second("left", "length", N_("From left"), N_("From the bay's left upright to its left edge.")),
    _second(
        "location", "text", N_("Location"), N_("Its code, as in the WMS. Empty: by the pattern.")
    ),
    _third(
        "bins",
        "counts",
        N_("Bin numbers"),
        N_("The bins that it fills, from 1 at the left."),
        may_be_zero=False,
    ),
    _fourth("quantity", "number", N_("In stock"), N_("By the last stock list."), per=N_("units")),
    _fourth(
        "listed_min", "number", N_("Listed min"), N_("By the last stock list."), per=N_("units")
    ),
    _fourth(
        "listed_max", "number", N_("Listed max"), N_("By the last stock list."), per=N_("units")
    ),
)
OVERSTOCK_FIELDS = _table(
    *(PLACEMENT_FIELDS[name] for name in ("sku", "bay", "shelf")),
    Field("bin", "count", N_("Bin"), required=True, may_be_zero=False),
    PLACEMENT_FIELDS["quantity"],
)
LOCATION_FIELDS = _table(
    Field(
        "pattern",
        "text",
        # Translators: the words in braces in its help are typed so, and stay in English.
        N_("Pattern"),
        N_(
            "{rack} stands for the rack's name, {bay} for the bay's, {shelf} for the shelf's "
            "number and {position} for the place on it. {shelf:02} gives 01, 02 and so on."
        ),
    ),
    Field("shelf_letters", "flag", N_("Letters for shelves"), N_("A, B, C from the floor up.")),
    Field(
        "first_shelf",
        "count",
        N_("Floor shelf is"),
        N_("Its number; with letters, 1 is A."),
        most=1000,
    ),
    Field(
        "first_position", "count", N_("First position"), N_("The number of the leftmost location.")
    ),
    _positive_count("position_step", N_("Position step"), N_("10 numbers the locations in tens.")),
)
