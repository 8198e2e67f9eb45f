"""Who gets a place, the method, the time, and the steering parameters of the paper's heuristics."""

from dataclasses import replace
from typing import Any

from PySide6.QtWidgets import (
    QCheckBox,
    QFormLayout,
    QGroupBox,
    QLineEdit,
    QTableWidget,
    QTableWidgetItem,
    QWidget,
)

from rackplanner.editor.widgets.basics import choice, column, counter, dialog_buttons, label
from rackplanner.editor.widgets.dialog import Dialog, keep_on_screen
from rackplanner.files import settings
from rackplanner.language import _
from rackplanner.model.editing.standing import as_it_stands
from rackplanner.model.errors import PlanError
from rackplanner.model.fields import Field
from rackplanner.model.layout import layout_of
from rackplanner.model.plan import Plan
from rackplanner.model.typed import parse
from rackplanner.solver.request import Request, Steering, suitable_seconds

MOST_SECONDS = 3600
_METHODS = {
    "auto": "Automatic (best for almost every rack)",
    "milp": "Exact solver alone",
    "h1": "The paper's heuristic H1",
    "h2": "The paper's heuristic H2",
}
_WHOLE_RACK = {
    "product_counts": Field("", "count", "Products of a category on a shelf"),
    "per_shelf": Field("", "count", "Allocations checked for a shelf", may_be_zero=False),
    "per_category": Field("", "count", "Allocations checked for a category", may_be_zero=False),
    "min_total_value": Field("", "number", "Least value of the rack"),
}
_BY_CATEGORY = {
    "min_widths": Field("", "length", "Least width"),
    "max_widths": Field("", "length", "Most width"),
    "min_category_values": Field("", "number", "Least value"),
}


def only_gains_said(plan: Plan) -> str:
    """The name of the choice that lets the objective decide who gets a place."""
    return _("Only what saves work") if plan.objective == "labour" else _("Only what adds value")


def avoids_narrower_bins() -> bool:
    """Whether a product with no size moves only to bins at least as wide as its own."""
    return settings.recall("no_narrower_bins", True)


def may_get_narrower_bins(plan: Plan) -> bool:
    """Whether a product with no size stands in a bin that is not of the narrowest."""
    narrowest = min((shelf.bin_width for shelf in plan.shelves if shelf.bin_width), default=0)
    unsized = (s for s in layout_of(as_it_stands(plan)).stocks if s.product.width is None)
    return any((stock.shelf.bin_width or 0) > narrowest for stock in unsized)


def narrower_bins_box(request: Request) -> QCheckBox:
    box = QCheckBox(_("Move a product with no size only to a bin at least as wide"))
    box.setChecked(request.no_narrower_bins)
    return box


def _shown(value: Any) -> str:
    return (
        " ".join(map(str, value))
        if isinstance(value, tuple)
        else ""
        if value is None
        else f"{value:.12g}"
    )


class OptimiseSettings(Dialog):
    def __init__(self, parent: QWidget, request: Request, method: str, seconds: int) -> None:
        """With `seconds` of 0, the time limit suits the plan."""
        super().__init__(parent)
        self.setWindowTitle("Optimise settings")
        self.request = request
        self.method = choice("Method", _METHODS, method)
        suited = _("a time that suits the plan ({n:g} seconds now)")
        suited = suited.format(n=suitable_seconds(request.plan))
        self.seconds = counter("Time limit", 0, MOST_SECONDS, seconds, suited)
        self.place_all = choice(
            _("Products to place"),
            {True: _("Every product that fits"), False: only_gains_said(request.plan)},
            request.place_all,
        )
        self.seconds.setSuffix(" seconds")
        form = QFormLayout()
        form.addRow(_("Place"), self.place_all)
        self.no_narrower = narrower_bins_box(request)
        if may_get_narrower_bins(request.plan):
            form.addRow(self.no_narrower)
        form.addRow("Method", self.method)
        form.addRow("Stop after", self.seconds)
        self._error = label(role="error")
        self._steering = self._steering_box()
        self.method.currentIndexChanged.connect(self._show_steering)
        note = label("Optimise stops sooner when it has proved that no plan is better.", "hint")
        self.setLayout(
            column(
                form, note, self._steering, self._error, dialog_buttons(self, "OK")[0], margin=12
            )
        )
        self.setMinimumWidth(470)
        self._show_steering()

    def _steering_box(self) -> QGroupBox:
        box, form = QGroupBox("Steering parameters (leave empty for automatic)"), QFormLayout()
        plan, steering = self.request.plan, self.request.steering
        self.lines = {name: QLineEdit(_shown(getattr(steering, name))) for name in _WHOLE_RACK}
        for name, line in self.lines.items():
            line.setAccessibleName(_WHOLE_RACK[name].label)
            line.setPlaceholderText(
                "any, or such as 2 3 4" if name == "product_counts" else "automatic"
            )
            form.addRow(_WHOLE_RACK[name].label, line)
        self.table = QTableWidget(len(plan.banded_categories), len(_BY_CATEGORY))
        self.table.setAccessibleName("Steering parameters of each category")
        self.table.setHorizontalHeaderLabels(
            [field.heading(plan) for field in _BY_CATEGORY.values()]
        )
        self.table.setVerticalHeaderLabels([category.name for category in plan.banded_categories])
        self.table.setMinimumHeight(70)
        self.table.setMaximumHeight(110)
        for x, name in enumerate(_BY_CATEGORY):
            self.table.setColumnWidth(x, 115)
            for y, category in enumerate(plan.banded_categories):
                self.table.setItem(
                    y, x, QTableWidgetItem(_shown(getattr(steering, name).get(category.name)))
                )
        box.setLayout(column(form, self.table, margin=8))
        self.table.setHidden(not plan.banded_categories)
        return box

    def _show_steering(self) -> None:
        self._steering.setVisible(self.method.currentData() in ("h1", "h2"))
        self.adjustSize()
        keep_on_screen(self)

    def _read_steering(self) -> Steering:
        typed = {name: line.text() for name, line in self.lines.items()}
        counts = typed.pop("product_counts").replace(",", " ").split()
        values: dict[str, Any] = {
            name: parse(_WHOLE_RACK[name], text) for name, text in typed.items()
        }
        values["product_counts"] = tuple(parse(_WHOLE_RACK["product_counts"], n) for n in counts)
        values["min_total_value"] = float(values["min_total_value"] or 0) or None
        for x, (name, field) in enumerate(_BY_CATEGORY.items()):
            cells = (self.table.model().index(y, x).data() for y in range(self.table.rowCount()))
            typed_in = zip(
                self.request.plan.banded_categories,
                (parse(field, text) for text in cells),
                strict=True,
            )
            values[name] = {category.name: float(n) for category, n in typed_in if n is not None}
        return Steering(**values)

    def accept(self) -> None:
        self.setFocus()
        try:
            steering = self._read_steering()
        except PlanError as error:
            self._error.setText(str(error))
            return
        self.request = replace(
            self.request,
            place_all=self.place_all.currentData(),
            no_narrower_bins=self.no_narrower.isChecked(),
            steering=steering,
        )
        super().accept()
