"""Shows each page of the plan, and chooses the printer and the paper."""

from collections.abc import Callable, Sequence

from PySide6.QtGui import QWheelEvent
from PySide6.QtWidgets import QCheckBox, QWidget

from rackplanner.drawing.paper.printout import PAPERS
from rackplanner.drawing.paper.sheets import Booklet
from rackplanner.editor.dialogs.paper.destination import Destination
from rackplanner.editor.dialogs.paper.language_choice import language_choice, paper_language
from rackplanner.editor.dialogs.paper.page_view import PageView
from rackplanner.editor.dialogs.paper.zone_choice import ZoneChoice
from rackplanner.editor.widgets.basics import STRETCH, choice, column, label, literal, row
from rackplanner.editor.widgets.dialog import Dialog
from rackplanner.editor.widgets.entry.numbers import counter
from rackplanner.language import _, pgettext, speaking
from rackplanner.model.plan import Zone
from rackplanner.model.wording import bays_named


class PrintDialog(Dialog):
    """Previews pages before they print.

    `lay_out` is given the paper, the bays and the zones. `bays` are those that are selected.
    """

    def __init__(
        self,
        parent: QWidget,
        lay_out: Callable[[str, Sequence[str], Sequence[str]], Booklet],
        paper: str,
        bays: Sequence[str],
        only_those: bool,
        zones: Sequence[Zone] = (),
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle(pgettext("title of a dialog", "Print"))
        self._lay_out, self._bays = lay_out, tuple(bays)
        self.only_bays = QCheckBox(literal(_("Only {bays}").format(bays=bays_named(bays))))
        self.only_bays.setChecked(only_those)
        self.zones = ZoneChoice(zones)
        self.destination = Destination(self, "plans")
        self.paper = choice(_("Paper"), {name: name for name in PAPERS}, paper)
        self.language = language_choice()
        self.page, self._count = counter(_("Page"), 1, 1, 1), label(wraps=False)
        self._view, self.fault = PageView(minimumWidth=350, minimumHeight=245), label(role="error")
        self._view.setAccessibleName(_("The page as it will be printed"))
        top = row(
            label(_("Printer"), wraps=False),
            self.destination,
            label(_("Paper"), wraps=False),
            self.paper,
            STRETCH,
        )
        choices = row(label(_("Language"), wraps=False), self.language)
        if zones:
            choices.addWidget(self.zones)
        if bays:
            choices.addWidget(self.only_bays)
        choices.addStretch(1)
        choices.addLayout(row(label(_("Page"), wraps=False), self.page, self._count))
        bottom = row(self.fault, self.destination.buttons)
        bottom.setStretchFactor(self.fault, 1)
        content = column(top, choices, self._view, bottom, margin=12)
        content.setStretchFactor(self._view, 1)
        self.setLayout(content)
        self.resize(830, 680)
        self.paper.currentIndexChanged.connect(self._refresh)
        self.destination.printers.currentIndexChanged.connect(self._refresh)
        self.language.currentIndexChanged.connect(self._refresh)
        self.only_bays.toggled.connect(self._refresh)
        self.zones.currentIndexChanged.connect(self._refresh)
        self.page.valueChanged.connect(self._turn)
        self._refresh()

    def _refresh(self) -> None:
        zones = self.zones.zones
        self.only_bays.setEnabled(not zones)
        bays = self._bays if self.only_bays.isChecked() and not zones else ()
        with speaking(paper_language()):
            self.booklet = self._lay_out(self.paper.currentData(), bays, zones)
        self._view.booklet = self.booklet
        self.page.setMaximum(len(self.booklet.pages))
        # Translators: it follows the box with the page's number, as in "Page [3] of 12".
        self._count.setText(_("of {pages:,}").format(pages=len(self.booklet.pages)))
        self.fault.setText(self.destination.offer(self.booklet))
        self._turn()

    def _turn(self) -> None:
        self._view.number = self.page.value() - 1
        self._view.update()

    def wheelEvent(self, event: QWheelEvent) -> None:
        self.page.stepBy(-event.angleDelta().y() // 120)
