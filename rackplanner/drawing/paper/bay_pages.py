"""One bay: its picture and its table, on one sheet that can hang on it, or else on several."""

from collections.abc import Iterator, Mapping
from functools import cached_property
from itertools import chain, pairwise

from PySide6.QtCore import QRectF

from rackplanner.drawing.paper.bay_picture import BayPicture
from rackplanner.drawing.paper.flow import Column, Flow, PrintedTable, least_widths
from rackplanner.drawing.paper.remarks import (
    add_approval,
    are_short,
    has_names,
    kept_apart,
    note_in_row,
    plan_notes,
    product_notes,
    shelf_facts,
)
from rackplanner.drawing.paper.sheets import Page
from rackplanner.drawing.rack.bay_painter import shelf_tags, shelf_use
from rackplanner.drawing.rack.bay_scene import BayScene
from rackplanner.drawing.rack.marks import Marks
from rackplanner.drawing.style.text import LEADING
from rackplanner.language import _, pgettext
from rackplanner.model.bay_layout import BayLayout, volume_used
from rackplanner.model.layout import Layout
from rackplanner.model.places.locations import codes_of
from rackplanner.model.places.positions import positions_of
from rackplanner.model.plan import Key, title_of
from rackplanner.model.wording import amount, one_line, rounded, shortened

_GUTTER = 14.0
_PICTURE_BESIDE_NAMES = 0.66  # of the page's width
_MOST_FOR_NAMES = 0.45  # of the room that a picture has
_MOST_FOR_REMARKS = 0.3  # of a bay's page
_PICTURE_SHARES = [0.42, 0.35, 0.28]  # of the page's width
# The size of the text and the most lines in a cell, from the best to the tightest.
_TYPES = ((9, 2), (8, 2), (7, 2), (7, 1))


def _short_columns() -> dict[str, Column]:
    """The columns of a table that shares a page with its picture."""
    return {
        "number": Column(_("No."), 1, True),
        "shelf": Column(_("Shelf"), 0.5),
        "code": Column(_("Location"), bold=True),
        "left": Column(pgettext("distance from the left upright", "Left"), 1),
        "sku": Column(_("SKU")),
        "name": Column(_("Name"), stretches=True),
        "facings": Column(_("Facings"), 0.5),
        "capacity": Column(pgettext("how many boxes fit", "Holds"), 1),
        "turned": Column(""),
    }


class BayPages:
    def __init__(
        self, layout: Layout, bay: BayLayout, codes: Mapping[Key, str], marks: Marks
    ) -> None:
        self.layout, self.bay, self.codes, self.marks = layout, bay, codes, marks
        self.scene, self._short_columns = BayScene(bay), _short_columns()
        self.numbers = {stock.key: number for number, stock in enumerate(bay.stocks, 1)}

    def _whole_picture(self, area: QRectF) -> BayPicture:
        return BayPicture(self.scene, self.marks, self.numbers, Flow(area), is_whole=True)

    def add_picture(self, flow: Flow) -> None:
        """Adds the shelves' heights and limits, and the picture with its products' names."""
        flow.key(shelf_facts(self.bay))
        flow.need(flow.area.height() / 2)
        picture = BayPicture(self.scene, self.marks, self.numbers, flow)
        key_room = min(picture.key_height + 6, _MOST_FOR_NAMES * flow.room)
        picture = BayPicture(self.scene, self.marks, self.numbers, flow, key_room=key_room)
        area = QRectF(flow.area.left(), flow.y, flow.area.width(), flow.room)
        width = area.width() * (_PICTURE_BESIDE_NAMES if has_names(self.bay) else 1)
        whole = self._whole_picture(area.adjusted(0, 0, width - area.width(), 0))
        names = Flow(area.adjusted(width + _GUTTER, 6, 0, 0))
        if has_names(self.bay):
            stocks = enumerate(self.bay.stocks, 1)
            names.key([f"{n}. {title_of(stock.product)}" for n, stock in stocks], least_across=1)
        if len(names.pages) == 1 and whole.is_legible and whole.scale > picture.scale:
            whole.lay_out()
            flow.pages[-1] += chain(*whole.flow.pages, *names.pages)
            flow.y = max(whole.flow.y, names.y)
        else:
            picture.lay_out()

    def _rows(self, number: int) -> Iterator[dict[str, str]]:
        lefts, places = (
            positions_of(self.bay).lefts[number],
            2 if self.bay.setting.unit == "in" else 1,
        )
        for stock, left in zip(self.bay.lineups[number], lefts, strict=True):
            at, cover = stock.placement, self.layout.holding(stock.key.sku).days_of_cover
            facing, capacity, is_turned = stock.facing, stock.capacity, at.orientation == "side"
            cells = {
                "number": str(self.numbers[stock.key]),
                "shelf": str(number),
                "code": one_line(self.codes[stock.key]),
                "left": rounded(left, places),
                "sku": one_line(at.sku),
                "name": one_line(stock.product.name),
                "category": shortened(stock.product.category or "", 24),
                "facings": f"{at.facings} × {facing.deep} × {facing.high}",
                "capacity": rounded(capacity, 2) if capacity else "",
                "orientation": _("side (turned)")
                if is_turned
                else pgettext("orientation", "front"),
                "turned": _("turned") if is_turned else "",
                "cover": "" if cover is None else rounded(cover),
                "note": note_in_row(stock.product),
            }
            if not stock.is_in_bins:
                yield cells
                continue
            held = rounded(facing.boxes, 2) if facing.boxes else ""
            for code in codes_of(self.layout, stock) or [_("no bin")]:
                yield cells | {"code": one_line(code), "left": "", "facings": "", "capacity": held}

    def list_shelves(self, flow: Flow) -> None:
        bay, unit = self.bay, self.bay.setting.unit
        columns = {
            "number": Column(_("No."), 1, True),
            "code": Column(_("Location"), bold=True),
            "left": Column(_("From left ({unit})").format(unit=unit), 1),
            "sku": Column(_("SKU")),
            "name": Column(_("Name"), stretches=True),
            "category": Column(_("Category")),
            "facings": Column(_("Facings × deep × high"), 0.5),
            "capacity": Column(_("Capacity"), 1),
            "orientation": Column(_("Orientation")),
            "cover": Column(_("Days of cover"), 1),
            "note": Column(_("Note")),
        }
        tables = []
        for number, shelf in bay.shelves.items():
            rows = [[cells[name] for name in columns] for cells in self._rows(number)]
            facts = [
                pgettext("the lowest shelf", "floor") if number == 1 else "",
                shelf_tags(bay, number),
                _("{length} long").format(length=amount(shelf.length, unit)),
                shelf_use(bay, number) if rows else pgettext("a shelf", "empty"),
                volume_used(bay, number),
            ]
            heading = _("Shelf {number}").format(number=number)
            tables.append(PrintedTable(heading, " · ".join(filter(None, facts)), rows))
        flow.tables(list(columns.values()), tables)

    @cached_property
    def _short_rows(self) -> list[dict[str, str]]:
        return [cells for number in self.bay.shelves for cells in self._rows(number)]

    @cached_property
    def _short_cells(self) -> list[list[str]]:
        return [[row[name] for name in self._short_columns] for row in self._short_rows]

    @property
    def _is_wide(self) -> bool:
        return self.scene.extent > 1.2 * self.scene.height

    def _short_table(self, area: QRectF, size: int, lines: int) -> Flow:
        rows, flow = self._short_rows, Flow(area, size, lines)
        firsts = {n for n, (a, b) in enumerate(pairwise(rows), 1) if a["shelf"] != b["shelf"]}
        if rows:
            flow.tables(
                [*self._short_columns.values()], [PrintedTable("", "", self._short_cells, firsts)]
            )
        return flow

    def _beside(self, area: QRectF, size: int, lines: int) -> Iterator[tuple[BayPicture, Flow]]:
        """Yields the picture with its table beside it, if that fits.

        A wide bay takes all the width that its table can spare.
        """
        needs = least_widths([*self._short_columns.values()], self._short_cells, size)
        spare = [1 - (_GUTTER + need) / area.width() for need in needs if self._is_wide]
        for share in [s for s in spare if s > _PICTURE_SHARES[0]] + _PICTURE_SHARES:
            width = area.width() * share
            table = self._short_table(area.adjusted(width + _GUTTER, 0, 0, 0), size, lines)
            if len(table.pages) == 1:
                yield self._whole_picture(area.adjusted(0, 0, width - area.width(), 0)), table
                return

    def _above(self, area: QRectF, size: int, lines: int) -> Iterator[tuple[BayPicture, Flow]]:
        table = self._short_table(area, size, lines)
        if len(table.pages) == 1 and table.room > area.height() / 4:
            picture = self._whole_picture(area.adjusted(0, 0, 0, table.room - area.height()))
            yield picture, self._short_table(area.adjusted(0, picture.height, 0, 0), size, lines)

    def pages(self, area: QRectF) -> list[Page]:
        """Lays out the bay's pages. The plan's notes are on every bay's page, if they are short."""
        general, flow = plan_notes(self.layout.plan), Flow(area)
        if not are_short(general, area):
            general = [_("The plan has long notes, which are on a page of their own.")]
        notes = [*general, *kept_apart(self.layout, self.bay), *product_notes(self.bay)]
        add_approval(flow)
        later: list[str] = []
        if flow.height_of(lambda trial: trial.paragraphs(notes)) > _MOST_FOR_REMARKS * flow.room:
            notes, later = [_("The notes for this bay follow. Hang them with this page.")], notes

        def add_remarks(onto: Flow) -> None:
            onto.key(shelf_facts(self.bay))
            onto.paragraphs(notes)

        height = flow.height_of(add_remarks)
        page = self._one_page(area.adjusted(0, 0, 0, -(flow.foot + height + 4)))
        if page:
            flow.pages[0] += page
            flow.y += flow.room - height
            add_remarks(flow)
        else:
            flow.paragraphs(notes)
            self.add_picture(flow)
            self.list_shelves(flow)
        flow.paragraphs(later)
        return flow.pages

    def _one_page(self, area: QRectF) -> Page | None:
        """One page with the picture and the table, if both fit legibly."""
        for size, lines in _TYPES[self._is_wide :]:
            if (len(self._short_rows) + 1) * size * LEADING > area.height():
                continue
            ways = [self._above, self._beside] if self._is_wide else [self._beside]
            fitting = [
                trial for way in ways for trial in way(area, size, lines) if trial[0].is_legible
            ]
            if fitting:
                picture, table = max(fitting, key=lambda trial: trial[0].scale)
                picture.lay_out()
                return [*chain(*picture.flow.pages, *table.pages)]
        return None
