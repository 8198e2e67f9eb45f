"""What makes a plan a good file, whether or not its layout keeps the rules."""

from collections import Counter
from collections.abc import Collection, Iterable
from operator import attrgetter

from rackplanner.language import N_, _, ngettext
from rackplanner.model.errors import (
    MAX_AISLES,
    MAX_APART,
    MAX_BAYS,
    MAX_BINS,
    MAX_CATEGORIES,
    MAX_CROSSINGS,
    MAX_PRODUCTS,
    MAX_SHELVES,
    MAX_TRIP_SIZES,
    MAX_ZONES,
    PlanError,
)
from rackplanner.model.fields import BAY_FIELDS, PRODUCT_FIELDS
from rackplanner.model.places.pattern import check_pattern
from rackplanner.model.plan import Placement, Plan, Product, Shelf, bay_names, shelves_by_bay
from rackplanner.model.wording import listed, quoted, shelf_named

LIMITS = {
    "aisles": MAX_AISLES,
    "crossings": MAX_CROSSINGS,
    "bays": MAX_BAYS,
    "categories": MAX_CATEGORIES,
    "products": MAX_PRODUCTS,
    "apart": MAX_APART,
    "zones": MAX_ZONES,
}
_TOO_MANY = {
    "aisles": N_("There are too many aisles ({count:,}); the limit is {limit:,}."),
    "crossings": N_("There are too many cross aisles ({count:,}); the limit is {limit:,}."),
    "bays": N_("There are too many bays ({count:,}); the limit is {limit:,}."),
    "categories": N_("There are too many categories ({count:,}); the limit is {limit:,}."),
    "products": N_("There are too many products ({count:,}); the limit is {limit:,}."),
    "apart": N_("Too many pairs are kept apart ({count:,}); the limit is {limit:,}."),
    "zones": N_("There are too many zones ({count:,}); the limit is {limit:,}."),
}
_USED_TWICE = {
    "product": N_("More than one product has the SKU {name}; each must be unique."),
    "tag": N_("More than one tag is named {name}; each must be unique."),
    "category": N_("More than one category is named {name}; each must be unique."),
    "bay": N_("More than one bay is named {name}; each must be unique."),
    "aisle": N_("More than one aisle is named {name}; each must be unique."),
    "zone": N_("More than one zone is named {name}; each must be unique."),
}
_UNKNOWN = {
    # Translators: {place} is a part of the plan's file, such as: Shelf 3, or Product "A1".
    "product": N_("{place} names the product {name}, which does not exist."),
    "tag": N_("{place} names the tag {name}, which does not exist."),
    "category": N_("{place} names the category {name}, which does not exist."),
    "bay": N_("{place} names the bay {name}, which does not exist."),
    "aisle": N_("{place} names the aisle {name}, which does not exist."),
    "zone": N_("{place} names the zone {name}, which does not exist."),
}
_RANGES = ("min_facings", "max_facings"), ("min_shelves", "max_shelves")
_NAME, _BAY = attrgetter("name"), attrgetter("bay")


def check_count(things: str, count: int) -> None:
    if count > LIMITS.get(things, count):
        raise PlanError(_(_TOO_MANY[things]).format(count=count, limit=LIMITS[things]))


def check_ranges(product: Product) -> None:
    if (product.width is None) != (product.depth is None):
        words = _("Product {sku} needs both a width and a depth, or neither.")
        raise PlanError(words.format(sku=quoted(product.sku)))
    for low, high in _RANGES:
        least, most = getattr(product, low), getattr(product, high)
        if most is not None and least > most:
            words = _("Product {sku}: {min_field} ({least:,}) is above {max_field} ({most:,}).")
            raise PlanError(
                words.format(
                    sku=quoted(product.sku),
                    min_field=PRODUCT_FIELDS[low].label,
                    least=least,
                    max_field=PRODUCT_FIELDS[high].label,
                    most=most,
                )
            )


def check_skus(plan: Plan) -> None:
    _unique("product", [product.sku for product in plan.products])


def checked(plan: Plan) -> Plan:
    """The plan itself, once its counts, ranges and names are known to be sound."""
    checked_set_up(plan)
    check_skus(plan)
    _check_products(plan)
    _check_overstock(plan)
    for key, placements in ("placements", plan.placements), ("standing", plan.standing):
        _check_placements(plan, placements or (), key)
        _check_bins_filled(plan, placements or (), key)
    return plan


def checked_set_up(plan: Plan) -> Plan:
    """Checks the racking, the counts and the names, and gives the plan back.

    Enough for an edit that carries its names through to the products and placements.
    """
    if not plan.shelves:
        raise PlanError(_("A rack needs at least one shelf."))
    for things in LIMITS:
        check_count(things, len(getattr(plan, things)))
    check_pattern(plan.location_codes.pattern)
    tags = _unique("tag", map(_NAME, plan.tags))
    _unique("category", map(_NAME, plan.categories))
    bays = _unique("bay", map(_NAME, plan.bays))
    for number, shelf in enumerate(plan.shelves, 1):
        if shelf.tags or shelf.bay not in bays:
            _exist(_shelf_listed(number), "tag", shelf.tags, tags)
            _in_a_bay(_shelf_listed(number), shelf.bay, bays)
        if shelf.bin_width or shelf.codes is not None:
            _check_bins(number, shelf)
    _check_shelf_counts(plan)
    _check_floor(plan)
    _check_zones(plan)
    return plan


def _check_floor(plan: Plan) -> None:
    aisles = _unique("aisle", map(_NAME, plan.aisles))
    if (count := len(plan.labour.trip_sizes)) > MAX_TRIP_SIZES:
        words = _("There are too many trip sizes ({count:,}); the limit is {limit:,}.")
        raise PlanError(words.format(count=count, limit=MAX_TRIP_SIZES))
    if aisles and not plan.bays:
        raise PlanError(_("A plan with aisles needs at least one bay."))
    for bay in plan.bays:
        lacking = [name for name in ("aisle", "side", "along") if getattr(bay, name) is None]
        if aisles and lacking:
            words = _(
                "In a plan with aisles, each bay needs its position. "
                "For bay {bay}, fill in {fields}."
            )
            labels = listed(BAY_FIELDS[name].label for name in lacking)
            raise PlanError(words.format(bay=quoted(bay.name), fields=labels))
        if bay.aisle is not None and bay.aisle not in aisles:
            _exist(_("Bay {name}").format(name=quoted(bay.name)), "aisle", [bay.aisle], aisles)


def _check_zones(plan: Plan) -> None:
    zones = _unique("zone", map(_NAME, plan.zones))
    for bay in plan.bays:
        if bay.zone is not None and bay.zone not in zones:
            _exist(_("Bay {name}").format(name=quoted(bay.name)), "zone", [bay.zone], zones)
        if bay.zone is None and zones:
            words = _("Bay {bay} names no zone. In a plan with zones, each bay must name one.")
            raise PlanError(words.format(bay=quoted(bay.name)))
    served = {bay.zone for bay in plan.bays}
    for name in (name for name in zones if name not in served):
        raise PlanError(_("The zone {zone} has no bay; it needs one.").format(zone=quoted(name)))


def _check_products(plan: Plan) -> None:
    tags, categories = set(map(_NAME, plan.tags)), set(map(_NAME, plan.categories))
    for product in plan.products:
        check_ranges(product)
        has_known_category = product.category is None or product.category in categories
        if not (has_known_category and tags.issuperset(product.tags)):
            place = _("Product {sku}").format(sku=quoted(product.sku))
            _exist(place, "tag", product.tags, tags)
            _exist(place, "category", [product.category or ""], categories)


def _shelf_listed(number: int) -> str:
    """Names a shelf by its place in the list of all shelves."""
    return _("Shelf {number}").format(number=number)


def _entry(key: str, number: int) -> str:
    """Names an entry of one of the lists in a plan's file."""
    # Translators: {key} is the name of a list in the plan's file, and stays in English.
    return _("Entry {number} of {key}").format(number=number, key=quoted(key))


def _check_placements(plan: Plan, placements: Iterable[Placement], key: str) -> None:
    bays, counts = set(map(_NAME, plan.bays)), Counter(map(_BAY, plan.shelves))
    skus = {product.sku for product in plan.products}
    taken = set()
    for number, at in enumerate(placements, 1):
        place = at.sku, at.shelf, at.bay
        if at.sku not in skus or not 1 <= at.shelf <= counts.get(at.bay, 0) or place in taken:
            entry, count = _entry(key, number), counts[at.bay]
            _exist(entry, "product", [at.sku], skus)
            _in_a_bay(entry, at.bay, bays)
            if place in taken:
                words = _("{place} puts {sku} on {shelf} a second time.")
            elif bays:
                words = ngettext(
                    "{place} puts {sku} on {shelf}, but that bay has {n:,} shelf.",
                    "{place} puts {sku} on {shelf}, but that bay has {n:,} shelves.",
                    count,
                )
            else:
                words = ngettext(
                    "{place} puts {sku} on {shelf}, but the rack has {n:,} shelf.",
                    "{place} puts {sku} on {shelf}, but the rack has {n:,} shelves.",
                    count,
                )
            shelf = shelf_named(at.shelf, at.bay)
            raise PlanError(words.format(place=entry, sku=quoted(at.sku), shelf=shelf, n=count))
        taken.add(place)


def _check_bins(number: int, shelf: Shelf) -> None:
    if shelf.bin_width is None:
        words = _("Shelf {number} has bin codes, but no bin width.")
        raise PlanError(words.format(number=number))
    if shelf.bin_count > MAX_BINS:
        words = _("Shelf {number} has too many bins ({count:,}); the limit is {limit:,}.")
        raise PlanError(words.format(number=number, count=shelf.bin_count, limit=MAX_BINS))
    if shelf.room > shelf.length:
        fitting = int(shelf.length // shelf.bin_width)
        words = ngettext(
            "Shelf {number} has too many bin codes ({count:,}): there is room for {n:,} bin.",
            "Shelf {number} has too many bin codes ({count:,}): there is room for {n:,} bins.",
            fitting,
        )
        raise PlanError(words.format(number=number, count=shelf.bin_count, n=fitting))


def _check_bins_filled(plan: Plan, placements: Iterable[Placement], key: str) -> None:
    shelves = shelves_by_bay(plan)
    filled = {(held.bay, held.shelf, held.bin) for held in plan.overstock}
    for number, at in enumerate(placements, 1):
        if at.bins is None:
            continue
        count = shelves[at.bay][at.shelf - 1].bin_count
        for one in at.bins:
            place = at.bay, at.shelf, one
            if place in filled or not 1 <= one <= count:
                if place in filled:
                    words = _("{place} ({sku}) fills bin {bin} of {shelf}, which is listed twice.")
                else:
                    words = ngettext(
                        "{place} ({sku}) fills bin {bin} of {shelf}, which has {n:,} bin.",
                        "{place} ({sku}) fills bin {bin} of {shelf}, which has {n:,} bins.",
                        count,
                    )
                entry, shelf = _entry(key, number), shelf_named(at.shelf, at.bay)
                raise PlanError(
                    words.format(place=entry, sku=quoted(at.sku), bin=one, shelf=shelf, n=count)
                )
            filled.add(place)
        if len(at.bins) != at.facings:
            words = _(
                "{place} ({sku}) must list one bin for each facing. "
                "Bins: {bins:,}. Facings: {facings:,}."
            )
            entry, sku = _entry(key, number), quoted(at.sku)
            raise PlanError(
                words.format(place=entry, sku=sku, bins=len(at.bins), facings=at.facings)
            )


def _check_overstock(plan: Plan) -> None:
    shelves, bays = shelves_by_bay(plan), set(map(_NAME, plan.bays))
    skus, filled = {product.sku for product in plan.products}, set()
    for number, held in enumerate(plan.overstock, 1):
        entry, place = _("Overstock {n}").format(n=number), (held.bay, held.shelf, held.bin)
        _exist(entry, "product", [held.sku], skus)
        _in_a_bay(entry, held.bay, bays)
        own = shelves[held.bay]
        exists = 1 <= held.shelf <= len(own) and 1 <= held.bin <= own[held.shelf - 1].bin_count
        if place in filled or not exists:
            words = (
                _("Overstock {n} ({sku}) is in bin {bin} of {shelf}, which is listed twice.")
                if exists
                else _("Overstock {n} ({sku}) is in bin {bin} of {shelf}; there is no such bin.")
            )
            shelf = shelf_named(held.shelf, held.bay)
            raise PlanError(words.format(n=number, sku=quoted(held.sku), bin=held.bin, shelf=shelf))
        filled.add(place)


def _check_shelf_counts(plan: Plan) -> None:
    counts = Counter(map(_BAY, plan.shelves))
    for name in bay_names(plan):
        if not (count := counts[name]):
            words = _("The bay {name} has no shelf; it needs one.")
            raise PlanError(words.format(name=quoted(name or "")))
        if count > MAX_SHELVES:
            if name is None:
                words = _("The rack has too many shelves ({count:,}); the limit is {limit:,}.")
            else:
                words = _("Bay {name} has too many shelves ({count:,}); the limit is {limit:,}.")
            raise PlanError(words.format(name=name, count=count, limit=MAX_SHELVES))


def _in_a_bay(place: str, name: str | None, bays: Collection[str]) -> None:
    if name is not None:
        _exist(place, "bay", [name], bays)
    elif bays:
        words = _("{place} names no bay. In a plan with bays, each must name one.")
        raise PlanError(words.format(place=place))


def _unique(kind: str, names: Iterable[str]) -> Collection[str]:
    counts = Counter(names)
    for name, count in counts.items():
        if count > 1:
            raise PlanError(_(_USED_TWICE[kind]).format(name=quoted(name)))
    return counts


def _exist(place: str, kind: str, names: Iterable[str], known: Collection[str]) -> None:
    for name in names:
        if name not in known:
            raise PlanError(_(_UNKNOWN[kind]).format(place=place, name=quoted(name)))


def check_bays(plan: Plan, names: Iterable[str]) -> None:
    known = [bay.name for bay in plan.bays]
    for name in (name for name in names if name not in known):
        if known:
            words = _("The plan has no bay {name}. It has {bays}.")
        else:
            words = _("The plan has no bay {name}. It has no bays.")
        raise PlanError(words.format(name=quoted(name), bays=listed(known)))
