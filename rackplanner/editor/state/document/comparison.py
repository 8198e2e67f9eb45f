"""How an open plan differs from an older one, or from what stands."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from operator import attrgetter

from PySide6.QtCore import QObject, Signal

from rackplanner.editor.state.document.faults import ReportingFaults
from rackplanner.editor.state.timers import Chore
from rackplanner.model.editing.standing import as_it_stands
from rackplanner.model.layout import Layout, layout_of
from rackplanner.model.plan import Plan
from rackplanner.model.work.changes import layout_beside
from rackplanner.rules.reslotting.jobs import Job
from rackplanner.rules.reslotting.listed_jobs import ListedJob, listing_jobs
from rackplanner.rules.reslotting.pending import has_pending
from rackplanner.rules.reslotting.steps import Step
from rackplanner.rules.reslotting.work_order import writing_work_order

# A comparison that is larger would slow every edit, so it waits for a pause.
_MOST_STEPS, _MOST_PLACEMENTS = 30, 500
_PAUSE_MS = 150
# More jobs take seconds to list afresh, which would hold up the scan that follows a tick.
_MOST_JOBS = 200
_UNITS = attrgetter("unit", "weight_unit")


class Comparison(QObject):
    """Keeps the steps from an older plan, or the jobs from what stands, up with the edits."""

    caught_up = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._catching_up = Chore(self)
        self._closing: Job | None = None  # the job that this edit ticks off or drops
        self._listed_for: Plan | None = None  # the plan that `jobs` are true of

    def reset(self) -> None:
        self.compared_with: Plan | None = None  # an older plan, which the user has chosen
        self.older: Layout | None = None  # what `steps` start from, in this plan's units
        self.steps: list[Step] = []  # of the work order
        self.jobs: list[ListedJob] = []  # the same by job, while the plan `has_work_order`
        self.is_pending = False  # whether the plan is in use, and has a job to do
        self.has_failed = False

    def follow(self, plan: Plan, layout: Layout) -> None:
        """Takes in the plan that is now on show."""
        self._plan, self._layout = plan, layout
        with ReportingFaults():
            self.is_pending = has_pending(plan)
            if self.compared_with and self.older and _UNITS(self.older.plan) != _UNITS(plan):
                self.older = layout_beside(self.compared_with, plan)
        self._compare_soon()

    def compare_with(self, since: Plan | None) -> None:
        self.compared_with = since
        self.older = None if since is None else layout_beside(since, self._plan)
        self._compare()

    @property
    def has_work_order(self) -> bool:
        """Whether the plan is in use, and is not being compared with another."""
        return self._plan.standing is not None and self.compared_with is None

    @property
    def has_old_steps(self) -> bool:
        """Whether `steps` and `jobs` are those of a moment ago."""
        return self._catching_up.is_running

    @contextmanager
    def closing(self, job: Job) -> Iterator[None]:
        """Marks the edit in this block as the one that ticks off or drops the job."""
        self._closing = job
        if self._listed_for is not self._plan:
            self.jobs = []
        try:
            yield
        finally:
            self._closing = None

    def finish(self) -> None:
        if self.has_old_steps:
            self._compare()
            self.caught_up.emit()

    def _compare_soon(self) -> None:
        is_long = len(self.steps) > _MOST_STEPS or len(self._plan.placements) > _MOST_PLACEMENTS
        has_many_jobs = self.has_work_order and self.is_pending and len(self.jobs) > _MOST_JOBS
        if has_many_jobs and self._closing:  # which leaves the other jobs as they were
            self.jobs = [each for each in self.jobs if each.job != self._closing]
            self._listed_for = self._plan
            self._catching_up.start(iter([*self.jobs]), self._catch_up, _PAUSE_MS)
        # A row must outlive the click that ticks it, so then even a short list waits.
        elif self._closing or (is_long and (self.compared_with or self.is_pending)):
            self._catching_up.start(self._work_order(), self._catch_up, _PAUSE_MS)
        else:
            self._compare()

    def _compare(self) -> None:
        self._catching_up.stop()
        self._keep_steps(list(self._work_order()))

    def _work_order(self) -> Iterator[Step | ListedJob | None]:
        with ReportingFaults():
            if self.compared_with and self.older:
                yield from (entry.step for entry in writing_work_order(self.older, self._layout))
            elif self.is_pending:
                yield from listing_jobs(self._plan)
            self.has_failed = False
            return
        self.has_failed = True

    def _keep_steps(self, found: Sequence[Step | ListedJob | None]) -> None:
        """Keeps the steps and jobs; none after a fault, as half a work order would mislead."""
        found = [] if self.has_failed else found
        self._listed_for = self._plan
        self.jobs = [each for each in found if isinstance(each, ListedJob)]
        self.steps = [each for each in found if isinstance(each, Step)]
        self.steps += [step for each in self.jobs for step in each.steps]
        if self.compared_with is None:
            self.older = layout_of(as_it_stands(self._plan)) if self.jobs else None

    def _catch_up(self, found: Sequence[Step | ListedJob | None]) -> None:
        self._keep_steps(found)
        self.caught_up.emit()
