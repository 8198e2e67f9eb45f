"""A fair trial: plans on the earlier orders, and shows what that saves on the later ones."""

from dataclasses import replace
from functools import partial

from PySide6.QtWidgets import QWidget

from rackplanner.editor.dialogs.replay.dialog import Errands, ReplayDialog
from rackplanner.editor.state.optimiser import Optimiser
from rackplanner.editor.widgets.basics import Caption, choice
from rackplanner.language import _, ngettext
from rackplanner.model.wording import plural_count, rounded, sentences
from rackplanner.model.work.orders import Orders
from rackplanner.rules.validator import check
from rackplanner.solver.request import Request, Result
from rackplanner.solver.running.studies.fair_trial import FairTrial, trial_of, trial_request

_LITTLE = 0.05


def _limit_said(request: Request) -> str:
    """Names the way of planning that keeps to the request's limit on changes."""
    if request.payback:
        return ngettext(
            "Change only what pays within {n} week",
            "Change only what pays within {n} weeks",
            plural_count(request.payback),
        ).format(n=rounded(request.payback))
    most = request.max_changes or 0
    words = ngettext("Change at most {n:,} product", "Change at most {n:,} products", most)
    return words.format(n=most)


class TrialDialog(ReplayDialog):
    """Runs a fair trial, and shows it. `request` is a re-slot of the rack as it stands."""

    def __init__(
        self,
        parent: QWidget,
        errands: Errands,
        optimiser: Optimiser,
        request: Request,
        orders: Orders,
        context: str,
    ) -> None:
        title = _("A fair trial on {file}").format(file=orders.lines.name)
        super().__init__(parent, title, errands)
        self._optimiser, self._request, self._orders = optimiser, request, orders
        self._standing, self._is_solving = context, False
        ways = {True: _limit_said(request), False: _("Rebuild from scratch")}
        self.way = choice(_("How it plans"), ways)
        self.way.activated.connect(self._start)
        self.choices.addWidget(Caption(_("How to plan on the earlier orders")))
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
        time = ngettext(
            "That takes up to {n} second.",
            "That takes up to {n} seconds.",
            plural_count(request.time_limit),
        ).format(n=rounded(request.time_limit))
        then = _(
            "The later orders are then walked on that plan, and on the rack as it stands. "
            "Your plan does not change."
        )
        self.wait(_("Planning on the earlier orders…"), sentences(time, then))
        self.work.run(partial(trial_request, request, self._orders), self._solve)

    def _solve(self, request: Request) -> None:
        self._is_solving = True
        self._optimiser.solve_aside(request)

    def _planned(self, _count: int, result: Result) -> None:
        self._is_solving = False
        if check(result.plan).valid:
            placements = result.plan.placements
            self.work.run(
                partial(trial_of, self._request.plan, placements, self._orders), self._tell
            )
        else:
            self.refuse(_("No valid plan was found. Rebuild (Shift+F5) will say why."))

    def _ended(self) -> None:
        if self._is_solving:
            self.refuse(_("The search stopped early, so there is no result. Try again."))

    def _tell(self, trial: FairTrial) -> None:
        context = self._standing
        if trial.promised < _LITTLE:
            # Translators: "that" is the rack as it stands, which the sentence before tells of.
            doubt = _("If that was itself optimised on these orders, little is left to save.")
            context = sentences(context, doubt)
        self.show_saving(trial.later, context, lambda: (trial.sentence, trial.warning))

    def done(self, code: int) -> None:
        self._optimiser.point_found.disconnect(self._planned)
        self._optimiser.idle.disconnect(self._ended)
        self._optimiser.interrupt()
        super().done(code)
