"""The live list of errors and to-dos, with a button wherever one edit cures one."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QApplication, QTreeWidgetItem, QWidget

from rackplanner.editor.panels.problem_tree import ROW_HEIGHT, Entry, Item, ProblemTree
from rackplanner.editor.state.describing import left_out_of
from rackplanner.editor.state.document import Document
from rackplanner.editor.state.selection import Selection
from rackplanner.editor.state.timers import Chore, after_pause
from rackplanner.editor.widgets.basics import button, column, holding, readout, row
from rackplanner.model.layout import Layout
from rackplanner.model.plan import Spot
from rackplanner.model.wording import counted, shortened
from rackplanner.rules.fixes import Fix, fix_for
from rackplanner.rules.obstacles import looking_for_obstacles
from rackplanner.rules.validator import rule_titles
from rackplanner.rules.violation import Violation
from rackplanner.solver.request import Conflict

_MOST_IN_A_GROUP = 300
_TO_DO_TITLES = {"shelf-count": "Products still to place"}


def pointed_at(layout: Layout, faults: Sequence[Violation | Conflict]) -> Selection:
    named = dict.fromkeys(sku for fault in faults for sku in fault.skus)
    skus = tuple(sku for sku in named if sku in layout.products)
    spots = (
        Spot(n, bay) for fault in faults for bay in fault.bays or [None] for n in fault.shelves
    )
    shelves = sorted({spot for spot in spots if spot in layout.shelves}, key=layout.walk)
    category = next((fault.category for fault in faults if fault.category), None)
    keys = [s.key for sku in skus for s in layout.by_sku.get(sku, ())]
    return Selection(
        frozenset([key for key in keys if key.spot in shelves] or keys),
        skus,
        tuple(shelves),
        category if category in layout.rank else None,
    )


def _entries(kind: str, rule: str, violations: list[Violation]) -> list[Entry]:
    """One for each of a few violations, or one for them all."""
    if len(violations) <= (1 if kind == "To do" else 2):
        return [Entry(kind, own.message, [own]) for own in violations]
    title = _TO_DO_TITLES.get(rule) if kind == "To do" else None
    return [Entry(kind, f"{title or rule_titles()[rule]} ({len(violations):,})", violations)]


class Problems(QWidget):
    chosen = Signal()
    emptied = Signal(bool)

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._obstacles: list[Violation] = []
        self._checked_for: tuple[object, ...] = ()
        self._open: set[tuple[str, str]] = set()
        self._items: list[Item] = []
        self._tried: list[Item] = []
        self.heading = readout("heading", 36)
        self.tree = tree = ProblemTree()
        tree.itemExpanded.connect(self._expanded)
        tree.itemCollapsed.connect(self._collapsed)
        tree.itemClicked.connect(self._show)
        tree.itemActivated.connect(self._show)
        layout = column(self.heading, tree, spacing=2)
        layout.setContentsMargins(6, 0, 6, 0)
        self.setLayout(layout)
        self.setMinimumWidth(300)  # the heading may be cut, but must not widen the window
        self.setAutoFillBackground(True)  # so that nothing behind it is repainted with it
        # Obstacles and fixes take longer than a repaint, so they wait for a pause.
        self._later = after_pause(self, 120, self._think)
        # Not at once: the rack would jump under the hand that made the edit.
        self._resizing = after_pause(self, 250, self.fit_to_list)
        self._surveying = Chore(self)
        self._next = after_pause(self, 1, self._think)
        tree.verticalScrollBar().valueChanged.connect(lambda: self._later.start())
        document.changed.connect(self.refresh)
        self.refresh()

    def fit_to_list(self) -> None:
        """An empty list gives its room to the rack."""
        is_empty = not self.tree.topLevelItemCount()
        if QApplication.mouseButtons() != Qt.MouseButton.NoButton:
            self._resizing.start()
        elif is_empty != self.tree.isHidden():
            self.tree.setHidden(is_empty)
            self.setMaximumHeight(self.heading.height() + 4 if is_empty else 10_000)
            self.emptied.emit(is_empty)

    def _data(self) -> tuple[object, ...]:
        plan = self._document.plan
        return plan.products, plan.shelves, plan.categories, plan.tags, plan.gap

    def refresh(self) -> None:
        violations = self._document.report.violations
        errors = sum(violation.severity == "error" for violation in violations)
        counts = [counted(errors, "error")] * bool(errors)
        counts += [f"{len(violations) - errors:,} to do"] * (len(violations) > errors)
        left_out = "" if counts else left_out_of(self._document.layout)
        fine = f"Every rule holds; {left_out}" if left_out else "No problems: every rule holds"
        self.heading.setText(f"Problems: {', '.join(counts)}" if counts else fine)
        self._resizing.start()
        if not (violations or self.tree.topLevelItemCount()):
            return
        groups: dict[tuple[str, str], list[Violation]] = {}
        for violation in (
            self._obstacles if violations and self._data() == self._checked_for else ()
        ):
            groups.setdefault(("Cannot work", violation.rule), []).append(violation)
        for violation in violations:
            kind = "Error" if violation.severity == "error" else "To do"
            groups.setdefault((kind, violation.rule), []).append(violation)
        scrolled = self.tree.verticalScrollBar().value()
        self._list([entry for key, own in groups.items() for entry in _entries(*key, own)])
        self.tree.verticalScrollBar().setValue(scrolled)
        self._later.start()

    def _list(self, entries: list[Entry]) -> None:
        """Those that are there stay, but lose their buttons, which were for another plan."""
        tree, items = self.tree, self._items
        while self._tried:
            item = self._tried.pop()
            item.was_tried = False
            tree.removeItemWidget(item, 2)
        for index, entry in enumerate(entries):
            while index < len(items) and items[index].entry not in entries[index:]:
                self._take(index)
            if index == len(items) or items[index].entry != entry:
                self._insert(index, Item(entry))
        while len(items) > len(entries):
            self._take(len(entries))
        tree.executeDelayedItemsLayout()

    def _take(self, index: int) -> None:
        self.tree.takeTopLevelItem(index)
        del self._items[index]

    def _insert(self, index: int, item: Item) -> None:
        self._items.insert(index, item)
        self.tree.insertTopLevelItem(index, item)
        if item.is_group and (item.kind, item.violations[0].rule) in self._open:
            item.setExpanded(True)

    def _expanded(self, group: Item) -> None:
        self._open.add((group.kind, group.violations[0].rule))
        if not group.childCount():
            first = group.violations[:_MOST_IN_A_GROUP]
            items = [Item(Entry(group.kind, own.message, [own])) for own in first]
            for item in items:
                item.setText(0, "")
            group.addChildren(items)
            if (rest := len(group.violations) - len(items)) > 0:
                group.addChild(QTreeWidgetItem(["", f"and {rest:,} more"]))
        self._later.start()

    def _collapsed(self, group: Item) -> None:
        self._open.discard((group.kind, group.violations[0].rule))

    def _show(self, item: QTreeWidgetItem) -> None:
        if isinstance(item, Item):
            self._document.select(pointed_at(self._document.layout, item.violations))
            self.chosen.emit()

    def _think(self) -> None:
        """One step at a time, so that the window stays quick."""
        document = self._document
        if document.report.valid or document.plan is not document.committed:
            return
        if self._data() != self._checked_for:
            self._checked_for, self._obstacles = self._data(), []
            self._surveying.start(looking_for_obstacles(document.plan), self._take_obstacles)
        if self._surveying.is_running:
            return
        for y in range(2, self.tree.viewport().height(), ROW_HEIGHT):
            item = self.tree.itemAt(5, y)
            if isinstance(item, Item) and not item.was_tried:
                item.was_tried = True
                self._tried.append(item)
                if fix := fix_for(document.plan, item.violations[0]):
                    self._offer(item, fix)
                self._next.start()
                return

    def _take_obstacles(self, found: list[Violation | None]) -> None:
        self._obstacles = list(filter(None, found))
        self.refresh()

    def _offer(self, item: Item, fix: Fix) -> None:
        cure = button(
            shortened(fix.label, 34),
            partial(self._document.edit, fix.label, lambda _: fix.plan, by_hand=True),
        )
        cure.setAccessibleDescription(item.violations[0].message)
        cure.setFixedHeight(ROW_HEIGHT - 2)
        cure.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.tree.setItemWidget(item, 2, holding(row(cure)))

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._later.start()
