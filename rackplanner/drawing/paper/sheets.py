"""Pages as lists of things to paint, in points, so that they can be counted before they print."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TypeAlias

from PySide6.QtCore import QBuffer, QIODevice, QMarginsF, QPointF, QRectF, QSizeF
from PySide6.QtGui import QPagedPaintDevice, QPageLayout, QPageSize, QPainter, QPdfWriter

from rackplanner.drawing.paper.searchable import searchable
from rackplanner.drawing.style.text import family, start_qt
from rackplanner.model.errors import PlanError

MM = 72 / 25.4
Page: TypeAlias = list[Callable[[QPainter], None]]


@dataclass(frozen=True)
class Booklet:
    title: str
    size: QSizeF
    pages: Sequence[Page]
    inked: QRectF  # the part of a page that is printed on
    are_labels: bool = False
    is_one_sided: bool = False

    @property
    def page_layout(self) -> QPageLayout:
        wide = self.size.width() > self.size.height()
        upright = self.size.transposed() if wide else self.size
        return QPageLayout(
            QPageSize(upright, QPageSize.Unit.Point),
            QPageLayout.Orientation.Landscape if wide else QPageLayout.Orientation.Portrait,
            QMarginsF(),
        )

    def print_on(
        self, device: QPagedPaintDevice, chosen: slice = slice(None), offset: QPointF | None = None
    ) -> None:
        painter = QPainter()
        if not painter.begin(device):
            raise PlanError("Printing could not start. Check the printer, or save a PDF instead.")
        try:
            scale = device.logicalDpiX() / 72
            for number, page in enumerate(self.pages[chosen]):
                if number and not device.newPage():
                    raise PlanError(f"Printing stopped after page {number}. Check the printer.")
                for paint in page:
                    painter.save()
                    painter.scale(scale, scale)
                    painter.translate(offset or QPointF())
                    paint(painter)
                    painter.restore()
        finally:
            has_ended = painter.end()
        if not has_ended:
            raise PlanError("Printing failed. Check the printer, or save a PDF instead.")

    def pdf(self) -> bytes:
        start_qt()
        buffer = QBuffer()
        buffer.open(QIODevice.OpenModeFlag.WriteOnly)
        writer = QPdfWriter(buffer)
        writer.setTitle(self.title)
        writer.setCreator("Rackplanner")
        writer.setResolution(72)
        if not writer.setPageLayout(self.page_layout):
            raise PlanError("A PDF cannot have pages of this size.")
        self.print_on(writer)
        return searchable(bytes(buffer.data().data()), family())
