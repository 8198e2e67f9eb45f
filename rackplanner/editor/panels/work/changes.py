"""The Compare view: the work that turns the older plan into this one."""

from collections.abc import Mapping

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QListWidget, QWidget

from rackplanner.editor.panels.wrapping_row import WrappingRow
from rackplanner.editor.state.document import Document
from rackplanner.editor.state.selection import Selection, of_products
from rackplanner.editor.widgets.basics import button, column, label
from rackplanner.language import _, ngettext
from rackplanner.model.wording import one_line

_MOST_SHOWN = 500


class Changes(QWidget):
    chosen = Signal()

    def __init__(self, document: Document, actions: Mapping[str, QAction]) -> None:
        super().__init__()
        self._document = document
        self.summary = label(role="heading")
        self.steps = QListWidget()
        self.steps.setAlternatingRowColors(True)
        self.steps.setWordWrap(True)
        self.steps.setAccessibleName(_("Changes, in working order"))
        self.steps.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.steps.setResizeMode(QListWidget.ResizeMode.Adjust)
        self.steps.currentRowChanged.connect(self._show)
        buttons = column(
            WrappingRow(
                button(_("Print work order…"), actions["print"].trigger),
                button(_("Labels…"), actions["labels"].trigger),
                fills=True,
            ),
            WrappingRow(
                button(_("Moves for the WMS…"), actions["moves"].trigger),
                button(_("Stop comparing"), lambda: document.compare_with(None)),
                fills=True,
            ),
        )
        self.setLayout(column(self.summary, self.steps, buttons, margin=8))
        document.changed.connect(self.refresh)
        document.comparison_changed.connect(self.refresh)
        document.compared.connect(self.refresh)

    def refresh(self) -> None:
        document = self._document
        if document.compared_with is None or document.comparison.has_old_steps:
            return
        steps = document.comparison.steps
        # As count_moves gives, without another pass over both plans.
        moves = sum(step.kind in ("removed", "moved", "turned") for step in steps)
        to_do = ngettext("{n:,} step", "{n:,} steps", len(steps)).format(n=len(steps))
        to_move = ngettext(
            "{n:,} product to move or remove", "{n:,} products to move or remove", moves
        ).format(n=moves)
        words = f"{to_do}; {to_move}"
        self.summary.setText(words if steps else _("Nothing has changed."))
        if document.comparison.has_failed:
            self.summary.setText(_("Something went wrong, so the changes cannot be listed."))
        lines = [f"{n}. {one_line(step.message)}" for n, step in enumerate(steps[:_MOST_SHOWN], 1)]
        if len(steps) > _MOST_SHOWN:
            lines.append(_("The rest are in the work order."))
        self.steps.blockSignals(True)
        self.steps.clear()
        self.steps.addItems(lines)
        self.steps.blockSignals(False)

    def _show(self, number: int) -> None:
        document = self._document
        for step in document.comparison.steps[number : number + 1]:
            if step.shelf in document.layout.shelves:
                document.select(Selection(shelves=tuple(step.spots)))
            elif step.sku in document.layout.products:
                document.select(of_products(document.layout, [step.sku]))
        self.chosen.emit()
