import os
from dataclasses import replace
from xml.etree import ElementTree

import pypdf
import pypdfium2
import pytest
import zxingcpp
from PIL import Image

from rackplanner import LocationCodes, export, load, save
from rackplanner.drawing.paper.bay_picture import spread
from rackplanner.drawing.paper.labels import STATIONERY, shelf_labels
from rackplanner.model.editing import edits
from rackplanner.model.places.locations import location_codes
from rackplanner.model.plan import Key
from tests.makers import SAMPLE, at, command, filled, plan, product, shelf

NAMES = [
    "Żarówka łączona",
    "Καλώδιο χαλκού Δ Ω μ",
    "Кабель медный",
    "<b>Bolts</b> & nuts",
    "Office fittings",
]
WORLDLY = plan(
    [product(f"00{n}", name=name) for n, name in enumerate(NAMES)], [at(f"00{n}") for n in range(5)]
)


def pages_of(path):
    with pypdfium2.PdfDocument(path) as pdf:
        return [" ".join(page.get_textpage().get_text_range().split()) for page in pdf]


@pytest.fixture
def printed(tmp_path):
    def run(own, **options):
        export(own, tmp_path / "plan.pdf", **options)
        return pages_of(tmp_path / "plan.pdf")

    return run


@pytest.mark.parametrize(
    ("name", "paper"),
    [("sample", "A4"), ("sample", "Letter"), ("paper-30-750", "A3"), ("large-60", "A4")],
)
def test_the_pdf_lists_every_placement(printed, name, paper):
    own = filled(name)
    pages, names = printed(own, paper=paper), {p.sku: p.name for p in own.products}
    text = " ".join(pages)
    for number, ((sku, *_), code) in enumerate(location_codes(own).items(), 1):
        assert f"{number} {code} " in text
        assert f"{sku} {names[sku]}" in text
    assert all(f"Page {n} of {len(pages)}" in page for n, page in enumerate(pages, 1))
    assert all("Facings × deep × high" in page for page in pages if f"{own.name}-0" in page)
    assert "Not valid" not in text


def test_any_alphabet_prints_on_a_machine_with_no_fonts(tmp_path):
    (tmp_path / "fonts.conf").write_text("<fontconfig/>")
    save(WORLDLY, tmp_path / "a.rackplan")
    bare = {k: v for k, v in os.environ.items() if k not in ("DISPLAY", "QT_QPA_PLATFORM")}
    bare["FONTCONFIG_FILE"] = str(tmp_path / "fonts.conf")
    for verb in "export", "labels":
        assert (
            command(verb, tmp_path / "a.rackplan", "-o", tmp_path / "a.pdf", env=bare).returncode
            == 0
        )
        text = " ".join(pages_of(tmp_path / "a.pdf"))
        assert [name for name in NAMES if name not in text] == []
        assert all(
            name in pypdf.PdfReader(tmp_path / "a.pdf").pages[-1].extract_text() for name in NAMES
        )
        assert b"/FontFile2" in (tmp_path / "a.pdf").read_bytes()


def test_a_long_rack_is_split_and_no_text_is_under_7_points(printed, tmp_path):
    skus = [f"P{n}" for n in range(400)]
    own = plan(
        [product(sku, 4) for sku in skus],
        [at(sku, 1 + n % 2) for n, sku in enumerate(skus)],
        [shelf(900)] * 2,
    )
    drawing = " ".join(printed(own)).partition("Shelf 1 floor")[0]
    assert "Part 2 of" in drawing
    assert {str(n) for n in range(1, 401)} <= set(drawing.split())
    with pypdfium2.PdfDocument(tmp_path / "plan.pdf") as pdf:
        texts = [own for page in pdf for own in page.get_objects([pypdfium2.raw.FPDF_PAGEOBJ_TEXT])]
        scales = [(own.get_font_size(), own.get_matrix()) for own in texts]
        assert min(size * (abs(m.a) + abs(m.b)) for size, m in scales) >= 6.99


def test_a_plan_that_breaks_rules_says_so_first_and_lists_them(printed):
    pages = printed(load(SAMPLE))
    assert "Not valid: this plan breaks rules" in pages[0]
    assert "Marker pens, 12 (PK-4420) is not placed yet." in " ".join(pages)
    assert "Left out" in " ".join(pages)


@pytest.mark.parametrize("others", [0, 40])
def test_each_product_that_is_left_out_is_printed_with_its_reason(printed, others):
    products = [product("A", 95, height=15), product("Tall", height=45, min_shelves=0)]
    products += [product(f"P{n}", min_shelves=0) for n in range(others)]
    text = " ".join(printed(plan(products, [at("A")], [shelf(height=30)])))
    assert "Tall too tall" in text
    assert text.count("no room") == others
    assert ("Give a shelf 45 cm of clear height." in text) == (not others)
    assert "95% full, 47% by volume" in text


def test_a_work_order_lists_the_changes(printed):
    text = " ".join(printed(edits.remove(WORLDLY, {Key("003", 1)}), since=WORLDLY))
    assert "Work order" in text
    assert "1 A01-01-04 Off the rack 003 <b>Bolts</b> & nuts" in text


@pytest.mark.parametrize(
    "shelves", [[shelf(0.3)], [shelf(1e6)], [shelf(100, height=40)] * 50, [shelf(10, height=1e5)]]
)
def test_racks_of_any_shape_print(printed, tmp_path, shelves):
    own = plan([product("A" * 300, 0.1, name="word " * 500)], [at("A" * 300, 1, 10_000)], shelves)
    assert "A01-01-01" in " ".join(printed(own))
    export(own, tmp_path / "a.png")
    with Image.open(tmp_path / "a.png") as image:
        assert max(image.size) < 12_000


def test_pictures_hold_text_as_text(tmp_path):
    own = replace(WORLDLY, name="<i>\x07", shelves=(shelf(50),))
    export(own, tmp_path / "a.svg")
    root = ElementTree.parse(tmp_path / "a.svg").getroot()
    assert {"<b>Bolts</b> & nuts", "<i>"} <= {(node.text or "").strip() for node in root.iter()}
    export(filled(), tmp_path / "a.png")
    with Image.open(tmp_path / "a.png") as image:
        assert (0x8D, 0xB8, 0xE3) in {
            colour for _, colour in image.convert("RGB").getcolors(1 << 20)
        }


def test_numbers_spread_only_as_far_as_they_must():
    assert spread([10, 50, 50, 99], 10, 0, 100) == [10, 45, 55, 95]


def printed_dots(page, dpi):
    """The page as a printer makes it: each dot is black or white."""
    image = page.render(scale=dpi / 72, grayscale=True, no_smoothpath=True).to_pil()
    return image.point(lambda grey: 255 * (grey > 127))


def scanned(booklet, sheet, dpi=300):
    """For each place on the sheets, the barcodes in it."""
    found = []
    with pypdfium2.PdfDocument(booklet.pdf()) as pdf:
        for page in pdf:
            image = printed_dots(page, dpi)
            for box in map(STATIONERY[sheet].box, range(STATIONERY[sheet].count)):
                part = image.crop([round(edge * dpi / 72) for edge in box.getCoords()])
                found.append({code.text for code in zxingcpp.read_barcodes(part)})
    return found


PRINTERS = [("roll", 203), *((s, dpi) for s in STATIONERY if s != "roll" for dpi in (300, 600))]


@pytest.mark.parametrize("sheet", STATIONERY)
@pytest.mark.parametrize("name", ["sample", "paper-30-750"])
def test_every_label_scans_on_the_coarsest_printer_that_takes_it(sheet, name):
    dpi = 203 if sheet == "roll" else 300
    own = filled(name)
    booklet, warnings = shelf_labels(own, stationery=sheet)
    barcodes = {p.sku: p.barcode for p in own.products if p.barcode and sheet in ("L7163", "roll")}
    expected = [{code, barcodes.get(sku, code)} for (sku, *_), code in location_codes(own).items()]
    assert [codes for codes in scanned(booklet, sheet, dpi) if codes] == expected
    # Codes of 18 characters get thin bars on the narrowest label.
    assert bool(warnings) == ((sheet, name) == ("L7160", "paper-30-750"))


@pytest.mark.parametrize("start", ["99", "9", "a b", "0001"])
def test_odd_codes_scan_too(start):
    own = replace(WORLDLY, location_codes=LocationCodes(pattern=start + "{shelf}{position:02}"))
    assert scanned(shelf_labels(own)[0], "L7163")[0] == {f"{start}101"}


def test_a_part_used_sheet_and_only_the_changed_labels():
    booklet, _ = shelf_labels(edits.set_facings(WORLDLY, {Key("002", 1): 2}), WORLDLY, start=14)
    assert scanned(booklet, "L7163") == [set()] * 13 + [{"A01-01-03"}]


def coded(codes):
    """A bin for each code, with a product in it."""
    bins = shelf(10 * len(codes), bin_width=10)
    skus = [f"P{n}" for n in range(len(codes))]
    return plan(map(product, skus), map(at, skus), [replace(bins, codes=tuple(codes))])


@pytest.mark.parametrize(("sheet", "dpi"), PRINTERS)
def test_codes_of_any_length_scan_though_their_bars_get_thin(sheet, dpi):
    codes = [("Ab-Cd-1x" * 9)[:length] for length in range(4, 70, 5)]
    booklet, _ = shelf_labels(coded(codes), stationery=sheet)
    assert scanned(booklet, sheet, dpi)[: len(codes)] == [{code} for code in codes]


@pytest.mark.parametrize(("sheet", "dpi"), PRINTERS)
def test_a_code_that_bars_cannot_hold_gets_a_qr_code_and_the_rest_print(sheet, dpi):
    codes = ["A-01-1", "KÜ-01-1", "Склад-1", "倉庫-1", "Long" * 12 + "-1", "B-01-1"]
    booklet, warnings = shelf_labels(coded(codes), stationery=sheet)
    assert scanned(booklet, sheet, dpi)[:6] == [{code} for code in codes]
    assert "KÜ-01-1, Склад-1" in warnings[-1]
    assert "have QR codes" in warnings[-1]
    assert "A-01-1" not in warnings[-1]


def test_a_code_too_long_for_any_barcode_stops_no_other_label():
    booklet, warnings = shelf_labels(coded(["Ü" * 2000, "A-1"]))
    assert scanned(booklet, "L7163")[:2] == [set(), {"A-1"}]
    assert "is too long for any barcode" in warnings[0]
