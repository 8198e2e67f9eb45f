"""Where things stand in one bay: in the plan's unit, and on a screen or page."""

import math
from bisect import bisect_left, bisect_right
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from itertools import accumulate, groupby, pairwise
from operator import attrgetter, itemgetter
from statistics import median
from typing import NamedTuple

from PySide6.QtCore import QPointF, QRectF

from rackplanner.model.bay_layout import BayLayout, Stock
from rackplanner.model.places.bins import Bins, bins_in
from rackplanner.model.places.positions import positions_of
from rackplanner.model.places.rack import overstock_on
from rackplanner.model.plan import Key, Overstock
from rackplanner.model.units import MILLIMETRES

_LEEWAY = 1.02  # a shelf may be so full, as a share of its bay, before room is made for it
_USUAL_HEIGHT_MM = 400
_PLACES = 6  # of decimals, to which edges that touch are equal


@dataclass(slots=True, eq=False)
class Box:
    """A placement's facings that stand side by side, with their gaps."""

    left: float
    width: float
    height: float
    facings: int
    stock: Stock


def _boxes(left: Decimal, stock: Stock, bins: Bins, clear: float) -> Iterator[Box]:
    """Yields a stock's boxes.

    In bins, one for each unbroken run of them, and one for what overflows.
    """
    facings, each = stock.placement.facings, float(stock.each)
    height = float(stock.product.height or 0) * stock.facing.high
    if not stock.is_in_bins:
        yield Box(float(left), each * facings or clear / 4, height or 0.7 * clear, facings, stock)
        return
    height = height if height > clear else 0.88 * clear  # a bin is full, whatever is in it
    end = stock.shelf.bin_count + 1
    numbers = [*bins, *range(end, end + facings - len(bins))]
    for _, run in groupby(enumerate(numbers), lambda pair: pair[1] - pair[0]):
        (_, first), *rest = run
        yield Box((first - 1) * each, (1 + len(rest)) * each, height, 1 + len(rest), stock)


class BandSpan(NamedTuple):
    """A part of a bay's length in which all products, on every shelf, are of one band."""

    band: str | None  # none where they are of several, or where one has no band
    left: float
    right: float


def _band_spans(boxes: list[Box]) -> list[BandSpan]:
    """Walks the boxes' edges from the left. An empty gap does not end a span."""
    edges = [(round(box.left, _PLACES), box.stock.band, 1) for box in boxes]
    edges += [(round(box.left + box.width, _PLACES), box.stock.band, -1) for box in boxes]
    standing = Counter[str | None]()
    spans: list[BandSpan] = []
    for (left, band, step), (right, _, _) in pairwise(sorted(edges, key=itemgetter(0))):
        standing[band] += step
        if not standing[band]:
            del standing[band]
        if left == right or not standing:
            continue
        only = next(iter(standing)) if len(standing) == 1 else None
        start = spans.pop().left if spans and spans[-1].band == only else left
        spans.append(BandSpan(only, start, right))
    return spans


class BayScene:
    """A bay's boxes and shelves, in the plan's unit.

    A shelf or a product with no height is drawn with a believable one.
    """

    def __init__(self, layout: BayLayout) -> None:
        self.layout = layout
        self.length, self.gap = float(layout.longest), float(layout.setting.gap)
        positions = positions_of(layout)
        usual = min(_USUAL_HEIGHT_MM / float(MILLIMETRES[layout.setting.unit]), self.length / 2)
        self.heights: dict[int, float] = {}
        self.lineups: dict[int, list[Box]] = {}
        for number, lineup in layout.lineups.items():
            clear = float(layout.shelves[number].height or usual)
            standing = zip(positions.lefts[number], lineup, strict=True)
            self.lineups[number] = boxes = [
                box
                for left, stock in standing
                for box in _boxes(left, stock, bins_in(layout).get(stock.key, ()), clear)
            ]
            boxes.sort(key=attrgetter("left"))
            if layout.shelves[number].height is None:
                clear = max([clear, *(1.05 * box.height for box in boxes)])
            self.heights[number] = clear
        ends = (lineup[-1].left + lineup[-1].width for lineup in self.lineups.values() if lineup)
        # An overfull shelf sticks out. Room is made for it in steps, so the view seldom jumps.
        tenths = math.ceil(10 * (max([self.length, *ends]) / self.length - _LEEWAY))
        self.extent = self.length * (1 + min(max(0, tenths), 10) / 10)
        self.floors = dict(enumerate(accumulate(self.heights.values(), initial=0.0), 1))
        self.height = self.floors[len(self.floors)]

    @cached_property
    def boxes(self) -> dict[Key, Box]:
        return {box.stock.key: box for lineup in self.lineups.values() for box in lineup}

    @cached_property
    def band_spans(self) -> list[BandSpan]:
        """The bands' spans, from left to right. Together they cover every product."""
        boxes = [box for lineup in self.lineups.values() for box in lineup]
        if self.layout.bands or not boxes:
            return _band_spans(boxes)
        return [BandSpan(None, 0, max(box.left + box.width for box in boxes))]

    @cached_property
    def usual_width(self) -> float:
        """The median width of a placement."""
        return median(
            [box.width for lineup in self.lineups.values() for box in lineup] or [self.length]
        )

    def box(self, key: Key) -> Box:
        return next(box for box in self.lineups[key.shelf] if box.stock.key == key)

    def between(self, number: int, start: float, end: float) -> list[Box]:
        lineup = self.lineups[number]
        first = bisect_left(lineup, start, key=lambda box: box.left + box.width)
        return lineup[first : bisect_right(lineup, end, key=lambda box: box.left)]

    def height_of(self, shelves: range) -> float:
        return self.floors[shelves.stop] - self.floors[shelves.start]

    @property
    def shelves(self) -> range:
        return range(1, len(self.lineups) + 1)


@dataclass(frozen=True)
class BayFrame:
    """A bay's place and scale on a screen or page.

    Beams carry text, so they keep one thickness at any scale.
    """

    scene: BayScene
    scale: float
    left: float
    top: float
    beam: float
    shelves: range

    def x(self, along: float) -> float:
        return self.left + along * self.scale

    def along(self, x: float) -> float:
        return (x - self.left) / self.scale

    def surface(self, number: int) -> float:
        floors, stop = self.scene.floors, self.shelves.stop
        above = (floors[stop] - floors[number]) * self.scale
        return self.top + above + (stop - number - 1) * self.beam

    @property
    def rect(self) -> QRectF:
        height = self.surface(self.shelves.start) + self.beam - self.top
        return QRectF(self.left, self.top, self.scene.length * self.scale, height)

    def space(self, number: int) -> QRectF:
        """The clear space of a shelf."""
        height = self.scene.heights[number] * self.scale
        length = float(self.scene.layout.shelves[number].length) * self.scale
        return QRectF(self.left, self.surface(number) - height, length, height)

    def shelves_between(self, top: float, bottom: float) -> list[int]:
        """The shelves with any of their clear space or their beam between those heights."""
        heights, floors = self.scene.heights, {n: self.surface(n) for n in self.shelves}
        return [
            number
            for number, floor in floors.items()
            if floor - heights[number] * self.scale < bottom and floor + self.beam > top
        ]

    def beam_of(self, number: int) -> QRectF:
        space = self.space(number)
        return QRectF(space.left(), space.bottom(), space.width(), self.beam)

    def rect_of(self, box: Box) -> QRectF:
        height = box.height * self.scale
        top = self.surface(box.stock.key.shelf) - height
        return QRectF(self.x(box.left), top, box.width * self.scale, height)

    def bin_rect(self, shelf: int, number: int) -> QRectF:
        space = self.space(shelf)
        pitch = float(self.scene.layout.shelves[shelf].bin_width or 0) * self.scale
        return QRectF(space.left() + pitch * (number - 1), space.top(), pitch, space.height())

    def overstock_rects(self) -> list[tuple[Overstock, QRectF]]:
        return [
            (held, self.bin_rect(number, held.bin))
            for number in self.shelves
            for held in overstock_on(self.scene.layout.shelves[number])
        ]

    def shelf_at(self, y: float) -> int | None:
        inside = (
            n for n in self.shelves if self.space(n).top() <= y <= self.surface(n) + self.beam
        )
        return next(inside, None)

    def box_at(self, point: QPointF) -> Box | None:
        number = self.shelf_at(point.y())
        if number is None or point.y() > self.surface(number):
            return None
        along = self.along(point.x())
        # A flat box is hard to hit, so it answers to a little of the air above it.
        reach = self.surface(number) - point.y()
        boxes = self.scene.between(number, along, along)
        return next((b for b in boxes if reach <= max(b.height * self.scale, self.beam)), None)
