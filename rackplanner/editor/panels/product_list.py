"""The products to drag from, unplaced first."""

from collections.abc import Collection, Sequence
from typing import Any

from PySide6.QtCore import (
    QAbstractListModel,
    QItemSelection,
    QItemSelectionModel,
    QMimeData,
    QModelIndex,
    QRectF,
    QSignalBlocker,
    QSize,
    Qt,
    Signal,
)
from PySide6.QtGui import QColor, QDrag, QKeyEvent, QPainter, QPixmap
from PySide6.QtWidgets import (
    QAbstractItemView,
    QHeaderView,
    QStyle,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QTableView,
    QWidget,
)

from rackplanner.drawing.products.painting import paint_picture, pictures_for
from rackplanner.drawing.rack.marks import NoteMark
from rackplanner.drawing.style.colouring import category_colours
from rackplanner.drawing.style.stamps import Stamps
from rackplanner.drawing.style.text import width_of, write
from rackplanner.editor.canvas.canvas import dragged_products
from rackplanner.editor.state.describing import note_lines
from rackplanner.editor.state.document import Document
from rackplanner.editor.state.searching import products_found
from rackplanner.editor.state.selection import Selection, of_keys, of_products
from rackplanner.editor.widgets.basics import Index, choice, column, label, search_box, tooltip
from rackplanner.editor.widgets.look import theme
from rackplanner.language import N_, _
from rackplanner.model.places.locations import held_codes
from rackplanner.model.plan import Product, size_of, title_of
from rackplanner.model.wording import bays_named, shelves_named, shortened
from rackplanner.model.work.labour import unmeasured
from rackplanner.rules.left_out import TO_PLACE, reason_left_out

_FILTERS = {
    "all": N_("All products"),
    "unplaced": N_("Not placed"),
    "placed": N_("Placed"),
    "required": N_("Must still be placed"),
}
_ROW_HEIGHT, _PICTURE = 39, 33


class _Model(QAbstractListModel):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.document = document
        self.products: list[Product] = []

    def rowCount(self, parent: Index | None = None) -> int:
        return 0 if parent and parent.isValid() else len(self.products)

    def data(self, index: Index, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        if role == Qt.ItemDataRole.ToolTipRole:
            product, layout = self.products[index.row()], self.document.layout
            advice = _("Drag it to a shelf, or double-click for its best place.")
            lines = [title_of(product), advice]
            if product.sku not in layout.by_sku:
                reason = reason_left_out(layout, product.sku)
                lines = lines if reason.kind == TO_PLACE else [reason.message, reason.cure]
            return tooltip("\n".join([*lines, *note_lines(product)]))
        return title_of(self.products[index.row()]) if role == Qt.ItemDataRole.DisplayRole else None

    def flags(self, index: Index) -> Qt.ItemFlag:
        return super().flags(index) | Qt.ItemFlag.ItemIsDragEnabled

    def mimeData(self, indexes: Sequence[QModelIndex]) -> QMimeData:
        rows = sorted(index.row() for index in indexes)
        return dragged_products(self.document, [self.products[row].sku for row in rows])


class _RowPainter(QStyledItemDelegate):
    def __init__(self, model: _Model) -> None:
        super().__init__(model)
        self._model = model
        self.colours: dict[str | None, str] = {}

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        product, document, look = self._model.products[index.row()], self._model.document, theme()
        box, shelves = QRectF(option.rect), document.layout.spots_of(product.sku)
        if shelves:
            bay = shelves[0].bay
            if bay:
                state = bays_named([shortened(bay, 12)])
            else:
                state = shelves_named(spot.shelf for spot in shelves)
        else:
            state = reason_left_out(document.layout, product.sku).label
        ink, faint = look.text, look.faint
        note = look.caution if product.min_shelves and not shelves else look.faint
        painter.save()
        if option.state & QStyle.StateFlag.State_Selected:
            painter.fillRect(box, option.palette.highlight())
            ink = faint = note = QColor("white")
        painter.fillRect(
            QRectF(box.left() + 4, box.top() + 5, 6, box.height() - 10),
            QColor(self.colours[product.category]),
        )
        top = QRectF(box.left() + 16, box.top() + 3, box.width() - 21, 18)
        if picture_of := pictures_for(painter):
            place = QRectF(top.left() - 2, top.top(), _PICTURE, _PICTURE)
            top.setLeft(place.right() + 5)
            if picture := picture_of(product):
                paint_picture(painter, picture, [place])
        bottom = top.translated(0, 16)
        if product.note:
            Stamps(painter).put(NoteMark(12), top.right() - 6, top.center().y())
            top.setRight(top.right() - 16)
        write(painter, top, product.name or product.sku, 13, ink, bold=not shelves)
        write(painter, bottom, state, 12, note, 1)
        facts = size_of(product, document.plan.unit)
        if product.name:
            facts = f"{product.sku} · {facts}"
        write(painter, bottom.adjusted(0, 0, -width_of(state, 12) - 6, 0), facts, 12, faint)
        painter.restore()


class _View(QTableView):
    """The list of products, as a table: that lays out 20,000 rows without measuring each."""

    entered_key = Signal()

    def startDrag(self, actions: Qt.DropAction) -> None:
        drag, nothing = QDrag(self), QPixmap(1, 1)
        nothing.fill(Qt.GlobalColor.transparent)  # the ghost on the rack is the picture
        drag.setPixmap(nothing)
        drag.setMimeData(self.model().mimeData(self.selectedIndexes()))
        drag.exec(Qt.DropAction.CopyAction)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self.entered_key.emit()
        else:
            super().keyPressEvent(event)

    def sizeHint(self) -> QSize:
        return QSize(250, 300)


def _listed(products: Sequence[Product], kind: str, placed: Collection[str]) -> list[Product]:
    """The products that pass the filter, with those still to place first."""
    waiting = [p for p in products if p.sku not in placed] if kind != "placed" else []
    listed = [p for p in waiting if p.min_shelves]
    listed += [p for p in waiting if not p.min_shelves and kind != "required"]
    return (
        listed + [p for p in products if p.sku in placed] if kind in ("all", "placed") else listed
    )


class ProductList(QWidget):
    place_wanted = Signal()
    chosen = Signal()
    jumped = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document, self._following = document, False
        self._followed: tuple[str, ...] = ()  # the SKUs whose rows are selected
        self.model = _Model(document)
        self._rows = _RowPainter(self.model)
        self.search = search_box(_("Search products or locations"), self.refresh)
        self.search.returnPressed.connect(self._jump)
        self.filter = choice(
            _("Which products to list"), {kind: _(words) for kind, words in _FILTERS.items()}
        )
        self.filter.currentIndexChanged.connect(self.refresh)
        self._empty = label(role="hint")
        self.view = view = _View()
        view.setAccessibleName(_("Products"))
        view.setModel(self.model)
        view.setItemDelegate(self._rows)
        view.setShowGrid(False)
        view.setTabKeyNavigation(False)
        view.horizontalHeader().hide()
        view.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        view.verticalHeader().hide()
        view.verticalHeader().setDefaultSectionSize(_ROW_HEIGHT)
        view.setDragDropMode(QAbstractItemView.DragDropMode.DragOnly)
        view.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        view.doubleClicked.connect(self.place_wanted)
        view.entered_key.connect(self.place_wanted)
        view.selectionModel().selectionChanged.connect(self._picked)
        self.setLayout(column(self.search, self.filter, self._empty, view, margin=6))
        document.changed.connect(self.refresh)
        document.selection_changed.connect(self._follow)
        self.refresh()

    def refresh(self) -> None:
        plan, layout = self._document.plan, self._document.layout
        products = products_found(layout, self.search.text())
        if plan.has_bins != (self.filter.count() > len(_FILTERS)):
            with QSignalBlocker(self.filter):
                self.filter.removeItem(len(_FILTERS))
                if plan.has_bins:
                    self.filter.addItem(_("Most worth measuring"))
        if kind := self.filter.currentData():
            listed = _listed(products, kind, layout.by_sku)
        else:
            found = {product.sku for product in products}
            listed = [product for product in unmeasured(layout) if product.sku in found]
        self._rows.colours = category_colours(plan)
        self._show(listed)
        self._empty.setText(
            _("None match.")
            if plan.products
            else _("No products yet. Click Import, or add them on the Products sheet.")
        )
        self._empty.setVisible(not listed)
        self.view.viewport().update()

    def _show(self, listed: list[Product]) -> None:
        if [p.sku for p in self.model.products] == [p.sku for p in listed]:  # each keeps its row
            self.model.products = listed
            return
        scrolled = self.view.verticalScrollBar().value()
        self.model.beginResetModel()
        self.model.products = listed
        self.model.endResetModel()
        self._followed = ()
        self._follow()
        self.view.verticalScrollBar().setValue(scrolled)

    def show_left_out(self) -> None:
        self.search.clear()
        self.filter.setCurrentIndex(self.filter.findData("unplaced"))
        self.view.setFocus()

    def show_unmeasured(self) -> None:
        self.search.clear()
        self.filter.setCurrentIndex(len(_FILTERS))
        self.view.setFocus()

    def _jump(self) -> None:
        """Goes to the location, SKU or bay that was typed, or else to the first match."""
        layout, typed = self._document.layout, self.search.text().strip().casefold()
        codes = held_codes(layout)
        skus = [p.sku for p in self.model.products if p.sku.casefold() == typed]
        bays = [
            bay.name
            for bay in layout.plan.bays
            if typed in (bay.name.casefold(), bays_named([bay.name]).casefold())
        ]
        if keys := [key for key, code in codes if code.casefold() == typed]:
            self._document.select(of_keys(keys))
        elif bays and not skus:
            self._document.select(Selection(bays=(bays[0],)))
        elif typed and self.model.products:
            self._document.select(of_products(layout, skus or [self.model.products[0].sku]))
        else:
            return
        self.chosen.emit()
        self.jumped.emit()

    def _picked(self) -> None:
        if not self._following:
            rows = sorted(index.row() for index in self.view.selectedIndexes())
            self._following = True
            self._document.select(
                of_products(self._document.layout, (self.model.products[n].sku for n in rows))
            )
            self._following = False
            self.chosen.emit()

    def _follow(self) -> None:
        was, self._followed = self._followed, self._document.selection.skus
        if self._following or was == self._followed:
            return
        skus, rows = set(self._followed), QItemSelection()
        for number, product in enumerate(self.model.products if skus else ()):
            if product.sku in skus:
                rows.select(self.model.index(number), self.model.index(number))
        self._following = True
        self.view.selectionModel().select(rows, QItemSelectionModel.SelectionFlag.ClearAndSelect)
        self._following = False
