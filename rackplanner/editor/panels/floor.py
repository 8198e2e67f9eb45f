"""The Rack page: the rack alone, or on a floor, the map beside the aisle side that is open."""

from collections.abc import Mapping

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QPushButton, QSizePolicy, QSplitter

from rackplanner.drawing.floor.bay_colours import BAY_SCHEMES
from rackplanner.drawing.floor.floor_map import Ground
from rackplanner.editor.canvas.canvas import Canvas
from rackplanner.editor.canvas.floor.floor_view import FloorView
from rackplanner.editor.panels.work.now_switch import NowSwitch
from rackplanner.editor.state.document import Document
from rackplanner.editor.widgets.basics import STRETCH, button, choice, column, holding, label, row
from rackplanner.language import _, ngettext
from rackplanner.model.wording import bays_named, capital, shortened

_WIDE = 3  # a floor that is so many times wider than deep has its map above the rack


class RackPage(QSplitter):
    def __init__(self, document: Document, canvas: Canvas, actions: Mapping[str, QAction]) -> None:
        super().__init__(childrenCollapsible=False)
        self._document, self._canvas = document, canvas
        self.map = FloorView(document, canvas)
        self.scheme = choice(
            _("Colour the map by"), {scheme: _(words) for scheme, words in BAY_SCHEMES.items()}
        )
        self.scheme.setMinimumWidth(70)
        self.scheme.activated.connect(self._colour)
        self.overlaps, self.face = label(role="error"), label(role="heading", wraps=False)
        self.face.setMinimumWidth(1)
        self._order = button(_("Route…"), actions["walking_order"].trigger)
        self._opposite = button(_("Other side"), actions["opposite"].trigger)
        self._opposite.setToolTip(actions["opposite"].toolTip())
        self._order.setToolTip(actions["walking_order"].toolTip())
        tools = row(self.scheme, self._order, STRETCH, spacing=4)
        above = column(tools, self.map, self.overlaps, margin=3, spacing=2)
        above.setStretch(1, 1)
        self._above = holding(above)
        self._front = label(role="hint", wraps=False)
        # It has only the room that the side's name leaves.
        self._front.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.now_switch = NowSwitch(document)
        heading = row(
            self.face, self._front, STRETCH, self.now_switch, self._opposite, margin=3, spacing=3
        )
        heading.setStretch(1, 100)
        self._heading = holding(heading)
        for made in self._heading.findChildren(QPushButton):  # no wider than its word needs
            made.setFixedWidth(made.fontMetrics().horizontalAdvance(made.text()) + 28)
        self.addWidget(self._above)
        self.addWidget(holding(column(self._heading, canvas, spacing=0)))
        self._had_aisles = False
        document.changed.connect(self._refresh)
        document.comparison_changed.connect(self._refresh)
        canvas.turned.connect(self._name_face)
        self._refresh()

    def _colour(self) -> None:
        self.map.scheme = self.scheme.currentData()
        self.map.refresh()

    def _refresh(self) -> None:
        layout, has_aisles = self._document.layout, bool(self._document.plan.aisles)
        self._heading.setVisible(has_aisles or layout.plan.standing is not None)
        for part in self._above, self.face, self._front, self._opposite:
            part.setVisible(has_aisles)
        if has_aisles:
            ground = layout.rack.once(Ground)
            self._offer_zones(bool(layout.plan.zones))
            self.scheme.setCurrentIndex(self.scheme.findData(self.map.shown_scheme))
            names = sorted(ground.prints.overlapping, key=layout.bay_order.__getitem__)
            words = ngettext(
                "{bays} would overlap, or block a cross aisle.",
                "{bays} would overlap, or block a cross aisle.",
                len(names),
            )
            self.overlaps.setText(capital(words.format(bays=bays_named(names))))
            self.overlaps.setVisible(bool(names))
            self._name_face()
            is_wide = ground.bounds.width() > _WIDE * ground.bounds.height()
            way = Qt.Orientation.Vertical if is_wide else Qt.Orientation.Horizontal
            if not self._had_aisles or way != self.orientation():
                self.setOrientation(way)
                self.setSizes([4_200, 5_800])
                self.map.show_all()
        self._had_aisles = has_aisles

    def _offer_zones(self, has_zones: bool) -> None:
        index = self.scheme.findData("zones")
        if has_zones and index < 0:
            title = BAY_SCHEMES["zones"]
            self.scheme.addItem(_(title), "zones")
        elif not has_zones:
            self.scheme.removeItem(index)

    def _name_face(self) -> None:
        scene = self._canvas.scene
        (aisle, side), floor = scene.aisle_side, scene.layout.floor
        if aisle is not None:
            if side == "left":
                # Translators: the arrow points to the front end of the aisle.
                name, front = _("Aisle {name}, left"), _("← front")
            else:
                name, front = _("Aisle {name}, right"), _("front →")
            self.face.setText(name.format(name=shortened(aisle, 16)))
            self._front.setText(front)
            self._opposite.setEnabled(floor.opposite(scene.names[0]) is not None)
