"""Proves a saving on the user's own orders. What it opens loads NumPy, so that comes late."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtWidgets import QDialog, QWidget

from rackplanner.editor.commands.optimising import Optimising
from rackplanner.editor.commands.output import Output
from rackplanner.editor.commands.transfer import TransferCommands
from rackplanner.editor.state.document import Document
from rackplanner.editor.widgets import prompts
from rackplanner.language import _
from rackplanner.model.errors import PlanError
from rackplanner.model.plan import Plan, with_products_of
from rackplanner.model.wording import sentences
from rackplanner.model.work.changes import laid_out_as
from rackplanner.solver.request import Request

if TYPE_CHECKING:
    from rackplanner.editor.dialogs.replay.dialog import Errands
    from rackplanner.model.work.orders import Orders


class Proving:
    def __init__(
        self,
        window: QWidget,
        document: Document,
        optimising: Optimising,
        transfer: TransferCommands,
        output: Output,
    ) -> None:
        self._window, self._document, self._optimising = window, document, optimising
        self._transfer, self._output = transfer, output

    def _with_orders(self, dialog_for: Callable[["Orders", "Errands"], QDialog]) -> None:
        document = self._document
        if not document.plan.placements:
            raise PlanError(_("Nothing is on the shelves yet, so use Optimise (F5)."))
        if not document.orders:
            self._transfer.choose_orders()
        from rackplanner.editor.dialogs.replay.dialog import Errands

        errands = Errands(self._output.report, partial(self._transfer.choose_orders, True))
        while document.orders and prompts.run_dialog(dialog_for(document.orders, errands)):
            continue  # with the other orders that were chosen

    def _before(self, earlier: Plan | None) -> Plan | None:
        """The earlier plan with today's products; None if it was empty or is the same."""
        plan = self._document.plan
        if earlier and earlier.placements and earlier.placements != plan.placements:
            return laid_out_as(plan, earlier) or with_products_of(earlier, plan)
        return None

    def replay(self) -> None:
        self._document.interrupted.emit()
        self._with_orders(self._replay_of)

    def _replay_of(self, orders: "Orders", errands: "Errands") -> QDialog:
        from rackplanner.drawing.report.pages import SAME_ORDERS
        from rackplanner.editor.dialogs.replay.dialog import ReplayDialog
        from rackplanner.model.work.saving import saving_of

        document, before = self._document, self._before(self._document.earlier)
        context = _("To see a saving, re-slot first, or compare with an older plan (Rack menu).")
        if before:
            context = sentences(
                document.before_said, _(SAME_ORDERS), _("To test that, press F8 for a fair trial.")
            )
        title = _("Replay of {name}").format(name=orders.lines.name)
        dialog = ReplayDialog(self._window, title, errands)
        dialog.wait(_("Walking the orders…"))
        orders = replace(
            orders, lines=orders.lines.of_plan(document.plan)
        )  # the same trips on both
        dialog.work.run(
            partial(saving_of, document.plan, before, orders),
            partial(dialog.show_saving, context=context),
        )
        return dialog

    def fair_trial(self, request: Request | None = None) -> None:
        """Opens a fair trial of a re-slot.

        With no request, it is of the rack before the last Optimise, which saw all the orders. A
        plan in use is tried from what stands.
        """
        document = self._document
        document.interrupted.emit()
        is_as_it_stands = request or document.plan.standing is not None
        earlier = None if is_as_it_stands else document.since or document.before_optimise
        before = self._before(earlier)
        context = document.before_said if before else _("Before is the rack as it stands.")

        def trial_on(orders: "Orders", errands: "Errands") -> QDialog:
            from rackplanner.editor.dialogs.replay.trial import TrialDialog
            from rackplanner.model.work.orders import with_orders

            optimising = self._optimising
            asked = request or optimising.usual_reslot(with_orders(before or document.plan, orders))
            asked = asked.prepared()
            return TrialDialog(self._window, errands, optimising.optimiser, asked, orders, context)

        self._with_orders(trial_on)
