"""What each strip of the rack view depends on, so that an edit repaints only what it changed."""

from rackplanner.drawing.rack.marks import Marks
from rackplanner.drawing.rack.rack_painter import BANDS
from rackplanner.drawing.rack.scene import Scene
from rackplanner.editor.state.document import Selection

LEGEND, WHOLE = -2, -3  # the other strips are the painter's, and the shelves by their numbers


def looks_of(scene: Scene, marks: Marks, selection: Selection, legend: object) -> dict[int, object]:
    plan = scene.layout.plan
    sticks_up = any(scene.box(key).height > scene.heights[key[1]] for key in marks.errors)
    crosses_strips = sticks_up or selection.shelves or selection.category or not plan.placements
    rack = plan.shelves, plan.tags, plan.categories, plan.unit, plan.weight_unit, scene.heights
    looks: dict[int, object] = {
        WHOLE: object() if crosses_strips or marks.badges or marks.gone else (rack, scene.extent),
        BANDS: scene.bands,
        LEGEND: legend,
    }
    for number, row in scene.rows.items():
        flagged = [{k for k in keys if k[1] == number} for keys in (marks.errors, selection.keys)]
        looks[number] = row, flagged
    return looks
