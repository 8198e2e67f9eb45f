"""Commands that treat a shelf or a bay as one thing: its beam, and all that stands on it."""

import json
from functools import partial
from typing import NamedTuple

from PySide6.QtCore import QMimeData
from PySide6.QtWidgets import QApplication

from rackplanner.editor.canvas.beams import heights_around, with_beams_raised
from rackplanner.editor.canvas.canvas import Canvas
from rackplanner.editor.canvas.carry import swap
from rackplanner.editor.dialogs.divide import DivideDialog
from rackplanner.editor.panels.banner import Banner
from rackplanner.editor.panels.sheets.deleting import may_lose_standing
from rackplanner.editor.state.describing import cost_said
from rackplanner.editor.state.document import Document
from rackplanner.editor.state.selection import Selection
from rackplanner.editor.widgets import prompts
from rackplanner.language import N_, _, ngettext
from rackplanner.model.editing.exchanges import carry_contents, shelves_of_bays
from rackplanner.model.editing.racking.bay_edits import apply_shelves
from rackplanner.model.errors import PlanError
from rackplanner.model.plan import Key, Spot
from rackplanner.model.wording import bays_named, capital, listed, sentences, spots_named

_FORMAT = "application/x-rackplanner-places"


class _Carrying(NamedTuple):
    """The words for one way of carrying what is on shelves. Each has a blank for the place."""

    label: str
    outcome: str


_MOVE = _Carrying(N_("Move what is on {place}"), N_("Moved what was on {place}."))
_COPY = _Carrying(N_("Copy what is on {place}"), N_("Copied what is on {place}."))
_SWAP = _Carrying(N_("Swap what is on {place}"), N_("Swapped what was on {place}."))


class _Places(NamedTuple):
    """What is selected or copied: some shelves, or else some bays."""

    shelves: tuple[Spot, ...]
    bays: tuple[str, ...]

    @property
    def name(self) -> str:
        return spots_named(self.shelves) if self.shelves else bays_named(self.bays)


class ShelfCommands:
    def __init__(self, document: Document, canvas: Canvas, banner: Banner) -> None:
        self._document, self._canvas, self._banner = document, canvas, banner

    @property
    def _selected(self) -> _Places:
        return _Places(self._document.selection.shelves, self._document.selection.bays)

    @property
    def has_selection(self) -> bool:
        return any(self._selected) and not self._document.selection.skus

    def select_shelves(self) -> None:
        """Selects the shelves of the selected products or bays, or else the first shelf."""
        layout, selection = self._document.layout, self._document.selection
        spots = {key.spot for key in selection.keys} or {Spot(1, b) for b in selection.bays}
        shelves = (
            sorted(spots, key=layout.walk) or selection.shelves or [next(iter(layout.shelves))]
        )
        self._document.select(Selection(shelves=tuple(shelves)))
        self._canvas.reveal_selection()

    def raise_beams(self, steps: int) -> None:
        document, spots = self._document, self._document.selection.shelves
        change = partial(with_beams_raised, spots=spots, steps=steps)
        if document.edit(_("Move the beam of {place}").format(place=spots_named(spots)), change):
            document.told.emit(f"{capital(heights_around(document.plan, spots[0]))}.")

    def divide(self) -> None:
        document = self._document
        document.interrupted.emit()
        selection, layout = document.selection, document.layout
        spots = {*selection.shelves, *(key.spot for key in selection.keys)}
        spots = spots or {spot for spot in layout.shelves if spot.bay in selection.bays}
        dialog = DivideDialog(self._canvas.window(), document.plan, sorted(spots, key=layout.walk))
        if prompts.run_dialog(dialog) and document.edit(
            _("Divide into bins"), lambda _plan: dialog.plan
        ):
            document.announced.emit(dialog.account())

    def copy(self, is_cut: bool = False) -> None:
        """Copies or cuts the selected shelves or bays. As in Excel, nothing moves until pasted."""
        places, data = self._selected, QMimeData()
        data.setData(_FORMAT, json.dumps([id(self._document), is_cut, *places]).encode())
        QApplication.clipboard().setMimeData(data)
        done = _("Cut what is on {place}.") if is_cut else _(_COPY.outcome)
        if places.shelves:
            hint = _("Select another shelf, and paste (Ctrl+V) or swap (X).")
        else:
            hint = _("Select another bay, and paste (Ctrl+V) or swap (X).")
        self._document.told.emit(sentences(done.format(place=places.name), hint))

    @property
    def has_copy(self) -> bool:
        data = QApplication.clipboard().mimeData()
        return data is not None and data.hasFormat(_FORMAT)

    def _copied(self) -> tuple[_Places, bool]:
        data, layout = QApplication.clipboard().mimeData().data(_FORMAT), self._document.layout
        owner, is_cut, shelves, bays = json.loads(bytes(data.data()))
        places = _Places(tuple(Spot(*spot) for spot in shelves), tuple(bays))
        if owner != id(self._document):
            raise PlanError(
                _("Shelves and bays are pasted within their plan. Copy their products.")
            )
        if not ({*places.shelves} <= layout.shelves.keys() and {*bays} <= layout.bays.keys()):
            raise PlanError(_("The plan no longer has {place}.").format(place=places.name))
        return places, is_cut

    def _targets(self, source: _Places, first: _Places) -> dict[Spot, Spot]:
        """Where each shelf of `source` goes. They keep their spacing, from `first` on."""
        layout = self._document.layout

        def onward(name: str | None) -> list[str | None]:
            row = layout.floor.row_of(name)
            return row[row.index(name) :]

        if source.shelves:
            if not first.shelves:
                raise PlanError(_("Select the shelf that it should go to, and try again."))
            start, goal = (
                min(source.shelves, key=lambda s: (-len(onward(s.bay)), s.shelf)),
                first.shelves[0],
            )
        else:
            if not first.bays:
                raise PlanError(_("Select the bay that it should go to, and try again."))
            start, goal = (
                Spot(1, max(source.bays, key=lambda b: len(onward(b)))),
                Spot(1, first.bays[0]),
            )
        beside = dict(zip(onward(start.bay), onward(goal.bay), strict=False))
        targets = {
            spot: Spot(spot.shelf + goal.shelf - start.shelf, beside.get(spot.bay, ""))
            for spot in source.shelves
        }
        if not ({*source.bays} <= beside.keys() and {*targets.values()} <= layout.shelves.keys()):
            text = _("From there on, the rack has too few shelves or bays for all of {place}.")
            raise PlanError(text.format(place=source.name))
        for name in source.bays:
            targets |= shelves_of_bays(layout.plan, name, beside[name] or "")
        return targets

    def paste(self) -> None:
        (source, is_cut), document, chosen = self._copied(), self._document, self._selected
        bays = document.layout.bays
        if len(source.bays) == 1 and not bays[source.bays[0]].stocks and chosen.bays:
            change = partial(apply_shelves, source=source.bays[0], names=chosen.bays)
            if not may_lose_standing(document.plan, change):
                return
            name = source.bays[0]
            if document.edit(_("Paste the shelves of bay {name}").format(name=name), change):
                words = _("Bay {name} is empty: pasted its shelves.")
                document.announced.emit(words.format(name=name))
            return
        self._carry(_MOVE if is_cut else _COPY, source, self._targets(source, chosen))
        if is_cut:
            QApplication.clipboard().clear()

    def _carry(self, way: _Carrying, source: _Places, targets: dict[Spot, Spot]) -> None:
        document, before, placed = self._document, self._document.plan, self._document.layout.by_sku
        change = partial(
            carry_contents, targets=targets, emptied=targets if way is not _COPY else ()
        )
        if not document.edit(_(way.label).format(place=source.name), change, by_hand=True):
            return
        gone = [sku for sku in placed if sku not in document.layout.by_sku]
        locked = [sku for sku in gone if any(stock.placement.locked for stock in placed[sku])]
        name = spots_named(targets) if way is _SWAP and source.shelves else source.name
        lines = [_(way.outcome).format(place=name)]
        if gone:
            words = ngettext(
                "{n:,} product went back to the list.",
                "{n:,} products went back to the list.",
                len(gone),
            )
            lines.append(words.format(n=len(gone)))
        if locked:
            lines.append(_("That includes what was locked: {skus}.").format(skus=listed(locked)))
        lines.append(cost_said(before, document.plan))
        actions = {_("Undo"): document.undo}
        if way is _COPY and any(old.bay != new.bay for old, new in targets.items()):

            def move_instead() -> None:
                document.undo()
                self._carry(_MOVE, source, targets)

            lines.append(_("A product may stand in only one bay."))
            actions = {_("Move them instead"): move_instead} | actions
        self._banner.say(sentences(*lines), actions)

    def swap(self, cut_keys: frozenset[Key]) -> None:
        """Swaps two selected products, shelves or bays; or one, and what was cut or copied."""
        document, chosen = self._document, self._selected
        document.interrupted.emit()
        skus = [sku for sku in document.selection.skus if sku in document.layout.by_sku]
        if len(skus) == 1:
            skus += {key.sku for key in cut_keys if key.sku in document.layout.by_sku} - {*skus}
        if len(skus) == 2:
            swap(document, skus)
            return
        if self.has_selection and len(chosen.shelves or chosen.bays) == 2:
            source, chosen = (
                _Places(chosen.shelves[:1], chosen.bays[:1]),
                _Places(chosen.shelves[1:], chosen.bays[1:]),
            )
        elif self.has_selection and self.has_copy:
            source = self._copied()[0]
        else:
            raise PlanError(
                _(
                    "Select two products, two shelves or two bays to swap (Ctrl+click). "
                    "Or cut one, and select the other."
                )
            )
        targets = self._targets(source, chosen)
        if source.bays:  # refuses if the other has the more shelves in use
            self._targets(_Places((), tuple({s.bay or "": None for s in targets.values()})), source)
        if not targets.keys().isdisjoint(targets.values()):
            raise PlanError(_("What is swapped must not overlap."))
        self._carry(_SWAP, source, targets | {new: old for old, new in targets.items()})
