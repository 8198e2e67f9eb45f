"""Finds what is wrong with how a site is stocked now, and the hours a week at stake in each."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from decimal import Decimal
from typing import Literal, NamedTuple, TypeAlias

from rackplanner.language import _
from rackplanner.model.bay_layout import pick_shares, units_in
from rackplanner.model.editing.standing import as_it_stands
from rackplanner.model.errors import PlanError
from rackplanner.model.layout import Layout, layout_of
from rackplanner.model.places.bins import bin_code, free_bins
from rackplanner.model.places.locations import code_of
from rackplanner.model.plan import ZERO, Plan, Spot, spot_of, weekly
from rackplanner.model.work.labour import has_work, pick_seconds, product_hours
from rackplanner.model.work.levels import levels_of
from rackplanner.model.work.zone_hours import with_waiting

Kind: TypeAlias = Literal["busy", "slow", "idle", "small", "empty", "classes"]
NO_PICKS = ""  # the class of a product that is never picked
_A_SHARE, _B_SHARE = Decimal("0.8"), Decimal("0.95")  # of all picks, from the busiest product down
_MUCH_SLOWER = 1.5  # times the seconds of the place that a product's rank would give it


class SurveyedPlace(NamedTuple):
    """A placement, a bin of overstock, an empty bin (no SKU), or the reserve (no spot)."""

    sku: str | None
    spot: Spot | None
    code: str
    seconds: float  # of the picker's work, for one pick
    picks: float = 0.0  # a week, from this place
    is_overstock: bool = False


class Line(NamedTuple):
    place: SurveyedPlace
    hours: float  # a week: at stake, or in the list of classes the product's whole work
    taker: SurveyedPlace | None = None  # where the product stands that would gain those hours here
    due_seconds: float | None = None  # of the place that a busy product's rank would give it
    holds: int | None = None  # units, in a face that is too small
    needed: int | None = None  # units, while its refill is on the way


class Health(NamedTuple):
    layout: Layout  # of what stands now
    classes: Mapping[str, str]  # by SKU
    lines: Mapping[Kind, list[Line]]  # the most hours first; the classes by picks


def health_of(plan: Plan) -> Health:
    """Surveys what stands now. Refuses a plan with no picks or demand."""
    if not has_work(plan):
        raise PlanError(
            _(
                "No product has picks or demand, so the health of the site cannot be judged. "
                "Import an order history, or a product list with picks a week."
            )
        )
    return layout_of(as_it_stands(plan)).once(_survey)


def _survey(layout: Layout) -> Health:
    picks = {sku: weekly(product)[0] for sku, product in layout.products.items()}
    classes = abc_classes(picks)
    seconds = {spot: round(sum(parts), 6) for spot, parts in pick_seconds(layout).items()}
    places = {sku: _places_of(layout, sku, float(picks[sku]), seconds) for sku in picks}
    # Of two that are as busy, the one in the quicker place ranks first, so neither is misplaced.
    ranked = sorted(
        (place for own in places.values() for place in own), key=lambda p: (-p.picks, p.seconds)
    )
    held = [place for place in ranked if place.spot]
    picked = [place for place in ranked if place.picks]
    empty = list(_empty_bins(layout, seconds))
    idle = [place for place in held if not place.picks]
    idle += _idle_overstock(layout, picks, seconds)

    of_class_a = [place for place in picked if classes[place.sku or ""] == "A"]
    best = sorted(held + empty, key=lambda place: place.seconds)[: len(of_class_a)]
    busy = [
        Line(place, _saved(layout, place.picks, place, due), due_seconds=due.seconds)
        for place, due in zip(of_class_a, best, strict=False)
        if place.seconds > min(best[-1].seconds, _MUCH_SLOWER * due.seconds)
    ]
    slow = [place for place in held if classes[place.sku or ""] in ("C", NO_PICKS)]
    slow = [place for place in slow if best and place.seconds <= best[-1].seconds]
    found: dict[Kind, Iterable[Line]] = {
        "busy": busy,
        "slow": (
            line for line in _offered(layout, slow, [b.place for b in busy]) if line.hours > 0
        ),
        "idle": _offered(layout, idle, picked),
        "small": _small_faces(layout, places),
        "empty": _offered(layout, empty, picked),
    }
    lines = {kind: sorted(own, key=lambda line: -line.hours) for kind, own in found.items()}
    work = product_hours(layout)
    lines["classes"] = [
        Line(places[sku][0]._replace(picks=float(picks[sku])), work[sku].total)
        for sku in sorted(picks, key=picks.__getitem__, reverse=True)
    ]
    return Health(layout, classes, lines)


def abc_classes(picks: Mapping[str, Decimal]) -> dict[str, str]:
    """Each SKU's class: A makes the first 80% of the picks, B the next 15% and C the rest.

    Equals share the class in which their middle falls. The slowest are C, unless that is A.
    """
    total, busier, class_at = sum(picks.values(), ZERO), ZERO, {ZERO: NO_PICKS}
    ties = sorted(Counter(filter(None, picks.values())).items(), reverse=True)
    for rate, count in ties:
        middle, is_slowest = busier + rate * count / 2, rate == ties[-1][0]
        if middle < _A_SHARE * total:
            class_at[rate] = "A"
        else:
            class_at[rate] = "C" if is_slowest or middle >= _B_SHARE * total else "B"
        busier += rate * count
    return {sku: class_at[rate] for sku, rate in picks.items()}


def _places_of(
    layout: Layout, sku: str, picks: float, seconds: Mapping[Spot, float]
) -> list[SurveyedPlace]:
    """Each of a product's placements with its share of the picks; or else the reserve."""
    if sku not in layout.by_sku:
        return [SurveyedPlace(sku, None, "", float(layout.plan.labour.reserve), picks)]
    return [
        SurveyedPlace(sku, stock.spot, code_of(layout, stock), seconds[stock.spot], picks * share)
        for stock, share in pick_shares(layout.by_sku[sku])
    ]


def _empty_bins(layout: Layout, seconds: Mapping[Spot, float]) -> Iterator[SurveyedPlace]:
    for spot, mount in layout.rack.mounts.items():
        if mount.shelf.bin_width:
            for number in free_bins(layout.bays[spot.bay], spot.shelf):
                yield SurveyedPlace(None, spot, bin_code(mount, number), seconds[spot])


def _idle_overstock(
    layout: Layout, picks: Mapping[str, Decimal], seconds: Mapping[Spot, float]
) -> Iterator[SurveyedPlace]:
    for held in layout.plan.overstock:
        if not picks[held.sku]:
            spot = spot_of(held)
            code = bin_code(layout.rack.mounts[spot], held.bin)
            yield SurveyedPlace(held.sku, spot, code, seconds[spot], is_overstock=True)


def _saved(layout: Layout, picks: float, slower: SurveyedPlace, quicker: SurveyedPlace) -> float:
    """The hours a week saved if so many picks moved. With zones, only the busiest picker's."""
    moved = (slower.spot, -picks * slower.seconds), (quicker.spot, picks * quicker.seconds)
    return max(0.0, -with_waiting(layout, ((spot, seconds / 3600) for spot, seconds in moved)))


def _offered(
    layout: Layout, places: Iterable[SurveyedPlace], busiest_first: Sequence[SurveyedPlace]
) -> Iterator[Line]:
    """Offers each place, the quickest first, to the busiest product left that stands slower."""
    waiting = iter(busiest_first)
    for place in sorted(places, key=lambda place: place.seconds):
        # One that is passed over has no use for the places that follow, which are slower still.
        taker = next((other for other in waiting if other.seconds > place.seconds), None)
        if taker is None:
            yield Line(place, 0.0)
        else:
            yield Line(place, _saved(layout, taker.picks - place.picks, taker, place), taker)


def _small_faces(layout: Layout, places: Mapping[str, list[SurveyedPlace]]) -> Iterator[Line]:
    """A line for each face that is too small, with the refills that enough room would spare."""
    refill_hours = float(layout.plan.labour.refill) / 3600
    for sku in layout.by_sku:
        faces = levels_of(layout.holding(sku))
        for face in faces:
            if face.is_too_small and face.needed and (units := units_in(face.stocks)):
                picks, demand = (float(n) / len(faces) for n in weekly(layout.products[sku]))
                spared = demand / float(units) - demand / (face.needed + 1)
                first = next(place for place in places[sku] if place.spot == face.stocks[0].spot)
                place = first._replace(picks=picks)
                yield Line(place, spared * refill_hours, holds=face.max, needed=face.needed)
