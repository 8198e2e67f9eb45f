"""The health of the site, a kind of finding at a time. A line leads to its product or shelf."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QComboBox, QListWidget, QWidget

from rackplanner.editor.panels.wrapping_row import WrappingRow
from rackplanner.editor.state.document import Document
from rackplanner.editor.state.selection import Selection, of_keys, of_products
from rackplanner.editor.state.timers import after_pause
from rackplanner.editor.widgets.basics import button, column, label, tooltip
from rackplanner.editor.widgets.wrapping.choice import WrappingChoice
from rackplanner.language import _
from rackplanner.model.errors import PlanError
from rackplanner.model.plan import Key, title_of
from rackplanner.model.wording import duration, shortened, whole
from rackplanner.rules.health import words
from rackplanner.rules.health.survey import Health, Kind, Line, health_of

_MOST_SHOWN = 200
_PAUSE_MS = 600  # after an edit, since a large site takes a moment to survey


class HealthPanel(QWidget):
    chosen = Signal()
    save_wanted = Signal()
    close_wanted = Signal()

    def __init__(self, document: Document, parent: QWidget) -> None:
        super().__init__(parent)
        self.hide()
        self._document = document
        self._health: Health | None = None
        self._shown: list[Line] = []
        self.kind = WrappingChoice(
            _("What to list"), {kind: _(title) for kind, title in words.TITLES.items()}
        )
        self.kind.setSizeAdjustPolicy(
            QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon
        )
        self.kind.currentIndexChanged.connect(self._list)
        self.meaning, self.lines = label(role="hint"), QListWidget()
        self.lines.setAlternatingRowColors(True)
        self.lines.setWordWrap(True)
        self.lines.setAccessibleName(_("Findings, the worst first"))
        self.lines.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.lines.setResizeMode(QListWidget.ResizeMode.Adjust)
        self.lines.currentRowChanged.connect(self._go_to)
        self.lines.clicked.connect(lambda index: self._go_to(index.row()))
        buttons = WrappingRow(
            button(_("Save report…"), self.save_wanted.emit),
            button(_("Close"), self.close_wanted.emit),
            fills=True,
        )
        caution = label(_("As it stands now. The hours overlap, so do not add them up."), "hint")
        caution.setToolTip(tooltip(_(words.CAUTION)))
        self.setLayout(column(self.kind, self.meaning, self.lines, caution, buttons, margin=8))
        self._later = after_pause(self, _PAUSE_MS, self.refresh)
        document.changed.connect(self._refresh_soon)

    def showEvent(self, event: QShowEvent) -> None:
        self.refresh()

    def _refresh_soon(self) -> None:
        if self.isVisible():
            self._later.start()

    def refresh(self) -> None:
        if not self.isVisible():
            return
        try:
            self._health = health_of(self._document.committed)
        except PlanError as error:
            self._health = None
            self.meaning.setText(str(error))
        for index, (kind, title) in enumerate(words.TITLES.items()):
            count = f" ({whole(len(self._health.lines[kind]))})" if self._health else ""
            self.kind.setItemText(index, _(title) + count)
        scrolled = self.lines.verticalScrollBar().value()
        self._list()
        self.lines.doItemsLayout()
        self.lines.verticalScrollBar().setValue(scrolled)

    def _list(self) -> None:
        self._shown = []
        self.lines.clear()
        if (health := self._health) is None:
            return
        kind: Kind = self.kind.currentData()
        self._shown = health.lines[kind][:_MOST_SHOWN]
        if_empty = words.why_unchecked(health, kind) or _("None were found.")
        self.meaning.setText(_(words.MEANINGS[kind]) if self._shown else if_empty)
        self.lines.addItems([_text_of(health, kind, line) for line in self._shown])
        if more := len(health.lines[kind]) - len(self._shown):
            self.lines.addItem(words.where_to_find(more))

    def _go_to(self, number: int) -> None:
        """Selects the line's product; or its shelf, if it is an empty bin or overstock."""
        if not 0 <= number < len(self._shown):
            return
        document, place = self._document, self._shown[number].place
        layout, sku, spot = document.layout, place.sku, place.spot
        if document.is_pending:
            document.show_now(True)
        if sku is None or place.is_overstock:
            document.select(Selection(shelves=(spot,) if spot and spot in layout.shelves else ()))
        elif spot and layout.has(key := Key(sku, *spot)):
            document.select(of_keys([key]))
        elif sku in layout.products:
            document.select(of_products(layout, [sku]))
        self.chosen.emit()


def _text_of(health: Health, kind: Kind, line: Line) -> str:
    place = line.place
    first = [words.location_of(place)]
    if line.hours:
        first.append(_("{time} a week").format(time=duration(line.hours)))
    if kind == "classes":
        first.insert(0, words.class_named(health.classes[place.sku or ""]))
    product = shortened(title_of(health.layout.products[place.sku]), 80) if place.sku else ""
    return "\n".join(filter(None, [" · ".join(first), product, words.remark_on(line)]))
