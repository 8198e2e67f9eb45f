"""Puts products that were copied on the selected shelf, or in the selected bay."""

import uuid
from dataclasses import replace
from functools import partial

from PySide6.QtCore import QMimeData
from PySide6.QtWidgets import QApplication

from rackplanner.editor.canvas.canvas import Canvas
from rackplanner.editor.panels.banner import Banner
from rackplanner.editor.state.document import Document
from rackplanner.editor.state.selection import Selection, of_keys
from rackplanner.language import _
from rackplanner.model.editing import edits
from rackplanner.model.layout import layout_of
from rackplanner.model.plan import Key, Placement, Spot, key_of, spot_of
from rackplanner.model.wording import listed, spots_named
from rackplanner.rules.advice import landing_in

_FORMAT = "application/x-rackplanner-copy"


class PlacementCopy:
    """What was last copied in this window. Another plan gets the products alone."""

    def __init__(self, document: Document, canvas: Canvas, banner: Banner) -> None:
        self._document, self._canvas, self._banner = document, canvas, banner
        self._copied = Selection()
        self._mark = uuid.uuid4().bytes

    def remember(self) -> QMimeData:
        """Notes what is selected, and returns the data by which it is known on the clipboard."""
        data = QMimeData()
        if self._document.selection.skus:
            self._copied = self._document.selection
            data.setData(_FORMAT, self._mark)
        return data

    @property
    def has_target(self) -> bool:
        """Whether the clipboard has this plan's products, and a place is selected for them."""
        data, document = QApplication.clipboard().mimeData(), self._document
        return (
            data is not None
            and data.data(_FORMAT).data() == self._mark
            and all(sku in document.layout.products for sku in self._copied.skus)
            and bool(self._shelf or document.selection.bays)
        )

    @property
    def _shelf(self) -> Spot | None:
        """The selected shelf, or else that of a selected product which was not copied."""
        selection = self._document.selection
        others = sorted(key.spot for key in selection.keys if key.sku not in self._copied.skus)
        return next(iter([*selection.shelves, *others]), None)

    def _originals(self, sku: str) -> list[Placement]:
        """The product's placements that were copied; or, if they are gone, any that it has now."""
        own = [stock.placement for stock in self._document.layout.by_sku.get(sku, ())]
        return [at for at in own if key_of(at) in self._copied.keys] or own

    def _landing(self, originals: frozenset[Key]) -> list[Placement]:
        """Where the copied products would stand. One with no place yet gets its fewest facings."""
        plan, products = self._document.plan, self._document.layout.products
        by_sku = [
            self._originals(sku) or [Placement(sku=sku, shelf=1, facings=products[sku].min_facings)]
            for sku in self._copied.skus
        ]
        if shelf := self._shelf:
            return [edits.moved(own[0], shelf) for own in by_sku]
        bay = self._document.selection.bays[0]
        coming = [at for own in by_sku for at in own if at.bay != bay]
        return landing_in(layout_of(edits.remove(plan, originals)), coming, bay) if coming else []

    def paste(self) -> None:
        document, skus = self._document, self._copied.skus
        document.interrupted.emit()
        originals = frozenset(key_of(at) for sku in skus for at in self._originals(sku))
        landing = [at for at in self._landing(originals) if not document.layout.has(key_of(at))]
        if not landing:
            why = (
                _("{skus} stand there already.") if skus[1:] else _("{skus} stands there already.")
            )
            document.say_unchanged(why.format(skus=listed(skus, 3)))
            return
        arriving, bay = {at.sku for at in landing}, landing[0].bay
        stocks = (stock for sku in arriving for stock in document.layout.by_sku.get(sku, ()))
        elsewhere = frozenset(stock.key for stock in stocks if stock.key.bay != bay)
        copies = [replace(edits.copied(at), locked=False) for at in landing]
        if not self._put(_("Paste {products}"), copies, frozenset()):
            return
        words = _("Pasted {skus} on {shelves}.")
        actions = {}
        if elsewhere:
            words = _("Pasted {skus} on {shelves}. A product may stand in only one bay.")
            move = _("Move them instead") if len(arriving) > 1 else _("Move it instead")
            actions[move] = partial(self._move_instead, landing, elsewhere)
        shelves = spots_named(map(spot_of, landing))
        self._banner.say(
            words.format(skus=listed(sorted(arriving), 3), shelves=shelves),
            {**actions, _("Undo"): document.undo},
        )

    def _move_instead(self, landing: list[Placement], originals: frozenset[Key]) -> None:
        self._document.undo()
        self._put(_("Move {products}"), landing, originals)

    def _put(self, label: str, landing: list[Placement], lift: frozenset[Key]) -> bool:
        """Puts down `landing` and lifts `lift`, as one undo step. `label` has a blank for SKUs."""
        is_done = self._document.edit(
            label.format(products=listed(sorted({at.sku for at in landing}), 3)),
            lambda plan: edits.put(plan, landing, lift=lift),
            of_keys(map(key_of, landing)),
            by_hand=True,
        )
        self._canvas.reveal_selection()
        return is_done
