"""Keeps what the Python interface returns in the shape that released programs rely on."""

from dataclasses import replace
from typing import NamedTuple, cast

from rackplanner.model.plan import Plan
from rackplanner.model.work.direct import Hours
from rackplanner.rules.violation import Report


class _FourParts(NamedTuple):
    """`Hours` of a plan with no handling or waiting. A program may unpack it as four numbers."""

    walking: float
    reaching: float
    refilling: float
    reserve: float

    @property
    def handling(self) -> float:
        return 0.0

    @property
    def waiting(self) -> float:
        return 0.0

    @property
    def total(self) -> float:
        return sum(self)


def released_report(plan: Plan, report: Report) -> Report:
    """The report with each product's hours worked out, in four parts if the plan has no more."""

    def shaped(hours: Hours) -> Hours:
        return hours if plan.zones or plan.labour.pick else cast(Hours, _FourParts(*hours[:4]))

    each = {sku: shaped(hours) for sku, hours in report.product_hours.items()}
    return replace(report, hours=shaped(report.hours), product_hours=each)
