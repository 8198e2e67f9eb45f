"""The floor before and after: how often each aisle is walked, or the route of one trip."""

import datetime

from PySide6.QtGui import QPainter
from PySide6.QtWidgets import QPlainTextEdit, QWidget

from rackplanner.drawing.floor.bay_colours import plain_colours
from rackplanner.drawing.floor.floor_map import FloorMap
from rackplanner.drawing.floor.traffic import Traffic, paint_trip, traffic_of
from rackplanner.editor.canvas.floor.map_view import MapView
from rackplanner.editor.widgets.basics import column, holding, label, row
from rackplanner.editor.widgets.entry.numbers import counter
from rackplanner.editor.widgets.look import theme
from rackplanner.language import _, ngettext
from rackplanner.model.wording import day_said, listed, rounded, sentences, shortened
from rackplanner.model.work.replay import Replay
from rackplanner.model.work.saving import Saving, kilometres


def _stops(replay: Replay, trip: int) -> list[str]:
    in_bay = _("Bay {bay}")
    picks: dict[str, list[str]] = {
        in_bay.format(bay=bay): [] for bay in replay.bays_of(trip) if bay
    }
    for sku in dict.fromkeys(replay.skus_of(trip)):
        if not (stocks := replay.layout.by_sku.get(sku)):
            where = _("From reserve")
        elif bay := stocks[0].spot.bay:
            where = in_bay.format(bay=bay)
        else:
            where = _("The rack")
        picks.setdefault(where, []).append(sku)
    return [f"{where}: {', '.join(skus)}" for where, skus in picks.items()]


class _Side(MapView):
    def __init__(self) -> None:
        super().__init__()
        self.shows_order = False
        self.title = label(role="heading")
        self.stops = QPlainTextEdit(readOnly=True)
        self.stops.setAccessibleName(_("The picks of the trip, by bay"))
        self.whole = holding(content := column(self.title, self, self.stops, spacing=2))
        content.setStretch(1, 1)
        self._showing: tuple[Replay, Traffic | int] | None = None

    def show_replay(self, name: str, replay: Replay, what: Traffic | int) -> None:
        """Shows a replay's traffic, or one of its trips.

        `what` is the scale of traffic, or a trip.
        """
        colours = plain_colours(replay.layout) if replay.plan.aisles else None
        if isinstance(what, Traffic):
            distance = kilometres(replay.metres / replay.lines.weeks)
            words = _("{distance} a week").format(distance=distance)
            colours = colours and colours._replace(legend=what.legend)
        else:
            count = len(replay.bays_of(what))
            bays = ngettext("{n:,} bay", "{n:,} bays", count).format(n=count)
            words = f"{rounded(replay.trip_metres[what], 0)} m, {bays}"
            self.stops.setPlainText("\n".join(_stops(replay, what)))
        self.setVisible(bool(colours))
        self.stops.setVisible(not colours)
        self.title.setText(f"{name}: {words}" if name else words)
        self._showing = replay, what
        self.show_floor(replay.layout if colours else None, colours)

    def paint_over(self, painter: QPainter, floor_map: FloorMap) -> None:
        assert self._showing
        replay, what = self._showing
        if isinstance(what, Traffic):
            what.paint(painter, floor_map, replay)
        else:
            paint_trip(painter, floor_map, replay, what, theme())


class RoutesView(QWidget):
    def __init__(self, by_trip: bool) -> None:
        super().__init__()
        self._by_trip = by_trip
        self._saving: Saving | None = None
        self.before, self.after = _Side(), _Side()
        self.trip, self.about = counter(_("Trip"), 1, 1, 1), label()
        self.trip.valueChanged.connect(self._show)
        stepper = row(label(_("Trip"), wraps=False), self.trip, self.about)
        stepper.setStretch(2, 1)
        sides = row(self.before.whole, self.after.whole, spacing=12)
        content = column(stepper, sides, margin=6) if by_trip else column(sides, margin=6)
        content.setStretchFactor(sides, 1)
        self.setLayout(content)

    def show_saving(self, saving: Saving) -> None:
        self._saving = saving
        self.trip.setMaximum(saving.after.trips)
        self._show()

    def _show(self) -> None:
        if self._saving is None:
            return
        before, after, trip = self._saving.before, self._saving.after, self.trip.value() - 1
        what = trip if self._by_trip else traffic_of([r for r in (before, after) if r])
        self.before.whole.setVisible(before is not None)
        if before:
            self.before.show_replay(_("Before"), before, what)
        self.after.show_replay(_("After") if before else "", after, what)
        skus, first = after.skus_of(trip), after.lines.first
        day = first and first + datetime.timedelta(int(after.trip_days[trip]))
        if day:
            # Translators: follows "Trip" and a box with the trip's number.
            which = _("of {trips:,}, on {day}.").format(trips=after.trips, day=day_said(day))
        else:
            # Translators: follows "Trip" and a box with the trip's number.
            which = _("of {trips:,}.").format(trips=after.trips)
        picks = ngettext("{n:,} pick: {products}.", "{n:,} picks: {products}.", len(skus))
        products = listed(map(shortened, dict.fromkeys(skus)), 5)
        self.about.setText(sentences(which, picks.format(n=len(skus), products=products)))
