"""The table of locations, and tables like a WMS's own."""

import csv
from dataclasses import replace
from decimal import Decimal

import pytest

from rackplanner import load, save
from rackplanner.cli import main
from rackplanner.files.tables.sources.sheets import read_sheets
from rackplanner.files.tables.wms.exporting import export_locations, export_moves
from rackplanner.files.tables.wms.locations import location_rows
from rackplanner.files.tables.writing import as_xlsx
from rackplanner.language import speaking
from rackplanner.language.languages import Language
from rackplanner.model.errors import PlanError
from rackplanner.model.plan import Overstock
from tests.makers import SAMPLE_ROW, at, plan, product, shelf

BINS = replace(shelf(bin_width=20), codes=("01", "02", "03", "04", "05"))
OLD = replace(
    plan(
        [product("007", bin_holds=10, demand=35), product("B", bin_holds=4, name="Żuk")],
        [at("007", 1, 2, bins=(1, 2), quantity=Decimal("7.5")), at("B", bins=(3,))],
        [BINS],
    ),
    overstock=(Overstock(sku="B", shelf=1, bin=4, quantity=Decimal(9)),),
)
NEW = replace(OLD, placements=(OLD.placements[0], at("B", bins=(5,))))
SWAPPED = replace(OLD, placements=(at("B", bins=(1,)), at("007", 1, 2, bins=(2, 3))))


@pytest.fixture
def like(tmp_path):
    def written(text, own=OLD, encoding="utf-8"):
        (tmp_path / "like.csv").write_bytes(text.encode(encoding))
        notes = export_locations(own, tmp_path / "out.csv", like=tmp_path / "like.csv")
        return (tmp_path / "out.csv").read_bytes().decode(encoding), notes

    return written


def test_every_bin_has_a_row_and_the_shares_add_up():
    assert location_rows(OLD)[1:] == [
        ["01", "007", "pick", 3, 10, 4],
        ["02", "007", "pick", 2, 10, Decimal("3.5")],
        ["03", "B", "pick", 0, 4, None],
        ["04", "B", "overstock", None, None, 9],
        ["05", "", "empty", None, None, None],
    ]


def test_changes_include_what_becomes_empty():
    assert [r[:3] for r in location_rows(NEW, OLD)[1:]] == [
        ["03", "", "empty"],
        ["05", "B", "pick"],
    ]
    before, after = (plan([product("A")], [at("A", number)]) for number in (1, 2))
    assert [row[:3] for row in location_rows(after, before)[1:]] == [
        ["A01-01-01", "", "empty"],
        ["A01-02-01", "A", "pick"],
    ]


@pytest.mark.parametrize(
    ("headers", "first"),
    [
        ("LGNUM;LGPLA;MATNR;MINQTY;MAXQTY", ";01;007;3;10"),
        ("Location Code,Bin Code,Item No.,Min. Qty.,Max. Qty.", ",01,007,3,10"),
        ("product_id\tlocation_id\tproduct_min_qty\tproduct_max_qty", "007\t01\t3\t10"),
        ('"Bin","SKU","Max weight"', '"01","007",""'),
    ],
)
def test_a_bare_template(like, headers, first):
    assert like(headers + "\n")[0].split("\n")[:2] == [headers, first]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16-le", "utf-16-be"])
def test_the_form_is_kept(like, encoding):
    top = "\ufeffsep=;\r\nLGNUM;LGPLA;MATNR;Menge\r\n"
    text = like(top + "0100;01;007;1,5\r\n", encoding=encoding)[0]
    assert text.startswith(top + "0100;01;007;4\r\n0100;02;007;3,5\r\n")


def test_the_tables_are_the_same_in_every_language(like, tmp_path):
    def tables():
        export_locations(OLD, tmp_path / "locations.csv")
        export_moves(SWAPPED, tmp_path / "moves.csv", OLD, None)
        ours = [(tmp_path / name).read_bytes() for name in ("locations.csv", "moves.csv")]
        return *ours, like("Bin,SKU,Quantity,Weight\n01,007,1.5,0.25\n")[0]

    in_english = tables()
    assert b"3.5" in in_english[0]
    assert "02,007,3.5" in in_english[2]
    with speaking(Language(decimal_mark=",", thousands_mark=".")):
        assert tables() == in_english


def test_a_products_data_never_goes_to_another(like):
    text, notes = like(
        "Location Code,Bin Code,Item No.,Zone Code,Description,Lot,Bin Ranking\n"
        "MAIN,01,007,Z1,=Bolt,L1,-1\nMAIN ,02,007,Z2,=Bolt,L2,2\nMAIN,03,B,Z3,Nut,L3,3\n",
        SWAPPED,
    )
    assert text.splitlines()[1:4] == [
        "MAIN,01,B,Z1,Nut,,-1",
        "MAIN,02,007,Z2,'=Bolt,L2,2",
        "MAIN,03,007,Z3,'=Bolt,,3",
    ]
    assert [note for note in notes if "Lot" in note] == [
        '"Lot" is empty in 3 rows, for which your file has no value to copy.'
    ]
    assert like("Bin,SKU,Lot\n01,007,L1\n")[0].count("L1") == 1


def test_levels_that_differ_from_the_lists_are_counted(tmp_path):
    first, second = OLD.placements
    own = replace(OLD, placements=(replace(first, listed_min=5), replace(second, listed_max=9)))
    assert export_locations(own, tmp_path / "out.csv") == [
        "Rackplanner's min or max differs from the last list's in 1 pick face."
    ]
    assert export_locations(own, tmp_path / "out.csv", since=own) == ["No location changes."]


def test_codes_are_spelt_as_the_wms_does(like):
    text = like("product_id,location_id\n[007] Bolt,WH/Stock/01\n")[0]
    assert text.splitlines()[2:4] == ["[007] Bolt,WH/Stock/02", "B,WH/Stock/03"]


def test_what_cannot_be_written_is_named(like, tmp_path):
    with pytest.raises(PlanError, match=r'cp1252.*"Żuk"'):
        like("Lagerplatz;Artikel;Bezeichnung\n01;007;Größe für Tür\n", encoding="cp1252")
    with pytest.raises(PlanError, match="looks like the location"):
        like("SKU,Min\n")
    assert not (tmp_path / "out.csv").exists()


def test_moves_like_a_workbook(tmp_path):
    headers = ["Location Code", "Item No.", "From Bin Code", "To Bin Code"]
    (tmp_path / "like.xlsx").write_bytes(as_xlsx([headers, ["MAIN", "X", "01", "02"]], "Lines"))
    export_moves(NEW, tmp_path / "out.xlsx", OLD, tmp_path / "like.xlsx")
    [sheet] = read_sheets(tmp_path / "out.xlsx")
    assert (sheet.name, sheet.rows) == ("Lines", [headers, ["MAIN", "B", "03", "05"]])


def test_a_face_of_two_shelves_shares_its_levels_and_bays_narrow_the_table():
    own = plan([product("A", demand=21)], [at("A", 1, 2), at("A", 2, 1)])
    assert [row[3:5] for row in location_rows(own)[1:]] == [[2, 3], [1, 3]]
    zone = load(SAMPLE_ROW.with_name("sample-warehouse.rackplan"))
    parts = [location_rows(zone, bays=[bay.name])[1:] for bay in zone.bays]
    assert [row for part in parts for row in part] == location_rows(zone)[1:] != parts[0]


def test_the_command(tmp_path):
    path, out = str(tmp_path / "p.rackplan"), tmp_path / "out.csv"
    save(replace(NEW, standing=OLD.placements), path)
    assert main(["export", path, "--locations", "--pending", "-o", str(out)]) == 0
    rows = list(csv.reader(out.read_text("utf-8-sig").splitlines()))
    assert [row[0] for row in rows] == ["Location", "03", "05"]
    assert main(["export", path, "--like", str(out), "-o", str(out)]) == 2
    assert main(["export", path, "--locations", "--like", str(out), "-o", str(out)]) == 2
