"""An open plan, with its undo history and its selection."""

import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from operator import attrgetter
from pathlib import Path
from types import TracebackType
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from rackplanner.editor.state.selection import Selection
from rackplanner.editor.state.timers import Chore
from rackplanner.files.picture_folder import with_pictures_located
from rackplanner.language import _
from rackplanner.model.editing.racking.lifting_limits import with_limits_following_heights
from rackplanner.model.editing.standing import as_it_stands
from rackplanner.model.errors import PlanError
from rackplanner.model.layout import Layout, layout_of
from rackplanner.model.places.settling import kept_in_place
from rackplanner.model.plan import Plan
from rackplanner.model.wording import shortened
from rackplanner.model.work.changes import layout_beside
from rackplanner.rules.reslotting.jobs import Job
from rackplanner.rules.reslotting.listed_jobs import ListedJob, listing_jobs
from rackplanner.rules.reslotting.pending import finished_if_done, has_pending
from rackplanner.rules.reslotting.steps import Step
from rackplanner.rules.reslotting.work_order import writing_work_order
from rackplanner.rules.validator import check
from rackplanner.rules.violation import Report

if TYPE_CHECKING:
    from rackplanner.model.work.orders import Orders

# A comparison that is larger would slow every edit, so it waits for a pause.
_MOST_STEPS, _MOST_PLACEMENTS = 30, 500
_PAUSE_MS = 150
# More jobs take seconds to list afresh, which would hold up the scan that follows a tick.
_MOST_JOBS = 200
_UNITS = attrgetter("unit", "weight_unit")


class _ReportingFaults:
    """Ends a `with` block at an exception, hands that to `sys.excepthook`, and carries on.

    The hook is the editor's `ErrorGuard`, which logs it and tells the user. In a test, it fails.
    """

    def __enter__(self) -> None:
        pass

    def __exit__(
        self, kind: object, error: BaseException | None, trace: TracebackType | None
    ) -> bool:
        if not isinstance(error, Exception):
            return False
        sys.excepthook(type(error), error, trace)
        return True


class _UndoStep(QUndoCommand):
    """An exception that left `undo` or `redo` would end the program, so none does."""

    def __init__(
        self, label: str, show: Callable[[Plan, Selection], None], before: Plan, after: Plan
    ) -> None:
        super().__init__(shortened(label, 70))
        self._show, self.before, self.after = show, before, after
        self.selections = Selection(), Selection()  # before and after, to go back to

    def undo(self) -> None:
        with _ReportingFaults():
            self._show(self.before, self.selections[0])

    def redo(self) -> None:
        with _ReportingFaults():
            self._show(self.after, self.selections[1])


class Document(QObject):
    changed = Signal()
    selection_changed = Signal()
    revisited = Signal()  # Undo or Redo has selected what it changed
    comparison_changed = Signal()
    compared = Signal()  # a long comparison has caught up with the edits
    view_changed = Signal()  # between Now and Wanted
    orders_changed = Signal()
    interrupted = Signal()  # whatever works in the background must land or stop, now
    refused = Signal(str)
    told = Signal(str)
    hinted = Signal(str)  # what the last edit did to the hours
    announced = Signal(str)  # about the last edit, which can be undone if it `has_made_step`

    def __init__(self, plan: Plan, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.history = QUndoStack(self)
        self.selection = Selection()
        self._catching_up = Chore(self)
        self._closing: Job | None = None  # the job that this edit ticks off or drops
        self._listed_for: Plan | None = None  # the plan that `jobs` are true of
        self._checked: tuple[Layout, Report] | None = None
        self.reset(plan)

    def reset(self, plan: Plan, path: Path | None = None, on_disk: bytes | None = None) -> None:
        self.interrupted.emit()
        self.path, self.on_disk = path, on_disk
        plan = with_pictures_located(plan, path)
        self.saved = plan
        self.compared_with: Plan | None = None  # an older plan, which the user has chosen
        self.older: Layout | None = None  # what `steps` start from, in this plan's units
        self.steps: list[Step] = []  # of the work order
        self.jobs: list[ListedJob] = []  # the same by job, while the plan `has_work_order`
        self.is_pending = False  # whether the plan is in use, and has a job to do
        self.shows_now = False  # whether the rack and the map show what stands
        self.has_comparison_failed = False
        self.has_made_step = False  # of the last edit
        self.before_optimise: Plan | None = None
        self._orders: Orders | None = None
        self.selection = Selection()
        self.committed = plan
        self.history.clear()
        self.layout = layout_of(plan)
        self.preview(plan)
        self.selection_changed.emit()
        self.comparison_changed.emit()

    @property
    def modified(self) -> bool:
        return not self.history.isClean()

    @property
    def title(self) -> str:
        return self.path.stem if self.path else shortened(self.committed.name) or "Untitled"

    def mark_saved(self, path: Path, on_disk: bytes) -> None:
        self.path, self.on_disk, self.saved = path, on_disk, self.committed
        self.history.setClean()
        self.changed.emit()  # its title may have

    def edit(
        self,
        label: str,
        change: Callable[[Plan], Plan],
        select: Selection | None = None,
        by_hand: bool = False,
        if_unchanged: str = "",
    ) -> bool:
        """Makes one undo step. If it makes none, the user is told why, and it returns False."""
        try:
            return self.edit_or_refuse(label, change, select, by_hand, if_unchanged)
        except PlanError as error:
            self.refused.emit(str(error))
            return False

    def edit_or_refuse(
        self,
        label: str,
        change: Callable[[Plan], Plan],
        select: Selection | None = None,
        by_hand: bool = False,
        if_unchanged: str = "",
    ) -> bool:
        """Raises the refusal. Products that are moved `by_hand` leave their neighbours in place.

        `if_unchanged` is a sentence that says why, should the plan come out as it was.
        """
        self.interrupted.emit()
        changed = with_limits_following_heights(self.plan, change(self.plan))
        before, after = self.selection, kept_in_place(self.plan, changed, by_hand)
        if after.jobs_done and not has_pending(after):
            after = finished_if_done(after)
        is_same = after == self.committed
        self.selection = select or before
        if step := self.push(label, after):
            step.selections = before, self.selection
        elif is_same:
            usual = _("“{command}” finds the plan like that already, or can go no further.")
            self.say_unchanged(if_unchanged or usual.format(command=shortened(label, 70)))
        else:
            self.selection = before
        if self.selection != before:
            self.selection_changed.emit()
        return step is not None

    def say_unchanged(self, why: str) -> None:
        """Tells the user that a command did nothing, lest Undo take back an earlier edit."""
        self.has_made_step = False
        self.told.emit(self.unchanged_because(why))

    def unchanged_because(self, why: str) -> str:
        """`why` is a sentence, or several."""
        if self.history.canUndo():
            words = _("Nothing changed. {why} Undo would take back “{earlier_edit}”.")
            return words.format(why=why, earlier_edit=self.history.undoText())
        return _("Nothing changed. {why}").format(why=why)

    def push(self, label: str, after: Plan) -> _UndoStep | None:
        """Makes an undo step, unless the plan is the same or cannot be checked."""
        self.has_made_step = after != self.committed and self._can_show(after)
        if self.has_made_step:
            self.history.push(step := _UndoStep(label, self._commit, self.committed, after))
            return step
        if self.plan is not self.committed:
            self.preview(self.committed)
        return None

    @property
    def can_amend(self) -> bool:
        """Whether there is a last step that has been neither saved nor gone back to."""
        return self.history.canUndo() and self.modified and not self.history.canRedo()

    def amend(self, after: Plan) -> bool:
        """Makes the last undo step end at this plan. False if that leaves no step to undo."""
        self.interrupted.emit()
        step = self.history.command(self.history.index() - 1)
        assert isinstance(step, _UndoStep)
        if after == step.before:
            self.undo()
            return False
        if self._can_show(after):
            step.after = after
            self._commit(after, self.selection)
            self.history.indexChanged.emit(self.history.index())
        return True

    def undo(self) -> None:
        self.interrupted.emit()
        step = self.history.command(self.history.index() - 1)
        if isinstance(step, _UndoStep) and self._can_show(step.before):
            self.history.undo()

    def redo(self) -> None:
        self.interrupted.emit()
        step = self.history.command(self.history.index())
        if isinstance(step, _UndoStep) and self._can_show(step.after):
            self.history.redo()

    def _can_show(self, plan: Plan) -> bool:
        """Runs the validator before the history moves, so that a fault in it changes nothing."""
        with _ReportingFaults():
            self._check(plan)
            return True
        return False

    def _check(self, plan: Plan) -> tuple[Layout, Report]:
        if self._checked is None or self._checked[0].plan is not plan:
            self._checked = layout_of(plan), check(plan)
        return self._checked

    def _commit(self, plan: Plan, then: Selection) -> None:
        old, self.committed = self.layout, plan
        self.preview(plan)
        if then.as_in(old) != then.as_in(self.layout):
            self.select(then)
            self.revisited.emit()

    def preview(self, plan: Plan) -> None:
        """Shows a plan without making it an undo step."""
        old, before = self.layout, self.selection
        self.layout, self.report = self._check(plan)
        self.plan, self.selection = plan, Selection()  # none, should carrying it over fail
        with _ReportingFaults():
            self.selection = before.carried(old, self.layout)
        with _ReportingFaults():
            self.is_pending = has_pending(plan)
            if self.compared_with and self.older and _UNITS(self.older.plan) != _UNITS(plan):
                self.older = layout_beside(self.compared_with, plan)
        # An edit is always of what is wanted, so that is where it must be seen.
        self.shows_now &= plan.standing is not None and plan.placements == old.plan.placements
        self._compare_soon()
        self.changed.emit()
        if self.selection != before:
            self.selection_changed.emit()

    def select(self, selection: Selection) -> None:
        if selection != self.selection:
            self.selection = selection
            self.selection_changed.emit()

    def show_now(self, shows_now: bool) -> None:
        if shows_now != self.shows_now:
            self.interrupted.emit()
            self.shows_now = shows_now and self.plan.standing is not None
            self.view_changed.emit()

    @property
    def shown(self) -> Layout:
        """What the rack and the map draw. Edits go by `layout`, which is what is wanted."""
        return layout_of(as_it_stands(self.plan)) if self.shows_now else self.layout

    @property
    def has_work_order(self) -> bool:
        """A plan in use has, except while it is compared with another."""
        return self.plan.standing is not None and self.compared_with is None

    @property
    def since(self) -> Plan | None:
        """What a work order starts from: the chosen older plan, or else what stands."""
        return self.compared_with or (as_it_stands(self.plan) if self.is_pending else None)

    @property
    def earlier(self) -> Plan:
        """What this plan's hours are set beside."""
        if self.has_work_order:
            return as_it_stands(self.plan)
        return self.compared_with or self.before_optimise or self.saved

    @property
    def earlier_said(self) -> str:
        if self.has_work_order:
            return _("how the shelves stand now")
        if self.earlier is self.before_optimise:
            return "the layout before Optimise or Re-slot"
        return "the layout as last saved" if self.earlier is self.saved else "the older plan"

    @property
    def orders(self) -> "Orders | None":
        """The history that was last read, unless it was read for other products."""
        kept = self._orders
        return kept if kept and self.layout.products.keys() <= set(kept.lines.skus) else None

    def keep_orders(self, orders: "Orders | None") -> None:
        self._orders = orders
        self.orders_changed.emit()

    def compare_with(self, since: Plan | None, is_asked_for: bool = False) -> None:
        """In a plan in use, what Optimise changed is shown as the pending work order.

        That is, unless that very plan `is_asked_for`, as the saved one.
        """
        standing = self.plan.standing
        is_pending_work = (
            since is not None
            and standing is not None
            and (since is self.before_optimise or since.placements is standing)
        )
        self.compared_with = since = None if is_pending_work and not is_asked_for else since
        self.older = None if since is None else layout_beside(since, self.plan)
        self._compare()
        self.comparison_changed.emit()

    @property
    def has_old_steps(self) -> bool:
        """Whether `steps` and `jobs` are those of a moment ago."""
        return self._catching_up.is_running

    @contextmanager
    def closing(self, job: Job) -> Iterator[None]:
        """Around the edit that ticks off or drops a job."""
        self._closing = job
        if self._listed_for is not self.plan:
            self.jobs = []
        try:
            yield
        finally:
            self._closing = None

    def finish_comparing(self) -> None:
        if self.has_old_steps:
            self._compare()
            self.compared.emit()

    def _compare_soon(self) -> None:
        is_long = len(self.steps) > _MOST_STEPS or len(self.plan.placements) > _MOST_PLACEMENTS
        has_many_jobs = self.has_work_order and self.is_pending and len(self.jobs) > _MOST_JOBS
        if has_many_jobs and self._closing:  # which leaves the other jobs as they were
            self.jobs = [each for each in self.jobs if each.job != self._closing]
            self._listed_for = self.plan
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
        with _ReportingFaults():
            if self.compared_with and self.older:
                yield from (entry.step for entry in writing_work_order(self.older, self.layout))
            elif self.is_pending:
                yield from listing_jobs(self.plan)
            self.has_comparison_failed = False
            return
        self.has_comparison_failed = True

    def _keep_steps(self, found: Sequence[Step | ListedJob | None]) -> None:
        """Half a work order would mislead."""
        found = [] if self.has_comparison_failed else found
        self._listed_for = self.plan
        self.jobs = [each for each in found if isinstance(each, ListedJob)]
        self.steps = [each for each in found if isinstance(each, Step)]
        self.steps += [step for each in self.jobs for step in each.steps]
        if self.compared_with is None:
            self.older = layout_of(as_it_stands(self.plan)) if self.jobs else None

    def _catch_up(self, found: Sequence[Step | ListedJob | None]) -> None:
        self._keep_steps(found)
        self.compared.emit()
