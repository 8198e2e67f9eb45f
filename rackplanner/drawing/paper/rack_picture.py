"""A whole rack on one page: its bays in rows, as blocks of colour."""

from functools import partial

from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter

from rackplanner.drawing.paper.flow import Flow
from rackplanner.drawing.rack.header import header_height
from rackplanner.drawing.rack.marks import Marks
from rackplanner.drawing.rack.rack_painter import RackPainter
from rackplanner.drawing.rack.scene import Frame, Scene
from rackplanner.drawing.style.colouring import colouring_of
from rackplanner.drawing.style.symbols import Legend
from rackplanner.drawing.style.theme import PAPER
from rackplanner.model.layout import Layout

_SIZE = 8
_BETWEEN = 8.0
_BEAM = 1.2


def lay_out_whole_rack(flow: Flow, layout: Layout, marks: Marks) -> None:
    """Fills the room that is left with the rack, in as many rows as make the bays largest."""
    scene, colouring, area = Scene(layout), colouring_of(layout), flow.area
    legend = Legend(colouring.legend, area.width(), _SIZE, most_rows=3)
    room = flow.room - legend.height - 2
    ends = [left + bay.extent for left, bay in zip(scene.lefts, scene.bays.values(), strict=True)]

    def scale_with(each: int) -> float:
        starts = range(0, len(ends), each)
        widest = max(ends[n : n + each][-1] - scene.lefts[n] for n in starts)
        tall = scene.scale_for_height(room / len(starts) - header_height(_SIZE) - _BETWEEN, _BEAM)
        return min((area.width() - 2 * _SIZE) / widest, tall)

    each = max(sorted({-(-len(ends) // rows) for rows in range(1, 10)}), key=scale_with)
    scale = max(1e-9, scale_with(each))

    def paint(painter: QPainter, box: QRectF, first: int) -> None:
        box = box.adjusted(_SIZE, 0, 0, 0)
        left = box.left() - 0.01 - scene.lefts[first] * scale
        box.setRight(left + ends[first : first + each][-1] * scale)
        frame = Frame(scene, scale, left, box.bottom(), _BEAM, scene.lefts)
        RackPainter(painter, frame, box, PAPER, colouring, marks, _SIZE).paint()

    height = scene.height(scale, _BEAM) + header_height(_SIZE)
    for first in range(0, len(ends), each):
        flow.add(height, partial(paint, first=first), after=_BETWEEN)
    if legend.height:
        flow.add(legend.height, lambda painter, box: legend.paint(painter, box.topLeft(), PAPER))
