"""What makes a plan a good file, whether or not its layout keeps the rules."""

from collections import Counter
from collections.abc import Collection, Iterable, Sequence
from operator import attrgetter

from rackplanner.model.errors import MAX_BAYS, MAX_CATEGORIES, MAX_PRODUCTS, MAX_SHELVES, PlanError
from rackplanner.model.places.pattern import check_pattern
from rackplanner.model.plan import Category, Plan, Product, Tag, shelves_by_bay
from rackplanner.model.wording import counted, listed, of_bay, shelf_named, shortened

LIMITS = {"bays": MAX_BAYS, "categories": MAX_CATEGORIES, "products": MAX_PRODUCTS}
_RANGES = ("min_facings", "max_facings"), ("min_shelves", "max_shelves")
_RANGES_AND_NAMES = attrgetter(*_RANGES[0], *_RANGES[1], "tags", "category")


def check_count(things: str, count: int) -> None:
    if count > LIMITS.get(things, count):
        raise PlanError(f"That is {count:,} {things}; the limit is {LIMITS[things]:,} {things}.")


def check_ranges(product: Product) -> None:
    for low, high in _RANGES:
        least, most = getattr(product, low), getattr(product, high)
        if most is not None and least > most:
            raise PlanError(f'Product "{product.sku}": {low} ({least}) is above {high} ({most}).')


def check_skus(plan: Plan) -> None:
    _unique("products have the SKU", [product.sku for product in plan.products])


def checked(plan: Plan, before: Plan | None = None) -> Plan:
    """The plan itself, once its counts, ranges and names are known to be sound.

    The products and placements that it shares with a sound plan `before` are not gone through.
    """
    if not plan.shelves:
        raise PlanError("A rack needs at least one shelf; shelves is empty.")
    for things in LIMITS:
        check_count(things, len(getattr(plan, things)))
    check_pattern(plan.location_codes.pattern)
    tags = _unique("tags are named", (tag.name for tag in plan.tags))
    categories = _unique("categories are named", (category.name for category in plan.categories))
    alike = before if before and before.products == plan.products else None
    if not alike:
        check_skus(plan)
    bays = _unique("bays are named", (bay.name for bay in plan.bays))
    for number, shelf in enumerate(plan.shelves, 1):
        _exist(f"Shelf {number}", "tag", shelf.tags, tags)
        _in_a_bay(f"Shelf {number}", shelf.bay, bays)
    counts = _shelf_counts(plan)
    if not alike or _lacks_any(tags, alike.tags) or _lacks_any(categories, alike.categories):
        _check_products(plan, tags, categories)
    if not alike or alike.placements != plan.placements or _shelf_counts(alike) != counts:
        _check_placements(plan, bays, counts)
    return plan


def _lacks_any(names: Collection[str], parts: Iterable[Tag | Category]) -> bool:
    return any(part.name not in names for part in parts)


def _check_products(plan: Plan, tags: Collection[str], categories: Collection[str]) -> None:
    for product in _first_of_each_kind(plan.products):
        check_ranges(product)
        _exist(f'Product "{product.sku}"', "tag", product.tags, tags)
        if product.category is not None:
            _exist(f'Product "{product.sku}"', "category", [product.category], categories)


def _check_placements(plan: Plan, bays: Collection[str], counts: dict[str | None, int]) -> None:
    skus = {product.sku for product in plan.products}
    taken = set()
    for number, at in enumerate(plan.placements, 1):
        place = at.sku, at.shelf, at.bay
        if at.sku not in skus or not 1 <= at.shelf <= counts.get(at.bay, 0) or place in taken:
            _exist(f"Placement {number}", "product", [at.sku], skus)
            _in_a_bay(f"Placement {number}", at.bay, bays)
            where = f'Placement {number} puts "{at.sku}" on {shelf_named(at.shelf, at.bay)}'
            if place in taken:
                raise PlanError(f"{where} a second time.")
            shelves = counted(counts[at.bay], "shelf", "shelves")
            raise PlanError(f"{where}, but {'that bay' if bays else 'the rack'} has {shelves}.")
        taken.add(place)


def _first_of_each_kind(products: Sequence[Product]) -> list[Product]:
    """Thousands share a few ranges and names, and an edit waits for this check."""
    kinds = list(map(_RANGES_AND_NAMES, products))
    firsts = dict(zip(reversed(kinds), reversed(products), strict=True))
    return [firsts[kind] for kind in dict.fromkeys(kinds)]


def _shelf_counts(plan: Plan) -> dict[str | None, int]:
    counts = {name: len(own) for name, own in shelves_by_bay(plan).items()}
    for name, count in counts.items():
        if not count:
            raise PlanError(f'The bay "{shortened(name or "")}" has no shelf; it needs one.')
        if count > MAX_SHELVES:
            raise PlanError(
                f"That is {count:,} shelves{of_bay(name)}; "
                f"the limit is {MAX_SHELVES} shelves a bay."
            )
    return counts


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
            raise PlanError(f'{owner} names the {kind} "{shortened(name)}", which does not exist.')


def check_bays(plan: Plan, names: Iterable[str]) -> None:
    known = [bay.name for bay in plan.bays]
    for name in (name for name in names if name not in known):
        choices = f"It has {listed(known)}." if known else "It has no bays."
        raise PlanError(f'The plan has no bay "{shortened(name)}". {choices}')
