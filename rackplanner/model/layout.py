"""What follows from a plan's placements: widths, stock and loads, worked out once."""

from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property

from rackplanner.model.plan import ZERO, Key, Orientation, Placement, Plan, Product, Shelf


def footprint(product: Product, orientation: Orientation) -> tuple[Decimal, Decimal]:
    """Along the shelf, into the shelf."""
    if orientation == "front":
        return product.width, product.depth
    return product.depth, product.width


def deep_and_high(product: Product, shelf: Shelf, into: Decimal) -> tuple[int, int]:
    deep = int(shelf.depth // into) or 1
    if product.max_deep is not None and deep > product.max_deep:
        deep = product.max_deep
    high = product.max_stack
    if high > 1 and product.height is not None and shelf.height is not None:
        high = min(high, int(shelf.height // product.height) or 1)
    return deep, high


@dataclass(slots=True, eq=False)
class Stock:
    """A placement with its product, its shelf and its measures."""

    placement: Placement
    product: Product
    shelf: Shelf
    along: Decimal  # one facing, without the gap
    into: Decimal
    deep: int
    high: int
    width: Decimal  # all facings, with their gaps
    capacity: int
    load: Decimal
    key: Key


def stock_of(at: Placement, product: Product, shelf: Shelf, gap: Decimal) -> Stock:
    along, into = footprint(product, at.orientation)
    deep, high = deep_and_high(product, shelf, into)
    width, capacity = (along + gap) * at.facings, at.facings * deep * high
    load = product.weight * capacity if product.weight else ZERO
    key = at.sku, at.shelf
    return Stock(at, product, shelf, along, into, deep, high, width, capacity, load, key)


class Layout:
    """Read-only. Get one from `layout_of`. Shelves are keyed by their numbers."""

    def __init__(self, plan: Plan, before: "Layout | None" = None) -> None:
        self.plan = plan
        if before is not None and not (
            before.plan.products is plan.products
            and before.plan.shelves is plan.shelves
            and before.plan.gap == plan.gap
        ):
            before = None
        self.products: dict[str, Product] = (
            before.products if before else {product.sku: product for product in plan.products}
        )
        self.shelves = dict(enumerate(plan.shelves, 1))
        self.rank = {category.name: index for index, category in enumerate(plan.categories)}
        self.reserved = frozenset(tag.name for tag in plan.tags if tag.kind == "reserved")
        self.rows: dict[int, list[Stock]] = {number: [] for number in self.shelves}
        self.stocks: list[Stock] = []
        self.by_sku: dict[str, list[Stock]] = {}
        # Most placements outlive an edit, and so do their measures.
        known = {id(stock.placement): stock for stock in before.stocks} if before else {}
        for at in plan.placements:
            stock = known.get(id(at)) or stock_of(
                at, self.products[at.sku], self.shelves[at.shelf], plan.gap
            )
            self.stocks.append(stock)
            self.rows[at.shelf].append(stock)
            self.by_sku.setdefault(at.sku, []).append(stock)
        self.used = {n: sum([s.width for s in row], ZERO) for n, row in self.rows.items()}
        self.load = {n: sum([s.load for s in row], ZERO) for n, row in self.rows.items()}

    @cached_property
    def by_key(self) -> dict[Key, Stock]:
        return {stock.key: stock for stock in self.stocks}

    @cached_property
    def bands(self) -> dict[str, dict[int, Decimal]]:
        """The width of each category on each shelf."""
        bands = {name: dict.fromkeys(self.shelves, ZERO) for name in self.rank}
        for stock in self.stocks:
            if stock.product.category is not None:
                bands[stock.product.category][stock.key[1]] += stock.width
        return bands

    @cached_property
    def clusters(self) -> dict[str, list[Product]]:
        clusters: dict[str, list[Product]] = {}
        for product in self.plan.products:
            if product.cluster is not None:
                clusters.setdefault(product.cluster, []).append(product)
        return clusters

    @property
    def left_out(self) -> list[Product]:
        """The products that must be placed, and are not."""
        return [p for p in self.plan.products if p.min_shelves and p.sku not in self.by_sku]

    @property
    def longest(self) -> Decimal:
        return max(shelf.length for shelf in self.plan.shelves)

    @property
    def percent_full(self) -> int:
        return int(100 * sum(self.used.values()) / sum(shelf.length for shelf in self.plan.shelves))

    def free(self, shelf: int) -> Decimal:
        return self.shelves[shelf].length - self.used[shelf]

    def shelves_of(self, sku: str) -> list[int]:
        return sorted(stock.key[1] for stock in self.by_sku.get(sku, ()))

    def days_of_cover(self, sku: str) -> float | None:
        demand = self.products[sku].demand
        if not demand or sku not in self.by_sku:
            return None
        return sum(stock.capacity for stock in self.by_sku[sku]) * 7 / float(demand)


_recent: tuple[Layout, ...] = ()


def layout_of(plan: Plan) -> Layout:
    """Only the last few are remembered, so that a long undo history holds plans alone."""
    global _recent
    recent = _recent
    for layout in recent:
        if layout.plan is plan:
            return layout
    layout = Layout(plan, recent[0] if recent else None)
    _recent = (layout, *recent[:3])
    return layout
