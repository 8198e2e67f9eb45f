"""Imports a product list: shows every guess, and lets the user change it."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtWidgets import QCheckBox, QLabel, QPlainTextEdit, QWidget

from rackplanner.editor.dialogs.importing.new_products import NewProducts
from rackplanner.editor.dialogs.importing.preview import Preview
from rackplanner.editor.state.background import Background
from rackplanner.editor.state.timers import after_pause
from rackplanner.editor.widgets.answers import Answers
from rackplanner.editor.widgets.basics import (
    STRETCH,
    button,
    choice,
    column,
    counter,
    dialog_buttons,
    label,
    restyle,
    row,
    search_box,
)
from rackplanner.editor.widgets.dialog import Dialog
from rackplanner.files.tables.meaning.headers import RATES
from rackplanner.files.tables.memory import as_last_time, remember_reading
from rackplanner.files.tables.products.columns import PRODUCTS
from rackplanner.files.tables.products.defaults import Defaults, window_defaults
from rackplanner.files.tables.products.likely_units import likely_units, unit_notes
from rackplanner.files.tables.products.merging import Merged, merge
from rackplanner.files.tables.products.reading import read_rows
from rackplanner.files.tables.products.rows import Reading, Row, UnitNeededError
from rackplanner.files.tables.questions import QuestionError
from rackplanner.files.tables.reader.columns import find_table, table_at, with_choice
from rackplanner.files.tables.reader.table import Table
from rackplanner.files.tables.sources.delimited import CODE_PAGES
from rackplanner.files.tables.sources.sheets import Sheet
from rackplanner.language import _
from rackplanner.model.errors import PlanError
from rackplanner.model.plan import Plan
from rackplanner.model.units import GRAMS, MILLIMETRES
from rackplanner.model.wording import counted

_GLIMPSE = 200  # rows shown while the table cannot be read yet


class ImportDialog(Dialog):
    """`read` gives the sheets, for an encoding or for None."""

    def __init__(
        self, parent: QWidget, plan: Plan, name: str, read: Callable[[str | None], list[Sheet]]
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle(f"Import {name}")
        self._plan, self._read = plan, read
        self.merged: Merged | None = None
        self.refusal = ""
        self.table: Table | None = None
        self._sheets: list[Sheet] = []
        self._reading: Reading
        self._is_read = False
        self.new_products = NewProducts()
        self.new_products.changed.connect(self._merge)
        self.bands = QCheckBox(_("Make bands of the categories, so that each stands together"))
        self.bands.setToolTip(_("Without this, categories only colour the products."))
        self.bands.clicked.connect(self._merge)
        self._guessed_units: dict[str, Any] = {}
        self.work = Background(self)
        self.work.refused.connect(self._refused)
        self.preview = Preview({product.sku for product in plan.products})
        self.preview.field_chosen.connect(self._choose_field)
        self.preview.unit_chosen.connect(self._choose_unit)
        self.preview.model.edited.connect(lambda: self._change())
        self.preview.model.ticked.connect(self._merge)
        self.notes = QPlainTextEdit(readOnly=True, tabChangesFocus=True)
        self.notes.setMaximumHeight(84)
        self.notes.setMinimumHeight(42)
        self.notes.setAccessibleName("Notes on the import")
        self.summary = label("Reading…", "heading")
        self.answers = Answers()
        self.answers.answered.connect(self._answer)
        buttons, self.go = dialog_buttons(self, "Import")
        self.go.setEnabled(False)
        ending = row(self.summary, buttons)
        ending.setStretch(0, 1)
        self.setLayout(
            column(
                self._reading_row(),
                self.answers,
                self._filter_row(),
                self.preview,
                self.new_products,
                self.bands,
                self.notes,
                ending,
                margin=10,
            )
        )
        self.areas.hide()
        self.bands.hide()
        self.new_products.hide()  # until the rows have been read, it has nothing true to show
        self.resize(1180, 640)
        self.work.run(partial(read, None), self._show_sheets)

    def _reading_row(self) -> Any:
        self.sheet = choice("Sheet", {})
        self.header_row = counter("Headers in row", 1, 1, 1)
        self.unit = choice("Sizes in", {None: "as the file says"} | {u: u for u in MILLIMETRES})
        self.weight_unit = choice("Weights in", {None: "as the file says"} | {u: u for u in GRAMS})
        self.decimal = choice("Numbers", {None: "automatic", ".": "1,234.5", ",": "1.234,5"})
        self.encoding = choice("Letters", {None: "automatic", "utf-8": "Unicode"} | CODE_PAGES)
        self.level = choice(
            "Stocked as", {None: "automatic", "each": "single units", "case": "cases"}
        )
        self.weeks = counter("Demand is for", 0, 520, 0, "as the file says")
        levels = {None: "automatic", 0: "level 0", 1: "level 1"}
        self.floor = choice("The floor is", levels)
        self.floor.activated.connect(lambda: self._change())
        self.areas = button("Choose the rows again", lambda: self._change(place_only={}))
        self.weeks.setSuffix(" weeks")
        self.weeks.valueChanged.connect(lambda weeks: self._change(weeks=weeks or None))
        self.level.activated.connect(lambda: self._change(level=self.level.currentData()))
        self.sheet.activated.connect(lambda: self._find(self._sheets[self.sheet.currentIndex()]))
        self.header_row.valueChanged.connect(self._choose_header_row)
        self.encoding.activated.connect(self._choose_encoding)
        for box in self.unit, self.weight_unit, self.decimal:
            box.activated.connect(lambda: self._change())
        controls = (
            self.sheet,
            self.header_row,
            self.unit,
            self.weight_unit,
            self.decimal,
            self.encoding,
            self.level,
            self.weeks,
            self.floor,
        )
        for control in controls:
            control.setMinimumWidth(70)
        self._captions: dict[QWidget, QLabel] = {
            box: label(box.accessibleName(), wraps=False) for box in controls
        }
        return row(*(column(self._captions[box], box, spacing=1) for box in controls), STRETCH)

    def _filter_row(self) -> Any:
        model, pause = self.preview.model, after_pause(self, 150, self._filter)
        self.search = search_box("Filter rows", pause.start)
        self.only_skipped = QCheckBox("Show only skipped rows")
        self.only_skipped.toggled.connect(self._filter)

        def shown() -> set[int]:
            return {line.number for line in model.shown}

        self.tick_buttons = {
            "only": button(
                "Tick only these",
                lambda: model.set_unticked({r.number for r in model.rows} - shown()),
            ),
            "tick": button("Tick these", lambda: model.set_unticked(model.unticked - shown())),
            "untick": button("Untick these", lambda: model.set_unticked(model.unticked | shown())),
        }
        advice = label("Double-click a cell to correct it.", "hint", wraps=False)
        advice.setMinimumWidth(1)
        return row(
            self.search, *self.tick_buttons.values(), self.only_skipped, self.areas, STRETCH, advice
        )

    def _show_sheets(self, sheets: list[Sheet]) -> None:
        self._sheets = sheets
        self.sheet.clear()
        self.sheet.addItems([sheet.name + " (hidden)" * sheet.is_hidden for sheet in sheets])
        is_text = any(sheet.encoding for sheet in sheets)
        for box, is_needed in (self.sheet, len(sheets) > 1), (self.encoding, is_text):
            box.setVisible(is_needed)
            self._captions[box].setVisible(is_needed)
        self._find(*sheets)

    def _find(self, *sheets: Sheet) -> None:
        self._wait()
        self.work.run(partial(find_table, PRODUCTS, sheets, self._plan), self._start)

    def _start(self, table: Table) -> None:
        self.table = table = self._with_units(as_last_time(table, self._plan))
        self.sheet.setCurrentIndex([sheet.name for sheet in self._sheets].index(table.sheet.name))
        self.header_row.blockSignals(True)
        self.header_row.setMaximum(len(table.sheet.rows))
        self.header_row.setValue(table.header_row + 1)
        self.header_row.blockSignals(False)
        for box, unit in (self.unit, table.unit), (self.weight_unit, table.weight_unit):
            box.setCurrentIndex(box.findData(unit) if unit else 0)
        self.preview.model.unticked = set()
        self._change(level=self.level.currentData(), weeks=self.weeks.value() or None)

    def _with_units(self, table: Table) -> Table:
        """Units that the user chose hold for another sheet too. The others are guessed anew."""
        chosen = {
            name: box.currentData()
            for name, box in (("unit", self.unit), ("weight_unit", self.weight_unit))
            if not getattr(table, name) and box.currentData() != self._guessed_units.get(name)
        }
        table = replace(table, **chosen)
        self._guessed_units = likely_units(table, self._plan)
        return replace(table, **self._guessed_units)

    def _answer(self, settings: dict[str, Any]) -> None:
        if "decimal" in settings:
            self.decimal.setCurrentIndex(self.decimal.findData(settings["decimal"]))
        elif "level" in settings:
            self.level.setCurrentIndex(self.level.findData(settings["level"]))
        elif "weeks" in settings:
            self.weeks.setValue(round(settings["weeks"]))
        self._change(**{name: value for name, value in settings.items() if name != "decimal"})

    def _choose_encoding(self) -> None:
        self._wait()
        self.work.run(partial(self._read, self.encoding.currentData()), self._show_sheets)

    def _choose_header_row(self, number: int) -> None:
        if self.table and number != self.table.header_row + 1:  # Enter repeats the number
            self._start(table_at(PRODUCTS, self.table.sheet, number - 1, self._plan))

    def _choose_field(self, x: int, name: str | None) -> None:
        if self.table:
            self.table = with_choice(self.table, self._plan, name, x)
            self._change()

    def _choose_unit(self, name: str, unit: str | None) -> None:
        if self.table:
            others = {n: u for n, u in self.table.forced_units.items() if n != name}
            self._change(forced_units=others | ({name: unit} if unit else {}))

    def _wait(self) -> None:
        self.merged, self._is_read = None, False
        self.answers.hide()
        for box in self.unit, self.weight_unit:
            restyle(box, "refused", False)
        self.go.setEnabled(False)

    def _change(self, **changes: Any) -> None:
        if self.table:
            boxes = self.unit, self.weight_unit, self.decimal, self.floor
            names = "unit", "weight_unit", "decimal", "floor_level"
            changes |= {name: box.currentData() for name, box in zip(names, boxes, strict=True)}
            table = replace(self.table, **changes)
            self.table = table = table.at_level(table.level) if table.level else table
            needed = {
                self.level: table.levels or "uom" in table.columns,
                self.weeks: table.columns.keys() & RATES,
                self.floor: table.columns.keys() & {"shelf", "location"},
            }
            for control, is_needed in needed.items():
                control.setVisible(bool(is_needed))
                self._captions[control].setVisible(bool(is_needed))
            self._wait()
            self.areas.setVisible(bool(table.place_only))
            self.work.run(partial(read_rows, self.table, self._plan), self._show_reading)

    def _show_reading(self, reading: Reading) -> None:
        self._reading, self._is_read = reading, True
        self._show_rows(reading.rows)
        self._merge()

    def _show_rows(self, rows: list[Row]) -> None:
        assert self.table
        self.preview.show_table(self.table, rows)
        self._filter()

    def _filter(self) -> None:
        scrolled = self.preview.view.verticalScrollBar().value()
        self.preview.model.show_rows(self.search.text(), self.only_skipped.isChecked())
        self.preview.view.verticalScrollBar().setValue(scrolled)

    def _merge(self) -> None:
        if not self._is_read or self.table is None:
            return
        model, plan, columns = self.preview.model, self._plan, self.table.fields
        rows = [r for r in model.rows if not r.reason and r.number not in model.unticked]
        chosen = dict(self.new_products.chosen)
        if self.bands.isChecked():
            chosen["bands"] = True

        def work() -> tuple[Defaults, Merged]:
            defaults = replace(window_defaults(plan, rows), **chosen)
            return defaults, merge(plan, rows, columns, defaults)

        self.merged = None
        self.go.setEnabled(False)
        self.work.run(work, self._show_merged)

    def _show_merged(self, outcome: tuple[Defaults, Merged]) -> None:
        assert self.table
        (defaults, merged), columns = outcome, self.table.fields
        self.merged, self.skipped = merged, sum(bool(r.reason) for r in self.preview.model.rows)
        self.new_products.show_defaults(defaults, columns)
        self.new_products.setVisible(bool(merged.added))
        has_categories = "category" in columns and bool(merged.plan.categories)
        self.bands.setVisible(has_categories and defaults.bands is not None)
        account = self._reading.account(self.preview.model.unticked).sentences
        notes = [*merged.warnings, *unit_notes(self.table, self._guessed_units), " ".join(account)]
        notes += [*self._reading.notes, *merged.notes]
        self.notes.setPlainText("\n".join(notes))
        counts = (
            f"{merged.added:,} to add, {merged.updated:,} to update, "
            f"{counted(self.skipped, 'row')} skipped."
        )
        self.summary.setText(" ".join([counts, *merged.warnings]))
        restyle(self.summary, "role", "error" if merged.warnings else "heading")
        self.go.setEnabled(bool(merged.added or merged.updated))

    def _refused(self, error: PlanError) -> None:
        if self.table is None:
            self.refusal = str(error)
            self.reject()
            return
        words = str(error)
        if isinstance(error, QuestionError):
            self.answers.ask(error)
            words = "Answer the question above."
        elif isinstance(error, UnitNeededError):
            box = self.weight_unit if error.is_weight else self.unit
            words += f' Choose it under "{box.accessibleName()}".'
            restyle(box, "refused", True)
            box.setFocus()
        if not self._is_read:
            last = min(len(self.table.sheet.rows), self.table.first + _GLIMPSE)
            self._show_rows([Row(number + 1, "", {}) for number in range(self.table.first, last)])
        self.summary.setText(words)
        restyle(self.summary, "role", "error")

    def done(self, code: int) -> None:
        if code and self.table:
            remember_reading(self.table)
        self.work.close()
        super().done(code)
