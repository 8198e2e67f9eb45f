"""Tells a screen reader what is selected on the rack and on the map."""

from PySide6.QtWidgets import QWidget

from rackplanner.editor.state.document import Document
from rackplanner.editor.state.selection import Selection
from rackplanner.language import _, ngettext
from rackplanner.model.layout import Layout
from rackplanner.model.places.bins import overstock_code
from rackplanner.model.places.locations import codes_of
from rackplanner.model.plan import Key, Overstock, Spot, title_of
from rackplanner.model.wording import rounded


def name_by_selection(view: QWidget, document: Document, title: str) -> None:
    """Keeps the selection in the view's accessible name. Qt reports each change of that name."""

    def rename() -> None:
        words = selection_said(document.layout, document.selection)
        name = _("{view}. {selection}").format(view=title, selection=words)
        if name != view.accessibleName():
            view.setAccessibleName(name)

    document.selection_changed.connect(rename)
    document.changed.connect(rename)
    rename()


def selection_said(layout: Layout, selection: Selection) -> str:
    """Says what is selected. One thing is named, with its place; several are counted."""
    if (n := len(selection.skus)) > 1:
        return ngettext("{n:,} product is selected.", "{n:,} products are selected.", n).format(n=n)
    if selection.overstock and selection.overstock in layout.plan.overstock:
        return overstock_said(layout, selection.overstock)
    if selection.skus and selection.skus[0] in layout.products:
        return _product_said(layout, selection.skus[0], selection.keys)
    if (n := len(selection.shelves)) > 1:
        return ngettext("{n:,} shelf is selected.", "{n:,} shelves are selected.", n).format(n=n)
    if selection.shelves:
        return _shelf_said(selection.shelves[0])
    if (n := len(selection.bays)) > 1:
        return ngettext(
            "{n:,} bay is selected, up to {bay}.", "{n:,} bays are selected, up to {bay}.", n
        ).format(n=n, bay=selection.bays[-1])
    if selection.bays and selection.bays[0] in layout.bays:
        n = len(layout.bays[selection.bays[0]].by_sku)
        return ngettext(
            "Bay {bay}, with {n:,} product.", "Bay {bay}, with {n:,} products.", n
        ).format(bay=selection.bays[0], n=n)
    if selection.category:
        return _("The band of {category}.").format(category=selection.category)
    return _("Nothing is selected.")


def overstock_said(layout: Layout, held: Overstock) -> str:
    words = _("Overstock of {product} at {code}. It is not picked from here.")
    if held.quantity is not None:
        words = _(
            "Overstock of {product} at {code}, quantity {quantity}. It is not picked from here."
        )
    product, code = title_of(layout.products[held.sku]), overstock_code(layout, held)
    return words.format(product=product, code=code, quantity=rounded(held.quantity or 0))


def _shelf_said(spot: Spot) -> str:
    words = _("Shelf {shelf}.") if spot.bay is None else _("Shelf {shelf} of bay {bay}.")
    return words.format(shelf=spot.shelf, bay=spot.bay)


def _product_said(layout: Layout, sku: str, keys: frozenset[Key]) -> str:
    product = title_of(layout.products[sku])
    stocks = [stock for stock in layout.by_sku.get(sku, ()) if stock.key in keys]
    if not stocks:
        return _("{product} has no place.").format(product=product)
    n = sum(stock.placement.facings for stock in stocks)
    codes = ", ".join(code for stock in stocks for code in codes_of(layout, stock))
    return ngettext(
        "{product}, {n:,} facing, at {codes}.", "{product}, {n:,} facings, at {codes}.", n
    ).format(product=product, n=n, codes=codes)
