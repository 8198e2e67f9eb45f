"""The switch that says whether the selected products get a place."""

from collections.abc import Collection
from types import SimpleNamespace

from PySide6.QtCore import QEvent, QObject

from rackplanner.editor.state.document import Document
from rackplanner.editor.state.selection import of_products
from rackplanner.editor.widgets.forms import Form, Hint
from rackplanner.language import N_, _, ngettext, pgettext
from rackplanner.model.editing.stocking_edits import Need, set_need
from rackplanner.model.fields import Field
from rackplanner.model.layout import Layout, layout_of
from rackplanner.model.wording import sentences

_NEED_NAMES: dict[Need, str] = {
    "required": N_("Must have a place"),
    "optional": N_("If there is room"),
    "reserve": N_("Keep in the reserve"),
}
_NEEDS_BY_NAME = {name: need for need, name in _NEED_NAMES.items()}


class NeedSwitch(Form):
    def __init__(self, document: Document, hint: Hint) -> None:
        label = pgettext("whether a product gets one", "Place")
        explained = N_("Whether it gets a place. What is kept in the reserve leaves the shelves.")
        field = Field("need", "choice", label, explained, choices=tuple(_NEEDS_BY_NAME))
        super().__init__(
            [field], lambda _field, name: choose_need(document, _NEEDS_BY_NAME[name]), hint
        )
        self._document = document

    def show_needs(self, needs: Collection[Need]) -> None:
        parts = [SimpleNamespace(need=_NEED_NAMES[need]) for need in needs]
        self.show_parts(self._document.plan, parts, self._document.selection)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        """Ignores the wheel, as scrolling past must not take products off the shelves."""
        if event.type() == QEvent.Type.Wheel:
            event.ignore()
            return True
        return super().eventFilter(watched, event)


def choose_need(document: Document, need: Need) -> None:
    """Sets whether the selected products get a place, as one undo step.

    Whatever it does beyond the switch itself is announced.
    """
    document.interrupted.emit()
    before, skus = document.layout, document.selection.skus
    after = set_need(document.plan, skus, need)
    selection = of_products(layout_of(after), skus) if need == "reserve" else None
    is_done = document.edit(_(_NEED_NAMES[need]), lambda _plan: after, selection, by_hand=True)
    if is_done and (words := _side_effects(before, document.layout, set(skus))):
        document.announced.emit(words)


def _side_effects(before: Layout, after: Layout, selected: set[str]) -> str:
    gone = before.by_sku.keys() - after.by_sku.keys()
    locked = sum(any(stock.placement.locked for stock in before.by_sku[sku]) for sku in gone)
    mates = sum(
        product.sku not in selected and product != after.products[product.sku]
        for members in before.clusters.values()
        for product in members
    )
    off = ngettext(
        "Took {n:,} product off the shelves.", "Took {n:,} products off the shelves.", len(gone)
    )
    unlocked = ngettext("{n:,} was locked.", "{n:,} were locked.", locked)
    with_them = ngettext(
        "A cluster stays together, so this holds for {n:,} more product.",
        "A cluster stays together, so this holds for {n:,} more products.",
        mates,
    )
    news = (off, len(gone)), (unlocked, locked), (with_them, mates)
    return sentences(*(text.format(n=count) for text, count in news if count))
