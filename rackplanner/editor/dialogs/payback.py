"""Re-slotting for work: hours saved against changes made, and the jobs to choose from."""

from collections.abc import Callable
from dataclasses import replace

from PySide6.QtWidgets import QCheckBox, QWidget

from rackplanner.editor.dialogs.job_list import JobList
from rackplanner.editor.dialogs.optimise_settings import may_get_narrower_bins, narrower_bins_box
from rackplanner.editor.dialogs.reslot import replacing_said
from rackplanner.editor.state.describing import hours_gained
from rackplanner.editor.state.optimiser import Optimiser
from rackplanner.editor.state.timers import after_pause
from rackplanner.editor.widgets.basics import (
    STRETCH,
    Caption,
    button,
    column,
    dialog_buttons,
    label,
    literal,
    row,
)
from rackplanner.editor.widgets.chart import Chart
from rackplanner.editor.widgets.dialog import Dialog
from rackplanner.editor.widgets.entry.numbers import counter, show_unit
from rackplanner.files import settings
from rackplanner.language import _, ngettext
from rackplanner.model.plan import Plan
from rackplanner.model.wording import (
    bays_named,
    duration,
    plural_count,
    rounded,
    sentences,
)
from rackplanner.model.zones.words import waiting_change_said
from rackplanner.rules.reslotting.jobs import Job, jobs_between, with_jobs
from rackplanner.rules.reslotting.pending import with_dropped
from rackplanner.rules.reslotting.work_order import work_order
from rackplanner.rules.validator import check
from rackplanner.solver.request import Request, Result

_USUAL_WEEKS, _MOST_WEEKS = 8, 520
SMALL_JOB = 6  # changes
_NOTICEABLE = 0.02  # of the saving


def usual_weeks() -> int:
    return min(max(1, settings.recall("weeks", _USUAL_WEEKS)), _MOST_WEEKS)


def _total_said(jobs: list[Job], saves: float) -> str:
    """Says how much the jobs change, what they save a week, and how long they take."""
    products = sum(len(job.skus) for job in jobs)
    count = ngettext("{n:,} job", "{n:,} jobs", len(jobs)).format(n=len(jobs))
    changed = ngettext("{n:,} product changed", "{n:,} products changed", products)
    gain = hours_gained(saves, 0) or _("saves nothing")
    takes = _("takes {time}").format(time=duration(sum(job.takes for job in jobs)))
    return f"{count}, {changed.format(n=products)}: {gain}, {takes}."


def _together_said(jobs: list[Job], saves: float) -> str:
    """Explains a total that is not the sum of the jobs' own savings; nothing if it is."""
    more = saves - sum(job.saves for job in jobs)
    if abs(more) <= _NOTICEABLE * abs(saves):
        return ""
    if more > 0:
        return _("Counted one by one, the jobs save less and repay later than they do together.")
    return _("Counted one by one, the jobs save more than they do together.")


class PaybackDialog(Dialog):
    def __init__(
        self,
        parent: QWidget,
        optimiser: Optimiser,
        request: Request,
        try_fairly: Callable[[Request], object],
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle(_("Re-slot: change only what pays"))
        self._optimiser, self._request = optimiser, request.prepared()
        self.origin = self._request.origin  # as it stands, settled
        self._before = check(self.origin).labour
        self.results: dict[int, Result] = {}
        self.jobs: list[Job] = []
        self.is_done = False
        self.weeks = counter(_("Payback time"), 1, _MOST_WEEKS, usual_weeks())
        # Translators: the unit after the number in a box.
        show_unit(self.weeks, lambda count: ngettext("week", "weeks", count))
        self.small = QCheckBox(_("Keep each job small"))
        self.small.setChecked(True)
        self.small.setToolTip(
            _("One long chain of moves can save a little more, but must be done in one go.")
        )
        self.small.toggled.connect(self._ask)
        self.no_narrower = narrower_bins_box(request)
        self.no_narrower.toggled.connect(self._ask)
        self.only_bays = QCheckBox(literal(_("Only {bays}").format(bays=bays_named(request.bays))))
        self.only_bays.toggled.connect(self._ask)
        self.chart = Chart(_("Hours saved a week"), _("Products changed"))
        self.list = JobList()
        self.state, self.total = label(role="hint"), label(role="heading")
        buttons, self.apply = dialog_buttons(self, _("Apply these jobs"))
        limit = row(
            # Translators: a box for a number of weeks follows.
            Caption(_("Make a change only if it repays its work within")),
            self.weeks,
            STRETCH,
        )
        if request.bays:
            limit.addWidget(self.only_bays)
        limit.addWidget(self.small)
        self.trial = button(_("A fair trial…"), lambda: self._step_aside(try_fairly))
        self.trial.setToolTip(_("What such changes save on orders that they were not made for."))
        bottom = row(self.trial, buttons)
        content = column(limit, self.chart, self.state, self.list, self.total, bottom, margin=12)
        content.setStretch(1, 2)
        content.setStretch(3, 3)
        if may_get_narrower_bins(request.plan):
            content.insertWidget(1, self.no_narrower)
        self.replacing = label(replacing_said(request.plan))
        if self.replacing.text():
            content.insertWidget(0, self.replacing)
        self.setLayout(content)
        self.resize(760, 620)
        self._asking = after_pause(self, 500, self._ask)
        self.weeks.valueChanged.connect(lambda: self._asking.start())
        self.chart.picked.connect(self._choose)
        self.list.itemChanged.connect(self._add_up)
        self._listen()
        self._ask()

    def _listen(self) -> None:
        self._optimiser.point_found.connect(self._add)
        self._optimiser.idle.connect(self._finish)

    def _stop_listening(self) -> None:
        self._asking.stop()
        self._optimiser.point_found.disconnect(self._add)
        self._optimiser.idle.disconnect(self._finish)
        self._optimiser.interrupt()

    def _step_aside(self, try_fairly: Callable[[Request], object]) -> None:
        """Lends the solver to a fair trial. The jobs that were found, and their ticks, stay."""
        is_answered = bool(self.results) and not self._asking.isActive()
        request, count = self._asked, self.chart.chosen
        if is_answered and count and count != self.chart.turning_point:
            request = replace(request, payback=None, mode="rebuild", max_changes=count)
        self._stop_listening()
        try_fairly(request)
        self._listen()
        if is_answered:
            self._finish()
        else:
            self._ask()

    @property
    def _asked(self) -> Request:
        return replace(
            self._request,
            payback=self.weeks.value(),
            bays=self._request.bays if self.only_bays.isChecked() else (),
            job_size=SMALL_JOB if self.small.isChecked() else 0,
            no_narrower_bins=self.no_narrower.isChecked(),
        )

    def _ask(self) -> None:
        self.results, self.is_done = {}, False
        self.chart.gains, self.chart.turning_point = {0: 0.0}, None
        self._choose(0)
        self.state.setText(_("Looking for the changes that pay…"))
        self._optimiser.interrupt()
        self._optimiser.explore(self._asked)

    def _add(self, count: int, result: Result) -> None:
        is_first, saving = self.chart.turning_point is None, self._before - result.labour
        if not check(result.plan).valid:
            self.state.setText(_("No valid plan was found. Rebuild (Shift+F5) will say why."))
        elif is_first or (count not in self.results and saving > 0):
            self.results[count], self.chart.gains[count] = result, saving
            if is_first:
                self.chart.turning_point = count
                self._choose(count)
                self.state.setText(_("Working out the rest of the chart…"))
            self.chart.update()

    def _finish(self) -> None:
        self.is_done = True
        if self.results:
            self.state.setText(
                _(
                    "Click a point for fewer or more changes. "
                    "Open a job for its steps, or untick it."
                )
            )

    def _choose(self, count: int) -> None:
        self.chart.chosen, result = count, self.results.get(count)
        before = self.origin
        self.jobs = jobs_between(before, result.plan) if result else []
        steps: dict[Job | None, list[str]] = {}
        for job, step in work_order(before, result.plan) if result else ():
            steps.setdefault(job, []).append(step.message)
        locked = {at.sku for at in self._request.plan.placements if at.locked}
        self.list.show_jobs(self.jobs, steps, locked)
        self.chart.update()
        self._add_up()

    def _add_up(self) -> None:
        jobs = self.list.ticked
        plan = self.plan if jobs else self.origin
        saves = self._before - check(plan).labour if jobs else 0.0
        waiting = waiting_change_said(self.origin, plan)
        words = sentences(_total_said(jobs, saves), waiting, _together_said(jobs, saves))
        self.total.setText(words if jobs else self._why_nothing())
        self.apply.setEnabled(bool(jobs))

    def _why_nothing(self) -> str:
        if self.jobs or 0 not in self.results:
            return ""
        if self.results[0].status == "optimal":
            return _("No change would repay its work in that time.")
        return ngettext(
            "A search of {n} second found no change that repays its work in that time.",
            "A search of {n} seconds found no change that repays its work in that time.",
            plural_count(self._request.time_limit),
        ).format(n=rounded(self._request.time_limit))

    @property
    def plan(self) -> Plan:
        proposal = self.results[self.chart.chosen or 0].plan
        ticked = self.list.ticked
        if proposal.standing is None:
            return with_jobs(self.origin, proposal, ticked)
        return with_dropped(proposal, set(self.jobs) - set(ticked))

    def done(self, code: int) -> None:
        settings.remember(weeks=self.weeks.value(), no_narrower_bins=self.no_narrower.isChecked())
        self._stop_listening()
        super().done(code)
