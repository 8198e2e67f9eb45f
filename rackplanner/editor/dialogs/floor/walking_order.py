"""Chooses the order that bays are walked in, each on the map with the hours that it gives."""

from PySide6.QtWidgets import QRadioButton, QWidget

from rackplanner.drawing.floor.bay_colours import bay_colours, usual_scheme
from rackplanner.editor.canvas.floor.map_view import MapView
from rackplanner.editor.widgets.basics import STRETCH, column, dialog_buttons, label, row
from rackplanner.editor.widgets.dialog import Dialog
from rackplanner.language import _
from rackplanner.model.editing.racking.floor_edits import ORDERS, order_of, walked_in
from rackplanner.model.layout import layout_of
from rackplanner.model.plan import Plan
from rackplanner.model.wording import hours_said
from rackplanner.model.work.labour import has_work, hours_of
from rackplanner.rules.validator import check


class WalkingOrderDialog(Dialog):
    def __init__(self, parent: QWidget, plan: Plan) -> None:
        super().__init__(parent)
        self.setWindowTitle(_("Walking order"))
        self.plan, self.map, self.options = plan, MapView(), dict[str, QRadioButton]()
        plans = {order: walked_in(plan, order) for order in ORDERS}
        now = order_of(plan) or "now"
        self._layouts = {
            order: layout_of(own) for order, own in ({now: plan} | plans | {now: plan}).items()
        }
        about = _("A trip visits its bays in this order, as your WMS sorts a pick list.")
        choices = column(label(about), spacing=4)
        for order, layout in self._layouts.items():
            name = _(ORDERS[order]) if order in ORDERS else _("As it is now")
            option = self.options[order] = QRadioButton(name)
            option.toggled.connect(self._show)
            choices.addSpacing(6)
            choices.addWidget(option)
            if has_work(plan) and plan.placements:
                hours = hours_said(hours_of(layout).walking)
                walking = label(_("{hours} of walking a week").format(hours=hours), "hint")
                walking.setIndent(22)
                choices.addWidget(walking)
        note = label(role="hint")
        if not layout_of(plan).rack.has_routes:
            note.setText(
                _(
                    "With one pick a trip, the order changes no hours. "
                    "Set the picks a trip under Hours."
                )
            )
        body = row(column(choices, note, STRETCH), self.map, spacing=14)
        body.setStretch(1, 1)
        self.setLayout(column(body, dialog_buttons(self, _("Use this order"))[0], margin=12))
        self.options[now].setChecked(True)
        self.resize(860, 500)

    def _show(self) -> None:
        for order in (order for order, option in self.options.items() if option.isChecked()):
            layout = self._layouts[order]
            self.plan = layout.plan
            self.map.show_floor(layout, bay_colours(layout, usual_scheme(layout), check(self.plan)))
