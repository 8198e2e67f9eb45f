"""A plan and its parts. All are frozen; an edit makes a new plan."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import cached_property
from itertools import groupby
from operator import attrgetter
from typing import Literal, NamedTuple, TypeAlias

from rackplanner.language import _
from rackplanner.model.wording import exact

Orientation: TypeAlias = Literal["front", "side"]
ORIENTATIONS: tuple[Orientation, Orientation] = ("front", "side")
# Fields of a file that this program does not know, as (name, JSON text).
Extra: TypeAlias = tuple[tuple[str, str], ...]
Objective: TypeAlias = Literal["value", "labour"]
OBJECTIVES: tuple[Objective, Objective] = ("value", "labour")
Side: TypeAlias = Literal["left", "right"]
SIDES: tuple[Side, Side] = ("left", "right")
Within: TypeAlias = Literal["shelf", "bay", "aisle"]
WITHINS: tuple[Within, ...] = ("shelf", "bay", "aisle")
ZERO = Decimal(0)
SET_PREFIX = "#apart-"


class Spot(NamedTuple):
    """A shelf's identity. A plan without bays has one bay, named None."""

    shelf: int
    bay: str | None = None


class Key(NamedTuple):
    """A placement's identity."""

    sku: str
    shelf: int
    bay: str | None = None

    @property
    def spot(self) -> Spot:
        return Spot(self.shelf, self.bay)


@dataclass(frozen=True, slots=True, kw_only=True)
class Aisle:
    name: str
    across: Decimal  # along the front, to its centre line
    extra: Extra = ()


@dataclass(frozen=True, slots=True, kw_only=True)
class Bay:
    name: str
    distance: Decimal | None = None
    extra: Extra = ()
    aisle: str | None = None
    side: Side | None = None  # as seen from the front
    along: Decimal | None = None  # from the front to its middle
    zone: str | None = None


@dataclass(frozen=True, slots=True, kw_only=True)
class Zone:
    """The bays that one picker, or one small team, serves. Totes come and go at its home."""

    name: str
    pickers: int = 1
    across: Decimal = ZERO
    along: Decimal = ZERO
    extra: Extra = ()


@dataclass(frozen=True, slots=True, kw_only=True)
class Labour:
    """The warehouse's timings: metres a second, and seconds."""

    speed: Decimal = Decimal(1)
    picks_per_trip: Decimal = Decimal(1)
    refill: Decimal = Decimal(300)
    reserve: Decimal = Decimal(120)
    change: Decimal = Decimal(600)
    extra: Extra = ()
    trip_sizes: tuple[Decimal, ...] = ()
    orders_per_trip: int = 1
    lead: Decimal = Decimal(1)  # days, from asking for a refill until it is there
    pick: Decimal = ZERO  # to grasp and scan
    handover: Decimal = ZERO  # to take a tote into a zone, and pass it on


@dataclass(frozen=True, slots=True, kw_only=True)
class Shelf:
    length: Decimal
    depth: Decimal
    height: Decimal | None = None
    max_load: Decimal | None = None
    max_item_weight: Decimal | None = None
    tags: tuple[str, ...] = ()
    extra: Extra = ()
    bay: str | None = None
    reach: Decimal | None = None
    bin_width: Decimal | None = None
    codes: tuple[str, ...] | None = None

    @property
    def bin_count(self) -> int:
        if self.bin_width is None:
            return 0
        return int(self.length // self.bin_width) if self.codes is None else len(self.codes)

    @property
    def pick_bins(self) -> Sequence[int]:
        """The numbers of the bins that facings can take."""
        return range(1, self.bin_count + 1)

    @property
    def room(self) -> Decimal:
        """The length that facings can take."""
        return self.length if self.bin_width is None else len(self.pick_bins) * self.bin_width


@dataclass(frozen=True, slots=True, kw_only=True)
class Tag:
    name: str
    kind: Literal["reserved", "level"]
    extra: Extra = ()


@dataclass(frozen=True, slots=True, kw_only=True)
class Category:
    name: str
    min_share: Decimal = ZERO
    tolerance: Decimal = Decimal(100)
    colour: str | None = None
    extra: Extra = ()


@dataclass(frozen=True, slots=True, kw_only=True)
class Apart:
    """No product of group `first` may be near another of group `second`, which may be the same."""

    first: str
    second: str
    within: Within  # what counts as near; a shelf's neighbours above and below do too
    extra: Extra = ()

    def other(self, group: str) -> str:
        return self.second if group == self.first else self.first


@dataclass(frozen=True, slots=True, kw_only=True)
class Product:
    sku: str
    name: str = ""
    barcode: str | None = None
    width: Decimal | None = None  # with no depth either, it has no size
    depth: Decimal | None = None
    height: Decimal | None = None
    weight: Decimal | None = None
    value: Decimal = Decimal(1)
    demand: Decimal | None = None
    category: str | None = None
    tags: tuple[str, ...] = ()
    cluster: str | None = None
    can_turn: bool = False
    min_facings: int = 1
    max_facings: int | None = None
    min_shelves: int = 1
    max_shelves: int = 2
    supply: int | None = None
    max_stack: int = 1
    max_deep: int | None = None
    extra: Extra = ()
    picks: Decimal | None = None
    pack: Decimal = Decimal(1)
    bin_holds: Decimal | None = None
    note: str = ""
    groups: tuple[str, ...] = ()  # by which it is kept apart from others
    max_bays: int = 1  # above 1, it has a face in each bay that it stands in


@dataclass(frozen=True, slots=True, kw_only=True)
class Placement:
    sku: str
    shelf: int
    facings: int
    orientation: Orientation = "front"
    locked: bool = False
    extra: Extra = ()
    bay: str | None = None
    left: Decimal | None = None
    location: str | None = None
    bins: tuple[int, ...] | None = None
    quantity: Decimal | None = None  # the units there, by the last list
    listed_min: Decimal | None = None  # the list's own refill levels, summed over the bins
    listed_max: Decimal | None = None


@dataclass(frozen=True, slots=True, kw_only=True)
class Overstock:
    """A bin that holds a product which is not picked from there."""

    sku: str
    bay: str | None = None
    shelf: int
    bin: int
    quantity: Decimal | None = None
    extra: Extra = ()


@dataclass(frozen=True, slots=True, kw_only=True)
class LocationCodes:
    pattern: str = "{rack}-{shelf:02}-{position:02}"
    shelf_letters: bool = False
    first_shelf: int = 1
    first_position: int = 1
    position_step: int = 1
    extra: Extra = ()


@dataclass(frozen=True, kw_only=True)
class Plan:
    name: str = ""
    unit: str
    weight_unit: str = "kg"
    gap: Decimal = ZERO
    location_codes: LocationCodes = LocationCodes()
    shelves: tuple[Shelf, ...]
    tags: tuple[Tag, ...] = ()
    categories: tuple[Category, ...] = ()
    products: tuple[Product, ...] = ()
    placements: tuple[Placement, ...] = ()
    extra: Extra = ()
    bays: tuple[Bay, ...] = ()
    bands_span_bays: bool = True
    objective: Objective = "value"
    labour: Labour = Labour()
    aisles: tuple[Aisle, ...] = ()
    crossings: tuple[Decimal, ...] = ()
    start: Decimal = ZERO
    bands: bool = True  # if not, categories only colour
    standing: tuple[Placement, ...] | None = None  # on the shelves now; none unless it is in use
    staging: str = ""  # where a crew sets stock aside; empty for the usual name
    jobs_done: int = 0  # since the last time that nothing was pending
    hours_gained: Decimal = ZERO  # a week, by those jobs
    notes: str = ""
    pictures: str | None = None  # a folder
    apart: tuple[Apart, ...] = ()
    overstock: tuple[Overstock, ...] = ()
    zones: tuple[Zone, ...] = ()

    @property
    def banded_categories(self) -> tuple[Category, ...]:
        """The categories that form bands: all of them, or none."""
        return self.categories if self.bands else ()

    @cached_property
    def has_bins(self) -> bool:
        return any(shelf.bin_width for shelf in self.shelves)

    @cached_property
    def value(self) -> Decimal:
        """The sum of value × facings."""
        values = {product.sku: product.value for product in self.products}
        return sum((values[at.sku] * at.facings for at in self.placements), ZERO)


def band_of(plan: Plan, product: Product) -> str | None:
    """The category whose band the product stands in, if it has one and the plan has bands."""
    return product.category if plan.bands else None


def key_of(placement: Placement) -> Key:
    return Key(placement.sku, placement.shelf, placement.bay)


def spot_of(placement: Placement | Overstock) -> Spot:
    return Spot(placement.shelf, placement.bay)


def with_only(plan: Plan, placements: tuple[Placement, ...]) -> Plan:
    """The plan with one list of placements: that of `standing` or of `placements`."""
    return replace(plan, placements=placements, standing=None)


def has_unlocked(plan: Plan) -> bool:
    return not all(at.locked for at in plan.placements)


def with_products_of(plan: Plan, other: Plan) -> Plan:
    """Adds the other plan's further products at the end of the list, to read orders for both."""
    known = {product.sku for product in plan.products}
    further = tuple(product for product in other.products if product.sku not in known)
    return replace(plan, products=plan.products + further) if further else plan


def bay_names(plan: Plan) -> list[str | None]:
    return [bay.name for bay in plan.bays] or [None]


def shelves_by_bay(plan: Plan) -> dict[str | None, list[Shelf]]:
    """Bays in walking order, and their shelves from the floor up."""
    found: dict[str | None, list[Shelf]] = {name: [] for name in bay_names(plan)}
    for shelf in plan.shelves:
        found[shelf.bay].append(shelf)
    return found


def placements_by_bay(
    placements: Iterable[Placement], names: Iterable[str | None]
) -> dict[str | None, list[Placement]]:
    """Groups placements by bay, in the order of `names`, and each bay's from the floor up."""
    found: dict[str | None, list[Placement]] = {name: [] for name in names}
    for name, run in groupby(placements, attrgetter("bay")):
        found.setdefault(name, []).extend(run)
    for in_bay in found.values():
        in_bay.sort(key=attrgetter("shelf"))
    return found


def is_set(group: str) -> bool:
    """Whether a group was made for products chosen by hand. Users see only the others: classes."""
    return group.startswith(SET_PREFIX)


def classes_of(product: Product) -> tuple[str, ...]:
    return tuple(group for group in product.groups if not is_set(group))


def title_of(product: Product) -> str:
    """How a product is named in a sentence."""
    name = " ".join(product.name.split())
    return f"{name} ({product.sku})" if name else product.sku


def size_of(product: Product, unit: str) -> str:
    if product.width is None:
        return _("no size")
    sides = (product.width, product.depth, product.height)
    return f"{' × '.join(exact(side) for side in sides if side)} {unit}"


def weekly(product: Product) -> tuple[Decimal, Decimal]:
    """A product's picks and demand. Each stands in for the other."""
    picks = (product.demand or ZERO) if product.picks is None else product.picks
    return picks, picks if product.demand is None else product.demand


def has_demand(plan: Plan) -> bool:
    return any(weekly(product)[1] for product in plan.products)
