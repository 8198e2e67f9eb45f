"""Pages as lists of things to paint, in points, so that they can be counted before they print."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import TypeAlias

from PySide6.QtCore import QBuffer, QIODevice, QMarginsF, QPointF, QRectF, QSizeF
from PySide6.QtGui import QPagedPaintDevice, QPageLayout, QPageSize, QPainter, QPdfWriter

from rackplanner.drawing.paper.searchable import searchable
from rackplanner.drawing.style.text import family, start_qt
from rackplanner.language import _, current_language, speaking
from rackplanner.language.languages import Language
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
    is_empty: bool = False  # its one page only says that there is nothing to print
    language: Language = field(default_factory=current_language)  # as it was laid out

    @property
    def page_layout(self) -> QPageLayout:
        wide = self.size.width() > self.size.height()
        upright = self.size.transposed() if wide else self.size
        return QPageLayout(
            QPageSize(upright, QPageSize.Unit.Point),
            QPageLayout.Orientation.Landscape if wide else QPageLayout.Orientation.Portrait,
            QMarginsF(),
        )

    def paint(self, painter: QPainter, page: Page) -> None:
        """Paints one of its pages. Some words are only chosen now, so it sets their language."""
        with speaking(self.language):
            for paint in page:
                painter.save()
                paint(painter)
                painter.restore()

    def print_on(
        self, device: QPagedPaintDevice, chosen: slice = slice(None), offset: QPointF | None = None
    ) -> None:
        painter = QPainter()
        if not painter.begin(device):
            raise PlanError(
                _("Printing could not start. Check the printer, or save a PDF instead.")
            )
        try:
            scale = device.logicalDpiX() / 72
            for number, page in enumerate(self.pages[chosen]):
                if number and not device.newPage():
                    words = _("Printing stopped after page {page}. Check the printer.")
                    raise PlanError(words.format(page=number))
                painter.save()
                painter.scale(scale, scale)
                painter.translate(offset or QPointF())
                self.paint(painter, page)
                painter.restore()
        finally:
            has_ended = painter.end()
        if not has_ended:
            raise PlanError(_("Printing failed. Check the printer, or save a PDF instead."))

    def pdf(self) -> bytes:
        start_qt()
        buffer = QBuffer()
        buffer.open(QIODevice.OpenModeFlag.WriteOnly)
        writer = QPdfWriter(buffer)
        writer.setTitle(self.title)
        writer.setCreator("Rackplanner")  # untranslated: the program's name
        writer.setResolution(72)
        if not writer.setPageLayout(self.page_layout):
            raise PlanError(_("A PDF cannot have pages of this size."))
        self.print_on(writer)
        return searchable(bytes(buffer.data().data()), family())
