"""The Advanced part of the Optimise settings: the method, and how the heuristics are steered.

It is the only part of the window that may use the words of optimisation.
"""

from decimal import Decimal
from typing import Any

from PySide6.QtWidgets import (
    QFormLayout,
    QGroupBox,
    QLineEdit,
    QTableWidget,
    QTableWidgetItem,
)

from rackplanner.editor.widgets.basics import choice, column, holding, label
from rackplanner.language import N_, _, pgettext
from rackplanner.model.fields import Field
from rackplanner.model.plan import Plan
from rackplanner.model.typed import parse
from rackplanner.model.wording import exact
from rackplanner.solver.request import Request, Steering

_BESIDE_COLUMNS = 110  # pixels, for the names of categories and a scroll bar
_METHODS = {
    "auto": N_("Automatic (best for almost every rack)"),
    "milp": N_("Exact solver alone"),
    # Translators: the paper is the scientific article that describes H1 and H2.
    "h1": N_("The paper's heuristic H1"),
    "h2": N_("The paper's heuristic H2"),
}
_WHOLE_RACK = {
    "product_counts": Field("", "count", N_("Products of a category on a shelf")),
    "per_shelf": Field("", "count", N_("Allocations checked for a shelf"), may_be_zero=False),
    "per_category": Field("", "count", N_("Allocations checked for a category"), may_be_zero=False),
    "min_total_value": Field("", "number", N_("Least value of the rack")),
}
_BY_CATEGORY = {
    "min_widths": Field("", "length", N_("Least width")),
    "max_widths": Field("", "length", N_("Most width")),
    "min_category_values": Field("", "number", N_("Least value")),
}


def _shown(value: tuple[int, ...] | float | None) -> str:
    """Writes a steering parameter as it would be typed."""
    if isinstance(value, tuple):
        return " ".join(map(str, value))
    return "" if value is None else exact(Decimal(str(value)))


def _category_table(plan: Plan, steering: Steering) -> QTableWidget:
    """Makes the table of the parameters that each category has for itself."""
    categories = [category.name for category in plan.banded_categories]
    table = QTableWidget(len(categories), len(_BY_CATEGORY))
    table.setAccessibleName(_("Steering parameters of each category"))
    table.setHorizontalHeaderLabels([field.heading(plan) for field in _BY_CATEGORY.values()])
    table.resizeColumnsToContents()
    table.setVerticalHeaderLabels(categories)
    table.setMinimumHeight(70)
    table.setMaximumHeight(110)
    for x, name in enumerate(_BY_CATEGORY):
        for y, category in enumerate(categories):
            table.setItem(y, x, QTableWidgetItem(_shown(getattr(steering, name).get(category))))
    table.setMinimumWidth(table.horizontalHeader().length() + _BESIDE_COLUMNS)
    return table


class AdvancedSettings(QGroupBox):
    """Asks for the method. The steering parameters show only with a method that has them."""

    def __init__(self, request: Request, method: str) -> None:
        super().__init__(pgettext("settings", "Advanced"))
        self._categories, steering = request.plan.banded_categories, request.steering
        self.method = choice(_("Method"), {key: _(name) for key, name in _METHODS.items()}, method)
        methods, parameters = QFormLayout(), QFormLayout()
        methods.addRow(_("Method"), self.method)
        parameters.setVerticalSpacing(2)
        self.lines = {name: QLineEdit(_shown(getattr(steering, name))) for name in _WHOLE_RACK}
        for name, line in self.lines.items():
            line.setAccessibleName(_WHOLE_RACK[name].label)
            is_list = name == "product_counts"
            line.setPlaceholderText(_("any, or such as 2 3 4") if is_list else _("automatic"))
            line.setMinimumWidth(line.fontMetrics().horizontalAdvance(line.placeholderText()) + 12)
            parameters.addRow(_WHOLE_RACK[name].label, line)
        self.table = _category_table(request.plan, steering)
        title = label(_("Steering parameters (leave empty for automatic)"))
        self._steering = holding(column(title, parameters, self.table, spacing=3))
        self.setLayout(column(methods, self._steering, margin=6, spacing=4))
        self.table.setHidden(not self._categories)
        self.method.currentIndexChanged.connect(self._show_steering)
        self._show_steering()

    def _show_steering(self) -> None:
        self._steering.setVisible(self.method.currentData() in ("h1", "h2"))

    def typed_steering(self) -> Steering:
        """Reads the parameters that were typed. Raises PlanError for one that cannot be read."""
        typed = {name: line.text() for name, line in self.lines.items()}
        counts = typed.pop("product_counts").replace(",", " ").split()
        values: dict[str, Any] = {
            name: parse(_WHOLE_RACK[name], text) for name, text in typed.items()
        }
        values["product_counts"] = tuple(parse(_WHOLE_RACK["product_counts"], n) for n in counts)
        values["min_total_value"] = float(values["min_total_value"] or 0) or None
        for x, (name, field) in enumerate(_BY_CATEGORY.items()):
            cells = (self.table.model().index(y, x).data() for y in range(self.table.rowCount()))
            typed_in = zip(self._categories, (parse(field, text) for text in cells), strict=True)
            values[name] = {category.name: float(n) for category, n in typed_in if n is not None}
        return Steering(**values)
