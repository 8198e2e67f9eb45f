"""Merged, stray and padded cells, passwords and huge sheets, in each format of workbook."""

import html
import io
import json
import re
import struct
import zipfile

import odf.opendocument
import odf.table
import odf.text
import openpyxl
import pytest
import xlrd
import xlwt

from rackplanner import PlanError
from rackplanner.cli import main
from rackplanner.files.tables.sources import sheets
from rackplanner.files.tables.sources.sheets import workbook_sheets
from rackplanner.files.tables.sources.unseen import zipped as zipped_formats
from tests.makers import plan, product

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
            "xl/_rels/workbook.bin.rels": link.format(kinds, "worksheet", "worksheets/sheet1.bin"),
            "xl/worksheets/sheet1.bin": sheet + record(146),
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
    found = workbook_sheets(xlsx(CELLS | {(9_000, 99): "x"}, tabs="ABC"))
    assert ["nearly empty" in sheet.refusal for sheet in found] == [False, True, True]


def test_cells_without_addresses_are_measured():
    rows = "<row><c><v>1</v></c></row>" * 6 + "<row>" + "<c/>" * 40 + "<c><v>1</v></c><c/></row>"
    (sheet,) = zipped_formats.unseen_in_zip(zipped({"xl/worksheets/sheet1.xml": rows})).values()
    assert (sheet.height, sheet.width, sheet.filled) == (7, 41, 7)


@pytest.mark.parametrize("write", FORMATS)
def test_too_many_rows_are_refused_by_the_limit(write):
    with pytest.raises(PlanError, match="the limit is 1 rows"):
        workbook_sheets(write(CELLS), most_rows=1)


def test_a_lack_of_memory_is_not_called_damage(bring, monkeypatch):
    monkeypatch.setattr(sheets, "_CELL_BYTES", 1 << 56)
    assert "not enough free memory" in bring(xlsx(CELLS)).error


def xlsx_of(tabs, number_format="General"):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, cells in tabs.items():
        sheet = book.create_sheet(name)
        for (row, column), value in cells.items():
            sheet.cell(row + 1, column + 1, value).number_format = number_format
    return saved(book)


def xls_of(tabs, number_format="General"):
    book, style = xlwt.Workbook(), xlwt.easyxf(num_format_str=number_format)
    for name, cells in tabs.items():
        sheet = book.add_sheet(name)
        for (row, column), value in cells.items():
            sheet.write(row, column, value, style)
    return saved(book)


def members_of(data):
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def ods_with(tables):
    members = members_of(ods(CELLS))
    start, end = re.split(rb"(?s)<table:table .*</table:table>", members["content.xml"])
    return zipped(members | {"content.xml": start + tables + end})


def ods_of(tabs):
    tables = b""
    for name, cells in tabs.items():
        table = re.search(rb"<table:table .*</table:table>", members_of(ods(cells))["content.xml"])
        tables += table[0].replace(b'"Items"', f'"{html.escape(name)}"'.encode())
    return ods_with(tables)


@pytest.mark.parametrize("write", [xlsx_of, xls_of])
@pytest.mark.parametrize(
    ("number_format", "shown"),
    [
        ("[$-407]0000_)", ["0017", "123456"]),
        ("[Blue]0000;[Red]\\-0000", ["0017", "123456"]),
        ("_(* 0000_);_(* \\(0000\\);_(@_)", ["0017", "123456"]),
        ("##0000", ["0017", "123456"]),
        ('"10;"0000', ["10;0017", "10;123456"]),
        ('\\A\\-000"/B"', ["A-017/B", "A-123456/B"]),
        ("00\\.00\\-0", ["00.01-7", "123.45-6"]),
        ("[<=99999]00000;00000\\-0000", ["00017", "00012-3456"]),
        ("[>999]0;000", ["017", 123456]),
        ("00.00", [17, 123456]),
        ("#,##0_);(#,##0)", [17, 123456]),
        ('0" kg"', [17, 123456]),
        ("[$€-407]00", [17, 123456]),
        ("00E+00", [17, 123456]),
    ],
)
def test_a_padded_number_is_read_as_it_is_shown(write, number_format, shown):
    cells = {(0, 0): 17, (0, 1): 123456, (0, 2): 1.5}
    assert workbook_sheets(write({"Items": cells}, number_format))[0].rows == [[*shown, 1.5]]


@pytest.mark.parametrize(
    ("written", "read"),
    [
        ({17: "0017<text:s/>", 1234: "1234<text:s/>"}, ["0017", 1234]),
        ({17: "A<text:s/>00-17", 1234: "A<text:s/>12-34"}, ["A 00-17", "A 12-34"]),
        ({17: "<text:span>00</text:span>17", 0: "0000"}, ["0017", "0000"]),
        ({0: "0.00", 1000: "1,000.00", 1: "1.00E+00"}, [0, 1000, 1]),
    ],
)
def test_an_ods_keeps_its_padding_in_every_repeated_row(written, read):
    rows = "".join(
        '<table:table-row table:number-rows-repeated="150">'
        f'<table:table-cell office:value-type="float" office:value="{value}">'
        "<office:annotation><text:p>was 099</text:p></office:annotation>"
        f"<text:p>{text}</text:p></table:table-cell></table:table-row>"
        for value, text in written.items()
    )
    (sheet,) = workbook_sheets(
        ods_with(f'<table:table table:name="A">{rows}</table:table>'.encode())
    )
    assert sheet.rows == [[cell] for cell in read for _ in range(150)]


def wide(text):
    return text.encode("utf-16-le")


def with_first_record(kind):
    """An .xls whose record after the start, which has two bytes, is of another type."""
    return xls(CELLS).replace(b"\xe1\0\x02\0\xb0\x04", b"\x2f\0\x02\0" + kind, 1)


def encrypted_xlsx():
    old = wide("Workbook").ljust(64, b"\0") + b"\x12\0"
    return xls(CELLS).replace(old, wide("EncryptedPackage").ljust(64, b"\0") + b"\x22\0")


def encrypted_ods(path):
    entry = f'<m:file-entry m:full-path="{path}"><m:encryption-data/></m:file-entry>'
    manifest = f'<m:manifest xmlns:m="m">{entry}</m:manifest>'
    return zipped({"META-INF/manifest.xml": manifest, path: bytes(range(256))})


@pytest.mark.parametrize(
    "write",
    [
        encrypted_xlsx,
        lambda: with_first_record(b"\1\0"),  # RC4
        lambda: with_first_record(b"\0\0"),  # XOR
        lambda: encrypted_ods("content.xml"),
        lambda: encrypted_ods("encrypted-package"),
    ],
)
def test_a_password_is_named(bring, write):
    assert "has a password" in bring(write()).error


@pytest.mark.parametrize(
    "spoil",
    [
        lambda data: data[:-396] + struct.pack("<II", 0, 64) + data[-388:],  # streams overlap
        lambda data: data.replace(b"\x93\x02\x04\0\0\x80", b"\x93\x02\x04\0\0\0"),  # a style's name
        lambda data: data.replace(b"\x31\0\x15\0", b"\x92\0\x15\0", 1),  # the palette
    ],
)
def test_an_xls_with_a_fault_outside_its_cells_is_read_whole(spoil):
    book = xlwt.Workbook()
    sheet = book.add_sheet("Półki")
    sheet.write(0, 0, 17, xlwt.easyxf(num_format_str="0000"))
    sheet.row(1).set_cell_error(0, "#N/A!")
    sheet.row(1).hidden = True
    data = spoil(saved(book))
    with pytest.raises(Exception):  # noqa: B017, PT011
        xlrd.open_workbook(file_contents=data, formatting_info=True, logfile=io.StringIO())
    (read,) = workbook_sheets(data)
    assert (read.rows, read.hidden_rows) == ([["0017"], ["#N/A"]], {1})


def cells_of(*rows):
    return {(r, c): value for r, row in enumerate(rows) for c, value in enumerate(row.split(","))}


HUGE = CELLS | {(65_000, 30): "x"}


@pytest.mark.parametrize("write", [xlsx_of, xls_of, ods_of])
def test_a_huge_sheet_is_refused_unless_another_is_chosen(bring, write):
    data = write({"R&D": HUGE, "Few": cells_of("SKU,Width mm,Depth mm,Height mm", "Z9,10,20,30")})
    assert bring(data, "--sheet", "Few").products["Z9"].depth == 20
    assert '"R&D" is nearly empty' in bring(data, "--sheet", "R&D").error
    unchosen = bring(data).error
    assert '"R&D" is nearly empty' in unchosen
    assert "Choose another sheet with --sheet." in unchosen
    assert '"R&D", "Few"' in bring(data, "--sheet", "Other").error.replace(" and", ",")


def test_orders_and_locations_are_read_beside_a_huge_sheet(bring, tmp_path, capsys):
    lines = cells_of("SKU,Quantity", "Z9,2", "Z9,3")
    bins = cells_of("Location", "A-01-1", "A-01-2", "A-02-1", "A-02-2")
    data = xlsx_of({"All": HUGE, "Lines": lines, "Bins": bins})
    got = bring(
        data, "--sheet", "Lines", "--weeks", "1", into=plan([product("Z9")]), command="orders"
    )
    assert got.products["Z9"].picks == 2
    words = ["site", str(tmp_path / "table"), "-o", str(tmp_path / "site.rackplan"), "--json"]
    assert main([*words, "--sheet", "Bins"]) == 0
    assert json.loads(capsys.readouterr().out)["bays"] == 2
    assert main([*words, "--sheet", "All"]) == 2
    assert '"All" is nearly empty' in capsys.readouterr().err
    assert main(words) == 2
    assert "Choose another sheet with --sheet." in capsys.readouterr().err
    assert "Choose another sheet" in bring(data, "--weeks", "1", command="orders").error


def test_each_limit_is_for_one_sheet(monkeypatch):
    data = xlsx_of({"Long": {(n, 0): n for n in range(3_000)}, "Few": CELLS})
    long, few = workbook_sheets(data, most_rows=10)
    assert ("limit is 10 rows" in long.refusal, len(few.rows)) == (True, 3)
    monkeypatch.setattr(zipped_formats, "MAX_UNPACKED_BYTES", 60_000)
    long, few = workbook_sheets(data)
    assert ("MB unpacked" in long.refusal, len(few.rows)) == (True, 3)


def test_an_ods_is_read_without_its_huge_sheet():
    far, few = workbook_sheets(ods_of({"Far": CELLS | {(1_000_000, 16_000): "x"}, "Few": CELLS}))
    assert ("row 1,000,001" in far.refusal, few.rows[1][:2]) == (True, ["A", "Nuts"])
