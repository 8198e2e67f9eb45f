"""Products in and out: importing, and copying between plans."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QMimeData
from PySide6.QtWidgets import QApplication, QWidget

from rackplanner.editor.dialogs.importing.dialog import ImportDialog
from rackplanner.editor.dialogs.importing.locations import LocationsPart
from rackplanner.editor.dialogs.importing.orders import OrdersPart
from rackplanner.editor.dialogs.importing.products import ProductsPart
from rackplanner.editor.state.document import Document
from rackplanner.editor.state.optimiser import Optimiser
from rackplanner.editor.state.selection import of_products
from rackplanner.editor.widgets import prompts
from rackplanner.files.disk import write_file
from rackplanner.files.plan_file import decode, encode
from rackplanner.files.tables.memory import remember_whereabouts, whereabouts
from rackplanner.files.tables.orders.columns import ORDERS
from rackplanner.files.tables.products.defaults import turns_to_least_work
from rackplanner.files.tables.reader.table import TableKind
from rackplanner.files.tables.site.columns import LOCATIONS
from rackplanner.files.tables.site.sites import Site
from rackplanner.files.tables.sources.held_table import HeldTable
from rackplanner.files.tables.sources.long_table import LongTable
from rackplanner.files.tables.sources.sheets import text_sheets
from rackplanner.files.tables.writing import as_text, product_cells, product_headings, template
from rackplanner.language import _, ngettext
from rackplanner.model.editing.setup_edits import copy_products
from rackplanner.model.editing.standing import out_of_use
from rackplanner.model.errors import PlanError
from rackplanner.model.plan import Plan
from rackplanner.model.wording import sentences
from rackplanner.model.work.labour import has_work

if TYPE_CHECKING:
    from rackplanner.model.work.orders import Orders

_PRODUCTS = "application/x-rackplan"
_TABLE_ENDINGS = "*.xlsx *.xlsm *.xls *.ods *.csv *.tsv *.txt *.gz"


class TransferCommands:
    def __init__(
        self,
        window: QWidget,
        document: Document,
        optimiser: Optimiser,
        show_site: Callable[[Site], object],
        offer_places: Callable[[Plan], object],
    ) -> None:
        self._optimiser, self._offer_places = optimiser, offer_places
        self._window, self._document, self._show_site = window, document, show_site

    def new_site(self, path: Path | None = None) -> None:
        if source := self._open(path, _("Open a location list")):
            self._import(source, LOCATIONS)

    def import_file(self, path: Path | None = None) -> None:
        if source := self._open(path, _("Import products, orders or locations")):
            self._import(source)

    def _open(self, path: Path | None, title: str) -> LongTable | None:
        """Asks for the file if there is no `path`. None if the user cancels."""
        kinds = _("Tables ({endings})").format(endings=_TABLE_ENDINGS)
        path = path or prompts.file_to_open(self._window, title, kinds, self._document.path)
        if path is None:
            return None
        self._document.interrupted.emit()
        words = _("Reading {name}…").format(name=path.name)
        return prompts.wait_for(self._window, words, partial(LongTable, path))

    def _import(self, source: LongTable, kind: TableKind | None = None) -> None:
        dialog = ImportDialog(self._window, self._document.plan, source, self._optimiser, kind)
        part, name = dialog.part if prompts.run_dialog(dialog) else None, source.path.name
        if isinstance(part, ProductsPart):
            merged = part.merged
            # Translators: counts of products. It follows "Imported products.xlsx:".
            counts = _("added {added:,}, updated {updated:,}, skipped {skipped:,}.").format(
                added=merged.added, updated=merged.updated, skipped=part.skipped
            )
            work = merged.findings.headline if merged.findings else ""
            self._land(name, merged.plan, sentences(counts, work))
        elif isinstance(part, OrdersPart) and (kept := part.history.kept):
            self._land(name, part.plan, part.history.summary[0])
            # With aisles or zones the plan has the number itself, where the user can change it.
            is_saved = part.plan.aisles or part.plan.zones
            self._keep(replace(kept, orders_per_trip=None) if is_saved else kept, source)
        elif isinstance(part, LocationsPart) and part.about:
            self._land(name, part.site.plan, part.site.headline)
        elif isinstance(part, LocationsPart):
            self._show_site(part.site)

    def _keep(self, orders: "Orders", source: LongTable) -> None:
        self._document.keep_orders(orders)
        remember_whereabouts(self._document.plan, source.path, orders.half_life)

    def choose_orders(self, is_another: bool = False) -> bool:
        """Reads a history to replay: the last one, if it is still there. False if cancelled."""
        plan, window = self._document.plan, self._window
        last, half_life = (None, None) if is_another else whereabouts(plan)
        try:
            source = self._open(last, _("Open an order history"))
        except PlanError as error:
            prompts.tell(window, str(error))
            return self.choose_orders(True)
        if source is None:
            return False
        dialog = ImportDialog(window, plan, source, None, ORDERS)
        part = dialog.part if prompts.run_dialog(dialog) else None
        if isinstance(part, OrdersPart) and (kept := part.history.kept):
            self._keep(replace(kept, half_life=half_life if kept.lines.first else None), source)
            return True
        return dialog.wants_another_file and self.choose_orders(True)

    def _land(self, name: str, plan: Plan, outcome: str) -> None:
        before = self._document.plan
        if has_work(plan) and turns_to_least_work(before):
            plan = replace(plan, objective="labour")
            outcome = sentences(outcome, _("Optimise will aim for the least work."))
        self._document.edit(_("Import {name}").format(name=name), lambda old: plan)
        words = _("Imported {name}: {outcome}")
        self._document.announced.emit(words.format(name=name, outcome=outcome))
        self._offer_places(before)

    def save_template(self) -> None:
        if path := prompts.file_to_save(
            self._window,
            _("Save a blank product list"),
            _("Products"),
            {".xlsx": _("Excel workbook")},
        ):
            write_file(path, template(self._document.plan))

    def copy(self, data: QMimeData) -> None:
        """Copies the products along with `data`: whole for a plan, and as rows for Excel."""
        plan, skus = self._document.plan, set(self._document.selection.skus)
        if products := tuple(product for product in plan.products if product.sku in skus):
            copied = replace(out_of_use(plan), products=products, placements=(), overstock=())
            data.setData(_PRODUCTS, encode(copied))
            data.setText(as_text([[*product_headings(plan)], *map(product_cells, products)], "\t"))
            QApplication.clipboard().setMimeData(data)

    def _paste_rows(self, text: str) -> None:
        self._document.interrupted.emit()
        try:
            sheets = prompts.wait_for(self._window, _("Reading…"), partial(text_sheets, text))
        except PlanError as error:
            raise PlanError(_("Nothing was pasted: {why}").format(why=error)) from None
        if sheets:
            self._import(HeldTable(_("pasted rows"), sheets))

    def has_products(self) -> bool:
        data = QApplication.clipboard().mimeData()
        return data is not None and data.hasFormat(_PRODUCTS)

    def paste(self) -> None:
        document, clipboard = self._document, QApplication.clipboard()
        if self.has_products():
            source = decode(bytes(clipboard.mimeData().data(_PRODUCTS).data()), _("The clipboard"))
            skus = tuple(product.sku for product in source.products)
            known = sum(sku in document.layout.products for sku in skus)
            label = ngettext("Paste {n:,} product", "Paste {n:,} products", len(skus))
            paste = partial(copy_products, source, set(skus))
            why = _(
                "The plan has what was copied already. To put it on the rack, select a shelf or "
                "a bay, and paste again."
            )
            chosen = of_products(document.layout, skus)
            if document.edit(label.format(n=len(skus)), paste, chosen, if_unchanged=why):
                document.announced.emit(_pasted_said(len(skus), known))
        elif (text := clipboard.text()).strip():
            self._paste_rows(text)
        else:
            raise PlanError(
                _("There is nothing to paste. Copy rows, with their headers, from a spreadsheet.")
            )


def _pasted_said(count: int, replacing: int) -> str:
    """Says how many products were pasted, and how many of those replaced one of the plan's."""
    pasted = ngettext("Pasted {n:,} product.", "Pasted {n:,} products.", count).format(n=count)
    if not replacing:
        return pasted
    words = ngettext(
        "{n:,} took the place of the same SKU.", "{n:,} took the place of the same SKUs.", replacing
    )
    return sentences(pasted, words.format(n=replacing))
