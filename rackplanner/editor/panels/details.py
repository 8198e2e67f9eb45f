"""The fields of whatever is selected: products, a shelf, a category, or else the rack."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import Any

from PySide6.QtGui import QAction
from PySide6.QtWidgets import QToolButton, QWidget

from rackplanner.drawing.rack.rack_painter import shelf_use
from rackplanner.editor.canvas.gestures import named
from rackplanner.editor.canvas.top_view import TopView
from rackplanner.editor.canvas.view import RackView
from rackplanner.editor.state.describing import placement_facts
from rackplanner.editor.state.document import Document, Selection
from rackplanner.editor.widgets.basics import STRETCH, column, holding, label, row, scrolling
from rackplanner.editor.widgets.forms import Form, Hint
from rackplanner.model import fields
from rackplanner.model.editing import edits, setup_edits
from rackplanner.model.fields import Field
from rackplanner.model.places.locations import location_code
from rackplanner.model.plan import Plan
from rackplanner.model.wording import amount, counted, one_line, shelves_named, shortened
from rackplanner.rules.advice import prospects


def edit_or_refuse(
    document: Document, label: str, change: Callable[[Plan], Plan], select: Selection | None = None
) -> None:
    """Raises the refusal, for a form to show beside its field."""
    document.interrupted.emit()
    document.push(label, change(document.plan), select)


def location_form(document: Document, hint: Hint) -> Form:
    def apply(field: Field, value: object) -> None:
        codes = setup_edits.updated(document.plan.location_codes, {field.name: value})
        edit_or_refuse(
            document,
            "Change location codes",
            lambda plan: setup_edits.change_rack(plan, {"location_codes": codes}),
        )

    return Form(fields.LOCATION_FIELDS.values(), apply, hint)


class Details(QWidget):
    def __init__(self, document: Document, view: RackView, actions: Mapping[str, QAction]) -> None:
        super().__init__()
        self._document = document
        self.title, self.facts, self.hint = label(role="title"), label(), Hint()
        self.top_view = TopView(view)
        stance = [fields.PLACEMENT_FIELDS[name] for name in ("facings", "orientation", "locked")]
        self.forms = {
            "placement": Form(stance, self._change_placements, self.hint),
            "product": Form(fields.PRODUCT_FIELDS.values(), self._change_products, self.hint),
            "shelf": Form(fields.SHELF_FIELDS.values(), self._change_shelves, self.hint),
            "category": Form(fields.CATEGORY_FIELDS.values(), self._change_category, self.hint),
            "rack": Form(fields.PLAN_FIELDS.values(), self._change_rack, self.hint),
            "codes": location_form(document, self.hint),
        }
        self._example = label(role="hint")

        def tools(*names: str) -> Any:
            return row(*(_tool(actions[name]) for name in names), STRETCH, spacing=4)

        parts = {
            "placement": (
                tools("fewer", "more", "turn", "lock", "remove"),
                self.forms["placement"],
            ),
            "unplaced": (tools("place"),),
            "product": (label("Product", "heading"), self.forms["product"]),
            "shelf": (self.forms["shelf"], tools("add_shelf", "delete_shelf")),
            "category": (self.forms["category"], tools("band_left", "band_right")),
            "rack": (
                self.forms["rack"],
                label("Location codes", "heading"),
                self.forms["codes"],
                self._example,
            ),
        }
        self._sections = {name: holding(column(*own)) for name, own in parts.items()}
        content = column(
            self.title, self.facts, self.top_view, *self._sections.values(), STRETCH, margin=8
        )
        self.setLayout(column(scrolling(holding(content)), row(self.hint, margin=6), spacing=0))
        document.changed.connect(self.refresh)
        document.selection_changed.connect(self.refresh)
        self.refresh()

    def refresh(self) -> None:
        document = self._document
        selection, plan, layout = document.selection, document.plan, document.layout
        shelf = None
        if selection.category is not None:
            shown = self._show_category(selection.category)
        elif selection.shelves and len(selection.skus) != 1:
            shown, shelf = {"shelf"}, selection.shelves[0]
            self._head(
                shelves_named(selection.shelves).capitalize(),
                [shelf_use(layout, shelf)][: len(selection.shelves) == 1],
            )
            self._fill("shelf", [layout.shelves[n] for n in selection.shelves])
        elif selection.skus:
            shown, shelf = self._show_products(), min((n for _, n in selection.keys), default=None)
        else:
            shown = {"rack"}
            self._head("Rack", ["Click a product, a shelf or a category's name to change it."])
            self._fill("rack", [plan])
            self._fill("codes", [plan.location_codes])
            self._example.setText(
                f"Shelf 2, third from the left: {one_line(location_code(plan, 2, 3))}"
            )
        for name, section in self._sections.items():
            section.setVisible(name in shown)
        self.top_view.shelf = shelf or 1
        self.top_view.setVisible(shelf is not None)
        self.top_view.update()

    def _head(self, title: str, facts: Sequence[str]) -> None:
        self.title.setText(shortened(title, 90))
        self.facts.setText("\n".join(facts))
        self.facts.setVisible(bool(facts))

    def _fill(self, name: str, parts: Sequence[object]) -> None:
        self.forms[name].show_parts(self._document.plan, parts, self._document.selection)

    def _show_category(self, name: str) -> set[str]:
        plan, layout = self._document.plan, self._document.layout
        widths = layout.bands[name].values()
        count = sum(product.category == name for product in plan.products)
        spread = f"{amount(min(widths), plan.unit)} to {amount(max(widths), plan.unit)} on a shelf"
        self._head(name, [f"{counted(count, 'product')}; {spread}"])
        self._fill("category", [plan.categories[layout.rank[name]]])
        return {"category"}

    def _show_products(self) -> set[str]:
        document = self._document
        layout, selection = document.layout, document.selection
        products = [layout.products[sku] for sku in selection.skus]
        stocks = [
            s for p in products for s in layout.by_sku.get(p.sku, ()) if s.key in selection.keys
        ]
        facts = []
        if len(products) == 1 and stocks:
            facts = (
                placement_facts(document, stocks[0])
                if len(stocks) == 1
                else [f"On {shelves_named(s.key[1] for s in stocks)}"]
            )
        elif len(products) == 1:
            found = prospects(layout, products[0].sku)
            facts = [
                f"{'✓' if ok else '×'} Shelf {n}: {why}" for n, (ok, why) in reversed(found.items())
            ]
            facts.insert(
                0,
                "Where it could go now:"
                if any(ok for ok, _ in found.values())
                else "No shelf can take it now:",
            )
        self._head(
            (products[0].name or products[0].sku)
            if len(products) == 1
            else counted(len(products), "product"),
            facts,
        )
        self._fill("product", products)
        self.forms["product"].editors["sku"].setEnabled(len(products) == 1)
        if stocks:
            self._fill("placement", [stock.placement for stock in stocks])
        return {"product", "placement" if stocks else "unplaced"}

    def _edit(
        self,
        field: Field,
        owner: str,
        change: Callable[[Plan], Plan],
        select: Selection | None = None,
    ) -> None:
        edit_or_refuse(self._document, f"Change {field.label.lower()} of {owner}", change, select)

    def _change_placements(self, field: Field, value: Any) -> None:
        keys, skus = self._document.selection.keys, self._document.selection.skus
        changes: dict[str, Callable[[Plan], Plan]] = {
            "facings": lambda plan: edits.set_facings(plan, dict.fromkeys(keys, value)),
            "orientation": lambda plan: edits.orient(plan, dict.fromkeys(skus, value)),
            "locked": lambda plan: edits.set_locked(plan, keys, value),
        }
        self._edit(field, named(skus), changes[field.name])

    def _change_products(self, field: Field, value: Any) -> None:
        selection = self._document.selection
        changes = {sku: {field.name: value} for sku in selection.skus}
        owner = named(selection.skus)
        if field.name == "sku":
            selection = replace(
                selection, skus=(value,), keys=frozenset((value, n) for _, n in selection.keys)
            )
        self._edit(field, owner, lambda plan: setup_edits.change_products(plan, changes), selection)

    def _change_shelves(self, field: Field, value: Any) -> None:
        changes = {number: {field.name: value} for number in self._document.selection.shelves}
        self._edit(
            field, shelves_named(changes), lambda plan: setup_edits.change_shelves(plan, changes)
        )

    def _change_category(self, field: Field, value: Any) -> None:
        name = self._document.selection.category or ""
        renamed = Selection(category=value) if field.name == "name" else None
        self._edit(
            field,
            name,
            lambda plan: setup_edits.change_categories(plan, {name: {field.name: value}}),
            renamed,
        )

    def _change_rack(self, field: Field, value: Any) -> None:
        change = {field.name: value}
        self._edit(field, "the rack", lambda plan: setup_edits.change_rack(plan, change))


def _tool(action: QAction) -> QToolButton:
    made = QToolButton()
    made.setDefaultAction(action)
    made.setAccessibleName(action.text().replace("&", ""))
    return made
