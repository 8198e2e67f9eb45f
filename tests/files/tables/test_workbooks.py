"""Merged cells and stray cells, in each format of workbook."""

import io
import re
import struct
import zipfile

import odf.opendocument
import odf.table
import odf.text
import openpyxl
import pytest
import xlwt

from rackplanner import PlanError
from rackplanner.files.tables.sources import sheets
from rackplanner.files.tables.sources.sheets import workbook_sheets
from rackplanner.files.tables.sources.unseen import unseen_in

TABLE = [["SKU", "Category", "Width mm", "Depth mm"], ["A", "Nuts", 10, 20], ["B", None, 30, 40]]
CELLS = {(r, c): value for r, row in enumerate(TABLE) for c, value in enumerate(row) if value}


def saved(book):
    book.save(data := io.BytesIO())
    return data.getvalue()


def zipped(members):
    with zipfile.ZipFile(data := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return data.getvalue()


def xlsx(cells, merged=None, tabs=("Items",)):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for sheet in map(book.create_sheet, tabs):
        for (row, column), value in cells.items():
            sheet.cell(row + 1, column + 1, value).number_format = "0.0"
        if merged:
            row, column = (n + 1 for n in merged)
            sheet.merge_cells(None, row, column, row + 1, column)
    return saved(book)


def prefixed_xlsx(cells):
    """An .xlsx as Microsoft's Open XML library writes it, with a prefix on every element."""
    with zipfile.ZipFile(io.BytesIO(xlsx(cells))) as archive:
        members = {name: archive.read(name) for name in archive.namelist()}
    path = "xl/worksheets/sheet1.xml"
    members[path] = re.sub(rb"<(/?)(?=\w)", rb"<\1x:", members[path]).replace(
        b"xmlns=", b"xmlns:x="
    )
    return zipped(members)


def xls(cells, merged=None):
    book = xlwt.Workbook()
    sheet = book.add_sheet("Items")
    for (row, column), value in cells.items():
        sheet.write(row, column, value)
    if merged:
        sheet.merge(merged[0], merged[0] + 1, merged[1], merged[1])
    return saved(book)


def ods(cells, merged=None):
    book, sheet = odf.opendocument.OpenDocumentSpreadsheet(), odf.table.Table(name="Items")
    next_row = 0
    for row in sorted({row for row, _ in cells}):
        if row > next_row:
            sheet.addElement(gap := odf.table.TableRow(numberrowsrepeated=row - next_row))
            gap.addElement(odf.table.TableCell(numbercolumnsrepeated=1024))
        sheet.addElement(line := odf.table.TableRow())
        next_row, next_column = row + 1, 0
        for column in sorted(c for r, c in cells if r == row):
            if column > next_column:
                kind = odf.table.CoveredTableCell if merged else odf.table.TableCell
                line.addElement(kind(numbercolumnsrepeated=column - next_column))
            value, next_column = cells[row, column], column + 1
            attributes = {} if value is None else {"valuetype": "string"}
            attributes |= {"numberrowsspanned": 2} if (row, column) == merged else {}
            line.addElement(cell := odf.table.TableCell(**attributes))
            cell.addElement(odf.text.P(text=value))
    book.spreadsheet.addElement(sheet)
    return saved(book)


def xlsb(cells):
    def record(kind, body=b""):
        head = [kind] if kind < 128 else [kind & 127 | 128, kind >> 7]
        return bytes([*head, len(body)]) + body

    def wide(text):
        return struct.pack("<I", len(text)) + text.encode("utf-16-le")

    sheet = record(129) + record(148, bytes(16)) + record(145)
    for (row, column), value in sorted(cells.items()):
        place = struct.pack("<II", column, 0)
        sheet += record(0, struct.pack("<I", row) + bytes(13))
        sheet += record(1, place) if value is None else record(6, place + wide(str(value)))
    tab = record(156, struct.pack("<II", 0, 1) + wide("rId1") + wide("Items"))
    kinds = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
    link = '<Relationships><Relationship Id="rId1" Type="{}/{}" Target="{}"/></Relationships>'
    return zipped(
        {
            "_rels/.rels": link.format(kinds, "officeDocument", "xl/workbook.bin"),
            "xl/workbook.bin": tab + record(144) + record(132),
            "xl/_rels/workbook.bin.rels": link.format(kinds, "worksheet", "worksheets/Items.bin"),
            "xl/worksheets/Items.bin": sheet + record(146),
        }
    )


FORMATS = [xlsx, prefixed_xlsx, xls, ods, xlsb]


@pytest.mark.parametrize("write", [xlsx, xls, ods])
def test_a_merged_cell_counts_for_each_of_its_rows(bring, write):
    products = bring(write(CELLS, merged=(1, 1))).products
    assert [products[sku].category for sku in "AB"] == ["Nuts", "Nuts"]


@pytest.mark.parametrize("write", FORMATS)
@pytest.mark.parametrize("strays", [[(65_000, 255)], [(0, 255), (65_000, 0)]])
def test_a_far_stray_cell_is_named_before_memory_is_taken(monkeypatch, write, strays):
    monkeypatch.setattr("python_calamine.CalamineWorkbook", None)
    with pytest.raises(PlanError, match=r'"Items" is nearly empty.* row 65,001 and column IV\.'):
        workbook_sheets(write(CELLS | dict.fromkeys(strays, "x")))


@pytest.mark.parametrize("write", FORMATS)
def test_a_near_stray_cell_and_a_far_empty_one_are_read(write):
    (sheet,) = workbook_sheets(write(CELLS | {(499, 29): "x", (65_000, 255): None}))
    assert (len(sheet.rows), sheet.rows[1][:2], sheet.rows[499][29]) == (500, ["A", "Nuts"], "x")


def test_stray_cells_on_several_sheets_add_up():
    with pytest.raises(PlanError, match="nearly empty"):
        workbook_sheets(xlsx(CELLS | {(9_000, 99): "x"}, tabs="ABC"))


def test_cells_without_addresses_are_measured():
    rows = "<row><c><v>1</v></c></row>" * 6 + "<row>" + "<c/>" * 40 + "<c><v>1</v></c><c/></row>"
    (sheet,) = unseen_in(zipped({"xl/worksheets/sheet1.xml": rows})).values()
    assert (sheet.height, sheet.width, sheet.filled) == (7, 41, 7)


@pytest.mark.parametrize("write", FORMATS)
def test_too_many_rows_are_refused_by_the_limit(write):
    with pytest.raises(PlanError, match="the limit is 1 rows"):
        workbook_sheets(write(CELLS), most_rows=1)


def test_a_lack_of_memory_is_not_called_damage(bring, monkeypatch):
    monkeypatch.setattr(sheets, "_CELL_BYTES", 1 << 56)
    assert "not enough free memory" in bring(xlsx(CELLS)).error
