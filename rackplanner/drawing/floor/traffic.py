"""Colours a floor's aisles by how often they are walked, and draws one trip's route."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter, QPen

from rackplanner.drawing.floor.floor_map import FloorMap, polygon_of
from rackplanner.drawing.style.colouring import ranges_from
from rackplanner.drawing.style.theme import Theme, colour_named
from rackplanner.language import _
from rackplanner.model.places.floor import Point
from rackplanner.model.wording import rounded
from rackplanner.model.work.replay import Replay

# ColorBrewer's OrRd.
_STEPS = ("#fef0d9", "#fdcc8a", "#fc8d59", "#e34a33", "#b30000")


class Traffic(NamedTuple):
    """One scale for several maps, so that they can be compared."""

    step: float

    @property
    def legend(self) -> list[tuple[str, str]]:
        edges = [rounded(n * self.step, 2) for n in range(len(_STEPS))]
        return [("", _("Walked, times a week:")), *zip(_STEPS, ranges_from(edges), strict=True)]

    def paint(self, painter: QPainter, floor_map: FloorMap, replay: Replay) -> None:
        floor = floor_map.floor
        for (name, stop), passes in zip(floor.stops.items(), replay.passes, strict=True):
            bay, middle = floor_map.rect_of(name), floor_map.point(*stop).x()
            half = min(abs(bay.left() - middle), abs(bay.right() - middle))
            lane = QRectF(middle - half, bay.top(), 2 * half, bay.height())
            if passes:
                painter.fillRect(
                    lane, colour_named(_STEPS[min(int(passes / self.step), len(_STEPS) - 1)])
                )


def traffic_of(replays: Sequence[Replay]) -> Traffic:
    every = sorted(passes for replay in replays if replay.plan.aisles for passes in replay.passes)
    busy = every[len(every) * 19 // 20] if every else 0
    # untranslated: it is read back as a number
    return Traffic(float(f"{busy / len(_STEPS):.1g}") or 1)


def ways_of(replay: Replay, trip: int) -> list[list[Point]]:
    """The corners of each zone's part of the trip, from that zone's home and back."""
    floor, by_zone = replay.layout.floor, defaultdict(list)
    for bay in replay.bays_of(trip):
        by_zone[floor.zone_of[bay]].append(bay)
    return [floor.way(bays) for bays in by_zone.values()]


def paint_trip(
    painter: QPainter, floor_map: FloorMap, replay: Replay, trip: int, theme: Theme
) -> None:
    bays, size = replay.bays_of(trip), floor_map.size
    for way in ways_of(replay, trip):
        floor_map.paint_way(painter, polygon_of(way), theme.accent, size / 4)
    painter.setPen(QPen(theme.text, size / 12))
    painter.setBrush(theme.accent)
    painter.drawRects([floor_map.rect_of(name) for name in bays])
