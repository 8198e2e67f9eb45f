"""Edits to the rack, its tags and categories, and its products.

Names carry through, and each result is a good file: a bad edit raises PlanError.
"""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import fields, replace
from decimal import ROUND_CEILING, ROUND_FLOOR, ROUND_HALF_UP, Decimal
from typing import Any, TypeVar

from rackplanner.language import _, pgettext
from rackplanner.model.editing.apart_edits import with_apart_of, with_sets_of, without_dead_sets
from rackplanner.model.editing.edits import sort_into_bands, with_placements
from rackplanner.model.editing.overstock_edits import keeping_overstock, refuse_losing_overstock
from rackplanner.model.editing.standing import shares_racking
from rackplanner.model.errors import PlanError
from rackplanner.model.fields import (
    AISLE_FIELDS,
    BAY_FIELDS,
    PLACEMENT_FIELDS,
    PRODUCT_FIELDS,
    SHELF_FIELDS,
    ZONE_FIELDS,
    Field,
)
from rackplanner.model.integrity import check_count, check_ranges, check_skus, checked_set_up
from rackplanner.model.layout import layout_of
from rackplanner.model.places.bins import bin_codes
from rackplanner.model.plan import (
    ZERO,
    Aisle,
    Bay,
    Category,
    Labour,
    LocationCodes,
    Overstock,
    Placement,
    Plan,
    Product,
    Shelf,
    Spot,
    Tag,
    Zone,
    bay_names,
    classes_of,
    shelves_by_bay,
    spot_of,
)
from rackplanner.model.units import SMALLEST, convert

Part = TypeVar(
    "Part", Aisle, Bay, Shelf, Tag, Category, Product, Placement, Labour, LocationCodes, Plan, Zone
)
Tagged = TypeVar("Tagged", Shelf, Product)
Stocked = TypeVar("Stocked", Placement, Overstock)
Values = Mapping[str, Any]


def updated(part: Part, values: Values) -> Part:
    """The part with these values. None gives a field its default."""
    if None in values.values():
        defaults = {field.name: field.default for field in fields(part)}
        values = {name: defaults[name] if v is None else v for name, v in values.items()}
    return replace(part, **values)


def unused_name(stem: str, taken: Collection[str]) -> str:
    return next(name for n in range(1, len(taken) + 2) if (name := f"{stem}{n}") not in taken)


def _with_names_of(plan: Plan, products: Sequence[Product], shelves: Sequence[Shelf] = ()) -> Plan:
    """Creates the categories and tags that these name."""
    categories = {category.name: category for category in plan.categories}
    tags = {tag.name: tag for tag in plan.tags}
    for product in products:
        if product.category is not None and product.category not in categories:
            categories[product.category] = Category(name=product.category)
    tagged: Iterable[Shelf | Product] = (*shelves, *products)
    for name in (name for part in tagged for name in part.tags if name not in tags):
        tags[name] = Tag(name=name, kind="level")
    return replace(plan, categories=tuple(categories.values()), tags=tuple(tags.values()))


def change_rack(plan: Plan, values: Values) -> Plan:
    plan = convert_units(
        plan, values.get("unit") or plan.unit, values.get("weight_unit") or plan.weight_unit
    )
    return checked_set_up(updated(plan, values))


def change_timings(plan: Plan, values: Values) -> Plan:
    """Changes the plan's timings.

    Picks a trip that are set by hand take the place of the trips' sizes, and the reverse.
    """
    if sizes := values.get("trip_sizes"):
        values = {"picks_per_trip": round(sum(sizes) / len(sizes), 2), **values}
    elif "picks_per_trip" in values:
        values = {"trip_sizes": (), **values}
    return change_rack(plan, {"labour": updated(plan.labour, values)})


def convert_units(plan: Plan, unit: str, weight_unit: str) -> Plan:
    """Converts the plan's sizes and weights.

    Shelves round up and products down, so that what fitted still fits.
    """
    is_same = (unit, weight_unit) == (plan.unit, plan.weight_unit)
    return plan if is_same else _converted(plan, unit, weight_unit)


@shares_racking
def _converted(plan: Plan, unit: str, weight_unit: str) -> Plan:
    units = {"length": (plan.unit, unit), "weight": (plan.weight_unit, weight_unit)}

    def converted(part: Part, table: Mapping[str, Field], rounding: str) -> Part:
        values: dict[str, Any] = {}
        for name, field in table.items():
            if field.kind in units and (number := getattr(part, name)):
                number = max(SMALLEST, convert(number, *units[field.kind], rounding))
                try:
                    values[name] = field.accept(number)
                except PlanError as error:
                    words = _("{field} cannot be converted to that unit. {sentence}")
                    raise PlanError(words.format(field=field.label, sentence=error)) from None
        return replace(part, **values)

    def with_every_bin(shelf: Shelf) -> Shelf:
        new = converted(shelf, SHELF_FIELDS, ROUND_CEILING)
        return replace(new, length=max(new.length, shelf.bin_count * (new.bin_width or ZERO)))

    return replace(
        plan,
        unit=unit,
        weight_unit=weight_unit,
        gap=convert(Decimal(plan.gap), plan.unit, unit, ROUND_FLOOR),
        shelves=tuple(map(with_every_bin, plan.shelves)),
        products=tuple(converted(p, PRODUCT_FIELDS, ROUND_FLOOR) for p in plan.products),
        aisles=tuple(converted(aisle, AISLE_FIELDS, ROUND_HALF_UP) for aisle in plan.aisles),
        crossings=tuple(convert(n, plan.unit, unit, ROUND_HALF_UP) for n in plan.crossings),
        start=convert(plan.start, plan.unit, unit, ROUND_HALF_UP),
        bays=tuple(converted(bay, BAY_FIELDS, ROUND_HALF_UP) for bay in plan.bays),
        zones=tuple(converted(zone, ZONE_FIELDS, ROUND_HALF_UP) for zone in plan.zones),
        placements=tuple(converted(at, PLACEMENT_FIELDS, ROUND_FLOOR) for at in plan.placements),
    )


def with_shelves(plan: Plan, by_bay: Mapping[str | None, Iterable[Shelf]]) -> Plan:
    """Gives those bays these shelves. The others keep theirs."""
    bays = (shelves_by_bay(plan) | dict(by_bay)).values()
    return replace(plan, shelves=tuple(shelf for shelves in bays for shelf in shelves))


def change_shelves(plan: Plan, changes: Mapping[Spot, Values]) -> Plan:
    bays = shelves_by_bay(plan)
    for (number, bay), values in changes.items():
        is_opened = "bin_width" in values and values["bin_width"] is None
        values = {**values, "codes": None} if is_opened else values
        bays[bay][number - 1] = updated(bays[bay][number - 1], values)
    changed = with_shelves(plan, bays)
    return keeping_overstock(plan, checked_set_up(_with_names_of(changed, (), changed.shelves)))


def _with_codes_kept(plan: Plan, spot: Spot, shelf: Shelf) -> Shelf:
    """Writes down the bin codes of a shelf whose number changes, if the rack is stocked."""
    if shelf.bin_width is None or not (plan.placements or plan.overstock):
        return shelf
    return replace(shelf, codes=tuple(bin_codes(layout_of(plan).rack.mounts[spot])))


@shares_racking
def add_shelf(plan: Plan, above: Spot) -> Plan:
    """Adds a copy of shelf `above` over it, without its tags."""
    shelves = shelves_by_bay(plan)[above.bay]
    added = replace(shelves[above.shelf - 1], tags=(), codes=None)
    higher = [Spot(n, above.bay) for n in range(above.shelf + 1, len(shelves) + 1)]
    shelves[above.shelf :] = [_with_codes_kept(plan, s, shelves[s.shelf - 1]) for s in higher]
    if any(shelf.codes for shelf in shelves[above.shelf :]):  # its pattern's codes may be theirs
        added = replace(added, bin_width=None)
    shelves.insert(above.shelf, added)

    def raised(stocked: tuple[Stocked, ...]) -> tuple[Stocked, ...]:
        return tuple(replace(s, shelf=s.shelf + 1) if spot_of(s) in higher else s for s in stocked)

    taller = with_shelves(plan, {above.bay: shelves})
    return checked_set_up(
        replace(taller, placements=raised(plan.placements), overstock=raised(plan.overstock))
    )


@shares_racking
def delete_shelves(plan: Plan, spots: Collection[Spot]) -> Plan:
    bays: dict[str | None, list[Shelf]] = {name: [] for name in bay_names(plan)}
    numbers, old = {}, shelves_by_bay(plan)
    for spot in layout_of(plan).shelves:
        if spot not in spots:
            shelf = old[spot.bay][spot.shelf - 1]
            is_lowered = len(bays[spot.bay]) + 1 != spot.shelf
            bays[spot.bay].append(_with_codes_kept(plan, spot, shelf) if is_lowered else shelf)
            numbers[spot] = len(bays[spot.bay])
    if not all(bays.values()):
        if plan.bays:
            raise PlanError(_("A bay needs at least one shelf."))
        raise PlanError(_("A rack needs at least one shelf."))
    refuse_losing_overstock(plan, lambda held: spot_of(held) in spots)
    overstock = tuple(replace(held, shelf=numbers[spot_of(held)]) for held in plan.overstock)
    staying = ((at, numbers.get(spot_of(at))) for at in plan.placements)
    return with_placements(
        replace(with_shelves(plan, bays), overstock=overstock),
        (at if n == at.shelf else replace(at, shelf=n) for at, n in staying if n),
    )


def add_tag(plan: Plan) -> Plan:
    stem = pgettext("name of a new tag, before its number", "Tag")
    name = unused_name(f"{stem} ", {tag.name for tag in plan.tags})
    return replace(plan, tags=(*plan.tags, Tag(name=name, kind="level")))


def change_tags(plan: Plan, changes: Mapping[str, Values]) -> Plan:
    tags = {tag.name: updated(tag, changes.get(tag.name, {})) for tag in plan.tags}
    return _with_tags(plan, tags)


def delete_tags(plan: Plan, names: Collection[str]) -> Plan:
    return _with_tags(plan, {tag.name: tag for tag in plan.tags if tag.name not in names})


def _with_tags(plan: Plan, by_old_name: Mapping[str, Tag]) -> Plan:
    def retagged(part: Tagged) -> Tagged:
        names = tuple(by_old_name[name].name for name in part.tags if name in by_old_name)
        return part if names == part.tags else replace(part, tags=names)

    shelves = tuple(retagged(shelf) if shelf.tags else shelf for shelf in plan.shelves)
    products = tuple(retagged(p) if p.tags else p for p in plan.products)
    tags = tuple(by_old_name.values())
    return checked_set_up(replace(plan, tags=tags, shelves=shelves, products=products))


def add_category(plan: Plan) -> Plan:
    stem = pgettext("name of a new category, before its number", "Category")
    name = unused_name(f"{stem} ", {category.name for category in plan.categories})
    return checked_set_up(replace(plan, categories=(*plan.categories, Category(name=name))))


def change_categories(plan: Plan, changes: Mapping[str, Values]) -> Plan:
    changed = {c.name: updated(c, changes.get(c.name, {})) for c in plan.categories}
    return _with_categories(plan, changed)


def delete_categories(plan: Plan, names: Collection[str]) -> Plan:
    return _with_categories(plan, {c.name: c for c in plan.categories if c.name not in names})


def _with_categories(plan: Plan, by_old_name: Mapping[str, Category]) -> Plan:
    names: dict[str | None, str] = {old: category.name for old, category in by_old_name.items()}
    products = tuple(
        p if names.get(p.category) == p.category else replace(p, category=names.get(p.category))
        for p in plan.products
    )
    return checked_set_up(replace(plan, categories=tuple(by_old_name.values()), products=products))


def move_category(plan: Plan, name: str, step: int) -> Plan:
    """Moves a category in the order of bands. Its products move with it."""
    categories = list(plan.categories)
    index = [category.name for category in categories].index(name)
    categories.insert(max(0, index + step), categories.pop(index))
    return sort_into_bands(replace(plan, categories=tuple(categories)))


def set_bands(plan: Plan, bands: bool) -> Plan:
    """Turns bands on or off.

    Turning bands on sorts each shelf. No product has to change its bay for them.
    """
    if bands == plan.bands:
        return plan
    if not bands:
        return replace(plan, bands=False)
    plan = sort_into_bands(replace(plan, bands=True))
    layout = layout_of(plan)
    ranks = [layout.rank[name] for bay in layout.bays.values() for name in bay.bands]
    return plan if ranks == sorted(ranks) else replace(plan, bands_span_bays=False)


def rename_cluster(plan: Plan, old: str, new: str | None) -> Plan:
    members = (product.sku for product in plan.products if product.cluster == old)
    return change_products(plan, {sku: {"cluster": new} for sku in members})


def add_products(plan: Plan, products: Iterable[Product]) -> Plan:
    """Adds the products. One whose SKU is in the plan takes the old one's place."""
    known = {product.sku: product for product in plan.products}
    added = {product.sku: with_sets_of(known.get(product.sku), product) for product in products}
    merged = known | added
    plan = _with_names_of(replace(plan, products=tuple(merged.values())), [*added.values()])
    for product in added.values():
        check_ranges(product)
    return checked_set_up(plan)


def copy_products(source: Plan, skus: Collection[str], plan: Plan) -> Plan:
    """Brings products from another plan, with their categories and tags, and what parts them."""
    source = convert_units(source, plan.unit, plan.weight_unit)
    products = [product for product in source.products if product.sku in skus]
    categories = {p.category for p in products} - {c.name for c in plan.categories}
    tags = {name for p in products for name in p.tags} - {tag.name for tag in plan.tags}
    plan = replace(
        plan,
        categories=(*plan.categories, *(c for c in source.categories if c.name in categories)),
        tags=(*plan.tags, *(tag for tag in source.tags if tag.name in tags)),
    )
    plan = add_products(plan, [replace(p, groups=classes_of(p)) for p in products])
    return with_apart_of(replace(source, products=tuple(products)), plan)


def _with_both_sides(plan: Plan, product: Product, values: Values) -> Values:
    """Completes sizes that are typed one at a time: a product has both sides, or neither."""
    sides = {name: values[name] for name in ("width", "depth") if name in values}
    if None in sides.values():
        if product.width is not None and not plan.has_bins:
            words = _("{sku} needs a width and a depth, unless shelves have bins.")
            raise PlanError(words.format(sku=product.sku))
        return {**values, "width": None, "depth": None}
    if sides and product.width is None:
        return {**dict.fromkeys(("width", "depth"), *[*sides.values()][:1]), **values}
    return values


def change_products(plan: Plan, changes: Mapping[str, Values]) -> Plan:
    changed = {
        p.sku: with_sets_of(p, updated(p, _with_both_sides(plan, p, changes[p.sku])))
        for p in plan.products
        if p.sku in changes
    }
    products = tuple([changed.get(p.sku, p) for p in plan.products])
    renamed = {sku: values["sku"] for sku, values in changes.items() if "sku" in values}
    plan = _with_names_of(replace(plan, products=products), [*changed.values()])
    if renamed:
        plan = _with_skus_renamed(plan, renamed)
        check_skus(plan)
    check_count("categories", len(plan.categories))
    for product in changed.values():
        check_ranges(product)
    return plan


@shares_racking
def _with_skus_renamed(plan: Plan, new: Mapping[str, str]) -> Plan:
    def renamed(stocked: tuple[Stocked, ...]) -> tuple[Stocked, ...]:
        return tuple(replace(s, sku=new[s.sku]) if s.sku in new else s for s in stocked)

    return replace(plan, placements=renamed(plan.placements), overstock=renamed(plan.overstock))


def delete_products(plan: Plan, skus: Collection[str]) -> Plan:
    """Deletes the products. One that still stands in a plan in use goes to the reserve instead.

    One that has overstock goes there too, and so stays in the list.
    """
    on_shelves = {at.sku for at in plan.standing or ()} | {held.sku for held in plan.overstock}
    products = (
        replace(product, min_shelves=0, max_shelves=0) if product.sku in skus else product
        for product in plan.products
        if product.sku not in skus or product.sku in on_shelves
    )
    placements = tuple(at for at in plan.placements if at.sku not in skus)
    return without_dead_sets(replace(plan, products=tuple(products), placements=placements))
