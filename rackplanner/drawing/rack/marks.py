"""What is marked on a drawing: errors, and changes from an older plan."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from PySide6.QtCore import QLineF, QRectF
from PySide6.QtGui import QColor, QPainter, QPen

from rackplanner.drawing.style.symbols import MEANINGS
from rackplanner.drawing.style.theme import PAPER
from rackplanner.language import _
from rackplanner.model.bay_layout import BayLayout
from rackplanner.model.layout import Layout
from rackplanner.model.places.positions import left_of
from rackplanner.model.places.rack import overstock_on
from rackplanner.model.plan import Key, Spot
from rackplanner.rules.kinds import SUMS
from rackplanner.rules.reslotting.steps import Step
from rackplanner.rules.violation import Report


@dataclass(frozen=True)
class Marks:
    errors: Collection[Key] = ()
    error_shelves: Collection[Spot] = ()
    badges: Mapping[Key, str] = field(default_factory=dict)  # the kind of change
    gone: Mapping[Spot, list[float]] = field(default_factory=dict)  # where something used to stand


class NoteMark(NamedTuple):
    """A small yellow slip, for a product that has a note."""

    size: int

    @property
    def reach(self) -> tuple[float, float]:
        return 0.6 * self.size, 0.6 * self.size

    def paint(self, painter: QPainter) -> None:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.scale(self.size / 12, self.size / 12)
        painter.setPen(QPen(PAPER.edge, 0.9))
        painter.setBrush(QColor("#ffe27a"))
        painter.drawRect(QRectF(-5, -5, 10, 10))
        painter.drawLines([QLineF(-2.5, y, 2.5, y) for y in (-1.5, 1.5)])


def marks_of(
    layout: Layout, report: Report, old: Layout | None = None, steps: Sequence[Step] = ()
) -> Marks:
    errors: set[Key] = set()
    shelves: set[Spot] = set()
    for violation in (v for v in report.violations if v.severity == "error"):
        spots = set(violation.spots)
        if violation.rule in SUMS:
            shelves |= spots
        else:
            stocks = (stock for sku in violation.skus for stock in layout.by_sku.get(sku, ()))
            errors.update(stock.key for stock in stocks if stock.spot in spots)
    badges = {key: step.kind for step in reversed(steps) for key in step.put}
    gone: dict[Spot, set[float]] = {}
    if old is not None:
        for key in (key for step in steps for key in step.lift if not layout.has(key)):
            middle = left_of(old, key) + old.by_key[key].width / 2
            if shelf := layout.shelves.get(key.spot):  # which may be shorter now
                middle = min(middle, shelf.length)
            gone.setdefault(key.spot, set()).add(float(middle))
    # Marks may overlap, so their order must not depend on that of the steps.
    return Marks(errors, shelves, badges, {spot: sorted(places) for spot, places in gone.items()})


def pending_marks(now: Layout, skus: Iterable[str]) -> Marks:
    """Marks these products where they stand, as having a job to be done."""
    return Marks(badges={stock.key: "pending" for sku in skus for stock in now.by_sku.get(sku, ())})


def _stances(bay: BayLayout) -> set[str]:
    """The orientations in a bay, with "locked" and "overstock" if anything in it is."""
    placements = [stock.placement for stock in bay.stocks]
    kinds = {at.orientation for at in placements} | {"locked" for at in placements if at.locked}
    return kinds | {"overstock" for shelf in bay.shelves.values() if overstock_on(shelf)}


def badge_legend(shown: Layout | BayLayout, marks: Marks) -> list[tuple[str, str]]:
    names: Collection[str | None]
    if isinstance(shown, Layout):
        names, used = shown.bays, set[str]().union(*shown.for_each_bay(_stances))
    else:
        names, used = [shown.name], _stances(shown)
    used.update(kind for key, kind in marks.badges.items() if key.bay in names)
    faults: list[Key | Spot] = [*marks.errors, *marks.error_shelves]
    used.update("error" for fault in faults if fault.bay in names)
    used.update("removed" for spot in marks.gone if spot.bay in names)
    return [(kind, _(words)) for kind, words in MEANINGS.items() if kind in used]
