"""The floor on paper: as an overview, and as a small map that says where one bay is."""

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QColor, QPainter

from rackplanner.drawing.floor.bay_colours import BayColours
from rackplanner.drawing.floor.floor_map import FloorMap
from rackplanner.drawing.style.symbols import Legend
from rackplanner.drawing.style.text import write_fitted
from rackplanner.drawing.style.theme import PAPER
from rackplanner.language import _, ngettext
from rackplanner.model.layout import Layout
from rackplanner.model.wording import sentences

LOCATOR_HEIGHT = 46.0


def paint_floor(
    painter: QPainter, box: QRectF, layout: Layout, colours: BayColours, size: int
) -> None:
    legend = Legend(colours.titled_legend, box.width(), size, most_rows=3)
    floor_map = FloorMap(layout.rack, box.adjusted(0, 0, 0, -legend.height), size)
    floor_map.paint(painter, PAPER, colours)
    floor_map.paint_order(painter, PAPER)
    floor_map.paint_names(painter, PAPER)
    legend.paint(painter, QPointF(box.left(), box.bottom() - legend.height), PAPER)


def paint_locator(painter: QPainter, box: QRectF, layout: Layout, bay: str | None) -> None:
    floor = layout.floor
    (aisle, side), row = floor.side_of[bay], floor.row_of(bay)
    number = row[:: -1 if side == "right" else 1].index(bay) + 1
    if side == "right":
        title = _("Aisle {aisle}, right side")
        direction = _("The front of the floor is to your right.")
    else:
        title = _("Aisle {aisle}, left side")
        direction = _("The front of the floor is to your left.")
    position = ngettext(
        "No. {number} from the front, of {n:,} bay.",
        "No. {number} from the front, of {n:,} bays.",
        len(row),
    ).format(number=number, n=len(row))
    words = box.adjusted(0, 0, -box.width() / 3, 0)
    above = words.adjusted(0, 0, 0, -box.height() / 2)
    below = words.adjusted(0, box.height() * 0.4, 0, -box.height() * 0.15)
    write_fitted(painter, above, title.format(aisle=aisle), 13, PAPER.text, bold=True)
    write_fitted(painter, below, sentences(position, direction), 9, PAPER.text)
    floor_map = FloorMap(layout.rack, box.adjusted(box.width() * 2 / 3, -12, 0, 0), 7)
    floor_map.paint_ground(painter, PAPER)
    floor_map.paint_faces(painter, QColor("#b4b9c0"))
    floor_map.paint_names(painter, PAPER, are_aisles_named=False)
    painter.fillRect(floor_map.rect_of(bay).adjusted(-1, -1, 1, 1), PAPER.text)
