"""A plan as a table for Excel or a WMS, which the importer reads back."""

import csv
import io
import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal
from itertools import chain
from typing import Any, TypeAlias

from rackplanner.language import speaking
from rackplanner.language.languages import ENGLISH
from rackplanner.model.bay_layout import Stock, boxes_shown
from rackplanner.model.fields import PRODUCT_FIELDS
from rackplanner.model.layout import Layout, layout_of
from rackplanner.model.places.bins import bins_of
from rackplanner.model.places.locations import codes_of
from rackplanner.model.places.settling import standing_in
from rackplanner.model.plan import Plan, Product, Spot, classes_of, has_demand
from rackplanner.model.typed import for_file
from rackplanner.model.work.labour import product_hours
from rackplanner.model.work.levels import Levels, levels_by_key
from rackplanner.rules.reslotting.work_order import steps_between

Rows: TypeAlias = list[list[str | Decimal | int | None]]
_LOOKS_LIKE_A_FORMULA = re.compile(r"'*[=+\-@\t\r]")
# Programs rely on these columns, so their headings are English and never change,
# and new ones come last.
_FIRST_FIELDS = [name for name, field in PRODUCT_FIELDS.items() if field.version == 1]
# untranslated: headers
_LATER_FIELDS = {"picks": "Picks per week", "pack": "Pack"}
# untranslated: headers
_OF_PLACE = (
    "Location",
    "Shelf",
    "Position",
    "From left ({unit})",
    "Facings",
    "Orientation",
    "Locked",
)
_OF_STOCK = ("Units deep", "Units high", "Capacity", "Days of cover")  # untranslated: headers
_SHEET = "Placements"  # untranslated: programs look for this sheet
_UNITS = "Capacity (units)"  # untranslated: a header. Capacity itself counts boxes


def product_headings(plan: Plan) -> list[str]:
    """The headers of a product's own columns, which are English in every language."""
    with speaking(ENGLISH):
        first = [replace(PRODUCT_FIELDS[name], per="").heading(plan) for name in _FIRST_FIELDS]
    return [*first, *_LATER_FIELDS.values()]


def _bin_headings(plan: Plan) -> list[str]:
    is_used = plan.has_bins or any(product.bin_holds for product in plan.products)
    return ["Bin holds"] if is_used else []  # untranslated: a header


def _in_one_cell(names: Sequence[str]) -> str:
    return ", ".join(
        '"' + name.replace('"', '""') + '"' if re.search('[,;|"]', name) else name for name in names
    )


def product_cells(product: Product) -> list[str | Decimal | int | None]:
    special = {"tags": _in_one_cell(product.tags), "can_turn": for_file(product.can_turn)}
    return [special.get(name, getattr(product, name)) for name in (*_FIRST_FIELDS, *_LATER_FIELDS)]


# untranslated: headers
def _plan_headings(
    plan: Plan, has_changes: bool, has_words: bool, has_levels: bool, has_faces: bool
) -> list[str]:
    """The header of `plan_rows`, with the columns that this plan uses."""
    of_product, split = product_headings(plan), len(_FIRST_FIELDS)
    headings = [heading.format(unit=plan.unit) for heading in _OF_PLACE]
    headings += [*of_product[:split], *_OF_STOCK]
    if has_changes:
        headings.append("Change")
    headings += ["Bay", *of_product[split:], "Hours per week", *_bin_headings(plan)]
    if plan.aisles:
        headings += ["Aisle", "Side"]
    headings.append(_UNITS)
    if has_words:
        headings += ["Note", "Classes"]
    if has_levels:
        headings += ["Face min", "Face max"]
    if has_faces:
        headings.append("Max faces")
    return headings


def plan_rows(plan: Plan, since: Plan | None = None) -> Rows:
    """A row for each placement; then, with no location, one for each product that has none."""
    layout = layout_of(plan)
    hours, split = product_hours(layout), len(_FIRST_FIELDS)
    told: dict[str, list[str]] = {}
    for step in steps_between(since, plan) if since else ():
        if step.kind != "slide":
            told.setdefault(step.sku, []).append(step.message)
    has_words = any(product.note or classes_of(product) for product in plan.products)
    has_levels, levels = has_demand(plan), levels_by_key(map(layout.holding, layout.by_sku))
    has_faces = any(product.max_bays > 1 for product in plan.products)
    has_bin_holds = bool(_bin_headings(plan))
    rows: Rows = [[*_plan_headings(plan, since is not None, has_words, has_levels, has_faces)]]

    entries = {stock: _entries(layout, stock) for stock in layout.stocks}

    def work_a_row(sku: str) -> Decimal | None:
        count = sum(len(entries[stock]) for stock in layout.by_sku.get(sku, ()))
        share = hours[sku].total / max(1, count)
        return Decimal(f"{share:.4f}") if share else None  # untranslated: rounding

    work = {sku: work_a_row(sku) for sku in layout.products}

    def add(
        product: Product,
        place: Sequence[Any],
        stock: Sequence[Any],
        bay: str | None,
        units: Decimal | None,
        face: Levels | None = None,
    ) -> None:
        cells = product_cells(product)
        change = [] if since is None else [" ".join(told.get(product.sku, ()))]
        last: list[Decimal | str | None] = [work[product.sku]]
        if has_bin_holds:
            last.append(product.bin_holds)
        last += layout.floor.side_of.get(bay, (None, None)) if plan.aisles else ()
        rows.append([*place, *cells[:split], *stock, *change, bay, *cells[split:], *last, units])
        if has_words:
            rows[-1] += [product.note, _in_one_cell(classes_of(product))]
        if has_levels:
            rows[-1] += [face.min, face.max] if face else [None, None]
        if has_faces:
            rows[-1].append(product.max_bays)

    positions: Counter[Spot] = Counter()
    for stock, left in chain.from_iterable(map(standing_in, layout.bays.values())):
        at, cover, facing = (
            stock.placement,
            layout.holding(stock.key.sku).days_of_cover,
            stock.facing,
        )
        positions[stock.spot] += 1
        days = None if cover is None else Decimal(f"{cover:.1f}")  # untranslated: rounding
        is_counted = facing.boxes and not (stock.is_in_bins and stock.product.bin_holds)
        stack = (facing.deep, facing.high) if is_counted else (None, None)
        for code, number, facings in entries[stock]:
            along = (number, None) if stock.is_in_bins else (positions[stock.spot], left)
            place = code, at.shelf, *along, facings, at.orientation, for_file(at.locked)
            capacity = facing.boxes and boxes_shown(facing.boxes * facings)
            add(
                stock.product,
                place,
                (*stack, capacity, days),
                at.bay,
                facing.units and facing.units * facings,
                levels.get(stock.key),
            )
    for product in (p for p in plan.products if p.sku not in layout.by_sku):
        add(product, [None] * len(_OF_PLACE), [None] * len(_OF_STOCK), None, None)
    return rows


def _entries(layout: Layout, stock: Stock) -> list[tuple[str, int | None, int]]:
    """A code, a bin and facings for each row: one for each bin, and one for what overflows."""
    codes, facings = codes_of(layout, stock), stock.placement.facings
    if not stock.is_in_bins:
        return [(codes[0], None, facings)]
    filled = zip(codes, bins_of(layout, stock.key), strict=True)
    entries: list[tuple[str, int | None, int]] = [(code, number, 1) for code, number in filled]
    if facings > len(codes):
        entries.append(("", None, facings - len(codes)))
    return entries


def move_rows(plan: Plan, since: Plan) -> Rows:
    """A row for each move, for the WMS.

    What goes to the reserve has no To, and what comes from it no From.
    """
    steps = enumerate(steps_between(since, plan), 1)
    moves: Rows = [
        [move.sku, move.source, move.target, move.capacity, number, move.units, move.quantity]
        for number, step in steps
        for move in step.moves
    ]
    # untranslated: headers
    return [["SKU", "From", "To", "Capacity", "Step", _UNITS, "Quantity"], *moves]


def unguarded(text: str) -> str:
    """Takes off the apostrophe that `as_text` puts on."""
    return text[1:] if text.startswith("'") and _LOOKS_LIKE_A_FORMULA.match(text) else text


def _cell_text(cell: str | Decimal | int | None) -> str:
    if isinstance(cell, str):
        return f"'{cell}" if _LOOKS_LIKE_A_FORMULA.match(cell) else cell
    return "" if cell is None else for_file(cell)


def as_text(rows: Rows, separator: str = ",") -> str:
    """Writes rows as delimited text, the same in every language.

    Text that a spreadsheet would take for a formula gets an apostrophe in front.
    """
    text = io.StringIO()
    csv.writer(text, delimiter=separator).writerows(map(_cell_text, row) for row in rows)
    return text.getvalue()


def as_csv(rows: Rows) -> bytes:
    return as_text(rows).encode("utf-8-sig")  # Excel needs the mark to read UTF-8


def as_xlsx(rows: Rows, name: str = _SHEET, text_columns: tuple[int, ...] = ()) -> bytes:
    import xlsxwriter

    data = io.BytesIO()
    with xlsxwriter.Workbook(data, {"in_memory": True}) as book:
        sheet, text = book.add_worksheet(name), book.add_format({"num_format": "@"})
        bold = book.add_format({"bold": True, "bg_color": "#e6e9ed"})
        for y, row in enumerate(rows):
            for x, cell in enumerate(row):
                if isinstance(cell, str) and cell.startswith("<r>") and cell.endswith("</r>"):
                    sheet.write_rich_string(
                        y, x, cell[:1], cell[1:2], cell[2:], text
                    )  # else taken as XML
                elif isinstance(cell, str) and cell:
                    sheet.write_string(y, x, cell, text if y else bold)
                elif isinstance(cell, Decimal | int):
                    sheet.write_number(y, x, float(cell))
        for x in range(len(rows[0])):
            width = min(45, 4 + max(len(for_file(row[x])) for row in rows[:500]))
            if x in text_columns:
                sheet.set_column(x, x, max(width, 18), text)
            else:
                sheet.set_column(x, x, width)
        sheet.freeze_panes(1, 0)
        sheet.autofilter(0, 0, len(rows) - 1, len(rows[0]) - 1)
    return data.getvalue()


def template(plan: Plan) -> bytes:
    """An empty workbook with the headers of a product list.

    Its text columns are formatted as text, so that Excel keeps an SKU's zeros.
    """
    texts = tuple(x for x, name in enumerate(_FIRST_FIELDS) if PRODUCT_FIELDS[name].kind == "text")
    # untranslated: the sheet's name, which programs look for
    return as_xlsx([[*product_headings(plan), *_bin_headings(plan)]], "Products", texts)
