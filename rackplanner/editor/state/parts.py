"""The kinds of thing that a plan lists, and how a sheet adds, changes and deletes them."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import cached_property
from typing import Any, NamedTuple

from rackplanner.editor.state import deletions
from rackplanner.language import N_, _, ngettext
from rackplanner.model import fields
from rackplanner.model.editing import setup_edits
from rackplanner.model.editing.racking import bay_edits, floor_edits
from rackplanner.model.errors import PlanError
from rackplanner.model.fields import Field
from rackplanner.model.layout import Layout, layout_of
from rackplanner.model.plan import Plan, Product, Shelf, Spot, bay_names, weekly
from rackplanner.model.units import convert
from rackplanner.model.wording import listed
from rackplanner.model.work.levels import Levels, levels_of
from rackplanner.rules.faces.too_small import facings_short


class SheetTexts(NamedTuple):
    """What a sheet says of its kind of part. Each is marked with `N_`."""

    help: str
    table: str  # for a screen reader
    row: str  # names one part
    add: str
    change: str
    delete: str


@dataclass(frozen=True)
class SheetKind:
    texts: SheetTexts
    fields: Sequence[Field]
    rows: Callable[[Plan], list[tuple[Any, Any]]]  # each part with its identity
    add: Callable[[Plan], Plan]
    change: Callable[[Plan, Any], Plan]
    delete: Callable[[Plan, Any], Plan]
    deletion: Callable[[Plan, Any], str]  # says what goes with it


WORKED_OUT = (  # columns that cannot be typed in
    Field(
        "refill_min",
        "count",
        N_("Min"),
        N_("Refill at this level. Pick faces add up."),
        per=N_("units"),
    ),
    Field(
        "refill_max", "count", N_("Max"), N_("What its pick faces hold together."), per=N_("units")
    ),
    Field(
        "facings_short",
        "count",
        N_("Too small by"),
        N_("The further facings or bins that it needs, to last until a refill comes."),
    ),
)


class _ProductRow:
    """A product's fields, and its refill levels, which are worked out when they are looked at."""

    def __init__(self, layout: Layout, product: Product) -> None:
        self._layout, self._product = layout, product

    def __getattr__(self, name: str) -> Any:
        return getattr(self._product, name)

    @cached_property
    def _faces(self) -> list[Levels]:
        holding = self._layout.holding(self._product.sku)
        return levels_of(holding) if weekly(self._product)[1] else []

    @property
    def refill_min(self) -> int | None:
        return sum(face.min for face in self._faces) if self._faces else None

    @property
    def refill_max(self) -> int | None:
        held = [face.max for face in self._faces]
        return sum(filter(None, held)) if held and None not in held else None

    @property
    def facings_short(self) -> int | None:
        return sum(min(facings_short(f, s) for s in f.stocks) for f in self._faces) or None


def _products(plan: Plan) -> list[tuple[str, _ProductRow]]:
    layout = layout_of(plan)
    return [(product.sku, _ProductRow(layout, product)) for product in plan.products]


class _Cluster(NamedTuple):
    name: str
    members: tuple[str, ...]


def _add_product(plan: Plan) -> Plan:
    side = Decimal(round(convert(Decimal(200), "mm", plan.unit)))
    sku = setup_edits.unused_name("NEW-", {product.sku for product in plan.products})
    return setup_edits.add_products(
        plan, [Product(sku=sku, width=side, depth=side, max_facings=4, max_shelves=1)]
    )


def _clusters(plan: Plan) -> list[tuple[str, _Cluster]]:
    found = layout_of(plan).clusters
    return [(name, _Cluster(name, tuple(p.sku for p in mates))) for name, mates in found.items()]


def make_cluster(plan: Plan, skus: Collection[str]) -> Plan:
    stem = _("Cluster") + " "  # before its number
    name = setup_edits.unused_name(stem, layout_of(plan).clusters)
    return setup_edits.change_products(plan, {sku: {"cluster": name} for sku in skus})


def _add_cluster(plan: Plan) -> Plan:
    free = [product.sku for product in plan.products if product.cluster is None]
    if not free:
        raise PlanError(_("A cluster needs a product that is in no other cluster."))
    return make_cluster(plan, free[:1])


def _change_clusters(plan: Plan, changes: Mapping[str, Mapping[str, Any]]) -> Plan:
    for name, values in changes.items():
        if "members" in values:
            if unknown := set(values["members"]) - layout_of(plan).products.keys():
                words = ngettext(
                    "There is no product with the SKU {skus}.",
                    "There are no products with the SKUs {skus}.",
                    len(unknown),
                )
                raise PlanError(words.format(skus=listed(sorted(unknown))))
            plan = setup_edits.rename_cluster(plan, name, None)
            plan = setup_edits.change_products(
                plan, {sku: {"cluster": name} for sku in values["members"]}
            )
        plan = setup_edits.rename_cluster(plan, name, values.get("name", name))
    return plan


def _shelves_from_the_top(plan: Plan) -> list[tuple[Spot, Shelf]]:
    layout = layout_of(plan)
    return sorted(
        layout.shelves.items(), key=lambda row: (layout.bay_order[row[0].bay], -row[0].shelf)
    )


PRODUCTS = SheetKind(
    SheetTexts(
        help=N_("To change many at once, select their cells, type and press Enter."),
        table=N_("Table with a row for each product"),
        row=N_("product {name}"),
        add=N_("Add product"),
        change=N_("Change {fields} of product {name}"),
        delete=N_("Delete product"),
    ),
    [*fields.PRODUCT_FIELDS.values(), *WORKED_OUT],
    _products,
    _add_product,
    setup_edits.change_products,
    setup_edits.delete_products,
    deletions.products_deleted,
)
SHELVES = SheetKind(
    SheetTexts(
        help=N_("Shelf 1 is at the floor."),
        table=N_("Table with a row for each shelf"),
        row="{name}",  # `shelf_named` says that it is a shelf
        add=N_("Add shelf"),
        # Translators: the name is such as "shelf 2 of bay A".
        change=N_("Change {fields} of {name}"),
        delete=N_("Delete shelf"),
    ),
    fields.without(fields.SHELF_FIELDS, "bay"),
    _shelves_from_the_top,
    lambda plan: setup_edits.add_shelf(plan, [*layout_of(plan).shelves][-1]),
    setup_edits.change_shelves,
    setup_edits.delete_shelves,
    deletions.shelves_deleted,
)
BAYS = SheetKind(
    SheetTexts(
        help=N_(
            "From top to bottom here is the walking order. "
            "The Rack menu copies and renames many at once."
        ),
        table=N_("Table with a row for each bay"),
        row=N_("bay {name}"),
        add=N_("Add bay"),
        change=N_("Change {fields} of bay {name}"),
        delete=N_("Delete bay"),
    ),
    list(fields.BAY_FIELDS.values()),
    lambda plan: [(bay.name, bay) for bay in plan.bays],
    lambda plan: bay_edits.copy_bays(plan, bay_names(plan)[-1:]),
    bay_edits.change_bays,
    bay_edits.delete_bays,
    deletions.bays_deleted,
)
AISLES = SheetKind(
    SheetTexts(
        help=N_(
            "They can also be dragged on the map, by their names. A new one is a copy of the last."
        ),
        table=N_("Table with a row for each aisle"),
        row=N_("aisle {name}"),
        add=N_("Add aisle"),
        change=N_("Change {fields} of aisle {name}"),
        delete=N_("Delete aisle"),
    ),
    list(fields.AISLE_FIELDS.values()),
    lambda plan: [(aisle.name, aisle) for aisle in plan.aisles],
    floor_edits.add_aisle,
    floor_edits.change_aisles,
    floor_edits.delete_aisles,
    deletions.aisles_deleted,
)
CATEGORIES = SheetKind(
    SheetTexts(
        help=N_(
            "Each colours its products. As bands, they stand from left to right in this order."
        ),
        table=N_("Table with a row for each category"),
        row=N_("category {name}"),
        add=N_("Add category"),
        change=N_("Change {fields} of category {name}"),
        delete=N_("Delete category"),
    ),
    list(fields.CATEGORY_FIELDS.values()),
    lambda plan: [(category.name, category) for category in plan.categories],
    setup_edits.add_category,
    setup_edits.change_categories,
    setup_edits.delete_categories,
    deletions.categories_deleted,
)
TAGS = SheetKind(
    SheetTexts(
        help=N_(
            "A product with a tag goes only on shelves with that tag. "
            "Give tags on the Shelves and Products sheets."
        ),
        table=N_("Table with a row for each tag"),
        row=N_("tag {name}"),
        add=N_("Add tag"),
        change=N_("Change {fields} of tag {name}"),
        delete=N_("Delete tag"),
    ),
    list(fields.TAG_FIELDS.values()),
    lambda plan: [(tag.name, tag) for tag in plan.tags],
    setup_edits.add_tag,
    setup_edits.change_tags,
    setup_edits.delete_tags,
    deletions.tags_deleted,
)
CLUSTERS = SheetKind(
    SheetTexts(
        help=N_(
            "Products that stay on the same shelves. You can also "
            "select them on the rack and choose Keep together."
        ),
        table=N_("Table with a row for each cluster"),
        row=N_("cluster {name}"),
        add=N_("Add cluster"),
        change=N_("Change {fields} of cluster {name}"),
        delete=N_("Delete cluster"),
    ),
    [
        replace(fields.TAG_FIELDS["name"], english_help=N_("Such as USB-C kit.")),
        Field("members", "names", N_("SKUs"), N_("Its products, with commas between.")),
    ],
    _clusters,
    _add_cluster,
    _change_clusters,
    lambda plan, names: _change_clusters(plan, {name: {"name": None} for name in names}),
    deletions.clusters_deleted,
)
SHEETS = {
    N_("Products"): PRODUCTS,
    N_("Aisles"): AISLES,
    N_("Bays"): BAYS,
    N_("Shelves"): SHELVES,
    N_("Categories"): CATEGORIES,
    N_("Tags"): TAGS,
    N_("Clusters"): CLUSTERS,
}
