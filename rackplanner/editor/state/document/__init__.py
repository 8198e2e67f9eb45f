"""An open plan, with its undo history and its selection."""

from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from rackplanner.editor.state.document.comparison import Comparison
from rackplanner.editor.state.document.faults import ReportingFaults
from rackplanner.editor.state.selection import Selection
from rackplanner.files.picture_folder import with_pictures_located
from rackplanner.language import _
from rackplanner.model.editing.racking.lifting_limits import with_limits_following_heights
from rackplanner.model.editing.standing import as_it_stands
from rackplanner.model.errors import PlanError
from rackplanner.model.layout import Layout, layout_of
from rackplanner.model.places.settling import kept_in_place
from rackplanner.model.plan import Plan
from rackplanner.model.wording import shortened
from rackplanner.rules.reslotting.listed_jobs import ListedJob
from rackplanner.rules.reslotting.pending import finished_if_done
from rackplanner.rules.validator import check
from rackplanner.rules.violation import Report

if TYPE_CHECKING:
    from rackplanner.model.work.orders import Orders


class _UndoStep(QUndoCommand):
    """One edit in the history.

    An exception that left `undo` or `redo` would end the program, so none does.
    """

    def __init__(
        self, label: str, show: Callable[[Plan, Selection], None], before: Plan, after: Plan
    ) -> None:
        super().__init__(shortened(label, 70))
        self._show, self.before, self.after = show, before, after
        self.selections = Selection(), Selection()  # before and after, to go back to

    def undo(self) -> None:
        with ReportingFaults():
            self._show(self.before, self.selections[0])

    def redo(self) -> None:
        with ReportingFaults():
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
        self.comparison = Comparison(self)
        self.comparison.caught_up.connect(self.compared)
        self._checked: tuple[Layout, Report] | None = None
        self.reset(plan)

    def reset(self, plan: Plan, path: Path | None = None, on_disk: bytes | None = None) -> None:
        self.interrupted.emit()
        self.path, self.on_disk = path, on_disk
        plan = with_pictures_located(plan, path)
        self.saved = plan
        self.comparison.reset()
        self.shows_now = False  # whether the rack and the map show what stands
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
        return self.path.stem if self.path else shortened(self.committed.name) or _("Untitled")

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
        """Makes one undo step as `edit` does, but raises PlanError if it is refused.

        Products that are moved `by_hand` leave their neighbours in place.
        `if_unchanged` is a sentence that says why, should the plan come out as it was.
        """
        self.interrupted.emit()
        changed = with_limits_following_heights(self.plan, change(self.plan))
        before, after = self.selection, kept_in_place(self.plan, changed, by_hand)
        if after.jobs_done:
            after = finished_if_done(after)
        is_same = after == self.committed
        self.selection = select or before
        if step := self.push(label, after):
            step.selections = before, self.selection
        elif is_same:
            usual = _("“{command}” has nothing to change, or has reached a limit.")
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
        """Says that nothing changed, and what Undo would take back. `why` is whole sentences."""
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
        """Whether the plan can be checked.

        It is asked before the history moves, so that a fault in the validator changes nothing.
        """
        with ReportingFaults():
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
        with ReportingFaults():
            self.selection = before.carried(old, self.layout)
        # An edit is always of what is wanted, so that is where it must be seen.
        self.shows_now &= plan.standing is not None and plan.placements == old.plan.placements
        self.comparison.follow(plan, self.layout)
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
    def compared_with(self) -> Plan | None:
        return self.comparison.compared_with

    @property
    def jobs(self) -> list[ListedJob]:
        return self.comparison.jobs

    @property
    def is_pending(self) -> bool:
        return self.comparison.is_pending

    @property
    def has_work_order(self) -> bool:
        return self.comparison.has_work_order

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
    def before_said(self) -> str:
        """A sentence that says which plan the column "Before" is of."""
        if self.has_work_order:
            return _("Before is how the shelves stand now.")
        if self.earlier is self.before_optimise:
            return _("Before is the plan before Optimise or Re-slot.")
        if self.earlier is self.saved:
            return _("Before is the plan as last saved.")
        return _("Before is the older plan.")

    @property
    def orders(self) -> "Orders | None":
        """The history that was last read, unless it was read for other products."""
        kept = self._orders
        return kept if kept and self.layout.products.keys() <= set(kept.lines.skus) else None

    def keep_orders(self, orders: "Orders | None") -> None:
        self._orders = orders
        self.orders_changed.emit()

    def compare_with(self, since: Plan | None, is_asked_for: bool = False) -> None:
        """Compares the plan with an older one, or with None stops comparing.

        In a plan in use, what Optimise changed is shown as the pending work order instead,
        unless that very plan `is_asked_for`, as the saved one.
        """
        standing = self.plan.standing
        is_pending_work = (
            since is not None
            and standing is not None
            and (since is self.before_optimise or since.placements is standing)
        )
        self.comparison.compare_with(None if is_pending_work and not is_asked_for else since)
        self.comparison_changed.emit()
