"""What makes a plan a good file, whether or not its layout keeps the rules."""

from collections import Counter
from collections.abc import Collection, Iterable

from rackplanner.model.errors import MAX_CATEGORIES, MAX_PRODUCTS, MAX_SHELVES, PlanError
from rackplanner.model.places.locations import check_pattern
from rackplanner.model.plan import Plan, Product
from rackplanner.model.wording import counted, shortened

LIMITS = {"shelves": MAX_SHELVES, "categories": MAX_CATEGORIES, "products": MAX_PRODUCTS}


def check_count(things: str, count: int) -> None:
    if count > LIMITS.get(things, count):
        raise PlanError(f"That is {count:,} {things}; the limit is {LIMITS[things]:,} {things}.")


def check_ranges(product: Product) -> None:
    for low, high in ("min_facings", "max_facings"), ("min_shelves", "max_shelves"):
        least, most = getattr(product, low), getattr(product, high)
        if most is not None and least > most:
            raise PlanError(f'Product "{product.sku}": {low} ({least}) is above {high} ({most}).')


def checked(plan: Plan) -> Plan:
    """The plan itself, once its counts, ranges and names are known to be sound."""
    if not plan.shelves:
        raise PlanError("A rack needs at least one shelf; shelves is empty.")
    for things in LIMITS:
        check_count(things, len(getattr(plan, things)))
    check_pattern(plan.location_codes.pattern)
    tags = _unique("tags are named", (tag.name for tag in plan.tags))
    categories = _unique("categories are named", (category.name for category in plan.categories))
    skus = _unique("products have the SKU", (product.sku for product in plan.products))
    for number, shelf in enumerate(plan.shelves, 1):
        _exist(f"Shelf {number}", "tag", shelf.tags, tags)
    for product in plan.products:
        check_ranges(product)
        _exist(f'Product "{product.sku}"', "tag", product.tags, tags)
        if product.category is not None:
            _exist(f'Product "{product.sku}"', "category", [product.category], categories)
    taken = set()
    for number, at in enumerate(plan.placements, 1):
        _exist(f"Placement {number}", "product", [at.sku], skus)
        where = f'Placement {number} puts "{at.sku}" on shelf {at.shelf}'
        if not 1 <= at.shelf <= len(plan.shelves):
            shelves = counted(len(plan.shelves), "shelf", "shelves")
            raise PlanError(f"{where}, but the rack has {shelves}.")
        if (at.sku, at.shelf) in taken:
            raise PlanError(f"{where} a second time.")
        taken.add((at.sku, at.shelf))
    return plan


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
