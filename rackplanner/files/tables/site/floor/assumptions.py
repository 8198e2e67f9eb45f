"""What a location list cannot say about its floor."""

from dataclasses import dataclass
from decimal import Decimal


@dataclass(frozen=True, kw_only=True)
class Assumptions:
    unit: str = "cm"
    bay_width: Decimal | None = None
    aisle_pitch: Decimal | None = None
    has_two_sides: bool = True  # odd and even bays face each other
    at_back: bool = True
    start_at: str = "left"
    keeps_zones: bool = True
    keeps_widths: bool = False
