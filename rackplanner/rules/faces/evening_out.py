"""Second faces that take work from the busiest zone, and so shorten the others' waiting."""

from heapq import nlargest
from itertools import islice
from typing import NamedTuple

from rackplanner.model.layout import layout_of
from rackplanner.model.plan import Placement, Plan, weekly
from rackplanner.model.work.labour import hours_of, pick_seconds
from rackplanner.model.work.zone_hours import zone_numbers, zone_work
from rackplanner.rules.advice import Adviser
from rackplanner.rules.faces.adding import with_faces_allowed, with_whole_face
from rackplanner.rules.newcomers.placing import breaks_more

SECOND_FACE = "second_face"  # the name of such an offer, among the limits that are tried
_MOST_PRODUCTS, _MOST_PLACES = 12, 8  # that are tried
_LEAST_SAVING = 1 / 60  # hours a week


class SecondFace(NamedTuple):
    at: Placement
    zone: str
    saves: float  # hours a week, if it alone is added
    plan: Plan


def second_faces(plan: Plan, count: int = 3) -> list[SecondFace]:
    """The second faces that save most, best first. Each is in a free place and breaks no rule."""
    layout = layout_of(plan)
    loads = [work.load for work in zone_work(layout)]
    if len(loads) < 2:
        return []
    seconds, pace = pick_seconds(layout), max(loads)
    quieter = {bay for bay, number in zone_numbers(layout).items() if loads[number] < pace}
    work = {
        sku: float(weekly(stocks[0].product)[0]) * sum(seconds[stocks[0].spot])
        for sku, stocks in layout.by_sku.items()
        if len(bays := {stock.spot.bay for stock in stocks}) == 1 and bays.isdisjoint(quieter)
    }
    busiest = nlargest(_MOST_PRODUCTS, work, key=work.__getitem__)
    found = filter(None, (_best_face(plan, sku, quieter) for sku in busiest))
    return nlargest(count, found, key=lambda face: face.saves)


def _best_face(plan: Plan, sku: str, bays: set[str | None]) -> SecondFace | None:
    allowed = with_faces_allowed(plan, [sku], more=1)
    layout = layout_of(allowed)
    adviser = Adviser(layout, sku)
    sizes = dict.fromkeys([adviser.standing[0].placement.facings, adviser.product.min_facings])
    places = (at for n in sizes for at in islice(adviser.places(n, bays=bays), _MOST_PLACES))
    for at in sorted(places, key=adviser.rank):
        if whole := with_whole_face(allowed, at, adviser.product.min_shelves):
            saves = hours_of(layout).total - hours_of(layout_of(whole)).total
            if saves < _LEAST_SAVING:
                return None
            if not breaks_more(plan, whole):
                zone = plan.zones[zone_numbers(layout)[at.bay]].name
                return SecondFace(at, zone, saves, whole)
    return None
