"""The health of a site on a few pages: its classes, a map, and the worst lines of each kind."""

from functools import partial

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QPainter

from rackplanner.drawing.floor.bay_colours import BayColours
from rackplanner.drawing.paper.floor_pictures import paint_floor
from rackplanner.drawing.paper.flow import Column, Flow, PrintedTable
from rackplanner.drawing.paper.printout import Sheets, bound, page_area
from rackplanner.drawing.paper.sheets import Booklet
from rackplanner.drawing.style.colouring import grades_of
from rackplanner.drawing.style.symbols import Legend
from rackplanner.drawing.style.text import write
from rackplanner.drawing.style.theme import PAPER, colour_named
from rackplanner.language import _, pgettext
from rackplanner.model.plan import Spot
from rackplanner.model.wording import duration, one_line, rounded, sentences, shortened, whole
from rackplanner.rules.health import words
from rackplanner.rules.health.survey import Health, Kind, Line

_MOST_LINES = 10  # of each kind
_PROBLEMS: tuple[Kind, ...] = ("busy", "slow", "idle", "small", "empty")
_NOTHING = "#ffffff"
_SIZE = 8
_LEAST_MAP_HEIGHT, _LARGEST_SHELF = 200.0, (120.0, 30.0)


def health_pages(health: Health, paper: str = "A4") -> Booklet:
    flow, plan = Flow(page_area(paper), lines=4), health.layout.plan
    _lay_out_summary(flow, health)
    paint = _paint_floor if plan.aisles else _paint_shelves
    flow.add(max(_LEAST_MAP_HEIGHT, flow.room), partial(paint, health=health))
    for kind in _PROBLEMS:
        if health.lines[kind]:
            _lay_out_worst(flow, health, kind)
    title = _("The health of the site")
    if plan.name:
        title = _("{plan}: health").format(plan=one_line(plan.name))
    return bound([[Sheets(title, _("As it stands now"), flow.pages)]], title, paper)


def _lay_out_summary(flow: Flow, health: Health) -> None:
    totals = list(words.class_totals(health))
    all_picks = sum(picks for _name, _count, picks, _hours in totals) or 1
    rows = [
        [name, whole(count), rounded(picks), f"{picks / all_picks:.0%}", duration(hours)]
        for name, count, picks, hours in totals
    ]
    title, meaning = words.TITLES["classes"], words.MEANINGS["classes"]
    titles = _("Products"), _("Picks a week"), _("Share of picks"), _("Work a week")
    flow.tables(
        [
            Column(pgettext("A, B or C, by picks", "Class"), stretches=True),
            *(Column(heading, 1) for heading in titles),
        ],
        [PrintedTable(_(title), _(meaning), rows)],
        ticks=False,
    )
    rows = []
    for kind in _PROBLEMS:
        lines = health.lines[kind]
        worst = words.hours_of_line(lines[0]) if lines else "–"
        rows.append([_(words.TITLES[kind]), whole(len(lines)), worst])
    columns = [Column(_("Finding"), stretches=True), Column(_("Found"), 1)]
    columns.append(Column(_("Largest single saving a week"), 1))
    flow.tables(columns, [PrintedTable("", "", rows)], ticks=False)
    flow.paragraphs([sentences(_(words.CAUTION), words.why_unchecked(health, "small"))])


def _lay_out_worst(flow: Flow, health: Health, kind: Kind) -> None:
    lines = health.lines[kind]
    columns = [
        Column(_("Location"), bold=True),
        Column(_("SKU")),
        Column(_("Name")),
        Column(_("Picks a week"), 1),
        Column(_("At stake a week"), 1, bold=True),
        Column(_("Why"), stretches=True),
    ]
    rows = [_cells(health, line) for line in lines[:_MOST_LINES]]

    def lay_out(flow: Flow) -> None:
        table = PrintedTable(_(words.TITLES[kind]), _(words.MEANINGS[kind]), rows)
        flow.tables(columns, [table], ticks=False)
        if more := len(lines) - len(rows):
            flow.paragraphs([words.where_to_find(more)])

    flow.need(flow.height_of(lay_out))
    lay_out(flow)


def _cells(health: Health, line: Line) -> list[str]:
    place, product = line.place, ["", "", ""]
    if place.sku is not None:
        name = shortened(health.layout.products[place.sku].name)
        product = [place.sku, name, rounded(place.picks, 2)]
    return [words.location_of(place), *product, words.hours_of_line(line), words.remark_on(line)]


def _worst_minutes(health: Health) -> dict[Spot, float]:
    """For each shelf, the most that is at stake in one line. A sum would count gains twice."""
    worst = dict.fromkeys(health.layout.shelves, 0.0)
    for line in (line for kind in _PROBLEMS for line in health.lines[kind]):
        if spot := line.place.spot:
            worst[spot] = max(worst[spot], 60 * line.hours)
    return worst


def _graded(minutes: list[float]) -> BayColours:
    colour_of, legend = grades_of([number for number in minutes if number])
    each = [colour_of(number) if number else _NOTHING for number in minutes]
    title = _("Largest single saving, in minutes a week")
    return BayColours(title, each, [(_NOTHING, _("none")), *legend])


def _paint_floor(painter: QPainter, box: QRectF, health: Health) -> None:
    worst, bays = _worst_minutes(health), health.layout.rack.bays.values()
    colours = _graded([max(worst[mount.spot] for mount in mounts) for mounts in bays])
    paint_floor(painter, box, health.layout, colours, _SIZE)


def _paint_shelves(painter: QPainter, box: QRectF, health: Health) -> None:
    """Paints a rack or a row from the front, with a block for each shelf."""
    worst, order = _worst_minutes(health), health.layout.bay_order
    colours = _graded(list(worst.values()))
    legend = Legend(colours.titled_legend, box.width(), _SIZE, most_rows=3)
    levels, margin = max(spot.shelf for spot in worst), 2.0 * _SIZE
    width = min(_LARGEST_SHELF[0], (box.width() - margin) / len(order))
    height = min(_LARGEST_SHELF[1], (box.height() - legend.height - 2 * margin) / levels)
    left, ground = box.left() + margin, box.top() + _SIZE + levels * height
    painter.setPen(PAPER.steel)
    for spot, colour in zip(worst, colours.each, strict=True):
        painter.setBrush(colour_named(colour))
        painter.drawRect(
            QRectF(left + order[spot.bay] * width, ground - spot.shelf * height, width, height)
        )
    for level in range(1, levels + 1):
        beside = QRectF(box.left(), ground - level * height, margin, height)
        write(painter, beside, str(level), _SIZE, PAPER.text)
    step = 1 + int(5 * _SIZE / width)  # in a long row, only some bays have room for a name
    for name, index in list(order.items())[::step]:
        below = QRectF(left + index * width, ground, step * width, margin)
        write(painter, below, name or "", _SIZE, PAPER.text, 0.5 if step == 1 else 0)
    legend.paint(painter, QPointF(box.left(), ground + margin), PAPER)
