"""A location list: the new floor that it gives, or what it would change in this one."""

from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtWidgets import QLineEdit, QPlainTextEdit, QProgressBar, QWidget

from rackplanner.editor.dialogs.floor.code_parts import CodeParts
from rackplanner.editor.dialogs.floor.shape import FloorShape
from rackplanner.editor.state.background import Background
from rackplanner.editor.widgets.answers import Answers
from rackplanner.editor.widgets.basics import (
    STRETCH,
    button,
    column,
    dialog_buttons,
    holding,
    label,
    restyle,
    row,
    scrolling,
)
from rackplanner.editor.widgets.column_choices import ColumnChoices
from rackplanner.editor.widgets.dialog import Dialog
from rackplanner.editor.widgets.ticks import Ticks
from rackplanner.files.tables.questions import QuestionError
from rackplanner.files.tables.reader.columns import with_choice
from rackplanner.files.tables.site import forms
from rackplanner.files.tables.site.listing import FormNeededError, examples_of
from rackplanner.files.tables.site.sites import Site, new_site, site_in_step
from rackplanner.files.tables.site.table import FIELDS, SiteTable
from rackplanner.files.tables.sources.long_table import LongTable
from rackplanner.model.errors import PlanError
from rackplanner.model.plan import Plan
from rackplanner.model.wording import capital, one_line

_MOST_LINES = 2_000


class SiteDialog(Dialog):
    """With a plan to go `into`, that is brought into step. `site` is the outcome."""

    def __init__(
        self,
        parent: QWidget,
        source: LongTable,
        table: SiteTable,
        into: Plan | None = None,
        may_be_products: bool = False,
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle(
            f"{'What differs in' if into else 'A new floor from'} {source.path.name}"
        )
        self._source, self._into, self.table = source, into, table
        self.site: Site | None = None
        self.is_product_list, self._doubt = False, ""
        self.work, self.answers = Background(self), Answers()
        self.work.refused.connect(self._refused)
        self.answers.answered.connect(lambda settings: self._read(**settings))
        self.progress = QProgressBar(maximum=100, textVisible=False)
        self.progress.setFixedHeight(8)
        self.progress.setAccessibleName("How much has been read")
        self.work.progressed.connect(self.progress.setValue)
        self.headline, self.shape = (
            label(role="heading"),
            FloorShape(into is None, has_choices_beside=False),
        )
        self.shape.changed.connect(self._read)
        self.details = QPlainTextEdit(readOnly=True)
        self.details.setMinimumHeight(60)
        self.details.setAccessibleName("What was read")
        buttons, self.go = dialog_buttons(self, "Apply" if into else "Create the floor")
        other = button("It is a product list", self._switch)
        other.setVisible(may_be_products)
        outcome = column(self.answers, self.headline, self.progress, self.shape, self.details)
        outcome.setStretch(3, 5)
        outcome.setStretch(4, 2)
        body = row(self._settings(), outcome, spacing=12)
        body.setStretch(1, 1)
        self.setLayout(column(body, row(other, buttons), margin=12))
        self.resize(1000, 640)
        self._read()

    def _settings(self) -> QWidget:
        titles = [self.table.title(x) for x in range(len(self.table.headers))]
        self.columns = ColumnChoices(FIELDS, titles, ("location", "sku"), across=2)
        self.columns.chosen.connect(self._choose_column)
        self.parts, self.form_box = CodeParts(), QLineEdit()
        self.parts.corrected.connect(lambda form: self._read(form=form))
        self.form_box.setAccessibleName("The form of a code")
        self.form_box.setToolTip("Z zone, A aisle, S side, B bay, L level, P position, ? other")
        self.form_box.editingFinished.connect(self._type_form)
        about = label("Click a character that has the wrong colour, or type the form.", "hint")
        typed = row(label("Form", wraps=False), self.form_box)
        self._codes = holding(
            column(label("Your codes", "heading"), about, self.parts, typed, spacing=3)
        )
        self.kinds = Ticks("The types of bin to plan")
        self.kinds.setFixedHeight(76)
        self.kinds.itemChanged.connect(self._tick)
        self._kinds = holding(column(label("Types of bin to plan", "heading"), self.kinds))
        for part in self._codes, self._kinds:
            part.hide()
        made = scrolling(
            holding(
                column(
                    self.columns, self._codes, self._kinds, self.shape.choices, STRETCH, margin=2
                )
            )
        )
        made.setFixedWidth(330)
        return made

    def _choose_column(self, name: str, column: int | None) -> None:
        self.table = with_choice(self.table, self._into, name, column)
        self._read(ticks={}, form=None if name == "location" else self.table.form)

    def _type_form(self) -> None:
        if self.form_box.isModified():
            self.form_box.setModified(False)
            self._read(form=self.form_box.text().strip() or None)

    def _tick(self) -> None:
        self._read(ticks={kind: kind in self.kinds.ticked for kind in self.kinds.rows})

    def _read(self, doubt: str = "", **settings: Any) -> None:
        self.table, self.site = replace(self.table, **settings), None
        self._doubt = doubt or self._doubt * ("form" not in settings)
        self.columns.show_columns(self.table.columns)
        self._say("Reading…", is_busy=True)
        if self._into:
            work = partial(site_in_step, self._source, self.table, self._into)
        else:
            work = partial(new_site, self._source, self.table, self.shape.assumed)
        self.work.run_long(work, self._show)

    def _say(self, words: str, role: str = "heading", is_busy: bool = False) -> None:
        self.headline.setText(words)
        restyle(self.headline, "role", role)
        self.answers.hide()
        self.progress.setVisible(is_busy)
        self.go.setEnabled(self.site is not None and self.site.plan != self._into)

    def _show(self, site: Site) -> None:
        self.site, listing = site, site.listing
        self._say(f"{self._doubt} {capital(site.headline)}".strip())
        self.shape.show_site(site)
        skipped = (f"Row {row}: {reason}" for row, reason in sorted(listing.outcomes.skipped))
        lines = [*site.differences, *site.notes, *site.account.sentences, *skipped]
        more = [f"And {len(lines) - _MOST_LINES:,} more."] * (len(lines) > _MOST_LINES)
        self.details.setPlainText("\n".join(map(one_line, lines[:_MOST_LINES] + more)))
        self._kinds.setVisible(len(listing.kinds) > 1)
        self.kinds.show_values(
            listing.kinds, [kind for kind in listing.kinds if listing.keeps(kind)]
        )
        placed = [own.code for own in listing.locations.values() if own.place]
        self._codes.setVisible("location" in self.table.columns)
        self._show_codes(examples_of(placed or list(listing.locations)), listing.form)

    def _show_codes(self, codes: list[str], form: forms.Form | None) -> None:
        self.parts.show_codes(codes, form)
        self.form_box.setText(form.text if form else "")

    def _refused(self, error: PlanError) -> None:
        if isinstance(error, FormNeededError):
            self._codes.show()
            self._show_codes(error.examples, None)
            self._read(
                "Check the colours of your codes: their parts are a guess.",
                **error.answers[0].settings,
            )
            return
        self._say(str(error).removeprefix(f"{self._source.path}: "), "error")
        self.shape.show_site(None)
        self.details.clear()
        if self.table.form:
            with suppress(PlanError):
                self._show_codes(self.parts.codes, forms.Form(self.table.form))
        if isinstance(error, QuestionError):
            self.headline.setText("")
            self.answers.ask(error)

    def _switch(self) -> None:
        self.is_product_list = True
        self.reject()

    def accept(self) -> None:
        self.setFocus()  # takes in what is being typed, which is then read first
        if self.site and not self.shape.has_refusal:
            super().accept()

    def done(self, code: int) -> None:
        self.work.close()
        super().done(code)
