"""What a location list cannot say about its floor, beside a map that follows the answers."""

from dataclasses import replace
from decimal import Decimal
from typing import Any

from PySide6.QtCore import QPointF, Qt, Signal
from PySide6.QtGui import QMouseEvent
from PySide6.QtWidgets import QApplication, QComboBox, QWidget

from rackplanner.drawing.floor.bay_colours import bay_colours
from rackplanner.editor.canvas.floor.map_view import MapView
from rackplanner.editor.widgets.basics import (
    STRETCH,
    Caption,
    choice,
    column,
    holding,
    label,
    row,
    scrolling_form,
)
from rackplanner.editor.widgets.forms import Form, Hint
from rackplanner.files.tables.site.floor.assumptions import Assumptions
from rackplanner.files.tables.site.floor.coordinates import UNITS
from rackplanner.files.tables.site.sites import Site
from rackplanner.language import N_, _, pgettext
from rackplanner.model.fields import Field
from rackplanner.model.fields.choices import name_of_choice
from rackplanner.model.layout import layout_of
from rackplanner.model.plan import Plan
from rackplanner.model.units import PLAN_UNITS
from rackplanner.model.wording import shortened
from rackplanner.rules.validator import check

_FIELDS = (
    Field("coordinates", "choice", N_("Coordinates in"), N_("The unit of the list's X and Y.")),
    Field("unit", "choice", N_("Sizes in"), choices=PLAN_UNITS),
    Field(
        "bay_width", "length", N_("Bay width"), N_("From upright to upright."), may_be_zero=False
    ),
    Field(
        "aisle_pitch",
        "length",
        N_("Aisle spacing"),
        N_("From middle to middle."),
        may_be_zero=False,
    ),
    Field(
        "facing_rows",
        "choice",
        # Translators: followed by a list: "its aisle", "a row: 1 faces 2"…
        N_("A code names"),
        N_("If it names a row of racks, two rows share each aisle."),
    ),
    Field(
        "has_two_sides", "flag", N_("Odd bays face even ones"), N_("Bay 1 stands opposite bay 2.")
    ),
    # Translators: "Bay 1 is at the" is followed by a list: "front", "back"…
    Field("from_back", "choice", N_("Bay 1 is at the"), N_("The front is where trips start.")),
    Field(
        "cross_every",
        "count",
        # Translators: followed by a number of bays.
        N_("Cross aisle every"),
        N_("After every so many bays, counted along one side."),
        per=N_("bays"),
        may_be_zero=False,
    ),
    Field(
        "at_back", "flag", N_("Open at the back"), N_("Pickers can walk through to the next aisle.")
    ),
    Field(
        "keeps_zones", "flag", N_("Stay in their area"), N_("No product is moved to another area.")
    ),
    Field(
        "keeps_widths",
        "flag",
        N_("No narrower bins"),
        N_("A product goes only into bins at least as wide as its own."),
    ),
)


def _options() -> dict[str, dict[str, str]]:
    """For each field with a list, its values and their words."""
    units = {unit: name_of_choice("coordinates", unit) for unit in UNITS}
    return {
        "coordinates": units | {"none": _("do not use them")},
        "facing_rows": {
            "": pgettext("A code names", "its aisle"),
            "first": pgettext("A code names", "a row: 1 faces 2"),
            "second": pgettext("A code names", "a row: 2 faces 3"),
        },
        "from_back": {
            "": pgettext("Bay 1 is at the", "front"),
            "even": pgettext("Bay 1 is at the", "back in aisle 2, 4…"),
            "odd": pgettext("Bay 1 is at the", "back in aisle 1, 3…"),
            "all": pgettext("Bay 1 is at the", "back"),
        },
    }


class StartMap(MapView):
    clicked = Signal(float)  # how far across the floor
    _pressed = QPointF()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        super().mousePressEvent(event)
        self._pressed = event.position()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        dragged = (event.position() - self._pressed).manhattanLength()
        is_click = (
            event.button() == Qt.MouseButton.LeftButton
            and dragged < QApplication.startDragDistance()
        )
        if self.shown and is_click:
            self.clicked.emit(self.map.to_floor.map(event.position()).x())


class FloorShape(QWidget):
    """Asks for the shape of a floor, beside its map.

    To embed it, put it in a layout (it needs 650 by 300), and then:

    - on `changed`, run `new_site(source, table, shape.assumed)` again, in the background;
    - give each result to `show_site`, and None when the list is refused;
    - accept the dialog only if `has_refusal` is false.

    It shows the site's `doubts` above the map; to go on is the user's "yes, it is so". For a list
    that goes into a floor that exists, `is_new=False` leaves only the map and the doubts. A dialog
    with a column of settings passes `has_choices_beside=False`, and puts `choices` in that column.
    """

    changed = Signal()

    def __init__(self, is_new: bool = True, has_choices_beside: bool = True) -> None:
        super().__init__()
        self.assumed = Assumptions()
        self._site: Site | None = None
        hint = Hint()
        self.form, self.map, self.doubts = (
            Form(_FIELDS, self._change, hint),
            StartMap(),
            label(role="error"),
        )
        for name, options in _options().items():
            self.form.offer(name, options)
        self.start = choice(_("Where trips start"), {})
        self.start.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.start.activated.connect(lambda: self._start_at(self.start.currentData()))
        question = Caption(_("Where do trips start?"), "heading")
        why = label(_("Click that place on the map. It decides much of any saving."), "hint")
        asking = holding(column(row(question, self.start, STRETCH), why, spacing=2))
        title = label(_("What the list cannot say"), "heading")
        self.choices = holding(column(title, self.form, hint))
        picture = column(asking, self.doubts, self.map)
        picture.setStretch(2, 1)
        if is_new and has_choices_beside:
            body = row(scrolling_form(column(self.choices, STRETCH)), picture, spacing=12)
            body.setStretch(1, 1)
            self.setLayout(body)
        else:
            self.setLayout(picture)
        if is_new:
            self.map.setCursor(Qt.CursorShape.PointingHandCursor)
            self.map.clicked.connect(self._start_at)
        else:
            self.choices.hide()
            asking.hide()
        self.show_site(None)

    @property
    def has_refusal(self) -> bool:
        return self.form.has_refusal

    def show_site(self, site: Site | None) -> None:
        self._site = site
        self.doubts.setText(" ".join(doubt.words for doubt in site.doubts) if site else "")
        self.doubts.setVisible(bool(self.doubts.text()))
        self.start.clear()
        if site is None:
            self.map.show_floor(None)
        else:
            layout, old = layout_of(site.plan), layout_of(site.before) if site.before else None
            colours = bay_colours(layout, "changes" if old else "category", check(site.plan), old)
            if old:  # counts alone would not say what they are of
                colours = colours._replace(legend=colours.titled_legend)
            self.map.show_floor(layout, colours)
            for aisle in site.plan.aisles:
                words = _("At aisle {aisle}").format(aisle=shortened(aisle.name, 16))
                self.start.addItem(words, float(aisle.across))
            self.start.setCurrentIndex(self.start.findData(float(site.plan.start)))
        self._show_form()

    def _show_form(self) -> None:
        """Fills the form with what was inferred, and hides choices that would change nothing."""
        assumed, site = self.assumed, self._site
        locations = site.listing.locations.values() if site else ()
        is_measured = bool(site and site.coordinate_unit)
        if site:
            aisles = site.plan.aisles
            assumed = replace(
                assumed,
                bay_width=assumed.bay_width or site.plan.shelves[0].length,
                aisle_pitch=assumed.aisle_pitch or (aisles[1].across if aisles[1:] else None),
                coordinates=site.coordinate_unit or "none",
            )
        self.form.show_parts(Plan(unit=assumed.unit, shelves=()), [assumed])
        for name in "bay_width", "aisle_pitch", "from_back", "cross_every":
            self.form.show_field(name, not is_measured)
        self.form.show_field("has_two_sides", not (is_measured or assumed.facing_rows))
        self.form.show_field("coordinates", any(own.point for own in locations))
        self.form.show_field(
            "keeps_zones", len({at.place.zone for at in locations if at.place}) > 1
        )

    def _change(self, field: Field, value: Any) -> None:
        changes = {field.name: value}
        if field.name in ("unit", "coordinates"):
            changes |= {"bay_width": None, "aisle_pitch": None}
        if field.name == "coordinates":
            changes |= {"cross_every": None, "from_back": ""}
        self.assumed = replace(self.assumed, **changes)
        self.changed.emit()

    def _start_at(self, across: float) -> None:
        """Sets where trips start, as a share of the front, which holds when the aisles change."""
        if self._site and (width := self._site.plan.aisles[-1].across):
            self.assumed = replace(self.assumed, start_at=Decimal(across) / width)
            self.changed.emit()
