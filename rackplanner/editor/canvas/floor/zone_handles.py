"""What can be dragged on a map with zones: a zone's home, and a border."""

from dataclasses import dataclass
from decimal import Decimal

from PySide6.QtCore import QPointF, QRectF

from rackplanner.drawing.floor.floor_map import FloorMap
from rackplanner.editor.canvas.floor.floor_handles import GRIP, STEPS
from rackplanner.language import _
from rackplanner.model.plan import Plan
from rackplanner.model.zones.edits import assign_bays, change_zones

_REACH = 30  # pixels: a border that is held over an aisle goes to the nearest bay


@dataclass(frozen=True)
class HomeHandle:
    zone: str

    @property
    def label(self) -> str:
        return _("Move the home of {zone}").format(zone=self.zone)

    @property
    def tip(self) -> str:
        return _("Totes come and go here for {zone}. Drag to move it.").format(zone=self.zone)

    def moved(self, plan: Plan, floor_map: FloorMap, point: QPointF) -> Plan | None:
        """The plan with the home in the aisle nearest to the point, where a picker can stand."""
        place, step, floor = floor_map.to_floor.map(point), STEPS[plan.unit], floor_map.floor
        across = min(floor.across.values(), key=lambda aisle: abs(float(aisle) - place.x()))
        back = max(floor.crossings[-1], *(stop.along for stop in floor.stops.values()))
        along = min(back, Decimal(max(0, round(place.y() / step)) * step))
        return change_zones(plan, {self.zone: {"across": across, "along": along}})


@dataclass(frozen=True)
class BorderHandle:
    zones: tuple[str | None, str | None]

    @property
    def label(self) -> str:
        return _("Move a border between zones")

    @property
    def tip(self) -> str:
        words = _("Drag to move the border between {one} and {other}.")
        return words.format(one=self.zones[0], other=self.zones[1])

    def moved(self, plan: Plan, floor_map: FloorMap, point: QPointF) -> Plan | None:
        """The plan with the border moved to the point.

        One zone takes the other's bays up to there, in walking order, but never all of them.
        None if the point is in neither zone.
        """
        names, zones = [bay.name for bay in plan.bays], [bay.zone for bay in plan.bays]
        name = floor_map.bay_at(point, _REACH)
        if name is None or zones[end := names.index(name)] not in self.zones:
            return None
        loser = zones[end]
        winner = self.zones[1] if loser == self.zones[0] else self.zones[0]
        held = (index for index, zone in enumerate(zones) if zone == winner)
        start = min(held, key=lambda index: abs(index - end))
        step = 1 if end > start else -1
        taken = [names[index] for index in range(start, end + step, step) if zones[index] == loser]
        taken = taken[: zones.count(loser) - 1]
        return assign_bays(plan, taken, winner) if taken and winner else plan


ZoneHandle = HomeHandle | BorderHandle


def zone_handle_at(floor_map: FloorMap, point: QPointF) -> ZoneHandle | None:
    for zone, sign in floor_map.home_signs().items():
        if sign.contains(point):
            return HomeHandle(zone)
    for zone, home in floor_map.homes().items():
        if (home - point).manhattanLength() <= 2 * GRIP:
            return HomeHandle(zone)
    for border in floor_map.ground.borders:
        line = floor_map.to_map.map(border.line)
        near = QRectF(line.p1(), line.p2()).normalized().adjusted(-GRIP, -GRIP, GRIP, GRIP)
        if near.contains(point):
            return BorderHandle(border.zones)
    return None
