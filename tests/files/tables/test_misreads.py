"""Each kind of misread, in other words, languages and orders than the known examples."""

import datetime
import io
from dataclasses import replace
from decimal import Decimal

import pytest
import xlsxwriter

from rackplanner import check, export, load
from tests.makers import DATA, SAMPLE_ROW, plan, product, row_of_bays, shelf

SIZES = "Width (cm),Depth (cm),Height (cm)"


def one(bring, header, *cells, flags=()):
    rows = [f"A{n},10,20,5,{cell}" for n, cell in enumerate(cells, 1)]
    return bring("\n".join([f"SKU,{SIZES},{header}", *rows]), *flags)


def book(build):
    data = io.BytesIO()
    with xlsxwriter.Workbook(data) as own:
        build(own, own.add_worksheet("List"))
    return data.getvalue()


@pytest.mark.parametrize(
    ("header", "cell", "weekly"),
    [
        ("Qty sold L12M", "720", 14),
        ("Absatz letzte 6 Monate", "180", 7),
        ("Sprzedaż 30 dni (szt.)", "300", 70),
        ("Ventes 4 semaines", "20", 5),
        ("Usage_52wk", "520", 10),
        ("Jahresbedarf", "365", 7),
        ("Quarterly demand", "91", 7),
        ("Units sold 2025", "730", 14),
        ("Avg weekly sales last 90 days", "12.5", 12.5),
        ("Demand/day", "3", 21),
        ("Demand,Period", "60,month", 14),
        ("Demand,Period (days)", "20,14", 10),
        ("Revenue,Units sold", "99.50,4", 4),
        ("Sales EUR,Sales units", "99.50,4", 4),
        ("Umsatz,Sales rank", "99.50,4", None),
        ("Sales", "$12.00", None),
        ("Sales", "1234.56", None),
        ("Forecast", "high", None),
    ],
)
def test_demand_is_units_in_a_week(bring, header, cell, weekly):
    demand = one(bring, header, cell).products["A1"].demand
    assert demand == (weekly if weekly is None else pytest.approx(Decimal(str(weekly))))


@pytest.mark.parametrize("header", ["Sales YTD", "Average sales 12 months"])
def test_an_unclear_period_is_asked_for(bring, header):
    assert "--weeks" in one(bring, header, "260").error
    assert one(bring, header, "260", flags=["--weeks", "26"]).products["A1"].demand == 10


def test_picks_and_pack_are_read_and_picks_still_give_the_value(bring):
    got = one(bring, "Picks per month,Units per box", "60,12").products["A1"]
    assert (got.picks, got.value, got.pack) == (14, 60, 12)


@pytest.mark.parametrize(
    ("header", "cell", "weight"),
    [
        ("Volumengewicht kg,Gewicht kg", "9,0.4", "0.4"),
        ("Billable weight (kg)", "9", None),
        ("Carton weight kg,Unit weight kg", "9,0.4", "0.4"),
        ("Weight (g),Weight unit", "400,lb", "0.4"),
        ("Net Wt,Wt UOM", "400,G", "0.4"),
    ],
)
def test_the_weight_is_the_real_one(bring, header, cell, weight):
    assert one(bring, header, cell).products["A1"].weight == (weight and Decimal(weight))


CASE_FIRST = (
    "Artikel;Karton Breite cm;Karton Tiefe cm;Karton Gewicht kg;Stück Breite cm;Stück Tiefe cm;"
    "Stück Gewicht kg\nK1;{};40;6;8;9;0,5"
)
BY_ROWS = "Item No,UOM,Width mm,Depth mm\nK1,CTN,{}0,400\nK1,PCS,80,90"


@pytest.mark.parametrize("table", [CASE_FIRST, BY_ROWS])
def test_each_or_case_is_asked_only_if_both_would_fit(bring, table):
    assert bring(table.format(300)).products["K1"].width == 80
    error = bring(table.format(30)).error
    assert all(words in error for words in ("--stocked-as each", "80 × 90", "300 × 400"))
    assert bring(table.format(30), "--stocked-as", "case").products["K1"].width == 300
    assert bring(table.format(30), "--stocked-as", "each").products["K1"].width == 80


@pytest.mark.parametrize(
    "table",
    [
        f"Item,Item Num,{SIZES}\nBrass door hook,H-1,1,2,3",
        f"ID,Reference,Name,{SIZES}\ngid://shop/1,H-1,Brass door hook,1,2,3",
        f"Article/ID,Article/Reference,Box/Name,Article/Name,{SIZES}\n77,H-1,S,Brass "
        "door hook,1,2,3",
        f"Product,Description,{SIZES}\nH-1,Brass door hook,1,2,3",
    ],
)
def test_the_number_is_the_sku_and_the_words_are_the_name(bring, table):
    assert bring(table).products["H-1"].name == "Brass door hook"


@pytest.mark.parametrize(
    ("cell", "sizes"),
    [
        ("H 5 x B 10 x T 20 cm", (100, 200, 50)),
        ("20cm L × 10cm W × 5cm H", (100, 200, 50)),
        ("W: 100mm x D: 200mm x H: 50mm", (100, 200, 50)),
        ("1' W x 1 ft 2 in D x 2in H", (Decimal("304.8"), Decimal("355.6"), Decimal("50.8"))),
    ],
)
def test_letters_say_which_side_is_which(bring, cell, sizes):
    got = bring(f"SKU;Size\nA;{cell}").products["A"]
    assert (got.width, got.depth, got.height) == sizes


def test_spoilt_cells_cost_their_rows_and_placeholders_are_empty(bring):
    rows = ["A1,1,2,3,(null),0", "A2,1,2,#WERT!,x,1", "1.2E+11,1,2,3,x,1", "03-Mar,1,2,3,x,1"]
    rows += ["\u2060'A5\u00a0,1,2,3,False,\\N", "MAR-01,1,2,3,x,1"]
    got = bring("\n".join([f"SKU,{SIZES},Category,EAN", *rows]))
    assert [own["row"] for own in got.skipped] == [3, 4, 5]
    assert list(got.products) == ["A1", "A5", "MAR-01"]
    assert {(p.category, p.barcode) for p in got.plan.products[:2]} == {(None, None)}


def test_a_workbook_with_two_header_rows_merges_errors_and_hidden_rows(bring):
    def build(own, sheet):
        sheet.write_row(0, 0, ["Stock list"])
        sheet.write_row(1, 0, ["Artikel", "", "Abmessungen in mm", "", ""])
        sheet.write_row(2, 0, ["Nummer", "Gruppe", "Höhe", "Breite", "Tiefe"])
        for y, sku in enumerate(["A", "B", "C", "D"], 3):
            sheet.write_row(y, 0, [sku, "", 50, 100, 200])
        sheet.merge_range(3, 1, 4, 1, "Haken")
        sheet.set_row(4, options={"hidden": True})
        sheet.write_formula(5, 2, "=1/0", None, "#DIV/0!")
        sheet.write_datetime(
            6, 0, datetime.date(2026, 5, 1), own.add_format({"num_format": "d-mmm"})
        )

    got = bring(book(build))
    assert [(p.sku, p.category, p.height, p.width) for p in got.plan.products] == [
        (sku, "Haken", 50, 100) for sku in "AB"
    ]
    assert [own["row"] for own in got.skipped] == [6, 7]
    assert "hidden" in " ".join(got.notes)


def test_a_table_with_no_header_is_named_by_letters(bring):
    table = "10;20;X-1\n11;21;X-2"
    assert "no header" in bring(table, "--unit", "cm").error
    flags = "--map", "sku=C", "--map", "width=A", "--map", "depth=B", "--unit", "cm"
    assert list(bring(table, *flags).products) == ["X-1", "X-2"]


def test_a_decimal_mark_that_nothing_settles_is_asked_for(bring):
    assert "--decimal comma" in bring("SKU;Width mm;Depth mm;Weight g\nA;100;200;1,250").error


def test_tags_are_kept_only_if_a_shelf_has_them(bring):
    into = plan(shelves=[shelf(tags=["Cold"])], tags={"Cold": "level"})
    got = bring(f'SKU,{SIZES},Tags\nA,1,2,3,"sale, cold"', into=into)
    assert (got.products["A"].tags, [tag.name for tag in got.plan.tags]) == (("Cold",), ["Cold"])


def test_value_follows_demand_only_where_it_came_from_it(bring):
    first, second = ((DATA / "tables" / "faults" / f"week{n}.csv").read_bytes() for n in (1, 2))
    week = bring(first).plan
    assert [p.value for p in bring(second, into=week).plan.products] == [5, 40, 90]
    priced = replace(week, products=tuple(replace(p, value=Decimal(7)) for p in week.products))
    assert [p.value for p in bring(second, into=priced).plan.products] == [7, 7, 7]


def test_facings_for_days_of_cover_follow_demand(bring):
    products = [product(f"P{n}", depth=40, demand=n, max_facings=2 * n) for n in (1, 2, 3, 5)]
    got = bring("SKU,Weekly demand\nP1,4\nP2,1", into=plan(products))
    assert [p.max_facings for p in got.plan.products] == [8, 2, 6, 10]


def test_a_location_list_imports_as_the_row_stands(bring):
    rows = ["x/9,A01,2,B,2,Q", "x/8,A01,02,B,1,P", "y.1,A01,1,A,1,R", "z,B07,1,A,1,S"]
    header = f"Location,Aisle,Bay,Level,Position,SKU,{SIZES}"
    got = bring(
        "\n".join([header, *(f"{own},10,20,5" for own in rows)]),
        into=row_of_bays(bays=["01", "02"]),
    )
    places = [(at.sku, at.bay, at.shelf, at.location, at.left) for at in got.plan.placements]
    assert places == [("R", "01", 1, "y.1", 0), ("P", "02", 2, "x/8", 0), ("Q", "02", 2, "x/9", 10)]
    assert "S" in got.products


@pytest.mark.parametrize("kind", ["csv", "xlsx"])
def test_a_rows_export_comes_back_with_the_same_layout_and_hours(bring, tmp_path, kind):
    own = load(SAMPLE_ROW)
    export(own, tmp_path / f"zone.{kind}")
    got = bring(
        (tmp_path / f"zone.{kind}").read_bytes(), into=replace(own, products=(), placements=())
    )
    assert got.plan.placements == own.placements
    assert check(got.plan).labour == pytest.approx(check(own).labour)
