"""The table as it will be read: a choice of field above each column, and a tick for each row."""

from functools import partial
from typing import Any

from PySide6.QtCore import QAbstractTableModel, Qt, Signal
from PySide6.QtWidgets import QCheckBox, QComboBox, QLayout, QTableView, QTableWidget, QWidget

from rackplanner.drawing.style.theme import faded
from rackplanner.editor.state.searching import matches
from rackplanner.editor.state.timers import after_pause
from rackplanner.editor.widgets.basics import (
    STRETCH,
    Index,
    button,
    choice,
    column,
    label,
    row,
    search_box,
    tooltip,
)
from rackplanner.editor.widgets.look import icon, theme
from rackplanner.files.tables.meaning.headers import MEASURED
from rackplanner.files.tables.products.rows import Row
from rackplanner.files.tables.reader.table import Table
from rackplanner.files.tables.sources.sheets import text_of
from rackplanner.language import _, pgettext
from rackplanner.model.units import GRAMS, MILLIMETRES

_Role = Qt.ItemDataRole
_MOST_COLUMNS = 120
_FIRST_WIDTH, _WIDTH, _WIDE = 270, 120, 180
_AROUND_CHOICE = 32  # pixels, for its frame and its arrow


class RowsModel(QAbstractTableModel):
    """The rows of the table. Column 0 has the tick, the row's number and its fate."""

    edited = Signal()
    ticked = Signal()

    def __init__(self, parent: QWidget, known: set[str]) -> None:
        super().__init__(parent)
        self._known = known
        self.table: Table | None = None
        self.rows: list[Row] = []
        self.shown: list[Row] = []
        self.unticked: set[int] = set()

    def show_rows(self, search: str, only_skipped: bool) -> None:
        cells = self.table.sheet.rows if self.table else []
        self.beginResetModel()
        self.shown = [row for row in self.rows if row.reason or not only_skipped]
        if search:
            self.shown = [
                row for row in self.shown if matches(search, *map(str, cells[row.number - 1]))
            ]
        self.endResetModel()

    def set_unticked(self, numbers: set[int]) -> None:
        self.unticked = numbers
        if self.shown:
            self.dataChanged.emit(self.index(0, 0), self.index(len(self.shown) - 1, 0))
        self.ticked.emit()

    def rowCount(self, parent: Index | None = None) -> int:
        return 0 if parent and parent.isValid() else len(self.shown)

    def columnCount(self, parent: Index | None = None) -> int:
        return 1 + min(_MOST_COLUMNS, len(self.table.headers)) if self.table else 0

    def flags(self, index: Index) -> Qt.ItemFlag:
        return super().flags(index) | (
            Qt.ItemFlag.ItemIsEditable if index.column() else Qt.ItemFlag.ItemIsUserCheckable
        )

    def data(self, index: Index, role: int = _Role.DisplayRole) -> Any:
        assert self.table
        row, x = self.shown[index.row()], index.column() - 1
        is_bad = x in row.bad_columns or (x < 0 and bool(row.reason))
        if role == _Role.ToolTipRole and is_bad:
            return tooltip(row.reason)
        if role == _Role.BackgroundRole and is_bad:
            return faded(theme().error, 45)
        if role == _Role.DecorationRole and is_bad:
            return icon("error", theme().error)
        if x < 0 and role == _Role.CheckStateRole and not row.reason:
            return Qt.CheckState.Unchecked if row.number in self.unticked else Qt.CheckState.Checked
        if role not in (_Role.DisplayRole, _Role.EditRole):
            return None
        if x < 0:
            return f"{row.number}   {self._fate(row)}"
        cells = self.table.sheet.rows[row.number - 1]
        return text_of(cells[x]) if x < len(cells) else ""

    def _fate(self, row: Row) -> str:
        """What importing does with the row, or why it is skipped."""
        if row.reason:
            return row.reason
        if row.sku in self._known:
            return pgettext("what a row does to a product", "update")
        return pgettext("what a row does to a product", "new")

    def setData(self, index: Index, value: Any, role: int = _Role.EditRole) -> bool:
        assert self.table
        number, x = self.shown[index.row()].number, index.column() - 1
        if x < 0:
            self.set_unticked(self.unticked ^ {number})
        elif value != index.data():
            cells = self.table.sheet.rows[number - 1]
            cells += [""] * (x + 1 - len(cells))
            cells[x] = value
            self.edited.emit()
        return True


def _unit_options(field: str, named: str | None) -> dict[str | None, str]:
    """The units to offer for a column. The first is the one that its header names, if any."""
    # Translators: as in "in cm".
    in_unit = _("in {unit}")
    first = in_unit.format(unit=named) if named else _("unit: automatic")
    others = (unit for unit in (GRAMS if field == "weight" else MILLIMETRES) if unit != named)
    return {None: first, **{unit: in_unit.format(unit=unit) for unit in others}}


def _width_for_choice(box: QComboBox) -> int:
    """The width at which the list shows the whole of what is chosen in it."""
    return box.fontMetrics().horizontalAdvance(box.currentText()) + _AROUND_CHOICE


class Preview(QWidget):
    column_chosen = Signal(object, int)  # a field or None, and its column
    unit_chosen = Signal(str, object)

    def __init__(self, known: set[str]) -> None:
        super().__init__()
        self.model = RowsModel(self, known)
        self.choices, self.view = QTableWidget(2, 0), QTableView()
        self.choices.setAccessibleName(_("What each column holds"))
        self.view.setAccessibleName(_("Rows of the table"))
        self.view.setModel(self.model)
        self.view.setWordWrap(False)
        self.view.setMinimumHeight(44)
        self.view.horizontalHeader().hide()
        for grid in self.choices, self.view:
            grid.verticalHeader().hide()
            grid.verticalHeader().setDefaultSectionSize(25)
            grid.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.view.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)
        self.choices.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.choices.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.choices.horizontalHeader().setFixedHeight(25)
        self.choices.setFixedHeight(3 * 25 + 3)
        self.choices.setEditTriggers(QTableView.EditTrigger.NoEditTriggers)
        self.choices.horizontalHeader().sectionResized.connect(
            lambda x, _old, width: self.view.setColumnWidth(x, width)
        )
        self.view.horizontalScrollBar().valueChanged.connect(
            self.choices.horizontalScrollBar().setValue
        )
        self.choices.horizontalScrollBar().valueChanged.connect(
            self.view.horizontalScrollBar().setValue
        )
        self.model.modelReset.connect(self._match_widths)
        heading = row(self.choices, spacing=0)
        heading.addSpacing(self.view.verticalScrollBar().sizeHint().width())
        self.setLayout(column(self._filter_row(), column(heading, self.view, spacing=0), spacing=4))

    def _filter_row(self) -> QLayout:
        model, pause = self.model, after_pause(self, 150, self._filter)
        self.search = search_box(_("Filter rows"), pause.start)
        self.only_skipped = QCheckBox(_("Show only skipped rows"))
        self.only_skipped.toggled.connect(self._filter)

        def shown() -> set[int]:
            return {line.number for line in model.shown}

        untick = model.set_unticked
        self.tick_buttons = [
            button(_("Tick only these"), lambda: untick({r.number for r in model.rows} - shown())),
            button(_("Tick these"), lambda: untick(model.unticked - shown())),
            button(_("Untick these"), lambda: untick(model.unticked | shown())),
        ]
        advice = label(_("Double-click a cell to correct it."), "hint", wraps=False)
        advice.setMinimumWidth(1)
        return row(self.search, *self.tick_buttons, self.only_skipped, STRETCH, advice)

    def _filter(self) -> None:
        scrolled = self.view.verticalScrollBar().value()
        self.model.show_rows(self.search.text(), self.only_skipped.isChecked())
        self.view.verticalScrollBar().setValue(scrolled)

    def _match_widths(self) -> None:
        for x in range(self.choices.columnCount()):
            self.view.setColumnWidth(x, self.choices.columnWidth(x))

    def show_table(self, table: Table, rows: list[Row]) -> None:
        is_same = self.model.table == table
        self.model.table, self.model.rows = table, rows
        if not is_same:
            self._show_columns(table)
        self._filter()

    def _show_columns(self, table: Table) -> None:
        headers = [table.title(x) for x in range(len(table.headers))[:_MOST_COLUMNS]]
        self.choices.setColumnCount(1 + len(headers))
        self.choices.setHorizontalHeaderLabels([pgettext("of a table", "Row"), *headers])
        self.choices.setColumnWidth(0, _FIRST_WIDTH)
        fields = {x: name for name, x in table.columns.items()}
        captions: dict[str | None, str] = {None: _("(leave out)")}
        captions |= {name: _(caption) for name, caption in table.kind.fields.items()}
        for x, header in enumerate(headers):
            name = fields.get(x)
            pick = choice(_("What {column} holds").format(column=header), captions, name)
            pick.setMaxVisibleItems(30)
            pick.activated.connect(partial(self._pick_field, x, pick))
            self.choices.setCellWidget(0, x + 1, pick)
            self.choices.removeCellWidget(1, x + 1)
            width = max(_WIDE if name in ("name", "size") else _WIDTH, _width_for_choice(pick))
            if name in MEASURED:
                units = _unit_options(name, table.header(name).unit)
                title = _("Unit of {column}").format(column=header)
                unit = choice(title, units, table.forced_units.get(name))
                unit.activated.connect(partial(self._pick_unit, name, unit))
                self.choices.setCellWidget(1, x + 1, unit)
                width = max(width, _width_for_choice(unit))
            self.choices.setColumnWidth(x + 1, width)

    def _pick_field(self, x: int, pick: Any, _index: int) -> None:
        self.column_chosen.emit(pick.currentData(), x)

    def _pick_unit(self, name: str, pick: Any, _index: int) -> None:
        self.unit_chosen.emit(name, pick.currentData())
