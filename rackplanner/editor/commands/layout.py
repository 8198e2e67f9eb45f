"""Commands on what is selected on the rack."""

from collections.abc import Callable
from dataclasses import replace

from rackplanner.editor.canvas.canvas import Canvas
from rackplanner.editor.canvas.gestures import named
from rackplanner.editor.panels.sheet import delete_parts
from rackplanner.editor.state.document import Document, Selection, of_keys, of_products
from rackplanner.editor.state.parts import PRODUCTS, SHELVES, make_cluster
from rackplanner.model.editing import edits, setup_edits
from rackplanner.model.errors import PlanError
from rackplanner.model.layout import layout_of
from rackplanner.model.plan import Key, Plan, key_of, title_of
from rackplanner.model.wording import listed
from rackplanner.rules.advice import best_place, prospects

_MOST_PLACED_AT_ONCE = 60


class LayoutCommands:
    def __init__(self, document: Document, canvas: Canvas) -> None:
        self._document, self._canvas = document, canvas

    @property
    def _keys(self) -> frozenset[Key]:
        return self._document.selection.keys

    def _edit(
        self,
        verb: str,
        change: Callable[[Plan, frozenset[Key]], Plan],
        select: Selection | None = None,
    ) -> None:
        if keys := self._keys:
            self._document.edit(
                f"{verb} {named([sku for sku, _ in keys])}", lambda plan: change(plan, keys), select
            )
            self._canvas.reveal_selection()

    def add_facings(self, step: int) -> None:
        def change(plan: Plan, keys: frozenset[Key]) -> Plan:
            chosen = (at for at in plan.placements if key_of(at) in keys)
            return edits.set_facings(plan, {key_of(at): at.facings + step for at in chosen})

        self._edit("Widen" if step > 0 else "Narrow", change)

    def turn(self) -> None:
        self._edit("Turn", edits.turn)

    def lock(self) -> None:
        locks = not all(
            at.locked for at in self._document.plan.placements if key_of(at) in self._keys
        )
        self._edit(
            "Lock" if locks else "Unlock", lambda plan, keys: edits.set_locked(plan, keys, locks)
        )

    def remove(self) -> None:
        self._edit("Remove", edits.remove)

    def shift_along(self, step: int) -> None:
        self._edit("Move", lambda plan, keys: edits.shift_along(plan, keys, step))

    def shift_shelves(self, step: int) -> None:
        if all(shelf + step in self._document.layout.shelves for _, shelf in self._keys):
            moved = of_keys((sku, shelf + step) for sku, shelf in self._keys)
            self._edit("Move", lambda plan, keys: edits.shift_shelves(plan, keys, step), moved)

    def extend(self, step: int) -> None:
        layout = self._document.layout
        copies = [
            replace(at, shelf=at.shelf + step)
            for at in layout.plan.placements
            if key_of(at) in self._keys
        ]
        copies = [
            at for at in copies if at.shelf in layout.shelves and key_of(at) not in layout.by_key
        ]
        if copies:
            self._edit(
                "Extend", lambda plan, _: edits.put(plan, copies), of_keys(map(key_of, copies))
            )

    def select_next(self, across: int, up: int) -> None:
        scene = self._canvas.scene
        if not self._keys:
            self._document.select(of_keys(list(scene.boxes)[:1]))
            return
        here = scene.boxes[min(self._keys)]
        shelf, middle = here.stock.key[1], here.left + here.width / 2
        if across:
            others = [box for box in scene.rows[shelf] if (box.left - here.left) * across > 0]
        else:
            rows = (scene.rows[n] for n in scene.shelves[::up] if (n - shelf) * up > 0)
            others = next(filter(None, rows), [])
        if others:
            nearest = min(others, key=lambda box: abs(box.left + box.width / 2 - middle))
            self._document.select(of_keys([nearest.stock.key]))
            self._canvas.reveal_selection()

    def place(self) -> None:
        """Each selected product that is not on the rack goes to its best place."""
        document = self._document
        document.interrupted.emit()
        plan, skus = document.plan, document.selection.skus
        waiting = [sku for sku in skus if sku not in document.layout.by_sku]
        if len(waiting) > _MOST_PLACED_AT_ONCE:
            document.refused.emit("For so many products, use Optimise (F5).")
            return
        homeless = []
        for sku in waiting:
            at = best_place(plan, sku)
            plan = edits.put(plan, [at]) if at else plan
            homeless += [sku] * (at is None)
        if len(homeless) < len(waiting):
            document.push(f"Place {named(waiting)}", plan, of_products(layout_of(plan), skus))
        self._canvas.reveal_selection()
        if homeless:
            reasons = dict.fromkeys(
                why for _, why in prospects(document.layout, homeless[0]).values()
            )
            titles = listed((title_of(document.layout.products[sku]) for sku in homeless), 3)
            document.refused.emit(
                f"No shelf can take {titles} now: {'; '.join(list(reasons)[:3])}."
            )

    def keep_together(self) -> None:
        def change(plan: Plan) -> Plan:
            if len(self._document.selection.skus) < 2:
                raise PlanError("Select two or more products to keep together.")
            return make_cluster(plan, self._document.selection.skus)

        self._document.edit("Keep together", change)

    def sort_into_bands(self) -> None:
        self._document.edit("Sort into bands", edits.sort_into_bands)

    def clear(self) -> None:
        def change(plan: Plan) -> Plan:
            return edits.remove(plan, {key_of(at) for at in plan.placements if not at.locked})

        if self._document.edit("Empty the rack", change):
            self._document.announced.emit("Emptied the rack, but for locked products.")

    def delete_products(self) -> None:
        delete_parts(self._document, PRODUCTS, list(self._document.selection.skus))

    def add_shelf(self) -> None:
        above = max(self._document.selection.shelves, default=len(self._document.plan.shelves))
        self._document.edit(
            "Add shelf",
            lambda plan: setup_edits.add_shelf(plan, above),
            Selection(shelves=(above + 1,)),
        )

    def delete_shelves(self) -> None:
        delete_parts(self._document, SHELVES, list(self._document.selection.shelves))

    def move_band(self, step: int) -> None:
        if (name := self._document.selection.category) is not None:
            self._document.edit(
                f"Move {name}", lambda plan: setup_edits.move_category(plan, name, step)
            )
