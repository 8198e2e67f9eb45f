"""The hours that depend only on a product's own places, and not on where the others stand."""

from collections.abc import Iterable, Sequence
from operator import attrgetter
from typing import NamedTuple

from rackplanner.model.bay_layout import BayLayout, Holding, Stock, pick_shares
from rackplanner.model.layout import Layout
from rackplanner.model.places.rack import Mount, Rack
from rackplanner.model.plan import Spot, weekly

_EASY_MM, _STEP_MM = (600, 1500), 1900
_BEND_SECONDS, _STEP_SECONDS = 2.2, 10.0


class Hours(NamedTuple):
    """A week's work."""

    walking: float = 0.0
    reaching: float = 0.0
    refilling: float = 0.0
    reserve: float = 0.0
    handling: float = 0.0  # grasping and scanning, and handing totes over
    waiting: float = 0.0  # for the busiest picker

    @property
    def total(self) -> float:
        return sum(self)


def _reach(mount: Mount) -> float:
    """The seconds of bending or climbing for one pick from this shelf."""
    if mount.shelf.reach is not None:
        return float(mount.shelf.reach)
    if mount.surface > _STEP_MM:
        return _STEP_SECONDS
    return 0.0 if _EASY_MM[0] <= mount.surface <= _EASY_MM[1] else _BEND_SECONDS


def _direct_seconds(rack: Rack) -> dict[Spot, tuple[float, float]]:
    return {spot: (mount.walk, _reach(mount)) for spot, mount in rack.mounts.items()}


def direct_seconds(layout: Layout) -> dict[Spot, tuple[float, float]]:
    """The walk and the reach of one pick from each shelf. No route makes that walk shorter."""
    return layout.rack.once(_direct_seconds)


def direct_hours(holding: Holding) -> Hours:
    if not holding.stocks:
        picks = float(weekly(holding.product)[0])
        return Hours(reserve=picks * float(holding.setting.labour.reserve) / 3600)
    return hours_at(holding, pick_shares(holding.stocks))


def hours_at(holding: Holding, shares: Iterable[tuple[Stock, float]]) -> Hours:
    """The part of a product's hours that falls on these stocks, given their shares of its picks."""
    (picks, demand), timings = map(float, weekly(holding.product)), holding.setting.labour
    walk = reach = part = 0.0
    for stock, share in shares:
        walk += share * stock.mount.walk
        reach += share * _reach(stock.mount)
        part += share
    refilling = float(timings.refill) * part * demand * holding.refills_a_unit
    handling = float(timings.pick) * part * picks
    return Hours(picks * walk / 3600, picks * reach / 3600, refilling / 3600, 0.0, handling / 3600)


def added_up(each: Sequence[Hours]) -> Hours:
    return Hours(*(sum(map(attrgetter(part), each), 0.0) for part in Hours._fields))


def hours_in(bay: BayLayout) -> Hours:
    return added_up([direct_hours(holding) for holding in bay.holdings])


def _hours_of_faces_in(layout: Layout, bay: BayLayout) -> Hours:
    """As `hours_in`, where a product may have other faces that share its picks and demand."""
    each = []
    for holding in map(layout.holding, bay.by_sku):
        shares = pick_shares(holding.stocks)
        each.append(hours_at(holding, (pair for pair in shares if pair[0].key.bay == bay.name)))
    return added_up(each)


def direct_hours_by_bay(layout: Layout) -> list[Hours]:
    whole = set(layout.by_product[0])
    return [
        bay.once(hours_in) if bay in whole else _hours_of_faces_in(layout, bay)
        for bay in layout.bays.values()
    ]
