"""What each part of the rack view depends on, so that an edit repaints only what it changed."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from operator import add, attrgetter
from typing import NamedTuple, TypeAlias

from rackplanner.drawing.rack.bay_scene import Box
from rackplanner.drawing.rack.marks import Marks
from rackplanner.drawing.rack.placement_painter import BADGE_ROOM
from rackplanner.drawing.rack.scene import Frame
from rackplanner.drawing.style.colouring import category_colours
from rackplanner.editor.canvas.viewpoint import TEXT_SIZE
from rackplanner.editor.state.selection import Selection
from rackplanner.model.bay_layout import Stock
from rackplanner.model.plan import Shelf, Spot

BANDS, LEGEND, WHOLE, STRIP, LEFTS, COLOURS = range(6)  # each shelf's Spot is a part too
FAULTY = "faulty"  # a piece: what sticks out of a shelf that breaks a rule
WHOLE_BAY = 0  # as a shelf's number: a bay's fittings, or from afar all that is in it
Part: TypeAlias = int | Spot
Lefts: TypeAlias = dict[str | None, float]
Piece: TypeAlias = tuple[float, float, object]  # of a shelf: its left, its width and what is there


@dataclass(slots=True)
class Fittings:
    shelves: dict[int, Shelf]
    heights: dict[int, float]
    reserved: frozenset[str]
    extent: float = field(compare=False)  # with what sticks out


class ShelfLook(NamedTuple):
    row: list[Box]  # the very same list, unless an edit touched the shelf
    flags: set[Piece]
    tallest: float  # which may be too tall for the shelf

    def differences(self, other: "ShelfLook") -> set[Piece]:
        flags = self.flags ^ other.flags
        return flags if self.row is other.row else flags | (_pieces(self.row) ^ _pieces(other.row))


def _pieces(row: list[Box]) -> set[Piece]:
    return set(map(attrgetter("left", "width", "stock.body"), row))


def span_of(pieces: Iterable[Piece]) -> tuple[float, float]:
    lefts, widths, _ = zip(*pieces, strict=True)
    return min(lefts), max(map(add, lefts, widths))


def looks_of(
    frame: Frame,
    names: Sequence[str | None],
    marks: Marks,
    selection: Selection,
    is_far: bool,
    colour_of: Callable[[Stock], str] | None,
) -> dict[Part, object]:
    """Of these bays, which are those in view. Pass `colour_of` if any edit may change a colour."""
    scene, plan = frame.scene, frame.scene.layout.plan
    bays = [scene.bays[name] for name in names]
    is_framed = selection.shelves or selection.category or selection.bays
    lowest = min(min(bay.heights.values()) for bay in bays) * frame.scale
    needs_all = colour_of if is_far else lowest < BADGE_ROOM * TEXT_SIZE
    is_busy = scene.spills or is_framed or needs_all or not plan.placements
    rack = scene.names, scene.closed_lefts, plan.gap, plan.unit, plan.weight_unit
    shape = frame.scale, frame.left, frame.floor, frame.top, frame.beam
    looks: dict[Part, object] = {
        WHOLE: object() if is_busy else (rack, shape),
        LEFTS: {name: frame.left_of(name) for name in names},
        COLOURS: category_colours(plan),
        BANDS: [bay.bands for bay in bays],
    }
    flagged: dict[Spot, set[Piece]] = {}
    for kind, keys in enumerate((marks.errors, selection.keys)):
        for spot in {key.spot for key in keys if key.bay in names}:
            own = flagged.setdefault(Spot(WHOLE_BAY, spot.bay) if is_far else spot, set())
            boxes = (box for box in scene.row(spot) if box.stock.key in keys)
            own.update((box.left, box.width, (kind, box.stock.key)) for box in boxes)
    for name, bay in zip(names, bays, strict=True):
        if is_far:
            looks[Spot(WHOLE_BAY, name)] = bay, flagged.get(Spot(WHOLE_BAY, name))
            continue
        fittings = Fittings(bay.layout.shelves, bay.heights, bay.layout.reserved, bay.extent)
        looks[Spot(WHOLE_BAY, name)] = fittings
        for number, row in bay.rows.items():
            spot = Spot(number, name)
            flags = flagged.get(spot, set())
            if spot in marks.error_shelves:
                length = float(bay.layout.shelves[number].length)
                flags.add((length, bay.extent - length, FAULTY))
            if marks.badges:
                marked = (box for box in row if box.stock.key in marks.badges)
                flags.update((b.left, b.width, marks.badges[b.stock.key]) for b in marked)
            flags.update((along, 0, "gone") for along in marks.gone.get(spot, ()))
            if colour_of:
                flags.update([(box.left, box.width, colour_of(box.stock)) for box in row])
            looks[spot] = ShelfLook(row, flags, bay.tallest(number))
    return looks
