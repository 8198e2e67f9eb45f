"""What can be dragged on the map: an aisle by its name, a cross aisle, and the start."""

from dataclasses import dataclass
from decimal import Decimal
from typing import Literal

from PySide6.QtCore import QLineF, QPointF

from rackplanner.drawing.floor.floor_map import FloorMap
from rackplanner.language import _
from rackplanner.model.editing.racking.floor_edits import change_aisles
from rackplanner.model.editing.setup_edits import change_rack
from rackplanner.model.plan import Plan

STEPS = {"mm": 100, "cm": 10, "in": 4}
GRIP = 4


@dataclass(frozen=True)
class Handle:
    kind: Literal["aisle", "crossing", "start"]
    aisle: str = ""
    along: Decimal = Decimal(0)

    @property
    def label(self) -> str:
        """The name of the undo step that moves it."""
        if self.kind == "aisle":
            return _("Move aisle {aisle}").format(aisle=self.aisle)
        return _("Move the cross aisle") if self.kind == "crossing" else _("Move the start")

    @property
    def tip(self) -> str:
        if self.kind == "aisle":
            return _("Drag to move aisle {aisle}. Click to select it.").format(aisle=self.aisle)
        if self.kind == "crossing":
            return _("Drag to move the cross aisle.")
        return _("Drag to move the start.")

    def place_said(self, length: str) -> str:
        """Says where it is being dragged to."""
        if self.kind == "aisle":
            return _("Aisle {aisle}: {length}").format(aisle=self.aisle, length=length)
        if self.kind == "crossing":
            return _("The cross aisle: {length}").format(length=length)
        return _("The start: {length}").format(length=length)

    def length_at(self, floor_map: FloorMap, point: QPointF, unit: str) -> Decimal:
        place, step = floor_map.to_floor.map(point), STEPS[unit]
        wish = place.y() if self.kind == "crossing" else place.x()
        return Decimal(max(0, round(wish / step)) * step)

    def line(self, floor_map: FloorMap, length: Decimal) -> QLineF:
        point, whole = floor_map.point(length, length), floor_map.whole
        if self.kind == "crossing":
            return QLineF(whole.left(), point.y(), whole.right(), point.y())
        return QLineF(point.x(), whole.top(), point.x(), whole.bottom())

    def moved(self, plan: Plan, length: Decimal) -> Plan:
        if self.kind == "aisle":
            return change_aisles(plan, {self.aisle: {"across": length}})
        if self.kind == "start":
            return change_rack(plan, {"start": length})
        crossings = {length if along == self.along else along for along in plan.crossings} - {0}
        return change_rack(plan, {"crossings": tuple(sorted(crossings))})


def handle_at(floor_map: FloorMap, point: QPointF) -> Handle | None:
    floor, size = floor_map.floor, floor_map.size
    off = point - floor_map.point(*floor.start)
    has_start = None in floor.tours  # zones have homes in its place
    if has_start and -size <= off.x() <= 3.5 * size and -GRIP <= off.y() <= 1.5 * size:
        return Handle("start")
    for name in (name for name, sign in floor_map.signs().items() if sign.contains(point)):
        return Handle("aisle", name)
    near = (c for c in floor.crossings[1:] if abs(floor_map.point(0, c).y() - point.y()) <= GRIP)
    if (along := next(near, None)) and floor_map.bay_at(point) is None:
        return Handle("crossing", along=along)
    return None
