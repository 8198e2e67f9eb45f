"""The cells of a sheet: Excel's keys, and first columns that stay in view."""

from PySide6.QtCore import QEvent, Qt, Signal
from PySide6.QtGui import QKeyEvent, QKeySequence
from PySide6.QtWidgets import QAbstractItemDelegate, QFrame, QHeaderView, QTableView, QWidget

from rackplanner.editor.panels.sheets.selecting import Cells, Headings
from rackplanner.editor.panels.sheets.sheet_model import SheetModel
from rackplanner.editor.widgets.basics import Index
from rackplanner.language import _

# untranslated: Qt reads the names of keys in English
FILL_DOWN, FILTER = QKeySequence("Ctrl+D"), QKeySequence("Alt+Down")
_ROW_HEIGHT = 24


def _set_up(view: Cells, model: SheetModel) -> None:
    view.setHorizontalHeader(Headings(view, view.selecting))
    view.setModel(model)
    view.setAlternatingRowColors(True)
    view.setWordWrap(False)
    view.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
    view.verticalHeader().setDefaultSectionSize(_ROW_HEIGHT)
    for part in view, view.horizontalHeader():
        part.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)


class Grid(Cells):
    """A sheet's cells.

    A second view lies over the `frozen` columns while they are scrolled away.
    """

    delete_wanted = Signal()
    fill_wanted = Signal()
    filter_wanted = Signal()

    def __init__(self, model: SheetModel, frozen: int) -> None:
        super().__init__()
        self._frozen, self.cover = frozen, Cells(self)
        cover = self.cover
        for view in self, cover:
            _set_up(view, model)
        cover.setSelectionModel(self.selectionModel())
        cover.setFocusProxy(self)
        cover.setEditTriggers(QTableView.EditTrigger.NoEditTriggers)
        cover.setFrameShape(QFrame.Shape.NoFrame)
        cover.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        cover.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        cover.setAutoScroll(False)
        cover.setAccessibleName(_("The first columns"))
        cover.verticalHeader().hide()
        cover.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        cover.doubleClicked.connect(self._edit_frozen)
        cover.raise_()  # over the headings too, which were made after it
        cover.hide()
        self.verticalScrollBar().valueChanged.connect(cover.verticalScrollBar().setValue)
        cover.verticalScrollBar().valueChanged.connect(self.verticalScrollBar().setValue)
        self.horizontalScrollBar().valueChanged.connect(self._place_cover)

    @property
    def _frozen_width(self) -> int:
        return sum(map(self.columnWidth, range(self._frozen)))

    def _place_cover(self) -> None:
        cover, cells, header = self.cover, self.viewport().geometry(), self.horizontalHeader()
        for number in range(self._frozen):
            cover.setColumnWidth(number, self.columnWidth(number))
        cover.horizontalHeader().setFixedHeight(header.height())
        cover.setGeometry(
            cells.x(), header.y(), self._frozen_width, header.height() + cells.height()
        )
        has_room = 0 < self._frozen_width < cells.width() * 0.7
        cover.setVisible(has_room and self.horizontalScrollBar().value() > 0)
        cover.verticalScrollBar().setValue(self.verticalScrollBar().value())

    def updateGeometries(self) -> None:
        super().updateGeometries()
        self._place_cover()

    def scrollTo(
        self, index: Index, hint: QTableView.ScrollHint = QTableView.ScrollHint.EnsureVisible
    ) -> None:
        super().scrollTo(index, hint)
        hidden = self._frozen_width - self.visualRect(index).left()
        if self.cover.isVisible() and index.column() >= self._frozen and hidden > 0:
            self.horizontalScrollBar().setValue(self.horizontalScrollBar().value() - hidden)

    def currentChanged(self, current: Index, previous: Index) -> None:
        """Scrolls to the current cell.

        A click on a frozen cell leaves the other columns where they are.
        """
        across = self.horizontalScrollBar().value()
        is_clicked = self.cover.isVisible() and self.cover.underMouse()
        super().currentChanged(current, previous)
        if current.column() < self._frozen:
            self.horizontalScrollBar().setValue(across if is_clicked else 0)

    def _edit_frozen(self, index: Index) -> None:
        self.horizontalScrollBar().setValue(0)
        self.edit(index)

    def event(self, event: QEvent) -> bool:
        """Takes Ctrl+D for Fill down, as in Excel, before the window takes it for Compare."""
        is_offer = event.type() == QEvent.Type.ShortcutOverride
        if is_offer and isinstance(event, QKeyEvent) and _keys(event) == FILL_DOWN:
            event.accept()
            return True
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        is_enter = event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter)
        is_idle = self.state() != QTableView.State.EditingState and self.currentIndex().isValid()
        if _keys(event) == FILL_DOWN:  # first, since on Linux it also means Delete
            self.fill_wanted.emit()
        elif event.key() == Qt.Key.Key_Delete and not event.matches(QKeySequence.StandardKey.Cut):
            self.delete_wanted.emit()
        elif _keys(event) == FILTER:
            self.filter_wanted.emit()
        elif is_enter and is_idle:
            self.edit(self.currentIndex())
        elif not (is_idle and self.selecting.take_key(event)):
            super().keyPressEvent(event)
        if self.state() == QTableView.State.EditingState:
            self.scrollTo(self.currentIndex())
            if self.currentIndex().column() < self._frozen:
                self.horizontalScrollBar().setValue(0)

    def closeEditor(self, editor: QWidget, hint: QAbstractItemDelegate.EndEditHint) -> None:
        """Closes the cell's editor. Enter steps down, as in Excel."""
        super().closeEditor(editor, hint)
        here = self.currentIndex()
        below = here.siblingAtRow(here.row() + 1)
        is_enter = hint == QAbstractItemDelegate.EndEditHint.SubmitModelCache
        if is_enter and below.isValid() and len(self.selectedIndexes()) == 1:
            self.setCurrentIndex(below)


def _keys(event: QKeyEvent) -> QKeySequence:
    return QKeySequence(event.keyCombination())
