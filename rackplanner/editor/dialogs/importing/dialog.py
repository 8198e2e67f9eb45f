"""The Import dialog: says what kind of table it was given, and does what all kinds share."""

from dataclasses import replace
from functools import partial

from PySide6.QtCore import QSignalBlocker
from PySide6.QtWidgets import QLayout, QPlainTextEdit, QProgressBar, QSizePolicy, QWidget

from rackplanner.editor.dialogs.importing.locations import LocationsPart
from rackplanner.editor.dialogs.importing.orders import OrdersPart
from rackplanner.editor.dialogs.importing.part import ImportOutlook, ImportPart
from rackplanner.editor.dialogs.importing.products import ProductsPart
from rackplanner.editor.state.background import Background
from rackplanner.editor.state.optimiser import Optimiser
from rackplanner.editor.widgets import prompts
from rackplanner.editor.widgets.answers import Answers
from rackplanner.editor.widgets.basics import (
    button,
    captioned,
    choice,
    column,
    dialog_buttons,
    holding,
    label,
    restyle,
    row,
)
from rackplanner.editor.widgets.dialog import Dialog
from rackplanner.editor.widgets.entry.numbers import counter
from rackplanner.files.disk import reason_of
from rackplanner.files.tables.kinds import KINDS, Identified, identify
from rackplanner.files.tables.memory import as_last_time, remember_reading
from rackplanner.files.tables.orders.columns import ORDERS
from rackplanner.files.tables.products.columns import PRODUCTS
from rackplanner.files.tables.products.rows import UnitNeededError
from rackplanner.files.tables.reader.columns import find_table, table_at
from rackplanner.files.tables.reader.table import TableKind
from rackplanner.files.tables.site.columns import LOCATIONS
from rackplanner.files.tables.sources.delimited import CODE_PAGES
from rackplanner.files.tables.sources.held_table import HeldTable
from rackplanner.files.tables.sources.long_table import LongTable
from rackplanner.files.tables.sources.sheets import Sheet, read_sheets
from rackplanner.language import N_, _, ngettext, pgettext
from rackplanner.model.errors import PlanError
from rackplanner.model.plan import Plan
from rackplanner.model.wording import one_line, sentences

_MOST_NOTES = 2_000
_NAMES = {PRODUCTS: N_("Product list"), ORDERS: N_("Order history"), LOCATIONS: N_("Location list")}
_GUESSES = {
    PRODUCTS: N_("This looks like a product list."),
    ORDERS: N_("This looks like an order history."),
    LOCATIONS: N_("This looks like a location list."),
}


def _how_to_answer(error: PlanError) -> str:
    """Which box a refusal asks about, if it asks for a unit."""
    if not isinstance(error, UnitNeededError):
        return ""
    box = _("Weights in") if error.is_weight else _("Sizes in")
    return _("Choose the unit under “{box}”.").format(box=box)


class ImportDialog(Dialog):
    """Imports a table of any kind. Once it is accepted, `part` has the outcome.

    With no `kind` it is guessed, and LOCATIONS asks for a new floor. With no `optimiser` the kind
    cannot be changed, and orders are read only to be replayed.
    """

    def __init__(
        self,
        parent: QWidget,
        plan: Plan,
        source: LongTable,
        optimiser: Optimiser | None,
        kind: TableKind | None = None,
    ) -> None:
        super().__init__(parent)
        is_replay = kind is ORDERS and optimiser is None
        title = _("Replay the orders in {name}") if is_replay else _("Import {name}")
        self.setWindowTitle(title.format(name=source.path.name))
        self._plan, self._source, self._optimiser, self._kind = plan, source, optimiser, kind
        self._wants_new_floor, self._accepts_when_read = kind is LOCATIONS, False
        self._sheets = source.sheets  # that may hold the table: all, until the user chooses one
        self.part: ImportPart | None = None
        self.wants_another_file = False  # this is not the history to replay
        self.work, self.answers = Background(self), Answers()
        self.work.refused.connect(self._refused)
        self.answers.answered.connect(lambda settings: self.part and self.part.change(**settings))
        self.progress = QProgressBar(textVisible=False)
        self.progress.setAccessibleName(_("How much has been read"))
        self.work.progressed.connect(self.progress.setValue)
        self.notes = QPlainTextEdit(readOnly=True, tabChangesFocus=True)
        self.notes.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Ignored)
        self.notes.setMinimumHeight(30)
        self.notes.setAccessibleName(_("Notes on the import"))
        self.summary = label()
        buttons, self.go = dialog_buttons(self, pgettext("button", "Import"))
        self.another = button(_("Another file…"), self._ask_for_another)
        ending = row(self.summary, self.progress, self.another, buttons)
        ending.setStretch(0, 1)
        self._parts = column()
        self._place = holding(self._parts)
        self._place.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Expanding)
        above = self._heading(), self.answers
        self._content = column(*above, self._place, self.notes, ending, margin=10, spacing=5)
        self._content.setStretchFactor(self.notes, 1)
        self.setLayout(self._content)
        self.another.setVisible(is_replay)
        self.resize(1180, 640)
        self._find()

    def _heading(self) -> QLayout:
        sheets = self._source.sheets
        self.guess, self.purpose = label(role="heading"), label(role="hint")
        # Translators: above a choice of "Product list", "Order history" and "Location list".
        self.kind = choice(_("Read it as"), {kind.name: _(_NAMES[kind]) for kind in KINDS})
        self.kind.activated.connect(self._choose_kind)
        names = (_("{name} (hidden)") if sheet.is_hidden else "{name}" for sheet in sheets)
        self.sheet = choice(
            pgettext("of a workbook", "Sheet"),
            {n: name.format(name=sheets[n].name) for n, name in enumerate(names)},
        )
        self.sheet.activated.connect(self._choose_sheet)
        self.header_row = counter(_("Headers in row"), 1, 1, 1)
        self.header_row.valueChanged.connect(self._choose_header_row)
        letters = {None: _("automatic"), "utf-8": _("Unicode")}
        letters |= {page: _(name) for page, name in CODE_PAGES.items()}
        self.encoding = choice(pgettext("the encoding of a file", "Encoding"), letters)
        self.encoding.activated.connect(self._choose_encoding)
        heading = row(column(self.guess, self.purpose, spacing=1))
        heading.setStretch(0, 1)
        has_text = bool(sheets[0].encoding) and not isinstance(self._source, HeldTable)
        boxes = self.kind, self.sheet, self.header_row, self.encoding
        needed = self._optimiser is not None, len(sheets) > 1, True, has_text
        for box, is_needed in zip(boxes, needed, strict=True):
            if is_needed:
                heading.addWidget(captioned(box))
        return heading

    def _choose_kind(self, index: int) -> None:
        self._kind = KINDS[index]
        self._find()

    def _choose_sheet(self, index: int) -> None:
        self._sheets = [self._source.sheets[index]]
        self._find()

    def _choose_encoding(self) -> None:
        def take(source: LongTable) -> None:
            self._source, self._sheets = source, source.sheets
            self._find()

        self._set_aside()
        self.work.run(partial(LongTable, self._source.path, self.encoding.currentData()), take)

    def _choose_header_row(self, number: int) -> None:
        part = self.part
        if part and number != part.table.header_row + 1:  # Enter repeats the number
            table = table_at(part.table.kind, part.table.sheet, number - 1, part.about)
            self._start(Identified(table, part.about))

    def _set_aside(self) -> None:
        """Hides the part, which has nothing true to show until a table is found."""
        self._wait()
        self.header_row.setEnabled(False)
        for words in self.guess, self.purpose, self.notes:
            words.clear()
        if self.part:
            self.part.stop()
            self.part.setEnabled(False)
            self.part.hide()

    def _say_purpose(self, words: str) -> None:
        """Says what the import will do.

        A sheet that was too large to be looked at matters more, until the user chooses one.
        """
        if why := sentences(*(sheet.refusal for sheet in self._sheets)):
            words = sentences(why, _("Only the other sheets were looked at."))
        self.purpose.setText(words)
        restyle(self.purpose, "role", "error" if why else "hint")

    def _find(self) -> None:
        source, sheets, plan, kind = self._source, self._sheets, self._plan, self._kind

        def find() -> Identified:
            if not (readable := [sheet for sheet in sheets if not sheet.refusal]):
                raise PlanError(sheets[0].refusal)
            if kind is LOCATIONS and self._wants_new_floor:
                return Identified(find_table(LOCATIONS, readable), None)
            found = identify(readable, plan, kind)
            encoding = found.table.sheet.encoding
            if found.table.kind is PRODUCTS and encoding and not isinstance(source, HeldTable):
                # Of a text file, only the first rows are held so far.
                return identify(read_sheets(source.path, encoding), plan, PRODUCTS)
            return found

        self._set_aside()
        self.work.run(find, self._start)

    def _start(self, found: Identified) -> None:
        table, part = found.table, self.part
        if part is None or part.table.kind is not table.kind or part.about is not found.plan:
            part = self._new_part(found)
        self.guess.setText(_((_NAMES if self._kind else _GUESSES)[table.kind]))
        self._say_purpose(part.purpose)
        self.go.setText(part.action)
        self.kind.setCurrentIndex(KINDS.index(table.kind))
        self.sheet.setCurrentIndex([s.name for s in self._source.sheets].index(table.sheet.name))
        with QSignalBlocker(self.header_row):
            self.header_row.setMaximum(len(table.sheet.rows))
            self.header_row.setValue(table.header_row + 1)
        for widget in part, self.header_row:
            widget.setEnabled(True)
        part.source = self._source
        part.start(replace(as_last_time(table, found.plan), **part.settings))
        part.show()

    def _new_part(self, found: Identified) -> ImportPart:
        if self.part:
            self.part.deleteLater()
        source, plan, work = self._source, self._plan, self.work
        if found.table.kind is ORDERS:
            self.part = OrdersPart(source, plan, work, self._optimiser, self._import_products)
        elif found.table.kind is PRODUCTS:
            self.part = ProductsPart(source, plan, work)
        else:
            self.part = LocationsPart(source, found.plan, work)
        self.part.reading.connect(self._wait)
        self.part.reported.connect(self._show)
        self._parts.addWidget(self.part)
        self._content.setStretchFactor(self._place, self.part.room)
        return self.part

    def _import_products(self, plan: Plan, sheet: Sheet) -> Plan | None:
        """The plan with the products of a history added, in a dialog of their own."""
        # Translators: stands in for a file's name, in the title "Import {name}".
        source = HeldTable(_("the products that were ordered"), [sheet])
        dialog = ImportDialog(self, plan, source, None, PRODUCTS)
        if prompts.run_dialog(dialog) and isinstance(dialog.part, ProductsPart):
            return dialog.part.merged.plan
        return None

    def _say(self, words: str, is_warning: bool = False, is_busy: bool = False) -> None:
        self.summary.setText(words)
        restyle(self.summary, "role", "error" if is_warning else "heading")
        self.progress.setVisible(is_busy)
        self.answers.hide()
        self.go.setEnabled(False)

    def _wait(self) -> None:
        self.progress.setValue(0)
        self._say(_("Reading…"), is_busy=True)

    def _show(self, report: ImportOutlook) -> None:
        self._say(report.headline, report.is_warning)
        notes = [one_line(note) for note in report.notes[:_MOST_NOTES] if note]
        if (more := len(report.notes) - _MOST_NOTES) > 0:
            notes.append(ngettext("And {n:,} more.", "And {n:,} more.", more).format(n=more))
        self.notes.setPlainText("\n".join(notes))
        self.notes.show()
        if report.is_ready:
            self.go.setEnabled(True)
            self.go.setDefault(True)
        if self._accepts_when_read:
            self._accepts_when_read = False
            self.go.click()

    def _refused(self, error: PlanError) -> None:
        self._accepts_when_read = False
        self._say("")
        self.notes.hide()
        self.answers.ask(error, sentences(reason_of(error), _how_to_answer(error)))
        if self.part and self.part.isEnabled():
            self.part.show_refusal(error)

    def _ask_for_another(self) -> None:
        self.wants_another_file = True
        self.reject()

    def accept(self) -> None:
        self.setFocus()  # takes in what is being typed, which is then read first
        if self.part and self.part.pause.isActive():
            self._accepts_when_read = True
        elif self.part and self.go.isEnabled() and not self.part.has_refusal:
            remember_reading(self.part.table, is_kind_chosen=bool(self._kind and self._optimiser))
            super().accept()

    def done(self, code: int) -> None:
        if self.part:
            self.part.stop()
            self.part.setEnabled(False)
        self.work.close()
        super().done(code)
