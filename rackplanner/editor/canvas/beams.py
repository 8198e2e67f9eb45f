"""A beam moves between two shelves: what one gains in height, the other gives up."""

from collections.abc import Collection
from decimal import Decimal

from PySide6.QtCore import QPointF
from PySide6.QtGui import QPainter

from rackplanner.drawing.rack.bay_scene import BayScene
from rackplanner.editor.canvas.gestures import Gesture
from rackplanner.editor.canvas.view import RackView
from rackplanner.language import _
from rackplanner.model.editing.setup_edits import change_shelves
from rackplanner.model.errors import PlanError
from rackplanner.model.layout import layout_of
from rackplanner.model.plan import Plan, Spot
from rackplanner.model.units import four_places
from rackplanner.model.wording import amount, capital, shelf_named, spots_named

STEPS = {"mm": Decimal(10), "cm": Decimal(1), "in": Decimal("0.5")}
_LEAST_STEPS = 3  # of clear height


def with_beams_raised(plan: Plan, spots: Collection[Spot], steps: int) -> Plan:
    """The plan with these shelves' beams moved up by so many steps, or down if negative.

    Beams stop short of each other. A shelf with no height gets the one that it is drawn at.
    """
    if any(spot.shelf == 1 for spot in spots):
        raise PlanError(
            _("Shelf 1 is on the floor. To change its height, move the beam of shelf 2.")
        )
    layout, step = layout_of(plan), STEPS[plan.unit]
    below = {Spot(spot.shelf - 1, spot.bay) for spot in spots}
    ways = dict.fromkeys(below.difference(spots), 1) | dict.fromkeys({*spots} - below, -1)
    heights = {
        spot: layout.shelves[spot].height
        or four_places(Decimal(layout.bays[spot.bay].once(BayScene).heights[spot.shelf]))
        for spot in ways
    }
    for spot in (spot for spot, way in ways.items() if way * steps < 0):
        spare = max(0, int(heights[spot] / step) - _LEAST_STEPS)
        steps = max(-spare, min(steps, spare))
    changes = {spot: {"height": heights[spot] + way * steps * step} for spot, way in ways.items()}
    return change_shelves(plan, changes) if steps else plan


def heights_around(plan: Plan, beam: Spot) -> str:
    shelves = layout_of(plan).bays[beam.bay].shelves
    heights = ((n, shelves[n].height) for n in (beam.shelf, beam.shelf - 1))
    return ", ".join(
        _("{shelf} is {height} high").format(shelf=shelf_named(n), height=amount(height, plan.unit))
        for n, height in heights
        if height
    )


class Raise(Gesture):
    """The drag of a beam. All the selected shelves go up or down with it."""

    def __init__(self, view: RackView, beam: Spot, start: QPointF) -> None:
        super().__init__(view)
        self.beam, self.start, self.steps = beam, start.y() - view.frame.floor, 0
        self.spots = [spot for spot in self.document.selection.shelves if spot.shelf > 1]

    def _raised(self, plan: Plan) -> Plan:
        return with_beams_raised(plan, self.spots, self.steps)

    def move(self, point: QPointF, copies: bool) -> None:
        self.point, plan = point, self.document.plan
        rise = (self.start + self.view.frame.floor - point.y()) / self.view.scale
        if (steps := round(rise / float(STEPS[plan.unit]))) != self.steps:
            self.steps = steps
            self.view.show_draft(self._raised(plan))

    def finish(self) -> None:
        label = _("Move the beam of {shelves}").format(shelves=spots_named(self.spots))
        self.document.edit(label, self._raised)

    def paint(self, painter: QPainter) -> None:
        heights = heights_around(self.view.scene.layout.plan, self.beam)
        self.paint_outcome(painter, capital(heights) or _("Move the beam"))
