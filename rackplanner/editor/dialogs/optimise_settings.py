"""The Optimise settings: who gets a place, and how long the search may take."""

from dataclasses import replace

from PySide6.QtWidgets import (
    QCheckBox,
    QFormLayout,
    QWidget,
)

from rackplanner.editor.dialogs.advanced import AdvancedSettings
from rackplanner.editor.widgets.basics import choice, column, dialog_buttons, label
from rackplanner.editor.widgets.dialog import Dialog, keep_on_screen
from rackplanner.editor.widgets.entry.numbers import counter, show_unit
from rackplanner.files import settings
from rackplanner.language import _, ngettext, pgettext
from rackplanner.model.editing.standing import as_it_stands
from rackplanner.model.errors import PlanError
from rackplanner.model.layout import layout_of
from rackplanner.model.plan import Plan
from rackplanner.model.wording import plural_count, rounded
from rackplanner.solver.request import Request, suitable_seconds

MOST_SECONDS = 3600
_LEAST_WIDTH = 470  # pixels


def only_gains_said(plan: Plan) -> str:
    """The name of the choice that lets the objective decide who gets a place."""
    return _("Only what saves work") if plan.objective == "labour" else _("Only what adds value")


def avoids_narrower_bins() -> bool:
    """Whether a product with no size moves only to bins at least as wide as its own."""
    return settings.recall("no_narrower_bins", True)


def may_get_narrower_bins(plan: Plan) -> bool:
    """Whether a product with no size stands in a bin that is not of the narrowest."""
    narrowest = min((shelf.bin_width for shelf in plan.shelves if shelf.bin_width), default=0)
    unsized = (s for s in layout_of(as_it_stands(plan)).stocks if s.product.width is None)
    return any((stock.shelf.bin_width or 0) > narrowest for stock in unsized)


def narrower_bins_box(request: Request) -> QCheckBox:
    box = QCheckBox(_("Never move a product with no size to a narrower bin"))
    box.setChecked(request.no_narrower_bins)
    return box


class OptimiseSettings(Dialog):
    def __init__(self, parent: QWidget, request: Request, method: str, seconds: int) -> None:
        """Shows the request's settings. With `seconds` of 0, the time limit suits the plan."""
        super().__init__(parent)
        self.setWindowTitle(_("Optimise settings"))
        self.request = request
        usual = suitable_seconds(request.plan)
        # Translators: stands in the box after "Stop after", in place of a number of seconds.
        suited = ngettext(
            "a time that suits the plan ({n} second now)",
            "a time that suits the plan ({n} seconds now)",
            plural_count(usual),
        ).format(n=rounded(usual))
        self.seconds = counter(_("Time limit"), 0, MOST_SECONDS, seconds, suited)
        self.place_all = choice(
            _("Products to place"),
            {True: _("Every product that fits"), False: only_gains_said(request.plan)},
            request.place_all,
        )
        # Translators: the unit after the number in a box.
        show_unit(self.seconds, lambda count: ngettext("second", "seconds", count))
        form = QFormLayout()
        form.addRow(pgettext("which products to place", "Place"), self.place_all)
        self.no_narrower = narrower_bins_box(request)
        if may_get_narrower_bins(request.plan):
            form.addRow(self.no_narrower)
        form.addRow(_("Stop after"), self.seconds)
        self._error = label(role="error")
        self._advanced = advanced = AdvancedSettings(request, method)
        self.method, self.lines, self.table = advanced.method, advanced.lines, advanced.table
        self.method.currentIndexChanged.connect(self._fit)
        note = label(_("Optimise stops sooner when it has proved that no plan is better."), "hint")
        buttons = dialog_buttons(self, _("OK"))[0]
        self.setLayout(column(form, note, advanced, self._error, buttons, margin=12))
        self._fit()

    def _fit(self) -> None:
        self.setMinimumWidth(max(_LEAST_WIDTH, self.minimumSizeHint().width()))
        self.adjustSize()
        if self.isVisible():  # else it would be put in the corner, and not over the window
            keep_on_screen(self)

    def accept(self) -> None:
        self.setFocus()
        try:
            steering = self._advanced.typed_steering()
        except PlanError as error:
            self._error.setText(str(error))
            return
        self.request = replace(
            self.request,
            place_all=self.place_all.currentData(),
            no_narrower_bins=self.no_narrower.isChecked(),
            steering=steering,
        )
        super().accept()
