"""The sections of Details: their forms and buttons, each made when it is first needed."""

from collections.abc import Callable, Iterable, Mapping
from functools import partial
from typing import Any

from PySide6.QtGui import QAction
from PySide6.QtWidgets import QLayout, QToolButton, QWidget

from rackplanner.editor.panels.details.changing import SelectionEdits
from rackplanner.editor.panels.details.folding import FOLDED, LOCATION, placement_fields
from rackplanner.editor.panels.on_demand import OnDemand
from rackplanner.editor.panels.wrapping_row import WrappingRow
from rackplanner.editor.state.document import Document
from rackplanner.editor.widgets.basics import column, label
from rackplanner.editor.widgets.forms import FoldingForm, Form, Hint
from rackplanner.language import _
from rackplanner.model import fields
from rackplanner.model.editing import setup_edits
from rackplanner.model.fields import Field

_BAY_TOOLS = ("optimise_bays", "print_bays", "copy_bays", "apply_shelves", "delete_bays")


def location_form(document: Document, hint: Hint) -> Form:
    def apply(field: Field, value: object) -> None:
        codes = setup_edits.updated(document.plan.location_codes, {field.name: value})
        document.edit_or_refuse(
            _("Change location codes"),
            lambda plan: setup_edits.change_rack(plan, {"location_codes": codes}),
        )

    return Form(fields.LOCATION_FIELDS.values(), apply, hint)


class Forms(dict[str, Form]):
    """The forms of Details, by name. Each is made when it is first asked for."""

    def __init__(self, document: Document, edits: SelectionEdits, hint: Hint) -> None:
        super().__init__()

        def folding(name: str, own: Iterable[Field], apply: Callable[[Field, Any], None]) -> Form:
            return FoldingForm(name, own, FOLDED[name], apply, hint)

        self._makers: dict[str, Callable[[], Form]] = {
            "placement": lambda: folding("placement", placement_fields(), edits.change_placements),
            "unplaced": lambda: Form([LOCATION], edits.change_placements, hint),
            "product": lambda: folding(
                "product", fields.PRODUCT_FIELDS.values(), edits.change_products
            ),
            "shelf": lambda: folding(
                "shelf", fields.without(fields.SHELF_FIELDS, "bay"), edits.change_shelves
            ),
            "bay": lambda: Form(fields.BAY_FIELDS.values(), edits.change_bays, hint),
            "category": lambda: Form(fields.CATEGORY_FIELDS.values(), edits.change_category, hint),
            "rack": lambda: Form(fields.RACK_FIELDS, edits.change_rack, hint),
            "band_span": lambda: Form(
                [fields.PLAN_FIELDS["bands_span_bays"]], edits.change_rack, hint
            ),
            "floor": lambda: Form(fields.FLOOR_FIELDS, edits.change_rack, hint),
            "codes": lambda: location_form(document, hint),
        }

    def __missing__(self, name: str) -> Form:
        form = self[name] = self._makers[name]()
        return form


def sections_of(
    forms: Forms,
    actions: Mapping[str, QAction],
    need_switch: QWidget,
    reasons: QWidget,
    example: Iterable[QWidget],
) -> dict[str, OnDemand]:
    """The sections, by name, from top to bottom. One with a form has that form's name."""

    def tools(*names: str) -> QWidget:
        return WrappingRow(*(_tool(actions[name]) for name in names), spacing=4)

    contents: dict[str, Callable[[], QLayout]] = {
        "placement": lambda: column(
            tools("fewer", "more", "turn", "lock", "remove"), forms["placement"]
        ),
        "unplaced": lambda: column(tools("place"), forms["unplaced"]),
        "overstock": lambda: column(tools("pick_face"), tools("clear_overstock")),
        "need": partial(column, need_switch),
        "reasons": partial(column, reasons),
        "product": lambda: column(label(_("Product"), "heading"), forms["product"]),
        "shelf": lambda: column(
            forms["shelf"],
            tools("divide"),
            tools("beam_up", "beam_down"),
            tools("add_shelf", "delete_shelf"),
        ),
        "category": lambda: column(forms["category"]),
        "band": lambda: column(tools("band_left", "band_right")),
        "bay": lambda: column(forms["bay"], *map(tools, _BAY_TOOLS)),
        "rack": lambda: column(forms["rack"]),
        "band_span": lambda: column(forms["band_span"]),
        "floor": lambda: column(forms["floor"]),
        "example": lambda: column(label(_("Location codes"), "heading"), *example),
        "codes": lambda: column(forms["codes"]),
    }
    sections = {name: OnDemand(make) for name, make in contents.items()}
    for name in "need", "reasons", "example":  # their widgets are made, and need a parent
        sections[name].build()
    return sections


def _tool(action: QAction) -> QToolButton:
    made = QToolButton()
    made.setDefaultAction(action)
    made.setAccessibleName(action.text().replace("&", ""))
    return made
