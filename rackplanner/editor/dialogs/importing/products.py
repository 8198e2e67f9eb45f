"""Import's part for a product list: shows every guess, and lets the user change it."""

from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtWidgets import QCheckBox

from rackplanner.editor.dialogs.importing.new_products import NewProducts
from rackplanner.editor.dialogs.importing.part import ImportOutlook, ImportPart
from rackplanner.editor.dialogs.importing.preview import Preview
from rackplanner.editor.state.background import Background
from rackplanner.editor.widgets.basics import STRETCH, captioned, column, restyle, row
from rackplanner.editor.widgets.entry.numbers import counter, show_unit
from rackplanner.files.tables.meaning.headers import RATES
from rackplanner.files.tables.products.defaults import Defaults, window_defaults
from rackplanner.files.tables.products.likely_units import likely_units, unit_notes
from rackplanner.files.tables.products.merging import Merged, merge
from rackplanner.files.tables.products.reading import read_rows
from rackplanner.files.tables.products.rows import Reading, Row, UnitNeededError
from rackplanner.files.tables.reader.table import Table
from rackplanner.files.tables.sources.long_table import LongTable
from rackplanner.language import _, ngettext
from rackplanner.model.editing.standing import standing_as_wanted
from rackplanner.model.errors import PlanError
from rackplanner.model.places.settling import is_settled
from rackplanner.model.plan import Plan
from rackplanner.model.units import GRAMS, MILLIMETRES
from rackplanner.model.wording import sentences

_GLIMPSE = 200  # rows shown while the table cannot be read yet


def _settings() -> dict[str, tuple[str, dict[Any, str]]]:
    """The caption and the options of each box, by the setting of the table that it sets."""
    as_said, automatic = _("as the file says"), _("automatic")
    return {
        # Translators: above a choice of units, such as cm.
        "unit": (_("Sizes in"), {None: as_said} | {unit: unit for unit in MILLIMETRES}),
        # Translators: above a choice of units, such as kg.
        "weight_unit": (_("Weights in"), {None: as_said} | {unit: unit for unit in GRAMS}),
        "decimal": (_("Numbers"), {None: automatic, ".": "1,234.5", ",": "1.234,5"}),
        # Translators: above a choice of "single units" and "cases".
        "level": (
            _("Stocked as"),
            {None: automatic, "each": _("single units"), "case": _("cases")},
        ),
        # Translators: above a choice of "level 0" and "level 1", for the lowest shelf.
        "floor_level": (_("The floor is"), {None: automatic, 0: _("level 0"), 1: _("level 1")}),
    }


def _rows_counted(added: int, updated: int, skipped: int) -> str:
    facts = (
        # Translators: a number of products.
        ngettext("{n:,} to add", "{n:,} to add", added).format(n=added),
        # Translators: a number of products.
        ngettext("{n:,} to update", "{n:,} to update", updated).format(n=updated),
        ngettext("{n:,} row skipped", "{n:,} rows skipped", skipped).format(n=skipped),
    )
    return ", ".join(facts) + "."


class ProductsPart(ImportPart):
    merged: Merged

    def __init__(self, source: LongTable, plan: Plan, work: Background) -> None:
        super().__init__(source, plan, work)
        self.purpose = _("It adds products to the plan, and updates those that it has.")
        self._plan = plan
        self._reading: Reading | None = None
        # Translators: above a box for a number of weeks.
        self.weeks = counter(_("Demand is for"), 0, 520, 0, _("as the file says"))
        show_unit(self.weeks, lambda count: ngettext("week", "weeks", count))
        self.weeks.valueChanged.connect(self._choose_weeks)
        self.preview = Preview({product.sku for product in plan.products})
        self.preview.column_chosen.connect(self.choose_column)
        self.preview.unit_chosen.connect(self._choose_unit)
        self.preview.model.edited.connect(self.change)
        self.preview.model.ticked.connect(self._merge)
        self.new_products = NewProducts()
        self.new_products.changed.connect(self._merge)
        self.bands = QCheckBox(_("Make bands of the categories, so that each stands together"))
        self.bands.setToolTip(_("Without this, categories only colour the products."))
        self.bands.clicked.connect(self._merge)
        self._captioned = {name: self.box_for(name, *own) for name, own in _settings().items()}
        self._captioned["weeks"] = captioned(self.weeks)
        settings = row(*self._captioned.values(), self.areas, STRETCH)
        self.setLayout(column(settings, self.preview, self.new_products, self.bands, spacing=4))
        self._hide_defaults()

    def _hide_defaults(self) -> None:
        """Hides the choices for new products, until the rows have been read."""
        self.new_products.hide()
        self.bands.hide()

    def start(self, table: Table) -> None:
        self._guessed_units = likely_units(table, self._plan)
        self.preview.model.unticked = set()
        super().start(replace(table, **self._guessed_units))

    def _choose_weeks(self, weeks: int) -> None:
        if weeks != round(self.table.weeks or 0):  # else the box has only followed the table
            self.choose(weeks=weeks or None)

    def _choose_unit(self, name: str, unit: str | None) -> None:
        others = {n: u for n, u in self.table.forced_units.items() if n != name}
        self.change(forced_units=others | ({name: unit} if unit else {}))

    def read(self) -> None:
        table = self.table
        self.table = table = table.at_level(table.level) if table.level else table
        needed = {
            "level": table.levels or "uom" in table.columns,
            "floor_level": table.columns.keys() & {"shelf", "location"},
            "weeks": table.columns.keys() & RATES,
        }
        for name, is_needed in needed.items():
            self._captioned[name].setVisible(bool(is_needed))
        for box in self.boxes.values():
            restyle(box, "refused", False)
        self.weeks.setValue(round(table.weeks or 0))
        self._reading = None
        self.work.run(partial(read_rows, table, self._plan), self._show_reading)

    def _show_reading(self, reading: Reading) -> None:
        self._reading = reading
        self.preview.show_table(self.table, reading.rows)
        self._merge()

    def _merge(self) -> None:
        if self._reading is None:
            return
        model, plan, fields = self.preview.model, self._plan, self.table.fields
        rows = [r for r in model.rows if not r.reason and r.number not in model.unticked]
        chosen = self.new_products.chosen | ({"bands": True} if self.bands.isChecked() else {})

        def work() -> tuple[Defaults, Merged]:
            defaults = replace(window_defaults(plan, rows), **chosen)
            merged = merge(plan, rows, fields, defaults)
            if merged.has_layout and plan.standing is None and not is_settled(plan):
                merged = replace(merged, plan=standing_as_wanted(merged.plan))
            return defaults, merged

        self.reading.emit()
        self.work.run(work, partial(self._show_merged, self._reading))

    def _show_merged(self, reading: Reading, outcome: tuple[Defaults, Merged]) -> None:
        (defaults, merged), fields = outcome, self.table.fields
        self.merged, self.skipped = merged, sum(bool(line.reason) for line in reading.rows)
        self.new_products.show_defaults(defaults, fields)
        self.new_products.setVisible(bool(merged.added))
        has_categories = "category" in fields and bool(merged.plan.categories)
        self.bands.setVisible(has_categories and defaults.bands is not None)
        account = sentences(*reading.account(self.preview.model.unticked).sentences)
        units = unit_notes(self.table, self._guessed_units)
        notes = [*merged.warnings, *units, account, *reading.notes, *merged.notes]
        counts = _rows_counted(merged.added, merged.updated, self.skipped)
        if findings := merged.findings:
            counts, notes = sentences(counts, findings.headline), findings.lines + notes
        headline = sentences(counts, *merged.warnings)
        is_ready = bool(merged.added or merged.updated)
        self.reported.emit(ImportOutlook(headline, notes, is_ready, bool(merged.warnings)))

    def show_refusal(self, error: PlanError) -> None:
        if isinstance(error, UnitNeededError):
            box = self.boxes["weight_unit" if error.is_weight else "unit"]
            restyle(box, "refused", True)
            box.setFocus()
        if self._reading is None:
            self._hide_defaults()
            indexes = range(len(self.table.sheet.rows))[self.table.first :][:_GLIMPSE]
            self.preview.show_table(self.table, [Row(index + 1, "", {}) for index in indexes])
