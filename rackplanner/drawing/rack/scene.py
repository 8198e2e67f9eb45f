"""Where the bays stand: in the plan's unit (Scene), and on a screen or page (Frame)."""

from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate

from PySide6.QtCore import QPointF, QRectF

from rackplanner.drawing.rack.bay_scene import BayFrame, BayScene, Box
from rackplanner.model.layout import Layout
from rackplanner.model.places.floor import AisleSide
from rackplanner.model.plan import Key, Spot
from rackplanner.model.units import MILLIMETRES

_UPRIGHT_MM = 35


class Scene:
    """One side of an aisle: the first, unless the layout has the one that is asked for."""

    def __init__(self, layout: Layout, aisle_side: AisleSide | None = None) -> None:
        self.layout, self.has_bays, sides = layout, bool(layout.plan.bays), layout.floor.sides
        self.aisle_side = aisle_side if aisle_side in sides and aisle_side else next(iter(sides))
        self.names = sides[self.aisle_side]
        self.bays = {name: layout.bays[name].once(BayScene) for name in self.names}
        self.order = {name: index for index, name in enumerate(self.names)}
        self.millimetre = 1 / float(MILLIMETRES[layout.plan.unit])
        narrowest = min(bay.length for bay in self.bays.values())
        self.upright = min(_UPRIGHT_MM * self.millimetre, narrowest / 20)
        widths = (bay.extent + self.upright for bay in self.bays.values())
        *self.lefts, end = accumulate(widths, initial=0.0)
        self.extent = end - self.upright
        lengths = (bay.length + self.upright for bay in self.bays.values())
        self.closed_lefts = list(accumulate(lengths, initial=0.0))  # if nothing stuck out
        self.closed_extent = self.closed_lefts[-1] - self.upright
        # On the screen a bay is as tall as its height to scale, plus a beam for each shelf.
        self.shapes = {(bay.height, len(bay.lineups)) for bay in self.bays.values()}

    def box(self, key: Key) -> Box:
        return self.bays[key.bay].box(key)

    def lineup(self, spot: Spot) -> list[Box]:
        return self.bays[spot.bay].lineups[spot.shelf]

    def height(self, scale: float, beam: float) -> float:
        return max(height * scale + count * beam for height, count in self.shapes)

    def scale_for_height(self, room: float, beam: float) -> float:
        return min((room - count * beam) / height for height, count in self.shapes)

    def beam_at(self, scale: float, full: float) -> float:
        """How thick the beams are drawn at that scale.

        Beams carry text, so they keep one thickness, until the bays are too small to read.
        """
        shelf = min(height / count for height, count in self.shapes) * scale
        width = self.extent / len(self.bays) * scale
        is_readable = not self.has_bays or (shelf >= 1.25 * full and width >= 4 * full)
        return full if is_readable else max(1.0, min(full / 3, shelf / 8))


@dataclass(frozen=True)
class Frame:
    """A scene's place and scale on a screen or page.

    The bays stand on one floor. `lefts` are the scene's, or those of before a gesture.
    """

    scene: Scene
    scale: float
    left: float
    floor: float
    beam: float
    lefts: Sequence[float]

    def left_of(self, name: str | None) -> float:
        return self.left + self.lefts[self.scene.order[name]] * self.scale

    def of_bay(self, name: str | None) -> BayFrame:
        bay, left = self.scene.bays[name], self.left_of(name)
        top = self.floor - bay.height * self.scale - len(bay.lineups) * self.beam
        return BayFrame(bay, self.scale, left, top, self.beam, bay.shelves)

    @property
    def top(self) -> float:
        return self.floor - self.scene.height(self.scale, self.beam)

    def index_at(self, x: float) -> int:
        """The index of the bay nearest to `x`."""
        return max(0, bisect_right(self.lefts, (x - self.left) / self.scale) - 1)

    def bays_between(self, left: float, right: float) -> list[str | None]:
        return self.scene.names[self.index_at(left) : self.index_at(right) + 1]

    def bays_near(self, rect: QRectF, size: int) -> list[str | None]:
        """The bays in `rect`, and those whose uprights, or badges of that `size`, reach it."""
        margin = self.scene.upright * self.scale + size
        return self.bays_between(rect.left() - margin, rect.right() + margin)

    def bay_at(self, x: float) -> str | None:
        return self.scene.names[self.index_at(x)]

    def spot_at(self, point: QPointF) -> Spot | None:
        name = self.bay_at(point.x())
        number = self.of_bay(name).shelf_at(point.y())
        return None if number is None else Spot(number, name)

    def box_at(self, point: QPointF) -> Box | None:
        return self.of_bay(self.bay_at(point.x())).box_at(point)

    def rect_of(self, box: Box) -> QRectF:
        return self.of_bay(box.stock.key.bay).rect_of(box)

    def space(self, spot: Spot) -> QRectF:
        """The clear space of a shelf."""
        return self.of_bay(spot.bay).space(spot.shelf)
