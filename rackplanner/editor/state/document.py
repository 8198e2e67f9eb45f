"""An open plan, with its undo history and its selection."""

from collections.abc import Callable, Iterator
from operator import attrgetter
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from rackplanner.editor.state.selection import Selection
from rackplanner.editor.state.timers import Chore
from rackplanner.model.errors import PlanError
from rackplanner.model.layout import Layout, layout_of
from rackplanner.model.places.settling import kept_in_place
from rackplanner.model.plan import Plan
from rackplanner.model.wording import shortened
from rackplanner.model.work.changes import layout_beside
from rackplanner.rules.reslotting.steps import Step
from rackplanner.rules.reslotting.work_order import writing_work_order
from rackplanner.rules.validator import check

if TYPE_CHECKING:
    from rackplanner.model.work.orders import Orders

# A comparison that is larger would slow every edit, so it waits for a pause.
_MOST_STEPS, _MOST_PLACEMENTS = 30, 500
_PAUSE_MS = 150
_UNITS = attrgetter("unit", "weight_unit")


class _UndoStep(QUndoCommand):
    def __init__(
        self, label: str, show: Callable[[Plan, Selection], None], before: Plan, after: Plan
    ) -> None:
        super().__init__(shortened(label, 70))
        self._show, self._before, self._after = show, before, after
        self.selections = Selection(), Selection()  # before and after, to go back to

    def undo(self) -> None:
        self._show(self._before, self.selections[0])

    def redo(self) -> None:
        self._show(self._after, self.selections[1])


class Document(QObject):
    changed = Signal()
    selection_changed = Signal()
    revisited = Signal()  # Undo or Redo has selected what it changed
    comparison_changed = Signal()
    compared = Signal()  # a long comparison has caught up with the edits
    orders_changed = Signal()
    interrupted = Signal()  # whatever works in the background must land or stop, now
    refused = Signal(str)
    told = Signal(str)
    hinted = Signal(str)  # what the last edit did to the hours
    announced = Signal(str)  # about an edit that can be undone

    def __init__(self, plan: Plan, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.history = QUndoStack(self)
        self.selection = Selection()
        self._catching_up = Chore(self)
        self.reset(plan)

    def reset(self, plan: Plan, path: Path | None = None, on_disk: bytes | None = None) -> None:
        self.interrupted.emit()
        self.path, self.on_disk = path, on_disk
        self.saved = plan
        self.since: Plan | None = None
        self.older: Layout | None = None  # of `since`, in this plan's units
        self.steps: list[Step] = []  # of the work order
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
    ) -> bool:
        """One undo step. A refusal is signalled, and leaves the plan as it is."""
        try:
            self.edit_or_refuse(label, change, select, by_hand)
        except PlanError as error:
            self.refused.emit(str(error))
            return False
        return True

    def edit_or_refuse(
        self,
        label: str,
        change: Callable[[Plan], Plan],
        select: Selection | None = None,
        by_hand: bool = False,
    ) -> None:
        """Raises the refusal. Products that are moved `by_hand` leave their neighbours in place."""
        self.interrupted.emit()
        before, after = self.selection, kept_in_place(self.plan, change(self.plan), by_hand)
        self.selection = select or before
        if step := self.push(label, after):
            step.selections = before, self.selection
        if self.selection != before:
            self.selection_changed.emit()

    def push(self, label: str, after: Plan) -> _UndoStep | None:
        if after != self.committed:
            self.history.push(step := _UndoStep(label, self._commit, self.committed, after))
            return step
        if self.plan is not self.committed:
            self.preview(self.committed)
        return None

    def undo(self) -> None:
        self.interrupted.emit()
        self.history.undo()

    def redo(self) -> None:
        self.interrupted.emit()
        self.history.redo()

    def _commit(self, plan: Plan, then: Selection) -> None:
        old, self.committed = self.layout, plan
        self.preview(plan)
        if then.as_in(old) != then.as_in(self.layout):
            self.select(then)
            self.revisited.emit()

    def preview(self, plan: Plan) -> None:
        """Shows a plan without making it an undo step."""
        if self.since and self.older and _UNITS(self.older.plan) != _UNITS(plan):
            self.older = layout_beside(self.since, plan)
        old, before = self.layout, self.selection
        self.plan, self.layout, self.report = plan, layout_of(plan), check(plan)
        if self.older and (
            len(self.steps) > _MOST_STEPS or len(plan.placements) > _MOST_PLACEMENTS
        ):
            self._catching_up.start(self._work_order(), self._catch_up, _PAUSE_MS)
        else:
            self._compare()
        self.selection = before.carried(old, self.layout)
        self.changed.emit()
        if self.selection != before:
            self.selection_changed.emit()

    def select(self, selection: Selection) -> None:
        if selection != self.selection:
            self.selection = selection
            self.selection_changed.emit()

    @property
    def earlier(self) -> Plan:
        """What this plan's hours are set beside."""
        return self.since or self.before_optimise or self.saved

    @property
    def earlier_said(self) -> str:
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

    def compare_with(self, since: Plan | None) -> None:
        self.since, self.older = since, None if since is None else layout_beside(since, self.plan)
        self._compare()
        self.comparison_changed.emit()

    @property
    def has_old_steps(self) -> bool:
        """Whether `steps` are those of a moment ago."""
        return self._catching_up.is_running

    def _compare(self) -> None:
        self._catching_up.stop()
        self.steps = list(self._work_order())

    def _work_order(self) -> Iterator[Step]:
        if self.older:
            yield from (step for _, step in writing_work_order(self.older, self.layout))

    def _catch_up(self, steps: list[Step]) -> None:
        self.steps = steps
        self.compared.emit()
