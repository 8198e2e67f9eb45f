"""What makes a plan a good file, whether or not its layout keeps the rules."""

from collections import Counter
from collections.abc import Collection, Iterable
from operator import attrgetter

from rackplanner.language import _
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
from rackplanner.model.places.pattern import check_pattern
from rackplanner.model.plan import Placement, Plan, Product, Shelf, bay_names, shelves_by_bay
from rackplanner.model.wording import counted, listed, of_bay, quoted, shelf_named, shortened

LIMITS = {
    "aisles": MAX_AISLES,
    "crossings": MAX_CROSSINGS,
    "bays": MAX_BAYS,
    "categories": MAX_CATEGORIES,
    "products": MAX_PRODUCTS,
    "apart": MAX_APART,
    "zones": MAX_ZONES,
}
_RANGES = ("min_facings", "max_facings"), ("min_shelves", "max_shelves")
_NAME, _BAY = attrgetter("name"), attrgetter("bay")


def check_count(things: str, count: int) -> None:
    if count > LIMITS.get(things, count):
        noun = "entries in apart" if things == "apart" else things
        raise PlanError(f"That is {count:,} {noun}; the limit is {LIMITS[things]:,} {noun}.")


def check_ranges(product: Product) -> None:
    if (product.width is None) != (product.depth is None):
        raise PlanError(f'Product "{product.sku}" needs both a width and a depth, or neither.')
    for low, high in _RANGES:
        least, most = getattr(product, low), getattr(product, high)
        if most is not None and least > most:
            raise PlanError(f'Product "{product.sku}": {low} ({least}) is above {high} ({most}).')


def check_skus(plan: Plan) -> None:
    _unique("products have the SKU", [product.sku for product in plan.products])


def checked(plan: Plan) -> Plan:
    """The plan itself, once its counts, ranges and names are known to be sound."""
    checked_set_up(plan)
    check_skus(plan)
    _check_products(plan)
    _check_overstock(plan)
    for noun, placements in ("Placement", plan.placements), ("Standing placement", plan.standing):
        _check_placements(plan, placements or (), noun)
        _check_bins_filled(plan, placements or (), noun)
    return plan


def checked_set_up(plan: Plan) -> Plan:
    """Enough for an edit that carries its names through to the products and placements."""
    if not plan.shelves:
        raise PlanError("A rack needs at least one shelf; shelves is empty.")
    for things in LIMITS:
        check_count(things, len(getattr(plan, things)))
    check_pattern(plan.location_codes.pattern)
    tags = _unique("tags are named", map(_NAME, plan.tags))
    _unique("categories are named", map(_NAME, plan.categories))
    bays = _unique("bays are named", map(_NAME, plan.bays))
    for number, shelf in enumerate(plan.shelves, 1):
        if shelf.tags or shelf.bay not in bays:
            _exist(f"Shelf {number}", "tag", shelf.tags, tags)
            _in_a_bay(f"Shelf {number}", shelf.bay, bays)
        if shelf.bin_width or shelf.codes is not None:
            _check_bins(f"Shelf {number}", shelf)
    _check_shelf_counts(plan)
    _check_floor(plan)
    _check_zones(plan)
    return plan


def _check_floor(plan: Plan) -> None:
    aisles = _unique("aisles are named", map(_NAME, plan.aisles))
    if (count := len(plan.labour.trip_sizes)) > MAX_TRIP_SIZES:
        raise PlanError(f"That is {count:,} trip sizes; the limit is {MAX_TRIP_SIZES} trip sizes.")
    if aisles and not plan.bays:
        raise PlanError("A plan with aisles needs bays; bays is empty.")
    for bay in plan.bays:
        lacking = [name for name in ("aisle", "side", "along") if getattr(bay, name) is None]
        if aisles and lacking:
            raise PlanError(
                f"Bay {quoted(bay.name)} has no {listed(lacking)}. "
                "In a plan with aisles, each bay needs an aisle, a side and an along."
            )
        if bay.aisle is not None and bay.aisle not in aisles:
            _exist(f"Bay {quoted(bay.name)}", "aisle", [bay.aisle], aisles)


def _check_zones(plan: Plan) -> None:
    zones = _unique("zones are named", map(_NAME, plan.zones))
    for bay in plan.bays:
        if bay.zone is not None and bay.zone not in zones:
            _exist(f"Bay {quoted(bay.name)}", "zone", [bay.zone], zones)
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
        if product.tags:
            _exist(f'Product "{product.sku}"', "tag", product.tags, tags)
        if product.category is not None:
            _exist(f'Product "{product.sku}"', "category", [product.category], categories)


def _check_placements(plan: Plan, placements: Iterable[Placement], noun: str) -> None:
    bays, counts = set(map(_NAME, plan.bays)), Counter(map(_BAY, plan.shelves))
    skus = {product.sku for product in plan.products}
    taken = set()
    for number, at in enumerate(placements, 1):
        place = at.sku, at.shelf, at.bay
        if at.sku not in skus or not 1 <= at.shelf <= counts.get(at.bay, 0) or place in taken:
            _exist(f"{noun} {number}", "product", [at.sku], skus)
            _in_a_bay(f"{noun} {number}", at.bay, bays)
            where = f'{noun} {number} puts "{at.sku}" on {shelf_named(at.shelf, at.bay)}'
            if place in taken:
                raise PlanError(f"{where} a second time.")
            shelves = counted(counts[at.bay], "shelf", "shelves")
            raise PlanError(f"{where}, but {'that bay' if bays else 'the rack'} has {shelves}.")
        taken.add(place)


def _check_bins(owner: str, shelf: Shelf) -> None:
    if shelf.bin_width is None:
        raise PlanError(f"{owner} has codes, but no bin_width.")
    if shelf.bin_count > MAX_BINS:
        raise PlanError(
            f"{owner} has {shelf.bin_count:,} bins; the limit is {MAX_BINS} bins a shelf."
        )
    if shelf.room > shelf.length:
        fitting = counted(int(shelf.length // shelf.bin_width), "bin")
        raise PlanError(f"{owner} has {counted(shelf.bin_count, 'code')}, but room for {fitting}.")


def _check_bins_filled(plan: Plan, placements: Iterable[Placement], noun: str) -> None:
    shelves = shelves_by_bay(plan)
    filled = {(held.bay, held.shelf, held.bin) for held in plan.overstock}
    for number, at in enumerate(placements, 1):
        if at.bins is None:
            continue
        owner, count = f'{noun} {number} ("{at.sku}")', shelves[at.bay][at.shelf - 1].bin_count
        for one in at.bins:
            place = at.bay, at.shelf, one
            if place in filled or not 1 <= one <= count:
                where = f"{owner} fills bin {one} of {shelf_named(at.shelf, at.bay)}"
                if place in filled:
                    raise PlanError(f"{where}, which is listed twice.")
                raise PlanError(f"{where}, which has {counted(count, 'bin')}.")
            filled.add(place)
        if len(at.bins) != at.facings:
            bins = counted(len(at.bins), "bin")
            raise PlanError(f"{owner} lists {bins} for {counted(at.facings, 'facing')}.")


def _check_overstock(plan: Plan) -> None:
    shelves, bays = shelves_by_bay(plan), set(map(_NAME, plan.bays))
    skus, filled = {product.sku for product in plan.products}, set()
    for number, held in enumerate(plan.overstock, 1):
        owner, place = f"Overstock {number}", (held.bay, held.shelf, held.bin)
        _exist(owner, "product", [held.sku], skus)
        _in_a_bay(owner, held.bay, bays)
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
            raise PlanError(f'The bay "{shortened(name or "")}" has no shelf; it needs one.')
        if count > MAX_SHELVES:
            raise PlanError(
                f"That is {count:,} shelves{of_bay(name)}; "
                f"the limit is {MAX_SHELVES} shelves a bay."
            )


def _in_a_bay(owner: str, name: str | None, bays: Collection[str]) -> None:
    if name is not None:
        _exist(owner, "bay", [name], bays)
    elif bays:
        raise PlanError(f"{owner} names no bay. In a plan with bays, each must name one.")


def _unique(clash: str, names: Iterable[str]) -> Collection[str]:
    counts = Counter(names)
    for name, count in counts.items():
        if count > 1:
            raise PlanError(f'{count} {clash} "{shortened(name)}"; each must be unique.')
    return counts


def _exist(owner: str, kind: str, names: Iterable[str], known: Collection[str]) -> None:
    for name in names:
        if name not in known:
            raise PlanError(f"{owner} names the {kind} {quoted(name)}, which does not exist.")


def check_bays(plan: Plan, names: Iterable[str]) -> None:
    known = [bay.name for bay in plan.bays]
    for name in (name for name in names if name not in known):
        choices = f"It has {listed(known)}." if known else "It has no bays."
        raise PlanError(f"The plan has no bay {quoted(name)}. {choices}")
