"""From a location list to a floor, and keeping that floor in step."""

import csv
import random
from collections import Counter
from decimal import Decimal

import pytest

from rackplanner import check, optimise, save
from rackplanner.cli import main
from rackplanner.files.tables.reader.columns import find_table
from rackplanner.files.tables.site.columns import LOCATIONS
from rackplanner.files.tables.site.floor.assumptions import Assumptions
from rackplanner.files.tables.site.forms import BinAddress, CodeForm, form_with
from rackplanner.files.tables.site.sites import new_site
from rackplanner.files.tables.sources.long_table import LongTable
from rackplanner.files.tables.writing import as_xlsx, plan_rows
from rackplanner.language import speaking
from rackplanner.language.languages import Language
from rackplanner.model.editing import edits, setup_edits
from rackplanner.model.editing.racking import floor_edits
from rackplanner.model.layout import layout_of
from rackplanner.model.places.bins import bin_codes
from rackplanner.model.places.footprints import Footprints
from rackplanner.model.places.settling import is_settled
from rackplanner.model.plan import key_of
from tests.made_up_site import location_rows
from tests.makers import ROOT


def stock(own):
    header, *rows = plan_rows(own)
    return sorted((row[0], row[header.index("SKU")]) for row in rows if row[0])


def bins(own):
    return sorted(
        code for mount in layout_of(own).rack.mounts.values() for code in bin_codes(mount)
    )


def grouping(own):
    """The codes of each shelf, bay and aisle."""
    layout, groups = layout_of(own), {}
    for spot, mount in layout.rack.mounts.items():
        for key in spot, spot.bay, ("aisle", layout.floor.side_of[spot.bay].aisle):
            groups.setdefault(key, set()).update(bin_codes(mount))
    return {frozenset(codes) for codes in groups.values() if codes}


SPELLINGS = [
    ("{a}-{b:02}-{level}-{p:02}", None),
    ("{n:02}.{b:03}.{letter}.{p}", None),
    ("WH1/{a}/{b}/{zero}/{p}", None),
    ("{n} {b:02} {level}{pl}", None),
    ("{a}{b:02}{letter}{p}", None),
    ("A{n:02}{b:02}{level}{p:02}", "AAABBLPP"),
    ("{a}{b:02}{zero}{pl}X", "ABBLP?"),
    ("{n:02}{b:02}{level}0{p}", "AABBLLP"),
    ("{p}_{level}_{b}_{a}", "P-L-B-A"),
]


@pytest.mark.parametrize(("spelling", "form"), SPELLINGS)
def test_any_list_gives_a_valid_floor_of_just_its_locations(site, spelling, form):
    for seed in range(4):
        chance, rows, groups = random.Random(seed), [], {}
        for n, b, level, p in sorted(
            {
                (
                    chance.randint(1, 3),
                    chance.randint(1, 12),
                    chance.randint(1, 4),
                    chance.randint(1, 3),
                )
                for _ in range(150)
            }
        ):
            code = spelling.format(
                n=n,
                a="ABC"[n - 1],
                b=b,
                level=level,
                zero=level - 1,
                letter="ABCD"[level - 1],
                p=p,
                pl="ABC"[p - 1],
            )
            rows += [[code, f"S{len(rows)}-{k}"] for k in range(chance.choice([0, 1, 1, 2]))] or [
                [code, ""]
            ]
            for key in (n,), (n, b), (n, b, level):
                groups.setdefault(key, set()).add(code)
        listed = chance.sample(rows + rows[:9] + [["DOCK", "X"], ["RETURNS", ""]], len(rows) + 11)
        got = site([["Location", "SKU"], *listed], *["--code", form] * bool(form))
        assert bins(got.plan) == sorted(code for code, _ in rows), got.notes
        assert stock(got.plan) == sorted((code, sku) for code, sku in rows if sku)
        assert grouping(got.plan) == set(map(frozenset, groups.values()))
        assert (check(got.plan).valid, is_settled(got.plan), got.plan.objective) == (
            True,
            True,
            "labour",
        )
        assert sorted(row["reason"].split()[0] for row in got.skipped) == ["DOCK", "RETURNS"]
        assert not layout_of(got.plan).rack.once(Footprints).overlapping


def test_it_asks_for_the_form_where_it_cannot_tell(site):
    assert (
        "--code AAABBLPP (aisle A03, bay 01"
        in site("Bin,Item|A0301306,X|A0302101,Y|A0303201,Z|A0304202,W").error
    )
    assert "only these letters" in site("Bin|A-1-1", "--code", "A-X").error
    assert "does not fit the form A-B" in site("Bin|A-1-1|A-1-2", "--code", "A-B").error


def test_a_form_reads_each_character_or_each_piece():
    assert CodeForm("ZAASBLP").place_of("B221I5A") is not None
    assert CodeForm("ABBBLP?").place_of("B221I5A") == BinAddress("", "B", "", "221", "I", "5")
    assert CodeForm("A-B-L-P").place_of("A-03-2") == BinAddress("", "A", "", "03", "2", "")
    assert CodeForm("AABBL").place_of("1023") == BinAddress("", "1", "", "02", "3")
    assert form_with("A-03-2B", list("A?BB?LP")) == "A-B-LP"


def test_parts_in_columns_make_the_code_and_sides_come_from_theirs(site):
    got = site("Gang;Seite;Feld;Ebene;Fach;Artikel|7;R;1;0;1;X|7;L;1;2;1;Y|7;L;2;1;1;")
    assert stock(got.plan) == [("7-L-1-2-1", "Y"), ("7-R-1-0-1", "X")]
    layout = layout_of(got.plan)
    assert layout.floor.opposite("7-L-1") == "7-R-1"
    assert [s.codes for s in layout.bays["7-L-1"].shelves.values()] == [(), (), ("7-L-1-2-1",)]


def test_odd_bays_face_even_ones_and_a_missing_bay_leaves_a_gap(site):
    lines = "Location|A-1-1|A-2-1|A-5-1|B-3-1"
    bays = {bay.name: bay for bay in site(lines, "--bay-width", "100").plan.bays}
    assert [(bays[n].side, bays[n].along) for n in ("A-1", "A-2", "A-5")] == [
        ("left", 170),
        ("right", 170),
        ("left", 370),
    ]
    own = site(
        lines,
        "--one-side",
        "--unit",
        "in",
        "--aisle-pitch",
        "150",
        "--closed-back",
        "--start",
        "right",
    ).plan
    assert ({bay.side for bay in own.bays}, own.crossings, own.start, own.unit) == (
        {"left"},
        (),
        150,
        "in",
    )


def test_an_sku_on_several_shelves_keeps_the_quickest_and_its_other_bins_are_overstock(site):
    got = site("Location,SKU|A-09-3-1,X|A-01-1-1,X|A-01-3-1,X|A-01-3-2,X|A-01-2-1,|A-01-1-1,Y")
    assert stock(got.plan) == [("A-01-1-1", "Y"), ("A-01-3-1", "X"), ("A-01-3-2", "X")]
    assert (got.bins, got.overstock, got.skipped) == (6, 2, [])
    assert (got.plan.products[0].min_facings, got.plan.products[0].max_facings) == (2, 2)


def test_what_else_the_list_has_is_used(site):
    lines = (
        "Location,SKU,Pick seq,Max qty,Bin width (mm),Bin height (mm),Type,Blocked|"
        "A-1-1-1,X,30,12,400,300,Tote,|A-1-1-2,,31,,400,300,Tote,N|A-1-1-3,,32,,400,300,Tote,Y|"
        "B-1-1-1,Y,5,7,1200,900,Pallet,|B-1-2-1,Y,6,99,1200,900,Reserve,"
    )
    own = site(lines).plan
    assert [bay.name for bay in own.bays] == ["B-1", "A-1"]
    assert [(s.bin_width, s.height, s.tags, s.bin_count) for s in own.shelves] == [
        (120, 90, ("Pallet",), 1),
        (120, 90, ("Reserve",), 1),
        (40, 30, ("Tote",), 2),
    ]
    assert [(p.bin_holds, p.tags) for p in own.products] == [(12, ("Tote",)), (7, ("Pallet",))]
    assert site(lines, "--leave-out", "tote", "--leave-out", "reserve").bins == 1
    assert "No location has the type" in site(lines, "--keep", "Cellar").error
    assert "--unit mm" in site(lines.replace(" (mm)", "")).error


def test_the_users_columns_win(site):
    lines = "Location,SKU,Old place,Other|A-1-1-1,X,B-2-2-2,Z"
    assert stock(site(lines, "--map", "location=Old place", "--map", "sku=Other").plan) == [
        ("B-2-2-2", "Z")
    ]
    assert site(lines, "--map", "sku=").placed == 0


def test_the_same_codes_in_two_warehouses_get_a_question(site):
    lines = "Warehouse,Location,SKU|North,A-1-1,X|South,A-1-1,Y"
    assert "--place-only Warehouse=North" in site(lines).error
    assert stock(site(lines, "--place-only", "Warehouse=south").plan) == [("A-1-1", "Y")]


def test_a_workbook_a_title_and_a_list_with_no_header(site):
    assert (
        site(as_xlsx([["Bins", None], ["Storage Bin", "Material"], ["01-02-03", 17]])).placed == 1
    )
    assert site("A-01-1-1|A-01-1-2|A-02-1-1").bins == 3


@pytest.mark.usefixtures("compiled")
@pytest.mark.parametrize(("flags", "to"), [((), "A-1-1-1"), (("--as-wide",), "B-9-1-1")])
def test_products_can_be_kept_out_of_narrower_bins(site, flags, to):
    own = site("Location,SKU|A-1-1-1,|A-1-1-2,Y|B-9-1-1,X", *flags).plan
    own = setup_edits.change_products(own, {"X": {"picks": Decimal(50)}})
    assert dict(map(reversed, stock(optimise(own, payback=500, iterations=50_000).plan)))["X"] == to


def test_a_list_gives_the_same_plan_in_every_language(tmp_path):
    (tmp_path / "list.csv").write_text(
        "Location,SKU,Bin width (cm)\nN-A-1-1-1,X,20.5\nN-A-1-2-1,Y,30.5\nS-B-1-1-1,Z,20.5\n"
    )

    def made():
        source = LongTable(tmp_path / "list.csv")
        table = find_table(LOCATIONS, source.sheets)
        return new_site(source, table, Assumptions(keeps_widths=True)).plan

    in_english = made()
    assert [tag.name for tag in in_english.tags] == ["Zone N", "Zone S", "Bins of 30.5 cm or wider"]
    with speaking(Language(decimal_mark=",", thousands_mark=".")):
        assert made() == in_english


def test_past_the_limits_comes_a_refusal(site):
    assert (
        "aisles (501); the limit is 500."
        in site([["Location"], *([f"{n}-1-1"] for n in range(501))]).error
    )
    assert (
        "51 levels; the limit is 50."
        in site([["Location"], *([f"A-1-{n}-1"] for n in range(51))], "--code", "A-B-L-P").error
    )
    assert "200,000 rows" in site("Location" + "|A-1-1" * 200_001).error


def test_a_bin_master_and_a_stock_list_can_come_as_two_files(site):
    rows = location_rows(2, 4, 3, 2)
    master = site([[row[0], row[3]] for row in rows]).plan
    got = site(
        [["Item", "Bin"], *([r[1], r[0]] for r in rows[1:] if r[1])], into=master, command="import"
    )
    assert (stock(got.plan), got.plan.shelves) == (stock(site(rows).plan), master.shelves)
    assert check(got.plan).valid
    assert got.added == len(got.came) == len(got.plan.products)


@pytest.mark.parametrize("seed", range(12))
def test_next_weeks_list_says_what_differs_and_work_by_hand_survives(site, seed):
    chance, (header, *every) = random.Random(seed), location_rows(3, 6, 3, 2, seed)
    unopened = chance.choice(["C-", "B-05", "A-01-3", "A-02-2-01"])
    old = site([header, *(row for row in every if not row[0].startswith(unopened))]).plan
    kept = old.placements[0]
    old = setup_edits.change_products(old, {kept.sku: {"weight": Decimal(3), "name": "Mine"}})
    old = floor_edits.change_aisles(
        edits.set_locked(old, {key_of(kept)}, True), {"B": {"across": Decimal(333)}}
    )
    rows = [list(row) for row in every]
    one, other, gone = chance.sample(
        [r for r in rows if r[1] and r[1] != kept.sku and r[0] in bins(old)], 3
    )
    moved, went = {one[1], other[1]}, gone[1]
    one[1], other[1], gone[1] = other[1], one[1], ""
    got = site([header, *rows], into=old)
    assert stock(got.plan) == sorted((row[0], row[1]) for row in rows if row[1])
    assert grouping(got.plan) == grouping(site([header, *rows]).plan)
    assert (set(got.moved), got.went) == (moved, [went])
    assert sorted(got.new_locations) == sorted(
        row[0] for row in rows if row[0].startswith(unopened)
    )
    layout = layout_of(got.plan)
    assert check(got.plan).valid
    assert not layout.rack.once(Footprints).overlapping
    assert (layout.products[kept.sku].weight, layout.products[kept.sku].name) == (3, "Mine")
    assert (layout.by_sku[kept.sku][0].placement.locked, layout.floor.across["B"]) == (True, 333)
    assert site([header, *rows], into=got.plan).plan == got.plan


def test_a_short_list_leaves_the_rest_alone(site):
    old = site(location_rows(2, 4, 2, 2)).plan
    (code, sku), (_, other) = stock(old)[:2]
    got = site([["Location", "SKU"], [code.lower(), other]], into=old)
    assert (got.moved, got.went, len(got.plan.placements)) == (
        [other],
        [sku],
        len(old.placements) - 1,
    )


def test_the_sample_list_gives_a_floor(site):
    got = site((ROOT / "resources" / "sample-locations.csv").read_bytes())
    assert (got.aisles, got.bins, got.skipped) == (6, 672, [])


@pytest.mark.usefixtures("compiled")
def test_real_order_lines_alone_lead_to_moves_between_their_own_codes(
    site, shared, tmp_path, capsys
):
    path = shared / "public" / "pick_lines.csv"
    lines = list(csv.DictReader(path.read_text().splitlines()))
    got = site(path.read_bytes())
    assert (got.aisles, got.bins, got.form) == (11, 1050, "AAABBLPP")
    assert Counter(stock(got.plan)) == Counter({(line["Location"], line["SKU"]) for line in lines})
    busy = site(path.read_bytes(), into=got.plan, command="orders").plan
    save(busy, old := tmp_path / "busy.rackplan")
    save(
        optimise(busy, payback=8, iterations=2_000_000, time_limit=60).plan,
        new := tmp_path / "new.rackplan",
    )
    assert (
        main(["export", str(new), "--since", str(old), "--moves", "-o", str(tmp_path / "m.csv")])
        == 0
    )
    moves = list(csv.DictReader((tmp_path / "m.csv").read_text("utf-8-sig").splitlines()))
    assert moves
    assert {m[end] for m in moves for end in ("From", "To")} - {"", "Staging"} <= {
        line["Location"] for line in lines
    }


def test_spellings_of_a_type_and_of_a_number_do_not_matter(site):
    own = site(
        "Aisle,Bay,Level,Type,Sequence|A,1.0,1,Tote,10.5|A,2,1,TOTE.,9|A,3,1,Bulk,1.0E+1"
    ).plan
    assert [bay.name for bay in own.bays] == ["A-2", "A-3", "A-1"]
    assert sorted(tag.name for tag in own.tags) == ["Bulk", "Tote"]


def test_a_new_aisle_is_walked_as_the_others_are(site):
    header, *rows = ([code] for code, *_ in location_rows(4, 6, 1, 1))
    old = site([header, *(row for row in rows if row[0] < "D")]).plan
    whole, grown = site([header, *rows]).plan, site([header, *rows], into=old)
    assert [bay.name for bay in grown.plan.bays] == [bay.name for bay in whole.bays]
    assert "right list" not in " ".join(grown.notes)
    assert "right list" in site([header, ["X-01-1-01"]], into=old).notes[0]
