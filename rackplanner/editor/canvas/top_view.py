"""One shelf seen from above, to show depth and orientation."""

from PySide6.QtCore import QLineF, QRectF, Qt
from PySide6.QtGui import QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QWidget

from rackplanner.drawing.rack.bay_scene import BayScene, Box
from rackplanner.drawing.rack.placement_painter import fill_rects
from rackplanner.drawing.style.text import wrapped, write_lines
from rackplanner.drawing.style.theme import seam_on
from rackplanner.editor.canvas.view import RackView
from rackplanner.editor.widgets.look import theme
from rackplanner.language import _
from rackplanner.model.bay_layout import footprint
from rackplanner.model.plan import Spot
from rackplanner.model.wording import amount

_CAPTION_LINE = 16  # pixels
_THIN = 16  # pixels


class TopView(QWidget):
    def __init__(self, view: RackView) -> None:
        super().__init__()
        self._view = view
        self.spot = Spot(1)
        self.setFixedHeight(96)
        self.setAccessibleName(_("The shelf from above"))

    def paintEvent(self, event: QPaintEvent) -> None:
        number, scene = self.spot.shelf, self._view.scene.layout.bays[self.spot.bay].once(BayScene)
        colours, keys = theme(), self._view.selected_keys
        shelf, unit = scene.layout.shelves[number], scene.layout.setting.unit
        length, depth = float(shelf.length), float(shelf.depth)
        chosen = [box for box in scene.lineups[number] if box.stock.key in keys]
        width, blanks = self.width() - 2, {"shelf": number, "depth": amount(shelf.depth, unit)}
        of_whole, of_end = (
            wrapped(words.format(**blanks), width, 12, most=2)
            for words in (
                _("Shelf {shelf} from above, {depth} deep. Front is down."),
                _("Shelf {shelf}'s left end, {depth} deep. Front is down."),
            )
        )
        caption_height = _CAPTION_LINE * max(len(of_whole), len(of_end))
        room = self.height() - caption_height - 14
        # A shelf is shown whole unless it would be a mere line; around a product, it is large.
        scale = room / depth if chosen else min(room / depth, max(width / length, _THIN / depth))
        middle = (chosen[0].left + chosen[0].width / 2) * scale if chosen else 0
        left = 1 - max(0.0, min(middle - width / 2, length * scale - width))
        board = QRectF(left, 2, length * scale, depth * scale)
        with QPainter(self) as painter:
            painter.setPen(colours.steel)
            painter.setBrush(colours.bay)
            painter.drawRect(board)
            boxes = scene.between(number, -left / scale, (width - left) / scale)
            self._paint_boxes(painter, boxes, board, scale, chosen)
            lines = of_end if board.right() > width + 2 and not chosen else of_whole
            caption = QRectF(0, self.height() - caption_height - 1, width, caption_height)
            write_lines(painter, caption, lines, 12, colours.faint)

    def _paint_boxes(
        self, painter: QPainter, boxes: list[Box], board: QRectF, scale: float, chosen: list[Box]
    ) -> None:
        colours, start, back, front = theme(), board.left(), board.top(), board.bottom()
        filled: dict[str, list[QRectF]] = {}
        seams: dict[str, list[QLineF]] = {}
        fronts, framed = [], []
        for box in boxes:
            stock, x, width = box.stock, start + box.left * scale, box.width * scale
            depth = footprint(stock.product, stock.placement.orientation)[1] or stock.shelf.depth
            into, deep, facings = float(depth) * scale, stock.facing.deep, box.facings
            top = max(back, front - into * deep)  # too deep: it sticks out
            bottom, pitch = top + into * deep, width / facings
            whole = QRectF(x, top, width, bottom - top)
            filled.setdefault(fill := self._view.colouring.of(stock), []).append(whole)
            xs = [x + n * pitch for n in range(1, facings if pitch > 2 else 0)]
            ys = [top + n * into for n in range(1, deep if into > 2 else 0)]
            lines = seams.setdefault(fill, [])
            lines += [QLineF(seam, top, seam, bottom) for seam in xs]
            lines += [QLineF(x, y, x + width, y) for y in ys]
            # A thick line marks the product's own front.
            if stock.placement.orientation == "side":
                fronts.append(QLineF(x + 2, bottom - into, x + 2, bottom))
            else:
                fronts.append(QLineF(x, bottom - 1, x + pitch, bottom - 1))
            if (is_too_deep := depth > stock.shelf.depth) or box in chosen:
                framed.append((whole, colours.error if is_too_deep else colours.accent))
        fill_rects(painter, filled)
        painter.setBrush(Qt.BrushStyle.NoBrush)
        for fill, rects in filled.items():
            painter.setPen(seam_on(fill))
            painter.drawRects(rects)
            painter.drawLines(seams[fill])
        painter.setPen(QPen(colours.edge, 3, Qt.PenStyle.SolidLine, Qt.PenCapStyle.FlatCap))
        painter.drawLines(fronts)
        for whole, colour in framed:
            painter.setPen(QPen(colour, 2))
            painter.drawRect(whole)
