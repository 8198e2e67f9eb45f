"""A spreadsheet of one kind of part."""

import csv
import io
from functools import partial
from typing import Any

from PySide6.QtCore import QAbstractItemModel, Qt, Signal
from PySide6.QtGui import QKeyEvent, QKeySequence, QShowEvent
from PySide6.QtWidgets import (
    QAbstractItemDelegate,
    QApplication,
    QComboBox,
    QCompleter,
    QLineEdit,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QTableView,
    QWidget,
)

from rackplanner.editor.panels.sheet_model import SheetModel
from rackplanner.editor.state.document import Document
from rackplanner.editor.state.parts import BAYS, CATEGORIES, PRODUCTS, SHELVES, Kind
from rackplanner.editor.state.selection import Selection, of_products
from rackplanner.editor.widgets.basics import (
    STRETCH,
    Index,
    button,
    choice,
    column,
    label,
    row,
    search_box,
)
from rackplanner.editor.widgets.forms import PICKED, ask_colour, known_names
from rackplanner.files.tables.meaning.headers import header_of
from rackplanner.files.tables.writing import as_text, unguarded
from rackplanner.model.editing.bay_edits import move_bays
from rackplanner.model.editing.setup_edits import move_category

_WIDTHS = {"name": 210, "members": 460, "sku": 100, "category": 110, "tags": 130, "barcode": 120}


def delete_parts(document: Document, kind: Kind, identities: list[object]) -> None:
    chosen = dict.fromkeys(identities)
    words = kind.deletion(document.plan, chosen)
    if chosen and document.edit(
        f"Delete {kind.noun}", lambda plan: kind.delete(plan, chosen), Selection()
    ):
        document.announced.emit(words)


class _Editors(QStyledItemDelegate):
    def __init__(self, view: QTableView, model: SheetModel) -> None:
        super().__init__(view)
        self._view, self._model = view, model

    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        field = self._model.fields[index.column()]
        editor: QWidget
        if options := ("yes", "no") if field.kind == "flag" else field.choices:
            editor = combo = choice(field.label, {word: word for word in options})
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

    def setModelData(self, editor: QWidget, model: QAbstractItemModel, index: Index) -> None:
        if (
            isinstance(editor, QLineEdit)
            and not editor.isModified()
            and editor.text() == index.data()
        ):
            return
        text = editor.currentText() if isinstance(editor, QComboBox) else editor.property("text")
        rows = {
            cell.row() for cell in self._view.selectedIndexes() if cell.column() == index.column()
        }
        rows = rows if index.row() in rows else {index.row()}
        self._model.enter((number, index.column(), text) for number in sorted(rows))


class _Grid(QTableView):
    delete_wanted = Signal()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.matches(QKeySequence.StandardKey.Delete):
            self.delete_wanted.emit()
            return
        is_enter = event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter)
        if (
            is_enter
            and self.state() != QTableView.State.EditingState
            and self.currentIndex().isValid()
        ):
            self.edit(self.currentIndex())
        else:
            super().keyPressEvent(event)

    def closeEditor(self, editor: QWidget, hint: QAbstractItemDelegate.EndEditHint) -> None:
        """Enter steps down, as in Excel."""
        super().closeEditor(editor, hint)
        here = self.currentIndex()
        below = here.siblingAtRow(here.row() + 1)
        is_enter = hint == QAbstractItemDelegate.EndEditHint.SubmitModelCache
        if is_enter and below.isValid() and len(self.selectedIndexes()) == 1:
            self.setCurrentIndex(below)


class Sheet(QWidget):
    import_wanted = Signal()  # of what is on the clipboard

    def __init__(self, document: Document, kind: Kind) -> None:
        super().__init__()
        self._document, self.kind = document, kind
        self.model = SheetModel(document, kind)
        self.view = view = _Grid()
        view.setAccessibleName(f"Table with a row for each {kind.noun}")
        view.setModel(self.model)
        view.delete_wanted.connect(self.delete)
        view.setItemDelegate(_Editors(view, self.model))
        view.setAlternatingRowColors(True)
        view.setWordWrap(False)
        view.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        view.verticalHeader().setDefaultSectionSize(24)
        view.selectionModel().selectionChanged.connect(self._picked)
        for number, field in enumerate(kind.fields):
            needs = view.fontMetrics().horizontalAdvance(field.heading(document.plan)) + 34
            view.setColumnWidth(
                number, max(needs, _WIDTHS.get(field.name, 70 if kind is PRODUCTS else 110))
            )
        self.search = search_box("Filter", lambda: self.model.search(self.search.text()))
        tools: list[QWidget] = [
            button(f"Add {kind.noun}", self.add),
            button("Delete rows", self.delete_rows),
        ]
        if kind in (CATEGORIES, BAYS):
            tools += [
                button("Move up", lambda: self._move(-1)),
                button("Move down", lambda: self._move(1)),
            ]
        if kind is CATEGORIES:
            tools.append(button("Choose colour…", self._choose_colour))
        if kind is PRODUCTS:
            view.horizontalHeader().setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
            view.setSortingEnabled(True)
        self.search.setMaximumWidth(220)
        self.setLayout(
            column(row(*tools, STRETCH, self.search), label(kind.help, "hint"), view, margin=6)
        )
        self.search.setVisible(kind is PRODUCTS)
        document.changed.connect(self._refresh)

    def _refresh(self) -> None:
        if self.isVisible():
            self.model.refresh()

    def showEvent(self, event: QShowEvent) -> None:
        self.model.refresh()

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
            self._document.select(Selection(category=chosen[0]))

    def _go_to(self, identity: object) -> None:
        rows = (n for n in range(self.model.rowCount()) if self.model.identity(n) == identity)
        self.view.setCurrentIndex(self.model.index(next(rows, 0), 0))
        self.view.setFocus()

    def add(self) -> None:
        self.search.clear()
        before = dict(self.kind.rows(self._document.plan))
        if self._document.edit(f"Add {self.kind.noun}", self.kind.add):
            self._go_to(next(i for i, _ in self.kind.rows(self._document.plan) if i not in before))

    def delete_rows(self) -> None:
        delete_parts(self._document, self.kind, self._chosen())

    def delete(self) -> None:
        """The Delete key empties cells, or deletes rows that are selected whole."""
        if self.view.selectionModel().selectedRows():
            self.delete_rows()
        else:
            self.model.enter(
                (cell.row(), cell.column(), "") for cell in self.view.selectedIndexes()
            )

    def _move(self, step: int) -> None:
        for name in map(str, self._chosen()[:1]):
            move = (
                partial(move_bays, names=[name])
                if self.kind is BAYS
                else partial(move_category, name=name)
            )
            self._document.edit(f"Move {name}", partial(move, step=step))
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

    def paste(self, text: str) -> bool:
        """One value fills the selection; a block starts at its corner. False if it cannot."""
        block = list(csv.reader(io.StringIO(text, newline=""), delimiter="\t"))
        chosen = sorted((cell.row(), cell.column()) for cell in self.view.selectedIndexes())
        if not chosen or not any(block):
            return False
        if len(block) == len(block[0]) == 1:
            cells = [(y, x, block[0][0]) for y, x in chosen]
        else:
            top, left = chosen[0]
            cells = [
                (top + y, left + x, cell)
                for y, line in enumerate(block)
                for x, cell in enumerate(line)
            ]
        has_headers = len(block) > 1 and any(header_of(cell).field == "sku" for cell in block[0])
        if has_headers or any(not self.model.hasIndex(y, x) for y, x, _ in cells):
            return False
        self.model.enter((y, x, unguarded(cell)) for y, x, cell in cells)
        return True
