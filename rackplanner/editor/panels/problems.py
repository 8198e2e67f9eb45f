"""The live list of errors and to-dos, with a button wherever one edit cures one."""

from collections.abc import Sequence
from functools import partial
from typing import Literal

from PySide6.QtCore import QEvent, QRect, QSize, Qt, Signal
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import (
    QHeaderView,
    QSizePolicy,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QTreeWidget,
    QTreeWidgetItem,
    QWidget,
)

from rackplanner.editor.panels.wrapping_row import WrappingRow
from rackplanner.editor.state.describing import (
    account_of,
    all_well_said,
    cost_of,
    more_said,
)
from rackplanner.editor.state.document import Document
from rackplanner.editor.state.selection import Selection
from rackplanner.editor.state.timers import Chore, after_pause
from rackplanner.editor.widgets.basics import (
    STRETCH,
    Index,
    column,
    holding,
    label,
    row,
    tooltip,
)
from rackplanner.editor.widgets.look import icon, theme
from rackplanner.editor.widgets.wrapping.button import WrappingButton
from rackplanner.language import N_, _, ngettext
from rackplanner.model.layout import Layout
from rackplanner.model.plan import Spot
from rackplanner.model.wording import one_line, sentences, shortened, whole
from rackplanner.rules.fixes import Fix, easing_for, fix_for
from rackplanner.rules.obstacles import looking_for_obstacles
from rackplanner.rules.validator import rule_titles
from rackplanner.rules.violation import Violation
from rackplanner.solver.request import Conflict

_ROW_HEIGHT, _LEAST_KIND_WIDTH, _FIX_WIDTH = 24, 122, 160
_BETWEEN_FIXES = 3  # pixels
_BESIDE_KIND = 56  # pixels, for the arrow, the icon and their margins
_MOST_LETTERS_OF_A_FIX = 200  # only very long names of the user's come to that
_ROOM_FOR_FIXES = 800  # pixels of width; in less, even a short fix goes under its sentence
_MOST_IN_A_GROUP = 300
_TO_DO_TITLES = {"shelf-count": N_("Products still to place")}
_Kind = Literal["obstacle", "error", "to-do"]
_KIND_NAMES: dict[_Kind, str] = {
    "obstacle": N_("Cannot work"),
    "error": N_("Error"),
    "to-do": N_("To do"),
}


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


class Item(QTreeWidgetItem):
    """A row for one violation, or for a group that opens into a row for each."""

    def __init__(self, kind: _Kind, text: str, violations: list[Violation]) -> None:
        super().__init__([_(_KIND_NAMES[kind]), one_line(text)])
        self.kind, self.violations, self.is_group = kind, violations, len(violations) > 1
        self.was_tried = self.is_group or kind == "obstacle"  # for a fix
        self.setToolTip(1, tooltip(text))
        if self.is_group:
            self.setChildIndicatorPolicy(QTreeWidgetItem.ChildIndicatorPolicy.ShowIndicator)


def _items(kind: _Kind, rule: str, violations: list[Violation]) -> list[Item]:
    """A row for each of a few violations, or one for them all."""
    if len(violations) <= (1 if kind == "to-do" else 2):
        return [Item(kind, violation.message, [violation]) for violation in violations]
    if kind == "obstacle":  # a rule's title would say that it is broken now
        words = sentences(violations[0].message, more_said(len(violations) - 1))
        return [Item(kind, words, violations)]
    title = _TO_DO_TITLES.get(rule) if kind == "to-do" else None
    return [Item(kind, f"{_(title or rule_titles()[rule])} ({whole(len(violations))})", violations)]


def _counts_said(violations: Sequence[Violation]) -> str:
    """The heading of a list that is not empty."""
    errors = sum(violation.severity == "error" for violation in violations)
    counts = []
    if errors:
        counts.append(ngettext("{n:,} error", "{n:,} errors", errors).format(n=errors))
    if to_do := len(violations) - errors:
        counts.append(ngettext("{n:,} to do", "{n:,} to do", to_do).format(n=to_do))
    return _("Problems: {counts}").format(counts=", ".join(counts))


class _Sentences(QStyledItemDelegate):
    """Makes a row as tall as its whole sentence, and the fixes under that."""

    def sizeHint(self, option: QStyleOptionViewItem, index: Index) -> QSize:
        tree = self.parent()
        assert isinstance(tree, QTreeWidget)
        room = QRect(0, 0, tree.columnWidth(1) - 10, 0)
        text = option.fontMetrics.boundingRect(room, Qt.TextFlag.TextWordWrap, index.data() or "")
        under = tree.indexWidget(index)
        fixes = under.heightForWidth(tree.columnWidth(1)) if under else 0
        return QSize(room.width(), max(_ROW_HEIGHT, text.height() + 4) + fixes)


def _tree() -> QTreeWidget:
    tree = QTreeWidget(columnCount=3)
    tree.setHeaderHidden(True)
    tree.setWordWrap(True)
    tree.setVerticalScrollMode(QTreeWidget.ScrollMode.ScrollPerPixel)
    tree.setItemDelegateForColumn(1, _Sentences(tree))
    tree.header().sectionResized.connect(tree.doItemsLayout)
    tree.setAccessibleName(_("Problems"))
    # Else the columns would jump as the list grows and shrinks.
    tree.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)
    tree.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
    tree.setMinimumHeight(2 * _ROW_HEIGHT + 4)
    tree.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Ignored)
    tree.header().setStretchLastSection(False)
    tree.header().setSectionResizeMode(1, QHeaderView.ResizeMode.Stretch)
    widest = max(tree.fontMetrics().horizontalAdvance(_(name)) for name in _KIND_NAMES.values())
    tree.setColumnWidth(0, max(_LEAST_KIND_WIDTH, widest + _BESIDE_KIND))
    tree.setColumnWidth(2, _FIX_WIDTH)
    return tree


class Problems(QWidget):
    chosen = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._obstacles: list[Violation] = []
        self._checked_for: tuple[object, ...] = ()
        self._open: set[tuple[_Kind, str]] = set()
        self.heading = label(role="heading")
        self.tree = tree = _tree()
        tree.itemExpanded.connect(self._expanded)
        tree.itemCollapsed.connect(self._collapsed)
        tree.itemClicked.connect(self._show)
        tree.itemActivated.connect(self._show)
        layout = column(self.heading, tree, spacing=2)
        self.heading.setAlignment(Qt.AlignmentFlag.AlignTop)
        layout.setStretch(1, 1)
        layout.setContentsMargins(6, 2, 6, 0)
        self.setLayout(layout)
        self.setMinimumWidth(300)
        # Obstacles and fixes take longer than a repaint, so they wait for a pause.
        self._later = after_pause(self, 120, self._think)
        self._surveying = Chore(self)
        self._next = after_pause(self, 1, self._think)
        tree.verticalScrollBar().valueChanged.connect(lambda: self._later.start())
        document.changed.connect(self.refresh)
        self.refresh()

    def _data(self) -> tuple[object, ...]:
        plan = self._document.plan
        return plan.products, plan.shelves, plan.banded_categories, plan.tags, plan.gap

    def refresh(self) -> None:
        violations = self._document.report.violations
        self.heading.setText(
            _counts_said(violations) if violations else all_well_said(self._document.layout)
        )
        groups: dict[tuple[_Kind, str], list[Violation]] = {}
        for violation in (
            self._obstacles if violations and self._data() == self._checked_for else ()
        ):
            groups.setdefault(("obstacle", violation.rule), []).append(violation)
        for violation in violations:
            kind: _Kind = "error" if violation.severity == "error" else "to-do"
            groups.setdefault((kind, violation.rule), []).append(violation)
        self._list([item for key, group in groups.items() for item in _items(*key, group)])
        self._later.start()

    def _list(self, items: list[Item]) -> None:
        """Replaces the rows. The user keeps their place: scrolling, open groups and selection."""
        tree, bar = self.tree, self.tree.verticalScrollBar()
        scrolled, chosen = bar.value(), [item.text(1) for item in tree.selectedItems()]
        tree.clear()
        tree.setVisible(bool(items))
        tree.addTopLevelItems(items)
        for item in items:
            is_to_do = item.kind == "to-do"
            item.setIcon(
                0, icon("todo", theme().caution) if is_to_do else icon("error", theme().error)
            )
            item.setExpanded(item.is_group and (item.kind, item.violations[0].rule) in self._open)
        for text in chosen:
            for found in tree.findItems(text, Qt.MatchFlag.MatchRecursive, 1)[:1]:
                tree.setCurrentItem(found)
        tree.executeDelayedItemsLayout()
        bar.setValue(scrolled)

    def _expanded(self, group: Item) -> None:
        self._open.add((group.kind, group.violations[0].rule))
        if not group.childCount():
            first = group.violations[:_MOST_IN_A_GROUP]
            items = [Item(group.kind, violation.message, [violation]) for violation in first]
            for item in items:
                item.setText(0, "")
            group.addChildren(items)
            if (rest := len(group.violations) - len(items)) > 0:
                group.addChild(QTreeWidgetItem(["", more_said(rest)]))
        self._later.start()

    def _collapsed(self, group: Item) -> None:
        self._open.discard((group.kind, group.violations[0].rule))

    def _show(self, item: QTreeWidgetItem) -> None:
        if isinstance(item, Item):
            self._document.select(pointed_at(self._document.layout, item.violations))
            self.chosen.emit()

    def _think(self) -> None:
        """Looks for obstacles, then for one row's fix at a time, so the window stays quick."""
        document = self._document
        if document.report.valid or document.plan is not document.committed:
            return
        if self._data() != self._checked_for:
            self._checked_for, self._obstacles = self._data(), []
            self._surveying.start(looking_for_obstacles(document.plan), self._take_obstacles)
        if self._surveying.is_running:
            return
        for y in range(2, self.tree.viewport().height(), _ROW_HEIGHT):
            item = self.tree.itemAt(5, y)
            if isinstance(item, Item) and not item.was_tried:
                item.was_tried = True
                fixes = (find(document.plan, item.violations[0]) for find in (fix_for, easing_for))
                self._offer(item, list(filter(None, fixes)))
                self._next.start()
                return

    def _take_obstacles(self, found: list[Violation | None]) -> None:
        self._obstacles = list(filter(None, found))
        self.refresh()

    def _offer(self, item: Item, fixes: list[Fix]) -> None:
        plan, buttons = self._document.plan, []
        for fix in fixes:
            words = shortened(fix.label, _MOST_LETTERS_OF_A_FIX)
            if cost := cost_of(plan, fix.plan):
                words += f" ({cost})"
            made = WrappingButton(words, partial(self._fix, fix))
            made.setToolTip(tooltip(fix.label))
            made.setAccessibleDescription(item.violations[0].message)
            made.setFocusPolicy(Qt.FocusPolicy.TabFocus)
            buttons.append(made)
        if buttons:
            self._put_by(item, buttons)

    def _put_by(self, item: Item, buttons: list[WrappingButton]) -> None:
        """Puts the fixes beside their sentence, or under it if they would squeeze it."""
        wanted = sum(made.sizeHint().width() + _BETWEEN_FIXES for made in buttons)
        if self.tree.isColumnHidden(2) or wanted > self.width() // 2:
            item.setTextAlignment(1, Qt.AlignmentFlag.AlignTop)
            under = column(STRETCH, WrappingRow(*buttons, spacing=_BETWEEN_FIXES), spacing=0)
            self.tree.setItemWidget(item, 1, holding(under))
            self.tree.doItemsLayout()
        else:
            for made in buttons:
                made.setFixedHeight(_ROW_HEIGHT - 2)
            self.tree.setColumnWidth(2, max(self.tree.columnWidth(2), wanted))
            self.tree.setItemWidget(item, 2, holding(row(*buttons, spacing=_BETWEEN_FIXES)))

    def _fix(self, fix: Fix) -> None:
        document, before = self._document, self._document.plan
        if document.edit(fix.label, lambda _plan: fix.plan, by_hand=True):
            account = account_of(before, document.plan) or f"{fix.label}."
            document.announced.emit(_("Done: {account}").format(account=account))

    def resizeEvent(self, event: QResizeEvent) -> None:
        if (is_narrow := self.width() < _ROOM_FOR_FIXES) != self.tree.isColumnHidden(2):
            self.tree.setColumnHidden(2, is_narrow)
            self.refresh()
        self._later.start()

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange and self.isVisible():
            self.refresh()  # for the icons' colours
