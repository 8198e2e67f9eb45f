"""What an order history says about a plan's products, and the plan with those figures."""

import re
import shlex
from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from functools import partial
from typing import TYPE_CHECKING, Any

from rackplanner.files.tables.account import UNREAD, Account
from rackplanner.files.tables.following import update_derived_fields
from rackplanner.files.tables.kinds import is_order_history
from rackplanner.files.tables.meaning.headers import RATES
from rackplanner.files.tables.meaning.lookalikes import matched_note
from rackplanner.files.tables.orders.columns import possible_quantities
from rackplanner.files.tables.orders.counting import Counts, Tally, count_lines
from rackplanner.files.tables.orders.dates import Day, calendar_of, gap_note, short_week_note
from rackplanner.files.tables.orders.statuses import (
    Status,
    check_known,
    is_ledger,
    named_ticks,
    statuses_of,
)
from rackplanner.files.tables.orders.whole_orders import WholeOrders, id_column
from rackplanner.files.tables.questions import Answer, ColumnError, QuestionError, decimal_answers
from rackplanner.files.tables.reader import weights
from rackplanner.files.tables.reader.columns import check_columns, with_choice
from rackplanner.files.tables.reader.rows import Progress, batches
from rackplanner.files.tables.reader.table import Table
from rackplanner.files.tables.sources.long_table import LongTable
from rackplanner.files.tables.sources.sheets import text_of
from rackplanner.files.tables.writing import Rows
from rackplanner.model.editing.setup_edits import change_timings
from rackplanner.model.errors import PlanError
from rackplanner.model.layout import layout_of
from rackplanner.model.plan import ZERO, Plan
from rackplanner.model.wording import counted, day_said, listed, measured, rounded, shortened
from rackplanner.model.work.labour import a_week, with_rates

if TYPE_CHECKING:
    from rackplanner.model.work.orders import Orders

_NEEDS = dict.fromkeys(("uom", "factor", "cases"), ("quantity",)) | {"line": ("order",)}


@dataclass(frozen=True)
class Span:
    """What the user has said of the period, and of how it is picked."""

    first: date | None = None
    last: date | None = None
    weeks: float | None = None
    half_life: float | None = None  # in weeks
    orders_per_trip: int | None = None


class WeeksNeededError(PlanError):
    """It has no dates."""


class NoLinesError(PlanError):
    def __init__(self, words: str, statuses: list[Status]) -> None:
        super().__init__(words)
        self.statuses = statuses


@dataclass(frozen=True)
class History:
    plan: Plan  # with the new picks and demand
    weeks: float
    weighed_weeks: float  # fewer, with a half-life
    period: tuple[date, date] | None
    lines: int
    unknown: dict[str, Tally]  # the SKUs that the plan lacks, the most ordered first
    lines_per_order: Decimal | None
    picks_per_trip: Decimal | None
    notes: list[str]
    statuses: list[Status]
    account: Account
    has_negatives: bool
    is_ledger: bool
    kept: "Orders | None" = None  # if the table keeps its lines

    @property
    def refusal(self) -> str:
        """Why it must not be applied, if it must not."""
        if self.account.used or not self.plan.products:
            return ""
        ours = listed((shortened(product.sku) for product in self.plan.products), 3)
        return (
            "No line that counts has a SKU of the plan, so no product would have any picks. "
            f"The plan has {ours}; the file's column has {listed(map(shortened, self.unknown), 3)}."
        )

    @property
    def never_ordered(self) -> list[str]:
        return [product.sku for product in self.plan.products if not product.picks]

    @property
    def summary(self) -> list[str]:
        period = ", from {} to {}".format(*map(day_said, self.period)) if self.period else ""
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
            layout = layout_of(self.plan)
            if at_risk := sum(
                sku in layout.by_sku and not layout.products[sku].min_shelves for sku in never
            ):
                lines[-1] += f" Optimise may take {at_risk:,} of them off the rack, being optional."
        if self.unknown:
            lines.append(
                f"The plan lacks {counted(len(self.unknown), 'SKU')} that "
                f"{'were' if len(self.unknown) > 1 else 'was'} ordered: {listed(self.unknown)}."
            )
        return lines + self.notes + self.account.sentences

    def with_picks_per_trip(self) -> Plan:
        each = self.picks_per_trip or self.plan.labour.picks_per_trip
        return change_timings(self.plan, {"picks_per_trip": each})

    def unknown_rows(self) -> Rows:
        weekly_lines: Rows = [
            [sku, a_week(tally.picks, self.weeks)] for sku, tally in self.unknown.items()
        ]
        return [["SKU", "Order lines per week"], *weekly_lines]


def read_history(
    source: LongTable,
    table: Table,
    plan: Plan,
    span: Span,
    progress: Progress = lambda share: None,
) -> History:
    """Counts the lines, and gives the plan with the figures that follow from them."""
    _check(table, plan, span)
    if plan.aisles or plan.zones or span.half_life or span.orders_per_trip:
        table = replace(table, keeps_lines=True)
    whole = WholeOrders(table, lambda: batches(source, table, progress))
    table, counts = _with_picks_settled(table, plan, whole)
    statuses = [s for s in statuses_of(table, counts.kinds) if any(s.counts)]
    if not counts.lines or counts.left_out[UNREAD] > counts.lines:
        why = f" {counts.faults[0]}" if counts.faults else ""
        raise NoLinesError(
            f"It has {'too few' if counts.lines else 'no'} order lines that can be counted.{why} "
            + _account(table, plan, counts).sentences[0],
            statuses,
        )
    counts, calendar, period, notes = _in_period(table, plan, span, whole, counts)
    weeks = span.weeks or (((period[1] - period[0]).days + 1) / 7 if period else 1)
    _check_cases(table, plan, counts)
    units, kept = _units_of(table, counts), None
    if table.keeps_lines:
        from rackplanner.model.work.orders import Orders, with_trips  # loads NumPy

        skus = tuple(product.sku for product in plan.products)
        lines = counts.kept.lines(
            calendar, period, units == "by_comma", name=source.path.name, skus=skus, weeks=weeks
        )
        kept = Orders(lines, span.orders_per_trip, span.half_life)
    tallies = [counts.tallies[product.sku] for product in plan.products]
    figures: Any = [t.picks for t in tallies], [getattr(t, units) for t in tallies], weeks
    if kept and span.half_life:
        figures = kept.lines.figures(span.half_life)
        notes.append(
            f"An order counts half as much for every {measured(span.half_life, 'week')} of its age."
        )
    products, following = update_derived_fields(plan, with_rates(plan, *figures), RATES)
    busy, each = replace(plan, products=tuple(products)), _mean_trip(plan, counts, kept)
    if kept and len(kept.lines.product):
        busy = with_trips(busy, kept)
        if each and (plan.aisles or plan.zones or kept.lines.names_trips):
            notes.append(_trips_note(table, kept.per_trip(plan), each))
    known = layout_of(plan).products
    strangers = [(sku, t) for sku, t in counts.tallies.items() if sku not in known and t.picks]
    return History(
        plan=busy,
        weeks=weeks,
        weighed_weeks=figures[2],
        kept=kept,
        period=period,
        lines=counts.lines,
        unknown=dict(sorted(strangers, key=lambda stranger: -stranger[1].picks)),
        lines_per_order=_mean_trip(plan, counts, None),
        picks_per_trip=each,
        notes=[*notes, *_notes(table, plan, counts, whole), *following],
        statuses=statuses,
        account=_account(table, plan, counts),
        has_negatives=any(kind.is_negative for kind in counts.kinds),
        is_ledger=bool(table.is_ledger),
    )


def _in_period(
    table: Table, plan: Plan, span: Span, whole: WholeOrders, counts: Counts
) -> tuple[Counts, dict[Day, date], tuple[date, date] | None, list[str]]:
    """Reads the dates. Gives the period's counts, each day's date, the period and notes."""
    if not counts.days:
        return counts, {}, None, []
    cells = table.values(table.columns["date"], 20)
    has_points = all(re.match(r"[0-9]+\.", text_of(cell)) for cell in cells)
    calendar, notes = calendar_of(counts.days, has_points, table.dates)
    if not calendar:
        raise PlanError("None of its dates can be read.")
    start, end = min(calendar.values()), max(calendar.values())
    first, last = period = span.first or start, span.last or end
    outside = dict.fromkeys(counts.days - calendar.keys(), UNREAD)
    outside |= {
        day: "outside the period" for day, on in calendar.items() if not first <= on <= last
    }
    counts = count_lines(table, plan, whole, outside) if outside else counts
    if not counts.lines:
        raise PlanError(
            f"No line is in that period: it runs from {day_said(start)} to {day_said(end)}."
        )
    dates = sorted(day for day in calendar.values() if first <= day <= last)
    notes += gap_note(dates, period) + ([] if span.weeks else short_week_note(dates, period))
    return counts, calendar, period, notes


def _mean_trip(plan: Plan, counts: Counts, kept: "Orders | None") -> Decimal | None:
    """Mean picks a trip. Without the lines, a trip is one order."""
    picks = sum(counts.tallies[product.sku].picks for product in plan.products)
    trips = counts.orders
    if kept and (plan.aisles or plan.zones or kept.orders_per_trip or kept.lines.names_trips):
        trips = int(kept.lines.trips(kept.per_trip(plan)).max(initial=-1)) + 1
    return round(Decimal(picks) / trips, 1) if trips else None


def _trips_note(table: Table, orders_per_trip: int, picks: Decimal) -> str:
    trip = counted(orders_per_trip, "order" if "order" in table.columns else "line")
    doubt = ""
    if "trip" in table.columns:
        trip = f'one "{table.title("trip")}"'
        if picks > weights.LONG_TRIP:
            doubt = " Is that really one walk? If not, use no column for trips."
    return f"A trip is {trip}: {measured(float(picks), 'pick')} on average.{doubt}"


def _with_picks_settled(table: Table, plan: Plan, whole: WholeOrders) -> tuple[Table, Counts]:
    """The first count shows what kinds of line there are. It stands if the usual ones count."""
    counts = count_lines(table, plan, whole)
    settled = replace(table, status_ticks=named_ticks(table, statuses_of(table, counts.kinds)))
    settled = replace(settled, is_ledger=is_ledger(settled, counts.kinds))
    check_known(settled, counts.kinds, statuses_of(settled, counts.kinds))
    is_same = settled.status_ticks == table.status_ticks
    is_same &= settled.is_ledger == bool(table.is_ledger)
    return settled, counts if is_same else count_lines(settled, plan, whole)


def _account(table: Table, plan: Plan, counts: Counts) -> Account:
    used = sum(counts.tallies[product.sku].lines for product in plan.products)
    left_out = {"of SKUs that the plan lacks": counts.lines - used, **counts.left_out}
    return Account(used, left_out, table.unused())


def _check(table: Table, plan: Plan, span: Span) -> None:
    check_columns(table, _NEEDS)
    if len(table.sheet.rows) <= table.first:
        raise PlanError("It has only a header.")
    _check_columns(table, plan)
    if span.weeks is not None and not 1e-3 <= span.weeks <= 1e4:
        raise PlanError("The number of weeks must be above 0.")
    if span.first and span.last and span.first > span.last:
        raise PlanError("The period ends before it starts.")
    if "date" not in table.columns and (span.first or span.last):
        raise PlanError("It has no dates, so no period can be chosen from it.")
    if span.half_life and (span.weeks or "date" not in table.columns):
        raise PlanError("A half-life goes by the dates, so it needs them, and no number of weeks.")
    if "date" not in table.columns and span.weeks is None:
        doubt = "It does not look like an order history. " * (not is_order_history(table))
        raise WeeksNeededError(f"{doubt}It has no dates, so say how many weeks it covers.")


def _check_columns(table: Table, plan: Plan) -> None:
    if "parent" in table.columns and id_column(table, table.columns["parent"]) is None:
        raise ColumnError(f'No column has the rows that "{table.title("parent")}" names.')
    if possible := possible_quantities(table):
        answer = partial(_column_answer, table, plan, "quantity")
        answers = [answer(x, f'"{table.title(x)}"') for x in possible]
        answers.append(answer(None, "none: each line is one unit"))
        raise QuestionError("Which column is the quantity?", answers)


def _column_answer(table: Table, plan: Plan, name: str, column: int | None, words: str) -> Answer:
    """The answer that gives a field this column, or none."""
    chosen = with_choice(table, plan, name, column)
    pair = f"{name}={'' if column is None else table.headers[column]}"
    settings = {"columns": chosen.columns, "choices": chosen.choices}
    return Answer(words, f"--map {shlex.quote(pair)}", settings)


def _units_of(table: Table, counts: Counts) -> str:
    """Which of a tally's two readings holds."""
    mark = table.decimal or (next(iter(counts.marks)) if len(counts.marks) == 1 else None)
    point = sum(tally.by_point for tally in counts.tallies.values())
    comma = sum(tally.by_comma for tally in counts.tallies.values())
    if mark is None and point != comma:
        raise QuestionError(
            "Some quantities can be read two ways. Is the decimal mark a point or a comma?",
            decimal_answers(f"{rounded(point)} units in all", f"{rounded(comma)} units in all"),
        )
    return "by_comma" if mark == "," else "by_point"


def _check_cases(table: Table, plan: Plan, counts: Counts) -> None:
    tallies = ((product.sku, counts.tallies[product.sku]) for product in plan.products)
    if mixed := [sku for sku, tally in tallies if 0 < tally.unsized < tally.lines]:
        raise QuestionError(
            f"It has {listed(mixed, 3)} both in cases and in single units, and nothing says how "
            "many a case holds. Give each product its pack, or name a column as the factor.",
            [_column_answer(table, plan, "uom", None, "count a case as one unit")],
        )


def _notes(table: Table, plan: Plan, counts: Counts, whole: WholeOrders) -> Iterator[str]:
    if unread := counts.left_out[UNREAD]:
        yield f"{counted(unread, 'line')} could not be read. {' '.join(counts.faults)}"
    yield from table.notes.values()
    yield from matched_note("SKU", counts.matched)
    if table.is_ledger:
        yield "It is read as a ledger: the picks are the lines with a negative quantity."
    if shared := listed(f'"{table.title(x)}"' for x in whole.shared if table.values(x)):
        yield f"What one line of an order has in {shared} counts for its lines that have nothing."
    if counts.converted:
        yield f"{counted(counts.converted, 'line is', 'lines are')} in cases, and counted in units."
    if unsized := sum(counts.tallies[product.sku].unsized for product in plan.products):
        yield (
            f"{counted(unsized, 'line is', 'lines are')} in cases whose size is not known, "
            "so each case counts as one unit."
        )
    if "quantity" not in table.columns:
        yield "No column is read as the quantity, so each line is one unit."
    if "order" not in table.columns:
        yield "No column is read as the order number, so each line is one pick."
    if table.sheet.hidden_rows:
        yield "Its hidden or filtered rows are counted too."
