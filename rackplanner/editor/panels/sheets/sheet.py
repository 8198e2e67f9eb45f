"""A spreadsheet of one kind of part."""

import csv
import io
from collections.abc import Callable, Sequence
from functools import cached_property, partial
from typing import Any

from PySide6.QtCore import QAbstractItemModel, QPoint, Qt, Signal
from PySide6.QtGui import QKeySequence, QShowEvent
from PySide6.QtWidgets import (
    QApplication,
    QComboBox,
    QCompleter,
    QHeaderView,
    QLayout,
    QLineEdit,
    QMenu,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QTableView,
    QWidget,
)

from rackplanner.editor.panels.on_demand import OnDemand
from rackplanner.editor.panels.sheets.bands_tick import BandsTick
from rackplanner.editor.panels.sheets.column_filter import ColumnFilter
from rackplanner.editor.panels.sheets.deleting import delete_parts
from rackplanner.editor.panels.sheets.grid import FILL_DOWN, FILTER, Grid
from rackplanner.editor.panels.sheets.sheet_model import SheetModel, cell_text
from rackplanner.editor.panels.wrapping_row import WrappingRow
from rackplanner.editor.state.document import Document
from rackplanner.editor.state.parts import BAYS, CATEGORIES, PRODUCTS, SHELVES, SheetKind
from rackplanner.editor.state.selection import Selection, of_products
from rackplanner.editor.widgets import prompts
from rackplanner.editor.widgets.basics import (
    Index,
    button,
    choice,
    column,
    holding,
    label,
    row,
    search_box,
)
from rackplanner.editor.widgets.forms import PICKED, ask_colour, known_names
from rackplanner.files.tables.meaning.headers import header_of
from rackplanner.files.tables.writing import as_text, unguarded
from rackplanner.language import _, ngettext, pgettext
from rackplanner.model.editing.racking.bay_edits import move_bays
from rackplanner.model.editing.setup_edits import move_category
from rackplanner.model.errors import PlanError
from rackplanner.model.fields import Field
from rackplanner.model.typed import for_file
from rackplanner.model.wording import sentences

_WIDTHS = {"name": 190, "members": 460, "sku": 100, "category": 110, "tags": 130, "barcode": 120}
_WIDTHS["codes"] = 300


def _options_of(field: Field) -> Sequence[object]:
    """The values to choose from; none if the field is typed."""
    return (True, False) if field.kind == "flag" else field.choices


def _with_keys(words: str, keys: QKeySequence | QKeySequence.StandardKey) -> str:
    """A menu's entry that shows its shortcut, which is handled elsewhere."""
    return f"{words}\t{QKeySequence(keys).toString(QKeySequence.SequenceFormat.NativeText)}"


class _Editors(QStyledItemDelegate):
    def __init__(self, view: QTableView, model: SheetModel) -> None:
        super().__init__(view)
        self._view, self._model = view, model

    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        field = self._model.fields[index.column()]
        editor: QWidget
        if options := _options_of(field):
            shown = {for_file(value): cell_text(field, value) for value in options}
            editor = combo = choice(field.label, shown)
            combo.activated.connect(lambda: self.commitData.emit(combo))
        else:
            editor = line = QLineEdit()
            if field.name in PICKED:
                names = QCompleter(known_names(self._model.document.plan, field.name), line)
                names.setCaseSensitivity(Qt.CaseSensitivity.CaseInsensitive)
                line.setCompleter(names)
        editor.setParent(parent)
        editor.setAccessibleName(field.label)
        return editor

    def setEditorData(self, editor: QWidget, index: Index) -> None:
        if isinstance(editor, QComboBox):
            editor.setCurrentIndex(max(0, editor.findData(for_file(self._model.value_at(index)))))
        else:
            super().setEditorData(editor, index)

    def setModelData(self, editor: QWidget, model: QAbstractItemModel, index: Index) -> None:
        if (
            isinstance(editor, QLineEdit)
            and not editor.isModified()
            and editor.text() == index.data()
        ):
            return
        text = editor.currentData() if isinstance(editor, QComboBox) else editor.property("text")
        rows = {
            cell.row() for cell in self._view.selectedIndexes() if cell.column() == index.column()
        }
        rows = rows if index.row() in rows else {index.row()}
        self._model.enter((number, index.column(), text) for number in sorted(rows))


class SheetPage(OnDemand):
    import_offered = Signal(str)  # of what is on the clipboard, and why it was not pasted
    paste_wanted = Signal()

    def __init__(self, document: Document, kind: SheetKind) -> None:
        super().__init__(self._lay_out)
        self._document, self.kind = document, kind
        self.model = SheetModel(document, kind)
        document.changed.connect(self._refresh)

    @cached_property
    def view(self) -> Grid:
        document, kind = self._document, self.kind
        view = Grid(self.model, frozen=2 if kind is PRODUCTS else 0)
        view.setAccessibleName(_(kind.texts.table))
        view.delete_wanted.connect(self.delete)
        view.fill_wanted.connect(self.fill_down)
        view.filter_wanted.connect(self.choose_filter)
        view.setItemDelegate(_Editors(view, self.model))
        for table in view, view.cover:
            table.customContextMenuRequested.connect(partial(self._show_menu, table))
            header = table.horizontalHeader()
            header.customContextMenuRequested.connect(partial(self._filter_at, header))
        view.selectionModel().selectionChanged.connect(self._picked)
        for number, field in enumerate(kind.fields):
            texts = [field.heading(document.plan), *map(field.choice_name, field.choices)]
            needs = max(map(view.fontMetrics().horizontalAdvance, texts)) + 34
            view.setColumnWidth(
                number, max(needs, _WIDTHS.get(field.name, 70 if kind is PRODUCTS else 110))
            )
        if kind is PRODUCTS:
            view.horizontalHeader().setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
            view.setSortingEnabled(True)
        return view

    def _lay_out(self) -> QLayout:
        kind, view = self.kind, self.view
        self.unfilter = button(_("Show all"), self.show_all)
        self.model.modelReset.connect(self._count_hidden)
        self.search = search_box(_("Search"), lambda: self.model.search(self.search.text()))
        tools: list[QWidget] = [
            button(_(kind.texts.add), self.add),
            button(_("Delete rows"), self.delete_rows),
        ]
        if kind in (CATEGORIES, BAYS):
            tools += [
                button(_("Move up"), lambda: self._move(-1)),
                button(_("Move down"), lambda: self._move(1)),
            ]
        if kind is CATEGORIES:
            tools.append(button(_("Choose colour…"), self._choose_colour))
        self.search.setMaximumWidth(220)
        filters = self.unfilter, button(_("Filter…"), self.choose_filter), self.search
        toolbar = row(WrappingRow(*tools), *filters)
        toolbar.setStretch(0, 1)
        top = holding(toolbar)
        top.setMinimumWidth(1)  # a sheet that is not on show must not widen the rack
        ticks = [BandsTick(self._document)] if kind is CATEGORIES else []
        self.unfilter.hide()
        self.search.setVisible(kind is PRODUCTS)
        return column(top, *ticks, label(_(kind.texts.help), "hint"), view, margin=6)

    def _refresh(self) -> None:
        if self.isVisible():
            self.model.refresh()
            for number, field in enumerate(self.kind.fields):
                self.view.setColumnHidden(number, not field.is_used(self._document.plan))

    def showEvent(self, event: QShowEvent) -> None:
        self._refresh()

    def _chosen(self) -> list[object]:
        spans = self.view.selectionModel().selection().toList()
        rows = sorted({n for span in spans for n in range(span.top(), span.bottom() + 1)})
        return [self.model.identity(number) for number in rows]

    def _picked(self) -> None:
        chosen: list[Any] = self._chosen()
        if self.kind is PRODUCTS:
            self._document.select(of_products(self._document.layout, chosen))
        elif self.kind is SHELVES:
            self._document.select(Selection(shelves=tuple(sorted(chosen))))
        elif self.kind is BAYS:
            self._document.select(Selection(bays=tuple(chosen)))
        elif self.kind is CATEGORIES and chosen:
            band = chosen[0] if self._document.plan.bands else None
            self._document.select(Selection(category=band))

    def _go_to(self, identity: object) -> None:
        rows = (n for n in range(self.model.rowCount()) if self.model.identity(n) == identity)
        self.view.setCurrentIndex(self.model.index(next(rows, 0), 0))
        self.view.setFocus()
        self.view.executeDelayedItemsLayout()  # or the scroll bar does not yet reach a new row
        self.view.scrollTo(self.view.currentIndex())

    def add(self) -> None:
        self.show_all()
        before = dict(self.kind.rows(self._document.plan))
        if self._document.edit(_(self.kind.texts.add), self.kind.add):
            self._go_to(
                next(i for i, part in self.kind.rows(self._document.plan) if i not in before)
            )

    def delete_rows(self) -> None:
        delete_parts(self._document, self.kind, self._chosen())

    def delete(self) -> None:
        """Empties the selected cells, or deletes the rows that are selected whole."""
        if self.view.selectionModel().selectedRows():
            self.delete_rows()
        else:
            self.clear()

    def clear(self) -> None:
        self.model.enter((cell.row(), cell.column(), "") for cell in self.view.selectedIndexes())

    def _move(self, step: int) -> None:
        for name in map(str, self._chosen()[:1]):
            move = (
                partial(move_bays, names=[name])
                if self.kind is BAYS
                else partial(move_category, name=name)
            )
            self._document.edit(_("Move {name}").format(name=name), partial(move, step=step))
            self._go_to(name)

    def _choose_colour(self) -> None:
        rows = {cell.row() for cell in self.view.selectedIndexes()}
        if rows and (colour := ask_colour(self, "")):
            self.model.enter((number, len(self.kind.fields) - 1, colour) for number in rows)

    def copy(self) -> None:
        cells = {(cell.row(), cell.column()): cell.data() for cell in self.view.selectedIndexes()}
        rows, columns = (sorted({place[n] for place in cells}) for n in (0, 1))
        text = as_text([[cells.get((y, x), "") for x in columns] for y in rows], "\t")
        QApplication.clipboard().setText(text)

    def cut(self) -> None:
        self.copy()
        self.clear()

    def paste(self, text: str) -> None:
        """Pastes copied cells. One value fills the selection; a block starts at its corner."""
        block = list(csv.reader(io.StringIO(text, newline=""), delimiter="\t"))
        chosen = sorted((cell.row(), cell.column()) for cell in self.view.selectedIndexes())
        if not any(block):
            raise PlanError(_("There is nothing to paste. Copy some cells first."))
        if fault := self._misfit(block, chosen):
            if self.kind is not PRODUCTS:
                raise PlanError(fault)
            self.import_offered.emit(fault)
        elif len(block) == len(block[0]) == 1:
            self.model.enter((y, x, unguarded(block[0][0])) for y, x in chosen)
        else:
            top, left = chosen[0]
            lines, columns = enumerate(block, top), self._columns_from(left)
            self.model.enter(
                (y, x, unguarded(cell))
                for y, line in lines
                for x, cell in zip(columns, line, strict=False)
            )

    def _columns_from(self, left: int) -> list[int]:
        """The columns on show, from that one on."""
        return [x for x in range(left, self.model.columnCount()) if not self.view.isColumnHidden(x)]

    def _misfit(self, block: list[list[str]], chosen: list[tuple[int, int]]) -> str:
        if len(block) > 1 and any(header_of(cell).field == "sku" for cell in block[0]):
            return _("Nothing was pasted, as the first row has headings.")
        if not chosen:
            return _("Nothing was pasted. Select the cell where it should start.")
        (top, left), width = chosen[0], max(map(len, block))
        if (room := self.model.rowCount() - top) < len(block):
            needed = len(block)
            words = ngettext(
                "From row {row}, column {column}, there is room for {n:,} row, not {needed:,}.",
                "From row {row}, column {column}, there is room for {n:,} rows, not {needed:,}.",
                room,
            )
        elif (room := len(self._columns_from(left))) < width:
            needed = width
            words = ngettext(
                "From row {row}, column {column}, there is room for {n:,} column, not {needed:,}.",
                "From row {row}, column {column}, there is room for {n:,} columns, not {needed:,}.",
                room,
            )
        else:
            return ""
        why = words.format(row=top + 1, column=self.kind.fields[left].label, n=room, needed=needed)
        return sentences(_("Nothing was pasted."), why)

    def fill_down(self) -> None:
        """Copies each column's top selected cell to the others.

        A lone cell takes the value above it.
        """
        columns: dict[int, list[int]] = {}
        for cell in self.view.selectedIndexes():
            columns.setdefault(cell.column(), []).append(cell.row())
        tops = {
            x: max(0, rows[0] - 1) if len(rows) == 1 else min(rows) for x, rows in columns.items()
        }
        self.model.enter(
            (y, x, self.model.index(tops[x], x).data()) for x in columns for y in columns[x]
        )

    def _filter_at(self, header: QHeaderView, point: QPoint) -> None:
        if (number := header.logicalIndexAt(point)) >= 0:
            self.choose_filter(number)

    def choose_filter(self, number: int | None = None) -> None:
        number = max(0, self.view.currentIndex().column()) if number is None else number
        counts, filters = self.model.values_in(number), dict(self.model.filters)
        heading = self.kind.fields[number].label
        dialog = ColumnFilter(self, heading, counts, filters.pop(number, counts))
        if prompts.run_dialog(dialog):
            ticked = set(dialog.values.ticked)
            self.model.set_filters(filters | ({number: ticked} if ticked != counts.keys() else {}))

    def _only_this_value(self) -> None:
        here = self.view.currentIndex()
        self.model.set_filters(self.model.filters | {here.column(): {here.data()}})

    def show_all(self) -> None:
        self.search.clear()
        self.model.set_filters({})

    def _count_hidden(self) -> None:
        count = self.model.hidden_count
        words = ngettext("Show {n:,} hidden row", "Show {n:,} hidden rows", count)
        self.unfilter.setText(words.format(n=count))
        self.unfilter.setVisible(bool(count))

    def _show_menu(self, table: QTableView, point: QPoint) -> None:
        self.menu = menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        keys = QKeySequence.StandardKey
        groups: list[dict[str, Callable[[], object]]] = [
            {
                _with_keys(_("Cut"), keys.Cut): self.cut,
                _with_keys(_("Copy"), keys.Copy): self.copy,
                _with_keys(_("Paste"), keys.Paste): self.paste_wanted.emit,
            },
            {
                _with_keys(_("Fill down"), FILL_DOWN): self.fill_down,
                pgettext("empty the cells", "Clear"): self.clear,
            },
            {
                _("Show only this value"): self._only_this_value,
                _with_keys(_("Filter…"), FILTER): self.choose_filter,
            },
            {_(self.kind.texts.add): self.add, _("Delete rows"): self.delete_rows},
        ]
        if self.view.isSortingEnabled():
            sort = partial(self.view.sortByColumn, self.view.currentIndex().column())
            groups[2] |= {
                _("Sort A to Z"): partial(sort, Qt.SortOrder.AscendingOrder),
                _("Sort Z to A"): partial(sort, Qt.SortOrder.DescendingOrder),
            }
        for group in groups if self.view.currentIndex().isValid() else groups[-1:]:
            for words, run in group.items():
                menu.addAction(words).triggered.connect(lambda checked=False, run=run: run())
            menu.addSeparator()
        menu.popup(table.viewport().mapToGlobal(point))
