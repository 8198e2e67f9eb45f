"""The rack plan that is carried to the rack, or with `since`, the work order."""

import datetime
from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from PySide6.QtCore import QLineF, QRectF, QSizeF
from PySide6.QtGui import QPainter, QPen

from rackplanner.drawing.floor.bay_colours import bay_colours, usual_scheme
from rackplanner.drawing.paper.bay_pages import BayPages
from rackplanner.drawing.paper.floor_pictures import LOCATOR_HEIGHT, paint_floor, paint_locator
from rackplanner.drawing.paper.flow import Column, Flow, PrintedTable
from rackplanner.drawing.paper.packs.cover import add_cover
from rackplanner.drawing.paper.packs.zones import bays_in, zone_title
from rackplanner.drawing.paper.rack_picture import lay_out_whole_rack
from rackplanner.drawing.paper.remarks import (
    add_approval,
    are_short,
    empty_bays,
    kept_apart,
    left_out,
    plan_notes,
    product_notes,
    write_if_short,
)
from rackplanner.drawing.paper.sheets import MM, Booklet, Page
from rackplanner.drawing.paper.work.table import jobs_of_zone, list_work, printed_jobs
from rackplanner.drawing.rack.marks import marks_of
from rackplanner.drawing.report.parts import parts_shown
from rackplanner.drawing.style.text import start_qt, width_of, write_fitted
from rackplanner.drawing.style.theme import PAPER
from rackplanner.language import _, ngettext
from rackplanner.model.bay_layout import BayLayout, fullness_of
from rackplanner.model.errors import PlanError
from rackplanner.model.integrity import check_bays
from rackplanner.model.layout import Layout, layout_of
from rackplanner.model.places.locations import location_codes
from rackplanner.model.plan import Plan, Product, weekly
from rackplanner.model.wording import (
    capital,
    day_said,
    hours_said,
    listed,
    one_line,
    sentences,
    whole,
)
from rackplanner.model.work.changes import layout_beside
from rackplanner.model.work.labour import has_work, refills_not_counted, score
from rackplanner.rules.left_out import reason_left_out
from rackplanner.rules.reslotting.jobs import joined
from rackplanner.rules.reslotting.work_order import work_order
from rackplanner.rules.validator import check, rule_titles
from rackplanner.rules.violation import Violation

# untranslated: the names of papers are the values of a flag
PAPERS = {"A4": (297, 210), "A3": (420, 297), "Letter": (279.4, 215.9)}
_MARGIN = 10 * MM
_TITLE = 26.0
_TITLE_GAP = 12.0
_ON_FIRST_PAGE = 4
_LIST_PAGES = 3  # the most that a rack's lists take, after its bays
_MOST_ROWS = (200, 130, 90, 70, 45, 20)
_MOST_EXPLAINED = 20  # products left out; any more get only a few words each
_SHORT_NAME = 20  # characters


class Sheets(NamedTuple):
    title: str
    facts: str
    pages: list[Page]


def printout(
    plans: Sequence[Plan],
    since: Plan | None = None,
    paper: str = "A4",
    bays: Collection[str] = (),
    out_of: int = 0,
    zones: Sequence[str] = (),
) -> Booklet:
    """Lays out rack plans, or with `since` their work orders.

    Each rack starts on a new page, and numbers its own. `bays` limits it to those. With `zones`,
    each of those is a pack of its own, and any other `bays` follow. `out_of` is how many jobs are
    pending, if the work order has only some of them.
    """
    return printout_of_each([(plan, since) for plan in plans], paper, bays, out_of, zones)


def printout_of_each(
    pairs: Sequence[tuple[Plan, Plan | None]],
    paper: str,
    bays: Collection[str],
    out_of: int = 0,
    zones: Sequence[str] = (),
) -> Booklet:
    """As `printout`, where each plan comes with an older plan of its own, or none."""
    plans = [plan for plan, _since in pairs]
    racks = [
        pack
        for plan, since in pairs
        for pack in _Printout(plan, since, page_area(paper)).packs(zones, bays, out_of)
    ]
    title = _("Rack plan {name}").format(name=listed(one_line(plan.name) for plan in plans))
    booklet = bound(racks, title, paper)
    # A bay's sheet hangs on that bay, so the next must not be on its back.
    return replace(booklet, is_one_sided=any(plan.bays for plan in plans))


def _inked(paper: str) -> QRectF:
    if paper not in PAPERS:
        raise PlanError(_("The paper must be one of: {papers}.").format(papers=", ".join(PAPERS)))
    start_qt()
    size = QSizeF(*PAPERS[paper]) * MM
    return QRectF(0, 0, size.width(), size.height()).adjusted(_MARGIN, _MARGIN, -_MARGIN, -_MARGIN)


def page_area(paper: str) -> QRectF:
    """What is left under a page's title."""
    return _inked(paper).adjusted(0, _TITLE, 0, 0)


def bound(racks: Sequence[Sequence[Sheets]], title: str, paper: str) -> Booklet:
    """Joins the pages into a booklet, with a title on each. Each rack numbers its own."""
    sheet, pages, today = _inked(paper), list[Page](), day_said(datetime.date.today())
    for parts in racks:
        titled = [(part, page) for part in parts for page in part.pages]
        for number, (part, page) in enumerate(titled, 1):
            place = _("Page {page} of {pages}").format(page=number, pages=len(titled))
            facts = f"{part.facts} · {today} · {place}"
            pages.append([partial(_paint_title, sheet=sheet, title=part.title, facts=facts), *page])
    return Booklet(title, QSizeF(*PAPERS[paper]) * MM, pages, sheet)


def _paint_title(painter: QPainter, sheet: QRectF, title: str, facts: str) -> None:
    box = QRectF(sheet.left(), sheet.top(), sheet.width(), _TITLE - 6)
    # Where both do not fit, the facts give way by taking two lines.
    spare = box.width() - width_of(title, 15, True) - _TITLE_GAP
    for_facts = min(width_of(facts, 9), max(spare, box.width() / 2))
    for_title = box.adjusted(0, 0, -for_facts - _TITLE_GAP, 0)
    write_fitted(painter, for_title, title, 15, PAPER.text, bold=True)
    write_fitted(painter, box.adjusted(box.width() - for_facts, 0, 0, 0), facts, 9, PAPER.text, 1)
    painter.setPen(QPen(PAPER.text, 0.8))
    painter.drawLine(QLineF(box.bottomLeft(), box.bottomRight()))


class _Printout:
    def __init__(self, plan: Plan, since: Plan | None, area: QRectF) -> None:
        self.plan, self.area = plan, area
        self.layout, self.report, self.codes = layout_of(plan), check(plan), location_codes(plan)
        self.order = None if since is None else work_order(since, plan)
        self.steps = [step for _number, step in self.order or ()]
        self.old = None if since is None else layout_beside(since, plan)
        self.marks = marks_of(self.layout, self.report, self.old, self.steps)
        title = _("Rack plan {name}") if since is None else _("Work order {name}")
        self.title = title.format(name=one_line(plan.name))
        self.facts = fullness_of([*self.layout.bays.values()])
        if plan.objective == "labour" or any(product.value != 1 for product in plan.products):
            self.facts = f"{capital(score(plan, 2))} · {self.facts}"

    def packs(self, zones: Sequence[str], bays: Collection[str], out_of: int) -> list[list[Sheets]]:
        in_zone = {zone: bays_in(self.plan, zone) for zone in zones}
        packs = [self.pack(zone, own, out_of) for zone, own in in_zone.items()]
        others = set(bays).difference(*in_zone.values())
        if others or not packs:
            packs.append(self.parts([bay for bay in bays if bay in others], out_of))
        return packs

    def pack(self, zone: str, bays: Sequence[str], out_of: int) -> list[Sheets]:
        """A zone's map, and then its bays or its jobs. Every page names it."""
        flow, own = Flow(self.area), set(bays)
        is_idle = self.order is not None and not jobs_of_zone(self.order, self.layout, zone)
        if is_idle:
            flow.tables([], [PrintedTable(_("There is no work to do in this zone."), "", [])])
        elif self.order is None:
            _warn(flow, self.report.violations, lists_problems=False)
        add_cover(flow, self.layout, zone, bays)
        facts = fullness_of([self.layout.bays[name] for name in bays])
        parts = [Sheets(self.title, facts, flow.pages)]
        if not is_idle:
            parts += self.some_bays(own, out_of, zone)
        return [part._replace(title=f"{zone_title(zone)} · {part.title}") for part in parts]

    def parts(self, bays: Collection[str], out_of: int) -> list[Sheets]:
        layout, order = self.layout, self.order
        check_bays(self.plan, bays)
        if bays:
            return self.some_bays(bays, out_of)
        flow = Flow(self.area)
        first = Sheets(self.title, self.jobs_said((), out_of) if order else self.facts, flow.pages)
        lists_problems = order is None or (bool(order) and not self.plan.bays)
        _warn(flow, self.report.violations, lists_problems)
        if order == []:
            flow.tables(
                [], [PrintedTable(_("Nothing has changed."), _("There is no work to do."), [])]
            )
            return [first]
        if order is None:
            add_approval(flow)
            flow.paragraphs(left_out(layout))
        later = [*write_if_short(flow, plan_notes(self.plan), _("The plan's notes follow."))]
        if not self.plan.bays:
            only = BayPages(layout, layout.bays[None], self.codes, self.marks)
            apart, notes = kept_apart(layout, only.bay), product_notes(only.bay)
            later += write_if_short(flow, apart, _("A list of what is kept apart follows."))
            later += write_if_short(flow, notes, _("Some products have notes, which follow."))
            only.add_picture(flow)
            flow.paragraphs(later)
            if order and self.old:
                list_work(flow, order, self.old, layout, only.numbers)
            only.list_shelves(flow)
            self.list_the_rest(flow)
            return [first]
        if order and self.old:
            list_work(flow, order, self.old, layout, {})
            if self.plan.aisles:
                colours = bay_colours(layout, "changes", self.report, self.old)
                flow.need(self.area.height() / 2)
                flow.add(flow.room, partial(paint_floor, layout=layout, colours=colours, size=9))
            # A bin is found by its code, and needs no picture.
            spots = {spot for step in self.steps for spot in step.spots if spot in layout.shelves}
            visited = {spot.bay for spot in spots if not layout.shelves[spot].bin_width}
            pictured = [bay for name, bay in layout.bays.items() if name in visited]
            flow.paragraphs([*later, *empty_bays(pictured)])
            return [first, *self.bays(pictured)]
        empty = empty_bays(layout.bays.values())
        later += write_if_short(flow, empty, _("Many bays are empty. A list of them follows."))
        self.list_hours(flow)
        if self.plan.aisles:
            colours = bay_colours(layout, usual_scheme(layout), self.report)
            flow.add(flow.room, partial(paint_floor, layout=layout, colours=colours, size=9))
        else:
            lay_out_whole_rack(flow, layout, self.marks)
        flow.paragraphs(later)
        for most in _MOST_ROWS:
            rest = self.list_the_rest(Flow(self.area, lines=4), most)
            if len(rest.pages) <= _LIST_PAGES:
                break
        last = Sheets(self.title, self.facts, [page for page in rest.pages if page])
        return [first, *self.bays(layout.bays.values()), last]

    def some_bays(
        self, names: Collection[str], out_of: int, zone: str | None = None
    ) -> list[Sheets]:
        """The pages of these bays. A work order has their jobs first, and no pages of bins."""
        bays = [bay for name, bay in self.layout.bays.items() if name in names]
        flow, notes = Flow(self.area), plan_notes(self.plan)
        has_jobs = zone or any(step.touches(names) for step in self.steps)
        if not (self.order and self.old and has_jobs):
            sheets = self.bays(bays)
            is_on_bays = sheets and are_short(notes, self.area)
            flow.paragraphs([*empty_bays(bays), *(() if is_on_bays else notes)])
            return [*sheets, Sheets(self.title, self.facts, [page for page in flow.pages if page])]
        _warn(flow, self.report.violations, lists_problems=False)
        list_work(flow, self.order, self.old, self.layout, {}, names, zone)
        open_bays = {spot.bay for spot, shelf in self.layout.shelves.items() if not shelf.bin_width}
        pictured = [bay for bay in bays if bay.name in open_bays]
        flow.paragraphs([*notes, *empty_bays(pictured)])
        facts = self.jobs_said(names, out_of, zone)
        return [Sheets(self.title, facts, flow.pages), *self.bays(pictured)]

    def jobs_said(self, bays: Collection[str], out_of: int, zone: str | None = None) -> str:
        """How many jobs are printed, of how many, and what they gain together."""
        order = self.order or ()
        printed = jobs_of_zone(order, self.layout, zone) if zone else printed_jobs(order, bays)
        total = max(out_of, len(printed_jobs(order)))
        words = ngettext("{n:,} job", "{n:,} jobs", total)
        if len(printed) < total:
            words = ngettext("{n:,} of {total:,} job", "{n:,} of {total:,} jobs", total)
        facts = [words.format(n=len(printed), total=total)]
        if self.old and (jobs := [each.job for each in printed if each.job]):
            facts.append(capital(joined(self.old, self.layout, jobs).gain))
        return " · ".join(facts)

    def bays(self, bays: Iterable[BayLayout]) -> list[Sheets]:
        """The pages of each bay that is not empty."""
        return [self.bay(bay) for bay in bays if bay.stocks]

    def bay(self, bay: BayLayout) -> Sheets:
        faults = sum(bay.name in violation.bays for violation in self.report.violations)
        facts = []
        if faults:
            words = ngettext("NOT VALID: {n:,} problem", "NOT VALID: {n:,} problems", faults)
            facts.append(words.format(n=faults))
        products = len({stock.key.sku for stock in bay.stocks})
        facts.append(ngettext("{n:,} product", "{n:,} products", products).format(n=products))
        facts.append(fullness_of([bay]))
        if any(not stock.is_in_bins for stock in bay.stocks):
            facts.append(_("Facings are wide × deep × high"))
        area = self.area.adjusted(0, LOCATOR_HEIGHT if self.plan.aisles else 0, 0, 0)
        pages = BayPages(self.layout, bay, self.codes, self.marks).pages(area)
        if self.plan.aisles:
            box = QRectF(self.area.topLeft(), area.topRight())
            locator = partial(paint_locator, box=box, layout=self.layout, bay=bay.name)
            pages = [[locator, *page] for page in pages]
        name = _("Bay {name}").format(name=one_line(bay.name or ""))
        return Sheets(f"{name} · {self.title}", " · ".join(facts), pages)

    def list_hours(self, flow: Flow) -> None:
        layout, hours = self.layout, self.report.hours
        # Translators: how many products are placed, of how many, as in "180 of 200".
        placed = _("{some:,} of {all:,}").format(some=len(layout.by_sku), all=len(layout.products))
        columns = [Column(_("Bays")), Column(_("Products placed"))]
        row = [whole(len(layout.bays)), placed]
        if has_work(self.plan):
            for name, title in parts_shown(self.plan).items():
                columns.append(Column(title))
                row.append(hours_said(getattr(hours, name)))
            columns.append(Column(_("Work in a week"), bold=True))
            row.append(hours_said(hours.total))
        flow.tables(columns, [PrintedTable("", "", [row])], ticks=False)
        if note := refills_not_counted(layout):
            flow.paragraphs([note])

    def list_the_rest(self, flow: Flow, most: int | None = None) -> Flow:
        """Lists what was left out, and what is wrong. `most` limits the rows of each."""
        violations = self.report.violations
        _list_left_out(flow, self.layout, most)
        if len(violations) > _ON_FIRST_PAGE:
            rows = [(_(rule_titles()[v.rule]), v.message) for v in violations[:most]]
            note = ""
            if len(rows) < len(violations):
                # Translators: the table lists only some of the problems.
                note = _("the first {some:,} of {all:,}").format(
                    some=len(rows), all=len(violations)
                )
            columns = Column(_("Rule")), Column(_("Problem"), stretches=True)
            flow.tables(
                columns, [PrintedTable(_("Rules that this plan breaks"), note, rows)], ticks=False
            )
        return flow


def _warn(flow: Flow, violations: Sequence[Violation], lists_problems: bool) -> None:
    """Adds a notice of the first problems, if there are any.

    `lists_problems` is whether the printout ends with a list of them all.
    """
    if violations:
        messages = [violation.message for violation in violations[:_ON_FIRST_PAGE]]
        if lists_problems and len(violations) > _ON_FIRST_PAGE:
            messages.append(_("The others are listed at the end."))
        heading = ngettext(
            "Not valid: this plan breaks rules ({n:,} problem)",
            "Not valid: this plan breaks rules ({n:,} problems)",
            len(violations),
        )
        flow.notice(heading.format(n=len(violations)), messages)


def _list_left_out(flow: Flow, layout: Layout, most_rows: int | None) -> None:
    """Lists the products that have no place, with reasons. Many of them stand in columns."""
    absent = [product for product in layout.plan.products if product.sku not in layout.by_sku]
    if not absent:
        return
    absent.sort(key=lambda product: (not product.min_shelves, -weekly(product)[0]))
    names = [_named(product) for product in absent]
    reasons = (reason_left_out(layout, product.sku) for product in absent)
    columns = [Column(_("Product")), Column(_("Why"), bold=True)]
    note = ngettext(
        "{n:,} product with no place in this plan",
        "{n:,} products with no place in this plan",
        len(absent),
    )
    if len(absent) <= _MOST_EXPLAINED:
        columns.append(Column(_("In full"), stretches=True))
        rows = [
            [name, reason.label, one_line(sentences(reason.message, reason.cure))]
            for name, reason in zip(names, reasons, strict=True)
        ]
    else:
        across = 3 if max(map(len, names)) > _SHORT_NAME else 5
        if most_rows and len(names) > most_rows * across:
            names = names[: most_rows * across]
            note = ngettext(
                "{n:,} product with no place in this plan. "
                "These are the most picked; the Excel export has them all.",
                "{n:,} products with no place in this plan. "
                "These are the most picked; the Excel export has them all.",
                len(absent),
            )
        pairs = zip(names, reasons, strict=False)
        cells = [cell for name, reason in pairs for cell in (name, reason.label)]
        columns *= across
        width = len(columns)
        rows = [(cells[n : n + width] + [""] * width)[:width] for n in range(0, len(cells), width)]
    flow.tables(
        columns, [PrintedTable(_("Left out"), note.format(n=len(absent)), rows)], ticks=False
    )


def _named(product: Product) -> str:
    name = one_line(f"{product.sku} {product.name}")
    return _("{product} (required)").format(product=name) if product.min_shelves else name
