"""Products in and out: importing, and copying between plans."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import QMimeData
from PySide6.QtWidgets import QApplication, QWidget

from rackplanner.editor.dialogs.import_table import ImportDialog
from rackplanner.editor.state.document import Document, Selection
from rackplanner.editor.widgets import prompts
from rackplanner.files.disk import write_file
from rackplanner.files.plan_file import decode, encode
from rackplanner.files.tables.sources.sheets import Sheet, read_sheets, text_sheets
from rackplanner.files.tables.writing import as_text, product_cells, product_headings, template
from rackplanner.model.editing.setup_edits import copy_products
from rackplanner.model.errors import PlanError
from rackplanner.model.wording import counted

_PRODUCTS = "application/x-rackplan"
_TABLES = "Product lists (*.xlsx *.xlsm *.xls *.ods *.csv *.tsv *.txt)"


class Transfer:
    def __init__(self, window: QWidget, document: Document) -> None:
        self._window, self._document = window, document

    def import_file(self, path: Path | None = None) -> None:
        if path := path or prompts.file_to_open(self._window, "Import a product list", _TABLES):
            self._import(path.name, partial(read_sheets, path))

    def _import(self, name: str, read: Callable[[str | None], list[Sheet]]) -> None:
        document = self._document
        document.interrupted.emit()
        dialog = ImportDialog(self._window, document.plan, name, read)
        if prompts.run_dialog(dialog) and (merged := dialog.merged):
            document.push(f"Import {name}", merged.plan)
            counts = (
                f"added {merged.added:,}, updated {merged.updated:,}, skipped {dialog.skipped:,}"
            )
            document.announced.emit(f"Imported {name}: {counts}.")
        elif dialog.refusal:
            document.refused.emit(f"Nothing was imported. {dialog.refusal}")

    def save_template(self) -> None:
        if path := prompts.file_to_save(
            self._window, "Save a blank product list", "Products", {".xlsx": "Excel workbook"}
        ):
            write_file(path, template(self._document.plan))

    def copy(self) -> None:
        """Whole for another plan, and as rows for a spreadsheet."""
        plan, skus = self._document.plan, set(self._document.selection.skus)
        if products := tuple(product for product in plan.products if product.sku in skus):
            data = QMimeData()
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
            if document.edit(
                f"Paste {pasted}", partial(copy_products, source, set(skus)), Selection(skus=skus)
            ):
                document.announced.emit(
                    f"Pasted {pasted}"
                    + f"; {known:,} took the place of the same SKU" * bool(known)
                    + "."
                )
        elif (text := clipboard.text()).strip():
            self._import("pasted rows", lambda _: text_sheets(text))
        else:
            raise PlanError(
                "There is nothing to paste. Copy rows, with their headers, from a spreadsheet."
            )
