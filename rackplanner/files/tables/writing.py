"""A plan as a table for Excel or a WMS, which the importer reads back."""

import csv
import io
import re
from decimal import Decimal
from typing import TypeAlias

from rackplanner.model.fields import PRODUCT_FIELDS
from rackplanner.model.layout import Layout
from rackplanner.model.places.locations import location_codes
from rackplanner.model.places.positions import positions_of
from rackplanner.model.plan import Plan, Product
from rackplanner.model.typed import show
from rackplanner.model.work.changes import changes_between

Rows: TypeAlias = list[list[str | Decimal | int | None]]
_LOOKS_LIKE_A_FORMULA = re.compile(r"'*[=+\-@\t\r]")


def product_headings(plan: Plan) -> list[str]:
    return [field.heading(plan) for field in PRODUCT_FIELDS.values()]


def product_cells(product: Product) -> list[str | Decimal | int | None]:
    quoted = (
        '"' + tag.replace('"', '""') + '"' if re.search('[,;|"]', tag) else tag
        for tag in product.tags
    )
    special = {"tags": ", ".join(quoted), "can_turn": show(product.can_turn)}
    return [special.get(name, getattr(product, name)) for name in PRODUCT_FIELDS]


def plan_rows(plan: Plan, since: Plan | None = None) -> Rows:
    """A row for each placement; then, with no location, one for each product that has none."""
    layout, codes = Layout(plan), location_codes(plan)
    lefts = positions_of(layout).lefts
    places = [
        "Location",
        "Shelf",
        "Position",
        f"From left ({plan.unit})",
        "Facings",
        "Orientation",
        "Locked",
    ]
    stocks = ["Units deep", "Units high", "Capacity", "Days of cover"]
    rows: Rows = [[*places, *product_headings(plan), *stocks]]
    skus = []
    for number, row in layout.rows.items():
        for position, (stock, left) in enumerate(zip(row, lefts[number], strict=True), 1):
            at, cover = stock.placement, layout.days_of_cover(stock.key[0])
            days = None if cover is None else Decimal(f"{cover:.1f}")
            place = (
                codes[stock.key],
                number,
                position,
                left,
                at.facings,
                at.orientation,
                show(at.locked),
            )
            rows.append(
                [
                    *place,
                    *product_cells(stock.product),
                    stock.deep,
                    stock.high,
                    stock.capacity,
                    days,
                ]
            )
            skus.append(at.sku)
    for product in (p for p in plan.products if p.sku not in layout.by_sku):
        rows.append([*[None] * len(places), *product_cells(product), *[None] * len(stocks)])
        skus.append(product.sku)
    if since is not None:
        told: dict[str, list[str]] = {}
        for change in changes_between(since, plan):
            told.setdefault(change.sku, []).append(change.message)
        for cells, words in zip(
            rows, ["Change", *(" ".join(told.get(sku, ())) for sku in skus)], strict=True
        ):
            cells.append(words)
    return rows


def unguarded(text: str) -> str:
    """Takes off the apostrophe that `as_text` puts on."""
    return text[1:] if text.startswith("'") and _LOOKS_LIKE_A_FORMULA.match(text) else text


def as_text(rows: Rows, separator: str = ",") -> str:
    """Text that a spreadsheet would take for a formula gets an apostrophe in front."""
    text = io.StringIO()
    csv.writer(text, delimiter=separator).writerows(
        [f"'{c}" if isinstance(c, str) and _LOOKS_LIKE_A_FORMULA.match(c) else show(c) for c in row]
        for row in rows
    )
    return text.getvalue()


def as_csv(rows: Rows) -> bytes:
    return as_text(rows).encode("utf-8-sig")  # Excel needs the mark to read UTF-8


def as_xlsx(rows: Rows, name: str = "Placements", text_columns: tuple[int, ...] = ()) -> bytes:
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
            width = min(45, 4 + max(len(show(row[x])) for row in rows[:500]))
            sheet.set_column(
                x, x, max(width, 18 * (x in text_columns)), text if x in text_columns else None
            )
        sheet.freeze_panes(1, 0)
        sheet.autofilter(0, 0, len(rows) - 1, len(rows[0]) - 1)
    return data.getvalue()


def template(plan: Plan) -> bytes:
    """Its text columns are formatted as text, so that Excel keeps an SKU's zeros."""
    texts = tuple(x for x, field in enumerate(PRODUCT_FIELDS.values()) if field.kind == "text")
    return as_xlsx([[*product_headings(plan)]], "Products", texts)
