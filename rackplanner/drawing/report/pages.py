"""The saving and its cost on one page; then the loads of any zones, and the maps of a floor."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QPainter

from rackplanner.drawing.floor.bay_colours import plain_colours
from rackplanner.drawing.floor.floor_map import FloorMap
from rackplanner.drawing.floor.load_chart import loads_height, paint_loads
from rackplanner.drawing.floor.traffic import traffic_of
from rackplanner.drawing.paper.flow import Column, Flow, PrintedTable
from rackplanner.drawing.paper.printout import Sheets, bound, page_area
from rackplanner.drawing.paper.sheets import Booklet
from rackplanner.drawing.report.day_chart import days_height, paint_days
from rackplanner.drawing.report.parts import parts_shown
from rackplanner.drawing.report.week_chart import paint_weeks
from rackplanner.drawing.report.zone_loads import average_week
from rackplanner.drawing.style.symbols import Legend
from rackplanner.drawing.style.text import LEADING, wrapped, write_fitted, write_lines
from rackplanner.drawing.style.theme import PAPER
from rackplanner.language import N_, _, ngettext, pgettext
from rackplanner.model.plan import Plan
from rackplanner.model.units import MILLIMETRES
from rackplanner.model.wording import (
    day_said,
    exact,
    one_line,
    plural_count,
    rounded,
    sentences,
    shortened,
)
from rackplanner.model.work.replay import Replay
from rackplanner.model.work.saving import Figure, Saving, kilometres

SAME_ORDERS = N_("If the plan was made from these same orders, later ones will save less.")


def report(saving: Saving, paper: str = "A4", verdict: Sequence[str] = ()) -> Booklet:
    """Lays out the report of a replay. `verdict` is a fair trial's, if this is one."""
    flow, after = Flow(page_area(paper), size=10), saving.after
    headline, details, warning = saving.account(verdict)
    _say(flow, headline, 14, bold=True)
    _say(flow, details, 11)
    _say(flow, warning, 10, bold=True)
    columns, rows = figures(saving)
    flow.tables(
        [Column(title or " ", min(n, 1), n == 3, not n) for n, title in enumerate(columns)],
        [PrintedTable("", "", rows, {total_row(saving)})],
        ticks=False,
    )
    notes = [wrapped(line, flow.area.width(), 9) for line in _assumptions(saving, bool(verdict))]
    height = 26 + sum(map(len, notes)) * 9 * LEADING + 2 * len(notes)
    if after.lines.first:
        flow.add(
            max(80, min(240, flow.room - height - 8)),
            partial(paint_weeks, saving=saving, theme=PAPER),
            after=6,
        )
    _say(flow, _("What was assumed"), 11, bold=True)
    for lines in notes:
        flow.add(
            len(lines) * 9 * LEADING,
            partial(write_lines, lines=lines, size=9, colour=PAPER.text),
            after=2,
        )
    if after.plan.zones:
        _add_loads(flow, saving)
    if after.plan.aisles:
        flow.add(flow.area.height(), partial(_paint_maps, saving=saving))
    title = _title(saving)
    return bound([[Sheets(title, shortened(after.lines.name), flow.pages)]], title, paper)


def _title(saving: Saving) -> str:
    if not (name := one_line(saving.after.plan.name)):
        return _("What it saves") if saving.before else _("Orders replayed")
    words = _("{plan}: what it saves") if saving.before else _("{plan}: orders replayed")
    return words.format(plan=name)


def _add_loads(flow: Flow, saving: Saving) -> None:
    week, page = average_week(saving), flow.area.height()
    flow.need(page)
    _say(flow, _("Each picker's work"), 14, bold=True)
    for sentence in week.sentences:
        _say(flow, sentence, 10)
    bars = partial(
        paint_loads, after=week.after, before=week.before, theme=PAPER, size=9, paces=week.paces
    )
    height = loads_height(flow.area.width(), week.after, week.before, 9)
    flow.add(min(flow.room, height), bars, after=12)
    days = partial(paint_days, saving=saving, theme=PAPER, size=9)
    flow.add(min(page, days_height(saving, 9)), days)


def _say(flow: Flow, words: str, size: int, bold: bool = False) -> None:
    if words.strip():
        lines = wrapped(words, flow.area.width(), size, bold)
        paint = partial(write_lines, lines=lines, size=size, colour=PAPER.text, bold=bold)
        flow.add(len(lines) * size * LEADING, paint, after=6)


def total_row(saving: Saving) -> int:
    """Which of the rows of `figures` adds up the hours."""
    return len(parts_shown(*(replay.plan for replay in saving.replays)))


def figures(saving: Saving) -> tuple[list[str], list[list[str]]]:
    """The titles of a table's columns, and its rows."""
    hours = saving.weekly_hours
    rows = [
        _row(
            title,
            hours._replace(numbers=[getattr(replay.hours, name) for replay in saving.replays]),
        )
        for name, title in parts_shown(*(replay.plan for replay in saving.replays)).items()
    ]
    rows += [_row(_("Work in all"), hours), _row(_("Distance"), saving.weekly_distance)]
    if cost := saving.hourly_cost:
        rows.append(_row(_("Cost"), Figure([total * cost for total in hours.numbers], 0)))
    titles = [_("This plan")]
    if saving.before:
        titles = [_("Before"), _("After"), pgettext("hours or money", "Saved"), _("Per cent")]
    # Translators: it heads a table whose figures are all for one week.
    return [_("A week"), *titles], rows


def _row(title: str, figure: Figure) -> list[str]:
    cells = [figure.said(number) for number in figure.numbers]
    if len(figure.numbers) > 1:
        before, after = figure.numbers
        cells.append(figure.said(figure.saved))
        cells.append(f"{(before - after) / before:z.0%}" if round(before, figure.places) else "")
    return [title, *(cell.replace("-", "−") for cell in cells)]


def _assumptions(saving: Saving, is_trial: bool) -> list[str]:
    """Three paragraphs: on the orders and their trips, on the timings, and on what is left out."""
    after, timings = saving.after, saving.after.plan.labour
    times = _(
        "Pickers walk {speed} m a second. A refill takes {refill} s, a pick from reserve "
        "{reserve} s, and changing a product {change} s. Reaching goes by the height of the shelf."
    ).format(
        speed=exact(timings.speed),
        refill=exact(timings.refill),
        reserve=exact(timings.reserve),
        change=exact(timings.change),
    )
    cost = ""
    if saving.hourly_cost:
        cost = _("An hour costs {money}.").format(money=rounded(saving.hourly_cost, 2))
    caution = _(SAME_ORDERS) if saving.before and not is_trial else ""
    return [
        sentences(_orders_said(after), _trips_said(after), _way_said(after)),
        sentences(times, cost),
        sentences(_handling_said(after.plan), after.uncounted, caution),
    ]


def _orders_said(replay: Replay) -> str:
    lines, picks = replay.lines, len(replay.lines.picks)
    count = ngettext(
        "The orders have {n:,} pick of the plan's products.",
        "The orders have {n:,} picks of the plan's products.",
        picks,
    ).format(n=picks)
    weeks, form = rounded(lines.weeks, 2), plural_count(lines.weeks)
    if lines.first and lines.last:
        period = ngettext(
            "They run from {first} to {last} ({n} week).",
            "They run from {first} to {last} ({n} weeks).",
            form,
        ).format(first=day_said(lines.first), last=day_said(lines.last), n=weeks)
    else:
        period = ngettext("They cover {n} week.", "They cover {n} weeks.", form).format(n=weeks)
    return sentences(count, period)


def _trips_said(replay: Replay) -> str:
    trips, orders = replay.trips, replay.orders_per_trip
    if replay.lines.names_trips:
        return ngettext(
            "They are picked in {n:,} trip, as the history names it.",
            "They are picked in {n:,} trips, as the history names them.",
            trips,
        ).format(n=trips)
    count = ngettext("They are picked in {n:,} trip.", "They are picked in {n:,} trips.", trips)
    size = ngettext("Each trip has {n:,} order.", "Each trip has {n:,} orders.", orders)
    return sentences(count.format(n=trips), size.format(n=orders))


def _way_said(replay: Replay) -> str:
    if replay.plan.zones:
        return _(
            "A trip is a tote that goes to each zone where it has picks. That zone's picker walks "
            "from its home to those bays, in walking order, and back."
        )
    if not replay.plan.aisles:
        return _("A trip goes to its farthest bay and back.")
    way = _(
        "A trip visits its bays in the plan's walking order, by the shortest way between each two."
    )
    return sentences(way, _floor_said(replay))


def _handling_said(plan: Plan) -> str:
    if plan.zones:
        words = _(
            "A pick takes {pick} s to grasp and scan, and a tote {handover} s to take and pass on. "
            "Each day, all pickers wait for that day's busiest. Packing is left out."
        )
    elif plan.labour.pick:
        words = _("A pick takes {pick} s to grasp and scan. Packing and waiting are left out.")
    else:
        words = _("Grasping, scanning, packing and waiting are left out, as no plan changes them.")
    return words.format(pick=exact(plan.labour.pick), handover=exact(plan.labour.handover))


def _floor_said(replay: Replay) -> str:
    """Says where trips start, and how large the floor is.

    These decide much of any saving, and may be defaults that nobody has measured.
    """
    floor, metres = replay.layout.floor, MILLIMETRES[replay.plan.unit] / 1000
    nearest = min(floor.across, key=lambda name: abs(floor.across[name] - floor.start.across))
    across, along = (
        max(values) - min(values) for values in zip(floor.start, *floor.stops.values(), strict=True)
    )
    return _(
        "It starts and ends by aisle {aisle}, and the bays lie within {width} by {depth} m."
    ).format(
        aisle=shortened(nearest), width=rounded(across * metres), depth=rounded(along * metres)
    )


def _map_title(saving: Saving, replay: Replay) -> str:
    if replay is saving.before:
        words = _("Before: {distance} a week")
    elif saving.before:
        words = _("After: {distance} a week")
    else:
        words = _("{distance} a week")
    return words.format(distance=kilometres(replay.metres / replay.lines.weeks))


def _paint_maps(painter: QPainter, box: QRectF, saving: Saving) -> None:
    replays = [replay for replay in saving.replays if replay.plan.aisles]
    traffic = traffic_of(replays)
    legend = Legend(traffic.legend, box.width(), 9)
    legend.paint(painter, QPointF(box.left(), box.bottom() - legend.height), PAPER)
    width = box.width() / len(replays)
    for number, replay in enumerate(replays):
        part = QRectF(
            box.left() + number * width, box.top(), width - 8, box.height() - legend.height
        )
        title = _map_title(saving, replay)
        above = QRectF(part.left(), part.top(), width, 20)
        write_fitted(painter, above, title, 12, PAPER.text, bold=True)
        floor_map = FloorMap(replay.layout.rack, part.adjusted(0, 24, 0, 0), 8)
        floor_map.paint(painter, PAPER, plain_colours(replay.layout))
        traffic.paint(painter, floor_map, replay)
        floor_map.paint_names(painter, PAPER)
