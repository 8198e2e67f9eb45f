"""What follows from placements: their measures, and the sums of a bay."""

from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property

from rackplanner.model.inheritance import Part, Setting
from rackplanner.model.places.rack import Mount
from rackplanner.model.plan import ZERO, Orientation, Placement, Product, Shelf, key_of, weekly


def footprint(product: Product, orientation: Orientation) -> tuple[Decimal, Decimal]:
    """The product's size along the shelf, and into it."""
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


class Stock(Part):
    """A placement with its product, its shelf and its measures."""

    def __init__(self, at: Placement, product: Product, mount: Mount) -> None:
        super().__init__()
        self.placement, self.product, self.mount = at, product, mount
        self.key, self.spot, self.shelf = key_of(at), mount.spot, mount.shelf
        self.along, self.into = footprint(product, at.orientation)  # one facing, without the gap
        self.deep, self.high = deep_and_high(product, mount.shelf, self.into)
        self.width = (self.along + mount.setting.gap) * at.facings
        self.capacity = at.facings * self.deep * self.high  # in boxes
        self.load = product.weight * self.capacity if product.weight else ZERO

    @property
    def units(self) -> Decimal:
        return self.capacity * self.product.pack


@dataclass(eq=False, slots=True)
class Holding(Part):
    """A product with all its stocks, in walking order. It may have none."""

    product: Product
    stocks: list[Stock]
    setting: Setting

    @property
    def days_of_cover(self) -> float | None:
        demand = weekly(self.product)[1]
        if not demand or not self.stocks:
            return None
        return float(sum(stock.units for stock in self.stocks)) * 7 / float(demand)


class BayLayout(Part):
    """A bay's shelves, which go by their numbers, with what stands on each."""

    def __init__(self, mounts: list[Mount], stocks: list[Stock]) -> None:
        super().__init__()
        self.mounts, self.stocks = mounts, stocks  # from the floor up
        self.name, self.setting = mounts[0].spot.bay, mounts[0].setting
        self.shelves = {mount.spot.shelf: mount.shelf for mount in mounts}
        self.lineups: dict[int, list[Stock]] = {number: [] for number in self.shelves}
        for stock in stocks:
            self.lineups[stock.spot.shelf].append(stock)
        self.placements = [stock.placement for stock in stocks]
        self.used = {n: sum([s.width for s in lineup], ZERO) for n, lineup in self.lineups.items()}
        self.length = sum((shelf.length for shelf in self.shelves.values()), ZERO)
        self.longest = max(shelf.length for shelf in self.shelves.values())
        self.filled = sum(self.used.values(), ZERO)

    def restocked(
        self, mounts: list[Mount], placements: list[Placement], products: Mapping[str, Product]
    ) -> "BayLayout":
        """The bay with these instead. A stock that is made from the same is taken over."""
        known, stocks = {id(stock.placement): stock for stock in self.stocks}, []
        mounts = self.mounts if mounts == self.mounts else mounts
        for at in placements:
            stock, product, mount = known.get(id(at)), products[at.sku], mounts[at.shelf - 1]
            is_same = stock and stock.product is product and stock.mount is mount
            stocks.append(stock if stock and is_same else Stock(at, product, mount))
        return BayLayout(mounts, stocks)

    @cached_property
    def by_sku(self) -> dict[str, list[Stock]]:
        by_sku: dict[str, list[Stock]] = {}
        for stock in self.stocks:
            by_sku.setdefault(stock.key.sku, []).append(stock)
        return by_sku

    @cached_property
    def load(self) -> dict[int, Decimal]:
        return {
            n: sum([stock.load for stock in lineup], ZERO) for n, lineup in self.lineups.items()
        }

    @cached_property
    def value(self) -> Decimal:
        return sum([s.product.value * s.placement.facings for s in self.stocks], ZERO)

    @cached_property
    def bands(self) -> dict[str, dict[int, Decimal]]:
        """For each category that is here, in the plan's order: its width on each shelf."""
        names = {stock.product.category for stock in self.stocks}
        in_order = sorted(filter(None, names), key=self.setting.rank.__getitem__)
        bands = {name: dict.fromkeys(self.shelves, ZERO) for name in in_order}
        for stock in self.stocks:
            if name := stock.product.category:
                bands[name][stock.spot.shelf] += stock.width
        return bands

    def free(self, shelf: int) -> Decimal:
        return self.shelves[shelf].length - self.used[shelf]
