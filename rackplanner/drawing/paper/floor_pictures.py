"""The floor on paper: as an overview, and as a small map that says where one bay is."""

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QColor, QPainter

from rackplanner.drawing.floor.bay_colours import BayColours
from rackplanner.drawing.floor.floor_map import FloorMap
from rackplanner.drawing.style.symbols import Legend
from rackplanner.drawing.style.text import write
from rackplanner.drawing.style.theme import PAPER
from rackplanner.model.layout import Layout
from rackplanner.model.wording import counted

LOCATOR_HEIGHT = 46.0


def paint_floor(
    painter: QPainter, box: QRectF, layout: Layout, colours: BayColours, size: int
) -> None:
    legend = Legend([("", f"{colours.title}:"), *colours.legend], box.width(), size, most_rows=3)
    floor_map = FloorMap(layout.rack, box.adjusted(0, 0, 0, -legend.height), size)
    floor_map.paint(painter, PAPER, colours)
    floor_map.paint_order(painter, PAPER)
    floor_map.paint_names(painter, PAPER)
    legend.paint(painter, QPointF(box.left(), box.bottom() - legend.height), PAPER)


def paint_locator(painter: QPainter, box: QRectF, layout: Layout, bay: str | None) -> None:
    floor = layout.floor
    (aisle, side), row = floor.side_of[bay], floor.row_of(bay)
    number = row[:: -1 if side == "right" else 1].index(bay) + 1
    lines = [
        f"Aisle {aisle}, {side} side",
        f"No. {number} from the front, of {counted(len(row), 'bay')}. "
        f"The front of the floor is to your {side}.",
    ]
    words = box.adjusted(0, 0, -box.width() / 3, 0)
    write(painter, words.adjusted(0, 0, 0, -box.height() / 2), lines[0], 13, PAPER.text, bold=True)
    write(painter, words.adjusted(0, box.height() / 4, 0, 0), lines[1], 9, PAPER.text)
    floor_map = FloorMap(layout.rack, box.adjusted(box.width() * 2 / 3, -12, 0, 0), 7)
    floor_map.paint_ground(painter, PAPER)
    floor_map.paint_faces(painter, QColor("#b4b9c0"))
    floor_map.paint_names(painter, PAPER, are_aisles_named=False)
    painter.fillRect(floor_map.rect_of(bay).adjusted(-1, -1, 1, 1), PAPER.text)
