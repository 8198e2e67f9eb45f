"""The empty rack: where each of its shelves is."""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from typing import NamedTuple

from rackplanner.model.inheritance import Part, Setting
from rackplanner.model.plan import ZERO, Bay, Shelf, Spot
from rackplanner.model.units import MILLIMETRES

_USUAL_HEIGHT_MM = Decimal(400)


class Mount(NamedTuple):
    """A shelf in its place."""

    shelf: Shelf
    spot: Spot
    surface: Decimal  # above the floor, in millimetres
    distance: Decimal  # the walk to its bay, one way
    setting: Setting


class Rack(Part):
    """All its lists are in walking order, and from the floor up."""

    def __init__(self, setting: Setting, bays: tuple[Bay, ...], shelves: tuple[Shelf, ...]) -> None:
        super().__init__()
        self.setting = setting
        given: dict[str | None, Decimal | None] = {bay.name: bay.distance for bay in bays}
        given = given or {None: ZERO}
        by_bay: dict[str | None, list[Shelf]] = {name: [] for name in given}
        for shelf in shelves:
            by_bay[shelf.bay].append(shelf)
        self.bays: dict[str | None, list[Mount]] = {}
        left = ZERO
        for name, distance in given.items():
            width = max(shelf.length for shelf in by_bay[name])
            walk = left + width / 2 if distance is None else distance
            self.bays[name] = list(_mounted(by_bay[name], walk, setting))
            left += width
        self.mounts = {mount.spot: mount for mounts in self.bays.values() for mount in mounts}
        self.shelves = {spot: mount.shelf for spot, mount in self.mounts.items()}
        self.bay_order = {name: index for index, name in enumerate(self.bays)}
        self.length = sum((shelf.room for shelf in shelves), ZERO)


def _mounted(shelves: Sequence[Shelf], distance: Decimal, setting: Setting) -> Iterator[Mount]:
    surface, scale = ZERO, MILLIMETRES[setting.unit]
    for number, shelf in enumerate(shelves, 1):
        yield Mount(shelf, Spot(number, shelf.bay), surface, distance, setting)
        surface += _USUAL_HEIGHT_MM if shelf.height is None else shelf.height * scale
