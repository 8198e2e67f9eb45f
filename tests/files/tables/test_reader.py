"""What the one reader knows holds for products, orders and locations alike."""

from dataclasses import replace

import pytest

from rackplanner.files import settings
from rackplanner.files.tables.kinds import KINDS, identify
from rackplanner.files.tables.memory import as_last_time, remember_reading
from rackplanner.files.tables.reader.columns import find_table, with_choice
from rackplanner.files.tables.site.columns import LOCATIONS
from rackplanner.files.tables.site.records import read_records
from rackplanner.files.tables.sources.long_table import LongTable
from rackplanner.files.tables.sources.sheets import text_sheets
from rackplanner.model.errors import PlanError
from tests.makers import plan, product

INTO = plan(products=[product(sku) for sku in ("K100", "K200", "24100", "1024115")])
TABLES = {
    "products": ("SKU,Width (cm),Depth (cm)", "K100,2,3|K200,4,5"),
    "orders": ("SKU,Order,Quantity", "K100,V1,3|K100,V2,5"),
    "locations": ("SKU,Location,Zone", "Q100,A-01-1,N|Q200,A-01-2,N"),
}
EXPORTED = ["Units deep", "Units high", "Max deep", "Days of cover"]


def lines(text):
    return text.replace("|", "\n")


def sheets(text):
    return text_sheets(lines(text))


@pytest.fixture
def locations(tmp_path):
    def read(text, **mapping):
        (path := tmp_path / "list.csv").write_text(lines(text), encoding="utf-8")
        source = LongTable(path)
        table = find_table(LOCATIONS, source.sheets, mapping=mapping)
        return read_records(source, table, lambda share: None)[0]

    return read


@pytest.mark.parametrize("kind", KINDS, ids=lambda kind: kind.name)
class TestEveryKind:
    def test_is_told_and_can_be_corrected(self, kind):
        own = sheets("|".join(TABLES[kind.name]))
        assert identify(own, INTO).table.kind is kind
        assert tuple(identify(own, INTO, other).table.kind for other in KINDS) == KINDS

    def test_is_remembered_only_if_it_was_chosen(self, kind):
        own = sheets("|".join(TABLES[kind.name]))
        for other in (other for other in KINDS if other is not kind):
            remember_reading(identify(own, INTO, other).table)
        assert identify(own, INTO).table.kind is kind
        for other in KINDS:
            remember_reading(identify(own, INTO, other).table, is_kind_chosen=True)
            assert identify(own, INTO).table.kind is other

    def test_finds_its_header_below_titles(self, kind):
        header, rows = TABLES[kind.name]
        table = find_table(kind, sheets(f"Items|Printed,2027-01-05||{header}|{rows}"))
        assert (table.first, len(table.columns)) == (4, 3)

    def test_takes_a_row_of_units_for_part_of_the_header(self, kind):
        header, rows = TABLES[kind.name]
        table = find_table(kind, sheets(f"{header},Height,Length|,,,mm,mm|{rows}"))
        assert (table.first, table.headers[3]) == (2, "Height mm")

    def test_loses_no_row_without_a_header(self, kind):
        table = find_table(kind, sheets(TABLES[kind.name][1]), mapping={"sku": "A"})
        assert (table.first, table.columns["sku"]) == (0, 0)

    def test_remembers_a_choice_and_survives_a_damaged_memory(self, kind):
        table = find_table(kind, sheets("|".join(TABLES[kind.name])))
        remember_reading(with_choice(table, None, "sku", 2))
        assert as_last_time(table, None).columns["sku"] == 2
        name = f"tables of {kind.name}"
        for damaged in 3, [], {"choices": {"sku": 9}}:
            settings.remember(**{name: dict.fromkeys(settings.recall(name, {}), damaged)})
            assert as_last_time(table, None) == table


@pytest.mark.parametrize("kind", KINDS, ids=lambda kind: kind.name)
def test_a_sku_that_looks_like_a_code_and_a_name_stays_whole_if_the_plan_has_it(kind):
    skus, (header, rows) = ["K100 - Hose clip", "K200 - Wood screw"], TABLES[kind.name]
    rows = (sku + row[4:] for sku, row in zip(skus, rows.split("|"), strict=True))
    own = sheets("|".join([header, *rows]))
    assert find_table(kind, own, INTO).has_labels
    assert not find_table(kind, own, plan(map(product, skus))).has_labels


def test_a_form_is_remembered_for_codes_of_the_same_shape():
    def table(codes):
        return find_table(LOCATIONS, sheets(f"Location|{codes}"))

    remember_reading(replace(table("A-01-1|A-01-2"), form="A-L-B"))
    assert as_last_time(table("C-07-3|C-07-4"), None).form == "A-L-B"
    assert as_last_time(table("C-07-3-1|C-07-3-2"), None).form is None


@pytest.mark.parametrize(
    ("text", "codes"),
    [
        ("Location Code,Bin Code,Item|NORTH,A-1-1,X|NORTH,A-1-2,Y", "A-1-1 A-1-2"),
        ("Location,Slot,Item|1100,10201,X|1100,10202,Y", "10201 10202"),
        ("Locatie,Vak,Artikel|Venlo,B07,X|Venlo,B08,Y", "B07 B08"),
        ("Emplacement,Repère,Article|Lyon,A-1-1,X|Lyon,A-1-2,Y", "A-1-1 A-1-2"),
        ("location_id,label,sku|7001,A-1-1,X|7002,A-1-2,Y", "A-1-1 A-1-2"),
        ("BINID,BINNAME,SKU|7001,K0101,X|7002,K0102,Y", "K0101 K0102"),
        ("Bin,SKU|K9,X|K10,Y", "K9 K10"),
        ("Fach,Artikel|K09,X|K10,Y", "K09 K10"),
        ("Location,Bin,SKU|A01,1,X|A01,2,Y|A02,1,Z", "A01 A01 A02"),
        ("Kennung,Gang,Feld,Ebene|P0121,P,12,1|P0122,P,12,2", "P0121 P0122"),
        ("Code,Aisle,Bay,Level,Item|3071,3,7,1,X|3072,3,7,2,Y", "3071 3072"),
        ("Position,Aisle,Bay,Level|Z77,A,1,1|Z78,A,1,2", "Z77 Z78"),
        ("Location,Aisle,Bay,Level|WH1,A,1,1|WH1,A,2,1", "A-1-1 A-2-1"),
        ("Aisle,Bay,Level,Bin,SKU|A,1,1,01,A11|A,2,1,01,A21", "A-1-1-01 A-2-1-01"),
    ],
)
def test_a_code_is_the_lists_own(locations, text, codes):
    assert [record.code for record in locations(text)] == codes.split()


@pytest.mark.parametrize(
    "header", ["Plant", "Parent Warehouse", "Werk", "Entrepôt", "Warehouse ID", "Location"]
)
@pytest.mark.parametrize("aisle", "AB")
def test_two_sites_are_a_question(locations, header, aisle):
    rows = f"North,A-1-1,W|North,A-1-2,X|South,{aisle}-1-1,Y|South,{aisle}-1-2,Z"
    with pytest.raises(PlanError, match=f'more than one "{header}"'):
        locations(f"{header},Bin,SKU|{rows}")


def test_any_column_that_parts_the_same_codes_is_a_question(locations):
    rows = "|".join(f"{town},A-1-{n},{town}{n}" for town in "MN" for n in range(4))
    with pytest.raises(PlanError, match='more than one "Mandant"'):
        locations(f"Mandant,Bin,SKU|{rows}")
    assert len(locations("Room,Bin,SKU|Cold,A-1-1,W|Cold,A-1-2,X|Dry,B-1-1,Y|Dry,B-1-2,Z")) == 4


@pytest.mark.parametrize(
    ("header", "usable", "blocked"),
    [
        ("Disabled", "0", "1"),
        ("IsInactive", "FALSE", "TRUE"),
        ("Archived", "0", "-1"),
        ("Einlagerungssperre", "", "X"),
        ("Deaktiviert", "nein", "ja"),
        ("Not in use", "N", "Y"),
        ("Inactive on", "", "2026-03-01"),
        ("Block Movement", "", "Outbound"),
        ("Enabled", "1.0", "0.0"),
        ("Aktiv", "X", ""),
        ("Activo", "sí", "no"),
        ("Bin status", "Active", "Out of service"),
        ("Status", "not blocked", "nicht aktiv"),
        ("Zustand", "aktiv", "inaktiv"),
        ("Active,Locked", "Y,N", "Y,Y"),
    ],
)
def test_a_blocked_bin_is_known(locations, header, usable, blocked):
    records = locations(f"Location,{header}|A-1-1,{usable}|A-1-2,{blocked}|A-1-3,{usable}")
    assert [record.is_blocked for record in records] == [False, True, False]


@pytest.mark.parametrize(
    ("header", "cells"),
    [("Block", "123"), ("Block", "ABC"), ("Blocked qty", "010"), ("Item inactive", "010")],
)
def test_what_only_sounds_blocked_is_not(locations, header, cells):
    rows = "|".join(f"A-1-{n},{cell}" for n, cell in enumerate(cells))
    assert not any(record.is_blocked for record in locations(f"Location,{header}|{rows}"))


def test_our_own_export_has_no_blocked_bins_and_no_bins_capacity():
    headers = ",".join(["Location", "SKU", "Locked", "Capacity", "Width (cm)", *EXPORTED])
    table = find_table(LOCATIONS, sheets(f"{headers}|A-1-1,X,yes,12,4,1,1,1,1"))
    assert table.columns == {"location": 0, "sku": 1}


def test_coordinates_come_as_a_pair():
    assert find_table(LOCATIONS, sheets("Bin,X (m),Pos Y|A-1-1,2,3")).columns.keys() > {"x", "y"}
    assert "x" not in find_table(LOCATIONS, sheets("Bin,X|A-1-1,2")).columns


@pytest.mark.parametrize(
    "date",
    ["11/1/2001", "01.11.2001", "2001-11-01", "01-11-2001", "11/1/01", "1-Nov", "11/1/2001 0:00"],
)
def test_a_code_that_became_a_date_is_left_out(locations, date):
    records = locations(f"Location|{date}|13-14-01|12-01-01")
    assert [record.code for record in records] == ["13-14-01", "12-01-01"]


def test_codes_that_only_look_like_dates_stay(locations):
    assert len(locations("Location|01.02.2001|01.02.1001")) == 2
    assert len(locations("Location|1-02-03|100-02-03")) == 2
    assert len(locations("Location|01.02.03|01.02.04|DOCK")) == 3


@pytest.mark.parametrize("label", ["[{}] {}", "{} - {}", "{1} ({0})", "{1} [{0}]", "{}: {}"])
def test_a_sku_is_found_beside_its_name(bring, locations, label):
    one, two = label.format("K100", "Hose clip"), label.format("K200", "Door stop")
    records = locations(f"Location,Product|A-1-1,{one}|A-1-2,{two}")
    assert [(r.text("sku"), r.text("name")) for r in records][1] == ("K200", "Door stop")
    history = lines(f"Order,Produkt,Qty|V1,{one},2|V2,{one},3|V2,{two},1")
    assert bring(history, "--weeks", "1", into=INTO, command="orders").products["K100"].demand == 5
    got = bring(lines(f"Product,Width (cm),Depth (cm)|{one},2,3|{two},2,3"))
    assert got.products["K200"].name == "Door stop"


@pytest.mark.parametrize("mark", ",.' \u00a0")
def test_thousands_marks_in_a_sku_are_overlooked(bring, mark):
    rows = "24_100;2;3|1_024_115;4;5|24_190;6;7".replace("_", mark)
    got = bring(lines(f"SKU;Width (cm);Depth (cm)|{rows}"), into=INTO)
    assert (got.updated, got.products.keys() - {p.sku for p in INTO.products}) == (2, {"24190"})
    got = bring(lines(f"SKU;Order;Qty|{rows}"), "--weeks", "1", into=INTO, command="orders")
    assert (got.products["24100"].demand, got.products["1024115"].demand) == (3, 5)


@pytest.mark.parametrize(
    "error", ["#N/A", "'#N/A", '"=""#N/A"""', "#NV", "#I/T", "#N/A N/A", "#REF!"]
)
def test_an_error_is_never_a_sku(bring, locations, error):
    for more in [], EXPORTED:
        header = ",".join(["SKU,Width (cm),Depth (cm)", *more])
        assert list(bring(lines(f"{header}|A1,2,3|{error},2,3")).products) == ["A1"]
    history = lines(f"SKU,Qty|K100,2|{error},3|Total,5")
    assert bring(history, "--weeks", "1", into=INTO, command="orders").unknown == 0
    assert {r.text("sku") for r in locations(f"Bin,SKU|A-1-1,X|A-1-2,{error}")} <= {"X", ""}


@pytest.mark.parametrize("header", ["operator", "Opérateur", "Operator type", "User"])
def test_a_person_is_no_status(bring, header):
    history = lines(f"SKU,Qty,{header}|K100,2,Newman|K100,3,Newman|K100,4,Movell|K100,1,Pick")
    got = bring(history, "--weeks", "1", into=INTO, command="orders")
    assert (got.statuses, got.products["K100"].demand) == ([], 10)


def test_import_says_so_when_it_is_given_order_lines(bring):
    got = bring(lines("Order,SKU,Qty|V1,K100,2|V2,K100,3|V2,K200,1"), into=INTO)
    assert "order history" in got.notes[0]


@pytest.mark.parametrize(("header", "is_told"), [("Daily demand", True), ("Monthly demand", False)])
def test_weeks_that_overrule_a_header_are_pointed_out(bring, header, is_told):
    got = bring(lines(f"SKU,{header}|K100,8"), "--weeks", "4", into=INTO)
    assert got.products["K100"].demand == 2
    assert any("is for a day" in note or "is for a month" in note for note in got.notes) == is_told


def test_a_delivery_on_its_first_line_only_is_known_under_any_header(bring):
    history = "Ticket,Date,SKU|OUT/001,2026-03-02,K100|,,K200|OUT/002,2026-03-08,K100|,,K200"
    assert bring(lines(history), into=INTO, command="orders").products["K200"].picks == 2


def test_a_name_gets_plain_spaces_and_keeps_its_joiners(bring, locations):
    name, kept = "Hose\u00a0cl\u200dip", "Hose cl\u200dip"
    assert bring(f"SKU,Name\nK100,{name}", into=INTO).products["K100"].name == kept
    assert locations(f"Bin,SKU,Name|A-1-1,K100,{name}")[0].text("name") == kept
