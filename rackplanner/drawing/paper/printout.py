"""The rack plan that is carried to the rack, or with `since`, the work order."""

import datetime
from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import QLineF, QRectF, QSizeF
from PySide6.QtGui import QPainter, QPen

from rackplanner.drawing.paper.flow import Column, Flow, Table
from rackplanner.drawing.paper.overview import Overview
from rackplanner.drawing.paper.sheets import MM, Booklet, Page
from rackplanner.drawing.rack.marks import marks_of
from rackplanner.drawing.rack.rack_painter import shelf_tags, shelf_use
from rackplanner.drawing.rack.scene import Scene
from rackplanner.drawing.style.text import start_qt, write
from rackplanner.drawing.style.theme import PAPER
from rackplanner.model.errors import PlanError
from rackplanner.model.layout import Layout, layout_of
from rackplanner.model.places.locations import location_codes
from rackplanner.model.places.positions import positions_of
from rackplanner.model.plan import Key, Plan, key_of
from rackplanner.model.wording import amount, counted, listed, one_line, rounded, shortened
from rackplanner.model.work.changes import Change, changes_between
from rackplanner.rules.validator import check
from rackplanner.rules.violation import Violation

PAPERS = {"A4": (297, 210), "A3": (420, 297), "Letter": (279.4, 215.9)}
_MARGIN = 10 * MM
_TITLE = 26.0
_ON_FIRST_PAGE = 4


def printout(plans: Sequence[Plan], since: Plan | None = None, paper: str = "A4") -> Booklet:
    """Each rack starts on a new page, and numbers its own."""
    if paper not in PAPERS:
        raise PlanError(f"The paper must be one of: {', '.join(PAPERS)}.")
    start_qt()
    size = QSizeF(*PAPERS[paper]) * MM
    pages = [page for plan in plans for page in _pages(plan, since, size)]
    return Booklet(f"Rack plan {listed(one_line(plan.name) for plan in plans)}", size, pages)


def _pages(plan: Plan, since: Plan | None, size: QSizeF) -> list[Page]:
    layout, report = layout_of(plan), check(plan)
    sheet = QRectF(0, 0, size.width(), size.height()).adjusted(_MARGIN, _MARGIN, -_MARGIN, -_MARGIN)
    flow = Flow(sheet.adjusted(0, _TITLE, 0, 0))
    changes = [] if since is None else changes_between(since, plan)
    numbers = {stock.key: number for number, stock in enumerate(layout.stocks, 1)}
    _warn(flow, report.violations)
    Overview(Scene(layout), marks_of(layout, report, since, changes), numbers, flow).lay_out()
    if since is not None:
        _list_work(flow, changes, numbers)
    _list_shelves(flow, layout, numbers)
    _list_left_out(flow, layout)
    if len(report.violations) > _ON_FIRST_PAGE:
        rows = [(v.rule, v.message) for v in report.violations]
        columns = Column("Rule"), Column("Problem", stretches=True)
        flow.tables(columns, [Table("Rules that this plan breaks", "", rows)], ticks=False)
    title = f"{'Rack plan' if since is None else 'Work order'}  {one_line(plan.name)}"
    for number, page in enumerate(flow.pages, 1):
        facts = (
            f"Value {rounded(report.value, 2)} · {layout.percent_full}% full · "
            f"{datetime.date.today()} · Page {number} of {len(flow.pages)}"
        )
        page.insert(0, partial(_paint_title, sheet=sheet, title=title, facts=facts))
    return flow.pages


def _paint_title(painter: QPainter, sheet: QRectF, title: str, facts: str) -> None:
    box = QRectF(sheet.left(), sheet.top(), sheet.width(), _TITLE - 6)
    write(painter, box.adjusted(0, 0, -290, 0), title, 15, PAPER.text, bold=True)
    write(painter, box, facts, 9, PAPER.text, 1)
    painter.setPen(QPen(PAPER.text, 0.8))
    painter.drawLine(QLineF(box.bottomLeft(), box.bottomRight()))


def _warn(flow: Flow, violations: Sequence[Violation]) -> None:
    if violations:
        sentences = [violation.message for violation in violations[:_ON_FIRST_PAGE]]
        if len(violations) > _ON_FIRST_PAGE:
            sentences.append(f"All {len(violations):,} are listed at the end.")
        heading = f"Not valid: this plan breaks rules ({counted(len(violations), 'problem')})"
        flow.notice(heading, sentences)


def _list_work(flow: Flow, changes: list[Change], numbers: dict[Key, int]) -> None:
    rows = [
        (str(step), change.message, ", ".join(str(numbers[key_of(at)]) for at, _ in change.put))
        for step, change in enumerate(changes, 1)
    ]
    columns = Column("Step", 1, True), Column("What to do", stretches=True), Column("No.", 1)
    note = "Work from the top down." if rows else "Nothing has changed."
    flow.tables(columns, [Table("Changes", note, rows)])


def _list_shelves(flow: Flow, layout: Layout, numbers: dict[Key, int]) -> None:
    plan, codes, lefts = layout.plan, location_codes(layout.plan), positions_of(layout).lefts
    columns = [
        Column("No.", 1, True),
        Column("Location", bold=True),
        Column(f"From left ({plan.unit})", 1),
        Column("SKU"),
        Column("Name", stretches=True),
        Column("Category"),
        Column("Facings × deep × high", 0.5),
        Column("Capacity", 1),
        Column("Orientation"),
        Column("Days of cover", 1),
    ]
    tables = []
    for number, row in layout.rows.items():
        rows = []
        for stock, left in zip(row, lefts[number], strict=True):
            at, cover = stock.placement, layout.days_of_cover(stock.key[0])
            cells = [
                str(numbers[stock.key]),
                one_line(codes[stock.key]),
                rounded(left, 2 if plan.unit == "in" else 1),
                one_line(at.sku),
                one_line(stock.product.name),
                shortened(stock.product.category or "", 24),
                f"{at.facings} × {stock.deep} × {stock.high}",
                f"{stock.capacity:,}",
                "side (turned)" if at.orientation == "side" else "front",
                "" if cover is None else rounded(cover),
            ]
            rows.append(cells)
        facts = [
            "floor" * (number == 1),
            shelf_tags(layout, number),
            f"{amount(layout.shelves[number].length, plan.unit)} long",
            shelf_use(layout, number) if row else "empty",
        ]
        tables.append(Table(f"Shelf {number}", " · ".join(filter(None, facts)), rows))
    flow.tables(columns, tables)


def _list_left_out(flow: Flow, layout: Layout) -> None:
    """Optional products may be thousands, so they stand in three columns."""
    absent = [product for product in layout.plan.products if product.sku not in layout.by_sku]
    cells = [
        one_line(f"{product.sku} {product.name}{' (required)' * bool(product.min_shelves)}")
        for product in sorted(absent, key=lambda product: not product.min_shelves)
    ]
    if cells:
        count = min(len(cells), 3 if max(map(len, cells)) > 20 else 7)
        rows = [(cells[n : n + count] + [""] * count)[:count] for n in range(0, len(cells), count)]
        columns = [Column("Product", stretches=count == 1)] * count
        note = f"{counted(len(cells), 'product')} with no place in this plan"
        flow.tables(columns, [Table("Left out", note, rows)], ticks=False)
