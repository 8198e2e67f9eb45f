"""Import's part for a location list: the new floor that it gives, or its changes to this one."""

from contextlib import suppress
from dataclasses import replace
from functools import partial

from PySide6.QtWidgets import QLineEdit, QRadioButton

from rackplanner.editor.dialogs.floor.code_parts import CodeParts
from rackplanner.editor.dialogs.floor.lifting_choice import LiftingChoice
from rackplanner.editor.dialogs.floor.shape import FloorShape
from rackplanner.editor.dialogs.importing.part import ImportOutlook, ImportPart
from rackplanner.editor.state.background import Background
from rackplanner.editor.widgets.basics import (
    STRETCH,
    column,
    holding,
    label,
    row,
    scrolling,
)
from rackplanner.editor.widgets.column_choices import ColumnChoices
from rackplanner.editor.widgets.ticks import Ticks
from rackplanner.files.tables.site.finding_form import FormNeededError, examples_of
from rackplanner.files.tables.site.forms import CodeForm
from rackplanner.files.tables.site.listing import skipped_row_said
from rackplanner.files.tables.site.sites import Site, begun_in_use, new_site, site_in_step
from rackplanner.files.tables.site.stock.columns import with_stock_columns
from rackplanner.files.tables.site.stock.roles import role_named
from rackplanner.files.tables.sources.long_table import LongTable
from rackplanner.language import _, ngettext, pgettext
from rackplanner.model.editing.standing import as_it_stands
from rackplanner.model.errors import PlanError
from rackplanner.model.plan import Plan
from rackplanner.model.wording import sentences


class LocationsPart(ImportPart):
    """Makes a floor from a location list, or brings a plan into step. `site` is the outcome."""

    site: Site

    def __init__(self, source: LongTable, plan: Plan | None, work: Background) -> None:
        super().__init__(source, plan, work)
        self.purpose = _("It gives a new floor, as a plan of its own.")
        self.action = _("Create the floor")
        if plan:
            self.purpose = _("It brings this floor into step with the list.")
            self.action, self.room = _("Apply"), 2
        if plan and plan.standing is not None:
            self.purpose = _("It says how the shelves stand now, and ticks off the jobs done.")
        self._guessed_form: str | None = None
        self.shape = FloorShape(plan is None, has_choices_beside=False)
        self.shape.changed.connect(self.change)
        self.columns = ColumnChoices(("location", "sku"), across=2)
        self.columns.chosen.connect(self.choose_column)
        self.parts, self.form_box = CodeParts(), QLineEdit()
        self.parts.corrected.connect(self._correct)
        self.form_box.setAccessibleName(_("The form of a code"))
        # Translators: the letters stay as they are.
        self.form_box.setToolTip(_("Z area, A aisle, S side, B bay, L level, P position, ? other"))
        self.form_box.editingFinished.connect(self._type_form)
        about = label(_("Click a character that has the wrong colour, or type the form."), "hint")
        typed = row(
            label(pgettext("the pattern of a location code", "Code form"), wraps=False),
            self.form_box,
        )
        codes = column(label(_("Your codes"), "heading"), about, self.parts, typed, spacing=3)
        self.kinds = Ticks(_("The types of bin to plan"))
        self.kinds.setFixedHeight(76)
        self.kinds.itemChanged.connect(self._tick)
        kinds = column(label(_("Types of bin to plan"), "heading"), self.kinds)
        self._codes, self._kinds = holding(codes), holding(kinds)
        self.faces_question = label("", "heading")
        self.one_face = QRadioButton(_("From one; the rest is overstock"))
        self.several_faces = QRadioButton(_("From every bay that has it"))
        self.one_face.setChecked(True)
        self.several_faces.toggled.connect(lambda is_on: self.change(several_faces=is_on))
        self._faces = holding(
            column(self.faces_question, self.one_face, self.several_faces, spacing=3)
        )
        for part in self._codes, self._kinds, self._faces:
            part.hide()
        self.lifting = LiftingChoice()
        self.lifting.changed.connect(self.change)
        if plan:
            self.lifting.hide()
        settings = (
            self.areas,
            self._faces,
            self.columns,
            self._codes,
            self._kinds,
            self.shape.choices,
            self.lifting,
        )
        beside = scrolling(holding(column(*settings, STRETCH, margin=2)))
        beside.setFixedWidth(330)
        self.setLayout(row(beside, self.shape, spacing=12))

    def choose_column(self, name: str | None, column: int | None) -> None:
        form = None if name == "location" else self.table.form
        self.table = replace(self.table, ticks={}, form=form)
        super().choose_column(name, column)

    def _correct(self, form: str | None) -> None:
        self._guessed_form = None
        self.change(form=form)

    def _type_form(self) -> None:
        if self.form_box.isModified():
            self.form_box.setModified(False)
            self._correct(self.form_box.text().strip() or None)

    def _tick(self) -> None:
        """Reads the list again with the ticked types.

        Reserve that is not ticked still holds overstock.
        """
        ticks = {kind: kind in self.kinds.ticked for kind in self.kinds.rows}
        self.change(ticks={k: on for k, on in ticks.items() if on or role_named(k) != "reserve"})

    def _ask_about_faces(self, site: Site) -> None:
        """Asks where a product in several bays is picked.

        That is only for a floor's first stock: later, its pick faces stay as they are.
        """
        count = site.stock.in_several_bays
        is_decided = self.table.is_own_locations or bool(self.about and self.about.placements)
        self._faces.setVisible(count > 0 and not is_decided)
        question = ngettext(
            "{n:,} product is in several bays. Where is it picked?",
            "{n:,} products are in several bays. Where is each picked?",
            count,
        )
        self.faces_question.setText(question.format(n=count))

    def read(self) -> None:
        plan = self.about
        self.table = with_stock_columns(self.table)
        self.columns.show_table(self.table)
        if "zone" in self.table.columns:  # it may be the pickers' zones that are meant
            self.columns.reveal("pick_zone")
        if plan:
            work = partial(site_in_step, self.source, self.table, plan)
        else:
            work = partial(new_site, self.source, self.table, self.shape.assumed)
        self.work.run_long(lambda progress: begun_in_use(work(progress)), self._show)

    def _show(self, site: Site) -> None:
        if self.about is None:
            limited = self.lifting.applied_to(site.plan)
            site = replace(site, stock=replace(site.stock, plan=limited))
        self.site, listing = site, site.listing
        # The map marks what the list changes, and not what is still pending.
        self.shape.show_site(replace(site, stock=replace(site.stock, plan=as_it_stands(site.plan))))
        self._ask_about_faces(site)
        self._kinds.setVisible(len(listing.kinds) > 1)
        self.kinds.show_values(listing.kinds, list(filter(listing.keeps, listing.kinds)))
        placed = [own.code for own in listing.locations.values() if own.place]
        self._codes.setVisible("location" in self.table.columns)
        self._show_codes(examples_of(placed or list(listing.locations)), listing.form)
        skipped = (
            skipped_row_said(row, reason) for row, reason in sorted(listing.outcomes.skipped)
        )
        notes = [*site.differences, *site.account.sentences, *site.notes, *skipped]
        if self.about is None and self.lifting.is_on.isChecked():
            notes.append(
                _(
                    "Shelves get weight limits for lifting by hand; untick them on the left if you "
                    "want none. A level whose height the list does not give counts as 40 cm."
                )
            )
        headline = site.headline
        if self._guessed_form and self._guessed_form == self.table.form:
            advice = _("Check the colours of your codes: their parts are a guess.")
            headline = sentences(headline, advice)
        self.reported.emit(ImportOutlook(headline, notes, site.plan != self.about))

    def _show_codes(self, codes: list[str], form: CodeForm | None) -> None:
        self.parts.show_codes(codes, form)
        self.form_box.setText(form.text if form else "")

    def show_refusal(self, error: PlanError) -> None:
        self.shape.show_site(None)
        if isinstance(error, FormNeededError):
            self._codes.show()
            self._show_codes(error.examples, None)
            self.change(**error.answers[0].settings)
            self._guessed_form = self.table.form
        elif self.table.form:
            with suppress(PlanError):
                self._show_codes(self.parts.codes, CodeForm(self.table.form))

    @property
    def has_refusal(self) -> bool:
        return self.shape.has_refusal
