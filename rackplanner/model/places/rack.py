"""The empty rack: where each of its shelves is."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, fields
from decimal import Decimal
from typing import NamedTuple

from rackplanner.model.inheritance import Part, Setting
from rackplanner.model.places.floor import Floor
from rackplanner.model.plan import ZERO, Aisle, Bay, Overstock, Shelf, Spot, Zone, spot_of
from rackplanner.model.units import MILLIMETRES

_USUAL_HEIGHT_MM = Decimal(400)


@dataclass(frozen=True, slots=True, kw_only=True)
class OverstockedShelf(Shelf):
    """A shelf as a layout has it, where overstock leaves fewer bins. No plan holds one."""

    overstock: tuple[Overstock, ...]

    @property
    def pick_bins(self) -> Sequence[int]:
        taken = {held.bin for held in self.overstock}
        return [number for number in range(1, self.bin_count + 1) if number not in taken]


def overstock_on(shelf: Shelf) -> tuple[Overstock, ...]:
    """What one of a layout's shelves holds beside its placements."""
    return shelf.overstock if isinstance(shelf, OverstockedShelf) else ()


class Mount(NamedTuple):
    """A shelf in its place."""

    shelf: Shelf
    spot: Spot
    surface: Decimal  # above the floor, in millimetres
    walk: float  # seconds there and back, shared by the picks of a trip
    setting: Setting


class Rack(Part):
    """The empty racking of a plan. Its lists are in walking order, and from the floor up."""

    def __init__(
        self,
        setting: Setting,
        bays: tuple[Bay, ...],
        shelves: tuple[Shelf, ...],
        aisles: tuple[Aisle, ...],
        crossings: tuple[Decimal, ...],
        start: Decimal,
        overstock: tuple[Overstock, ...],
        zones: tuple[Zone, ...],
    ) -> None:
        super().__init__()
        self.setting, timings = setting, setting.labour
        names: list[str | None] = [bay.name for bay in bays]
        by_bay: dict[str | None, list[Shelf]] = {name: [] for name in names or [None]}
        for shelf in shelves:
            by_bay[shelf.bay].append(shelf)
        _add_overstock(by_bay, overstock)
        widths = {name: max(shelf.length for shelf in own) for name, own in by_bay.items()}
        self.floor = Floor(widths, bays, aisles, crossings, start, zones)
        self.zones, has_trips = zones, bool(aisles or zones)
        self.trip_sizes = (timings.trip_sizes if has_trips else ()) or (timings.picks_per_trip,)
        # At one pick a trip, each pick is a walk of its own, and routes add nothing to one zone.
        self.has_routes = bool(zones) or (bool(aisles) and max(self.trip_sizes) > 1)
        self.seconds_a_unit = MILLIMETRES[setting.unit] / 1000 / timings.speed
        shared = 2 * self.seconds_a_unit * len(self.trip_sizes) / sum(self.trip_sizes)
        self.bays = {
            name: list(_mounted(own, float(self.floor.distance(name) * shared), setting))
            for name, own in by_bay.items()
        }
        self.mounts = {mount.spot: mount for mounts in self.bays.values() for mount in mounts}
        self.shelves = {spot: mount.shelf for spot, mount in self.mounts.items()}
        self.bay_order = {name: index for index, name in enumerate(self.bays)}
        self.length = sum((shelf.room for shelf in self.shelves.values()), ZERO)


def _add_overstock(bays: Mapping[str | None, list[Shelf]], overstock: Sequence[Overstock]) -> None:
    by_spot: dict[Spot, list[Overstock]] = {}
    for held in overstock:
        by_spot.setdefault(spot_of(held), []).append(held)
    names = [field.name for field in fields(Shelf)]
    for (number, bay), own in by_spot.items():
        values = {name: getattr(bays[bay][number - 1], name) for name in names}
        bays[bay][number - 1] = OverstockedShelf(**values, overstock=tuple(own))


def _mounted(shelves: Sequence[Shelf], walk: float, setting: Setting) -> Iterator[Mount]:
    surface, scale = ZERO, MILLIMETRES[setting.unit]
    for number, shelf in enumerate(shelves, 1):
        yield Mount(shelf, Spot(number, shelf.bay), surface, walk, setting)
        surface += _USUAL_HEIGHT_MM if shelf.height is None else shelf.height * scale
