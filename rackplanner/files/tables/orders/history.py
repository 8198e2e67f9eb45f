"""What an order history says about a plan's products, and the plan with those figures."""

import re
from collections.abc import Callable
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from itertools import pairwise
from operator import attrgetter

from rackplanner.files.tables.following import followed
from rackplanner.files.tables.meaning.headers import RATES
from rackplanner.files.tables.orders.columns import OrderTable
from rackplanner.files.tables.orders.counting import Counts, Tally, count_lines
from rackplanner.files.tables.orders.dates import is_day_first, said
from rackplanner.files.tables.questions import Answer, QuestionError
from rackplanner.files.tables.sources.long_table import LongTable
from rackplanner.files.tables.sources.sheets import text_of
from rackplanner.files.tables.writing import Rows
from rackplanner.model.errors import MAX_NUMBER, PlanError
from rackplanner.model.layout import layout_of
from rackplanner.model.plan import ZERO, Plan
from rackplanner.model.units import SMALLEST, four_places
from rackplanner.model.wording import capital, counted, listed, measured, rounded, shortened


@dataclass(frozen=True)
class Span:
    """What the user has said of the period."""

    first: date | None = None
    last: date | None = None
    weeks: float | None = None


class WeeksNeededError(PlanError):
    """It has no dates."""


@dataclass(frozen=True)
class History:
    plan: Plan  # with the new picks and demand
    weeks: float
    period: tuple[date, date] | None
    whole_period: tuple[date, date] | None  # of the file
    lines: int
    unknown: dict[str, Tally]  # the SKUs that the plan lacks, the most ordered first
    lines_per_order: Decimal | None
    notes: list[str]

    @property
    def never_ordered(self) -> list[str]:
        return [product.sku for product in self.plan.products if not product.picks]

    @property
    def summary(self) -> list[str]:
        period = f", from {said(self.period[0])} to {said(self.period[1])}" if self.period else ""
        lines = [f"{counted(self.lines, 'order line')} in {measured(self.weeks, 'week')}{period}."]
        picks = sorted((product.picks or ZERO for product in self.plan.products), reverse=True)
        if sum(picks) and len(picks) >= 5:
            share = 100 * sum(picks[: round(len(picks) / 5)]) / sum(picks)
            lines.append(f"The busiest fifth of the products make {share:.0f}% of the picks.")
        if never := self.never_ordered:
            lines.append(
                f"{counted(len(never), 'product was', 'products were')} "
                f"never ordered: {listed(never)}."
            )
        if self.unknown:
            lines.append(
                f"The plan lacks {counted(len(self.unknown), 'SKU')} that "
                f"{'were' if len(self.unknown) > 1 else 'was'} ordered: {listed(self.unknown)}."
            )
        return lines + self.notes

    def with_picks_per_trip(self) -> Plan:
        each = self.lines_per_order or self.plan.labour.picks_per_trip
        return replace(self.plan, labour=replace(self.plan.labour, picks_per_trip=each))

    def unknown_rows(self) -> Rows:
        weekly_lines: Rows = [
            [sku, _weekly(own.picks, self.weeks)] for sku, own in self.unknown.items()
        ]
        return [["SKU", "Order lines per week"], *weekly_lines]


def _weekly(number: float, weeks: float) -> Decimal:
    """What was ordered at all never rounds to nothing."""
    return min(
        Decimal(MAX_NUMBER), max(SMALLEST * bool(number), four_places(Decimal(number / weeks)))
    )


def read_history(
    source: LongTable,
    table: OrderTable,
    plan: Plan,
    span: Span,
    progress: Callable[[float], None] = lambda share: None,
) -> History:
    _check(table, span)
    counts = count_lines(source, table, plan, None, progress)
    if not counts.lines or counts.unread > counts.lines:
        why = f" {capital(counts.faults[0])}." if counts.faults else ""
        raise PlanError(
            f"It has {'too few' if counts.lines else 'no'} order lines that can be counted.{why}"
        )
    period = whole = None
    notes = []
    if counts.days:
        has_points = all(
            re.match(r"[0-9]+\.", text_of(c)) for c in table.values(table.columns["date"])[:20]
        )
        way = not (
            is_day_first(counts.days, has_points) if table.day_first is None else table.day_first
        )
        dates = [own for day in counts.days if (own := day[way])]
        if len(dates) < len(counts.days):
            raise PlanError(f"Some of its dates cannot have the {'month' if way else 'day'} first.")
        whole = min(dates), max(dates)
        first, last = period = span.first or whole[0], span.last or whole[1]
        if first > whole[0] or last < whole[1]:
            counts = count_lines(
                source, table, plan, lambda day: first <= (day[way] or first) <= last, progress
            )
        if not counts.lines:
            raise PlanError(
                f"No line is in that period: it runs from {said(whole[0])} to {said(whole[1])}."
            )
        notes += _period_notes(sorted(own for own in dates if first <= own <= last), period)
    weeks = span.weeks or (((period[1] - period[0]).days + 1) / 7 if period else 1)
    return _history(table, plan, counts, weeks, notes, period, whole)


def _check(table: OrderTable, span: Span) -> None:
    if "sku" not in table.columns:
        known = listed((f'"{shortened(header)}"' for header in table.headers if header), 12)
        raise PlanError(
            f"No column looks like the SKU or article number. The columns are: {known}."
        )
    if len(table.sheet.rows) <= table.first:
        raise PlanError("It has only a header.")
    if span.weeks is not None and not 1e-3 <= span.weeks <= 1e4:
        raise PlanError("The number of weeks must be above 0.")
    if span.first and span.last and span.first > span.last:
        raise PlanError("The period ends before it starts.")
    if "date" not in table.columns and (span.first or span.last):
        raise PlanError("It has no dates, so no period can be chosen from it.")
    if "date" not in table.columns and span.weeks is None:
        raise WeeksNeededError("It has no dates, so say how many weeks it covers.")


def _period_notes(dates: list[date], period: tuple[date, date]) -> list[str]:
    """One mistyped year would spread every figure thin."""
    marks = [period[0], *dates, period[1]]
    start, end = max(pairwise(marks), key=lambda pair: pair[1] - pair[0])
    if (end - start).days > 60 and 3 * (end - start) > period[1] - period[0]:
        return [f"Check the period: there is no order between {said(start)} and {said(end)}."]
    return []


def _units_of(table: OrderTable, counts: Counts) -> Callable[[Tally], float]:
    mark = table.decimal or (next(iter(counts.marks)) if len(counts.marks) == 1 else None)
    point, comma = (
        sum(getattr(t, n) for t in counts.tallies.values()) for n in ("by_point", "by_comma")
    )
    if mark is None and point != comma:
        totals = {("point", "."): point, ("comma", ","): comma}
        answers = [
            Answer(f"{rounded(n)} units in all", f"--decimal {word}", {"decimal": m})
            for (word, m), n in totals.items()
        ]
        raise QuestionError(
            "Some quantities can be read two ways. Is the decimal mark a point or a comma?", answers
        )
    return attrgetter("by_comma" if mark == "," else "by_point")


def _history(
    table: OrderTable,
    plan: Plan,
    counts: Counts,
    weeks: float,
    notes: list[str],
    period: tuple[date, date] | None,
    whole: tuple[date, date] | None,
) -> History:
    units, tallies, known = _units_of(table, counts), counts.tallies, layout_of(plan).products
    products = [
        replace(
            p,
            picks=_weekly(tallies[p.sku].picks, weeks),
            demand=_weekly(units(tallies[p.sku]), weeks),
        )
        for p in plan.products
    ]
    products, following = followed(plan, products, RATES)
    strangers = sorted(
        (own for own in tallies.items() if own[0] not in known and own[1].picks),
        key=lambda own: -own[1].picks,
    )
    if counts.undone:
        notes.append(
            "Left out: "
            f"{counted(counts.undone, 'return or cancellation', 'returns and cancellations')}."
        )
    if counts.unread:
        notes.append(
            f"{counted(counts.unread, 'line')} could not be read ({'; '.join(counts.faults)})."
        )
    notes += ["It has no quantities, so each line is one unit."] * ("quantity" not in table.columns)
    notes += ["It has no order numbers, so each line is one pick."] * ("order" not in table.columns)
    notes += ["Its hidden or filtered rows are counted too."] * bool(table.sheet.hidden_rows)
    loose = {sku.casefold().lstrip("0"): sku for sku in known}
    if near := next((sku for sku, _ in strangers if sku.casefold().lstrip("0") in loose), None):
        notes.append(
            f"{near} is not counted as {loose[near.casefold().lstrip('0')]}: "
            "they are spelt differently."
        )
    picks = sum(tallies[sku].picks for sku in known)
    return History(
        plan=replace(plan, products=tuple(products)),
        weeks=weeks,
        period=period,
        whole_period=whole,
        lines=counts.lines,
        unknown=dict(strangers),
        lines_per_order=round(Decimal(picks) / counts.orders, 1) if counts.orders else None,
        notes=notes + following,
    )
