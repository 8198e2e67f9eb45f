"""A plan's products, shelves, categories, tags or clusters as rows and columns."""

from collections import Counter
from collections.abc import Callable, Collection, Iterable
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QCollator, QLocale, Qt
from PySide6.QtGui import QColor

from rackplanner.drawing.style.colouring import category_colours
from rackplanner.editor.state.document import Document
from rackplanner.editor.state.parts import SHELVES, WORKED_OUT, SheetKind
from rackplanner.editor.state.searching import matches
from rackplanner.editor.widgets.basics import Index, tooltip
from rackplanner.editor.widgets.look import icon, theme
from rackplanner.language import _, current_language, ngettext
from rackplanner.model.errors import PlanError
from rackplanner.model.fields.field import NUMERIC, Field
from rackplanner.model.plan import Spot
from rackplanner.model.typed import parse, show
from rackplanner.model.wording import capital, listed, sentences, shelf_named

_Role = Qt.ItemDataRole
_MOST_FIELDS_NAMED = 3


def cell_text(field: Field, value: Any) -> str:
    """A field's value as its cell shows it, in the user's language."""
    return field.choice_name(value) if field.kind == "choice" and value else show(value)


def _sort_key_of(field: Field) -> Callable[[Any], Any]:
    """What a field's values sort by. Texts go by the alphabet of the user's language."""
    if field.kind in (*NUMERIC, "flag"):
        return lambda value: value or 0
    alphabet = QCollator(QLocale(current_language().locale))
    # Windows has no key for an empty text.
    return lambda value: alphabet.sortKey(cell_text(field, value) or " ")


def _name_of(identity: Any) -> str:
    return shelf_named(*identity) if isinstance(identity, Spot) else str(identity)


class SheetModel(QAbstractTableModel):
    """The rows of one sheet.

    As in a spreadsheet, an edit does not sort or filter the rows again.
    """

    def __init__(self, document: Document, kind: SheetKind) -> None:
        super().__init__(document)
        self.document, self.kind, self.fields = document, kind, kind.fields
        self._all: list[tuple[Any, Any]] = []
        self._order: list[int] = []
        self.filters: dict[int, Collection[str]] = {}  # the values that each column lets through
        self._search, self._sorted_by, self._descending = "", -1, False

    def refresh(self) -> None:
        before, self._all = len(self._all), self.kind.rows(self.document.plan)
        if len(self._all) != before:
            self._arrange()
        elif self._order:
            self.dataChanged.emit(
                self.index(0, 0), self.index(len(self._order) - 1, len(self.fields) - 1)
            )
        self.headerDataChanged.emit(Qt.Orientation.Horizontal, 0, len(self.fields) - 1)

    def search(self, text: str) -> None:
        self._search = text
        self._arrange()

    def values_in(self, column: int) -> dict[str, int]:
        """The texts in a column, in order, each with its count."""
        field = self.fields[column]
        values = [getattr(part, field.name) for _identity, part in self._all]
        values.sort(key=_sort_key_of(field))
        return Counter(cell_text(field, value) for value in values)

    def set_filters(self, filters: dict[int, Collection[str]]) -> None:
        self.filters = filters
        self._arrange()

    @property
    def hidden_count(self) -> int:
        return len(self._all) - len(self._order)

    def sort(self, column: int, order: Qt.SortOrder = Qt.SortOrder.AscendingOrder) -> None:
        self._sorted_by, self._descending = column, order == Qt.SortOrder.DescendingOrder
        self._arrange()

    def _arrange(self) -> None:
        texts = [field.name for field in self.fields if field.kind in ("text", "names")]
        self.beginResetModel()
        self._order = [
            number
            for number, (_identity, part) in enumerate(self._all)
            if not self._search or matches(self._search, *(show(getattr(part, n)) for n in texts))
        ]
        for column, wanted in self.filters.items():
            field = self.fields[column]
            self._order = [
                number
                for number in self._order
                if cell_text(field, getattr(self._all[number][1], field.name)) in wanted
            ]
        if self._sorted_by >= 0:
            field = self.fields[self._sorted_by]
            values = [getattr(part, field.name) for _identity, part in self._all]
            keys = list(map(_sort_key_of(field), values))
            self._order.sort(key=keys.__getitem__, reverse=self._descending)
            self._order.sort(key=lambda number: values[number] in (None, "", ()))
        self.endResetModel()

    def identity(self, row: int) -> Any:
        return self._all[self._order[row]][0]

    def value_at(self, index: Index) -> Any:
        return getattr(self._all[self._order[index.row()]][1], self.fields[index.column()].name)

    def rowCount(self, parent: Index | None = None) -> int:
        return 0 if parent and parent.isValid() else len(self._order)

    def columnCount(self, parent: Index | None = None) -> int:
        return len(self.fields)

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = _Role.DisplayRole
    ) -> Any:
        if orientation == Qt.Orientation.Vertical:
            if role != _Role.DisplayRole:
                return None
            return (
                capital(shelf_named(*self.identity(section)))
                if self.kind is SHELVES
                else section + 1
            )
        if role == _Role.DecorationRole and section in self.filters:
            return icon("filter", theme().accent)
        if role == _Role.ToolTipRole:
            return tooltip(self.fields[section].help)
        return (
            self.fields[section].heading(self.document.plan) if role == _Role.DisplayRole else None
        )

    def flags(self, index: Index) -> Qt.ItemFlag:
        if self.fields[index.column()] in WORKED_OUT:
            return super().flags(index)
        return super().flags(index) | Qt.ItemFlag.ItemIsEditable

    def data(self, index: Index, role: int = _Role.DisplayRole) -> Any:
        field = self.fields[index.column()]
        if role in (_Role.DisplayRole, _Role.EditRole):
            return cell_text(field, self.value_at(index))
        if role == _Role.TextAlignmentRole and field.kind in NUMERIC:
            return Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
        if role == _Role.ForegroundRole and field in WORKED_OUT:
            return theme().faint
        if role == _Role.DecorationRole and field.name == "colour":
            colours = category_colours(self.document.plan)
            return QColor(colours.get(self.identity(index.row()), "white"))
        return None

    def _refusal(self, row: int, error: PlanError) -> str:
        """Says which row was refused, and why. The error names the column."""
        part = _(self.kind.texts.row).format(name=_name_of(self.identity(row)))
        where = _("Row {row} ({part}).").format(row=row + 1, part=part)
        return sentences(where, str(error), _("Nothing was changed."))

    def _step_named(self, labels: Iterable[str], identities: Collection[Any]) -> str:
        """The name of the undo step that changes these fields of these parts."""
        fields, count = listed(labels, _MOST_FIELDS_NAMED), len(identities)
        if count == 1:
            return _(self.kind.texts.change).format(fields=fields, name=_name_of(*identities))
        words = ngettext("Change {fields} of {n:,} row", "Change {fields} of {n:,} rows", count)
        return words.format(fields=fields, n=count)

    def enter(self, cells: Iterable[tuple[int, int, str]]) -> None:
        """Enters what was typed into cells, each given as a row, a column and a text.

        All go in as one undo step, or none does.
        """
        changes: dict[Any, dict[str, Any]] = {}
        labels: dict[str, str] = {}
        skipped = None
        for row, column, text in cells:
            field = self.fields[column]
            if field in WORKED_OUT:
                skipped = field
                continue
            try:
                value = parse(field, text, field.unit(self.document.plan))
            except PlanError as error:
                self.document.refused.emit(self._refusal(row, error))
                return
            changes.setdefault(self.identity(row), {})[field.name] = value
            labels[field.name] = field.label
        if skipped and not changes:
            why = _("{column} is worked out from demand, facings and the refill lead time.")
            self.document.refused.emit(why.format(column=skipped.label))
        if changes:
            step = self._step_named(labels.values(), changes)
            self.document.edit(step, lambda plan: self.kind.change(plan, changes))
