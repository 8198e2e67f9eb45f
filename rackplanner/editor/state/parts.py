"""The kinds of thing that a plan lists, and how a sheet adds, changes and deletes them."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import cached_property
from typing import Any, NamedTuple

from rackplanner.language import _, ngettext
from rackplanner.model import fields
from rackplanner.model.editing import setup_edits
from rackplanner.model.editing.racking import bay_edits, floor_edits
from rackplanner.model.errors import PlanError
from rackplanner.model.fields import Field
from rackplanner.model.layout import Layout, layout_of
from rackplanner.model.plan import Plan, Product, Shelf, Spot, bay_names, spot_of, weekly
from rackplanner.model.units import convert
from rackplanner.model.wording import bays_named, counted, listed, spots_named
from rackplanner.model.work.levels import Levels, levels_of
from rackplanner.rules.faces.too_small import facings_short


@dataclass(frozen=True)
class Kind:
    noun: str
    help: str
    fields: Sequence[Field]
    rows: Callable[[Plan], list[tuple[Any, Any]]]  # each part with its identity
    add: Callable[[Plan], Plan]
    change: Callable[[Plan, Any], Plan]
    delete: Callable[[Plan, Any], Plan]
    deletion: Callable[[Plan, Any], str]  # says what goes with it


WORKED_OUT = (  # columns that cannot be typed in
    Field("refill_min", "count", _("Min"), _("Refill at this level. Faces add up."), per="units"),
    Field("refill_max", "count", _("Max"), _("What its faces hold together."), per="units"),
    Field(
        "facings_short",
        "count",
        _("Too small by"),
        _("The further facings or bins that it needs, to last until a refill comes."),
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
    name = setup_edits.unused_name("Cluster ", layout_of(plan).clusters)
    return setup_edits.change_products(plan, {sku: {"cluster": name} for sku in skus})


def _add_cluster(plan: Plan) -> Plan:
    free = [product.sku for product in plan.products if product.cluster is None]
    if not free:
        raise PlanError("A cluster needs a product that is in no other cluster.")
    return make_cluster(plan, free[:1])


def _change_clusters(plan: Plan, changes: Mapping[str, Mapping[str, Any]]) -> Plan:
    for name, values in changes.items():
        if "members" in values:
            if unknown := set(values["members"]) - layout_of(plan).products.keys():
                raise PlanError(f"There is no product with the SKU {listed(sorted(unknown))}.")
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


def _bays_deleted(plan: Plan, names: Collection[str]) -> str:
    count = len({at.sku for at in plan.placements if at.bay in names})
    kept = f" Its {counted(count, 'product')} went back to the list." * bool(count)
    return f"Deleted {bays_named(names)}.{kept}"


def _aisles_deleted(plan: Plan, names: Collection[str]) -> str:
    bays = layout_of(plan).floor.in_aisles([*names])
    return f"Deleted aisle {listed(names)}. " + _bays_deleted(plan, bays) * bool(bays)


def _deleted(what: str, count: int, noun: str, ending: str = "") -> str:
    return f"Deleted {what}" + (f", and {counted(count, noun)}{ending}." if count else ".")


def _products_deleted(plan: Plan, skus: Collection[str]) -> str:
    on_shelves = {at.sku for at in plan.standing or ()}
    overstocked = {held.sku for held in plan.overstock}
    kept, held = [s for s in skus if s in on_shelves], [s for s in skus if s in overstocked]
    gone = dict.fromkeys(s for s in skus if s not in on_shelves and s not in overstocked)
    sentences = []
    if gone:
        count = sum(at.sku in gone for at in plan.placements)
        sentences.append(_deleted(listed(gone, 4), count, "placement"))
    if kept:
        words = ngettext(
            "{skus} is still on the shelves, so it is kept as a reserve product, with a job to "
            "take it off. Delete it again once that is done.",
            "{skus} are still on the shelves, so they are kept as reserve products, with jobs to "
            "take them off. Delete them again once those are done.",
            len(kept),
        )
        sentences.append(words.format(skus=listed(kept, 4)))
    if held:
        words = ngettext(
            "{skus} has overstock, so it stays in the list until that is cleared.",
            "{skus} have overstock, so they stay in the list until that is cleared.",
            len(held),
        )
        sentences.append(words.format(skus=listed(held, 4)))
    return " ".join(sentences)


def _tags_deleted(plan: Plan, names: Collection[str]) -> str:
    shelves, products = (
        sum(any(t in names for t in p.tags) for p in parts)
        for parts in (plan.shelves, plan.products)
    )
    return (
        f"Deleted {listed(names)}, and took it off {counted(shelves, 'shelf', 'shelves')} "
        f"and {counted(products, 'product')}."
    )


PRODUCTS = Kind(
    "product",
    "To change many at once, select their cells, type and press Enter.",
    [*fields.PRODUCT_FIELDS.values(), *WORKED_OUT],
    _products,
    _add_product,
    setup_edits.change_products,
    setup_edits.delete_products,
    _products_deleted,
)
SHELVES = Kind(
    "shelf",
    "Shelf 1 is at the floor.",
    fields.without(fields.SHELF_FIELDS, "bay"),
    _shelves_from_the_top,
    lambda plan: setup_edits.add_shelf(plan, [*layout_of(plan).shelves][-1]),
    setup_edits.change_shelves,
    setup_edits.delete_shelves,
    lambda plan, spots: _deleted(
        spots_named(spots),
        sum(spot_of(at) in spots for at in plan.placements),
        "placement",
        " that stood there",
    ),
)
BAYS = Kind(
    "bay",
    "From top to bottom here is the walking order. The Rack menu copies and renames many at once.",
    list(fields.BAY_FIELDS.values()),
    lambda plan: [(bay.name, bay) for bay in plan.bays],
    lambda plan: bay_edits.copy_bays(plan, bay_names(plan)[-1:]),
    bay_edits.change_bays,
    bay_edits.delete_bays,
    _bays_deleted,
)
AISLES = Kind(
    "aisle",
    "They can also be dragged on the map, by their names. A new one is a copy of the last.",
    list(fields.AISLE_FIELDS.values()),
    lambda plan: [(aisle.name, aisle) for aisle in plan.aisles],
    floor_edits.add_aisle,
    floor_edits.change_aisles,
    floor_edits.delete_aisles,
    _aisles_deleted,
)
CATEGORIES = Kind(
    "category",
    _("Each colours its products. As bands, they stand from left to right in this order."),
    list(fields.CATEGORY_FIELDS.values()),
    lambda plan: [(category.name, category) for category in plan.categories],
    setup_edits.add_category,
    setup_edits.change_categories,
    setup_edits.delete_categories,
    lambda plan, names: _deleted(
        listed(names),
        sum(p.category in names for p in plan.products),
        "product",
        " lost that category",
    ),
)
TAGS = Kind(
    "tag",
    "A product with a tag goes only on shelves with that tag. "
    "Give tags on the Shelves and Products sheets.",
    list(fields.TAG_FIELDS.values()),
    lambda plan: [(tag.name, tag) for tag in plan.tags],
    setup_edits.add_tag,
    setup_edits.change_tags,
    setup_edits.delete_tags,
    _tags_deleted,
)
CLUSTERS = Kind(
    "cluster",
    "Products that stay on the same shelves. You can also "
    "select them on the rack and choose Keep together.",
    [
        replace(fields.TAG_FIELDS["name"], english_help="Such as USB-C kit."),
        Field("members", "names", "SKUs", "Its products, with commas between."),
    ],
    _clusters,
    _add_cluster,
    _change_clusters,
    lambda plan, names: _change_clusters(plan, {name: {"name": None} for name in names}),
    lambda plan, names: f"Split up {listed(names)}. The products stay.",
)
SHEETS = {
    "Products": PRODUCTS,
    "Aisles": AISLES,
    "Bays": BAYS,
    "Shelves": SHELVES,
    "Categories": CATEGORIES,
    "Tags": TAGS,
    "Clusters": CLUSTERS,
}
