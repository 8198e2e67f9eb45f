"""Shelf labels: one for each placement, with its location code as a Code 128 barcode."""

import re
from collections.abc import Collection
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

from barcode.charsets import code128
from barcode.codex import Code128
from PySide6.QtCore import QRectF, QSizeF
from PySide6.QtGui import QPainter, QPen

from rackplanner.drawing.paper.sheets import MM, Booklet, Page
from rackplanner.drawing.style.text import start_qt, width_of, wrapped, write, write_lines
from rackplanner.drawing.style.theme import PAPER
from rackplanner.model.bay_layout import Stock
from rackplanner.model.errors import PlanError
from rackplanner.model.integrity import check_bays
from rackplanner.model.layout import layout_of
from rackplanner.model.places.bins import bin_codes
from rackplanner.model.places.locations import codes_of
from rackplanner.model.plan import Plan
from rackplanner.model.wording import counted, one_line, shortened
from rackplanner.rules.reslotting.work_order import steps_between

_DOT = 72 / 203  # bars are whole dots of a 203 dpi label printer
NO_LABELS = "There are no labels"
_QUIET = 10  # modules of white on each side


@dataclass(frozen=True)
class Stationery:
    """In millimetres. The labels stand in the middle of the page."""

    title: str
    page: tuple[float, float]
    label: tuple[float, float]
    columns: int
    rows: int
    pitch: float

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
        "Avery L7163: A4, 14 labels of 99 × 38 mm", (210, 297), (99.1, 38.1), 2, 7, 101.6
    ),
    "L7160": Stationery(
        "Avery L7160: A4, 21 labels of 64 × 38 mm", (210, 297), (63.5, 38.1), 3, 7, 66.0
    ),
    "5160": Stationery(
        "Avery 5160: Letter, 30 labels of 2⅝ × 1 in", (215.9, 279.4), (66.675, 25.4), 3, 10, 69.85
    ),
    "roll": Stationery("Roll: 100 × 50 mm", (100, 50), (100, 50), 1, 1, 100),
}


class _Code128(Code128):  # type: ignore[misc]
    def _try_to_optimize(self, encoded: list[int]) -> list[int]:
        # python-barcode takes a leading "99" for a change of code set, and drops it.
        switches = encoded[1] in code128.TO and not self.code.startswith("99")
        return [code128.TO[encoded[1]], *encoded[2:]] if switches else encoded


def _modules(text: str) -> str | None:
    return str(_Code128(text).build()[0]) if re.fullmatch("[ -~]{1,200}", text) else None


def _dots(modules: str, width: float) -> int:
    return min(4, int(width / _DOT / (len(modules) + 2 * _QUIET)))


class _Label(NamedTuple):
    code: str
    bay: str | None
    stock: Stock | None = None


def _of_bins(plan: Plan, since: Plan | None) -> list[_Label]:
    """A code that several bins share needs a label on each."""
    if not plan.has_bins:
        raise PlanError("No shelf has bins, so there are no labels for bins alone.")
    known = {label.code for label in _of_bins(since, None)} if since and since.has_bins else set()
    mounts = layout_of(plan).rack.mounts.values()
    return [_Label(c, m.spot.bay) for m in mounts for c in bin_codes(m) if c not in known]


def _of_products(plan: Plan, since: Plan | None) -> list[_Label]:
    layout = layout_of(plan)
    labels = [_Label(c, s.key.bay, s) for s in layout.stocks for c in codes_of(layout, s)]
    if since is None:
        return labels
    old = layout_of(since)
    before = {(c, s.key, _wording(s)) for s in old.stocks for c in codes_of(old, s)}
    changed = {key for step in steps_between(since, plan) for key in step.put}

    def is_new(code: str, stock: Stock) -> bool:
        is_refaced = stock.key in changed and not stock.is_in_bins
        return is_refaced or (code, stock.key, _wording(stock)) not in before

    return [label for label in labels if label.stock and is_new(label.code, label.stock)]


def shelf_labels(
    plan: Plan,
    since: Plan | None = None,
    stationery: str = "L7163",
    start: int = 1,
    bays: Collection[str] = (),
    bins_alone: bool = False,
) -> tuple[Booklet, list[str]]:
    """The labels, and any warnings. `start` is the first free label of a part-used sheet."""
    start_qt()
    sheet = STATIONERY[stationery]
    check_bays(plan, bays)
    if not 1 <= start <= sheet.count:
        raise PlanError(f"The first label must be from 1 to {sheet.count} on {stationery}.")
    labels = _of_bins(plan, since) if bins_alone else _of_products(plan, since)
    labels = [label for label in labels if not bays or label.bay in bays]
    warnings = []
    pages: list[Page] = [[] for _ in range((start + len(labels) - 2) // sheet.count + 1)]
    for place, (code, _, stock) in enumerate(labels, start - 1):
        box = sheet.box(place % sheet.count)
        modules = _modules(code)
        if modules is None or not _dots(modules, box.width()):
            fault = "is too long" if code.isascii() else "has letters other than A to Z"
            raise PlanError(
                f'The location code "{shortened(code)}" {fault} for a Code 128 barcode. '
                "Change the rack's name or the location pattern."
            )
        if _dots(modules, box.width()) == 1:
            warnings = [
                "The bars are very thin and may not scan: use shorter codes or wider labels."
            ]
        pages[place // sheet.count].append(
            partial(_paint, box=box, code=code, modules=modules, stock=stock)
        )
    if not labels:
        warnings = [f"{NO_LABELS}: nothing {'is placed' if since is None else 'has changed'}."]
        pages = [[partial(_paint_nothing, box=sheet.box(0), words=warnings[0])]]
    return _booklet(f"Shelf labels {one_line(plan.name)}", sheet, pages), warnings


def _booklet(title: str, sheet: Stationery, pages: list[Page]) -> Booklet:
    inked = _inside(sheet.box(0) | sheet.box(sheet.count - 1))
    return Booklet(title, QSizeF(*sheet.page) * MM, pages, inked, True, True)


def _inside(label: QRectF) -> QRectF:
    return label.adjusted(2.5 * MM, 1.8 * MM, -2.5 * MM, -1.8 * MM)


def alignment_page(stationery: str) -> Booklet:
    """Each label's middle and inner edge, to hold against a sheet and set the offset by."""
    start_qt()
    sheet = STATIONERY[stationery]

    def paint(painter: QPainter, box: QRectF) -> None:
        painter.setPen(QPen(PAPER.text, 0.5))
        painter.drawRect(box.adjusted(3 * MM, 3 * MM, -3 * MM, -3 * MM))
        lines = [
            "This frame should be 3 mm from each edge.",
            "If not, shift the labels by the difference.",
        ]
        write_lines(painter, box.adjusted(0, box.height() / 2 - 9, 0, 0), lines, 8, PAPER.text, 0.5)

    page: Page = [partial(paint, box=sheet.box(place)) for place in range(sheet.count)]
    return _booklet("Label test page", sheet, [page])


def _wording(stock: Stock) -> tuple[str | None, ...]:
    return stock.product.name, stock.product.barcode, stock.placement.orientation


def _paint_nothing(painter: QPainter, box: QRectF, words: str) -> None:
    write(painter, box, words, 8, PAPER.text, 0.5)


def _paint_bars(painter: QPainter, box: QRectF, modules: str, most_dots: int = 4) -> None:
    module = min(most_dots, _dots(modules, box.width())) * _DOT
    left = round((box.center().x() - len(modules) * module / 2) / _DOT) * _DOT
    for bar in re.finditer("1+", modules):
        # A hair inside the dots, so that rounding cannot spread a bar to the next.
        x, width = left + bar.start() * module + 0.03, len(bar[0]) * module - 0.06
        painter.fillRect(QRectF(x, box.top(), width, box.height()), PAPER.text)


def _paint(painter: QPainter, box: QRectF, code: str, modules: str, stock: Stock | None) -> None:
    inner = _inside(box)
    height = inner.height() * (1 if stock else 1.7)  # with no product, the code takes it all
    size = max(7, min(int(height * 0.26), int(100 * inner.width() / width_of(code, 100, True)) - 1))
    write(
        painter,
        QRectF(inner.left(), inner.top(), inner.width(), height * 0.26),
        code,
        size,
        PAPER.text,
        0.5,
        True,
    )
    _paint_bars(
        painter, QRectF(box.left(), inner.top() + height * 0.28, box.width(), height * 0.3), modules
    )
    if stock:
        _paint_product(painter, inner.adjusted(0, height * 0.61, 0, 0), stock, height)


def _paint_product(painter: QPainter, words: QRectF, stock: Stock, height: float) -> None:
    product = stock.product
    size = 7 if height < 80 else 9 if height < 120 else 11
    if product.barcode and (bars := _modules(product.barcode)):
        width = (len(bars) + 2 * _QUIET) * 2 * _DOT + 0.1
        if words.width() - width >= 45 * MM:
            corner = QRectF(words.right() - width, words.top() + 4, width, words.height() - 13)
            _paint_bars(painter, corner, bars, 2)
            write(
                painter,
                QRectF(corner.left(), corner.bottom(), width, 9),
                product.barcode,
                7,
                PAPER.text,
                0.5,
            )
            words.setRight(corner.left())
    # The SKU is what a picker checks from arm's length, so it takes what room there is.
    large = int(min(words.height() * 0.55, 99 * words.width() / width_of(product.sku, 100, True)))
    large = max(7, large)
    skus = wrapped(product.sku, words.width(), large, True, most=2)
    write_lines(painter, words.translated(0, -large * 0.15), skus, large, PAPER.text, bold=True)
    stance = [counted(stock.placement.facings, "facing")] * (not stock.is_in_bins)
    facings = ", ".join(stance + ["turned"] * (stock.placement.orientation == "side"))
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
    words.setTop(words.top() + (len(skus) * 1.2 - 0.2) * large)
    while size > 7 and len(wrapped(name, words.width(), size)) * size * 1.2 > words.height() + 3:
        size -= 1
    most = max(1, int((words.height() + 3) / (size * 1.2)))
    write_lines(painter, words, wrapped(name, words.width(), size, most=most), size, PAPER.text)
