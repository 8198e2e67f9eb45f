"""Commands on what is selected on the rack."""

from collections.abc import Callable
from itertools import chain

from PySide6.QtWidgets import QApplication

from rackplanner.drawing.rack.bay_scene import Box
from rackplanner.drawing.rack.scene import Scene
from rackplanner.editor.canvas.canvas import Canvas
from rackplanner.editor.canvas.gestures import named
from rackplanner.editor.panels.need_switch import choose_need
from rackplanner.editor.panels.sheets.deleting import delete_parts
from rackplanner.editor.state.describing import gain_said
from rackplanner.editor.state.document import Document
from rackplanner.editor.state.parts import PRODUCTS, SHELVES, make_cluster
from rackplanner.editor.state.selection import Selection, followed, of_keys, of_products
from rackplanner.language import _, ngettext
from rackplanner.model.editing import edits, setup_edits
from rackplanner.model.editing.stocking_edits import Need
from rackplanner.model.errors import PlanError
from rackplanner.model.layout import layout_of
from rackplanner.model.plan import Key, Plan, Spot, key_of, spot_of
from rackplanner.model.wording import sentences, spots_named
from rackplanner.rules.advice import best_place, landing_in
from rackplanner.rules.faces.adding import with_new_face
from rackplanner.rules.faces.one_face import turn_faces
from rackplanner.rules.left_out import reason_left_out

_MOST_PLACED_AT_ONCE = 60


def _neighbour(scene: Scene, here: Box, across: int, up: int) -> Box:
    """The box nearest to `here` in that direction, in later bays if need be; or else `here`."""
    key, middle = here.stock.key, here.left + here.width / 2
    bay = scene.bays[key.bay]
    if up:
        lineups = (bay.lineups[n] for n in bay.shelves[::up] if (n - key.shelf) * up > 0)
        others = next(filter(None, lineups), [here])
        return min(others, key=lambda box: abs(box.left + box.width / 2 - middle))
    beyond = (scene.bays[name] for name in scene.names[scene.order[key.bay] :: across][1:])
    beside = [
        box
        for box in bay.lineups[key.shelf]
        if (box.left - here.left) * across > 0 and box is bay.box(box.stock.key)
    ]
    lineups = (other.lineups[min(key.shelf, len(other.lineups))] for other in beyond)
    return next(filter(None, chain([beside], lineups)), [here])[0 if across > 0 else -1]


class LayoutCommands:
    def __init__(self, document: Document, canvas: Canvas) -> None:
        self.cut_keys: frozenset[Key] = frozenset()
        self._document, self._canvas = document, canvas

    @property
    def _keys(self) -> frozenset[Key]:
        return self._document.selection.keys

    def _edit(
        self,
        label: str,
        change: Callable[[Plan, frozenset[Key]], Plan],
        select: Selection | None = None,
    ) -> None:
        """Edits what is selected, as one undo step. `label` has a blank for the products."""
        if keys := self._keys:
            document, before = self._document, self._document.report.labour
            label = label.format(products=named([key.sku for key in keys]))
            document.edit(label, lambda plan: change(plan, keys), select, by_hand=True)
            document.hinted.emit(gain_said(before, document.report.labour))
            self._canvas.reveal_selection()

    def add_facings(self, step: int) -> None:
        def change(plan: Plan, keys: frozenset[Key]) -> Plan:
            stocks = layout_of(plan).stocks_at(keys)
            return edits.set_facings(plan, {s.key: s.placement.facings + step for s in stocks})

        self._edit(_("Widen {products}") if step > 0 else _("Narrow {products}"), change)

    def turn(self) -> None:
        self._edit(_("Turn {products}"), turn_faces)

    def lock(self) -> None:
        locks = not all(s.placement.locked for s in self._document.layout.stocks_at(self._keys))
        self._edit(
            _("Lock {products}") if locks else _("Unlock {products}"),
            lambda plan, keys: edits.set_locked(plan, keys, locks),
        )

    def remove(self) -> None:
        self._edit(_("Remove {products}"), edits.remove)

    def shift_along(self, step: int) -> None:
        self._edit(_("Move {products}"), lambda plan, keys: edits.shift_along(plan, keys, step))

    def shift_shelves(self, up: int, across: int = 0) -> None:
        layout = self._document.layout
        spots = {key: edits.shifted_spot(layout, key.spot, up, across) for key in self._keys}
        if all(spots.values()):
            moved = of_keys(Key(key.sku, *spot) for key, spot in spots.items() if spot)
            self._edit(
                _("Move {products}"),
                lambda plan, keys: edits.shift_shelves(plan, keys, up, across),
                moved,
            )
        else:
            self._document.say_unchanged(_("There is no shelf further that way."))

    def extend(self, step: int) -> None:
        layout = self._document.layout
        chosen = edits.chosen(layout.plan, self._keys)
        copies = [edits.moved(edits.copied(at), Spot(at.shelf + step, at.bay)) for at in chosen]
        copies = [
            at for at in copies if spot_of(at) in layout.shelves and not layout.has(key_of(at))
        ]
        if copies:
            self._edit(
                _("Extend {products}"),
                lambda plan, _keys: edits.put(plan, copies),
                of_keys(map(key_of, copies)),
            )
        else:
            why = _("There is no shelf that way, or the product is on it already.")
            self._document.say_unchanged(why)

    def add_face(self) -> None:
        """Gives the selected product another pick face, at the best free place in another bay."""
        document, skus = self._document, self._document.selection.skus
        if len(skus) != 1:
            raise PlanError(_("Select one product to give another pick face."))
        before, hours = document.layout, document.report.labour
        plan = with_new_face(document.plan, skus[0])
        keys = [s.key for s in layout_of(plan).by_sku[skus[0]] if not before.has(s.key)]
        label = _("Add a pick face for {product}").format(product=skus[0])
        if document.edit(label, lambda _before: plan, of_keys(keys)):
            self._canvas.reveal_selection()
            gain = gain_said(hours, document.report.labour)
            words = _("{product} has another pick face, on {shelves}.").format(
                product=skus[0], shelves=spots_named(key.spot for key in keys)
            )
            document.announced.emit(sentences(words, gain))

    def cut(self) -> None:
        """Marks the selected products to be moved. As in Excel, nothing moves until the paste."""
        self.cut_keys = self._keys
        QApplication.clipboard().clear()
        words = _(
            "Cut {products}. Select a shelf or a bay and paste (Ctrl+V), or a product and swap (X)."
        )
        self._document.told.emit(words.format(products=named([key.sku for key in self._keys])))

    def paste(self) -> None:
        document, selection = self._document, self._document.selection
        keys = followed(self.cut_keys, document.layout)
        if not keys:
            raise PlanError(_("What was cut is no longer on the rack."))
        placements = edits.chosen(document.plan, keys)
        spots = [*selection.shelves, *(key.spot for key in sorted(selection.keys - keys))]
        if not (spots or selection.bays):
            raise PlanError(_("Select the shelf or the bay that it should go to, and paste again."))
        lifted = layout_of(edits.remove(document.plan, keys))
        landing = (
            [edits.moved(at, spots[0]) for at in placements]
            if spots
            else landing_in(lifted, placements, selection.bays[0])
        )
        self.cut_keys = frozenset()
        document.select(of_keys(keys))
        self._edit(
            _("Move {products}"),
            lambda plan, _keys: edits.put(plan, landing, lift=keys),
            of_keys(map(key_of, landing)),
        )

    def select_next(self, across: int, up: int) -> None:
        selection = self._document.selection
        if self._keys:
            self._canvas.show_face_of(min(self._keys).bay)
        self._document.show_now(False)  # a selection is of what is wanted
        scene = self._canvas.scene
        if selection.shelves and not self._keys:
            spot = edits.shifted_spot(scene.layout, selection.shelves[0], up, across)
            self._document.select(Selection(shelves=(spot or selection.shelves[0],)))
        elif not self._keys:
            bays = (scene.layout.bays[name] for name in (*selection.touched_bays, *scene.names))
            first = next((stock.key for bay in bays for stock in bay.stocks), None)
            self._document.select(of_keys([first] if first else []))
        else:
            here = scene.box(min(self._keys))
            self._document.select(of_keys([_neighbour(scene, here, across, up).stock.key]))
        self._canvas.reveal_selection()

    def place(self) -> None:
        """Puts each selected product that is not on the rack in its best place."""
        document = self._document
        document.interrupted.emit()
        plan, skus = document.plan, document.selection.skus
        waiting = [sku for sku in skus if sku not in document.layout.by_sku]
        if skus and not waiting:
            document.say_unchanged(_("What is selected has a place already."))
        if len(waiting) > _MOST_PLACED_AT_ONCE:
            document.refused.emit(_("For so many products, use Optimise (F5)."))
            return
        homeless = []
        for sku in waiting:
            at = best_place(plan, sku)
            if at:
                plan = edits.put(plan, [at])
            else:
                homeless.append(sku)
        if len(homeless) < len(waiting):
            label = _("Place {products}").format(products=named(waiting))
            document.edit(label, lambda _before: plan, of_products(layout_of(plan), skus))
        self._canvas.reveal_selection()
        if homeless:
            reason = reason_left_out(document.layout, homeless[0])
            lines = [reason.message, reason.cure]
            if others := len(homeless) - 1:
                text = ngettext(
                    "{n:,} more product found no place; the list says why.",
                    "{n:,} more products found no place; the list says why.",
                    others,
                )
                lines.append(text.format(n=others))
            document.refused.emit(sentences(*lines))

    def set_need(self, need: Need) -> None:
        choose_need(self._document, need)

    def keep_together(self) -> None:
        def change(plan: Plan) -> Plan:
            if len(self._document.selection.skus) < 2:
                raise PlanError(_("Select two or more products to keep together."))
            return make_cluster(plan, self._document.selection.skus)

        self._document.edit(_("Keep together"), change)

    def sort_into_bands(self) -> None:
        if not self._document.plan.bands:
            raise PlanError(_("In this plan, categories only colour: it has no bands."))
        self._document.edit(_("Sort into bands"), edits.sort_into_bands)

    def clear(self) -> None:
        def change(plan: Plan) -> Plan:
            return edits.remove(plan, {key_of(at) for at in plan.placements if not at.locked})

        if self._document.edit(_("Empty the rack"), change):
            self._document.announced.emit(_("Emptied the rack, except for locked products."))

    def delete_products(self) -> None:
        delete_parts(self._document, PRODUCTS, list(self._document.selection.skus))

    def add_shelf(self) -> None:
        layout, selection = self._document.layout, self._document.selection
        bay = [*layout.bays, *selection.touched_bays][-1]
        above = max(
            selection.shelves, key=layout.walk, default=Spot(len(layout.bays[bay].lineups), bay)
        )
        added = Selection(shelves=(Spot(above.shelf + 1, above.bay),))
        self._document.edit(_("Add shelf"), lambda plan: setup_edits.add_shelf(plan, above), added)
        self._canvas.reveal_selection()

    def delete_shelves(self) -> None:
        delete_parts(self._document, SHELVES, list(self._document.selection.shelves))

    def move_band(self, step: int) -> None:
        if (name := self._document.selection.category) is not None:
            self._document.edit(
                _("Move {category}").format(category=name),
                lambda plan: setup_edits.move_category(plan, name, step),
            )
