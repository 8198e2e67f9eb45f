"""Chooses the label sheet and the location pattern, and shows the first label."""

from PySide6.QtCore import QPointF, QSignalBlocker
from PySide6.QtWidgets import (
    QCheckBox,
    QFormLayout,
    QWidget,
)

from rackplanner.drawing.paper.labels import STATIONERY, alignment_page, shelf_labels
from rackplanner.drawing.paper.sheets import Booklet
from rackplanner.drawing.printers.printing import MOST_OFFSET, offset_of, remember_offset, send
from rackplanner.drawing.printers.region import usual_stationery
from rackplanner.editor.dialogs.paper.destination import Destination
from rackplanner.editor.dialogs.paper.language_choice import language_choice, paper_language
from rackplanner.editor.dialogs.paper.page_view import PageView
from rackplanner.editor.dialogs.paper.zone_choice import ZoneChoice
from rackplanner.editor.panels.details import location_form
from rackplanner.editor.state.document import Document
from rackplanner.editor.widgets.basics import (
    STRETCH,
    button,
    choice,
    column,
    label,
    literal,
    row,
    scrolling_form,
)
from rackplanner.editor.widgets.dialog import Dialog
from rackplanner.editor.widgets.entry.numbers import DecimalBox, counter
from rackplanner.editor.widgets.forms import Hint
from rackplanner.files import settings
from rackplanner.language import _, ngettext
from rackplanner.model.errors import PlanError
from rackplanner.model.places.pattern import codes_in_use
from rackplanner.model.plan import has_demand
from rackplanner.model.wording import bays_named, sentences


def _offset(name: str) -> DecimalBox:
    made = DecimalBox(name, -MOST_OFFSET, MOST_OFFSET, places=1, step=0.5)
    made.setSuffix(" mm")
    return made


def _size_said(booklet: Booklet) -> str:
    labels, pages = sum(map(len, booklet.pages)), len(booklet.pages)
    return sentences(
        ngettext("There is {n:,} label.", "There are {n:,} labels.", labels).format(n=labels),
        ngettext("Printing takes {n:,} page.", "Printing takes {n:,} pages.", pages).format(
            n=pages
        ),
        _("A PDF must be printed at 100%."),
    )


class LabelsDialog(Dialog):
    def __init__(self, parent: QWidget, document: Document) -> None:
        super().__init__(parent)
        self.setWindowTitle(_("Shelf labels"))
        self._document, self.destination = document, Destination(self, "labels")
        self.booklet: Booklet | None = None
        titles = {name: _(sheet.title) for name, sheet in STATIONERY.items()}
        self.stationery = choice(
            _("Labels"), titles, settings.recall("stationery", usual_stationery())
        )
        self.start = counter(_("First free label"), 1, 1, 1)
        self.only_changed = QCheckBox(
            _("Only those that changed since the last save")
            if document.since is None
            else _("Only those that changed")
        )
        self.only_changed.setChecked(document.since is not None)
        self._bays = document.selection.bays
        self.only_bays = QCheckBox(literal(_("Only {bays}").format(bays=bays_named(self._bays))))
        self.only_bays.setChecked(bool(self._bays))
        self.bins_alone = QCheckBox(_("Every bin, with its code alone"))
        self.bins_alone.setToolTip(_("Such labels stay true when products move."))
        self.bins_alone.setChecked(document.plan.has_bins and not document.plan.placements)
        self.levels = QCheckBox(_("With each pick face's min and max"))
        self.zones = ZoneChoice(document.plan.zones)
        self.language = language_choice()
        hint, form = Hint(), QFormLayout()
        self.codes = location_form(document, hint)
        self.summary, self._preview = label(), PageView(minimumWidth=250, minimumHeight=300)
        self._preview.setAccessibleName(_("The first page of labels"))
        self.offsets = [_offset(_("Shift right")), _offset(_("Shift down"))]
        self.test_button = button(_("Test page"), self._print_test_page)
        form.addRow(_("Printer"), self.destination)
        form.addRow(_("Labels"), self.stationery)
        form.addRow(_("Language"), self.language)
        form.addRow(_("Start at label"), self.start)
        form.addRow(_("Shift right, down"), row(*self.offsets, self.test_button))
        is_offered: dict[QWidget, bool] = {
            self.bins_alone: document.plan.has_bins,
            self.levels: has_demand(document.plan),
            self.only_changed: True,
            self.zones: bool(document.plan.zones),
            self.only_bays: bool(self._bays),
        }
        options = column(
            form,
            *(option for option in is_offered if is_offered[option]),
            label(_("Location codes"), "heading"),
            self.codes,
            hint,
            STRETCH,
        )
        body = row(column(scrolling_form(options), self.summary), self._preview, spacing=14)
        body.setStretch(1, 1)
        self.setLayout(column(body, self.destination.buttons, margin=12))
        self.resize(830, 600)
        for signal in (
            self.stationery.currentIndexChanged,
            self.language.currentIndexChanged,
            self.start.valueChanged,
            self.only_changed.toggled,
            self.only_bays.toggled,
            self.bins_alone.toggled,
            self.levels.toggled,
            self.zones.currentIndexChanged,
            self.destination.printers.currentIndexChanged,
            document.changed,
        ):
            signal.connect(self._refresh)
        for box in self.offsets:
            box.valueChanged.connect(self._remember_offset)
        self._refresh()

    def _remember_offset(self) -> None:
        offset = QPointF(*(box.value() for box in self.offsets))
        remember_offset(self.destination.printers.currentData(), offset)

    def _print_test_page(self) -> None:
        try:
            send(self.destination.printer(), alignment_page(self.stationery.currentData()))
            self.summary.setText(_("Sent. Hold it over a sheet of labels, against the light."))
        except PlanError as error:
            self.summary.setText(str(error))

    def _refresh(self) -> None:
        printer = self.destination.printers.currentData()
        offset = offset_of(printer)
        for box, millimetres in zip(self.offsets, (offset.x(), offset.y()), strict=True):
            with QSignalBlocker(box):
                box.setValue(millimetres)
            box.setEnabled(bool(printer))
        self.test_button.setEnabled(bool(printer))
        document, name = self._document, self.stationery.currentData()
        sheet = STATIONERY[name]
        self.levels.setEnabled(not self.bins_alone.isChecked())
        self.only_bays.setEnabled(not self.zones.zones)
        self.start.setMaximum(sheet.count)
        self.codes.show_parts(document.plan, [codes_in_use(document.plan)])
        since = (document.since or document.saved) if self.only_changed.isChecked() else None
        try:
            self.booklet, warnings = shelf_labels(
                document.plan,
                since,
                name,
                self.start.value(),
                self._bays if self.only_bays.isChecked() and not self.zones.zones else (),
                self.bins_alone.isChecked(),
                self.levels.isChecked() and self.levels.isEnabled(),
                self.zones.zones,
                paper_language(),
            )
            self.summary.setText(sentences(*warnings) or _size_said(self.booklet))
        except PlanError as error:
            self.booklet = None
            self.summary.setText(str(error))
        self._preview.booklet, self._preview.outlines = (
            self.booklet,
            tuple(map(sheet.box, range(sheet.count))),
        )
        self._preview.update()
        if fault := self.destination.offer(self.booklet):
            self.summary.setText(fault)

    def accept(self) -> None:
        settings.remember(stationery=self.stationery.currentData())
        super().accept()
