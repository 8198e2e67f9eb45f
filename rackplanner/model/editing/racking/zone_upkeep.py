"""Keeps zones in step with the racking."""

from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal

from rackplanner.model.layout import layout_of
from rackplanner.model.places.floor import Floor, Point
from rackplanner.model.plan import ZERO, Plan
from rackplanner.model.units import four_places


def usual_home(floor: Floor, bays: Sequence[str]) -> Point:
    """Where a zone of these bays has its home, unless the user says otherwise.

    On the front, midway between the outermost aisles. In a row, midway between the end bays.
    """
    stops = [floor.tours[floor.zone_of[name]].stops[name] for name in bays]
    if not floor.across:
        return Point(ZERO, _midway([stops[0].along, stops[-1].along]))
    return Point(_midway([stop.across for stop in stops]), ZERO)


def _midway(lengths: Sequence[Decimal]) -> Decimal:
    return four_places((min(lengths) + max(lengths)) / 2)


def with_usual_homes(plan: Plan) -> Plan:
    """Gives each zone its usual home, as is needed when racking was laid out anew."""
    if not plan.zones:
        return plan
    floor = layout_of(plan).floor
    homes = (usual_home(floor, _bays_of(plan, zone.name)) for zone in plan.zones)
    zones = (
        replace(zone, across=home.across, along=home.along)
        for zone, home in zip(plan.zones, homes, strict=True)
    )
    return replace(plan, zones=tuple(zones))


def _bays_of(plan: Plan, zone: str) -> list[str]:
    return [bay.name for bay in plan.bays if bay.zone == zone]


def without_empty_zones(plan: Plan) -> Plan:
    """Removes each zone that has lost its last bay."""
    served = {bay.zone for bay in plan.bays}
    zones = tuple(zone for zone in plan.zones if zone.name in served)
    return plan if zones == plan.zones else replace(plan, zones=zones)
