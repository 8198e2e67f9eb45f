"""The fields of whatever is selected: products, a shelf, a category, or else the rack."""

from collections.abc import Iterable, Mapping, Sequence
from types import SimpleNamespace

from PySide6.QtGui import QAction
from PySide6.QtWidgets import QLineEdit, QTabWidget, QToolButton, QWidget

from rackplanner.drawing.rack.bay_painter import shelf_use
from rackplanner.editor.canvas.spoken import overstock_said
from rackplanner.editor.canvas.top_view import TopView
from rackplanner.editor.canvas.view import RackView
from rackplanner.editor.panels.details.changing import SelectionEdits
from rackplanner.editor.panels.details.sections import Forms, sections_of
from rackplanner.editor.panels.details.sections import location_form as location_form
from rackplanner.editor.panels.hours.refill_levels import RefillLevels
from rackplanner.editor.panels.need_switch import NeedSwitch
from rackplanner.editor.state.describing import (
    Fact,
    bay_facts,
    overstock_facts,
    placement_facts,
    products_counted,
    standing_facts,
)
from rackplanner.editor.state.document import Document
from rackplanner.editor.state.reasons import why_here, why_left_out
from rackplanner.editor.state.timers import after_pause
from rackplanner.editor.widgets.basics import STRETCH, column, holding, label, row, scrolling
from rackplanner.editor.widgets.facts import Facts
from rackplanner.editor.widgets.forms import Hint
from rackplanner.language import _, pgettext
from rackplanner.model.bay_layout import Stock, volume_used
from rackplanner.model.editing.stocking_edits import is_stacked, need_of
from rackplanner.model.errors import PlanError
from rackplanner.model.places.bins import bins_of
from rackplanner.model.places.locations import code_of
from rackplanner.model.places.pattern import codes_in_use, location_code
from rackplanner.model.places.positions import left_of
from rackplanner.model.places.settling import is_settled
from rackplanner.model.plan import ZERO, Plan, Spot, bay_names
from rackplanner.model.wording import (
    amount,
    bays_named,
    capital,
    one_line,
    shortened,
    spots_named,
)

# The first of these that is on show, and may be changed, is where editing begins.
_MOST_USEFUL = (
    ("placement", "facings"),
    ("product", "name"),
    ("shelf", "height"),
    ("bay", "name"),
    ("bay", "distance"),
    ("category", "name"),
    ("rack", "name"),
)


class Details(QWidget):
    def __init__(self, document: Document, view: RackView, actions: Mapping[str, QAction]) -> None:
        super().__init__()
        self._document, edits = document, SelectionEdits(document, view)
        self.title, self.facts, self.hint = label(role="title"), label(), Hint()
        self.figures, self.reasons = Facts(), Facts()
        self._thinking = after_pause(self, 120, self.explain)
        self._explained = ""
        self.levels, self.top_view = RefillLevels(document), TopView(view)
        self.forms = Forms(document, edits, self.hint)
        self.need_switch = NeedSwitch(document, self.hint)
        self.codes_button = QToolButton()
        self.codes_button.setText(_("Change how codes are made…"))
        self.codes_button.setCheckable(True)
        self.codes_button.toggled.connect(self.refresh)
        self._example = label(role="hint")
        self._sections = sections_of(
            self.forms, actions, self.need_switch, self.reasons, (self._example, self.codes_button)
        )
        content = column(
            self.title,
            self.facts,
            self.figures,
            self.levels,
            self.top_view,
            *self._sections.values(),
            STRETCH,
            margin=8,
        )
        self._scroller = scrolling(holding(content))
        self.setLayout(column(self._scroller, row(self.hint, margin=6), spacing=0))
        document.changed.connect(self.refresh)
        document.selection_changed.connect(self.refresh)
        self.refresh()

    def refresh(self) -> None:
        document = self._document
        selection, layout = document.selection, document.layout
        shelf = None
        if selection.category is not None:
            shown = self._show_category(selection.category)
        elif held := selection.overstock:
            shown = {"overstock"}
            self._head(_("Overstock"), [overstock_said(layout, held)])
        elif selection.shelves and len(selection.skus) != 1:
            shown, shelf = {"shelf"}, selection.shelves[0]
            bay = layout.bays[shelf.bay]
            use = [*filter(None, [shelf_use(bay, shelf.shelf), volume_used(bay, shelf.shelf)])]
            self._head(
                capital(spots_named(selection.shelves)), use if len(selection.shelves) == 1 else []
            )
            self._fill("shelf", [layout.shelves[spot] for spot in selection.shelves])
        elif selection.skus:
            shown, shelf = (
                self._show_products(),
                min((k.spot for k in selection.keys), default=None),
            )
        elif selection.bays:
            shown = self._show_bays(selection.bays)
        else:
            shown = self._show_rack()
        for name, section in self._sections.items():
            section.setVisible(name in shown)
        self.levels.refresh()
        self.top_view.spot = shelf or Spot(1, next(iter(layout.bays)))
        self.top_view.setVisible(shelf is not None)
        self.top_view.update()

    def begin_editing(self) -> None:
        """Puts the cursor in the selection's most useful field, so that typing replaces it."""
        self._focus(self._editable(_MOST_USEFUL)[0])

    def begin_typing_location(self) -> None:
        editors = self._editable([("placement", "location"), ("unplaced", "location")])
        if not editors:
            raise PlanError(_("Select one product, on one shelf, that is not kept in the reserve."))
        self._focus(editors[0])

    def _editable(self, wanted: Iterable[tuple[str, str]]) -> list[QWidget]:
        """The editors of those forms' fields that are on show, and may be changed."""
        editors = (self.forms[form].editors[name] for form, name in wanted if form in self.forms)
        return [editor for editor in editors if editor.isVisibleTo(self) and editor.isEnabled()]

    def _focus(self, editor: QWidget) -> None:
        holder = self.parentWidget()
        if holder and isinstance(tabs := holder.parentWidget(), QTabWidget):
            tabs.setCurrentWidget(self)
        editor.setFocus()
        self._scroller.ensureWidgetVisible(editor)
        if isinstance(editor, QLineEdit):
            editor.selectAll()

    def _head(self, title: str, facts: Sequence[str], figures: Sequence[Fact] = ()) -> None:
        self.figures.show_facts(figures)
        self.title.setText(shortened(title, 90))
        self.facts.setText("\n".join(facts))
        self.facts.setVisible(bool(facts))

    def _fill(self, name: str, parts: Sequence[object]) -> None:
        self._sections[name].build()
        self.forms[name].show_parts(self._document.plan, parts, self._document.selection)

    def _show_rack(self) -> set[str]:
        plan = self._document.plan
        if plan.bays:
            advice = _("Click a product, a shelf, a bay's name or a category to change it.")
        else:
            advice = _("Click a product, a shelf or a category to change it.")
        title = pgettext("all the aisles", "Floor") if plan.aisles else _("Rack")
        self._head(title, [*_first_steps(plan), advice])
        for name in "rack", "band_span":
            self._fill(name, [plan])
        code = one_line(location_code(plan, 2, 3, bay_names(plan)[0]))
        self._example.setText(
            _("Each product keeps its code while it stays on its shelf.")
            if is_settled(plan)
            else _("Third from the left on shelf 2 is {code}.").format(code=code)
        )
        shown = {"rack", "example"}
        if plan.aisles:
            self._fill("floor", [plan])
            shown.add("floor")
        if len(plan.bays) > 1 and plan.bands:
            shown.add("band_span")
        if self.codes_button.isChecked():
            self._fill("codes", [codes_in_use(plan)])
            shown.add("codes")
        return shown

    def _show_bays(self, names: Sequence[str]) -> set[str]:
        plan, layout = self._document.plan, self._document.layout
        self._head(capital(bays_named(names)), bay_facts(layout, names))
        self._fill("bay", [plan.bays[layout.bay_order[name]] for name in names])
        self.forms["bay"].editors["name"].setEnabled(len(names) == 1)
        return {"bay"}

    def explain(self) -> None:
        """Shows why the selected product is where it is, or is left out.

        That needs a look at every shelf, so it waits for a pause.
        """
        layout, skus = self._document.layout, self._document.selection.skus
        if len(skus) == 1:
            why = why_here if skus[0] in layout.by_sku else why_left_out
            self.reasons.show_facts(why(layout, skus[0]))

    def _show_category(self, name: str) -> set[str]:
        plan, layout = self._document.plan, self._document.layout
        bays = [bay for bay in layout.bays.values() if name in bay.bands]
        widths = [width for bay in bays for width in bay.bands[name].values()] or [ZERO]
        count = sum(product.category == name for product in plan.products)
        facts = [products_counted(count)]
        if plan.bands:
            least, most = amount(min(widths), plan.unit), amount(max(widths), plan.unit)
            facts.append(_("{least} to {most} on a shelf").format(least=least, most=most))
        self._head(name, ["; ".join(facts)])
        self._fill("category", [category for category in plan.categories if category.name == name])
        return {"category", "band"} if plan.bands else {"category"}

    def _show_products(self) -> set[str]:
        document = self._document
        layout, selection = document.layout, document.selection
        products = [layout.products[sku] for sku in selection.skus]
        stocks = [
            s for p in products for s in layout.by_sku.get(p.sku, ()) if s.key in selection.keys
        ]
        facts = []
        if len(products) == 1 and stocks:
            place = (
                pgettext("before the shelves of a product", "On"),
                spots_named(stock.spot for stock in stocks),
            )
            if len(stocks) > 1 or layout.plan.bays:
                facts.append(place)
            facts += placement_facts(layout, stocks[0]) if len(stocks) == 1 else []
        if len(products) == 1:
            facts += standing_facts(document, products[0].sku)
            facts += overstock_facts(layout, products[0].sku)
            if self._explained != products[0].sku:
                self.reasons.show_facts([])
            self._explained = products[0].sku
            self._thinking.start()
        self._head(
            (products[0].name or products[0].sku)
            if len(products) == 1
            else products_counted(len(products)),
            [],
            facts,
        )
        self._fill("product", products)
        self.forms["product"].editors["sku"].setEnabled(len(products) == 1)
        needs = {need_of(product) for product in products}
        self.need_switch.show_needs(needs)
        if stocks:
            self._show_placements(stocks)
        else:
            self._fill("unplaced", [SimpleNamespace(location=None)])
            self.forms["unplaced"].show_field("location", len(products) == 1)
        shown = {"product", "need", "placement" if stocks else "unplaced"}
        if needs == {"reserve"}:
            shown.discard("unplaced")
        return shown | {"reasons"} if len(products) == 1 else shown

    def _show_placements(self, stocks: Sequence[Stock]) -> None:
        layout, form = self._document.layout, self.forms["placement"]
        rows = [
            SimpleNamespace(
                facings=stock.placement.facings,
                stack=stock.facing.high,
                orientation=stock.placement.orientation,
                locked=stock.placement.locked,
                left=stock.placement.left,
                location=stock.placement.location,
                code=stock.placement.location,
                bins=stock.placement.bins,
            )
            for stock in stocks
        ]
        # Working out where they stand takes time, and two are enough to show that they differ.
        for shown, stock in zip(rows[:2], stocks, strict=False):
            shown.left, shown.bins = left_of(layout, stock.key), bins_of(layout, stock.key)
            shown.location = shown.code = code_of(layout, stock)
        self._fill("placement", rows)
        for name in "location", "code":
            form.editors[name].setEnabled(len(stocks) == 1)
        in_bins = [stock.is_in_bins for stock in stocks]
        for name in "left", "code":
            form.show_field(name, not any(in_bins))
        form.show_field("bins", in_bins == [True])
        form.show_field("stack", any(map(is_stacked, stocks)))


def _first_steps(plan: Plan) -> list[str]:
    """Numbered steps for a new user, until the rack has something on it."""
    if plan.placements:
        return []
    steps = [] if plan.products else [_("Import your products (Ctrl+I).")]
    steps.append(_("Drag products onto the shelves, or press Optimise (F5)."))
    steps.append(_("Print the plan and its labels."))
    return [f"{number}. {step}" for number, step in enumerate(steps, 1)]
