"""Chooses the label sheet and the location pattern, and shows the first label."""

from PySide6.QtCore import QRectF
from PySide6.QtGui import QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import QCheckBox, QDialog, QDialogButtonBox, QFormLayout, QWidget

from rackplanner.drawing.paper.labels import STATIONERY, shelf_labels
from rackplanner.drawing.paper.sheets import Booklet
from rackplanner.editor.panels.details import location_form
from rackplanner.editor.state.document import Document
from rackplanner.editor.widgets.basics import (
    STRETCH,
    choice,
    column,
    counter,
    dialog_buttons,
    label,
    literal,
    row,
)
from rackplanner.editor.widgets.forms import Hint
from rackplanner.files import settings
from rackplanner.model.errors import PlanError
from rackplanner.model.wording import bays_named, counted


class _Preview(QWidget):
    booklet: Booklet | None = None
    outlines: tuple[QRectF, ...] = ()

    def paintEvent(self, event: QPaintEvent) -> None:
        if self.booklet is None:
            return
        size = self.booklet.size
        scale = min(self.width() / size.width(), self.height() / size.height())
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.scale(scale, scale)
            painter.fillRect(QRectF(0, 0, size.width(), size.height()), QColor("white"))
            painter.setPen(QColor("#bbbbbb"))
            painter.drawRects(list(self.outlines))
            for paint in self.booklet.pages[0]:
                paint(painter)


class LabelsDialog(QDialog):
    def __init__(self, parent: QWidget, document: Document) -> None:
        super().__init__(parent)
        self.setWindowTitle("Shelf labels")
        self._document, self.to_file = document, False
        self.booklet: Booklet | None = None
        titles = {name: own.title for name, own in STATIONERY.items()}
        self.stationery = choice("Labels", titles, settings.recall("stationery", ""))
        self.start = counter("First free label", 1, 1, 1)
        self.only_changed = QCheckBox(
            "Only those that changed" + " since the last save" * (document.since is None)
        )
        self.only_changed.setChecked(document.since is not None)
        self._bays = document.selection.bays
        self.only_bays = QCheckBox(literal(f"Only {bays_named(self._bays)}"))
        self.only_bays.setChecked(bool(self._bays))
        hint, form = Hint(), QFormLayout()
        self.codes = location_form(document, hint)
        self.summary, self._preview = label(), _Preview(minimumWidth=350, minimumHeight=490)
        self._preview.setAccessibleName("The first page of labels")
        form.addRow("Labels", self.stationery)
        form.addRow("Start at label", self.start)
        buttons, self._print = dialog_buttons(self, "Print…")
        self.save = buttons.addButton("Save PDF…", QDialogButtonBox.ButtonRole.AcceptRole)
        self.save.pressed.connect(lambda: setattr(self, "to_file", True))
        self._print.pressed.connect(lambda: setattr(self, "to_file", False))
        self._print.setDefault(False)  # Enter in the pattern must not start printing
        for each in buttons.buttons():
            each.setProperty("autoDefault", False)
        options = column(
            form,
            self.only_changed,
            *[self.only_bays] * bool(self._bays),
            label("Location codes", "heading"),
            self.codes,
            hint,
            STRETCH,
            self.summary,
        )
        self.setLayout(column(row(options, self._preview, spacing=14), buttons, margin=12))
        for signal in (
            self.stationery.currentIndexChanged,
            self.start.valueChanged,
            self.only_changed.toggled,
            self.only_bays.toggled,
            document.changed,
        ):
            signal.connect(self._refresh)
        self._refresh()

    def _refresh(self) -> None:
        document, name = self._document, self.stationery.currentData()
        sheet = STATIONERY[name]
        self.start.setMaximum(sheet.count)
        self.codes.show_parts(document.plan, [document.plan.location_codes])
        since = (document.since or document.saved) if self.only_changed.isChecked() else None
        try:
            self.booklet, warnings = shelf_labels(
                document.plan,
                since,
                name,
                self.start.value(),
                self._bays * self.only_bays.isChecked(),
            )
            pages = self.booklet.pages
            count = f"{counted(sum(map(len, pages)), 'label')} on {counted(len(pages), 'page')}."
            self.summary.setText(
                " ".join(warnings) or f"{count} Print at 100%, not fitted to the page."
            )
        except PlanError as error:
            self.booklet = None
            self.summary.setText(str(error))
        self._preview.booklet, self._preview.outlines = (
            self.booklet,
            tuple(map(sheet.box, range(sheet.count))),
        )
        self._preview.update()
        for each in self._print, self.save:
            each.setEnabled(self.booklet is not None)

    def accept(self) -> None:
        settings.remember(stationery=self.stationery.currentData())
        super().accept()
