"""The empty rack: where each of its shelves is."""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from typing import NamedTuple

from rackplanner.model.inheritance import Part, Setting
from rackplanner.model.places.floor import Floor
from rackplanner.model.plan import ZERO, Aisle, Bay, Shelf, Spot
from rackplanner.model.units import MILLIMETRES

_USUAL_HEIGHT_MM = Decimal(400)


class Mount(NamedTuple):
    """A shelf in its place."""

    shelf: Shelf
    spot: Spot
    surface: Decimal  # above the floor, in millimetres
    walk: float  # seconds there and back, shared by the picks of a trip
    setting: Setting


class Rack(Part):
    """All its lists are in walking order, and from the floor up."""

    def __init__(
        self,
        setting: Setting,
        bays: tuple[Bay, ...],
        shelves: tuple[Shelf, ...],
        aisles: tuple[Aisle, ...],
        crossings: tuple[Decimal, ...],
        start: Decimal,
    ) -> None:
        super().__init__()
        self.setting, timings = setting, setting.labour
        names: list[str | None] = [bay.name for bay in bays]
        by_bay: dict[str | None, list[Shelf]] = {name: [] for name in names or [None]}
        for shelf in shelves:
            by_bay[shelf.bay].append(shelf)
        widths = {name: max(shelf.length for shelf in own) for name, own in by_bay.items()}
        self.floor = Floor(widths, bays, aisles, crossings, start)
        self.trip_sizes = (timings.trip_sizes if aisles else ()) or (timings.picks_per_trip,)
        # At one pick a trip, each pick is a walk of its own, and routes add nothing.
        self.has_routes = bool(aisles) and max(self.trip_sizes) > 1
        self.seconds_a_unit = MILLIMETRES[setting.unit] / 1000 / timings.speed
        shared = 2 * self.seconds_a_unit * len(self.trip_sizes) / sum(self.trip_sizes)
        self.bays = {
            name: list(_mounted(own, float(self.floor.distance(name) * shared), setting))
            for name, own in by_bay.items()
        }
        self.mounts = {mount.spot: mount for mounts in self.bays.values() for mount in mounts}
        self.shelves = {spot: mount.shelf for spot, mount in self.mounts.items()}
        self.bay_order = {name: index for index, name in enumerate(self.bays)}
        self.length = sum((shelf.room for shelf in shelves), ZERO)


def _mounted(shelves: Sequence[Shelf], walk: float, setting: Setting) -> Iterator[Mount]:
    surface, scale = ZERO, MILLIMETRES[setting.unit]
    for number, shelf in enumerate(shelves, 1):
        yield Mount(shelf, Spot(number, shelf.bay), surface, walk, setting)
        surface += _USUAL_HEIGHT_MM if shelf.height is None else shelf.height * scale
