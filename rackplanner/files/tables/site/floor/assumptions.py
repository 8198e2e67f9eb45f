"""What a location list cannot say about its floor."""

from dataclasses import dataclass
from decimal import Decimal

from rackplanner.model.units import convert

_INCHES = {"bay": 48, "depth": 24, "lane": 72}
_CENTIMETRES = {"bay": 120, "depth": 60, "lane": 180}


@dataclass(frozen=True, kw_only=True)
class Assumptions:
    unit: str = "cm"
    bay_width: Decimal | None = None
    aisle_pitch: Decimal | None = None
    has_two_sides: bool = True  # odd and even bays face each other
    at_back: bool = True  # there is a cross aisle
    start_at: str | Decimal = "left"  # one of STARTS, an aisle's name, or a share of the front
    keeps_zones: bool = True
    keeps_widths: bool = False
    cross_every: int | None = None  # bays along one side, between cross aisles
    from_back: str = ""  # the aisles whose bays are numbered from the back: even, odd or all
    facing_rows: str = ""  # the row with which facing pairs begin: first or second
    coordinates: str = ""  # their unit, or "none" to do without them; else it is inferred


def usual(length: str, unit: str) -> Decimal:
    """The usual width of a "bay", "depth" of a shelf or width of a "lane"."""
    if unit == "in":
        return Decimal(_INCHES[length])
    return convert(Decimal(_CENTIMETRES[length]), "cm", unit)
