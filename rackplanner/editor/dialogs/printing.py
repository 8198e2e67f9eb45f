"""Shows each page of the plan, and chooses the printer and the paper."""

from collections.abc import Callable

from PySide6.QtGui import QWheelEvent
from PySide6.QtWidgets import QDialog, QWidget

from rackplanner.drawing.paper.printout import PAPERS
from rackplanner.drawing.paper.sheets import Booklet
from rackplanner.editor.widgets.basics import STRETCH, choice, column, counter, label, row
from rackplanner.editor.widgets.destination import Destination
from rackplanner.editor.widgets.page_view import PageView


class PrintDialog(QDialog):
    def __init__(self, parent: QWidget, lay_out: Callable[[str], Booklet], paper: str) -> None:
        super().__init__(parent)
        self.setWindowTitle("Print")
        self._lay_out = lay_out
        self.destination = Destination(self, "plans")
        self.paper = choice("Paper", {name: name for name in PAPERS}, paper)
        self.page, self._count = counter("Page", 1, 1, 1), label(wraps=False)
        self._view, self.fault = PageView(minimumWidth=700, minimumHeight=495), label(role="error")
        self._view.setAccessibleName("The page as it will be printed")
        top = row(
            label("Printer", wraps=False),
            self.destination,
            label("Paper", wraps=False),
            self.paper,
            STRETCH,
            label("Page", wraps=False),
            self.page,
            self._count,
        )
        bottom = row(self.fault, self.destination.buttons)
        bottom.setStretch(0, 1)
        content = column(top, self._view, bottom, margin=12)
        content.setStretch(1, 1)
        self.setLayout(content)
        self.resize(830, 680)
        self.paper.currentIndexChanged.connect(self._refresh)
        self.destination.printers.currentIndexChanged.connect(self._refresh)
        self.page.valueChanged.connect(self._turn)
        self._refresh()

    def _refresh(self) -> None:
        self.booklet = self._view.booklet = self._lay_out(self.paper.currentData())
        self.page.setMaximum(len(self.booklet.pages))
        self._count.setText(f"of {len(self.booklet.pages):,}")
        self.fault.setText(self.destination.offer(self.booklet))
        self._turn()

    def _turn(self) -> None:
        self._view.number = self.page.value() - 1
        self._view.update()

    def wheelEvent(self, event: QWheelEvent) -> None:
        self.page.stepBy(-event.angleDelta().y() // 120)
