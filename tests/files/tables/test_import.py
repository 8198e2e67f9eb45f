import csv
import io
import json
import random
import zipfile
from dataclasses import replace
from decimal import Decimal

import openpyxl
import pytest

from rackplanner import check, export, optimise
from rackplanner.files.tables.meaning.headers import header_of
from rackplanner.files.tables.writing import template
from rackplanner.model.editing.setup_edits import change_products, change_tags
from rackplanner.model.places.settling import settled
from tests.files.tables.dialects import LANGUAGES, delimited, workbook
from tests.makers import DATA, at, filled, plan, product, random_layout, random_plan, rows_of

TABLES = DATA / "tables"
EXPECTED = json.loads((TABLES / "expected.json").read_text(encoding="utf-8"))
FAULTS = json.loads((TABLES / "faults" / "expected.json").read_text(encoding="utf-8"))
EXPECTED |= {f"faults/{name}": own for name, own in FAULTS.items()}


@pytest.mark.parametrize("name", EXPECTED)
def test_each_known_table(bring, name):
    expected = EXPECTED[name]
    got = bring((TABLES / name).read_bytes(), *expected["args"])
    if "refused" in expected:
        assert expected["refused"] in got.error
        return
    assert list(got.products) == [own["sku"] for own in expected["products"]]
    assert [own["row"] for own in got.skipped] == expected["skipped_rows"]
    assert expected.get("warns", "") in " ".join(got.notes).lower()
    assert [at.sku for at in got.plan.placements] == expected.get("placed", [])
    for own in expected["products"]:
        values = {name: getattr(got.products[own["sku"]], name) for name in own}
        values |= {"tags": None} if values.get("tags") == () else {}
        assert {
            n: float(v) if isinstance(v, Decimal) else v for n, v in values.items()
        } == pytest.approx(own, abs=1e-3)


@pytest.mark.parametrize(
    ("name", "weight", "count"),
    [("small_products", "kg", 118), ("medium_products", "kg", 221), ("warehouse_order", "g", 411)],
)
def test_real_lists_import_optimise_and_print(bring, shared, tmp_path, name, weight, count):
    got = bring(
        (shared / "public" / f"{name}.csv").read_bytes(), "--unit", "mm", "--weight-unit", weight
    )
    assert (got.added, got.skipped) == (count, [])
    result = optimise(got.plan, iterations=20_000)
    assert check(result.plan).valid
    assert len({p.sku for p in result.plan.placements}) > 10
    export(result.plan, tmp_path / "plan.pdf")
    assert (tmp_path / "plan.pdf").read_bytes().startswith(b"%PDF")


@pytest.mark.parametrize("batch", range(4))
def test_random_products_in_random_dialects_read_back(bring, batch):
    for seed in range(batch * 60, batch * 60 + 60):
        chance = random.Random(seed)
        page, headers, name = chance.choice(LANGUAGES)
        unit, scale = chance.choice([("mm", 1), ("cm", 10), ("m", 1000)])
        mark, kind = chance.choice(".,"), chance.choice(["text"] * 6 + ["xlsx", "xls", "ods"])
        style, groups = (
            chance.choice(["{} ({})", "{} [{}]", "{}_{}", "{} in {}", "cell"]),
            chance.choice(["", "", " ", "other"]),
        )

        def spelt(number, own_unit, mark=mark, kind=kind, style=style, groups=groups):
            if kind != "text" and style != "cell":
                return float(number)
            text = f"{number.normalize():,f}".replace(",", "_").replace(".", mark)
            return text.replace(
                "_", {".": ",", ",": "."}[mark] if groups == "other" else groups
            ) + f" {own_unit}" * (style == "cell")

        sizes = [
            [Decimal(chance.randint(300, 15000)) / 10 for _ in "wdh"]
            for _ in range(chance.randint(1, 6))
        ]
        weights = [Decimal("0.45")] + [Decimal(chance.randint(1, 9999)) / 1000 for _ in sizes[1:]]
        skus = [f"{n:04}" for n in range(len(sizes))]
        units = [unit] * 3 + ["kg"]
        titles = headers[:2] + [
            h if style == "cell" else style.format(h, u)
            for h, u in zip(headers[2:], units, strict=True)
        ]
        rows = [
            [
                chance.choice([str.upper, str.lower, str])(t) if t == t.capitalize() else t
                for t in titles
            ]
        ]
        rows += [
            [sku, name, *(spelt(n / scale, unit) for n in own), spelt(w, "kg")]
            for sku, own, w in zip(skus, sizes, weights, strict=True)
        ]
        order = chance.sample(range(6), 6)
        rows = [[row[x] for x in order] for row in rows]
        if chance.random() < 0.3:
            rows = [[str(n or ""), *row] for n, row in enumerate(rows)]
        rows = (
            [["Stock list"], [""]] * chance.randint(0, 1)
            + rows
            + [["Total", "", ""]] * chance.randint(0, 1)
        )
        encoding = chance.choice([page, page, "utf-8", "utf-8-sig", "utf-16", "utf-16-le"])
        quoting = chance.choice([csv.QUOTE_MINIMAL, csv.QUOTE_ALL])
        text = delimited(
            rows, chance.choice(",;\t|"), encoding, chance.choice(["\n", "\r\n", "\r"]), quoting
        )
        got = bring(text if kind == "text" else workbook(rows, kind))
        assert not got.error, seed
        found = [(p.sku, p.name, [p.width, p.depth, p.height], p.weight) for p in got.plan.products]
        assert (found, got.skipped) == (
            list(zip(skus, [name] * len(skus), sizes, weights, strict=True)),
            [],
        ), seed


@pytest.mark.parametrize(
    ("header", "field", "unit"),
    [
        ("MARA-MATNR", "sku", None),
        ("Variant SKU", "sku", None),
        ("Art.-Nr.", "sku", None),
        ("Artikelbreite in mm", "width", "mm"),
        ("UnitHeightCM", "height", "cm"),
        ("widthmm", "width", "mm"),
        ('Depth (")', "depth", "in"),
        ("Variant Grams", "weight", "g"),
        ("Package weight (oz)", "weight", "oz"),
        ("Picks per week", "picks", None),
        ("Dimensions LxWxH (in)", "size", "in"),
        ("Maximum facings", "max_facings", None),
        ("Price", None, None),
        ("Pallet height (cm)", None, "cm"),
        ("Total weight", None, None),
    ],
)
def test_headers(header, field, unit):
    assert (header_of(header).field, header_of(header).unit) == (field, unit)


@pytest.mark.parametrize("kind", ["xlsx", "xls", "ods"])
def test_a_number_shown_with_zeros_keeps_them(bring, kind):
    got = bring(workbook([["SKU", "Width mm", "Depth mm"], [17, 100, 200]], kind, zeros=5))
    assert list(got.products) == ["00017"]


def test_a_number_that_reads_two_ways_is_settled_or_reported(bring):
    table = "SKU;Width mm;Depth mm\nA;1.200;50\nB;40;{}\n"
    assert bring(table.format("2,5")).products["A"].width == 1200
    assert bring(table.format("2.5")).products["A"].width == Decimal("1.2")
    assert "two ways" in bring(table.format("25")).skipped[0]["reason"]
    assert bring(table.format("25"), "--decimal", "comma").products["A"].width == 1200


@pytest.mark.parametrize(
    ("cell", "width"),
    [
        ("1 1/2 in", "38.1"),
        ('1-1/2"', "38.1"),
        ("1½ in", "38.1"),
        ("0,5 m", "500"),
        ("１２ cm", "120"),
        ("12\xa0cm", "120"),
        ("1'200 mm", "1200"),
    ],
)
def test_sizes_in_their_usual_spellings(bring, cell, width):
    assert bring(delimited([["SKU", "Width", "Depth"], ["A", cell, "5 cm"]], ";")).products[
        "A"
    ].width == Decimal(width)


def test_sizes_in_one_cell_follow_the_header(bring):
    own = bring("SKU;L x W x H (cm)\nA;30 x 20 x 10\n").products["A"]
    assert (own.depth, own.width, own.height) == (300, 200, 100)


def test_units_may_stand_in_a_row_of_their_own(bring):
    got = bring("SKU,Width,Depth\n(text),cm,mm\nA,12,40\n")
    assert (got.products["A"].width, got.products["A"].depth, got.skipped) == (120, 40, [])


def test_a_row_that_has_slipped_is_skipped_not_misread(bring):
    got = bring("SKU,Width mm,Depth mm\nA,12,5,40\nB,10,20\n")
    assert (list(got.products), got.skipped[0]["row"]) == (["B"], 2)


def test_a_price_is_the_value_only_if_the_user_says(bring):
    table = "SKU,Width mm,Depth mm,Price\nA,100,200,9.5\n"
    assert bring(table).products["A"].value == 1
    assert bring(table, "--map", "value=Price").products["A"].value == Decimal("9.5")


def test_senseless_sizes_suggest_the_likely_unit(bring):
    assert "Are the sizes in cm, not mm?" in bring("SKU,Width mm,Depth mm\nA,3,4\nB,3,9\n").notes[0]


def test_importing_again_keeps_the_layout_and_the_other_fields(bring):
    before = filled()
    got = bring("SKU;Monthly demand\nCB-1015;30\nNEW;5\n", into=before)
    assert got.plan == change_products(before, {"CB-1015": {"demand": Decimal(7)}})
    assert (got.updated, got.skipped[0]["row"]) == (1, 3)


@pytest.mark.parametrize(
    "table",
    [
        "SKU,Shelf,Facings\nB,2,3\nA,2,1\nA,3,2\n",
        "SKU,Location,Facings\nA,A01-02-02,1\nA,A01-03-01,2\nB,A01-02-01,3\n",
    ],
)
def test_a_list_with_places_brings_in_the_rack(bring, table):
    got = bring(table, into=plan([product("A"), product("B")], [at("A", 1)]))
    assert rows_of(got.plan) == {2: "B3 A1", 3: "A2"}


def test_bare_sizes_optimise_to_a_sensible_rack(bring):
    rows = [["SKU", "Width mm", "Depth mm"], *([f"P{n}", 60 + 15 * n, 300] for n in range(14))]
    placements = optimise(bring(delimited(rows)).plan, iterations=100_000).plan.placements
    assert len(placements) == 14
    assert max(p.facings for p in placements) <= 3


@pytest.mark.parametrize("kind", ["csv", "xlsx"])
def test_an_export_imports_back_to_the_same_products_and_layout(bring, tmp_path, kind):
    hard = ["=1+1", "'=x", "-5", "<b>x</b>", "<r>x</r>", 'a,"b"\nc', "Total", "_x0041_"]
    for seed in range(25):
        own = random_layout(random_plan(seed, 8), seed, 0.25, in_bands=True)
        changes = {
            f"P{n}": {"sku": f"00{n}" if n % 2 else text, "name": text, "barcode": "0012"}
            for n, text in enumerate(hard)
        }
        own = change_tags(change_products(own, changes), {"eye": {"name": "eye, or; above"}})
        export(own, tmp_path / f"out.{kind}")
        empty = replace(own, products=(), placements=(), categories=own.categories * (seed % 2))
        got = bring((tmp_path / f"out.{kind}").read_bytes(), into=empty)
        assert (set(got.plan.products), got.plan.placements, got.skipped) == (
            set(own.products),
            settled(own).placements,
            [],
        )
        assert "category-order" not in {v.rule for v in check(got.plan).violations}


def test_exported_text_is_never_a_formula(tmp_path):
    own = plan([product("0017", name="=1+1")], [at("0017")])
    export(own, tmp_path / "a.xlsx")
    export(own, tmp_path / "a.csv")
    cells = {
        cell.value: cell.data_type for cell in openpyxl.load_workbook(tmp_path / "a.xlsx").active[2]
    }
    assert (cells["0017"], cells["=1+1"]) == ("s", "s")
    assert ",0017,'=1+1," in (tmp_path / "a.csv").read_text(encoding="utf-8")


def test_the_template_once_filled_in_imports(bring):
    book = openpyxl.load_workbook(io.BytesIO(template(plan())))
    book.active.append(["007", "Tape", 12.5, 30])
    book.save(data := io.BytesIO())
    assert bring(data.getvalue()).products["007"].width == 125


def _bomb():
    with zipfile.ZipFile(
        data := io.BytesIO(), "w", zipfile.ZIP_DEFLATED, compresslevel=1
    ) as archive:
        archive.writestr("xl/worksheets/sheet1.xml", b" " * (201 << 20))
    return data.getvalue()


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: b"", "empty"),
        (lambda: b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "not a table"),
        (lambda: b"%PDF-1.4", "not a table"),
        (lambda: "Dear all,\nsee you on Monday.", "No column looks like the SKU"),
        (lambda: "SKU,Width mm,Depth mm\n", "only a header"),
        (lambda: "SKU,Width ft,Depth ft\nA,1,1\n", "is ft"),
        (lambda: "SKU,Width mm,Depth mm,Weight\nA,1,1,5\n", "--weight-unit"),
        (
            lambda: 'SKU,Name,Width mm,Depth mm\nA,"Pipe,10,20\nB,Tape,10,20\n',
            "Row 2 opens a quote",
        ),
        (lambda: (TABLES / "workbook.xlsx").read_bytes()[:900], "damaged"),
        (lambda: "SKU,Width mm,Depth mm\n" + "A,1,1\n" * 200_001, "200,000 rows"),
        (
            lambda: "SKU,Width mm,Depth mm\n" + "".join(f"A{n},1,1\n" for n in range(50_001)),
            "products; the limit is 50,000",
        ),
        (lambda: "SKU,Name\nA,Dübel weiß\n".encode() + b"B,\xff", "Line 3 is damaged"),
        (_bomb, "200 MB unpacked"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_cannot_be_read_is_refused_with_its_cause(bring, make, cause):
    assert cause in bring(make()).error


def test_a_mutated_table_is_read_or_refused(bring):
    sources = [(TABLES / name).read_bytes() for name in EXPECTED]
    sources += [
        workbook([["SKU", "Width mm", "Depth mm"], [17, 1, 2]], kind, 4) for kind in ("xls", "ods")
    ]
    outcomes = set()
    for seed in range(300):
        chance = random.Random(seed)
        data = bytearray(chance.choice(sources))
        for _ in range(chance.randint(1, 4)):
            start = chance.randrange(len(data))
            new = chance.choice(
                [b"", b'"', b"\n", b";", b",", b"1e99", b"-", b"/0", b"\xff", chance.randbytes(1)]
            )
            data[start : start + chance.choice([0, 1, 1, 7])] = new
        outcomes.add(bool(bring(bytes(data)).error))
    assert outcomes == {True, False}
