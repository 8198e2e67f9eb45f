"""What each part of the rack view depends on, so that an edit repaints only what it changed."""

from collections.abc import Mapping, Sequence
from typing import TypeAlias

from rackplanner.drawing.rack.bay_painter import BANDS
from rackplanner.drawing.rack.marks import Marks
from rackplanner.drawing.rack.scene import Frame
from rackplanner.editor.state.document import Selection
from rackplanner.model.plan import Spot

LEGEND, WHOLE, STRIP = -2, -3, -4  # BANDS and RULER are parts too, and so is each shelf's Spot
WHOLE_BAY = 0  # as a shelf's number: seen from afar, a bay is one part
Part: TypeAlias = int | Spot


def looks_of(
    frame: Frame, names: Sequence[str | None], marks: Marks, selection: Selection, is_far: bool
) -> dict[Part, object]:
    """Of these bays, which are those in view."""
    scene, plan = frame.scene, frame.scene.layout.plan
    bays = [scene.bays[name] for name in names]
    sticks_up = any(
        scene.box(key).height > scene.bays[key.bay].heights[key.shelf] for key in marks.errors
    )
    crosses_parts = sticks_up or selection.shelves or selection.category or selection.bays
    is_busy = crosses_parts or marks.badges or marks.gone or not plan.placements
    rack = plan.shelves, plan.bays, plan.tags, plan.categories, plan.unit, plan.weight_unit
    shape = frame.scale, frame.floor, scene.lefts, scene.extent, [bay.heights for bay in bays]
    looks: dict[Part, object] = {
        WHOLE: object() if is_busy else (rack, shape),
        BANDS: [bay.bands for bay in bays],
    }
    flagged: dict[Spot, set[object]] = {}
    for kind, keys in enumerate((marks.errors, selection.keys)):
        for key in keys:
            spot = Spot(WHOLE_BAY if is_far else key.shelf, key.bay)
            flagged.setdefault(spot, set()).add((kind, key))
    for name, bay in zip(names, bays, strict=True):
        rows: Mapping[int, object] = {WHOLE_BAY: bay} if is_far else bay.rows
        for number, row in rows.items():
            spot = Spot(number, name)
            looks[spot] = row, flagged.get(spot)
    return looks
