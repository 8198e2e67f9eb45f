"""Shelf labels: one for each placement, with its location code as a barcode."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import NamedTuple

from PySide6.QtCore import QRectF, QSizeF
from PySide6.QtGui import QPainter, QPen

from rackplanner.drawing.paper.packs.zones import bays_in, zone_title
from rackplanner.drawing.paper.sheets import MM, Booklet, Page
from rackplanner.drawing.paper.work.places import how_it_stands
from rackplanner.drawing.paper.work.table import jobs_of_zone
from rackplanner.drawing.printers.barcodes import (
    NARROW,
    OFFICE_DOT,
    ROLL_DOT,
    Bars,
    QrCode,
    bars_for,
    qr_code_for,
)
from rackplanner.drawing.style.text import (
    LEADING,
    start_qt,
    width_of,
    wrapped,
    write,
    write_fitted,
    write_lines,
)
from rackplanner.drawing.style.theme import PAPER
from rackplanner.language import N_, _, current_language, ngettext, speaking
from rackplanner.language.languages import Language
from rackplanner.model.bay_layout import Stock
from rackplanner.model.errors import PlanError
from rackplanner.model.integrity import check_bays
from rackplanner.model.layout import Layout, layout_of
from rackplanner.model.places.bins import bin_codes
from rackplanner.model.places.locations import codes_of
from rackplanner.model.plan import Key, Plan
from rackplanner.model.wording import listed, one_line, shortened
from rackplanner.model.work.levels import levels_by_key, levels_said
from rackplanner.rules.reslotting.work_order import steps_between, work_order

_ROOM_FOR_WORDS = 45 * MM  # the least, beside a product's own barcode
_ZONE_LINE = 6 * MM
_MOST_NAMED = 3  # codes in a warning


@dataclass(frozen=True)
class Stationery:
    """A sheet or roll of labels, in millimetres. They stand in the middle of the page."""

    title: str
    page: tuple[float, float]
    label: tuple[float, float]
    columns: int
    rows: int
    pitch: float
    dot: float = OFFICE_DOT  # of the printers that take it, in points

    @property
    def count(self) -> int:
        return self.columns * self.rows

    def box(self, place: int) -> QRectF:
        row, column = divmod(place, self.columns)
        (width, height), (page_width, page_height) = self.label, self.page
        left = (page_width - (self.columns - 1) * self.pitch - width) / 2 + column * self.pitch
        top = (page_height - self.rows * height) / 2 + row * height
        return QRectF(left * MM, top * MM, width * MM, height * MM)


STATIONERY = {
    "L7163": Stationery(
        N_("Avery L7163: A4, 14 labels of 99 × 38 mm"), (210, 297), (99.1, 38.1), 2, 7, 101.6
    ),
    "L7160": Stationery(
        N_("Avery L7160: A4, 21 labels of 64 × 38 mm"), (210, 297), (63.5, 38.1), 3, 7, 66.0
    ),
    "5160": Stationery(
        N_("Avery 5160: Letter, 30 labels of 2⅝ × 1 in"),
        (215.9, 279.4),
        (66.675, 25.4),
        3,
        10,
        69.85,
    ),
    "roll": Stationery(N_("Roll: 100 × 50 mm"), (100, 50), (100, 50), 1, 1, 100, ROLL_DOT),
}


class _Label(NamedTuple):
    code: str
    bay: str | None
    stock: Stock | None = None
    levels: str = ""  # its face's min and max


def _of_bins(plan: Plan, since: Plan | None) -> list[_Label]:
    """A label for each bin whose code is new.

    A code that several bins share needs a label on each.
    """
    if not plan.has_bins:
        raise PlanError(_("No shelf has bins, so there are no labels for bins alone."))
    known = {label.code for label in _of_bins(since, None)} if since and since.has_bins else set()
    mounts = layout_of(plan).rack.mounts.values()
    return [_Label(c, m.spot.bay) for m in mounts for c in bin_codes(m) if c not in known]


def _of_stocks(layout: Layout, with_levels: bool) -> list[_Label]:
    faces = levels_by_key(map(layout.holding, layout.by_sku)) if with_levels else {}
    said = {key: levels_said(face) for key, face in faces.items()}
    return [
        _Label(code, stock.key.bay, stock, said.get(stock.key, ""))
        for stock in layout.stocks
        for code in codes_of(layout, stock)
    ]


def _of_products(plan: Plan, since: Plan | None, with_levels: bool) -> list[_Label]:
    labels = _of_stocks(layout_of(plan), with_levels)
    if since is None:
        return labels
    old = _of_stocks(layout_of(since), with_levels)
    before = {(code, s.key, _wording(s), levels) for code, _bay, s, levels in old if s}
    changed = {key for step in steps_between(since, plan) for key in step.put}

    def is_new(label: _Label, stock: Stock) -> bool:
        is_refaced = stock.key in changed and not stock.is_in_bins
        return is_refaced or (label.code, stock.key, _wording(stock), label.levels) not in before

    return [label for label in labels if label.stock and is_new(label, label.stock)]


def _zones_that_fill(plan: Plan, since: Plan) -> dict[Key, str]:
    order, layout = work_order(since, plan), layout_of(plan)
    return {
        key: zone.name
        for zone in plan.zones
        for _job, steps in jobs_of_zone(order, layout, zone.name)
        for step in steps.values()
        for key in step.put
    }


def shelf_labels(
    plan: Plan,
    since: Plan | None = None,
    stationery: str = "L7163",
    start: int = 1,
    bays: Collection[str] = (),
    bins_alone: bool = False,
    with_levels: bool = False,
    zones: Sequence[str] = (),
    language: Language | None = None,
) -> tuple[Booklet, list[str]]:
    """The labels, and any warnings. `start` is the first free label of a part-used sheet.

    Each of `zones` starts a sheet of its own, and any other `bays` follow. `language` is that
    of the labels; warnings and errors stay in the caller's.
    """
    start_qt()
    sheet = STATIONERY[stationery]
    check_bays(plan, bays)
    if not 1 <= start <= sheet.count:
        words = _("The first label must be from 1 to {last} on {sheet}.")
        raise PlanError(words.format(last=sheet.count, sheet=stationery))
    language = language or current_language()
    if bins_alone:
        labels = _of_bins(plan, since)
    else:
        with speaking(language):
            labels = _of_products(plan, since, with_levels)
    zone_of = {bay: zone for zone in zones for bay in bays_in(plan, zone)}
    filled_by = _zones_that_fill(plan, since) if zones and since else {}

    def pack_of(label: _Label) -> str | None:
        """The zone whose pack has the label.

        A job's labels go with the job, wherever they will hang.
        """
        zone = filled_by.get(label.stock.key) if label.stock else None
        zone = zone or zone_of.get(label.bay or "")
        return zone if zone in zones else None

    has_others = bool(labels)
    if bays or zones:
        labels = [label for label in labels if label.bay in bays or pack_of(label)]
    symbols = {label.code: _symbol(label, sheet) for label in labels}
    warnings = _warnings(symbols)
    if with_levels and not any(label.levels for label in labels):
        warnings.append(_("No label has a min and max, as none has a product with demand."))
    if not labels:
        warnings = [_why_none(since, has_others)]
    with speaking(language):
        pages: list[Page] = []
        for zone in *dict.fromkeys(zones), None:
            if own := [label for label in labels if pack_of(label) == zone]:
                pages += _pages(own, symbols, sheet, 1 if pages else start, zone)
        if not labels:
            why = _why_none(since, has_others)
            pages = [[partial(_paint_nothing, box=_inside(sheet.box(0)), words=why)]]
        title = _("Shelf labels {plan}").format(plan=one_line(plan.name))
        return replace(_booklet(title, sheet, pages), is_empty=not labels), warnings


def _why_none(since: Plan | None, has_others: bool) -> str:
    if has_others:
        return _("There are no labels for these bays. Choose all bays to get the others.")
    if since is None:
        return _("There are no labels: nothing is placed.")
    return _("There are no labels: nothing has changed.")


def _pages(
    labels: Sequence[_Label],
    symbols: Mapping[str, Bars | QrCode | None],
    sheet: Stationery,
    start: int,
    zone: str | None,
) -> list[Page]:
    pages: list[Page] = [[] for _page in range((start + len(labels) - 2) // sheet.count + 1)]
    for place, label in enumerate(labels, start - 1):
        box, symbol = sheet.box(place % sheet.count), symbols[label.code]
        pages[place // sheet.count].append(
            partial(_paint, box=box, label=label, symbol=symbol, dot=sheet.dot)
        )
    first = sheet.box(0)
    if zone is not None and first.top() > _ZONE_LINE:  # a roll has no margin to name it in
        margin = QRectF(first.left(), first.top() - _ZONE_LINE, first.width(), _ZONE_LINE)
        for page in pages:
            page[0] = partial(_paint_under_name, paint=page[0], box=margin, name=zone_title(zone))
    return pages


def _paint_under_name(
    painter: QPainter, paint: Callable[[QPainter], None], box: QRectF, name: str
) -> None:
    """Paints the zone's name, and a page's first label.

    One entry of a page stays one label, as they are counted so.
    """
    write(painter, box, name, 10, PAPER.text, bold=True)
    paint(painter)


def _symbol(label: _Label, sheet: Stationery) -> Bars | QrCode | None:
    """The label's barcode: Code 128, which any scanner reads, or else a QR code."""
    box = sheet.box(0)
    side = min(_code_area(box, label).height(), box.width() * 0.4)
    return bars_for(label.code, box.width(), sheet.dot) or qr_code_for(label.code, side, sheet.dot)


def _warnings(symbols: Mapping[str, Bars | QrCode | None]) -> list[str]:
    warnings = []
    if any(symbol and symbol.is_thin for symbol in symbols.values()):
        warnings.append(
            _("The bars are very thin and may not scan: use shorter codes or wider labels.")
        )
    if codes := [shortened(c) for c, symbol in symbols.items() if isinstance(symbol, QrCode)]:
        words = ngettext(
            "{codes} has a QR code, as it is too long for bars or has letters that they lack. "
            "It needs a scanner that reads QR codes.",
            "{codes} have QR codes, as they are too long for bars or have letters that bars lack. "
            "They need a scanner that reads QR codes.",
            len(codes),
        )
        warnings.append(words.format(codes=listed(codes, _MOST_NAMED)))
    if codes := [shortened(code) for code, symbol in symbols.items() if symbol is None]:
        words = ngettext(
            "{codes} is too long for any barcode, so its label has none.",
            "{codes} are too long for any barcode, so their labels have none.",
            len(codes),
        )
        warnings.append(words.format(codes=listed(codes, _MOST_NAMED)))
    return warnings


def _booklet(title: str, sheet: Stationery, pages: list[Page]) -> Booklet:
    inked = _inside(sheet.box(0) | sheet.box(sheet.count - 1))
    return Booklet(title, QSizeF(*sheet.page) * MM, pages, inked, True, True)


def _inside(label: QRectF) -> QRectF:
    return label.adjusted(2.5 * MM, 1.8 * MM, -2.5 * MM, -1.8 * MM)


def alignment_page(stationery: str) -> Booklet:
    """A page with a frame in each label, to hold against a sheet and set the offset by."""
    start_qt()
    sheet = STATIONERY[stationery]

    def paint(painter: QPainter, box: QRectF) -> None:
        painter.setPen(QPen(PAPER.text, 0.5))
        frame = box.adjusted(3 * MM, 3 * MM, -3 * MM, -3 * MM)
        painter.drawRect(frame)
        words = _(
            "This frame should be 3 mm from each edge. If not, shift the labels by the difference."
        )
        write_fitted(painter, frame.adjusted(MM, 0, -MM, 0), words, 8, PAPER.text, 0.5)

    page: Page = [partial(paint, box=sheet.box(place)) for place in range(sheet.count)]
    return _booklet(_("Label test page"), sheet, [page])


def _wording(stock: Stock) -> tuple[str | None, ...]:
    return stock.product.name, stock.product.barcode, stock.placement.orientation


def _paint_nothing(painter: QPainter, box: QRectF, words: str) -> None:
    write_fitted(painter, box, words, 8, PAPER.text, 0.5)


def _code_area(box: QRectF, label: _Label) -> QRectF:
    """The top of a label. With no product, the code takes it all."""
    inner = _inside(box)
    bottom = inner.top() + inner.height() * 0.61 if label.stock else box.bottom()
    return QRectF(box.left(), box.top(), box.width(), bottom - box.top())


def _paint(
    painter: QPainter, box: QRectF, label: _Label, symbol: Bars | QrCode | None, dot: float
) -> None:
    inner, area = _inside(box), _code_area(box, label)
    height = inner.height() * (1 if label.stock else 1.7)
    line = QRectF(inner.left(), inner.top(), inner.width(), height * 0.26)
    if isinstance(symbol, Bars):
        symbol.paint(
            painter, QRectF(box.left(), inner.top() + height * 0.28, box.width(), height * 0.3)
        )
    elif symbol:
        square = QRectF(inner.left(), area.top(), symbol.width, area.height())
        symbol.paint(painter, square)
        line.setLeft(square.right())
        line.moveTop(square.center().y() - line.height() / 2)
    code = one_line(label.code)
    fitting = int(100 * line.width() / max(1, width_of(code, 100, True))) - 1
    size = max(7, min(int(line.height()), fitting))
    if isinstance(symbol, Bars) or fitting >= size:
        write(painter, line, code, size, PAPER.text, 0.5, True)
    else:
        lines = wrapped(code, line.width(), size, True, most=4)
        line.moveTop(area.center().y() - len(lines) * size * LEADING / 2)
        write_lines(painter, line, lines, size, PAPER.text, 0.5, True)
    if label.stock:
        words = inner.adjusted(0, area.bottom() - inner.top(), 0, 0)
        _paint_product(painter, words, label.stock, label.levels, height, dot)


def _paint_product(
    painter: QPainter, words: QRectF, stock: Stock, levels: str, height: float, dot: float
) -> None:
    product = stock.product
    size = 7 if height < 80 else 9 if height < 120 else 11
    bars = bars_for(product.barcode or "", words.width() - _ROOM_FOR_WORDS, dot, NARROW)
    if product.barcode and bars and not bars.is_thin:
        corner = words.adjusted(words.width() - bars.width, 4, 0, -9)
        bars.paint(painter, corner)
        under = QRectF(corner.left(), corner.bottom(), bars.width, 9)
        write(painter, under, product.barcode, 7, PAPER.text, 0.5)
        words.setRight(corner.left())
    # The SKU is what a picker checks from arm's length, so it takes what room there is.
    large = int(min(words.height() * 0.55, 99 * words.width() / width_of(product.sku, 100, True)))
    large = max(7, large)
    skus = wrapped(product.sku, words.width(), large, True, most=2)
    write_lines(painter, words.translated(0, -large * 0.15), skus, large, PAPER.text, bold=True)
    facings = how_it_stands(stock)
    name = product.name
    if width_of(product.sku, large, True) + width_of(facings, size) + 6 <= words.width():
        write(
            painter,
            QRectF(words.topLeft(), QSizeF(words.width(), large)),
            facings,
            size,
            PAPER.text,
            1,
        )
    else:
        name = " · ".join(filter(None, [facings, name]))
    name = " · ".join(filter(None, [levels, name]))  # first, as a long name is cut short
    words.setTop(words.top() + (len(skus) * 1.2 - 0.2) * large)
    while size > 7 and len(wrapped(name, words.width(), size)) * size * 1.2 > words.height() + 3:
        size -= 1
    most = max(1, int((words.height() + 3) / (size * 1.2)))
    write_lines(painter, words, wrapped(name, words.width(), size, most=most), size, PAPER.text)
