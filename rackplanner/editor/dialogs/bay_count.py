"""How many bays the products need: work and products placed against bays, to pick a number."""

from collections.abc import Mapping

from PySide6.QtWidgets import QListWidget, QWidget

from rackplanner.editor.widgets.basics import column, dialog_buttons, label
from rackplanner.editor.widgets.chart import Chart
from rackplanner.editor.widgets.dialog import Dialog
from rackplanner.language import _, ngettext
from rackplanner.model.layout import layout_of
from rackplanner.model.plan import Plan, bay_names
from rackplanner.model.wording import sentences
from rackplanner.model.work.labour import hours_of, score
from rackplanner.solver.request import BayNeed, Request
from rackplanner.solver.summary import doubts_about, never_fit_heading


def need_said(request: Request, need: BayNeed) -> str:
    present = len(bay_names(request.plan))
    if need.bays == present:
        return _("All that can fit have room in the bays that there are.")
    if need.at_least < need.bays:  # fewer may do
        words = ngettext(
            "All that can fit have room in {n:,} bay.",
            "All that can fit have room in {n:,} bays.",
            need.bays,
        )
    elif present == 1:
        words = ngettext(
            "Placing all that can fit takes {n:,} bay like this one.",
            "Placing all that can fit takes {n:,} bays like this one.",
            need.bays,
        )
    else:
        words = ngettext(
            "Placing all that can fit takes {n:,} bay: {more:,} more like the last one.",
            "Placing all that can fit takes {n:,} bays: {more:,} more like the last one.",
            need.bays,
        )
    return words.format(n=need.bays, more=need.bays - present)


def adding_said(request: Request, count: int) -> str:
    """The name of the button, and of the undo step, that gives the rack so many bays."""
    more = count - len(bay_names(request.plan))
    if request.keeps_all or not request.plan.placements:
        words = ngettext("Add {n:,} bay", "Add {n:,} bays", more) if more else _("Fill the rack")
    elif more:
        words = ngettext("Add {n:,} bay and rebuild", "Add {n:,} bays and rebuild", more)
    else:
        words = _("Rebuild the rack")
    return words.format(n=more)


def _method_said(request: Request) -> str:
    if request.keeps_all:
        return _("Products that have a place keep it.")
    return _("The rack is rebuilt, except for locked products.") if request.plan.placements else ""


class BayCountDialog(Dialog):
    def __init__(self, parent: QWidget, request: Request) -> None:
        super().__init__(parent)
        self.setWindowTitle(_("How many bays?"))
        self._request = request
        self._plans: Mapping[int, Plan] = {}
        self._counts_hours = request.plan.objective == "labour"
        measure = _("Hours a week") if self._counts_hours else _("Value")
        self.chart = Chart(measure, _("Bays"), _("Products placed"))
        self.need, self.state = label(role="heading"), label(role="hint")
        self.outcome, self._unfit_heading = label(role="heading"), label()
        self.never_fit = QListWidget()
        self.never_fit.setWordWrap(True)
        self.never_fit.setMinimumHeight(40)
        self.never_fit.setMaximumHeight(110)
        self.never_fit.setAccessibleName(_("Products that more bays would not help"))
        buttons, self.apply = dialog_buttons(self, _("Add bays"))
        content = column(
            self.need,
            self.chart,
            self.state,
            self._unfit_heading,
            self.never_fit,
            self.outcome,
            label(_method_said(request), "hint"),
            buttons,
            margin=12,
        )
        content.setStretch(1, 1)
        self.setLayout(content)
        self.resize(720, 540)
        self.chart.picked.connect(self._choose)

    def show_found(self, need: BayNeed | None, plans: Mapping[int, Plan], is_working: bool) -> None:
        self._plans = plans
        for count in plans.keys() - self.chart.gains.keys():
            layout = layout_of(plans[count])
            measure = hours_of(layout).total if self._counts_hours else float(layout.value)
            self.chart.gains[count], self.chart.bars[count] = measure, len(layout.by_sku)
        if is_working:
            self.state.setText(_("Working out the chart…"))
        elif plans:
            self.state.setText(_("The fewest bays are crammed. Click a point for more or fewer."))
        else:
            self.state.setText(_("The search stopped early, so there is no result. Try again."))
        for part in self._unfit_heading, self.never_fit:
            part.setVisible(bool(need and need.never_fit))
        if need and not self.need.text():
            self.need.setText(sentences(need_said(self._request, need), *doubts_about(need)))
            self._unfit_heading.setText(never_fit_heading(need))
            reasons = need.never_fit.values()
            self.never_fit.addItems([sentences(why.message, why.cure) for why in reasons])
        self._choose(self.chart.chosen or (need.bays if need else 0))

    def _choose(self, count: int) -> None:
        plan = self._plans.get(count)
        self.apply.setEnabled(plan is not None)
        if plan:
            self.chart.chosen = count
            bays = ngettext("{n:,} bay", "{n:,} bays", count).format(n=count)
            placed = ngettext(
                "{placed:,} of {n:,} product placed",
                "{placed:,} of {n:,} products placed",
                len(plan.products),
            ).format(placed=self.chart.bars[count], n=len(plan.products))
            self.outcome.setText(f"{bays}: {placed}, {score(plan, 2)}.")
            self.apply.setText(adding_said(self._request, count))
        self.chart.update()
