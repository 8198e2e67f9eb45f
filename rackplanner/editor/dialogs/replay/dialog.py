"""What orders take on a plan and on the layout before it, with the report to print."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import NamedTuple

from PySide6.QtGui import QPalette
from PySide6.QtWidgets import QProgressBar, QTabWidget, QWidget

from rackplanner.drawing.paper.sheets import Booklet
from rackplanner.drawing.report.pages import report
from rackplanner.editor.dialogs.replay.figures import Figures
from rackplanner.editor.dialogs.replay.routes import RoutesView
from rackplanner.editor.dialogs.replay.zone_loads import ZoneLoads
from rackplanner.editor.state.background import Background
from rackplanner.editor.widgets import prompts
from rackplanner.editor.widgets.basics import Caption, button, column, label, restyle, row
from rackplanner.editor.widgets.dialog import Dialog
from rackplanner.editor.widgets.entry.numbers import DecimalBox
from rackplanner.files import settings
from rackplanner.language import _, pgettext
from rackplanner.model.errors import PlanError
from rackplanner.model.wording import sentences
from rackplanner.model.work.saving import Saving

_HOURLY_COST = "hourly cost"  # untranslated: the name of a setting


class Errands(NamedTuple):
    """What the dialog asks the window to do.

    `print` is given what lays the report out on a paper, and says what became of it.
    """

    print: Callable[[QWidget, Callable[[str], Booklet]], str]
    choose_orders: Callable[[], bool]


class ReplayDialog(Dialog):
    """Shows a saving. It is accepted once the user has chosen other orders."""

    def __init__(self, parent: QWidget, title: str, errands: Errands) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self._errands = errands
        self.saving: Saving | None = None
        self._verdict: Callable[[], Sequence[str]] = tuple
        self._context = ""
        self.work = Background(self)
        self.work.refused.connect(lambda error: self.refuse(str(error)))
        self.headline, self.details = label(role="title"), label()
        self.warning, self.outcome = label(role="caution"), label(role="hint")
        self.progress = QProgressBar(maximum=0, textVisible=False)
        self.progress.setAccessibleName(pgettext("progress bar", "Working"))
        self.figures, self.aisles, self.trips = Figures(), RoutesView(False), RoutesView(True)
        self.tabs = QTabWidget()
        self.zones = ZoneLoads()
        pages = (
            (_("Hours"), self.figures),
            (_("Aisles"), self.aisles),
            (_("Trips"), self.trips),
            (_("Zones"), self.zones),
        )
        for name, page in pages:
            page.setBackgroundRole(QPalette.ColorRole.Base)  # the dark theme's pane is too pale
            page.setAutoFillBackground(True)
            self.tabs.addTab(page, name)
        self.cost = DecimalBox(_("What an hour costs"), 0, 1_000_000, places=2)
        self.cost.setSpecialValueText(_("not given"))
        self.cost.setValue(settings.recall(_HOURLY_COST, 0.0))
        self.cost.valueChanged.connect(self._show)
        self.go = button(_("Print the report…"), self._print)
        self.close_button = button(_("Close"), self.reject)
        self.choices = row()
        bottom = row(
            # Translators: a box for an amount of money follows.
            Caption(_("An hour costs")),
            self.cost,
            self.outcome,
            button(_("Other orders…"), self._choose_orders),
            self.go,
            self.close_button,
        )
        bottom.setStretch(2, 1)
        top = column(self.choices, self.headline, self.warning, self.details, self.progress)
        content = column(top, self.tabs, bottom, margin=12)
        content.setStretchFactor(self.tabs, 1)
        content.insertStretch(2)
        self.setLayout(content)
        self.resize(960, 620)

    def wait(self, words: str, details: str = "") -> None:
        self._say(words, "title", details)
        self.progress.show()
        self.close_button.setText(_("Cancel"))

    def refuse(self, words: str) -> None:
        self._say(words, "error", "")

    def _say(self, words: str, role: str, details: str, saving: Saving | None = None) -> None:
        self.saving = saving
        self.headline.setText(words)
        restyle(self.headline, "role", role)
        self.details.setText(details)
        self.progress.hide()
        self.warning.hide()
        self.tabs.setVisible(saving is not None)
        self.go.setEnabled(saving is not None)
        self.close_button.setText(_("Close"))

    def show_saving(
        self, saving: Saving, context: str, verdict: Callable[[], Sequence[str]] = tuple
    ) -> None:
        """Shows the saving on every tab.

        `verdict` gives a fair trial's sentence and warning, in the language of window or paper.
        """
        if not saving.after.trips:
            self.refuse(_("None of the orders is for a product of this plan."))
            return
        self.saving, self._verdict, self._context = saving, verdict, context
        self.tabs.setTabVisible(1, bool(saving.after.plan.aisles))
        self.tabs.setTabVisible(3, bool(saving.after.plan.zones))
        self.zones.show_saving(saving)
        self.aisles.show_saving(saving)
        self.trips.show_saving(saving)
        self._show()

    def _show(self) -> None:
        if self.saving:
            saving = replace(self.saving, hourly_cost=self.cost.value() or None)
            headline, details, warning = saving.account(self._verdict())
            self._say(headline, "title", sentences(details, self._context), saving)
            self.warning.setText(warning)
            self.warning.setVisible(bool(warning))
            self.figures.show_saving(saving)

    def _print(self) -> None:
        saving = self.saving
        assert saving

        def lay_out(paper: str) -> Booklet:
            return report(saving, paper, self._verdict())

        try:
            self.outcome.setText(self._errands.print(self, lay_out))
        except PlanError as error:
            prompts.tell(self, str(error))

    def _choose_orders(self) -> None:
        if self._errands.choose_orders():
            self.accept()

    def done(self, code: int) -> None:
        settings.remember(**{_HOURLY_COST: self.cost.value()})
        self.work.close()
        super().done(code)
