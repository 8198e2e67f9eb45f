"""Products on their way to a shelf, from the list or from another shelf."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from decimal import Decimal
from functools import partial
from itertools import accumulate

from PySide6.QtCore import QPointF
from PySide6.QtGui import QPainter

from rackplanner.drawing.rack.bay_scene import BayFrame
from rackplanner.drawing.rack.scene import Scene
from rackplanner.drawing.style.text import width_of, write
from rackplanner.drawing.style.theme import faded
from rackplanner.editor.canvas.gestures import Gesture, side_by_side
from rackplanner.editor.canvas.view import RackView
from rackplanner.editor.canvas.viewpoint import TEXT_SIZE
from rackplanner.editor.state.describing import cost_of, gain_said, swap_named
from rackplanner.editor.state.document import Document
from rackplanner.editor.state.selection import of_keys, of_products
from rackplanner.editor.widgets.look import theme
from rackplanner.language import _, ngettext, pgettext
from rackplanner.model.editing import edits
from rackplanner.model.layout import layout_of
from rackplanner.model.places.bins import bin_code, free_bins
from rackplanner.model.places.positions import positions_of
from rackplanner.model.places.settling import kept_in_place
from rackplanner.model.plan import ZERO, Key, Placement, Plan, Spot, key_of, spot_of, weekly
from rackplanner.model.wording import capital, listed, shelf_named, shortened
from rackplanner.rules.advice import Adviser, Verdict, landing_in, verdict_on_all
from rackplanner.rules.faces.adding import with_faces_allowed
from rackplanner.rules.faces.one_face import swap_faces

_SNAP = 9  # pixels
_STEPS = {"mm": Decimal(5), "cm": Decimal("0.5"), "in": Decimal("0.25")}


def swap(document: Document, skus: Sequence[str], keys: Collection[Key] = ()) -> None:
    """Swaps two products in one undo step, and selects the first.

    `keys`, or else the selection, say which of their pick faces are meant.
    """
    before = document.plan
    change = partial(swap_faces, skus=skus, keys=keys or document.selection.keys)
    chosen = of_products(layout_of(change(before)), skus[:1])
    label = _("Swap {products}").format(products=listed(skus))
    if document.edit(label, change, chosen, by_hand=True):
        # Translators: follows "Swap A and B:", when that neither saves nor costs anything.
        cost = cost_of(before, document.plan) or pgettext("swap", "done")
        document.announced.emit(f"{swap_named(before, document.plan, skus)}: {cost}.")


class Carry(Gesture):
    """The drag of products to a shelf.

    `held` is the one under the pointer and how far along it; None if they are from the list.
    """

    def __init__(
        self, view: RackView, placements: Sequence[Placement], held: tuple[Key, float] | None
    ) -> None:
        super().__init__(view)
        self.placements, self.held = placements, held
        self._scene = view.scene  # as it is without the draft
        self.is_over_map = False
        self.copies: bool | None = None
        self.target: Spot | None = None
        self.landing: list[Placement] = []
        self.draft: Plan | None = None
        self.partner: str | None = None  # the product that it would be swapped with
        self._swapped: list[Key] = []  # the faces in that swap
        self.bin_named = ""
        self.detour = ""  # why it lands away from the pointer

    def _prepare(self, copies: bool) -> None:
        self.copies, self.landing = copies, []
        plan, lifted = self.document.plan, () if copies else set(map(key_of, self.placements))
        self._lifted = kept_in_place(plan, edits.remove(plan, lifted), by_hand=True)
        is_copied = copies and self.held and plan.bays
        self._copied = {at.sku for at in self.placements} if is_copied else set()
        self.base = layout_of(with_faces_allowed(self._lifted, self._copied, more=1))
        self._verdicts: dict[Spot, Verdict] = {}

    def _on(self, spot: Spot) -> list[Placement]:
        """The placements as they would be if the held one came to that shelf.

        A group keeps its spacing, and stops at the top and the floor. It comes to one bay.
        """
        if self.held is None:
            return [edits.moved(at, spot) for at in self.placements]
        numbers, top = [at.shelf for at in self.placements], len(self.base.bays[spot.bay].lineups)
        step = max(1 - min(numbers), min(spot.shelf - self.held[0].shelf, top - max(numbers)))
        moved = [
            edits.moved(at, Spot(min(top, at.shelf + step), spot.bay)) for at in self.placements
        ]
        moved = list(map(self._resized, self.placements, moved))
        return [at for at in moved if not (self.copies and self.base.has(key_of(at)))]

    def _resized(self, was: Placement, at: Placement) -> Placement:
        """The placement with facings that suit its new shelf.

        From an open shelf, it takes about as many bins as its length.
        """
        stock, width = (
            self.document.layout.by_key[key_of(was)],
            self.base.shelves[spot_of(at)].bin_width,
        )
        if stock.is_in_bins or not width:
            return at
        return replace(
            at, facings=max(stock.product.min_facings, min(at.facings, round(stock.width / width)))
        )

    def _into_bins(self, placements: list[Placement], spot: Spot, along: float) -> list[Placement]:
        """Puts the placements in the bin under the pointer, and then the free ones nearest it."""
        shelf = self.base.shelves[spot]
        aim = int(along / float(shelf.bin_width or 1)) + 1
        free = sorted(
            free_bins(self.base.bays[spot.bay], spot.shelf), key=lambda n: abs(n - aim - 0.1)
        )
        if free and aim not in free:
            # Translators: "it" is a product that is being dragged.
            self.detour = _("it takes the nearest free bin")
        landing = []
        for at in placements:
            bins, free = tuple(sorted(free[: at.facings])), free[at.facings :]
            landing.append(replace(edits.in_bins(at, bins), location=None))
        if len(landing) == 1 and landing[0].bins:
            mount = self.base.rack.mounts[spot]
            self.bin_named = listed(shortened(bin_code(mount, n)) for n in landing[0].bins)
        return landing

    def verdict(self, spot: Spot) -> Verdict:
        if spot not in self._verdicts:
            placements = self._on(spot)
            nothing = Verdict(False, _("it is already here"))
            self._verdicts[spot] = verdict_on_all(self.base, placements) if placements else nothing
        return self._verdicts[spot]

    def _set_down(self, spot: Spot, along: float) -> tuple[list[Placement], int | None]:
        """Puts the placements side by side at the pointer, within their band.

        Also gives their place in the lineup.
        """
        placements, bay = self._on(spot), self.base.bays[spot.bay]
        if {spot_of(at) for at in placements} != {spot}:
            if not placements:
                self.detour = ""
            elif self.base.plan.banded_categories:
                self.detour = _("they keep their shelves' spacing, each in its band")
            else:
                self.detour = _("they keep their shelves' spacing")
            return placements, None
        if bay.shelves[spot.shelf].bin_width:
            return self._into_bins(placements, spot, along), None
        widths = [Adviser(self.base, at.sku).stock(at).width for at in placements]
        befores, lineup = [*accumulate(widths, initial=ZERO)], bay.lineups[spot.shelf]
        skus, lefts = [at.sku for at in placements], positions_of(bay).lefts[spot.shelf]
        grip = float(befores[-1]) / 2
        if self.held and self.held[0].sku in skus:
            grip = float(befores[skus.index(self.held[0].sku)]) + self.held[1]
        index = sum(
            left + stock.width / 2 < along for left, stock in zip(lefts, lineup, strict=True)
        )
        standing = [stock.placement for stock in lineup]
        slots = {edits.band_slot(self.base.plan, standing, sku, index) for sku in skus[:50]}
        if len(slots) > 1:
            self.detour = _("each goes to its band")
            return placements, None
        if index not in slots:
            category = self.base.products[skus[0]].category
            self.detour = _("it keeps to the band of {category}").format(category=category)
        index = slots.pop()
        first = lefts[index - 1] + lineup[index - 1].width if index else ZERO
        end = lefts[index] if index < len(lineup) else bay.shelves[spot.shelf].length
        last = end - befores[-1]
        left = self._snapped(along - grip, first, max(first, last))
        if not (self.detour or left <= along <= left + befores[-1]):
            self.detour = _("it takes the nearest gap")
        return [
            replace(at, left=left + x) for at, x in zip(placements, befores, strict=False)
        ], index

    def _snapped(self, wish: float, first: Decimal, last: Decimal) -> Decimal:
        """Snaps a position to a neighbour or an upright if one is near, else to a round number."""
        nearest = min(first, last, key=lambda edge: abs(wish - float(edge)))
        if abs(wish - float(nearest)) * self.view.scale <= _SNAP:
            return nearest
        step = _STEPS[self.base.plan.unit]
        return min(max(round(wish / float(step)) * step, first), last)

    def _partner_at(self, point: QPointF) -> Key | None:
        """The product at the point to swap with, if any.

        The middle of another product means a swap. On a full shelf, all of it does.
        """
        skus = {at.sku for at in self.placements}
        if len(skus) > 1 or not self.view.area.contains(point):
            return None
        if self._scene.aisle_side != self.view.scene.aisle_side:
            self._scene = Scene(self.document.layout, self.view.scene.aisle_side)
        frame = replace(self.view.frame, scene=self._scene)
        box = frame.box_at(point)
        if (spot := frame.spot_at(point)) and self.base.shelves[spot].bin_width:
            along = frame.of_bay(spot.bay).along(point.x())
            box = next(iter(self._scene.bays[spot.bay].between(spot.shelf, along, along)), None)
        if box is None or box.stock.key.sku in skus:
            return None
        is_new = self.held is None and skus.isdisjoint(self.base.by_sku)
        if self.copies or box.stock.is_in_bins:
            return box.stock.key if box.stock.is_in_bins and (is_new or not self.copies) else None
        rect, is_full = frame.rect_of(box), not self.verdict(box.stock.spot).allowed
        is_aimed = is_full or abs(point.x() - rect.center().x()) <= rect.width() / 4
        return box.stock.key if is_aimed else None

    def _quietest_in(self, name: str | None, landing: list[Placement]) -> Key | None:
        """The product to swap with in a bay whose bins are full: the one that is picked least."""
        stocks = [s for s in self.base.bays[name].stocks if s.is_in_bins and not s.placement.locked]
        is_one = len({at.sku for at in landing}) == 1 and landing[0].sku not in self.base.by_sku
        if not is_one or verdict_on_all(self.base, landing).allowed:
            return None
        least = min(stocks, key=lambda stock: weekly(stock.product)[0], default=None)
        return least.key if least else None

    def _offer_swap(self, partner: Key) -> None:
        if not self.partner or partner not in self._swapped:
            plan, skus = self.document.plan, [self.placements[0].sku, partner.sku]
            self.partner, self.landing = partner.sku, []
            self._swapped = [partner, *map(key_of, self.placements if self.held else ())]
            self.draft = kept_in_place(plan, swap_faces(plan, skus, self._swapped), by_hand=True)
            self.view.show_draft(self.draft, of_products(layout_of(self.draft), skus).keys)

    def move(self, point: QPointF, copies: bool) -> None:
        self.point, copies, view = point, copies or self.held is None, self.view
        if copies != self.copies:
            self._prepare(copies)
        landing: list[Placement] = []
        index, self.target, self.detour, self.bin_named = None, None, "", ""
        name = view.bay_on_map(point)
        self.is_over_map = name is not None
        if view.strip_area.contains(point):
            view.go_to_bay(name := view.strip.bay_at(view.strip_area, point.x()))
        if name is not None:
            landing = landing_in(self.base, self.placements, name)
        if partner := self._quietest_in(name, landing) if landing else self._partner_at(point):
            self._offer_swap(partner)
            return
        if landing:
            lead = [at for at in landing if self.held and at.sku == self.held[0].sku]
            self.target = spot_of((lead or landing)[0])
        elif view.area.contains(point) and (spot := view.frame.spot_at(point)):
            self.target = spot
            landing, index = self._set_down(spot, view.frame.of_bay(spot.bay).along(point.x()))
        if landing != self.landing or self.partner:
            self.landing, self.draft, self.partner = landing, None, None
            if landing:
                coming = list(map(edits.copied, landing)) if copies else landing
                put = with_faces_allowed(edits.put(self._lifted, coming, index), self._copied)
                self.draft = kept_in_place(self.document.plan, put, by_hand=True)
            view.show_draft(self.draft, set(map(key_of, landing)))

    def finish(self) -> None:
        if self.partner:
            swap(self.document, [self.placements[0].sku, self.partner], self._swapped)
        elif (draft := self.draft) is not None:
            label, before = self._undo_label(), self.document.report.labour
            self.document.edit(label, lambda _plan: draft, of_keys(map(key_of, self.landing)))
            self.document.hinted.emit(gain_said(before, self.document.report.labour))

    def _undo_label(self) -> str:
        count = len({at.sku for at in self.landing})
        if self._is_new_face():
            one = _("Add a pick face of {product}")
            several = ngettext(
                "Add a pick face of {n:,} product", "Add a pick face of {n:,} products", count
            )
        elif self.held is None:
            one = _("Place {product}")
            several = ngettext("Place {n:,} product", "Place {n:,} products", count)
        elif self.copies:
            # Translators: to give a product room on another shelf as well.
            one = _("Extend {product}")
            several = ngettext("Extend {n:,} product", "Extend {n:,} products", count)
        else:
            one = _("Move {product}")
            several = ngettext("Move {n:,} product", "Move {n:,} products", count)
        return one.format(product=self.landing[0].sku) if count == 1 else several.format(n=count)

    def _is_new_face(self) -> bool:
        return any(
            at.sku in self._copied and at.sku not in self.base.bays[at.bay].by_sku
            for at in self.landing
        )

    def paint(self, painter: QPainter) -> None:
        frame, area, look = self.view.frame, self.view.area, theme()
        shows_verdicts = frame.beam > TEXT_SIZE and not self.partner
        for name in frame.bays_between(area.left(), area.right()) if shows_verdicts else ():
            bay = frame.of_bay(name)
            for number in bay.shelves:
                self._paint_verdict(painter, bay, Spot(number, name))
        if self.partner and self.draft:
            skus = [self.placements[0].sku, self.partner]
            self.paint_outcome(painter, swap_named(self.document.plan, self.draft, skus))
        elif self.target:
            allowed, reason = self.verdict(self.target)
            if allowed and self._is_new_face():
                reason = _("fits, as another pick face")
            place = self.bin_named or capital(shelf_named(*self.target))
            words = side_by_side(f"{place}: {reason}", self.detour, self.cost())
            self.paint_hint(painter, words, look.good if allowed else look.error)

    def _paint_verdict(self, painter: QPainter, bay: BayFrame, spot: Spot) -> None:
        (allowed, reason), look = self.verdict(spot), theme()
        beam, words = (
            bay.beam_of(spot.shelf) & self.view.area,
            f"{'✓' if allowed else '×'} {reason}",
        )
        if not allowed:
            veil = faded(look.background, 60 if self.target == spot else 150)
            painter.fillRect(bay.space(spot.shelf), veil)
        if not self.view.scene.has_bays:
            beam.setWidth(
                min(beam.width(), max(beam.width() / 2, width_of(words, TEXT_SIZE, True) + 12))
            )
        # In a long rack nearly every shelf says no, so only the one under the pointer is red.
        is_loud = allowed or self.target == spot or not self.view.scene.has_bays
        painter.fillRect(beam, (look.good if allowed else look.error) if is_loud else look.beam)
        write(
            painter,
            beam.adjusted(6, 0, 0, 0),
            words,
            TEXT_SIZE,
            look.bay if is_loud else look.faint,
            0,
            is_loud,
        )
