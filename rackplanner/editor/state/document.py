"""An open plan, with its undo history and its selection."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from rackplanner.model.errors import PlanError
from rackplanner.model.layout import Layout, layout_of
from rackplanner.model.plan import Key, Plan
from rackplanner.model.wording import shortened
from rackplanner.model.work.changes import Change, changes_between
from rackplanner.rules.validator import check


@dataclass(frozen=True)
class Selection:
    """Placements and their products; or products alone; or shelves; or a category."""

    keys: frozenset[Key] = frozenset()
    skus: tuple[str, ...] = ()
    shelves: tuple[int, ...] = ()
    category: str | None = None


def of_keys(keys: Iterable[Key]) -> Selection:
    chosen = frozenset(keys)
    return Selection(chosen, tuple(sorted({sku for sku, _ in chosen})))


def of_products(layout: Layout, skus: Iterable[str]) -> Selection:
    chosen = tuple(skus)
    return Selection(frozenset(s.key for sku in chosen for s in layout.by_sku.get(sku, ())), chosen)


class _Step(QUndoCommand):
    def __init__(self, label: str, show: Callable[[Plan], None], before: Plan, after: Plan) -> None:
        super().__init__(shortened(label, 70))
        self._show, self._before, self._after = show, before, after

    def undo(self) -> None:
        self._show(self._before)

    def redo(self) -> None:
        self._show(self._after)


class Document(QObject):
    changed = Signal()
    selection_changed = Signal()
    comparison_changed = Signal()
    interrupted = Signal()  # whatever works in the background must land or stop, now
    refused = Signal(str)
    announced = Signal(str)  # about an edit that can be undone

    def __init__(self, plan: Plan, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.history = QUndoStack(self)
        self.selection = Selection()
        self.reset(plan)

    def reset(self, plan: Plan, path: Path | None = None, on_disk: bytes | None = None) -> None:
        self.interrupted.emit()
        self.path, self.on_disk = path, on_disk
        self.saved = plan
        self.since: Plan | None = None
        self.selection = Selection()
        self.committed = plan
        self.history.clear()
        self._commit(plan)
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
        self, label: str, change: Callable[[Plan], Plan], select: Selection | None = None
    ) -> bool:
        """One undo step. A refusal is signalled, and leaves the plan as it is."""
        self.interrupted.emit()
        try:
            after = change(self.plan)
        except PlanError as error:
            self.refused.emit(str(error))
            return False
        self.push(label, after, select)
        return True

    def push(self, label: str, after: Plan, select: Selection | None = None) -> None:
        before = self.selection
        self.selection = select or before
        if after != self.committed:
            self.history.push(_Step(label, self._commit, self.committed, after))
        elif self.plan is not self.committed:
            self.preview(self.committed)
        if self.selection != before:
            self.selection_changed.emit()

    def undo(self) -> None:
        self.interrupted.emit()
        self.history.undo()

    def redo(self) -> None:
        self.interrupted.emit()
        self.history.redo()

    def _commit(self, plan: Plan) -> None:
        self.committed = plan
        self.preview(plan)

    def preview(self, plan: Plan) -> None:
        """Shows a plan without making it an undo step."""
        self.plan, self.layout, self.report = plan, layout_of(plan), check(plan)
        self._changes: list[Change] | None = None
        before, layout = self.selection, self.layout
        self.selection = replace(
            before,
            keys=frozenset(k for k in before.keys if k[1] in layout.shelves_of(k[0])),
            skus=tuple(sku for sku in before.skus if sku in layout.products),
            shelves=tuple(n for n in before.shelves if n in layout.shelves),
            category=before.category if before.category in layout.rank else None,
        )
        self.changed.emit()
        if self.selection != before:
            self.selection_changed.emit()

    def select(self, selection: Selection) -> None:
        if selection != self.selection:
            self.selection = selection
            self.selection_changed.emit()

    def compare_with(self, since: Plan | None) -> None:
        self.since, self._changes = since, None
        self.comparison_changed.emit()

    @property
    def changes(self) -> list[Change]:
        if self._changes is None:
            self._changes = [] if self.since is None else changes_between(self.since, self.plan)
        return self._changes
