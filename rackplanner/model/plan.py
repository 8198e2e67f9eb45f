"""A plan and its parts. All are frozen; an edit makes a new plan."""

from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from typing import Literal, TypeAlias

Orientation: TypeAlias = Literal["front", "side"]
ORIENTATIONS: tuple[Orientation, Orientation] = ("front", "side")
# Fields of a file that this program does not know, as (name, JSON text).
Extra: TypeAlias = tuple[tuple[str, str], ...]
# A placement's identity: (SKU, shelf number).
Key: TypeAlias = tuple[str, int]
ZERO = Decimal(0)


@dataclass(frozen=True, slots=True, kw_only=True)
class Shelf:
    length: Decimal
    depth: Decimal
    height: Decimal | None = None
    max_load: Decimal | None = None
    max_item_weight: Decimal | None = None
    tags: tuple[str, ...] = ()
    extra: Extra = ()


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
class Product:
    sku: str
    name: str = ""
    barcode: str | None = None
    width: Decimal
    depth: Decimal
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


@dataclass(frozen=True, slots=True, kw_only=True)
class Placement:
    sku: str
    shelf: int
    facings: int
    orientation: Orientation = "front"
    locked: bool = False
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

    @cached_property
    def value(self) -> Decimal:
        """The sum of value × facings."""
        values = {product.sku: product.value for product in self.products}
        return sum((values[at.sku] * at.facings for at in self.placements), ZERO)


def key_of(placement: Placement) -> Key:
    return placement.sku, placement.shelf


def title_of(product: Product) -> str:
    """How a product is named in a sentence."""
    name = " ".join(product.name.split())
    return f"{name} ({product.sku})" if name else product.sku
