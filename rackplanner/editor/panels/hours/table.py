"""Each part of the hours as a figure and a bar, before and now."""

from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from rackplanner.drawing.report.parts import parts_shown
from rackplanner.drawing.style.text import width_of, write, write_fitted
from rackplanner.editor.widgets.look import theme
from rackplanner.language import _
from rackplanner.model.plan import Plan
from rackplanner.model.wording import hours_said
from rackplanner.model.work.direct import Hours

_ROW = 21


class HoursTable(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.before: Hours | None = None
        self.now = Hours()
        self.setAccessibleName(_("Hours a week"))
        self.list_parts_of()

    def list_parts_of(self, *plans: Plan) -> None:
        self.parts = parts_shown(*plans)
        self.setFixedHeight((len(self.parts) + 2) * _ROW + 6 * len(self.parts))

    def paintEvent(self, event: QPaintEvent) -> None:
        look, width = theme(), self.width()
        columns = [self.now] if self.before is None else [self.before, self.now]
        most = max(max(hours) for hours in columns) or 1
        rows: list[tuple[str, ...]] = [("", _("Now"))]
        if self.before is not None:
            rows = [("", _("Before"), _("After"))]
        rows += [
            (_(title), *(hours_said(getattr(hours, name)) for hours in columns))
            for name, title in self.parts.items()
        ]
        rows.append((_("In all"), *(hours_said(hours.total) for hours in columns)))
        step = 10 + max(width_of(cell, 13, True) for _, *cells in rows for cell in cells)
        with QPainter(self) as painter:
            y = 0
            for number, (title, *cells) in enumerate(rows):
                is_sum = number == len(rows) - 1
                box = QRectF(0, y, width - step * len(cells), _ROW)
                write_fitted(painter, box, title, 13, look.text, 0, is_sum)
                for back, cell in enumerate(reversed(cells)):
                    ink = look.faint if back or not number else look.text
                    box = QRectF(width - step * (back + 1), y, step, _ROW)
                    write(painter, box, cell, 13, ink, 1, is_sum)
                y += _ROW
                if title and not is_sum:
                    for back, hours in enumerate(reversed(columns)):
                        part = getattr(hours, list(self.parts)[number - 1])
                        bar = QRectF(0, y - 1 + 4 * back, width * part / most, 3 - back)
                        painter.fillRect(bar, look.faint if back else look.accent)
                    y += 6
