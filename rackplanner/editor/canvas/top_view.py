"""One shelf seen from above, to show depth and orientation."""

from PySide6.QtCore import QLineF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QWidget

from rackplanner.drawing.rack.bay_scene import Box
from rackplanner.drawing.rack.placement_painter import SEAM
from rackplanner.drawing.style.text import write
from rackplanner.editor.canvas.view import RackView
from rackplanner.editor.widgets.look import theme
from rackplanner.model.plan import Spot
from rackplanner.model.wording import amount

_CAPTION = 18


class TopView(QWidget):
    def __init__(self, view: RackView) -> None:
        super().__init__()
        self._view = view
        self.spot = Spot(1)
        self.setFixedHeight(96)
        self.setAccessibleName("The shelf from above")

    def paintEvent(self, event: QPaintEvent) -> None:
        number, scene = self.spot.shelf, self._view.scene.bays[self.spot.bay]
        own, keys = theme(), self._view.document.selection.keys
        shelf, unit = scene.layout.shelves[number], scene.layout.plan.unit
        length, depth = float(shelf.length), float(shelf.depth)
        chosen = [box for box in scene.rows[number] if box.stock.key in keys]
        width, room = self.width() - 2, self.height() - _CAPTION - 12
        # A whole shelf is shown whole; around a product, as much as its depth allows.
        scale = room / depth if chosen else min(room / depth, width / length)
        middle = (chosen[0].left + chosen[0].width / 2) * scale if chosen else 0
        left = 1 - max(0.0, min(middle - width / 2, length * scale - width))
        board = QRectF(left, 2, length * scale, depth * scale)
        with QPainter(self) as painter:
            painter.setPen(own.steel)
            painter.setBrush(own.bay)
            painter.drawRect(board)
            for box in scene.between(number, -left / scale, (width - left) / scale):
                self._paint_box(painter, box, board, scale, box in chosen)
            words = f"Shelf {number} from above, {amount(shelf.depth, unit)} deep. Front is down."
            write(
                painter, QRectF(0, self.height() - _CAPTION, width, _CAPTION), words, 12, own.faint
            )

    def _paint_box(
        self, painter: QPainter, box: Box, board: QRectF, scale: float, is_chosen: bool
    ) -> None:
        stock, own = box.stock, theme()
        into, pitch = float(stock.into) * scale, box.width * scale / stock.placement.facings
        whole = QRectF(board.left() + box.left * scale, 0, box.width * scale, into * stock.deep)
        whole.moveTop(max(board.top(), board.bottom() - whole.height()))  # too deep: it sticks out
        painter.setPen(QPen(SEAM, 1))
        painter.setBrush(QColor(self._view.colouring.of(stock)))
        painter.drawRect(whole)
        xs = (
            [whole.left() + n * pitch for n in range(1, stock.placement.facings)]
            if pitch > 2
            else []
        )
        ys = [whole.top() + n * into for n in range(1, stock.deep)] if into > 2 else []
        painter.drawLines([QLineF(x, whole.top(), x, whole.bottom()) for x in xs])
        painter.drawLines([QLineF(whole.left(), y, whole.right(), y) for y in ys])
        # A thick line marks the product's own front.
        painter.setPen(QPen(own.edge, 3, c=Qt.PenCapStyle.FlatCap))
        if stock.placement.orientation == "side":
            x = whole.left() + 2
            painter.drawLine(QLineF(x, whole.bottom() - into, x, whole.bottom()))
        else:
            painter.drawLine(
                QLineF(whole.left(), whole.bottom() - 1, whole.left() + pitch, whole.bottom() - 1)
            )
        if is_chosen or stock.into > stock.shelf.depth:
            painter.setPen(QPen(own.error if stock.into > stock.shelf.depth else own.accent, 2))
            painter.setBrush(Qt.BrushStyle.NoBrush)
            painter.drawRect(whole)
