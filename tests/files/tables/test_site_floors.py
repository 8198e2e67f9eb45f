"""Codes as lists really write them, the floor's shape, and results that are too absurd to save."""

import random
from dataclasses import replace
from decimal import Decimal
from itertools import product

import pytest

from rackplanner.files.tables.meaning.numbers import read_count
from rackplanner.files.tables.writing import as_csv, as_xlsx, plan_rows
from rackplanner.model.editing.racking import bay_edits, floor_edits
from rackplanner.model.layout import layout_of
from rackplanner.model.places.bins import bin_codes
from rackplanner.model.places.footprints import Footprints
from rackplanner.model.places.locations import held_codes


def places(plan):
    """Each code's aisle counted from the left, its side, how far along it is, and its shelf."""
    layout = layout_of(plan)
    floor, lines = layout.floor, sorted(aisle.across for aisle in plan.aisles)
    return {
        code: (lines.index(stop.across), floor.side_of[spot.bay].side, stop.along, spot.shelf)
        for spot, mount in layout.rack.mounts.items()
        for stop in [floor.stops[spot.bay]]
        for code in bin_codes(mount)
    }


def listing(codes):
    return [["Location", "SKU"], *([code, f"S{n}"] for n, code in enumerate(codes))]


@pytest.mark.parametrize(
    ("spelling", "flags"),
    [
        ("WH/Stock/{a}-{b:02}-{n}", ()),
        ("Lager Nord > Halle 2 > {a}.{b}.{n}", ()),
        ("W1/Zapas/{a}/{b}/{n}", ()),
        ("WH/Stock/{a}/{a}-{b:02}/{a}-{b:02}-{n}", ()),
        ("WH/Stock/{a}{b:02}{letter}", ()),
        ("WH/Stock/{a}{b:02}{n}", ("--code", "?-?-ABBL")),
        ("01/0001/{a}-{b}-{n}", ()),
        ("A {i} B {b} S {n}", ()),
        ("Gang {i} Regal {b} Fach {n}", ()),
        ("Alejka {a}, Regał {b}, Półka {n}", ()),
        ("Nivel {n} / Pasillo {i} / Módulo {b}", ()),
        ("Allée {a} Travée {b} Niveau {n}", ()),
        ("Rij{i}-Plank{n}-Sectie{b}", ()),
        ("Corsia {i} Campata {b} Ripiano {n}", ()),
        ("K{a}{b}{n}A", ("--code", "AABBLP")),
        ("{a}{b}{n}1", ("--code", "ABBLP")),
        ("{a}{b}{n}", ("--code", "ABBL")),
    ],
)
def test_paths_words_and_bare_bays_give_the_same_floor_as_plain_codes(site, spelling, flags):
    def codes(own):
        every = product((1, 2), (8, 9, 10, 11), (1, 2, 3))
        return [own.format(i=i, a="AB"[i - 1], b=b, n=n, letter="ABC"[n - 1]) for i, b, n in every]

    plain, got = codes("{a}-{b}-{n}"), site(listing(codes(spelling)), *flags)
    assert not got.error
    expected = places(site(listing(plain)).plan)
    assert places(got.plan) == dict(zip(codes(spelling), map(expected.get, plain), strict=True))
    assert not got.plan.tags


@pytest.mark.parametrize(
    "levels",
    [
        "G 1 2",
        "00 A B",
        "EG 1 2",
        "FLOOR 1 2 TOP",
        "LOW MID HIGH",
        "unten Mitte oben",
        "U M O",
        "DÓŁ ŚRODEK GÓRA",
        "BAJO MEDIO ALTO",
        "BAS MILIEU HAUT",
        "laag midden hoog",
        "E F G",
    ],
)
def test_levels_are_stacked_by_their_meaning(site, levels):
    codes = [f"A-{bay}-{level}" for bay in (1, 2) for level in levels.split()]
    got = places(site(listing(sorted(codes))).plan)
    assert [got[code][3] for code in codes] == 2 * list(range(1, len(levels.split()) + 1))


def test_the_question_about_a_short_code_offers_its_likeliest_form_first(site):
    assert "Give --code ABB-L" in site("Location|A01-1|A02-1|B01-2").error
    assert "Give --code ABB " in site("Code|K09|K10|L09|L10", "--map", "location=Code").error


def test_aa_comes_after_z(site):
    got = site(listing(f"{aisle}-1-1" for aisle in ("AB", "Z", "AA", "B")))
    assert [aisle.name for aisle in got.plan.aisles] == ["B", "Z", "AA", "AB"]


def test_rows_that_only_hold_others_are_no_bins(site):
    assert list(places(site("Location,SKU|A,|A-1,|A-1-1,|A-1-1-1,X|A-1-1-2,").plan)) == [
        "A-1-1-1",
        "A-1-1-2",
    ]
    assert site("Location,SKU|A-1-1,Y|A-1-1-1,X|A-1-1-2,").bins == 3
    assert site("Bin,SKU|A011,|A01101,X|A01102,", "--code", "ABBLPP").bins == 2
    assert site("Lagerplatz;Artikel;Typ|A-1-1;X;Intern|A-9-9;;Ansicht").bins == 1


@pytest.mark.parametrize("mark", [",", ".", " ", "'"])
def test_thousands_in_sequences_and_capacities(site, mark):
    rows = f"A-1-1;X;1{mark}200;1{mark}500|A-2-1;Y;800;18|A-3-1;Z;1{mark}000;5"
    own = site(f"Location;SKU;Pick sequence;Max qty|{rows}").plan
    assert [bay.name for bay in own.bays] == ["A-2", "A-3", "A-1"]
    assert [p.bin_holds for p in own.products] == [1500, 18, 5]


def test_a_capacity_may_have_a_word_for_pieces_but_no_other(site):
    lines = "Location,SKU,Most|A-1-1,W,18 pcs|A-2-1,X,7 Stück|A-3-1,Y,9szt.|A-4-1,Z,20 kg"
    got = site(lines, "--map", "bin_holds=Most")
    assert [p.bin_holds for p in got.plan.products] == [18, 7, 9, None]


@pytest.mark.parametrize(
    ("lines", "flags", "cause"),
    [
        ("Location|A-1-2001|A-2-2002", (), "level 2001"),
        ("Location" + "".join(f"|A-{n}-1" for n in range(1, 900)), (), "Aisle A would be 541 m"),
        ("Location|A-1-1|B-1-1", ("--aisle-pitch", "3"), "3 cm apart"),
        ("Location,Bin width (m)|A-1-1,400", (), "400 m wide"),
        ("Location,SKU,Type|A-1-1,X,Reserve|A-2-1,,Pick", (), "Every row with a product"),
        ("Location,Quantity|A-1-1,5|A-2-1,7", (), "--map sku="),
    ],
    ids=range(6),
)
def test_an_absurd_result_is_a_question_and_the_user_may_insist(site, lines, flags, cause):
    error = site(lines, *flags).error
    assert cause in error
    assert "--as-is" in error
    assert site(lines, *flags, "--as-is").bins


GRID = listing(f"{aisle}-{bay}-1" for aisle in "ABCD" for bay in range(1, 11))


def test_cross_aisles_numbers_from_the_back_and_the_start(site):
    own = site(GRID, "--cross-every", "2", "--from-back", "even", "--start", "c").plan
    got = places(own)
    assert (own.crossings, own.start) == ((480, 960, 1320), 600)
    assert [got[f"A-{bay}-1"][2] for bay in (1, 3, 5, 9)] == [180, 300, 660, 1140]
    assert [got[f"B-{bay}-1"][2] for bay in (9, 7, 5, 1)] == [180, 300, 660, 1140]
    assert "A, B, C and D" in site(GRID, "--start", "Q").error


def test_rows_that_face_each_other_share_an_aisle(site):
    own = site(GRID, "--facing-rows", "first").plan
    assert [aisle.name for aisle in own.aisles] == ["A/B", "C/D"]
    assert layout_of(own).floor.opposite("C-4") == "D-4"
    second = site(GRID, "--facing-rows", "second").plan
    assert [aisle.name for aisle in second.aisles] == ["A", "B/C", "D"]


def test_a_new_bay_of_a_facing_row_joins_its_own_side(site):
    short = [row for row in GRID if not row[0].startswith(("A-10", "C-10"))]
    old = site(short, "--facing-rows", "first").plan
    assert places(site(GRID, into=old).plan) == places(site(GRID, "--facing-rows", "first").plan)


@pytest.mark.parametrize(("seed", "writer"), [(0, as_csv), (1, as_xlsx), (2, as_csv), (3, as_xlsx)])
def test_our_own_export_reads_back(site, seed, writer):
    chance = random.Random(seed)
    spelling = ["{}-{:02}-{}-{}", "WH/Stock/{}.{}.{}.{}", "N-{}-{}-{}-{}", "{}{:02}-{}-{}"][seed]
    every = list(product("ABC", range(1, 7), range(1, 5), (1, 2)))
    rows = [
        [spelling.format(*own), f"{n:04}" if n % 2 else f"=S{n}", chance.choice([None, 12, 1200])]
        for n, own in enumerate(chance.sample(every, 90))
    ]
    flags = [(), ("--facing-rows", "first"), (), ("--code", "ABB-L-P")][seed]
    old = site(as_xlsx([["Location", "SKU", "Max qty"], *rows]), *flags, name="in.xlsx").plan
    old = bay_edits.change_bays(old, {old.bays[0].name: {"name": "By the door"}})
    old = floor_edits.change_aisles(old, {old.aisles[0].name: {"name": "Fast lane"}})
    old = replace(
        old,
        products=tuple(replace(p, width=Decimal(5), depth=Decimal(5)) for p in old.products),
        placements=tuple(replace(at, locked=chance.random() < 0.3) for at in old.placements),
    )

    def facts(plan):
        layout = layout_of(plan)
        return {
            (code, *key, *layout.floor.side_of[key.bay], layout.products[key.sku].bin_holds)
            for key, code in held_codes(layout)
        }

    got = site(writer(plan_rows(old)), name="out.csv" if writer is as_csv else "out.xlsx")
    assert len(facts(old)) == 90
    assert facts(got.plan) == facts(old)


def with_points(header, point):
    every = product(range(4), range(1, 9))
    return [["Location", *header], *([f"{'ABCD'[a]}-{b}-1", *point(a, b)] for a, b in every)]


@pytest.mark.parametrize(("header", "scale"), [("XY", 1000), ("YX", 1), (("X (cm)", "Y (cm)"), 10)])
def test_coordinates_give_aisles_sides_and_cross_aisles(site, header, scale):
    def point(aisle, bay):  # the axes run from the back right, and a cross aisle follows bay 4
        x, y = 20_000 - 3_500 * aisle + 1_500 * (bay % 2), 30_000 - 1_000 * ((bay - 1) // 2)
        return Decimal(x) / scale, Decimal(y - 3_000 * (bay > 4)) / scale

    own = site(with_points(header, point)).plan
    got = places(own)
    assert [(a.name, a.across) for a in own.aisles] == [
        ("D", 0),
        ("C", 350),
        ("B", 700),
        ("A", 1050),
    ]
    assert [got[f"A-{bay}-1"][1:3] for bay in (1, 2, 5)] == [
        ("right", 170),
        ("left", 170),
        ("right", 670),
    ]
    assert own.crossings == (470, 940)
    assert not layout_of(own).rack.once(Footprints).overlapping


def test_coordinates_of_rows_of_a_grid_and_of_nothing(site):
    rows = site(with_points("XY", lambda a, b: ((0, 250, 330, 580)[a], 100 * b))).plan
    assert [(aisle.name, aisle.across) for aisle in rows.aisles] == [("A/B", 0), ("C/D", 330)]
    grid = with_points("XY", lambda a, b: (a, b))
    assert "--coordinates" in site(grid).error
    assert (
        site(grid, "--coordinates", "none").plan
        == site(with_points("XY", lambda a, b: (0, 0))).plan
    )


@pytest.mark.parametrize(
    ("header", "cell", "sku"),
    [("Artículo", "A101 - Tornillo M8", "A101"), ("SKU", "A101 - RED", "A101 - RED")],
)
def test_a_name_of_several_words_is_no_part_of_a_sku(site, header, cell, sku):
    got = site(f"Location,{header}|A-01-1,{cell}|A-01-2,{cell.replace('101', '102')}")
    assert got.plan.products[0].sku == sku


@pytest.mark.parametrize(
    ("headers", "cells", "pitch"),
    [
        ("X_COORD (ft);Y_COORD (ft)", "{x};{y}", "304.8"),
        ("X in feet;Y in feet", "{x};{y}", "304.8"),
        ("X (metres);Y (metres)", "{x};{y}", "1000"),
        ("Coord", "[{x}, {y}]", "1000"),
        ("Coordinates (ft)", "{x}, {y}", "304.8"),
        ("Coord", "{x},{y}", "300"),  # one number, with a decimal comma
    ],
)
def test_coordinates_are_found_with_a_unit_or_in_one_column(site, headers, cells, pitch):
    every = product((1, 2), (1, 2, 3))
    rows = (f"{a}-{b}-1;S{a}{b};" + cells.format(x=10 * a, y=4 * b) for a, b in every)
    got = site("|".join([f"Location;SKU;{headers}", *rows]))
    assert [aisle.across for aisle in got.plan.aisles] == [0, Decimal(pitch)]


@pytest.mark.parametrize("bays", [12, 20, 45])
def test_a_bay_of_three_digits_is_the_first_guess(site, bays):
    codes = (f"A{a}{b:03}{n}" for a, b, n in product("ABC", range(1, bays + 1), "ABCD"))
    assert "Give --code AABBBL " in site(listing(codes)).error


@pytest.mark.parametrize(
    "word",
    [
        "pieza",
        "piezas",
        "pz",
        "pzs",
        "pzas",
        "unid",
        "und",
        "pces",
        "items",
        "Stck",
        "Einheiten",
        "stks",
        "eenheden",
    ],
)
def test_a_count_may_have_a_word_for_pieces(word):
    assert read_count(f"12 {word}") == 12


@pytest.mark.parametrize("header", ["Ordre de prélèvement", "Orden de picking", "Loopvolgorde"])
def test_the_pick_sequence_in_other_languages(site, header):
    assert site(f"Location,{header}|A-01-1,20|A-02-1,10").columns["sequence"] == header
