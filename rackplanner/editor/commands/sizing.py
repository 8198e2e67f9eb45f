"""Finds out in the background how many bays the products need, and adds them."""

from dataclasses import replace

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from rackplanner.editor.dialogs.bay_count import BayCountDialog, adding_said
from rackplanner.editor.dialogs.optimise_settings import avoids_narrower_bins
from rackplanner.editor.state.document import Document
from rackplanner.editor.state.optimiser import Optimiser
from rackplanner.editor.widgets import prompts
from rackplanner.language import _, ngettext
from rackplanner.model.editing.overstock_edits import keeping_overstock
from rackplanner.model.editing.racking.bay_edits import with_bay_count
from rackplanner.model.errors import PlanError
from rackplanner.model.layout import layout_of
from rackplanner.model.places.settling import is_settled
from rackplanner.model.plan import Placement, Plan, bay_names
from rackplanner.model.work.labour import score
from rackplanner.solver.request import BayNeed, Mode, Request
from rackplanner.solver.summary import cheaper_in_reserve, cost_of_placing_all


class Sizing(QObject):
    changed = Signal()

    def __init__(self, window: QWidget, document: Document, optimiser: Optimiser) -> None:
        super().__init__(window)
        self._window, self._document, self._optimiser = window, document, optimiser
        self.request: Request | None = None
        self.need: BayNeed | None = None
        self.plans: dict[int, Plan] = {}  # filled, by their number of bays
        self.is_working = self.is_complete = False
        optimiser.bays_found.connect(self._found)
        optimiser.bays_filled.connect(self._filled)
        optimiser.idle.connect(lambda: self._end(is_complete=True))
        optimiser.cut_short.connect(lambda: self._end(is_complete=False))

    def begin(self, plan: Plan, seconds: float) -> None:
        """Starts to find out how many bays the products need.

        What is settled stands on real shelves, and stays. Otherwise the rack is rebuilt.
        """
        mode: Mode = "fill" if is_settled(plan) else "rebuild"
        request = Request(
            plan=plan,
            mode=mode,
            time_limit=seconds,
            keeps_bays=True,
            no_narrower_bins=avoids_narrower_bins(),
        )
        self._optimiser.size_rack(request)
        self.request, self.need, self.plans = request, None, {}
        self.is_working, self.is_complete = self._optimiser.host is not None, False
        self.changed.emit()

    def _found(self, need: BayNeed) -> None:
        self.need = need
        self.changed.emit()

    def _filled(self, count: int, placements: tuple[Placement, ...]) -> None:
        assert self.request
        self.plans[count] = replace(with_bay_count(self.request.plan, count), placements=placements)
        self.changed.emit()

    def _end(self, is_complete: bool) -> None:
        if self.is_working:
            self.is_working, self.is_complete = False, is_complete
            self.changed.emit()

    @property
    def is_current(self) -> bool:
        """Whether what was found out is about the plan on show."""
        return self.request is not None and self.request.plan == self._document.plan

    @property
    def places_more(self) -> bool:
        """Whether the bays that are needed hold more products than have a place now."""
        if not (self.need and self.request):
            return False
        placed = {at.sku for at in self.need.placements}
        return len(placed) > len(layout_of(self.request.plan).by_sku)

    def show_chart(self, seconds: float) -> None:
        if not (self.is_current and (self.is_working or self.is_complete)):
            self.begin(self._document.plan, seconds)
        assert self.request
        dialog = BayCountDialog(self._window, self.request)

        def show() -> None:
            dialog.show_found(self.need, self.plans, self.is_working)

        show()
        self.changed.connect(show)
        is_accepted = prompts.run_dialog(dialog)
        self.changed.disconnect(show)
        if is_accepted and dialog.chart.chosen:
            self.apply(dialog.chart.chosen)

    def apply(self, count: int) -> None:
        """Lands the rack with so many bays, filled, as one undo step."""
        assert self.request
        document, request, plan = self._document, self.request, self.plans[count]
        try:
            keeping_overstock(request.plan, plan)
        except PlanError as error:
            document.refused.emit(str(error))
            return
        document.interrupted.emit()
        document.before_optimise = document.committed
        document.push(adding_said(request, count), plan)
        bays, placed = len(bay_names(plan)), len(layout_of(plan).by_sku)
        # Translators: the score is such as "12 h of work a week".
        size = ngettext(
            "The rack has {n:,} bay: {score}.", "The rack has {n:,} bays: {score}.", bays
        )
        share = _("Products with a place: {placed:,} of {all:,}.")
        lines = [
            size.format(n=bays, score=score(plan, 2)),
            share.format(placed=placed, all=len(plan.products)),
        ]
        if request.holds_products:
            lines.append(_("What had a place kept it."))
        elif request.plan.placements:
            lines.append(_("It was rebuilt, except for locked products."))
        if cost := cost_of_placing_all(cheaper_in_reserve(plan)):
            lines.append(cost)
        document.announced.emit(" ".join(lines))
