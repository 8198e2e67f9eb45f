"""What an order history says about a plan's products, and the plan with those figures."""

import re
import shlex
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from functools import partial
from typing import TYPE_CHECKING, Any

from rackplanner.files.tables.account import UNREAD, Account
from rackplanner.files.tables.following import update_derived_fields
from rackplanner.files.tables.kinds import is_order_history
from rackplanner.files.tables.meaning.headers import RATES
from rackplanner.files.tables.orders.columns import possible_quantities
from rackplanner.files.tables.orders.counting import Counts, Tally, count_lines
from rackplanner.files.tables.orders.dates import Day, calendar_of, gap_note, short_week_note
from rackplanner.files.tables.orders.notes import counting_notes, trips_note
from rackplanner.files.tables.orders.statuses import (
    Status,
    check_known,
    is_ledger,
    named_ticks,
    statuses_of,
)
from rackplanner.files.tables.orders.whole_orders import WholeOrders, id_column
from rackplanner.files.tables.questions import Answer, ColumnError, QuestionError, decimal_answers
from rackplanner.files.tables.reader.columns import check_columns, with_choice
from rackplanner.files.tables.reader.rows import Progress, batches
from rackplanner.files.tables.reader.table import Table
from rackplanner.files.tables.sources.long_table import LongTable
from rackplanner.files.tables.sources.sheets import text_of
from rackplanner.files.tables.writing import Rows
from rackplanner.language import N_, _, ngettext
from rackplanner.model.editing.setup_edits import change_timings
from rackplanner.model.errors import PlanError
from rackplanner.model.layout import layout_of
from rackplanner.model.plan import ZERO, Plan
from rackplanner.model.wording import (
    day_said,
    listed,
    plural_count,
    quoted,
    rounded,
    sentences,
    shortened,
)
from rackplanner.model.work.labour import a_week, with_rates

if TYPE_CHECKING:
    from rackplanner.model.work.orders import Orders

_NEEDS = dict.fromkeys(("uom", "factor", "cases"), ("quantity",)) | {"line": ("order",)}
# Translators: why rows of a table are left out, beside their count.
_OUTSIDE = N_("outside the period")
# Translators: why rows of a table are left out, beside their count.
_OF_OTHER_SKUS = N_("of SKUs that the plan lacks")


@dataclass(frozen=True)
class Span:
    """What the user has said of the period, and of how it is picked."""

    first: date | None = None
    last: date | None = None
    weeks: float | None = None
    half_life: float | None = None  # in weeks
    orders_per_trip: int | None = None


class WeeksNeededError(PlanError):
    """The history has no dates, so the user must say how many weeks it covers."""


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
        """Why the history must not be applied to the plan, if it must not."""
        if self.account.used or not self.plan.products:
            return ""
        ours = listed((shortened(product.sku) for product in self.plan.products), 3)
        words = _(
            "No line that counts has a SKU of the plan, so no product would have any picks. "
            "The plan has {known}; the file's column has {given}."
        )
        return words.format(known=ours, given=listed(map(shortened, self.unknown), 3))

    @property
    def never_ordered(self) -> list[str]:
        return [product.sku for product in self.plan.products if not product.picks]

    @property
    def summary(self) -> list[str]:
        lines = [self._extent_said()]
        picks = sorted((product.picks or ZERO for product in self.plan.products), reverse=True)
        if sum(picks) and len(picks) >= 5:
            share = 100 * sum(picks[: round(len(picks) / 5)]) / sum(picks)
            words = _("The busiest fifth of the products make {share:.0f}% of the picks.")
            lines.append(words.format(share=share))
        if never := self.never_ordered:
            lines.append(self._never_ordered_said(never))
        if self.unknown:
            words = ngettext(
                "The plan lacks {n:,} SKU that was ordered: {skus}.",
                "The plan lacks {n:,} SKUs that were ordered: {skus}.",
                len(self.unknown),
            )
            lines.append(words.format(n=len(self.unknown), skus=listed(self.unknown)))
        return lines + self.notes + self.account.sentences

    def _extent_said(self) -> str:
        """Says how many lines there are, and over how long."""
        weeks = ngettext("{n} week", "{n} weeks", plural_count(self.weeks))
        blanks = {"n": self.lines, "duration": weeks.format(n=rounded(self.weeks))}
        if not self.period:
            words = ngettext(
                "{n:,} order line in {duration}.", "{n:,} order lines in {duration}.", self.lines
            )
            return words.format(**blanks)
        words = ngettext(
            "{n:,} order line in {duration}, from {first} to {last}.",
            "{n:,} order lines in {duration}, from {first} to {last}.",
            self.lines,
        )
        first, last = map(day_said, self.period)
        return words.format(first=first, last=last, **blanks)

    def _never_ordered_said(self, skus: list[str]) -> str:
        words = ngettext(
            "{n:,} product was never ordered: {skus}.",
            "{n:,} products were never ordered: {skus}.",
            len(skus),
        )
        never, layout = words.format(n=len(skus), skus=listed(skus)), layout_of(self.plan)
        at_risk = sum(sku in layout.by_sku and not layout.products[sku].min_shelves for sku in skus)
        if not at_risk:
            return never
        words = ngettext(
            "Optimise may take {n:,} of them off the rack, as it is optional.",
            "Optimise may take {n:,} of them off the rack, as they are optional.",
            at_risk,
        )
        return sentences(never, words.format(n=at_risk))

    def with_picks_per_trip(self) -> Plan:
        each = self.picks_per_trip or self.plan.labour.picks_per_trip
        return change_timings(self.plan, {"picks_per_trip": each})

    def unknown_rows(self) -> Rows:
        weekly_lines: Rows = [
            [sku, a_week(tally.picks, self.weeks)] for sku, tally in self.unknown.items()
        ]
        # untranslated: headers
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
        if counts.lines:
            words = _("It has too few order lines that can be counted.")
        else:
            words = _("It has no order lines that can be counted.")
        rows = _account(table, plan, counts).sentences[0]
        raise NoLinesError(sentences(words, *counts.faults[:1], rows), statuses)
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
        words = ngettext(
            "An order counts half as much for every {n} week of its age.",
            "An order counts half as much for every {n} weeks of its age.",
            plural_count(span.half_life),
        )
        notes.append(words.format(n=rounded(span.half_life)))
    products, following = update_derived_fields(plan, with_rates(plan, *figures), RATES)
    busy, each = replace(plan, products=tuple(products)), _mean_trip(plan, counts, kept)
    if kept and len(kept.lines.product):
        busy = with_trips(busy, kept)
        if each and (plan.aisles or plan.zones or kept.lines.names_trips):
            notes.append(trips_note(table, kept.per_trip(plan), each))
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
        notes=[*notes, *counting_notes(table, plan, counts, whole), *following],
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
        raise PlanError(_("None of its dates can be read."))
    start, end = min(calendar.values()), max(calendar.values())
    first, last = period = span.first or start, span.last or end
    outside = dict.fromkeys(counts.days - calendar.keys(), UNREAD)
    outside |= {day: _OUTSIDE for day, on in calendar.items() if not first <= on <= last}
    counts = count_lines(table, plan, whole, outside) if outside else counts
    if not counts.lines:
        words = _("No line is in that period: the history runs from {first} to {last}.")
        raise PlanError(words.format(first=day_said(start), last=day_said(end)))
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


def _with_picks_settled(table: Table, plan: Plan, whole: WholeOrders) -> tuple[Table, Counts]:
    """Settles which lines are picks, and gives the table that says so with its counts.

    The first count shows what kinds of line there are. It stands if the usual ones count.
    """
    counts = count_lines(table, plan, whole)
    settled = replace(table, status_ticks=named_ticks(table, statuses_of(table, counts.kinds)))
    settled = replace(settled, is_ledger=is_ledger(settled, counts.kinds))
    check_known(settled, counts.kinds, statuses_of(settled, counts.kinds))
    is_same = settled.status_ticks == table.status_ticks
    is_same &= settled.is_ledger == bool(table.is_ledger)
    return settled, counts if is_same else count_lines(settled, plan, whole)


def _account(table: Table, plan: Plan, counts: Counts) -> Account:
    used = sum(counts.tallies[product.sku].lines for product in plan.products)
    left_out = {_OF_OTHER_SKUS: counts.lines - used, **counts.left_out}
    return Account(used, left_out, table.unused())


def _check(table: Table, plan: Plan, span: Span) -> None:
    check_columns(table, _NEEDS)
    if len(table.sheet.rows) <= table.first:
        raise PlanError(_("It has only a header."))
    _check_columns(table, plan)
    if span.weeks is not None and not 1e-3 <= span.weeks <= 1e4:
        raise PlanError(_("The number of weeks must be above 0."))
    if span.first and span.last and span.first > span.last:
        raise PlanError(_("The period ends before it starts."))
    if "date" not in table.columns and (span.first or span.last):
        raise PlanError(_("It has no dates, so no period can be chosen from it."))
    if span.half_life and (span.weeks or "date" not in table.columns):
        raise PlanError(
            _("A half-life goes by the dates, so it needs them, and no number of weeks.")
        )
    if "date" not in table.columns and span.weeks is None:
        doubt = "" if is_order_history(table) else _("It does not look like an order history.")
        raise WeeksNeededError(
            sentences(doubt, _("It has no dates, so say how many weeks it covers."))
        )


def _check_columns(table: Table, plan: Plan) -> None:
    if "parent" in table.columns and id_column(table, table.columns["parent"]) is None:
        words = _('No column has the rows that "{column}" names.')
        raise ColumnError(words.format(column=table.title("parent")))
    if possible := possible_quantities(table):
        answer = partial(_column_answer, table, plan, "quantity")
        answers = [answer(x, quoted(table.title(x))) for x in possible]
        answers.append(answer(None, _("none: each line is one unit")))
        raise QuestionError(_("Which column is the quantity?"), answers)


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
        totals = (
            ngettext("{n} unit in all", "{n} units in all", plural_count(total)).format(
                n=rounded(total)
            )
            for total in (point, comma)
        )
        raise QuestionError(
            _("Some quantities can be read two ways. Is the decimal mark a point or a comma?"),
            decimal_answers(*totals),
        )
    return "by_comma" if mark == "," else "by_point"


def _check_cases(table: Table, plan: Plan, counts: Counts) -> None:
    tallies = ((product.sku, counts.tallies[product.sku]) for product in plan.products)
    if mixed := [sku for sku, tally in tallies if 0 < tally.unsized < tally.lines]:
        words = _(
            "It has {skus} both in cases and in single units, and nothing says how "
            "many a case holds. Give each product its pack, or name a column as the factor."
        )
        raise QuestionError(
            words.format(skus=listed(mixed, 3)),
            [_column_answer(table, plan, "uom", None, _("count a case as one unit"))],
        )
