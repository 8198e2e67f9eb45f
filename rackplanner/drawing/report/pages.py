"""The saving and its cost on one page; then the loads of any zones, and the maps of a floor."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QPainter

from rackplanner.drawing.floor.bay_colours import plain_colours
from rackplanner.drawing.floor.floor_map import FloorMap
from rackplanner.drawing.floor.load_chart import loads_height, paint_loads
from rackplanner.drawing.floor.traffic import traffic_of
from rackplanner.drawing.paper.flow import Column, Flow, Table
from rackplanner.drawing.paper.printout import Sheets, bound, page_area
from rackplanner.drawing.paper.sheets import Booklet
from rackplanner.drawing.report.day_chart import days_height, paint_days
from rackplanner.drawing.report.parts import parts_shown
from rackplanner.drawing.report.week_chart import paint_weeks
from rackplanner.drawing.report.zone_loads import average_week
from rackplanner.drawing.style.symbols import Legend
from rackplanner.drawing.style.text import LEADING, wrapped, write, write_lines
from rackplanner.drawing.style.theme import PAPER
from rackplanner.language import _
from rackplanner.model.plan import Plan
from rackplanner.model.units import MILLIMETRES
from rackplanner.model.wording import (
    capital,
    counted,
    day_said,
    one_line,
    plain,
    rounded,
    shortened,
)
from rackplanner.model.work.replay import Replay
from rackplanner.model.work.saving import Figure, Saving, kilometres

SAME_ORDERS = "If the plan was made from these same orders, later ones will save less."


def report(saving: Saving, paper: str = "A4", verdict: Sequence[str] = ()) -> Booklet:
    """`verdict` is a fair trial's, if this is one."""
    flow, after = Flow(page_area(paper), size=10), saving.after
    headline, details, warning = saving.account(verdict)
    _say(flow, headline, 14, bold=True)
    _say(flow, details, 11)
    _say(flow, warning, 10, bold=True)
    columns, rows = figures(saving)
    flow.tables(
        [Column(title or " ", min(n, 1), n == 3, not n) for n, title in enumerate(columns)],
        [Table("", "", rows, {total_row(saving)})],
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
    _say(flow, "What was assumed", 11, bold=True)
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
    subject = "what it saves" if saving.before else "orders replayed"
    title = f"{one_line(after.plan.name)}: {subject}" if after.plan.name else capital(subject)
    return bound([[Sheets(title, shortened(after.lines.name), flow.pages)]], title, paper)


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
    rows += [_row("Work in all", hours), _row("Distance", saving.weekly_distance)]
    if cost := saving.hourly_cost:
        rows.append(_row("Cost", Figure([total * cost for total in hours.numbers], 0)))
    titles = ["Before", "After", "Saved", "Per cent"] if saving.before else ["This plan"]
    return ["A week", *titles], rows


def _row(title: str, figure: Figure) -> list[str]:
    cells = [figure.said(number) for number in figure.numbers]
    if len(figure.numbers) > 1:
        before, after = figure.numbers
        cells.append(figure.said(figure.saved))
        cells.append(f"{(before - after) / before:z.0%}" if round(before, figure.places) else "")
    return [title, *(cell.replace("-", "−") for cell in cells)]


def _assumptions(saving: Saving, is_trial: bool) -> list[str]:
    after = saving.after
    lines, timings = after.lines, after.plan.labour
    first, last = lines.first, lines.last
    period = f", from {day_said(first)} to {day_said(last)}" if first and last else ""
    period += f" ({rounded(lines.weeks, 2)} weeks)"
    trip = (
        "as the history names them"
        if lines.names_trips
        else f"of {counted(after.orders_per_trip, 'order')} each"
    )
    way = "goes to its farthest bay and back"
    if after.plan.zones:
        way = _(
            "is a tote that goes to each zone where it has picks. That zone's picker walks from "
            "its home to those bays, in walking order, and back"
        )
    elif after.plan.aisles:
        way = "visits its bays in the plan's walking order, by the shortest way between each two"
        way += f". {_floor_said(after)}"
    cost = f" An hour costs {rounded(saving.hourly_cost, 2)}." if saving.hourly_cost else ""
    caution = SAME_ORDERS * (bool(saving.before) and not is_trial)
    return [
        f"{counted(len(lines.picks), 'pick')} of the plan's products{period}, in "
        f"{counted(after.trips, 'trip')} {trip}. A trip {way}.",
        f"Pickers walk {plain(timings.speed)} m a second. A refill takes {plain(timings.refill)} "
        f"s, a pick from reserve {plain(timings.reserve)} s, and changing a product "
        f"{plain(timings.change)} s. "
        f"Reaching goes by the height of the shelf.{cost}",
        f"{_handling_said(after.plan)} {after.uncounted} {caution}",
    ]


def _handling_said(plan: Plan) -> str:
    if plan.zones:
        words = _(
            "A pick takes {pick} s to grasp and scan, and a tote {handover} s to take and pass on. "
            "Each day, all pickers wait for that day's busiest. Packing is left out."
        )
    elif plan.labour.pick:
        words = _("A pick takes {pick} s to grasp and scan. Packing and waiting are left out.")
    else:
        words = _(
            "Grasping, scanning, packing and waiting are left out, as no layout changes them."
        )
    return words.format(pick=plain(plan.labour.pick), handover=plain(plan.labour.handover))


def _floor_said(replay: Replay) -> str:
    """These decide much of any saving, and may be defaults that nobody has measured."""
    floor, metres = replay.layout.floor, MILLIMETRES[replay.plan.unit] / 1000
    nearest = min(floor.across, key=lambda name: abs(floor.across[name] - floor.start.across))
    across, along = (
        max(values) - min(values) for values in zip(floor.start, *floor.stops.values(), strict=True)
    )
    return (
        f"It starts and ends by aisle {shortened(nearest)}, and the bays lie within "
        f"{rounded(across * metres)} by {rounded(along * metres)} m"
    )


def _paint_maps(painter: QPainter, box: QRectF, saving: Saving) -> None:
    named = {"Before": saving.before, "After" * bool(saving.before): saving.after}
    replays: dict[str, Replay] = {name: r for name, r in named.items() if r and r.plan.aisles}
    traffic = traffic_of(list(replays.values()))
    legend = Legend(traffic.legend, box.width(), 9)
    legend.paint(painter, QPointF(box.left(), box.bottom() - legend.height), PAPER)
    width = box.width() / len(replays)
    for number, (name, replay) in enumerate(replays.items()):
        part = QRectF(
            box.left() + number * width, box.top(), width - 8, box.height() - legend.height
        )
        title = (
            f"{name + ': ' if name else ''}{kilometres(replay.metres / replay.lines.weeks)} a week"
        )
        write(painter, QRectF(part.left(), part.top(), width, 20), title, 12, PAPER.text, bold=True)
        floor_map = FloorMap(replay.layout.rack, part.adjusted(0, 24, 0, 0), 8)
        floor_map.paint(painter, PAPER, plain_colours(replay.layout))
        traffic.paint(painter, floor_map, replay)
        floor_map.paint_names(painter, PAPER)
