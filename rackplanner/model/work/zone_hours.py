"""Each zone's work, and the waiting that comes of uneven loads."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from rackplanner.model.bay_layout import Holding, pick_shares
from rackplanner.model.layout import Layout
from rackplanner.model.plan import Spot, Zone
from rackplanner.model.work.direct import Hours, added_up, direct_hours_by_bay, hours_at
from rackplanner.model.work.walking import walking_of


class ZoneWork(NamedTuple):
    """Hours a week of one zone's pickers together. Refills are other people's work."""

    zone: Zone
    bays: int
    hours: Hours  # without waiting

    @property
    def load(self) -> float:
        """The hours a week of each of its pickers."""
        return self.hours.total / self.zone.pickers


def zone_work(layout: Layout) -> list[ZoneWork]:
    """Each zone's work, in the order of the plan's zones. A plan without any has none."""
    return layout.once(_zone_work) if layout.rack.zones else []


def _zone_work(layout: Layout) -> list[ZoneWork]:
    in_bay = dict(zip(layout.bays, direct_hours_by_bay(layout), strict=True))
    handover, found = float(layout.setting.labour.handover), []
    for zone, (walking, totes) in zip(layout.rack.zones, walking_of(layout).by_zone, strict=True):
        bays = layout.floor.tours[zone.name].stops
        direct = added_up([in_bay[name] for name in bays])
        handling = direct.handling + totes * handover / 3600
        found.append(
            ZoneWork(zone, len(bays), Hours(walking / 3600, direct.reaching, handling=handling))
        )
    return found


def waiting_in(zones: Sequence[ZoneWork]) -> list[float]:
    """For each zone, the hours a week that its pickers wait for the busiest."""
    pace = max(work.load for work in zones)
    return [(pace - work.load) * work.zone.pickers for work in zones]


def _zone_numbers(layout: Layout) -> dict[str | None, int]:
    tours = (layout.floor.tours[zone.name] for zone in layout.rack.zones)
    return {bay: number for number, tour in enumerate(tours) for bay in tour.stops}


def zone_numbers(layout: Layout) -> dict[str | None, int]:
    """By bay, where its zone is in `zone_work`."""
    return layout.once(_zone_numbers)


def zone_work_after(
    layout: Layout, leaving: Sequence[Holding], coming: Sequence[Holding]
) -> list[ZoneWork]:
    """As `zone_work`, if some products gave up those holdings and took these."""
    walking, zones, numbers = walking_of(layout), zone_work(layout), zone_numbers(layout)
    handover = float(layout.setting.labour.handover) / 3600
    routes = walking.by_zone_after(layout, leaving, coming)
    reaching = [work.hours.reaching for work in zones]
    handling = [
        work.hours.handling + (now[1] - was[1]) * handover
        for work, was, now in zip(zones, walking.by_zone, routes, strict=True)
    ]
    for sign, holdings in (-1, leaving), (1, coming):
        for holding in holdings:
            for stock, share in pick_shares(holding.stocks):
                own, number = hours_at(holding, [(stock, share)]), numbers[stock.spot.bay]
                reaching[number] += sign * own.reaching
                handling[number] += sign * own.handling
    return [
        work._replace(hours=Hours(routes[n][0] / 3600, reaching[n], handling=handling[n]))
        for n, work in enumerate(zones)
    ]


def _loads(layout: Layout) -> list[float]:
    return [work.load for work in zone_work(layout)]


def with_waiting(layout: Layout, added: Iterable[tuple[Spot | None, float]]) -> float:
    """What the week's hours rise by if so many are added at each shelf, or in the reserve (None).

    In a zone, they count only as far as they change the pace of the busiest picker.
    """
    zones, before, numbers = layout.rack.zones, layout.once(_loads), zone_numbers(layout)
    loads, elsewhere = list(before), 0.0
    for spot, hours in added:
        if spot and zones:
            loads[numbers[spot.bay]] += hours / zones[numbers[spot.bay]].pickers
        else:
            elsewhere += hours
    slower = max(loads, default=0) - max(before, default=0)
    return elsewhere + slower * sum(zone.pickers for zone in zones)
