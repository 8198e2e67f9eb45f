"""What follows from placements: their measures, and the sums of a bay."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from decimal import ROUND_FLOOR, Context, Decimal
from functools import cached_property
from itertools import groupby
from operator import attrgetter
from typing import NamedTuple

from rackplanner.language import _, ngettext
from rackplanner.model.inheritance import Part, Setting
from rackplanner.model.places.rack import Mount
from rackplanner.model.plan import ZERO, Orientation, Placement, Product, Shelf, key_of, weekly

_ROUNDING_DOWN = Context(prec=18, rounding=ROUND_FLOOR)


def footprint(product: Product, orientation: Orientation) -> tuple[Decimal | None, Decimal | None]:
    """The product's size along the shelf, and into it."""
    if orientation == "front":
        return product.width, product.depth
    return product.depth, product.width


def facing_length(product: Product, shelf: Shelf, way: Orientation, gap: Decimal) -> Decimal:
    along = footprint(product, way)[0]
    return shelf.bin_width or (ZERO if along is None else along + gap)


class Facing(NamedTuple):
    """What stands in one facing."""

    wide: int
    deep: int
    high: int
    boxes: Decimal | int | None  # none if that is not known
    units: Decimal | None


def facing_of(product: Product, shelf: Shelf, way: Orientation) -> Facing:
    along, into = footprint(product, way)
    if shelf.bin_width and (units := product.bin_holds):
        # Rounded down, so that thirds of a box never add up to more than a whole one.
        return Facing(1, 1, 1, _ROUNDING_DOWN.divide(units, product.pack), units)
    if along is None or into is None:
        return Facing(1, 1, 1, None, None)
    wide = int(shelf.bin_width // along) or 1 if shelf.bin_width else 1
    deep = int(shelf.depth // into) or 1
    if product.max_deep is not None and deep > product.max_deep:
        deep = product.max_deep
    high = product.max_stack
    if high > 1 and product.height is not None and shelf.height is not None:
        high = min(high, int(shelf.height // product.height) or 1)
    return Facing(wide, deep, high, wide * deep * high, wide * deep * high * product.pack)


class Stock(Part):
    """A placement with its product, its shelf and its measures."""

    def __init__(self, at: Placement, product: Product, mount: Mount) -> None:
        super().__init__()
        self.placement, self.product, self.mount = at, product, mount
        self.key, self.spot, self.shelf = key_of(at), mount.spot, mount.shelf
        self.band = product.category if mount.setting.bands else None
        self.is_in_bins = mount.shelf.bin_width is not None
        self.each = facing_length(product, mount.shelf, at.orientation, mount.setting.gap)
        self.facing = facing_of(product, mount.shelf, at.orientation)
        self.width, boxes = self.each * at.facings, self.facing.boxes
        self.capacity = boxes and at.facings * boxes  # in boxes
        self.load = product.weight * (self.capacity or at.facings) if product.weight else ZERO

    @property
    def units(self) -> Decimal | None:
        return self.facing.units and self.facing.units * self.placement.facings


def facings_named(stock: Stock) -> str:
    count = stock.placement.facings
    if stock.is_in_bins:
        return ngettext("{n:,} bin", "{n:,} bins", count).format(n=count)
    return ngettext("{n:,} facing", "{n:,} facings", count).format(n=count)


def boxes_shown(boxes: Decimal | int) -> Decimal | int:
    """Rounds a number of boxes for display. A bin may hold a part of a box."""
    return boxes if isinstance(boxes, int) else round(boxes, 2)


def faces_of(stocks: list[Stock]) -> list[list[Stock]]:
    """One product's stocks, in walking order: a list for each bay, if it may be in several."""
    if not stocks or stocks[0].product.max_bays == 1:
        return [stocks] if stocks else []
    return [list(face) for _bay, face in groupby(stocks, attrgetter("key.bay"))]


def pick_shares(stocks: list[Stock]) -> Iterator[tuple[Stock, float]]:
    """Each of one product's stocks with its share of the picks: by face, and then by shelf."""
    faces = faces_of(stocks)
    return ((stock, 1 / len(faces) / len(face)) for face in faces for stock in face)


def units_in(stocks: Sequence[Stock]) -> Decimal | None:
    """The units that they hold. None if there are none, or if what one holds is not known."""
    held = [stock.units for stock in stocks]
    return sum(filter(None, held), ZERO) if held and all(held) else None


@dataclass(eq=False, slots=True)
class Holding(Part):
    """A product with all its stocks, in walking order. It may have none."""

    product: Product
    stocks: list[Stock]
    setting: Setting

    @property
    def faces(self) -> list[list[Stock]]:
        return faces_of(self.stocks)

    @property
    def units(self) -> float | None:
        """The units that its places hold.

        None if it has none, or if what one holds is not known.
        """
        return float(units) if (units := units_in(self.stocks)) else None

    @property
    def refills_a_unit(self) -> float:
        """The refills that one unit of demand makes, leaving out faces whose size is not known."""
        held = [units_in(face) for face in self.faces]
        return sum(1 / float(units) / len(held) for units in held if units)

    @property
    def days_of_cover(self) -> float | None:
        demand, units = weekly(self.product)[1], self.units
        return units * 7 / float(demand) if demand and units else None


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
        self.length = sum((shelf.room for shelf in self.shelves.values()), ZERO)
        self.has_bins = any(shelf.bin_width for shelf in self.shelves.values())
        self.longest = max(shelf.length for shelf in self.shelves.values())
        self.filled = sum(self.used.values(), ZERO)

    def restocked(
        self, mounts: list[Mount], placements: list[Placement], products: Mapping[str, Product]
    ) -> "BayLayout":
        """The bay with these placements instead. A stock that is made from the same is reused."""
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

    @property
    def holdings(self) -> list[Holding]:
        """Its products, as if they stood nowhere else."""
        return [Holding(own[0].product, own, self.setting) for own in self.by_sku.values()]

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
        """For each band that is here, in the plan's order: its width on each shelf."""
        names = {stock.band for stock in self.stocks}
        in_order = sorted(filter(None, names), key=self.setting.rank.__getitem__)
        bands = {name: dict.fromkeys(self.shelves, ZERO) for name in in_order}
        for stock in self.stocks:
            if name := stock.band:
                bands[name][stock.spot.shelf] += stock.width
        return bands

    def free(self, shelf: int) -> Decimal:
        return self.shelves[shelf].room - self.used[shelf]


def percent_of_volume(shelves: Iterable[tuple[BayLayout, int]]) -> int | None:
    """How much of these shelves' space their boxes fill when they are fully stocked.

    A shelf with no clear height does not count. It is None if a box on the others is not measured.
    """
    filled = space = ZERO
    for bay, number in shelves:
        if (shelf := bay.shelves[number]).height is None:
            continue
        space += shelf.room * shelf.depth * shelf.height
        for stock in bay.lineups[number]:
            box = stock.product
            if not (box.width and box.depth and box.height and stock.capacity):
                return None
            filled += box.width * box.depth * box.height * stock.capacity
    return int(100 * filled / space) if space else None


def fullness_of(bays: Sequence[BayLayout]) -> str:
    """Says how full the bays are, such as "92% full, 41% by volume"."""
    length = int(100 * sum(bay.filled for bay in bays) / (sum(bay.length for bay in bays) or 1))
    volume = percent_of_volume((bay, number) for bay in bays for number in bay.shelves)
    if volume is None or not length:
        return _("{length}% full").format(length=length)
    return _("{length}% full, {volume}% by volume").format(length=length, volume=volume)


def volume_used(bay: BayLayout, number: int) -> str:
    """How much of one shelf's volume is used; or nothing, if it is empty or that is not known."""
    volume = percent_of_volume([(bay, number)]) if bay.lineups[number] else None
    return "" if volume is None else _("{volume}% of its volume used").format(volume=volume)
