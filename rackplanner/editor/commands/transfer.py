"""Products in and out: importing, and copying between plans."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from PySide6.QtCore import QMimeData
from PySide6.QtWidgets import QApplication, QWidget

from rackplanner.editor.dialogs.floor.site import SiteDialog
from rackplanner.editor.dialogs.importing.orders import OrdersDialog
from rackplanner.editor.dialogs.importing.table import ImportDialog
from rackplanner.editor.state.document import Document
from rackplanner.editor.state.optimiser import Optimiser
from rackplanner.editor.state.selection import of_products
from rackplanner.editor.widgets import prompts
from rackplanner.files.disk import write_file
from rackplanner.files.plan_file import decode, encode
from rackplanner.files.tables.kinds import identify
from rackplanner.files.tables.memory import remember_whereabouts, whereabouts
from rackplanner.files.tables.orders.columns import ORDERS
from rackplanner.files.tables.products.defaults import turns_to_least_work
from rackplanner.files.tables.reader.columns import find_table
from rackplanner.files.tables.reader.table import Table
from rackplanner.files.tables.site.columns import LOCATIONS
from rackplanner.files.tables.site.sites import Site
from rackplanner.files.tables.sources.long_table import LongTable
from rackplanner.files.tables.sources.sheets import Sheet, read_sheets, text_sheets
from rackplanner.files.tables.writing import as_text, product_cells, product_headings, template
from rackplanner.language import _
from rackplanner.model.editing.setup_edits import copy_products
from rackplanner.model.errors import PlanError
from rackplanner.model.plan import Plan
from rackplanner.model.wording import counted
from rackplanner.model.work.labour import has_work

if TYPE_CHECKING:
    from rackplanner.model.work.orders import Orders

_PRODUCTS = "application/x-rackplan"
_TABLES = "Tables (*.xlsx *.xlsm *.xls *.ods *.csv *.tsv *.txt *.gz)"


class _Look(NamedTuple):
    """What a file seems to be."""

    source: LongTable
    orders: Table | None = None
    site: Table | None = None
    into: Plan | None = None  # the floor that those locations are of


def _look_at(path: Path, plan: Plan) -> _Look:
    source = LongTable(path)
    table, into = identify(source.sheets, plan)
    if table.kind is LOCATIONS:
        return _Look(source, site=table, into=into)
    return _Look(source, table if table.kind is ORDERS else None)


def _as_locations(path: Path) -> _Look:
    source = LongTable(path)
    return _Look(source, site=find_table(LOCATIONS, source.sheets))


def _as_orders(path: Path, plan: Plan) -> _Look:
    source = LongTable(path)
    return _Look(source, find_table(ORDERS, source.sheets, plan))


class Transfer:
    def __init__(
        self,
        window: QWidget,
        document: Document,
        optimiser: Optimiser,
        show_site: Callable[[Site], object],
    ) -> None:
        self._optimiser = optimiser
        self._window, self._document, self._show_site = window, document, show_site

    def new_site(self, path: Path | None = None) -> None:
        if path := path or prompts.file_to_open(self._window, "Open a location list", _TABLES):
            read = partial(_as_locations, path)
            if found := prompts.wait_for(self._window, f"Reading {path.name}…", read):
                self._import_site(found, may_be_products=False)

    def _import_site(self, found: _Look, may_be_products: bool = True) -> bool:
        """False if the user says that it is a product list after all."""
        assert found.site
        dialog = SiteDialog(self._window, found.source, found.site, found.into, may_be_products)
        if prompts.run_dialog(dialog) and (site := dialog.site):
            if found.into:
                self._land(found.source.path.name, site.plan, site.headline)
            else:
                self._show_site(site)
        return not dialog.is_product_list

    def import_file(self, path: Path | None = None) -> None:
        if path := path or prompts.file_to_open(
            self._window, "Import products, orders or locations", _TABLES
        ):
            self._document.interrupted.emit()
            found = prompts.wait_for(
                self._window, f"Reading {path.name}…", partial(_look_at, path, self._document.plan)
            )
            if found is None:
                return
            source, orders = found[:2]
            if found.site and self._import_site(found):
                return
            if orders is None or not self._import_orders(source, orders):
                is_read = source.sheets[0].separator == ""  # a workbook is read whole
                self._import(
                    path.name,
                    (lambda separator: source.sheets) if is_read else partial(read_sheets, path),
                )

    def _import_orders(self, source: LongTable, table: Table) -> bool:
        """False if the user says that it is a product list after all."""
        dialog = OrdersDialog(self._window, self._document.plan, source, table, self._optimiser)
        if prompts.run_dialog(dialog) and (history := dialog.history) and (kept := history.kept):
            self._land(source.path.name, dialog.plan, history.summary[0])
            # A floor has the number itself, where the user can change it later.
            self._keep(replace(kept, orders_per_trip=None) if dialog.plan.aisles else kept, source)
        return not dialog.is_another_file

    def _keep(self, orders: "Orders", source: LongTable) -> None:
        self._document.keep_orders(orders)
        remember_whereabouts(self._document.plan, source.path, orders.half_life)

    def choose_orders(self, is_another: bool = False) -> bool:
        """Reads a history to replay: the last one, if it is still there. False if cancelled."""
        plan, window = self._document.plan, self._window
        last, half_life = (None, None) if is_another else whereabouts(plan)
        path = last or prompts.file_to_open(window, "Open an order history", _TABLES)
        try:
            found = path and prompts.wait_for(
                window, f"Reading {path.name}…", partial(_as_orders, path, plan)
            )
        except PlanError as error:
            prompts.tell(window, str(error))
            return self.choose_orders(True)
        if not found or not found.orders:
            return False
        dialog = OrdersDialog(window, plan, found.source, found.orders, None)
        if prompts.run_dialog(dialog) and dialog.history and (kept := dialog.history.kept):
            self._keep(
                replace(kept, half_life=half_life if kept.lines.first else None), found.source
            )
            return True
        return dialog.is_another_file and self.choose_orders(True)

    def _land(self, name: str, plan: Plan, outcome: str) -> None:
        before = self._document.plan
        if has_work(plan) and turns_to_least_work(before):
            plan, outcome = (
                replace(plan, objective="labour"),
                f"{outcome} Optimise will aim for the least work.",
            )
        self._document.edit(f"Import {name}", lambda old: plan)
        self._document.announced.emit(f"Imported {name}: {outcome}")

    def _import(self, name: str, read: Callable[[str | None], list[Sheet]]) -> None:
        document = self._document
        document.interrupted.emit()
        dialog = ImportDialog(self._window, document.plan, name, read)
        if prompts.run_dialog(dialog) and (merged := dialog.merged):
            counts = (
                f"added {merged.added:,}, updated {merged.updated:,}, skipped {dialog.skipped:,}"
            )
            self._land(name, merged.plan, f"{counts}.")
        elif dialog.refusal:
            document.refused.emit(f"Nothing was imported. {dialog.refusal}")

    def save_template(self) -> None:
        if path := prompts.file_to_save(
            self._window, "Save a blank product list", "Products", {".xlsx": "Excel workbook"}
        ):
            write_file(path, template(self._document.plan))

    def copy(self, data: QMimeData) -> None:
        """Copies the products along with `data`: whole for a plan, and as rows for Excel."""
        plan, skus = self._document.plan, set(self._document.selection.skus)
        if products := tuple(product for product in plan.products if product.sku in skus):
            data.setData(_PRODUCTS, encode(replace(plan, products=products, placements=())))
            data.setText(as_text([[*product_headings(plan)], *map(product_cells, products)], "\t"))
            QApplication.clipboard().setMimeData(data)

    def has_products(self) -> bool:
        data = QApplication.clipboard().mimeData()
        return data is not None and data.hasFormat(_PRODUCTS)

    def paste(self) -> None:
        document, clipboard = self._document, QApplication.clipboard()
        if self.has_products():
            source = decode(bytes(clipboard.mimeData().data(_PRODUCTS).data()), "The clipboard")
            skus = tuple(product.sku for product in source.products)
            known = sum(sku in document.layout.products for sku in skus)
            pasted = counted(len(skus), "product")
            paste = partial(copy_products, source, set(skus))
            why = _(
                "The plan has what was copied already. To put it on the rack, select a shelf or "
                "a bay, and paste again."
            )
            chosen = of_products(document.layout, skus)
            if document.edit(f"Paste {pasted}", paste, chosen, if_unchanged=why):
                document.announced.emit(
                    f"Pasted {pasted}"
                    + f"; {known:,} took the place of the same SKU" * bool(known)
                    + "."
                )
        elif (text := clipboard.text()).strip():
            self._import("pasted rows", lambda separator: text_sheets(text))
        else:
            raise PlanError(
                "There is nothing to paste. Copy rows, with their headers, from a spreadsheet."
            )
