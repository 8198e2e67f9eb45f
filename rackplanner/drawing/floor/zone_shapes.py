"""The colours of zones, and where their borders run on a floor."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

from PySide6.QtCore import QLineF, QRectF

from rackplanner.drawing.style.palette import distinct_colours
from rackplanner.model.places.floor import Floor
from rackplanner.model.plan import Zone

_MOST_COLOURS = 12  # more are hard to tell apart, so they come round again
_SECOND_BLUE, _VIOLET = 4, 7  # over a whole zone, the palette's two blues look alike


class Border(NamedTuple):
    """A stretch of line between two zones, in the plan's unit."""

    zones: tuple[str | None, str | None]
    line: QLineF


def zone_colours(zones: Sequence[Zone]) -> dict[str | None, str]:
    colours = list(distinct_colours(_MOST_COLOURS + 1 if len(zones) > _SECOND_BLUE else len(zones)))
    if len(zones) > _SECOND_BLUE:
        colours[_SECOND_BLUE] = colours.pop(_VIOLET)
    return {zone.name: colours[index % len(colours)] for index, zone in enumerate(zones)}


def borders_of(floor: Floor, rects: Mapping[str | None, QRectF]) -> Iterator[Border]:
    """Finds the zones' borders: between neighbours in a row, and between a row and the next."""
    zone_of = floor.zone_of
    faces = [
        sorted(names, key=lambda name: rects[name].center().y()) for names in floor.sides.values()
    ]
    faces.sort(key=lambda names: rects[names[0]].center().x())
    for names in faces:
        for front, back in pairwise(names):
            if zone_of[front] != zone_of[back]:
                rect, y = rects[front], (rects[front].bottom() + rects[back].top()) / 2
                yield Border(
                    (zone_of[front], zone_of[back]), QLineF(rect.left(), y, rect.right(), y)
                )
    for names, others in pairwise(faces):
        if len({zone_of[name] for name in (*names, *others)}) == 1:
            continue
        for name in names:
            rect = rects[name]
            other = min(others, key=lambda bay: abs(rects[bay].center().y() - rect.center().y()))
            if zone_of[name] != zone_of[other]:
                x = (rect.right() + rects[other].left()) / 2
                yield Border(
                    (zone_of[name], zone_of[other]), QLineF(x, rect.top(), x, rect.bottom())
                )
