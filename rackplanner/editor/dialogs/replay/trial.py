"""A fair trial: plans on the earlier orders, and shows what that saves on the later ones."""

from dataclasses import replace
from functools import partial

from PySide6.QtWidgets import QWidget

from rackplanner.editor.dialogs.replay.dialog import Errands, ReplayDialog
from rackplanner.editor.state.optimiser import Optimiser
from rackplanner.editor.widgets.basics import choice, label
from rackplanner.model.wording import counted, measured
from rackplanner.model.work.orders import Orders
from rackplanner.rules.validator import check
from rackplanner.solver.request import Request, Result
from rackplanner.solver.running.studies.fair_trial import FairTrial, trial_of, trial_request

_LITTLE = 0.05
_SEEN = "If that was itself optimised on these orders, little is left to save."


class TrialDialog(ReplayDialog):
    """`request` is a re-slot of the rack as it stands."""

    def __init__(
        self,
        parent: QWidget,
        errands: Errands,
        optimiser: Optimiser,
        request: Request,
        orders: Orders,
        context: str,
    ) -> None:
        super().__init__(parent, f"A fair trial on {orders.lines.name}", errands)
        self._optimiser, self._request, self._orders = optimiser, request, orders
        self._standing, self._is_solving = context, False
        limit = f"at most {counted(request.max_changes or 0, 'product')}"
        if request.payback:
            limit = f"only what pays within {measured(request.payback, 'week')}"
        ways = {True: f"changing {limit}", False: "rebuilding from scratch"}
        self.way = choice("How it plans", ways)
        self.way.activated.connect(self._start)
        self.choices.addWidget(label("Plan on the earlier orders by", wraps=False))
        self.choices.addWidget(self.way)
        self.choices.addStretch(1)
        optimiser.point_found.connect(self._planned)
        optimiser.idle.connect(self._ended)
        self._start()

    def _start(self) -> None:
        self._optimiser.interrupt()
        self._is_solving, request = False, self._request
        if not self.way.currentData():
            request = replace(request, payback=None, max_changes=None, job_size=0, mode="rebuild")
        self.wait(
            "Planning on the earlier orders…",
            f"That takes up to {measured(request.time_limit, 'second')}. The later orders are "
            "then walked on that plan, and on the rack as it stands. Your plan does not change.",
        )
        self.work.run(partial(trial_request, request, self._orders), self._solve)

    def _solve(self, request: Request) -> None:
        self._is_solving = True
        self._optimiser.solve_aside(request)

    def _planned(self, _: int, result: Result) -> None:
        self._is_solving = False
        if check(result.plan).valid:
            placements = result.plan.placements
            self.work.run(
                partial(trial_of, self._request.plan, placements, self._orders), self._tell
            )
        else:
            self.refuse("No valid plan was found. Rebuild (Shift+F5) will say why.")

    def _ended(self) -> None:
        if self._is_solving:
            self.refuse("The solver stopped early, so there is no result.")

    def _tell(self, trial: FairTrial) -> None:
        context = f"{self._standing} {_SEEN * (trial.promised < _LITTLE)}"
        self.show_saving(trial.later, context, (trial.sentence, trial.warning))

    def done(self, code: int) -> None:
        self._optimiser.point_found.disconnect(self._planned)
        self._optimiser.idle.disconnect(self._ended)
        self._optimiser.interrupt()
        super().done(code)
